"""Paints. A paint lives in the coordinates of its shape's path."""

from __future__ import annotations

import re
from dataclasses import field, replace
from typing import TYPE_CHECKING, Literal, NamedTuple

from maskport.geometry import IDENTITY, Affine, Box
from maskport.ir.value import value

if TYPE_CHECKING:
    from maskport.ir.nodes import Node

Spread = Literal["pad", "repeat", "reflect"]
LUMA = (0.2125, 0.7154, 0.0721)


class Live(NamedTuple):
    """How a colour was written, where the page that shows it may give it another value."""

    kind: Literal["current", "variable", "inherited"]
    """It follows the text colour, a custom property, or the fill that the page hands down."""
    css: str = ""
    """As CSS: `currentColor`, `var(--sky, #8cf)`. An inherited fill has none."""
    opacity: float = 1.0
    """What the alpha of that CSS is multiplied by."""

    @property
    def variable(self) -> str:
        """The first custom property that it names, such as `--sky`."""
        found = re.search(r"var\(\s*(--[^\s,)]+)", self.css)
        return found[1] if found else ""


TEXT_COLOR = Live("current", "currentColor")


class Color(NamedTuple):
    """sRGB with straight alpha, each in 0..1. A plain one was stated, even if it is black."""

    red: float
    green: float
    blue: float
    alpha: float = 1.0

    @property
    def luminance(self) -> float:
        return LUMA[0] * self.red + LUMA[1] * self.green + LUMA[2] * self.blue

    def with_alpha(self, alpha: float) -> Color:
        return Color(self.red, self.green, self.blue, alpha)

    def faded(self, opacity: float) -> Color:
        return self.with_alpha(self.alpha * opacity)

    @property
    def live(self) -> Live | None:
        return None

    @property
    def stated(self) -> Color:
        """The value alone."""
        return self

    def premultiplied(self) -> tuple[float, float, float, float]:
        red, green, blue, alpha = self
        return red * alpha, green * alpha, blue * alpha, alpha

    @staticmethod
    def clamped(red: float, green: float, blue: float, alpha: float = 1.0) -> Color:
        return Color(*(min(v, 1.0) if v > 0 else 0.0 for v in (red, green, blue, alpha)))


class LiveColor(Color):
    """Still four numbers, those that it draws with. It equals no colour written otherwise."""

    _live: Live

    def __new__(cls, color: Color, live: Live) -> LiveColor:
        self = super().__new__(cls, *color)
        self._live = live
        return self

    def __reduce__(self) -> tuple[type[LiveColor], tuple[Color, Live]]:
        return LiveColor, (self.stated, self._live)

    @property
    def live(self) -> Live:
        return self._live

    @property
    def stated(self) -> Color:
        return Color(*self)

    def with_alpha(self, alpha: float) -> Color:
        ratio = alpha / self.alpha if self.alpha else 1.0
        live = self._live._replace(opacity=self._live.opacity * ratio)
        return LiveColor(super().with_alpha(alpha), live)

    def faded(self, opacity: float) -> Color:
        live = self._live._replace(opacity=self._live.opacity * opacity)
        return LiveColor(self.stated.faded(opacity), live)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LiveColor) and (*self, self._live) == (*other, other._live)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((*self, self._live))

    def __repr__(self) -> str:
        return f"LiveColor({self.stated}, {self._live})"


BLACK = Color(0.0, 0.0, 0.0)
WHITE = Color(1.0, 1.0, 1.0)
TRANSPARENT = Color(0.0, 0.0, 0.0, 0.0)


class Stop(NamedTuple):
    offset: float
    color: Color


@value
class Gradient:
    stops: tuple[Stop, ...] = field(kw_only=True)
    """At least one, with rising offsets in 0..1."""
    spread: Spread = field(default="pad", kw_only=True)
    transform: Affine = field(default=IDENTITY, kw_only=True)
    premultiplied: bool = field(default=False, kw_only=True)
    """CSS and OpenVG interpolate premultiplied colours; SVG does not."""


@value
class LinearGradient(Gradient):
    x1: float
    y1: float
    x2: float
    y2: float


@value
class RadialGradient(Gradient):
    """From the focal circle to the outer one. Outside the cone that they span it is clear."""

    cx: float
    cy: float
    radius: float
    fx: float
    fy: float
    focal_radius: float = 0.0


@value
class ConicGradient(Gradient):
    """One clockwise turn about the origin, starting straight up."""


@value
class Pattern:
    """What the children draw inside the tile, repeated over the plane."""

    children: tuple[Node, ...]
    tile: Box
    transform: Affine = IDENTITY


Paint = Color | Gradient | Pattern


def transformed_paint(paint: Paint, matrix: Affine) -> Paint:
    if isinstance(paint, Color) or matrix == IDENTITY:
        return paint
    return replace(paint, transform=paint.transform.then(matrix))


def faded_paint(paint: Paint, opacity: float) -> Paint:
    if opacity == 1:
        return paint
    if isinstance(paint, Color):
        return paint.faded(opacity)
    if isinstance(paint, Pattern):
        from maskport.ir.nodes import Group

        return replace(paint, children=(Group(paint.children, opacity=opacity),))
    stops = (Stop(at, color.faded(opacity)) for at, color in paint.stops)
    return replace(paint, stops=tuple(stops))


def colors_of(paint: Paint) -> tuple[Color, ...]:
    """A pattern has none of its own."""
    if isinstance(paint, Gradient):
        return tuple(stop.color for stop in paint.stops)
    return (paint,) if isinstance(paint, Color) else ()


def own_opacity(color: Color) -> float:
    """Its alpha, without that of the CSS of a live colour."""
    return min(color.live.opacity, 1) if color.live else color.alpha


def is_themed(paint: Paint) -> bool:
    """Whether `currentColor` or `var()` is in it, so that a pass must not rely on its values."""
    return any(color.live and color.live.css for color in colors_of(paint))


def is_opaque(paint: Paint) -> bool:
    if isinstance(paint, Color):
        return paint.alpha == 1
    if isinstance(paint, Pattern) or (isinstance(paint, RadialGradient) and is_cone(paint)):
        return False
    return all(stop.color.alpha == 1 for stop in paint.stops)


def is_cone(paint: RadialGradient) -> bool:
    """Whether neither circle holds the other, so that part of the plane stays clear."""
    apart = abs(complex(paint.fx - paint.cx, paint.fy - paint.cy))
    return apart >= abs(paint.radius - paint.focal_radius)
