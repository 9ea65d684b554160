"""Bitmaps to and from files."""

import struct
from base64 import b64encode

import numpy as np

from maskport.base import limits
from maskport.base.errors import MaskportError
from maskport.geometry.arrays import Array
from maskport.io.png import PNG_SIGNATURE, encode_png
from maskport.ir import Bitmap

__all__ = ["PNG_SIGNATURE", "data_uri", "decode_bitmap", "encode_png", "is_bitmap"]


def is_bitmap(data: bytes) -> bool:
    return data.startswith((PNG_SIGNATURE, b"\xff\xd8", b"GIF8", b"RIFF", b"BM"))


def decode_bitmap(data: bytes) -> tuple[Bitmap, bool]:
    """The first frame, upright and in sRGB as a browser shows it, and whether more follow."""
    from PIL import Image

    from maskport.io.bitmap_colors import to_srgb
    from maskport.io.bitmap_files import opened

    try:
        file = opened(data)
        image = file.image
        limits.check_size(*image.size, "an image")
        if image.mode.startswith("I"):
            image = Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
        pixels = np.array(image.convert("RGBA"))
    except Image.DecompressionBombError:
        limits.check("max_pixels", float("inf"), "the size of an image")
        raise
    except (IndexError, struct.error):
        raise MaskportError("the image is damaged: it ends early") from None
    except (OSError, ValueError, SyntaxError, EOFError) as error:
        raise MaskportError(f"the image is damaged: {error}") from None
    if file.clear is not None:
        pixels[file.clear] = 0
    managed = to_srgb(pixels, file)
    # Bytes that weak renderers would show otherwise are not passed on. A photograph with a colour
    # profile is, as it would grow many times over.
    kind = str(file.image.format).lower()
    odd = file.animated or file.orientation != 1 or file.clear is not None or image.mode == "CMYK"
    as_is = kind in ("png", "jpeg") and not odd and (not managed or _is_color_profile(file.profile))
    encoded = (f"image/{kind}", data) if as_is else None
    return Bitmap(_upright(pixels, file.orientation), encoded), file.animated


def _is_color_profile(profile: bytes | None) -> bool:
    return profile is not None and profile[16:20] == b"RGB "


def _upright(pixels: Array, orientation: int) -> Array:
    if orientation > 4:
        pixels = pixels.swapaxes(0, 1)
    down, across = ((1, 1), (1, -1), (-1, -1), (-1, 1))[(orientation - 1) % 4]
    return np.ascontiguousarray(pixels[::down, ::across])


def data_uri(bitmap: Bitmap) -> str:
    media_type, data = bitmap.encoded or ("image/png", encode_png(bitmap.pixels, level=9))
    return f"data:{media_type};base64,{b64encode(data).decode()}"
