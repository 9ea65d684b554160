"""A page's stylesheets, and which elements of a file their rules can reach.

The page's own markup and state are unknown, so every condition counts as one that may hold: a media
query, a pseudo-class, an ancestor outside the file, a second class that a script adds.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from maskport.importers.style.elements import Element, classes_of, local_name
from maskport.importers.style.rules import Declaration, block_of, contents_of, text_of
from maskport.importers.style.selectors import Selector, SelectorParser, Test
from maskport.importers.style.values import Invalid

# What these hold selects no element.
_DEFINITIONS = re.compile(r"font-.*|property|page|counter-style|color-profile|import|charset")
_OF_THE_PAGE = ("html", "body", "div", "main", "span")


class PageRule(NamedTuple):
    selector: Selector
    declarations: tuple[Declaration, ...]
    place: str
    """Its file and line."""


class Sheet:
    """The rules of one text, flat."""

    def __init__(self, text: str, file: str, first_line: int = 1) -> None:
        import tinycss2

        self.rules: list[PageRule] = []
        self.keyframes: dict[str, list[Declaration]] = {}
        self.unread: list[str] = []
        """The parts that are not understood, in which only names can be looked for."""
        self._file, self._first_line = file, first_line
        self._add(tinycss2.parse_stylesheet(text, skip_comments=True, skip_whitespace=True), None)

    def _add(self, items: list[Any], selectors: tuple[Selector, ...] | None, line: int = 1) -> None:
        normal, important = block_of(items)
        declarations = [*normal, *important]
        for item in items:
            if item.type == "qualified-rule":
                try:
                    inner = SelectorParser({}, selectors).parse(item.prelude)
                except Invalid:
                    self.unread.append(item.serialize())
                    declarations += [("all", "")]  # It may have been meant for these selectors.
                else:
                    self._add(contents_of(item.content), inner, item.source_line)
            elif item.type == "at-rule":
                declarations += self._add_at_rule(item, selectors)
        place = f"{self._file}:{self._first_line + line - 1}"
        for selector in selectors or () if declarations else ():
            self.rules += [PageRule(selector, tuple(declarations), place)] * (not selector.pseudo)

    def _add_at_rule(self, rule: Any, selectors: tuple[Selector, ...] | None) -> list[Declaration]:
        """What it declares for the rule around it."""
        name = rule.lower_at_keyword
        if name.endswith("keyframes"):
            frames = (f for f in contents_of(rule.content) if f.type == "qualified-rule")
            found = self.keyframes.setdefault(text_of(rule.prelude).strip("\"'"), [])
            found += (pair for frame in frames for pair in block_of(contents_of(frame.content))[0])
        elif name == "scope":
            self.unread.append(rule.serialize())
        elif rule.content is None:
            return [("all", "")] * (not _DEFINITIONS.fullmatch(name))  # Such as Tailwind's @apply.
        elif not _DEFINITIONS.fullmatch(name):
            self._add(contents_of(rule.content), selectors, rule.source_line)
        return []


def tests_in(selector: Selector | None) -> Iterator[Test]:
    """All its simple selectors, also those to the left and inside :is() and the like."""
    while selector:
        for test in selector.tests:
            yield test
            inner = test.value if test.kind in ("is", "not", "has") else ()
            yield from (found for other in inner for found in tests_in(other))
        selector = selector.left


def names_in(selector: Selector) -> set[str]:
    return {test.value for test in tests_in(selector) if test.kind in ("class", "id")}


class Reach:
    """Finds, generously, the elements of one file that a page's selectors can come to match."""

    def __init__(self, root: Element) -> None:
        from maskport.importers.style.matching import Matcher

        self._elements: list[Element] = list(root.iter("{*}*"))
        self._matcher = Matcher(root, html=False)
        self._named: dict[tuple[str, str], set[Element]] = {}
        for element in self._elements:
            keys = [("class", name) for name in classes_of(element)]
            keys += [("id", element.get("id")), ("type", local_name(element).lower())]
            for key in keys:
                self._named.setdefault(key, set()).add(element)

    def of(self, selector: Selector) -> set[Element]:
        by_name, by_kind = self._compound(selector.tests)
        if by_name is not None:
            return by_name & by_kind
        left = selector.left
        while left and all(_is_of_the_page(test) for test in left.tests):
            left = left.left
        if left is None:
            return by_kind
        anchors = self.of(left)
        if selector.combinator in "+~":
            anchors = {parent for anchor in anchors if (parent := anchor.getparent()) is not None}
        return by_kind & {inner for anchor in anchors for inner in anchor.iterdescendants("{*}*")}

    def fits(self, selector: Selector, element: Element) -> bool:
        """Whether it matches in some state, with the file's markup as it is."""
        return bool(self._matcher.match(selector, element))

    def _compound(self, tests: Iterable[Test]) -> tuple[set[Element] | None, set[Element]]:
        """Those that have any of its names, if it has names; and those of its element type."""
        named: list[set[Element]] = []
        by_kind = set(self._elements)
        for kind, value in tests:
            if kind in ("class", "id"):
                named.append(self._named.get((kind, value), set()))
            elif kind == "type":
                by_kind = self._named.get((kind, value.lower()), set())
            elif kind == "is":
                named.append({element for inner in value for element in self.of(inner)})
            elif kind == "attribute":
                alone = Selector((Test(kind, value),))
                named.append({e for e in self._elements if self._matcher.match(alone, e)})
            elif kind == "pseudo" and value in ("root", "host"):
                by_kind = set()
        return set().union(*named) if named else None, by_kind


def _is_of_the_page(test: Test) -> bool:
    return test.value in _OF_THE_PAGE if test.kind == "type" else test.kind == "pseudo"


def hovered_parts(selector: Selector | None) -> Iterator[Selector]:
    """What the pointer must be over for it to match: `.a:hover` of `.a:hover > .b`."""
    while selector:
        own = tests_in(Selector(selector.tests))
        if any(test.kind == "pseudo" and test.value in ("hover", "active") for test in own):
            yield selector
        selector = selector.left
