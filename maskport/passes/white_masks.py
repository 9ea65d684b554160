"""Soft masks as white with alpha, which reads the same as an alpha and as a luminance mask."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from maskport.geometry import Box
from maskport.geometry.arrays import Array
from maskport.ir import (
    BLACK,
    ONE,
    WHITE,
    ZERO,
    Color,
    Content,
    Filter,
    Geometry,
    Gradient,
    Group,
    Intersect,
    Mask,
    Mix,
    Node,
    Primitive,
    Shape,
    Subtract,
    Union,
)
from maskport.ir import filters as f
from maskport.ir import masks as m
from maskport.ir.nodes import flood
from maskport.ir.paints import LUMA
from maskport.passes.recolor import Change, changed_nodes, changed_paint, drawn, is_live, is_plain
from maskport.passes.regions import Cutter, stacked
from maskport.raster.color import decode_srgb, luminance

# The red, green and blue rows of a colour matrix that gives white, whatever comes in.
_WHITE_ROWS = (0.0, 0.0, 0.0, 0.0, 1.0) * 3
_SAME_ALPHA_ROW = (0.0, 0.0, 0.0, 1.0, 0.0)
_LUMINANCE_ROW = (*LUMA, 0.0, 0.0)


def _white(level: Callable[[Array, Array], Array]) -> Change:
    """White, with an alpha that is worked out from the old colour and alpha."""

    def change(planes: Array) -> Array:
        color, (alpha,) = np.split(planes, [3])
        return np.concatenate((np.ones_like(color), level(color, alpha)[None]))

    return change


def _black(planes: Array) -> Array:
    color, alpha = np.split(planes, [3])
    return np.concatenate((np.zeros_like(color), alpha))


_ALPHA = _white(lambda _, alpha: alpha)
_LUMINANCE = _white(lambda color, alpha: luminance(color) * alpha)
_LINEAR_LUMINANCE = _white(lambda color, alpha: luminance(decode_srgb(color)) * alpha)
_OVER_WHITE = _white(lambda color, alpha: 1 - (1 - luminance(color)) * alpha)


def _levels(nodes: Sequence[Node]) -> set[float | None]:
    """The luminances that the nodes paint with; None stands for a picture's."""
    found: set[float | None] = set()
    for node in drawn(nodes):
        if isinstance(node, Shape) and isinstance(node.paint, Color):
            found.add(round(node.paint.luminance, 6))
        elif isinstance(node, Shape) and isinstance(node.paint, Gradient):
            found.update(round(stop.color.luminance, 6) for stop in node.paint.stops)
        elif not isinstance(node, Group | Shape):
            found.add(None)
    return found


class Whitener:
    def __init__(self, cutter: Cutter) -> None:
        self._cutter = cutter
        # Sheets reach a little past the frame, so that their antialiased edges never show.
        self._area = cutter.area.grown(max(cutter.area.width, cutter.area.height) / 32)

    def nodes(self, mask: Mask) -> tuple[Node, ...]:
        """White nodes whose alpha is the mask. Groups among them may have masks of any kind."""
        above: list[Node] = []
        while isinstance(mask, Union) and self._cutter.levels(mask) is None:
            above[:0] = self.nodes(mask.b)
            mask = mask.a
        return (*self._nodes(mask), *above)

    def _nodes(self, mask: Mask) -> Sequence[Node]:
        if isinstance(mask, Geometry):
            return (Shape(mask, WHITE),)
        if (levels := self._cutter.levels(mask)) is not None:
            return [
                Shape(self._cutter.neat_geometry(region), WHITE.with_alpha(opacity))
                for region, opacity in stacked(levels)
            ]
        if isinstance(mask, Intersect):
            return (Group(self.nodes(mask.a), mask=mask.b),)
        if isinstance(mask, Subtract):
            if m.is_one(mask.a):
                return self._inverse(mask.b)
            return (Group(self.nodes(mask.a), mask=Subtract(ONE, mask.b)),)
        if isinstance(mask, Mix) and list(self._cutter.levels(mask.selector) or ()) == [1.0]:
            outside = m.subtract(mask.outside, mask.selector)
            return self.nodes(m.union(outside, m.intersect(mask.inside, mask.selector)))
        if isinstance(mask, Mix):
            sheet = flood(self._area, BLACK)
            inside = Group((sheet, *self.nodes(mask.inside)), mask=mask.selector)
            return by_filter((*self.nodes(mask.outside), inside), "luminance", self._area)
        assert isinstance(mask, Content)
        return self._content(mask)

    def _inverse(self, mask: Mask) -> Sequence[Node]:
        white = self.nodes(mask)
        black = Content(white, "alpha")
        if len(white) == 1 and isinstance(white[0], Shape):
            shape = white[0]
            return self.nodes(
                self._over_white(replace(shape, paint=changed_paint(shape.paint, _black)))
            )
        sheet = flood(self._area, WHITE), Group((flood(self._area, BLACK),), mask=black)
        return by_filter(sheet, "luminance", self._area)

    def _over_white(self, shape: Shape) -> Mask:
        """The luminance of a shape on endless white, without a seam along its outline."""
        field = flood(self._area, changed_paint(shape.paint, _OVER_WHITE), shape.geometry.transform)
        return Union(Content((field,), "alpha"), Subtract(ONE, shape.geometry))

    def _content(self, content: Content) -> Sequence[Node]:
        nodes, channel = content.children, content.channel
        if is_live(content) and channel == "luminance":
            return (Group((flood(self._area, WHITE),), mask=content),)
        if is_live(content):
            return by_filter(nodes, channel, self._area)
        if channel == "alpha" and is_plain(nodes, allow_blur=True):
            return changed_nodes(nodes, _ALPHA)
        leaves = [node for node in drawn(nodes) if not isinstance(node, Group)]
        change = _LUMINANCE if channel == "luminance" else _LINEAR_LUMINANCE
        if channel != "alpha" and is_plain(nodes, allow_blur=True):
            levels = _levels(nodes)
            level = levels.pop() if len(levels) == 1 else None
            if level is not None and (channel == "luminance" or level in (0, 1)):
                return (Group(changed_nodes(nodes, _ALPHA), opacity=min(level, 1)),)
            if len(leaves) == 1 and (channel == "luminance" or is_plain(nodes)):
                return changed_nodes(nodes, change)
            if channel == "luminance" and (layered := self._layered(nodes)):
                return self.nodes(layered)
        return by_filter(nodes, channel, self._area)

    def _layered(self, nodes: Sequence[Node]) -> Mask | None:
        """Overlapping luminance art in the mask algebra, where each layer allows it."""
        if len(nodes) == 1 and isinstance(group := nodes[0], Group):
            inner = Content(group.children, "luminance")
            whole = m.product_of([inner, group.mask or ONE, m.Constant(group.opacity)])
            return None if group.filters else whole
        total: Mask = ZERO
        white: Geometry | None = None
        touched: list[Box] = []
        for node in nodes:
            levels, alone = _levels([node]), Content((node,), "luminance")
            if levels == {0.0}:
                total = m.subtract(total, Content((node,), "alpha"))
            elif levels == {1.0} or not node.bounds.overlaps(total.bounds):
                first = total is ZERO and isinstance(node, Shape) and node.paint == WHITE
                total = m.union(total, alone)
                if first and isinstance(node, Shape):
                    white = node.geometry
                    continue
            elif isinstance(node, Shape) and white and self._lies_on(node, white, touched):
                total = m.intersect(total, self._over_white(node))
            else:
                return None
            touched.append(node.bounds)
        return total

    def _lies_on(self, shape: Shape, white: Geometry, touched: list[Box]) -> bool:
        region = self._cutter.region
        return (
            isinstance(shape.paint, Color | Gradient)
            and not any(box.overlaps(shape.bounds) for box in touched)
            and region(white).holds(region(shape.geometry), within=self._cutter.shown)
        )


def by_filter(nodes: Sequence[Node], channel: str, area: Box) -> tuple[Node, ...]:
    """The general case, which needs a renderer that has filters."""
    # With a margin, as renderers round a filter's region to pixels.
    region = Box.around(node.bounds for node in nodes).grown(area.width / 64).intersection(area)
    steps = [Primitive(f.ColorMatrix(_WHITE_ROWS + _SAME_ALPHA_ROW))]
    if channel != "alpha":
        to_alpha = f.ColorMatrix(_WHITE_ROWS + _LUMINANCE_ROW)
        steps = [
            Primitive(to_alpha, linear=channel == "linear-luminance"),
            Primitive(f.Composite("in"), (0, f.SOURCE)),
        ]
    return (Group(tuple(nodes), filters=(Filter(region, tuple(steps)),)),)
