"""Drawing paths, images and glyphs. Each draw is a group of its own, masked on its own."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from maskport.geometry import IDENTITY, Affine, Box, Path, Stroke
from maskport.geometry.arrays import Array
from maskport.geometry.flatten import path_length
from maskport.geometry.shapes import polyline
from maskport.importers.openvg.context import Context, affine_of, handler, require
from maskport.importers.openvg.history import content
from maskport.importers.openvg.image_calls import VGImage
from maskport.importers.openvg.memory import UINT, Pointer
from maskport.importers.openvg.paint_calls import (
    color_transform,
    current_paint,
    has_linear_paint,
    is_linear,
    is_on_grid,
    is_smooth,
    needs_sampling,
    paint_modes,
    planes_node,
    sampled,
)
from maskport.importers.openvg.path_calls import VGPath
from maskport.importers.openvg.spaces import decoded, encoded, values_for
from maskport.importers.openvg.state_calls import matrix_of
from maskport.io.openvg import enums
from maskport.ir import BLACK, WHITE, Color, Content, Geometry, Group, Image, Mask, Node, Shape
from maskport.ir.masks import intersect, union_of
from maskport.ir.nodes import OPERATORS, flood, transformed
from maskport.ir.paints import is_opaque
from maskport.passes.recolor import changed_paint
from maskport.raster import draw_planes
from maskport.raster.color import converted, luminance, premultiplied, straight
from maskport.raster.compositing import blended

_CAPS = {name: cap for cap, name in enums.CAPS.items()}
_JOINS = {name: join for join, name in enums.JOINS.items()}
_RULES = {name: rule for rule, name in enums.RULES.items()}
_BLENDS = {name: blend for blend, name in enums.BLENDS.items()}


def _is_antialiased(vg: Context) -> bool:
    quality = vg.state["VG_RENDERING_QUALITY"]
    return vg.surface.is_multisampled or quality != "VG_RENDERING_QUALITY_NONANTIALIASED"


def coverage_of_path(
    vg: Context, path: Path, which: str, matrix: Affine, smooth: bool = True
) -> Mask:
    """The first four stages of the pipeline."""
    state = vg.state
    shape = Geometry(
        path, _RULES[state["VG_FILL_RULE"]], None, matrix, smooth and _is_antialiased(vg)
    )
    if which == "FILL":
        return shape
    pattern = state["VG_STROKE_DASH_PATTERN"]
    dashes = tuple(max(dash, 0.0) for dash in pattern[: len(pattern) // 2 * 2])
    stroke = Stroke(
        state["VG_STROKE_LINE_WIDTH"],
        _CAPS[state["VG_STROKE_CAP_STYLE"]],
        _JOINS[state["VG_STROKE_JOIN_STYLE"]],
        max(state["VG_STROKE_MITER_LIMIT"], 1.0),
    )
    if sum(dashes) <= 0:
        return replace(shape, stroke=stroke)
    # Unless it is reset, the dash pattern runs on from one subpath to the next.
    phase, parts = state["VG_STROKE_DASH_PHASE"], []
    for part in [path] if state["VG_STROKE_DASH_PHASE_RESET"] else path.subpaths():
        parts.append(
            replace(shape, path=part, stroke=stroke._replace(dashes=dashes, dash_offset=phase))
        )
        phase += path_length(part)
    return union_of(parts)


def _blend(vg: Context, opaque: bool) -> str:
    mode = _BLENDS[vg.state["VG_BLEND_MODE"]]
    if mode == "source-in" and not vg.surface.format.has_alpha:
        mode = "copy"
    return "normal" if mode == "copy" and opaque else mode


def _emit(vg: Context, node: Node, outline: Mask, blend: str, cut: bool) -> None:
    """With `cut`, the node reaches beyond the outline."""
    mask = vg.coverage_for(outline.bounds)
    if cut or blend in OPERATORS:
        mask = intersect(mask, outline)
    drops_alpha = blend in ("copy", "destination-in") and not vg.surface.format.has_alpha
    vg.add(
        node if blend == "normal" else Group((node,), blend=blend, line=vg.line), mask, drops_alpha
    )


def _draw_path(vg: Context, path: VGPath, modes: list[str], matrix: Affine) -> None:
    for which in modes:
        outline = coverage_of_path(vg, path.path(), which, matrix)
        box = outline.bounds.intersection(vg.box).on_pixels()
        paint = None if box.is_empty else current_paint(vg, which, matrix, box)
        if paint is None:
            continue
        blend = _blend(vg, is_opaque(paint))
        if blend == "copy" and isinstance(paint, Color) and not vg.surface.format.has_alpha:
            paint, blend = paint._replace(alpha=1.0) if paint.alpha else BLACK, "normal"
        if isinstance(outline, Geometry) and blend not in OPERATORS:
            _emit(vg, Shape(outline, paint, line=vg.line), outline, blend, cut=False)
        else:
            _emit(vg, flood(box, paint, matrix), outline, blend, cut=True)


@handler
def vgDrawPath(vg: Context, handle: int, modes: int) -> None:
    _draw_path(vg, vg.find(handle, VGPath), paint_modes(modes), vg.matrix("PATH_USER_TO_SURFACE"))


def _image_content(vg: Context, image: VGImage, matrix: Affine, box: Box) -> Node:
    """Vectors stay vectors where the image's pixels land on the surface's."""
    if is_on_grid(image, matrix):
        shown = box.transformed(matrix.inverse()).on_pixels().intersection(image.box)
        if image.has_vectors(shown):
            return Group(image.nodes(shown), matrix, isolated=True)
    return transformed(
        replace(image.as_bitmap(vg), smooth=is_smooth(vg, image), line=vg.line), matrix
    )


def _draw_image(vg: Context, image: VGImage, matrix: Array) -> None:
    x, y = image.box[2:]
    corners = matrix @ ((0, x, x, 0), (0, 0, y, y), (1, 1, 1, 1))
    if (corners[2] <= 0).any() or not 1e-30 < abs(np.linalg.det(matrix)) < np.inf:
        return
    outline = Geometry(
        polyline((corners[:2] / corners[2]).T.ravel().tolist(), True), antialias=_is_antialiased(vg)
    )
    box = outline.bounds.intersection(Box.around(vg.scissor_boxes())).on_pixels()
    if box.is_empty:
        return
    is_affine = not matrix[2, :2].any()
    placing = affine_of(matrix / matrix[2, 2])
    mode = vg.state["VG_IMAGE_MODE"].removeprefix("VG_DRAW_IMAGE_") if is_affine else "NORMAL"
    paint = (
        WHITE if mode == "NORMAL" else current_paint(vg, "FILL", placing, box, mode == "STENCIL")
    )
    if paint is None:
        return
    change, blend = color_transform(vg), _blend(vg, opaque=False)
    values = vg.state["VG_COLOR_TRANSFORM_VALUES"]
    only_fades = values[:3] == (1, 1, 1) and 0 <= values[3] <= 1 and not any(values[4:])
    is_white = isinstance(paint, Color) and paint[:3] == WHITE[:3]
    is_plain = is_affine and (outline.antialias or outline.bounds.is_on_pixels)
    is_alpha = image.format.channels == "A"
    if is_plain and is_alpha and mode != "NORMAL" and (not change or mode == "STENCIL"):
        if mode == "MULTIPLY":
            paint = changed_paint(paint, lambda tint: encoded(_raw(vg, tint)))
        stencil = Content((_image_content(vg, image, placing, box),))
        _emit(vg, Group((flood(box, paint, placing),), mask=stencil), outline, blend, cut=False)
    elif (
        is_plain
        and mode != "STENCIL"
        and is_white
        and (not change or only_fades)
        and not needs_sampling(vg, image, placing)
    ):
        assert isinstance(paint, Color)
        node = _image_content(vg, image, placing, box)
        opacity = paint.alpha * (values[3] if change else 1)
        is_solid = node.bitmap.is_opaque if isinstance(node, Image) else not image.format.has_alpha
        node = node if opacity == 1 else Group((node,), opacity=opacity)
        _emit(vg, node, outline, _blend(vg, opacity == 1 and is_solid), cut=False)
    else:
        planes = sampled(vg, image, matrix, box, "VG_TILE_PAD")
        tint = straight(draw_planes([flood(box, paint, placing)], IDENTITY, box))
        if mode == "STENCIL":
            planes, blend = _stencilled(vg, planes, tint, box, blend), "copy"
        else:
            # The product counts as being in the image's colour space, and is transformed there.
            colors = straight(planes) * (tint if mode == "NORMAL" else _raw(vg, tint))
            colors = change(colors) if change else colors
            planes = premultiplied(encoded(colors) if is_linear(image) else colors)
        opaque = blend == "copy" and planes[3].min() > 0.999
        _emit(vg, planes_node(planes, box), outline, "normal" if opaque else blend, cut=True)


def _raw(vg: Context, tint: Array) -> Array:
    """The fill paint's straight colours in its own colour space."""
    return decoded(tint) if has_linear_paint(vg, "FILL") else tint


def _stencilled(vg: Context, stencil: Array, tint: Array, box: Box, blend: str) -> Array:
    """Each channel has an alpha of its own, which no other format can say: blend it here."""
    vg.note_pixels(box)
    fmt = vg.surface.format
    backdrop = draw_planes(content(vg.surface.history, box), IDENTITY, box)
    tint = premultiplied(values_for(tint, fmt))
    if "L" in fmt.channels:
        stencil[:3] = luminance(stencil)
    results = [
        blended(backdrop, tint * channel, blend)[index] for index, channel in enumerate(stencil)
    ]
    planes = np.minimum(results, results[3])
    return converted(planes, to_linear=False) if fmt.linear else planes


@handler
def vgDrawImage(vg: Context, handle: int) -> None:
    _draw_image(vg, vg.find(handle, VGImage), vg.matrices["VG_MATRIX_IMAGE_USER_TO_SURFACE"])


class _Glyph(NamedTuple):
    art: VGPath | VGImage | None
    origin: list[float]
    escapement: list[float]


class VGFont:
    def __init__(self) -> None:
        self.glyphs: dict[int, _Glyph] = {}

    def parameters(self) -> dict[str, Any]:
        return {"VG_FONT_NUM_GLYPHS": len(self.glyphs)}


@handler
def vgCreateFont(vg: Context, capacity: int) -> int:
    require(capacity >= 0)
    return vg.create(VGFont())


@handler
def vgDestroyFont(vg: Context, handle: int) -> None:
    vg.destroy(handle, VGFont)


def _set_glyph(
    font: VGFont, index: int, art: VGPath | VGImage | None, *points: Pointer | None
) -> None:
    require(all(points))
    font.glyphs[index] = _Glyph(art, *(point.floats(2) for point in points if point))


@handler
def vgSetGlyphToPath(
    vg: Context, font: int, index: int, path: int, _: int, *points: Pointer | None
) -> None:
    _set_glyph(vg.find(font, VGFont), index, vg.find(path, VGPath) if path else None, *points)


@handler
def vgSetGlyphToImage(
    vg: Context, font: int, index: int, image: int, *points: Pointer | None
) -> None:
    _set_glyph(vg.find(font, VGFont), index, vg.find(image, VGImage) if image else None, *points)


@handler
def vgClearGlyph(vg: Context, font: int, index: int) -> None:
    require(vg.find(font, VGFont).glyphs.pop(index, None))


def _draw_glyphs(
    vg: Context, font: VGFont, indices: list[int], adjustments: list[list[float]], modes: int
) -> None:
    require(modes < 4 and indices and all(index in font.glyphs for index in indices))
    for index, dx, dy in zip(indices, *adjustments):
        (art, origin, escapement), (x, y) = font.glyphs[index], vg.state["VG_GLYPH_ORIGIN"]
        matrix = Affine.translate(x - origin[0], y - origin[1]).then(
            vg.matrix("GLYPH_USER_TO_SURFACE")
        )
        if modes and isinstance(art, VGPath):
            _draw_path(vg, art, paint_modes(modes), matrix)
        elif modes and isinstance(art, VGImage):
            _draw_image(vg, art, matrix_of(matrix))
        vg.state["VG_GLYPH_ORIGIN"] = x + escapement[0] + dx, y + escapement[1] + dy


@handler
def vgDrawGlyph(vg: Context, font: int, index: int, modes: int, _: int) -> None:
    _draw_glyphs(vg, vg.find(font, VGFont), [index], [[0.0], [0.0]], modes)


@handler
def vgDrawGlyphs(
    vg: Context, handle: int, count: int, indices: Pointer | None, xs: Pointer | None, ys: Pointer | None,
    modes: int, _: int,
) -> None:  # fmt: skip
    font, listed = vg.find(handle, VGFont), indices.items(count, UINT).tolist() if indices else []
    adjustments = [axis.floats(count) if axis else [0.0] * len(listed) for axis in (xs, ys)]
    _draw_glyphs(vg, font, listed, adjustments, modes)
