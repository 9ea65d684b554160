"""Colours that a page can change: `currentColor`, `var()` and the inherited fill.

The page's text colour and fill enter as live colours, and inheritance carries them like any other.
Only `var()` needs help, as the cascade replaces it by its value.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from itertools import chain

from maskport.importers.style.cascade import Cascade, Declaration, Element
from maskport.importers.style.values import Tokens, function, significant, split, tokenize
from maskport.importers.svg.properties import INITIAL_STYLE, PaintValue, Style
from maskport.ir import BLACK, TRANSPARENT, Color, Node
from maskport.ir.live import with_live_colors
from maskport.ir.paints import TEXT_COLOR, Live, LiveColor

_PAINTS = ("fill", "stroke")
_COLORS = frozenset((*_PAINTS, "color", "stop-color", "flood-color"))
_WATCHED = _COLORS | {"background-color"}
_CURRENT = re.compile("currentcolor", re.I)
_VARIABLE = re.compile(r"var\(", re.I)
# This CSS is written out again, so it holds nothing that could end a value or load a file.
_SAFE = re.compile(r"(?!.*(?:url|/\*))[\w\s#%(),./+*-]{1,1000}", re.I | re.S)
_VARIABLE_CSS = "variable-css"
"""The key in a style for the custom properties set below the root, which no page can change."""
_ROOT_COLOR = "root-color"
_BACKGROUND = "background-css"

PAGE_STYLE = Style(INITIAL_STYLE)
PAGE_STYLE["color"] = LiveColor(BLACK, TEXT_COLOR)
PAGE_STYLE["fill"] = PaintValue(None, LiveColor(BLACK, Live("inherited")))


def color_of(style: Style, value: Color | str) -> Color:
    """A property's colour, live if it is made of a live text colour."""
    if not isinstance(value, str):
        return value
    color, current = style.color(value), style["color"].live
    if current is None or _CURRENT.fullmatch(value):
        return color
    return _live(color, _CURRENT.sub(lambda _: current.css, value))


def background_of(style: Style, text: str) -> Color:
    """The colour for a computed `background-color`."""
    color, (computed, written) = color_of(style, text), style.get(_BACKGROUND, ("", ""))
    if computed != text or not _VARIABLE.search(written):
        return color
    css = _open(tokenize(written), style.get(_VARIABLE_CSS, {}), style.variables)
    return _live(color, _CURRENT.sub(lambda _: css_text(style["color"]), css))


def paints(value: PaintValue) -> bool:
    """Whether it is more than `none`, or a variable that stands for that."""
    url, color = value
    return bool(url or (color and not (isinstance(color, LiveColor) and not color.alpha)))


def inherits(cascade: Cascade, element: Element, name: str) -> bool:
    return element.get(name) is None and name not in dict(cascade.declarations(element))


def with_own_variables_fixed(nodes: tuple[Node, ...], root: Style) -> tuple[Node, ...]:
    """In a mask, a variable that the file itself sets is a name for a level, not a theme."""
    if not root.variables:
        return nodes
    is_own = lambda color: color.live.variable in root.variables
    return with_live_colors(nodes, lambda color: color.stated if is_own(color) else color)


def css_text(color: Color) -> str:
    """A colour as CSS; none for the page's fill."""
    if color.live:
        return color.live.css
    digits = "".join(f"{round(v * 255):02x}" for v in (color if color.alpha < 1 else color[:3]))
    return "#" + (digits[::2] if digits[::2] == digits[1::2] else digits)


def is_safe(css: str) -> bool:
    return bool(_SAFE.fullmatch(css)) and css.count("(") == css.count(")")


def _live(color: Color, css: str) -> Color:
    has_variable = _VARIABLE.search(css)
    if not is_safe(css) or not (has_variable or _CURRENT.search(css)):
        return color.stated
    return LiveColor(color, Live("variable" if has_variable else "current", css))


def remember_css(
    style: Style, parent: Style, declared: list[Declaration], is_root: bool
) -> list[str]:
    """Make live the colours that the element sets through `var()`, and name its other live values."""
    said = " ".join(chain.from_iterable(declared)).lower()
    if not (is_root or "--" in said or "currentcolor" in said or "background-color" in said):
        return []
    _remember_colors(style, parent, declared, is_root)
    return list(_other_live_values(style, declared))


def _remember_colors(
    style: Style, parent: Style, declared: list[Declaration], is_root: bool
) -> None:
    own = {name: text for name, text in declared if name in _WATCHED or name[:2] == "--"}
    if not own or style is parent:
        return
    if not is_root and (variables := {k: v for k, v in own.items() if k[:2] == "--"}):
        known = dict(parent.get(_VARIABLE_CSS, {}))
        for name, text in variables.items():
            if text != "inherit":
                known[name] = _open(tokenize(text), known, style.variables)
        style[_VARIABLE_CSS] = known
    for name in sorted(own.keys() & _COLORS):
        if _VARIABLE.search(own[name]):
            _remember(style, parent, name, own[name])
        elif name == "color" and _CURRENT.search(own[name]):
            style[name] = color_of(parent, own[name]) if "(" in own[name] else style[name]
    if "background-color" in own:
        style[_BACKGROUND] = style["background-color"], own["background-color"]
    if is_root and "color" in own and not style["color"].live:
        # The root keeps its colour as an attribute, which a page's rule can override.
        style[_ROOT_COLOR] = style["color"]
        style["color"] = LiveColor(style["color"], TEXT_COLOR)


def root_color(style: Style) -> Color | None:
    """The text colour that the root sets for itself."""
    return style.get(_ROOT_COLOR)


def _other_live_values(style: Style, declared: list[Declaration]) -> Iterator[str]:
    """The declarations that a page can change and that are no colours."""
    for name, text in declared:
        is_open = "(" in text and name not in _WATCHED and name in style and _VARIABLE.search(text)
        if is_open and "var(" in _open(
            tokenize(text), style.get(_VARIABLE_CSS, {}), style.variables
        ):
            yield f'what the page can set in {name} "{text}"'


def _remember(style: Style, parent: Style, name: str, text: str) -> None:
    url, value = style[name] if name in _PAINTS else (None, style[name])
    if url is not None or value in ("context-fill", "context-stroke"):
        return
    color = TRANSPARENT if value is None else color_of(style, value)
    css = _open(tokenize(text), style.get(_VARIABLE_CSS, {}), style.variables)
    if re.fullmatch(r"var\([^,()]*\)", css) and name in ("color", *_PAINTS):
        # While it is undefined, the property inherits, and the output has other ancestors.
        fallback = "none" if value is None else css_text(color)
        css = f"{css[:-1]}, {fallback})" if fallback else css
    current = (parent if name == "color" else style)["color"]
    color = _live(color, _CURRENT.sub(lambda _: css_text(current), css))
    if color.live:
        style[name] = PaintValue(None, color) if name in _PAINTS else color


def _open(tokens: Tokens, inner: Mapping[str, str], values: Mapping[str, str]) -> str:
    """The value with only those variables left that a page can set, each with a fallback."""
    pieces = []
    for token in significant(tokens):
        if function(token) == "var":
            name, *rest = split(token.arguments)
            key = str(getattr(name[0], "value", "")) if name else ""
            fallback = ", ".join(_open(part, inner, values) for part in rest)
            if key in inner:
                pieces.append(inner[key] if key in values or not fallback else fallback)
            else:
                fallback = values.get(key, fallback)
                pieces.append(f"var({key}, {fallback})" if fallback else f"var({key})")
        elif function(token):
            pieces.append(f"{token.name}({_open(token.arguments, inner, values)})")
        else:
            pieces.append(token.serialize())
    return " ".join(pieces).replace(" ,", ",")[:2000]
