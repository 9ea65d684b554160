"""A bitmap under a rectangular clip, where it can be cropped without changing a pixel."""

from __future__ import annotations

from maskport.editing.drawing import Item
from maskport.editing.editor import Editor
from maskport.editing.expansion import links_of
from maskport.editing.markup import Tag
from maskport.editing.paints import number
from maskport.editing.shapes import GEOMETRY
from maskport.geometry import Affine, Box
from maskport.io.bitmaps import data_uri
from maskport.ir import Bitmap, Image

_LARGEST_PIXEL = 1.5
_ALIGNMENTS = {"Min": 0.0, "Mid": 0.5, "Max": 1.0}


def cropped(
    editor: Editor, tag: Tag, item: Item, box: Box, to_user: Affine, slack: float
) -> Tag | None:
    """The <image> with only what lies in a box. `to_user` leads from there to its user space."""
    image = item.content.nodes[0] if len(item.content.nodes) == 1 else None
    is_upright = abs(to_user.b) + abs(to_user.c) < 1e-9 or abs(to_user.a) + abs(to_user.d) < 1e-9
    if not isinstance(image, Image) or not is_upright or {*item.context.style.own} & {*GEOMETRY}:
        return None
    shown = box.transformed(to_user).intersection(image.bounds)
    if shown.is_empty:
        return None
    # At a slice's edge a browser blends in no neighbour, which shows where pixels are large.
    is_fine = not image.smooth or image.transform.then(item.context.ctm).stretch <= _LARGEST_PIXEL
    if (
        editor.drawing.page.is_browser
        and is_fine
        and (aspect := _slice(image.bounds, shown, slack))
    ):
        return _placed(tag, shown, aspect)
    pixels = Box(*shown.transformed(image.transform.inverse()).ints())
    snapped, (link,) = pixels.transformed(image.transform), links_of(tag)[:1]
    is_on_pixels = snapped.contains(shown, slack) and shown.contains(snapped, slack)
    # A linked file may be replaced, and an animation would lose its frames.
    is_still = (tag.get(link) or "").startswith("data:") and image.bitmap.encoded is not None
    if pixels.is_empty or not (is_on_pixels and is_still):
        return None
    left, top, right, bottom = pixels.ints()
    bitmap = Bitmap(image.bitmap.pixels[top:bottom, left:right].copy())
    return _placed(tag, snapped, "none").set(link, data_uri(bitmap))


def _slice(whole: Box, shown: Box, slack: float) -> str | None:
    """The preserveAspectRatio with which a browser crops it so: one way, from a side or evenly."""
    if abs(whole.width - shown.width) > slack and abs(whole.height - shown.height) > slack:
        return None
    names = [
        next(
            (
                name
                for name, share in _ALIGNMENTS.items()
                if abs(start + share * spare - at) <= slack
            ),
            None,
        )
        for start, spare, at in (
            (whole.x0, whole.width - shown.width, shown.x0),
            (whole.y0, whole.height - shown.height, shown.y0),
        )
    ]
    return "x{}Y{} slice".format(*names) if all(names) else None


def _placed(tag: Tag, box: Box, aspect: str) -> Tag:
    for name, value in zip(("x", "y", "width", "height"), box.xywh):
        tag = tag.set(name, number(value))
    return tag.set("preserveAspectRatio", aspect)
