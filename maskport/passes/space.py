"""One coordinate system in which masks are cut: what the portable and flat rewrites share."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from maskport.base.diagnostics import Diagnostics
from maskport.geometry import Affine, Box
from maskport.geometry.booleans import BooleanError, Region
from maskport.ir import Content, Group, Mask, Node, Pattern, Shape
from maskport.ir.masks import factors, named, product_of
from maskport.ir.nodes import unmasked_bounds
from maskport.ir.paints import is_themed
from maskport.passes.bake import baked
from maskport.passes.idle_masks import hides_nothing
from maskport.passes.paint_masks import Visible
from maskport.passes.recolor import is_live
from maskport.passes.regions import Cutter

Rewrite = Callable[["Space", Sequence[Node]], tuple[Node, ...]]

# The art inside a pattern or a filter is judged at no more pixels than this a side, for speed.
_LONGEST_INNER_SIDE = 1024


class Split(NamedTuple):
    """A mask as a region, times a level, times soft masks."""

    region: Region | None
    hard: list[Mask]
    """The factors that the region stands for."""
    level: float
    soft: list[Mask]


class Space:
    def __init__(self, view: Visible, to_pixels: Affine, diagnostics: Diagnostics) -> None:
        self.view, self.to_pixels, self.diagnostics = view, to_pixels, diagnostics
        self.cutter = Cutter(view.area)

    def is_idle(self, mask: Mask, nodes: Sequence[Node]) -> bool:
        return hides_nothing(mask, nodes, self.view.area, self.to_pixels)

    def as_seen_by(self, mask: Mask, nodes: Sequence[Node]) -> Mask:
        """Without the shapes that follow the page but lie clear of the art.

        A mask's backdrop often inherits an icon's `currentColor` stroke, far out along the frame.
        """
        art = self.cutter.box(Box.around(node.bounds for node in nodes))

        def matters(node: Node) -> bool:
            if not isinstance(node, Shape) or not is_themed(node.paint):
                return True
            with suppress(BooleanError):
                return self.cutter.region(node.geometry).meets(art)
            return True

        def pruned(factor: Mask) -> Mask:
            if not isinstance(factor, Content) or not is_live(factor):
                return factor
            return replace(factor, children=tuple(filter(matters, factor.children)))

        parts = factors(mask)
        if not any(isinstance(part, Content) and is_live(part) for part in parts):
            return mask
        return named(product_of(map(pruned, parts)), mask.name, mask.line)

    def with_inner_space(self, node: Node, rewrite: Rewrite) -> Node:
        """Patterns and filters hold art in coordinates of their own."""
        if isinstance(node, Shape) and isinstance(node.paint, Pattern):
            tile = self._inner(node.paint.children, self.view.of_tile(node, node.paint), rewrite)
            return replace(node, paint=replace(node.paint, children=tile))
        if isinstance(node, Group):
            view = self.view.of_children(node)
            return replace(node, children=self._inner(node.children, view, rewrite))
        return node

    def _inner(self, nodes: Sequence[Node], view: Visible, rewrite: Rewrite) -> tuple[Node, ...]:
        nodes = baked(nodes)
        area = view.area.intersection(unmasked_bounds(nodes))
        if area.is_empty or not area.is_finite:
            return ()
        scale = min(view.scale, _LONGEST_INNER_SIDE / max(area.width, area.height))
        inner = Space(view._replace(area=area), Affine.scale(scale, scale), self.diagnostics)
        return rewrite(inner, nodes)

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
                if not part.holds(self.cutter.shown):
                    region = part if region is None else region & part
                    hard.append(factor)
        return Split(region, hard, level, soft)
