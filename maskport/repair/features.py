"""All that a tool can lack besides masks, and the rounds of edits that do without it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from maskport.geometry.booleans import BooleanError
from maskport.importers.style.cascade import Element
from maskport.repair.editor import Edit, Editor, Keep, Outcome
from maskport.repair.markup import Tag
from maskport.repair.mends import gradients, layers, outlines, structure
from maskport.repair.mends.feature import Varies
from maskport.repair.tools import Tool

FEATURES = structure.FEATURES | layers.FEATURES | outlines.FEATURES | gradients.FEATURES
"""In the order in which they are mended. Those of `structure` come before the masks."""


def mends_for(tool: Tool) -> tuple[list[str], list[str]]:
    """What is mended before the masks are cut, and what after."""
    names = [name for name in FEATURES if name in tool.lacks and FEATURES[name].mend]
    early = [name for name in names if name in structure.FEATURES]
    return early, [name for name in names if name not in early]


def _has(editor: Editor, element: Element, name: str) -> bool:
    try:
        return FEATURES[name].finds(editor, element)
    except (Keep, BooleanError):
        return True  # What cannot be judged is not known to be drawn right.


def lacking(editor: Editor, element: Element) -> list[str]:
    return [name for name in FEATURES if name in editor.tool.lacks and _has(editor, element, name)]


def remaining(editor: Editor) -> Iterator[tuple[Edit, str]]:
    for element in editor.document.root.iter("{*}*"):
        yield from ((Edit(element, name), FEATURES[name].what) for name in lacking(editor, element))


def mended(name: str, editor: Editor) -> Tag:
    feature, varying = FEATURES[name], []

    def visit(tag: Tag, deeper: bool = True) -> list[Tag]:
        edit = Edit(tag.element, name)
        if tag.element is not None and editor.allows(edit) and _has(editor, tag.element, name):
            assert feature.mend
            try:
                result = feature.mend(editor, tag)
            except (Keep, BooleanError) as error:
                editor.outcomes[edit] = Outcome(feature.what, why=str(error))
                varying.extend([edit] * isinstance(error, Varies))
            else:
                editor.outcomes[edit] = Outcome(feature.what, "mended")
                # What is still there unchanged is mended now; the rest in the next round.
                is_old = lambda child: editor.drawing.tags.get(child.element) is child
                again = lambda child: visit(child) if is_old(child) else [child]
                return [part.edited(again) for part in result] if deeper else result
        return [tag.edited(visit) if deeper else tag]

    tree = editor.drawing.markup
    if feature.is_of_file:
        (file,) = visit(replace(tree, element=editor.document.root), deeper=False)
        return replace(file, element=None) if editor.outcomes else editor.drawing.markup
    tree = tree.edited(visit)
    return _with_uses_written_out(editor, varying) if tree is editor.drawing.markup else tree


def _with_uses_written_out(editor: Editor, varying: list[Edit]) -> Tag:
    """So that each time that an element is drawn can be mended on its own."""
    uses = {
        above.element: edit
        for edit in varying
        for item in editor.drawing.items[edit.element]
        for above in item.lineage()
        if above.kind == "use"
    }

    def visit(tag: Tag) -> list[Tag]:
        if tag.element not in uses:
            return [tag.edited(visit)]
        try:
            result = structure.written_out(editor, tag, editor.drawing.items[tag.element][0])
        except Keep:
            return [tag]
        editor.outcomes[uses[tag.element]] = Outcome("a <use>", "mended")
        return result

    return editor.drawing.markup.edited(visit) if uses else editor.drawing.markup
