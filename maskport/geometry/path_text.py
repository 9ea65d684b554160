"""The shortest SVG path data that keeps within a tolerance.

Every point is snapped to a grid of whole numbers first, so relative steps are exact and shapes
that share a corner still share it. Subpaths start with an absolute move and arc flags stand
apart, as some readers get anything else wrong.
"""

from __future__ import annotations

import cmath
import math
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Literal

from maskport.geometry.arcs import Ellipse, circle_along, ellipse_of, samples
from maskport.geometry.cubics import Contour, Segment, contours_of
from maskport.geometry.path import Path
from maskport.geometry.pathdata import format_path

# Each coordinate may be off by this share of the tolerance: both together, by all of it.
_SHARE = 0.7
_BEFORE_ANOTHER_POINT = re.compile(r"(\.\d+) (?=\.)")
# Beyond this many grid steps a float holds no whole numbers.
_LARGEST = 1e15
# In radians. MuPDF draws a far shallower arc as a whole disc.
_LEAST_SWEEP = 0.035
# More cubics than this in one arc are not worth the search.
_MOST_IN_ARC = 8

Arcs = bool | Literal["upright"]
"""Whether curves may be written as arcs; or only as those whose ellipse is not rotated."""


def short_path_data(path: Path, tolerance: float, arcs: Arcs = True) -> str:
    """Path data for a fill or a thin line. The tolerance does not cover the ends of a wide stroke.

    >>> from maskport.geometry.shapes import ellipse
    >>> short_path_data(ellipse(12, 12, 10, 10), 0.003)
    'M22 12A10 10 0 0 1 2 12a10 10 0 0 1 20 0z'
    """
    decimals = min(max(math.ceil(-math.log10(2 * _SHARE * max(tolerance, 1e-300))), 0), 30)
    scale = 10.0**decimals
    if path.coords and max(map(abs, path.coords)) * scale > _LARGEST:
        return format_path(path, decimals)
    writer = _Writer(decimals, max(tolerance * scale, 0.5 / _SHARE), arcs)
    for contour in contours_of(Path(path.verbs, tuple([value * scale for value in path.coords]))):
        writer.contour(contour)
    return "".join(writer.parts)


@lru_cache(maxsize=4096)
def _number(steps: float, decimals: int) -> str:
    digits = str(abs(int(steps))).zfill(decimals)
    cut = len(digits) - decimals
    whole, fraction = digits[:cut], digits[cut:].rstrip("0")
    text = f"{whole}.{fraction}" if fraction else whole or "0"
    return "-" + text if steps < 0 else text


def _tight(numbers: str) -> str:
    """Without the spaces that no reader needs."""
    numbers = numbers.replace(" -", "-")
    return "".join(_BEFORE_ANOTHER_POINT.split(numbers)) if " ." in numbers else numbers


def _snapped(value: float, slack: float) -> float:
    coarse = round(value / 10) * 10
    return coarse if abs(coarse - value) <= slack else round(value)


class _Writer:
    """Works in grid steps."""

    def __init__(self, decimals: int, tolerance: float, arcs: Arcs) -> None:
        self._decimals, self._tolerance, self._arcs = decimals, tolerance, arcs
        self._slack = _SHARE * tolerance
        self.parts: list[str] = []
        self._at = 0j
        self._mirrored: complex | None = None
        """Where a smooth curve's first handle would lie."""
        self._implied = ""
        """The command that may go without its letter."""

    def _point(self, point: complex) -> complex:
        return complex(_snapped(point.real, self._slack), _snapped(point.imag, self._slack))

    def _text(self, *points: complex) -> str:
        decimals = self._decimals
        return " ".join(
            [f"{_number(p.real, decimals)} {_number(p.imag, decimals)}" for p in points]
        )

    def _emit(
        self, letter: str, absolute: str, relative: str, end: complex, head: str = ""
    ) -> bool:
        """Write the shorter form, and say whether that was the relative one."""
        forms = []
        for command, numbers in ((letter.lower(), relative), (letter, absolute)):
            text = head + _tight(numbers)
            if command != self._implied:
                forms.append(command + text)
            else:
                forms.append(text if text[0] == "-" else " " + text)
        is_relative = len(forms[0]) <= len(forms[1])
        self.parts.append(forms[not is_relative])
        self._implied = letter.lower() if is_relative else letter
        self._at, self._mirrored = end, None
        return is_relative

    def contour(self, contour: Contour) -> None:
        segments, closed = contour
        start = self._at = self._point(segments[0].p0)
        self.parts.append("M" + _tight(self._text(start)))
        self._implied, self._mirrored = "", None
        written, index = len(self.parts), 0
        while index < len(segments):
            segment = segments[index]
            if not segment.is_flat(self._tolerance / 2):
                count = self._arc(segments[index : index + _MOST_IN_ARC]) if self._arcs else 0
                if not count:
                    self._curve(segment)
                index += count or 1
                continue
            index += 1
            end = self._point(segment.p3)
            if end != self._at and not (closed and index == len(segments)):
                self._line(end)
        if closed or len(self.parts) == written:
            self.parts.append("z" if closed else "h0")

    def _line(self, end: complex) -> None:
        step, decimals = end - self._at, self._decimals
        if not step.imag:
            self._emit("H", _number(end.real, decimals), _number(step.real, decimals), end)
        elif not step.real:
            self._emit("V", _number(end.imag, decimals), _number(step.imag, decimals), end)
        else:
            self._emit("L", self._text(end), self._text(step), end)

    def _curve(self, curve: Segment) -> None:
        p0, p1, p2, p3, _ = curve
        at, end = self._at, self._point(p3)
        peak, other = (3 * p1 - p0) / 2, (3 * p2 - p3) / 2
        handles: tuple[complex, ...]
        if self._mirrored is not None and abs(self._mirrored - p1) <= self._tolerance:
            letter, handles = "S", (p2,)
        elif abs(peak - other) <= 2 * self._tolerance:
            # A quadratic lies less than a tenth of that distance from the cubic.
            letter, handles = "Q", ((peak + other) / 2,)
        else:
            letter, handles = "C", (p1, p2)
        absolute = [self._point(handle) for handle in handles]
        relative = [self._point(handle - at) for handle in handles]
        is_relative = self._emit(
            letter, self._text(*absolute, end), self._text(*relative, end - at), end
        )
        if letter != "Q":
            self._mirrored = 2 * end - (at + relative[-1] if is_relative else absolute[-1])

    def _arc(self, segments: Sequence[Segment]) -> int:
        """Write as many of the segments as make one arc, and count them."""
        runs = list(self._arc_runs(segments))[::-1]
        # Two arcs of the true radius read better than one of 10.001.
        for roundest in (True, False):
            for count, points, ellipse, sweep in runs:
                end = self._point(points[-1])
                if head := self._arc_head(points, ellipse, sweep, end, roundest):
                    self._emit("A", self._text(end), self._text(end - self._at), end, head)
                    return count
        return 0

    def _arc_runs(
        self, segments: Sequence[Segment]
    ) -> Iterator[tuple[int, list[complex], Ellipse, float]]:
        """Ever longer runs from the first segment that lie on one ellipse."""
        points, oval, runs = [segments[0].p0], None, []
        for count, segment in enumerate(segments, 1):
            if segment.straight:
                break
            points = points + samples(segment)
            ellipse = oval or circle_along(points)
            sweep = ellipse and ellipse.sweep(points, self._tolerance)
            if not sweep and count == 1:
                ellipse = oval = ellipse_of(segment)
                sweep = ellipse and ellipse.sweep(points, self._tolerance)
            if not ellipse or not sweep:
                break
            if abs(sweep) >= _LEAST_SWEEP:
                runs.append((count, points, ellipse, sweep))
        # No arc can be a whole turn, and two halves read best.
        whole = runs and abs(runs[-1][3]) > 1.9 * math.pi
        return (run for run in runs if not whole or abs(run[3]) < 1.1 * math.pi)

    def _arc_head(
        self,
        points: Sequence[complex],
        ellipse: Ellipse,
        sweep: float,
        end: complex,
        roundest: bool,
    ) -> str | None:
        """The radii, the tilt and the flags, if with the rounded ends they still give this arc.

        Near a half turn, the least change in a radius moves the centre far. So each choice is
        tried as a reader would draw it; one that is a little short gives an exact half.
        """
        large = abs(sweep) > math.pi + 1e-3
        hundredths = round(100 * math.degrees(cmath.phase(ellipse.axis)))
        if self._arcs == "upright" and hundredths:
            if hundredths % 9000:
                return None
            radii = (ellipse.ry, ellipse.rx) if hundredths % 18000 else (ellipse.rx, ellipse.ry)
            ellipse, hundredths = Ellipse(0, *radii, 1), 0
        axis = cmath.rect(1, math.radians(hundredths / 100))
        is_half = abs(abs(sweep) - math.pi) < 0.01
        for rx, ry in _roundings(ellipse.rx, ellipse.ry, self._tolerance, roundest and not is_half):
            drawn = _as_read(self._at, end, Ellipse(0, rx, ry, axis), large == (sweep > 0))
            if drawn and drawn.sweep(points[1:-1], self._tolerance, _SHARE):
                return f"{self._text(complex(rx, ry))} {_number(hundredths, 2)} {large:d} {sweep > 0:d} "
        return None


def _roundings(rx: float, ry: float, tolerance: float, roundest: bool) -> Iterator[tuple[int, int]]:
    """Radii, the shortest to write first. With `roundest`, none finer than the ellipse needs."""
    # The radius of a shallow arc or of a half matters little, but one expects it near the truth.
    slack = 2 * tolerance + 0.005 * min(rx, ry)
    for unit in (1000, 100, 10, 1):
        nearest = round(rx / unit) * unit, round(ry / unit) * unit
        short = int((rx - 1) / unit) * unit, int((ry - 1) / unit) * unit
        for x, y in (nearest,) if short == nearest or roundest else (nearest, short):
            error = max(abs(x - rx), abs(y - ry))
            if error <= slack or unit == 1:
                yield x, y
            if roundest and error <= 2 * tolerance:
                return


def _as_read(start: complex, end: complex, shape: Ellipse, flags_equal: bool) -> Ellipse | None:
    """The ellipse that SVG's rules make of an arc's ends and its radii."""
    _, rx, ry, axis = shape
    if min(rx, ry) <= 0 or start == end:
        return None
    half = shape.to_unit((end - start) / 2)
    reach = abs(half)
    if reach >= 1:
        return Ellipse((start + end) / 2, rx * reach, ry * reach, axis)
    rise = 1j * half / reach * math.sqrt(1 - reach * reach) * (-1 if flags_equal else 1)
    return Ellipse((start + end) / 2 + complex(rise.real * rx, rise.imag * ry) * axis, rx, ry, axis)
