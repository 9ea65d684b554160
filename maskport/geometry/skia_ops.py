"""One path boolean by skia-pathops, tried in several ways.

Skia works in 32-bit floats with absolute tolerances, so give it coordinates of some thousands.
Where edges coincide or curves touch, it may fail, or return a wrong path without a word. Its
faults depend on the last bits of the coordinates, so the same question put otherwise mostly works.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Literal, NamedTuple

import pathops

from maskport.geometry.affine import Affine
from maskport.geometry.flatten import TOLERANCE, as_polygons
from maskport.geometry.path import Path, PathBuilder

Operator = Literal["union", "intersection", "difference"]


class Fill(NamedTuple):
    path: Path
    even_odd: bool = False

    def transformed(self, matrix: Affine) -> Fill:
        return Fill(self.path.transformed(matrix), self.even_odd)


_Way = Callable[[Fill, Fill, Operator], Fill]

# Any odd numbers will do, so long as they change every coordinate's last bits.
_OTHER_FRAMES = (
    Affine.translate(-2048.37, -2047.81).then(Affine.scale(0.0613, 0.0613)),
    Affine.translate(-2011.3, -2090.9).then(Affine.rotate(31.7)).then(Affine.scale(0.371, 0.371)),
)
# Enough to part edges that coincide, and far too little to see.
_NUDGES = (Affine.translate(0.031, 0.047), Affine.translate(-0.073, 0.029))
# Well below what the check of a result forgives.
_FLATNESS = 0.08
# Skia tries every pair of edges: with more, each attempt would take seconds.
_MOST_EDGES = 6000


def to_skia(fill: Fill) -> pathops.Path:
    rule = pathops.FillType.EVEN_ODD if fill.even_odd else pathops.FillType.WINDING
    result = pathops.Path(fillType=rule)
    draw = {"M": result.moveTo, "L": result.lineTo, "C": result.cubicTo, "Z": result.close}
    for verb, coords in fill.path.segments():
        draw[verb](*coords)
    return result


def _from_skia(path: pathops.Path) -> Fill:
    pen, verbs = PathBuilder(), pathops.PathVerb
    draw: dict[int, Callable[..., None]] = {
        verbs.LINE: pen.line, verbs.QUAD: pen.quad, verbs.CUBIC: pen.cubic, verbs.CLOSE: pen.close,
    }  # fmt: skip
    for verb, points in path:
        if verb not in draw:
            pen.close()
        draw.get(verb, pen.move)(*sum(points, ()))
    pen.close()
    return Fill(pen.path(), path.fillType == pathops.FillType.EVEN_ODD)


def _plainly(a: Fill, b: Fill, operator: Operator) -> Fill:
    kind = pathops.PathOp[operator.upper()]
    return _from_skia(
        pathops.op(to_skia(a), to_skia(b), kind, fix_winding=False, keep_starting_points=False)
    )


def _simplified(fill: Fill) -> Fill:
    return _from_skia(
        pathops.simplify(to_skia(fill), fix_winding=False, keep_starting_points=False)
    )


def _simplified_first(a: Fill, b: Fill, operator: Operator) -> Fill:
    return _plainly(_simplified(a), _simplified(b), operator)


def _in_frame(frame: Affine, way: _Way, a: Fill, b: Fill, operator: Operator) -> Fill:
    return way(a.transformed(frame), b.transformed(frame), operator).transformed(frame.inverse())


def _nudged(nudge: Affine, way: _Way, a: Fill, b: Fill, operator: Operator) -> Fill:
    return way(a, b.transformed(nudge), operator)


def _flattened(a: Fill, b: Fill, operator: Operator) -> Fill:
    zoom = Affine.scale(TOLERANCE / _FLATNESS, TOLERANCE / _FLATNESS)
    a, b = (f._replace(path=as_polygons(f.path, zoom)) if f.path.verbs else f for f in (a, b))
    if len(a.path.verbs) + len(b.path.verbs) > _MOST_EDGES:
        raise pathops.PathOpsError
    return _plainly(a, b, operator)


def _ways() -> Iterator[_Way]:
    for way in (_plainly, _simplified_first, _flattened):
        yield way
        yield from (partial(_in_frame, frame, way) for frame in _OTHER_FRAMES)
        yield from (partial(_nudged, nudge, way) for nudge in _NUDGES)


def attempts(a: Fill, b: Fill, operator: Operator) -> Iterator[Fill]:
    """Results that may be right, the likeliest to be neat first."""
    for way in _ways():
        with suppress(pathops.PathOpsError):
            yield way(a, b, operator)
