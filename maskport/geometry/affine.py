"""Affine transforms, in SVG's order: x' = a x + c y + e, y' = b x + d y + f."""

from __future__ import annotations

import math
from typing import NamedTuple

_QUARTER_TURNS = {0.0: (1.0, 0.0), 90.0: (0.0, 1.0), 180.0: (-1.0, 0.0), 270.0: (0.0, -1.0)}


class Affine(NamedTuple):
    a: float = 1.0
    b: float = 0.0
    c: float = 0.0
    d: float = 1.0
    e: float = 0.0
    f: float = 0.0

    @staticmethod
    def translate(x: float, y: float) -> Affine:
        return Affine(1.0, 0.0, 0.0, 1.0, x, y)

    @staticmethod
    def scale(x: float, y: float) -> Affine:
        return Affine(x, 0.0, 0.0, y, 0.0, 0.0)

    @staticmethod
    def rotate(degrees: float) -> Affine:
        """Quarter turns are exact.

        >>> Affine.rotate(90).apply(1, 0)
        (0.0, 1.0)
        """
        degrees %= 360
        radians = math.radians(degrees)
        cos, sin = _QUARTER_TURNS.get(degrees) or (math.cos(radians), math.sin(radians))
        return Affine(cos, sin, -sin, cos, 0.0, 0.0)

    @staticmethod
    def skew(x_degrees: float, y_degrees: float) -> Affine:
        x, y = (math.tan(math.radians(angle % 180)) for angle in (x_degrees, y_degrees))
        return Affine(1.0, y, x, 1.0, 0.0, 0.0)

    def then(self, after: Affine) -> Affine:
        """This transform first, the other second.

        >>> Affine.translate(1, 0).then(Affine.scale(2, 2)).apply(0, 0)
        (2.0, 0.0)
        """
        if self is IDENTITY:
            return after
        if after is IDENTITY:
            return self
        a, b, c, d, e, f = self
        g, h, i, j, k, m = after
        # Twice as fast as calling the class.
        return tuple.__new__(Affine, (
            g * a + i * b, h * a + j * b, g * c + i * d, h * c + j * d,
            g * e + i * f + k, h * e + j * f + m,
        ))  # fmt: skip

    def about(self, x: float, y: float) -> Affine:
        return Affine.translate(-x, -y).then(self).then(Affine.translate(x, y))

    def apply(self, x: float, y: float) -> tuple[float, float]:
        return self.a * x + self.c * y + self.e, self.b * x + self.d * y + self.f

    @property
    def determinant(self) -> float:
        return self.a * self.d - self.b * self.c

    @property
    def invertible(self) -> bool:
        a, b, c, d, e, f = self
        return 1e-80 < abs(a * d - b * c) < 1e80 and abs(e) + abs(f) < 1e80

    def inverse(self) -> Affine:
        """The inverse; of a singular transform, one that collapses everything to a point."""
        if not self.invertible:
            return Affine(0.0, 0.0, 0.0, 0.0)
        a, b, c, d, e, f = self
        k = self.determinant
        return Affine(d / k, -b / k, -c / k, a / k, (c * f - d * e) / k, (b * e - a * f) / k)

    @property
    def axis_scales(self) -> tuple[float, float]:
        return math.hypot(self.a, self.b), math.hypot(self.c, self.d)

    @property
    def stretch(self) -> float:
        """The most that any length grows."""
        a, b, c, d = self[:4]
        return (math.hypot(a + d, b - c) + math.hypot(a - d, b + c)) / 2

    @property
    def is_upright(self) -> bool:
        """Whether it only scales, mirrors and moves."""
        return abs(self.b) + abs(self.c) <= 1e-9 * (abs(self.a) + abs(self.d))

    @property
    def keeps_rectangles(self) -> bool:
        return self.is_upright or (self.a == 0 and self.d == 0)

    @property
    def is_similarity(self) -> bool:
        """Whether circles stay circles."""
        return math.isclose(self.stretch * self.stretch, abs(self.determinant), rel_tol=1e-9)


IDENTITY = Affine()
