"""An OpenVG context: its state, its objects, and the table of calls that act on it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import numpy as np

from maskport.base import limits
from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import MaskportError, excerpt
from maskport.geometry import Affine, Box
from maskport.geometry.arrays import Array
from maskport.importers.openvg.history import Event, masked
from maskport.importers.openvg.memory import Pointer, as_float, as_int, as_unsigned
from maskport.io.openvg import enums
from maskport.io.openvg.calls import CALLS
from maskport.ir import ONE, Geometry, Mask, Node
from maskport.ir.masks import intersect, mix, union_of

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])

_HANDLERS: dict[str, Callable[..., Any]] = {}
_SCALARS = {
    "int": as_int,
    "enum": as_int,
    "bits": as_unsigned,
    "handle": as_unsigned,
    "float": as_float,
}
# How each argument of each call is converted; None for a pointer.
_CONVERSIONS: dict[str, list[Callable[[float], float] | None]] = {
    name: [None if each.is_pointer else _SCALARS[each.kind] for each in call.parameters]
    for name, call in CALLS.items()
}
# Far from the small numbers that a log could pass by mistake.
_FIRST_HANDLE = 0x100000

DEFAULTS: dict[str, Any] = {
    "VG_MATRIX_MODE": "VG_MATRIX_PATH_USER_TO_SURFACE",
    "VG_FILL_RULE": "VG_EVEN_ODD",
    "VG_IMAGE_QUALITY": "VG_IMAGE_QUALITY_FASTER",
    "VG_RENDERING_QUALITY": "VG_RENDERING_QUALITY_BETTER",
    "VG_BLEND_MODE": "VG_BLEND_SRC_OVER",
    "VG_IMAGE_MODE": "VG_DRAW_IMAGE_NORMAL",
    "VG_STROKE_CAP_STYLE": "VG_CAP_BUTT",
    "VG_STROKE_JOIN_STYLE": "VG_JOIN_MITER",
    "VG_PIXEL_LAYOUT": "VG_PIXEL_LAYOUT_UNKNOWN",
    "VG_SCREEN_LAYOUT": "VG_PIXEL_LAYOUT_UNKNOWN",
    "VG_SCISSOR_RECTS": (),
    "VG_STROKE_DASH_PATTERN": (),
    "VG_COLOR_TRANSFORM_VALUES": (1.0,) * 4 + (0.0,) * 4,
    "VG_TILE_FILL_COLOR": (0.0,) * 4,
    "VG_CLEAR_COLOR": (0.0,) * 4,
    "VG_GLYPH_ORIGIN": (0.0, 0.0),
    "VG_STROKE_LINE_WIDTH": 1.0,
    "VG_STROKE_MITER_LIMIT": 4.0,
    "VG_STROKE_DASH_PHASE": 0.0,
    "VG_STROKE_DASH_PHASE_RESET": False,
    "VG_COLOR_TRANSFORM": False,
    "VG_MASKING": False,
    "VG_SCISSORING": False,
    "VG_FILTER_FORMAT_LINEAR": False,
    "VG_FILTER_FORMAT_PREMULTIPLIED": False,
    "VG_FILTER_CHANNEL_MASK": 15,
    # The limits are those of the Khronos implementation.
    "VG_MAX_DASH_COUNT": 256,
    "VG_MAX_KERNEL_SIZE": 256,
    "VG_MAX_SEPARABLE_KERNEL_SIZE": 256,
    "VG_MAX_COLOR_RAMP_STOPS": 256,
    "VG_MAX_IMAGE_WIDTH": 16384,
    "VG_MAX_IMAGE_HEIGHT": 16384,
    "VG_MAX_IMAGE_PIXELS": 16384 * 16384,
    "VG_MAX_IMAGE_BYTES": 4 * 16384 * 16384,
    "VG_MAX_FLOAT": 3.4e38,
    "VG_MAX_GAUSSIAN_STD_DEVIATION": 128.0,
}


class Refused(Exception):
    """The call raises this OpenVG error, named without its prefix and suffix."""


def require(condition: object, error: str = "ILLEGAL_ARGUMENT") -> None:
    if not condition:
        raise Refused(error)


def named(table: Mapping[int, str], code: int, error: str = "ILLEGAL_ARGUMENT") -> str:
    require(code in table, error)
    return table[code]


def area(x: int, y: int, width: int, height: int) -> Box:
    require(width > 0 and height > 0)
    return Box.sized(x, y, width, height)


def handler(function: F) -> F:
    """Register the function as the OpenVG call of the same name."""
    _HANDLERS[function.__name__] = function
    return function


def affine_of(matrix: Array) -> Affine:
    return Affine(*matrix[:2].T.ravel().tolist())


class Context:
    def __init__(self, diagnostics: Diagnostics, max_scissor_rects: int, has_mask: bool) -> None:
        self.diagnostics = diagnostics
        self.state: dict[str, Any] = DEFAULTS | {"VG_MAX_SCISSOR_RECTS": max_scissor_rects}
        self.matrices = {mode: np.eye(3) for mode in enums.MATRIX_MODES.values()}
        self.paints: dict[str, Any] = {"FILL": None, "STROKE": None}
        self.objects: dict[int, Any] = {}
        self.has_mask = has_mask
        self.mask: Mask = ONE
        self.surface: Event | None = None
        self.box: Box = Box(0, 0, 0, 0)
        self.error = self.line = 0
        self.call_name = ""
        self._handles = _FIRST_HANDLE
        self._draws = self._image_pixels = 0
        self._scissor: tuple[object, Mask] = (None, ONE)
        self._product: tuple[object, Mask] = (None, ONE)

    def execute(self, name: str, arguments: list[Any], line: int) -> Any:
        if name not in CALLS:
            raise MaskportError(f"{excerpt(name)} is not a call of OpenVG 1.1")
        parameters = CALLS[name].parameters
        if len(arguments) != len(parameters):
            raise MaskportError(f"{name} takes {len(parameters)} arguments, not {len(arguments)}")
        values: list[Any] = []
        for parameter, convert, argument in zip(parameters, _CONVERSIONS[name], arguments):
            is_pointer = isinstance(argument, Pointer)
            if convert and not is_pointer:
                values.append(convert(argument))
            elif not convert and (is_pointer or argument == 0):
                values.append(argument if is_pointer else None)
            else:
                wanted = "an array" if parameter.is_pointer else "a number"
                raise MaskportError(f"{name} needs {wanted} as its argument {parameter.name}")
        self.line, self.call_name = line, name
        try:
            return _HANDLERS[name](self, *values) or 0
        except Refused as refusal:
            is_vgu = name.startswith("vgu")
            error = f"{'VGU' if is_vgu else 'VG'}_{refusal.args[0]}_ERROR"
            self.diagnostics.add("openvg-error", name, error, line=line)
            if is_vgu:
                return enums.CONSTANTS[error]
            self.error = self.error or enums.CONSTANTS[error]
            return 0

    def create(self, thing: object) -> int:
        self._handles += 1
        self.objects[self._handles] = thing
        return self._handles

    def find(self, handle: int, kind: type[T]) -> T:
        found = self.objects.get(handle)
        if not isinstance(found, kind):
            raise Refused("BAD_HANDLE")
        return found

    def destroy(self, handle: int, kind: type) -> None:
        self.find(handle, kind)
        del self.objects[handle]

    def check_image_size(self, width: int, height: int) -> Box:
        require(max(width, height) <= self.state["VG_MAX_IMAGE_WIDTH"])
        return area(0, 0, width, height)

    def note_pixels(self, box: Box) -> None:
        """Say that vectors become pixels here."""
        self.diagnostics.add(
            "openvg-pixels", f"the art that {self.call_name} reads", line=self.line
        )
        self.count_pixels(box)

    def count_pixels(self, box: Box) -> None:
        self._image_pixels += int(box.width * box.height)
        limits.check("max_pixels", self._image_pixels / 4, "the pixel data that the log makes")

    def matrix(self, mode: str) -> Affine:
        return affine_of(self.matrices["VG_MATRIX_" + mode])

    def resize(self, width: int, height: int) -> None:
        """The lower left corner stays. New pixels are clear, and their mask is 1."""
        limits.check_size(width, height, "a surface")
        old, self.box = self.box, Box(0, 0, width, height)
        if not old.is_empty and not old.contains(self.box):
            self.mask = self.mask if self.mask is ONE else mix(ONE, self.mask, Geometry.of_box(old))
            self.erase(Box(old.x1, 0, width, height))
            self.erase(Box(0, old.y1, width, height))

    def scissor_boxes(self) -> list[Box]:
        """The boxes inside which pixels may be written."""
        if not self.state["VG_SCISSORING"]:
            return [self.box]
        values = self.state["VG_SCISSOR_RECTS"]
        boxes = (
            Box.sized(*values[k : k + 4]).intersection(self.box) for k in range(0, len(values), 4)
        )
        return [box for box in boxes if not box.is_empty]

    def scissor_for(self, bounds: Box) -> Mask:
        boxes = self.scissor_boxes()
        if any(box.contains(bounds.intersection(self.box)) for box in boxes):
            return ONE
        if self._scissor[0] != boxes:
            self._scissor = boxes, union_of(map(Geometry.of_box, boxes))
        return self._scissor[1]

    def coverage_for(self, bounds: Box) -> Mask:
        """The mask and the scissors together. Draws in a row get the same value."""
        key = self.mask if self.state["VG_MASKING"] else ONE, self.scissor_for(bounds)
        if self._product[0] != key:
            self._product = key, intersect(*key)
        return self._product[1]

    def add(self, node: Node, mask: Mask = ONE) -> None:
        node = masked(node, mask)
        box = node.bounds.intersection(self.box).on_pixels()
        if not box.is_empty:
            self._draws += 1
            limits.check("max_nodes", self._draws, "the number of draws")
            self.surface = Event(self.surface, box, node)

    def erase(self, box: Box, covered: bool = False) -> None:
        if not box.is_empty:
            self.surface = Event(self.surface, box, None, covered)
