"""A rewrite of art, applied to one element of a source text."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from maskport.editing.cut_space import SHARE, filtered
from maskport.editing.declarations import unset
from maskport.editing.drawing import Item
from maskport.editing.editor import Editor, Keep
from maskport.editing.markup import Tag
from maskport.editing.redrawing import redrawn
from maskport.editing.shapes import Piece, in_pieces
from maskport.geometry import Affine, Box, Path
from maskport.geometry.path_text import short_path_data
from maskport.importers.svg.for_editing import TAGS
from maskport.ir import Gradient, Group, Node, Shape
from maskport.passes.bake import baked
from maskport.passes.regions import Cutter
from maskport.rules.rule import Rewrite, Setting

# A picture that is larger than this will be shown smaller.
_SHOWN_SIDE = 128


def spliced(
    rewrite: Rewrite,
    editor: Editor,
    tag: Tag,
    item: Item,
    picks: Callable[[Node], object] | None = None,
) -> list[Tag]:
    """The element with its art rewritten: its effect, or those of its shapes that `picks` takes."""
    assert rewrite.of_art
    if rewrite.effect:
        group = _with_effect(item, rewrite.effect)
        nodes = rewrite.of_art(group, setting_of(editor, item, [group]))
        if ungrouped(nodes) == ungrouped(group.children) and not editor.from_sheets(item.element):
            return [unset(tag, rewrite.effect)]
        return redrawn(editor, tag, item, ungrouped(nodes), rewrite.effect)

    def rewritten(node: Node) -> Sequence[Node]:
        if not rewrite.of_art or isinstance(node, Group) or (picks and not picks(node)):
            return [node]
        return rewrite.of_art(node, setting_of(editor, item, [node]))

    if not rewrite.keeps_paint:
        return redrawn(editor, tag, item, [new for old in own_art(item) for new in rewritten(old)])
    if len(own_shapes(item)) < len(item.content.nodes):
        raise Keep("it has markers")
    pieces = (_piece(editor, item, old, new) for old in own_shapes(item) for new in rewritten(old))
    return in_pieces(editor, tag, item, [piece for piece in pieces if piece.data != ""])


def _piece(editor: Editor, item: Item, old: Shape, new: Node) -> Piece:
    if new is old:
        return Piece(old)
    assert isinstance(new, Shape)
    path = new.geometry.path.transformed(new.geometry.transform)
    data = path_data(editor, item, path)
    return Piece(old, data, path.tight_bounds(), is_line=bool(new.geometry.stroke))


def _with_effect(item: Item, effect: str) -> Group:
    if effect == "filter":
        (group,) = filtered(item)
        assert isinstance(group, Group)
        return group
    group, style = Group(ungrouped(baked(filtered(item)))), item.context.style
    if effect == "opacity":
        return replace(group, opacity=style[effect])
    return replace(group, blend=style[effect])


def ungrouped(nodes: Sequence[Node]) -> tuple[Node, ...]:
    """Without the groups that do nothing to their children."""
    is_idle = lambda group: not group.is_layer and group.transform == Affine()
    return tuple(
        part
        for node in nodes
        for part in (
            ungrouped(node.children) if isinstance(node, Group) and is_idle(node) else [node]
        )
    )


def setting_of(editor: Editor, item: Item, nodes: Sequence[Node]) -> Setting:
    """For nodes in the item's user space."""
    frame, ctm, cutter = editor.drawing.frame, item.context.ctm, cutter_for(nodes)
    return Setting(
        editor.tool,
        cutter.area,
        cutter,
        ctm,
        pixel=max(1, max(frame.width, frame.height) / _SHOWN_SIDE) / (ctm.stretch or 1),
        is_faded=is_under_opacity(item),
        backdrop=lambda: _blended_with(editor, item),
    )


def _blended_with(editor: Editor, item: Item) -> Sequence[Node]:
    if item.is_reused or not item.context.ctm.invertible:
        raise Keep("what lies under it depends on where it is used")
    return baked(list(backdrop(editor, item, within_layer=True)), item.context.ctm.inverse())


def backdrop(editor: Editor, item: Item, within_layer: bool = False) -> Iterator[Node]:
    """All that is drawn before the item, in pixels; or only that in the same isolated group."""
    drawing, lineage = editor.drawing, list(item.lineage())
    if within_layer:
        layers = (at for at, above in enumerate(lineage) if at and _isolates(above))
        lineage = lineage[: next(layers, None)]
    for above in reversed(lineage):
        tops = (i for child in drawing.document.root for i in drawing.items.get(child, ()))
        for sibling in above.parent.children if above.parent else tops:
            if sibling is above:
                break
            if above.parent or not sibling.is_reused:
                yield Group(sibling.whole.nodes, sibling.matrix.inverse().then(sibling.context.ctm))


def _isolates(item: Item) -> bool:
    nodes = item.whole.nodes
    return nodes != item.content.nodes and any(getattr(node, "is_layer", False) for node in nodes)


def is_under_opacity(item: Item) -> bool:
    return any(above.context.style["opacity"] < 1 for above in item.lineage())


def own_art(item: Item) -> Sequence[Node]:
    """What an element draws itself, and not through its children."""
    if item.kind == "image":
        return ungrouped(baked(item.content.nodes))
    return item.content.nodes if item.kind in TAGS else ()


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


def path_data(
    editor: Editor, item: Item, path: Path, matrix: Affine | None = None, arcs: bool = True
) -> str:
    """`matrix` leads from the path's space to the pixels, if that is not the item's own."""
    frame, hull = editor.drawing.frame, path.hull()
    tolerance = max(hull.width, hull.height, 1e-9) * SHARE
    if not item.is_reused:
        stretch = (matrix or item.context.ctm).stretch
        tolerance = min(5 * tolerance, max(frame.width, frame.height) * SHARE / stretch)
    return short_path_data(path, tolerance, arcs and editor.arcs)
