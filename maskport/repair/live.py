"""What can change after loading, and whether a cut would survive that.

A cut shape keeps its attributes and children, so its paint may change freely. Its outline may not,
and nothing at all may change in a mask.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable

from maskport.importers.style.cascade import Declaration, Element
from maskport.importers.svg import shapes
from maskport.importers.svg.properties import INHERITED
from maskport.ir import Shape
from maskport.repair.drawing import Drawing, Item
from maskport.repair.references import urls_in
from maskport.repair.scripts import scripted

Changes = dict[str, str]
"""For each property or attribute, what changes it."""

ANYTHING = "*"
BY_VARIABLE = "var()"
GRAPHICS = frozenset((*shapes.TAGS, "g", "a", "switch", "use", "svg", "text", "image"))

_ANIMATIONS = ("animate", "animateColor", "set", "animateTransform", "animateMotion")
_PAINT = re.compile(r"(?:fill|stroke|stop|flood)(?:-opacity|-color)?|opacity|color")
_NOT_DRAWN = re.compile(
    r"--.*|(?:-webkit-)?(?:animation|transition|user-select|outline).*"
    r"|cursor|pointer-events|will-change|color-scheme|forced-color-adjust"
)
_PLACE = re.compile(r"(?:-webkit-)?transform.*|translate|rotate|scale|offset-.*")
_OF_STROKES = re.compile(r"stroke-(?!opacity).*|vector-effect|paint-order")
_SHOWING = ("display", "visibility", "mix-blend-mode", "isolation")
_WORD = re.compile(r"[\w-]+")


def _last_value(animation: Element) -> str:
    return animation.get("to") or animation.get("values", "").strip("; ").rpartition(";")[2]


def _inherits(name: str) -> bool:
    return name in INHERITED or name in (ANYTHING, "font", "marker")


class Liveness:
    def __init__(self, drawing: Drawing) -> None:
        self._drawing, self._document = drawing, drawing.document
        text = drawing.source.data.replace(b"\0", b"").lower()
        self._scripted = scripted(self._document) if re.search(rb"script|\son\w+\s*=", text) else ()
        self._has_sheets = bool(re.search(rb"[<:]style|stylesheet", text))
        self._has_variables = b"var(" in text or self._has_sheets
        self._animated: dict[Element, list[Declaration]] = defaultdict(list)
        for animation in self._document.root.iter(*(f"{{*}}{name}" for name in _ANIMATIONS)):
            is_linked = self._document.href(animation)
            target = drawing.linked(animation) if is_linked else animation.getparent()
            name = animation.get("attributeName", "transform").strip().rpartition(":")[2]
            self._animated[target].append((name, _last_value(animation).strip()))
        self._changes: dict[Element, Changes] = {}
        self._in_effect: dict[Item, Changes] = {}
        self._art: dict[Item, str] = {}
        self._definitions: dict[tuple[Element, bool], str] = {}

    @property
    def has_states(self) -> bool:
        return bool(self._animated) or self._has_sheets

    def _by_rules(self, element: Element) -> tuple[list[Declaration], list[Declaration]]:
        """What state and media rules, and what keyframes, could declare."""
        if not self._has_sheets:
            return [], []
        cascade = self._document.cascade
        conditional = [(d.name, d.value) for d in cascade.possible(element) if d.conditional]
        names = {
            word
            for name, text in (*cascade.declarations(element), *conditional)
            if "animation" in name
            for word in (cascade.keyframes if "var(" in text else _WORD.findall(text))
        }
        return conditional, [d for name in sorted(names) for d in cascade.keyframes.get(name, ())]

    def possible(self, element: Element) -> list[Declaration]:
        """Values that the element does not have now, but can come to have."""
        conditional, keyframes = self._by_rules(element)
        return [*conditional, *keyframes, *self._animated.get(element, ())]

    def changes(self, element: Element) -> Changes:
        if element not in self._changes:
            found: Changes = {}
            if self._has_variables:
                stated = (*element.items(), *self._document.cascade.declarations(element))
                found = {name: BY_VARIABLE for name, text in stated if "var(" in text.lower()}
                found.pop("style", None)
            conditional, keyframes = self._by_rules(element)
            found |= {name: "a state or media rule" for name, _ in conditional}
            animated = (*keyframes, *self._animated.get(element, ()))
            found |= {name: "an animation" for name, _ in animated}
            if element in self._scripted:
                found[ANYTHING] = "a script"
            self._changes[element] = {k: v for k, v in found.items() if not _NOT_DRAWN.fullmatch(k)}
        return self._changes[element]

    def _handed_down(self, ancestors: Iterable[Element]) -> Changes:
        return {
            name: cause
            for ancestor in ancestors
            for name, cause in self.changes(ancestor).items()
            if _inherits(name)
        }

    def in_effect(self, item: Item) -> Changes:
        """The element's own changes, and those that it inherits."""
        if item not in self._in_effect:
            element = item.element
            if item.parent:
                above = {k: v for k, v in self.in_effect(item.parent).items() if _inherits(k)}
            else:
                above = self._handed_down(element.iterancestors())
            if above:
                own = dict((*element.items(), *self._document.cascade.declarations(element)))
                above = {k: v for k, v in above.items() if own.get(k, "inherit") == "inherit"}
            self._in_effect[item] = above | self.changes(element)
        return self._in_effect[item]

    def moves(self, item: Item) -> bool:
        """Whether it can come to lie elsewhere in the frame."""
        return any(
            not _PAINT.fullmatch(name) and name not in _SHOWING and name not in INHERITED
            for name in self._places(item)
        )

    def _places(self, item: Item) -> Iterable[str]:
        yield from (name for name in self.changes(item.element) if _PLACE.fullmatch(name))
        for ancestor in item.element.iterancestors():
            yield from self.changes(ancestor)

    def of_art(self, item: Item) -> str:
        """Why the outlines under the item's own masks are not known for good, if they are not."""
        if item not in self._art:
            found = self._of_element(item)
            for child in item.children:
                placing = [
                    (k, v) for k, v in self.changes(child.element).items() if _PLACE.match(k)
                ]
                found = found or (_said(*placing[0], child.kind) if placing else self.of_art(child))
            self._art[item] = found
        return self._art[item]

    def _of_element(self, item: Item) -> str:
        if why_unknown := self._drawing.diagnostics.of.get(item.element):
            return why_unknown
        is_leaf = item.kind in (*shapes.TAGS, "text", "image")
        changes = self.in_effect(item) if is_leaf else self.changes(item.element)
        if item.kind == "text":
            for span in item.element.iterdescendants("{*}*"):
                changes = changes | self.changes(span)
                if (path := self._drawing.linked(span)) is not None:
                    changes = changes | self.changes(path)
        for name, cause in changes.items():
            if (is_leaf or name not in INHERITED) and self._reshapes(name, item, is_leaf):
                return _said(name, cause, item.kind)
        if item.kind == "use" and not item.children:
            return "a <use> under it shows nothing yet"
        if not is_leaf and item.kind != "use":
            drawn = {child.element for child in item.children}
            for child in item.element:
                if child not in drawn and self._document.tag(child) in GRAPHICS:
                    return f"a <{self._document.tag(child)}> under it is hidden, and could be shown"
        style = item.context.style
        if is_leaf and style["visibility"] != "visible":
            return f"a <{item.kind}> under it is hidden, and could be shown"
        return ""

    @staticmethod
    def _reshapes(name: str, item: Item, is_leaf: bool) -> bool:
        shown = [node.geometry for node in item.content.nodes if isinstance(node, Shape)]
        has_stroke = any(geometry.stroke for geometry in shown) or item.kind == "text"
        if is_leaf and item.kind != "image" and name in ("fill", "stroke"):
            # Paint that appears where there is none is a new outline.
            return not any(item.context.style[name])
        if _OF_STROKES.fullmatch(name):
            return has_stroke or (name == "stroke-width" and any(item.context.style["stroke"]))
        if name.startswith(("font", "text-", "letter-")) and item.kind != "text":
            return False
        return not (_PAINT.fullmatch(name) or _PLACE.fullmatch(name) or name in _SHOWING)

    def of_definition(self, element: Element, only_outlines: bool = False) -> str:
        """Why a definition, or one that it uses, is not known for good, if it is not."""
        key = (element, only_outlines)
        if key not in self._definitions:
            self._definitions[key] = self._of_definition(element, only_outlines)
        return self._definitions[key]

    def _of_definition(self, element: Element, only_outlines: bool) -> str:
        document = self._document
        pending, seen = [element], set()
        while pending:
            top = pending.pop()
            for member in top.iter("{*}*") if top not in seen else ():
                seen.add(member)
                if why_unknown := self._drawing.diagnostics.of.get(member):
                    return why_unknown
                changes = self.changes(member)
                if member is top:
                    changes = self._handed_down(member.iterancestors()) | changes
                for name, cause in changes.items():
                    is_paint = _PAINT.fullmatch(name) or name.startswith("stroke")
                    # Whether a colour follows a variable is seen in the colour itself.
                    is_color = cause == BY_VARIABLE and name.endswith(("fill", "stroke", "color"))
                    if not (is_paint and only_outlines) and not is_color:
                        return _said(name, cause, document.tag(member))
                texts = [*member.values(), *(v for _, v in document.cascade.declarations(member))]
                linked = [document.ids.get(url) for text in texts for url in urls_in(text)]
                pending += (e for e in (*linked, self._drawing.linked(member)) if e is not None)
        return ""


def _said(name: str, cause: str, kind: str) -> str:
    return f"{cause} can change " + (f"a <{kind}>" if name == ANYTHING else f"{name} of a <{kind}>")
