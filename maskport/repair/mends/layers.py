"""Opacity, filters and blend modes, for tools that draw every shape straight onto the page."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from maskport.geometry import Box
from maskport.importers.style.cascade import Element
from maskport.importers.svg.shapes import TAGS
from maskport.ir import WHITE, Color, Geometry, Group, Node, Shape
from maskport.ir.filters import Blur, ColorMatrix, Primitive
from maskport.ir.paints import colors_of
from maskport.passes.bake import baked
from maskport.passes.group_opacity import faded_by
from maskport.passes.paint_mixing import Inexact
from maskport.passes.patchwork import uniform
from maskport.passes.recolor import drawn, with_filters_folded
from maskport.passes.regions import Cutter
from maskport.raster.differences import persistent_differences
from maskport.repair.cut_space import filtered, holds_filters
from maskport.repair.drawing import Item
from maskport.repair.editor import Editor, Keep, unset
from maskport.repair.markup import Tag
from maskport.repair.mends.feature import Feature, cutter_for, own_shapes, where_drawn
from maskport.repair.paints import number
from maskport.repair.redrawing import redrawn, view_of
from maskport.repair.references import urls_in

# Beyond this many shapes, drawing them is quicker than trying each pair.
_MOST_IN_PAIRS = 12
_BLURS = {"feGaussianBlur", "feFlood", "feBlend"}
_COMMON = _BLURS | {"feColorMatrix", "feOffset", "feComposite", "feMerge"}


def _leaves(nodes: Sequence[Node]) -> Iterator[Node]:
    for node in nodes:
        if isinstance(node, Group) and not node.filters:
            yield from _leaves(node.children)
        else:
            yield node


def _overlaps(item: Item) -> bool:
    leaves = list(_leaves(baked(item.content.nodes)))
    if len(leaves) < 2:
        return False
    cutter = cutter_for(leaves)
    if len(leaves) > _MOST_IN_PAIRS:
        return _overlap_in_pixels(leaves, cutter.area)
    region = lambda n: cutter.region(n.geometry) if isinstance(n, Shape) else cutter.box(n.bounds)
    return any(
        region(leaf).meets(region(other))
        for index, leaf in enumerate(leaves)
        for other in leaves[:index]
        if leaf.bounds.overlaps(other.bounds)
    )


def _overlap_in_pixels(leaves: Sequence[Node], area: Box) -> bool:
    """Whether fading each of them gives another picture than fading all together."""
    outlines = [n.geometry if isinstance(n, Shape) else Geometry.of_box(n.bounds) for n in leaves]
    each = [Shape(outline, WHITE.with_alpha(0.5)) for outline in outlines]
    whole = Group(tuple(Shape(outline, WHITE) for outline in outlines), opacity=0.5)
    zoom = view_of(area)[1]
    window = area.transformed(zoom).on_pixels()
    return bool(persistent_differences(each, [whole], zoom, window, 8).any())


def _is_faded(item: Item) -> bool:
    return item.context.style["opacity"] < 1


def _is_faded_twice(_: Editor, item: Item) -> bool:
    return _is_faded(item) and any(
        node.opacity < 1
        if isinstance(node, Group)
        else isinstance(node.paint, Color) and node.paint.alpha < 1
        for node in drawn(item.content.nodes)
        if isinstance(node, Group | Shape)
    )


def _unlayered(nodes: Sequence[Node], opacity: float, cutter: Cutter) -> list[Shape]:
    shapes: list[Shape] = []
    for node in nodes:
        if isinstance(node, Shape):
            shapes.append(node)
        elif isinstance(node, Group) and not (node.mask or node.filters) and node.blend == "normal":
            shapes += _unlayered(node.children, node.opacity, cutter)
        else:
            raise Keep("it holds more than shapes")
    if opacity == 1:
        return shapes
    try:
        return [
            part for parts in faded_by(shapes, uniform(opacity, cutter), cutter) for part in parts
        ]
    except Inexact as error:
        raise Keep(str(error)) from None


def _with_overlaps_cut(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    if item.context.style["filter"]:
        raise Keep("it has a filter")
    nodes = baked(item.content.nodes)
    shapes = _unlayered(nodes, item.context.style["opacity"], cutter_for(nodes))
    return redrawn(editor, tag, item, shapes, "opacity")


def _filters(what: str, drawn_right: set[str]) -> Feature:
    def finds(editor: Editor, item: Item) -> bool:
        text = item.context.style["filter"]
        if not text or filtered(item) is item.content.nodes:
            return False
        document = editor.document
        definitions = [document.ids[url] for url in urls_in(text) if url in document.ids]
        if len(definitions) != text.count("("):
            return True
        steps = {document.tag(step) for definition in definitions for step in definition}
        is_blur = "feGaussianBlur" in steps or drawn_right != _BLURS
        return not (is_blur and {step for step in steps if step[:2] == "fe"} <= drawn_right)

    return where_drawn(what, finds, _folded)


def _folded(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    (group,) = filtered(item)
    assert isinstance(group, Group)
    plain = with_filters_folded(group)
    if plain.filters:
        raise Keep("")
    if plain.children == group.children and not editor.from_sheets(item.element):
        return [unset(tag, "filter")]
    return redrawn(editor, tag, item, plain.children, "filter")


def _primitives(item: Item) -> Iterator[Primitive]:
    if item.context.style["filter"] and (nodes := filtered(item)) is not item.content.nodes:
        assert isinstance(nodes[0], Group)
        yield from (step for effect in nodes[0].filters for step in effect.primitives)


def _recolors_in_linear_light(_: Editor, item: Item) -> bool:
    return any(
        step.linear and (isinstance(op := step.operation, ColorMatrix) or any(getattr(op, "k", ())))
        for step in _primitives(item)
    )


def _blurs_unevenly(_: Editor, item: Item) -> bool:
    blurs = (step.operation for step in _primitives(item) if isinstance(step.operation, Blur))
    return any(not math.isclose(blur.x, blur.y, rel_tol=0.05) for blur in blurs)


def _blurs_across_the_frame(editor: Editor, item: Item) -> bool:
    """Whether art outside the picture should be blurred into it."""
    if not any(isinstance(step.operation, Blur) for step in _primitives(item)):
        return False
    art = Box.around(node.bounds for node in item.content.nodes).transformed(item.context.ctm)
    frame = editor.drawing.frame
    return not frame.contains(art, max(frame.width, frame.height) / 10)


def _spill(editor: Editor, item: Item) -> Box | None:
    """What shows of a masked group, if a filter takes that beyond the box of its shapes."""
    if item.kind not in ("g", "a") or item.context.style["mask-image"] in (None, "none"):
        return None
    if item.context.style["filter"] or not holds_filters(item):
        return None
    shown = Box.around(node.bounds for node in item.whole.nodes).transformed(item.matrix.inverse())
    is_held = item.content.extent(True).contains(shown, max(shown.width, shown.height) / 1000)
    return None if shown.is_empty or is_held else shown


def _with_room(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    box = _spill(editor, item)
    assert box
    sides = dict(zip(("x", "y", "width", "height"), map(number, box.xywh)))
    return [tag.holding([tag.new("rect", sides | {"fill": "none", "stroke": "none"})])]


def _has_several_colors(editor: Editor, element: Element) -> bool:
    if element is not editor.document.root:
        return False
    shapes = (node for node in drawn(editor.drawing.pictures[""].nodes) if isinstance(node, Shape))
    return (
        len({color[:3] for shape in shapes for color in colors_of(shape.paint) if color.alpha}) > 1
    )


def _is_translucent(_: Editor, item: Item) -> bool:
    colors = (color for shape in own_shapes(item) for color in colors_of(shape.paint))
    return bool(item.content.nodes) and (_is_faded(item) or any(c.alpha < 1 for c in colors))


FEATURES = {
    "filters": _filters("a filter", set()),
    "filters-but-blurs": _filters("a filter other than a blur", _BLURS),
    "rare-filters": _filters("this kind of filter", _COMMON),
    "linear-filters": where_drawn(
        "a filter that changes colours in linear light", _recolors_in_linear_light, _folded
    ),
    "uneven-blurs": where_drawn("a blur that is wider one way", _blurs_unevenly),
    "framed-blurs": where_drawn("a blur of art that leaves the picture", _blurs_across_the_frame),
    "masked-filters": where_drawn(
        "a filter that reaches beyond the shapes under a mask",
        lambda editor, item: _spill(editor, item) is not None,
        _with_room,
    ),
    "blend-modes": where_drawn(
        "a blend mode", lambda _, item: item.context.style["mix-blend-mode"] != "normal"
    ),
    "group-opacity": where_drawn(
        "opacity on a group whose shapes overlap",
        lambda _, item: item.kind not in TAGS and _is_faded(item) and _overlaps(item),
        _with_overlaps_cut,
    ),
    "shape-opacity": where_drawn(
        "opacity on a fill with a stroke",
        lambda _, item: item.kind in TAGS and _is_faded(item) and _overlaps(item),
        _with_overlaps_cut,
    ),
    "lone-opacity": where_drawn(
        "opacity on a group of one shape with a fill and a stroke",
        lambda _, item: _is_faded(item) and [len(own_shapes(c)) for c in item.children] == [2],
        _with_overlaps_cut,
    ),
    "stacked-opacity": where_drawn(
        "an opacity within another", _is_faded_twice, _with_overlaps_cut
    ),
    "opacity": where_drawn("opacity", _is_translucent),
    "colors": Feature("more than one colour", _has_several_colors),
}
