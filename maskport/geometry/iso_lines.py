"""The outline of where a grid of samples lies above a level, by marching squares."""

from collections.abc import Iterator

import numpy as np

from maskport.geometry.arrays import Array
from maskport.geometry.path import Path
from maskport.geometry.shapes import polyline

_CORNERS = ((0, 0), (0, 1), (1, 1), (1, 0))


def _loops(grid: Array, level: float) -> Iterator[list[complex]]:
    above = grid > level
    count = sum(np.roll(above, (-y, -x), (0, 1)).astype(np.int8) for y, x in _CORNERS)
    following: dict[complex, complex] = {}
    for row, column in np.argwhere((count > 0) & (count < 4)).tolist():
        at = [complex(column + x, row + y) for y, x in _CORNERS]
        rise = [float(grid[row + y, column + x]) - level for y, x in _CORNERS]
        crossings = []
        for k in range(4):
            # Both cells of a side must work out the very same point.
            (low, a), (high, b) = sorted(zip((rise[k - 1], rise[k]), (k - 1, k)))
            if low <= 0 < high:
                share = min(max(low / (low - high), 1e-6), 1 - 1e-6)
                crossings.append((at[a] + (at[b] - at[a]) * share, b == k))
        for k, (point, enters) in enumerate(crossings):
            if enters:
                following[point] = crossings[(k + 1) % len(crossings)][0]
    while following:
        loop, point = [], next(iter(following))
        while point in following:
            loop.append(point)
            point = following.pop(point)
        yield loop


def _thinned(loop: Array, tolerance: float) -> Array:
    """Douglas and Peucker's method."""
    points = np.append(loop, loop[0])
    kept, pending = [0], [(0, len(loop))]
    while pending:
        first, last = pending.pop()
        offsets, chord = points[first:last] - points[first], points[last] - points[first]
        along = ((offsets / chord).real.clip(0, 1) * chord) if chord else 0
        distances = np.abs(offsets - along)
        if distances.max() > tolerance:
            kept.append(middle := first + int(distances.argmax()))
            pending += ((first, middle), (middle, last))
    return points[sorted(kept)]


def outline_above(grid: Array, level: float, tolerance: float) -> Path:
    """Polygons in pixels, with holes wound the other way. The level must be positive.

    >>> outline_above(np.ones((2, 3)), 0.5, 0.1).hull()
    Box(x0=0.0, y0=0.0, x1=3.0, y1=2.0)
    """
    padded = np.pad(grid.astype(np.float64), 1)
    loops = (_thinned(np.array(loop) - (0.5 + 0.5j), tolerance) for loop in _loops(padded, level))
    return Path.joined(
        polyline(loop.view(np.float64).tolist(), closed=True) for loop in loops if len(loop) > 2
    )
