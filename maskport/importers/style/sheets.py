"""Stylesheets as a flat list of rules: imports, layers, conditions and nesting are resolved."""

from __future__ import annotations

import os
import re
from typing import Any, NamedTuple

from maskport.base import limits
from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import LimitError, MaskportError
from maskport.importers.style import conditions
from maskport.importers.style.rules import (
    Block,
    CascadeLayer,
    Declaration,
    Definitions,
    Rule,
    Window,
    block_of,
    contents_of,
    text_of,
)
from maskport.importers.style.selectors import Foreign, Selector, SelectorParser, Test
from maskport.importers.style.truth import ALWAYS, LATER, NEVER, NOW, UNKNOWN, Truth
from maskport.importers.style.values import (
    Invalid,
    Token,
    Tokens,
    around_keyword,
    function,
    is_foreign,
    name_set,
    significant,
    split,
    tokenize,
    url_of,
    word,
)
from maskport.importers.style.variables import registration
from maskport.io.files import Source

_RELATIVE_URL = re.compile(r"""(?<![\w'=])url\(\s*+["']?+(?![#/]|%23|[\w+.-]+:)""", re.I)
# They style no element, and only properties or values that we report can refer to them.
_DEFINITIONS = name_set(
    "charset page counter-style font-feature-values font-palette-values color-profile function "
    "position-try view-transition viewport import namespace"
)
_ANY_ELEMENT: tuple[Selector, ...] = (Selector(()),)
# What reading a sheet once more is charged for each byte, and at least, so that imports end.
_REPEAT_COST, _LEAST_COST = 64, 4096


class _Place(NamedTuple):
    """What a rule takes from the sheet and the rules around it."""

    source: Source
    first_line: int
    namespaces: dict[str, str]
    folder: str = ""
    """Where relative URLs start, in a linked sheet."""
    imports: tuple[bytes, ...] = ()
    layer: CascadeLayer = ()
    truth: Truth = ALWAYS
    defines: Truth = ALWAYS
    """The truth of those conditions that are not about an element: only they bind definitions."""
    conditions: str = ""
    parent: tuple[Selector, ...] | None = None
    selector: str = ""
    scoped: bool = False

    def under(self, truth: Truth, text: str, of_element: bool = False) -> _Place:
        if truth is ALWAYS:
            return self
        return self._replace(
            truth=min(self.truth, truth),
            defines=self.defines if of_element else min(self.defines, truth),
            conditions=f"{self.conditions}{text} "[:200],
        )


def _rebased(declarations: list[Declaration], folder: str) -> list[Declaration]:
    """A linked stylesheet's URLs start from its own folder."""
    from urllib.parse import quote

    start = quote(folder.replace(os.sep, "/")) + "/"
    return [(name, _RELATIVE_URL.sub(rf"\g<0>{start}", text)) for name, text in declarations]


def _address(token: Token) -> str | None:
    return token.value if token.type == "string" else url_of(token)


class SheetReader:
    def __init__(self, into: Definitions, diagnostics: Diagnostics, window: Window) -> None:
        self._into, self._diagnostics, self._window = into, diagnostics, window
        self._layers: dict[CascadeLayer, dict[object, int]] = {}
        self._read: set[bytes] = set()
        self._cost = 0

    def _top(self, source: Source, line: int, media: str) -> _Place:
        truth = conditions.media_holds(tokenize(media), self._window) if media else ALWAYS
        return _Place(source, line, {}).under(truth, f"@media {media}")

    def add_sheet(self, text: str, source: Source, line: int, media: str = "") -> None:
        self._add_text(text, self._top(source, line, media))

    def add_linked(self, url: str, source: Source, line: int, media: str = "") -> None:
        self._import(url, self._top(source, line, media), line)

    def _import(self, url: str, place: _Place, line: int) -> None:
        if place.truth is NEVER:
            return
        try:
            sheet = place.source.linked(url)
        except LimitError:
            raise
        except MaskportError as error:
            if place.truth is not LATER:
                what = f'the stylesheet "{url[:80]}"'
                self._diagnostics.add("unreadable-resource", what, error.cause, line=line)
            return
        if sheet.data in place.imports:
            return
        limits.check("max_depth", len(place.imports), "the nesting of stylesheets", line)
        self._cost += max(len(sheet.data), _LEAST_COST) * _REPEAT_COST * (sheet.data in self._read)
        limits.check("max_input_bytes", self._cost, "the size of the input after @import", line)
        self._read.add(sheet.data)
        inner = place._replace(
            source=sheet,
            first_line=line,
            namespaces={},
            folder=sheet.folder or "",
            imports=(*place.imports, sheet.data),
        )
        self._add_text(sheet.text(self._diagnostics), inner)

    def _add_text(self, text: str, place: _Place) -> None:
        import tinycss2

        if place.truth is NEVER:
            return
        may_import = may_declare = True
        for rule in tinycss2.parse_stylesheet(text, skip_comments=True, skip_whitespace=True):
            name = getattr(rule, "lower_at_keyword", "")
            if name == "import" and may_import:
                self._add_import(significant(rule.prelude), place, _line(rule, place))
            elif name == "namespace" and may_declare:
                *prefix, address = significant(rule.prelude) or [rule]
                if len(prefix) < 2 and all(map(word, prefix)) and _address(address) is not None:
                    place.namespaces[prefix[0].value if prefix else ""] = _address(address) or ""
                may_import = False
            else:
                self._add_items([rule], place)
                if getattr(rule, "content", None) is not None:
                    may_import = may_declare = False

    def _add_import(self, tokens: list[Token], place: _Place, line: int) -> None:
        if not tokens or (url := _address(tokens.pop(0))) is None:
            return
        layer = (
            tokens.pop(0) if tokens and "layer" in (word(tokens[0]), function(tokens[0])) else None
        )
        if tokens and function(tokens[0]) == "supports":
            call = tokens.pop(0)
            if ":" in call.arguments:
                truth = conditions.declaration_is_supported(call.arguments)
            else:
                truth = conditions.is_supported(call.arguments, place.namespaces)
            place = place.under(truth, f"@import {call.serialize()}")
        media = " ".join(token.serialize() for token in tokens)
        place = place.under(conditions.media_holds(tokens, self._window), f"@import {media}")
        try:
            if layer is not None:
                place = self._in_layer(significant(getattr(layer, "arguments", [])), place)
        except Invalid:
            return
        self._import(url, place, line)

    def _in_layer(self, name: Tokens, place: _Place) -> _Place:
        """Layers are ordered by their first mention. One without a name is new each time."""
        if name and (
            len(name) % 2 == 0 or not all(map(word, name[::2])) or any(t != "." for t in name[1::2])
        ):
            raise Invalid("a layer's name is expected")
        layer = place.layer
        for part in [token.value for token in name[::2]] or [object()]:
            siblings = self._layers.setdefault(layer, {})
            # A mention under a condition that does not hold gives the name no place.
            key = part if place.defines >= UNKNOWN or part in siblings else object()
            layer = (*layer, siblings.setdefault(key, len(siblings)))
        return place._replace(layer=layer)

    def _add_items(self, items: list[Any], place: _Place) -> None:
        """Declarations between nested rules keep their place among them."""
        run: list[Any] = []
        for item in (*items, None):
            if item is not None and item.type not in ("qualified-rule", "at-rule"):
                run.append(item)
                continue
            if run and place.parent is not None:
                self._add_block(block_of(run), place, _line(run[0], place))
            run = []
            if item is not None and item.type == "qualified-rule":
                self._add_style_rule(item, place)
            elif item is not None:
                try:
                    self._add_at_rule(item, place)
                except Invalid:
                    what = f'the rule "@{item.at_keyword} {text_of(item.prelude)}"'
                    self._diagnostics.add("invalid-value", what, line=_line(item, place))

    def _add_block(self, block: Block, place: _Place, line: int) -> None:
        if place.folder:
            block = _rebased(block[0], place.folder), _rebased(block[1], place.folder)
        text = place.conditions + place.selector
        self._into.rules.append(
            Rule(place.parent or (), block, place.layer, place.truth, text, line)
        )

    def _add_style_rule(self, rule: Any, place: _Place) -> None:
        text = " ".join(text_of(rule.prelude).split())
        parser = SelectorParser(place.namespaces, place.parent, place.scoped)
        try:
            selectors = parser.parse(rule.prelude)
        except Foreign:
            return
        except Invalid:
            self._diagnostics.add(
                "invalid-value", f'the selector "{text}"', line=_line(rule, place)
            )
            return
        self._into.class_names |= parser.classes
        truth = min(place.truth, UNKNOWN) if parser.has_unknown else place.truth
        text = f"{place.selector} {text}".strip()[-200:]
        inner = place._replace(parent=selectors, selector=text, truth=truth)
        self._add_items(contents_of(rule.content), inner)

    def _add_at_rule(self, rule: Any, place: _Place) -> None:
        name, prelude = rule.lower_at_keyword, significant(rule.prelude)
        text = " ".join(f"@{name} {text_of(rule.prelude)}".split())
        if name in ("font-face", "property") or name.endswith("keyframes"):
            self._define(name, prelude, contents_of(rule.content), place)
            return
        if name == "layer" and rule.content is None:
            for part in split(prelude):
                self._in_layer(part, place)
            return
        if name == "layer":
            place = self._in_layer(prelude, place)
        elif name == "media":
            place = place.under(conditions.media_holds(prelude, self._window), text)
        elif name == "supports":
            place = place.under(conditions.is_supported(prelude, place.namespaces), text)
        elif name == "starting-style":
            place = place.under(LATER, text, of_element=True)
        elif name == "scope":
            place = _in_scope(prelude, place).under(UNKNOWN, text, of_element=True)
        elif name in _DEFINITIONS or is_foreign(name):
            return
        else:
            place = place.under(UNKNOWN, text, of_element=name == "container")
            if rule.content is None and place.parent is not None:
                self._add_block(([(f"@{name}", text)], []), place, _line(rule, place))
        if place.truth is not NEVER:
            self._add_items(_items(rule.content, place), place)

    def _define(self, kind: str, prelude: Tokens, items: list[Any], place: _Place) -> None:
        name = str(getattr(prelude[0], "value", "")) if len(prelude) == 1 else ""
        descriptors = dict(block_of(items)[0])
        if kind.endswith("keyframes"):
            frames = (contents_of(item.content) for item in items if item.type == "qualified-rule")
            declarations = [pair for frame in frames for pair in block_of(frame)[0]]
            self._into.keyframes.setdefault(name, []).extend(declarations)
        elif kind == "property" and place.defines is UNKNOWN:
            everywhere = place._replace(parent=_ANY_ELEMENT, selector=f"@property {name}")
            self._add_block(([(name, "")], []), everywhere, place.first_line)
        elif place.defines < NOW or place.selector:
            return
        elif kind == "font-face":
            self._into.font_faces.append((descriptors, place.source))
        elif name.startswith("--"):
            self._into.registered[name] = registration(descriptors)


def _items(content: Any, place: _Place) -> list[Any]:
    """Only inside a style rule may a group hold declarations."""
    import tinycss2

    if place.parent is None:
        return tinycss2.parse_rule_list(content or [], skip_comments=True, skip_whitespace=True)
    return contents_of(content)


def _in_scope(prelude: Tokens, place: _Place) -> _Place:
    """Enough of @scope to say which elements it may reach: those from its roots down."""
    start = around_keyword(prelude, "to")[0]
    roots = _ANY_ELEMENT
    if start and start[0].type == "() block":
        roots = SelectorParser(place.namespaces, place.parent).parse(start[0].content)
    return place._replace(parent=(Selector((Test("is", roots),)),), scoped=True)


def _line(item: Any, place: _Place) -> int:
    """A linked sheet's rules are reported at the link, as that is in the file that is named."""
    return place.first_line + (0 if place.imports else item.source_line - 1)
