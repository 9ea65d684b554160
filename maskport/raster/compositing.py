"""Blend modes and Porter-Duff operators, by the equations of Compositing and Blending Level 1."""

from collections.abc import Callable

import numpy as np

from maskport.geometry.arrays import Array, first_of_runs
from maskport.ir.nodes import OPERATORS
from maskport.raster.color import converted, straight

_TINY = 1e-6


def _hard_light(b: Array, s: Array) -> Array:
    return np.where(s <= 0.5, 2 * b * s, 1 - 2 * (1 - b) * (1 - s))


def _soft_light(b: Array, s: Array) -> Array:
    lifted = np.where(b <= 0.25, ((16 * b - 12) * b + 4) * b, np.sqrt(np.maximum(b, 0)))
    return b + (2 * s - 1) * np.where(s <= 0.5, b * (1 - b), lifted - b)


def _dodge(b: Array, s: Array) -> Array:
    return np.where(b < _TINY, 0, np.minimum(1, b / np.maximum(1 - s, _TINY)))


def _lum(c: Array) -> Array:
    return 0.3 * c[0] + 0.59 * c[1] + 0.11 * c[2]


def _sat(c: Array) -> Array:
    return c.max(axis=0) - c.min(axis=0)


def _with_lum(c: Array, lum: Array) -> Array:
    c = c + (lum - _lum(c))
    low, high = c.min(axis=0), c.max(axis=0)
    c = np.where(low < 0, lum + (c - lum) * lum / np.maximum(lum - low, _TINY), c)
    return np.where(high > 1, lum + (c - lum) * (1 - lum) / np.maximum(high - lum, _TINY), c)


def _with_sat(c: Array, sat: Array) -> Array:
    spread = _sat(c)
    return np.where(spread > 1e-4, (c - c.min(axis=0)) * sat / np.maximum(spread, _TINY), 0)


_MIXERS: dict[str, Callable[[Array, Array], Array]] = {
    "multiply": lambda b, s: b * s,
    "screen": lambda b, s: b + s - b * s,
    "overlay": lambda b, s: _hard_light(s, b),
    "darken": np.minimum,
    "lighten": np.maximum,
    "color-dodge": _dodge,
    "color-burn": lambda b, s: 1 - _dodge(1 - b, 1 - s),
    "hard-light": _hard_light,
    "soft-light": _soft_light,
    "difference": lambda b, s: np.abs(b - s),
    "exclusion": lambda b, s: b + s - 2 * b * s,
    "hue": lambda b, s: _with_lum(_with_sat(s, _sat(b)), _lum(b)),
    "saturation": lambda b, s: _with_lum(_with_sat(b, _sat(s)), _lum(b)),
    "color": lambda b, s: _with_lum(s, _lum(b)),
    "luminosity": lambda b, s: _with_lum(b, _lum(s)),
}

_OPERATORS: dict[str, Callable[[Array, Array], Array]] = {
    "normal": lambda b, s: s + b * (1 - s[3]),
    "copy": lambda b, s: s + 0 * b,
    "source-in": lambda b, s: s * b[3],
    "destination-in": lambda b, s: b * s[3],
    "destination-over": lambda b, s: b + s * (1 - b[3]),
    "add": lambda b, s: np.minimum(b + s, 1),
    "plus-lighter": lambda b, s: np.minimum(b + s, 1),
}


def blended(backdrop: Array, source: Array, mode: str) -> Array:
    if mode in _OPERATORS:
        return _OPERATORS[mode](backdrop, source)
    both = backdrop[3] * source[3]
    result = source * (1 - backdrop[3]) + backdrop * (1 - source[3])
    result[:3] += both * _MIXERS[mode](straight(backdrop)[:3], straight(source)[:3])
    result[3] += both
    return result


def composite(
    backdrop: Array, source: Array, coverage: Array | None, mode: str, linear: bool
) -> None:
    """Blend into the backdrop, in place. With `linear`, coverage mixes in linear light."""
    if coverage is not None and (linear or mode in OPERATORS):
        result = blended(backdrop, source, mode)
        if linear:
            mixed = converted(result, True) * coverage + converted(backdrop, True) * (1 - coverage)
            backdrop[...] = np.where(coverage > 0, converted(mixed, False), backdrop)
        else:
            backdrop[...] = result * coverage + backdrop * (1 - coverage)
        return
    if coverage is not None:
        source = source * coverage
    if mode == "normal":
        backdrop *= 1 - source[3]
        backdrop += source
    else:
        backdrop[...] = blended(backdrop, source, mode)


def composite_scattered(
    backdrop: Array, places: Array, colors: Array, which: Array, coverage: Array
) -> None:
    """Put one of the colours over each place, in place. Those at one place go in the order given."""
    keys = (places << 32) | np.arange(len(places))
    keys.sort()
    places, order = keys >> 32, keys & 0xFFFFFFFF
    source = colors.take(which.take(order), axis=1)
    source *= coverage.take(order)
    is_lowest = first_of_runs(places)
    is_covered = np.append(~is_lowest[1:], False)
    # From the lowest at each place up, one storey at a time.
    storey = is_lowest.nonzero()[0]
    while len(storey):
        at = places.take(storey)
        result = backdrop.take(at, axis=1)
        composite(result, source.take(storey, axis=1), None, "normal", linear=False)
        for plane, values in zip(backdrop, result):
            plane[at] = values
        storey = storey[is_covered.take(storey)] + 1
