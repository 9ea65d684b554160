"""Image objects, and the calls that fill and read them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from maskport.base import limits
from maskport.geometry import EMPTY, Box
from maskport.geometry.arrays import Array
from maskport.importers.openvg.canvas import Canvas, Overlay, image_node, moved
from maskport.importers.openvg.context import Context, area, handler, named, require
from maskport.importers.openvg.history import cropped
from maskport.importers.openvg.memory import Pointer
from maskport.importers.openvg.surface import Snapshot
from maskport.io.openvg.enums import CONSTANTS, IMAGE_FORMATS
from maskport.io.openvg.pixel_formats import (
    SURFACE,
    Format,
    converted,
    format_of,
    pack,
    stored,
    unpack,
)
from maskport.ir import Color, Image, Node
from maskport.ir.nodes import flood

_OPAQUE = format_of(CONSTANTS["VG_sRGBX_8888"])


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
        self,
        box: Box,
        nodes: Callable[[Box], tuple[Node, ...]],
        snapshot: Any = None,
        pixels: Callable[[Box], Array] | None = None,
    ) -> None:
        x, y = self.place[:2]
        placed = lambda part: moved(nodes(part.moved(-x, -y)), x, y)
        exact = (lambda part: pixels(part.moved(-x, -y))) if pixels else None
        self.storage.put_vectors(Overlay(self.stored_at(box), placed, snapshot, exact))

    def take(self, source: VGImage, box: Box, x: float, y: float) -> None:
        """Fill a box with the vectors of an image that is moved by x and y."""
        source, fmt = source.frozen(), self.format
        snapshot = snapshot_in(source, box.moved(-x, -y))
        if snapshot and self.holds_all_of(snapshot[0].format):
            snapshot = snapshot[0], snapshot[1] + x + self.place.x0, snapshot[2] + y + self.place.y0
        else:
            snapshot = None

        def pixels(part: Box) -> Array:
            own = source.storage.canvas.pixels(source.stored_at(part.moved(-x, -y)))
            return converted(own, source.format, fmt)

        nodes = lambda part: moved(source.nodes(part.moved(-x, -y)), x, y)
        self.put_nodes(box, nodes, snapshot, pixels)

    def holds_all_of(self, fmt: Format) -> bool:
        """Whether art in this other format looks the same in it."""
        mine = self.format
        if mine.bits == 32 and (mine.has_alpha or not fmt.has_alpha):
            return True
        return sorted(zip(mine.channels, mine.widths)) == sorted(zip(fmt.channels, fmt.widths))


def format_named(code: int) -> Format:
    named(IMAGE_FORMATS, code, "UNSUPPORTED_IMAGE_FORMAT")
    return format_of(code)


def _blank(fmt: Format, box: Box) -> Array:
    pixel = stored(np.zeros((1, 1, 4)), fmt.linear, fmt)
    return np.broadcast_to(pixel, (int(box.height), int(box.width), 4))


def surface_image(vg: Context) -> VGImage:
    """The surface as it is now."""
    view, vg.surface.is_read_back = vg.surface.view, True
    fmt = SURFACE if view.format.has_alpha else _OPAQUE
    image = VGImage(Storage(Canvas(fmt, _blank(fmt, vg.box))), fmt, vg.box, 7)
    image.put_nodes(vg.box, view.nodes, (view, 0, 0), view.pixels)
    return image


def memory_image(data: Pointer | None, stride: int, fmt: Format, box: Box, wanted: Box) -> Array:
    """The pixels of `wanted`, from memory that holds those of `box`."""
    assert data is not None
    x0, y0, x1, y1 = wanted.moved(-box.x0, -box.y0).ints()
    limits.check_size(x1, y1 - y0, "an image")
    rows = data._replace(offset=data.offset + y0 * stride).rows(fmt.row_bytes(x1), y1 - y0, stride)
    return unpack(rows, x1, fmt)[:, x0:]


def overlap(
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
    fmt, box = format_named(code), vg.check_image_size(width, height)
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
    pixel = stored(np.array([[color]]), False, image.format)
    if box is not EMPTY and image.holds_vectors:
        nodes = lambda part: (flood(part, color),) if color.alpha else ()
        image.put_nodes(box, nodes, pixels=lambda _: pixel)
    elif box is not EMPTY:
        image.put_pixels(vg, box, pixel, image.format)


@handler
def vgImageSubData(
    vg: Context, handle: int, data: Pointer | None, stride: int, code: int, *rectangle: int
) -> None:
    image, fmt, box = vg.find(handle, VGImage), format_named(code), area(*rectangle)
    require(data is not None)
    if (part := box.intersection(image.box)) is not EMPTY:
        image.put_pixels(vg, part, memory_image(data, stride, fmt, box, part), fmt)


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
    _read_into(vg, vg.find(handle, VGImage), out, stride, format_named(code), area(*rectangle))


@handler
def vgReadPixels(vg: Context, out: Pointer | None, stride: int, code: int, *rectangle: int) -> None:
    _read_into(vg, surface_image(vg), out, stride, format_named(code), area(*rectangle))


def snapshot_in(image: VGImage, box: Box) -> tuple[Snapshot, float, float] | None:
    """If a box of the image is a faithful copy of a surface: of which view, and at what shift."""
    overlay = image.storage.canvas.overlay_holding(image.stored_at(box))
    if overlay is None or overlay.snapshot is None:
        return None
    view, x, y = overlay.snapshot
    return view, x - image.place.x0, y - image.place.y0


def _copy(
    vg: Context, target: VGImage, source: VGImage, dx: int, dy: int, sx: int, sy: int, *size: int
) -> None:
    box, x, y = overlap(target.box, source.box, dx, dy, sx, sy, *size), dx - sx, dy - sy
    if box is EMPTY:
        return
    part = box.moved(-x, -y)
    snapshot = snapshot_in(source, part)
    fits = target.holds_vectors or target.holds_all_of((snapshot[0] if snapshot else source).format)
    if fits and source.has_vectors(part):
        target.take(source, box, x, y)
    else:
        target.put_pixels(vg, box, source.frozen().pixels(vg, part), source.format)


@handler
def vgCopyImage(vg: Context, target: int, dx: int, dy: int, source: int, *rest: int) -> None:
    _copy(vg, vg.find(target, VGImage), vg.find(source, VGImage), dx, dy, *rest[:4])


@handler
def vgGetPixels(vg: Context, target: int, *place: int) -> None:
    _copy(vg, vg.find(target, VGImage), surface_image(vg), *place)
