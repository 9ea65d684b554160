"""Cut a line along its centre, as a pen or a laser needs it: what is left is still a line.

Polygons only find the places of the cuts. The pieces are taken from the curves themselves.
"""

from collections.abc import Iterator

import numpy as np

from maskport.geometry.arrays import Array
from maskport.geometry.path import Path
from maskport.geometry.tracks import Span, Track, tracks

_BATCH = 128
# Both polygons stray from their curves, and together they must stay well within the tolerance.
_FLATNESS = 0.2
_PROBES = np.array([0.5, 0.03, 0.27, 0.73, 0.97])


def _cross(a: Array, b: Array) -> Array:
    return a.real * b.imag - a.imag * b.real


def _nearest(points: Array, start: Array, step: Array) -> tuple[Array, Array]:
    """For each point and each line, the parameter of the nearest point, and the distance."""
    offset = points[:, None] - start
    t = ((offset * step.conj()).real / np.maximum(np.abs(step) ** 2, 1e-300)).clip(0, 1)
    return t, np.abs(offset - t * step)


def _batches(count: int) -> Iterator[slice]:
    return (slice(at, at + _BATCH) for at in range(0, count, _BATCH))


class _Border:
    def __init__(self, region: Path, even_odd: bool, tolerance: float) -> None:
        self.even_odd, self.tolerance = even_odd, tolerance
        loops = tracks(region)
        places = [loop.steps(tolerance * _FLATNESS) for loop in loops]
        rings = [loop.points(steps) for loop, steps in zip(loops, places)]
        self.start = np.concatenate(rings)
        self.end = np.concatenate([np.roll(ring, -1) for ring in rings])
        self.is_corner = np.concatenate(places) % 1 == 0

    def _level_with(self, points: Array, across: bool = False) -> Array:
        """Which edges reach into the rows, or the columns, that the points span."""
        a, b, at = (v.real if across else v.imag for v in (self.start, self.end, points))
        return (np.maximum(a, b) >= at.min() - self.tolerance) & (
            np.minimum(a, b) <= at.max() + self.tolerance
        )

    def meetings(self, places: Array, points: Array) -> Iterator[Array]:
        """The places where a polyline crosses the border, or passes one of its corners."""
        for batch in _batches(len(points) - 1):
            start, end = points[:-1][batch], points[1:][batch]
            both = np.concatenate((start, end))
            near = self._level_with(both) & self._level_with(both, across=True)
            low, span, step = places[:-1][batch], np.diff(places)[batch], end - start
            edge, offset = (self.end - self.start)[near], self.start[near] - start[:, None]
            slant = _cross(step[:, None], edge)
            slant = np.where(slant == 0, np.nan, slant)
            t, u = _cross(offset, edge) / slant, _cross(offset, step[:, None]) / slant
            row, column = ((t >= 0) & (t <= 1) & (np.abs(u - 0.5) <= 0.5 + 1e-9)).nonzero()
            yield low[row] + span[row] * t[row, column]
            # A line that runs along the border can leave it at a corner, without a crossing.
            t, distance = _nearest(self.start[near & self.is_corner], start, step)
            corner, row = (distance <= self.tolerance).nonzero()
            yield low[row] + span[row] * t[corner, row]

    def locate(self, points: Array) -> tuple[Array, Array]:
        """Whether each point is inside, and whether it is on the border."""
        inside, on = np.zeros((2, len(points)), bool)
        for batch in _batches(len(points)):
            at = points[batch]
            near = self._level_with(at)
            start, end = self.start[near], self.end[near]
            y, side = at.imag[:, None], _cross(end - start, at[:, None] - start)
            down = (start.imag <= y) & (end.imag > y) & (side > 0)
            up = (start.imag > y) & (end.imag <= y) & (side < 0)
            winding = down.sum(axis=1) - up.sum(axis=1)
            inside[batch] = (winding % 2 if self.even_odd else winding) != 0
            on[batch] = (_nearest(at, start, end - start)[1] <= self.tolerance).any(axis=1)
        return inside, on


def _spans_inside(track: Track, border: _Border) -> list[Span]:
    steps = track.steps(border.tolerance * _FLATNESS)
    meetings = border.meetings(steps, track.points(steps))
    cuts = np.unique(np.concatenate([np.arange(len(track.segments) + 1), *meetings]).round(9))
    probes = track.points((cuts[:-1, None] + np.diff(cuts)[:, None] * _PROBES).ravel())
    inside, on = (found.reshape(-1, len(_PROBES)) for found in border.locate(probes))
    # Any probe that is clear of the border speaks for its whole piece.
    kept = on.all(axis=1) | (inside & ~on).any(axis=1)
    edges = np.diff(kept, prepend=False, append=False).nonzero()[0]
    # A line that merely touches the region leaves no dot.
    reach = np.abs(probes.reshape(inside.shape) - track.points(cuts[:-1])[:, None]).max(axis=1)
    return [
        (float(cuts[a]), float(cuts[b]))
        for a, b in zip(edges[0::2], edges[1::2])
        if kept.all() or reach[a:b].sum() > 2 * border.tolerance
    ]


def parts_inside(path: Path, region: Path, even_odd: bool, tolerance: float) -> Path:
    """The pieces of a line that lie in a filled region or along its edge.

    It is the path itself if nothing is cut.

    >>> square = Path("MLLLZ", (0, 0, 4, 0, 4, 4, 0, 4))
    >>> parts_inside(Path("ML", (-4, 1, 12, 1)), square, False, 0.001)
    Path(verbs='ML', coords=(0.0, 1.0, 4.0, 1.0))
    """
    if not region.verbs.strip("M"):
        return Path()
    border, lines = _Border(region, even_odd, tolerance), tracks(path)
    parts = [line.stretches(_spans_inside(line, border)) for line in lines]
    return path if all(a is b.path for a, b in zip(parts, lines)) else Path.joined(parts)
