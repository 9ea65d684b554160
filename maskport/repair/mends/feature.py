"""Something that a file can use and a tool can lack: how to find it, and how to do without."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from maskport.geometry import Affine, Box, Path
from maskport.geometry.path_text import short_path_data
from maskport.importers.style.cascade import Element
from maskport.importers.svg.shapes import TAGS
from maskport.ir import Gradient, Node, Shape
from maskport.passes.regions import Cutter
from maskport.repair.cut_space import SHARE
from maskport.repair.drawing import Item
from maskport.repair.editor import Editor, Keep
from maskport.repair.markup import Tag


class Feature(NamedTuple):
    what: str
    finds: Callable[[Editor, Element], bool]
    mend: Callable[[Editor, Tag], list[Tag]] | None = None
    """It may raise Keep."""
    resamples: bool = False
    """Whether the mend changes how edges are sampled, so that they cannot be compared closely."""
    is_of_file: bool = False
    """Whether it is found on the root, and mended in the whole file with its prologue."""


class Varies(Keep):
    """The element is drawn several times, and each needs an edit of its own."""


def where_drawn(
    what: str,
    finds: Callable[[Editor, Item], bool],
    mend: Callable[[Editor, Tag, Item], list[Tag]] | None = None,
) -> Feature:
    """A feature that shows in how an element is drawn, not in how it is written."""

    def finds_any(editor: Editor, element: Element) -> bool:
        return any(finds(editor, item) for item in editor.drawing.items.get(element, ()))

    def mend_all(editor: Editor, tag: Tag) -> list[Tag]:
        assert mend
        items = editor.drawing.unlike(tag.element)
        if why_unknown := next(filter(None, map(editor.live.of_art, items)), ""):
            raise Keep(why_unknown)
        results = [mend(editor, tag, item) if finds(editor, item) else [tag] for item in items]
        if len({"".join(part.text() for part in result) for result in results}) > 1:
            raise Varies("it is drawn several times, in different styles")
        return results[0]

    return Feature(what, finds_any, mend and mend_all)


def own_shapes(item: Item) -> list[Shape]:
    """The fill and the stroke of a shape element."""
    nodes = item.content.nodes if item.kind in TAGS else ()
    return [node for node in nodes if isinstance(node, Shape)]


def has_gradient(nodes: Iterable[Node]) -> bool:
    return any(isinstance(node, Shape) and isinstance(node.paint, Gradient) for node in nodes)


def cutter_for(nodes: Sequence[Node]) -> Cutter:
    area = Box.around(node.bounds for node in nodes)
    if area.is_empty or not area.is_finite:
        raise Keep("it has no bounds")
    return Cutter(area.grown(max(area.width, area.height) / 64))


def path_data(editor: Editor, item: Item, path: Path, matrix: Affine | None = None) -> str:
    """`matrix` leads from the path's space to the pixels, if that is not the item's own."""
    frame, hull = editor.drawing.frame, path.hull()
    tolerance = max(hull.width, hull.height, 1e-9) * SHARE
    if not item.is_reused:
        stretch = (matrix or item.context.ctm).stretch
        tolerance = min(5 * tolerance, max(frame.width, frame.height) * SHARE / stretch)
    return short_path_data(path, tolerance, editor.tool.reads_arcs)
