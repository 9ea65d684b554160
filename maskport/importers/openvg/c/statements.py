"""C statements, parsed into closures.

A statement that runs to its end gives None. Else it gives a signal: BREAK, CONTINUE, a list that
holds the value to return, or the token that names the label of a goto.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from maskport.base.errors import MaskportError
from maskport.importers.openvg.c import operations as op
from maskport.importers.openvg.c.cursor import Cursor, Scope, located
from maskport.importers.openvg.c.declarations import Declarations
from maskport.importers.openvg.c.program import Body, Program, Run
from maskport.importers.openvg.c.scanner import Token
from maskport.importers.openvg.c.types import LONG, Record, Signature, Type

BREAK, CONTINUE = "break", "continue"
_DEFAULT = "default"

_Labels = dict[str | int, int]
"""Where each label and case stands among the statements of a block."""


def _nothing() -> None:
    return None


class Statements(Declarations):
    def __init__(
        self, cursor: Cursor, scope: Scope, program: Program, returns: Type | None = None
    ) -> None:
        super().__init__(cursor, scope, program)
        self._returns = returns
        self._around: list[str] = []
        """The loops and switches that the statement is in."""

    def body_parser(self, signature: Signature, tokens: list[Token]) -> Callable[[], Body]:
        outside, program = self.scope, self.program

        def parse() -> Body:
            parser = Statements(Cursor.over(tokens), Scope(outside), program, signature.returns)
            for name, kind in signature.parameters:
                parser.scope.names[name] = op.variable(kind, parser.new_storage(kind))
            parameters = parser.locals[:]
            return parser.statement(), parameters, parser.locals

        return parse

    def outermost(self) -> Run:
        """A statement outside any block. The caller runs it before asking for the next."""
        if not self.starts_type():
            return self.statement()
        self.runs_next = True
        with located(lambda: self.cursor.last_line):
            self.declaration(lambda action: action())
        self.runs_next = False
        return _nothing

    def statement(self) -> Run:
        cursor, token = self.cursor, self.cursor.peek()
        cursor.deeper(1)
        with located(lambda: max(cursor.last_line, token.line)):
            if token.text in _KEYWORDS:
                run = _KEYWORDS[cursor.take().text](self)
            elif token.kind == "pragma":
                run = self._step(lambda: self._pragma(cursor.take()), ignored=True)
            elif self.starts_type():
                run = self._step(self._local_declaration, ignored=True)
            elif self._is_unknown_type():
                raise self.unknown_type()
            else:
                run = self._step(lambda: self.expression().get, ignored=True)
                cursor.expect(";")
        cursor.deeper(-1)
        return run

    def _is_unknown_type(self) -> bool:
        token = self.cursor.peek()
        if (
            token.kind != "name"
            or token.text == "sizeof"
            or self.scope.find(token.text) is not None
        ):
            return False
        after = self.cursor.peek(1)
        return after.kind == "name" or after.text == "*"

    def _step(self, parse: Callable[[], op.Get], ignored: bool = False) -> Run:
        """Something that is charged by its length when it runs, and gives errors its line."""
        machine, line, before = self.machine, self.cursor.peek().line, self.cursor.taken
        get = parse()
        may_repeat = self._returns is not None or self._around
        cost = self.cursor.taken - before + 1 if may_repeat else 0

        def step() -> Any:
            machine.steps_left -= cost
            try:
                result = get()
            except MaskportError as error:
                error.line = error.line or line
                raise
            return None if ignored else result

        return step

    def _pragma(self, token: Token) -> op.Get:
        program = self.program
        return lambda: program.pragma(token.value)

    def _local_declaration(self) -> op.Get:
        actions: list[Run] = []
        self.declaration(actions.append)
        return actions[0] if len(actions) == 1 else lambda: [action() for action in actions]

    def _condition(self) -> Run:
        self.cursor.expect("(")
        test = self._step(lambda: op.truth(self.expression()))
        self.cursor.expect(")")
        return test

    def label(self, in_switch: bool = False) -> str | int | None:
        cursor = self.cursor
        if in_switch and cursor.accept("case"):
            label: str | int = self.integer()
        elif cursor.peek().kind == "name" and cursor.peek(1).text == ":":
            label = cursor.name()
        else:
            return None
        cursor.expect(":")
        return label

    def _block_contents(self, in_switch: bool) -> tuple[list[Run], _Labels]:
        cursor, runs, labels = self.cursor, list[Run](), _Labels()
        self.scope = Scope(outside := self.scope)
        while not cursor.accept("}"):
            if cursor.peek().kind == "end":
                raise cursor.unexpected('"}"')
            if (label := self.label(in_switch)) is not None:
                labels[label] = len(runs)
            else:
                runs.append(self.statement())
        self.scope = outside
        return runs, labels

    def _from(self, runs: list[Run], labels: _Labels) -> Callable[[int], Any]:
        """What runs a block from one of its statements on."""
        machine = self.machine

        def run_from(start: int) -> Any:
            while start < len(runs):
                signal = runs[start]()
                if signal is None:
                    start += 1
                elif isinstance(signal, Token) and signal.text in labels:
                    start = labels[signal.text]
                    machine.steps_left -= 100
                    machine.check_steps(signal.line)
                else:
                    return signal
            return None

        return run_from

    def _block(self) -> Run:
        runs, labels = self._block_contents(in_switch=False)
        if labels:
            run_from = self._from(runs, labels)
            return lambda: run_from(0)

        def block() -> Any:
            for run in runs:
                if (signal := run()) is not None:
                    return signal
            return None

        return runs[0] if len(runs) == 1 else block

    def _if(self) -> Run:
        test, then = self._condition(), self.statement()
        otherwise = self.statement() if self.cursor.accept("else") else _nothing
        return lambda: then() if test() else otherwise()

    def _switch(self) -> Run:
        self.cursor.expect("(")
        chosen = self._step(lambda: op.converted(self.expression(), LONG).get)
        self.cursor.expect(")")
        self.cursor.expect("{")
        self._around.append("switch")
        runs, labels = self._block_contents(in_switch=True)
        self._around.pop()
        run_from, default = self._from(runs, labels), labels.get(_DEFAULT, len(runs))

        def switch() -> Any:
            signal = run_from(labels.get(chosen(), default))
            return None if signal is BREAK else signal

        return switch

    def _while(self) -> Run:
        line = self.cursor.last_line
        self._around.append("loop")
        run = self._repeated(line, self._condition(), self.statement(), _nothing, True)
        self._around.pop()
        return run

    def _do(self) -> Run:
        line = self.cursor.last_line
        self._around.append("loop")
        body = self.statement()
        self.cursor.expect("while")
        test = self._condition()
        self.cursor.expect(";")
        self._around.pop()
        return self._repeated(line, test, body, _nothing, False)

    def _for(self) -> Run:
        cursor, line = self.cursor, self.cursor.last_line
        cursor.expect("(")
        self.scope = Scope(outside := self.scope)
        self._around.append("loop")
        start = self.statement()
        clauses = []
        for ending in (";", ")"):
            parse = (
                (lambda: lambda: 1) if cursor.word == ending else (lambda: self.expression().get)
            )
            clauses.append(self._step(parse))
            cursor.expect(ending)
        loop = self._repeated(line, clauses[0], self.statement(), clauses[1], True)
        self._around.pop()
        self.scope = outside
        return lambda: start() or loop()

    def _repeated(self, line: int, test: Run, body: Run, advance: Run, tests_first: bool) -> Run:
        machine, program = self.machine, self.program

        def loop() -> Any:
            program.loops += 1
            signal, goes_on = None, not tests_first or test()
            while goes_on:
                signal = body()
                if signal is not None and signal is not CONTINUE:
                    break
                advance()
                machine.check_steps(line)
                goes_on = test()
            program.loops -= 1
            return None if signal is BREAK or signal is CONTINUE else signal

        return loop

    def _jump(self, signal: str) -> Run:
        if not (self._around if signal is BREAK else "loop" in self._around):
            raise MaskportError(f'"{signal}" is outside any loop')
        self.cursor.expect(";")
        return lambda: signal

    def _goto(self) -> Run:
        label = self.cursor.peek()
        self.cursor.name()
        self.cursor.expect(";")
        return lambda: label

    def _return(self) -> Run:
        if self.cursor.accept(";"):
            return lambda: [0]
        kind, machine = self._returns, self.machine

        def parse() -> op.Get:
            value = self.expression()
            get = op.converted(value, kind).get if kind else value.get
            if isinstance(kind, Record):
                return lambda: [bytes(machine.bytes_at(get(), kind.size))]
            return lambda: [get()]

        run = self._step(parse)
        self.cursor.expect(";")
        return run

    def _stray(self) -> Run:
        raise MaskportError('this "else" has no "if", or this "case" is not directly in a "switch"')


_KEYWORDS: dict[str, Callable[[Statements], Run]] = {
    ";": lambda _: _nothing,
    "{": Statements._block,
    "if": Statements._if,
    "switch": Statements._switch,
    "while": Statements._while,
    "do": Statements._do,
    "for": Statements._for,
    "break": lambda parser: parser._jump(BREAK),
    "continue": lambda parser: parser._jump(CONTINUE),
    "goto": Statements._goto,
    "return": Statements._return,
    "else": Statements._stray,
    "case": Statements._stray,
}
