"""The parser's place in the tokens, and the names that are in scope there."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from maskport.base import limits
from maskport.base.errors import MaskportError, excerpt
from maskport.importers.openvg.c.scanner import Token, Unfinished


class Cursor:
    """It asks for a line only when it must see a token of it, so reading can stop anywhere."""

    def __init__(self, next_line: Callable[[], list[Token]]) -> None:
        self._next_line = next_line
        self._waiting: list[Token] = []  # Last first.
        self.taken = self.last_line = self._depth = 0

    @staticmethod
    def over(tokens: list[Token]) -> Cursor:
        cursor = Cursor(lambda: [Token("end", "the end", tokens[-1].line)])
        cursor.put_back(tokens)
        return cursor

    @property
    def is_between_lines(self) -> bool:
        return not self._waiting

    def read_line(self) -> None:
        self._waiting[:0] = reversed(self._next_line())

    def peek(self, ahead: int = 0) -> Token:
        while len(self._waiting) <= ahead:
            self.read_line()
        return self._waiting[-1 - ahead]

    @property
    def word(self) -> str:
        return (self._waiting[-1] if self._waiting else self.peek()).text

    def take(self) -> Token:
        token = self.peek()
        if token.kind == "end":
            raise self.unexpected("more")
        self.taken, self.last_line = self.taken + 1, token.line
        return self._waiting.pop()

    def put_back(self, tokens: list[Token]) -> None:
        self._waiting += reversed(tokens)

    def accept(self, word: str) -> bool:
        return self.word == word and bool(self.take())

    def unexpected(self, wanted: str) -> MaskportError:
        token = self.peek()
        found = {"end": token.text, "numbers": "a list"}.get(token.kind, f'"{excerpt(token.text)}"')
        error = Unfinished if token.kind == "end" else MaskportError
        line = self.last_line if wanted == '";"' else token.line
        return error(f"{wanted} is expected, not {found}", line=line)

    def expect(self, word: str) -> None:
        if not self.accept(word):
            raise self.unexpected(f'"{word}"')

    def name(self) -> str:
        if self.peek().kind != "name":
            raise self.unexpected("a name")
        return self.take().text

    def enclosed(self, opening: str, closing: str) -> list[Token]:
        """The tokens from an opening mark to the one that closes it."""
        tokens, depth = list[Token](), 0
        while not tokens or depth:
            if self.peek().kind == "end":
                raise self.unexpected(f'"{closing}"')
            tokens.append(self.take())
            depth += (tokens[-1].text == opening) - (tokens[-1].text == closing)
        return tokens

    def deeper(self, levels: int) -> None:
        self._depth += levels
        if self._depth > 16:
            limits.check("max_depth", self._depth, "the nesting of blocks or expressions")


class Scope:
    """Names of values and of types; those of structs are "struct NAME"."""

    def __init__(self, parent: Scope | None = None, names: dict[str, Any] | None = None) -> None:
        self.parent, self.names = parent, names or {}

    def find(self, name: str) -> Any:
        scope: Scope | None = self
        while scope is not None:
            if name in scope.names:
                return scope.names[name]
            scope = scope.parent
        return None


@contextmanager
def located(line: Callable[[], int]) -> Iterator[None]:
    """Give an error a line, if it has none."""
    try:
        yield
    except MaskportError as error:
        error.line = error.line or line()
        raise
