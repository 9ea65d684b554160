"""Tokens, numbers, lengths, angles and calc()."""

import math
import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from maskport.geometry import Box
from maskport.geometry.path import LARGEST
from maskport.geometry.pathdata import NUMBER
from maskport.importers.style import math_functions

Token = Any
Tokens = Sequence[Token]

_ABSOLUTE = {
    "": 1.0, "px": 1.0, "in": 96.0, "cm": 96 / 2.54, "mm": 96 / 25.4, "q": 96 / 101.6,
    "pt": 96 / 72, "pc": 16.0,
}  # fmt: skip
_DEGREES = {"": 1.0, "deg": 1.0, "grad": 0.9, "rad": 180 / math.pi, "turn": 360.0}
_CONSTANTS = {
    "pi": math.pi, "e": math.e, "infinity": math.inf, "-infinity": -math.inf, "nan": math.nan,
}  # fmt: skip
_OTHER_UNITS = re.compile("r?(lh|cap)|r(ex|ch|ic)|cq.+|m?s|k?hz|dpi|dpcm|dppx|x")
_VIEWPORT_VARIANT = re.compile("^[sld](?=v)")
_FOREIGN = re.compile("-(?!webkit-|-|infinity)[a-z]+-|mso-")
_DIMENSION = re.compile(rf"\s*({NUMBER})([a-zA-Z]*|%)\s*")
_SIMPLE_URL = re.compile(r"""url\(\s*(["']?)([^"'()\\\s]*)\1\s*\)""")
_SIDES = {"left": "0%", "top": "0%", "center": "50%", "right": "100%", "bottom": "100%"}
DOTS_PER_PIXEL = {"x": 1, "dppx": 1, "dpi": 96, "dpcm": 96 / 2.54}
WIDE_KEYWORDS = frozenset(("inherit", "initial", "unset", "revert", "revert-layer"))
CACHED_LENGTH = 200
"""Longer texts, such as data URIs, enter no cache: those last as long as the process."""
# What an infinite calc() comes to, as in Chromium's layout.
_INFINITY = 2.0**25


class Invalid(ValueError):
    """A value that is known to be invalid: a browser ignores it too."""


class Unsupported(Invalid):
    """A value that a browser may well understand."""


class Units(NamedTuple):
    """What relative lengths are relative to."""

    font_size: float = 16.0
    root_font_size: float = 16.0
    width: float = 300.0
    height: float = 150.0
    strict: bool = False
    """Whether a length needs its unit, as it does in CSS and does not in SVG's attributes."""

    def pixels_per(self, unit: str) -> float:
        if unit in _ABSOLUTE:
            return _ABSOLUTE[unit]
        font, root, width, height, _ = self
        relative = {
            "em": font, "rem": root, "ex": font / 2, "ch": font / 2, "ic": font,
            "vw": width / 100, "vh": height / 100, "vi": width / 100, "vb": height / 100,
            "vmin": min(width, height) / 100, "vmax": max(width, height) / 100,
        }  # fmt: skip
        if (size := relative.get(_VIEWPORT_VARIANT.sub("", unit))) is None:
            raise (Unsupported if _OTHER_UNITS.fullmatch(unit) else Invalid)(unit)
        return size


TRIAL = Units(strict=True)
"""For trying a value when it is declared, so that an earlier one can stand in for it."""


def name_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


def is_foreign(name: str) -> bool:
    """Whether a name has the prefix of another engine or of an editor. Chromium ignores those."""
    return bool(_FOREIGN.match(name))


def not_understood(token: Token) -> Invalid:
    """The error for a token that fits no grammar of ours. Functions are where CSS grows."""
    name = function(token)
    return (Unsupported if name and not is_foreign(name) else Invalid)(name or token.type)


def significant(tokens: Tokens) -> list[Token]:
    return [token for token in tokens if token.type not in ("whitespace", "comment")]


def tokenize(text: str) -> Tokens:
    return _tokenize(text) if len(text) < CACHED_LENGTH else _tokenize.__wrapped__(text)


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
        address, *modifiers = significant(token.arguments) or [token]
        if modifiers:
            raise Unsupported("url() with modifiers")
        return str(getattr(address, "value", ""))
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


class _Amount(NamedTuple):
    """In pixels and degrees, with the power of each of those units."""

    size: float
    kind: tuple[int, int] = (0, 0)


_NUMBER, _LENGTH, _ANGLE = (0, 0), (1, 0), (0, 1)


class _Scope(NamedTuple):
    percent: _Amount | None
    """What 1% is, where percentages are allowed."""
    units: Units | None = None
    names: Mapping[str, float] = {}

    def amount(self, size: float, unit: str) -> _Amount:
        if not unit:
            return _Amount(size)
        if unit == "%":
            if self.percent is None:
                raise Invalid("a percentage")
            return _Amount(size * self.percent.size / 100, self.percent.kind)
        if unit in _DEGREES:
            return _Amount(size * _DEGREES[unit], _ANGLE)
        return _Amount(size * (self.units or TRIAL).pixels_per(unit), _LENGTH)


def _unit(token: Token) -> str:
    return "%" if token.type == "percentage" else getattr(token, "lower_unit", "")


def _evaluate(token: Token, scope: _Scope) -> _Amount:
    if token.type in ("number", "percentage", "dimension"):
        amount = scope.amount(float(token.value), _unit(token))
        if scope.units is None and amount.kind == _LENGTH and _unit(token) not in _ABSOLUTE:
            raise Unsupported("a relative length in a number")
        return amount
    if word(token) in scope.names or word(token) in _CONSTANTS:
        return _Amount({**_CONSTANTS, **scope.names}[word(token)])
    name = function(token)
    if token.type == "() block" or name in ("calc", "-webkit-calc"):
        return _sum(significant(token.arguments if name else token.content), scope)
    if name not in math_functions.FUNCTIONS:
        raise not_understood(token)
    parts = split(token.arguments)
    if name == "round" and len(parts[0]) == 1 and word(parts[0][0]) in math_functions.ROUNDINGS:
        name = word(parts.pop(0)[0])
    if name == "clamp" and len(parts) == 3:
        bounds = [list(map(word, part)) != ["none"] for part in parts[::2]]
        name = {(True, True): name, (True, False): "max"}.get((bounds[0], bounds[1]), "min")
        parts = [part for part, given in zip(parts, (bounds[0], True, bounds[1])) if given]
    return _call(name, [_sum(part, scope) for part in parts])


def _call(name: str, amounts: list[_Amount]) -> _Amount:
    kinds, sizes = {amount.kind for amount in amounts}, [amount.size for amount in amounts]
    if len(kinds) != 1:
        raise Invalid(f"the arguments of {name}() are of one kind")
    kind = kinds.pop()
    if name in math_functions.OF_ANGLES and kind == _ANGLE:
        kind, sizes = _NUMBER, [math.radians(size) for size in sizes]
    lacks_step = len(sizes) == 1 and (name == "round" or name in math_functions.ROUNDINGS)
    if kind != _NUMBER and (name in math_functions.OF_NUMBERS or lacks_step):
        raise Invalid(f"{name}() takes numbers")
    try:
        size = math_functions.result(name, sizes)
    except TypeError:
        raise Invalid(f"the number of arguments of {name}()") from None
    if name in math_functions.GIVING_ANGLES:
        return _Amount(math.degrees(size), _ANGLE)
    return _Amount(size, _NUMBER if name == "sign" else kind)


def _sum(tokens: Tokens, scope: _Scope) -> _Amount:
    if len(tokens) % 2 == 0:
        raise Invalid("an operand is missing")
    terms = [_evaluate(tokens[0], scope)]
    for operator, token in zip(tokens[1::2], tokens[2::2]):
        size, kind = _evaluate(token, scope)
        if operator in ("*", "/"):
            last, power = terms.pop(), 1 if operator == "*" else -1
            size = last.size * size if power == 1 else math_functions.quotient(last.size, size)
            kind = last.kind[0] + power * kind[0], last.kind[1] + power * kind[1]
        elif operator not in ("+", "-"):
            raise Invalid("an operator is expected")
        terms.append(_Amount(-size if operator == "-" else size, kind))
    if len({term.kind for term in terms}) > 1:
        raise Invalid("only amounts of one kind add up")
    return _Amount(sum(term.size for term in terms), terms[0].kind)


def _measured(value: str | Token, scope: _Scope, kind: tuple[int, int], bare: bool) -> float:
    """`bare` lets a number stand for the kind; zero always may."""
    if isinstance(value, str) and (plain := _DIMENSION.fullmatch(value)):
        amount = scope.amount(float(plain[1]), plain[2].lower())
    else:
        token = only(tokenize(value)) if isinstance(value, str) else value
        if function(token):
            size, found = _evaluate(token, scope)
            size = (
                0.0
                if math.isnan(size)
                else size
                if abs(size) <= LARGEST
                else math.copysign(_INFINITY, size)
            )
            if found != kind and not (bare and found == _NUMBER):
                raise Invalid("an amount of another kind is expected")
            return size
        if word(token) in scope.names:
            return scope.names[word(token)]
        if token.type not in ("number", "percentage", "dimension"):
            raise Invalid("a number is expected")
        amount = scope.amount(float(token.value), _unit(token))
    if amount.kind != kind and not (amount.kind == _NUMBER and (bare or not amount.size)):
        raise Invalid("an amount of another kind is expected")
    return usable(amount.size)


def length(value: str | Token, basis: float, units: Units) -> float:
    """A length in pixels, with percentages of `basis`."""
    if isinstance(value, str) and value == "0":
        return 0.0
    return _measured(value, _Scope(_Amount(basis, _LENGTH), units), _LENGTH, not units.strict)


def size_of(token: Token, basis: float, units: Units) -> float:
    """A length that may not be negative. One from calc() is held to zero."""
    size = length(token, basis, units)
    if size < 0 and not function(token):
        raise Invalid("a negative size")
    return max(size, 0.0)


def angle(value: str | Token, percentages: bool = False) -> float:
    """In degrees. Only text, as in an attribute, may leave the unit out."""
    scope = _Scope(_Amount(360, _ANGLE) if percentages else None)
    return _measured(value, scope, _ANGLE, isinstance(value, str))


def number(value: str | Token) -> float:
    """A number, or a percentage of 1."""
    return _measured(value, _Scope(_Amount(1)), _NUMBER, True)


def channel(token: Token, whole: float | None, names: Mapping[str, float]) -> float:
    """A colour's channel, where 100% is `whole`. A hue has none, and may be an angle."""
    scope = _Scope(_Amount(whole) if whole else None, None, names)
    return _measured(token, scope, _NUMBER if whole else _ANGLE, True)


def has_percentage(token: Token) -> bool:
    inner = getattr(token, "arguments", None) or getattr(token, "content", None) or ()
    return token.type == "percentage" or any(map(has_percentage, inner))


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
    named = all(side for side, _ in terms)
    if named and (terms[0][0] in ("top", "bottom") or terms[1][0] in ("left", "right")):
        terms.reverse()
    crossed = terms[0][0] in ("top", "bottom") or terms[1][0] in ("left", "right")
    if crossed or (len(tokens) > 2 and not named) or any(s == "center" and t for s, t in terms):
        raise Invalid("a position is expected")

    def offset(side: str, token: Token | None, room: float) -> float:
        distance = length(_SIDES[side] if token is None else token, room, units)
        return room - distance if token is not None and side in ("right", "bottom") else distance

    return offset(*terms[0], width), offset(*terms[1], height)


def point_in(tokens: Tokens, box: Box, units: Units) -> tuple[float, float]:
    """A position in a box; its centre if none is given."""
    if len(tokens) == 3:
        raise Invalid("only a background's position has three values")
    x, y = position(tokens or tokenize("center"), box.width, box.height, units)
    return box.x0 + x, box.y0 + y


def around_keyword(tokens: Tokens, keyword: str) -> tuple[list[Token], list[Token]]:
    """The tokens before and after a keyword, which may be absent."""
    tokens = significant(tokens)
    at = next((k for k, token in enumerate(tokens) if word(token) == keyword), len(tokens))
    return tokens[:at], tokens[at + 1 :]
