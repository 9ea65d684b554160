"""feTurbulence: Perlin noise, with the lattice that Filter Effects Level 1 prescribes."""

import math
from functools import lru_cache

import numpy as np

from maskport.geometry import Affine, Box
from maskport.geometry.arrays import Array
from maskport.ir.filters import Turbulence
from maskport.raster.color import premultiplied

_SIZE = 256
# Park and Miller's generator.
_MODULUS, _FACTOR = 2**31 - 1, 16807
# Each octave weighs half of the last, so later ones change no level. Chromium stops here too.
_MOST_OCTAVES = 9
# The specification counts cells from here, which shows where tiles are stitched.
_ORIGIN = 4096


@lru_cache(maxsize=8)
def _lattice(seed: int) -> tuple[Array, Array, Array]:
    """The shuffle of 0..255, and for each channel the x and the y of the gradients so shuffled."""
    state = -seed % (_MODULUS - 1) + 1 if seed <= 0 else min(seed, _MODULUS - 1)
    random = [state := state * _FACTOR % _MODULUS for _ in range(9 * _SIZE)]
    vectors = np.reshape(random[: 8 * _SIZE], (4, _SIZE, 2)) % (2 * _SIZE) - _SIZE
    vectors = vectors / np.maximum(np.linalg.norm(vectors, axis=2, keepdims=True), 1)
    shuffle = list(range(_SIZE))
    for index, value in zip(range(_SIZE - 1, 0, -1), random[8 * _SIZE :]):
        shuffle[index], shuffle[value % _SIZE] = shuffle[value % _SIZE], shuffle[index]
    # Twice over, so that the sum of two indices needs no wrapping.
    across, down = (vectors[:, shuffle * 2, k].astype(np.float32) for k in (0, 1))
    return np.array(shuffle), across, down


def _whole_waves(frequency: float, length: float) -> float:
    """The nearest frequency that fits the tile."""
    low, high = math.floor(length * frequency) / length, math.ceil(length * frequency) / length
    return low if low and frequency / low < high / frequency else high


def _cells(at: Array, start: float, period: int) -> tuple[Array, Array, Array]:
    """Along one axis: the lattice lines before and after each point, and how far between it is."""
    before = np.floor(at)
    lines = np.array([before, before + 1]) + _ORIGIN
    if period:
        lines = np.where(lines >= start + _ORIGIN + period, lines - period, lines)
    first, second = (lines % _SIZE).astype(np.intp)
    return first, second, (at - before).astype(np.float32)


def turbulence(noise: Turbulence, box: Box, grid: Affine, tile: Box) -> Array:
    """The planes over a box of pixels. `grid` takes the filter's units to them, as it did `tile`."""
    shuffle, across, down = _lattice(noise.seed)
    tile = tile.transformed(grid.inverse())
    axes = []
    for frequency, pixels, scale, shift, start, length in (
        (noise.x, np.arange(box.x0, box.x1), grid.a, grid.e, tile.x0, tile.width),
        (noise.y, np.arange(box.y0, box.y1), grid.d, grid.f, tile.y0, tile.height),
    ):
        frequency = _whole_waves(frequency, length) if noise.stitch and frequency else frequency
        period = round(length * frequency) if noise.stitch else 0
        # Chromium reads the noise half a unit further on than the specification does.
        at = (pixels + 0.5 - shift) / scale + 0.5
        axes.append((at * frequency, math.floor(start * frequency), period))
    total = np.zeros((4, int(box.height), int(box.width)), np.float32)
    for octave in range(min(noise.octaves, _MOST_OCTAVES)):
        (left, right, x), (top, bottom, y) = (
            _cells(at * 2**octave, start * 2**octave, period * 2**octave)
            for at, start, period in axes
        )
        # Rows in one cell share their corners, so these are worked out once for each lattice line.
        lines, line_of = np.unique([top, bottom], return_inverse=True)
        first, second = (shuffle[side] + lines[:, None] for side in (left, right))
        share = _eased(x)
        level = across[:, first] * (x * (1 - share)) + across[:, second] * ((x - 1) * share)
        slope = down[:, first] * (1 - share) + down[:, second] * share
        above, below = line_of.reshape(2, -1)
        y = y[:, None]
        value = (level[:, above] + slope[:, above] * y) * (1 - _eased(y))
        value += (level[:, below] + slope[:, below] * (y - 1)) * _eased(y)
        total += (value if noise.fractal else np.abs(value)) / 2**octave
    return premultiplied(((total + 1) / 2 if noise.fractal else total).clip(0, 1))


def _eased(t: Array) -> Array:
    return t * t * (3 - 2 * t)
