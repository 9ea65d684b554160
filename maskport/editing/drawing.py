"""One state of the file: how it is written, and what the importer makes of each element."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from maskport.base.diagnostics import ADVICE, CATALOGUE, Diagnostic, Diagnostics
from maskport.base.options import ReadOptions
from maskport.editing import markup
from maskport.editing.changes import Reason
from maskport.editing.markup import Tag
from maskport.editing.pages.page import Page
from maskport.editing.protection import protected_tags
from maskport.editing.references import referred_to
from maskport.geometry import IDENTITY, Affine, Box
from maskport.importers.style.cascade import Element
from maskport.importers.svg.for_editing import (
    Built,
    Context,
    Document,
    build_children,
    build_element,
    image_nodes,
    open_document,
    own_size,
    root_view,
)
from maskport.io.files import Source
from maskport.ir import Node

CONTAINERS = ("symbol", "pattern", "marker", "mask")
"""Definitions whose children are drawn somewhere else."""
# Liveness has rules of its own for these, and a stylesheet's losses belong to no one element.
_NOT_OF_ONE_ELEMENT = ("script", "animation", "mask-kept")
_EMBEDDED = re.compile(rb";base64,[^\"')]++")
_PATH_DATA = re.compile(rb' d="[Mm][-+.,\s\deEMmLlHhVvCcSsQqTtAaZz]*+"')
_LAST_LINE = 65534  # libxml2 stores no greater number.


@dataclass(eq=False)
class Item:
    """One time that an element is drawn. What a <use> draws is its child."""

    element: Element
    kind: str
    parent: Item | None
    is_reused: bool
    """Whether it is drawn from a definition, so that the frame says nothing about it."""
    children: list[Item] = field(default_factory=list)
    context: Context = field(init=False)
    matrix: Affine = IDENTITY
    """From its own user space to its parent's."""
    content: Built = field(init=False)
    """What it draws, in its own user space, before its filter, masks and opacity."""
    whole: Built = field(init=False)

    def lineage(self) -> Iterator[Item]:
        item: Item | None = self
        while item:
            yield item
            item = item.parent

    def walk(self) -> Iterator[Item]:
        """It and all that it draws."""
        pending = [self]
        while pending:
            item = pending.pop()
            yield item
            pending += item.children

    @property
    def space(self) -> Affine:
        """From its own user space to its parent's, through the parent's viewBox if it has one."""
        if self.parent is None or self.parent.kind not in ("svg", "symbol"):
            return self.matrix
        return self.context.ctm.then(self.parent.context.ctm.inverse())


class ShownArt(NamedTuple):
    """Something to look at: the picture, or a definition that only other files use."""

    nodes: tuple[Node, ...]
    box: Box


class _Unknowns(Diagnostics):
    """Notes which elements the importer cannot draw as a browser would."""

    def __init__(self, file: str | None, opened: list[Item]) -> None:
        super().__init__(file)
        self.of: dict[Element, str] = {}
        self.irregular: set[Element] = set()
        """Masks and clips with anything in them to report, if only that it is invalid."""
        self.dangling: dict[Element, list[str]] = {}
        """The URLs that lead nowhere in this file, by the element or the mask that has them."""
        self.fitted_text: dict[Element, str] = {}
        """Text in a missing font whose `textLength` still says where it ends, with the reason."""
        self.pending: str = ""
        """The last reason since an element was entered or left. Styles are read just before that."""
        self.document: Document | None = None
        self._opened = opened

    def add(
        self, code: str, *details: object, line: int | None = None, advice: str | None = None
    ) -> None:
        super().add(code, *details, line=line, advice=advice)
        effect, wording = CATALOGUE[code]
        if code in _NOT_OF_ONE_ELEMENT or not self.document:
            return
        # A definition is built once, so all of its users but the first would hear nothing.
        masks = self._open("mask", "clipPath")
        self.irregular.update(masks)
        opened = [item.element for item in self._opened[-1:]]
        for element in (*masks, *opened) if code == "broken-reference" else ():
            self.dangling.setdefault(element, []).append(str(details[0]).strip('"'))
        if effect == "note":
            return
        why = f"on line {line}, " * bool(line) + wording.format(*details)[:200]
        reason = self.pending = Reason(why, advice or ADVICE.get(code, ""))
        is_fitted = opened and opened[0].get("textLength") and not len(opened[0])
        if code == "missing-font" and is_fitted and not masks:
            self.fitted_text[opened[0]] = reason
            return
        for element in (*masks, *opened, *self._open("pattern", "marker")):
            self.of.setdefault(element, reason)

    def adopt(self, others: tuple[Diagnostic, ...], where: str, line: int | None) -> None:
        super().adopt(others, where, line)
        if loss := next((other for other in others if other.is_loss), None):
            reason = Reason(f"{where}, {loss.message.partition(';')[0]}", ADVICE.get(loss.code, ""))
            opened = [item.element for item in self._opened[-1:]]
            for element in (*opened, *self._open("mask", "pattern", "marker")):
                self.of.setdefault(element, reason)

    def _open(self, *tags: str) -> list[Element]:
        document = self.document
        return [e for e in document.open_elements if document.tag(e) in tags] if document else []


class Drawing:
    """It has the importer read the file, and notes an item for each element that is built."""

    def __init__(
        self,
        source: Source,
        options: ReadOptions,
        page: Page,
        edited: Tag | None = None,
        earlier: Drawing | None = None,
    ) -> None:
        """`edited` is the tree that the source was written from, by editing `earlier`."""
        self.source, self.options, self.page = source, options, page
        self.edited = edited
        self.items: dict[Element, list[Item]] = defaultdict(list)
        self._opened: list[Item] = []
        self._is_spare = False
        self._variants: dict[str, Drawing | None] = {}
        self.written_from: dict[Element, Tag] = {}
        """After an edit, the tag that each element was written from."""
        self.users_of_rules: dict[object, dict[Element, None]] = {}
        """By rule and target, the elements that use the feature, as far as they were sought."""
        self.diagnostics = _Unknowns(source.name, self._opened)
        self.document = document = open_document(source, options, self.diagnostics)
        spare = None
        if edited and earlier:
            self._take_lines(edited)
            known = earlier.document
            document.paths, document.fonts, document.bitmaps = (
                known.paths,
                known.fonts,
                known.bitmaps,
            )
            spare = {name: view.box for name, view in earlier.pictures.items() if name}
        document.watcher, self.diagnostics.document = self, document
        self.frame = Box(0, 0, *own_size(document))
        picture = ShownArt(image_nodes(document, *self.frame[2:]), self.frame)
        self.pictures: dict[str, ShownArt] = {"": picture}
        self._is_spare = True
        for name in self._unused_definitions() if spare is None else spare:
            if name in document.ids and (view := self._spare_picture(document.ids[name], spare)):
                self.pictures[name] = view
        document.watcher = None

    def after(self, edited: Tag) -> Drawing:
        data = edited.text().encode(*markup.codec_for(self.source.data))
        return Drawing(self.source._replace(data=data), self.options, self.page, edited, self)

    def variant(self, name: str, edit: Callable[[], Tag | None]) -> Drawing | None:
        """The file as a page or a state would have it, read once. None if that is no different."""
        if name not in self._variants:
            edited = edit()
            self._variants[name] = (
                self.after(edited) if edited and edited is not self.markup else None
            )
        return self._variants[name]

    @cached_property
    def ascii(self) -> bytes:
        """The source, for a quick search for a word in any encoding.

        Embedded files and plain path data are left out: they are most of it, and hold no words.
        """
        text = _EMBEDDED.sub(b";base64,", self.source.data.replace(b"\0", b""))
        return _PATH_DATA.sub(b' d=""', text)

    @cached_property
    def protected(self) -> set[Element]:
        """What the comment `maskport: keep` protects."""
        tags = protected_tags(self.markup) if b"maskport:" in self.ascii else ()
        return {inner.element for tag in tags for inner in tag.walk()} - {None}

    @cached_property
    def markup(self) -> Tag:
        data = self.source.data
        return markup.parse(data.decode(*markup.codec_for(data)), self.document.root)

    @cached_property
    def tags(self) -> dict[Element, Tag]:
        return {tag.element: tag for tag in self.markup.walk() if tag.element is not None}

    @cached_property
    def elements(self) -> list[Element]:
        return list(self.document.root.iter("{*}*"))

    @cached_property
    def order(self) -> dict[Element, int]:
        return {element: index for index, element in enumerate(self.elements)}

    @cached_property
    def users(self) -> dict[Element, list[Element]]:
        """For each element, those that name it in an href."""
        found = defaultdict(list)
        for element in self.document.root.iter("{*}*"):
            if (target := self.linked(element)) is not None:
                found[target].append(element)
        return dict(found)

    def is_reused(self, element: Element) -> bool:
        return any(item.is_reused for item in self.items[element])

    def unlike(self, element: Element) -> list[Item]:
        """Of the times that an element is drawn, one for each style and viewport."""
        found: list[Item] = []
        for item in self.items.get(element, ()):
            if not any(item.context[:2] == other.context[:2] for other in found):
                found.append(item)
        return found

    def linked(self, element: Element) -> Element | None:
        url = (self.document.href(element) or "").strip()
        return self.document.ids.get(url[1:]) if url[:1] == "#" else None

    def enter(self, element: Element, use: Element | None) -> None:
        document, parent = self.document, self._opened[-1] if self._opened else None
        if parent and parent.element is not (element.getparent() if use is None else use):
            parent = None
        if parent:
            reused = parent.is_reused or use is not None
        else:
            reused = self._is_spare or element.getparent() is not document.root
        item = Item(element, document.tag(element), parent, reused)
        if self.diagnostics.pending:
            self.diagnostics.of.setdefault(element, self.diagnostics.pending)
            self.diagnostics.pending = ""
        if parent:
            parent.children.append(item)
        self.items[element].append(item)
        self._opened.append(item)

    def leave(self, context: Context, matrix: Affine, content: Built, whole: Built) -> None:
        item, self.diagnostics.pending = self._opened.pop(), ""
        item.context, item.matrix, item.content, item.whole = context, matrix, content, whole

    def _take_lines(self, edited: Tag) -> None:
        """Messages give the lines of the input, however the edits have moved them."""
        tags, line = list(edited.walk())[1:], 1
        if len(tags) == len(self.elements):  # Else an entity stands for some.
            self.written_from = dict(zip(self.elements, tags))
        for element, tag in self.written_from.items():
            line = line if tag.element is None else tag.element.sourceline or line
            element.sourceline = min(line, _LAST_LINE)

    def _unused_definitions(self) -> Iterator[str]:
        document = self.document
        candidates = [
            name
            for name, element in document.ids.items()
            if element not in self.items
            and element is not document.root
            and (
                document.tag(element) in ("symbol", "pattern", "marker")
                or (
                    document.tag(element.getparent()) == "defs"
                    and not document.tag(element).endswith(("Gradient", "Path", "mask", "filter"))
                )
            )
        ]
        used = referred_to(self.markup) if candidates else ()
        return (name for name in candidates if name not in used)

    def _spare_picture(self, element: Element, boxes: Mapping[str, Box] | None) -> ShownArt | None:
        document = self.document
        own = document.view_box(element)
        viewport = own or root_view(document)[0] or self.frame
        if document.tag(element) in CONTAINERS:
            context = Context(document.style_in_place(element), viewport)
            with document.inside(element):
                nodes = build_children(document, element, context).nodes
        else:
            context = Context(document.style_in_place(element.getparent()), viewport)
            nodes = build_element(document, element, context).nodes
        box = boxes[element.get("id")] if boxes else own or Box.around(n.bounds for n in nodes)
        return ShownArt(nodes, box) if box.is_finite and not box.is_empty else None
