"""Sampling bitmaps and pattern tiles."""

import math

import numpy as np

from maskport.geometry import Affine, Box
from maskport.geometry.arrays import Array
from maskport.ir import Bitmap
from maskport.raster.color import planes_of
from maskport.raster.shader import Shader, centres

# Not one half, so that the common scale of exactly 0.5 is clearly on one side.
_SHRINK_BELOW = 0.497
# Moves ties off the round numbers where art puts its pixels.
_TIE = 3.1e-5


class TextureShader(Shader):
    """Samples colour planes. `matrix` takes their pixels to the device."""

    def __init__(self, planes: Array, matrix: Affine, smooth: bool, repeat: bool = False) -> None:
        self._height, self._width = planes.shape[1:]
        self._planes = planes.reshape(4, -1)
        self._inverse = inverse = matrix.inverse()
        self._repeat = repeat
        on_grid = all(abs(v - round(v)) < 1e-7 for v in inverse) and inverse.keeps_rectangles
        self._smooth = smooth and not (on_grid and round(abs(inverse.determinant)) == 1)

    def _inside(self, index: Array, size: int) -> Array:
        whole = index.astype(np.intp)
        return whole % size if self._repeat else np.minimum(np.maximum(whole, 0), size - 1)

    def shade(self, columns: Array, rows: Array) -> Array:
        x, y = centres(self._inverse, columns, rows)
        width, height = self._width, self._height
        if not self._smooth:
            # Ties are broken on the device, so a mirrored copy picks the same pixels.
            a, b, c, d = self._inverse[:4]
            x, y = np.floor(x + _TIE * (a + 0.7 * c)), np.floor(y + _TIE * (b + 0.7 * d))
            return self._planes.take(self._inside(y, height) * width + self._inside(x, width), 1)
        left, top = np.floor(x - 0.5), np.floor(y - 0.5)
        across, down = (x - 0.5 - left).astype(np.float32), (y - 0.5 - top).astype(np.float32)
        x0, x1 = self._inside(left, width), self._inside(left + 1, width)
        upper, lower = (
            _mixed(self._planes.take(row + x0, 1), self._planes.take(row + x1, 1), across)
            for row in (self._inside(top, height) * width, self._inside(top + 1, height) * width)
        )
        return _mixed(upper, lower, down)


class UprightShader(Shader):
    """What a smooth TextureShader gives inside a box, under an upright matrix, but faster."""

    def __init__(self, planes: Array, matrix: Affine, box: Box) -> None:
        self._planes, self._matrix = planes, matrix
        self._left, _, self._right, _ = box.ints()
        self._as_it_is = matrix == Affine.translate(box.x0, box.y0)
        self._as_it_is &= planes.shape[1:] == (box.height, box.width)
        if self._as_it_is:
            self._planes = np.ascontiguousarray(planes)

    def shade(self, columns: Array, rows: Array) -> Array:
        planes, (a, _, _, d, e, f) = self._planes, self._matrix
        top = int(f if self._as_it_is else rows[0])
        if not self._as_it_is:
            down = (np.arange(top, rows[-1] + 1) + (0.5 - f)) / d - 0.5
            first, last = (
                int(np.clip(v, 0, planes.shape[1] - 1)) for v in (down.min(), down.max())
            )
            across = (np.arange(self._left, self._right) + (0.5 - e)) / a - 0.5
            planes = _between(_between(planes[:, first : last + 2], across, 2), down - first, 1)
        index = (rows - top).astype(np.intp) * planes.shape[2] + (columns - self._left)
        # Pixels beside the box are asked for, but not shown.
        return planes.reshape(4, -1).take(index, axis=1, mode="clip")


def _between(planes: Array, at: Array, axis: int) -> Array:
    before = np.floor(at)
    share, index = (at - before).astype(np.float32), before.astype(np.intp)
    first, second = (planes.take(index + k, axis, mode="clip") for k in (0, 1))
    return _mixed(first, second, share if axis == 2 else share[:, None])


def _mixed(a: Array, b: Array, share: Array) -> Array:
    b -= a
    b *= share
    b += a
    return b


def sampled_size(bitmap: Bitmap, matrix: Affine, smooth: bool) -> tuple[int, int]:
    """The size to average a bitmap down to, so that sampling it skips no pixel."""
    width, height = (
        max(1, math.ceil(size * scale * math.sqrt(2))) if smooth and scale < _SHRINK_BELOW else size
        for size, scale in zip(bitmap.pixels.shape[1::-1], matrix.axis_scales)
    )
    return width, height


def texture(bitmap: Bitmap, width: int, height: int) -> Array:
    pixels = bitmap.pixels
    rows = max(1, (1 << 18) // pixels.shape[1])
    narrowed = [
        _averaged(planes_of(pixels[top : top + rows]), width) for top in range(0, len(pixels), rows)
    ]
    planes = np.concatenate(narrowed, axis=1)
    return np.ascontiguousarray(_averaged(planes.swapaxes(1, 2), height).swapaxes(1, 2))


def enlarged(bitmap: Bitmap, matrix: Affine, box: Box) -> Array:
    """The planes over a box by Mitchell's cubic, under an upright matrix. Edges go on for ever."""
    axes = []
    for size, pixels, scale, shift in (
        (bitmap.box.height, np.arange(box.y0, box.y1), matrix.d, matrix.f),
        (bitmap.box.width, np.arange(box.x0, box.x1), matrix.a, matrix.e),
    ):
        at = (pixels + 0.5 - shift) / scale - 0.5
        taps = np.floor(at) + np.arange(-1, 3)[:, None]
        t = np.abs(taps - at).astype(np.float32)
        near, far = (21 * t - 36) * t * t + 16, ((36 - 7 * t) * t - 60) * t + 32
        axes.append((taps.clip(0, size - 1).astype(np.intp), np.where(t < 1, near, far) / 18))
    (rows, down), (columns, across) = axes
    used = planes_of(bitmap.pixels[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1])
    wide = (used[:, :, columns - columns.min()] * across).sum(axis=2)
    planes = (wide[:, rows - rows.min()] * down[..., None]).sum(axis=1).clip(0, 1)
    return np.minimum(planes, planes[3])


def _averaged(planes: Array, size: int) -> Array:
    """Shrink the last axis by exact areas."""
    length = planes.shape[-1]
    if size == length:
        return planes
    cuts = np.arange(size + 1) * (length / size)
    index = np.minimum(cuts.astype(np.intp), length - 1)
    rest = (index + 1 - cuts).astype(np.float32)
    sums = planes.cumsum(axis=-1).take(index, axis=-1) - planes.take(index, axis=-1) * rest
    return (np.diff(sums) * np.float32(size / length)).clip(0, 1)
