"""Self-contained SVG."""

from maskport.base.diagnostics import Diagnostics
from maskport.base.options import WriteOptions
from maskport.exporters.svg.numbers import significant
from maskport.exporters.svg.writer import SVG, Ids, Writer, word_tags
from maskport.exporters.text import Tag, escaped, salted
from maskport.geometry import Box
from maskport.ir import Scene
from maskport.ir.nodes import any_blend
from maskport.passes import lowering
from maskport.passes.bake import user_space
from maskport.passes.paint_masks import MaskPainter, View


def write(scene: Scene, options: WriteOptions, diagnostics: Diagnostics) -> bytes:
    matrix, nodes = user_space(lowering.lowered(scene, lowering.SVG, diagnostics))
    view = View(scene.box).inside(matrix)
    frame = Box(0, 0, scene.width, scene.height).transformed(matrix.inverse())
    attributes = {
        "xmlns": SVG,
        "width": significant(scene.width),
        "height": significant(scene.height),
        "viewBox": " ".join(map(significant, frame.xywh)),
    }
    if not matrix.is_similarity:
        attributes["preserveAspectRatio"] = "none"
    elif scene.view and scene.view[1] != "xMidYMid meet":
        attributes["preserveAspectRatio"] = escaped(scene.view[1])
    if any_blend(nodes):
        attributes["style"] = "isolation:isolate"
    writer = Writer(
        Ids(options.id_prefix), scene.box, options.precision, cut=options.profile != "faithful"
    )
    body = writer.content(MaskPainter(view).nodes(nodes, view), view)
    if writer.uses_xlink:
        attributes["xmlns:xlink"] = "http://www.w3.org/1999/xlink"
    if scene.title:
        attributes["role"] = "img"
    root = Tag("svg", attributes, [*word_tags(scene.title, scene.description), *body])
    return salted("\n".join(root.lines()) + "\n").encode()
