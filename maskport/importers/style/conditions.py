"""The conditions of @media and @supports.

The picture is that of a desktop screen in light mode, at one pixel to the pixel, with no
preference set. Its size is known only where the caller gives it.
"""

import operator
from collections.abc import Callable, Mapping
from itertools import groupby

from maskport.importers.style.rules import Window
from maskport.importers.style.selectors import SelectorParser
from maskport.importers.style.truth import (
    ALWAYS,
    LATER,
    NEVER,
    NOW,
    UNKNOWN,
    Truth,
    all_of,
    any_of,
    changing,
    fixed,
)
from maskport.importers.style.values import (
    DOTS_PER_PIXEL,
    TRIAL,
    Invalid,
    Token,
    Tokens,
    Unsupported,
    function,
    is_foreign,
    length,
    number,
    only,
    serialize,
    significant,
    split,
    word,
)

_DISCRETE = {
    "prefers-color-scheme": "light", "prefers-reduced-motion": "no-preference",
    "prefers-contrast": "no-preference", "prefers-reduced-transparency": "no-preference",
    "forced-colors": "none", "hover": "hover", "any-hover": "hover", "pointer": "fine",
    "any-pointer": "fine", "scripting": "enabled", "update": "fast", "color-gamut": "srgb",
    "dynamic-range": "standard", "display-mode": "browser", "overflow-block": "scroll",
    "overflow-inline": "scroll",
}  # fmt: skip
_NUMERIC = {"resolution": 1, "device-pixel-ratio": 1, "color": 8, "monochrome": 0, "grid": 0}
_COMPARISONS: dict[str, Callable[..., bool]] = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq,
}  # fmt: skip


def _condition(tokens: Tokens, leaf: Callable[[Token], Truth]) -> Truth:
    """Terms in parentheses, joined by `not`, `and` or `or`."""

    def term(token: Token) -> Truth:
        if token.type == "() block":
            inner = significant(token.content)
            if inner and (word(inner[0]) == "not" or inner[0].type in ("() block", "function")):
                return _condition(inner, leaf)
        elif token.type != "function":
            raise Invalid("parentheses are expected")
        return leaf(token)

    if tokens and word(tokens[0]) == "not":
        return term(only(tokens[1:])).negated
    joints = {word(token) for token in tokens[1::2]}
    if len(tokens) % 2 == 0 or joints not in (set(), {"and"}, {"or"}):
        raise Invalid("a condition is expected")
    terms = [term(token) for token in tokens[::2]]
    return any_of(terms) if joints == {"or"} else all_of(terms)


def media_holds(tokens: Tokens, window: Window) -> Truth:
    if not significant(tokens):
        return ALWAYS
    return any_of(_query(query, window) for query in split(tokens))


def _query(tokens: Tokens, window: Window) -> Truth:
    feature = lambda token: _feature(token, window)
    start = 1 if tokens and word(tokens[0]) in ("not", "only") else 0
    try:
        if len(tokens) == start or not word(tokens[start]):
            return _condition(tokens, feature)
        kind, rest = word(tokens[start]), tokens[start + 1 :]
        truth = {"all": ALWAYS, "screen": NOW, "print": LATER}.get(kind, NEVER)
        if rest and (word(rest[0]) != "and" or any(word(token) == "or" for token in rest)):
            return NEVER
        truth = min(truth, _condition(rest[1:], feature)) if rest else truth
        return truth.negated if word(tokens[0]) == "not" else truth
    except Invalid:
        return NEVER


def _feature(block: Token, window: Window) -> Truth:
    tokens = [] if function(block) else significant(block.content)
    name = next(filter(None, map(word, tokens)), "")
    if is_foreign(name.removeprefix("min-").removeprefix("max-")):
        return NEVER
    width, height = window
    states = dict(_DISCRETE)
    if width and height:
        states["orientation"] = "landscape" if width > height else "portrait"
    if name in states:
        if len(tokens) == 1:
            return changing(states[name] not in ("none", "no-preference"))
        return changing(states[name] == word(tokens[2])) if tokens[1:-1] == [":"] else UNKNOWN
    sizes = {"width": width, "height": height, "aspect-ratio": width and height and width / height}
    try:
        return _range(name.removeprefix("-webkit-"), tokens, {**_NUMERIC, **sizes})
    except Invalid:
        return UNKNOWN


def _range(name: str, tokens: Tokens, known: Mapping[str, float | None]) -> Truth:
    bound = {"min-": ">=", "max-": "<="}.get(name[:4], "=")
    name = name if bound == "=" else name[4:]
    if name not in known:
        return UNKNOWN
    actual = known[name]
    if len(tokens) == 1:
        return changing(actual != 0)
    runs = [list(run) for _, run in groupby(tokens, lambda token: token in ("<", ">", "=", ":"))]
    signs = [
        "".join(str(getattr(t, "value", "")) for t in run).replace(":", bound) for run in runs[1::2]
    ]
    values = [actual if word(run[0]) else _amount(name, run) for run in runs[::2]]
    if not signs or len(signs) >= len(values) or not set(signs) <= _COMPARISONS.keys():
        return UNKNOWN
    if actual is None:
        return ALWAYS if (signs, values) == ([">="], [None, 0]) else UNKNOWN
    return changing(all(_COMPARISONS[s](a, b) for s, a, b in zip(signs, values, values[1:])))


def _amount(name: str, tokens: Tokens) -> float:
    if name in ("width", "height"):
        return length(only(tokens), 0, TRIAL)
    if name == "resolution":
        if (unit := getattr(only(tokens), "lower_unit", "")) not in DOTS_PER_PIXEL:
            raise Invalid("a resolution is expected")
        return tokens[0].value / DOTS_PER_PIXEL[unit]
    above, below, *_ = [*(number(only(part)) for part in split(tokens, "/")), 1.0]
    return above / below if below else float("inf")


def is_supported(tokens: Tokens, namespaces: Mapping[str, str]) -> Truth:
    """As in Chromium, for the properties and selectors that we know."""

    def leaf(token: Token) -> Truth:
        try:
            if function(token) == "selector":
                parser = SelectorParser(namespaces)
                only(parser.parse(token.arguments))
                # Any ::-webkit- name parses, but only those that exist are supported.
                uncertain = parser.has_unknown or "-webkit-" in token.serialize()
                return UNKNOWN if uncertain else ALWAYS
            return UNKNOWN if function(token) else declaration_is_supported(token.content)
        except Invalid:
            return NEVER

    try:
        return _condition(significant(tokens), leaf)
    except Invalid:
        return NEVER


def declaration_is_supported(tokens: Tokens) -> Truth:
    from maskport.importers.style.longhands import is_checked, longhands

    tokens = significant(tokens)
    if len(tokens) < 2 or not word(tokens[0]) or tokens[1] != ":":
        return NEVER
    name, text = word(tokens[0]), serialize(tokens[2:]).removesuffix("! important").strip()
    if name.startswith("--"):
        return ALWAYS
    if is_foreign(name) or name == "-webkit-hyphens":  # The usual way to ask for Safari.
        return NEVER
    if not is_checked(name):
        return UNKNOWN
    try:
        return fixed("var(" in text.lower() or longhands(name, text, True) is not None)
    except Invalid as error:
        return UNKNOWN if isinstance(error, Unsupported) else NEVER
