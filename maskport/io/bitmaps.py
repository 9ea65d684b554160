"""Bitmaps to and from files."""

import io
import struct
import warnings
import zlib
from base64 import b64encode

import numpy as np

from maskport.base import limits
from maskport.base.errors import MaskportError
from maskport.geometry.arrays import Array
from maskport.ir import Bitmap

PNG_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_FORMATS = ("PNG", "JPEG", "GIF", "WEBP", "BMP")
_EXIF_ORIENTATION = 0x112


def is_bitmap(data: bytes) -> bool:
    return data.startswith((PNG_SIGNATURE, b"\xff\xd8", b"GIF8", b"RIFF", b"BM"))


def decode_bitmap(data: bytes) -> tuple[Bitmap, bool]:
    """The first frame, upright and in sRGB as a browser shows it, and whether more follow."""
    from PIL import Image, ImageOps, UnidentifiedImageError

    if data.startswith(PNG_SIGNATURE) and len(data) >= 24:
        width, height = struct.unpack(">II", data[16:24])
        limits.check_size(width, height, "an image")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            opened = Image.open(io.BytesIO(data), formats=_FORMATS)
            limits.check_size(*opened.size, "an image")
            animated = getattr(opened, "is_animated", False)
            turned = opened.getexif().get(_EXIF_ORIENTATION, 1) != 1
            image = (ImageOps.exif_transpose(opened) if turned else None) or opened
            if image.mode.startswith("I"):
                image = Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
            pixels = np.array(image.convert("RGBA"))
            profile = opened.info.get("icc_profile")
            if profile and image.mode in ("RGB", "RGBA", "P", "CMYK"):
                from PIL import ImageCms

                colors = image if image.mode == "CMYK" else Image.fromarray(pixels[..., :3])
                srgb = ImageCms.createProfile("sRGB")
                try:
                    managed = ImageCms.profileToProfile(
                        colors, io.BytesIO(profile), srgb, outputMode="RGB"
                    )
                    pixels[..., :3] = np.asarray(managed)
                except ImageCms.PyCMSError:
                    pass  # Browsers too ignore a profile that they cannot use.
    except Image.DecompressionBombError:
        limits.check("max_pixels", float("inf"), "the size of an image")
        raise
    except UnidentifiedImageError:
        raise MaskportError("it is not a PNG, JPEG, GIF, WebP or BMP image") from None
    except (OSError, ValueError, SyntaxError, EOFError, struct.error) as error:
        raise MaskportError(f"the image is damaged: {error}") from None
    # Bytes that weak renderers would show otherwise are not passed on.
    as_is = opened.format in ("PNG", "JPEG") and not (animated or turned or image.mode == "CMYK")
    return Bitmap(
        pixels, (f"image/{str(opened.format).lower()}", data) if as_is else None
    ), animated


def encode_png(pixels: Array, level: int = 1) -> bytes:
    """Straight RGBA as a PNG. Each row is stored as its difference from the row above.

    Pillow tries five filters on every row, which takes longer than drawing the picture.
    """
    height, width = pixels.shape[:2]
    rows = pixels.reshape(height, 4 * width)
    packer, packed = zlib.compressobj(level), []
    step = max(1, (1 << 20) // (4 * width))
    for top in range(0, height, step):
        part = rows[top : top + step]
        filtered = np.empty((len(part), 1 + 4 * width), np.uint8)
        filtered[:, 0] = 2
        np.subtract(part[1:], part[:-1], out=filtered[1:, 1:])
        filtered[0, 1:] = part[0] - rows[top - 1] if top else part[0]
        packed.append(packer.compress(filtered.data))
    chunks = (
        b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0),
        b"".join([b"IDAT", *packed, packer.flush()]),
        b"IEND",
    )
    return PNG_SIGNATURE + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )


def data_uri(bitmap: Bitmap) -> str:
    media_type, data = bitmap.encoded or ("image/png", encode_png(bitmap.pixels, level=9))
    return f"data:{media_type};base64,{b64encode(data).decode()}"
