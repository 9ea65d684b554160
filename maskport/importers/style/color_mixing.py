"""Mixing two colours in a colour space, as gradients and color-mix() do."""

from __future__ import annotations

import math
from typing import NamedTuple

from maskport.importers.style.color_spaces import HUE_AT, SPACES, Triple, from_srgb, to_srgb
from maskport.importers.style.values import Invalid, Tokens, Unsupported, word
from maskport.ir import Color

_WAYS = ("shorter", "longer", "increasing", "decreasing")


class WideColor(NamedTuple):
    """A colour in its own space, which may lie outside sRGB. A missing channel is NaN."""

    space: str
    values: Triple
    alpha: float = 1.0
    is_legacy: bool = False
    """Gradients of such colours alone mix in sRGB."""
    given: Color | None = None
    """The colour that it was made of, which may remember being `currentColor`."""

    @staticmethod
    def of(color: Color) -> WideColor:
        return WideColor("srgb", color[:3], color.alpha, True, color)

    @property
    def rgb(self) -> Triple:
        return to_srgb(self.space, [0.0 if math.isnan(v) else v for v in self.values])

    def clipped(self) -> Color:
        """Browsers clip each channel, and do not map the gamut."""
        red, green, blue = self.rgb
        return self.given or Color.clamped(red, green, blue, self.alpha)

    def into(self, space: str) -> WideColor:
        if space == self.space:
            return self
        values = list(from_srgb(space, self.rgb))
        if {space, self.space} <= HUE_AT.keys() and math.isnan(self.values[HUE_AT[self.space]]):
            values[HUE_AT[space]] = math.nan
        return WideColor(space, values, self.alpha)


def method_of(tokens: Tokens) -> tuple[str, Tokens]:
    """What follows `in`: a space, and for a polar one perhaps a way round. Then the other tokens."""
    names = [word(token) for token in tokens[:3]]
    if not names or not names[0]:
        raise Invalid("a colour space is expected")
    if names[0] not in SPACES:
        raise Unsupported(f"interpolation in {names[0]}")
    if names[0] in HUE_AT and names[2:] == ["hue"] and names[1] in _WAYS:
        return " ".join(names[:2]), tokens[3:]
    return names[0], tokens[1:]


def _turn(start: float, end: float, way: str) -> float:
    """The degrees from one hue to another."""
    step = end % 360 - start % 360
    if way == "increasing":
        return step + 360 * (step < 0)
    if way == "decreasing":
        return step - 360 * (step > 0)
    if way == "longer":
        return step - 360 if 0 < step < 180 else step + 360 * (-180 < step <= 0)
    return step - 360 if step > 180 else step + 360 * (step < -180)


def mixed(a: WideColor, b: WideColor, t: float, method: str) -> WideColor:
    """Mix premultiplied colours. A channel that one lacks is taken from the other."""
    space, _, way = method.partition(" ")
    first, second = ((*color.into(space).values, color.alpha) for color in (a, b))
    pairs = [(y if math.isnan(x) else x, x if math.isnan(y) else y) for x, y in zip(first, second)]
    low, high = pairs.pop()
    alpha = low + (high - low) * t
    share = t * high / alpha if alpha > 0 else t
    values = [x + (y - x) * share for x, y in pairs]
    if space in HUE_AT:
        start, end = (0.0 if math.isnan(hue) else hue for hue in pairs[HUE_AT[space]])
        values[HUE_AT[space]] = (start + t * _turn(start, end, way)) % 360
    return WideColor(space, values, alpha)


def interpolated(a: Color, b: Color, t: float, method: str) -> Color:
    return mixed(WideColor.of(a), WideColor.of(b), t, method).clipped()
