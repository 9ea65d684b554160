"""C text as tokens, after the preprocessor.

pycparser would need a preprocessor in front of it and builds a node for every pixel of an image.
Here a brace list of plain numbers is one token, read in bulk.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from maskport.base import limits
from maskport.base.errors import MaskportError, excerpt

_TOKEN = re.compile(
    r"""
    (?P<blank>(?:[^\S\n]+|\\\n|//(?:\\\n|[^\n])*|/\*.*?\*/)+)
  | (?P<name>[^\W\d]\w*)
  | (?P<number>\.?[0-9](?:[eEpP][-+]|[\w.])*)
  | (?P<newline>\n)
  | (?P<numbers>\{(?=[\s\-0-9.])[\s0-9a-fA-FxXuU.,+\-]{24,}+\})
  | (?P<string>"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])+')
  | (?P<mark><<=?|>>=?|->|\+\+|--|&&|\|\||[-+*/%&|^<>=!]=|/\*|.)
    """,
    re.VERBOSE | re.DOTALL,
)
_INTEGER = re.compile(r"(0[xX][0-9a-fA-F]+|0[bB][01]+|0[0-7]*|[1-9][0-9]{0,40})[uUlL]{0,3}")
_OCTAL = re.compile(r"(?<![\w.+])(?<![eE]-)0[0-9]")


class Token(NamedTuple):
    kind: str
    """name, number, numbers, string, mark, pragma or end."""
    value: Any
    line: int


def _number(text: str, line: int) -> int | float:
    if whole := _INTEGER.fullmatch(text):
        digits = whole[1]
        return int(digits, 8 if digits[0] == "0" and digits.isdigit() else 0) & (2**64 - 1)
    try:
        if text[:2] in ("0x", "0X"):
            return float.fromhex(text.rstrip("fFlL"))
        if "_" not in text and not text.isdigit():
            return float(text.rstrip("fFlL"))
    except (ValueError, OverflowError):
        pass
    raise MaskportError(f'"{excerpt(text)}" is not a number', line=line)


def _number_list(text: str) -> Any:
    """The values between braces, or None if they need the full parser."""
    import numpy as np

    text = text[1:-1].rstrip().removesuffix(",")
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
    return np.concatenate(values) if values else None


def _lines(text: str, line: int = 1) -> Iterator[list[Token]]:
    tokens: list[Token] = []
    at = 0
    while found := _TOKEN.match(text, at):
        kind, value, at = str(found.lastgroup), found[0], found.end()
        if kind == "newline":
            yield tokens
            tokens, line = [], line + 1
        elif kind == "blank":
            line += value.count("\n")
        elif kind == "numbers":
            numbers = _number_list(value)
            if numbers is None:
                tokens.append(Token("mark", "{", line))
                at = found.start() + 1
            else:
                tokens.append(Token(kind, numbers, line))
                line += value.count("\n")
        elif value == "/*":
            raise MaskportError("this comment is never closed", line=line)
        elif (
            kind == "name"
            and len(tokens) == 2
            and text[at : at + 1] == "("
            and _is(tokens[1], "define")
        ):
            tokens += (Token(kind, value, line), Token("parameters", "", line))
        else:
            is_path = (
                kind == "number" and tokens[:1] and _is(tokens[0], "#") and _is(tokens[-1], "<")
            )
            tokens.append(
                Token(
                    kind, _number(value, line) if kind == "number" and not is_path else value, line
                )
            )
    yield tokens


def _is(token: Token, text: str) -> bool:
    return token.kind in ("name", "mark") and token.value == text


class Preprocessor:
    def __init__(
        self, defines: Mapping[str, object], evaluate: Callable[[list[Token]], Any]
    ) -> None:
        self._evaluate = evaluate
        self._macros: dict[str, list[Token]] = {"__maskport__": [Token("number", 1, 0)]}
        for name, value in defines.items():
            self._macros[name] = [token for line in _lines(str(value), 0) for token in line]
        self._given = set(defines)
        self._growth = 0
        # For each open #if: whether this branch is live, and whether an earlier one was.
        self._branches: list[tuple[bool, bool]] = []

    def tokens(self, text: str) -> list[Token]:
        result: list[Token] = []
        for line in _lines(text):
            if line and _is(line[0], "#"):
                result += self._directive(line[1:], line[0].line)
            elif not self._branches or self._is_live():
                self._expand(line, result)
        last_line = text.count("\n") + 1
        if self._branches:
            raise MaskportError("an #if has no #endif", line=last_line)
        return [*result, Token("end", "the end of the file", last_line)]

    def _is_live(self) -> bool:
        return all(live for live, _ in self._branches)

    def _expand(
        self,
        tokens: list[Token],
        result: list[Token],
        open_macros: tuple[str, ...] = (),
        line: int = 0,
    ) -> None:
        for token in tokens:
            body = self._macros.get(token.value) if token.kind == "name" else None
            if body is None or token.value in open_macros:
                result.append(token._replace(line=line) if line else token)
                continue
            at = line or token.line
            if body and body[0].kind == "parameters":
                raise MaskportError(
                    f"{token.value} is a macro with parameters; expand it first, with cc -E",
                    line=at,
                )
            self._growth += len(body)
            limits.check("max_nodes", self._growth, "the number of tokens from macro expansion", at)
            limits.check("max_depth", len(open_macros), "the nesting of macros", at)
            self._expand(body, result, (*open_macros, token.value), at)

    def _holds(self, name: str, tokens: list[Token], line: int) -> bool:
        if name in ("ifdef", "ifndef"):
            return (
                bool(tokens) and tokens[0].kind == "name" and tokens[0].value in self._macros
            ) == (name == "ifdef")
        resolved, asked = [], False
        for token in tokens:
            if _is(token, "defined"):
                asked = True
            elif asked and token.kind == "name":
                resolved.append(Token("number", int(token.value in self._macros), line))
                asked = False
            else:
                resolved.append(token)
        expanded: list[Token] = []
        self._expand(resolved, expanded)
        zeroed = [Token("number", 0, line) if token.kind == "name" else token for token in expanded]
        return bool(self._evaluate([*zeroed, Token("end", "the end of the line", line)]))

    def _directive(self, tokens: list[Token], line: int) -> list[Token]:
        name, rest = (str(tokens[0].value), tokens[1:]) if tokens else ("", [])
        if name in ("if", "ifdef", "ifndef"):
            live = self._is_live() and self._holds(name, rest, line)
            self._branches.append((live, live))
            limits.check("max_depth", len(self._branches), "the nesting of #if", line)
        elif name in ("elif", "else", "endif"):
            if not self._branches:
                raise MaskportError(f"#{name} has no #if", line=line)
            _, taken = self._branches.pop()
            if name != "endif":
                live = (
                    not taken
                    and self._is_live()
                    and (name == "else" or self._holds(name, rest, line))
                )
                self._branches.append((live, live or taken))
        elif not self._is_live():
            pass
        elif name in ("define", "undef") and rest and rest[0].kind == "name":
            if rest[0].value not in self._given:
                self._macros.pop(rest[0].value, None)
                self._macros.update({rest[0].value: rest[1:]} if name == "define" else {})
        elif name == "pragma" and rest and _is(rest[0], "maskport"):
            words: list[Token] = []
            self._expand(rest[1:], words)
            return [
                Token(
                    "pragma",
                    [word.value for word in words if word.kind in ("name", "number")],
                    line,
                )
            ]
        elif (
            name not in ("", "include", "pragma", "line", "warning") and tokens[0].kind != "number"
        ):
            said = " ".join(str(token.value) for token in rest)
            raise MaskportError(f"#{excerpt(name + ' ' + said)} stops the log", line=line)
        return []
