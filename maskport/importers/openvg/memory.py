"""The numbers and the memory that a log hands to OpenVG."""

from __future__ import annotations

import struct
from typing import Any, NamedTuple

import numpy as np

from maskport.base.errors import MaskportError
from maskport.geometry.arrays import Array
from maskport.geometry.path import LARGEST

BYTE, SHORT, INT, UINT, FLOAT, DOUBLE = map(np.dtype, ("i1", "<i2", "<i4", "<u4", "<f4", "<f8"))
_SINGLE = struct.Struct("f")


def finite(value: float) -> float:
    """OpenVG takes NaN as 0, and infinity as its largest number."""
    if -LARGEST <= value <= LARGEST:
        return float(value)
    return LARGEST if value > 0 else -LARGEST if value < 0 else 0.0


def as_float(value: float) -> float:
    return float(_SINGLE.unpack(_SINGLE.pack(finite(value)))[0])


def as_unsigned(value: float) -> int:
    return (value if isinstance(value, int) else int(finite(value))) & 0xFFFFFFFF


def as_int(value: float) -> int:
    return (as_unsigned(value) ^ 0x80000000) - 0x80000000


def as_elements(values: Any, element: np.dtype[Any]) -> Array:
    values = np.asarray(values, np.float64)
    largest = LARGEST if element.kind == "f" else 9e18
    if not np.vdot(values, values) <= largest * largest:
        values = np.nan_to_num(values).clip(-largest, largest)
    return (values if element.kind in "fb" else values.astype(np.int64)).astype(element)


class Pointer(NamedTuple):
    memory: Array
    offset: int

    def bytes_at(self, start: int, size: int) -> Array:
        start += self.offset
        if start < 0 or start + size > len(self.memory):
            have = len(self.memory) - self.offset
            raise MaskportError(
                f"this needs {start - self.offset + size} bytes of an array that has {have}"
            )
        return self.memory[start : start + size]

    def items(self, count: int, element: np.dtype[Any]) -> Array:
        """A view, which can be written to."""
        return self.bytes_at(0, max(count, 0) * element.itemsize).view(element)

    def floats(self, count: int) -> list[float]:
        return [finite(value) for value in self.items(count, FLOAT).tolist()]

    def rows(self, length: int, count: int, stride: int) -> Array:
        """A view of rows of bytes. The stride may be zero or negative."""
        self.bytes_at(0, length)
        self.bytes_at((count - 1) * stride, length)
        return np.ndarray((count, length), np.uint8, self.memory.data, self.offset, (stride, 1))
