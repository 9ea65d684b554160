"""The outline of a stroke, in lines and cubics, to be filled by the non-zero rule.

A line's sides are lines and an arc's are arcs, so booleans get few segments. Where a curve bends
tighter than the pen, its inner side would run backwards and cut a hole; there the outline goes
through the centre of the bend instead. No point has a negative winding, so outlines can be joined.
"""

from __future__ import annotations

import math

from maskport.geometry.arcs import CUBIC_ERROR, arc_cubics
from maskport.geometry.cubics import (
    Contour,
    Segment,
    contours_of,
    cross,
    direction,
    distance_to_line,
    dot,
    line,
    path_of,
    reversed_run,
    turn_between,
)
from maskport.geometry.dashes import dashes_as_subpaths
from maskport.geometry.fitting import fitted_cubic
from maskport.geometry.path import Path
from maskport.geometry.stroke_style import Stroke

# Where a curve is looked at: near its ends too, as a short handle bends it tightly there.
_PROBES = (0.03, 0.2, 0.4, 0.6, 0.8, 0.97)
# Halvings of a curve: a thousandth of it is shorter than any tolerance in use.
_DEEPEST = 10
# In radians. A smaller turn is rounding in the source.
_SLIGHT = 0.1


def stroke_outline(path: Path, stroke: Stroke, tolerance: float) -> Path:
    path, stroke = dashes_as_subpaths(path, stroke)
    pen = _Pen(stroke, tolerance)
    for contour in contours_of(path) if stroke.width > 0 else ():
        pen.stroke(contour)
    return path_of(Contour(loop, True) for loop in pen.loops)


class _Pen:
    """Draws the side at `1j * heading`. The other side is that of the reversed path."""

    def __init__(self, stroke: Stroke, tolerance: float) -> None:
        self._style, self._reach = stroke, stroke.width / 2
        self._noise = tolerance / 100
        self._tolerance = tolerance + CUBIC_ERROR * self._reach
        self.loops: list[list[Segment]] = []
        self._loop: list[Segment] = []
        self._at = 0j
        self._bare_ends = False
        """Whether what the pen sweeps beyond the centre of a tight bend may lie in the open."""

    def stroke(self, contour: Contour) -> None:
        segments = [segment for segment in contour.segments if segment.size > self._noise]
        segments = [line(s.p0, s.p3) if s.is_flat(self._noise) else s for s in segments]
        joints = zip(segments, segments[1:] + segments[: contour.closed])
        self._bare_ends = (not contour.closed and self._style.cap == "butt") or any(
            self._is_bevelled(turn_between(a.heading_out, b.heading_in)) for a, b in joints
        )
        if not segments:
            if self._style.cap != "butt":
                first = contour.segments[0]
                self._begin(first.p0, first.heading_in)
                self._cap(first.p0, first.heading_in)
                self._cap(first.p0, -first.heading_in)
                self._finish()
            return
        for index, run in enumerate((segments, reversed_run(segments))):
            if contour.closed or not index:
                self._begin(run[0].p0, run[0].heading_in)
            for segment, following in zip(run, [*run[1:], run[0] if contour.closed else None]):
                self._side(segment)
                if following:
                    self._join(segment, following)
                else:
                    self._cap(segment.p3, segment.heading_out)
            if contour.closed or index:
                self._finish()

    def _beside(self, point: complex, heading: complex) -> complex:
        return point + 1j * self._reach * heading

    def _begin(self, point: complex, heading: complex) -> None:
        self._loop, self._at = [], self._beside(point, heading)

    def _finish(self) -> None:
        loop = self._loop
        if loop:
            loop[-1] = loop[-1].between(loop[-1].p0, loop[0].p0)
        if len(loop) > 1 and self._in_line(loop[-1], loop[0]):
            loop[0] = line(loop.pop().p0, loop[0].p3)
        if len(loop) > 2 or not all(segment.straight for segment in loop):
            self.loops.append(loop)

    def _in_line(self, before: Segment, after: Segment) -> bool:
        """Whether two lines go on, or back, along each other."""
        first, second = before.p3 - before.p0, after.p3 - after.p0
        aside = abs(cross(first, second))
        return before.straight and after.straight and aside <= self._noise * abs(first - second)

    def _add(self, *segments: Segment) -> None:
        """Each starts where the last ended, so that no gap leaves a speck of a segment."""
        for segment in segments:
            segment = segment.between(self._at, segment.p3)
            if self._loop and self._in_line(self._loop[-1], segment):
                self._at = self._loop.pop().p0
                segment = line(self._at, segment.p3)
            if segment.size > self._tolerance:
                self._loop.append(segment)
                self._at = segment.p3

    def _lines(self, *points: complex) -> None:
        for point in points:
            self._add(line(self._at, point))

    def _cap(self, point: complex, heading: complex) -> None:
        start, end = self._beside(point, heading), self._beside(point, -heading)
        if self._style.cap == "round":
            self._add(*arc_cubics(point, start, end, -math.pi))
        elif self._style.cap == "square":
            self._lines(start + self._reach * heading, end + self._reach * heading, end)
        else:
            self._lines(end)

    def _is_bevelled(self, turn: float) -> bool:
        if self._style.join == "miter":
            return math.cos(turn / 2) * self._style.miter_limit < 1
        return self._style.join == "bevel" and abs(turn) > _SLIGHT

    def _join(self, before: Segment, after: Segment) -> None:
        point, leave, enter = before.p3, before.heading_out, after.heading_in
        turn = turn_between(leave, enter)
        if abs(turn) * self._reach <= 4 * self._tolerance and abs(turn) < _SLIGHT:
            return
        if (turn > 0 and turn != math.pi) or self._style.join == "round":
            self._swing(point, leave, enter)
            return
        if self._style.join == "miter" and not self._is_bevelled(turn):
            self._lines(self._beside(point, (leave + enter) / (2 * math.cos(turn / 2) ** 2)))
        self._lines(self._beside(point, enter))

    def _swing(self, point: complex, leave: complex, enter: complex) -> None:
        """Turn on the spot: round on the outside, and through the spot on the inside."""
        turn, end = turn_between(leave, enter), self._beside(point, enter)
        if 0 < turn < math.pi:
            self._lines(point, end)
        else:
            self._add(*arc_cubics(point, self._beside(point, leave), end, -abs(turn)))

    def _side(self, curve: Segment, depth: int = 0) -> None:
        enter, leave = curve.heading_in, curve.heading_out
        start, end = self._beside(curve.p0, enter), self._beside(curve.p3, leave)
        if curve.straight:
            self._lines(end)
            return
        if depth == _DEEPEST or curve.size <= self._tolerance:
            self._swing(curve.p3, enter, leave)
            return
        inner = [self._beside(curve.at(t), direction(curve.velocity(t))) for t in _PROBES]
        points = [start, *inner, end]
        # A bend as tight as the pen: its side is a point, but for the wobble of an arc's cubic.
        if all(abs(point - start) <= 0.01 * self._reach for point in points):
            self._lines(end)
            return
        tight = [curve.curvature(t) * self._reach > 1 for t in _PROBES]
        cut = 0.5
        if any(tight) and not all(tight):
            if all(distance_to_line(point, start, end) <= self._tolerance for point in inner):
                self._lines(end)
                return
            cut = self._where_it_tightens(curve, tight)
        elif dot(enter, leave) > -0.2 and self._drew(curve, points, tight[0]):
            return
        for half in (curve.part(0, cut), curve.part(cut, 1)):
            # The halves meet at an angle where the curve has a cusp.
            if half.p0 != curve.p0 and dot(leave, half.heading_in) < 0.99:
                self._swing(half.p0, leave, half.heading_in)
            self._side(half, depth + 1)
            leave = half.heading_out

    def _where_it_tightens(self, curve: Segment, tight: list[bool]) -> float:
        index = tight.index(not tight[0])
        low, high = _PROBES[index - 1 : index + 1]
        for _ in range(8):
            middle = (low + high) / 2
            same = (curve.curvature(middle) * self._reach > 1) == tight[0]
            low, high = (middle, high) if same else (low, middle)
        return (low + high) / 2

    def _drew(self, curve: Segment, points: list[complex], tight: bool) -> bool:
        """Draw the side through these points in one piece, if that can be done."""
        enter, leave = curve.heading_in, curve.heading_out
        start, end = points[0], points[-1]
        if not tight:
            if side := self._parallel(curve, points, 1):
                self._add(side)
            return side is not None
        wedge = cross(enter, leave)
        if wedge <= 0:
            return False
        centre = curve.p0 + 1j * enter * dot(curve.p3 - curve.p0, leave) / wedge
        if self._bare_ends and abs(end - start) > self._tolerance:
            beyond = self._parallel(curve, points, -1)
            # The pen must truly turn about that one point.
            slip = dot(centre - curve.at(0.5), direction(curve.velocity(0.5)))
            if beyond is None or abs(slip) > 4 * self._tolerance:
                return False
            self.loops.append([line(centre, end), beyond.reversed(), line(start, centre)])
        self._lines(centre, end)
        return True

    def _parallel(self, curve: Segment, points: list[complex], sense: int) -> Segment | None:
        p0, p1, p2, p3, _ = curve
        start, *inner, end = points
        # An arc's side is the same arc at another size.
        size = sense * abs(end - start) / (abs(p3 - p0) or 1.0)
        side = Segment(start, start + (p1 - p0) * size, end + (p2 - p3) * size, end)
        for t, point in zip(_PROBES, inner):
            miss = (side.at(t) - point) / direction(curve.velocity(t))
            if abs(miss.imag) > self._tolerance or abs(miss.real) > 0.01 * abs(end - start):
                headings = sense * curve.heading_in, sense * curve.heading_out
                return fitted_cubic(points, *headings, self._tolerance)
        return side
