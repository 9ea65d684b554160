"""With `--rasterize`: a bitmap of each part that no exact edit mends."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from maskport.editing.cut_space import filtered
from maskport.editing.declarations import unset
from maskport.editing.drawing import Item
from maskport.editing.editor import Editor, Keep
from maskport.editing.markup import Tag
from maskport.editing.redrawing import redrawn
from maskport.exporters.svg.numbers import transform_text
from maskport.geometry import IDENTITY, Affine, Box
from maskport.geometry.arrays import Array
from maskport.ir import WHITE, Bitmap, Filter, Group, Image, Node
from maskport.ir.nodes import any_blend, flood, transformed
from maskport.passes.bake import baked
from maskport.passes.filter_layers import around_source
from maskport.passes.rasterize import image_at, rasterized
from maskport.passes.recolor import drawn
from maskport.raster import draw_planes
from maskport.raster.color import packed, unpacked
from maskport.repair.checking import looks_alike
from maskport.rules.splicing import backdrop

EFFECTS = ("mask", "clip-path", "filter", "opacity")
# A share of the frame's longer side, and one of a pixel.
_NEAR, _ON_A_PIXEL = 1 / 32, 0.06
# In pixels, so that no rounding takes an edge of the image beyond the frame.
_INSET = 0.005
_BLEED = 4  # Pixels


def as_bitmap(editor: Editor, tag: Tag, item: Item, nodes: Sequence[Node], *done: str) -> list[Tag]:
    """The element as one image of the nodes, which are in its user space."""
    if why_unknown := editor.live.of_art(item):
        raise Keep(why_unknown)
    if any(inner.local_name == "text" for inner in tag.walk()):
        raise Keep("text stays text")
    if words := " ".join(filter(None, (inner.get("aria-label") for inner in tag.walk()))):
        tag = tag.set("aria-label", words)
    frame, tool = editor.drawing.frame, editor.tool
    assert editor.bitmap_side and not frame.is_empty
    scale = editor.bitmap_side / max(frame.width, frame.height)
    zoom = Affine.scale(scale, scale)
    # A page can show more than the frame.
    seen = frame.grown(max(frame.width, frame.height) * editor.drawing.page.is_browser)
    to_pixels, window = item.context.ctm.then(zoom), seen.transformed(zoom).on_pixels()
    window = (
        Box.around(node.bounds for node in nodes)
        .transformed(to_pixels)
        .on_pixels()
        .intersection(window)
    )
    is_opaque, blends = (
        "image-alpha" in tool.lacks,
        "blend-modes" in tool.lacks and any_blend(nodes),
    )
    if window.is_empty or not (is_opaque or blends):
        image = _photo_with_alpha(nodes, window, to_pixels) or _reaching(
            rasterized(nodes, window, to_pixels), seen.transformed(zoom), to_pixels
        )
        if isinstance(image, Image):
            image = replace(image, bitmap=Bitmap(_with_colors_bled(image.bitmap.pixels)))
    else:
        paper = [flood(frame.grown(1), WHITE)] * is_opaque
        under = Group((*paper, *backdrop(editor, item)), item.context.ctm.inverse())
        planes = draw_planes([under, *nodes], to_pixels, window)
        if not is_opaque:
            # Take out what will still show through, so that painting over it gives the blend.
            alpha = draw_planes(nodes, to_pixels, window)[3]
            planes -= (1 - alpha) * draw_planes([under], to_pixels, window)
        pixels = unpacked(packed(planes.clip(0, 1), False))
        image = transformed(image_at(pixels, window), to_pixels.inverse())
        done = (*done, "mix-blend-mode")
    return redrawn(editor, tag, item, [replace(image, name="")], *done)


def _with_colors_bled(pixels: Array) -> Array:
    """PDF viewers scale colour apart from alpha, so black in the clear pixels would darken each edge."""
    pixels, is_set = pixels.copy(), pixels[..., 3] > 0
    for _ in range(_BLEED):
        for colors, known in ((pixels, is_set), (pixels.swapaxes(0, 1), is_set.T)):
            for to, of in ((np.s_[1:], np.s_[:-1]), (np.s_[:-1], np.s_[1:])):
                takes = known[of] & ~known[to]
                colors[to][takes, :3] = colors[of][takes, :3]
                known[to] |= takes
    return pixels


def _reaching(image: Node, frame: Box, to_pixels: Affine) -> Node:
    """Out to the edges of the frame that it nearly touches. MuPDF stretches an image to whole
    pixels, and at any size those edges lie on such."""
    if not isinstance(image, Image) or any(frame[:2]):
        return image
    box, edges = (Box(*map(round, b)) for b in (image.bounds.transformed(to_pixels), frame))
    pixels = image.bitmap.pixels[: int(edges.y1 - box.y0), : int(edges.x1 - box.x0)]
    if not pixels.size or max(abs(a - b) for a, b in zip(edges, frame)) > _ON_A_PIXEL:
        return image
    gaps = (box.x0 - edges.x0, box.y0 - edges.y0, edges.x1 - box.x1, edges.y1 - box.y1)
    near = _NEAR * max(frame.width, frame.height)
    left, top, right, bottom = (int(gap) if 0 < gap < near else 0 for gap in gaps)
    pixels = np.pad(pixels, ((top, bottom), (left, right), (0, 0)))
    fit = edges.fitted_into(frame.grown(-_INSET), "none")
    placing = Affine.translate(box.x0 - left, box.y0 - top).then(fit).then(to_pixels.inverse())
    return replace(image, bitmap=Bitmap(pixels), transform=placing)


def _photo_with_alpha(nodes: Sequence[Node], window: Box, to_pixels: Affine) -> Node | None:
    """A lone bitmap with its masks as its alpha, at its own resolution, if that is fine enough."""
    parts = [node for node in drawn(baked(nodes)) if not isinstance(node, Group) or node.filters]
    photo = parts[0] if len(parts) == 1 else None
    if not isinstance(photo, Image) or not photo.transform.invertible or window.is_empty:
        return None
    image = rasterized(nodes, photo.bitmap.box, photo.transform.inverse())
    image = replace(image, smooth=photo.smooth) if isinstance(image, Image) else image
    before, after = ([Group(tuple(art), to_pixels)] for art in (nodes, [image]))
    return image if looks_alike(before, after, window) else None


def added_layers_as_bitmaps(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    """The element without its filter, between bitmaps of the shadows or glows that this added."""
    style, art = item.context.style, filtered(item)
    is_masked = any(style[name] not in (None, "none") for name in ("clip-path", "mask-image"))
    if (
        art is item.content.nodes
        or is_masked
        or style["opacity"] < 1
        or any_blend(item.whole.nodes)
    ):
        raise Keep("its filter is not its only effect")
    (group,) = art
    assert isinstance(group, Group)
    under, over = around_source(group.filters[0]) if len(group.filters) == 1 else (None, None)
    if not (under or over) or (over and "image-alpha" in editor.tool.lacks):
        raise Keep("its filter changes the art itself")
    placing = transform_text(item.matrix)
    holder = tag.new("g", {"transform": placing} if placing else {})

    def bitmap(effect: Filter | None) -> list[Tag]:
        layer = [replace(group, filters=(effect,))] if effect else []
        return as_bitmap(editor, holder, item, layer) if layer else []

    is_ruled = any(name == "filter" for name, _ in editor.from_sheets(item.element))
    bare = editor.set(tag, "filter", "none") if is_ruled else unset(tag, "filter")
    return [*bitmap(under), bare, *bitmap(over)]


def whole_bitmap(editor: Editor, tag: Tag, item: Item) -> list[Tag]:
    """The element as one image, with its masks, filter and opacity in the pixels."""
    blend = item.context.style["mix-blend-mode"]
    keeps_blend = blend != "normal" and "blend-modes" not in editor.tool.lacks
    nodes = [
        replace(node, blend="normal") if keeps_blend and isinstance(node, Group) else node
        for node in item.whole.nodes
    ]
    inward = item.matrix.inverse()
    return as_bitmap(
        editor, tag, item, nodes if inward == IDENTITY else [Group(tuple(nodes), inward)], *EFFECTS
    )
