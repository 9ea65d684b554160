"""The flat profile: no mask and no clip. The art itself is cut, with path booleans."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import NamedTuple

from maskport.geometry.booleans import BooleanError, Region
from maskport.ir import Color, Content, Gradient, Group, Image, Mask, Node, Shape, Stop
from maskport.ir.masks import product_of
from maskport.ir.nodes import any_blend, label_of
from maskport.ir.paints import transformed_paint
from maskport.passes.portable import Portable
from maskport.passes.rasterize import rasterized
from maskport.passes.simplify import spliced, with_mask
from maskport.passes.space import Space

# Each pair of them costs a test, and each a gradient of its own.
_MOST_FADED_SHAPES = 64


class _Cut(NamedTuple):
    region: Region
    hard: list[Mask]


def flat(space: Space, nodes: Sequence[Node], rasterize: bool) -> tuple[Node, ...]:
    """With `rasterize`, what cannot be cut becomes a bitmap; else it keeps a portable mask."""
    return _Flat(space, rasterize).nodes(nodes)


class _Flat:
    def __init__(self, space: Space, rasterize: bool) -> None:
        self._space, self._cutter, self._rasterize = space, space.cutter, rasterize
        self._portable = Portable(space)

    def nodes(self, nodes: Sequence[Node]) -> tuple[Node, ...]:
        return self._cut_all(nodes, None)

    def _cut_all(self, nodes: Sequence[Node], cut: _Cut | None) -> tuple[Node, ...]:
        shown = (node for node in nodes if node.bounds.overlaps(self._space.view.area))
        return spliced([self._cut(node, cut) for node in shown])

    def _cut(self, node: Node, cut: _Cut | None) -> Node:
        if isinstance(node, Group) and not node.filters:
            return self._group(node, cut)
        node = self._space.with_inner_space(node, partial(flat, rasterize=self._rasterize))
        if cut is None:
            return node
        try:
            if isinstance(node, Shape):
                return self._shape(node, cut)
            if not self._cutter.box(node.bounds).bounds.overlaps(cut.region.bounds):
                return Group(())
            if isinstance(node, Image) and cut.region.holds(self._cutter.region(node.outline)):
                return node
            why = "an image" if isinstance(node, Image) else "a filter"
            why += " under it cannot be cut"
        except BooleanError as error:
            why = str(error)
        return self._kept(Group((node,), line=node.line), product_of(cut.hard), why)

    def _shape(self, shape: Shape, cut: _Cut) -> Node:
        box = self._cutter.box(shape.bounds).bounds
        if not box.overlaps(cut.region.bounds):
            return Group(())
        if cut.region.rectangle and cut.region.rectangle.contains(box):
            return shape
        region = self._cutter.region(shape.geometry)
        if cut.region.holds(region, within=self._cutter.shown):
            return shape
        geometry = self._cutter.neat_geometry(region & cut.region)
        paint = transformed_paint(shape.paint, shape.geometry.transform)
        return replace(
            shape, geometry=replace(geometry, antialias=shape.geometry.antialias), paint=paint
        )

    def _group(self, group: Group, cut: _Cut | None) -> Node:
        mask = group.mask
        if mask is None:
            return replace(group, children=self._cut_all(group.children, cut))
        children = group.children
        try:
            region, hard, level, soft = self._space.split(mask)
            soft = [m for m in soft if not self._space.is_idle(m, children)]
            if len(soft) == 1 and (faded := self._as_gradient_fills(children, soft[0])):
                children, soft = faded, []
            if region is not None:
                cut = _Cut(region & cut.region, hard + cut.hard) if cut else _Cut(region, hard)
        except BooleanError as error:
            whole = product_of([mask, *(cut.hard if cut else ())])
            return self._kept(replace(group, children=self.nodes(children)), whole, str(error))
        group = replace(group, children=self._cut_all(children, cut), opacity=group.opacity * level)
        if not soft:
            return with_mask(group, None)
        return self._kept(
            group, product_of(soft), "it is soft, and no gradient fill can stand for it"
        )

    def _as_gradient_fills(self, nodes: Sequence[Node], mask: Mask) -> tuple[Node, ...] | None:
        """Solid shapes that do not overlap, under one gradient, are gradient fills."""
        white = self._portable.soft_mask(mask)
        assert isinstance(white, Content)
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
        regions = [self._cutter.region(shape.geometry) for shape in shapes]
        if any(a.meets(b) for a, b in combinations(regions, 2)):
            return None

        def faded(node: Node) -> Node:
            if isinstance(node, Group):
                return replace(node, children=tuple(map(faded, node.children)))
            assert isinstance(node, Shape) and isinstance(node.paint, Color)
            color = node.paint
            stops = (
                Stop(at, color.with_alpha(color.alpha * c.alpha * opacity))
                for at, c in gradient.stops
            )
            paint = replace(gradient, stops=tuple(stops))
            return replace(node, paint=transformed_paint(paint, node.geometry.transform.inverse()))

        return (Group(tuple(map(faded, nodes)), mask=product_of([ramp[0].geometry, *clips])),)

    def _kept(self, group: Group, mask: Mask, why: str) -> Node:
        if self._space.is_idle(mask, group.children):
            return with_mask(group, None)
        line = mask.line or group.line
        if not self._rasterize:
            self._space.diagnostics.add("mask-kept", label_of(mask), why, line=line)
            return self._portable.masked(group, mask)
        self._space.diagnostics.add("rasterized", f"the art under {label_of(mask)}", why, line=line)
        window = self._space.view.area.transformed(self._space.to_pixels).on_pixels()
        image = rasterized([Group(group.children, mask=mask)], window, self._space.to_pixels)
        return replace(group, children=(image,), mask=None)


def _solid_shapes(nodes: Sequence[Node]) -> list[Shape] | None:
    shapes: list[Shape] = []
    for node in nodes:
        if isinstance(node, Shape) and isinstance(node.paint, Color):
            shapes.append(node)
            continue
        plain = isinstance(node, Group) and not node.filters and not any_blend([node])
        inner = _solid_shapes(node.children) if plain and isinstance(node, Group) else None
        if inner is None:
            return None
        shapes += inner
    return shapes
