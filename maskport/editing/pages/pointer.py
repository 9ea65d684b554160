"""Which art takes the pointer, and so must keep its hit area.

A clip limits that area and a mask does not. So a cut under a clip keeps it, as far as it is the
painted area, and a cut under a mask shrinks it.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property

from maskport.editing.changes import Reason
from maskport.editing.drawing import Drawing, Item
from maskport.editing.pages.stylesheets import Reach, hovered_parts
from maskport.importers.style.elements import Element
from maskport.importers.style.rules import Declaration

_EVENT = r"(?:(?:dbl|aux)?click|mouse\w+|pointer\w+|touch\w+|drag\w*|wheel|contextmenu)"
_HANDLER = re.compile(rf"on{_EVENT}|tabindex")
_TRIGGER = re.compile(rf"(?:^|;)\s*(?:([^;\s]+)\.)?{_EVENT}")
_HINT = re.compile(rb"[<:]a[\s>]|\son\w+\s*=|pointer|tabindex|cursor|hover|active|begin|end=")
_BY_PAINT = ("none", "auto", "visiblepainted", "painted", "inherit")
_ADVICE = "put the hit area on a shape of its own, outside the mask"


class Pointer:
    def __init__(self, drawing: Drawing, stated: Callable[[Element], list[Declaration]]) -> None:
        """`stated` gives all that an element has, or may come to have."""
        self._drawing, self._stated = drawing, stated
        page = drawing.page
        self._is_possible = page.is_browser and bool(page.usage or _HINT.search(drawing.ascii))

    def taken_by(self, item: Item) -> str:
        """Why the item, or anything in it, has a hit area that matters, if it does."""
        return self._first(item, self._is_target, "takes the pointer also where the mask hides it")

    def beyond_paint(self, item: Item) -> str:
        """Why its hit area is more than its paint, so that only a clip can limit it."""
        is_beyond = lambda element: not set(self._modes(element)).issubset(_BY_PAINT)
        return self._first(item, is_beyond, "takes the pointer also where it has no paint")

    def _first(self, item: Item, holds: Callable[[Element], bool], what: str) -> str:
        for element in _around_and_in(item) if self._is_possible else ():
            if holds(element):
                kind = self._drawing.document.tag(element)
                return Reason(f"the <{kind}> on line {element.sourceline} {what}", _ADVICE)
        return ""

    def _modes(self, element: Element) -> Iterator[str]:
        found = (value for name, value in self._stated(element) if name == "pointer-events")
        return (value.strip().lower() for value in found)

    def _is_target(self, element: Element) -> bool:
        document = self._drawing.document
        if not set(self._modes(element)) <= {"none", "inherit"}:
            return True
        # The root is a box, which takes the pointer everywhere.
        return element is not document.root and (
            document.tag(element) == "a"
            or element in self._reacting
            or any(
                _HANDLER.fullmatch(name) or name == "cursor" for name, _ in self._stated(element)
            )
        )

    @cached_property
    def _reacting(self) -> set[Element]:
        """Those that a rule or an animation watches for the pointer."""
        document, found = self._drawing.document, set()
        for animation in document.root.iter("{*}*"):
            for name in _TRIGGER.findall(
                f"{animation.get('begin', '')};{animation.get('end', '')}"
            ):
                target = self._drawing.linked(animation)
                target = animation.getparent() if target is None else target
                found.add(document.ids.get(name) if name else target)
        selectors = [selector for rule in document.cascade.rules for selector in rule.selectors]
        usage = self._drawing.page.usage
        selectors += (
            r.selector for rules in (usage.rules.values() if usage else ()) for r in rules
        )
        if parts := [part for selector in selectors for part in hovered_parts(selector)]:
            found.update(*map(Reach(document.root).of, parts))
        return found


def _around_and_in(item: Item) -> Iterable[Element]:
    line = [above.element for above in item.lineage()]
    return (*line, *line[-1].iterancestors(), *(inner.element for inner in item.walk()))
