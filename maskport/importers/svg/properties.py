"""The computed style of an element, from its declarations and its parent's style."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

from maskport.geometry.pathdata import NUMBER
from maskport.importers.style.cascade import Declaration
from maskport.importers.style.colors import parse_color
from maskport.importers.style.longhands import (
    INHERITED,
    NOT_INHERITED,
    PROPERTIES,
    PaintValue,
    longhands,
    set_by,
)
from maskport.importers.style.values import (
    CACHED_LENGTH,
    WIDE_KEYWORDS,
    Invalid,
    Units,
    Unsupported,
    length,
)
from maskport.importers.style.variables import (
    Registered,
    Undefined,
    computed_lengths,
    has_variable,
    substituted,
    with_variables,
)
from maskport.ir import Color

__all__ = ["ATTRIBUTES", "INHERITED", "INITIAL_STYLE", "PaintValue", "Style"]

ATTRIBUTES = frozenset((*INHERITED, *NOT_INHERITED, "mask")) - {
    "font-kerning", "text-transform", "line-height", "text-align", "text-indent",
}  # fmt: skip
_INITIAL = {name: initial for name, (_, initial) in PROPERTIES.items()}
_INHERITED_LENGTHS = (
    "stroke-width",
    "stroke-dasharray",
    "stroke-dashoffset",
    "letter-spacing",
    "word-spacing",
    "line-height",
)
_EM = re.compile(rf"({NUMBER})em\b", re.I)
_NONE: Mapping[str, Any] = {}

Complaint = Callable[[str, str], None]

_short_longhands = lru_cache(maxsize=4096)(longhands)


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

    others: Mapping[str, str] = _NONE
    """The longhands that it sets and that have no field here, as text: mostly those of boxes."""
    unread: Mapping[str, str] = _NONE
    """The declarations in force whose values are not understood."""

    def color(self, value: Color | str) -> Color:
        return parse_color(value, self["color"]) if isinstance(value, str) else value

    def without(self, *names: str) -> Style:
        style = Style({**self, **{name: _INITIAL[name] for name in names}})
        style.variables, style.own = self.variables, self.own
        return style

    def _longhands(
        self, name: str, text: str, strict: bool, complain: Complaint
    ) -> list[tuple[str, Any]]:
        """Those of a declaration; none if an earlier one stands in for it."""
        is_late, value = "(" in text and has_variable(text), text
        try:
            value = substituted(text, self.variables.get) if is_late else text
            is_short = len(value) + len(name) < CACHED_LENGTH
            pairs = (_short_longhands if is_short else longhands)(name, value, strict)
        except Unsupported:
            self.unread = {**self.unread, name: text}
            return longhands(name, "unset", strict) if is_late else []
        except Invalid as error:
            # An undefined or empty variable is how stylesheets switch a property off.
            if not is_late or not (isinstance(error, Undefined) or not value):
                complain("invalid-value", f'{name} "{text}"')
            if not is_late:
                return []
            # A value that fails only after var() does not let a weaker one through.
            pairs = longhands(name, "unset", strict)
        if self.unread:
            replaced = {key for key, _ in pairs}
            self.unread = {k: v for k, v in self.unread.items() if not replaced >= set(set_by(k))}
        return pairs

    def _declare(
        self, parent: Style, declarations: list[Declaration], attributes: int, complain: Complaint
    ) -> None:
        own: list[str] = []
        others: dict[str, str] = {}
        for index, (name, text) in enumerate(declarations):
            if name[:2] == "--":
                continue
            pairs = self._longhands(name, text, index >= attributes, complain)
            if name == "all" and pairs and (keyword := pairs[0][1]) in WIDE_KEYWORDS:
                names = (*PROPERTIES, *others, *parent.others)
                pairs, self.unread = [(key, keyword) for key in names if key != "direction"], _NONE
            for key, value in pairs:
                keyword = value if value.__class__ is str and value in WIDE_KEYWORDS else None
                if key not in _INITIAL:
                    # The order is kept, as it decides between a logical and a physical side.
                    others.pop(key, None)
                    value = (
                        parent.others.get(key) if keyword == "inherit" else not keyword and value
                    )
                    others.update({key: value} if value else {})
                    continue
                if keyword:
                    inherits = keyword == "inherit" or (keyword != "initial" and key in INHERITED)
                    value = parent[key] if inherits else _INITIAL[key]
                self[key] = value
                if keyword and keyword.startswith("revert"):
                    own = [other for other in own if other != key]
                elif key not in INHERITED:
                    own.append(key)
        self.own, self.others = tuple(own), others

    def child(
        self,
        declarations: list[Declaration],
        complain: Complaint,
        root_size: float,
        registered: Mapping[str, Registered] = _NONE,
        attributes: int = 0,
    ) -> Style:
        """The first few declarations may be presentation `attributes`, whose syntax is looser."""
        if not (declarations or self.own or self.others or self.unread or registered):
            return self
        style = Style(self)
        for name in self.own:
            style[name] = _INITIAL[name]
        style.variables = with_variables(self.variables, declarations, registered)
        style._declare(self, declarations, attributes, complain)
        if isinstance(style["color"], str):
            style["color"] = self.color(style["color"])
        if isinstance(style["font-size"], str):
            size = self["font-size"]
            size = length(style["font-size"], size, Units(size, root_size))
            style["font-size"] = min(max(size, 0), 1e9)
        if registered and style.variables is not self.variables:
            units = Units(style["font-size"], root_size)
            style.variables = computed_lengths(style.variables, registered, units)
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
