"""Which part of a file a tool draws wrong, to name it or to make a bitmap of it."""

from __future__ import annotations

from collections.abc import Iterator

from maskport.editing.drawing import Drawing, Item
from maskport.editing.editor import Editor
from maskport.editing.live import GRAPHICS
from maskport.editing.markup import Tag
from maskport.importers.style.cascade import Element
from maskport.repair.confirming.trials import Flaws, box_of, is_in_place


def _own_items(drawing: Drawing) -> Iterator[Item]:
    """Those that an edit of their element changes in one place only."""
    for element, items in drawing.items.items():
        is_own = len(items) == 1 and not items[0].is_reused and element in drawing.tags
        if is_own and is_in_place(drawing, items[0]):
            yield items[0]


def _is_one_draw(item: Item) -> bool:
    """A shape, or a group with an effect. A plain group is wrong only where its children are."""
    style = item.context.style
    effects = (style[name] for name in ("filter", "clip-path", "mask-image"))
    return (
        item.kind not in ("g", "a", "switch")
        or any(effect not in (None, "none") for effect in effects)
        or style["opacity"] < 1
        or style["mix-blend-mode"] != "normal"
    )


def likeliest(drawing: Drawing, flaws: Flaws) -> list[Element]:
    """All that lie on wrong pixels. First come those whose boxes hold most of them, and little else."""
    scores = {}
    for item in filter(_is_one_draw, _own_items(drawing)):
        window = flaws.window(box_of(item))
        if held := int(window.sum()):
            scores[item.element] = held**2 / window.size, -drawing.order[item.element]
    return sorted(scores, key=scores.__getitem__, reverse=True)


def enclosing(drawing: Drawing, flaws: Flaws) -> list[Element]:
    """The groups whose boxes hold all the wrong pixels, the smallest first."""
    total, areas = flaws.wrong.sum(), {}
    for item in _own_items(drawing):
        if item.children and (window := flaws.window(box_of(item))).sum() == total:
            areas[item.element] = window.size, -drawing.order[item.element]
    return sorted(areas, key=areas.__getitem__)


def in_one_group(editor: Editor) -> Tag:
    """The file with all its art in a group, which can then become one bitmap."""
    is_art = lambda tag: tag.local_name in GRAPHICS

    def grouped(svg: Tag) -> list[Tag]:
        art = list(filter(is_art, svg.tags))
        group = svg.new("g").holding(art)
        return [svg.edited(lambda tag: [group] * (tag is art[-1]) if is_art(tag) else [tag])]

    return editor.drawing.markup.edited(grouped)


def label_of(drawing: Drawing, element: Element) -> str:
    name = element.get("id")
    return f"<{drawing.document.tag(element)}>" + (f' "{name}"' if name else "")
