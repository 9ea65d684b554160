"""A long stroke under a hard mask: most of it stays a stroke, and only its ends become outlines.

A chart's line has thousands of points. Outlined whole, it would be many times its size, and overlap
itself more often than a boolean can follow. The two parts overlap a little, so they must be
opaque, or faded together.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from maskport.geometry import IDENTITY, Affine, Path
from maskport.geometry.booleans import Region
from maskport.geometry.cubics import contours_of
from maskport.geometry.line_cutting import parts_inside
from maskport.geometry.offset import stroke_outline
from maskport.ir import Geometry
from maskport.passes.shape_cutting import ShapeCutter

# With fewer segments, one outline is shorter than two elements.
_LONG = 200


class Split(NamedTuple):
    """Both are in the stroke's own user space."""

    inner: Geometry
    """A stroke, which lies inside the region."""
    border: Path
    """The outline of what runs near the region's edge, not yet cut."""


def is_long(geometry: Geometry) -> bool:
    pen = geometry.stroke
    is_plain = pen is not None and not pen.dashes and geometry.transform == IDENTITY
    return is_plain and len(geometry.path.verbs) > _LONG


def split(geometry: Geometry, region: Region, matrix: Affine, cutter: ShapeCutter) -> Split:
    assert geometry.stroke
    path, pen, to_work = geometry.path, geometry.stroke, matrix.then(cutter.to_work)
    tolerance = cutter.off_by / matrix.stretch
    near = (pen.reach + 2 * tolerance) * to_work.stretch
    overlap = (pen.width / 2 + 2 * tolerance) * to_work.stretch
    within = lambda zone: parts_inside(path, zone.outline(to_work.inverse()), False, tolerance)
    if box := region.rectangle:
        inner = within(Region.of_box(box.grown(-near)))
    else:
        inner = within(region - region.along_edge(near))
    # The new ends get no caps, as those could stick out at a bend.
    butt = pen._replace(cap="butt")
    edge = region.along_edge(near + overlap)
    outlines = [stroke_outline(within(edge), butt, tolerance)]
    if pen.cap != "butt":
        outlines.append(stroke_outline(_ends(path, tolerance), pen, tolerance))
    return Split(replace(geometry, path=inner, stroke=butt), Path.joined(outlines))


def _ends(path: Path, length: float) -> Path:
    """A short line at each open end, to carry its cap."""
    stubs = []
    for segments, closed in contours_of(path):
        first, last = segments[0], segments[-1]
        ends = () if closed else ((first.p0, first.heading_in), (last.p3, -last.heading_out))
        for end, inward in ends:
            other = end + inward * length
            stubs.append(Path("ML", (end.real, end.imag, other.real, other.imag)))
    return Path.joined(stubs)
