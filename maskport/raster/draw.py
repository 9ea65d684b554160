"""Draw nodes or a mask into arrays, one band of rows at a time."""

from collections.abc import Callable, Hashable, Iterator, Sequence

import numpy as np

from maskport.base import progress
from maskport.geometry import IDENTITY, Affine, Box
from maskport.geometry.arrays import Array
from maskport.ir import Mask, Node
from maskport.raster.color import packed, unpacked
from maskport.raster.coverage import NO_CELLS, Scanner
from maskport.raster.painter import Painter
from maskport.raster.plan import Plan, PlanStep, Scan, Settings
from maskport.raster.runs import Runs

DEFAULTS = Settings()
# A few shapes, mostly flat, make few runs, so their bands can be this many times as tall.
_MANY_OUTLINES = 4000
_FLAT_BAND = 8


def _new_plan(window: Box, settings: Settings) -> Plan:
    inner = settings._replace(stored_masks=None)
    return Plan(window, settings, lambda nodes, grid, box: draw_planes(nodes, grid, box, inner))


def _twin_key(outline: Scan) -> Hashable:
    shape = outline.geometry
    return shape.path, shape.rule, shape.stroke, shape.antialias, outline.matrix, outline.need


def _painters(
    plan: Plan, roots: Sequence[PlanStep], key: Callable[[Scan], Hashable] = id
) -> Iterator[Painter]:
    """Outlines with the same key are scanned once."""
    plan.finish(roots)
    window, scanner = plan.window, None
    outlines = [step for step in plan.steps if isinstance(step, Scan)]
    if outlines:
        twins: dict[Hashable, list[Scan]] = {}
        for outline in outlines:
            twins.setdefault(key(outline), []).append(outline)
        groups = list(twins.values())
        paths = [(first.geometry, first.matrix, first.need) for first, *_ in groups]
        scanner = Scanner(paths, window, plan.settings.sample)
        for slot, index in enumerate(scanner.order):
            for outline in groups[index]:
                outline.slot = slot
    pixels = plan.settings.band_pixels // (1 + plan.depth // 8)
    varying = sum(step.need.width * step.need.height for step in plan.steps if step.varies)
    if len(outlines) < _MANY_OUTLINES and varying < pixels:
        pixels *= _FLAT_BAND
    left, top, right, bottom = window.ints()
    rows = max(1, pixels // (right - left))
    while top < bottom:
        stop = min(top + rows, bottom)
        cells = scanner.scan(top, stop) if scanner else NO_CELLS
        if cells is None:
            rows = (stop - top) // 2
        else:
            yield Painter(plan, roots, Box(left, top, right, stop), cells)
            top = stop


def _bands(
    nodes: Sequence[Node], matrix: Affine, window: Box, settings: Settings
) -> Iterator[tuple[slice, Runs, Array]]:
    plan = _new_plan(window, settings)
    draws = plan.nodes(nodes, matrix)
    for painter in _painters(plan, draws):
        runs = painter.runs
        rows = slice(runs.top - int(window.y0), runs.bottom - int(window.y0))
        yield rows, runs, painter.layer(draws, 0, runs.count).data


def draw_planes(
    nodes: Sequence[Node], matrix: Affine, window: Box, settings: Settings = DEFAULTS
) -> Array:
    """Premultiplied float planes, 4 x height x width, of a box of whole pixels."""
    planes = np.empty((4, int(window.height), int(window.width)), np.float32)
    for rows, runs, values in _bands(nodes, matrix, window, settings):
        band = runs.expand(values)
        if band.shape == planes.shape:
            return band
        planes[:, rows] = band
    return planes


def coverage_of(mask: Mask, matrix: Affine, window: Box, settings: Settings = DEFAULTS) -> Array:
    """A mask's coverage as floats, height x width."""
    plan = _new_plan(window, settings)
    root = plan.mask(mask, matrix)
    return np.concatenate(
        [
            painter.runs.expand(painter.coverage(root).over(0, painter.runs.count))
            for painter in _painters(plan, [root])
        ]
    )


def picture(
    nodes: Sequence[Node],
    window: Box,
    matrix: Affine = IDENTITY,
    settings: Settings = DEFAULTS,
    samples: int | None = None,
    premultiplied: bool = False,
) -> Array:
    """uint8 pixels, height x width x 4."""
    progress.tell("drawing")
    shape = int(window.height), int(window.width)
    if samples is None:
        for rows, runs, values in _bands(nodes, matrix, window, settings):
            progress.tell("drawing", rows.stop, shape[0])
            parts = [packed(values[:, part], premultiplied) for part in runs.slices(0, runs.count)]
            band = runs.expand(np.concatenate(parts) if parts[1:] else parts[0])
            if band.shape == shape:
                return unpacked(band)
            if rows.start == 0:
                words = np.empty(shape, "<u4")
            words[rows] = band
        return unpacked(words)
    words = np.empty(shape, "<u4")
    left, top, right, bottom = window.ints()
    height = max(1, 8 * settings.band_pixels // (right - left))
    for y in range(top, bottom, height):
        progress.tell("drawing", y - top, len(words))
        slab = Box(left, y, right, min(y + height, bottom))
        total = np.zeros((4, int(slab.height), int(slab.width)), np.float32)
        for point in sample_points(samples):
            total += draw_planes(nodes, matrix, slab, settings._replace(sample=point))
        words[y - top : y - top + height] = packed(total / samples, premultiplied)
    return unpacked(words)


def pictures(
    versions: Sequence[Sequence[Node]], window: Box, matrix: Affine, settings: Settings = DEFAULTS
) -> list[Array]:
    """Premultiplied uint8 pixels of each. They share one scan, which is most of what an icon costs."""
    plan = _new_plan(window, settings)
    layers = [plan.nodes(nodes, matrix) for nodes in versions]
    bands: list[list[Array]] = [[] for _ in layers]
    for painter in _painters(plan, [draw for draws in layers for draw in draws], _twin_key):
        for own, draws in zip(bands, layers):
            values = painter.layer(draws, 0, painter.runs.count).data
            own.append(painter.runs.expand(packed(values, keep_premultiplied=True)))
    return [unpacked(np.concatenate(own) if own[1:] else own[0]) for own in bands]


def sample_points(count: int) -> list[complex]:
    """Hammersley points, each alone in its row and its column.

    One sample lies at the pixel's centre.
    """
    columns = sorted(range(count), key=lambda index: f"{index:016b}"[::-1])
    return [complex(column + 0.5, row + 0.5) / count for row, column in enumerate(columns)]
