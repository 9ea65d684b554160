"""One shape as two with shorter paths."""

from dataclasses import replace
from itertools import accumulate

from maskport.geometry import Box, Path
from maskport.ir import Shape
from maskport.ir.paints import is_opaque
from maskport.passes.group_opacity import part_of
from maskport.passes.regions import Cutter

# Opaque halves overlap by this share of their length, so that they meet in no seam.
_OVERLAP = 0.02


def halves(shape: Shape) -> list[Shape]:
    """Subpaths that keep clear of each other are parted; otherwise the shape is cut in two."""
    geometry, subpaths = shape.geometry, shape.geometry.path.subpaths()
    if geometry.stroke and is_opaque(shape.paint) and len(subpaths) > 1:
        sides = [subpaths[: len(subpaths) // 2], subpaths[len(subpaths) // 2 :]]
    else:
        reach = geometry.stroke.reach if geometry.stroke else 0.0
        sides = _parted(subpaths, reach, 0) or _parted(subpaths, reach, 1)
    if sides:
        return [replace(shape, geometry=replace(geometry, path=Path.joined(s))) for s in sides]
    cutter, overlap = Cutter(shape.bounds), _OVERLAP * is_opaque(shape.paint)
    boxes = [Box(-1, -1, 0.5 + overlap, 2), Box(0.5, -1, 2, 2)]
    if shape.bounds.height > shape.bounds.width:
        boxes = [Box(y0, x0, y1, x1) for x0, y0, x1, y1 in boxes]
    whole = cutter.region(geometry)
    regions = (whole & cutter.box(box.transformed(shape.bounds.from_unit)) for box in boxes)
    return [part_of(shape, region, cutter) for region in regions]


def _parted(subpaths: list[Path], reach: float, axis: int) -> list[list[Path]]:
    """Those before and after the gap that is nearest to the middle, if there is a gap."""
    ranked = sorted(subpaths, key=lambda subpath: subpath.hull()[axis])
    boxes = [subpath.hull().grown(reach) for subpath in ranked]
    ends = accumulate((box[axis + 2] for box in boxes), max)
    gaps = [k for k, (end, box) in enumerate(zip(ends, boxes[1:]), 1) if end < box[axis]]
    middle = min(gaps, key=lambda gap: abs(2 * gap - len(ranked)), default=0)
    is_fair = len(ranked) / 8 <= middle <= len(ranked) * 7 / 8
    return [ranked[:middle], ranked[middle:]] if is_fair else []
