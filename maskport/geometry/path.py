"""Paths of four verbs: M (move), L (line), C (cubic) and Z (close).

Quadratics and arcs become cubics as they are built, so every format that holds the same curve
flattens it alike.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from maskport.geometry.affine import IDENTITY, Affine
from maskport.geometry.box import EMPTY, Box

COORDINATES = {"M": 2, "L": 2, "C": 6, "Z": 0}
# Browsers hold coordinates as 32-bit floats; a greater number is an error there too.
LARGEST = 3.4e38
# `sorted` compares floats directly, and `min` and `max` as objects.
_SORTS_FASTER = 200


class Path(NamedTuple):
    """Every subpath starts with M, and every coordinate is finite."""

    verbs: str = ""
    coords: tuple[float, ...] = ()

    @staticmethod
    def joined(paths: Iterable[Path]) -> Path:
        parts = list(paths)
        if len(parts) == 1:
            return parts[0]
        coords = chain.from_iterable(part.coords for part in parts)
        return Path("".join(part.verbs for part in parts), tuple(coords))

    def segments(self) -> Iterator[tuple[str, tuple[float, ...]]]:
        at = 0
        for verb in self.verbs:
            end = at + COORDINATES[verb]
            yield verb, self.coords[at:end]
            at = end

    def usable_part(self) -> Path:
        """Up to the first coordinate that is too large, or no number."""
        if math.hypot(*self.coords) <= LARGEST:
            return self
        verbs = length = 0
        for _, at in self.segments():
            if not all(abs(value) <= LARGEST for value in at):
                break
            verbs, length = verbs + 1, length + len(at)
        return Path(self.verbs[:verbs], self.coords[:length])

    def subpaths(self) -> list[Path]:
        parts, at = [], 0
        for rest in self.verbs.split("M")[1:]:
            end = at + 2 + 2 * rest.count("L") + 6 * rest.count("C")
            parts.append(Path("M" + rest, self.coords[at:end]))
            at = end
        return parts

    def transformed(self, matrix: Affine) -> Path:
        if matrix == IDENTITY:
            return self
        a, b, c, d, e, f = matrix
        xs, ys = self.coords[0::2], self.coords[1::2]
        coords = list(self.coords)
        if b == 0 and c == 0:
            coords[0::2], coords[1::2] = [a * x + e for x in xs], [d * y + f for y in ys]
        else:
            coords[0::2] = [a * x + c * y + e for x, y in zip(xs, ys)]
            coords[1::2] = [b * x + d * y + f for x, y in zip(xs, ys)]
        return Path(self.verbs, tuple(coords)) if math.isfinite(sum(coords)) else Path()

    def hull(self) -> Box:
        """The box around the control points: cheap, and never too small."""
        if not self.coords:
            return EMPTY
        xs, ys = self.coords[0::2], self.coords[1::2]
        if len(xs) < _SORTS_FASTER:
            across, down = sorted(xs), sorted(ys)
            return Box(across[0], down[0], across[-1], down[-1])
        return Box(min(xs), min(ys), max(xs), max(ys))

    def tight_bounds(self) -> Box:
        """The box around the curve itself, which is SVG's bounding box.

        >>> Path("MC", (0, 0, 0, 4, 4, 4, 4, 0)).tight_bounds()
        Box(x0=0, y0=0, x1=4, y1=3.0)
        """
        if "C" not in self.verbs and self.verbs.count("M") == self.verbs.count("ML"):
            return self.hull()
        xs: list[float] = []
        ys: list[float] = []
        coords, at, curves = self.coords, -2, []
        for verb in self.verbs:
            end = at + COORDINATES[verb]
            if verb in "LC":
                xs += (coords[at], coords[end])
                ys += (coords[at + 1], coords[end + 1])
                if verb == "C":
                    curves.append(at)
            at = end
        if not xs:
            return EMPTY
        for axis, values in enumerate((xs, ys)):
            low, high = min(values), max(values)
            values[:] = low, high
            for start in curves:
                at = start + axis
                # Few curves have a handle beyond the ends of all.
                if not (low <= coords[at + 2] <= high and low <= coords[at + 4] <= high):
                    values += _extremes(*coords[at : at + 8 : 2])
        return Box(min(xs), min(ys), max(xs), max(ys))

    def as_rectangle(self) -> Box | None:
        """The upright rectangle that filling this path covers, if it is one."""
        verbs = self.verbs.rstrip("Z")
        if verbs != "MLLL" and (verbs != "MLLLL" or self.coords[:2] != self.coords[8:]):
            return None
        x0, y0, x1, y1, x2, y2, x3, y3 = self.coords[:8]
        if (x0, x1, y0, y2) == (x3, x2, y1, y3) or (y0, y1, x0, x2) == (y3, y2, x1, x3):
            return Box(min(x0, x2), min(y0, y2), max(x0, x2), max(y0, y2))
        across_first = abs(y0 - y1) + abs(x1 - x2) + abs(y2 - y3) + abs(x3 - x0)
        down_first = abs(x0 - x1) + abs(y1 - y2) + abs(x2 - x3) + abs(y3 - y0)
        is_near = min(across_first, down_first) <= 1e-9 * min(abs(x2 - x0), abs(y2 - y0))
        return self.hull() if is_near else None


def turning_points(p0: float, p1: float, p2: float, p3: float) -> list[float]:
    """The parameters at which one coordinate of a cubic reaches beyond its ends, and turns."""
    if min(p0, p3) <= min(p1, p2) and max(p1, p2) <= max(p0, p3):
        return []
    a, b, c = p3 - p0 + 3 * (p1 - p2), 2 * (p0 - 2 * p1 + p2), p1 - p0
    discriminant = b * b - 4 * a * c
    if discriminant < 0:
        return []
    q = -(b + math.copysign(math.sqrt(discriminant), b)) / 2
    roots = [top / bottom for top, bottom in ((q, a), (c, q)) if bottom]
    return [t for t in roots if 0 < t < 1]


def _extremes(p0: float, p1: float, p2: float, p3: float) -> list[float]:
    turns = turning_points(p0, p1, p2, p3)
    return [
        (1 - t) ** 2 * ((1 - t) * p0 + 3 * t * p1) + t * t * (3 * (1 - t) * p2 + t * p3)
        for t in turns
    ]


class PathBuilder:
    """A pen. `x` and `y` are its current point."""

    def __init__(self) -> None:
        self.verbs: list[str] = []
        self.coords: list[float] = []
        self.x = self.y = 0.0
        self._start = (0.0, 0.0)
        self._open = False

    def move(self, x: float, y: float) -> None:
        self.verbs.append("M")
        self.coords += (x, y)
        self.x, self.y = self._start = x, y
        self._open = True

    def line(self, x: float, y: float) -> None:
        if not self._open:
            self.move(self.x, self.y)
        self.verbs.append("L")
        self.coords += (x, y)
        self.x, self.y = x, y

    def cubic(self, x1: float, y1: float, x2: float, y2: float, x: float, y: float) -> None:
        if not self._open:
            self.move(self.x, self.y)
        self.verbs.append("C")
        self.coords += (x1, y1, x2, y2, x, y)
        self.x, self.y = x, y

    def quad(self, cx: float, cy: float, x: float, y: float) -> None:
        x1, y1 = (self.x + 2 * cx) / 3, (self.y + 2 * cy) / 3
        self.cubic(x1, y1, (x + 2 * cx) / 3, (y + 2 * cy) / 3, x, y)

    def arc(
        self, rx: float, ry: float, degrees: float, large: bool, sweep: bool, x: float, y: float
    ) -> None:
        """SVG's elliptical arc; with `sweep`, it runs towards greater angles."""
        if (x, y) == (self.x, self.y):
            return
        cos, sin = Affine.rotate(degrees)[:2] if degrees else (1.0, 0.0)
        rx, ry, dx, dy = abs(rx), abs(ry), (x - self.x) / 2, (y - self.y) / 2
        # In the frame the ellipse is a unit circle, and the chord's middle is the origin.
        frame = Affine(rx * cos, rx * sin, -ry * sin, ry * cos, (x + self.x) / 2, (y + self.y) / 2)
        half = 0j
        if 1e-80 < rx * ry < 1e80:
            half = complex((cos * dx + sin * dy) / rx, (cos * dy - sin * dx) / ry)
        reach = math.hypot(half.real, half.imag)
        if not 1e-12 < reach < 1e30:
            self.line(x, y)
            return
        radius = max(reach, 1.0)
        rise = math.sqrt(radius * radius - reach * reach)
        centre = 1j * half / reach * (rise if large != sweep else -rise)
        turn = 2 * math.atan2(reach, rise)
        turn = (2 * math.pi - turn if large else turn) * (1 if sweep else -1)
        self.turn(frame, centre, -half - centre, turn)
        self.coords[-2:] = self.x, self.y = x, y

    def turn(self, frame: Affine, centre: complex, spoke: complex, radians: float) -> None:
        """Follow a circle in `frame` from `centre + spoke`, in steps of up to a quarter turn."""
        steps = max(1, math.ceil(abs(radians) / (math.pi / 2) - 1e-3))
        step = complex(math.cos(radians / steps), math.sin(radians / steps))
        handle = 4j / 3 * math.tan(radians / steps / 4)
        a, b, c, d, e, f = frame
        ahead, behind = 1 + handle, 1 - handle
        for _ in range(steps):
            after = spoke * step
            p, q, r = centre + spoke * ahead, centre + after * behind, centre + after
            self.cubic(
                a * p.real + c * p.imag + e, b * p.real + d * p.imag + f,
                a * q.real + c * q.imag + e, b * q.real + d * q.imag + f,
                a * r.real + c * r.imag + e, b * r.real + d * r.imag + f,
            )  # fmt: skip
            spoke = after

    def close(self) -> None:
        if self._open:
            self.verbs.append("Z")
            self.x, self.y = self._start
            self._open = False

    def path(self) -> Path:
        """What was drawn, up to the first coordinate that is not a usable number."""
        return Path("".join(self.verbs), tuple(self.coords)).usable_part()
