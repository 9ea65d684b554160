"""An OpenVG context: its state, its objects, and the table of calls that act on it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeVar

import numpy as np

from maskport.base import limits
from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import MaskportError, excerpt
from maskport.geometry import Affine, Box
from maskport.geometry.arrays import Array
from maskport.importers.openvg.history import masked, newest_first
from maskport.importers.openvg.memory import Pointer, as_float, as_int, as_unsigned
from maskport.importers.openvg.surface import Surface
from maskport.io.openvg import enums
from maskport.io.openvg.calls import CALLS
from maskport.ir import ONE, Geometry, Image, Mask, Node
from maskport.ir.masks import intersect, union_of
from maskport.ir.walk import values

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
_ALLOWED_ON_A_TARGET = ("vgDestroyImage", "vgGetParent")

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
    "VG_MAX_SCISSOR_RECTS": enums.LEAST_SCISSOR_RECTS,
    # The other limits are those of the Khronos implementation.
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


class _Settings(NamedTuple):
    """What each of a program's contexts has of its own."""

    state: dict[str, Any]
    matrices: dict[str, Array]
    paints: dict[str, Any]


class Context:
    def __init__(self, diagnostics: Diagnostics) -> None:
        self._diagnostics = diagnostics
        self.objects: dict[int, Any] = {}
        self.surface = Surface()
        self.target: object = None
        """The storage of the image that is being drawn into."""
        self.is_recording = False
        """If so, the device took every call that is logged."""
        self.error = self.line = 0
        self.call_name = ""
        self._device: dict[str, Any] = {}
        self._contexts: dict[int, _Settings] = {}
        self._handles = _FIRST_HANDLE
        self._image_pixels = 0
        self._said: set[tuple[object, ...]] = set()
        self._not_to_repeat: set[tuple[object, ...]] = set()
        self._scissor: tuple[object, Mask] = (None, ONE)
        self._product: tuple[object, Mask] = (None, ONE)
        self.switch(1)

    def switch(self, number: int) -> None:
        """To another context. All of them share their objects."""
        if number not in self._contexts:
            matrices = {mode: np.eye(3) for mode in enums.MATRIX_MODES.values()}
            paints = {"FILL": None, "STROKE": None}
            self._contexts[number] = _Settings(DEFAULTS | self._device, matrices, paints)
        self.state, self.matrices, self.paints = self._contexts[number]

    def set_limit(self, name: str, value: float) -> None:
        for state in (self._device, *(settings.state for settings in self._contexts.values())):
            state[name] = type(DEFAULTS[name])(value)

    @property
    def box(self) -> Box:
        return self.surface.box

    def say(self, code: str, *details: object) -> None:
        """What a program does wrong in every frame is said for the first."""
        if (code, *details) not in self._not_to_repeat:
            self._said.add((code, *details))
            self._diagnostics.add(code, *details, line=self.line)

    def end_frame(self, surfaces: list[Surface]) -> None:
        """Let go of what is painted over. Its pixels stop counting towards the limit."""
        for surface in surfaces:
            surface.end_frame()
            if surface.is_nested_deeply():
                self.say("openvg-pixels", "art that is copied on from frame to frame")
                surface.settle()
        self._not_to_repeat |= self._said
        if self._image_pixels > limits.current().max_pixels:
            events = (event for surface in surfaces for event in newest_first(surface.history))
            roots = [*(event.node for event in events if event.node), *(s.mask for s in surfaces)]
            bitmaps = {id(v.bitmap): v.bitmap.box for v in values(roots) if isinstance(v, Image)}
            boxes = (*bitmaps.values(), *(getattr(o, "place", None) for o in self.objects.values()))
            self._image_pixels = sum(int(box.width * box.height) for box in boxes if box)

    def execute(self, name: str, arguments: list[Any], line: int) -> Any:
        if name not in CALLS:
            raise MaskportError(f"{excerpt(name)} is not a call of OpenVG 1.1")
        parameters = CALLS[name].parameters
        if len(arguments) != len(parameters):
            raise MaskportError(f"{name} takes {len(parameters)} arguments, not {len(arguments)}")
        converted: list[Any] = []
        for parameter, convert, argument in zip(parameters, _CONVERSIONS[name], arguments):
            is_pointer = isinstance(argument, Pointer)
            if convert and not is_pointer:
                converted.append(convert(argument))
            elif not convert and (is_pointer or argument == 0):
                converted.append(argument if is_pointer else None)
            else:
                wanted = "an array" if parameter.is_pointer else "a number"
                raise MaskportError(f"{name} needs {wanted} as its argument {parameter.name}")
        self.line, self.call_name = line, name
        try:
            return _HANDLERS[name](self, *converted) or 0
        except Refused as refusal:
            is_vgu = name.startswith("vgu")
            error = f"{'VGU' if is_vgu else 'VG'}_{refusal.args[0]}_ERROR"
            if self.is_recording:
                self.say("not-recorded", f"{name} beyond OpenVG 1.1, where it raises {error}")
            else:
                self.say("openvg-error", name, error)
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
        if self.target is not None and self.call_name not in _ALLOWED_ON_A_TARGET:
            require(getattr(found, "storage", None) is not self.target, "IMAGE_IN_USE")
        return found

    def destroy(self, handle: int, kind: type) -> None:
        self.find(handle, kind)
        del self.objects[handle]

    def check_image_size(self, width: int, height: int) -> Box:
        for size, limit in ((width, "WIDTH"), (height, "HEIGHT"), (width * height, "PIXELS")):
            require(size <= self.state["VG_MAX_IMAGE_" + limit])
        return area(0, 0, width, height)

    def note_pixels(self, box: Box) -> None:
        """Say that vectors become pixels here."""
        self.say("openvg-pixels", f"the art that {self.call_name} reads")
        self.count_pixels(box)

    def count_pixels(self, box: Box) -> None:
        self._image_pixels += int(box.width * box.height)
        limits.check("max_pixels", self._image_pixels / 4, "the pixel data that the log makes")

    def matrix(self, mode: str) -> Affine:
        return affine_of(self.matrices["VG_MATRIX_" + mode])

    def scissor_boxes(self) -> list[Box]:
        """The boxes inside which pixels may be written."""
        if not self.state["VG_SCISSORING"]:
            return [self.box]
        rects = self.state["VG_SCISSOR_RECTS"]
        boxes = (
            Box.sized(*rects[k : k + 4]).intersection(self.box) for k in range(0, len(rects), 4)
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
        key = self.surface.mask if self.state["VG_MASKING"] else ONE, self.scissor_for(bounds)
        if self._product[0] != key:
            self._product = key, intersect(*key)
        return self._product[1]

    def add(self, node: Node, mask: Mask = ONE, drops_alpha: bool = False) -> None:
        """With `drops_alpha`, the draw may lower the alpha, which this surface does not store."""
        self.surface.add(masked(node, mask))
        self.wrote(drops_alpha)

    def wrote(self, needs_pixels: bool = False) -> None:
        """After each change to the surface."""
        self.surface.is_drawn_on = True
        if needs_pixels or self.surface.format.is_coarse:
            said = "openvg-pixels", "the art on a surface of this format"
            self.say(*said)
            self._not_to_repeat.add(said)
            self.count_pixels(self.box)
            self.surface.settle()
