"""The computed style of an element, from its declarations and its parent's style."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from maskport.geometry.pathdata import NUMBER
from maskport.importers.style.cascade import Declaration, Rollback
from maskport.importers.style.colors import parse_color
from maskport.importers.style.font_variants import FONT_VARIANTS
from maskport.importers.style.longhands import (
    INHERITED,
    NOT_INHERITED,
    PROPERTIES,
    PaintValue,
    longhands,
    set_by,
)
from maskport.importers.style.relevance import is_of_boxes, is_of_glyphs
from maskport.importers.style.values import (
    CACHED_LENGTH,
    WIDE_KEYWORDS,
    Invalid,
    Units,
    Unsupported,
    length,
)
from maskport.ir import Color

if TYPE_CHECKING:
    from maskport.importers.style.variables import Registered

__all__ = ["ATTRIBUTES", "INHERITED", "INITIAL_STYLE", "PaintValue", "Style"]

ATTRIBUTES = frozenset((*INHERITED, *NOT_INHERITED, "mask")) - {
    "font-kerning", "text-transform", "line-height", "text-align", "text-indent", *FONT_VARIANTS,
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
_RELATIVE = frozenset(("color", "font-size", "font-weight", *_INHERITED_LENGTHS))
"""What may be stated in terms of another value, and is inherited as worked out."""
_SET_BY_BROWSERS = ("display", "overflow")
_EM = re.compile(rf"({NUMBER})em\b", re.I)
_NONE: Mapping[str, Any] = {}

Complaint = Callable[[str, str], None]
"""Takes the name and the text of an invalid declaration."""

_short_longhands = lru_cache(maxsize=4096)(longhands)


class _Plain(NamedTuple):
    """A declaration that means the same on any element, and whatever others it has."""

    fields: dict[str, Any]
    own: tuple[str, ...]
    others: tuple[tuple[str, str | None], ...]
    concerns_shapes: bool
    """Whether one of those others might change a shape."""


@lru_cache(maxsize=4096)
def _plain(name: str, text: str, strict: bool) -> _Plain | None:
    """Nearly all of an SVG's are plain, and skip most of the cascade."""
    if name[:2] == "--" or "var(" in text.lower() or text.lower() in WIDE_KEYWORDS:
        return None
    try:
        pairs = longhands(name, text, strict)
    except Invalid:
        return None
    fields = {key: value for key, value in pairs if key in _INITIAL}
    others = tuple((k, None if v == "initial" else v) for k, v in pairs if k not in _INITIAL)
    concerns = any(text and not (is_of_boxes(key) or is_of_glyphs(key)) for key, text in others)
    return _Plain(fields, tuple(key for key in fields if key not in INHERITED), others, concerns)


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
    concerns_shapes = True
    """False if those are known to be only for boxes and text."""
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
        from maskport.importers.style.variables import Undefined, has_variable, substituted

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
                complain(name, text)
            if not is_late:
                return []
            # A value that fails only after var() does not let a weaker one through.
            pairs = longhands(name, "unset", strict)
        if self.unread:
            replaced = {key for key, _ in pairs}
            self.unread = {k: v for k, v in self.unread.items() if not replaced >= set(set_by(k))}
        return pairs

    def _cascaded(
        self, parent: Style, declarations: list[Declaration], attributes: int, complain: Complaint
    ) -> dict[str, Any]:
        """Each longhand's last value. The order decides between a logical and a physical side."""
        history: list[list[tuple[str, Any]]] = []
        values: dict[str, Any] = {}
        for index, declaration in enumerate(declarations):
            name, text = declaration
            pairs = (
                []
                if name[:2] == "--"
                else self._longhands(name, text, index >= attributes, complain)
            )
            if name == "all" and pairs and (keyword := pairs[0][1]) in WIDE_KEYWORDS:
                names = (*PROPERTIES, *values, *parent.others)
                pairs, self.unread = [(key, keyword) for key in names if key != "direction"], _NONE
            if isinstance(declaration, Rollback):
                kept = dict(
                    pair for earlier in history[: attributes + declaration.kept] for pair in earlier
                )
                pairs = [(key, kept.get(key, value)) for key, value in pairs]
            history.append(pairs)
            for key, value in pairs:
                values.pop(key, None)
                values[key] = value
        return values

    def _take(self, values: dict[str, Any], parent: Style) -> None:
        own: list[str] = []
        others: dict[str, str] = {}
        for key, value in values.items():
            keyword = value if value.__class__ is str and value in WIDE_KEYWORDS else None
            if key not in _INITIAL:
                text = parent.others.get(key) if keyword == "inherit" else not keyword and value
                others.update({key: text} if text else {})
                continue
            if keyword == "revert-layer" or (keyword == "revert" and key in _SET_BY_BROWSERS):
                continue
            if keyword:
                inherits = keyword == "inherit" or (keyword != "initial" and key in INHERITED)
                value = parent[key] if inherits else _INITIAL[key]
                # These would fall back to their attributes.
                value = value or "none" if key in ("transform", "d") else value
            self[key] = value
            if key not in INHERITED:
                own.append(key)
        self.own, self.others = tuple(own), others

    def _take_plain(
        self, declarations: list[Declaration], attributes: int
    ) -> Mapping[str, Any] | None:
        """The fields that they set; or None, with nothing taken, unless all are plain."""
        found: list[_Plain] = []
        for name, text in declarations:
            is_short = len(name) + len(text) < CACHED_LENGTH
            if not is_short or (plain := _plain(name, text, len(found) >= attributes)) is None:
                return None
            found.append(plain)
        own: tuple[str, ...] = ()
        others: dict[str, str] = {}
        taken: dict[str, Any] = {}
        concerns_shapes = False
        for fields, names, more, concerns in found:
            taken |= fields
            own += names
            for key, value in more:
                others.pop(key, None)
                if value:
                    others[key] = value
                    concerns_shapes |= concerns
        self.update(taken)
        self.own, self.others, self.concerns_shapes = own, others, concerns_shapes
        return taken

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
        style.variables = self.variables
        taken = None if registered else style._take_plain(declarations, attributes)
        if taken is not None and _RELATIVE.isdisjoint(taken):
            return style
        if taken is None:
            from maskport.importers.style.variables import with_variables

            style.variables = with_variables(self.variables, declarations, registered)
            style._take(style._cascaded(self, declarations, attributes, complain), self)
        if isinstance(style["color"], str):
            style["color"] = self.color(style["color"])
        if isinstance(style["font-size"], str):
            size = self["font-size"]
            size = length(style["font-size"], size, Units(size, root_size))
            style["font-size"] = min(max(size, 0), 1e9)
        if registered and style.variables is not self.variables:
            from maskport.importers.style.variables import computed_lengths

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
