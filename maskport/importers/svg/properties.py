"""SVG's style properties: which inherit, their initial values, and how each is read."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from maskport.geometry import Box
from maskport.geometry.pathdata import NUMBER
from maskport.importers.style.cascade import Declaration, substituted, with_variables
from maskport.importers.style.colors import parse_color
from maskport.importers.style.values import (
    Invalid,
    Units,
    Unsupported,
    fraction,
    leading_url,
    length,
    number,
    serialize,
    split,
    tokenize,
    word,
)
from maskport.ir import BLACK, Color
from maskport.ir.nodes import BLEND_MODES

_FONT_SIZES = {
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


def _one_of(*choices: str, unsupported: tuple[str, ...] = ()) -> Callable[[str], str]:
    def read(text: str) -> str:
        if text.lower() not in choices:
            raise (Unsupported if text.lower() in unsupported else Invalid)(text)
        return text.lower()

    return read


def _length(text: str) -> str:
    length(text, 1, Units())
    return text


def _size(text: str) -> str:
    if length(text, 1, Units()) < 0:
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


def _clip_path(text: str) -> str | None:
    """Tried on any box at once, so that an earlier declaration stands in for one that fails."""
    if text.lower() != "none" and leading_url(text)[0] is None:
        from maskport.importers.style.basic_shapes import SQUARE, clip_shape

        try:
            clip_shape(text, lambda _: (Box(0, 0, 1000, 1000), SQUARE), Units())
        except Invalid:
            raise (Unsupported if "(" in text else Invalid)(text) from None
    return _optional(text)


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
}
NOT_INHERITED: dict[str, Property] = {
    "display": (str.lower, "inline"),
    "opacity": (fraction, 1.0),
    "overflow": (_one_of("visible", "hidden", "scroll", "auto", "clip"), "visible"),
    "clip-path": (_clip_path, None),
    "mask-type": (_one_of("luminance", "alpha"), "luminance"),
    "filter": (_optional, None),
    "stop-color": (_color, BLACK),
    "stop-opacity": (fraction, 1.0),
    "flood-color": (_color, BLACK),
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
    "transform-box": (str.lower, "view-box"),
    **dict.fromkeys(
        (
            "transform", "translate", "rotate", "scale", "d", "x", "y", "width", "height", "r", "rx",
            "ry", "cx", "cy", "background-color", "background-image", "mask-image", "mask-mode",
            "mask-position", "mask-position-x", "mask-position-y",
            "mask-size", "mask-repeat", "mask-origin", "mask-clip", "mask-composite",
        ),
        (str, None),
    ),
}  # fmt: skip
_PROPERTIES = INHERITED | NOT_INHERITED | STYLE_ONLY
ATTRIBUTES = frozenset((*INHERITED, *NOT_INHERITED, "mask")) - {"font-kerning", "text-transform"}
_INITIAL = {name: initial for name, (_, initial) in _PROPERTIES.items()}
_WIDE = frozenset(("inherit", "initial", "unset", "revert", "revert-layer"))
_UNSUPPORTED = re.compile(
    "(-webkit-)?(mask-b(order|ox).*|backdrop-filter|offset(-path)?|perspective|zoom)"
)
_INHERITED_LENGTHS = (
    "stroke-width",
    "stroke-dasharray",
    "stroke-dashoffset",
    "letter-spacing",
    "word-spacing",
)
_EM = re.compile(rf"({NUMBER})em\b", re.I)
_ANIMATION = re.compile("(-webkit-)?animation(-name)?")

Complaint = Callable[[str, str], None]


@lru_cache(maxsize=4096)
def _longhands(name: str, text: str) -> list[tuple[str, Any]]:
    """Each longhand with its value, or with a CSS-wide keyword."""
    wide = text.lower() in _WIDE
    is_layer_list = name.startswith("mask-") and name in STYLE_ONLY
    if name in _PROPERTIES and not is_layer_list:
        return [(name, text.lower() if wide else _PROPERTIES[name][0](text))]
    if name == "marker":
        return [
            pair for end in ("start", "mid", "end") for pair in _longhands(f"marker-{end}", text)
        ]
    if name == "font" and not wide:
        return [pair for key, value in _font(text) for pair in _longhands(key, value)]
    if name in ("-webkit-clip-path", "-webkit-filter", "text-decoration-line"):
        return _longhands(name.removeprefix("-webkit-").removesuffix("-line"), text)
    if wide and (family := name.removeprefix("-webkit-")).startswith("mask"):
        return [(key, text.lower()) for key in STYLE_ONLY if f"{key}-".startswith(f"{family}-")]
    if name == "mask":
        url, rest = leading_url(text)
        if text == "none" or (url is not None and not rest):
            return [("mask-image", text)]
    if name.removeprefix("-webkit-").startswith(("mask", "background")):
        from maskport.importers.style.layer_lists import longhands

        if not _UNSUPPORTED.fullmatch(name):
            return [pair for pair in longhands(name, text) if pair[0] in _PROPERTIES]
    if _UNSUPPORTED.fullmatch(name) and text.lower() not in ("none", "normal", "1"):
        raise Unsupported(name)
    return []


def _font(text: str) -> Iterable[Declaration]:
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
            yield "font-family", serialize(tokens[2:] if tokens[:1] == ["/"] else tokens)
            return
    raise Invalid(text)


def _without_em(value: str | tuple[str, ...], font_size: float) -> Any:
    """Descendants inherit the length, not the number of ems."""
    if isinstance(value, tuple):
        return tuple(_without_em(item, font_size) for item in value)
    return _EM.sub(lambda found: f"{min(float(found[1]) * font_size, 1e38)}px", value)


class Style(dict[str, Any]):
    """The computed properties of one element."""

    variables: Mapping[str, str] = {}
    own: tuple[str, ...] = ()
    """Which of the properties that do not inherit it sets."""

    def color(self, value: Color | str) -> Color:
        return parse_color(value, self["color"]) if isinstance(value, str) else value

    def without(self, *names: str) -> Style:
        style = Style({**self, **{name: _INITIAL[name] for name in names}})
        style.variables, style.own = self.variables, self.own
        return style

    def child(
        self, declarations: list[Declaration], complain: Complaint, root_size: float
    ) -> Style:
        if not declarations and not self.own:
            return self
        style = Style(self)
        for name in self.own:
            style[name] = _INITIAL[name]
        style.variables = with_variables(self.variables, declarations)
        own = []
        for name, text in declarations:
            try:
                pairs = _longhands(name, substituted(text, style.variables))
            except Invalid as error:
                code = "unsupported-property" if isinstance(error, Unsupported) else "invalid-value"
                complain(code, f'{name} "{text}"')
                # A value that fails only after var() does not let a weaker one through.
                pairs = _longhands(name, "unset") if "var(" in text and name in _PROPERTIES else []
            if not pairs and _ANIMATION.fullmatch(name) and text != "none":
                complain("animation", f"the CSS property {name}")
            for key, value in pairs:
                if isinstance(value, str) and value in _WIDE:
                    inherits = value == "inherit" or (value != "initial" and key in INHERITED)
                    value = self[key] if inherits else _INITIAL[key]
                style[key] = value
                if key not in INHERITED:
                    own.append(key)
        style.own = tuple(own)
        if isinstance(style["color"], str):
            style["color"] = self.color(style["color"])
        if isinstance(style["font-size"], str):
            size = self["font-size"]
            style["font-size"] = min(length(style["font-size"], size, Units(size, root_size)), 1e9)
        for name in _INHERITED_LENGTHS:
            if style[name] is not self[name]:
                style[name] = _without_em(style[name], style["font-size"])
        if isinstance(style["font-weight"], str):
            weight, bolder = self["font-weight"], style["font-weight"] == "+"
            heavier = 400 if weight < 350 else 700 if weight < 550 else 900
            lighter = 100 if weight < 550 else 400 if weight < 750 else 700
            style["font-weight"] = heavier if bolder else lighter
        return style


INITIAL_STYLE = Style(_INITIAL)
