"""Custom properties: @property, inheritance, cycles, and what var() stands for."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from maskport.base import limits
from maskport.importers.style.values import (
    TRIAL,
    WIDE_KEYWORDS,
    Invalid,
    Token,
    Tokens,
    Units,
    Unsupported,
    angle,
    function,
    has_percentage,
    length,
    number,
    significant,
    split,
    tokenize,
    word,
)
from maskport.ir import BLACK
from maskport.ir.walk import postorder

VARIABLE_NAME = re.compile(r"var\(\s*(--[^\s,)]+)", re.I)
_VAR = re.compile(r"var\(", re.I)
_FONT_RELATIVE = re.compile(r"(?<![\w.])((?:\d*+\.)?\d++)(r?em|ex|ch)\b", re.I)
# By default, var() may add 2 MB to a value, as in browsers.
_VAR_COST = 64


class Undefined(Invalid):
    """A var() with no value and no fallback. That is valid CSS, and unsets the property."""


class Registered(NamedTuple):
    """What @property says."""

    syntax: tuple[str, ...] = ("*",)
    inherits: bool = True
    initial: str | None = None

    def accepts(self, text: str) -> bool:
        return any(_is_of(kind, tokenize(text)) for kind in self.syntax)


_UNREGISTERED = Registered()


def registration(descriptors: Mapping[str, str]) -> Registered:
    syntax, inherits = (
        tokenize(descriptors.get("syntax", "")),
        descriptors.get("inherits", "").lower(),
    )
    if len(syntax) != 1 or syntax[0].type != "string" or inherits not in ("true", "false"):
        raise Invalid("syntax and inherits are required")
    kinds = tuple(kind.strip() for kind in syntax[0].value.split("|"))
    found = Registered(kinds, inherits == "true", descriptors.get("initial-value"))
    initial = found.initial or ""
    if kinds != ("*",) and (not found.accepts(initial) or _FONT_RELATIVE.search(initial)):
        raise Invalid("an initial value of that syntax is required")
    return found


def _is_of(kind: str, tokens: Tokens) -> bool:
    if kind in ("*", "<transform-list>"):
        return True
    if kind.endswith("#"):
        return all(_is_of(kind[:-1], part) for part in split(tokens))
    if kind.endswith("+"):
        return bool(tokens) and all(_is_of(kind[:-1], [token]) for token in tokens)
    try:
        return len(tokens) == 1 and _is_one(kind, tokens[0])
    except Invalid as error:
        return isinstance(error, Unsupported)  # It is reported where it is used.


def _is_one(kind: str, token: Token) -> bool:
    from maskport.importers.style.colors import color_of

    readers: dict[str, Callable[[], object]] = {
        "<length>": lambda: not has_percentage(token) and length(token, 0, TRIAL),
        "<percentage>": lambda: has_percentage(token) and number(token),
        "<length-percentage>": lambda: length(token, 0, TRIAL),
        "<number>": lambda: not has_percentage(token) and number(token),
        "<integer>": lambda: getattr(token, "is_integer", True) and number(token),
        "<angle>": lambda: token.type != "number" and angle(token),
        "<color>": lambda: color_of(token, BLACK),
        "<image>": lambda: token.type in ("url", "function"),
        "<url>": lambda: token.type == "url" or function(token) == "url",
        "<custom-ident>": lambda: bool(word(token)),
    }
    if kind in readers:
        return readers[kind]() is not False
    return kind.startswith("<") or (token.type == "ident" and token.value == kind)


def with_variables(
    inherited: Mapping[str, str],
    declared: Iterable[tuple[str, str]],
    registered: Mapping[str, Registered],
) -> Mapping[str, str]:
    """The custom properties of an element, with references among them resolved."""
    own = {name: value for name, value in declared if name[:2] == "--"}
    stale = registered and [
        name
        for name, (_, inherits, initial) in registered.items()
        if inherited.get(name) != initial and (not inherits or name not in inherited)
    ]
    if not own and not stale:
        return inherited
    variables = dict(inherited)

    def assign(name: str, text: str | None) -> None:
        """None is a value that turned out invalid."""
        rule = registered.get(name, _UNREGISTERED)
        keyword = (text or "").lower() if len(text or "") < 20 else ""
        if text is None and rule.syntax == ("*",):
            keyword = ""
        elif text is None or (
            keyword not in WIDE_KEYWORDS and rule.syntax != ("*",) and not rule.accepts(text)
        ):
            keyword = "unset"
        if keyword in WIDE_KEYWORDS:
            inherits = keyword == "inherit" or (keyword != "initial" and rule.inherits)
            text = inherited.get(name, rule.initial) if inherits else rule.initial
        if text is None:
            variables.pop(name, None)
        else:
            variables[name] = text

    for name in stale or ():
        assign(name, "initial")
    pending, cyclic, total = set(own), set[str](), 0
    path: list[str] = []

    def value_of(name: str) -> str | None:
        """Only references that are followed make a cycle; one in an unused fallback does not."""
        nonlocal total
        if name in path:
            cyclic.update(path[path.index(name) :])
            return None
        if name in pending:
            path.append(name)
            limits.check("max_depth", len(path), "the nesting of var()")
            try:
                text = substituted(own[name], value_of)
            except Invalid:
                text = None
            pending.remove(path.pop())
            assign(name, None if name in cyclic else text)
            total += len(text or "")
            limits.check("max_input_bytes", total, "the size of the input after var()")
        return variables.get(name)

    # In this order a long chain needs no recursion.
    for name in postorder(
        own, lambda key: [k for k in VARIABLE_NAME.findall(own[key]) if k in own]
    ):
        value_of(name)
    return variables


def computed_lengths(
    variables: Mapping[str, str], registered: Mapping[str, Registered], units: Units
) -> Mapping[str, str]:
    """A registered length is inherited in pixels, and not in ems."""
    pixels = lambda found: f"{float(found[1]) * units.pixels_per(found[2].lower())}px"
    changed = {
        name: _FONT_RELATIVE.sub(pixels, variables[name])
        for name, rule in registered.items()
        if "<length" in rule.syntax[0] and _FONT_RELATIVE.search(variables.get(name, ""))
    }
    return {**variables, **changed} if changed else variables


def has_variable(text: str) -> bool:
    return "(" in text and bool(_VAR.search(text))


def substituted(text: str, value_of: Callable[[str], str | None]) -> str:
    if not has_variable(text):
        return text
    return _substituted(tokenize(text), value_of, -len(text)).strip()


def _substituted(tokens: Tokens, value_of: Callable[[str], str | None], used: int) -> str:
    pieces = []
    for token in significant(tokens):
        if function(token) == "var":
            name, *fallback = split(token.arguments)
            if len(name) != 1 or not word(name[0]).startswith("--"):
                raise Invalid("the name of a custom property is expected")
            if (value := value_of(name[0].value)) is not None:
                pieces.append(value)
            elif fallback:
                pieces.append(",".join(_substituted(part, value_of, used) for part in fallback))
            else:
                raise Undefined(name[0].value)
        elif function(token) or token.type == "() block":
            inner = token.arguments if function(token) else token.content
            pieces.append(f"{getattr(token, 'name', '')}({_substituted(inner, value_of, used)})")
        else:
            pieces.append(token.serialize())
        used += len(pieces[-1]) + 1
        limits.check("max_input_bytes", used * _VAR_COST, "the growth of a value through var()")
    return " ".join(pieces)
