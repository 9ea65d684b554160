"""What can change after loading, and whether a cut would survive that.

A cut shape keeps its attributes and children, so its paint may change freely. Its outline may not,
and nothing at all may change in a mask.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

from maskport.editing.changes import ANYTHING, Changes, Reason, advice_in
from maskport.editing.drawing import Drawing, Item
from maskport.editing.pages import templates
from maskport.editing.pages.influence import IF_STANDALONE, OUTSIDE_USE, Influence
from maskport.editing.pages.layout import Layouts
from maskport.editing.pages.pointer import Pointer
from maskport.editing.references import urls_in
from maskport.editing.scripts import scripted
from maskport.importers.style.cascade import Declaration, Element
from maskport.importers.style.relevance import is_of_glyphs
from maskport.importers.svg.for_editing import INHERITED, TAGS, inherits, is_void
from maskport.ir import Shape

BY_VARIABLE = "var()"
MARKERS = ("marker-start", "marker-mid", "marker-end")
GRAPHICS = frozenset((*TAGS, "g", "a", "switch", "use", "svg", "text", "image"))

_ANIMATIONS = ("animate", "animateColor", "set", "animateTransform", "animateMotion")
_PAINT = re.compile(r"(?:fill|stroke|stop|flood)(?:-opacity|-color)?|opacity|color")
_NOT_DRAWN = re.compile(
    r"--.*|(?:-webkit-)?(?:animation|transition|user-select|outline).*"
    r"|cursor|pointer-events|will-change|color-scheme|forced-color-adjust"
)
_PLACE = re.compile(r"(?:-webkit-)?transform.*|translate|rotate|scale|offset-.*")
_OF_STROKES = re.compile(r"stroke-(?!opacity).*|vector-effect|paint-order")
_SHOWING = ("display", "visibility", "mix-blend-mode", "isolation", templates.PRESENCE)
LEAVES = (*TAGS, "text", "image")
_COLORS = ("stop-color", "flood-color", "lighting-color")
_WORD = re.compile(r"[\w-]+")
_PROTECTED = Reason('the comment "maskport: keep" protects', "take the comment out")
_IF_NOT_NEEDED = "delete it if it is not needed"


def _values_of(animation: Element) -> list[str]:
    """An animation's values, in the order of time. One that is not known is empty."""
    stated = animation.get("values", "").strip("; ").split(";")
    found = [text.strip() for text in (animation.get("from", ""), *stated, animation.get("to", ""))]
    kind = animation.get("type", "translate") if animation.tag.endswith("Transform") else ""
    return [f"{kind}({text})" if kind else text for text in found if text] or [""]


def _inherits(name: str) -> bool:
    return name in INHERITED or name in (ANYTHING, "font", "marker")


class Liveness:
    """Answers for one drawing. A reason is text for a message, and empty if nothing can change."""

    def __init__(self, drawing: Drawing) -> None:
        self._drawing, self._document = drawing, drawing.document
        text = drawing.ascii.lower()
        has_handlers = any(name[:2].lower() == "on" for name in self._document.attribute_names)
        self._scripted = scripted(self._document) if has_handlers or b"script" in text else ()
        self._has_sheets = b"<style" in text or b":style" in text or b"stylesheet" in text
        self._has_variables = b"var(" in text or self._has_sheets
        is_template = templates.may_be_template(drawing.ascii)
        self.templated = templates.filled_in(drawing.markup) if is_template else {}
        self.influence = Influence(drawing)
        self._animated: dict[Element, list[Declaration]] = defaultdict(list)
        for animation in self._document.elements(*_ANIMATIONS):
            is_linked = self._document.href(animation)
            target = drawing.linked(animation) if is_linked else animation.getparent()
            name = animation.get("attributeName", "transform").strip().rpartition(":")[2]
            self._animated[target] += ((name, value) for value in _values_of(animation))
        self._changes: dict[Element, Changes] = {}
        self._in_effect: dict[Item | Element, Changes] = {}
        self._art: dict[tuple[Item, bool], str] = {}
        self._definitions: dict[tuple[Element, bool], str] = {}

    @cached_property
    def pointer(self) -> Pointer:
        return Pointer(self._drawing, self.all_values)

    @cached_property
    def layouts(self) -> Layouts:
        return Layouts(self._drawing)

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
        """Values that the element does not have now, but that the file can give it."""
        conditional, keyframes = self._by_rules(element)
        return [*conditional, *keyframes, *self._animated.get(element, ())]

    def all_values(self, element: Element) -> list[Declaration]:
        """The values that the element has, and those that the file or the site can give it."""
        now = (*element.items(), *self._document.cascade.declarations(element))
        return [*now, *self.possible(element), *self.influence.possible(element)]

    def changes(self, element: Element) -> Changes:
        if element not in self._changes:
            found = self.influence.changes(element) | self.templated.get(element, {})
            if self._has_variables:
                stated = (*element.items(), *self._document.cascade.declarations(element))
                names = {name for name, text in stated if "var(" in text.lower()} - {"style"}
                found = dict.fromkeys(sorted(names), BY_VARIABLE) | found
            conditional, keyframes = self._by_rules(element)
            found |= {name: "a state or media rule" for name, _ in conditional}
            animated = (*keyframes, *self._animated.get(element, ()))
            found |= {name: "an animation" for name, _ in animated}
            if element in self._scripted:
                found[ANYTHING] = "a script"
            if element in self._drawing.protected:
                found[ANYTHING] = _PROTECTED
            self._changes[element] = {k: v for k, v in found.items() if not _NOT_DRAWN.fullmatch(k)}
        return self._changes[element]

    def in_effect(self, item: Item) -> Changes:
        """The element's own changes, and those that it inherits."""
        if item.parent is None:
            return self._in_place(item.element)
        if item not in self._in_effect:
            self._in_effect[item] = self._under(self.in_effect(item.parent), item.element)
        return self._in_effect[item]

    def _in_place(self, element: Element) -> Changes:
        """The changes in effect for an element where it is written, and not where it is used."""
        if element not in self._in_effect:
            parent = element.getparent()
            above = {} if parent is None else self._in_place(parent)
            self._in_effect[element] = self._under(above, element)
        return self._in_effect[element]

    def _under(self, above: Changes, element: Element) -> Changes:
        if inherited := [name for name in above if _inherits(name)]:
            own = dict((*element.items(), *self._document.cascade.declarations(element)))
            inherited = [name for name in inherited if own.get(name, "inherit") == "inherit"]
        return {name: above[name] for name in inherited} | self.changes(element)

    def moves(self, item: Item) -> bool:
        """Whether it can come to lie elsewhere in the frame."""
        return any(
            not _PAINT.fullmatch(name) and name not in _SHOWING and name not in INHERITED
            for name in self._places(item)
        )

    def _places(self, item: Item) -> Iterator[str]:
        yield from (name for name in self.changes(item.element) if _PLACE.fullmatch(name))
        for ancestor in item.element.iterancestors():
            yield from self.changes(ancestor)

    def of_art(self, item: Item, roughly: bool = False) -> str:
        """Why the outlines under the item's own masks are not known for good, if they are not.

        `roughly` is for those who need only the box of a text, and give it some leeway.
        """
        if (item, roughly) not in self._art:
            found = self._of_element(item)
            if not (found or roughly):
                found = self._drawing.diagnostics.fitted_text.get(item.element, "")
            for child in item.children:
                found = found or self._of_place(child) or self.of_art(child, roughly)
            self._art[item, roughly] = found
        return self._art[item, roughly]

    def of_patterns_and_markers(self, item: Item) -> str:
        """Why the art in those that the item draws with is not known, if it is not."""
        unknown, ids = self._drawing.diagnostics.of, self._document.ids
        for inner in item.walk() if unknown else ():
            style = inner.context.style
            for url in (style["fill"].url, style["stroke"].url, *(style[k] for k in MARKERS)):
                if url and (why := unknown.get(ids.get(url[1:]))):
                    return why
        return ""

    def _of_place(self, item: Item) -> str:
        is_copy = item.parent is not None and item.parent.kind == "use"
        for name, cause in self.changes(item.element).items():
            is_placing = _PLACE.match(name) or (name == OUTSIDE_USE and not is_copy)
            if is_placing and not self._is_void(item.element):
                return self.said(name, cause, item.element)
        return ""

    def _is_void(self, element: Element) -> bool:
        """Whether it has no geometry, and nothing is known to give it some."""
        filling = {ANYTHING, "d", "points", templates.CONTENT}
        return is_void(self._document, element) and not any(
            filling & self.changes(inner).keys() for inner in element.iter("{*}*")
        )

    def _of_element(self, item: Item) -> str:
        element = item.element
        if why_unknown := self._drawing.diagnostics.of.get(element):
            return why_unknown
        if not item.content.nodes and self._is_void(element):
            return ""
        own_masks = f"{item.context.style['clip-path']} {item.context.style['mask-image']}"
        if why_unknown := self._of_references(element, own_masks):
            return why_unknown
        is_leaf = item.kind in LEAVES
        changes = self.in_effect(item) if is_leaf else self.changes(element)
        if item.kind == "text":
            for span in element.iterdescendants("{*}*"):
                changes = changes | self.changes(span)
                if (path := self._drawing.linked(span)) is not None:
                    changes = changes | self.changes(path)
        for name, cause in changes.items():
            if (is_leaf or name == ANYTHING or not _inherits(name)) and self._reshapes(
                name, item, is_leaf
            ):
                return self.said(name, cause, element)
        if item.kind == "use" and not item.children:
            return Reason(f"{self.named(element)} under it shows nothing yet", _IF_NOT_NEEDED)
        for hidden in self._hidden_in(item):
            why = f"{self.named(hidden)} under it is hidden, and could be shown"
            return Reason(why, _IF_NOT_NEEDED)
        return self._of_page_paint(item) if item.kind in TAGS else ""

    def _of_references(self, element: Element, but: str = "") -> str:
        """A page can define what the file only refers to, such as a gradient that icons share."""
        urls = self._drawing.diagnostics.dangling.get(element, ())
        for url in urls if self._drawing.page.reaches_in else ():
            if url not in but:
                why = f'{self.named(element)} refers to "{url}", which the page may define'
                return Reason(why, IF_STANDALONE)
        return ""

    def _hidden_in(self, item: Item) -> Iterator[Element]:
        if item.kind in LEAVES:
            yield from [item.element] * (item.context.style["visibility"] != "visible")
        elif item.kind != "use":
            drawn = {child.element for child in item.children}
            for child in item.element:
                is_art = self._document.tag(child) in GRAPHICS
                if is_art and child not in drawn and not self._is_void(child):
                    yield child

    def _of_page_paint(self, item: Item) -> str:
        """A shape that leaves its paint to the page may get a stroke of any width."""
        if not self._drawing.page.reaches_in:
            return ""
        element, handle = item.element, self.influence.handle_on(self._document.root)
        if handle and element.get("pathLength") and any(item.context.style["stroke"]):
            return self.said("stroke-dasharray", handle, element)
        is_painted = any(_has_area(node) for node in item.content.nodes)
        if (is_painted and not handle) or not self._comes_from_the_root(item, "stroke"):
            return ""
        if is_painted:
            is_bare = self._comes_from_the_root(item, "fill")
            is_bare &= inherits(self._document.cascade, self._document.root, "fill")
            return self.said("stroke", handle, element) if is_bare else ""
        if item.content.extent(False).is_finite:
            why = f"{self.named(element)} has no paint, and a page may give it some"
            return Reason(why, IF_STANDALONE)
        return ""

    def _comes_from_the_root(self, item: Item, name: str) -> bool:
        line = [above.element for above in item.lineage()]
        below = (e for e in (*line, *line[-1].iterancestors()) if e is not self._document.root)
        return all(inherits(self._document.cascade, element, name) for element in below)

    @staticmethod
    def _reshapes(name: str, item: Item, is_leaf: bool) -> bool:
        shown = [node.geometry for node in item.content.nodes if isinstance(node, Shape)]
        has_stroke = any(geometry.stroke for geometry in shown)
        if is_leaf and item.kind != "image" and name in ("fill", "stroke"):
            # Paint that appears where there is none is a new outline.
            return not any(item.context.style[name])
        if _OF_STROKES.fullmatch(name):
            return has_stroke or (name == "stroke-width" and any(item.context.style["stroke"]))
        if is_of_glyphs(name) and item.kind != "text":
            return False
        is_harmless = name in _SHOWING or name == OUTSIDE_USE
        return not (_PAINT.fullmatch(name) or _PLACE.fullmatch(name) or is_harmless)

    def of_definition(self, element: Element, only_outlines: bool = False) -> str:
        """Why a definition, or one that it uses, is not known for good, if it is not."""
        key = (element, only_outlines)
        if key not in self._definitions:
            self._definitions[key] = next(self._of_definition(element, only_outlines), "")
        return self._definitions[key]

    def _of_definition(self, element: Element, only_outlines: bool) -> Iterator[str]:
        document = self._document
        pending: list[tuple[Element, Changes | None]] = [(element, None)]
        seen: set[tuple[Element, bool]] = set()
        while pending:
            member, above = pending.pop()
            if (member, above is None) in seen or self._is_void(member):
                continue
            seen.add((member, above is None))
            if why_unknown := self._drawing.diagnostics.of.get(member):
                yield why_unknown
            if why_unknown := self._of_references(member):
                yield why_unknown
            changes = self._in_place(member) if above is None else self._under(above, member)
            for outer in member.iterancestors() if above is None else ():
                if cause := self.changes(outer).get(templates.PRESENCE):
                    yield self.said(templates.PRESENCE, cause, member)
            for name, cause in changes.items():
                if self._shows_in_a_mask(name, cause, member, only_outlines):
                    yield self.said(name, cause, member)
            texts = [*member.values(), *(v for _, v in document.cascade.declarations(member))]
            linked = [document.ids.get(url) for text in texts for url in urls_in(text)]
            pending += ((e, None) for e in linked if e is not None)
            if (target := self._drawing.linked(member)) is not None:
                pending.append((target, changes if document.tag(member) == "use" else None))
            pending += ((child, changes) for child in member.iterchildren("{*}*", reversed=True))

    def _shows_in_a_mask(self, name: str, cause: str, member: Element, only_outlines: bool) -> bool:
        kind = self._document.tag(member)
        is_paint = _PAINT.fullmatch(name) or name.startswith("stroke")
        # Whether a colour follows a variable is seen in the colour itself.
        is_color = cause == BY_VARIABLE and name.endswith(("fill", "stroke", "color"))
        if (is_paint and only_outlines) or is_color or name == OUTSIDE_USE:
            return False
        if name == ANYTHING or not _inherits(name):
            return True
        style = self._document.style_in_place(member)
        if name == "color":
            colors = style["fill"].color, style["stroke"].color, *(style[key] for key in _COLORS)
            return any(isinstance(color, str) for color in colors)
        if kind not in (*LEAVES, "tspan", "textPath") and not kind.startswith("fe"):
            return False  # It is judged on the children that inherit it.
        if _OF_STROKES.fullmatch(name):
            # What a <use> draws may get a stroke that it does not have in its own place.
            return any(style["stroke"]) or member in self._drawing.users
        return kind not in TAGS or not is_of_glyphs(name)

    def named(self, element: Element) -> str:
        return f"the <{self._document.tag(element)}> on line {element.sourceline}"

    def said(self, name: str, cause: str, element: Element) -> str:
        what = self.named(element)
        if cause == _PROTECTED:
            text = f"{cause} {what}"
        elif name == OUTSIDE_USE:
            text = f"{cause} uses {what}, and needs it whole"
        else:
            text = f"{cause} can change " + (what if name == ANYTHING else f"{name} of {what}")
        return Reason(text, advice_in(cause))


def _has_area(node: object) -> bool:
    """The fill of a straight line has none."""
    if not isinstance(node, Shape) or node.geometry.stroke:
        return True
    return any(part.verbs.rstrip("Z") not in ("M", "ML") for part in node.geometry.path.subpaths())
