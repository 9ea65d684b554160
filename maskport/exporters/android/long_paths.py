"""One shape as two with shorter paths."""

from dataclasses import replace
from itertools import accumulate

from maskport.geometry import Box, Path
from maskport.geometry.line_cutting import parts_inside
from maskport.geometry.shapes import rectangle
from maskport.ir import Shape
from maskport.ir.paints import is_opaque
from maskport.passes.group_opacity import part_of
from maskport.passes.regions import Cutter

# Opaque halves overlap by this share of their length, so that they meet in no seam.
_OVERLAP = 0.02


def halves(shape: Shape) -> list[Shape]:
    """Subpaths that keep clear of each other are parted; otherwise a fill is cut in two.

    A stroke that cannot be parted is only outlined, to be cut as a fill next.
    """
    geometry, subpaths = shape.geometry, shape.geometry.path.subpaths()
    if geometry.stroke and is_opaque(shape.paint) and len(subpaths) > 1:
        sides = [subpaths[: len(subpaths) // 2], subpaths[len(subpaths) // 2 :]]
    else:
        reach = geometry.stroke.reach if geometry.stroke else 0.0
        sides = _parted(subpaths, reach, 0) or _parted(subpaths, reach, 1)
    if sides:
        paths = [Path.joined(side) for side in sides]
    elif geometry.stroke:
        cutter = Cutter(shape.bounds)
        return [part_of(shape, cutter.region(geometry), cutter)]
    else:
        box, overlap = geometry.path.hull(), _OVERLAP * is_opaque(shape.paint)
        shares = [Box(-1, -1, 0.5 + overlap, 2), Box(0.5, -1, 2, 2)]
        if box.height > box.width:
            shares = [Box(y0, x0, y1, x1) for x0, y0, x1, y1 in shares]
        paths = [_fill_inside(subpaths, share.transformed(box.from_unit)) for share in shares]
    return [replace(shape, geometry=replace(geometry, path=path)) for path in paths]


def _fill_inside(subpaths: list[Path], box: Box) -> Path:
    """Only one side of the box cuts, so lines along it mend each outline and keep its winding."""
    loops = []
    for subpath in subpaths:
        closed = subpath._replace(verbs=subpath.verbs.rstrip("Z") + "Z")
        left = parts_inside(closed, rectangle(box), False, 1e-7 * (box.width + box.height))
        if left.verbs:
            loops.append(left._replace(verbs="M" + left.verbs[1:].replace("M", "L")))
    return Path.joined(loops)


def _parted(subpaths: list[Path], reach: float, axis: int) -> list[list[Path]]:
    """Those before and after the gap that is nearest to the middle, if there is a gap."""
    ranked = sorted(subpaths, key=lambda subpath: subpath.hull()[axis])
    boxes = [subpath.hull().grown(reach) for subpath in ranked]
    ends = accumulate((box[axis + 2] for box in boxes), max)
    gaps = [k for k, (end, box) in enumerate(zip(ends, boxes[1:]), 1) if end < box[axis]]
    middle = min(gaps, key=lambda gap: abs(2 * gap - len(ranked)), default=0)
    is_fair = len(ranked) / 8 <= middle <= len(ranked) * 7 / 8
    return [ranked[:middle], ranked[middle:]] if is_fair else []
