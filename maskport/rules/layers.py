"""Opacity and blend modes, for targets that draw every shape straight onto the page."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from maskport.editing.drawing import Item
from maskport.editing.editor import Editor
from maskport.editing.redrawing import view_of
from maskport.geometry import Box
from maskport.importers.style.cascade import Element
from maskport.importers.svg.for_editing import TAGS
from maskport.ir import WHITE, Color, Geometry, Group, Node, Shape
from maskport.ir.nodes import leaves_of
from maskport.ir.paints import colors_of
from maskport.passes import plain_shapes
from maskport.passes.bake import baked
from maskport.passes.patchwork import uniform
from maskport.passes.recolor import drawn, is_solid
from maskport.raster.differences import persistent_differences
from maskport.rules.rule import Rewrite, Rule, Setting
from maskport.rules.splicing import cutter_for, own_shapes

# Beyond this many shapes, drawing them is quicker than trying each pair.
_MOST_IN_PAIRS = 12


def _overlaps(item: Item) -> bool:
    leaves = list(leaves_of(baked(item.content.nodes)))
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


def _is_faded_fill_and_stroke(_: Editor, item: Item) -> bool:
    """Tools take a group of one shape for that shape."""
    if not _is_faded(item):
        return False
    is_lone = [len(own_shapes(child)) for child in item.children] == [2]
    return is_lone or (item.kind in TAGS and _overlaps(item))


def _with_overlaps_cut(group: Group, setting: Setting) -> list[Node]:
    cutter = setting.cutter
    children = plain_shapes.faded(group.children, uniform(group.opacity, cutter), cutter)
    return [replace(group, children=children, opacity=1.0)]


def _each_faded(group: Group, _: Setting) -> list[Node]:
    children = plain_shapes.each_faded(group.children, group.opacity)
    return [replace(group, children=children, opacity=1.0)]


def _mixed(group: Group, setting: Setting) -> list[Node]:
    children = plain_shapes.blended_with(group, setting.backdrop(), setting.cutter)
    return [replace(group, children=children, blend="normal")]


OVERLAPS_CUT = Rewrite(
    "the overlaps are cut away, and each shape gets the opacity",
    _with_overlaps_cut,
    effect="opacity",
)
EACH_FADED = Rewrite(
    "each shape is faded on its own", _each_faded, effect="opacity", approximates=True
)
MIXED = Rewrite(
    "the art is cut along what lies under it, and each part gets the mixed colour",
    _mixed,
    effect="mix-blend-mode",
    method="mixing",
)


def _opacity(name: str, summary: str, test: Callable[[Editor, Item], object]) -> Rule:
    return Rule(
        name,
        summary,
        (OVERLAPS_CUT, EACH_FADED),
        in_art=lambda node: isinstance(node, Group) and node.opacity < 1,
        as_drawn=test,
    )


RULES = (
    _opacity(
        "group-opacity",
        "opacity on a group whose shapes overlap",
        lambda _, item: item.kind not in TAGS and _is_faded(item) and _overlaps(item),
    ),
    _opacity("shape-opacity", "opacity on a fill with a stroke", _is_faded_fill_and_stroke),
    _opacity("nested-opacity", "an opacity within another", _is_faded_twice),
    _opacity(
        "opacity-property",
        "the property opacity, as opposed to fill-opacity",
        lambda _, item: _is_faded(item) and item.kind != "image" and item.content.nodes,
    ),
    Rule(
        "blend-modes",
        "a blend mode",
        (MIXED,),
        in_art=lambda node: isinstance(node, Group) and node.blend != "normal",
        as_drawn=lambda _, item: item.context.style["mix-blend-mode"] != "normal",
        left_out=lambda group: [replace(group, blend="normal")],
    ),
    Rule(
        "translucent-blends",
        "a blend mode on translucent art",
        (MIXED,),
        in_art=lambda node: isinstance(node, Group) and node.blend != "normal",
        as_drawn=lambda _, item: (
            item.context.style["mix-blend-mode"] != "normal"
            and not all(map(is_solid, drawn(item.content.nodes)))
        ),
    ),
    Rule("opacity", "opacity", as_drawn=_is_translucent, advice="make it opaque, or delete it"),
    Rule(
        "multiple-colors",
        "more than one colour",
        as_written=_has_several_colors,
        advice="give all shapes one colour, and cut holes where they are white",
    ),
)
