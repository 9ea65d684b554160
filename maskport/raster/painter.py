"""Carry out a plan on one band of runs."""

from collections.abc import Sequence

import numpy as np

from maskport.geometry import Box
from maskport.geometry.arrays import Array
from maskport.ir import Intersect, Mix, Subtract
from maskport.raster.color import converted, luminance
from maskport.raster.compositing import composite, composite_scattered
from maskport.raster.coverage import Cells
from maskport.raster.plan import (
    Combined,
    Draw,
    Drawn,
    Fill,
    Level,
    Offscreen,
    Plan,
    PlanStep,
    Scan,
    Stored,
)
from maskport.raster.runs import NOTHING, RUNS_IN_CACHE, Runs, Strip
from maskport.raster.shader import Shader

# Picking out the covered runs pays off when they are at most this share of a long stretch.
_SPARSE_FOR_COLOR = 0.15
_SPARSE_FOR_SHADER = 0.7
# Glyphs and markers cost more in array calls than in runs. So flat fills of up to this many runs
# are composited together, where enough of them follow each other.
_SMALL = 1200
_ENOUGH = 16


class Painter:
    def __init__(self, plan: Plan, roots: Sequence[PlanStep], band: Box, cells: Cells) -> None:
        self._linear = plan.settings.linear
        # How many steps in this band have yet to read each step. Coverage is kept until then.
        _, top, _, bottom = band
        shown = (root for root in roots if root.need.y0 < bottom and root.need.y1 > top)
        self._readers = readers = dict.fromkeys(shown, 1)
        for step in reversed(plan.steps):
            if step in readers:
                for source in step.inputs:
                    if source.need.y0 < bottom and source.need.y1 > top:
                        readers[source] = readers.get(source, 0) + 1
        self.runs = Runs(band, cells, {step.need for step in readers if step.varies})
        self._coverage: dict[PlanStep, Strip] = {}

    def layer(self, draws: Sequence[Draw], start: int, stop: int) -> Strip:
        # Not `np.zeros`, whose fresh pages fault twice: when they are read, and when written.
        target = Strip(start, np.empty((4, stop - start), np.float32))
        target.data.fill(0)
        shown = [draw for draw in draws if draw in self._readers]
        if shown and shown[0].blend == "normal" and not self._linear:
            self._draw(shown.pop(0), target, is_first=True)
        if len(shown) < _ENOUGH:
            for draw in shown:
                self._draw(draw, target)
            return target
        waiting: list[Fill] = []
        load = 0
        for draw in shown:
            size = self._size_if_flat(draw)
            if size is None or size > _SMALL or load > RUNS_IN_CACHE:
                self._draw_together(waiting, target)
                waiting, load = [], 0
            if size is None or size > _SMALL:
                self._draw(draw, target)
            elif size and isinstance(draw, Fill):
                waiting.append(draw)
                load += size
        self._draw_together(waiting, target)
        return target

    def _size_if_flat(self, draw: Draw) -> int | None:
        """How many runs it covers, if it is one colour over its backdrop, through no other mask."""
        if not isinstance(draw, Fill) or isinstance(draw.source, Shader) or self._linear:
            return None
        if len(draw.masks) > 1 or draw.blend != "normal" or draw.outline not in self._readers:
            return None
        return self.runs.covered_counts[draw.outline.slot]

    def _draw_together(self, fills: Sequence[Fill], target: Strip) -> None:
        if len(fills) < _ENOUGH // 2:
            for fill in fills:
                self._draw(fill, target)
            return
        owner, runs, coverage = self.runs.covered_by([fill.outline.slot for fill in fills])
        colors = np.hstack([np.asarray(fill.source) for fill in fills])
        colors *= np.array([fill.opacity for fill in fills], np.float32)
        composite_scattered(target.data, runs - target.start, colors, owner, coverage)

    def _draw(self, draw: Draw, target: Strip, is_first: bool = False) -> None:
        """The first has nothing under it, and is only copied."""
        start, stop = target.start, target.stop
        if isinstance(draw, Offscreen):
            start, stop = self.runs.span(draw.need)
            layer = self.layer(draw.children, start, stop)
        for mask in draw.masks:
            if not isinstance(mask, Scan):
                self._make_ready(mask)
        if isinstance(draw, Fill) and self._draw_sparse(draw, target):
            return
        strips = [*map(self._read, draw.masks)]
        for first, levels in strips:
            start, stop = max(start, first), min(stop, first + len(levels))
        for part in self.runs.slices(start, stop) if start < stop else ():
            start, stop, coverage = part.start, part.stop, None
            for first, levels in strips:
                levels = levels[start - first : stop - first]
                coverage = levels if coverage is None else coverage * levels
            source = self._paint(draw, part) if isinstance(draw, Fill) else layer.view(start, stop)
            source = source if draw.opacity == 1 else source * draw.opacity
            if is_first:
                np.multiply(source, 1 if coverage is None else coverage, target.view(start, stop))
            else:
                composite(target.view(start, stop), source, coverage, draw.blend, self._linear)

    def _draw_sparse(self, fill: Fill, target: Strip) -> bool:
        """Touch only the runs under a shape, if that pays off."""
        outline, masks = fill.outline, fill.masks[1:]
        share = _SPARSE_FOR_SHADER if isinstance(fill.source, Shader) else _SPARSE_FOR_COLOR
        found = self.runs.sparse_coverage(outline.slot, share) if outline in self._readers else None
        if found is None:
            return False
        runs, coverage = found
        for mask in masks:
            coverage *= self._read(mask).at(runs)
        cuts = [0, len(runs)] if len(runs) else []
        if len(runs) > 3 * RUNS_IN_CACHE:
            rows = self.runs.pixels[1].take(runs)
            cuts = sorted({len(runs), *rows.searchsorted(rows[::RUNS_IN_CACHE]).tolist()})
        for part in map(slice, cuts, cuts[1:]):
            places = runs[part] - target.start
            backdrop = target.data.take(places, axis=1)
            source = self._paint(fill, runs[part])
            source = source if fill.opacity == 1 else source * fill.opacity
            composite(backdrop, source, coverage[part], fill.blend, self._linear)
            for plane, values in zip(target.data, backdrop):
                plane[places] = values
        return True

    def _paint(self, fill: Fill, runs: slice | Array) -> Array:
        if isinstance(fill.source, Shader):
            columns, rows = self.runs.pixels
            return fill.source.shade(columns[runs], rows[runs])
        return fill.source

    def coverage(self, wanted: PlanStep) -> Strip:
        """A step's coverage: right inside its need, and zero outside its box."""
        self._make_ready(wanted)
        return self._read(wanted)

    def _make_ready(self, wanted: PlanStep) -> None:
        pending = [wanted]
        while pending:
            step = pending[-1]
            if self._is_ready(step):
                pending.pop()
                continue
            operands = step.inputs if isinstance(step, Combined) else ()
            missing = next((part for part in operands if not self._is_ready(part)), None)
            if missing:
                pending.append(missing)
            else:
                self._coverage[step] = self._evaluate(step)

    def _read(self, step: PlanStep) -> Strip:
        """The strip is valid only until the next step is evaluated, which may overwrite it."""
        if step not in self._readers:
            return NOTHING
        if isinstance(step, Scan):
            return self.runs.coverage(step.slot)
        self._readers[step] -= 1
        return self._coverage[step] if self._readers[step] else self._coverage.pop(step)

    def _is_ready(self, step: PlanStep) -> bool:
        return step in self._coverage or step not in self._readers or isinstance(step, Scan)

    def _evaluate(self, step: PlanStep) -> Strip:
        start, stop = self.runs.span(step.need)
        if isinstance(step, Level):
            return Strip(start, np.full(stop - start, step.level, np.float32))
        if isinstance(step, Drawn):
            planes = self.layer(step.children, start, stop).data
            if step.channel == "alpha":
                return Strip(start, planes[3].copy())
            linear = step.channel == "linear-luminance"
            return Strip(start, luminance(converted(planes, True) if linear else planes))
        if isinstance(step, Stored):
            x0, y0, x1, _ = step.box.ints()
            columns, rows = (axis[start:stop] for axis in self.runs.pixels)
            levels = step.coverage[rows - y0, (columns - x0).clip(0, x1 - x0 - 1)]
            return Strip(start, levels * ((columns >= x0) & (columns < x1)))
        assert isinstance(step, Combined)
        first = self._read(step.inputs[0]).over(start, stop)
        # Edited in place by its last reader, a long chain costs only what its edits touch.
        if step.inputs[0] in self._coverage:
            first = first.copy()
        others = [self._read(operand) for operand in step.inputs[1:]]
        if step.kind is Intersect:
            return Strip(start, np.multiply(first, others[0].over(start, stop), out=first))
        # The other operations change the first operand only where the last one is not zero.
        result = Strip(start, first)
        start, stop = max(start, others[-1].start), min(stop, others[-1].stop)
        if start < stop:
            changed, share = result.view(start, stop), others[-1].view(start, stop)
            changed *= 1 - share
            if step.kind is Mix:
                changed += others[0].over(start, stop) * share
            elif step.kind is not Subtract:
                changed += share
        return result
