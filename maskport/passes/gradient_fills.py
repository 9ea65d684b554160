"""Solid shapes that do not overlap, under a mask of one gradient, are gradient fills."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from maskport.ir import Color, Content, Gradient, Group, Node, Shape, Stop
from maskport.ir.masks import product_of
from maskport.ir.nodes import any_blend
from maskport.ir.paints import transformed_paint
from maskport.passes.regions import Cutter

# Each pair of them costs a test, and each a gradient of its own.
_MOST_FADED_SHAPES = 64


def as_gradient_fills(
    nodes: Sequence[Node], white: Content, cutter: Cutter
) -> tuple[Node, ...] | None:
    """The nodes as seen through a mask of white with alpha, under no more than a hard mask."""
    ramp, clips, opacity = white.children, [], 1.0
    while len(ramp) == 1 and isinstance(group := ramp[0], Group) and not group.filters:
        clips += [group.mask] if group.mask else []
        ramp, opacity = group.children, opacity * group.opacity
    shapes = _solid_shapes(nodes)
    if len(ramp) != 1 or not isinstance(ramp[0], Shape) or not shapes:
        return None
    gradient = transformed_paint(ramp[0].paint, ramp[0].geometry.transform)
    if not isinstance(gradient, Gradient) or len(shapes) > _MOST_FADED_SHAPES:
        return None
    regions = [cutter.region(shape.geometry) for shape in shapes]
    if any(a.meets(b) for a, b in combinations(regions, 2)):
        return None

    def faded(node: Node) -> Node:
        if isinstance(node, Group):
            return replace(node, children=tuple(map(faded, node.children)))
        assert isinstance(node, Shape) and isinstance(node.paint, Color)
        color = node.paint
        stops = (Stop(at, color.faded(c.alpha * opacity)) for at, c in gradient.stops)
        paint = replace(gradient, stops=tuple(stops))
        placed = transformed_paint(paint, node.geometry.transform.inverse())
        return replace(node, paint=placed, inherits=False)

    return (Group(tuple(map(faded, nodes)), mask=product_of([ramp[0].geometry, *clips])),)


def _solid_shapes(nodes: Sequence[Node]) -> list[Shape] | None:
    shapes: list[Shape] = []
    for node in nodes:
        if isinstance(node, Shape) and isinstance(node.paint, Color):
            # A gradient's stop can neither inherit a fill nor be `none`.
            live = node.paint.live
            if live and (live.kind == "inherited" or not node.paint.alpha):
                return None
            shapes.append(node)
            continue
        plain = isinstance(node, Group) and not node.filters and not any_blend([node])
        inner = _solid_shapes(node.children) if plain and isinstance(node, Group) else None
        if inner is None:
            return None
        shapes += inner
    return shapes
