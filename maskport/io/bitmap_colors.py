"""From a bitmap file's own colours to sRGB, as a browser shows them."""

import io

import numpy as np
from PIL import Image

from maskport.geometry.arrays import Array
from maskport.io.bitmap_files import Opened
from maskport.raster.color import decode_srgb, encode_srgb

_SRGB = (0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06)
# Bradford's cone responses, in which one white is scaled to another.
_CONES = np.array([[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]])
# Chromium takes a gamma within 5% of 2.2, with no primaries, to mean sRGB.
_USUAL_GAMMA, _GAMMA_SLACK = 2.2, 0.05
_PIXELS_AT_ONCE = 1 << 18


def to_srgb(pixels: Array, file: Opened) -> bool:
    """Convert the file's RGBA pixels in place. Returns whether it has colours of its own."""
    if file.profile and _by_profile(pixels, file.image, file.profile):
        return True
    gamma, corners = file.gamma, file.chromaticities
    if corners is None and (gamma is None or abs(_USUAL_GAMMA / gamma - 1) < _GAMMA_SLACK):
        return False
    try:
        mixing = np.linalg.solve(_to_cones(_SRGB), _to_cones(corners or _SRGB))
    except (np.linalg.LinAlgError, ZeroDivisionError):
        mixing = np.eye(3)
    levels = np.arange(256, dtype=np.float32) / 255
    light = decode_srgb(levels) if gamma is None else levels**gamma
    flat = pixels.reshape(-1, 4)
    for start in range(0, len(flat), _PIXELS_AT_ONCE):
        part = flat[start : start + _PIXELS_AT_ONCE, :3]
        mixed = light[part] @ mixing.T.astype(np.float32)
        part[...] = encode_srgb(np.fmin(np.fmax(mixed, 0), 1)) * 255 + 0.5
    return True


def _to_cones(chromaticities: tuple[float, ...]) -> Array:
    """The matrix from linear RGB to cone responses, in which white is (1, 1, 1)."""
    pairs = zip(chromaticities[0::2], chromaticities[1::2])
    cones = _CONES @ np.array([(x / y, 1, (1 - x - y) / y) for x, y in pairs]).T
    white, primaries = cones[:, :1], cones[:, 1:]
    return primaries * np.linalg.solve(primaries, white).T / white


def _by_profile(pixels: Array, image: Image.Image, profile: bytes) -> bool:
    from PIL import ImageCms

    grey = profile[16:20] == b"GRAY"
    if grey and Image.getmodebase(image.mode) != "L":
        return False
    if grey:
        colors = Image.fromarray(np.arange(256, dtype=np.uint8)[None])
    else:
        colors = image if image.mode == "CMYK" else Image.fromarray(pixels[..., :3])
    try:
        managed = ImageCms.profileToProfile(
            colors,
            io.BytesIO(profile),
            ImageCms.createProfile("sRGB"),
            outputMode="RGB",
            # The optimized tables for grey are coarse in the shadows.
            flags=ImageCms.Flags.NOOPTIMIZE if grey else ImageCms.Flags.NONE,
        )
    except ImageCms.PyCMSError:
        return False  # Browsers too ignore a profile that they cannot use.
    pixels[..., :3] = np.asarray(managed)[0][pixels[..., 0]] if grey else np.asarray(managed)
    return True
