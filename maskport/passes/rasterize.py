"""Turn what a target cannot say as vectors into a bitmap, on the scene's own pixels."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from maskport.base import limits
from maskport.base.diagnostics import Diagnostics
from maskport.geometry import IDENTITY, Affine, Box
from maskport.geometry.arrays import Array, nonzero_box
from maskport.ir import Bitmap, ConicGradient, Group, Image, Mask, Node, Shape
from maskport.ir.nodes import flood, label_of
from maskport.ir.value import Value
from maskport.ir.walk import rewrite, values
from maskport.passes.bake import baked
from maskport.passes.simplify import spliced
from maskport.raster import coverage_of, picture


def image_at(pixels: Array, box: Box) -> Image:
    return Image(Bitmap(pixels), Affine.translate(box.x0, box.y0))


def rasterized(nodes: Sequence[Node], window: Box, matrix: Affine = IDENTITY) -> Node:
    """The nodes as one image. `matrix` takes them to the pixels, among which `window` lies."""
    box = (
        Box.around(node.bounds for node in nodes)
        .transformed(matrix)
        .on_pixels()
        .intersection(window)
    )
    if box.is_empty:
        return Group(())
    limits.check_size(box.width, box.height, "a bitmap")
    pixels = picture(nodes, box, matrix)
    drawn = nonzero_box(pixels[..., 3])
    if drawn is None:
        return Group(())
    x, y, width, height = drawn
    pixels = pixels[y : y + height, x : x + width].copy()
    placing = Affine.translate(box.x0 + x, box.y0 + y).then(matrix.inverse())
    return Image(Bitmap(pixels), placing, name=nodes[0].name, line=nodes[0].line)


def with_bitmap_paint(shape: Shape, window: Box) -> Node:
    """The outline stays a vector; only the paint becomes pixels."""
    box = shape.bounds.on_pixels().intersection(window)
    if box.is_empty:
        return Group(())
    image = rasterized([flood(box, shape.paint, shape.geometry.transform)], window)
    return Group((image,), mask=shape.geometry, name=shape.name, line=shape.line)


def mask_image(mask: Mask, box: Box) -> Image:
    """White, with the mask's coverage as alpha."""
    pixels = np.full((int(box.height), int(box.width), 4), 255, np.uint8)
    pixels[..., 3] = coverage_of(mask, IDENTITY, box).clip(0, 1) * 255 + 0.5
    return image_at(pixels, box)


def has_mask(nodes: Sequence[Node]) -> bool:
    return any(isinstance(value, Group) and value.mask for value in values(nodes))


def with_masks_rasterized(
    nodes: Sequence[Node], window: Box, matrix: Affine = IDENTITY
) -> tuple[Node, ...]:
    """Each masked group as a bitmap. A filter or a pattern that holds one goes with it, as only
    then do the bitmap's pixels lie on the picture's."""

    def rule(node: Node) -> Node:
        if not has_mask([node]):
            return node
        if not isinstance(node, Group):
            return rasterized([node], window, matrix)
        inner = node.transform.then(matrix)
        if node.mask is None and not node.filters:
            return replace(node, children=with_masks_rasterized(node.children, window, inner))
        art = Group(node.children, mask=node.mask, filters=node.filters)
        return replace(node, children=(rasterized([art], window, inner),), mask=None, filters=())

    return spliced([rule(node) for node in nodes])


def _is_conic(value: Value) -> bool:
    return isinstance(value, Shape) and isinstance(value.paint, ConicGradient)


def without_conic_gradients(
    nodes: Sequence[Node], window: Box, diagnostics: Diagnostics
) -> tuple[Node, ...]:
    if not any(map(_is_conic, values(nodes))):
        return tuple(nodes)

    def rule(value: Value) -> Value:
        if not isinstance(value, Shape) or not _is_conic(value):
            return value
        what = f"the paint of {label_of(value)}"
        diagnostics.add("rasterized", what, "SVG has no conic gradient", line=value.line)
        # Inside a pattern or a filter the coordinates are local, so the window is only a bound.
        return with_bitmap_paint(value, window.grown(max(window.width, window.height)))

    return rewrite(baked(nodes), rule)
