"""What a variable starts as: a value, or a list in braces with C's rules for leaving them out."""

from __future__ import annotations

import struct
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from maskport.base import limits
from maskport.base.errors import MaskportError, excerpt
from maskport.importers.openvg.c.machine import Machine, Storage
from maskport.importers.openvg.c.operations import Get, Value, converted, writer
from maskport.importers.openvg.c.scanner import tokens_of
from maskport.importers.openvg.c.type_names import TypeNames
from maskport.importers.openvg.c.types import (
    ArrayOf,
    Number,
    PointerTo,
    Record,
    Type,
    innermost,
)
from maskport.importers.openvg.memory import as_elements


@dataclass
class _Level:
    """An array or a struct that is being filled, and its next part."""

    type: Type
    offset: int
    index: int = 0

    @property
    def is_full(self) -> bool:
        if isinstance(self.type, ArrayOf):
            return self.type.length is not None and self.index >= self.type.length
        return self.index >= (len(self.type.members) if isinstance(self.type, Record) else 1)

    def part(self) -> _Level:
        if self.is_full or self.index < 0:
            raise MaskportError("this list has more values than there is room for")
        if isinstance(self.type, ArrayOf):
            return _Level(self.type.item, self.offset + self.index * self.type.item.size)
        if isinstance(self.type, Record):
            _, kind, offset = self.type.members[self.index]
            return _Level(kind, self.offset + offset)
        return _Level(self.type, self.offset)

    def advance(self) -> None:
        is_union = isinstance(self.type, Record) and self.type.is_union
        self.index = 1 << 62 if is_union else self.index + 1


class Initializer:
    """Constants go into bytes at once; only the rest is worked out each time that it runs."""

    def __init__(self, parser: TypeNames, machine: Machine, kind: Type) -> None:
        self._parser, self._cursor, self._machine = parser, parser.cursor, machine
        self._bytes = bytearray()
        self._stores: list[tuple[int, Callable[[int, object], None], Get]] = []
        self._end = 0
        if self._starts_list():
            self._list(_Level(kind, 0))
        else:
            self._value(_Level(kind, 0), parser.assignment())
        if isinstance(kind, ArrayOf) and kind.length is None:
            kind = ArrayOf(kind.item, max(-(-self._end // kind.item.size), 1))
        self.type = kind

    def action(self, storage: Storage) -> Callable[[], None]:
        machine, start, stores = self._machine, self._bytes, self._stores

        def initialize() -> None:
            values = [get() for _, _, get in stores]
            size, address = len(storage.block.data), storage.block.address
            machine.bytes_at(address, max(size, len(start)))[:] = start.ljust(size, b"\0")
            for (offset, write, _), value in zip(stores, values):
                write(address + offset, value)

        return initialize

    def _starts_list(self) -> bool:
        return self._cursor.word == "{" or self._cursor.peek().kind == "numbers"

    def _put(self, offset: int, data: bytes) -> None:
        self._reach(offset + len(data))
        self._bytes += bytes(max(offset - len(self._bytes), 0))
        self._bytes[offset : offset + len(data)] = data

    def _reach(self, end: int) -> None:
        limits.check("max_input_bytes", end, "the size of an array")
        self._end = max(self._end, end)

    def _value(self, place: _Level, value: Value) -> None:
        kind = place.type
        if _is_string_for(kind, value):
            assert isinstance(kind, ArrayOf)
            self._put(place.offset, bytes(self._machine.rest(value.get()))[: kind.length])
            return
        value = converted(value, kind)
        if value.is_constant and isinstance(kind, Number | PointerTo):
            self._put(place.offset, struct.pack(kind.code, value.get()))
        else:
            self._reach(place.offset + kind.size)
            self._stores.append((place.offset, writer(self._machine, kind), value.get))

    def _numbers(self, whole: _Level) -> bool:
        """Store a list of plain numbers in bulk, or else spell it out for the parser."""
        token, kind, leaf = self._cursor.take(), whole.type, innermost(whole.type)
        if not isinstance(kind, ArrayOf) or not isinstance(leaf, Number):
            spelled = ",\\\n".join(f"{value:.17g}" for value in token.value.tolist())
            tokens = tokens_of(spelled + "}")
            self._cursor.put_back([each._replace(line=token.line) for each in tokens])
            return False
        if kind.length is not None and len(token.value) > (room := kind.size // leaf.size):
            raise MaskportError(f"an array of {room} is given {len(token.value)} values")
        self._put(whole.offset, as_elements(token.value, np.dtype(leaf.code)).tobytes())
        return True

    def _list(self, whole: _Level) -> None:
        cursor, levels = self._cursor, [whole]
        if not cursor.accept("{") and self._numbers(whole):
            return
        cursor.deeper(1)
        while not cursor.accept("}"):
            if cursor.word in (".", "["):
                levels = self._designated(whole)
            while len(levels) > 1 and levels[-1].is_full:
                levels.pop()
                levels[-1].advance()
            place = levels[-1].part()
            if self._starts_list():
                self._reach(place.offset + 1)
                self._list(place)
            else:
                value = self._parser.assignment()
                if not whole.index and _is_string_for(whole.type, value):
                    place = whole
                while _holds_parts(place.type, value):
                    levels.append(place)
                    place = place.part()
                self._value(place, value)
            levels[-1].advance()
            if cursor.word != "}":
                cursor.expect(",")
        cursor.deeper(-1)

    def _designated(self, whole: _Level) -> list[_Level]:
        cursor, levels = self._cursor, [whole]
        while True:
            level = levels[-1]
            if cursor.take().text == "[":
                level.index = self._parser.integer()
                cursor.expect("]")
            else:
                name = cursor.name()
                members = level.type.members if isinstance(level.type, Record) else []
                names = [member.name for member in members]
                if name not in names:
                    raise MaskportError(f"this has no member {excerpt(name)}")
                level.index = names.index(name)
            place = level.part()
            if cursor.word not in (".", "["):
                cursor.expect("=")
                return levels
            levels.append(place)


def _is_string_for(kind: Type, value: Value) -> bool:
    """Only a string is a constant array."""
    is_string = isinstance(value.type, ArrayOf) and value.is_constant
    return is_string and isinstance(kind, ArrayOf) and kind.item in (Number("b"), Number("B"))


def _holds_parts(kind: Type, value: Value) -> bool:
    """Whether the value is meant for the first part of this, and not for the whole."""
    if isinstance(kind, Record):
        return value.type is not kind
    return isinstance(kind, ArrayOf) and not _is_string_for(kind, value)
