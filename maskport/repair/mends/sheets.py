"""Stylesheets that a tool misreads or lacks, written as attributes."""

from __future__ import annotations

from maskport.importers.style.cascade import Element
from maskport.importers.svg.properties import ATTRIBUTES
from maskport.repair.editor import Editor, Keep, styled, unset
from maskport.repair.markup import Tag
from maskport.repair.mends.feature import Feature


def _has_sheets(editor: Editor, element: Element) -> bool:
    return element is editor.document.root and any(
        editor.from_sheets(member) for member in element.iter("{*}*") if editor.live.has_states
    )


def _inlined(editor: Editor, tag: Tag) -> list[Tag]:
    if any(editor.live.possible(element) for element in editor.drawing.tags):
        raise Keep("it has state or media rules")

    def inline(inner: Tag) -> list[Tag]:
        if inner.local_name == "style":
            return []
        if inner.local_name == "defs" and not inner.tags and not inner.attributes:
            return []
        ruled = {name for name, _ in editor.from_sheets(inner.element)}
        declared = editor.document.cascade.declarations(inner.element) if ruled else ()
        for name, text in dict(declared).items():
            if name in ruled and name in ATTRIBUTES and "var(" not in text:
                inner = unset(inner, name).set(name, text)
            elif name in ruled:
                inner = styled(inner, name, text)
        return [inner]

    return inline(tag.mapped(inline))


FEATURES = {
    "style-sheets": Feature("a stylesheet", _has_sheets, _inlined),
}
