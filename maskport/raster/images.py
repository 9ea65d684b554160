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
# Sampling all of a grid pays off if one of this many of its pixels is wanted.
_DENSE = 3


class TextureShader(Shader):
    """Samples colour planes. `matrix` takes their pixels to the device."""

    def __init__(self, planes: Array, matrix: Affine, smooth: bool, repeat: bool = False) -> None:
        self._planes = np.ascontiguousarray(planes)
        self._inverse = inverse = matrix.inverse()
        self._repeat = repeat
        on_grid = all(abs(v - round(v)) < 1e-7 for v in inverse) and inverse.keeps_rectangles
        self._smooth = smooth and not (on_grid and round(abs(inverse.determinant)) == 1)
        self._columns: Array | None = None

    def prepare(self, box: Box) -> None:
        if self._inverse.b == 0 and self._inverse.c == 0:
            self._columns = np.arange(int(box.x0), int(box.x1))

    def _inside(self, index: Array, axis: int) -> Array:
        whole, size = index.astype(np.intp), self._planes.shape[axis]
        return whole % size if self._repeat else np.minimum(np.maximum(whole, 0), size - 1)

    def _nearest(self, x: Array, y: Array) -> tuple[Array, Array]:
        # Ties are broken on the device, so a mirrored copy picks the same pixels.
        a, b, c, d = self._inverse[:4]
        x, y = np.floor(x + _TIE * (a + 0.7 * c)), np.floor(y + _TIE * (b + 0.7 * d))
        return self._inside(x, 2), self._inside(y, 1)

    def _neighbours(self, at: Array, axis: int) -> tuple[Array, Array, Array]:
        """The pixels before and after each point, and the share of the second."""
        at = at - 0.5
        before = np.floor(at)
        share = (at - before).astype(np.float32)
        return self._inside(before, axis), self._inside(before + 1, axis), share

    def shade(self, columns: Array, rows: Array) -> Array:
        if self._columns is not None:
            top, width = int(rows[0]), len(self._columns)
            all_rows = np.arange(top, rows[-1] + 1)
            if len(all_rows) * width < _DENSE * len(rows):
                index = (rows - top).astype(np.intp) * width + (columns - self._columns[0])
                # Pixels beside the box are asked for, but not shown.
                return (
                    self._grid(self._columns, all_rows).reshape(4, -1).take(index, 1, mode="clip")
                )
        x, y = centres(self._inverse, columns, rows)
        planes, width = self._planes.reshape(4, -1), self._planes.shape[2]
        if not self._smooth:
            x, y = self._nearest(x, y)
            return planes.take(y * width + x, 1)
        (x0, x1, across), (y0, y1, down) = self._neighbours(x, 2), self._neighbours(y, 1)
        upper, lower = (
            _mixed(planes.take(row + x0, 1), planes.take(row + x1, 1), across)
            for row in (y0 * width, y1 * width)
        )
        return _mixed(upper, lower, down)

    def _grid(self, columns: Array, rows: Array) -> Array:
        """Each column in each row. Under an upright matrix, the two axes are sampled apart."""
        x, y = centres(self._inverse, columns, rows)
        if not self._smooth:
            x, y = self._nearest(x, y)
            if len(y) > self._planes.shape[1]:  # Whole rows are the quicker to copy.
                return self._planes.take(x, 2).take(y, 1)
            return self._planes.take(y, 1).take(x, 2)
        (x0, x1, across), (y0, y1, down) = self._neighbours(x, 2), self._neighbours(y, 1)
        first = min(y0.min(), y1.min())
        used = np.ascontiguousarray(self._planes[:, first : max(y0.max(), y1.max()) + 1])
        wide = _mixed(used.take(x0, 2), used.take(x1, 2), across)
        return _mixed(wide.take(y0 - first, 1), wide.take(y1 - first, 1), down[:, None])


class PlanesShader(Shader):
    """Planes that have one pixel for each of a box's."""

    def __init__(self, planes: Array, box: Box) -> None:
        self._planes, self._width = planes.reshape(4, -1), planes.shape[2]
        self._origin = int(box.y0) * self._width + int(box.x0)

    def shade(self, columns: Array, rows: Array) -> Array:
        index = rows.astype(np.intp) * self._width + columns - self._origin
        return self._planes.take(index, axis=1, mode="clip")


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
    planes = np.concatenate(narrowed, axis=1) if narrowed[1:] else narrowed[0]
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
