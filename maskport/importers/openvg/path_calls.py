"""Path objects, and the calls that build and measure them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from maskport.base import limits
from maskport.geometry import Affine, Path
from maskport.geometry.arrays import Array, centred_steps, unit
from maskport.geometry.flatten import curves_of
from maskport.geometry.pathdata import CommandPen
from maskport.importers.openvg.context import Context, handler, named, require
from maskport.importers.openvg.memory import BYTE, DOUBLE, FLOAT, INT, SHORT, Pointer, as_elements
from maskport.importers.openvg.state_calls import write
from maskport.io.openvg.enums import CONSTANTS, DATATYPES, SEGMENT_COMMANDS, SEGMENT_COORDINATES

Segment = tuple[int, Sequence[float]]
"""A segment's code and its coordinates, after scale and bias."""

_ELEMENTS = (BYTE, SHORT, INT, FLOAT)
MOVE, LINE, CUBIC = (CONSTANTS[f"VG_{name}_TO_ABS"] for name in ("MOVE", "LINE", "CUBIC"))
_FIRST_ARC = CONSTANTS["VG_SCCWARC_TO"]


def _draw(pen: CommandPen, code: int, values: Sequence[float]) -> None:
    command = SEGMENT_COMMANDS[code >> 1]
    if command == "A" and tuple(values[3:]) == ((0, 0) if code & 1 else (pen.x, pen.y)):
        # SVG leaves out an arc that ends where it starts. Here it is a line, which has caps.
        command, values = "L", values[3:]
    elif command == "A":
        # Counter-clockwise with y up is towards greater angles.
        large, clockwise = divmod((code - _FIRST_ARC) >> 1, 2)
        values = (*values[:3], large, not clockwise, *values[3:])
    pen.draw(command, bool(code & 1), values)


class VGPath:
    def __init__(self, datatype: int, scale: float, bias: float, capabilities: int) -> None:
        self.datatype, self.scale, self.bias = datatype, scale, bias
        self.capabilities = capabilities & CONSTANTS["VG_PATH_CAPABILITY_ALL"]
        self.segments: list[Segment] = []
        self._path: Path | None = None

    def parameters(self) -> dict[str, Any]:
        return {
            "VG_PATH_FORMAT": 0,
            "VG_PATH_DATATYPE": self.datatype,
            "VG_PATH_SCALE": self.scale,
            "VG_PATH_BIAS": self.bias,
            "VG_PATH_NUM_SEGMENTS": len(self.segments),
            "VG_PATH_NUM_COORDS": sum(len(values) for _, values in self.segments),
        }

    def splice(self, start: int, stop: int, codes: Sequence[int], raw: Array) -> None:
        values, at = (as_elements(raw, DOUBLE) * self.scale + self.bias).tolist(), 0
        segments = []
        for code in codes:
            segments.append((code, values[at : at + SEGMENT_COORDINATES[code >> 1]]))
            at += len(segments[-1][1])
        self.segments[start:stop], self._path = segments, None
        limits.check("max_nodes", len(self.segments), "the number of segments in a path")

    def read(self, start: int, stop: int, codes: Sequence[int], data: Pointer | None) -> None:
        require(data is not None)
        assert data is not None
        count = sum(SEGMENT_COORDINATES[code >> 1] for code in codes)
        self.splice(start, stop, codes, data.items(count, _ELEMENTS[self.datatype]))

    def append(self, segments: Iterable[Segment]) -> None:
        """Store segments as this path's datatype would."""
        listed, element = list(segments), _ELEMENTS[self.datatype]
        limits.check(
            "max_nodes", len(self.segments) + len(listed), "the number of segments in a path"
        )
        raw = (
            np.array([value for _, values in listed for value in values]) - self.bias
        ) / self.scale
        raw = as_elements(raw if element.kind == "f" else np.floor(raw + 0.5), element)
        self.splice(len(self.segments), len(self.segments), [code for code, _ in listed], raw)

    def path(self) -> Path:
        if self._path is None:
            self._path = self.part(0, len(self.segments))
        return self._path

    def part(self, start: int, stop: int) -> Path:
        pen = CommandPen(shared_reflection=True)
        for index, segment in enumerate(self.segments[:stop]):
            if index == start > 0:
                pen.verbs[:], pen.coords[:] = ["M"], [pen.x, pen.y]
            _draw(pen, *segment)
        return pen.path()

    def normalised(self) -> Iterator[Segment]:
        """Absolute moves, lines, cubics and arcs."""
        pen = CommandPen(shared_reflection=True)
        for code, values in self.segments:
            _draw(pen, code, values)
            command = SEGMENT_COMMANDS[code >> 1]
            if command in "QCTS":
                yield CUBIC, pen.coords[-6:]
            elif command == "A":
                yield code & ~1, (*values[:3], pen.x, pen.y)
            else:
                yield {"Z": (0, ()), "M": (MOVE, (pen.x, pen.y))}.get(
                    command, (LINE, (pen.x, pen.y))
                )


def path_with(vg: Context, handle: int, *capabilities: str) -> VGPath:
    path = vg.find(handle, VGPath)
    for name in capabilities:
        require(path.capabilities & CONSTANTS["VG_PATH_CAPABILITY_" + name], "PATH_CAPABILITY")
    return path


@handler
def vgCreatePath(
    vg: Context,
    layout: int,
    datatype: int,
    scale: float,
    bias: float,
    _: int,
    __: int,
    capabilities: int,
) -> int:
    require(layout == 0, "UNSUPPORTED_PATH_FORMAT")
    named(DATATYPES, datatype)
    require(scale)
    return vg.create(VGPath(datatype, scale, bias, capabilities))


@handler
def vgClearPath(vg: Context, handle: int, capabilities: int) -> None:
    path = vg.find(handle, VGPath)
    path.splice(0, len(path.segments), (), np.zeros(0))
    path.capabilities = capabilities & CONSTANTS["VG_PATH_CAPABILITY_ALL"]


@handler
def vgDestroyPath(vg: Context, handle: int) -> None:
    vg.destroy(handle, VGPath)


@handler
def vgRemovePathCapabilities(vg: Context, handle: int, capabilities: int) -> None:
    vg.find(handle, VGPath).capabilities &= ~capabilities


@handler
def vgGetPathCapabilities(vg: Context, handle: int) -> int:
    return vg.find(handle, VGPath).capabilities


@handler
def vgAppendPath(vg: Context, target: int, source: int) -> None:
    path_with(vg, target, "APPEND_TO").append(path_with(vg, source, "APPEND_FROM").segments)


@handler
def vgAppendPathData(
    vg: Context, handle: int, count: int, segments: Pointer | None, data: Pointer | None
) -> None:
    path = path_with(vg, handle, "APPEND_TO")
    codes = segments.bytes_at(0, count).tolist() if segments and count > 0 else []
    require(codes and max(codes) >> 1 < len(SEGMENT_COMMANDS))
    path.read(len(path.segments), len(path.segments), codes, data)


@handler
def vgModifyPathCoords(
    vg: Context, handle: int, start: int, count: int, data: Pointer | None
) -> None:
    path = path_with(vg, handle, "MODIFY")
    _require_range(path, start, count)
    path.read(
        start, start + count, [code for code, _ in path.segments[start : start + count]], data
    )


def _require_range(path: VGPath, start: int, count: int) -> None:
    require(start >= 0 and count > 0 and start + count <= len(path.segments))


def _transformed(path: VGPath, matrix: Affine) -> Iterator[Segment]:
    linear = matrix._replace(e=0, f=0)
    for (code, values), (_, absolute) in zip(path.segments, path.normalised()):
        command, placing = SEGMENT_COMMANDS[code >> 1], linear if code & 1 else matrix
        if command in "HV":
            across, down = (0.0, 0.0) if code & 1 else absolute
            code, values = (
                LINE | (code & 1),
                (values[0], down) if command == "H" else (across, values[0]),
            )
        if command == "A":
            frame = Affine.scale(values[0], values[1]).then(Affine.rotate(values[2])).then(linear)
            turn, radii, _ = np.linalg.svd(np.nan_to_num(np.reshape(frame[:4], (2, 2)).T))
            code = _FIRST_ARC + ((code - _FIRST_ARC) ^ (2 if matrix.determinant < 0 else 0))
            yield (
                code,
                (
                    *radii,
                    math.degrees(math.atan2(turn[1, 0], turn[0, 0])),
                    *placing.apply(*values[3:]),
                ),
            )
        else:
            yield code, [v for x, y in zip(values[0::2], values[1::2]) for v in placing.apply(x, y)]


@handler
def vgTransformPath(vg: Context, target: int, source: int) -> None:
    segments = _transformed(
        path_with(vg, source, "TRANSFORM_FROM"), vg.matrix("PATH_USER_TO_SURFACE")
    )
    path_with(vg, target, "TRANSFORM_TO").append(segments)


@handler
def vgInterpolatePath(vg: Context, target: int, start: int, end: int, amount: float) -> int:
    result = path_with(vg, target, "INTERPOLATE_TO")
    first, second = (list(path_with(vg, h, "INTERPOLATE_FROM").normalised()) for h in (start, end))
    if [min(code, _FIRST_ARC) for code, _ in first] != [
        min(code, _FIRST_ARC) for code, _ in second
    ]:
        return 0
    result.append(
        (mine if amount < 0.5 else theirs, [a + (b - a) * amount for a, b in zip(here, there)])
        for (mine, here), (theirs, there) in zip(first, second)
    )
    return 1


def _walk(path: VGPath, start: int, count: int) -> tuple[Array, Array, Array]:
    """The start, the step and the running length of each short piece."""
    _require_range(path, start, count)
    part = path.part(start, start + count)
    curves, box = curves_of([part if part.verbs else Path("M", (0, 0))]), part.hull()
    tolerance = 1e-6 * (box.width + box.height) if not box.is_empty else 1e-3
    row, t, _ = centred_steps(curves.steps(tolerance), curves.verb == ord("C"))
    points = curves.points(row, t)
    steps = np.diff(points)
    drawn = (curves.verb.take(row)[1:] != ord("M")) & (steps != 0)
    if not drawn.any():
        return points[:1], np.zeros(1, complex), np.zeros(1)
    return points[:-1][drawn], steps[drawn], np.abs(steps[drawn]).cumsum()


@handler
def vgPathLength(vg: Context, handle: int, start: int, count: int) -> float:
    return float(_walk(path_with(vg, handle, "PATH_LENGTH"), start, count)[2][-1])


@handler
def vgPointAlongPath(
    vg: Context, handle: int, start: int, count: int, distance: float, *outs: Pointer | None
) -> None:
    points, steps, reached = _walk(path_with(vg, handle, "POINT_ALONG_PATH"), start, count)
    index = min(int(reached.searchsorted(distance)), len(points) - 1)
    heading = unit(steps)[index]
    at = (
        points[index]
        + steps[index]
        - heading * (reached[index] - np.clip(distance, 0, reached[-1]))
    )
    for out, value in zip(outs, (at.real, at.imag, heading.real, heading.imag)):
        write(out, [value])


def _write_bounds(path: Path, outs: Sequence[Pointer | None]) -> None:
    require(all(outs))
    box = path.tight_bounds()
    for out, value in zip(outs, box.xywh if box.is_finite else (0, 0, -1, -1)):
        write(out, [value])


@handler
def vgPathBounds(vg: Context, handle: int, *outs: Pointer | None) -> None:
    _write_bounds(path_with(vg, handle, "PATH_BOUNDS").path(), outs)


@handler
def vgPathTransformedBounds(vg: Context, handle: int, *outs: Pointer | None) -> None:
    path = path_with(vg, handle, "PATH_TRANSFORMED_BOUNDS").path()
    _write_bounds(path.transformed(vg.matrix("PATH_USER_TO_SURFACE")), outs)
