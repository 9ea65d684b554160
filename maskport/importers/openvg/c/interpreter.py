"""Run C as it is read: each statement outside a function is parsed, run and forgotten."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from maskport.base import limits
from maskport.base.errors import MaskportError, excerpt
from maskport.importers.openvg.c import operations as op
from maskport.importers.openvg.c.cursor import Cursor, Scope, located
from maskport.importers.openvg.c.expressions import Expressions
from maskport.importers.openvg.c.library import Exit
from maskport.importers.openvg.c.plain_calls import PlainCalls
from maskport.importers.openvg.c.preprocessor import Preprocessor
from maskport.importers.openvg.c.program import Program, returned
from maskport.importers.openvg.c.scanner import Scanner, Token
from maskport.importers.openvg.c.statements import Statements
from maskport.importers.openvg.c.types import INT

_BLOCKS = ("{", "if", "switch", "for", "while", "do")


def _condition(tokens: list[Token]) -> object:
    """The value of an #if, which has no names left in it and so calls nothing."""
    program = Program(lambda *_: 0, lambda _: None)
    with located(lambda: tokens[0].line):
        return Expressions(Cursor.over(tokens), Scope(), program).assignment().get()


def pragmas(blocks: Iterable[str], defines: Mapping[str, object]) -> Iterator[Token]:
    """Those of maskport, without running anything."""
    preprocessor = Preprocessor(Scanner(blocks), defines, _condition)
    while True:
        for token in preprocessor.next_line():
            if token.kind == "end":
                return
            if token.kind == "pragma":
                yield token


class Interpreter:
    def __init__(
        self,
        blocks: Iterable[str],
        defines: Mapping[str, object],
        openvg: Callable[[str, list[Any], int], Any],
        pragma: Callable[[list[Token]], None],
    ) -> None:
        self.scanner, self._program = Scanner(blocks), Program(openvg, pragma)
        self._preprocessor = Preprocessor(self.scanner, defines, _condition)
        self._cursor = Cursor(self._preprocessor.next_line)
        self._parser = Statements(self._cursor, self._program.globals, self._program)
        self._plain = PlainCalls(self.scanner, self._preprocessor, self._program)

    @property
    def functions(self) -> list[str]:
        """The names of those that the text has defined."""
        return [name for name, function in self._program.functions.items() if function.parse]

    def number(self, name: str) -> Any:
        """The value of a variable outside any function; 0 if there is none."""
        value = self._program.value_of(name, self._program.globals)
        return value.get() if value else 0

    def allow_steps(self, count: int) -> None:
        """From now on, this many beyond the limit."""
        self._program.machine.steps_left = limits.current().max_steps + count

    def run(self) -> None:
        """To the end of the text, or to a `return` outside any function."""
        cursor, parser, signal = self._cursor, self._parser, None
        with contextlib.suppress(Exit):
            while not isinstance(signal, list):
                while cursor.is_between_lines:
                    if signal is None and self._preprocessor.is_live:
                        self._plain.run()
                    cursor.read_line()
                first = cursor.peek()
                if first.kind == "end":
                    returned(signal)
                    return
                if (label := parser.label()) is not None:
                    signal = None if signal and signal.text == label else signal
                    continue
                run = parser.outermost() if signal is None else parser.statement()
                signal = signal or run()
                if not first.text.startswith("vg") and first.text not in _BLOCKS:
                    # `p = (VGfloat[]){...}` outlives its statement; what OpenVG is given does not.
                    self._program.statics += parser.locals
                parser.locals.clear()

    def call(self, name: str, *arguments: int) -> Any:
        """Call a function that the text has defined. Parameters beyond the arguments are zero."""
        function = self._program.functions[name]
        kinds = [kind for _, kind in function.signature.parameters]
        if len(arguments) > len(kinds):
            raise MaskportError(f"{excerpt(name)} must take {len(arguments)} arguments")
        numbers = (*arguments, *[0] * len(kinds))
        values = [op.converted(op.constant(INT, n), kind).get() for n, kind in zip(numbers, kinds)]
        with contextlib.suppress(Exit):
            return function.call(values, 0)
        return 0
