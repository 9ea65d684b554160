"""Carry out a plan on one band of runs."""

from collections.abc import Sequence

import numpy as np

from maskport.geometry import Box
from maskport.geometry.arrays import Array
from maskport.ir import Intersect, Mix, Subtract
from maskport.raster.color import converted, luminance
from maskport.raster.compositing import composite
from maskport.raster.coverage import Cells
from maskport.raster.plan import (
    Combined,
    Draw,
    Drawn,
    Fill,
    Layer,
    Level,
    Outline,
    Plan,
    Step,
    Stored,
)
from maskport.raster.runs import NOTHING, Runs, Strip
from maskport.raster.shader import Shader

# Picking out the covered runs pays off when they are at most this share of a long stretch.
_SPARSE_FOR_COLOR = 0.1
_SPARSE_FOR_SHADER = 0.7
_LONG = 2000


class Painter:
    def __init__(self, plan: Plan, roots: Sequence[Step], band: Box, cells: Cells) -> None:
        self._linear = plan.settings.linear
        # How many steps in this band have yet to read each step. Coverage is kept until then.
        self._readers = readers = {root: 1 for root in roots if root.need.overlaps(band)}
        _, top, _, bottom = band
        for step in reversed(plan.steps):
            if step in readers:
                for source in step.inputs:
                    if source.need.y0 < bottom and source.need.y1 > top:
                        readers[source] = readers.get(source, 0) + 1
        self.runs = Runs(band, cells, {step.need for step in readers if step.varies})
        self._coverage: dict[Step, Strip] = {}

    def layer(self, draws: Sequence[Draw], start: int, stop: int) -> Strip:
        target = Strip(start, np.zeros((4, stop - start), np.float32))
        for draw in draws:
            if draw in self._readers:
                self._draw(draw, target)
        return target

    def _draw(self, draw: Draw, target: Strip) -> None:
        strips = [self.coverage(mask) for mask in draw.masks]
        start, stop = self.runs.span(draw.need) if isinstance(draw, Layer) else (0, target.stop)
        for strip in strips:
            start, stop = max(start, strip.start), min(stop, strip.stop)
        if isinstance(draw, Layer):
            source = self.layer(draw.children, *self.runs.span(draw.need)).view(start, stop)
        if start >= stop:
            return
        coverage = None
        for strip in strips:
            part = strip.view(start, stop)
            coverage = part if coverage is None else coverage * part

        chosen: slice | Array = slice(None)
        shader = draw.source if isinstance(draw, Fill) and isinstance(draw.source, Shader) else None
        if coverage is not None and stop - start > _LONG:
            covered = coverage > 0
            count = np.count_nonzero(covered)
            if not count:
                return
            if count < (stop - start) * (_SPARSE_FOR_SHADER if shader else _SPARSE_FOR_COLOR):
                chosen = covered.nonzero()[0]
                coverage = coverage.take(chosen)
        if shader:
            source = shader.shade(*(axis[start:stop][chosen] for axis in self.runs.pixels))
        elif isinstance(draw, Fill):
            source = np.asarray(draw.source)
        else:
            source = source[:, chosen]
        if draw.opacity < 1:
            source = source * draw.opacity

        backdrop = target.view(start, stop)
        if isinstance(chosen, slice):
            composite(backdrop, source, coverage, draw.blend, self._linear)
        else:
            picked = np.array([plane.take(chosen) for plane in backdrop])
            composite(picked, source, coverage, draw.blend, self._linear)
            for plane, values in zip(backdrop, picked):
                plane[chosen] = values

    def coverage(self, wanted: Step) -> Strip:
        """A step's coverage: right inside its need, and zero outside its box."""
        if isinstance(wanted, Outline):
            return self.runs.coverage(wanted.slot) if wanted in self._readers else NOTHING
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
        strip = self._coverage.get(wanted, NOTHING)
        if wanted in self._readers:
            self._readers[wanted] -= 1
            if not self._readers[wanted]:
                del self._coverage[wanted]
        return strip

    def _is_ready(self, step: Step) -> bool:
        return step in self._coverage or step not in self._readers or isinstance(step, Outline)

    def _evaluate(self, step: Step) -> Strip:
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
        first, *others = (self.coverage(operand) for operand in step.inputs)
        if step.kind is Intersect:
            return Strip(start, first.over(start, stop) * others[0].over(start, stop))
        # The other operations change the first operand only where the last one is not zero.
        result = Strip(start, first.over(start, stop).copy())
        start, stop = max(start, others[-1].start), min(stop, others[-1].stop)
        if start < stop:
            changed, share = result.view(start, stop), others[-1].view(start, stop)
            changed *= 1 - share
            if step.kind is Mix:
                changed += others[0].over(start, stop) * share
            elif step.kind is not Subtract:
                changed += share
        return result
