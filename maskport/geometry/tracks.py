"""A subpath that can be cut anywhere, with its curves kept as curves.

A *place* on it is the number of a segment plus the parameter within that segment.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from maskport.geometry.arrays import Array, expand
from maskport.geometry.cubics import Contour, Segment, contours_of, path_of
from maskport.geometry.path import Path

Span = tuple[float, float]
"""From one place to another. On a closed track the second may lie a lap further on."""

_MOST_STEPS = 2048
_LENGTH_TOLERANCE = 2e-6


class Track(NamedTuple):
    segments: list[Segment]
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
        return np.array([segment[:4] for segment in self.segments])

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
        lap = len(self.segments)
        first = min(math.floor(start), lap - 1)
        parts = [
            self.segments[index % lap].part(max(start - index, 0.0), min(end - index, 1.0))
            for index in range(first, max(math.ceil(end), first + 1))
        ]
        return path_of([Contour(parts, closed=False)])

    def stretches(self, spans: Sequence[Span]) -> Path:
        """Rising spans as subpaths. Two that meet across a closed track's start become one."""
        lap = len(self.segments)
        if spans and spans[0][0] <= 0 and spans[-1][1] >= lap:
            if len(spans) == 1:
                return self.path
            if self.closed:
                spans = [*spans[1:-1], (spans[-1][0], lap + spans[0][1])]
        return Path.joined(self.stretch(*span) for span in spans)


def tracks(path: Path) -> list[Track]:
    """The subpaths that draw something, if only a dot.

    >>> tracks(Path("MLLZ", (0, 0, 4, 0, 4, 4)))[0].stretch(0.5, 1.25)
    Path(verbs='MLL', coords=(2.0, 0.0, 4.0, 0.0, 4.0, 1.0))
    """
    return [Track(*found, subpath) for subpath in path.subpaths() for found in contours_of(subpath)]
