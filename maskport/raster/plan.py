"""From the IR to a list of steps on the device, each with the pixels that it must make.

Planning comes before any pixel so that all paths can be scanned in one batch, a shared mask is
one step, and a mask is drawn only where something shows through it.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from maskport.base import limits
from maskport.geometry import EMPTY, EVERYWHERE, IDENTITY, Affine, Box
from maskport.geometry.arrays import Array
from maskport.ir import (
    WHITE,
    Bitmap,
    Color,
    Constant,
    Content,
    Geometry,
    Group,
    Image,
    Intersect,
    Mask,
    Node,
    Paint,
    Pattern,
    Placed,
    Shape,
    Subtract,
)
from maskport.ir.masks import Mix
from maskport.ir.nodes import OPERATORS
from maskport.ir.numbering import Numbering
from maskport.ir.tiles import as_single_tile
from maskport.ir.walk import operands, postorder
from maskport.raster.atlas import Atlas, DrawPlanes
from maskport.raster.gradients import GradientShader
from maskport.raster.images import TextureShader, sampled_size, texture
from maskport.raster.shader import Shader

_LARGEST_TILE = 2048
# A tile's size is rounded to whole pixels. Sizes like 7.5 are common and 7.487 are not, so with
# this in place of a half, a number that an export rounded gives the same tile.
_ROUNDING = 0.513

StoredMasks = Callable[[Mask, Affine], "tuple[Box, Array] | None"]


class Settings(NamedTuple):
    linear: bool = False
    """Whether coverage mixes colours in linear light."""
    sample: complex | None = None
    """For one pass of multisampling, the point in each pixel that decides all its edges."""
    band_pixels: int = 1 << 18
    stored_masks: StoredMasks | None = None
    """A source of ready-made coverage."""


class PlanStep:
    """`box` holds all its pixels; `need` those of them that can reach the picture."""

    need: Box = EMPTY
    inputs: Sequence[PlanStep] = ()
    varies = False

    def __init__(self, box: Box) -> None:
        self.box = box


class Scan(PlanStep):
    slot = -1

    def __init__(self, geometry: Geometry, matrix: Affine, bounds: Box | None = None) -> None:
        """`bounds` are the geometry's on the device, if the caller has them."""
        self.box = (bounds or geometry.bounds.transformed(matrix)).on_pixels()
        self.geometry, self.matrix = geometry, geometry.transform.then(matrix)


class Level(PlanStep):
    def __init__(self, level: float) -> None:
        self.box, self.level = EVERYWHERE if level else EMPTY, level


class Stored(PlanStep):
    varies = True

    def __init__(self, box: Box, coverage: Array) -> None:
        self.box, self.coverage = box, coverage


class Drawn(PlanStep):
    def __init__(self, children: list[Draw], channel: str) -> None:
        self.box = Box.around([child.box for child in children])
        self.inputs = self.children = children
        self.channel = channel


class Combined(PlanStep):
    def __init__(self, kind: type[Mask], inputs: list[PlanStep]) -> None:
        self.kind, self.inputs = kind, inputs
        first, second = inputs[0].box, inputs[1].box
        if kind is Intersect:
            self.box = first.intersection(second)
        elif kind is Mix:
            self.box = first.union(second.intersection(inputs[2].box))
        else:
            self.box = first if kind is Subtract else first.union(second)


class Draw(PlanStep):
    """Something that is composited, through the product of `masks`."""

    masks: Sequence[PlanStep] = ()
    opacity = 1.0
    blend = "normal"


class Fill(Draw):
    def __init__(self, outline: Scan, source: Array | Shader) -> None:
        self.box, self.outline, self.source = outline.box, outline, source
        self.inputs = self.masks = [outline]
        self.varies = isinstance(source, Shader) and source.varies_along_rows


class Offscreen(Draw):
    def __init__(self, children: list[Draw]) -> None:
        self.box = Box.around([child.box for child in children])
        self.inputs = self.children = children


class Plan:
    def __init__(self, window: Box, settings: Settings, draw_planes: DrawPlanes) -> None:
        self.window, self.settings = window, settings
        self.steps: list[PlanStep] = []
        """Inputs come before their users."""
        self.depth = self._level = 1
        """The most layers that may be open at once."""
        self._atlas = Atlas(draw_planes)
        self._masks: dict[tuple[Mask, Affine], PlanStep] = {}
        self._textures: dict[tuple[Bitmap, int, int], Array] = {}
        self._tiles: dict[tuple[Hashable, Affine, Box], Array] = {}
        self._numbering = Numbering()

    def finish(self, roots: Sequence[PlanStep]) -> None:
        """Hand each step's need down to its inputs, and drop the steps that nothing needs."""
        for root in roots:
            root.need = self.window
        for step in reversed(self.steps):
            # Most are needed whole. A new box for each would set off Python's collector.
            is_whole = step.need.contains(step.box) and not step.box.is_empty
            step.need = need = step.box if is_whole else step.need.intersection(step.box)
            if need is not EMPTY:
                for source in step.inputs:
                    source.need = source.need.union(need)
                if isinstance(step, Fill) and isinstance(step.source, Shader):
                    step.source.prepare(need)
        self.steps = [step for step in self.steps if step.need is not EMPTY]

    def nodes(self, nodes: Sequence[Node], matrix: Affine) -> list[Draw]:
        draws: list[Draw] = []
        for node in nodes:
            box = node.bounds.transformed(matrix)
            if not box.overlaps(self.window):
                continue
            if isinstance(node, Shape) and isinstance(node.paint, Pattern):
                node = as_single_tile(node) or node
            if isinstance(node, Shape):
                outline = Scan(node.geometry, matrix, box)
                draws += self._fill(outline, self._source(node.paint, outline.matrix))
            elif isinstance(node, Image):
                draws += self._fill(Scan(node.outline, matrix, box), self._image(node, matrix))
            elif isinstance(node, Group):
                draws += self._group(node, node.transform.then(matrix))
        limits.check("max_nodes", len(self.steps) / 4, "the number of nodes to draw")
        return draws

    def _on_a_layer(self, nodes: Sequence[Node], matrix: Affine) -> list[Draw]:
        self._level += 1
        self.depth = max(self.depth, self._level)
        draws = self.nodes(nodes, matrix)
        self._level -= 1
        return draws

    def _fill(self, outline: Scan, source: Array | Shader) -> list[Draw]:
        if not outline.matrix.invertible:
            return []
        fill = Fill(outline, source)
        self.steps += (outline, fill)
        return [fill]

    def _source(self, paint: Paint, matrix: Affine) -> Array | Shader:
        if isinstance(paint, Color):
            return _planes_of_color(paint)
        if not paint.transform.then(matrix).invertible:
            return np.zeros((4, 1), np.float32)
        if isinstance(paint, Pattern):
            return self._pattern(paint, paint.transform.then(matrix))
        return GradientShader(paint, matrix, self.settings.sample)

    def _image(self, image: Image, matrix: Affine) -> Shader:
        matrix = image.transform.then(matrix)
        width, height = sampled_size(image.bitmap, matrix, image.smooth)
        key = (image.bitmap, width, height)
        if key not in self._textures:
            self._textures[key] = texture(*key)
        stretch = Box(0, 0, width, height).fitted_into(image.bitmap.box, "none")
        return TextureShader(self._textures[key], stretch.then(matrix), image.smooth)

    def _pattern(self, pattern: Pattern, matrix: Affine) -> Shader:
        tile, only = pattern.tile, pattern.children[0] if len(pattern.children) == 1 else None
        smooth = True
        # A bitmap with a rim, as OpenVG's patterns are, is sampled once and not twice.
        rimmed = isinstance(only, Image) and only.bitmap.box.moved(-1, -1) == tile.grown(1)
        if isinstance(only, Image) and rimmed and only.transform == Affine.translate(-1, -1):
            smooth, width, height = only.smooth, int(tile.width), int(tile.height)
        else:
            largest = max(_LARGEST_TILE, self.window.width, self.window.height)
            width, height = (
                max(1, math.floor(min(length * scale, largest) + _ROUNDING))
                for length, scale in zip((tile.width, tile.height), matrix.axis_scales)
            )
        pixels = Box(0, 0, width, height)
        grid = tile.fitted_into(pixels, "none")
        # Each shape of a hatched chart has a pattern of its own, but their art is the same.
        key = (self._numbering.plain(pattern.children), grid, pixels)
        if key not in self._tiles:
            self._tiles[key] = self._atlas.draw(pattern.children, grid, pixels)
        return TextureShader(self._tiles[key], grid.inverse().then(matrix), smooth, repeat=True)

    def _filtered(self, group: Group, matrix: Affine) -> list[Draw]:
        from maskport.raster.filters import FilterShader

        if group.filters[-1].region.is_empty or not matrix.invertible:
            return []
        inner = Group(group.children, filters=group.filters[:-1])
        shader = FilterShader(group.filters[-1], inner, matrix, self._atlas)
        return self._fill(Scan(shader.outline, IDENTITY), shader)

    def _group(self, group: Group, matrix: Affine) -> list[Draw]:
        if not group.is_layer:
            return self.nodes(group.children, matrix)
        limit, masks = self._group_masks(group, matrix)
        children = (
            self._filtered(group, matrix)
            if group.filters
            else self._on_a_layer(group.children, matrix)
        )
        # In linear light, coverage on a clear layer differs from coverage on the backdrop.
        needs_layer = self.settings.linear and group.isolated
        unblended = not needs_layer and {child.blend for child in children} <= {"normal"}
        if unblended and not masks and group.opacity == 1 and group.blend == "normal":
            for child in children:
                child.box = child.box.intersection(limit)
            return children
        if unblended and len(children) == 1 and group.blend not in OPERATORS:
            # One child needs no layer of its own: it takes the group's effects.
            draw = children[0]
        else:
            draw = Offscreen(children)
            self.steps.append(draw)
        draw.box = (self.window if group.blend in OPERATORS else draw.box).intersection(limit)
        draw.inputs, draw.masks = [*draw.inputs, *masks], [*draw.masks, *masks]
        draw.opacity, draw.blend = draw.opacity * group.opacity, group.blend
        return [draw]

    def _group_masks(self, group: Group, matrix: Affine) -> tuple[Box, list[PlanStep]]:
        """A box that bounds the group, and the coverage that remains to be applied inside it."""
        limit, masks = EVERYWHERE, []
        if group.blend in OPERATORS:
            masks.append(Scan(Geometry.of_box(self.window), IDENTITY))
            self.steps += masks
        steps: list[PlanStep] = [*masks]
        if group.mask is None:
            return limit, steps
        hard = _as_geometry(group.mask)
        if hard and (box := hard.as_rectangle(matrix)):
            content = group.content_bounds.transformed(matrix).on_pixels()
            shown = content.intersection(self.window)
            if box.is_on_pixels or (not steps and box.contains(shown)):
                return box.on_pixels(), steps
        steps.append(self._stored(group.mask, matrix) or self.mask(group.mask, matrix))
        return steps[-1].box, steps

    def _stored(self, mask: Mask, matrix: Affine) -> PlanStep | None:
        key = (mask, matrix)
        if self.settings.stored_masks and key not in self._masks:
            found = self.settings.stored_masks(mask, matrix)
            if found:
                self._masks[key] = Stored(*found)
                self.steps.append(self._masks[key])
        return self._masks.get(key)

    def mask(self, mask: Mask, matrix: Affine) -> PlanStep:
        if (mask, matrix) not in self._masks:
            for key in postorder([(mask, matrix)], self._unplanned_operands):
                if key not in self._masks:
                    self._masks[key] = self._mask_step(*key)
                    limits.check("max_nodes", len(self._masks), "the number of masks to draw")
        return self._masks[mask, matrix]

    def _unplanned_operands(self, key: tuple[Mask, Affine]) -> list[tuple[Mask, Affine]]:
        mask, matrix = key
        if key in self._masks or isinstance(mask, Geometry | Content):
            return []
        if not mask.bounds.transformed(matrix).overlaps(self.window):
            return []
        return _operands(mask, matrix)

    def _mask_step(self, mask: Mask, matrix: Affine) -> PlanStep:
        step: PlanStep
        if not matrix.invertible or not mask.bounds.transformed(matrix).overlaps(self.window):
            step = Level(0)
        elif isinstance(mask, Placed):
            return self._masks[_operands(mask, matrix)[0]]
        elif hard := _as_geometry(mask):
            step = Scan(hard, matrix)
        elif isinstance(mask, Constant):
            step = Level(mask.level)
        elif isinstance(mask, Content):
            step = Drawn(self._on_a_layer(mask.children, matrix), mask.channel)
        else:
            step = Combined(type(mask), [self._masks[key] for key in _operands(mask, matrix)])
        self.steps.append(step)
        return step


@lru_cache(maxsize=1024)
def _planes_of_color(color: Color) -> Array:
    planes = np.array(color.premultiplied(), np.float32)[:, None]
    planes.flags.writeable = False
    return planes


def _as_geometry(mask: Mask) -> Geometry | None:
    """A clip; or what is the same, the commonest of masks: one shape in opaque white."""
    if isinstance(mask, Content) and len(mask.children) == 1:
        shape = mask.children[0]
        return shape.geometry if isinstance(shape, Shape) and shape.paint == WHITE else None
    return mask if isinstance(mask, Geometry) else None


def _operands(mask: Mask, matrix: Affine) -> list[tuple[Mask, Affine]]:
    if isinstance(mask, Placed):
        matrix = mask.transform.then(matrix)
    return [(part, matrix) for part in operands(mask)]
