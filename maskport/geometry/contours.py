"""A subpath that can be cut anywhere, with its curves kept as curves.

A *place* on it is the number of a segment plus the parameter within that segment.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from maskport.geometry.arrays import Array, expand
from maskport.geometry.path import Path, PathBuilder

Segment = tuple[complex, ...]
"""The two points of a line, or the four of a cubic."""
Span = tuple[float, float]
"""From one place to another. On a closed contour the second may lie a lap further on."""

_MOST_STEPS = 2048
_LENGTH_TOLERANCE = 2e-6


def _blossom(cubic: Segment, *parameters: float) -> complex:
    for t in parameters:
        cubic = tuple(a * (1 - t) + b * t for a, b in zip(cubic, cubic[1:]))
    return cubic[0]


def _part(segment: Segment, a: float, b: float) -> Segment:
    degree = len(segment) - 1
    return tuple(_blossom(segment, *[a] * (degree - k), *[b] * k) for k in range(degree + 1))


class Contour(NamedTuple):
    segments: tuple[Segment, ...]
    closed: bool
    path: Path

    def points(self, places: Array) -> Array:
        """The points at some places, as complex numbers."""
        index = np.minimum(places.astype(np.intp), len(self.segments) - 1)
        p0, p1, p2, p3 = self._cubics()[index].T
        t = places - index
        s = 1 - t
        return p0 * s**3 + 3 * s * t * (p1 * s + p2 * t) + p3 * t**3

    def _cubics(self) -> Array:
        even = lambda a, b: (a, (2 * a + b) / 3, (a + 2 * b) / 3, b)
        return np.array([even(*s) if len(s) == 2 else s for s in self.segments])

    def steps(self, tolerance: float) -> Array:
        """Places from start to end, between which chords keep within the tolerance."""
        bend = np.abs(np.diff(self._cubics(), 2)).max(axis=1)
        counts = np.ceil(np.sqrt(0.75 * bend / tolerance)).clip(1, _MOST_STEPS).astype(np.intp)
        index, rank = expand(counts)
        return np.append(index + rank / counts[index], len(self.segments))

    def ruler(self) -> tuple[Array, Array]:
        """Distances from the start, and the place at each: a table for `np.interp`."""
        box = self.path.hull()
        places = self.steps(_LENGTH_TOLERANCE * (box.width + box.height) or 1.0)
        return np.append(0.0, np.abs(np.diff(self.points(places))).cumsum()), places

    def stretch(self, start: float, end: float) -> Path:
        """The open path between two places."""
        pen = PathBuilder()
        first = min(math.floor(start), len(self.segments) - 1)
        for index in range(first, max(math.ceil(end), first + 1)):
            segment = self.segments[index % len(self.segments)]
            points = _part(segment, max(start - index, 0.0), min(end - index, 1.0))
            coords = [value for point in points for value in (point.real, point.imag)]
            if index == first:
                pen.move(*coords[:2])
            (pen.line if len(points) == 2 else pen.cubic)(*coords[2:])
        return pen.path()

    def stretches(self, spans: Sequence[Span]) -> Path:
        """Rising spans as subpaths. Two that meet across a closed contour's start become one."""
        lap = len(self.segments)
        if spans and spans[0][0] <= 0 and spans[-1][1] >= lap:
            if len(spans) == 1:
                return self.path
            if self.closed:
                spans = [*spans[1:-1], (spans[-1][0], lap + spans[0][1])]
        return Path.joined(self.stretch(*span) for span in spans)


def contours(path: Path) -> list[Contour]:
    """The subpaths that draw something, if only a dot.

    >>> contours(Path("MLLZ", (0, 0, 4, 0, 4, 4)))[0].stretch(0.5, 1.25)
    Path(verbs='MLL', coords=(2.0, 0.0, 4.0, 0.0, 4.0, 1.0))
    """
    found = []
    for subpath in path.subpaths():
        start = at = complex(*subpath.coords[:2])
        segments: list[Segment] = []
        for verb, coords in subpath.segments():
            if verb in "LC":
                segments.append((at, *map(complex, coords[0::2], coords[1::2])))
                at = segments[-1][-1]
            elif verb == "Z" and (at != start or not segments):
                segments.append((at, start))
        if segments:
            found.append(Contour(tuple(segments), subpath.verbs[-1] == "Z", subpath))
    return found
