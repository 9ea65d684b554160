"""How much of each pixel each path covers, for many paths in one batch of array calls.

This turns paths into edges and deals those out in batches; `cells.py` has the method.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from maskport.geometry import EMPTY, Affine, Box
from maskport.geometry.arrays import Array, expand, running_sum
from maskport.geometry.flatten import Edges, fill_edges
from maskport.ir import Geometry
from maskport.raster.cells import EVEN_ODD, NONZERO, ROW, STRIPS, Band, Lines, cells_of
from maskport.raster.rectangles import Rectangles

# Points farther out than this many pixels are drawn in, so that products stay finite.
_FAR = 1e12
# Within this many pixels, either end of an edge is precise enough to measure from.
_NEAR = 1e5
# Moves ties off the round numbers where art puts its edges.
_TIE = 3.1e-5
# A batch's arrays should stay in the processor's cache, and a band's in a few hundred megabytes.
_PIECES_PER_BATCH = 1 << 14
_PIECES_PER_BAND = 1 << 23
_FILL, _STROKE, _RECTANGLE = range(3)


Wanted = tuple[Geometry, Affine, Box]
"""With the matrix from its path to the device, and the pixels of it that are wanted."""


class Cells(NamedTuple):
    """Coverage as steps: `level[i]` holds from pixel `position[i]` to the next position."""

    position: Array
    """Row times width plus column, within the band."""
    level: Array
    bounds: list[int]
    """Where each path's steps start, and where the last one's stop. A path's last level is zero."""


NO_CELLS = Cells(np.zeros(0, np.intp), np.zeros(0, np.float32), [0])


def device_edges(geometries: Sequence[Geometry], matrices: Sequence[Affine]) -> Edges:
    """Those of fills, and then those of strokes. The fills must come first."""
    paths = [geometry.path for geometry in geometries]
    styles = [geometry.stroke for geometry in geometries if geometry.stroke]
    fills = len(paths) - len(styles)
    parts = [fill_edges(paths[:fills], matrices[:fills])] if fills else []
    if styles:
        from maskport.geometry.stroke import stroke_edges

        start, end, owner = stroke_edges(paths[fills:], styles, matrices[fills:])
        order = owner.argsort(kind="stable")
        parts.append(Edges(start.take(order), end.take(order), owner.take(order) + fills))
    return Edges.joined(parts)


def _bounded(points: Array) -> Array:
    return np.fmin(np.fmax(points.view(np.float64), -_FAR), _FAR).view(np.complex128)


def _sampled(edges: Edges, tops: Array, bottoms: Array, sample: complex) -> Edges:
    """Staircases around the pixels whose sample point is inside.

    A point on a left or bottom edge is inside, and one on a right or top edge is not.
    """
    start, end, owner = edges
    down = start.imag < end.imag
    top, bottom = np.where(down, start, end) - sample, np.where(down, end, start) - sample
    low, high = tops.take(owner), bottoms.take(owner)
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


def _is_even_odd(geometry: Geometry) -> bool:
    return geometry.rule == "evenodd" and not geometry.stroke


class Scanner:
    """Scans geometries, one band of rows at a time."""

    def __init__(self, paths: Sequence[Wanted], window: Box, sample: complex | None) -> None:
        fills: list[Wanted] = []
        strokes: list[Wanted] = []
        upright, kinds = [], []
        for wanted in paths:
            geometry, matrix, box = wanted
            own = _as_rectangle(geometry) if sample is None and geometry.antialias else None
            shown = own.transformed(matrix).intersection(box) if own else EMPTY
            if shown is not EMPTY and matrix.keeps_rectangles:
                upright.append(shown)
                kinds.append(_RECTANGLE)
            else:
                (strokes if geometry.stroke else fills).append(wanted)
                kinds.append(_STROKE if geometry.stroke else _FILL)
        self.order = sorted(range(len(kinds)), key=kinds.__getitem__)
        """The paths as their cells have them: fills, then strokes, then rectangles."""
        self._rectangles = Rectangles(upright, window) if upright else None
        self._paths = _PathScanner(fills + strokes, window, sample) if fills or strokes else None

    def scan(self, top: int, bottom: int) -> Cells | None:
        """The cells of these rows, or None if they are too many to hold at once."""
        paths = self._paths.scan(top, bottom) if self._paths else NO_CELLS
        if paths is None or self._rectangles is None:
            return paths
        first, rows = self._rectangles.rows(top, bottom)
        stops = (4 * running_sum(rows) + len(paths.position)).tolist()
        if stops[-1] > 2 * _PIECES_PER_BAND and bottom - top > 1:
            return None
        position, level = self._rectangles.cells(first, rows, top)
        return Cells(
            np.concatenate((paths.position, position)),
            np.concatenate((paths.level, level)),
            paths.bounds + stops,
        )


class _PathScanner:
    def __init__(self, paths: Sequence[Wanted], window: Box, sample: complex | None) -> None:
        geometries, matrices, boxes = zip(*paths)
        self._width, left = int(window.width), window.x0
        sides = [
            (x0 - left, y0, x1 - left, y1, EVEN_ODD if _is_even_odd(geometry) else NONZERO)
            for geometry, (x0, y0, x1, y1) in zip(geometries, boxes)
        ]
        self._left, tops, self._right, bottoms, self._rule = np.array([*zip(*sides)], np.int64)
        edges = device_edges(geometries, matrices)
        distances = abs(edges.start.view(np.float64))
        is_near = not len(distances) or distances[distances.argmax()] < _NEAR
        if not is_near:
            edges = Edges(_bounded(edges.start), _bounded(edges.end), edges.owner)
        aliased = [sample is not None or not g.antialias for g in geometries]
        if any(aliased):
            chosen = np.take(aliased, edges.owner)
            hard, soft = (Edges(*(column[k] for column in edges)) for k in (chosen, ~chosen))
            hard = _sampled(hard, tops, bottoms, 0.5 + 0.5j if sample is None else sample)
            edges = Edges.joined([hard, soft])
            order = edges.owner.argsort(kind="stable")
            edges = Edges(*(column.take(order) for column in edges))
        self._lines = lines = _lines(edges, left, is_near)
        top, bottom = np.minimum(lines.y0, lines.y1) / ROW, np.maximum(lines.y0, lines.y1) / ROW
        self._top = np.maximum(np.floor(top).astype(np.int64), tops.take(lines.owner))
        self._bottom = np.minimum(np.ceil(bottom).astype(np.int64), bottoms.take(lines.owner))
        self._height = bottom - top
        self._across = abs(edges.end.real - edges.start.real)

    def scan(self, top: int, bottom: int) -> Cells | None:
        first = np.maximum(self._top, top)
        rows = np.minimum(self._bottom, bottom) - first
        edge = (rows > 0).nonzero()[0]
        paths = len(self._rule)
        if not len(edge):
            return NO_CELLS._replace(bounds=[0] * (paths + 1))
        first, rows = first.take(edge), rows.take(edge)
        cuts: list[int] | None = [0, len(edge)]
        across = self._across.take(edge)
        if running_sum(rows)[-1] + running_sum(across)[-1] > _PIECES_PER_BATCH:
            cuts = self._batches(edge, rows, across, may_refuse=bottom - top > 1)
        if cuts is None:
            return None
        band = Band(top, bottom - top, self._width, self._left, self._right, self._rule)
        batches = [
            self._steps(edge[a:b], first[a:b], rows[a:b], band) for a, b in zip(cuts, cuts[1:])
        ]
        line, position, level = map(np.concatenate, zip(*batches)) if cuts[2:] else batches[0]
        bounds = line.searchsorted(np.arange(0, (paths + 1) * band.rows, band.rows))
        return Cells(position, level, (bounds + bounds).tolist())

    def _batches(
        self, edge: Array, rows: Array, across: Array, may_refuse: bool
    ) -> list[int] | None:
        """Where to part the edges, between paths. None if they are too much for one band."""
        height, owner = self._height.take(edge), self._lines.owner.take(edge)
        work = (rows + np.minimum(across * rows / np.maximum(height, rows), self._width)).cumsum()
        marks = work.searchsorted(np.arange(_PIECES_PER_BATCH, work[-1], _PIECES_PER_BATCH))
        cuts = sorted({0, len(edge), *owner.searchsorted(owner.take(marks)).tolist()})
        # At worst, every piece of a batch is cut into strips.
        most = np.add.reduceat(np.minimum(height, rows), cuts[:-1]).max()
        return None if may_refuse and work[-1] + most * STRIPS > _PIECES_PER_BAND else cuts

    def _steps(
        self, edge: Array, first: Array, rows: Array, band: Band
    ) -> tuple[Array, Array, Array]:
        """The line of each cell; and two steps for each, to its own level and to that after it."""
        line, column, own, after = cells_of(self._lines, edge, first, rows, band)
        position = np.empty(2 * len(line), np.intp)
        position[0::2] = at = (line - line // band.rows * band.rows) * self._width + column
        position[1::2] = at + (column < self._width)
        level = np.empty(2 * len(line), np.float32)
        level[0::2], level[1::2] = own, after
        return line, position, level


def _lines(edges: Edges, left: float, is_near: bool) -> Lines:
    start, end, owner = edges
    y0, y1 = np.rint(start.imag * ROW), np.rint(end.imag * ROW)
    x, y, run, level = start.real, y0, end.real - start.real, y0 == y1
    if not is_near:
        # Measured from the nearer end, an edge that runs far out keeps its precision here.
        from_start = level | (abs(start) < np.maximum(abs(end), 2 * _NEAR))
        x, y = np.where(from_start, x, end.real), np.where(from_start, y0, y1)
    rise = y1 - y0
    rise[level] = np.inf
    return Lines(owner, y0, y1, x - left, y, run / rise, run * level)
