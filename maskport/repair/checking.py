"""Whether an edit kept the picture: at the file's own size, at 512 px, and in other states."""

from __future__ import annotations

import colorsys
import zlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from maskport.geometry import Affine, Box
from maskport.geometry.arrays import Array
from maskport.importers.svg.properties import ATTRIBUTES
from maskport.ir import WHITE, Color, Group, Node, Shape
from maskport.ir.live import own_colors, with_live_colors
from maskport.ir.nodes import flood
from maskport.ir.walk import values
from maskport.raster import picture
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
_LINE_REACH = _TILE_REACH = 2
_FEW_PIXELS, _ZOOM = 16, 16

# Dark enough that a mask which inherits it still hides what it hid, and yet not black.
_PAGE_FILL = Color(0.0, 0.0, 0.1)

Views = Mapping[str, View]
Count = Callable[[View, View, float], int]


def difference(before: Drawing, after: Drawing, in_a_page: bool = True) -> str:
    """How the two differ, if they do."""
    if before.frame != after.frame:
        return "the picture's size changes"
    own = min(max(before.frame.width, before.frame.height), _LARGEST_SIDE)
    found = _first_difference(before.views, after.views, SIDE)
    if own != SIDE and not found:
        found = _first_difference({"": before.views[""]}, after.views, own)
    for state, first, second in () if found else _states(before, after, in_a_page):
        if found := _first_difference(first, second, _STATE_SIDE):
            return f"{found} {state}"
    return found


def difference_of_lines(before: Drawing, after: Drawing) -> str:
    """For a pen: strokes are judged along their centres."""
    return _first_difference(before.views, after.views, SIDE, _stray_lines)


def difference_of_tiles(before: Drawing, after: Drawing) -> str:
    """For a pattern that became shapes: its tile was a resampled texture, so its edges were soft."""
    return _first_difference(before.views, after.views, SIDE, _pixels_off_edges)


def difference_of_bitmaps(before: Drawing, after: Drawing, side: float, on_white: bool) -> str:
    """At the one size for which they were made."""
    paper = (flood(before.frame.grown(1), WHITE),) * on_white
    first, second = ({"": View((*paper, *d.views[""].nodes), d.frame)} for d in (before, after))
    return _first_difference(first, second, side)


def _first_difference(before: Views, after: Views, side: float, count: Count | None = None) -> str:
    for name, view in before.items():
        if wrong := (count or _wrong_pixels)(view, after.get(name, View((), view.box)), side):
            return f"{wrong} pixels {f'of #{name} ' if name else ''}differ at {side:g} px"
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
    if not len(rows):
        return 0
    low, high = _around(first, rows, columns, 1)
    allowed = _LEVELS + _EDGE_SHARE * (high - low).max(axis=1)
    wrong = differences[rows, columns] > allowed
    if wrong.any():
        # Edges that coincide blend otherwise once they are cut. Point samples are blind to that.
        ys, xs = rows[wrong], columns[wrong]
        part = Box(int(xs.min()), int(ys.min()), int(xs.max()) + 1, int(ys.max()) + 1)
        persistent = persistent_differences(before.nodes, after.nodes, matrix, part, _LEVELS)
        wrong[wrong] = persistent[ys - ys.min(), xs - xs.min()]
    if wrong.sum() > _FEW_PIXELS:
        return int(wrong.sum())
    doubtful = zip(columns[wrong].tolist(), rows[wrong].tolist(), allowed[wrong])
    return sum(bool(_up_close(before, after, matrix, x, y) > most) for x, y, most in doubtful)


def _up_close(before: View, after: View, matrix: Affine, x: int, y: int) -> float:
    """The difference in one pixel, drawn larger: flattening can turn the cap of a wide stroke."""
    zoom, pixel = (
        matrix.then(Affine.scale(_ZOOM, _ZOOM)),
        Box.sized(x * _ZOOM, y * _ZOOM, _ZOOM, _ZOOM),
    )
    first, second = (
        picture(view.nodes, pixel, zoom, premultiplied=True).mean(axis=(0, 1))
        for view in (before, after)
    )
    return float(np.abs(first - second).max())


def _pixels_off_edges(before: View, after: View, side: float) -> int:
    """Those whose value the other picture does not have anywhere near them."""
    matrix, window = _fitted(before.box, side)
    first, second = (picture(v.nodes, window, matrix, premultiplied=True) for v in (before, after))
    rows, columns = np.nonzero(channel_differences(first, second) > _LEVELS)
    wrong = np.zeros(len(rows), bool)
    for one, other in ((first, second), (second, first)) if len(rows) else ():
        low, high = _around(other, rows, columns, _TILE_REACH)
        slack = _LEVELS + (high - low).max(axis=1, keepdims=True) / 2
        wrong |= ((one[rows, columns] < low - slack) | (one[rows, columns] > high + slack)).any(
            axis=1
        )
    return int(wrong.sum())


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
        picture(_thinned(view.nodes, matrix), window, matrix, premultiplied=True)
        for view in (before, after)
    )
    rows, columns = np.nonzero(channel_differences(first, second) > _LEVELS)
    stray = np.zeros(len(rows), bool)
    for one, other in ((first, second), (second, first)) if len(rows) else ():
        most = _around(other, rows, columns, _LINE_REACH + 1)[1][:, 3]
        stray |= one[rows, columns, 3] > 4 * most + 64
    return int(stray.sum())


def _states(before: Drawing, after: Drawing, in_a_page: bool) -> Iterator[tuple[str, Views, Views]]:
    nodes = [node for view in before.views.values() for node in view.nodes]
    if in_a_page and any(color.live for value in values(nodes) for color in own_colors(value)):
        yield "in a page's colours", _in_a_page(before.views), _in_a_page(after.views)
    if (moved := _in_another_state(before)) is not before.markup:
        other = after.after(_in_another_state(after))
        yield "when its rules and animations apply", before.after(moved).views, other.views


def _in_a_page(views: Views) -> Views:
    def change(color: Color) -> Color:
        assert color.live
        if not color.live.words:
            return _PAGE_FILL.with_alpha(color.alpha)
        hue = zlib.crc32((color.live.variable or color.live.kind).encode()) % 360 / 360
        return Color(*colorsys.hsv_to_rgb(hue, 0.8, 0.8), min(color.live.opacity, 1))

    return {name: View(with_live_colors(v.nodes, change), v.box) for name, v in views.items()}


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
