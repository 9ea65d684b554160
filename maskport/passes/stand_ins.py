"""Vectors that stand in for filters and bitmaps, in a target that has neither.

A filter is taken apart where it only lays results over one another, so the art itself stays as it
is. Each other result, such as a shadow or a blurred shape, is drawn and traced if it has one colour.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from maskport.geometry import Affine, Box
from maskport.ir import Color, Content, Filter, Gradient, Group, Image, Node, Primitive, Shape, Stop
from maskport.ir import filters as f
from maskport.ir.nodes import clipped, flood, transformed
from maskport.ir.paints import colors_of
from maskport.ir.ramps import stops_for
from maskport.passes.bake import baked
from maskport.passes.filter_layers import shadow_steps
from maskport.passes.group_opacity import repainted
from maskport.passes.paint_mixing import Inexact, mixed, placed_paint
from maskport.passes.patchwork import through
from maskport.passes.recolor import drawn, with_filters_folded
from maskport.passes.shading import Grid, shading
from maskport.raster.draw import draw_planes

_ONE_COLOR = 4 / 255
_MOST_BLURRED_APART = 12
_MOST_LAYERS = 16


def _traced(node: Node, area: Box, known: Sequence[Color] = ()) -> list[Node] | None:
    """None unless it has one colour. That keeps its identity if it is among the known ones."""
    if not node.bounds.overlaps(area):
        return []
    grid = Grid.over(node.bounds, area)
    planes = draw_planes([node], grid.matrix, grid.window)
    alpha = planes[3]
    mean = planes[:3].sum(axis=(1, 2), dtype=np.float64) / max(alpha.sum(dtype=np.float64), 1e-9)
    if np.abs(planes[:3] - mean[:, None, None] * alpha).max() > _ONE_COLOR:
        return None
    alike = (color for color in known if np.abs(mean - color[:3]).max() < _ONE_COLOR)
    color = next(alike, Color.clamped(*mean.tolist())).with_alpha(1.0)
    return [
        repainted(replace(spot, line=node.line), mixed(color, placed_paint(spot), through))
        for spot in shading(alpha, grid)
    ]


def for_image(image: Image, area: Box) -> list[Node]:
    spots = _traced(image, area)
    if spots is None:
        raise Inexact("it is a bitmap of many colours")
    return spots


def for_filters(group: Group, area: Box, leave_out: Callable[[str], None]) -> list[Node]:
    """For a baked group. Filters may be left inside the result, but none of this group's.

    `leave_out` hears of each step that has no stand-in.
    """
    group = with_filters_folded(group)
    if not group.filters:
        return [group]
    parts = _Unfolding(group, area, leave_out)
    layers = parts.result(len(parts.effect.primitives) - 1)
    region = parts.effect.region
    inside = [transformed(layer, group.transform.inverse()) for layer in layers]
    return [replace(group, children=clipped(inside, region), filters=())]


class _Unfolding:
    """The results of a group's last filter, in the coordinates of the group's parent."""

    def __init__(self, group: Group, area: Box, leave_out: Callable[[str], None]) -> None:
        self.effect, self._group = group.filters[-1], group
        self._area, self._leave_out = area, leave_out
        self._source = Group(group.children, filters=group.filters[:-1], line=group.line)
        shapes = [node for node in drawn(group.children) if isinstance(node, Shape)]
        self._colors = [color for shape in shapes for color in colors_of(shape.paint)]
        self._layers_left = _MOST_LAYERS

    def _placed(self, node: Node) -> Node:
        return transformed(node, self._group.transform)

    def _filtered(self, node: Node, *steps: Primitive) -> list[Node] | None:
        effect = Filter(self.effect.region, steps)
        whole = Group((node,), self._group.transform, filters=(effect,), line=self._group.line)
        return _traced(whole, self._area, self._colors)

    def result(self, index: int) -> list[Node]:
        if index == f.SOURCE:
            return [self._placed(self._source)]
        if index == f.SOURCE_ALPHA:
            return self._filtered(self._source, Primitive(f.Offset(0, 0), (index,))) or []
        step = self.effect.primitives[index]
        self._layers_left -= 1
        layers = self._taken_apart(step) if self._layers_left > 0 and not step.region else None
        if layers is None:
            layers = self._filtered(self._source, *self.effect.primitives[: index + 1])
        if layers is None and isinstance(step.operation, f.Blur):
            layers = self._blurred_apart(self.result(step.inputs[0]), step)
        if layers is None:
            name = type(step.operation).__name__
            self._leave_out(f"its {name} step gives a picture of many colours")
            layers = self.result(step.inputs[0]) if step.inputs else []
        return layers

    def _taken_apart(self, step: Primitive) -> list[Node] | None:
        operation = step.operation
        if isinstance(operation, f.Flood):
            return [self._placed(flood(self.effect.region, operation.color))]
        if isinstance(operation, f.Merge):
            return [node for index in step.inputs for node in self.result(index)]
        if isinstance(operation, f.Blend) or operation == f.Composite("over"):
            top, under = (tuple(self.result(index)) for index in step.inputs)
            mode = operation.mode if isinstance(operation, f.Blend) else "normal"
            return [Group((*under, Group(top, blend=mode)), isolated=mode != "normal")]
        if isinstance(operation, f.Offset) and step.inputs == (f.SOURCE,):
            return [self._placed(transformed(self._source, Affine.translate(*operation)))]
        if isinstance(operation, f.DropShadow) and step.inputs == (f.SOURCE,):
            shadow = self._filtered(self._source, *shadow_steps(operation))
            return [*(shadow or ()), self._placed(self._source)]
        return None

    def _blurred_apart(self, nodes: list[Node], blur: Primitive) -> list[Node] | None:
        """Each shape is blurred on its own. One with a gradient keeps it, inside a soft outline."""
        parts, blur = baked(nodes), blur._replace(inputs=(f.SOURCE,))
        if len(parts) > _MOST_BLURRED_APART:
            return None
        layers: list[Node] = []
        for part in parts:
            local = transformed(part, self._group.transform.inverse())
            spots = self._filtered(local, blur)
            if spots is not None:
                layers += spots
            elif isinstance(part, Shape) and isinstance(part.paint, Gradient):
                effect = Filter(self.effect.region, (blur,))
                outline = self._placed(Group((local,), filters=(effect,)))
                sheet = flood(outline.bounds, _opaque(part.paint), part.geometry.transform)
                layers.append(Group((sheet,), mask=Content((outline,)), line=self._group.line))
            else:
                return None
        return layers


def _opaque(gradient: Gradient) -> Gradient:
    stops = stops_for(gradient, premultiplied=False)
    return replace(gradient, stops=tuple(Stop(at, color.with_alpha(1.0)) for at, color in stops))
