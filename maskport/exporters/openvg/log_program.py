"""An OpenVG program under construction: its data, its objects and its drawing calls.

Calls that would set a parameter to the value it already has are left out.
"""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np

from maskport.exporters.text import Names, slug
from maskport.geometry import IDENTITY, Affine, Box, Path
from maskport.geometry.arrays import Array
from maskport.io.openvg.enums import SPREADS
from maskport.ir import Bitmap, Color, Gradient, LinearGradient, RadialGradient

_SEGMENTS = {
    "M": "VG_MOVE_TO_ABS",
    "L": "VG_LINE_TO_ABS",
    "C": "VG_CUBIC_TO_ABS",
    "Z": "VG_CLOSE_PATH",
}
_BYTES = {"VGubyte": 1, "VGuint": 4, "VGfloat": 4}
_FLOAT_PATH = "VG_PATH_FORMAT_STANDARD, VG_PATH_DATATYPE_F, 1, 0"
_QUALITIES = "VG_IMAGE_QUALITY_NONANTIALIASED | VG_IMAGE_QUALITY_FASTER"

# What a fresh surface has. In a C file the caller's state is unknown, so nothing is assumed.
_FRESH = {
    "VG_MATRIX_MODE": "VG_MATRIX_PATH_USER_TO_SURFACE", "VG_FILL_RULE": "VG_EVEN_ODD",
    "VG_IMAGE_QUALITY": "VG_IMAGE_QUALITY_FASTER", "VG_BLEND_MODE": "VG_BLEND_SRC_OVER",
    "VG_RENDERING_QUALITY": "VG_RENDERING_QUALITY_BETTER", "VG_IMAGE_MODE": "VG_DRAW_IMAGE_NORMAL",
    "VG_MASKING": "VG_FALSE", "VG_SCISSORING": "VG_FALSE", "VG_COLOR_TRANSFORM": "VG_FALSE",
    "VG_STROKE_LINE_WIDTH": "1", "VG_STROKE_CAP_STYLE": "VG_CAP_BUTT", "VG_STROKE_MITER_LIMIT": "4",
    "VG_STROKE_JOIN_STYLE": "VG_JOIN_MITER", "VG_STROKE_DASH_PATTERN": "", "VG_STROKE_DASH_PHASE": "0",
    "VG_CLEAR_COLOR": "0, 0, 0, 0", "VG_FILTER_FORMAT_LINEAR": "VG_FALSE",
    "VG_FILTER_CHANNEL_MASK": "VG_RED | VG_GREEN | VG_BLUE | VG_ALPHA",
}  # fmt: skip


def real(value: float) -> str:
    """The shortest C literal for the nearest float."""
    text = str(np.float32(max(-3.4e38, min(value, 3.4e38)))) if abs(value) > 1e-30 else "0.0"
    return text[:-2] if text.endswith(".0") else text + "f"


def real_array(values: Iterable[float]) -> str:
    return f"(const VGfloat[]){{{', '.join(map(real, values))}}}"


def _wrapped(items: list[str], per_line: int) -> str:
    return ",\n".join(
        "    " + ", ".join(items[k : k + per_line]) for k in range(0, len(items), per_line)
    )


@dataclass
class Object:
    kind: str
    """Path, Paint, Image or MaskLayer."""
    name: str
    arguments: str
    setup: list[str] = field(default_factory=list)

    @property
    def creation(self) -> str:
        return f"vgCreate{self.kind}({self.arguments})"


@dataclass
class Scratch:
    """An image or a mask layer for passing results on. It is as large as its largest use."""

    object: Object
    width: int = 1
    height: int = 1
    busy: bool = False


class Program:
    def __init__(self, box: Box, embedded: bool, prefix: str = "") -> None:
        """With `embedded`, it is drawn at (x, y) into a surface and a state that are the caller's."""
        self.box, self.embedded = box, embedded
        self.data: list[str] = []
        self.objects: list[Object] = []
        self.calls: list[str] = []
        self.data_bytes = self.layers = 0
        self.parameters: dict[str, str] = {}
        """Each parameter that is set, with the suffix of its vgSet call."""
        self.matrix_modes: dict[str, None] = {}
        self.scratches: list[Scratch] = []
        self._prefix, self._names = prefix, Names("_")
        self._state: dict[str, str] = {} if embedded else dict(_FRESH)
        self._made: dict[object, str] = {}

    def _name(self, source_name: str, kind: str) -> str:
        # The kind comes last, so that no name from the source can be a C keyword or OpenVG's own.
        stem = slug(source_name, "n", "_") + "_" if source_name else ""
        return self._prefix + self._names.unique(stem + kind, kind)

    def _array(self, name: str, kind: str, items: list[str], per_line: int) -> str:
        self.data.append(f"static const {kind} {name}[] = {{\n{_wrapped(items, per_line)}\n}};")
        self.data_bytes += len(items) * _BYTES[kind]
        return name

    def new_object(self, kind: str, name: str, arguments: str = "") -> Object:
        self.objects.append(Object(kind, self._name(name, kind.lower()), arguments))
        return self.objects[-1]

    def call(self, name: str, *arguments: object) -> None:
        self.calls.append(f"{name}({', '.join(map(str, arguments))});")

    def changes(self, key: str, value: str) -> bool:
        changed = self._state.get(key) != value
        self._state[key] = value
        return changed

    def set(self, name: str, value: str | bool) -> None:
        value = value if isinstance(value, str) else "VG_TRUE" if value else "VG_FALSE"
        if self.changes(name, value):
            self.parameters[name] = "i" if value.startswith("VG_") else "f"
            self.call("vgSet" + self.parameters[name], name, value)

    def set_vector(self, name: str, items: list[str]) -> None:
        suffix, kind = ("iv", "VGint") if name == "VG_SCISSOR_RECTS" else ("fv", "VGfloat")
        if self.changes(name, ", ".join(items)):
            self.parameters[name] = suffix
            values = f"(const {kind}[]){{{', '.join(items)}}}" if items else "0"
            self.call("vgSet" + suffix, name, len(items), values)

    def _offset(self, axis: str, text: str) -> str:
        if not self.embedded:
            return text
        return (
            axis
            if text == "0"
            else f"{axis} - {text[1:]}"
            if text[0] == "-"
            else f"{axis} + {text}"
        )

    def corner(self, box: Box) -> tuple[str, str]:
        return self._offset("x", str(int(box.x0))), self._offset("y", str(int(box.y0)))

    def area(self, box: Box) -> tuple[str, ...]:
        return (*self.corner(box), str(int(box.width)), str(int(box.height)))

    def load_matrix(self, mode: str, matrix: Affine) -> None:
        mode, (a, b, c, d, e, f) = "VG_MATRIX_" + mode, map(real, matrix)
        if mode.endswith("SURFACE"):
            e, f = self._offset("(VGfloat)x", e), self._offset("(VGfloat)y", f)
        text = f"{a}, {b}, 0, {c}, {d}, 0, {e}, {f}, 1"
        identity = "1, 0, 0, 0, 1, 0, 0, 0, 1"
        if not self.embedded:
            self._state.setdefault(mode, identity)
        if self.changes(mode, text):
            self.matrix_modes[mode] = None
            self.set("VG_MATRIX_MODE", mode)
            self.calls.append(
                "vgLoadIdentity();"
                if text == identity
                else f"vgLoadMatrix((const VGfloat[]){{{text}}});"
            )

    def path(self, path: Path, name: str) -> str:
        if path not in self._made:
            count, length = len(path.verbs), len(path.coords)
            arguments = f"{_FLOAT_PATH}, {count}, {length}, VG_PATH_CAPABILITY_APPEND_TO"
            made = self.new_object("Path", name, arguments)
            segments = self._array(
                made.name + "_segments", "VGubyte", [_SEGMENTS[v] for v in path.verbs], 5
            )
            coords = self._array(made.name + "_coords", "VGfloat", list(map(real, path.coords)), 8)
            made.setup.append(f"vgAppendPathData({made.name}, {count}, {segments}, {coords});")
            self._made[path] = made.name
        return self._made[path]

    def _gradient(self, gradient: Gradient) -> str:
        if isinstance(gradient, LinearGradient):
            kind, shape = "LINEAR", [gradient.x1, gradient.y1, gradient.x2, gradient.y2]
        else:
            assert isinstance(gradient, RadialGradient)
            kind, shape = (
                "RADIAL",
                [gradient.cx, gradient.cy, gradient.fx, gradient.fy, gradient.radius],
            )
        key = (*shape, gradient.stops, gradient.spread, gradient.premultiplied)
        if key not in self._made:
            made = self.new_object("Paint", "gradient")
            stops = [real(value) for at, color in gradient.stops for value in (at, *color)]
            ramp, name = self._array(made.name + "_stops", "VGfloat", stops, 5), made.name
            premultiplied = "VG_TRUE" if gradient.premultiplied else "VG_FALSE"
            made.setup += [
                f"vgSetParameteri({name}, VG_PAINT_TYPE, VG_PAINT_TYPE_{kind}_GRADIENT);",
                f"vgSetParameterfv({name}, VG_PAINT_{kind}_GRADIENT, {len(shape)}, {real_array(shape)});",
                f"vgSetParameterfv({name}, VG_PAINT_COLOR_RAMP_STOPS, {len(stops)}, {ramp});",
                f"vgSetParameteri({name}, VG_PAINT_COLOR_RAMP_SPREAD_MODE, {SPREADS[gradient.spread]});",
                f"vgSetParameteri({name}, VG_PAINT_COLOR_RAMP_PREMULTIPLIED, {premultiplied});",
            ]
            self._made[key] = name
        return self._made[key]

    def use_paint(self, paint: Color | Gradient, which: str) -> None:
        """`which` is FILL or STROKE."""
        if isinstance(paint, Color):
            if "ink" not in self._made:
                self._made["ink"] = self.new_object("Paint", "solid").name
            name, levels = self._made["ink"], [channel * 255 for channel in paint]
            if all(abs(level - round(level)) < 1e-3 for level in levels):
                call = f"vgSetColor({name}, 0x{bytes(map(round, levels)).hex().upper()});"
            else:
                call = f"vgSetParameterfv({name}, VG_PAINT_COLOR, 4, {real_array(paint)});"
            self.calls += [call] if self.changes("ink", call) else []
        else:
            name = self._gradient(paint)
        # Even a solid paint is not drawn under a singular paint matrix.
        if not isinstance(paint, Color) or f"VG_MATRIX_{which}_PAINT_TO_USER" not in self._state:
            self.load_matrix(
                f"{which}_PAINT_TO_USER", IDENTITY if isinstance(paint, Color) else paint.transform
            )
        if self.changes(which, name):
            self.call("vgSetPaint", name, f"VG_{which}_PATH")

    def _image(self, name: str, words: Array, kind: str) -> str:
        height, width = words.shape
        layout, digits = ("VG_A_8", 2) if kind == "VGubyte" else ("VG_sRGBA_8888", 8)
        made = self.new_object("Image", name, f"{layout}, {width}, {height}, {_QUALITIES}")
        items = list(map(f"0x%0{digits}X".__mod__, words[::-1].ravel().tolist()))
        pixels = self._array(made.name + "_pixels", kind, items, 8 if digits == 8 else 16)
        stride = width * _BYTES[kind]
        made.setup.append(
            f"vgImageSubData({made.name}, {pixels}, {stride}, {layout}, 0, 0, {width}, {height});"
        )
        return made.name

    def image(self, bitmap: Bitmap, name: str) -> str:
        if bitmap not in self._made:
            self._made[bitmap] = self._image(
                name, np.ascontiguousarray(bitmap.pixels).view(">u4")[..., 0], "VGuint"
            )
        return self._made[bitmap]

    def alpha_image(self, levels: Array, name: str) -> str:
        """From levels whose top row comes first."""
        key = (levels.shape, levels.tobytes())
        if key not in self._made:
            self._made[key] = self._image(name, levels, "VGubyte")
        return self._made[key]

    @contextmanager
    def scratch(self, kind: str, box: Box) -> Iterator[str]:
        slot = next((s for s in self.scratches if s.object.kind == kind and not s.busy), None)
        if slot is None:
            slot = Scratch(self.new_object(kind, "scratch"))
            self.scratches.append(slot)
        slot.width, slot.height = max(slot.width, int(box.width)), max(slot.height, int(box.height))
        size = f"{slot.width}, {slot.height}"
        slot.object.arguments = (
            size
            if kind == "MaskLayer"
            else f"VG_sRGBA_8888, {size}, VG_IMAGE_QUALITY_NONANTIALIASED"
        )
        slot.busy = True
        try:
            yield slot.object.name
        finally:
            slot.busy = False


def indented(lines: Iterable[str]) -> str:
    return textwrap.indent("\n".join(lines), "    ")
