"""C statements. A log is straight-line code; a C file may also have functions and `if`."""

import math
from collections import ChainMap
from collections.abc import Callable
from typing import Any, NamedTuple

from maskport.base import limits
from maskport.base.errors import MaskportError, excerpt
from maskport.importers.openvg.expressions import Expressions
from maskport.importers.openvg.memory import Type, Variable
from maskport.importers.openvg.tokens import Token

_LOOPS = ("for", "while", "do")
_BRANCHES = ("if", "else", "switch", "case", "goto", "break", "continue", "return")
_MATH: dict[str, Callable[..., float]] = {
    "sin": math.sin, "cos": math.cos, "tan": math.tan, "atan2": math.atan2, "sqrt": math.sqrt,
    "pow": math.pow, "fabs": math.fabs, "fmin": min, "fmax": max,
    "floor": lambda x: float(math.floor(x)), "ceil": lambda x: float(math.ceil(x)),
}  # fmt: skip
_WITHOUT_EFFECT = ("assert", "printf", "puts")


class _Function(NamedTuple):
    parameters: list[tuple[str, Type]]
    body: int


class _Return(Exception):
    pass


class EndOfFrame(Exception):
    """The wanted frame is complete."""


class Interpreter(Expressions):
    def __init__(
        self,
        tokens: list[Token],
        openvg: Callable[[str, list[Any], int], Any],
        pragma: Callable[[list[Any]], None],
        has_functions: bool,
    ) -> None:
        super().__init__(tokens)
        self.functions: dict[str, _Function] = {}
        self._openvg, self._pragma, self._has_functions = openvg, pragma, has_functions
        self._statements = 0

    def run(self) -> None:
        while self.tokens[self.at].kind != "end":
            self._statement()

    def call(self, name: str, arguments: list[Any], line: int) -> Any:
        try:
            if name in self.functions:
                return self._call_own(self.functions[name], arguments)
            if name.startswith("vg"):
                return self._openvg(name, arguments, line)
            if function := _MATH.get(name) or _MATH.get(name.removesuffix("f")):
                return _calculated(function, name, arguments)
            if name not in _WITHOUT_EFFECT:
                raise MaskportError(f"{excerpt(name)} is not an OpenVG call")
        except MaskportError as error:
            error.line = error.line or line
            raise
        return 0

    def _call_own(self, function: _Function, arguments: list[Any]) -> Any:
        if len(arguments) != len(function.parameters):
            raise MaskportError(f"this function takes {len(function.parameters)} arguments")
        state = self.at, self.scope, self.depth
        self.at, self.scope = function.body, ChainMap({}, self.scope.maps[-1])
        for (name, kind), argument in zip(function.parameters, arguments):
            self.scope[name] = Variable(kind)
            self.scope[name].set(argument)
        try:
            self._statement()
        except _Return as returned:
            return returned.args[0]
        finally:
            self.at, self.scope, self.depth = state
        return 0

    def _statement(self) -> None:
        start, token, word = self.at, self.tokens[self.at], self.words[self.at]
        self._statements += 1
        try:
            if self._statements > len(self.tokens):
                limits.check(
                    "max_nodes", self._statements * 10, "the work in repeated function calls"
                )
            if token.kind == "pragma":
                self.at += 1
                self._pragma(token.value)
            elif word == "{":
                self._block()
            elif self._has_functions and word in ("if", "return"):
                self._branch()
            elif word in _LOOPS or word in _BRANCHES:
                what = "a loop" if word in _LOOPS else "a branch"
                raise MaskportError(
                    f'"{word}" is {what}, and a log is straight-line C; `maskport recorder` records a running program'
                )
            elif word in ("struct", "union"):
                raise MaskportError(f"a {word} is not supported")
            elif word == "enum":
                self._enumeration()
            elif word == "typedef" or self.starts_type():
                self._declaration()
            elif not self.accept(";"):
                if token.kind == "name" and self.tokens[self.at + 1].kind == "name":
                    raise MaskportError(
                        f"the type {excerpt(word)} is not declared; -D {excerpt(word)}=TYPE supplies it"
                    )
                self.value()
                while self.accept(","):
                    self.value()
                self.expect(";")
        except MaskportError as error:
            error.line = error.line or self.tokens[max(self.at - 1, start)].line
            raise

    def _block(self) -> None:
        self.at += 1
        self.deeper(1)
        self.scope = self.scope.new_child()
        while not self.accept("}"):
            if self.tokens[self.at].kind == "end":
                raise self.unexpected('"}"')
            self._statement()
        self.scope = self.scope.parents
        self.deeper(-1)

    def _skip_statement(self) -> None:
        nesting = 0
        while self.tokens[self.at].kind != "end":
            word = self.words[self.at]
            self.at += 1
            nesting += (word in ("{", "(")) - (word in ("}", ")"))
            if nesting == 0 and word in (";", "}"):
                return
        raise self.unexpected('"}"')

    def _branch(self) -> None:
        if self.name() == "return":
            if len(self.scope.maps) < 3:
                raise MaskportError('"return" is outside any function')
            raise _Return(0 if self.words[self.at] == ";" else self.value())
        self.expect("(")
        taken = bool(self.value())
        self.expect(")")
        self.deeper(1)
        (self._statement if taken else self._skip_statement)()
        if self.accept("else"):
            (self._skip_statement if taken else self._statement)()
        self.deeper(-1)

    def _enumeration(self) -> None:
        self.at += 1
        if self.words[self.at] != "{":
            self.name()
        self.expect("{")
        value = -1
        while not self.accept("}"):
            name = self.name()
            self.scope[name] = value = self.integer() if self.accept("=") else value + 1
            self.accept(",")
        self.expect(";")

    def _declaration(self) -> None:
        is_typedef = self.accept("typedef")
        if self.words[self.at] in ("struct", "union", "enum"):
            raise MaskportError(f"a typedef of a {self.words[self.at]} is not supported")
        base = self.base_type()
        while True:
            kind = self.pointer_type(base)
            name = self.name()
            if self.accept("("):
                self._function(name)
                return
            kind = self.array_type(kind)
            if is_typedef:
                self.types[name] = kind
            elif kind.shape:
                self.scope[name] = self.array(kind, initialized=self.accept("="))
            else:
                variable = Variable(kind)
                variable.set(self.value() if self.accept("=") else 0)
                self.scope[name] = variable
            if not self.accept(","):
                self.expect(";")
                return

    def _function(self, name: str) -> None:
        if not self._has_functions:
            raise MaskportError(
                f"{excerpt(name)} is a function, and a log is only the statements inside one"
            )
        parameters = []
        while not self.accept(")"):
            kind = self.pointer_type(self.base_type())
            if self.words[self.at] != ")":
                parameters.append((self.name(), kind))
            self.accept(",")
        if not self.accept(";"):
            self.functions[name] = _Function(parameters, self.at)
            self._skip_statement()


def _calculated(function: Callable[..., float], name: str, arguments: list[Any]) -> float:
    try:
        return float(function(*arguments))
    except (TypeError, ValueError, OverflowError):
        raise MaskportError(f"{name} cannot take these arguments") from None
