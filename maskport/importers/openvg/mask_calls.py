"""The surface's mask and mask layers, as expressions of the mask algebra."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from maskport.geometry import EMPTY, Affine, Box
from maskport.importers.openvg.canvas import image_node
from maskport.importers.openvg.context import Context, area, handler, named, require
from maskport.importers.openvg.draw_calls import coverage_of_path
from maskport.importers.openvg.image_calls import VGImage
from maskport.importers.openvg.paint_calls import paint_modes
from maskport.importers.openvg.path_calls import VGPath
from maskport.io.openvg.enums import MASK_OPERATIONS
from maskport.ir import ONE, ZERO, Constant, Content, Geometry, Group, Mask, Shape
from maskport.ir.masks import intersect, mix, placed, subtract, union
from maskport.ir.paints import is_opaque

_CONSTANT_OPERATIONS = {"VG_CLEAR_MASK": ZERO, "VG_FILL_MASK": ONE}
_OPERATIONS: dict[str, Callable[[Mask, Mask, Mask], Mask]] = {
    "VG_UNION_MASK": lambda old, new, region: union(old, intersect(new, region)),
    "VG_SUBTRACT_MASK": lambda old, new, region: subtract(old, intersect(new, region)),
    "VG_INTERSECT_MASK": lambda old, new, region: (
        intersect(old, new) if region is ONE else subtract(old, subtract(region, new))
    ),
}


class VGMaskLayer:
    def __init__(self, box: Box) -> None:
        self.box = box
        self._mask: Mask = ONE
        self._last: tuple[Box, Mask] = (box, ONE)

    def parameters(self) -> dict[str, Any]:
        return {}

    def write(self, box: Box, mask: Mask) -> None:
        self._mask = mask if box == self.box else mix(self._mask, mask, Geometry.of_box(box))
        self._last = box, mask

    def read(self, box: Box) -> Mask:
        return self._last[1] if self._last[0].contains(box) else self._mask


def _edit(vg: Context, operation: str, source: Mask, box: Box) -> None:
    surface = vg.surface
    if not surface.mask_bits or box is EMPTY:
        return
    region = ONE if box == vg.box else Geometry.of_box(box)
    if operation not in _OPERATIONS:
        surface.edit_mask(mix(surface.mask_outside(box), source, region), box)
    else:
        within = box if operation == "VG_INTERSECT_MASK" else box.intersection(source.bounds)
        surface.edit_mask(_OPERATIONS[operation](surface.mask, source, region), within)


def _stored(vg: Context, levels: Any) -> Any:
    """From 0..1, as the nearest of the levels in 0..255 that the mask has bits for."""
    top = 2 ** min(vg.surface.mask_bits or 8, 8) - 1
    return np.rint(np.floor(levels * top + 0.5) * (255 / top))


def _image_mask(vg: Context, image: VGImage, box: Box) -> Mask:
    """Its alpha, or else its red or grey; never its luminance."""
    if image.format.has_alpha and image.has_vectors(box) and vg.surface.mask_bits != 1:
        nodes = image.nodes(box)
        only = nodes[0] if len(nodes) == 1 else None
        if (
            isinstance(only, Group)
            and only.mask
            and only.opacity == 1
            and only.transform == Affine()
        ):
            sheet = only.children[0] if len(only.children) == 1 else None
            if (
                isinstance(sheet, Shape)
                and is_opaque(sheet.paint)
                and sheet.geometry.as_rectangle() == box
            ):
                return only.mask
        return Content(nodes, line=vg.line)
    vg.count_pixels(box)
    levels = _stored(vg, image.pixels(vg, box)[..., 3 if image.format.has_alpha else 0] / 255)
    if levels.min() == levels.max():
        return Constant(int(levels[0, 0]) / 255)
    pixels = np.full((*levels.shape, 4), 255, np.uint8)
    pixels[..., 3] = levels
    return Content((image_node(pixels, box.x0, box.y0),), line=vg.line)


@handler
def vgMask(vg: Context, handle: int, code: int, x: int, y: int, width: int, height: int) -> None:
    source = vg.objects.get(handle)
    is_constant = MASK_OPERATIONS.get(code) in _CONSTANT_OPERATIONS
    require(is_constant or isinstance(source, VGImage | VGMaskLayer), "BAD_HANDLE")
    if not is_constant:
        vg.find(handle, object)  # It may be in use as a target.
    operation, box = named(MASK_OPERATIONS, code), area(x, y, width, height).intersection(vg.box)
    if is_constant:
        _edit(vg, operation, _CONSTANT_OPERATIONS[operation], box)
    elif source and (box := box.intersection(source.box.moved(x, y))) is not EMPTY:
        part = box.moved(-x, -y)
        mask = (
            source.read(part) if isinstance(source, VGMaskLayer) else _image_mask(vg, source, part)
        )
        _edit(vg, operation, placed(mask, Affine.translate(x, y)), box)


@handler
def vgRenderToMask(vg: Context, handle: int, modes: int, code: int) -> None:
    path, passes, operation = (
        vg.find(handle, VGPath),
        paint_modes(modes),
        named(MASK_OPERATIONS, code),
    )
    if operation in _CONSTANT_OPERATIONS:
        _edit(vg, operation, _CONSTANT_OPERATIONS[operation], vg.box)
        return
    for which in passes:
        # As in the Khronos implementation, a stroke without width is no pass at all.
        if which == "FILL" or vg.state["VG_STROKE_LINE_WIDTH"] > 0:
            matrix, smooth = vg.matrix("PATH_USER_TO_SURFACE"), vg.surface.mask_bits != 1
            coverage = coverage_of_path(vg, path.path(), which, matrix, smooth)
            _edit(vg, operation, intersect(coverage, vg.scissor_for(coverage.bounds)), vg.box)


@handler
def vgCreateMaskLayer(vg: Context, width: int, height: int) -> int:
    box = vg.check_image_size(width, height)
    return vg.create(VGMaskLayer(box)) if vg.surface.mask_bits else 0


@handler
def vgDestroyMaskLayer(vg: Context, handle: int) -> None:
    vg.destroy(handle, VGMaskLayer)


@handler
def vgFillMaskLayer(
    vg: Context, handle: int, x: int, y: int, width: int, height: int, value: float
) -> None:
    layer, box = vg.find(handle, VGMaskLayer), area(x, y, width, height)
    require(0 <= value <= 1 and layer.box.contains(box))
    layer.write(box, Constant(int(_stored(vg, value)) / 255))


@handler
def vgCopyMask(
    vg: Context, handle: int, dx: int, dy: int, sx: int, sy: int, width: int, height: int
) -> None:
    layer = vg.find(handle, VGMaskLayer)
    box = (
        area(dx, dy, width, height)
        .intersection(layer.box)
        .intersection(vg.box.moved(dx - sx, dy - sy))
    )
    if box is not EMPTY:
        source = vg.surface.mask
        if (dx, dy) != (sx, sy):
            # Saying which part is read keeps exporters from painting the mask beyond the surface.
            source = intersect(source, Geometry.of_box(box.moved(sx - dx, sy - dy)))
        layer.write(box, placed(source, Affine.translate(dx - sx, dy - sy)))
