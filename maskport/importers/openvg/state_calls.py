"""The calls that set and get parameters and matrices."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from maskport.geometry import Affine
from maskport.geometry.arrays import Array
from maskport.importers.openvg.context import Context, handler, named, require
from maskport.importers.openvg.memory import DOUBLE, FLOAT, INT, Pointer, as_elements
from maskport.io.openvg import enums

_CHOICES: dict[str, Mapping[int, str]] = {
    "VG_MATRIX_MODE": enums.MATRIX_MODES,
    "VG_FILL_RULE": enums.FILL_RULES,
    "VG_IMAGE_QUALITY": enums.IMAGE_QUALITIES,
    "VG_RENDERING_QUALITY": enums.RENDERING_QUALITIES,
    "VG_BLEND_MODE": enums.BLEND_MODES,
    "VG_IMAGE_MODE": enums.IMAGE_MODES,
    "VG_STROKE_CAP_STYLE": enums.CAP_STYLES,
    "VG_STROKE_JOIN_STYLE": enums.JOIN_STYLES,
    "VG_PIXEL_LAYOUT": enums.PIXEL_LAYOUTS,
    "VG_PAINT_TYPE": enums.PAINT_TYPES,
    "VG_PAINT_COLOR_RAMP_SPREAD_MODE": enums.SPREAD_MODES,
    "VG_PAINT_PATTERN_TILING_MODE": enums.TILING_MODES,
}
# Vectors of any length: the size of an item, and the parameter that limits their number.
_LISTS = {
    "VG_SCISSOR_RECTS": (4, "VG_MAX_SCISSOR_RECTS"),
    "VG_STROKE_DASH_PATTERN": (1, "VG_MAX_DASH_COUNT"),
    "VG_PAINT_COLOR_RAMP_STOPS": (5, "VG_MAX_COLOR_RAMP_STOPS"),
}
_READ_ONLY = (
    "VG_MAX_",
    "VG_SCREEN_",
    "VG_PATH_",
    "VG_FONT_",
    "VG_IMAGE_F",
    "VG_IMAGE_W",
    "VG_IMAGE_H",
)

_IDENTITY = np.eye(3)
_Slot = tuple[dict[str, Any], str]


def _own(vg: Context, code: int) -> _Slot:
    return vg.state, named(enums.PARAMETERS, code)


def _of_object(vg: Context, handle: int, code: int) -> _Slot:
    require(handle in vg.objects, "BAD_HANDLE")
    parameters, name = vg.objects[handle].parameters(), named(enums.OBJECT_PARAMETERS, code)
    require(name in parameters)
    return parameters, name


def _set(vg: Context, slot: _Slot, values: Sequence[float], is_vector: bool) -> None:
    state, name = slot
    old = state[name]
    if name in _LISTS:
        size, limit = _LISTS[name]
        require(is_vector and len(values) % size == 0)
        values = values[: size * vg.state[limit]]
        state[name] = tuple(map(math.floor, values) if name == "VG_SCISSOR_RECTS" else values)
    elif isinstance(old, tuple):
        require(len(values) == len(old))
        state[name] = tuple(values)
    else:
        require(len(values) == 1)
        if name in _CHOICES:
            state[name] = named(_CHOICES[name], math.floor(values[0]))
        elif not name.startswith(_READ_ONLY):
            state[name] = type(old)(values[0])


def _values(count: int, array: Pointer | None, floats: bool) -> list[float]:
    require(count >= 0 and (array is not None or not count))
    if array is None:
        return []
    return array.floats(count) if floats else array.items(count, INT).tolist()


def _get(slot: _Slot) -> tuple[float, ...]:
    value = slot[0][slot[1]]
    return value if isinstance(value, tuple) else (enums.CONSTANTS.get(value, value),)


def _get_one(slot: _Slot) -> float:
    require(not isinstance(slot[0][slot[1]], tuple))
    return float(_get(slot)[0])


def _get_into(slot: _Slot, count: int, out: Pointer | None, floats: bool) -> None:
    values = _get(slot)
    require(out is not None and 0 < count <= len(values))
    write(out, values[:count] if floats else np.floor(values[:count]), floats)


def write(out: Pointer | None, values: Any, floats: bool = True) -> None:
    element = FLOAT if floats else INT
    if out is not None:
        out.items(len(values), element)[:] = as_elements(values, element)


@handler
def vgGetError(vg: Context) -> int:
    error, vg.error = vg.error, 0
    return error


@handler
def vgFlush(vg: Context) -> None:
    """A log has nothing to wait for."""


@handler
def vgFinish(vg: Context) -> None:
    """A log has nothing to wait for."""


@handler
def vgHardwareQuery(vg: Context, key: int, setting: int) -> int:
    return enums.CONSTANTS["VG_HARDWARE_ACCELERATED"]


@handler
def vgGetString(vg: Context, name: int) -> str:
    return "1.1" if name == enums.CONSTANTS["VG_VERSION"] else "maskport"


@handler
def vgSetf(vg: Context, code: int, value: float) -> None:
    _set(vg, _own(vg, code), [value], is_vector=False)


@handler
def vgSeti(vg: Context, code: int, value: int) -> None:
    vgSetf(vg, code, value)


@handler
def vgSetfv(vg: Context, code: int, count: int, array: Pointer | None) -> None:
    _set(vg, _own(vg, code), _values(count, array, True), is_vector=True)


@handler
def vgSetiv(vg: Context, code: int, count: int, array: Pointer | None) -> None:
    _set(vg, _own(vg, code), _values(count, array, False), is_vector=True)


@handler
def vgGetf(vg: Context, code: int) -> float:
    return _get_one(_own(vg, code))


@handler
def vgGeti(vg: Context, code: int) -> int:
    return min(math.floor(vgGetf(vg, code)), 0x7FFFFFFF)


@handler
def vgGetVectorSize(vg: Context, code: int) -> int:
    return len(_get(_own(vg, code)))


@handler
def vgGetfv(vg: Context, code: int, count: int, out: Pointer | None) -> None:
    _get_into(_own(vg, code), count, out, True)


@handler
def vgGetiv(vg: Context, code: int, count: int, out: Pointer | None) -> None:
    _get_into(_own(vg, code), count, out, False)


@handler
def vgSetParameterf(vg: Context, handle: int, code: int, value: float) -> None:
    _set(vg, _of_object(vg, handle, code), [value], is_vector=False)


@handler
def vgSetParameteri(vg: Context, handle: int, code: int, value: int) -> None:
    vgSetParameterf(vg, handle, code, value)


@handler
def vgSetParameterfv(
    vg: Context, handle: int, code: int, count: int, array: Pointer | None
) -> None:
    _set(vg, _of_object(vg, handle, code), _values(count, array, True), is_vector=True)


@handler
def vgSetParameteriv(
    vg: Context, handle: int, code: int, count: int, array: Pointer | None
) -> None:
    _set(vg, _of_object(vg, handle, code), _values(count, array, False), is_vector=True)


@handler
def vgGetParameterf(vg: Context, handle: int, code: int) -> float:
    return _get_one(_of_object(vg, handle, code))


@handler
def vgGetParameteri(vg: Context, handle: int, code: int) -> int:
    return math.floor(vgGetParameterf(vg, handle, code))


@handler
def vgGetParameterVectorSize(vg: Context, handle: int, code: int) -> int:
    return len(_get(_of_object(vg, handle, code)))


@handler
def vgGetParameterfv(vg: Context, handle: int, code: int, count: int, out: Pointer | None) -> None:
    _get_into(_of_object(vg, handle, code), count, out, True)


@handler
def vgGetParameteriv(vg: Context, handle: int, code: int, count: int, out: Pointer | None) -> None:
    _get_into(_of_object(vg, handle, code), count, out, False)


def _given_matrix(vg: Context, array: Pointer | None) -> Array:
    """Only the image matrix may be projective."""
    require(array is not None)
    matrix = np.reshape(_values(9, array, True), (3, 3)).T
    if vg.state["VG_MATRIX_MODE"] != "VG_MATRIX_IMAGE_USER_TO_SURFACE":
        matrix[2] = 0, 0, 1
    return matrix


def matrix_of(affine: Affine) -> Array:
    a, b, c, d, e, f = affine
    return np.array(((a, c, e), (b, d, f), (0, 0, 1)), float)


def _multiply(vg: Context, matrix: Array) -> None:
    mode = vg.state["VG_MATRIX_MODE"]
    vg.matrices[mode] = as_elements(vg.matrices[mode] @ matrix, DOUBLE)


@handler
def vgLoadIdentity(vg: Context) -> None:
    vg.matrices[vg.state["VG_MATRIX_MODE"]] = _IDENTITY


@handler
def vgLoadMatrix(vg: Context, array: Pointer | None) -> None:
    vg.matrices[vg.state["VG_MATRIX_MODE"]] = _given_matrix(vg, array)


@handler
def vgGetMatrix(vg: Context, out: Pointer | None) -> None:
    require(out is not None)
    write(out, vg.matrices[vg.state["VG_MATRIX_MODE"]].T.ravel())


@handler
def vgMultMatrix(vg: Context, array: Pointer | None) -> None:
    _multiply(vg, _given_matrix(vg, array))


@handler
def vgTranslate(vg: Context, x: float, y: float) -> None:
    _multiply(vg, matrix_of(Affine.translate(x, y)))


@handler
def vgScale(vg: Context, x: float, y: float) -> None:
    _multiply(vg, matrix_of(Affine.scale(x, y)))


@handler
def vgShear(vg: Context, x: float, y: float) -> None:
    _multiply(vg, matrix_of(Affine(1, y, x, 1)))


@handler
def vgRotate(vg: Context, degrees: float) -> None:
    _multiply(vg, matrix_of(Affine.rotate(degrees)))
