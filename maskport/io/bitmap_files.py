"""Opening bitmap files so that Pillow sees their pixels and nothing else.

Pillow warns about odd metadata and large sizes, and refuses long text. Its switches for that are
global, as the filter of warnings is, and so belong to the host. Instead, what could upset it is
taken out or read here, and its decoders are called without `Image.open`.
"""

import io
import struct
import zlib
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from PIL import Image

from maskport.base import limits
from maskport.base.errors import MaskportError
from maskport.geometry.arrays import Array
from maskport.io.png import PNG_SIGNATURE

_ORIENTATION_TAG = 0x112
_LONGEST_PROFILE = 1 << 24
# The code points of ITU-T H.273 for sRGB, BT.2020 and Display P3, and for curves that are not HDR.
_CICP_PRIMARIES = {
    1: None,
    9: (0.3127, 0.329, 0.708, 0.292, 0.17, 0.797, 0.131, 0.046),
    12: (0.3127, 0.329, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06),
}
_CICP_GAMMAS = {4: 2.2, 5: 2.8, 8: 1.0, 13: None}


class Opened(NamedTuple):
    image: Image.Image
    """The first frame."""
    animated: bool = False
    orientation: int = 1
    """As EXIF counts; 1 is upright."""
    profile: bytes | None = None
    gamma: float | None = None
    """The power that gives linear light; None for sRGB's curve."""
    chromaticities: tuple[float, ...] | None = None
    """The x and y of white, red, green and blue."""
    clear: Array | None = None
    """The pixels that have a PNG's one transparent colour."""


def opened(data: bytes) -> Opened:
    if data.startswith(PNG_SIGNATURE):
        return _png(data)
    if data.startswith(b"\xff\xd8"):
        return _jpeg(data)
    if data.startswith((b"GIF87a", b"GIF89a")):
        return _gif(data)
    if data.startswith(b"RIFF") and data[8:12] == b"WEBP":
        from PIL.WebPImagePlugin import WebPImageFile

        # Browsers do not turn a WebP by its EXIF.
        image = WebPImageFile(io.BytesIO(data))
        return Opened(image, image.is_animated, profile=image.info.get("icc_profile"))
    if data.startswith(b"BM"):
        from PIL.BmpImagePlugin import BmpImageFile

        return Opened(BmpImageFile(io.BytesIO(data)))
    raise MaskportError("it is not a PNG, JPEG, GIF, WebP or BMP image")


def _orientation(exif: bytes) -> int:
    tiff = exif.removeprefix(b"Exif\0\0")
    order = "<" if tiff.startswith(b"II") else ">"
    try:
        (start,) = struct.unpack_from(order + "I", tiff, 4)
        (count,) = struct.unpack_from(order + "H", tiff, start)
        for at in range(start + 2, start + 2 + 12 * count, 12):
            tag, value = struct.unpack_from(order + "H6xH", tiff, at)
            if tag == _ORIENTATION_TAG and 1 <= value <= 8:
                return value
    except struct.error:
        pass  # Browsers too ignore damaged EXIF.
    return 1


def _jpeg(data: bytes) -> Opened:
    from PIL.JpegImagePlugin import JpegImageFile

    class WithoutExif(JpegImageFile):
        def getexif(self) -> Image.Exif:
            return Image.Exif()

    image = WithoutExif(io.BytesIO(data))
    orientation = _orientation(image.info.get("exif", b""))
    return Opened(image, False, orientation, image.info.get("icc_profile"))


def _png_chunks(data: bytes) -> Iterator[tuple[bytes, bytes]]:
    """Each chunk's name, and all of it: length, name, content and checksum."""
    at = len(PNG_SIGNATURE)
    while at + 8 <= len(data):
        length, name = struct.unpack_from(">I4s", data, at)
        yield name, data[at : at + length + 12]
        at = len(data) if name == b"IEND" else at + length + 12


def _png(data: bytes) -> Opened:
    from PIL.PngImagePlugin import PngImageFile

    kept, before_pixels, has_pixels = [PNG_SIGNATURE], dict[bytes, bytes](), False
    for name, chunk in _png_chunks(data):
        has_pixels |= name == b"IDAT"
        if name in (b"IHDR", b"PLTE", b"tRNS", b"IDAT", b"IEND"):
            kept.append(chunk)
        if not has_pixels:
            before_pixels.setdefault(name, chunk[8:-4])
    content = lambda name: before_pixels.get(name, b"")
    width, height, depth, color_type = struct.unpack_from(">IIBB", content(b"IHDR"))
    limits.check_size(width, height, "an image")
    plain = b"".join(kept)
    image, clear = PngImageFile(io.BytesIO(plain)), None
    if color_type in (0, 2) and image.info.pop("transparency", None) is not None:
        key = np.frombuffer(content(b"tRNS"), ">u2", color_type + 1)
        samples = np.atleast_3d(np.asarray(image.convert("L") if depth == 1 else image))
        if depth < 8:
            key = key * (255 // (2**depth - 1))
        elif depth == 16 and color_type == 2:
            # Pillow keeps the high bytes. Told that they come last, it keeps the low ones.
            low = PngImageFile(io.BytesIO(plain))
            low.tile = [tile._replace(args="RGB;16L") for tile in low.tile]
            samples = samples.astype(np.uint16) << 8 | np.asarray(low)
        clear = (samples == key).all(axis=2)
        image.info.pop("transparency", None)
    animated = int.from_bytes(content(b"acTL")[:4]) > 1
    file = Opened(image, animated, _orientation(content(b"eXIf")), clear=clear)
    return _with_png_colors(file, content)


def _with_png_colors(file: Opened, content: Callable[[bytes], bytes]) -> Opened:
    """cICP comes first, then iCCP, then sRGB, and last gAMA with cHRM."""
    primaries, curve, *_ = content(b"cICP").ljust(2)
    if primaries in _CICP_PRIMARIES and curve in _CICP_GAMMAS:
        return file._replace(gamma=_CICP_GAMMAS[curve], chromaticities=_CICP_PRIMARIES[primaries])
    file = file._replace(profile=_inflated(content(b"iCCP").partition(b"\0")[2][1:]))
    gamma = int.from_bytes(content(b"gAMA")[:4])
    if content(b"sRGB") or not gamma:
        return file
    corners = struct.unpack(">8I", content(b"cHRM")) if len(content(b"cHRM")) == 32 else ()
    return file._replace(gamma=1e5 / gamma, chromaticities=tuple(v / 1e5 for v in corners) or None)


def _inflated(data: bytes) -> bytes | None:
    try:
        return zlib.decompressobj().decompress(data, _LONGEST_PROFILE)
    except zlib.error:
        return None


def _gif_blocks(data: bytes) -> Iterator[int]:
    """Where each extension and each frame starts."""
    palette = lambda flags: 3 << (1 + (flags & 7)) if flags & 0x80 else 0
    at = 13 + palette(data[10])
    while at + 10 < len(data) and data[at] != ord(";"):
        if data[at] not in b"!,":
            at += 1
            continue
        yield at
        at += 2 if data[at] == ord("!") else 11 + palette(data[at + 9])
        while at < len(data) and data[at]:
            at += 1 + data[at]
        at += 1


def _gif(data: bytes) -> Opened:
    from PIL.GifImagePlugin import GifImageFile

    # Pillow checks sizes where a frame outgrows the screen, and where it is to be wiped afterwards.
    plain, frames = bytearray(data), 0
    for at in _gif_blocks(data):
        if data[at : at + 2] == b"!\xf9":
            plain[at + 3] &= ~0b11100
        elif data[at] == ord(",") and (frames := frames + 1) == 1:
            width, height = struct.unpack_from("<2H", data, 6)
            left, top, across, down = struct.unpack_from("<4H", data, at + 1)
            struct.pack_into("<2H", plain, 6, max(width, left + across), max(height, top + down))
    return Opened(GifImageFile(io.BytesIO(plain)), frames > 1)
