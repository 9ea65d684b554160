"""What every kind of edit needs: setting properties where they take effect, new definitions, and
a record of what was done."""

from __future__ import annotations

import re
import zlib
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from maskport.base.target import Target
from maskport.editing.arcs import arcs_like_those_in
from maskport.editing.declarations import SPELLINGS, from_sheets, styled, unset
from maskport.editing.drawing import Drawing
from maskport.editing.live import Liveness
from maskport.editing.markup import Tag
from maskport.editing.references import DEFINITIONS, referred_to
from maskport.exporters.text import slug
from maskport.geometry.path_text import Arcs
from maskport.importers.style.cascade import Element

RASTERIZED, APPROXIMATED = "rasterized", "approximated"
OUTLINED, FONT_REPLACED = "outlined", "set in another font"
LOSSES = {
    RASTERIZED: "rasterized",
    APPROXIMATED: "target-approximates",
    OUTLINED: "text-outlined",
    FONT_REPLACED: "missing-font",
}
"""What can be done at a loss, and the code of its diagnostic."""


class Edit(NamedTuple):
    """One thing that can be done, or taken back, on its own."""

    element: Element
    subject: str
    """The property, or the feature that a tool lacks."""


class Outcome(NamedTuple):
    """What came of one edit, for the counts and the messages."""

    what: str
    """How a message refers to it."""
    done: str = ""
    """What became of it, in a word or two; nothing if it stays."""
    why: str = ""


class Keep(Exception):
    """No exact edit exists, so the file keeps what it has. `blamed` is the mask that must stay."""

    def __init__(self, why: str, blamed: Edit | None = None) -> None:
        super().__init__(why)
        self.blamed = blamed


def without_hash(name: str) -> str:
    """An id as it was before a repair made it unique."""
    return re.sub(r"_[0-9a-f]{8}(?:_\d+)?$", "", name)


def copied(tag: Tag, taken: set[str] | None = None) -> Tag:
    """A copy for a second place in the file: without ids, or without those that are `taken` already."""

    def clean(inner: Tag) -> list[Tag]:
        name = inner.get("id")
        if name is not None and taken is not None and name not in taken:
            taken.add(name)
            return [inner]
        if inner is not tag and inner.local_name in (*DEFINITIONS, "style", "script"):
            return []
        return [] if inner.local_name == "defs" and not inner.tags else [inner.without("id")]

    tag = tag.mapped(clean)
    return clean(tag)[0]


class Editor:
    """The state of one round of edits."""

    def __init__(
        self, drawing: Drawing, tool: Target, allows: Callable[[Edit], bool] = lambda _: True
    ) -> None:
        self.drawing, self.document, self.tool = drawing, drawing.document, tool
        self._allows = allows
        self.keeps_rules = False
        """Whether the file's rules must match as before. Some edits are there to change them."""
        self.bitmap_side: float | None = None
        """If bitmaps may be made: how many pixels they give the picture's longer side."""
        self.outcomes: dict[Edit, Outcome] = {}
        self.set_aside: set[Element] = set()
        """Elements that moved into <defs> for their other users, and left a copy in their place."""
        self.definitions: dict[tuple[Element, str], Tag] = {}
        """The new ones, by the element that each is to follow and by its text."""
        self.stems: dict[str, str] = {}
        """The name that each new id was made from, and may take if that becomes free."""
        self._counts: dict[str, int] = {}

    def allows(self, edit: Edit) -> bool:
        # A mask is left to `live`, which can say why it stays.
        is_protected = edit.element in self.drawing.protected and edit.subject not in SPELLINGS
        return not is_protected and self._allows(edit)

    @cached_property
    def arcs(self) -> Arcs:
        return self.tool.reads_arcs and arcs_like_those_in(self.document.root)

    @cached_property
    def id_suffix(self) -> str:
        """Files that are inline in one page share their ids, so a new one is this file's alone."""
        return f"_{zlib.crc32(self.drawing.source.data):08x}" * self.drawing.page.reaches_in

    def is_named(self, name: str | None) -> bool:
        """Whether the file or the site refers to this id."""
        return bool(name and (name in self.referred_to or self.live.influence.needs(name)))

    @cached_property
    def live(self) -> Liveness:
        return Liveness(self.drawing)

    @cached_property
    def referred_to(self) -> set[str]:
        return set(referred_to(self.drawing.markup))

    @cached_property
    def taken_ids(self) -> set[str]:
        return {*self.document.ids, *self.referred_to}

    def from_sheets(self, element: Element | None) -> list[tuple[str, str]]:
        """What the file's rules declare for an element."""
        return from_sheets(self.document.cascade, element)

    def set(self, tag: Tag, name: str, value: str) -> Tag:
        """Set a property: as an attribute, unless a style would outweigh that."""
        in_style = unset(tag, name).get("style") != tag.get("style")
        ruled = [text for key, text in self.from_sheets(tag.element) if key == name]
        if in_style or ruled or "var(" in value:
            return styled(tag, name, value)
        return tag.set(name, value)

    def unmasked(self, tag: Tag, name: str) -> Tag:
        """The tag without its `clip-path` or its `mask`, whichever `name` says."""
        tag = unset(tag, *SPELLINGS[name])
        if any(key in SPELLINGS[name] for key, _ in self.from_sheets(tag.element)):
            return replace(tag, cancelled=tag.cancelled | {name})
        return tag

    def new_id(self, stem: str) -> str:
        # Some tools read no hyphen in an id.
        name = stem = slug(without_hash(stem), "id", "_") + self.id_suffix
        while name in self.taken_ids:
            self._counts[stem] = self._counts.get(stem, 1) + 1
            name = f"{stem}_{self._counts[stem]}"
        self.taken_ids.add(name)
        return name

    def define(self, tag: Tag, beside: Element | None, stem: str) -> str:
        """A URL for a new definition. It is written only if the finished file uses it.

        It follows the element `beside`, or else opens the file.
        """
        key = (beside if beside in self.drawing.tags else None, tag.text())
        if key not in self.definitions:
            named = tag.new(tag.local_name, {"id": self.new_id(stem)})
            self.stems |= {} if self.id_suffix else {named.get("id") or "": stem}
            self.definitions[key] = replace(
                tag, attributes=named.attributes + tag.without("id").attributes
            )
        return f"url(#{self.definitions[key].get('id')})"

    def add(self, definition: Tag) -> None:
        """Add a definition that has its id already."""
        self.definitions[None, definition.text()] = definition
