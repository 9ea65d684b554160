"""Paint objects, and the colour that they give after the colour transform."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

from maskport.geometry import Affine, Box
from maskport.geometry.arrays import Array
from maskport.importers.openvg.canvas import image_node
from maskport.importers.openvg.context import Context, handler, require
from maskport.importers.openvg.filter_calls import tiled
from maskport.importers.openvg.image_calls import VGImage
from maskport.importers.openvg.spaces import decoded, encoded
from maskport.importers.openvg.state_calls import matrix_of
from maskport.io.openvg.enums import CONSTANTS, SPREADS
from maskport.io.openvg.pixel_formats import SURFACE, converted
from maskport.ir import (
    BLACK,
    WHITE,
    Bitmap,
    Color,
    Image,
    LinearGradient,
    Paint,
    Pattern,
    RadialGradient,
    Stop,
)
from maskport.ir.paints import transformed_paint
from maskport.passes.recolor import Change, changed_paint
from maskport.raster.color import packed, planes_of, premultiplied, straight, unpacked

_SPREADS = {name: spread for spread, name in SPREADS.items()}


class VGPaint:
    def __init__(self) -> None:
        self.handle = 0
        self.pattern: VGImage | None = None
        self._parameters: dict[str, Any] = {
            "VG_PAINT_TYPE": "VG_PAINT_TYPE_COLOR",
            "VG_PAINT_COLOR": BLACK[:],
            "VG_PAINT_COLOR_RAMP_SPREAD_MODE": "VG_COLOR_RAMP_SPREAD_PAD",
            "VG_PAINT_COLOR_RAMP_STOPS": (),
            "VG_PAINT_COLOR_RAMP_PREMULTIPLIED": True,
            "VG_PAINT_LINEAR_GRADIENT": (0.0, 0.0, 1.0, 0.0),
            "VG_PAINT_RADIAL_GRADIENT": (0.0, 0.0, 0.0, 0.0, 1.0),
            "VG_PAINT_PATTERN_TILING_MODE": "VG_TILE_FILL",
        }

    def parameters(self) -> dict[str, Any]:
        return self._parameters

    def __getitem__(self, name: str) -> Any:
        return self._parameters["VG_PAINT_" + name]


def paint_modes(modes: int) -> list[str]:
    """The fill comes first."""
    require(0 < modes < 4)
    return [name for name in ("FILL", "STROKE") if modes & CONSTANTS[f"VG_{name}_PATH"]]


@handler
def vgCreatePaint(vg: Context) -> int:
    paint = VGPaint()
    paint.handle = vg.create(paint)
    return paint.handle


@handler
def vgDestroyPaint(vg: Context, handle: int) -> None:
    vg.destroy(handle, VGPaint)


@handler
def vgSetPaint(vg: Context, handle: int, modes: int) -> None:
    paint = vg.find(handle, VGPaint) if handle else None
    vg.paints.update(dict.fromkeys(paint_modes(modes), paint))


@handler
def vgGetPaint(vg: Context, mode: int) -> int:
    require(mode in (1, 2))
    paint = vg.paints[paint_modes(mode)[0]]
    return paint.handle if paint else 0


@handler
def vgSetColor(vg: Context, handle: int, rgba: int) -> None:
    vg.find(handle, VGPaint).parameters()["VG_PAINT_COLOR"] = tuple(
        b / 255 for b in rgba.to_bytes(4)
    )


@handler
def vgGetColor(vg: Context, handle: int) -> int:
    return int.from_bytes(
        int(v * 255 + 0.5) for v in Color.clamped(*vg.find(handle, VGPaint)["COLOR"])
    )


@handler
def vgPaintPattern(vg: Context, handle: int, image: int) -> None:
    vg.find(handle, VGPaint).pattern = vg.find(image, VGImage) if image else None


def color_transform(vg: Context) -> Change | None:
    values = vg.state["VG_COLOR_TRANSFORM_VALUES"]
    if not vg.state["VG_COLOR_TRANSFORM"] or values == (1,) * 4 + (0,) * 4:
        return None
    scale, bias = np.clip(values[:4], -127, 127), np.clip(values[4:], -1, 1)
    return lambda planes: (planes.T * scale + bias).T.clip(0, 1)


def is_smooth(vg: Context, image: VGImage) -> bool:
    return bool(CONSTANTS[vg.state["VG_IMAGE_QUALITY"]] & image.qualities & 6)


def _stops(values: tuple[float, ...]) -> tuple[Stop, ...]:
    """Stops outside 0..1 are ignored, and stops out of order make the whole ramp invalid."""
    stops = [
        Stop(values[k], Color.clamped(*values[k + 1 : k + 5])) for k in range(0, len(values), 5)
    ]
    ordered = all(a.offset <= b.offset for a, b in zip(stops, stops[1:]))
    return tuple(s for s in stops if ordered and 0 <= s.offset <= 1) or (
        Stop(0, BLACK),
        Stop(1, WHITE),
    )


def _gradient(paint: VGPaint) -> Paint:
    stops, spread = _stops(paint["COLOR_RAMP_STOPS"]), _SPREADS[paint["COLOR_RAMP_SPREAD_MODE"]]
    gradient: LinearGradient | RadialGradient
    if paint["TYPE"] == "VG_PAINT_TYPE_LINEAR_GRADIENT":
        ends = paint["LINEAR_GRADIENT"]
        gradient, degenerate = LinearGradient(*ends, stops=stops), ends[:2] == ends[2:]
    else:
        cx, cy, fx, fy, radius = paint["RADIAL_GRADIENT"]
        # A focus outside the circle moves to just inside it.
        share = min(1, 0.999 * radius / (math.hypot(fx - cx, fy - cy) or 1e-300))
        focus = (fx, fy) if share == 1 else (cx + (fx - cx) * share, cy + (fy - cy) * share)
        gradient, degenerate = RadialGradient(cx, cy, radius, *focus, stops=stops), radius <= 0
    if degenerate:
        return stops[0 if spread == "repeat" else -1].color
    return replace(gradient, spread=spread, premultiplied=paint["COLOR_RAMP_PREMULTIPLIED"])


def is_linear(image: VGImage) -> bool:
    """Images of alpha alone count as linear white."""
    return image.format.linear or image.format.channels == "A"


def has_linear_paint(vg: Context, which: str) -> bool:
    paint = vg.paints[which]
    is_pattern = paint and paint.pattern and paint["TYPE"] == "VG_PAINT_TYPE_PATTERN"
    return bool(is_pattern) and is_linear(paint.pattern)


def is_on_grid(image: VGImage, matrix: Affine) -> bool:
    """Whether each of its pixels lands on one of the surface."""
    is_aligned = matrix.keeps_rectangles and image.box.transformed(matrix).is_on_pixels
    return is_aligned and bool(np.allclose(matrix.axis_scales, 1))


def needs_sampling(vg: Context, image: VGImage, matrix: Affine) -> bool:
    """OpenVG interpolates in the image's colour space, and a bitmap in the IR in the surface's."""
    in_linear_light = image.format.linear or vg.surface.format.linear
    mixes_colors = image.format.channels != "A" and is_smooth(vg, image)
    return in_linear_light and mixes_colors and not is_on_grid(image, matrix)


def sampled(vg: Context, image: VGImage, matrix: Array, box: Box, tiling: str) -> Array:
    """The image at each pixel of a box of the surface, as colour planes in its own colour space.

    `matrix` may be projective.
    """
    vg.count_pixels(box)
    colors = np.moveaxis(planes_of(image.pixels(vg, image.box)), 0, -1)
    fill = np.array(Color.clamped(*vg.state["VG_TILE_FILL_COLOR"]), np.float32)
    fill = premultiplied(decoded(fill) if is_linear(image) else fill)
    ys, xs = np.mgrid[box.y0 : box.y1, box.x0 : box.x1] + 0.5
    u, v, w = np.tensordot(np.linalg.pinv(matrix), [xs, ys, np.ones_like(xs)], 1)
    u, v = (np.nan_to_num(axis / w).clip(-1e9, 1e9) for axis in (u, v))
    at = lambda x, y: tiled(colors, x.astype(np.intp), y.astype(np.intp), tiling, fill)
    if not is_smooth(vg, image):
        return np.moveaxis(at(np.floor(u), np.floor(v)), -1, 0)
    (x, across), (y, up) = np.divmod(u - 0.5, 1), np.divmod(v - 0.5, 1)
    rows = [
        at(x, row) * (1 - across[..., None]) + at(x + 1, row) * across[..., None]
        for row in (y, y + 1)
    ]
    return np.moveaxis(rows[0] * (1 - up[..., None]) + rows[1] * up[..., None], -1, 0).astype(
        np.float32
    )


def planes_node(planes: Array, box: Box) -> Image:
    return image_node(unpacked(packed(planes)), box.x0, box.y0)


def _pattern(vg: Context, image: VGImage, tiling: str, to_surface: Affine, box: Box) -> Paint:
    """In surface coordinates."""
    if tiling in ("VG_TILE_FILL", "VG_TILE_PAD") or needs_sampling(vg, image, to_surface):
        box = box.grown(1)
        planes = sampled(vg, image, matrix_of(to_surface), box, tiling)
        planes = premultiplied(encoded(straight(planes))) if is_linear(image) else planes
        return Pattern((planes_node(planes, box),), box)
    pixels = converted(image.pixels(vg, image.box), image.format, SURFACE)
    if tiling == "VG_TILE_REFLECT":
        pixels = np.pad(pixels, ((0, len(pixels)), (0, pixels.shape[1]), (0, 0)), "symmetric")
    # A rim from the opposite sides lets every renderer interpolate across the seams, as OpenVG does.
    bitmap = Bitmap(np.pad(pixels[::-1], ((1, 1), (1, 1), (0, 0)), "wrap"))
    vg.count_pixels(bitmap.box)
    tile = Image(bitmap, Affine.translate(-1, -1), is_smooth(vg, image))
    return Pattern((tile,), tile.bounds.grown(-1), Affine.scale(1, -1).then(to_surface))


def current_paint(
    vg: Context, which: str, user: Affine, box: Box, transformed: bool = True
) -> Paint | None:
    """The fill or stroke paint in user coordinates, right at least inside a box of the surface."""
    paint, placing = vg.paints[which] or VGPaint(), vg.matrix(which + "_PAINT_TO_USER")
    if not placing.then(user).invertible:
        return None
    result: Paint = Color.clamped(*paint["COLOR"])
    if paint["TYPE"].endswith("GRADIENT"):
        result = transformed_paint(_gradient(paint), placing)
    elif paint["TYPE"] == "VG_PAINT_TYPE_PATTERN" and paint.pattern:
        pattern = _pattern(vg, paint.pattern, paint["PATTERN_TILING_MODE"], placing.then(user), box)
        result = transformed_paint(pattern, user.inverse())
    change = color_transform(vg) if transformed else None
    if change and has_linear_paint(vg, which):
        return changed_paint(result, lambda planes: encoded(change(decoded(planes))))
    return changed_paint(result, change) if change else result
