"""Sizing, placing and repeating an image layer, and compositing mask layers."""

import math
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from maskport.base import limits
from maskport.geometry import Affine, Box, Path
from maskport.geometry.shapes import rounded_rectangle
from maskport.importers.style.basic_shapes import ReferenceBoxes
from maskport.importers.style.gradients import gradient_paint, is_gradient
from maskport.importers.style.layer_lists import ImageLayer, chosen_image
from maskport.importers.style.values import (
    Units,
    length,
    position,
    tokenize,
    url_of,
    word,
)
from maskport.ir import ONE, ZERO, Color, Content, Geometry, Group, Mask, Node, Pattern, Shape
from maskport.ir.masks import intersect, mix, subtract, union
from maskport.ir.nodes import clipped, flood
from maskport.ir.paints import Gradient

# Up to this many tiles stay separate shapes, which every format can hold as vectors.
_SEPARATE_TILES = 64
_SVG_ADDRESS = re.compile(r"data:image/svg|(?!data:).*\.svgz?$", re.I)


class Picture(NamedTuple):
    """An image that can be drawn at any size."""

    draw: Callable[[float, float], Sequence[Node]]
    """Its nodes, inside a box of that width and height at the origin."""
    width: float | None = None
    height: float | None = None
    ratio: float | None = None


class Context(NamedTuple):
    boxes: ReferenceBoxes
    units: Units
    color: Color
    picture: Callable[[str], Picture | None]
    element_mask: Callable[[str, str], Mask | None]
    """The <mask> at a same-document URL, read with a mask-mode."""
    extent: Box
    """All that the element paints, for `no-clip`."""
    is_box: bool = False
    """Whether the element has a CSS box, unlike those inside an SVG."""


def concrete_size(
    picture: Picture, width: float | None, height: float | None, area: Box
) -> tuple[float, float]:
    """CSS's default sizing algorithm."""
    if width is None and height is None:
        width, height = picture.width, picture.height
        if width is None and height is None and picture.ratio:
            return fitted_size(picture, area, min)
    if width is None:
        known = height is not None and picture.ratio
        width = (height or 0) * (picture.ratio or 0) if known else picture.width or area.width
    if height is None:
        height = width / picture.ratio if picture.ratio else picture.height or area.height
    return width, height


def fitted_size(
    picture: Picture, area: Box, pick: Callable[[float, float], float]
) -> tuple[float, float]:
    if not picture.ratio:
        return area.width, area.height
    width = pick(area.width, area.height * picture.ratio)
    return width, width / picture.ratio


def _tile_size(layer: ImageLayer, picture: Picture, area: Box, units: Units) -> tuple[float, float]:
    if word(layer.size[0]) in ("cover", "contain"):
        return fitted_size(picture, area, max if word(layer.size[0]) == "cover" else min)
    given = [
        None if word(token) == "auto" else length(token, basis, units)
        for token, basis in zip(layer.size, (area.width, area.height))
    ]
    wanted = [*given, None][:2]
    size = list(concrete_size(picture, wanted[0], wanted[1], area))
    repeats = _repeats(layer)
    for axis, room in enumerate((area.width, area.height)):
        if repeats[axis] == "round" and size[axis] > 1e-9:
            factor = room / max(1, math.floor(room / size[axis] + 0.5)) / size[axis]
            size[axis] *= factor
            if repeats[1 - axis] != "round" and wanted[1 - axis] is None:
                size[1 - axis] *= factor
    return size[0], size[1]


def _offset(
    layer: ImageLayer, free_width: float, free_height: float, units: Units
) -> tuple[float, float]:
    x, y = position(layer.position, free_width, free_height, units)
    centre = tokenize("center")
    if word(layer.position_x[0]) != "auto":
        x = position([*layer.position_x, *centre], free_width, free_height, units)[0]
    if word(layer.position_y[0]) != "auto":
        y = position([*centre, *layer.position_y], free_width, free_height, units)[1]
    return x, y


def _repeats(layer: ImageLayer) -> tuple[str, str]:
    first, last = word(layer.repeat[0]), word(layer.repeat[-1])
    single = {"repeat-x": ("repeat", "no-repeat"), "repeat-y": ("no-repeat", "repeat")}
    return single.get(first, (first, last))


class _Row(NamedTuple):
    """Tiles along one axis."""

    start: float
    step: float
    number: int

    @property
    def starts(self) -> list[float]:
        return [self.start + index * self.step for index in range(self.number)]


def _row(
    repeat: str, at: float, size: float, area: Sequence[float], shown: Sequence[float]
) -> _Row:
    step, fitting = size, math.floor((area[1] - area[0]) / size + 1e-9)
    if repeat == "no-repeat" or (repeat == "space" and fitting < 2):
        return _Row(at, size, 1)
    if repeat == "space":
        at, step = area[0], (area[1] - area[0] - size) / (fitting - 1)
    start = at + math.floor((shown[0] - at) / step + 1e-9) * step
    return _Row(start, step, math.ceil((shown[1] - start) / step - 1e-9))


def at_density(picture: Picture, density: float) -> Picture:
    """The picture where that many of its pixels make one of the page."""
    width, height = (size and size / density for size in (picture.width, picture.height))
    return picture._replace(width=width, height=height)


def _picture(layer: ImageLayer, context: Context) -> Picture | None:
    image, density = chosen_image(layer.image)
    if is_gradient(image):

        def draw(width: float, height: float) -> list[Node]:
            box = Box(0, 0, width, height)
            return [flood(box, gradient_paint(image, box, context.units, context.color))]

        return Picture(draw)
    url = image.value if image.type == "string" else url_of(image)
    picture = None if url is None else context.picture(url)
    # Chromium gives an SVG its own size at any density.
    keeps_size = density == 1 or _SVG_ADDRESS.match(url or "")
    return picture if picture is None or keeps_size else at_density(picture, density)


def painting_area(layer: ImageLayer, context: Context) -> Box:
    return context.extent if layer.clip == "no-clip" else context.boxes(layer.clip)[0]


def layer_nodes(layer: ImageLayer, context: Context) -> Sequence[Node]:
    """What a layer paints inside the rectangle of its clip box."""
    picture = _picture(layer, context)
    # Chromium places an SVG shape's layers in its fill box, though it clips them to the stroke's.
    origin = "fill-box" if layer.origin == "border-box" and not context.is_box else layer.origin
    area, shown = context.boxes(origin)[0], painting_area(layer, context)
    if picture is None or shown.is_empty or not shown.is_finite or not area.is_finite:
        return ()
    width, height = _tile_size(layer, picture, area, context.units)
    if min(width, height) < 1e-6:
        return ()
    x, y = _offset(layer, area.width - width, area.height - height, context.units)
    repeat_x, repeat_y = _repeats(layer)
    across = _row(repeat_x, area.x0 + x, width, area[0::2], shown[0::2])
    down = _row(repeat_y, area.y0 + y, height, area[1::2], shown[1::2])
    tile = tuple(picture.draw(width, height))
    cell = Box(0, 0, across.step, down.step)
    count = across.number * down.number
    # Separate tiles would show seams where they meet inside a pixel.
    seamless = cell.moved(across.start, down.start).is_on_pixels
    if count == 1 or (count <= _SEPARATE_TILES and seamless):
        tiles = [Group(tile, Affine.translate(x, y)) for y in down.starts for x in across.starts]
        return clipped(tiles, shown)
    limits.check_size(across.step, down.step, "a tile")
    field = Box.sized(
        across.start, down.start, across.number * across.step, down.number * down.step
    )
    pattern = Pattern(tile, cell, Affine.translate(across.start, down.start))
    return (Shape(Geometry.of_box(field.intersection(shown)), pattern),)


_COMPOSITES: dict[str, Callable[[Mask, Mask], Mask]] = {
    "add": union,
    "intersect": intersect,
    "subtract": lambda below, top: subtract(top, below),
    "exclude": lambda below, top: mix(top, subtract(ONE, top), below),
    "destination-out": subtract,
    "copy": lambda _, top: top,
    "source-atop": lambda below, _: below,
    "clear": lambda _, __: ZERO,
}
_ALIASES = {
    "source-over": "add", "destination-over": "add", "source-in": "intersect",
    "destination-in": "intersect", "source-out": "subtract", "xor": "exclude",
    "destination-atop": "copy",
}  # fmt: skip


def layered_mask(layers: Sequence[ImageLayer], context: Context) -> Mask | None:
    if all(word(layer.image) == "none" for layer in layers):
        return None
    # Chromium skips a layer of `none`, unless it is the bottom one.
    layers = [layer for layer in layers[:-1] if word(layer.image) != "none"] + [layers[-1]]
    regions = [_clip_region(layer, context) for layer in layers]
    shared = len(set(regions)) == 1
    result: Mask | None = None
    is_unbounded = False
    for layer, region in zip(reversed(layers), reversed(regions)):
        if (url := url_of(layer.image) or "").startswith("#"):
            found = context.element_mask(url, layer.mode)
            if found is None and result is not None:
                continue  # Chromium skips this, too.
            mask = found or ZERO
        else:
            nodes = tuple(layer_nodes(layer, context))
            mask = Content(nodes, "luminance" if layer.mode == "luminance" else "alpha")
            # Tailwind fills its unused layers with white. Each would fade the box's edge again.
            is_last = layer is layers[0] and result is None
            if shared and not is_last and _hides_nothing(layer, nodes, context):
                mask, is_unbounded = ONE, True
        if result is not None:
            mask = _COMPOSITES[_ALIASES.get(layer.composite, layer.composite)](result, mask)
        # A layer is painted only inside its clip box, and leaves the layers below alone elsewhere.
        result = mask if shared or region is None else mix(result or ZERO, mask, Geometry(region))
    if result and shared and (region := regions[0]):
        is_unbounded = is_unbounded and not Geometry(region).bounds.contains(result.bounds)
        if is_unbounded or not region.as_rectangle():
            return intersect(result, Geometry(region))
    return result


def _hides_nothing(layer: ImageLayer, nodes: Sequence[Node], context: Context) -> bool:
    """Whether a layer is one opaque gradient over all of its clip box."""
    if layer.mode == "luminance" or layer.clip == "no-clip" or not is_gradient(layer.image):
        return False
    tile = nodes[0] if len(nodes) == 1 else None
    if (
        not isinstance(tile, Group)
        or tile.mask
        or not tile.bounds.contains(painting_area(layer, context))
    ):
        return False
    paints = [shape.paint if isinstance(shape, Shape) else None for shape in tile.children]
    return all(
        isinstance(p, Gradient) and all(stop.color.alpha == 1 for stop in p.stops) for p in paints
    )


def _clip_region(layer: ImageLayer, context: Context) -> Path | None:
    if layer.clip == "no-clip" or (url_of(layer.image) or "").startswith("#"):
        return None
    return rounded_rectangle(*context.boxes(layer.clip))
