"""How much of each pixel each path covers, for many paths in one batch of array calls.

This turns paths into edges and deals those out in batches; `cells.py` has the method.
"""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from maskport.geometry import EMPTY, Affine, Box
from maskport.geometry.arrays import Array, expand
from maskport.geometry.flatten import Edges, fill_edges
from maskport.ir import Geometry
from maskport.raster.cells import ROW, STRIPS, Band, Lines, cells_of
from maskport.raster.rectangles import Rectangles

# Points farther out than this many pixels are drawn in, so that products stay finite.
_FAR = 1e12
# Moves ties off the round numbers where art puts its edges.
_TIE = 3.1e-5
# A batch's arrays should stay in the processor's cache, and a band's in a few hundred megabytes.
_PIECES_PER_BATCH = 1 << 14
_PIECES_PER_BAND = 1 << 23


Wanted = tuple[Geometry, Affine, Box]
"""With the matrix from its path to the device, and the pixels of it that are wanted."""


class Cells(NamedTuple):
    """Coverage as steps: `level[i]` holds from pixel `position[i]` to the next position."""

    position: Array
    """Row times width plus column, within the band."""
    level: Array
    starts: list[int]
    stops: list[int]
    """For each path, where its steps start and stop. Its last level is zero."""


NO_CELLS = Cells(np.zeros(0, np.intp), np.zeros(0, np.float32), [], [])


def device_edges(geometries: Sequence[Geometry], matrices: Sequence[Affine]) -> Edges:
    parts = []
    for stroked in (False, True):
        chosen = [k for k, shape in enumerate(geometries) if bool(shape.stroke) == stroked]
        if not chosen:
            continue
        paths, placing = [geometries[k].path for k in chosen], [matrices[k] for k in chosen]
        if stroked:
            from maskport.geometry.stroke import stroke_edges

            styles = [style for k in chosen if (style := geometries[k].stroke)]
            edges = stroke_edges(paths, styles, placing)
        else:
            edges = fill_edges(paths, placing)
        is_all = len(chosen) == len(geometries)
        parts.append(edges if is_all else edges._replace(owner=np.array(chosen).take(edges.owner)))
    start, end, owner = Edges.joined(parts)
    return Edges(_bounded(start), _bounded(end), owner)


def _bounded(points: Array) -> Array:
    return np.fmin(np.fmax(points.view(np.float64), -_FAR), _FAR).view(np.complex128)


def _sampled(edges: Edges, boxes: Array, sample: complex) -> Edges:
    """Staircases around the pixels whose sample point is inside.

    A point on a left or bottom edge is inside, and one on a right or top edge is not.
    """
    start, end, owner = edges
    down = start.imag < end.imag
    top, bottom = np.where(down, start, end) - sample, np.where(down, end, start) - sample
    low, high = boxes[:, 1].take(owner), boxes[:, 3].take(owner)
    first, stop = (np.clip(np.floor(p.imag + _TIE) + 1, low, high) for p in (top, bottom))
    edge, rank = expand((stop - first).astype(np.intp))
    row, top, along = first.take(edge) + rank, top.take(edge), (bottom - top).take(edge)
    x = np.ceil(top.real + along.real * np.clip((row - top.imag) / along.imag, 0, 1) - _TIE)
    down = down.take(edge)
    return Edges(x + 1j * (row + ~down), x + 1j * (row + down), owner.take(edge))


def _as_rectangle(geometry: Geometry) -> Box | None:
    """The box that it covers, before its transform. A chart's grid lines and ticks are boxes too."""
    path, stroke = geometry.path, geometry.stroke
    if stroke is None:
        return path.as_rectangle()
    if path.verbs != "ML" or stroke.dashes or stroke.cap == "round":
        return None
    line, half = path.hull(), stroke.width / 2
    if (line.width == 0) == (line.height == 0):
        return None
    cap = half if stroke.cap == "square" else 0
    return line.grown(cap, half) if line.height == 0 else line.grown(half, cap)


class Scanner:
    """Scans geometries, one band of rows at a time."""

    def __init__(self, paths: Sequence[Wanted], window: Box, sample: complex | None) -> None:
        upright, others = [], []
        self._is_rectangle = []
        for wanted in paths:
            geometry, matrix, box = wanted
            own = _as_rectangle(geometry) if sample is None and geometry.antialias else None
            shown = own.transformed(matrix).intersection(box) if own else EMPTY
            self._is_rectangle.append(not shown.is_empty and matrix.keeps_rectangles)
            if self._is_rectangle[-1]:
                upright.append(shown)
            else:
                others.append(wanted)
        self._rectangles = Rectangles(upright, window) if upright else None
        self._paths = _PathScanner(others, window, sample) if others else None

    def scan(self, top: int, bottom: int) -> Cells | None:
        """The cells of these rows, or None if they are too many to hold at once."""
        paths = self._paths.scan(top, bottom) if self._paths else NO_CELLS
        if paths is None or self._rectangles is None:
            return paths
        first, rows = self._rectangles.rows(top, bottom)
        stops = (4 * rows.cumsum() + len(paths.position)).tolist()
        if stops[-1] > 2 * _PIECES_PER_BAND and bottom - top > 1:
            return None
        position, level = self._rectangles.cells(first, rows, top)
        starts = [len(paths.position), *stops]
        return Cells(
            np.concatenate((paths.position, position)),
            np.concatenate((paths.level, level)),
            self._interleaved(paths.starts, starts),
            self._interleaved(paths.stops, stops),
        )

    def _interleaved(self, of_paths: list[int], of_rectangles: list[int]) -> list[int]:
        both = iter(of_paths), iter(of_rectangles)
        return [next(both[is_rectangle]) for is_rectangle in self._is_rectangle]


class _PathScanner:
    def __init__(self, paths: Sequence[Wanted], window: Box, sample: complex | None) -> None:
        geometries, matrices, boxes = zip(*paths)
        self._width = int(window.width)
        sides = np.fromiter(chain.from_iterable(boxes), np.float64).reshape(-1, 4)
        self._left, self._right = (sides.T[::2] - window.x0).astype(np.int64, order="C")
        self._even_odd = np.array([g.rule == "evenodd" and not g.stroke for g in geometries])
        edges = device_edges(geometries, matrices)
        aliased = [sample is not None or not g.antialias for g in geometries]
        if any(aliased):
            chosen = np.take(aliased, edges.owner)
            hard, soft = (Edges(*(column[k] for column in edges)) for k in (chosen, ~chosen))
            hard = _sampled(hard, sides, 0.5 + 0.5j if sample is None else sample)
            edges = Edges.joined([hard, soft])
        if (edges.owner[1:] < edges.owner[:-1]).any():
            order = edges.owner.argsort(kind="stable")
            edges = Edges(*(column.take(order) for column in edges))
        self._lines = lines = _lines(edges, window.x0)
        top, bottom = np.minimum(lines.y0, lines.y1) / ROW, np.maximum(lines.y0, lines.y1) / ROW
        self._top = np.maximum(np.floor(top), sides[:, 1].take(lines.owner)).astype(np.int64)
        self._bottom = np.minimum(np.ceil(bottom), sides[:, 3].take(lines.owner)).astype(np.int64)
        self._height = bottom - top
        self._across = np.abs(edges.end.real - edges.start.real)

    def scan(self, top: int, bottom: int) -> Cells | None:
        first = np.maximum(self._top, top)
        rows = np.minimum(self._bottom, bottom) - first
        edge = (rows > 0).nonzero()[0]
        if not len(edge):
            nothing = [0] * len(self._left)
            return NO_CELLS._replace(starts=nothing, stops=nothing)
        first, rows = first.take(edge), rows.take(edge)
        share = rows / np.maximum(self._height.take(edge), rows)
        work = (rows + np.minimum(self._across.take(edge) * share, self._width)).cumsum()
        cuts = [0, len(edge)]
        if work[-1] > _PIECES_PER_BATCH:
            marks = work.searchsorted(np.arange(_PIECES_PER_BATCH, work[-1], _PIECES_PER_BATCH))
            owner = self._lines.owner.take(edge)
            cuts = sorted({*cuts, *owner.searchsorted(owner.take(marks)).tolist()})
            # At worst, every piece of a batch is cut into strips.
            most = np.add.reduceat(np.minimum(self._height.take(edge), rows), cuts[:-1]).max()
            if work[-1] + most * STRIPS > _PIECES_PER_BAND and bottom - top > 1:
                return None
        band = Band(top, bottom - top, self._width, self._left, self._right, self._even_odd)
        batches = [
            self._steps(edge[a:b], first[a:b], rows[a:b], band) for a, b in zip(cuts, cuts[1:])
        ]
        line, position, level = map(np.concatenate, zip(*batches)) if cuts[2:] else batches[0]
        ends = (2 * line.searchsorted(np.arange(len(self._left) + 1) * band.rows)).tolist()
        return Cells(position, level, ends[:-1], ends[1:])

    def _steps(
        self, edge: Array, first: Array, rows: Array, band: Band
    ) -> tuple[Array, Array, Array]:
        """The line of each cell; and two steps for each, to its own level and to that after it."""
        line, column, own, after = cells_of(self._lines, edge, first, rows, band)
        position = np.empty(2 * len(line), np.intp)
        position[0::2] = line % band.rows * self._width + column
        position[1::2] = position[0::2] + (column < self._width)
        level = np.empty(2 * len(line), np.float32)
        level[0::2], level[1::2] = own, after
        return line, position, level


def _lines(edges: Edges, left: float) -> Lines:
    start, end, owner = edges
    y0, y1 = np.rint(start.imag * ROW), np.rint(end.imag * ROW)
    run, level = end.real - start.real, y0 == y1
    # Measured from the nearer end, an edge that runs far out keeps its precision here.
    from_start = level | (np.abs(start) < np.abs(end))
    x, y = np.where(from_start, start.real, end.real) - left, np.where(from_start, y0, y1)
    return Lines(owner, y0, y1, x, y, run / np.where(level, np.inf, y1 - y0), run * level)
