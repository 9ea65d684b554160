"""What an image holds: pixels, and boxes of vectors over them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from maskport.geometry import EMPTY, Affine, Box
from maskport.geometry.arrays import Array
from maskport.importers.openvg.history import Event, content, cropped
from maskport.io.openvg.pixel_formats import SURFACE, Format, converted
from maskport.ir import WHITE, Bitmap, Content, Group, Image, Node
from maskport.ir.nodes import any_blend, clipped, flood
from maskport.raster import picture


def image_node(pixels: Array, x: float, y: float, smooth: bool = True) -> Image:
    """From sRGB pixels, bottom row first."""
    return Image(Bitmap(pixels[::-1].copy()), Affine(1, 0, 0, -1, x, y + len(pixels)), smooth)


def moved(nodes: Sequence[Node], x: float, y: float) -> tuple[Node, ...]:
    """As a picture of their own, which blends with nothing under it."""
    if not (x or y or any_blend(nodes)):
        return tuple(nodes)
    return (Group(tuple(nodes), Affine.translate(x, y), isolated=any_blend(nodes)),)


def white_under(nodes: tuple[Node, ...], box: Box) -> tuple[Node, ...]:
    """What a format with nothing but alpha keeps of them."""
    return (Group((flood(box, WHITE),), mask=Content(nodes)),) if nodes else ()


class Overlay(NamedTuple):
    """A box of an image that holds vectors."""

    box: Box
    nodes: Callable[[Box], tuple[Node, ...]]
    """What shows in a part of the box."""
    snapshot: tuple[Any, float, float] | None = None
    """The view of a surface that it copies, and where the surface's origin lies in it."""
    pixels: Callable[[Box], Array] | None = None
    """A part of the box in the image's format, if that has more to it: a colour at alpha 0."""


class Canvas(NamedTuple):
    """The contents of an image at one moment: pixels, under any overlays."""

    format: Format
    base: Array
    overlays: tuple[Overlay, ...] = ()

    def overlay_holding(self, box: Box) -> Overlay | None:
        top = next((o for o in reversed(self.overlays) if o.box.overlaps(box)), None)
        return top if top and top.box.contains(box) else None

    def has_vectors(self, box: Box) -> bool:
        return any(overlay.box.overlaps(box) for overlay in self.overlays)

    def with_overlay(self, overlay: Overlay) -> Canvas:
        kept = (old for old in self.overlays if not overlay.box.contains(old.box))
        return self._replace(overlays=(*kept, overlay))

    def _overlay_nodes(self, overlay: Overlay, box: Box) -> tuple[Node, ...]:
        nodes = clipped(overlay.nodes(box), box)
        return white_under(nodes, box) if self.format.channels == "A" else nodes

    def nodes(self, box: Box) -> tuple[Node, ...]:
        """What a box holds, cut to it."""
        if overlay := self.overlay_holding(box):
            return self._overlay_nodes(overlay, box)
        pixels = converted(cropped(self.base, box), self.format, SURFACE)
        event = (
            Event(None, box, image_node(pixels, box.x0, box.y0)) if pixels[..., 3].any() else None
        )
        for overlay in self.overlays:
            if (part := overlay.box.intersection(box)) is not EMPTY:
                event = Event(Event(event, part), part, Group(self._overlay_nodes(overlay, part)))
        return content(event, box)

    def pixels(self, box: Box) -> Array:
        """In the image's own format. Overlays are drawn for this."""
        pixels = cropped(self.base, box)
        for overlay in self.overlays:
            if (part := overlay.box.intersection(box)) is not EMPTY:
                pixels = pixels.copy()
                if overlay.pixels:
                    drawn = overlay.pixels(part)
                else:
                    drawn = converted(picture(overlay.nodes(part), part), SURFACE, self.format)
                cropped(pixels, part.moved(-box.x0, -box.y0))[...] = drawn
        return pixels
