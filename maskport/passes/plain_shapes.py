"""Art without layers: no group keeps an opacity, a blend mode or a mask other than a clip."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import groupby

import numpy as np

from maskport.base.diagnostics import Diagnostics
from maskport.geometry import Box
from maskport.geometry.booleans import NOWHERE, BooleanError
from maskport.ir import Color, Geometry, Group, Mask, Node, Shape
from maskport.ir.nodes import label_of
from maskport.ir.paints import colors_of, faded_paint, is_opaque, is_themed
from maskport.passes import patchwork
from maskport.passes.group_opacity import faded_by, part_of
from maskport.passes.paint_mixing import Inexact
from maskport.passes.patchwork import Patchwork
from maskport.passes.regions import Cutter
from maskport.passes.shading import Grid, as_gradient, contour_lines, layer_alphas
from maskport.raster import coverage_of
from maskport.raster.compositing import blended
from maskport.raster.differences import persistent_differences

_CHECK_TOLERANCE = 6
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


def _is_clip(mask: Mask) -> bool:
    return isinstance(mask, Geometry) and not mask.stroke and mask.rule == "nonzero"


class Flattener:
    """For baked nodes that have been cut, and hold no filter, bitmap or pattern."""

    def __init__(self, area: Box, diagnostics: Diagnostics) -> None:
        self._area, self._diagnostics = area, diagnostics
        self._cutter = Cutter(area)

    def nodes(self, nodes: Sequence[Node], backdrop: Sequence[Node] = ()) -> tuple[Node, ...]:
        done = list(backdrop)
        for node in nodes:
            done.append(self._group(node, done) if isinstance(node, Group) else node)
        return tuple(done[len(backdrop) :])

    def _group(self, group: Group, backdrop: Sequence[Node]) -> Group:
        blends_through = group.reads_backdrop and not group.is_layer
        children = self.nodes(group.children, backdrop if blends_through else ())
        clip = group.mask if group.mask and _is_clip(group.mask) else None
        if group.mask and not clip:
            children = self._masked(children, group.mask, group)
        if group.opacity < 1:
            children = self._faded(children, group)
        if group.blend != "normal":
            children = self._blended(children, backdrop, group)
        return Group(children, mask=clip, name=group.name, line=group.line)

    def _report(self, code: str, what: str, group: Group, why: str) -> None:
        self._diagnostics.add(code, what, why, line=group.line)

    def _checked(self, result: tuple[Node, ...], *wanted: Node) -> tuple[Node, ...]:
        box = Box.around(node.bounds for node in (*result, *wanted)).intersection(self._area)
        if not box.is_empty:
            matrix, window = Grid.over(box, self._area)
            if persistent_differences(wanted, result, matrix, window, _CHECK_TOLERANCE).any():
                raise BooleanError("its shapes could not be cut apart")
        return result

    def _faded_by(self, nodes: tuple[Node, ...], fade: Patchwork) -> tuple[Node, ...]:
        return _with_parts(nodes, faded_by(list(shapes_in(nodes)), fade, self._cutter))

    def _faded(self, nodes: tuple[Node, ...], group: Group) -> tuple[Node, ...]:
        if len(list(shapes_in(nodes))) > 1:
            try:
                result = self._faded_by(
                    self._united(nodes), patchwork.uniform(group.opacity, self._cutter)
                )
                return self._checked(result, Group(nodes, opacity=group.opacity))
            except (Inexact, BooleanError) as error:
                why = f"{error}, so each shape is faded on its own"
                self._report("target-approximates", f"the opacity of {label_of(group)}", group, why)
        return with_shapes(nodes, lambda s: [replace(s, paint=faded_paint(s.paint, group.opacity))])

    def _united(self, nodes: Sequence[Node]) -> tuple[Node, ...]:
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
                a, b = (self._cutter.region(shape.geometry) for shape in (last, node))
                if a.meets(b):
                    result[-1] = part_of(last, a | b, self._cutter)
                    continue
            if isinstance(node, Group):
                node = replace(node, children=self._united(node.children))
            result.append(node)
        return tuple(result)

    def _masked(self, nodes: tuple[Node, ...], mask: Mask, group: Group) -> tuple[Node, ...]:
        box = Box.around(node.bounds for node in nodes).intersection(mask.bounds)
        if not box.overlaps(self._area):
            return ()
        try:
            fade = patchwork.of_mask(mask, self._cutter, self._cutter.everywhere)
            result = self._faded_by(self._united(nodes), fade)
            return self._checked(result, Group(nodes, mask=mask))
        except (Inexact, BooleanError) as error:
            cause = str(error)
        try:
            result = self._under_traced_mask(nodes, mask, box)
        except (Inexact, BooleanError) as error:
            self._report("target-lacks", label_of(mask), group, f"{cause}, and {error}")
            return nodes
        self._report("target-approximates", label_of(mask), group, f"{cause}, so it was traced")
        return result

    def _under_traced_mask(self, nodes: tuple[Node, ...], mask: Mask, box: Box) -> tuple[Node, ...]:
        cutter, shapes = self._cutter, list(shapes_in(nodes))
        grid = Grid.over(box, self._area)
        coverage = coverage_of(mask, *grid)
        if spot := as_gradient(coverage, grid):
            with suppress(Inexact):
                return self._faded_by(nodes, patchwork.of_nodes([spot], cutter, cutter.everywhere))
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

    def _blended(
        self, nodes: tuple[Node, ...], backdrop: Sequence[Node], group: Group
    ) -> tuple[Node, ...]:
        """A blend mode only changes the colour that is laid over each patch of the backdrop."""
        cutter, shapes = self._cutter, list(shapes_in(nodes))

        def laid_over(top: Color, under: Color) -> Color:
            a, b = (np.reshape(c.premultiplied(), (4, 1)) for c in (under, top.with_alpha(1.0)))
            return Color.clamped(*blended(a, b, group.blend)[:3, 0].tolist()).with_alpha(top.alpha)

        try:
            if any(is_themed(shape.paint) for shape in shapes_in([*backdrop, *nodes])):
                raise Inexact("the colours that it mixes can change")
            top = patchwork.of_nodes(nodes, cutter, cutter.everywhere)
            under = patchwork.of_nodes(backdrop, cutter, cutter.box(group.bounds))
            result = tuple(
                Shape(cutter.neat_geometry(region), paint, name=shapes[0].name, line=group.line)
                for region, paint in patchwork.combined(top, under, laid_over)
            )
            self._checked((*backdrop, *result), *backdrop, Group(nodes, blend=group.blend))
        except (Inexact, BooleanError) as error:
            self._report("target-lacks", f"the blend mode {group.blend}", group, str(error))
            return nodes
        return result
