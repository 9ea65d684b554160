"""C expressions, evaluated as they are parsed."""

from __future__ import annotations

import math
import operator
from collections import ChainMap
from collections.abc import Callable
from typing import Any

import numpy as np

from maskport.base import limits
from maskport.base.errors import MaskportError, excerpt
from maskport.importers.openvg.memory import (
    TYPE_NAMES,
    Pointer,
    Type,
    Variable,
    as_elements,
    cast,
)
from maskport.importers.openvg.tokens import Token
from maskport.io.openvg.enums import CONSTANTS

_QUALIFIERS = frozenset(
    ("const", "static", "volatile", "register", "extern", "inline", "signed", "unsigned")
)
_PREDEFINED = {
    **CONSTANTS,
    "NULL": 0,
    "true": 1,
    "false": 0,
    "M_PI": math.pi,
    "M_PI_2": math.pi / 2,
}
_PRECEDENCE = {
    mark: level
    for level, marks in enumerate(
        ("||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"), 1
    )
    for mark in marks.split()
}
_ASSIGNMENTS = frozenset(("=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="))


def _divide(a: Any, b: Any) -> Any:
    if isinstance(a, int) and isinstance(b, int):
        return abs(a) // abs(b) * (-1 if (a < 0) != (b < 0) else 1)
    return float(np.float64(a) / b)


_BINARY: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": _divide,
    "%": lambda a, b: operator.index(a) - b * _divide(a, operator.index(b)),
    "<<": lambda a, b: a << (b & 63), ">>": lambda a, b: a >> (b & 63),
    "&": operator.and_, "|": operator.or_, "^": operator.xor,
    "==": operator.eq, "!=": operator.ne, "<": operator.lt, ">": operator.gt,
    "<=": operator.le, ">=": operator.ge,
    "&&": lambda a, b: bool(a and b), "||": lambda a, b: bool(a or b),
}  # fmt: skip


def value_of(operand: Any) -> Any:
    return operand.get() if isinstance(operand, Variable) else operand


def _combined(mark: str, a: Any, b: Any) -> Any:
    if isinstance(b, Pointer) and mark == "+":
        a, b = b, a
    if isinstance(a, Pointer) and isinstance(b, int) and mark in "+-":
        return a.plus(b if mark == "+" else -b)
    try:
        if not isinstance(a, int | float) or not isinstance(b, int | float):
            raise TypeError
        result = _BINARY[mark](a, b)
    except ZeroDivisionError:
        raise MaskportError("this divides by zero") from None
    except TypeError:
        raise MaskportError(f"{mark} cannot be applied to these operands") from None
    return (int(result) + 2**63) % 2**64 - 2**63 if isinstance(result, int) else result


class Expressions:
    def __init__(self, tokens: list[Token]) -> None:
        self.tokens, self.at = tokens, 0
        # Marks and names as text, so that a look at the next token is one comparison.
        self.words: list[str] = [t.value if t.kind in ("mark", "name") else "" for t in tokens]
        self.scope: ChainMap[str, Any] = ChainMap()
        self.types = {name: Type(element) for name, element in TYPE_NAMES.items()}
        self.live = True
        """False in an operand that C does not evaluate."""
        self.depth = 0
        self._allocated = 0

    def call(self, name: str, arguments: list[Any], line: int) -> Any:
        raise MaskportError(f"{name} cannot be called here")

    @property
    def line(self) -> int:
        return self.tokens[self.at].line

    def accept(self, word: str) -> bool:
        found = self.words[self.at] == word
        self.at += found
        return found

    def unexpected(self, wanted: str) -> MaskportError:
        token = self.tokens[self.at]
        found = "a list" if token.kind == "numbers" else excerpt(token.value)
        found = found if token.kind in ("end", "numbers") else f'"{found}"'
        line = self.tokens[max(self.at - 1, 0)].line if wanted == '";"' else token.line
        return MaskportError(f"{wanted} is expected, not {found}", line=line)

    def expect(self, word: str) -> None:
        if not self.accept(word):
            raise self.unexpected(f'"{word}"')

    def name(self) -> str:
        if self.tokens[self.at].kind != "name":
            raise self.unexpected("a name")
        self.at += 1
        return self.words[self.at - 1]

    def deeper(self, levels: int) -> None:
        self.depth += levels
        if self.depth > 16:
            limits.check("max_depth", self.depth, "the nesting of blocks or expressions")

    def starts_type(self, ahead: int = 0) -> bool:
        word = self.words[self.at + ahead]
        return word in self.types or word in _QUALIFIERS

    def base_type(self) -> Type:
        words = []
        while self.starts_type():
            words.append(self.name())
        named = [word for word in words if word in self.types]
        kind = self.types[
            "double" if "double" in named else next((w for w in named if w != "int"), "int")
        ]
        return (
            kind._replace(element=np.dtype(f"<u{kind.element.itemsize}"))
            if "unsigned" in words
            else kind
        )

    def pointer_type(self, base: Type) -> Type:
        while self.accept("*"):
            base = base._replace(is_pointer=True)
            self.accept("const")
        return base

    def array_type(self, base: Type) -> Type:
        shape: list[int] = []
        while self.accept("["):
            length = -1 if self.words[self.at] == "]" and not shape else self.integer()
            if length == 0 or length < -1 or base.is_pointer:
                raise MaskportError("an array must have a positive length and hold numbers")
            shape.append(length)
            self.expect("]")
        return base._replace(shape=(*shape, *base.shape))

    def integer(self) -> int:
        value = self.value()
        if not isinstance(value, int):
            raise MaskportError("a whole number is expected here")
        return value

    def _items(self, shape: tuple[int, ...]) -> Any:
        """The values between braces, flat, with inner lists padded to their length."""
        if self.tokens[self.at].kind == "numbers":
            self.at += 1
            return self.tokens[self.at - 1].value
        self.expect("{")
        self.deeper(1)
        items: list[Any] = []
        while not self.accept("}"):
            if self.words[self.at] == "{" or self.tokens[self.at].kind == "numbers":
                inner, room = self._items(shape[1:]), math.prod(shape[1:])
                limits.check("max_nodes", len(items) + room, "the length of a nested array")
                items += [*inner, *[0] * (room - len(inner))]
            else:
                items.append(cast(self.value(), self.types["double"]))
            if self.words[self.at] != "}":
                self.expect(",")
        self.deeper(-1)
        return items

    def array(self, kind: Type, initialized: bool) -> Pointer:
        items = self._items(kind.shape) if initialized else ()
        length = kind.shape[0] if kind.shape[0] > 0 else -(-len(items) // math.prod(kind.shape[1:]))
        array = Pointer.to_new(kind.element, (length, *kind.shape[1:]))
        self._allocated += len(array.memory)
        limits.check("max_input_bytes", self._allocated / 4, "the size of all arrays")
        if len(items) > math.prod(array.shape):
            raise MaskportError(
                f"an array of {math.prod(array.shape)} is given {len(items)} values"
            )
        array.items(len(items), kind.element)[:] = as_elements(items, kind.element)
        return array

    def value(self) -> Any:
        token = self.tokens[self.at]
        if token.kind == "number" and self.words[self.at + 1] in (",", ")"):
            self.at += 1
            return token.value
        return value_of(self.assignment())

    def assignment(self) -> Any:
        target = self._binary(1)
        mark = self.words[self.at]
        if self.accept("?"):
            condition = bool(value_of(target))
            chosen = self._evaluated_if(condition, self.value)
            self.expect(":")
            other = self._evaluated_if(not condition, self.value)
            return chosen if condition else other
        if mark not in _ASSIGNMENTS:
            return target
        self.at += 1
        return self._assign(target, mark[:-1], self._evaluated_if(True, self.value))

    def _assign(self, target: Any, mark: str, value: Any) -> Any:
        if not self.live:
            return 0
        if not isinstance(target, Variable):
            raise MaskportError("only a variable or an element can be assigned to")
        target.set(_combined(mark, target.get(), value) if mark else value)
        return target.get()

    def _evaluated_if(self, condition: bool, parse: Callable[[], Any]) -> Any:
        was_live, self.live = self.live, self.live and condition
        self.deeper(1)
        result = parse()
        self.deeper(-1)
        self.live = was_live
        return result

    def _binary(self, lowest: int) -> Any:
        left = self._unary()
        while (level := _PRECEDENCE.get(mark := self.words[self.at], 0)) >= lowest:
            self.at += 1
            left = value_of(left)
            needed = mark not in ("&&", "||") or bool(left) == (mark == "&&")
            right = value_of(self._evaluated_if(needed, lambda: self._binary(level + 1)))
            left = _combined(mark, left, right) if self.live else 0
        return left

    def _operand(self) -> Any:
        return self._evaluated_if(True, self._unary)

    def _unary(self) -> Any:
        mark = self.words[self.at]
        if mark == "sizeof":
            return self._size()
        if mark == "(" and self.starts_type(1):
            kind = self._type_in_parentheses()
            if kind.shape:
                return self._postfix(self.array(kind, initialized=True))
            return cast(value_of(self._operand()), kind)
        if mark not in ("-", "+", "!", "~", "&", "*", "++", "--"):
            return self._postfix(self._primary())
        self.at += 1
        operand = self._operand()
        if mark in ("++", "--"):
            return self._assign(operand, mark[0], 1)
        if mark == "&":
            return operand.address() if isinstance(operand, Variable) else operand
        if mark == "*":
            return self._element(value_of(operand), 0)
        operand = value_of(operand)
        if mark == "!":
            return int(not operand)
        return _combined("^", operand, -1) if mark == "~" else _combined(mark, 0, operand)

    def _type_in_parentheses(self) -> Type:
        self.expect("(")
        kind = self.array_type(self.pointer_type(self.base_type()))
        self.expect(")")
        return kind

    def _size(self) -> int:
        self.at += 1
        if self.words[self.at] == "(" and self.starts_type(1):
            return self._type_in_parentheses().size
        operand = self._evaluated_if(False, self._unary)
        if isinstance(operand, Pointer):
            return Type(operand.element, not operand.shape, operand.shape).size
        return (
            operand.kind.size
            if isinstance(operand, Variable)
            else 4
            if isinstance(operand, int)
            else 8
        )

    def _element(self, array: Any, index: int) -> Any:
        if not isinstance(array, Pointer):
            raise MaskportError("only an array or a pointer can be indexed")
        place = array.plus(index)
        return (
            place._replace(shape=array.shape[1:])
            if array.shape[1:]
            else Variable(Type(array.element), place)
        )

    def _postfix(self, operand: Any) -> Any:
        while (mark := self.words[self.at]) in ("[", "++", "--", ".", "->"):
            if mark in (".", "->"):
                raise MaskportError(
                    "structs are not supported; put the member's value in a variable"
                )
            self.at += 1
            if mark == "[":
                operand = self._element(value_of(operand), self._evaluated_if(True, self.integer))
                self.expect("]")
            else:
                before = value_of(operand)
                self._assign(operand, mark[0], 1)
                operand = before
        return operand

    def _primary(self) -> Any:
        kind, value, line = self.tokens[self.at]
        if self.accept("("):
            inner = self._evaluated_if(True, self.assignment)
            self.expect(")")
            return inner
        if kind not in ("number", "name", "string"):
            raise self.unexpected("a value")
        self.at += 1
        if kind == "string":
            return ord(value[1]) if len(value) == 3 and value[0] == "'" else value
        if kind == "number":
            return value
        if self.accept("("):
            arguments = self._evaluated_if(True, self._arguments)
            return self.call(value, arguments, line) if self.live else 0
        for names in self.scope.maps:
            if value in names:
                return names[value]
        if value in _PREDEFINED:
            return _PREDEFINED[value]
        raise MaskportError(
            f"{excerpt(value)} is not declared; -D {excerpt(value)}=VALUE supplies it", line=line
        )

    def _arguments(self) -> list[Any]:
        arguments: list[Any] = []
        while not self.accept(")"):
            if arguments:
                self.expect(",")
            arguments.append(self.value())
        return arguments
