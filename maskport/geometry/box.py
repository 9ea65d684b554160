"""Axis-aligned boxes, which may be empty or unbounded."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

from maskport.geometry.affine import IDENTITY, Affine

# A coordinate this near a pixel boundary is on it, so that rounding in a file moves no box.
SNAP = 0.0013
_FAR = 1 << 40
# Twice as fast as calling the class, for the methods that every node goes through.
_new = tuple.__new__


class Box(NamedTuple):
    x0: float
    y0: float
    x1: float
    y1: float

    @staticmethod
    def sized(x: float, y: float, width: float, height: float) -> Box:
        return _new(Box, (x, y, x + width, y + height))

    @staticmethod
    def around(boxes: Iterable[Box]) -> Box:
        a, b, c, d = EMPTY
        for e, f, g, h in boxes:
            a, b, c, d = a if a < e else e, b if b < f else f, c if c > g else g, d if d > h else h
        return EMPTY if (a, b, c, d) == EMPTY else _new(Box, (a, b, c, d))

    @property
    def width(self) -> float:
        return self.x1 - self.x0

    @property
    def height(self) -> float:
        return self.y1 - self.y0

    @property
    def xywh(self) -> tuple[float, float, float, float]:
        return self.x0, self.y0, self.x1 - self.x0, self.y1 - self.y0

    @property
    def is_empty(self) -> bool:
        """Whether it has no area. A line's box has none, but still counts in a union."""
        return not (self.x0 < self.x1 and self.y0 < self.y1)

    @property
    def is_finite(self) -> bool:
        return math.isfinite(self.x1 - self.x0 + self.y1 - self.y0)

    @property
    def is_on_pixels(self) -> bool:
        return self.is_finite and max([abs(side - round(side)) for side in self]) <= SNAP

    def union(self, other: Box) -> Box:
        if self is EMPTY:
            return other
        a, b, c, d = self
        e, f, g, h = other
        sides = a if a < e else e, b if b < f else f, c if c > g else g, d if d > h else h
        return _new(Box, sides)

    def intersection(self, other: Box) -> Box:
        a, b, c, d = self
        e, f, g, h = other
        a, b, c, d = a if a > e else e, b if b > f else f, c if c < g else g, d if d < h else h
        return _new(Box, (a, b, c, d)) if a < c and b < d else EMPTY

    def meeting(self, other: Box) -> Box:
        """Where a product of coverages can be other than zero.

        That is the intersection; but boxes that only come near each other can share a pixel.
        """
        x0, y0 = max(self.x0, other.x0), max(self.y0, other.y0)
        x1, y1 = min(self.x1, other.x1), min(self.y1, other.y1)
        if x0 < x1 and y0 < y1:
            return Box(x0, y0, x1, y1)
        if not (x0 - x1 < 1 and y0 - y1 < 1):
            return EMPTY
        return Box(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)).grown(1e-6)

    def overlaps(self, other: Box) -> bool:
        a, b, c, d = self
        e, f, g, h = other
        return a < g and e < c and b < h and f < d and a < c and e < g and b < d and f < h

    def contains(self, other: Box, slack: float = 0.0) -> bool:
        return (
            self.x0 - slack <= other.x0
            and self.y0 - slack <= other.y0
            and self.x1 + slack >= other.x1
            and self.y1 + slack >= other.y1
        )

    def grown(self, x: float, y: float | None = None) -> Box:
        y = x if y is None else y
        if self.x0 > self.x1:
            return EMPTY
        return _new(Box, (self.x0 - x, self.y0 - y, self.x1 + x, self.y1 + y))

    def moved(self, x: float, y: float) -> Box:
        return Box(self.x0 + x, self.y0 + y, self.x1 + x, self.y1 + y)

    def transformed(self, matrix: Affine) -> Box:
        """The box around this one's image."""
        x0, y0, x1, y1 = self
        if matrix is IDENTITY or x0 > x1:
            return self
        a, b, c, d, e, f = matrix
        ax0, ax1 = (a * x0, a * x1) if a > 0 else (a * x1, a * x0)
        bx0, bx1 = (b * x0, b * x1) if b > 0 else (b * x1, b * x0)
        cy0, cy1 = (c * y0, c * y1) if c > 0 else (c * y1, c * y0)
        dy0, dy1 = (d * y0, d * y1) if d > 0 else (d * y1, d * y0)
        x0, y0, x1, y1 = ax0 + cy0 + e, bx0 + dy0 + f, ax1 + cy1 + e, bx1 + dy1 + f
        return _new(Box, (x0, y0, x1, y1)) if math.isfinite(x1 - x0 + y1 - y0) else EVERYWHERE

    def on_pixels(self) -> Box:
        """The whole pixels that it touches, as integers.

        >>> Box(0.5, 1.0, 2.0000001, 3.2).on_pixels()
        Box(x0=0, y0=1, x1=2, y1=4)
        """
        x0, y0, x1, y1 = self
        if not (-_FAR < x0 < x1 < _FAR and -_FAR < y0 < y1 < _FAR):
            x0, y0, x1, y1 = self.intersection(_WORLD)
            if x0 > x1:
                return EMPTY
        floor, ceil = math.floor, math.ceil
        x0, y0, x1, y1 = floor(x0 + SNAP), floor(y0 + SNAP), ceil(x1 - SNAP), ceil(y1 - SNAP)
        return _new(Box, (x0, y0, x1, y1)) if x0 < x1 and y0 < y1 else EMPTY

    def ints(self) -> tuple[int, int, int, int]:
        return round(self.x0), round(self.y0), round(self.x1), round(self.y1)

    @property
    def from_unit(self) -> Affine:
        """The transform that takes the unit square onto this box."""
        return Affine(self.width, 0.0, 0.0, self.height, self.x0, self.y0)

    def fitted_into(self, port: Box, aspect: str = "xMidYMid meet") -> Affine:
        """The transform of a viewBox into a viewport, by a preserveAspectRatio value."""
        (left, top, width, height), (x0, y0, across, down) = self.xywh, port.xywh
        x, y = across / width, down / height
        if "none" not in aspect:
            x = y = max(x, y) if "slice" in aspect else min(x, y)
        x_share = 0.0 if "xMin" in aspect else 1.0 if "xMax" in aspect else 0.5
        y_share = 0.0 if "YMin" in aspect else 1.0 if "YMax" in aspect else 0.5
        return Affine(
            x, 0.0, 0.0, y,
            x0 - left * x + x_share * (across - width * x),
            y0 - top * y + y_share * (down - height * y),
        )  # fmt: skip


EMPTY = Box(math.inf, math.inf, -math.inf, -math.inf)
EVERYWHERE = Box(-math.inf, -math.inf, math.inf, math.inf)
_WORLD = Box(-_FAR, -_FAR, _FAR, _FAR)
