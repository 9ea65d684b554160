"""The filter primitives, on patches of colour planes."""

import math
from typing import NamedTuple

import numpy as np

from maskport.geometry import EMPTY, Box
from maskport.geometry.arrays import Array
from maskport.ir import Color
from maskport.ir import filters as f
from maskport.raster.color import converted, premultiplied, straight
from maskport.raster.compositing import blended

_BLOCK = 96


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
    return isinstance(operation, f.Composite) and operation.k[3] > 0


def apply(operation: f.Operation, inputs: list[Patch], box: Box, linear: bool) -> Array:
    """The result over a box. Every length is in pixels by now."""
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
    return premultiplied(recolored(straight(first), operation))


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


def blurred(patch: Patch, x: float, y: float, box: Box) -> Array:
    if patch.box.is_empty:
        return patch.over(box)
    left, top, right, bottom = box.ints()
    down = _blurred_rows(patch.planes, int(patch.box.y0), y, top, bottom)
    across = _blurred_rows(down.swapaxes(1, 2), int(patch.box.x0), x, left, right)
    return np.ascontiguousarray(across.swapaxes(1, 2))


def _blurred_rows(planes: Array, origin: int, sigma: float, start: int, stop: int) -> Array:
    """The three box blurs that SVG prescribes, as one banded matrix product.

    The boxes are 2 sigma wide, not a whole number of pixels, so the result is smooth in sigma.
    """
    sigma = min(max(sigma, 0.05), 1e9)
    radius = math.ceil(3 * sigma)

    def bell(distance: Array) -> Array:
        x = np.abs(distance) / (2 * sigma)
        return np.where(x < 0.5, 0.75 - x * x, np.maximum(1.5 - x, 0) ** 2 / 2)

    total = bell(np.arange(-radius, radius + 1)).sum() if radius < 4096 else 2 * sigma
    result = np.zeros((len(planes), stop - start, planes.shape[2]), np.float32)
    for low in range(start, stop, _BLOCK):
        high = min(low + _BLOCK, stop)
        first, last = max(low - radius, origin), min(high + radius, origin + planes.shape[1])
        if first < last:
            distances = np.arange(first - high + 1, last - low)
            taps = (bell(distances) / total).astype(np.float32)
            weights = np.lib.stride_tricks.sliding_window_view(taps, last - first)[::-1].copy()
            rows = planes[:, first - origin : last - origin]
            np.matmul(weights, rows, out=result[:, low - start : high - start])
    return result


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
    rx = int(min(operation.x + 0.5013, whole.width))
    ry = int(min(operation.y + 0.5013, whole.height))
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
