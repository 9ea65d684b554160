"""Tokens, numbers, lengths, angles and calc()."""

import math
import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from maskport.geometry import Box
from maskport.geometry.path import LARGEST
from maskport.geometry.pathdata import NUMBER

Token = Any
Tokens = Sequence[Token]

_ABSOLUTE = {
    "": 1.0, "px": 1.0, "in": 96.0, "cm": 96 / 2.54, "mm": 96 / 25.4, "q": 96 / 101.6,
    "pt": 96 / 72, "pc": 16.0,
}  # fmt: skip
_DEGREES = {"": 1.0, "deg": 1.0, "grad": 0.9, "rad": 180 / math.pi, "turn": 360.0}
_TRIGONOMETRY = {"sin": math.sin, "cos": math.cos, "tan": math.tan}
_DIMENSION = re.compile(rf"\s*({NUMBER})([a-zA-Z]*|%)\s*")
_SIMPLE_URL = re.compile(r"""url\(\s*(["']?)([^"'()\\\s]*)\1\s*\)""")
_SIDES = {"left": "0%", "top": "0%", "center": "50%", "right": "100%", "bottom": "100%"}


class Invalid(ValueError):
    """A value that a browser ignores too."""


class Unsupported(Invalid):
    """A value that a browser may well understand."""


class Units(NamedTuple):
    """What relative lengths are relative to."""

    font_size: float = 16.0
    root_font_size: float = 16.0
    width: float = 300.0
    height: float = 150.0

    def pixels_per(self, unit: str) -> float:
        if unit in _ABSOLUTE:
            return _ABSOLUTE[unit]
        font, root, width, height = self
        relative = {
            "em": font, "rem": root, "ex": font / 2, "ch": font / 2, "ic": font,
            "vw": width / 100, "vh": height / 100, "vi": width / 100, "vb": height / 100,
            "vmin": min(width, height) / 100, "vmax": max(width, height) / 100,
        }  # fmt: skip
        if unit not in relative:
            raise (Unsupported if re.fullmatch("r?(lh|cap)|[sld]v.+|cq.+", unit) else Invalid)(unit)
        return relative[unit]


def significant(tokens: Tokens) -> list[Token]:
    return [token for token in tokens if token.type not in ("whitespace", "comment")]


def tokenize(text: str) -> Tokens:
    return _tokenize(text) if len(text) < 200 else _tokenize.__wrapped__(text)


@lru_cache(maxsize=4096)
def _tokenize(text: str) -> Tokens:
    import tinycss2

    return tuple(significant(tinycss2.parse_component_value_list(text)))


def serialize(tokens: Tokens) -> str:
    return " ".join(token.serialize() for token in tokens)


def split(tokens: Tokens, separator: str = ",") -> list[list[Token]]:
    parts: list[list[Token]] = [[]]
    for token in significant(tokens):
        if token.type == "literal" and token.value == separator:
            parts.append([])
        else:
            parts[-1].append(token)
    return parts


def only(tokens: Tokens) -> Token:
    if len(tokens) != 1:
        raise Invalid("one value is expected")
    return tokens[0]


def word(token: Token) -> str:
    return token.lower_value if token.type == "ident" else ""


def function(token: Token) -> str:
    return token.lower_name if token.type == "function" else ""


def url_of(token: Token) -> str | None:
    if token.type == "url":
        return token.value
    if function(token) == "url":
        return str(getattr(only(significant(token.arguments)), "value", ""))
    return None


def leading_url(text: str) -> tuple[str | None, str]:
    """The address of a url() at the start of a value, and the text after it."""
    if simple := _SIMPLE_URL.match(text):
        return simple[2], text[simple.end() :].strip()
    if text[:4].lower() != "url(":
        return None, text
    first, *rest = tokenize(text)
    return url_of(first), serialize(rest)


def usable(value: float) -> float:
    if not abs(value) <= LARGEST:
        raise Invalid("not a finite number")
    return value


def _evaluate(token: Token, measure: Callable[[float, str], float]) -> float:
    if token.type in ("number", "percentage", "dimension"):
        unit = "%" if token.type == "percentage" else getattr(token, "lower_unit", "")
        return measure(float(token.value), unit) if unit else float(token.value)
    if word(token) == "pi":
        return math.pi
    name = function(token)
    if token.type == "() block" or name in ("calc", "-webkit-calc"):
        return _sum(significant(token.arguments if name else token.content), measure)
    if not name:
        raise Invalid("a number is expected")
    if name in _TRIGONOMETRY:
        radians = lambda size, unit: math.radians(angle(f"{size}{unit}"))
        return _TRIGONOMETRY[name](usable(_sum(significant(token.arguments), radians)))
    values = [_sum(part, measure) for part in split(token.arguments)]
    if name in ("abs", "sqrt") and len(values) == 1:
        return abs(values[0]) if name == "abs" else math.sqrt(max(values[0], 0))
    if name in ("min", "max"):
        return min(values) if name == "min" else max(values)
    if name == "clamp" and len(values) == 3:
        return max(values[0], min(values[1:]))
    raise Unsupported(name)


def _sum(tokens: Tokens, measure: Callable[[float, str], float]) -> float:
    if len(tokens) % 2 == 0:
        raise Invalid("an operand is missing")
    total, term = 0.0, _evaluate(tokens[0], measure)
    for operator, token in zip(tokens[1::2], tokens[2::2]):
        value = _evaluate(token, measure)
        if operator == "*":
            term *= value
        elif operator == "/" and value:
            term /= value
        elif operator in ("+", "-"):
            total, term = total + term, value if operator == "+" else -value
        else:
            raise Invalid("an operator is expected")
    return total + term


def _measured(value: str | Token, measure: Callable[[float, str], float]) -> float:
    if isinstance(value, str):
        if plain := _DIMENSION.fullmatch(value):
            return usable(measure(float(plain[1]), plain[2].lower()))
        value = only(tokenize(value))
    try:
        return usable(_evaluate(value, measure))
    except OverflowError:
        raise Invalid("not a finite number") from None


def length(value: str | Token, basis: float, units: Units) -> float:
    """A length in pixels, with percentages of `basis`."""
    return _measured(
        value,
        lambda size, unit: size * basis / 100 if unit == "%" else size * units.pixels_per(unit),
    )


def _in_units(table: dict[str, float], value: str | Token) -> float:
    def measure(size: float, unit: str) -> float:
        if unit not in table:
            raise Invalid(unit)
        return size * table[unit]

    return _measured(value, measure)


def angle(value: str | Token) -> float:
    """In degrees; a percentage is of a whole turn."""
    return _in_units({**_DEGREES, "%": 3.6}, value)


def number(value: str | Token) -> float:
    """A number, or a percentage of 1."""
    return _in_units({"": 1.0, "%": 0.01}, value)


def fraction(value: str | Token) -> float:
    return min(max(number(value), 0.0), 1.0)


def four_sides(values: Sequence[Any]) -> list[Any]:
    """Top, right, bottom and left from one to four values."""
    if not 1 <= len(values) <= 4:
        raise Invalid("one to four values are expected")
    order = {1: (0, 0, 0, 0), 2: (0, 1, 0, 1), 3: (0, 1, 2, 1), 4: (0, 1, 2, 3)}[len(values)]
    return [values[index] for index in order]


def position(tokens: Tokens, width: float, height: float, units: Units) -> tuple[float, float]:
    """A <position> of one to four values, as offsets from the top left."""
    terms: list[tuple[str, Token | None]] = []
    for token in tokens:
        if word(token) in _SIDES:
            terms.append((word(token), None))
        elif len(tokens) > 2 and terms and terms[-1][1] is None:
            terms[-1] = (terms[-1][0], token)
        else:
            terms.append(("", token))
    if len(terms) == 1:
        terms.append(("center", None))
    if len(terms) != 2:
        raise Invalid("a position is expected")
    if terms[0][0] in ("top", "bottom") or terms[1][0] in ("left", "right"):
        terms.reverse()

    def offset(side: str, token: Token | None, room: float) -> float:
        distance = length(_SIDES[side] if token is None else token, room, units)
        return room - distance if token is not None and side in ("right", "bottom") else distance

    return offset(*terms[0], width), offset(*terms[1], height)


def point_in(tokens: Tokens, box: Box, units: Units) -> tuple[float, float]:
    """A position in a box; its centre if none is given."""
    x, y = position(tokens or tokenize("center"), box.width, box.height, units)
    return box.x0 + x, box.y0 + y


def around_keyword(tokens: Tokens, keyword: str) -> tuple[list[Token], list[Token]]:
    """The tokens before and after a keyword, which may be absent."""
    tokens = significant(tokens)
    at = next((k for k, token in enumerate(tokens) if word(token) == keyword), len(tokens))
    return tokens[:at], tokens[at + 1 :]
