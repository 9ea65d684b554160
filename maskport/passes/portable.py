"""The portable profile: only single-path clips, opacity, and masks of white with alpha."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from maskport.base.diagnostics import Diagnostics
from maskport.geometry import Affine, Box
from maskport.geometry.booleans import BooleanError, Region
from maskport.ir import Content, Geometry, Group, Mask, Node, Pattern, Shape
from maskport.ir.masks import factors, named, product_of
from maskport.ir.nodes import any_blend, label_of
from maskport.ir.value import Value
from maskport.ir.walk import rewrite
from maskport.passes.bake import baked
from maskport.passes.idle_masks import hides_nothing
from maskport.passes.paint_masks import MaskPainter, View
from maskport.passes.recolor import with_filters_folded
from maskport.passes.regions import Cutter
from maskport.passes.simplify import spliced, with_mask
from maskport.passes.white_masks import Whitener, by_filter


def with_mask_filters_folded(nodes: Sequence[Node]) -> tuple[Node, ...]:
    def in_mask(children: Sequence[Node]) -> tuple[Node, ...]:
        return spliced([
            with_filters_folded(replace(node, children=in_mask(node.children)))
            if isinstance(node, Group)
            else node
            for node in children
        ])  # fmt: skip

    def rule(value: Value) -> Value:
        return (
            replace(value, children=in_mask(value.children))
            if isinstance(value, Content)
            else value
        )

    return rewrite(nodes, rule)


def _unmasked_bounds(nodes: Sequence[Node]) -> Box:
    return Box.around(
        _unmasked_bounds(node.children)
        if isinstance(node, Group) and not node.filters
        else node.bounds
        for node in nodes
    )


class Split(NamedTuple):
    """A mask as a region, times a level, times soft masks."""

    region: Region | None
    hard: list[Mask]
    """The factors that the region stands for."""
    level: float
    soft: list[Mask]


class Portable:
    """Rewrites the baked nodes of one coordinate system."""

    def __init__(
        self, view: View, to_pixels: Affine, diagnostics: Diagnostics, careful: bool
    ) -> None:
        self.view, self.to_pixels = view, to_pixels
        self.diagnostics, self.careful = diagnostics, careful
        self.cutter = Cutter(view.area, careful)
        self._soft: dict[Mask, Mask] = {}

    def nodes(self, nodes: Sequence[Node]) -> tuple[Node, ...]:
        return spliced([self.node(node) for node in nodes])

    def node(self, node: Node) -> Node:
        if not isinstance(node, Group) or node.filters:
            return self.with_inner_space(node)
        group = replace(node, children=self.nodes(node.children))
        if node.mask is None:
            return group
        if hides_nothing(node.mask, node.children, self.view.area, self.to_pixels):
            return with_mask(group, None)
        return self.masked(group, node.mask)

    def with_inner_space(self, node: Node) -> Node:
        """Patterns and filters hold art in coordinates of their own."""
        if isinstance(node, Shape) and isinstance(node.paint, Pattern):
            tile = self._inner(node.paint.children, self.view.of_tile(node, node.paint))
            return replace(node, paint=replace(node.paint, children=tile))
        if isinstance(node, Group):
            return replace(node, children=self._inner(node.children, self.view.of_children(node)))
        return node

    def _inner(self, nodes: Sequence[Node], view: View) -> tuple[Node, ...]:
        nodes = baked(nodes)
        area = view.area.intersection(_unmasked_bounds(nodes))
        if area.is_empty or not area.is_finite:
            return ()
        scale = min(view.scale, 1024 / max(area.width, area.height))
        inner = type(self)(
            view._replace(area=area), Affine.scale(scale, scale), self.diagnostics, self.careful
        )
        return inner.nodes(nodes)

    def split(self, mask: Mask) -> Split:
        region, hard, level, soft = None, [], 1.0, []
        whole = self.cutter.levels(mask)
        for factor in [mask] if whole is not None and len(whole) < 2 else factors(mask):
            levels = self.cutter.levels(factor)
            if levels is None or len(levels) > 1:
                soft.append(factor)
            elif not levels:
                return Split(None, [], 0.0, [])
            else:
                ((value, part),) = levels.items()
                level *= value
                if not (self.cutter.shown - part).is_empty:
                    region = part if region is None else region & part
                    hard.append(factor)
        return Split(region, hard, level, soft)

    def clip(self, region: Region, hard: list[Mask]) -> Geometry:
        only = hard[0]
        if (
            len(hard) == 1
            and isinstance(only, Geometry)
            and not only.stroke
            and only.rule == "nonzero"
        ):
            return Geometry(only.path.transformed(only.transform))
        return self.cutter.geometry(region, product_of(hard), wound=True)

    def masked(self, group: Group, mask: Mask) -> Node:
        try:
            region, hard, level, soft = self.split(mask)
            masks = [self.soft_mask(factor) for factor in soft]
            if region is not None:
                masks.append(named(self.clip(region, hard), mask.name or hard[0].name, mask.line))
        except BooleanError as error:
            self.diagnostics.add("mask-kept", label_of(mask), error, line=mask.line or group.line)
            return replace(group, mask=self._without_booleans(mask))
        children = group.children
        for inner in masks[:-1]:
            children = (Group(children, mask=inner),)
        group = replace(group, children=children, opacity=group.opacity * level)
        return with_mask(group, masks[-1] if masks else None)

    def soft_mask(self, mask: Mask) -> Mask:
        if mask not in self._soft:
            inner = Portable(self.view, self.to_pixels, self.diagnostics, self.careful)
            inner.cutter, inner._soft = self.cutter, self._soft
            white = inner.nodes(baked(Whitener(self.cutter).nodes(mask)))
            white = (Group(white, isolated=True),) if any_blend(white) else white
            self._soft[mask] = Content(white, "luminance", name=mask.name, line=mask.line)
        return self._soft[mask]

    def _without_booleans(self, mask: Mask) -> Mask:
        """As SVG's default kind of mask, so that at least no `mask-type` is needed."""

        def rule(value: Value) -> Value:
            if isinstance(value, Content) and value.channel != "luminance":
                white = by_filter(value.children, value.channel, self.view.padded)
                return replace(value, children=white, channel="luminance")
            return value

        return rewrite([MaskPainter(self.view).mask(mask, self.view)], rule)[0]
