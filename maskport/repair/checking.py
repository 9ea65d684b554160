"""Whether an edit kept the picture: at the file's own size, at 512 px, and in other states."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from maskport.geometry import Affine, Box
from maskport.geometry.arrays import Array
from maskport.importers.svg.properties import ATTRIBUTES
from maskport.ir import WHITE, Group, Node, Shape
from maskport.ir.nodes import flood
from maskport.ir.paints import colors_of
from maskport.ir.walk import values
from maskport.raster import Settings, picture
from maskport.raster.differences import channel_differences, persistent_differences
from maskport.repair.drawing import Drawing, View
from maskport.repair.editor import styled
from maskport.repair.live import Liveness
from maskport.repair.markup import Tag

SIDE = 512
_LARGEST_SIDE = 4096
# Outlines are judged at SIDE already; this is enough to see which paint went where.
_STATE_SIDE = 96
_LEVELS = 3
# An edge that moved by the tolerance changes a pixel by a tenth of the contrast across it.
_EDGE_SHARE = 1 / 6
_LINE_REACH = 2

_TEXT_COLOR = "#c2185b"
# Dark enough that a mask which inherits it still hides what it hid, and yet not black.
_PAGE_FILL = "#000018"
_COLOR_VARIABLE = re.compile(r"""(?:fill|stroke|color)\s*[=:]\s*["']?var\(\s*(--[\w-]+)""")


def difference(
    before: Drawing, after: Drawing, edited: Tag, lines: bool = False, in_a_page: bool = True
) -> str:
    """How the two differ, if they do. With `lines`, strokes are judged along their centres."""
    own = min(max(before.frame.width, before.frame.height), _LARGEST_SIDE)
    for side in dict.fromkeys((SIDE,) if lines else (SIDE, own)):
        if found := difference_at(before, after, side, lines, every_view=side == SIDE):
            return found
    for state, first, second in () if lines else _states(before, after, edited, in_a_page):
        if found := difference_at(first, second, _STATE_SIDE):
            return f"{found} {state}"
    return ""


def difference_at(
    before: Drawing,
    after: Drawing,
    side: float,
    lines: bool = False,
    every_view: bool = True,
    on_white: bool = False,
) -> str:
    if before.frame != after.frame:
        return "the picture's size changes"
    for name, view in before.views.items():
        if name and not every_view:
            break
        other = after.views.get(name, View((), view.box))
        if on_white:
            view, other = (
                View((flood(v.box.grown(1), WHITE), *v.nodes), v.box) for v in (view, other)
            )
        count = (_stray_lines if lines else _wrong_pixels)(view, other, side)
        if count:
            return f"{count} pixels {f'of #{name} ' if name else ''}differ at {side:g} px"
    return ""


def _fitted(box: Box, side: float) -> tuple[Affine, Box]:
    scale = side / max(box.width, box.height)
    matrix = Affine.translate(-box.x0, -box.y0).then(Affine.scale(scale, scale))
    window = box.transformed(matrix).on_pixels()
    return matrix, Box(0, 0, 1, 1) if window.is_empty else window


def _around(image: Array, rows: Array, columns: Array, reach: int) -> tuple[Array, Array]:
    """The least and the greatest value of each channel near some pixels."""
    steps = np.arange(-reach, reach + 1)
    near_rows = (rows + steps[:, None, None]).clip(0, image.shape[0] - 1)
    near_columns = (columns + steps[:, None]).clip(0, image.shape[1] - 1)
    words = image.view(np.uint32)[..., 0][near_rows, near_columns].reshape(-1, len(rows), 1)
    near = words.view(np.uint8)
    return near.min(axis=0).astype(np.int16), near.max(axis=0).astype(np.int16)


def _wrong_pixels(before: View, after: View, side: float) -> int:
    matrix, window = _fitted(before.box, side)
    first, second = (picture(v.nodes, window, matrix, premultiplied=True) for v in (before, after))
    if np.array_equal(first.view(np.uint32), second.view(np.uint32)):
        return 0
    differences = channel_differences(first, second)
    rows, columns = np.nonzero(differences > _LEVELS)
    if len(rows):
        low, high = _around(first, rows, columns, 1)
        wrong = differences[rows, columns] > _LEVELS + _EDGE_SHARE * (high - low).max(axis=1)
        rows, columns = rows[wrong], columns[wrong]
    if not len(rows):
        return 0
    # Edges that coincide blend otherwise once they are cut. Point samples are blind to that.
    part = Box(int(columns.min()), int(rows.min()), int(columns.max()) + 1, int(rows.max()) + 1)
    persistent = persistent_differences(before.nodes, after.nodes, matrix, part, _LEVELS)
    return int(persistent[rows - rows.min(), columns - columns.min()].sum())


def _thinned(nodes: tuple[Node, ...], matrix: Affine) -> tuple[Node, ...]:
    """With every stroke as the trace of a pen. Masks stay as they are."""

    def thin(node: Node) -> Node:
        if isinstance(node, Group):
            return replace(node, children=_thinned(node.children, node.transform.then(matrix)))
        if not isinstance(node, Shape) or not (stroke := node.geometry.stroke):
            return node
        width = _LINE_REACH / node.geometry.transform.then(matrix).stretch
        pen = stroke._replace(width=width, cap="round", join="round")
        return replace(node, geometry=replace(node.geometry, stroke=pen))

    return tuple(map(thin, nodes))


def _stray_lines(before: View, after: View, side: float) -> int:
    """The pixels where one picture has ink and the other has none nearby."""
    matrix, window = _fitted(before.box, side)
    first, second = (
        picture(_thinned(view.nodes, matrix), window, matrix, Settings(), premultiplied=True)
        for view in (before, after)
    )
    rows, columns = np.nonzero(channel_differences(first, second) > _LEVELS)
    stray = np.zeros(len(rows), bool)
    for one, other in ((first, second), (second, first)) if len(rows) else ():
        most = _around(other, rows, columns, _LINE_REACH + 1)[1][:, 3]
        stray |= one[rows, columns, 3] > 4 * most + 64
    return int(stray.sum())


def _states(
    before: Drawing, after: Drawing, edited: Tag, in_a_page: bool
) -> Iterator[tuple[str, Drawing, Drawing]]:
    in_page = _in_a_page(before) if in_a_page else None
    if in_page:
        trees = (tree.edited(in_page) for tree in (before.markup, edited))
        yield "in a page's colours", *(before.after(tree) for tree in trees)  # type: ignore[misc]
    if (moved := _in_another_state(before)) is not before.markup:
        state = "when its rules and animations apply"
        yield state, before.after(moved), before.after(_in_another_state(after))


def _in_a_page(drawing: Drawing) -> Callable[[Tag], list[Tag]] | None:
    """What gives the root other values for all that it takes from a page, if it takes any."""
    shapes = values([node for view in drawing.views.values() for node in view.nodes])
    if not any(c.live for s in shapes if isinstance(s, Shape) for c in colors_of(s.paint)):
        return None
    names = sorted(set(_COLOR_VARIABLE.findall(drawing.source.data.decode("latin-1"))))
    declared = {name: f"hsl({40 + 83 * index} 80% 40%)" for index, name in enumerate(names)}
    declared["color"] = _TEXT_COLOR

    def in_page(root: Tag) -> list[Tag]:
        for name, value in declared.items():
            root = styled(root, name, value)
        return [root if root.get("fill") else root.set("fill", _PAGE_FILL)]

    return in_page


def _in_another_state(drawing: Drawing) -> Tag:
    """With every state and media rule applied, and every animation at its end."""
    live = Liveness(drawing)

    def changed(tag: Tag) -> list[Tag]:
        for name, value in live.possible(tag.element) if tag.element is not None else ():
            if not value or name in ("display", "visibility"):
                continue
            if name in ATTRIBUTES or tag.get(name) is None or "(" in value:
                tag = styled(tag, name, value)
            elif name != "transform":
                tag = tag.set(name, value)
        return [tag]

    return drawing.markup.mapped(changed) if live.has_states else drawing.markup
