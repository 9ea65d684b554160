"""The flat profile: no mask and no clip. The art itself is cut, with path booleans."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from maskport.geometry.booleans import BooleanError, Region
from maskport.ir import Group, Image, Mask, Node, Shape
from maskport.ir.masks import product_of
from maskport.ir.nodes import label_of
from maskport.passes.gradient_fills import as_gradient_fills
from maskport.passes.paint_mixing import Inexact
from maskport.passes.portable import AS_A_BITMAP, Portable
from maskport.passes.recolor import any_follows_the_page, drawn, is_solid
from maskport.passes.regions import stacked
from maskport.passes.shape_cutting import ShapeCutter
from maskport.passes.simplify import spliced, with_mask
from maskport.passes.space import Space

# Each level of a mask repeats the art under it. With more shapes in all, the mask stays.
_MOST_COPIES = 1000


class _Cut(NamedTuple):
    region: Region
    hard: list[Mask]


def flat(space: Space, nodes: Sequence[Node], rasterize: bool) -> tuple[Node, ...]:
    """What cannot be cut keeps a portable mask. With `rasterize`, it is reported as a bitmap."""
    return _Flat(space, rasterize).nodes(nodes)


class _Flat:
    def __init__(self, space: Space, rasterize: bool) -> None:
        self._space, self._cutter, self._rasterize = space, space.cutter, rasterize
        self._portable, self._shapes = Portable(space), ShapeCutter(space.cutter)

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
                return self._shapes.shape(node, cut.region)
            if not self._cutter.box(node.bounds).bounds.overlaps(cut.region.bounds):
                return Group(())
            if isinstance(node, Image) and cut.region.holds(self._cutter.region(node.outline)):
                return node
            why = "an image" if isinstance(node, Image) else "a filter"
            why += " under it cannot be cut"
        except BooleanError as error:
            why = str(error)
        return self._kept(Group((node,), line=node.line), product_of(cut.hard), why)

    def _group(self, group: Group, cut: _Cut | None) -> Node:
        mask = group.mask
        if mask is None:
            return replace(group, children=self._cut_all(group.children, cut))
        children = group.children
        mask = self._space.as_seen_by(mask, children)
        try:
            region, hard, level, soft = self._space.split(mask)
            soft = [m for m in soft if not self._space.is_idle(m, children)]
            if soft and (plain := self._without_soft_masks(children, soft)) is not None:
                children, soft = plain, []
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

    def _without_soft_masks(
        self, nodes: Sequence[Node], soft: list[Mask]
    ) -> tuple[Node, ...] | None:
        """The same picture under hard masks alone, if there is such a form."""
        mask = product_of(soft)
        if (levels := self._cutter.levels(mask)) is not None:
            return self._by_levels(nodes, levels, mask)
        if len(soft) == 1:
            with suppress(Inexact):
                return (as_gradient_fills(nodes, self._portable.soft_mask(mask), self._shapes),)
        return None

    def _by_levels(
        self, nodes: Sequence[Node], levels: dict[float, Region], mask: Mask
    ) -> tuple[Node, ...] | None:
        """One copy of the art for each level, with an opacity."""
        art = list(drawn(nodes))
        uncut = (isinstance(n, Image) or (isinstance(n, Group) and n.filters) for n in art)
        if len(art) * len(levels) > _MOST_COPIES or any(uncut):
            return None
        parts = [(region, level) for level, region in levels.items()]
        if all(is_solid(node) for node in art) and not any_follows_the_page(nodes):
            parts = list(stacked(levels))[::-1]
        return tuple(
            Group(tuple(nodes), opacity=opacity, mask=self._cutter.as_mask(region, mask))
            for region, opacity in parts
        )

    def _kept(self, group: Group, mask: Mask, why: str) -> Node:
        if self._space.is_idle(mask, group.children):
            return with_mask(group, None)
        line = mask.line or group.line
        if self._rasterize:
            self._space.diagnostics.add(
                "rasterized", f"the art under {label_of(mask)}", why, line=line
            )
        else:
            self._space.diagnostics.add(
                "mask-kept", label_of(mask), why, line=line, advice=AS_A_BITMAP
            )
        return self._portable.masked(group, mask)
