"""The words after `#pragma maskport surface W H`."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from maskport.base.errors import MaskportError, excerpt
from maskport.io.openvg.pixel_formats import SURFACE, Format

_LAYOUT = re.compile(r"(RGBA?|LA?|A)_([1-8]+)")
_MASK = re.compile(r"nomask|mask_([1-8])")
_FLAGS = ("linear", "premultiplied", "multisampled")


class Description(NamedTuple):
    format: Format = SURFACE
    mask_bits: int = 8
    is_multisampled: bool = False


def described(words: Sequence[object]) -> Description:
    fmt, mask_bits = SURFACE, 8
    for word in map(str, words):
        if (layout := _LAYOUT.fullmatch(word)) and len(layout[1]) == len(layout[2]):
            fmt = fmt._replace(channels=layout[1], widths=tuple(map(int, layout[2])))
        elif mask := _MASK.fullmatch(word):
            mask_bits = int(mask[1] or 0)
        elif word not in _FLAGS:
            raise MaskportError(
                f'"{excerpt(word)}" is not a layout such as RGB_565, nomask, mask_4, {", ".join(_FLAGS)}'
            )
    fmt = fmt._replace(linear="linear" in words, premultiplied="premultiplied" in words)
    return Description(fmt, mask_bits, "multisampled" in words)
