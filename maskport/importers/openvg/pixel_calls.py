"""The calls that write pixels to the surface: inside the scissors, with no mask and no blending."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from maskport.geometry import EMPTY, Box
from maskport.geometry.arrays import Array
from maskport.importers.openvg.canvas import image_node, moved
from maskport.importers.openvg.context import Context, area, handler, require
from maskport.importers.openvg.history import changed_only_within
from maskport.importers.openvg.image_calls import (
    VGImage,
    format_named,
    memory_image,
    overlap,
    snapshot_in,
    surface_image,
)
from maskport.importers.openvg.memory import Pointer
from maskport.io.openvg.pixel_formats import SURFACE, converted
from maskport.ir import Color, Group
from maskport.ir.nodes import flood
from maskport.raster import picture


def _parts(vg: Context, box: Box) -> Iterator[Box]:
    parts = (scissor.intersection(box) for scissor in vg.scissor_boxes())
    return (part for part in parts if part is not EMPTY)


def _put_pixels(vg: Context, box: Box, pixels_in: Callable[[Box], Array]) -> None:
    """`pixels_in` gives them in sRGB."""
    for part in _parts(vg, box):
        vg.count_pixels(part)
        pixels = pixels_in(part)
        if not vg.surface.format.has_alpha:
            pixels = pixels | np.array((0, 0, 0, 255), np.uint8)
        node = image_node(pixels, part.x0, part.y0)
        vg.surface.erase(part, node.bitmap.is_opaque, _unseen(node.bitmap.pixels[::-1]))
        vg.add(node)


def _unseen(pixels: Array) -> Array | None:
    clear = pixels[..., 3:] == 0
    return pixels * clear if (pixels * clear).any() else None


def put_image(vg: Context, source: VGImage, part: Box, x: float = 0, y: float = 0) -> None:
    """Overwrite a box of the surface, whatever the scissors, with an image moved by x and y."""
    own = part.moved(-x, -y)
    nodes, is_opaque = source.nodes(own), not source.format.has_alpha
    pixels = None
    if not source.has_vectors(own) or not nodes:
        vg.count_pixels(own)
        pixels = converted(
            source.storage.canvas.pixels(source.stored_at(own)), source.format, SURFACE
        )
    if not (is_opaque or vg.surface.format.has_alpha or picture(nodes, own)[..., 3].min() == 255):
        pixels = converted(source.pixels(vg, own), source.format, SURFACE)
        pixels = pixels | np.array((0, 0, 0, 255), np.uint8)
        nodes = (image_node(pixels, own.x0, own.y0),)
    vg.surface.erase(part, unseen=None if pixels is None else _unseen(pixels))
    vg.add(Group(moved(nodes, x, y)))


def restores(vg: Context, source: VGImage, parts: list[Box], x: int = 0, y: int = 0) -> bool:
    """Go back in the surface's history, if that is all that a copy into these boxes does."""
    surface, snapshot = vg.surface, snapshot_in(source, Box.around(parts).moved(-x, -y))
    if not snapshot or snapshot[1:] != (-x, -y):
        return False
    then = snapshot[0]
    if (then.format, then.box) != (surface.format, surface.box) or not any(
        part == surface.box or changed_only_within(surface.history, then.history, part)
        for part in parts
    ):
        return False
    surface.history, surface.is_drawn_on = then.history, True
    return True


def _set_pixels(
    vg: Context, source: VGImage, dx: int, dy: int, sx: int, sy: int, *size: int
) -> None:
    box, x, y = overlap(vg.box, source.box, dx, dy, sx, sy, *size), dx - sx, dy - sy
    parts = list(_parts(vg, box))
    if parts and not restores(vg, source, parts, x, y):
        for part in parts:
            put_image(vg, source, part, x, y)


@handler
def vgSetPixels(vg: Context, dx: int, dy: int, source: int, *place: int) -> None:
    _set_pixels(vg, vg.find(source, VGImage), dx, dy, *place)


@handler
def vgCopyPixels(vg: Context, *place: int) -> None:
    _set_pixels(vg, surface_image(vg), *place)


@handler
def vgWritePixels(
    vg: Context, data: Pointer | None, stride: int, code: int, *rectangle: int
) -> None:
    fmt, box = format_named(code), area(*rectangle)
    require(data is not None)
    _put_pixels(
        vg, box, lambda part: converted(memory_image(data, stride, fmt, box, part), fmt, SURFACE)
    )


@handler
def vgClear(vg: Context, *rectangle: int) -> None:
    color = Color.clamped(*vg.state["VG_CLEAR_COLOR"])
    color = color if vg.surface.format.has_alpha else color._replace(alpha=1.0)
    pixel = None if color.alpha else _unseen(np.rint(np.multiply(color, 255)).astype(np.uint8))
    for part in _parts(vg, area(*rectangle)):
        shape = int(part.height), int(part.width), 4
        unseen = None if pixel is None else np.broadcast_to(pixel, shape)
        vg.surface.erase(part, color.alpha == 1, unseen)
        if color.alpha:
            vg.surface.add(flood(part, color))
        vg.wrote()
