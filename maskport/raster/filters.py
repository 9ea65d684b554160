"""Running a filter: the grid that it works on, and the pixels that each primitive must make."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from maskport.base import limits
from maskport.geometry import EMPTY, IDENTITY, Affine, Box
from maskport.geometry.arrays import Array
from maskport.ir import WHITE, Filter, Geometry, Image, Node, Shape
from maskport.ir import filters as f
from maskport.raster.atlas import Atlas
from maskport.raster.color import converted
from maskport.raster.filter_operations import CLEAR, Patch, Place, apply, paints_clear_pixels
from maskport.raster.images import PlanesShader, TextureShader, enlarged
from maskport.raster.shader import Shader

# A filter that ends in a blur wider than this runs on a grid where the blur is _COARSE_SIGMA.
# The first lies off 5, which art often has exactly.
_WIDE_SIGMA = 5.03
_COARSE_SIGMA = 3.5
# A region this little over a whole number of pixels is that number, whichever way it was rounded.
_SLACK = 0.013
# Off 1, so that a bitmap at its own size is clearly not enlarged.
_ENLARGED = 1.013
_PIXELS_AT_ONCE = 1 << 20
# A filter holds several float buffers, so each may have only this share of the pixel limit.
_BUFFER_COST = 16
# These tell left from right on the grid, so it may not be mirrored.
_DIRECTED = f.Convolution | f.Lighting | f.Displacement
# These leave their first input in the colour space that it has.
_ONLY_MOVES = f.Offset | f.Tile | f.Displacement


def _in_pixels(operation: f.Operation, x: float, y: float) -> f.Operation:
    size = lambda length, scale: min(abs(length * scale), 1e9)
    shift = lambda length, scale: max(-1e9, min(length * scale, 1e9))
    if isinstance(operation, f.Offset | f.DropShadow):
        operation = operation._replace(dx=shift(operation.dx, x), dy=shift(operation.dy, y))
    if isinstance(operation, f.Blur | f.Morphology | f.DropShadow):
        operation = operation._replace(x=size(operation.x, x), y=size(operation.y, y))
    return operation


def _coarseness(effect: Filter, x: float, y: float) -> float:
    last = effect.primitives[-1].operation
    smooth = f.Flood | f.Blend | f.Blur | f.Offset | f.Merge
    if not isinstance(last, f.Blur) or not all(
        isinstance(step.operation, smooth) and step.region is None for step in effect.primitives
    ):
        return 1.0
    sigma = min(last.x * x, last.y * y)
    return sigma / _COARSE_SIGMA if sigma > _WIDE_SIGMA else 1.0


def _reach(operation: f.Operation, grid: Affine) -> tuple[int, int]:
    """How many pixels an operation can move ink, once its lengths are in pixels."""
    x, y = f.reach(operation)
    if isinstance(operation, f.Lighting):
        x = y = 1
    elif isinstance(operation, f.Convolution):
        x, y = operation.columns, len(operation.kernel) // operation.columns
    elif isinstance(operation, f.Displacement):
        x, y = (min(abs(operation.scale) * scale / 2 + 1, 1e9) for scale in (grid.a, grid.d))
    return math.ceil(x), math.ceil(y)


class FilterShader(Shader):
    def __init__(self, effect: Filter, source: Node, matrix: Affine, atlas: Atlas) -> None:
        self._source, self._atlas, self._draw = source, atlas, atlas.draw
        region, bounds = effect.region, source.bounds
        x, y = matrix.axis_scales
        coarseness = _coarseness(effect, x, y)
        directed = any(isinstance(step.operation, _DIRECTED) for step in effect.primitives)
        mirrors = directed and min(matrix.a, matrix.d) < 0
        if matrix.is_upright and coarseness == 1 and not mirrors:
            self._grid = matrix
        else:
            # Browsers too filter upright, and then turn the result.
            width, height = (
                max(1, math.ceil(min(length / coarseness, 1e12) - _SLACK))
                for length in (region.width * x, region.height * y)
            )
            self._grid = region.fitted_into(Box(0, 0, width, height), "none")
        self._to_device = IDENTITY if self._grid is matrix else self._grid.inverse().then(matrix)
        self._region = region.transformed(self._grid).on_pixels()
        self._content = bounds.transformed(self._grid).on_pixels().intersection(self._region)
        self._steps = [
            step._replace(
                operation=_in_pixels(step.operation, self._grid.a, self._grid.d),
                region=(step.region or region).transformed(self._grid).on_pixels(),
            )
            for step in effect.primitives
        ]
        self._extents = self._reached()
        self._slab: tuple[int, Shader] | None = None
        self._booked: tuple[dict[int, Box], Callable[[], Array]] | None = None

    def _region_of(self, index: int) -> Box:
        own = self._steps[index].region if index >= 0 else None
        return self._region.intersection(own or self._region)

    def _reached(self) -> dict[int, Box]:
        """Where each result can be other than clear."""
        extents = {f.SOURCE: self._content, f.SOURCE_ALPHA: self._content}
        for index, step in enumerate(self._steps):
            cut = self._region_of(index)
            inputs = Box.around(extents[source] for source in step.inputs)
            grown = inputs.grown(*_reach(step.operation, self._grid))
            extents[index] = cut if paints_clear_pixels(step.operation) else cut.intersection(grown)
        return extents

    @property
    def outline(self) -> Geometry:
        """The part of the device that the result can touch."""
        box = self._extents[len(self._steps) - 1].grown(1).intersection(self._region)
        return Geometry.of_box(box, self._to_device)

    def prepare(self, box: Box) -> None:
        self._box = box
        margin = sum(max(_reach(step.operation, self._grid)) for step in self._steps)
        scale = self._to_device.stretch
        self._slab_rows = int(max(_PIXELS_AT_ONCE * scale**2 / box.width, 4 * margin * scale, 64))
        self._slab_rows = min(self._slab_rows, int(box.height))
        if self._slab_rows == box.height:
            needs = self._needed(self._under(box))
            if not needs[f.SOURCE].is_empty:
                source = self._atlas.book(self._source, self._grid, needs[f.SOURCE])
                self._booked = needs, source

    def shade(self, columns: Array, rows: Array) -> Array:
        top = int(self._box.y0)
        first, last = ((int(row) - top) // self._slab_rows for row in (rows[0], rows[-1]))
        cuts = rows.searchsorted(top + np.arange(first, last + 2) * self._slab_rows)
        parts = [
            self._shader_of(slab).shade(columns[a:b], rows[a:b])
            for slab, a, b in zip(range(first, last + 1), cuts, cuts[1:])
            if a < b
        ]
        if rows[-1] >= self._box.y1 - 1:
            self._slab = None
        return parts[0] if len(parts) == 1 else np.concatenate(parts, axis=1)

    def _shader_of(self, slab: int) -> Shader:
        """Large results are made a slab of rows at a time, to bound memory."""
        if self._slab is None or self._slab[0] != slab:
            x0, top, x1, bottom = self._box
            top += slab * self._slab_rows
            rows = Box(x0, top, x1, min(top + self._slab_rows, bottom))
            self._slab = slab, self._shader_over(rows)
        return self._slab[1]

    def _under(self, box: Box) -> Box:
        """The part of the grid that a box of the device shows."""
        if self._to_device is IDENTITY:
            return box
        wanted = box.transformed(self._to_device.inverse()).grown(1).on_pixels()
        wanted = wanted.intersection(self._region)
        return Box.sized(self._region.x0, self._region.y0, 1, 1) if wanted.is_empty else wanted

    def _shader_over(self, box: Box) -> Shader:
        wanted = self._under(box)
        if self._to_device is IDENTITY:
            return PlanesShader(self._run(box), box)
        placing = Affine.translate(wanted.x0, wanted.y0).then(self._to_device)
        shader = TextureShader(self._run(wanted), placing, smooth=True)
        shader.prepare(box)
        return shader

    def _needed(self, wanted: Box) -> dict[int, Box]:
        needs = dict.fromkeys(self._extents, EMPTY)
        needs[len(self._steps) - 1] = wanted
        for index in reversed(range(len(self._steps))):
            needs[index] = needs[index].intersection(self._extents[index])
            operation = self._steps[index].operation
            grown = needs[index].grown(*_reach(operation, self._grid))
            wraps = isinstance(operation, f.Convolution) and operation.edges == "wrap"
            if (wraps or isinstance(operation, f.Tile)) and not grown.is_empty:
                grown = self._region
            for source in self._steps[index].inputs:
                source = max(source, f.SOURCE)
                needs[source] = needs[source].union(grown)
        needs[f.SOURCE] = needs[f.SOURCE].intersection(self._content)
        for box in needs.values():
            if not box.is_empty:
                what = f"the memory for a filter over {box.width:g} x {box.height:g} pixels"
                limits.check("max_pixels", box.width * box.height * _BUFFER_COST, what)
                limits.check("max_side", max(box.width, box.height) / 2, what)
        return needs

    def _picture(self, nodes: Sequence[Node], box: Box) -> Array:
        """Browsers enlarge the bitmap of an <feImage> by a cubic, unlike that of an <image>."""
        image = nodes[0] if len(nodes) == 1 else None
        if isinstance(image, Image) and image.smooth:
            matrix = image.transform.then(self._grid)
            if matrix.is_upright and min(matrix.axis_scales) > _ENLARGED:
                inside = self._draw([Shape(image.outline, WHITE)], self._grid, box)
                return enlarged(image.bitmap, matrix, box) * inside
        return self._draw(nodes, self._grid, box)

    def _run(self, wanted: Box) -> Array:
        booked, self._booked = self._booked, None
        needs = booked[0] if booked else self._needed(wanted)
        box, source = needs[f.SOURCE], CLEAR
        if not box.is_empty:
            source = Patch(
                box, booked[1]() if booked else self._draw([self._source], self._grid, box)
            )
        results = {f.SOURCE: (source, False)}
        last_use = {k: index for index, step in enumerate(self._steps) for k in step.inputs}
        if f.SOURCE_ALPHA in last_use:
            only_alpha = np.array([0, 0, 0, 1], np.float32).reshape(4, 1, 1)
            results[f.SOURCE_ALPHA] = Patch(source.box, source.planes * only_alpha), False
        del source
        for index, step in enumerate(self._steps):
            box, linear, result = needs[index], step.linear, CLEAR
            if not box.is_empty and isinstance(step.operation, f.Picture):
                result = Patch(box, self._picture(step.operation.children, box))
                linear = False
            elif not box.is_empty:
                if isinstance(step.operation, _ONLY_MOVES):
                    linear = results[step.inputs[0]][1]
                spaces = [linear, *[step.linear] * len(step.inputs)]
                inputs = [_in_space(*results[k], space) for k, space in zip(step.inputs, spaces)]
                first = step.inputs[0] if step.inputs else f.SOURCE
                frame = (self._steps[first].region if first >= 0 else None) or self._region
                place = Place(box, self._region_of(index), frame, self._grid, linear)
                result = Patch(box, apply(step.operation, inputs, place))
            results = {k: v for k, v in results.items() if last_use.get(k, -1) > index}
            results[index] = result, linear
        return _in_space(*results[len(self._steps) - 1], False).over(wanted)


def _in_space(patch: Patch, is_linear: bool, linear: bool) -> Patch:
    if is_linear == linear or not patch.planes[:3].any():
        return patch
    return Patch(patch.box, converted(patch.planes, linear))
