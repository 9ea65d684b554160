"""Find the circles and ellipses that cubics stand for, and draw arcs as cubics."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

from maskport.geometry.cubics import Segment, cross, direction

CUBIC_ERROR = 2.8e-4
"""How far the usual cubic for a quarter circle lies from it, as a share of the radius."""


class Ellipse(NamedTuple):
    centre: complex
    rx: float
    ry: float
    axis: complex = 1 + 0j
    """The direction of `rx`."""

    def to_unit(self, point: complex) -> complex:
        local = (point - self.centre) / self.axis
        return complex(local.real / self.rx, local.imag / self.ry)

    def sweep(
        self, points: Sequence[complex], tolerance: float, share: float = 1.0
    ) -> float | None:
        """The angle that the points go round it, if they lie on it and never turn back.

        They may be off by that share of the tolerance, and by the error that a cubic has anyway,
        up to the tolerance.
        """
        centre, rx, ry, _ = self
        radius = max(rx, ry)
        slack = (share * tolerance + min(CUBIC_ERROR * radius, tolerance)) / radius
        total = travel = 0.0
        last = None
        for point in points:
            spoke = (point - centre) / rx if rx == ry else self.to_unit(point)
            if abs(abs(spoke) - 1) > slack:
                return None
            if last:
                step = cmath.phase(spoke / last)
                total, travel = total + step, travel + abs(step)
            last = spoke
        return total if travel - abs(total) <= slack else None


def circle_through(a: complex, b: complex, c: complex) -> Ellipse | None:
    u, v = b - a, c - a
    area = 2 * cross(u, v)
    if abs(area) <= 1e-6 * abs(u) * abs(v):
        return None
    spoke = 1j * (abs(v) ** 2 * u - abs(u) ** 2 * v) / area
    return Ellipse(a + spoke, abs(spoke), abs(spoke))


def circle_along(points: Sequence[complex]) -> Ellipse | None:
    """Through three of the points that lie well apart, even if the last is the first."""
    count = len(points)
    if abs(points[-1] - points[0]) < abs(points[count // 3] - points[0]):
        return circle_through(points[0], points[count // 3], points[2 * count // 3])
    return circle_through(points[0], points[count // 2], points[-1])


def ellipse_of(curve: Segment) -> Ellipse | None:
    """The ellipse for whose arc this is the usual cubic.

    Its handles reach the same share, 2/3 (1 - tan²(angle / 4)), of the way to where they meet.
    """
    p0, p1, p2, p3, _ = curve
    enter, leave, chord = p1 - p0, p3 - p2, p3 - p0
    wedge, ahead, behind = cross(enter, leave), cross(chord, leave), cross(enter, chord)
    if not ahead or not behind or abs(wedge / ahead - wedge / behind) > 0.005:
        return None
    share = (wedge / ahead + wedge / behind) / 2
    # From about 30 to 100 degrees: a shorter arc says too little of its ellipse.
    if not 0.52 < share < 0.655:
        return None
    half = 2 * math.atan(math.sqrt(1 - 1.5 * share))
    middle = (p0 + p3) / 2
    up = (curve.at(0.5) - middle) / (1 - math.cos(half))
    along = chord / 2 / math.sin(half)
    # An ellipse is the sum of two circles that run opposite ways.
    one, other = (up - 1j * along) / 2, (up + 1j * along) / 2
    rx, ry = abs(one) + abs(other), abs(abs(one) - abs(other))
    axis = cmath.sqrt(direction(one * other))
    if abs(axis.imag) > abs(axis.real):
        rx, ry, axis = ry, rx, axis * 1j
    return Ellipse(middle - up * math.cos(half), rx, ry, axis if axis.real > 0 else -axis)


def arc_cubics(centre: complex, start: complex, end: complex, sweep: float) -> list[Segment]:
    """One cubic for each quarter turn. A degree or two more does not call for another."""
    count = max(1, math.ceil(abs(sweep) / (math.pi / 2) - 0.03))
    step, handle = cmath.rect(1, sweep / count), 4j / 3 * math.tan(sweep / count / 4)
    curves = []
    for left in range(count - 1, -1, -1):
        spoke = start - centre
        after = centre + spoke * step if left else end
        curves.append(
            Segment(start, start + spoke * handle, after - (after - centre) * handle, after)
        )
        start = after
    return curves


def samples(segment: Segment) -> list[complex]:
    """Points after its start. Those at a fifth from each end are where an arc's cubic errs most."""
    p0, p1, p2, p3, straight = segment
    if straight:
        return [(p0 + p3) / 2, p3]
    return [
        0.512 * p0 + 0.384 * p1 + 0.096 * p2 + 0.008 * p3,
        0.125 * (p0 + p3) + 0.375 * (p1 + p2),
        0.008 * p0 + 0.096 * p1 + 0.384 * p2 + 0.512 * p3,
        p3,
    ]
