"""Which masks of a file have a form that the tool lacks, or should go for the web."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from maskport.editing.declarations import SPELLINGS
from maskport.editing.drawing import Drawing
from maskport.editing.editor import Edit, Editor
from maskport.editing.live import GRAPHICS
from maskport.editing.markup import Tag
from maskport.editing.mask_uses import (
    MaskUse,
    label,
    mask_uses_of,
)
from maskport.importers.style.cascade import Element
from maskport.repair.mending import has_form
from maskport.rules.applied_mask import AppliedMask
from maskport.rules.catalogue import Remedy, remedies
from maskport.rules.rule import Rule

_MASKING = (b"clip-path", b"mask", b"@import", b"stylesheet")


def may_have_masks(drawing: Drawing) -> bool:
    text = drawing.ascii.lower()
    return any(word in text for word in _MASKING)


def lacking(editor: Editor, mask_use: MaskUse) -> list[Remedy]:
    """The forms of this mask that the tool cannot draw, or may not."""
    mask = AppliedMask(editor, mask_use)
    return [remedy for remedy in remedies(editor.tool, "masks") if has_form(mask, remedy.rule)]


def is_drawn_right(editor: Editor, mask_use: MaskUse) -> bool:
    """Whether it is to be left alone. For the web in general, every mask goes that can."""
    return not editor.tool.is_page and not lacking(editor, mask_use)


def is_left_whole(editor: Editor, tag: Tag) -> bool:
    """Whether it is a definition whose content is not edited. For a tool, that of a <mask> is:
    it must be free of what the tool lacks, like any other art."""
    return tag.local_name == "clipPath" or (tag.local_name == "mask" and editor.tool.is_page)


def _is_in_a_mask(element: Element) -> bool:
    return next(element.iterancestors("{*}mask", "{*}clipPath"), None) is not None


class Remaining(NamedTuple):
    edit: Edit
    what: str
    why: str
    """As far as the file shows it. An edit that was tried knows better."""
    rule: Rule | None = None
    """The first that the tool lacks. For the web there is none."""


def remaining(editor: Editor) -> Iterator[Remaining]:
    """Each mask that is still there and should not be."""
    drawing, document, is_page = editor.drawing, editor.document, editor.tool.is_page
    for element in document.root.iter("{*}*") if may_have_masks(drawing) else ():
        if is_page and _is_in_a_mask(element):
            continue
        if items := drawing.items.get(element):
            is_tied = element in drawing.tags
            why = "it is on a viewport" if is_tied else "an entity stands for it"
            for mask_use in mask_uses_of(items[0]):
                what = label(mask_use.name, mask_use.text)
                if is_page:
                    yield Remaining(mask_use.edit, what, why)
                elif forms := lacking(editor, mask_use):
                    rule = forms[0].rule
                    yield Remaining(mask_use.edit, f"{rule.summary} ({what})", why, rule)
        elif element is document.root:
            yield from _stated(element, _declared(editor, element), "it is on the root")
        elif is_page and document.tag(element) in GRAPHICS:
            yield from _stated(element, _declared(editor, element), "what it masks is not drawn")
        if is_page:
            why = "a state or media rule, or an animation, applies it"
            yield from _stated(element, editor.live.possible(element), why)


def _declared(editor: Editor, element: Element) -> list[tuple[str, str]]:
    return list(dict((*element.items(), *editor.document.cascade.declarations(element))).items())


def _stated(element: Element, declared: list[tuple[str, str]], why: str) -> Iterator[Remaining]:
    for name, spellings in SPELLINGS.items():
        for key, text in declared:
            if key in spellings and text.strip() not in ("none", ""):
                yield Remaining(Edit(element, name), label(name, text), why)
