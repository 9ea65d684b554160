"""Types as declarations spell them: specifiers, structs, enums and declarators."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from maskport.base import limits
from maskport.base.errors import MaskportError, excerpt
from maskport.importers.openvg.c.cursor import Cursor, Scope
from maskport.importers.openvg.c.operations import Value, constant, converted
from maskport.importers.openvg.c.types import (
    INT,
    NAMED,
    ArrayOf,
    Number,
    PointerTo,
    Record,
    Signature,
    Type,
    decayed,
)

_QUALIFIERS = frozenset(("const", "volatile", "restrict", "__restrict"))
_MODIFIERS = _QUALIFIERS | {
    "typedef", "static", "extern", "register", "auto", "inline", "__inline", "__inline__",
    "signed", "unsigned", "short", "long",
}  # fmt: skip
_TAGS = ("struct", "union", "enum")


class Declared(NamedTuple):
    name: str
    type: Type
    length: Value | None = None
    """Of an array whose length is known only when the declaration runs."""


class TypeNames:
    def __init__(self, cursor: Cursor, scope: Scope) -> None:
        self.cursor, self.scope = cursor, scope
        self.runs_next = False
        """Whether all code before this has run, so that its variables have their values."""

    def assignment(self) -> Value:
        raise NotImplementedError

    def starts_type(self, ahead: int = 0) -> bool:
        word = self.cursor.peek(ahead).text
        return word in _MODIFIERS or word in _TAGS or isinstance(self.scope.find(word), Type)

    def specifiers(self) -> tuple[Type, set[str]]:
        """The type that a declaration starts with, and the words around it."""
        cursor, words = self.cursor, set()
        kind: Type | None = None
        while self.starts_type():
            if cursor.word in _MODIFIERS:
                words.add(cursor.name())
            elif kind is not None:
                break
            elif cursor.word in _TAGS:
                kind = self._tagged(cursor.name())
            else:
                kind = self.scope.find(cursor.name())
        if kind is None and cursor.peek().kind == "name" and cursor.peek(1).kind == "name":
            raise self.unknown_type()
        if kind in (None, INT):
            kind = NAMED[next((size for size in ("short", "long") if size in words), "int")]
        if "unsigned" in words and isinstance(kind, Number) and not kind.is_real:
            kind = Number(kind.code.upper())
        assert kind is not None
        return kind, words

    def unknown_type(self) -> MaskportError:
        name, line = excerpt(self.cursor.word), self.cursor.peek().line
        return MaskportError(
            f"the type {name} is not declared; -D {name}=TYPE supplies it", line=line
        )

    def _tagged(self, keyword: str) -> Type:
        cursor = self.cursor
        tag = f"{keyword} {cursor.name()}" if cursor.word != "{" else ""
        if keyword == "enum":
            if cursor.accept("{"):
                self._enumerators()
            return INT
        record = self.scope.names.get(tag) if cursor.word == "{" else self.scope.find(tag)
        if record is None or (record.is_defined and cursor.word == "{"):
            record = Record(tag or f"a {keyword}", keyword == "union")
            self.scope.names.update({tag: record} if tag else {})
        if cursor.accept("{"):
            cursor.deeper(1)
            record.define(self._members())
            cursor.deeper(-1)
        return record

    def _enumerators(self) -> None:
        value = -1
        while not self.cursor.accept("}"):
            name = self.cursor.name()
            value = self.integer() if self.cursor.accept("=") else value + 1
            self.scope.names[name] = converted(constant(NAMED["long"], value), INT)
            if self.cursor.word != "}":
                self.cursor.expect(",")

    def _members(self) -> list[tuple[str, Type]]:
        cursor, members = self.cursor, []
        while not cursor.accept("}"):
            base = self._known_type()
            while True:
                members.append(self.declarator(base)[:2])
                if cursor.word == ":":
                    raise MaskportError("a bit-field is not supported")
                if not cursor.accept(","):
                    break
            cursor.expect(";")
        return members

    def _known_type(self) -> Type:
        if not self.starts_type():
            is_name = self.cursor.peek().kind == "name"
            raise self.unknown_type() if is_name else self.cursor.unexpected("a type")
        return self.specifiers()[0]

    def type_name(self) -> Type:
        return self.declarator(self._known_type()).type

    def whole_number(self) -> Value:
        value = self.assignment()
        if not isinstance(value.type, Number) or value.type.is_real:
            raise MaskportError("a whole number is expected here")
        return constant(value.type, value.get()) if self.runs_next else value

    def integer(self) -> int:
        value = self.whole_number()
        if not value.is_constant:
            raise MaskportError("a constant is expected here")
        return int(value.get())

    def declarator(self, base: Type) -> Declared:
        """The name may be missing."""
        name, layers = self._layers()
        limits.check("max_depth", len(layers), "the nesting of a type")
        length = None
        for layer in layers:
            if length is not None:
                raise MaskportError("only the first length of an array may vary")
            base, length = layer(base)
        return Declared(name, base, length)

    def _layers(self) -> tuple[str, list[Callable[[Type], tuple[Type, Value | None]]]]:
        """A declarator's name, and what wraps its base type, innermost first."""
        cursor = self.cursor
        cursor.deeper(1)
        layers: list[Callable[[Type], tuple[Type, Value | None]]] = []
        while cursor.accept("*"):
            layers.append(lambda target: (PointerTo(target), None))
            while cursor.word in _QUALIFIERS:
                cursor.take()
        name, outer = "", layers[:0]
        if cursor.word == "(" and cursor.peek(1).text == "*":
            cursor.take()
            name, outer = self._layers()
            cursor.expect(")")
        elif cursor.peek().kind == "name":
            name = cursor.name()
        suffixes = []
        while cursor.word in ("[", "("):
            suffixes.append(self._array() if cursor.take().text == "[" else self._signature())
        cursor.deeper(-1)
        return name, [*layers, *reversed(suffixes), *outer]

    def _array(self) -> Callable[[Type], tuple[Type, Value | None]]:
        length = None if self.cursor.word == "]" else self.whole_number()
        self.cursor.expect("]")
        if length is None or not length.is_constant:
            return lambda item: (ArrayOf(item, None), length)
        return lambda item: (ArrayOf(item, checked_length(length.get())), None)

    def _signature(self) -> Callable[[Type], tuple[Type, Value | None]]:
        cursor, parameters, is_variadic = self.cursor, list[tuple[str, Type]](), False
        if cursor.word == "void" and cursor.peek(1).text == ")":
            cursor.take()
        outside = self.scope, self.runs_next
        self.scope, self.runs_next = Scope(self.scope), False
        while not cursor.accept(")"):
            if parameters:
                cursor.expect(",")
            if not (is_variadic := cursor.accept("...")):
                name, kind, _ = self.declarator(self._known_type())
                parameters.append((name, decayed(kind)))
                # A later parameter may name it as the length of an array, which is never used.
                self.scope.names[name] = Value(decayed(kind), int)
        self.scope, self.runs_next = outside
        return lambda returns: (Signature(returns, tuple(parameters), is_variadic), None)


def checked_length(length: int) -> int:
    if length <= 0:
        raise MaskportError("an array must have a positive length")
    return length
