"""The portable profile: only single-path clips, opacity, and masks of white with alpha."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from maskport.geometry.booleans import BooleanError, Region
from maskport.ir import Content, Geometry, Group, Mask, Node
from maskport.ir.masks import named
from maskport.ir.nodes import any_blend, label_of
from maskport.ir.value import Value
from maskport.ir.walk import rewrite
from maskport.passes.bake import baked
from maskport.passes.paint_masks import MaskPainter
from maskport.passes.recolor import is_live
from maskport.passes.simplify import spliced, with_mask
from maskport.passes.space import Space
from maskport.passes.white_masks import Whitener, by_filter


def portable(space: Space, nodes: Sequence[Node]) -> tuple[Node, ...]:
    return Portable(space).nodes(nodes)


AS_A_BITMAP = "--profile flat --rasterize makes a bitmap of it"


class Portable:
    """Rewrites the baked nodes of one coordinate system."""

    def __init__(self, space: Space) -> None:
        self._space, self._cutter = space, space.cutter
        self._soft: dict[Mask, Content] = {}

    def nodes(self, nodes: Sequence[Node]) -> tuple[Node, ...]:
        return spliced([self.node(node) for node in nodes])

    def node(self, node: Node) -> Node:
        if not isinstance(node, Group) or node.filters:
            return self._space.with_inner_space(node, portable)
        group = replace(node, children=self.nodes(node.children))
        if node.mask is None:
            return group
        mask = self._space.as_seen_by(node.mask, node.children)
        if self._space.is_idle(mask, node.children):
            return with_mask(group, None)
        return self.masked(group, mask)

    def clip(self, region: Region, hard: list[Mask]) -> Geometry:
        only = hard[0]
        if (
            len(hard) == 1
            and isinstance(only, Geometry)
            and not only.stroke
            and only.rule == "nonzero"
        ):
            return Geometry(only.path.transformed(only.transform))
        return self._cutter.neat_geometry(region)

    def masked(self, group: Group, mask: Mask) -> Node:
        try:
            region, hard, level, soft = self._space.split(mask)
            masks: list[Mask] = [self.soft_mask(factor) for factor in soft]
            if region is not None:
                masks.append(named(self.clip(region, hard), mask.name or hard[0].name, mask.line))
        except BooleanError as error:
            self._space.diagnostics.add(
                "mask-kept", label_of(mask), error, line=mask.line or group.line, advice=AS_A_BITMAP
            )
            return replace(group, mask=self._without_booleans(mask))
        children = group.children
        for inner in masks[:-1]:
            children = (Group(children, mask=inner),)
        group = replace(group, children=children, opacity=group.opacity * level)
        return with_mask(group, masks[-1] if masks else None)

    def soft_mask(self, mask: Mask) -> Content:
        if mask not in self._soft:
            # Colours that follow the page could be turned white only by a filter.
            if isinstance(mask, Content) and mask.channel == "luminance" and is_live(mask):
                white = self.nodes(mask.children)
            else:
                white = self.nodes(baked(Whitener(self._cutter).nodes(mask)))
            white = (Group(white, isolated=True),) if any_blend(white) else white
            self._soft[mask] = Content(white, "luminance", name=mask.name, line=mask.line)
        return self._soft[mask]

    def _without_booleans(self, mask: Mask) -> Mask:
        """As SVG's default kind of mask, so that at least no `mask-type` is needed."""
        view = self._space.view

        def rule(value: Value) -> Value:
            if isinstance(value, Content) and value.channel != "luminance":
                white = by_filter(value.children, value.channel, view.padded)
                return replace(value, children=white, channel="luminance")
            return value

        return rewrite([MaskPainter(view).mask(mask, view)], rule)[0]
