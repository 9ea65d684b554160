"""A band of rows as runs of equal pixels.

Between two edges, flat colour does not change. So a band is cut only where some path has an edge
or some paint varies, and all compositing works on one value per run. A flag at 2048 pixels is
some 20,000 runs, not four million pixels.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from maskport.geometry import Box
from maskport.geometry.arrays import Array, expand, running_sum
from maskport.raster.coverage import Cells

# Picking out a path's runs takes a dozen more array calls, which cost about as much as compositing
# this many runs. Like the next, it is a matter of speed: any value gives the same pixels.
_LONG = 3000
# A table of this many pixels is soon filled. A larger one takes fresh pages from the system.
_SMALL_TABLE = 1 << 17
RUNS_IN_CACHE = 1 << 14
"""The planes of this many runs, and those made on the way, stay in the processor's cache."""


class Strip(NamedTuple):
    """Values for the runs from `start` on, along the last axis. Other runs are zero."""

    start: int
    data: Array

    @property
    def stop(self) -> int:
        return self.start + self.data.shape[-1]

    def view(self, start: int, stop: int) -> Array:
        return self.data[..., start - self.start : stop - self.start]

    def at(self, runs: Array) -> Array:
        """The values of some runs, given in rising order."""
        if len(runs) and not (self.start <= runs[0] and runs[-1] < self.stop):
            return self.over(runs[0], runs[-1] + 1).take(runs - runs[0])
        return self.data.take(runs - self.start)

    def over(self, start: int, stop: int) -> Array:
        """The values of any range. This may be a view."""
        if self.start <= start and stop <= self.stop:
            return self.view(start, stop)
        padded = Strip(start, np.zeros((*self.data.shape[:-1], stop - start), np.float32))
        start, stop = max(start, self.start), min(stop, self.stop)
        if start < stop:
            padded.view(start, stop)[...] = self.view(start, stop)
        return padded.data


NOTHING = Strip(0, np.zeros(0, np.float32))


def _ranks(cuts: Array, starts: Array, positions: Array) -> Array:
    """For positions that are cuts: how many cuts come before each."""
    if len(cuts) < _SMALL_TABLE:
        table = np.empty(len(cuts), np.intp)
        table[starts] = np.arange(len(starts))
        return table.take(positions)
    # With one bit for each pixel: the cuts up to the end of its word, less those from its bit on.
    bits = np.packbits(cuts, bitorder="little")
    words = np.concatenate((bits, np.zeros(-len(bits) % 8, np.uint8))).view("<u8")
    word = positions >> 6
    later = np.bitwise_count(words.take(word) >> (positions & 63).view(np.uint64))
    return running_sum(np.bitwise_count(words).astype(np.intp)).take(word) - later


class Runs:
    def __init__(self, band: Box, cells: Cells, varying: Iterable[Box]) -> None:
        self.left, self.top, right, self.bottom = band.ints()
        self.width, rows = right - self.left, self.bottom - self.top
        cuts = np.zeros(rows * self.width + 1, bool)
        cuts[:: self.width] = True
        cuts[cells.position] = True
        grid = cuts[:-1].reshape(rows, self.width)
        for box in varying:
            x0, y0, x1, y1 = box.intersection(band).moved(-self.left, -self.top).ints()
            grid[y0:y1, x0 : x1 + 1] = True
        self._starts = cuts.nonzero()[0]
        self.count = len(self._starts) - 1
        self._row_starts = self._starts.searchsorted(np.arange(0, len(cuts), self.width))
        self._cells = cells
        self._cell_runs = _ranks(cuts, self._starts, cells.position)
        self._cell_lengths = self._cell_runs[1:] - self._cell_runs[:-1]

    def span(self, box: Box) -> tuple[int, int]:
        """The runs of the rows that a box touches."""
        top, bottom = int(max(box.y0, self.top)), int(min(box.y1, self.bottom))
        if top >= bottom:
            return 0, 0
        return int(self._row_starts[top - self.top]), int(self._row_starts[bottom - self.top])

    def slices(self, start: int, stop: int) -> list[slice]:
        """A range of runs in parts that fit the cache. No row is in two parts."""
        if stop - start <= 3 * RUNS_IN_CACHE:
            return [slice(start, stop)]
        rows = self._row_starts.searchsorted(np.arange(start, stop, RUNS_IN_CACHE)[1:])
        cuts = sorted({start, stop, *np.minimum(self._row_starts.take(rows), stop).tolist()})
        return list(map(slice, cuts, cuts[1:]))

    def _steps_of(self, path: int) -> tuple[int, int]:
        """Without the last, which only ends the one before it."""
        return self._cells.bounds[path], self._cells.bounds[path + 1] - 1

    def coverage(self, path: int) -> Strip:
        first, stop = self._steps_of(path)
        if first >= stop:
            return NOTHING
        levels = self._cells.level[first:stop].repeat(self._cell_lengths[first:stop])
        return Strip(int(self._cell_runs[first]), levels)

    @cached_property
    def _covered(self) -> tuple[Array, Array]:
        """For each cell: its covered runs, and those of all cells before it."""
        counts = self._cell_lengths * (self._cells.level[:-1] > 0)
        before = np.zeros(len(counts) + 1, np.intp)
        running_sum(counts, out=before[1:])
        return counts, before

    @cached_property
    def covered_counts(self) -> list[int]:
        """For each path, how many runs it covers."""
        before = self._covered[1].take(self._cells.bounds, mode="clip")
        return (before[1:] - before[:-1]).tolist()

    def covered_by(self, paths: Sequence[int]) -> tuple[Array, Array, Array]:
        """For each run that one of the paths covers: which of them that is, the run, and how fully."""
        bounds = self._cells.bounds
        first = np.array([bounds[path] for path in paths])
        owner, rank = expand(np.array([bounds[path + 1] for path in paths]) - 1 - first)
        cell = first.take(owner) + rank
        item, rank = expand(self._covered[0].take(cell))
        cell = cell.take(item)
        return owner.take(item), self._cell_runs.take(cell) + rank, self._cells.level.take(cell)

    def sparse_coverage(self, path: int, share: float) -> tuple[Array, Array] | None:
        """The runs that a path covers and how fully, if they are few among many in its rows."""
        if self.count < _LONG:
            return None
        first, stop = self._steps_of(path)
        length = self._cell_runs[stop] - self._cell_runs[first] if first < stop else 0
        if length < _LONG:
            return None
        counts, before = self._covered
        if before[stop] - before[first] > length * share:
            return None
        own, offsets = counts[first:stop], self._cell_runs[first:stop] - before[first:stop]
        runs = np.arange(before[first], before[stop]) + offsets.repeat(own)
        return runs, self._cells.level[first:stop].repeat(own)

    @cached_property
    def pixels(self) -> tuple[Array, Array]:
        """The column and the row where each run starts."""
        counts = self._row_starts[1:] - self._row_starts[:-1]
        row = np.arange(len(counts), dtype=np.int32).repeat(counts)
        column = self._starts[:-1].astype(np.int32) - row * np.int32(self.width)
        return column + np.int32(self.left), row + np.int32(self.top)

    def expand(self, values: Array) -> Array:
        """One value per run, to rows and columns."""
        if self.count < self._starts[-1]:
            values = values.repeat(self._starts[1:] - self._starts[:-1], axis=-1)
        return values.reshape(*values.shape[:-1], -1, self.width)
