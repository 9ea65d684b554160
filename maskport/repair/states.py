"""A file as it can also be shown: in another box or font, in a page that styles it, and later."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial

from maskport.editing.declarations import styled
from maskport.editing.drawing import Drawing
from maskport.editing.live import Liveness
from maskport.editing.markup import Tag
from maskport.editing.pages import layout
from maskport.editing.pages.influence import Influence
from maskport.importers.svg.for_editing import ATTRIBUTES

Change = Callable[[Drawing], Tag]
_MOMENTS = {"at their start": 0.0, "half way": 0.5, "at their end": 1.0}


def other_states(before: Drawing, after: Drawing) -> Iterator[tuple[str, Drawing, Drawing]]:
    """Both files in each state that can differ from the plain one, and how a message names it."""
    for state, change in _changes(before):
        if changed := before.variant(state, partial(change, before)):
            yield state, changed, after.after(change(after))


def _changes(drawing: Drawing) -> Iterator[tuple[str, Change]]:
    yield from layout.other_layouts(drawing)
    if drawing.page.reaches_in:
        yield "when a page styles it", _styled_by_a_page
    live = Liveness(drawing)
    if live.has_states or drawing.page.usage:
        lengths = {len(values) for e in drawing.elements for values in _values(live, e).values()}
        is_animated = max(lengths, default=0) > 1
        for moment, share in _MOMENTS.items() if is_animated else [("", 1.0)]:
            state = f"when its rules and animations apply{', ' * bool(moment)}{moment}"
            yield state, partial(_at_a_moment, share)


def _values(live: Liveness, element: object) -> dict[str, list[str]]:
    found = defaultdict(list)
    for name, value in (*live.possible(element), *live.influence.possible(element)):
        if value and name not in ("display", "visibility"):
            found[name].append(value)
    return found


def _at_a_moment(share: float, drawing: Drawing) -> Tag:
    """With every state and media rule applied, and every animation that far along."""
    live = Liveness(drawing)

    def changed(tag: Tag) -> list[Tag]:
        for name, values in _values(live, tag.element).items() if tag.element is not None else ():
            value = values[round(share * (len(values) - 1))]
            # SMIL writes a transform as the attribute does, and CSS with units.
            is_attribute = name == "transform" and not any(u in value for u in ("px", "deg", "%"))
            if is_attribute or not (name in ATTRIBUTES or tag.get(name) is None or "(" in value):
                tag = tag.set(name, value)
            elif tag.element is not drawing.document.root or name in ATTRIBUTES:
                tag = styled(tag, name, value)
        return [tag]

    return drawing.markup.mapped(changed)


def _styled_by_a_page(drawing: Drawing) -> Tag:
    """With another pen on the root, and each element that has a page's class moved a little."""
    root, influence = drawing.document.root, Influence(drawing)
    has_pen = "stroke-width" in influence.changes(root)
    if not has_pen and b"class" not in drawing.ascii:
        return drawing.markup

    def changed(tag: Tag) -> list[Tag]:
        if tag.element is root:
            return [styled(tag, "stroke-width", "3%") if has_pen else tag]
        is_styled = tag.element is not None and influence.handle_on(tag.element)
        return [styled(tag, "translate", "7% 5%") if is_styled else tag]

    return drawing.markup.mapped(changed)
