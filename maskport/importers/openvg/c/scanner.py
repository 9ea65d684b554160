"""C text as lines of tokens, read only as far as they are asked for.

pycparser would need a preprocessor in front of it and builds a node for every pixel of an image.
Here a brace list of plain numbers is one token, read in bulk.
"""

import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from maskport.base.errors import MaskportError
from maskport.geometry.arrays import Array

_TOKEN = re.compile(
    r"""
    (?P<blank>(?:[^\S\n]+|\\\n|//(?:\\\n|[^\n])*|/\*.*?\*/)+)
  | (?P<name>[^\W\d]\w*)
  | (?P<number>\.?[0-9](?:[eEpP][-+]|[\w.])*)
  | (?P<newline>\n)
  | (?P<numbers>\{(?=[\s\-0-9.])[\s0-9a-fA-FxXuU.,+\-]{24,}+\})
  | (?P<string>"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])+')
  | (?P<mark><<=?|>>=?|->|\+\+|--|&&|\|\||\#\#|\.\.\.|[-+*/%&|^<>=!]=|/\*|.)
    """,
    re.VERBOSE | re.DOTALL,
)
_OCTAL = re.compile(r"0(?<![\w.+]0)(?<![eE]-0)[0-9]")


class Token(NamedTuple):
    kind: str
    """name, number, numbers, string, mark, parameters, pragma or end."""
    text: str
    line: int
    value: Any = None
    """The array of a list of numbers, or the words of a pragma."""
    macros: frozenset[str] = frozenset()
    """The macros that it came out of, which it cannot name again."""


class Unfinished(MaskportError):
    """The text ends in the middle of something."""


def number_list(text: str) -> Array | None:
    """Numbers between commas, or None if they need the full parser."""
    text = text.rstrip().removesuffix(",")
    hexadecimal = "x" in text or "X" in text
    if _OCTAL.search(text) or (hexadecimal and "." in text):
        return None
    text = text.replace("u", "").replace("U", "") if hexadecimal else text.replace("f", "")
    read: Callable[[str], float] = (lambda item: int(item, 0)) if hexadecimal else float
    values, at = [], 0
    try:
        while at < len(text):
            stop = text.find(",", at + (1 << 20))
            stop = len(text) if stop < 0 else stop
            values.append(np.fromiter(map(read, text[at:stop].split(",")), np.float64))
            at = stop + 1
    except (ValueError, OverflowError):
        return None
    return (values[0] if len(values) == 1 else np.concatenate(values)) if values else None


class Scanner:
    def __init__(self, blocks: Iterable[str], line: int = 1) -> None:
        """Each block of text but the last ends a line."""
        self._blocks = iter(blocks)
        self._text, self._at = "", 0
        self.line = line
        self.is_exhausted = False

    @property
    def ends_abruptly(self) -> bool:
        """Whether the last line has been read, and has neither a line end nor a semicolon."""
        return self.is_exhausted and not self._text.endswith(("\n", ";"))

    def _read_on(self) -> bool:
        block = next(self._blocks, None)
        if block is not None:
            self._text, self._at = self._text[self._at :] + block, 0
        self.is_exhausted = block is None
        return not self.is_exhausted

    def match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Try a pattern on the text to come. `skip` then passes over what it found."""
        return pattern.match(self._text, self._at)

    def skip(self, found: re.Match[str]) -> None:
        self.line += self._text.count("\n", self._at, found.end())
        self._at = found.end()

    def next_line(self) -> list[Token] | None:
        tokens: list[Token] = []
        while True:
            found = _TOKEN.match(self._text, self._at)
            if found is None or found[0] == "/*":
                if self._read_on():
                    continue
                if found:
                    raise Unfinished("this comment is never closed", line=self.line)
                return tokens or None
            kind, text, self._at = str(found.lastgroup), found[0], found.end()
            if kind == "newline":
                self.line += 1
                return tokens
            if kind == "blank":
                self.line += text.count("\n")
            elif kind != "numbers":
                tokens.append(Token(kind, text, self.line))
                if len(tokens) == 3 and tokens[1].text == "define" and tokens[0].text == "#":
                    # Only here does a space matter: it tells F(x) from F (x).
                    opens = self._text.startswith("(", self._at)
                    tokens += [Token("parameters", "", self.line)] * opens
            elif (numbers := number_list(text[1:-1])) is not None:
                tokens.append(Token(kind, "{...}", self.line, numbers))
                self.line += text.count("\n")
            else:
                tokens.append(Token("mark", "{", self.line))
                self._at = found.start() + 1


def tokens_of(text: str, line: int = 0) -> list[Token]:
    scanner = Scanner([text], line)
    return [token for tokens in iter(scanner.next_line, None) for token in tokens]
