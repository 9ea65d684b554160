"""Macros and conditions, a line at a time. No file is included: the OpenVG headers are built in."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from maskport.base import limits
from maskport.base.errors import MaskportError, excerpt
from maskport.importers.openvg.c.scanner import Scanner, Token, Unfinished, tokens_of

_BUILT_IN = """
__maskport__ 1
__STDC__ 1
__STDC_VERSION__ 199901L
__attribute__(...)
_OPENVG_H
_VGU_H
_VGPLATFORM_H
OPENVG_VERSION_1_0 1
OPENVG_VERSION_1_0_1 1
OPENVG_VERSION_1_1 2
VGU_VERSION_1_0 1
VGU_VERSION_1_1 2
VG_MAXSHORT 0x7FFF
VG_MAXINT 0x7FFFFFFF
VG_MAX_ENUM 0x7FFFFFFF
VG_INVALID_HANDLE 0u
VG_PATH_FORMAT_STANDARD 0
VG_VGEXT_PROTOTYPES
VG_API_CALL extern
VG_API_ENTRY
VG_API_EXIT
VGU_API_CALL extern
VGU_API_ENTRY
VGU_API_EXIT
eglSwapBuffers(display, surface) eglSwapBuffers()
"""
_FREE_GROWTH = 4  # For each token of the text, so that mere length never meets the limit.
_IGNORED = ("", "include", "pragma", "line", "warning")


class _Macro(NamedTuple):
    parameters: list[str] | None
    body: list[Token]


def _macro(tokens: list[Token], line: int) -> _Macro:
    """From what follows the name in a #define."""
    if not tokens or tokens[0].kind != "parameters":
        return _Macro(None, tokens)
    texts = [token.text for token in tokens]
    if ")" not in texts:
        raise MaskportError('the parameters of this macro have no ")"', line=line)
    end = texts.index(")")
    names = ["__VA_ARGS__" if text == "..." else text for text in texts[2:end] if text != ","]
    return _Macro(names, tokens[end + 1 :])


_HEADERS = {
    tokens[2].text: _macro(tokens[3:], 0)
    for tokens in (tokens_of("#define " + line) for line in _BUILT_IN.strip().splitlines())
}


class Preprocessor:
    def __init__(
        self,
        scanner: Scanner,
        defines: Mapping[str, object],
        evaluate: Callable[[list[Token]], object],
    ) -> None:
        self._scanner, self._evaluate, self._given = scanner, evaluate, set(defines)
        self.macros = _HEADERS | {
            name: _Macro(None, tokens_of(str(value))) for name, value in defines.items()
        }
        self._growth = self._depth = 0
        # For each open #if: whether this branch is live, and whether an earlier one was.
        self._branches: list[tuple[bool, bool]] = []

    @property
    def is_live(self) -> bool:
        return not self._branches or self._branches[-1][0]

    def next_line(self) -> list[Token]:
        """The tokens of one line, which may be none; after the last, the end token."""
        line = self._live_line()
        if line is None:
            if self._branches:
                raise MaskportError("an #if has no #endif", line=self._scanner.line)
            return [Token("end", "the end of the file", self._scanner.line)]
        self._growth = max(self._growth - _FREE_GROWTH * len(line), 0)
        return self._expanded(line, self._live_line)

    def _live_line(self) -> list[Token] | None:
        line = self._scanner.next_line()
        if line and line[0].text == "#":
            return self._directive(line[1:], line[0].line)
        return line if line is None or self.is_live else []

    def _expanded(
        self, tokens: list[Token], more: Callable[[], list[Token] | None] = lambda: None
    ) -> list[Token]:
        """`more` gives the next line, for arguments that run on."""
        waiting, result = tokens[::-1], []

        def refill() -> bool:
            while not waiting and (line := more()) is not None:
                waiting.extend(reversed(line))
            return bool(waiting)

        while waiting:
            token = waiting.pop()
            macro = self.macros.get(token.text)
            if macro is None or token.text in token.macros:
                result.append(token)
                continue
            body = macro.body
            if macro.parameters is not None:
                if not refill() or waiting[-1].text != "(":
                    result.append(token)
                    continue
                arguments = _arguments(token, macro.parameters, waiting, refill)
                body = self._substituted(body, arguments, token.line)
            self._grow(len(body) + 1, token.line)
            limits.check("max_depth", len(token.macros), "the nesting of macros", token.line)
            inside = token.macros | {token.text}
            waiting += (
                Token(
                    part.kind,
                    part.text,
                    token.line,
                    part.value,
                    inside | part.macros if part.macros else inside,
                )
                for part in reversed(body)
            )
        return result

    def _grow(self, count: int, line: int) -> None:
        self._growth += count
        limits.check("max_nodes", self._growth, "the number of tokens from macro expansion", line)

    def _substituted(
        self, body: list[Token], arguments: dict[str, list[Token]], line: int
    ) -> list[Token]:
        self._depth += 1
        limits.check("max_depth", self._depth, "the nesting of macros", line)
        result: list[Token] = []
        texts = ["", *(token.text for token in body), ""]
        has_left = False
        for before, token, after in zip(texts, body, texts[2:]):
            if token.text == "##" or (token.text == "#" and after in arguments):
                continue
            part = arguments.get(token.text, [token])
            if token.text in arguments:
                self._grow(len(part), line)
                if before == "#":
                    quoted = " ".join(t.text for t in part).replace('"', '\\"')
                    part = [Token("string", f'"{quoted}"', line)]
                elif "##" not in (before, after):
                    part = self._expanded(part)
            if before == "##" and has_left and part:
                pasted = result.pop().text + part[0].text
                self._grow(len(pasted), line)
                part = [*tokens_of(pasted, line), *part[1:]]
            elif before == "##" and token.text == "__VA_ARGS__" and has_left:
                result.pop()  # As in GCC, `, ## __VA_ARGS__` drops the comma before nothing.
            has_left = bool(part) or (before == "##" and has_left and token.text != "__VA_ARGS__")
            result += part
        self._depth -= 1
        return result

    def _holds(self, name: str, tokens: list[Token], line: int) -> bool:
        if name in ("ifdef", "ifndef"):
            return (bool(tokens) and tokens[0].text in self.macros) == (name == "ifdef")
        resolved, asked = [], False
        for token in tokens:
            if token.text == "defined":
                asked = True
            elif asked and token.kind == "name":
                resolved.append(Token("number", str(int(token.text in self.macros)), line))
                asked = False
            else:
                resolved.append(token)
        zero = Token("number", "0", line)
        zeroed = [zero if token.kind == "name" else token for token in self._expanded(resolved)]
        return bool(self._evaluate([*zeroed, Token("end", "the end of the line", line)]))

    def _directive(self, tokens: list[Token], line: int) -> list[Token]:
        name, rest = (tokens[0].text, tokens[1:]) if tokens else ("", [])
        if name in ("if", "ifdef", "ifndef"):
            live = self.is_live and self._holds(name, rest, line)
            self._branches.append((live, live))
            limits.check("max_depth", len(self._branches), "the nesting of #if", line)
        elif name in ("elif", "else", "endif"):
            if not self._branches:
                raise MaskportError(f"#{name} has no #if", line=line)
            _, taken = self._branches.pop()
            if name != "endif":
                live = (
                    not taken and self.is_live and (name == "else" or self._holds(name, rest, line))
                )
                self._branches.append((live, live or taken))
        elif not self.is_live:
            pass
        elif name in ("define", "undef") and rest and rest[0].kind == "name":
            if rest[0].text not in self._given:
                self.macros.pop(rest[0].text, None)
                if name == "define":
                    self.macros[rest[0].text] = _macro(rest[1:], line)
        elif name == "pragma" and rest and rest[0].text == "maskport":
            words = [word for word in self._expanded(rest[1:]) if word.kind != "mark"]
            return [Token("pragma", "#pragma", line, words)]
        elif name not in _IGNORED and tokens[0].kind != "number":
            said = " ".join(token.text for token in tokens)
            raise MaskportError(f"#{excerpt(said)} stops the log", line=line)
        return []


def _arguments(
    macro: Token, names: list[str], waiting: list[Token], refill: Callable[[], bool]
) -> dict[str, list[Token]]:
    """Take a macro's arguments off the tokens that wait, last first."""
    waiting.pop()
    arguments: list[list[Token]] = [[]]
    depth, is_variadic = 0, names[-1:] == ["__VA_ARGS__"]
    while True:
        if not refill():
            raise Unfinished(f'the arguments of {excerpt(macro.text)} have no ")"', line=macro.line)
        token = waiting.pop()
        depth += (token.text == "(") - (token.text == ")")
        if depth < 0:
            break
        if token.text == "," and not depth and not (is_variadic and len(arguments) == len(names)):
            arguments.append([])
        else:
            arguments[-1].append(token)
    if is_variadic and len(arguments) < len(names):
        arguments.append([])
    if len(arguments) != len(names) and (names or arguments != [[]]):
        cause = f"{excerpt(macro.text)} takes {len(names)} arguments, not {len(arguments)}"
        raise MaskportError(cause, line=macro.line)
    return dict(zip(names, arguments))
