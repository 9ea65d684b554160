"""Writing PNG. Pillow tries five filters on every row, which takes longer than drawing it."""

import struct

import numpy as np

from maskport.geometry.arrays import Array

PNG_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_AS_IT_IS, _LESS_THE_ROW_ABOVE = 0, 2
_BYTES_AT_ONCE = 1 << 20
# zlib-ng's first level that looks ahead for a longer match. The next takes twice as long.
_LEVEL = 7
# Flat art packs best as it is. Past this share of pixels unlike both the one before and the one
# above, it is a photograph or a blur, and differences pack better.
_BUSY = 0.3


def _is_busy(pixels: Array) -> bool:
    words = pixels.view(np.uint32)[..., 0]
    some = words[1::8, 1:]
    fresh = (some != words[1::8, :-1]) & (some != words[:-1:8, 1:])
    return np.count_nonzero(fresh) > _BUSY * fresh.size


def encode_png(pixels: Array, level: int = _LEVEL) -> bytes:
    """Straight RGBA as a PNG."""
    from zlib_ng import zlib_ng

    height, width = pixels.shape[:2]
    pixels = np.ascontiguousarray(pixels)
    rows = pixels.reshape(height, 4 * width)
    packer, packed = zlib_ng.compressobj(level), []
    step = max(1, _BYTES_AT_ONCE // (4 * width))
    for top in range(0, height, step):
        part = rows[top : top + step]
        filtered = np.empty((len(part), 1 + 4 * width), np.uint8)
        filtered[:, 0], filtered[:, 1:] = _AS_IT_IS, part
        if _is_busy(pixels[top : top + step]):
            filtered[1:, 0] = _LESS_THE_ROW_ABOVE
            filtered[1:, 1:] -= part[:-1]
        packed.append(packer.compress(filtered.data))
    chunks = (
        b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0),
        b"".join([b"IDAT", *packed, packer.flush()]),
        b"IEND",
    )
    return PNG_SIGNATURE + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib_ng.crc32(chunk))
        for chunk in chunks
    )
