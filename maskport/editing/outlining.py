"""Text as the outlines of its glyphs, with its words kept in `aria-label`."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from maskport.base.diagnostics import Diagnostics
from maskport.editing.declarations import unset
from maskport.editing.drawing import Item
from maskport.editing.editor import FONT_REPLACED, OUTLINED, Edit, Editor, Keep, Outcome
from maskport.editing.markup import Tag
from maskport.editing.paints import number
from maskport.editing.redrawing import redrawn
from maskport.editing.references import urls_in
from maskport.importers.style.cascade import Element
from maskport.importers.style.reach import losses
from maskport.importers.style.relevance import is_of_glyphs
from maskport.importers.svg.for_editing import built_text, uses_box_units
from maskport.ir import Group

KEEPS_WORDS = "its words are kept in aria-label"
_PLACING = ("dx", "dy", "rotate", "textLength", "lengthAdjust", "xml:space", "line-height")


class _StandIns(Diagnostics):
    """Hears of the fonts that are missing. Any other loss means that the outlines would be wrong."""

    def __init__(self) -> None:
        super().__init__()
        self.fonts: dict[str, str] = {}

    def add(
        self, code: str, *details: object, line: int | None = None, advice: str | None = None
    ) -> None:
        if code == "missing-font":
            self.fonts.setdefault(str(details[0]), str(details[1]))
        else:
            super().add(code, *details, line=line, advice=advice)


def stand_ins_for(editor: Editor, item: Item) -> dict[str, str]:
    """For each missing font of a text, the one that is used. It raises Keep if the text must stay."""
    live, element, unknowns = editor.live, item.element, editor.drawing.diagnostics
    if next(element.iter("{*}a"), None) is not None:
        raise Keep("it holds a link")
    document = editor.document
    for above in (document.root, *(each.element for each in item.lineage())):
        for _, what, _ in losses(document.cascade, above, document.style_in_place(above)):
            raise Keep(f"{what} is not supported")
    if not (why := live.of_art(item)):
        return {}
    can_change = live.in_effect(item) or any(map(live.changes, element.iter("{*}*")))
    # A stand-in is better than what a tool makes of the text. A browser may have the font.
    is_unknown = element in unknowns.of or element in unknowns.fitted_text
    if not is_unknown or can_change or editor.tool.is_page:
        raise Keep(why)
    heard = _StandIns()
    built_text(document.for_member(heard), element, item.context)
    if loss := next((found for found in heard.all() if found.is_loss), None):
        raise Keep(loss.message)
    return heard.fonts


def as_outlines(editor: Editor, tag: Tag) -> list[Tag]:
    items = editor.drawing.unlike(tag.element)
    fonts = {name: by for item in items for name, by in stand_ins_for(editor, item).items()}
    results = [_outlines(editor, tag, item) for item in items]
    if len({"".join(part.text() for part in result) for result in results}) > 1:
        raise Keep("it is drawn several times, in different styles")
    for name, stand_in in fonts.items():
        editor.outcomes[Edit(tag.element, name)] = Outcome(name, FONT_REPLACED, stand_in)
    return results[0] if results else [tag]


def _outlines(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    if not item.content.nodes:
        return []
    (glyphs,) = item.content.nodes
    assert isinstance(glyphs, Group)
    described = tuple(child for child in tag.tags if child.local_name in ("title", "desc"))
    stated = (*item.element.keys(), *dict(editor.document.cascade.declarations(item.element)))
    bare = replace(tag, children=described, end=tag.end * bool(described))
    bare = unset(bare, *_PLACING, *filter(is_of_glyphs, stated))
    if not bare.get("aria-label"):
        bare = bare.set("aria-label", glyphs.label)
    result = redrawn(editor, bare, item, glyphs.children)
    if not any(_is_measured(editor, above) for above in item.lineage()):
        return result
    # The box of a text is that of its lines, which is larger than that of its glyphs.
    sides = dict(zip(("x", "y", "width", "height"), map(number, item.content.extent(False).xywh)))
    box = tag.new("rect", sides | {"fill": "none", "stroke": "none"})
    return [group.holding([box]) for group in result]


def _is_measured(editor: Editor, item: Item) -> bool:
    """Whether an effect of the element may depend on its bounding box."""
    style, ids = item.context.style, editor.document.ids
    clips = [ids[url] for url in urls_in(style["clip-path"] or "") if url in ids]
    return bool(
        style["filter"]
        or style["mask-image"] not in (None, "none")
        or style["transform-box"] != "view-box"
        or (style["clip-path"] and not clips)
        or any(uses_box_units(clip, "clipPathUnits", False) for clip in clips)
    )


def with_outlines(editor: Editor, reasons: Mapping[Element, str]) -> Tag:
    """The file with each of these texts outlined, if it can be."""

    def visit(tag: Tag) -> list[Tag]:
        edit = Edit(tag.element, "text")
        if tag.element in reasons and editor.allows(edit):
            with suppress(Keep):
                result = as_outlines(editor, tag)
                editor.outcomes[edit] = Outcome(reasons[tag.element], OUTLINED, KEEPS_WORDS)
                return result
        return [tag.edited(visit)]

    return editor.drawing.markup.edited(visit)
