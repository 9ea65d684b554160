"""Paths as lists of segments between complex points, for code that works on one curve at a time.

Cut paths have dozens of segments, where plain Python is quicker than array calls.
"""

from __future__ import annotations

import cmath
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from maskport.geometry.path import Path

# Twice as fast as calling the class.
_new = tuple.__new__


def dot(a: complex, b: complex) -> float:
    return a.real * b.real + a.imag * b.imag


def cross(a: complex, b: complex) -> float:
    return a.real * b.imag - a.imag * b.real


def direction(vector: complex) -> complex:
    return vector / abs(vector) if vector else 1 + 0j


def turn_between(before: complex, after: complex) -> float:
    return cmath.phase(after * before.conjugate())


class Segment(NamedTuple):
    """A cubic. A line has its handles at the thirds, so that the same formulas hold."""

    p0: complex
    p1: complex
    p2: complex
    p3: complex
    straight: bool = False

    def at(self, t: float) -> complex:
        p0, p1, p2, p3, _ = self
        s = 1 - t
        return s * s * (s * p0 + 3 * t * p1) + t * t * (3 * s * p2 + t * p3)

    def velocity(self, t: float) -> complex:
        p0, p1, p2, p3, _ = self
        s = 1 - t
        return 3 * (s * s * (p1 - p0) + 2 * s * t * (p2 - p1) + t * t * (p3 - p2))

    def curvature(self, t: float) -> float:
        p0, p1, p2, p3, _ = self
        velocity = self.velocity(t)
        bend = 6 * ((1 - t) * (p0 - 2 * p1 + p2) + t * (p1 - 2 * p2 + p3))
        cube = abs(velocity) ** 3
        return cross(velocity, bend) / cube if cube else 0.0

    @property
    def size(self) -> float:
        """The length of the control polygon, which is never less than the curve's."""
        p0, p1, p2, p3, _ = self
        return abs(p1 - p0) + abs(p2 - p1) + abs(p3 - p2)

    @property
    def heading_in(self) -> complex:
        p0, p1, p2, p3, _ = self
        return _heading(p1 - p0, p2 - p0, p3 - p0)

    @property
    def heading_out(self) -> complex:
        p0, p1, p2, p3, _ = self
        return _heading(p3 - p2, p3 - p1, p3 - p0)

    def reversed(self) -> Segment:
        p0, p1, p2, p3, straight = self
        return _new(Segment, (p3, p2, p1, p0, straight))

    def part(self, start: float, end: float) -> Segment:
        first, last, third = self.at(start), self.at(end), (end - start) / 3
        handles = first + third * self.velocity(start), last - third * self.velocity(end)
        return Segment(first, *handles, last, self.straight)

    def between(self, start: complex, end: complex) -> Segment:
        """With its ends moved, and its handles along with them."""
        p0, p1, p2, p3, straight = self
        if straight:
            return line(start, end)
        return Segment(start, p1 + (start - p0), p2 + (end - p3), end)

    def nearest(self, point: complex, t: float) -> float:
        """The parameter closest to a point that lies near the curve, from a guess."""
        for _ in range(4):
            velocity = self.velocity(t)
            step = ((point - self.at(t)) / velocity).real if velocity else 0.5 - t
            t = min(max(t + max(min(step, 0.25), -0.25), 0.0), 1.0)
        return t

    def is_flat(self, tolerance: float) -> bool:
        p0, p1, p2, p3, straight = self
        # A cubic strays at most three quarters as far as its handles.
        return straight or (
            distance_to_line(p1, p0, p3) * 0.75 <= tolerance
            and distance_to_line(p2, p0, p3) * 0.75 <= tolerance
        )


def _heading(near: complex, middle: complex, far: complex) -> complex:
    # A handle this short beside its curve points wherever rounding put it.
    noise = 1e-4 * (abs(middle) + abs(far))
    if (length := abs(near)) > noise:
        return near / length
    return direction(middle if abs(middle) > noise else far)


def line(start: complex, end: complex) -> Segment:
    third = (end - start) / 3
    return _new(Segment, (start, start + third, end - third, end, True))


def distance_to_line(point: complex, start: complex, end: complex) -> float:
    along = min(max(((point - start) / (end - start)).real, 0), 1) if end != start else 0
    return abs(point - start - along * (end - start))


class Contour(NamedTuple):
    """If it is closed, its last segment ends where its first starts."""

    segments: list[Segment]
    closed: bool


def contours_of(path: Path) -> list[Contour]:
    points = iter(map(complex, path.coords[0::2], path.coords[1::2]))
    contours = []
    for verbs in path.verbs.split("M")[1:]:
        start = at = next(points)
        segments = []
        for verb in verbs:
            if verb == "C":
                segments.append(Segment(at, next(points), next(points), at := next(points)))
            elif verb == "L":
                segments.append(line(at, at := next(points)))
            elif at != start or not segments:
                segments.append(line(at, start))
        if segments:
            contours.append(Contour(segments, verbs[-1] == "Z"))
    return contours


def path_of(contours: Iterable[Contour]) -> Path:
    verbs: list[str] = []
    coords: list[float] = []
    for segments, closed in contours:
        if not segments:
            continue
        verbs.append("M")
        coords += (segments[0].p0.real, segments[0].p0.imag)
        implied = closed and segments[-1].straight
        for _, p1, p2, p3, straight in segments[:-1] if implied else segments:
            verbs.append("L" if straight else "C")
            if not straight:
                coords += (p1.real, p1.imag, p2.real, p2.imag)
            coords += (p3.real, p3.imag)
        verbs.append("Z" * closed)
    return Path("".join(verbs), tuple(coords))


def reversed_run(segments: Sequence[Segment]) -> list[Segment]:
    return [segment.reversed() for segment in reversed(segments)]
