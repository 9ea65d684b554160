"""Self-contained SVG."""

from dataclasses import replace
from typing import NamedTuple

from maskport.base.diagnostics import Diagnostics
from maskport.base.options import WriteOptions
from maskport.exporters.svg.ids import Ids
from maskport.exporters.svg.inheritance import PROPERTIES
from maskport.exporters.svg.numbers import significant
from maskport.exporters.svg.writer import SVG, XLINK, Writer, description_tags
from maskport.exporters.text import Comment, Tag, escaped, salted
from maskport.geometry import Affine, Box
from maskport.geometry.pathdata import leading_numbers
from maskport.ir import Node, Scene
from maskport.ir.nodes import any_blend, clipped, transformed
from maskport.passes.bake import user_space
from maskport.passes.normalize import normalized
from maskport.passes.paint_masks import MaskPainter, Visible
from maskport.passes.simplify import spliced


class _Frame(NamedTuple):
    attributes: dict[str, str]
    to_pixels: Affine
    nodes: tuple[Node, ...]


def _frame_as_written(scene: Scene) -> _Frame | None:
    size = dict(scene.root.size or ())
    numbers, valid = leading_numbers(size.get("viewBox", ""))
    if not (scene.view and valid and len(numbers) == 4 and min(numbers[2:]) > 0):
        return None
    shown, aspect = scene.view
    matrix = Box.sized(*numbers).fitted_into(shown, "none")
    if not matrix.invertible:
        return None
    found, nodes = user_space(scene)
    rest = found.then(matrix.inverse())
    attributes = {name: escaped(text) for name, text in size.items()}
    if aspect != "xMidYMid meet":
        attributes["preserveAspectRatio"] = escaped(aspect)
    return _Frame(attributes, matrix, spliced([transformed(node, rest) for node in nodes]))


def _frame_in_pixels(scene: Scene) -> _Frame:
    matrix, nodes = user_space(scene)
    frame = Box(0, 0, scene.width, scene.height).transformed(matrix.inverse())
    attributes = {
        "width": significant(scene.width),
        "height": significant(scene.height),
        "viewBox": " ".join(map(significant, frame.xywh)),
    }
    written = dict(scene.root.size or ())
    if scene.view and "viewBox" not in written:
        attributes |= {name: escaped(text) for name, text in written.items()}
    if not matrix.is_similarity:
        attributes["preserveAspectRatio"] = "none"
    elif scene.view and scene.view[1] != "xMidYMid meet":
        attributes["preserveAspectRatio"] = escaped(scene.view[1])
    return _Frame(attributes, matrix, nodes)


def report_left_out(scene: Scene, diagnostics: Diagnostics) -> None:
    """A page would have used these, so for the web they are losses."""
    for what, line in scene.root.left_out:
        diagnostics.add("not-kept", what, line=line)


def root_tag(
    scene: Scene, ids: Ids, options: WriteOptions, diagnostics: Diagnostics, is_member: bool = False
) -> Tag:
    """In a member of a bundle, the source's ids could collide and are left out."""
    scene = normalized(scene, diagnostics, framed=False)
    frame = _frame_as_written(scene) or _frame_in_pixels(scene)
    own = {name: escaped(text) for name, text in scene.root.attributes}
    overflows = "overflow:visible" in own.get("style", "")
    area = scene.box.grown(max(scene.width, scene.height)) if overflows else scene.box
    view = Visible(area).inside(frame.to_pixels)
    if any_blend(frame.nodes):
        own["style"] = ";".join(filter(None, (own.get("style"), "isolation:isolate")))
    if scene.title and "aria-hidden" not in own:
        own.setdefault("role", "img")
    writer = Writer(ids, scene.box, options.precision, cut=options.profile != "faithful")
    writer.keeps_ids, writer.for_browsers = not is_member, is_member
    writer.handed_down = {name: own[name] for name in PROPERTIES if name in own}
    body = writer.content(MaskPainter(view).nodes(frame.nodes, view), view)
    spaces = {"xmlns": SVG} | ({"xmlns:xlink": XLINK} if writer.uses_xlink else {})
    described = [
        *description_tags(scene.title, scene.description),
        *map(Comment, scene.root.comments),
    ]
    return Tag("svg", spaces | frame.attributes | own, [*described, *body])


def for_any_box(scene: Scene) -> Scene:
    """For a box of any shape, in which it keeps its own. Only a viewBox shows what is outside it."""
    if scene.view and (scene.root.size is None or "viewBox" in dict(scene.root.size)):
        return scene
    frame = Box(0, 0, scene.width, scene.height)
    return replace(scene, children=clipped(scene.children, frame), view=None)


def write(scene: Scene, options: WriteOptions, diagnostics: Diagnostics) -> bytes:
    report_left_out(scene, diagnostics)
    root = root_tag(scene, Ids(options.id_prefix), options, diagnostics)
    return salted("\n".join(root.lines()) + "\n").encode()
