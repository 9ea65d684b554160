"""OpenVG's image formats.

Unpacked pixels are uint8 RGBA with straight alpha, in the format's own colour space, bottom row
first. An alpha-only format is white.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from maskport.geometry.arrays import Array
from maskport.io.openvg.enums import CONSTANTS, IMAGE_FORMATS
from maskport.raster.color import decode_srgb, encode_srgb

LUMINANCE = (0.2126, 0.7152, 0.0722)


class Format(NamedTuple):
    code: int
    channels: str
    """From the most significant bits down: R, G, B, A, L, or X for unused."""
    widths: tuple[int, ...]
    linear: bool
    premultiplied: bool

    @property
    def bits(self) -> int:
        return sum(self.widths)

    @property
    def has_alpha(self) -> bool:
        return "A" in self.channels

    @property
    def is_full_color(self) -> bool:
        """Whether it holds what the surface holds."""
        return self.has_alpha and self.bits == 32

    @property
    def is_coarse(self) -> bool:
        """Whether its rounding is too large to leave out."""
        return min(self.widths) < 5

    def row_bytes(self, width: int) -> int:
        return (width * self.bits + 7) // 8


@cache
def format_of(code: int) -> Format:
    _, layout, widths, *rest = IMAGE_FORMATS[code].split("_")
    channels = "L" if layout == "BW" else layout.lstrip("sl")
    return Format(code, channels, tuple(map(int, widths)), layout[0] in "lB", bool(rest))


SURFACE = format_of(CONSTANTS["VG_sRGBA_8888"])
LINEAR = format_of(CONSTANTS["VG_lRGBA_8888"])


def unpack(rows: Array, width: int, fmt: Format) -> Array:
    """From rows of bytes, in little-endian words."""
    if fmt.bits >= 8:
        words = np.ascontiguousarray(rows).view(f"<u{fmt.bits // 8}")
    else:
        # The leftmost pixel is in the lowest bits.
        shifts = np.arange(0, 8, fmt.bits, dtype=np.uint8)
        words = (rows[..., None] >> shifts).reshape(len(rows), -1)[:, :width]
    pixels = np.full((len(rows), width, 4), 255, np.uint8)
    shift = fmt.bits
    for channel, bits in zip(fmt.channels, fmt.widths):
        shift -= bits
        top = (1 << bits) - 1
        values = (words >> shift) & top
        if channel != "X":
            place = (
                slice(0, 3)
                if channel == "L"
                else slice("RGBA".index(channel), "RGBA".index(channel) + 1)
            )
            pixels[..., place] = (values if bits == 8 else np.rint(values * (255 / top)))[..., None]
    if fmt.premultiplied:
        straight = pixels[..., :3] * np.float32(255) / np.maximum(pixels[..., 3:], 1)
        pixels[..., :3] = np.minimum(straight + 0.5, 255)
    return pixels


def pack(pixels: Array, fmt: Format) -> Array:
    """The inverse of `unpack`. Bits past the last pixel of a row are zero."""
    values = pixels / 255
    if fmt.premultiplied:
        values[..., :3] *= values[..., 3:]
    words: Array = np.zeros(pixels.shape[:2], "<u4")
    for channel, bits in zip(fmt.channels, fmt.widths):
        level = values[..., "RGBA".index(channel.replace("L", "R").replace("X", "A"))]
        words = (words << bits) | np.rint(level * ((1 << bits) - 1)).astype("<u4")
    if fmt.bits >= 8:
        return words.astype(f"<u{fmt.bits // 8}").view(np.uint8)
    per_byte = 8 // fmt.bits
    words = np.pad(words, ((0, 0), (0, -words.shape[1] % per_byte))).reshape(
        len(words), -1, per_byte
    )
    return (words << np.arange(0, 8, fmt.bits)).sum(axis=2).astype(np.uint8)


def stored(colors: Array, linear: bool, fmt: Format) -> Array:
    """Straight float RGBA, in linear light or not, as the nearest pixels that a format holds."""
    rgb, alpha = np.nan_to_num(colors[..., :3]).clip(0, 1), np.nan_to_num(colors[..., 3]).clip(0, 1)
    if "L" in fmt.channels:
        rgb, linear = ((rgb if linear else decode_srgb(rgb)) @ LUMINANCE)[..., None], True
    if linear != fmt.linear:
        rgb = encode_srgb(rgb) if linear else decode_srgb(rgb)
    pixels = np.full(colors.shape, 255, np.uint8)
    for channel, bits in zip(fmt.channels, fmt.widths):
        top = (1 << bits) - 1
        rounded = lambda values: np.rint(np.floor(values * top + 0.5) * (255 / top))  # noqa: B023
        if channel == "L":
            pixels[..., :3] = rounded(rgb)
        elif channel == "A":
            pixels[..., 3] = rounded(alpha)
        elif channel != "X":
            pixels[..., "RGB".index(channel)] = rounded(rgb[..., "RGB".index(channel)])
    return _held(pixels, fmt)


def _held(pixels: Array, fmt: Format) -> Array:
    """A premultiplied pixel has no colour at alpha 0."""
    return pixels * (pixels[..., 3:] > 0) if fmt.premultiplied else pixels


def converted(pixels: Array, source: Format, target: Format) -> Array:
    if source == target or (
        target.is_full_color and (source.linear == target.linear or source.channels == "A")
    ):
        return pixels if source.premultiplied else _held(pixels, target)
    return stored(pixels / np.float32(255), source.linear, target)
