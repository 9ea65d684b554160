"""The filter primitives, on patches of colour planes."""

import math
from typing import NamedTuple

import numpy as np

from maskport.base import limits
from maskport.geometry import EMPTY, Affine, Box
from maskport.geometry.arrays import Array
from maskport.ir import Color
from maskport.ir import filters as f
from maskport.raster.color import converted, premultiplied, straight
from maskport.raster.compositing import blended
from maskport.raster.images import TextureShader
from maskport.raster.lighting import lit
from maskport.raster.noise import turbulence
from maskport.raster.runs import RUNS_IN_CACHE

# Rows of a blur in one matrix product: with more, most of the matrix is zeros.
_BLOCK = 96
# A kernel of this many cells may run over as many pixels as the limit allows.
_CHEAP_KERNEL = 25
# Just over a half, so that a radius of exactly 1.5 pixels rounds the same way every time.
_ROUNDING = 0.5013


class Patch(NamedTuple):
    """Colour planes over a box of pixels, and clear outside it."""

    box: Box
    planes: Array

    def over(self, box: Box) -> Array:
        """The planes of any box. This may be a view."""
        if box.is_empty:
            return CLEAR.planes
        if self.box.contains(box):
            x0, y0, x1, y1 = box.moved(-self.box.x0, -self.box.y0).ints()
            return self.planes[:, y0:y1, x0:x1]
        result = Patch(
            box, np.zeros((len(self.planes), int(box.height), int(box.width)), np.float32)
        )
        shared = box.intersection(self.box)
        if not shared.is_empty:
            result.over(shared)[...] = self.over(shared)
        return result.planes

    def continued(self, frame: Box, box: Box, wrap: bool) -> Array:
        """The planes of a box. Beyond `frame` its edge goes on or, with `wrap`, all of it repeats."""
        if frame.is_empty or self.box.is_empty:
            return Patch(EMPTY, self.planes).over(box)
        if frame.contains(box):
            return self.over(box)
        x, y = (
            low + (at - low) % (high - low) if wrap else at.clip(low, high - 1)
            for at, low, high in (
                (np.arange(box.x0, box.x1), frame.x0, frame.x1),
                (np.arange(box.y0, box.y1), frame.y0, frame.y1),
            )
        )
        # Outside its own box it is clear all the way, so one pixel of that will do.
        x0, y0, x1, y1 = self.box.ints()
        x, y = x.clip(x0 - 1, x1), y.clip(y0 - 1, y1)
        used = Box(int(x.min()), int(y.min()), int(x.max()) + 1, int(y.max()) + 1)
        return self.over(used)[:, y - y.min()][:, :, x - x.min()]


class Place(NamedTuple):
    """Where a primitive works. The boxes are of whole pixels."""

    box: Box
    """What it is to make."""
    region: Box
    frame: Box
    """The region of its first input."""
    grid: Affine
    """From the filter's units to pixels; it only scales and moves."""
    linear: bool


CLEAR = Patch(EMPTY, np.zeros((4, 0, 0), np.float32))


def color_planes(color: Color, linear: bool) -> Array:
    planes = np.array(color.premultiplied(), np.float32).reshape(4, 1, 1)
    return converted(planes, True) if linear else planes


def paints_clear_pixels(operation: f.Operation) -> bool:
    if isinstance(operation, f.Flood):
        return operation.color.alpha > 0
    if isinstance(operation, f.ColorMatrix):
        return operation.values[19] > 0
    if isinstance(operation, f.ComponentTransfer):
        return bool(transferred(np.zeros(1, np.float32), operation.functions[3])[0] > 0)
    if isinstance(operation, f.Convolution):
        return operation.bias > 0 or operation.edges == "wrap"
    if isinstance(operation, f.Turbulence | f.Picture | f.Tile | f.Lighting):
        return True
    return isinstance(operation, f.Composite) and operation.k[3] > 0


def apply(operation: f.Operation, inputs: list[Patch], place: Place) -> Array:
    """The result over the place's box. The lengths of blurs, offsets and radii are pixels by now."""
    box, linear = place.box, place.linear
    if isinstance(operation, f.Turbulence):
        return turbulence(operation, box, place.grid, place.region)
    if isinstance(operation, f.Tile):
        return inputs[0].continued(place.frame, box, wrap=True)
    if isinstance(operation, f.Lighting):
        alpha = Patch(inputs[0].box, inputs[0].planes[3:])
        heights = alpha.continued(place.region, box.grown(1), wrap=False)[0]
        return lit(heights, operation, box, place.grid, linear)
    if isinstance(operation, f.Convolution):
        return _convolved(inputs[0], operation, place)
    if isinstance(operation, f.Displacement):
        return _displaced(inputs[0], inputs[1], operation, place)
    if isinstance(operation, f.Flood):
        shape = (4, int(box.height), int(box.width))
        return np.broadcast_to(color_planes(operation.color, linear), shape)
    if isinstance(operation, f.Blur):
        return blurred(inputs[0], operation.x, operation.y, box)
    if isinstance(operation, f.Offset):
        return _shifted(inputs[0], operation.dx, operation.dy, box)
    if isinstance(operation, f.Morphology):
        return _morphed(inputs[0], operation, box)
    if isinstance(operation, f.DropShadow):
        return _shadowed(inputs[0], operation, box, linear)
    if isinstance(operation, f.Merge) or operation == f.Blend("normal"):
        layers = inputs if isinstance(operation, f.Merge) else inputs[::-1]
        result, *upper = [patch.over(box) for patch in layers if patch.box.overlaps(box)] or [
            CLEAR.over(box)
        ]
        for planes in upper:
            result = blended(result, planes, "normal")
        return result
    first = inputs[0].over(box)
    if isinstance(operation, f.Blend):
        return blended(inputs[1].over(box), first, operation.mode)
    if isinstance(operation, f.Composite):
        return _composited(first, inputs[1].over(box), operation)
    assert isinstance(operation, f.ColorMatrix | f.ComponentTransfer)
    result = np.empty(first.shape, np.float32)
    rows = max(1, RUNS_IN_CACHE // first.shape[2])
    for part in (slice(top, top + rows) for top in range(0, first.shape[1], rows)):
        result[:, part] = premultiplied(recolored(straight(first[:, part]), operation))
    return result


def recolored(colors: Array, operation: f.ColorMatrix | f.ComponentTransfer) -> Array:
    """Apply a per-pixel operation to straight colour."""
    if isinstance(operation, f.ColorMatrix):
        matrix = np.array(operation.values, np.float32).reshape(4, 5)
        result = (matrix[:, :4] @ colors.reshape(4, -1) + matrix[:, 4:]).reshape(colors.shape)
    else:
        result = np.array(list(map(transferred, colors, operation.functions)), np.float32)
    return np.fmin(np.fmax(result, 0), 1)


def transferred(plane: Array, function: f.Transfer) -> Array:
    kind, values = function
    if kind == "linear":
        return plane * values[0] + values[1]
    if kind == "gamma":
        return values[0] * np.maximum(plane, 0) ** values[1] + values[2]
    if kind == "table" and values:
        return np.interp(plane, np.linspace(0, 1, len(values)), values)
    if kind == "discrete" and values:
        return np.take(values, (plane * len(values) + 1e-4).astype(np.intp), mode="clip")
    return plane


def _composited(top: Array, under: Array, operation: f.Composite) -> Array:
    if operation.operator == "arithmetic":
        k1, k2, k3, k4 = operation.k
        result = np.fmin(np.fmax(k1 * top * under + k2 * top + k3 * under + k4, 0), 1)
        return np.minimum(result, result[3])
    own, other = {
        "over": (1, 1 - top[3]),
        "in": (under[3], 0),
        "out": (1 - under[3], 0),
        "atop": (under[3], 1 - top[3]),
        "xor": (1 - under[3], 1 - top[3]),
        "lighter": (1, 1),
    }[operation.operator]
    return np.minimum(top * own + under * other, 1)


def _convolved(patch: Patch, operation: f.Convolution, place: Place) -> Array:
    box, (x, y) = place.box, operation.target
    width, height = int(box.width), int(box.height)
    cost = width * height * len(operation.kernel) / _CHEAP_KERNEL
    limits.check("max_pixels", cost, f"the work for a kernel of {len(operation.kernel)} cells")
    kernel = np.reshape(operation.kernel, (-1, operation.columns))[::-1, ::-1] / operation.divisor
    rows, columns = kernel.shape
    under = Box(box.x0 - x, box.y0 - y, box.x1 - x + columns - 1, box.y1 - y + rows - 1)
    if operation.edges == "none":
        planes = patch.over(under)
    else:
        planes = patch.continued(place.region, under, wrap=operation.edges == "wrap")
    planes = straight(planes) if operation.keeps_alpha else planes
    total = np.full((4, height, width), operation.bias, np.float32)
    for row, column in np.argwhere(kernel):
        total += planes[:, row : row + height, column : column + width] * float(kernel[row, column])
    total = np.fmin(np.fmax(total, 0), 1)
    if not operation.keeps_alpha:
        return np.minimum(total, total[3])
    total[3] = patch.over(box)[3]
    return premultiplied(total)


def _displaced(patch: Patch, guide: Patch, operation: f.Displacement, place: Place) -> Array:
    """Browsers take the nearest pixel. That would jump when a number is rounded, so this mixes."""
    box, framed = place.box, patch.box.grown(1)
    if patch.box.is_empty:
        return patch.over(box)
    shares = straight(guide.over(box)) - 0.5
    x, y = (shares["RGBA".index(name)] for name in (operation.x_channel, operation.y_channel))
    x = x * (operation.scale * place.grid.a) + np.arange(box.x0, box.x1)
    y = y * (operation.scale * place.grid.d) + np.arange(box.y0, box.y1)[:, None]
    # Half a pixel off the grid, or the shader would take every point for a pixel's centre.
    placing = Affine.translate(framed.x0 + 0.5, framed.y0 + 0.5)
    x, y = x.clip(framed.x0, framed.x1) + 0.5, y.clip(framed.y0, framed.y1) + 0.5
    return TextureShader(patch.over(framed), placing, smooth=True).shade(x, y)


def blurred(patch: Patch, x: float, y: float, box: Box) -> Array:
    if patch.box.is_empty:
        return patch.over(box)
    left, top, right, bottom = box.ints()
    # A shadow is black: three of its planes are zero.
    is_black = len(patch.planes) == 4 and not patch.planes[:3].any()
    planes = patch.planes[3:] if is_black else patch.planes
    down = _blurred_rows(planes, int(patch.box.y0), y, top, bottom)
    across = _blurred_rows(down.swapaxes(1, 2), int(patch.box.x0), x, left, right)
    if not is_black:
        return np.ascontiguousarray(across.swapaxes(1, 2))
    result = np.zeros((4, bottom - top, right - left), np.float32)
    result[3] = across[0].T
    return result


def _blurred_rows(planes: Array, origin: int, sigma: float, start: int, stop: int) -> Array:
    """The three box blurs that SVG prescribes, as one banded matrix product.

    The boxes are 2 sigma wide, not a whole number of pixels, so the result is smooth in sigma.
    """
    sigma = min(max(sigma, 0.05), 1e9)
    radius, end = math.ceil(3 * sigma), origin + planes.shape[1]
    nearest, farthest = max(origin - stop + 1, -radius - _BLOCK), min(end - start, radius + _BLOCK)
    taps = _taps(sigma, nearest, farthest)
    result = np.zeros((len(planes), stop - start, planes.shape[2]), np.float32)
    for low in range(start, stop, _BLOCK):
        high = min(low + _BLOCK, stop)
        first, last = max(low - radius, origin), min(high + radius, end)
        if first < last:
            # Each row of the matrix is the one above, moved on by one.
            shape, offset = (high - low, last - first), 4 * (first - low - nearest)
            weights = np.ndarray(shape, np.float32, taps, offset, (-4, 4)).copy()
            rows = planes[:, first - origin : last - origin]
            np.matmul(weights, rows, out=result[:, low - start : high - start])
    return result


def _taps(sigma: float, start: int, stop: int) -> Array:
    """The blur's weights at these distances."""
    bell = lambda distances: _bell(np.abs(distances) / (2 * sigma))
    radius = math.ceil(3 * sigma)
    if start <= -radius and radius < stop:
        weights = bell(np.arange(start, stop))
        return (weights / weights.sum()).astype(np.float32)
    total = bell(np.arange(-radius, radius + 1)).sum() if radius < 4096 else 2 * sigma
    return (bell(np.arange(start, stop)) / total).astype(np.float32)


def _bell(x: Array) -> Array:
    return np.where(x < 0.5, 0.75 - x * x, np.maximum(1.5 - x, 0) ** 2 / 2)


def _shifted(patch: Patch, dx: float, dy: float, box: Box) -> Array:
    whole_x, whole_y = math.floor(dx), math.floor(dy)
    x0, y0, x1, y1 = box.moved(-whole_x, -whole_y)
    planes = patch.over(Box(x0 - 1, y0 - 1, x1, y1))
    across, down = dx - whole_x, dy - whole_y
    planes = planes[:, :, 1:] * (1 - across) + planes[:, :, :-1] * across
    return planes[:, 1:] * (1 - down) + planes[:, :-1] * down


def _shadowed(patch: Patch, shadow: f.DropShadow, box: Box, linear: bool) -> Array:
    cast = box.moved(-math.floor(shadow.dx), -math.floor(shadow.dy)).grown(1)
    soft = blurred(Patch(patch.box, patch.planes[3:]), shadow.x, shadow.y, cast)
    alpha = _shifted(Patch(cast, soft), shadow.dx, shadow.dy, box)
    return blended(alpha * color_planes(shadow.color, linear), patch.over(box), "normal")


def _morphed(patch: Patch, operation: f.Morphology, box: Box) -> Array:
    whole = box.union(patch.box)
    rx = int(min(operation.x + _ROUNDING, whole.width))
    ry = int(min(operation.y + _ROUNDING, whole.height))
    pick = np.maximum if operation.dilate else np.minimum
    planes = patch.over(Box(box.x0 - rx, whole.y0, box.x1 + rx, whole.y1))
    across = Patch(Box(box.x0, whole.y0, box.x1, whole.y1), _window(planes, rx, pick))
    return _window(across.over(box.grown(0, ry)).swapaxes(1, 2), ry, pick).swapaxes(1, 2)


def _window(planes: Array, radius: int, pick: np.ufunc) -> Array:
    """The extreme of each window along the last axis, by doubling."""
    width = 1
    while width <= 2 * radius:
        step = min(width, 2 * radius + 1 - width)
        planes = pick(planes[..., step:], planes[..., :-step])
        width += step
    return planes
