"""Whether an edit kept the picture: at two sizes, around the frame, and in other states."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from maskport.editing.drawing import Drawing, ShownArt
from maskport.editing.likeness import unlike_parts
from maskport.editing.protection import protected_tags
from maskport.editing.references import referred_to
from maskport.geometry import EVERYWHERE, IDENTITY, Affine, Box
from maskport.geometry.arrays import Array
from maskport.ir import WHITE, Color, Group, Image, Node, Shape
from maskport.ir.live import another_value, has_live_colors, with_live_colors
from maskport.ir.nodes import flood
from maskport.passes.recolor import drawn, drawn_colors, is_plain
from maskport.raster.atlas import on_sheet
from maskport.raster.differences import differing_pixels, persistent_differences
from maskport.raster.draw import pictures
from maskport.repair.shielding import rules_difference
from maskport.repair.states import other_states

SIDE = 512
_LARGEST_SIDE = 4096
# Outlines are judged at SIDE already; this is enough to see which paint went where.
_STATE_SIDE = 96
_LEVELS = 3
# An edge that moved by the tolerance changes a pixel by a tenth of the contrast across it.
_EDGE_SHARE = 1 / 6
_LINE_REACH = _TILE_REACH = 2
_FEW_PIXELS, _ZOOM = 16, 16
_GAP_SHARE, _LEAST_GAP = 1 / 4, 64
# In sizes of the frame: how far around it the art is looked at.
_BEYOND = (1, 16, 256)
# Where shapes meet the edge, a halo of a pixel or two is left at this size. More is a fault.
_ICON_SIDE, _HALO_LEVELS, _HALO_PIXELS = 48, 16, 32

# Dark enough that a mask which inherits it still hides what it hid, and yet not black.
_PAGE_FILL = Color(0.0, 0.0, 0.1)
_IN_A_PAGE = " in a page's colours"

Views = Mapping[str, ShownArt]
Count = Callable[[ShownArt, ShownArt, float], int]


class _Look(NamedTuple):
    """One comparison: the art before and after an edit, at one size and in one state."""

    before: ShownArt
    after: ShownArt
    side: float
    state: str = ""
    judge: Callable[[_Look, Array, Array], int] | None = None


def difference(before: Drawing, after: Drawing, in_a_page: bool = True) -> str:
    """How the two differ, if they do."""
    if not all(math.isclose(a, b, rel_tol=1e-5) for a, b in zip(before.frame, after.frame)):
        return "the picture's size changes"
    if in_a_page and (found := rules_difference(before, after) or _lost_name(before, after)):
        return found
    own = min(max(before.frame.width, before.frame.height), _LARGEST_SIDE)
    for name, art, other in _unlike_pictures(before, after):
        side = own if SIDE <= own <= 2 * SIDE and not name else SIDE
        looks = _in_and_beyond(art, other, side, before.page.is_browser)
        if own != side and not name:
            looks.append(_Look(art, other, own))
        if in_a_page and has_live_colors(art.nodes) and not _is_one_ink((*art.nodes, *other.nodes)):
            looks.append(_Look(_in_a_page(art), _in_a_page(other), _STATE_SIDE, _IN_A_PAGE))
        if in_a_page and len({color[:3] for color in drawn_colors(other.nodes)}) > 1:
            looks.append(_Look(art, other, _ICON_SIDE, " in a halo along an edge", _halo_in))
        if found := _first_wrong(name, looks):
            return found
    for state, first, second in other_states(before, after):
        for name, art, other in _unlike_pictures(first, second):
            looks = _in_and_beyond(art, other, _STATE_SIDE, before.page.is_browser)
            if found := _first_wrong(name, looks):
                return f"{found} {state}"
    return ""


def _is_one_ink(nodes: Sequence[Node]) -> bool:
    """Whether all is one opaque colour, as in most icons. Another value would show nothing new."""
    parts = list(drawn(nodes))
    inks = {part.paint for part in parts if isinstance(part, Shape)}
    if len(inks) != 1 or not is_plain(nodes) or any(isinstance(part, Image) for part in parts):
        return False
    (ink,) = inks
    masks = [part.mask for part in parts if isinstance(part, Group) and part.mask]
    return isinstance(ink, Color) and ink.alpha == 1 and not has_live_colors(masks)


def protected_difference(before: Drawing, after: Drawing) -> str:
    """Whether an edit of something else has reached into what a comment protects."""
    if not before.protected:
        return ""
    old, new = ({tag.text() for tag in protected_tags(d.markup)} for d in (before, after))
    return "" if old <= new else 'it changes what the comment "maskport: keep" protects'


def _lost_name(before: Drawing, after: Drawing) -> str:
    """An id that has gone, though something that draws nothing now may need it: a timing, a link."""
    lost = before.document.ids.keys() - after.document.ids.keys()
    named = referred_to(after.edited or after.markup, in_rules=False) if lost else {}
    return next((f'"{name}" is still referred to' for name in sorted(lost) if name in named), "")


def _unlike_pictures(before: Drawing, after: Drawing) -> Iterator[tuple[str, ShownArt, ShownArt]]:
    for name, art in before.pictures.items():
        other = after.pictures.get(name, ShownArt((), art.box))
        frame = EVERYWHERE if before.page.is_browser else art.box
        if parts := unlike_parts(art.nodes, other.nodes, frame):
            yield name, ShownArt(parts[0], art.box), ShownArt(parts[1], art.box)


def _in_and_beyond(art: ShownArt, other: ShownArt, side: float, has_no_frame: bool) -> list[_Look]:
    """The frame; and in a page also what lies around it, near and far."""
    frame, size = art.box, max(art.box.width, art.box.height)
    everything = Box.around([frame, *(node.bounds for node in (*art.nodes, *other.nodes))])
    if not has_no_frame or frame.contains(everything, size / side / 8):
        return [_Look(art, other, side)]
    looks = [] if frame.grown(size / 16).contains(everything) else [_Look(art, other, side)]
    for reach in _BEYOND:
        box = everything.intersection(frame.grown(reach * size))
        where = " around the frame" * bool(looks)
        looks.append(_Look(art._replace(box=box), other._replace(box=box), side, where))
        if box == everything:
            break
    return looks


def _first_wrong(name: str, looks: Sequence[_Look]) -> str:
    for look, pair in zip(looks, _drawn(looks)):
        if wrong := (look.judge or _wrong_in)(look, *pair):
            return _told(wrong, name, look.side) + look.state
    return ""


def difference_of_lines(before: Drawing, after: Drawing) -> str:
    """For a pen: strokes are judged along their centres."""
    return _first_difference(before.pictures, after.pictures, SIDE, _stray_lines)


def difference_of_tiles(before: Drawing, after: Drawing) -> str:
    """For a pattern that became shapes: its tile was a resampled texture, so its edges were soft."""
    return _first_difference(before.pictures, after.pictures, SIDE, _pixels_off_edges)


def difference_of_bitmaps(before: Drawing, after: Drawing, side: float, on_white: bool) -> str:
    """For art that became bitmaps: at the one size for which they were made."""
    paper = (flood(before.frame.grown(1), WHITE),) * on_white
    first, second = (
        {"": ShownArt((*paper, *d.pictures[""].nodes), d.frame)} for d in (before, after)
    )
    return _first_difference(first, second, side)


def looks_alike(before: Sequence[Node], after: Sequence[Node], window: Box) -> bool:
    """For art that is in pixels already."""
    first, second = (ShownArt(tuple(nodes), window) for nodes in (before, after))
    return not _wrong_pixels(first, second, max(window.width, window.height))


def _first_difference(before: Views, after: Views, side: float, count: Count | None = None) -> str:
    for name, view in before.items():
        if wrong := (count or _wrong_pixels)(view, after.get(name, ShownArt((), view.box)), side):
            return _told(wrong, name, side)
    return ""


def _told(wrong: int, name: str, side: float) -> str:
    return f"{wrong} pixels {f'of #{name} ' if name else ''}differ at {side:g} px"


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
    packed = image.view(np.uint32)[..., 0][near_rows, near_columns].reshape(-1, len(rows), 1)
    near = packed.view(np.uint8)
    return near.min(axis=0).astype(np.int16), near.max(axis=0).astype(np.int16)


def _drawn(looks: Sequence[_Look]) -> list[tuple[Array, Array]]:
    """The two pictures of each look. Small ones are drawn on one sheet, which is quicker."""
    if len(looks) > 1 and any(look.side > SIDE for look in looks):
        return [pair for look in looks for pair in _drawn([look])]
    sheets: tuple[list[Node], list[Node]] = [], []
    slots, width, top = [], 0, 0
    for look in looks:
        matrix, window = _fitted(look.before.box, look.side)
        for sheet, view in zip(sheets, (look.before, look.after)):
            sheet.append(on_sheet(view.nodes, matrix, window, top))
        slots.append((slice(top, top + int(window.height)), slice(int(window.width))))
        width, top = max(width, int(window.width)), top + int(window.height)
    first, second = pictures(sheets, Box(0, 0, width, top), IDENTITY)
    return [(first[slot], second[slot]) for slot in slots]


def _wrong_pixels(before: ShownArt, after: ShownArt, side: float) -> int:
    look = _Look(before, after, side)
    return _wrong_in(look, *_drawn([look])[0])


def _wrong_in(look: _Look, first: Array, second: Array) -> int:
    before, after, side = look[:3]
    matrix = _fitted(before.box, side)[0]
    rows, columns, differences = differing_pixels(first, second, _LEVELS)
    if not len(rows):
        return 0
    low, high = _around(first, rows, columns, 1)
    allowed = _LEVELS + _EDGE_SHARE * (high - low).max(axis=1)
    wrong = differences > allowed
    # Edges that coincide blend otherwise once they are cut. Point samples are blind to that.
    for band in _in_bands(rows, wrong.nonzero()[0]):
        ys, xs = rows[band], columns[band]
        part = Box(int(xs.min()), int(ys.min()), int(xs.max()) + 1, int(ys.max()) + 1)
        at = ys - ys.min(), xs - xs.min()
        found = persistent_differences(before.nodes, after.nodes, matrix, part, _LEVELS, at)
        wrong[band] = found[at]
    if wrong.sum() > _FEW_PIXELS:
        return int(wrong.sum())
    suspects = zip(columns[wrong].tolist(), rows[wrong].tolist(), allowed[wrong])
    return sum(bool(_up_close(before, after, matrix, x, y) > most) for x, y, most in suspects)


def _in_bands(rows: Array, pixels: Array) -> list[Array]:
    """The pixels, apart where many rows lie between them, as at a chart's top and bottom."""
    gaps = np.diff(rows[pixels]) > (rows[-1] - rows[0]) * _GAP_SHARE + _LEAST_GAP
    return np.split(pixels, gaps.nonzero()[0] + 1) if len(pixels) else []


def _halo_in(_: _Look, first: Array, second: Array) -> int:
    """The pixels that, on black or on white, take a colour that was nowhere near them."""
    rows, columns, _gaps = differing_pixels(first, second, _HALO_LEVELS)
    wrong = np.zeros(len(rows), bool)
    for ground in (0, 255) if len(rows) > _HALO_PIXELS else ():
        old, new = (
            image + (255 - image[..., 3:]) * np.uint8(bool(ground)) for image in (first, second)
        )
        low, high = _around(old, rows, columns, 1)
        found = new[rows, columns]
        wrong |= ((found < low - _HALO_LEVELS) | (found > high + _HALO_LEVELS))[:, :3].any(axis=1)
    return int(wrong.sum()) if wrong.sum() > _HALO_PIXELS else 0


def _up_close(before: ShownArt, after: ShownArt, matrix: Affine, x: int, y: int) -> float:
    """The difference in one pixel, drawn larger: flattening can turn the cap of a wide stroke."""
    zoom, pixel = (
        matrix.then(Affine.scale(_ZOOM, _ZOOM)),
        Box.sized(x * _ZOOM, y * _ZOOM, _ZOOM, _ZOOM),
    )
    first, second = pictures((before.nodes, after.nodes), pixel, zoom)
    return float(np.abs(first.mean(axis=(0, 1)) - second.mean(axis=(0, 1))).max())


def _pixels_off_edges(before: ShownArt, after: ShownArt, side: float) -> int:
    """Those whose value the other picture does not have anywhere near them."""
    matrix, window = _fitted(before.box, side)
    first, second = pictures((before.nodes, after.nodes), window, matrix)
    rows, columns, _ = differing_pixels(first, second, _LEVELS)
    wrong = np.zeros(len(rows), bool)
    for one, other in ((first, second), (second, first)) if len(rows) else ():
        low, high = _around(other, rows, columns, _TILE_REACH)
        slack = _LEVELS + (high - low).max(axis=1, keepdims=True) / 2
        wrong |= ((one[rows, columns] < low - slack) | (one[rows, columns] > high + slack)).any(
            axis=1
        )
    # Along the frame, a texture has bled in from a tile that lies outside it.
    is_inside = (rows % (window.height - 1 or 1) > 0) & (columns % (window.width - 1 or 1) > 0)
    return int((wrong & is_inside).sum())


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


def _stray_lines(before: ShownArt, after: ShownArt, side: float) -> int:
    """The pixels where one picture has ink and the other has none nearby."""
    matrix, window = _fitted(before.box, side)
    first, second = pictures([_thinned(v.nodes, matrix) for v in (before, after)], window, matrix)
    rows, columns, _ = differing_pixels(first, second, _LEVELS)
    stray = np.zeros(len(rows), bool)
    for one, other in ((first, second), (second, first)) if len(rows) else ():
        most = _around(other, rows, columns, _LINE_REACH + 1)[1][:, 3]
        stray |= one[rows, columns, 3] > 4 * most + 64
    return int(stray.sum())


def _in_a_page(view: ShownArt) -> ShownArt:
    def change(color: Color) -> Color:
        assert color.live
        return another_value(color) if color.live.css else _PAGE_FILL.with_alpha(color.alpha)

    return ShownArt(with_live_colors(view.nodes, change), view.box)
