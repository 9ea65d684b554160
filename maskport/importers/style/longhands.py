"""The properties that are read: which inherit, their initial values, and each one's grammar.

A declaration is tried here, when it is made, so that an earlier one can stand in for it.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

from maskport.geometry import Box
from maskport.importers.style import transforms
from maskport.importers.style.colors import parse_color
from maskport.importers.style.font_variants import FONT_VARIANTS, variant_keywords
from maskport.importers.style.relevance import is_inert, is_neutral, is_of_glyphs
from maskport.importers.style.values import (
    TRIAL,
    WIDE_KEYWORDS,
    Invalid,
    Units,
    Unsupported,
    fraction,
    function,
    is_foreign,
    leading_url,
    length,
    name_set,
    not_understood,
    number,
    only,
    serialize,
    split,
    tokenize,
    url_of,
    word,
)
from maskport.ir import BLACK, WHITE, Color
from maskport.ir.nodes import BLEND_MODES

_ANY_BOX = Box(0, 0, 1000, 1000)
_DISPLAYS = name_set(
    "none block inline inline-block flow-root contents flex inline-flex grid inline-grid table "
    "inline-table table-row table-cell table-row-group table-header-group table-footer-group "
    "table-column table-column-group table-caption list-item ruby ruby-text math -webkit-box "
    "-webkit-inline-box -webkit-flex -webkit-inline-flex flow"
)
_DISPLAY_PAIRS = {
    "block flow": "block", "flow inline": "inline", "block flow-root": "flow-root",
    "flow-root inline": "inline-block", "flow": "block",
}  # fmt: skip
_FONT_SIZES = {
    "math": "100%",
    "xx-small": "9", "x-small": "10", "small": "13", "medium": "16", "large": "18", "x-large": "24",
    "xx-large": "32", "xxx-large": "48", "larger": "120%", "smaller": "83.333%",
}  # fmt: skip


class PaintValue(NamedTuple):
    url: str | None
    color: Color | str | None
    """The colour or the fallback: a Color, a keyword, or None for none."""


def _color(text: str) -> Color | str:
    """A colour, or its text where it depends on currentColor."""
    color = parse_color(text)
    return text if "currentcolor" in text.lower() else color


def _paint(text: str) -> PaintValue:
    url, rest = leading_url(text)
    if url is not None and not rest:
        return PaintValue(url, None)
    if rest.lower() in ("context-fill", "context-stroke", "none"):
        return PaintValue(url, None if rest.lower() == "none" else rest.lower())
    return PaintValue(url, _color(rest))


def _one_of(*choices: str) -> Callable[[str], str]:
    def read(text: str) -> str:
        if text.lower() not in choices:
            raise (Unsupported if "(" in text else Invalid)(text)
        return text.lower()

    return read


def _display(text: str) -> str:
    names = sorted(text.lower().split())
    if len(set(names)) < len(names):
        raise Invalid(text)
    if not set(names) <= _DISPLAYS:
        # New kinds of layout keep coming.
        raise (Invalid if any(map(is_foreign, names)) or text[0].isdigit() else Unsupported)(text)
    return _DISPLAY_PAIRS.get(" ".join(names), " ".join(names))


def _line_height(text: str) -> str:
    return text.lower() if text.lower() == "normal" else _size(text)


def _path(text: str) -> str:
    if text.lower() != "none" and function(only(tokenize(text))) != "path":
        raise not_understood(tokenize(text)[0])
    return text


def _or_auto(read: Callable[[str], str]) -> Callable[[str], str]:
    return lambda text: "auto" if text.lower() == "auto" else read(text)


def _length(text: str) -> str:
    length(text, 1, Units())
    return text


def _size(text: str) -> str:
    if length(text, 1, Units()) < 0 and "(" not in text:
        raise Invalid(text)
    return text


def _spacing(text: str) -> str:
    return "0" if text.lower() == "normal" else _length(text)


def _dashes(text: str) -> tuple[str, ...]:
    if text.lower() == "none":
        return ()
    return tuple(_size(token.serialize()) for token in tokenize(text) if token != ",")


def _miter_limit(text: str) -> float:
    if "%" in text or number(text) < 0:
        raise Invalid(text)
    return max(number(text), 1)


def _reference(text: str) -> str | None:
    url, rest = leading_url(text)
    if rest.lower() != ("none" if url is None else ""):
        raise Invalid(text)
    return url


def _paint_order(text: str) -> tuple[str, ...]:
    order = ("fill", "stroke", "markers")
    given = [] if text.lower() == "normal" else text.lower().split()
    if len(set(given) & set(order)) != len(given):
        raise Invalid(text)
    return tuple(dict.fromkeys((*given, *order)))


def _families(text: str) -> tuple[str, ...]:
    names = (" ".join(str(getattr(t, "value", "")) for t in part) for part in split(tokenize(text)))
    return tuple(filter(None, names))


def _weight(text: str) -> float | str:
    named: dict[str, float | str] = {"normal": 400, "bold": 700, "bolder": "+", "lighter": "-"}
    return named.get(text.lower()) or number(text)


def _optional(text: str) -> str | None:
    return None if text.lower() == "none" else text


_RULE = _one_of("nonzero", "evenodd")
_SPACE = _one_of("auto", "srgb", "linearrgb")

Property = tuple[Callable[[str], Any], Any]
INHERITED: dict[str, Property] = {
    "color": (_color, BLACK),
    "fill": (_paint, PaintValue(None, BLACK)),
    "fill-opacity": (fraction, 1.0),
    "fill-rule": (_RULE, "nonzero"),
    "clip-rule": (_RULE, "nonzero"),
    "stroke": (_paint, PaintValue(None, None)),
    "stroke-opacity": (fraction, 1.0),
    "stroke-width": (_size, "1"),
    "stroke-linecap": (_one_of("butt", "round", "square"), "butt"),
    "stroke-linejoin": (_one_of("miter", "round", "bevel"), "miter"),
    "stroke-miterlimit": (_miter_limit, 4.0),
    "stroke-dasharray": (_dashes, ()),
    "stroke-dashoffset": (_length, "0"),
    "marker-start": (_reference, None),
    "marker-mid": (_reference, None),
    "marker-end": (_reference, None),
    "paint-order": (_paint_order, ("fill", "stroke", "markers")),
    "visibility": (_one_of("visible", "hidden", "collapse"), "visible"),
    "shape-rendering": (str.lower, "auto"),
    "image-rendering": (str.lower, "auto"),
    "color-interpolation": (_SPACE, "srgb"),
    "color-interpolation-filters": (_SPACE, "linearrgb"),
    "font-family": (_families, ()),
    "font-size": (lambda text: _size(_FONT_SIZES.get(text.lower(), text)), 16.0),
    "font-weight": (_weight, 400),
    "font-style": (str.lower, "normal"),
    "font-stretch": (str.lower, "normal"),
    "font-variant": (str.lower, "normal"),
    **{name: (partial(variant_keywords, name), ()) for name in FONT_VARIANTS},
    "font-kerning": (str.lower, "auto"),
    "font-feature-settings": (str, "normal"),
    "font-variation-settings": (str, "normal"),
    "letter-spacing": (_spacing, "0"),
    "word-spacing": (_spacing, "0"),
    "text-anchor": (_one_of("start", "middle", "end"), "start"),
    "text-transform": (str.lower, "none"),
    "text-shadow": (str.lower, "none"),
    "direction": (_one_of("ltr", "rtl"), "ltr"),
    "writing-mode": (str.lower, "horizontal-tb"),
    "dominant-baseline": (str.lower, "auto"),
    "white-space": (str.lower, "normal"),
    "line-height": (_line_height, "normal"),
    "text-align": (str.lower, "start"),
    "text-indent": (str.lower, "0"),
}
NOT_INHERITED: dict[str, Property] = {
    "display": (_display, "inline"),
    "opacity": (fraction, 1.0),
    "overflow": (_one_of("visible", "hidden", "scroll", "auto", "clip"), "visible"),
    "clip-path": (_optional, None),
    "mask-type": (_one_of("luminance", "alpha"), "luminance"),
    "filter": (_optional, None),
    "stop-color": (_color, BLACK),
    "stop-opacity": (fraction, 1.0),
    "flood-color": (_color, BLACK),
    "lighting-color": (_color, WHITE),
    "flood-opacity": (fraction, 1.0),
    "vector-effect": (_one_of("none", "non-scaling-stroke"), "none"),
    "transform-origin": (str, None),
    "alignment-baseline": (str.lower, "auto"),
    "baseline-shift": (str.lower, "0"),
    "text-decoration": (str.lower, "none"),
}
# These have no presentation attribute, or one with another syntax.
STYLE_ONLY: dict[str, Property] = {
    "mix-blend-mode": (_one_of(*BLEND_MODES), "normal"),
    "isolation": (_one_of("auto", "isolate"), "auto"),
    "transform-box": (
        _one_of("view-box", "fill-box", "stroke-box", "content-box", "border-box"), "view-box"
    ),
    "d": (_path, None),
    "r": (_size, None),
    **dict.fromkeys(("rx", "ry"), (_or_auto(_size), None)),
    **dict.fromkeys(("x", "y", "cx", "cy"), (_length, None)),
    **dict.fromkeys(
        (
            "transform", "translate", "rotate", "scale", "width", "height", "background-color",
            "background-image", "mask-image", "mask-mode", "mask-position", "mask-position-x",
            "mask-position-y", "mask-size", "mask-repeat", "mask-origin", "mask-clip",
            "mask-composite",
        ),
        (str, None),
    ),
}  # fmt: skip
PROPERTIES = INHERITED | NOT_INHERITED | STYLE_ONLY
_PREFIXED = re.compile("-webkit-(clip-path|filter|opacity|transform(-origin|-style)?|animation.*)")
_SHORTHANDS = {
    "marker": ["marker-start", "marker-mid", "marker-end"],
    "font": [
        "font-style", "font-weight", "font-variant", "font-size", "line-height", "font-family",
    ],
    "text-decoration-line": ["text-decoration"],
    "animation": ["animation-name"],
}  # fmt: skip
_MASK_LONGHANDS = [name for name in STYLE_ONLY if name.startswith("mask-")]
_IN_BOTH = ("width", "height", "overflow", "background-", *_MASK_LONGHANDS)
"""These have a field in the style, and a grammar in another module."""
_SYSTEM_FONTS = name_set("caption icon menu message-box small-caption status-bar")
_UNDER_TRIAL = (
    "clip-path",
    "filter",
    "transform",
    "translate",
    "rotate",
    "scale",
    "transform-origin",
)


def _grammar_of(name: str) -> Any:
    """The module that reads a property of layers or of boxes. Most SVG files need neither."""
    if name in PROPERTIES and not name.startswith(_IN_BOTH):
        return None
    if is_inert(name) or is_of_glyphs(name):
        return None
    if "mask" in name or "background" in name:
        from maskport.importers.style import layer_lists

        return layer_lists if name in layer_lists.NAMES else None
    from maskport.importers.style import box_grammar

    return box_grammar if box_grammar.set_by(name) else None


def _unprefixed(name: str) -> str:
    return name.removeprefix("-webkit-") if _PREFIXED.fullmatch(name) else name


def is_checked(name: str) -> bool:
    """Whether a value that `longhands` takes for this property is thereby known to be valid."""
    name = _unprefixed(name)
    if name in _UNDER_TRIAL or _grammar_of(name):
        return True
    return name in PROPERTIES and PROPERTIES[name][0] not in (str, str.lower)


def set_by(name: str) -> list[str]:
    """The longhands that a property sets. One that is not known stands for itself."""
    name = _unprefixed(name)
    if grammar := _grammar_of(name):
        return [*grammar.set_by(name), *[name] * (name == "overflow")]
    return _SHORTHANDS.get(name, [name])


def longhands(name: str, text: str, strict: bool) -> list[tuple[str, Any]]:
    """Each longhand with its value, or with a CSS-wide keyword. An attribute is not `strict`."""
    name = _unprefixed(name)
    if len(text) < 20 and text.lower() in WIDE_KEYWORDS:
        return [(key, text.lower()) for key in set_by(name)]
    if name == "mask":
        url, rest = leading_url(text)
        if text == "none" or (url is not None and not rest):
            return [*((key, None) for key in _MASK_LONGHANDS if strict), ("mask-image", text)]
    if name == "overflow" and text.lower() in ("visible", "hidden", "scroll", "auto", "clip"):
        return [(key, text.lower()) for key in (name, "overflow-x", "overflow-y")]
    if name not in _SHORTHANDS and (grammar := _grammar_of(name)):
        pairs = grammar.longhands(name, text)
        return [*pairs, (name, pairs[0][1].lower())] if name == "overflow" else pairs
    if name == "font":
        return [pair for key, value in _font(text) for pair in longhands(key, value, strict)]
    if name in _SHORTHANDS:
        return [pair for key in _SHORTHANDS[name] for pair in longhands(key, text, strict)]
    if name in ("mask-position-x", "mask-position-y"):
        raise Unsupported(name)  # Chromium has only the prefixed ones.
    if name not in PROPERTIES:
        return [] if is_inert(name) else [(name, "initial" if is_neutral(name, text) else text)]
    if not text:
        raise Invalid("a value is expected")
    if name in _UNDER_TRIAL and (text.lower() != "none" or name == "transform-origin"):
        _try(name, text, TRIAL._replace(strict=strict))
    return [(name, PROPERTIES[name][0](text))]


def _try(name: str, text: str, units: Units) -> None:
    url, rest = leading_url(text)
    if name in ("clip-path", "filter") and url is not None and not rest:
        return
    if name == "clip-path":
        from maskport.importers.style.basic_shapes import SQUARE, clip_shape

        clip_shape(text, lambda _: (_ANY_BOX, SQUARE), units)
    elif name == "filter":
        from maskport.importers.style.filter_functions import filter_function

        for token in tokenize(text):
            if url_of(token) is None:
                filter_function(token, units, BLACK)
    elif name == "transform":
        transforms.css_transform(text, _ANY_BOX, units)
    elif name == "transform-origin":
        transforms.transform_origin(text, _ANY_BOX, units)
    else:
        transforms.single_transform(name, text, _ANY_BOX, units)


def _font(text: str) -> Iterable[tuple[str, str]]:
    tokens = list(tokenize(text))
    yield from (("font-style", "normal"), ("font-weight", "normal"), ("font-variant", "normal"))
    while tokens:
        token = tokens.pop(0)
        name = word(token)
        if name in ("italic", "oblique"):
            yield "font-style", name
        elif name in ("bold", "bolder", "lighter") or token.type == "number":
            yield "font-weight", token.serialize()
        elif name == "small-caps":
            yield "font-variant", name
        elif not name or name in _FONT_SIZES:
            yield "font-size", token.serialize()
            yield "line-height", serialize(tokens[1:2]) if tokens[:1] == ["/"] else "normal"
            yield "font-family", serialize(tokens[2:] if tokens[:1] == ["/"] else tokens)
            return
    raise (Unsupported if text.lower() in _SYSTEM_FONTS else Invalid)(text)
