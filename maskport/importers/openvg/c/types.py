"""C's types, with the sizes that they have on a 64-bit little-endian machine."""

from __future__ import annotations

import struct
from dataclasses import dataclass, field
from typing import NamedTuple

from maskport.base.errors import MaskportError, excerpt


@dataclass(frozen=True)
class Number:
    code: str
    """As in the `struct` module."""

    @property
    def size(self) -> int:
        return struct.calcsize(self.code)

    @property
    def is_real(self) -> bool:
        return self.code in "fd"

    @property
    def lowest(self) -> int:
        return -(1 << (8 * self.size - 1)) if self.code in "bhiq" else 0


@dataclass(frozen=True)
class PointerTo:
    target: Type
    code = "Q"
    size = 8


@dataclass(frozen=True)
class ArrayOf:
    item: Type
    length: int | None
    """None until an initializer gives it, or if only the running program knows it."""

    @property
    def size(self) -> int:
        if self.length is None:
            raise MaskportError("the length of this array is not known here")
        return self.item.size * self.length


class Member(NamedTuple):
    name: str
    type: Type
    offset: int


@dataclass(eq=False)
class Record:
    """A struct or a union."""

    name: str
    is_union: bool = False
    members: list[Member] = field(default_factory=list)
    alignment: int = 1
    _end: int | None = None

    @property
    def is_defined(self) -> bool:
        return self._end is not None

    @property
    def size(self) -> int:
        if self._end is None:
            raise MaskportError(f"the members of {excerpt(self.name)} are not declared")
        return self._end + -self._end % self.alignment

    def define(self, members: list[tuple[str, Type]]) -> None:
        end = 0
        for name, kind in members:
            leaf = innermost(kind)
            alignment = leaf.alignment if isinstance(leaf, Record) else leaf.size
            offset = 0 if self.is_union else end + -end % alignment
            self.members.append(Member(name, kind, offset))
            self.alignment, end = max(self.alignment, alignment), max(end, offset + kind.size)
        self._end = max(end, 1)

    def find(self, name: str) -> Member | None:
        """Also among the members of a member that has no name."""
        for member in self.members:
            if member.name == name:
                return member
            inner = member.type
            if not member.name and isinstance(inner, Record) and (found := inner.find(name)):
                return found._replace(offset=member.offset + found.offset)
        return None


@dataclass(frozen=True)
class Signature:
    returns: Type
    parameters: tuple[tuple[str, Type], ...]
    is_variadic: bool = False
    size = 1


Type = Number | PointerTo | ArrayOf | Record | Signature

BOOL, CHAR, INT, UINT, LONG, ULONG, FLOAT, DOUBLE = map(Number, "?biIqQfd")
VOID = Number("B")
ADDRESS = PointerTo(VOID)

_ENUMS = (
    "VGboolean VGErrorCode VGParamType VGRenderingQuality VGPixelLayout VGMatrixMode VGMaskOperation "
    "VGPathDatatype VGPathAbsRel VGPathSegment VGPathCommand VGPathCapabilities VGPathParamType "
    "VGCapStyle VGJoinStyle VGFillRule VGPaintMode VGPaintParamType VGPaintType VGColorRampSpreadMode "
    "VGTilingMode VGImageFormat VGImageQuality VGImageParamType VGImageMode VGImageChannel VGBlendMode "
    "VGFontParamType VGHardwareQueryType VGHardwareQueryResult VGStringID VGUErrorCode VGUArcType"
)
NAMED = {
    name: Number(code)
    for code, names in {
        "?": "bool _Bool",
        "b": "char VGbyte int8_t",
        "B": "void VGubyte uint8_t",
        "h": "short VGshort int16_t",
        "H": "uint16_t",
        "i": "int VGint int32_t EGLint " + _ENUMS,
        "I": "VGuint VGbitfield uint32_t EGLBoolean VGHandle VGPath VGPaint VGImage VGMaskLayer VGFont",
        "q": "long int64_t ptrdiff_t intptr_t",
        "Q": "size_t uint64_t uintptr_t",
        "f": "float VGfloat",
        "d": "double",
    }.items()
    for name in names.split()
}


def innermost(kind: Type) -> Type:
    while isinstance(kind, ArrayOf):
        kind = kind.item
    return kind


def decayed(kind: Type) -> Type:
    """What an array or a function is as a value."""
    if isinstance(kind, ArrayOf):
        return PointerTo(kind.item)
    return PointerTo(kind) if isinstance(kind, Signature) else kind


def common(a: Number, b: Number = INT) -> Number:
    """The usual arithmetic conversions."""
    return Number(next((code for code in "dfQqI" if code in (a.code, b.code)), "i"))
