"""Solid shapes that do not overlap, under a mask of one gradient, are gradient fills."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from maskport.ir import Color, Content, Gradient, Group, Mask, Node, Shape, Stop
from maskport.ir.masks import product_of
from maskport.ir.nodes import leaves_of
from maskport.ir.paints import colors_of, faded_paint, transformed_paint
from maskport.passes.paint_mixing import Inexact
from maskport.passes.shape_cutting import ShapeCutter

# Each pair of them costs a test, and each a gradient of its own.
_MOST_FADED_SHAPES = 64


def as_one_gradient(white: Content) -> tuple[Gradient, list[Mask]]:
    """A mask of white with alpha as a gradient, and the masks that bound it. Or else Inexact."""
    nodes, bounds, opacity = white.children, [], 1.0
    while len(nodes) == 1 and isinstance(group := nodes[0], Group) and not group.filters:
        bounds += [group.mask] if group.mask else []
        nodes, opacity = group.children, opacity * group.opacity
    if len(nodes) == 1 and isinstance(ramp := nodes[0], Shape):
        gradient = faded_paint(transformed_paint(ramp.paint, ramp.geometry.transform), opacity)
        if isinstance(gradient, Gradient):
            return gradient, [ramp.geometry, *bounds]
    raise Inexact("it is soft, and not just one gradient")


def solid_shapes_apart(nodes: Sequence[Node], shapes: ShapeCutter) -> list[Shape]:
    """Their shapes, if each can take the gradient for its own. Or else Inexact."""
    leaves = list(leaves_of(nodes))
    solid = [leaf for leaf in leaves if isinstance(leaf, Shape) and isinstance(leaf.paint, Color)]
    if len(solid) < len(leaves) or len(solid) > _MOST_FADED_SHAPES:
        raise Inexact("it is a gradient, and the art under it is not a few solid shapes")
    regions = [shapes.region(shape.geometry) for shape in solid]
    if any(a.meets(b) and not shapes.is_sliver(a & b) for a, b in combinations(regions, 2)):
        raise Inexact("it is a gradient, and the shapes under it overlap")
    return solid


def as_gradient_fills(nodes: Sequence[Node], white: Content, shapes: ShapeCutter) -> Group:
    """The nodes as seen through a mask of white with alpha, under no more than a hard mask."""
    gradient, bounds = as_one_gradient(white)
    for color in (c for shape in solid_shapes_apart(nodes, shapes) for c in colors_of(shape.paint)):
        if color.live and (color.live.kind == "inherited" or not color.alpha):
            raise Inexact("a gradient's stop can neither inherit a fill nor be none")

    def faded(node: Node) -> Node:
        if isinstance(node, Group):
            return replace(node, children=tuple(map(faded, node.children)))
        assert isinstance(node, Shape) and isinstance(node.paint, Color)
        color = node.paint
        stops = (Stop(at, color.faded(c.alpha)) for at, c in gradient.stops)
        paint = replace(gradient, stops=tuple(stops))
        placed = transformed_paint(paint, node.geometry.transform.inverse())
        return replace(node, paint=placed, inherits=False)

    return Group(tuple(map(faded, nodes)), mask=product_of(bounds))
