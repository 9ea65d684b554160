"""Whether a selector matches an element: now, in some other state, or for all we know."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from maskport.importers.style.elements import (
    Element,
    classes_of,
    is_html,
    local_name,
    split_on_spaces,
)
from maskport.importers.style.selectors import ANCHOR, STATES, Attribute, Nth, Selector, Test
from maskport.importers.style.truth import (
    ALWAYS,
    LATER,
    NEVER,
    NOW,
    UNKNOWN,
    Truth,
    all_of,
    any_of,
    changing,
    fixed,
)
from maskport.importers.style.values import name_set

_SVG, _XHTML = "http://www.w3.org/2000/svg", "http://www.w3.org/1999/xhtml"
_XLINK_HREF = "{http://www.w3.org/1999/xlink}href"
_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_CONTROLS = name_set("input button select textarea option optgroup fieldset")
_WIDGETS = _CONTROLS | name_set("form progress details dialog video audio")
_ANY_CASE = name_set("type dir lang align rel media method target")
_ONLY_IN_SVG = name_set(
    "g defs symbol use mask clippath pattern marker switch text tspan path rect circle ellipse "
    "line polygon polyline lineargradient radialgradient filter"
)
_EDGES = {"first": (False,), "last": (True,), "only": (False, True)}
_COMPARISONS: dict[str, Callable[[str, str], object]] = {
    "": lambda _, __: True,
    "=": lambda found, wanted: found == wanted,
    "~=": lambda found, wanted: wanted in split_on_spaces(found),
    "|=": lambda found, wanted: found == wanted or found.startswith(wanted + "-"),
    "^=": lambda found, wanted: wanted and found.startswith(wanted),
    "$=": lambda found, wanted: wanted and found.endswith(wanted),
    "*=": lambda found, wanted: wanted and wanted in found,
}


class Matcher:
    """Remembers its answers, so the tree must not change while it is in use."""

    def __init__(self, root: Element, html: bool, quirks: bool = False) -> None:
        self._root, self._html = root, html
        self.fold: Callable[[str], str] = str.lower if quirks else str
        """Makes ids and classes comparable."""
        self._known: dict[tuple[Selector, Element], Truth] = {}
        self._before: dict[tuple[Selector, Element], Truth] = {}
        self._outside: dict[Selector, Truth] = {}
        self._places: dict[tuple[Any, ...], dict[Element, tuple[int, Truth]]] = {}
        self._anchor: Element = None
        self._known_of_anchor: dict[tuple[Selector, Element], Truth] = {}

    def match(self, selector: Selector, element: Element) -> Truth:
        truth = all_of(self._test(test, element) for test in selector.tests)
        if truth and (left := selector.left):
            return min(truth, any_of(self._to_the_left(left, selector.combinator, element)))
        return truth

    def _remembered(self, selector: Selector, element: Element) -> Truth:
        """Without this, combinators and nesting would backtrack exponentially."""
        known = self._known if self._anchor is None else self._known_of_anchor
        if (selector, element) not in known:
            known[selector, element] = self.match(selector, element)
        return known[selector, element]

    def _to_the_left(self, left: Selector, combinator: str, element: Element) -> Iterator[Truth]:
        upwards = combinator in " >"
        others = element.iterancestors() if upwards else element.itersiblings("*", preceding=True)
        if combinator == "~" and self._anchor is None:
            yield self._any_before(left, element)
        else:
            nearest = islice(others, 1 if combinator in ">+" else None)
            yield from (self._remembered(left, other) for other in nearest)
        if combinator in ">+" and element is not self._root:
            return
        if not self._html and self._anchor is None and (upwards or element is self._root):
            yield self._in_a_page(left)

    def _any_before(self, selector: Selector, element: Element) -> Truth:
        """Worked out once for all siblings, as there may be thousands."""
        if (selector, element) not in self._before:
            parent, truth = element.getparent(), NEVER
            for sibling in [element] if parent is None else parent.iterchildren("*"):
                self._before[selector, sibling] = truth
                truth = max(truth, self._remembered(selector, sibling))
        return self._before[selector, element]

    def _in_a_page(self, selector: Selector) -> Truth:
        """Whether this may be meant for a page around the SVG, as `.dark` in `.dark .icon` is."""
        if selector not in self._outside:
            tests = selector.tests
            is_svg = any(
                test.kind == "type" and test.value.lower() in _ONLY_IN_SVG for test in tests
            )
            is_inside = is_svg or any(
                all(self._test(test, element) for test in tests) for element in self._root.iter("*")
            )
            before = self._in_a_page(selector.left) if selector.left else LATER
            self._outside[selector] = NEVER if is_inside else before
        return self._outside[selector]

    def _test(self, test: Test, element: Element) -> Truth:
        kind, value = test
        match kind:
            case "class":
                return fixed(self.fold(value) in map(self.fold, classes_of(element)))
            case "id":
                return fixed(self.fold(value) == self.fold(element.get("id", "")))
            case "type":
                name = local_name(element)
                return fixed(name.lower() == value.lower() if self._html else name == value)
            case "namespace":
                return fixed(value == self._namespace(element))
            case "attribute":
                return fixed(self._has_attribute(value, element))
            case "is" | "not":
                truth = any_of(self._remembered(selector, element) for selector in value)
                return truth if kind == "is" else truth.negated
            case "has":
                return self._has(value, element)
            case "anchor":
                return fixed(element is self._anchor)
            case "nth":
                return self._nth(value, element)
            case "dir":
                return self._direction(value, element)
            case "lang":
                lineage = (element, *element.iterancestors())
                tags = (member.get(_XML_LANG, member.get("lang")) for member in lineage)
                tag = next((tag for tag in tags if tag is not None), "")
                return fixed(_COMPARISONS["|="](tag.lower(), value))
            case "pseudo":
                return self._pseudo_class(value, element)
        return UNKNOWN

    def _namespace(self, element: Element) -> str:
        if self._html:
            return _XHTML if is_html(element) else _SVG
        return element.tag[1:].partition("}")[0] if element.tag[0] == "{" else _SVG

    def _has_attribute(self, wanted: Attribute, element: Element) -> bool:
        for key, found in element.items():
            namespace, _, name = key.lstrip("{").rpartition("}")
            same = name.lower() == wanted.name.lower() if self._html else name == wanted.name
            if same and wanted.namespace in (None, namespace):
                fold = str.lower if wanted.any_case or (self._html and name in _ANY_CASE) else str
                if _COMPARISONS[wanted.operator](fold(found), fold(wanted.value)):
                    return True
        return False

    def _has(self, selectors: tuple[Selector, ...], element: Element) -> Truth:
        def candidates(selector: Selector) -> Iterator[Element]:
            while selector.left and selector.left is not ANCHOR:
                selector = selector.left
            if selector.combinator in " >":
                return element.iterdescendants("*")
            return (inner for sibling in element.itersiblings("*") for inner in sibling.iter("*"))

        outer = self._anchor, self._known_of_anchor
        self._anchor, self._known_of_anchor = element, {}
        try:
            return any_of(self.match(s, other) for s in selectors for other in candidates(s))
        finally:
            self._anchor, self._known_of_anchor = outer

    def _nth(self, nth: Nth, element: Element) -> Truth:
        parent, tag = element.getparent(), element.tag if nth.of_type else None
        key = (parent, tag, nth.from_end, nth.among)
        if key not in self._places:
            siblings = (
                [element] if parent is None else parent.iterchildren("*", reversed=nth.from_end)
            )
            places: dict[Element, tuple[int, Truth]] = {}
            sure = ALWAYS
            for sibling in siblings:
                counts = self._test(Test("is", nth.among), sibling) if nth.among else ALWAYS
                if tag in (None, sibling.tag):
                    # A place is only as sure as each of the siblings that were counted, or not.
                    sure = min(sure, max(counts, counts.negated))
                    if counts >= NOW:
                        places[sibling] = len(places) + 1, sure
            self._places[key] = places
        if element not in self._places[key]:
            return self._test(Test("is", nth.among), element)
        place, sure = self._places[key][element]
        steps, rest = divmod(place - nth.offset, nth.step) if nth.step else (0, place - nth.offset)
        return sure if steps >= 0 and not rest else sure.negated

    def _direction(self, wanted: str, element: Element) -> Truth:
        if not self._html:
            return changing(wanted == "ltr")
        for member in (element, *element.iterancestors()):
            if (given := member.get("dir", "").lower()) in ("ltr", "rtl", "auto") and is_html(
                member
            ):
                return fixed(wanted == given.replace("auto", "ltr"))
        return fixed(wanted == "ltr")

    def _pseudo_class(self, name: str, element: Element) -> Truth:
        edge, _, kind = name.partition("-")
        tag = local_name(element)
        if edge in _EDGES:
            ends = (Nth(0, 1, from_end, kind == "of-type") for from_end in _EDGES[edge])
            return all_of(self._nth(end, element) for end in ends)
        if name in ("root", "scope"):
            return fixed(element is self._root)
        if name == "empty":
            return fixed(
                not element.text and not any(isinstance(c.tag, str) or c.tail for c in element)
            )
        if name == "defined":
            return fixed(not (self._html and "-" in tag and is_html(element)))
        if name.endswith(("link", "visited")):
            if tag != "a" or element.get("href", element.get(_XLINK_HREF)) is None:
                return NEVER
            return {"link": NOW, "visited": LATER}.get(name, ALWAYS)
        if name in STATES:
            return NEVER if name == "target" and not element.get("id") else LATER
        if not self._html or not is_html(element):
            return NEVER
        return _widget_state(name, tag, element)


def _widget_state(name: str, tag: str, element: Element) -> Truth:
    is_editable = element.get("contenteditable") is not None
    if name.startswith("host") or not (tag in _WIDGETS or is_editable):
        return (
            LATER
            if name == "popover-open" and "popover" in element.attrib
            else fixed(name == "read-only")
        )
    if name in ("checked", "open"):
        return changing(
            name in element.attrib or (name == "checked" and "selected" in element.attrib)
        )
    if name in ("disabled", "enabled") and tag in _CONTROLS:
        return changing(("disabled" in element.attrib) == (name == "disabled"))
    return LATER if name in ("modal", "popover-open", "user-valid", "user-invalid") else UNKNOWN
