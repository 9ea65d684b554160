"""Gradient paint."""

import math

import numpy as np

from maskport.geometry import Affine
from maskport.geometry.arrays import Array
from maskport.ir import Gradient, LinearGradient, RadialGradient
from maskport.ir.paints import is_cone
from maskport.ir.ramps import stops_for
from maskport.raster.color import premultiplied
from maskport.raster.shader import Shader, centres

_LONGEST_TABLE = 8192
# Two entries to a level of 255, so the nearest one is within a quarter of a level.
_ENTRIES_PER_RANGE = 512
# Averaging moves a colour at a stop by up to a quarter of its change across the pixel. Below this
# change that is about one level. It is no round number, which a gradient would hit exactly.
_GENTLE = 0.0213


def _steepness(gradient: Gradient) -> float:
    """The fastest change of any channel along the ramp; infinite at a hard stop."""
    stops = gradient.stops
    if gradient.spread == "repeat":
        stops = (*stops, stops[0]._replace(offset=stops[0].offset + 1))
        if stops[-2].color != stops[-1].color:
            return math.inf
    steepest = 0.0
    for low, high in zip(stops, stops[1:]):
        pair = low.color, high.color
        ends = pair if pair[0].alpha or pair[1].alpha else (pair[0], pair[0])
        change = max(abs(a - b) for a, b in zip(*ends))
        if change:
            steepest = max(steepest, change / max(high.offset - low.offset, 1e-12))
    return steepest


class GradientShader(Shader):
    """A gentle ramp is looked up in a table. A steep one is averaged over the pixel's width, so
    that a hard stop is antialiased and does not flip when a coordinate is rounded."""

    def __init__(self, gradient: Gradient, matrix: Affine, sample: complex | None) -> None:
        self._gradient, self._antialias = gradient, sample is None
        inverse = gradient.transform.then(matrix).inverse()
        if sample is not None:
            inverse = Affine.translate(sample.real - 0.5, sample.imag - 0.5).then(inverse)
        if isinstance(gradient, LinearGradient):
            dx, dy = gradient.x2 - gradient.x1, gradient.y2 - gradient.y1
            along = Affine(dx, dy, -dy, dx, gradient.x1, gradient.y1).inverse()
            inverse = inverse.then(along)
            self._footprint = math.hypot(inverse.a, inverse.c)
            self.varies_along_rows = abs(inverse.a) > 1e-12
        elif isinstance(gradient, RadialGradient):
            inverse = inverse.then(Affine.translate(-gradient.fx, -gradient.fy))
            width = abs(gradient.radius - gradient.focal_radius) or gradient.radius or 1.0
            self._footprint = math.sqrt(abs(inverse.determinant)) / width
        else:
            self._footprint = 0.0
        self._inverse = inverse
        steepness = _steepness(gradient)
        # Gentle: a table is fine enough, and averaging over a pixel would change nothing.
        gentle = steepness * _ENTRIES_PER_RANGE <= _LONGEST_TABLE
        self._gentle = gentle and steepness * self._footprint < _GENTLE
        self._gentle &= isinstance(gradient, LinearGradient | RadialGradient)
        if self._gentle:
            self._table = self._tabulated(_ENTRIES_PER_RANGE * max(2, math.ceil(steepness)))
        else:
            self._integrate()

    def _tabulated(self, length: int) -> Array:
        gradient = self._gradient
        offsets, colors = zip(*gradient.stops)
        planes = np.array(colors).T
        if gradient.premultiplied:
            premultiplied(planes)
        at = np.arange(length + 1) / length
        table = np.array([np.interp(at, offsets, plane) for plane in planes], np.float32)
        return table if gradient.premultiplied else premultiplied(table)

    def _integrate(self) -> None:
        stops = stops_for(self._gradient, premultiplied=True)
        self._offsets = np.array([0.0, *(stop.offset for stop in stops), 1.0])
        ends = (stops[0], *stops, stops[-1])
        self._colors = np.array([stop.color.premultiplied() for stop in ends]).T
        spans = np.diff(self._offsets)
        areas = (self._colors[:, 1:] + self._colors[:, :-1]) / 2 * spans
        self._areas = np.concatenate((np.zeros((4, 1)), areas.cumsum(axis=1)), axis=1)
        self._half_slopes = np.diff(self._colors) / np.maximum(2 * spans, 1e-12)

    def _integral(self, t: Array) -> Array:
        """The integral of the spread ramp from 0 to t."""
        spread, total = self._gradient.spread, self._areas[:, -1:]
        if spread == "pad":
            outside = self._colors[:, :1] * np.minimum(t, 0)
            return (
                self._within(t.clip(0, 1)) + outside + self._colors[:, -1:] * np.maximum(t - 1, 0)
            )
        if spread == "repeat":
            whole = np.floor(t)
            return self._within(t - whole) + whole * total
        nearest = 2 * np.rint(t / 2)
        return np.sign(t - nearest) * self._within(np.abs(t - nearest)) + nearest * total

    def _within(self, t: Array) -> Array:
        index = (self._offsets.searchsorted(t, "right") - 1).clip(0, len(self._offsets) - 2)
        past = t - self._offsets.take(index)
        mean = self._colors.take(index, axis=1) + self._half_slopes.take(index, axis=1) * past
        return self._areas.take(index, axis=1) + mean * past

    def shade(self, columns: Array, rows: Array) -> Array:
        gradient, inverse = self._gradient, self._inverse
        footprint: Array | float = self._footprint
        painted = None
        if isinstance(gradient, LinearGradient):
            t = columns * inverse.a + rows * inverse.c + inverse.apply(0.5, 0.5)[0]
        elif isinstance(gradient, RadialGradient):
            t, painted = _radial(gradient, *centres(inverse, columns, rows))
        else:
            x, y = centres(inverse, columns, rows)
            t = np.arctan2(x, -y) / (2 * np.pi) % 1
            radius = np.hypot(x, y) / math.sqrt(abs(inverse.determinant) or 1)
            footprint = np.minimum(
                1 / (2 * np.pi * np.maximum(radius, 0.1)), 2 * np.minimum(t, 1 - t)
            )
        planes = self._looked_up(t) if self._gentle else self._averaged(t, footprint)
        return planes if painted is None else planes * painted

    def _looked_up(self, t: Array) -> Array:
        if self._gradient.spread == "repeat":
            t -= np.floor(t)
        elif self._gradient.spread == "reflect":
            t = np.abs(t - 2 * np.rint(t / 2))
        last = self._table.shape[1] - 1
        index = np.minimum(t * last + 0.5, last).astype(np.intp)
        return self._table.take(index, axis=1, mode="clip")

    def _averaged(self, t: Array, footprint: Array | float) -> Array:
        half = np.clip(footprint * self._antialias, 1e-6, 1e5) / 2
        t = np.nan_to_num(t).clip(-1e6, 1e6)
        mean = (self._integral(t + half) - self._integral(t - half)) / (2 * half)
        return mean.clip(0, 1).astype(np.float32)


def _radial(gradient: RadialGradient, x: Array, y: Array) -> tuple[Array, Array | None]:
    """The greatest t whose circle passes through each point, given relative to the focus."""
    dx, dy = gradient.cx - gradient.fx, gradient.cy - gradient.fy
    start, growth = gradient.focal_radius, gradient.radius - gradient.focal_radius
    if dx == 0 and dy == 0 and growth:
        return (np.sqrt(x * x + y * y) - start) / growth, None
    a = dx * dx + dy * dy - growth * growth
    b = x * dx + y * dy + start * growth
    c = x * x + y * y - start * start
    discriminant = b * b - a * c
    root = np.sqrt(np.maximum(discriminant, 0))
    if not is_cone(gradient):
        return (b - root if growth > 0 else b + root) / a, None
    q = b + np.copysign(root, b)
    far = q / a if abs(a) > 1e-9 * growth * growth else np.full_like(q, -np.inf)
    usable = [
        np.where(np.isfinite(t) & (start + t * growth >= 0), t, -np.inf) for t in (far, c / q)
    ]
    t = np.maximum(*usable)
    painted = (discriminant >= 0) & np.isfinite(t)
    return np.where(painted, t, 0), painted
