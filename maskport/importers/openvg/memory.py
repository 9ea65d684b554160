"""C's types and memory, as far as logs need them."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from maskport.base import limits
from maskport.base.errors import MaskportError
from maskport.geometry.arrays import Array
from maskport.geometry.path import LARGEST

_ENUMS = (
    "VGboolean VGErrorCode VGParamType VGRenderingQuality VGPixelLayout VGMatrixMode VGMaskOperation "
    "VGPathDatatype VGPathAbsRel VGPathSegment VGPathCommand VGPathCapabilities VGPathParamType "
    "VGCapStyle VGJoinStyle VGFillRule VGPaintMode VGPaintParamType VGPaintType VGColorRampSpreadMode "
    "VGTilingMode VGImageFormat VGImageQuality VGImageParamType VGImageMode VGImageChannel VGBlendMode "
    "VGUErrorCode VGUArcType"
)
TYPE_NAMES = {
    name: np.dtype(code)
    for code, names in {
        "i1": "char VGbyte int8_t",
        "u1": "void VGubyte uint8_t bool _Bool",
        "<i2": "short VGshort int16_t",
        "<u2": "uint16_t",
        "<i4": "int VGint int32_t EGLint " + _ENUMS,
        "<u4": "VGuint VGbitfield uint32_t VGHandle VGPath VGPaint VGImage VGMaskLayer VGFont",
        "<i8": "long int64_t ptrdiff_t",
        "<u8": "size_t uint64_t",
        "<f4": "float VGfloat",
        "<f8": "double",
    }.items()
    for name in names.split()
}
INT, UINT, FLOAT = TYPE_NAMES["int"], TYPE_NAMES["VGuint"], TYPE_NAMES["float"]


class Type(NamedTuple):
    element: np.dtype[Any]
    is_pointer: bool = False
    shape: tuple[int, ...] = ()
    """An array's lengths; the first is -1 until its initializer gives it."""

    @property
    def size(self) -> int:
        return 8 if self.is_pointer else self.element.itemsize * math.prod(self.shape)


def finite(value: float) -> float:
    """OpenVG takes NaN as 0, and infinity as its largest number."""
    return max(-LARGEST, min(float(value), LARGEST)) if value == value else 0.0


def as_element(value: Any, element: np.dtype[Any]) -> int | float:
    if not isinstance(value, int | float):
        raise MaskportError("a number is expected here")
    if element.kind == "f":
        return float(value) if element.itemsize == 8 else float(np.float32(finite(value)))
    bits = 8 * element.itemsize
    whole = int(value if isinstance(value, int) else finite(value)) & ((1 << bits) - 1)
    return whole - (1 << bits) if element.kind == "i" and whole >> (bits - 1) else whole


def as_elements(values: Any, element: np.dtype[Any]) -> Array:
    values = np.nan_to_num(np.asarray(values, np.float64)).clip(-LARGEST, LARGEST)
    return (values if element.kind == "f" else values.clip(-9e18, 9e18).astype(np.int64)).astype(
        element
    )


class Pointer(NamedTuple):
    memory: Array
    offset: int
    element: np.dtype[Any]
    shape: tuple[int, ...] = ()
    """The lengths of the array that it still names; empty for a plain pointer."""

    @staticmethod
    def to_new(element: np.dtype[Any], shape: tuple[int, ...]) -> Pointer:
        size = element.itemsize * math.prod(shape)
        limits.check("max_input_bytes", size, "the size of an array")
        return Pointer(np.zeros(size, np.uint8), 0, element, shape)

    def plus(self, count: int) -> Pointer:
        step = self.element.itemsize * math.prod(self.shape[1:])
        shape = (1, *self.shape[1:]) if self.shape[1:] else ()
        return Pointer(self.memory, self.offset + count * step, self.element, shape)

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


class Variable:
    """Something that can be assigned to."""

    def __init__(self, kind: Type, place: Pointer | None = None) -> None:
        self.kind, self._place = kind, place
        self._value: Any = 0.0 if kind.element.kind == "f" and not kind.is_pointer else 0

    def get(self) -> Any:
        return (
            self._value if self._place is None else self._place.items(1, self.kind.element).item()
        )

    def set(self, value: Any) -> None:
        value = cast(value, self.kind)
        if self._place is None:
            self._value = value
        else:
            self._place.items(1, self.kind.element)[0] = value

    def address(self) -> Pointer:
        if self.kind.is_pointer:
            raise MaskportError("a pointer to a pointer is not supported")
        if self._place is None:
            self._place = Pointer.to_new(self.kind.element, ())
            self.set(self._value)
        return self._place


def cast(value: Any, kind: Type) -> Any:
    if not kind.is_pointer:
        return as_element(value, kind.element)
    if isinstance(value, Pointer):
        return Pointer(value.memory, value.offset, kind.element)
    if value != 0:
        raise MaskportError("a pointer is expected here")
    return 0
