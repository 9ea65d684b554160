"""The properties of CSS boxes, checked and as longhands. Values stay text until layout."""

import re
from collections.abc import Callable
from functools import partial

from maskport.importers.style.colors import color_of, is_amount
from maskport.importers.style.values import (
    TRIAL,
    Invalid,
    Token,
    Tokens,
    Unsupported,
    four_sides,
    function,
    has_percentage,
    is_foreign,
    length,
    name_set,
    not_understood,
    number,
    only,
    position,
    serialize,
    significant,
    size_of,
    split,
    tokenize,
    word,
)
from maskport.ir import BLACK

SIDES = ("top", "right", "bottom", "left")
CORNERS = ("top-left", "top-right", "bottom-right", "bottom-left")
FILLING = name_set("stretch -webkit-fill-available")
BY_CONTENT = name_set(
    "min-content max-content fit-content -webkit-min-content -webkit-max-content -webkit-fit-content"
)
LINE_WIDTHS = {"thin": "1px", "medium": "3px", "thick": "5px"}
_LINE_STYLES = name_set("none hidden solid dashed dotted double groove ridge inset outset")
_LINE_PARTS = {"width": "medium", "style": "none", "color": "currentcolor"}
_ENDS = ("inline-start", "inline-end", "block-start", "block-end")
_LOGICAL_CORNERS = ("start-start", "start-end", "end-end", "end-start")
_ALIGNMENTS = name_set("start end center self-start self-end flex-start flex-end")
_ALIASES = {"overflow-inline": "overflow-x", "overflow-block": "overflow-y"} | {
    f"{bound}{axis}-size": bound + name
    for bound in ("", "min-", "max-")
    for axis, name in (("inline", "width"), ("block", "height"))
}
_PREFIXED = re.compile(
    r"-webkit-(box-sizing|border(-(top|bottom)-(left|right))?-radius|(align|justify)-self)"
)

_Check = Callable[[Tokens], object]


def _keyword_or(keywords: frozenset[str], read: Callable[[Token], object] | None = None) -> _Check:
    def check(tokens: Tokens) -> None:
        token = only(tokens)
        if word(token) not in keywords:
            if read is None:
                raise not_understood(token)
            read(token)

    return check


def _size(token: Token) -> float:
    return size_of(token, 1, TRIAL)


def _line_width(token: Token) -> None:
    if has_percentage(token):
        raise Invalid("a length is expected")
    _size(token)


def _integer(token: Token) -> None:
    number(token)
    if has_percentage(token) or not getattr(token, "is_integer", True):
        raise Invalid("an integer is expected")


def _radius(tokens: Tokens) -> None:
    if len([_size(token) for token in tokens]) not in (1, 2):
        raise Invalid("one or two radii are expected")


def _position(tokens: Tokens) -> None:
    position(tokens, 1, 1, TRIAL)
    if len(tokens) == 3:
        raise Invalid("a position is expected")


def ratio_of(tokens: Tokens) -> tuple[float, float] | None:
    """That of `aspect-ratio`, unless it is `auto` alone or degenerate."""
    rest = (
        tokens[1:]
        if word(tokens[0]) == "auto"
        else tokens[:-1]
        if word(tokens[-1]) == "auto"
        else tokens
    )
    if not rest:
        return None
    terms = [number(only(part)) for part in split(rest, "/")]
    if len(terms) > 2 or min(terms) < 0 or any(map(has_percentage, rest)):
        raise Invalid("a ratio is expected")
    width, height = [*terms, 1.0][:2]
    return (width, height) if width and height else None


def clip_edges(tokens: Tokens) -> list[Token]:
    """The four values of the legacy `clip`, or none for `auto`."""
    token = only(tokens)
    if word(token) == "auto":
        return []
    if function(token) != "rect":
        raise not_understood(token)
    parts = split(token.arguments)
    edges = significant(token.arguments) if len(parts) == 1 else [only(part) for part in parts]
    if len(edges) != 4 or any(map(has_percentage, edges)):
        raise Invalid("four lengths are expected")
    for edge in edges:
        _OFFSET([edge])
    return edges


def _self_alignment(tokens: Tokens, more: frozenset[str]) -> None:
    names = [word(token) for token in tokens]
    if names[-1:] in (["baseline"], ["anchor-center"]):
        raise Unsupported(names[-1])
    if len(names) == 2 and names[0] in ("safe", "unsafe"):
        _keyword_or(_ALIGNMENTS | more)(tokens[1:])
    else:
        _keyword_or(_ALIGNMENTS | more | name_set("auto normal stretch"))(tokens)


_OFFSET = _keyword_or(name_set("auto"), lambda token: length(token, 1, TRIAL))
_LINE_CHECKS = {
    "width": _keyword_or(frozenset(LINE_WIDTHS), _line_width),
    "style": _keyword_or(_LINE_STYLES),
    "color": lambda tokens: color_of(only(tokens), BLACK),
}
_CHECKS: dict[str, _Check] = {
    "position": _keyword_or(name_set("static relative absolute fixed sticky")),
    "box-sizing": _keyword_or(name_set("content-box border-box")),
    "float": _keyword_or(name_set("none left right inline-start inline-end")),
    "z-index": _keyword_or(name_set("auto"), _integer),
    "aspect-ratio": ratio_of,
    "clip": clip_edges,
    "object-fit": _keyword_or(name_set("fill contain cover none scale-down")),
    "object-position": _position,
    "align-self": partial(_self_alignment, more=frozenset()),
    "justify-self": partial(_self_alignment, more=name_set("left right")),
    "outline-style": _keyword_or((_LINE_STYLES - {"hidden"}) | {"auto"}),
    "outline-width": _LINE_CHECKS["width"],
    "outline-color": _LINE_CHECKS["color"],
    **{
        f"overflow-{axis}": _keyword_or(name_set("visible hidden clip scroll auto overlay"))
        for axis in "xy"
    },
    **{
        bound + name: _keyword_or(
            FILLING | BY_CONTENT | {"none" if bound == "max-" else "auto"}, _size
        )
        for bound in ("", "min-", "max-")
        for name in ("width", "height")
    },
    **dict.fromkeys((*SIDES, *(f"inset-{end}" for end in _ENDS)), _OFFSET),
    **{f"margin-{side}": _OFFSET for side in SIDES + _ENDS},
    **{f"padding-{side}": _keyword_or(frozenset(), _size) for side in SIDES + _ENDS},
    **{f"border-{s}-{part}": _LINE_CHECKS[part] for s in SIDES + _ENDS for part in _LINE_PARTS},
    **{f"border-{corner}-radius": _radius for corner in CORNERS + _LOGICAL_CORNERS},
}

_Spread = Callable[[Tokens], list[Tokens]]


def _each_side(tokens: Tokens) -> list[Tokens]:
    return [[token] for token in four_sides(tokens)]


def _both(tokens: Tokens) -> list[Tokens]:
    if len(tokens) > 2:
        raise Invalid("one or two values are expected")
    return [tokens[:1], tokens[-1:]]


def _alignments(tokens: Tokens) -> list[Tokens]:
    at = 2 if word(tokens[0]) in ("safe", "unsafe", "first", "last") else 1
    return [tokens[:at], tokens[at:] or tokens[:at]]


def _radii(tokens: Tokens) -> list[Tokens]:
    halves = split(tokens, "/")
    if len(halves) > 2:
        raise Invalid("one slash at most")
    return list(zip(four_sides(halves[0]), four_sides(halves[-1])))


def _line(tokens: Tokens) -> list[Tokens]:
    """The width, style and colour, again and again."""
    found: dict[str, Tokens] = {}
    for token in tokens:
        if token == ",":
            raise Unsupported("a list of lines")
        is_width = is_amount(token) or word(token) in LINE_WIDTHS
        is_style = word(token) in _LINE_STYLES or word(token) == "auto"
        part = "width" if is_width else "style" if is_style else "color"
        if part in found:
            raise not_understood(token)
        found[part] = [token]
    return [found.get(part, tokenize(initial)) for part, initial in _LINE_PARTS.items()] * 4


def _shorthands() -> dict[str, tuple[list[str], _Spread]]:
    table: dict[str, tuple[list[str], _Spread]] = {
        "border-radius": ([f"border-{corner}-radius" for corner in CORNERS], _radii),
        "overflow": (["overflow-x", "overflow-y"], _both),
        "place-self": (["align-self", "justify-self"], _alignments),
        "outline": ([f"outline-{part}" for part in _LINE_PARTS], _line),
    }
    groups = {"": SIDES, "-inline": _ENDS[:2], "-block": _ENDS[2:]}
    for group, sides in groups.items():
        spread = _both if group else _each_side
        table[f"inset{group}"] = [f"inset-{side}" if group else side for side in sides], spread
        for family in ("margin", "padding"):
            table[family + group] = [f"{family}-{side}" for side in sides], spread
        for part in _LINE_PARTS:
            table[f"border{group}-{part}"] = [f"border-{side}-{part}" for side in sides], spread
    for group, sides in (groups | {f"-{side}": (side,) for side in SIDES + _ENDS}).items():
        table[f"border{group}"] = (
            [f"border-{s}-{part}" for s in sides for part in _LINE_PARTS],
            _line,
        )
    return table


_SHORTHANDS = _shorthands()
LONGHANDS = frozenset(_CHECKS)


def set_by(name: str) -> list[str]:
    """The longhands that a property sets; none if it is no property of boxes."""
    name = name.removeprefix("-webkit-") if _PREFIXED.fullmatch(name) else _ALIASES.get(name, name)
    return _SHORTHANDS[name][0] if name in _SHORTHANDS else [name] * (name in _CHECKS)


def longhands(name: str, text: str) -> list[tuple[str, str]]:
    names, tokens = set_by(name), tokenize(text)
    if not tokens or any(is_foreign(word(token)) for token in tokens):
        raise Invalid(text)
    if name == "-webkit-border-radius" and len(tokens) == 2:
        tokens = tokenize(f"{tokens[0].serialize()} / {tokens[1].serialize()}")
    values = _SHORTHANDS[name.removeprefix("-webkit-")][1](tokens) if names[1:] else [tokens]
    for key, value in zip(names, values):
        _CHECKS[key](value)
    return [(key, serialize(value)) for key, value in zip(names, values)]


def physical(name: str, direction: str) -> str:
    """The name of a logical longhand in horizontal writing."""
    if "start" not in name and "end" not in name:
        return name
    start, end = ("right", "left") if direction == "rtl" else ("left", "right")
    corners = (f"top-{start}", f"top-{end}", f"bottom-{end}", f"bottom-{start}")
    for logical, side in zip(_ENDS + _LOGICAL_CORNERS, (start, end, "top", "bottom", *corners)):
        name = name.replace(logical, side)
    return name.removeprefix("inset-")
