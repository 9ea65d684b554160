"""A group's opacity, mask or blend mode, worked into the paint of its shapes. Nodes are baked."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import groupby

import numpy as np

from maskport.geometry import Box
from maskport.geometry.booleans import NOWHERE
from maskport.ir import Color, Group, Mask, Node, Shape
from maskport.ir.paints import colors_of, faded_paint, is_opaque, is_themed
from maskport.passes import patchwork
from maskport.passes.group_opacity import faded_by, part_of
from maskport.passes.paint_mixing import Inexact
from maskport.passes.patchwork import Patchwork
from maskport.passes.regions import Cutter
from maskport.passes.shading import Grid, as_gradient, contour_lines, layer_alphas
from maskport.raster import coverage_of
from maskport.raster.compositing import blended

_MOST_TRACED_PARTS = 1200

Parts = list[list[Shape]]
"""For each shape of a tree, those that stand for it."""


def shapes_in(nodes: Sequence[Node]) -> Iterator[Shape]:
    for node in nodes:
        if isinstance(node, Group):
            yield from shapes_in(node.children)
        elif isinstance(node, Shape):
            yield node


def with_shapes(
    nodes: Sequence[Node], change: Callable[[Shape], Sequence[Node]]
) -> tuple[Node, ...]:
    """The tree with each shape replaced, in the order of `shapes_in`."""
    result: list[Node] = []
    for node in nodes:
        if isinstance(node, Shape):
            result += change(node)
        elif isinstance(node, Group) and (children := with_shapes(node.children, change)):
            result.append(replace(node, children=children))
    return tuple(result)


def _with_parts(nodes: Sequence[Node], parts: Parts) -> tuple[Node, ...]:
    pending = iter(parts)
    return with_shapes(nodes, lambda _: next(pending))


def _small_ones_first(nodes: Sequence[Node]) -> Iterator[Node]:
    """Shapes of one colour may be drawn in any order, and one that lies under another needs no cut."""

    def hue(node: Node) -> object:
        if isinstance(node, Shape) and isinstance(node.paint, Color):
            return node.paint[:3], node.paint.live and node.paint.live.css
        return node

    for _, run in groupby(nodes, hue):
        yield from sorted(run, key=lambda node: node.bounds.width * node.bounds.height)


def _united(nodes: Sequence[Node], cutter: Cutter) -> tuple[Node, ...]:
    """With overlapping neighbours of one opaque colour as one: a cut would show as a seam."""
    result: list[Node] = []
    for node in _small_ones_first(nodes):
        last = result[-1] if result else None
        if (
            isinstance(node, Shape)
            and isinstance(last, Shape)
            and isinstance(node.paint, Color)
            and node.paint == last.paint
            and is_opaque(node.paint)
        ):
            a, b = (cutter.region(shape.geometry) for shape in (last, node))
            if a.meets(b):
                result[-1] = part_of(last, a | b, cutter)
                continue
        if isinstance(node, Group):
            node = replace(node, children=_united(node.children, cutter))
        result.append(node)
    return tuple(result)


def without_opacity(nodes: Sequence[Node], cutter: Cutter) -> tuple[Node, ...]:
    """With the opacity of each group in its shapes. It raises Inexact for any other effect."""

    def plain(node: Node) -> Node:
        if isinstance(node, Shape):
            return node
        if not isinstance(node, Group) or node.mask or node.filters or node.blend != "normal":
            raise Inexact("it holds more than shapes")
        if node.opacity == 1:
            return replace(node, children=without_opacity(node.children, cutter))
        children = faded(node.children, patchwork.uniform(node.opacity, cutter), cutter)
        return replace(node, children=children, opacity=1.0)

    return tuple(map(plain, nodes))


def faded(nodes: Sequence[Node], fade: Patchwork, cutter: Cutter) -> tuple[Node, ...]:
    """The nodes, faded as one by the alpha of some white patches."""
    nodes = _united(without_opacity(nodes, cutter), cutter)
    return _with_parts(nodes, faded_by(list(shapes_in(nodes)), fade, cutter))


def each_faded(nodes: Sequence[Node], opacity: float) -> tuple[Node, ...]:
    """Where they overlap, the lower then shows through the upper."""

    def fade(node: Node) -> Node:
        if isinstance(node, Shape):
            return replace(node, paint=faded_paint(node.paint, opacity))
        if isinstance(node, Group) and not node.filters:
            return replace(node, children=each_faded(node.children, opacity))
        return Group((node,), opacity=opacity)

    return tuple(map(fade, nodes))


def under_traced_mask(nodes: Sequence[Node], mask: Mask, cutter: Cutter) -> tuple[Node, ...]:
    """Under a gradient that comes close to the mask, or else cut along its contour lines."""
    nodes = without_opacity(nodes, cutter)
    shapes = list(shapes_in(nodes))
    grid = Grid.over(Box.around(n.bounds for n in nodes).intersection(mask.bounds), cutter.area)
    coverage = coverage_of(mask, *grid)
    if spot := as_gradient(coverage, grid):
        with suppress(Inexact):
            return faded(nodes, patchwork.of_nodes([spot], cutter, cutter.everywhere), cutter)
    lines = contour_lines(coverage, grid)
    if len(lines) * len(shapes) > _MOST_TRACED_PARTS:
        raise Inexact("too many shapes lie under it to trace it")
    inside = [cutter.region(line) for line, _ in lines]
    covered, parts = NOWHERE, []
    for shape in reversed(shapes):
        whole = cutter.region(shape.geometry)
        shown = whole - covered
        covered = covered | whole if is_opaque(shape.paint) else covered
        own = max(color.alpha for color in colors_of(shape.paint)) or 1.0
        layers = zip(inside, layer_alphas([level * own for _, level in lines]))
        cut = ((part_of(shape, shown & region, cutter), alpha) for region, alpha in layers)
        parts.append([replace(p, paint=faded_paint(p.paint, alpha / own)) for p, alpha in cut])
    return _with_parts(nodes, parts[::-1])


def blended_with(group: Group, backdrop: Sequence[Node], cutter: Cutter) -> tuple[Node, ...]:
    """A blend mode only changes the colour that is laid over each patch of the backdrop."""

    def laid_over(top: Color, under: Color) -> Color:
        a, b = (np.reshape(c.premultiplied(), (4, 1)) for c in (under, top.with_alpha(1.0)))
        return Color.clamped(*blended(a, b, group.blend)[:3, 0].tolist()).with_alpha(top.alpha)

    if any(is_themed(shape.paint) for shape in shapes_in([*backdrop, group])):
        raise Inexact("the colours that it mixes can change")
    top = patchwork.of_nodes(group.children, cutter, cutter.everywhere)
    under = patchwork.of_nodes(backdrop, cutter, cutter.box(group.bounds))
    name = next((shape.name for shape in shapes_in(group.children)), "")
    return tuple(
        Shape(cutter.neat_geometry(region), paint, name=name, line=group.line)
        for region, paint in patchwork.combined(top, under, laid_over)
    )
