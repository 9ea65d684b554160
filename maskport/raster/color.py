"""Colour as planes: float32 arrays whose first axis is red, green, blue and alpha.

Planes are premultiplied unless a name says otherwise.
"""

import numpy as np

from maskport.geometry.arrays import Array
from maskport.ir.paints import LUMA


def straight(planes: Array) -> Array:
    result = planes / np.maximum(planes[3], np.float32(1e-20))
    result[3] = planes[3]
    return np.minimum(result, 1, out=result)


def premultiplied(planes: Array) -> Array:
    """Premultiply in place."""
    planes[:3] *= planes[3]
    return planes


def decode_srgb(values: Array) -> Array:
    return np.where(values <= 0.04045, values / 12.92, ((values + 0.055) / 1.055) ** 2.4)


def encode_srgb(values: Array) -> Array:
    curved = 1.055 * np.maximum(values, 0.003) ** (1 / 2.4) - 0.055
    return np.where(values <= 0.0031308, values * 12.92, curved)


def converted(planes: Array, to_linear: bool) -> Array:
    result = straight(planes)
    result[:3] = (decode_srgb if to_linear else encode_srgb)(result[:3])
    return premultiplied(result)


def luminance(planes: Array) -> Array:
    return LUMA[0] * planes[0] + LUMA[1] * planes[1] + LUMA[2] * planes[2]


def planes_of(pixels: Array) -> Array:
    """From straight uint8 pixels, with the channels last."""
    planes = np.moveaxis(pixels, -1, 0).astype(np.float32, order="C")
    planes *= 1 / 255
    return premultiplied(planes)


def packed(planes: Array, keep_premultiplied: bool = False) -> Array:
    """One little-endian uint32 for each pixel, with red in the lowest byte."""
    scaled = np.minimum(planes, 1) if keep_premultiplied else straight(planes)
    scaled *= 255
    scaled += 0.5
    levels = np.maximum(scaled, 0, out=scaled).astype(np.int32).view(np.uint32)
    words = levels[0] | (levels[1] << 8) | (levels[2] << 16) | (levels[3] << 24)
    if not keep_premultiplied:
        words *= np.minimum(levels[3], 1)
    return words.astype("<u4", copy=False)


def unpacked(words: Array) -> Array:
    return words.view(np.uint8).reshape(*words.shape, 4)
