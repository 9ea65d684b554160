"""Image objects, and the calls that move pixels between images, memory and the surface."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from maskport.base import limits
from maskport.geometry import EMPTY, Box
from maskport.geometry.arrays import Array
from maskport.importers.openvg.canvas import Canvas, Overlay, cropped, image_node, moved
from maskport.importers.openvg.context import Context, area, handler, named, require
from maskport.importers.openvg.history import changed_only_within, content
from maskport.importers.openvg.memory import Pointer
from maskport.io.openvg.enums import IMAGE_FORMATS
from maskport.io.openvg.pixel_formats import (
    SURFACE,
    Format,
    converted,
    format_of,
    pack,
    stored,
    unpack,
)
from maskport.ir import Color, Group, Image, Node
from maskport.ir.nodes import flood


class Storage:
    """The pixels that an image shares with its children."""

    def __init__(self, canvas: Canvas) -> None:
        self._canvas = canvas
        self._shared = True
        self.bitmaps: dict[Box, Image] = {}
        """Parts that were drawn since the last change, so that draws share one bitmap."""

    @property
    def canvas(self) -> Canvas:
        self._shared = True
        return self._canvas

    def put_vectors(self, overlay: Overlay) -> None:
        self._canvas, self.bitmaps = self._canvas.with_overlay(overlay), {}

    def put_pixels(self, vg: Context, box: Box, pixels: Array) -> None:
        fmt, base, overlays = self._canvas
        whole = Box(0, 0, base.shape[1], base.shape[0])
        if any(o.box.overlaps(box) and not box.contains(o.box) for o in overlays):
            vg.note_pixels(whole)
            base, overlays = self._canvas.pixels(whole), ()
        elif self._shared:
            vg.count_pixels(whole)
            base = base.copy()
        cropped(base, box)[...] = pixels
        self._canvas = Canvas(fmt, base, tuple(o for o in overlays if not o.box.overlaps(box)))
        self._shared, self.bitmaps = False, {}


class VGImage(NamedTuple):
    storage: Storage
    format: Format
    place: Box
    """Its part of the storage."""
    qualities: int
    ancestors: tuple[int, ...] = ()

    def parameters(self) -> dict[str, Any]:
        width, height = self.place.width, self.place.height
        return {
            "VG_IMAGE_FORMAT": self.format.code,
            "VG_IMAGE_WIDTH": width,
            "VG_IMAGE_HEIGHT": height,
        }

    @property
    def box(self) -> Box:
        return Box(0, 0, self.place.width, self.place.height)

    def stored_at(self, box: Box) -> Box:
        return box.moved(self.place.x0, self.place.y0)

    def has_vectors(self, box: Box) -> bool:
        return self.storage.canvas.has_vectors(self.stored_at(box))

    def pixels(self, vg: Context, box: Box) -> Array:
        if self.has_vectors(box):
            vg.note_pixels(box)
        return self.storage.canvas.pixels(self.stored_at(box))

    def nodes(self, box: Box) -> tuple[Node, ...]:
        """What a box of it holds, in the image's own coordinates."""
        return moved(self.storage.canvas.nodes(self.stored_at(box)), -self.place.x0, -self.place.y0)

    def as_bitmap(self, vg: Context) -> Image:
        if self.place not in self.storage.bitmaps:
            vg.count_pixels(self.box)
            pixels = converted(self.pixels(vg, self.box), self.format, SURFACE)
            self.storage.bitmaps[self.place] = image_node(pixels, 0, 0)
        return self.storage.bitmaps[self.place]

    def frozen(self) -> VGImage:
        """As it is now, whatever is written to it later."""
        return self._replace(storage=Storage(self.storage.canvas))

    def put_pixels(self, vg: Context, box: Box, pixels: Array, fmt: Format) -> None:
        self.storage.put_pixels(vg, self.stored_at(box), converted(pixels, fmt, self.format))

    @property
    def holds_vectors(self) -> bool:
        return self.format.is_full_color or (self.format.channels, self.format.bits) == ("A", 8)

    def put_nodes(
        self, box: Box, nodes: Callable[[Box], tuple[Node, ...]], snapshot: Any = None
    ) -> None:
        x, y = self.place[:2]
        overlay = Overlay(
            self.stored_at(box), lambda part: moved(nodes(part.moved(-x, -y)), x, y), snapshot
        )
        self.storage.put_vectors(overlay)


def _format(code: int) -> Format:
    named(IMAGE_FORMATS, code, "UNSUPPORTED_IMAGE_FORMAT")
    return format_of(code)


def _blank(fmt: Format, box: Box) -> Array:
    pixel = stored(np.zeros((1, 1, 4)), fmt.linear, fmt)
    return np.broadcast_to(pixel, (int(box.height), int(box.width), 4))


def _surface_image(vg: Context) -> VGImage:
    """The surface as it is now."""
    image = VGImage(Storage(Canvas(SURFACE, _blank(SURFACE, vg.box))), SURFACE, vg.box, 7)
    event = vg.surface
    image.put_nodes(vg.box, lambda box: content(event, box), (event, 0, 0))
    return image


def _memory_image(data: Pointer | None, stride: int, fmt: Format, box: Box, wanted: Box) -> Array:
    """The pixels of `wanted`, from memory that holds those of `box`."""
    assert data is not None
    x0, y0, x1, y1 = wanted.moved(-box.x0, -box.y0).ints()
    limits.check_size(x1, y1 - y0, "an image")
    rows = data._replace(offset=data.offset + y0 * stride).rows(fmt.row_bytes(x1), y1 - y0, stride)
    return unpack(rows, x1, fmt)[:, x0:]


def _overlap(
    target: Box, source: Box, dx: int, dy: int, sx: int, sy: int, width: int, height: int
) -> Box:
    """The part of the target that a copy writes."""
    return (
        area(dx, dy, width, height)
        .intersection(target)
        .intersection(source.moved(dx - sx, dy - sy))
    )


@handler
def vgCreateImage(vg: Context, code: int, width: int, height: int, qualities: int) -> int:
    fmt, box = _format(code), vg.check_image_size(width, height)
    require(0 < qualities < 8)
    limits.check_size(width, height, "an image")
    return vg.create(VGImage(Storage(Canvas(fmt, _blank(fmt, box))), fmt, box, qualities))


@handler
def vgDestroyImage(vg: Context, handle: int) -> None:
    vg.destroy(handle, VGImage)


@handler
def vgChildImage(vg: Context, handle: int, x: int, y: int, width: int, height: int) -> int:
    parent, box = vg.find(handle, VGImage), area(x, y, width, height)
    require(parent.box.contains(box))
    return vg.create(
        parent._replace(place=parent.stored_at(box), ancestors=(handle, *parent.ancestors))
    )


@handler
def vgGetParent(vg: Context, handle: int) -> int:
    return next((h for h in vg.find(handle, VGImage).ancestors if h in vg.objects), handle)


@handler
def vgClearImage(vg: Context, handle: int, *rectangle: int) -> None:
    image = vg.find(handle, VGImage)
    box, color = (
        area(*rectangle).intersection(image.box),
        Color.clamped(*vg.state["VG_CLEAR_COLOR"]),
    )
    if box is not EMPTY and image.holds_vectors:
        image.put_nodes(box, lambda part: (flood(part, color),) if color.alpha else ())
    elif box is not EMPTY:
        image.put_pixels(vg, box, stored(np.array([[color]]), False, image.format), image.format)


@handler
def vgImageSubData(
    vg: Context, handle: int, data: Pointer | None, stride: int, code: int, *rectangle: int
) -> None:
    image, fmt, box = vg.find(handle, VGImage), _format(code), area(*rectangle)
    require(data is not None)
    if (part := box.intersection(image.box)) is not EMPTY:
        image.put_pixels(vg, part, _memory_image(data, stride, fmt, box, part), fmt)


def _read_into(
    vg: Context, image: VGImage, out: Pointer | None, stride: int, fmt: Format, box: Box
) -> None:
    require(out is not None)
    assert out is not None
    if (part := box.intersection(image.box)) is not EMPTY:
        x0, y0, x1, y1 = part.moved(-box.x0, -box.y0).ints()
        rows = out._replace(offset=out.offset + y0 * stride).rows(
            fmt.row_bytes(x1), y1 - y0, stride
        )
        pixels = unpack(rows, rows.shape[1] * 8 // fmt.bits, fmt)
        pixels[:, x0:x1] = converted(image.pixels(vg, part), image.format, fmt)
        rows[...] = pack(pixels, fmt)


@handler
def vgGetImageSubData(
    vg: Context, handle: int, out: Pointer | None, stride: int, code: int, *rectangle: int
) -> None:
    _read_into(vg, vg.find(handle, VGImage), out, stride, _format(code), area(*rectangle))


@handler
def vgReadPixels(vg: Context, out: Pointer | None, stride: int, code: int, *rectangle: int) -> None:
    _read_into(vg, _surface_image(vg), out, stride, _format(code), area(*rectangle))


def _snapshot_in(image: VGImage, box: Box) -> tuple[Any, float, float] | None:
    """If a box of the image is a faithful copy of the surface: of which state, and at what shift."""
    overlay = image.storage.canvas.overlay_holding(image.stored_at(box))
    if overlay is None or overlay.snapshot is None or not image.format.is_full_color:
        return None
    event, x, y = overlay.snapshot
    return event, x - image.place.x0, y - image.place.y0


def _copy(
    vg: Context, target: VGImage, source: VGImage, dx: int, dy: int, sx: int, sy: int, *size: int
) -> None:
    box, x, y = _overlap(target.box, source.box, dx, dy, sx, sy, *size), dx - sx, dy - sy
    if box is EMPTY:
        return
    source, part = source.frozen(), box.moved(-x, -y)
    if target.holds_vectors and source.has_vectors(part):
        snapshot = _snapshot_in(source, part)
        shifted = snapshot and (
            snapshot[0],
            snapshot[1] + x + target.place.x0,
            snapshot[2] + y + target.place.y0,
        )
        target.put_nodes(
            box, lambda wanted: moved(source.nodes(wanted.moved(-x, -y)), x, y), shifted
        )
    else:
        target.put_pixels(vg, box, source.pixels(vg, part), source.format)


@handler
def vgCopyImage(vg: Context, target: int, dx: int, dy: int, source: int, *rest: int) -> None:
    _copy(vg, vg.find(target, VGImage), vg.find(source, VGImage), dx, dy, *rest[:4])


@handler
def vgGetPixels(vg: Context, target: int, *place: int) -> None:
    _copy(vg, vg.find(target, VGImage), _surface_image(vg), *place)


def _replace_pixels(
    vg: Context, box: Box, nodes: Callable[[Box], tuple[Node, ...]], opaque: bool = False
) -> None:
    """Write to the surface inside the scissors, with no mask and no blending."""
    for scissor in vg.scissor_boxes():
        if (part := scissor.intersection(box)) is not EMPTY:
            vg.erase(part, covered=opaque)
            for node in nodes(part):
                vg.add(node)


def _set_pixels(
    vg: Context, source: VGImage, dx: int, dy: int, sx: int, sy: int, *size: int
) -> None:
    box, x, y = _overlap(vg.box, source.box, dx, dy, sx, sy, *size), dx - sx, dy - sy
    if box is EMPTY:
        return
    snapshot = _snapshot_in(source, box.moved(-x, -y))
    if snapshot and snapshot[1:] == (-x, -y):
        parts = (scissor.intersection(box) for scissor in vg.scissor_boxes())
        if any(changed_only_within(vg.surface, snapshot[0], part) for part in parts):
            vg.surface = snapshot[0]
            return
    _replace_pixels(vg, box, lambda part: (Group(moved(source.nodes(part.moved(-x, -y)), x, y)),))


@handler
def vgSetPixels(vg: Context, dx: int, dy: int, source: int, *place: int) -> None:
    _set_pixels(vg, vg.find(source, VGImage), dx, dy, *place)


@handler
def vgCopyPixels(vg: Context, *place: int) -> None:
    _set_pixels(vg, _surface_image(vg), *place)


@handler
def vgWritePixels(
    vg: Context, data: Pointer | None, stride: int, code: int, *rectangle: int
) -> None:
    fmt, box = _format(code), area(*rectangle)
    require(data is not None)

    def nodes(part: Box) -> tuple[Node, ...]:
        vg.count_pixels(part)
        pixels = converted(_memory_image(data, stride, fmt, box, part), fmt, SURFACE)
        return (image_node(pixels, part.x0, part.y0),)

    _replace_pixels(vg, box, nodes, opaque=not fmt.has_alpha)


@handler
def vgClear(vg: Context, *rectangle: int) -> None:
    color = Color.clamped(*vg.state["VG_CLEAR_COLOR"])
    nodes = lambda part: (flood(part, color),) if color.alpha else ()
    _replace_pixels(vg, area(*rectangle), nodes, opaque=color.alpha == 1)
