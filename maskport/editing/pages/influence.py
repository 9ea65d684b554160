"""What a page can change in a file that it holds inline: through classes, ids and the root."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

from maskport.editing.changes import ANYTHING, Changes, Reason
from maskport.editing.drawing import Drawing
from maskport.editing.pages.stylesheets import PageRule, Reach
from maskport.editing.pages.usage import Usage
from maskport.importers.style.elements import Element, classes_of
from maskport.importers.style.relevance import is_inert, is_of_boxes
from maskport.importers.style.rules import Declaration
from maskport.importers.svg.for_editing import inherits

IF_STANDALONE = "if no page holds the file inline, try --standalone"
_IF_UNUSED = "if no page styles it, try --used-by with the site's files, or --standalone"
_IF_MISTAKEN = "if that is another of the same name, rename it"
OUTSIDE_USE = "an outside use"
"""In the place of a property: the page refers to the element, and needs it whole."""

# What a class is taken to set. `transform` matters only in or under a mask, as an element's own
# mask moves with it.
_BY_A_CLASS = ("stroke", "stroke-width", "stroke-dasharray", "fill", "transform", "transform-box")
_OF_THE_PEN = (
    "stroke-width", "stroke-linecap", "stroke-linejoin", "stroke-miterlimit", "stroke-dasharray",
    "stroke-dashoffset",
)  # fmt: skip
_IN_LOWER_CASE = frozenset((
    "clippathunits", "maskunits", "maskcontentunits", "gradientunits", "gradienttransform",
    "spreadmethod", "patternunits", "patterncontentunits", "patterntransform", "viewbox",
    "preserveaspectratio", "pathlength", "textlength", "filterunits", "stddeviation",
))  # fmt: skip
_WORD = re.compile(r"[\w-]+")
_NO_KEYFRAMES = re.compile(
    r"[-\d].*|none|infinite|linear|ease.*|step.*|start|end|jump-.*|cubic-bezier|normal|reverse"
    r"|alternate.*|forwards|backwards|both|running|paused|inherit|initial|unset|revert.*"
)


class Influence:
    def __init__(self, drawing: Drawing) -> None:
        self._page, self._document = drawing.page, drawing.document

    def changes(self, element: Element) -> Changes:
        found: Changes = {}
        if element is self._document.root:
            found = self._through_the_root()
        elif cause := self.handle_on(element):
            found = dict.fromkeys(_BY_A_CLASS, cause)
        if self._page.reaches_in and element is not self._document.root:
            for name in filter(_is_respelled, element.keys()):
                found[ANYTHING] = Reason(
                    f'HTML, which ignores the case of "{name}",', "correct its case"
                )
        for rule in self.rules.get(element, ()):
            cause = Reason(f"the rule at {rule.place}")
            found |= {name: cause for name, _ in self.declared_by(rule)}
        if (usage := self._page.usage) and element is not self._document.root:
            if cause := self._finder(usage, element):
                found[ANYTHING] = cause
            if file := usage.file_with("reference", element.get("id", "")):
                found[OUTSIDE_USE] = Reason(file, _IF_MISTAKEN)
        return found

    def handle_on(self, element: Element) -> str:
        """A class or id by which a page may style the element, in ways that are not known."""
        usage, classes = self._page.usage, classes_of(element)
        if usage is None:
            foreign = set(classes) - self._document.own_classes if self._page.reaches_in else ()
            return (
                Reason(
                    f'a page, by the class "{min(foreign)}" on line {element.sourceline},',
                    _IF_UNUSED,
                )
                if foreign
                else ""
            )
        for name in (*classes, element.get("id", "")):
            if file := usage.file_with("attribute", name):
                return Reason(f'the page {file}, which has "{name}" too,', _IF_MISTAKEN)
        return self._finder(usage, element) if element is self._document.root else ""

    @staticmethod
    def _finder(usage: Usage, element: Element) -> str:
        names = [(name, False) for name in classes_of(element)] + [(element.get("id", ""), True)]
        for name, is_id in names:
            if file := usage.file_that_finds(name, is_id):
                return Reason(f'{file}, which names "{name}",', _IF_MISTAKEN)
        return ""

    def _through_the_root(self) -> Changes:
        """What the root states is a default, which the page's weakest rule overrides."""
        document, root = self._document, self._document.root
        if not self._page.reaches_in:
            return {}
        style, handle = document.style_in_place(root), self.handle_on(root)
        stated = [
            name
            for name in ("fill", "stroke", "stroke-opacity", *_OF_THE_PEN)
            if not inherits(document.cascade, root, name)
        ]
        # Editors write `fill="none"` on the root as a reset, and not for a page to override.
        stated = [name for name in stated if name not in ("fill", "stroke") or any(style[name])]
        found: Changes = dict.fromkeys(("fill", "stroke-width") if handle else (), handle)
        return found | dict.fromkeys(
            stated,
            Reason(f"a page, by overriding the root on line {root.sourceline},", IF_STANDALONE),
        )

    def needs(self, name: str) -> bool:
        """Whether the site mentions this id, so that its element must not be deleted."""
        usage = self._page.usage
        if usage is None:
            return False
        is_ruled = all(word in usage.rules for word in _WORD.findall(name))
        is_named = usage.file_with("reference", name) or usage.file_with("attribute", name)
        return bool(is_ruled or is_named or usage.file_that_finds(name, is_id=True))

    def possible(self, element: Element) -> list[Declaration]:
        """The values that the site's rules can give the element."""
        return [pair for rule in self.rules.get(element, ()) for pair in self.declared_by(rule)]

    def matches(self, element: Element | None) -> set[tuple[PageRule, bool]]:
        """The rules that may apply, each with whether the element's name and place let it."""
        rules = self.rules.get(element, ())
        return {(rule, self._reach.fits(rule.selector, element)) for rule in rules}

    @cached_property
    def _reach(self) -> Reach:
        return Reach(self._document.root)

    @cached_property
    def rules(self) -> dict[Element, list[PageRule]]:
        """Those of the site that may apply to each element, and can change how it is drawn."""
        found = defaultdict(list)
        if usage := self._page.usage:
            for rule in dict.fromkeys(rule for rules in usage.rules.values() for rule in rules):
                for element in self._reach.of(rule.selector) if any(self.declared_by(rule)) else ():
                    found[element].append(rule)
        return dict(found)

    def declared_by(self, rule: PageRule) -> Iterator[Declaration]:
        for name, value in rule.declarations:
            name = name.removeprefix("-webkit-")
            if name in ("animation", "animation-name"):
                yield from self._animated_by(value)
            elif name == "all":
                yield ANYTHING, ""
            elif name in ("pointer-events", "cursor") or _draws(name):
                yield name, value

    def _animated_by(self, value: str) -> Iterator[Declaration]:
        assert self._page.usage
        known = self._page.usage.keyframes
        for word in _WORD.findall(value):
            frames = known.get(word) or self._document.cascade.keyframes.get(word)
            if frames is not None:
                yield from (pair for pair in frames if _draws(pair[0]))
            elif not _NO_KEYFRAMES.fullmatch(word):
                yield ANYTHING, ""


def _is_respelled(name: str) -> bool:
    """Whether an attribute that means nothing in a file has a meaning in a page's markup."""
    return name in _IN_LOWER_CASE or name.isupper()


def _draws(name: str) -> bool:
    return name == "overflow" or not (name[:2] == "--" or is_inert(name) or is_of_boxes(name))
