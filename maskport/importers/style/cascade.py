"""Which declarations apply to an element, in which order, and which others could."""

from __future__ import annotations

import math
import re
import weakref
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from maskport.base.diagnostics import Diagnostics
from maskport.importers.style.elements import Element, classes_of, is_html, local_name
from maskport.importers.style.rules import (
    Block,
    CascadeLayer,
    Declaration,
    Definitions,
    Rule,
    Window,
    parse_block,
)
from maskport.importers.style.truth import ALWAYS, LATER, NOW, UNKNOWN, Truth
from maskport.io.files import Source

if TYPE_CHECKING:
    from maskport.importers.style.selectors import Selector
    from maskport.importers.style.sheets import SheetReader

__all__ = ["Cascade", "Declaration", "Element", "Possible", "Rollback", "UncertainRule"]

_TAKES_BARE_NUMBERS = re.compile(
    r"(m(in|ax)-)?(width|height)|top|right|bottom|left|(margin|padding)(-(top|right|bottom|left))?"
    r"|border(-(top|right|bottom|left))?-width|background-position(-[xy])?|clip|vertical-align"
)
_SIZE = re.compile("(?:width|height)(?<!-width)(?<!-height)")
_BARE_NUMBER = re.compile(r"(?<![^\s(,])[+-]?(?:\d*+\.)?\d++(?![^\s),])")


class Possible(NamedTuple):
    name: str
    value: str
    conditional: bool
    """Whether it depends on a state, a condition, the page, or something not understood."""


class Rollback(tuple[str, str]):
    """A declaration of `revert-layer`."""

    kept: int
    """How many of the element's declarations are of earlier layers."""


class UncertainRule(NamedTuple):
    """A rule that may or may not apply, with what it would change."""

    rule: Rule
    declarations: list[Declaration]


class _Match(NamedTuple):
    layer: tuple[float, ...]
    specificity: int
    order: int
    rule: Rule
    truth: Truth
    pseudo: str | None


def _rank(layer: CascadeLayer) -> tuple[float, ...]:
    """A layer's own rules come after those of the layers inside it."""
    return (*layer, math.inf)


def _in_order(found: list[tuple[int, Rule, Selector, Truth]]) -> list[_Match]:
    matches = (
        _Match(_rank(rule.layer), selector.specificity, order, rule, truth, selector.pseudo)
        for order, rule, selector, truth in found
    )
    return sorted(matches, key=lambda match: match[:3])


def _asks_only_for_kind(selector: Selector) -> bool:
    return not selector.left and all(test.kind in ("type", "class") for test in selector.tests)


def _with_pixels(declarations: list[Declaration]) -> list[Declaration]:
    """Quirks mode, and the style attributes of SVG, read a bare number as pixels."""
    return [
        (name, _BARE_NUMBER.sub(r"\g<0>px", text))
        if _TAKES_BARE_NUMBERS.fullmatch(name) and (name == "clip" or "(" not in text)
        else (name, text)
        for name, text in declarations
    ]


class Cascade(Definitions):
    def __init__(
        self,
        root: Element,
        html: bool,
        diagnostics: Diagnostics,
        quirks: bool = False,
        window: Window = (None, None),
    ) -> None:
        super().__init__()
        self._diagnostics, self._window = diagnostics, window
        self.root, self.html, self.quirks = root, html, quirks
        self._matches: dict[Element, list[_Match]] = {}
        """Elements that meet the same rules share one list."""
        self._matched_rules = 0
        self._cascaded: dict[tuple[str | None, int], list[Declaration]] = {}
        self._blocks: dict[str, Block] = {}
        self._used_variables: set[str] | None = None

    def for_shadow_tree(self, root: Element) -> Cascade:
        """With no rules of this one."""
        inner = Cascade(root, self.html, self._diagnostics, self.quirks, self._window)
        inner.registered = dict(self.registered)
        return inner

    @cached_property
    def _reader(self) -> SheetReader:
        from maskport.importers.style.sheets import SheetReader

        # Without a cycle, all is freed as soon as the file is read.
        return SheetReader(weakref.proxy(self), self._diagnostics, self._window)

    def add_sheet(self, text: str, source: Source, line: int, media: str = "") -> None:
        self._reader.add_sheet(text, source, line, media)

    def add_linked(self, url: str, source: Source, line: int, media: str = "") -> None:
        self._reader.add_linked(url, source, line, media)

    def add_element(self, element: Element, source: Source) -> None:
        """A <style> or a <link>, if it is a stylesheet in use."""
        line, media = element.sourceline or 1, element.get("media", "")
        if element.get("type", "").strip().lower() not in ("", "text/css"):
            return
        if local_name(element) == "style":
            self.add_sheet("".join(element.itertext()), source, line, media)
            return
        kinds = element.get("rel", "").lower().split()
        if "stylesheet" in kinds and "alternate" not in kinds and element.get("disabled") is None:
            self.add_linked(element.get("href", ""), source, line, media)

    def has_presentation_attributes(self, element: Element) -> bool:
        return not self.html or not is_html(element)

    def _all_matches(self) -> dict[Element, list[_Match]]:
        """Worked out for all elements at once, before generated boxes join the tree."""
        if self._matched_rules == len(self.rules):
            return self._matches
        from maskport.importers.style.matching import Matcher

        self._matched_rules, self._matches, self._cascaded = len(self.rules), {}, {}
        matcher = Matcher(self.root, self.html, self.quirks)
        index: dict[tuple[str, str], list[tuple[int, Rule, Selector]]] = {}
        for order, rule in enumerate(self.rules):
            for selector in rule.selectors:
                named = {test.kind: test.value for test in selector.tests}
                kind = next((kind for kind in ("id", "class", "type") if kind in named), "")
                key = kind, named.get(kind, "").lower()
                index.setdefault(key, []).append((order, rule, selector))
        shared: dict[tuple[tuple[int, int, Truth], ...], list[_Match]] = {}
        # What an element meets by its name and classes alone, all of that kind meet.
        by_kind: dict[tuple[str, str | None], list[_Match]] = {}
        for element in self.root.iter("*"):
            own_id = "id", element.get("id", "").lower()
            alike = element.tag, element.get("class")
            if own_id in index or (matches := by_kind.get(alike)) is None:
                keys = {("", ""), own_id, ("type", local_name(element).lower())}
                if element.get("class"):
                    keys.update(("class", name.lower()) for name in classes_of(element))
                tried = [entry for key in keys & index.keys() for entry in index[key]]
                found = [
                    (order, rule, selector, truth)
                    for order, rule, selector in tried
                    if (truth := min(rule.truth, matcher.match(selector, element)))
                ]
                outcome = tuple(
                    [(order, id(selector), truth) for order, _, selector, truth in found]
                )
                if outcome not in shared:
                    shared[outcome] = _in_order(found)
                matches = shared[outcome]
                if all(_asks_only_for_kind(selector) for *_, selector in tried):
                    by_kind[alike] = matches
            if matches:
                self._matches[element] = matches
        return self._matches

    def _matched(self, element: Element, pseudo: str | None, least: Truth) -> list[_Match]:
        matches = self._all_matches().get(element, ())
        return [match for match in matches if match.pseudo == pseudo and match.truth >= least]

    def _inline(self, element: Element) -> Block:
        text = element.get("style")
        if not text:
            return [], []
        block = self._blocks.get(text) or self._blocks.setdefault(text, parse_block(text))
        if (self.quirks or not is_html(element)) if self.html else _SIZE.search(text):
            return _with_pixels(block[0]), _with_pixels(block[1])
        return block

    def _ordered(
        self, matches: list[_Match], inline: Block
    ) -> Iterator[tuple[list[Declaration], _Match | None]]:
        """From the weakest to the strongest. Among important ones, the first layer wins."""
        by_layer = sorted(matches, key=lambda match: match.layer, reverse=True)
        for important, ordered in enumerate((matches, by_layer)):
            for match in ordered:
                declarations = match.rule.block[important]
                yield _with_pixels(declarations) if self.quirks else declarations, match
            yield inline[important], None

    def declarations(self, element: Element, pseudo: str | None = None) -> list[Declaration]:
        """Those that apply, from the weakest to the strongest."""
        if pseudo or self.html:
            return self._declarations(element, pseudo)
        # The marks of a chart are thousands, and are styled in a few ways.
        key = element.get("style"), id(self._all_matches().get(element)) if self.rules else 0
        if key not in self._cascaded:
            self._cascaded[key] = self._declarations(element, None)
        return self._cascaded[key]

    def _declarations(self, element: Element, pseudo: str | None) -> list[Declaration]:
        inline = ([], []) if pseudo else self._inline(element)
        if not (self.rules or self.html):
            return inline[0] + inline[1]
        result: list[Declaration] = []
        if self.html and not pseudo and element.get("dir", "").lower() in ("ltr", "rtl"):
            result += [("direction", element.get("dir"))] * is_html(element)
        matches = self._matched(element, pseudo, NOW)
        hints = len(result)
        for declarations, match in self._ordered(matches, inline):
            for name, text in declarations:
                if len(text) != len("revert-layer") or text.lower() != "revert-layer":
                    result.append((name, text))
                    continue
                earlier = (other for other in matches if match is None or other.layer < match.layer)
                rollback = Rollback((name, text))
                rollback.kept = hints + sum(len(other.rule.block[0]) for other in earlier)
                before = dict(result[: rollback.kept]).get(name, "revert")
                result.append((name, before) if name.startswith("--") else rollback)
        return result

    def possible(self, element: Element) -> list[Possible]:
        """What the sheets declare for an element in any state or page, from the weakest on."""
        return [
            Possible(name, text, match.truth is not ALWAYS)
            for declarations, match in self._ordered(self._matched(element, None, LATER), ([], []))
            for name, text in declarations
            if match
        ]

    def live_rules(self) -> list[tuple[str, int]]:
        """The text and line of each rule that can change the picture by starting or ceasing to apply."""
        if not self.rules:
            return []
        from maskport.importers.style.reach import can_show

        live = {
            match.order: (f'the rule "{match.rule.text}"', match.rule.line)
            for element, matches in self._all_matches().items()
            for match in matches
            if match.truth in (LATER, NOW)
            and not match.pseudo
            and any(can_show(self, element, name) for part in match.rule.block for name, _ in part)
        }
        return list(dict.fromkeys(live[order] for order in sorted(live)))

    def is_uncertain(self, element: Element) -> bool:
        """Whether a rule that we cannot judge may apply to it."""
        return UNKNOWN in [match.truth for match in self._all_matches().get(element, ())]

    def uncertain_rules(self, element: Element, pseudo: str | None = None) -> list[UncertainRule]:
        """The rules that we cannot judge, where nothing stronger makes them moot."""
        matches = self._matched(element, pseudo, UNKNOWN)
        if all(match.truth is not UNKNOWN for match in matches):
            return []
        sure, uncertain_rules = dict(self.declarations(element, pseudo)), []
        settled: set[str] = set()
        inline = ([], []) if pseudo else self._inline(element)
        for declarations, match in reversed(list(self._ordered(matches, inline))):
            if match is None or match.truth is not UNKNOWN:
                settled.update(name for name, _ in declarations)
            elif changes := [
                (n, v) for n, v in declarations if n not in settled and sure.get(n) != v
            ]:
                uncertain_rules.append(UncertainRule(match.rule, changes))
        return uncertain_rules[::-1]

    def stand_in(self, box: Element, element: Element, pseudo: str) -> None:
        """Have a new element take the rules of another's pseudo-element, and no others."""
        matches = self._matched(element, pseudo, LATER)
        self._matches[box] = [match._replace(pseudo=None) for match in matches]

    def uses_variable(self, name: str) -> bool:
        """Whether anything that may apply to an element refers to it."""
        from maskport.importers.style.variables import VARIABLE_NAME

        if self._used_variables is None:
            rules = {m.order: m.rule for ms in self._all_matches().values() for m in ms}.values()
            texts = [text for rule in rules for part in rule.block for _, text in part]
            texts += [text for element in self.root.iter("*") for text in element.values()]
            self._used_variables = {
                found for text in texts for found in VARIABLE_NAME.findall(text)
            }
        return name in self._used_variables
