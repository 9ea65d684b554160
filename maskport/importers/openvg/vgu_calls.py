"""The VGU utility library: shapes and warps."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from maskport.base import limits
from maskport.geometry import Affine
from maskport.geometry.arrays import Array
from maskport.importers.openvg.context import Context, handler, named, require
from maskport.importers.openvg.memory import Pointer
from maskport.importers.openvg.path_calls import LINE, MOVE, Segment, path_with
from maskport.importers.openvg.state_calls import write
from maskport.io.openvg.enums import ARC_TYPES, CONSTANTS

_ACROSS, _UP, _CORNER = (CONSTANTS[f"VG_{name}_TO_REL"] for name in ("HLINE", "VLINE", "SCCWARC"))
_CLOSE: Segment = (0, ())


@handler
def vguLine(vg: Context, handle: int, *ends: float) -> None:
    path_with(vg, handle, "APPEND_TO").append([(MOVE, ends[:2]), (LINE, ends[2:])])


@handler
def vguPolygon(vg: Context, handle: int, points: Pointer | None, count: int, closed: int) -> None:
    path = path_with(vg, handle, "APPEND_TO")
    values = points.floats(2 * count) if points else []
    require(values)
    sides: list[Segment] = [
        (LINE if k else MOVE, values[k : k + 2]) for k in range(0, len(values), 2)
    ]
    path.append([*sides, _CLOSE] if closed else sides)


@handler
def vguRect(vg: Context, handle: int, x: float, y: float, width: float, height: float) -> None:
    path = path_with(vg, handle, "APPEND_TO")
    require(width > 0 and height > 0)
    path.append(
        [(MOVE, (x, y)), (_ACROSS, (width,)), (_UP, (height,)), (_ACROSS, (-width,)), _CLOSE]
    )


@handler
def vguRoundRect(
    vg: Context, handle: int, x: float, y: float, width: float, height: float, *corner: float
) -> None:
    path = path_with(vg, handle, "APPEND_TO")
    require(width > 0 and height > 0)
    rx, ry = (min(max(size, 0), side) / 2 for size, side in zip(corner, (width, height)))
    segments: list[Segment] = [(MOVE, (x + rx, y))]
    for sign in (1, -1):
        segments += [
            (_ACROSS, (sign * (width - 2 * rx),)),
            (_CORNER, (rx, ry, 0, sign * rx, sign * ry)),
            (_UP, (sign * (height - 2 * ry),)),
            (_CORNER, (rx, ry, 0, -sign * rx, sign * ry)),
        ]
    path.append([*segments, _CLOSE])


@handler
def vguEllipse(vg: Context, handle: int, x: float, y: float, width: float, height: float) -> None:
    path = path_with(vg, handle, "APPEND_TO")
    require(width > 0 and height > 0)
    halves = [(_CORNER, (width / 2, height / 2, 0, step, 0)) for step in (-width, width)]
    path.append([(MOVE, (x + width / 2, y)), *halves, _CLOSE])


@handler
def vguArc(
    vg: Context,
    handle: int,
    x: float,
    y: float,
    width: float,
    height: float,
    start: float,
    extent: float,
    kind: int,
) -> None:
    path, ending = path_with(vg, handle, "APPEND_TO"), named(ARC_TYPES, kind)
    require(width > 0 and height > 0)
    limits.check("max_nodes", abs(extent) / 18, "the number of segments in an arc")
    frame = Affine(width / 2, 0, 0, height / 2, x, y)
    at = lambda degrees: frame.apply(*Affine.rotate(degrees)[:2])
    code = CONSTANTS["VG_SCCWARC_TO_ABS" if extent > 0 else "VG_SCWARC_TO_ABS"]
    turns = [math.copysign(180 * k, extent) for k in range(1, math.ceil(abs(extent) / 180))]
    segments: list[Segment] = [(MOVE, at(start))]
    segments += [(code, (width / 2, height / 2, 0, *at(start + turn))) for turn in (*turns, extent)]
    endings: dict[str, list[Segment]] = {
        "VGU_ARC_PIE": [(LINE, (x, y)), _CLOSE],
        "VGU_ARC_CHORD": [_CLOSE],
    }
    path.append(segments + endings.get(ending, []))


def _inverse(matrix: Array) -> Array:
    require(1e-30 < abs(np.linalg.det(matrix)) < math.inf, "BAD_WARP")
    return np.linalg.inv(matrix)


def _square_to_quad(corners: Sequence[float]) -> Array:
    """The corners are the images of (0, 0), (1, 0), (0, 1) and (1, 1)."""
    origin, across, up, far = np.c_[np.reshape(corners, (4, 2)), np.ones(4)]
    weights = _inverse(np.transpose([-origin, across, up])) @ far
    require(weights.all(), "BAD_WARP")
    origin, across, up = weights[0] * origin, weights[1] * across, weights[2] * up
    return np.transpose([across - origin, up - origin, origin])


def _answer(matrix: Array, out: Pointer | None) -> None:
    require(out is not None)
    write(out, (matrix / (matrix[2, 2] or 1)).T.ravel())


@handler
def vguComputeWarpSquareToQuad(vg: Context, *arguments: Any) -> None:
    _answer(_square_to_quad(arguments[:8]), arguments[8])


@handler
def vguComputeWarpQuadToSquare(vg: Context, *arguments: Any) -> None:
    _answer(_inverse(_square_to_quad(arguments[:8])), arguments[8])


@handler
def vguComputeWarpQuadToQuad(vg: Context, *arguments: Any) -> None:
    _answer(
        _square_to_quad(arguments[:8]) @ _inverse(_square_to_quad(arguments[8:16])), arguments[16]
    )
