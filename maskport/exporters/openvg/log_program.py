"""A program as straight-line C: its data, its objects and its drawing calls."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from maskport.exporters.openvg.program import (
    LUMINANCE_TO_ALPHA,
    Pixels,
    Program,
    Scratch,
    ScratchKind,
    boolean,
    c_array,
    gradient_shape,
    hex_color,
    matrix_text,
    real,
    rows,
)
from maskport.exporters.text import Names, slug
from maskport.geometry import Affine, Box, Path
from maskport.io.openvg.enums import SPREADS
from maskport.ir import Color, Gradient

_SEGMENTS = {
    "M": "VG_MOVE_TO_ABS",
    "L": "VG_LINE_TO_ABS",
    "C": "VG_CUBIC_TO_ABS",
    "Z": "VG_CLOSE_PATH",
}
_FLOAT_PATH = "VG_PATH_FORMAT_STANDARD, VG_PATH_DATATYPE_F, 1, 0"
_QUALITIES = "VG_IMAGE_QUALITY_NONANTIALIASED | VG_IMAGE_QUALITY_FASTER"
_IDENTITY = "1, 0, 0, 0, 1, 0, 0, 0, 1"

# What a fresh surface has.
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


def _real_array(values: Iterable[float]) -> str:
    return f"(const VGfloat[]){{{', '.join(map(real, values))}}}"


def _area(box: Box) -> tuple[int, ...]:
    return tuple(map(int, box.xywh))


@dataclass
class _Object:
    kind: str
    """Path, Paint, Image or MaskLayer."""
    name: str
    arguments: str
    setup: list[str] = field(default_factory=list)


class LogProgram(Program):
    embedded = False

    def __init__(self, box: Box) -> None:
        super().__init__(box, _FRESH, [])
        self._data: list[str] = []
        self._objects: list[_Object] = []
        self._calls: list[str] = []
        self._names = Names("_")
        self._made: dict[object, str] = {}

    def text(self) -> str:
        sized = {scratch.name: f"{scratch.width}, {scratch.height}" for scratch in self.scratches}
        lines = ["#pragma maskport surface {} {}".format(*_area(self.box)[2:]), *self._data, ""]
        for made in self._objects:
            arguments = made.arguments.format(sized.get(made.name))
            lines += [f"VG{made.kind} {made.name} = vgCreate{made.kind}({arguments});", *made.setup]
        lines += ["", *self._calls, ""]
        lines += (f"vgDestroy{made.kind}({made.name});" for made in self._objects)
        return "\n".join([*lines, ""])

    def _array(self, name: str, kind: str, items: list[str], per_row: int) -> str:
        self._data.append(c_array(kind, name, rows(items, per_row)))
        return name

    def _new_object(self, kind: str, source_name: str, arguments: str = "") -> _Object:
        # The kind comes last, so that no name from the source can be a C keyword or OpenVG's own.
        stem = slug(source_name, "n", "_") + "_" if source_name else ""
        name = self._names.unique(stem + kind.lower(), kind.lower())
        self._objects.append(_Object(kind, name, arguments))
        return self._objects[-1]

    def _new_scratch(self, kind: ScratchKind) -> Scratch:
        image = "VG_sRGBA_8888, {}, VG_IMAGE_QUALITY_NONANTIALIASED"
        made = self._new_object(kind, "scratch", image if kind == "Image" else "{}")
        return Scratch(kind, made.name)

    def _call(self, name: str, *arguments: object) -> None:
        self._calls.append(f"{name}({', '.join(map(str, arguments))});")

    def comment(self, text: str) -> None:
        """A log has the source's names in those of its objects."""

    def set(self, name: str, value: str) -> None:
        if self._changes(name, value):
            self._call("vgSeti" if value.startswith("VG_") else "vgSetf", name, value)

    def _set_vector(self, name: str, items: list[str]) -> None:
        suffix, kind = ("iv", "VGint") if name == "VG_SCISSOR_RECTS" else ("fv", "VGfloat")
        if self._changes(name, ", ".join(items)):
            values = f"(const {kind}[]){{{', '.join(items)}}}" if items else "0"
            self._call("vgSet" + suffix, name, len(items), values)

    def set_dashes(self, dashes: Sequence[float]) -> None:
        self._set_vector("VG_STROKE_DASH_PATTERN", list(map(real, dashes)))

    def load_matrix(self, mode: str, matrix: Affine) -> None:
        mode, text = "VG_MATRIX_" + mode, matrix_text(matrix)
        self._state.setdefault(mode, _IDENTITY)
        if self._changes(mode, text):
            self.set("VG_MATRIX_MODE", mode)
            if text == _IDENTITY:
                self._call("vgLoadIdentity")
            else:
                self._call("vgLoadMatrix", f"(const VGfloat[]){{{text}}}")

    def place_layer(self, box: Box) -> None:
        self.load_matrix("IMAGE_USER_TO_SURFACE", Affine.translate(box.x0, box.y0))

    def scissor(self, boxes: Sequence[Box], reach: Box | None = None, cuts: bool = False) -> None:
        idle = reach is not None and not self.depth and any(box.contains(reach) for box in boxes)
        needed = not idle and list(boxes) != [self.box]
        if needed:
            self._set_vector("VG_SCISSOR_RECTS", [str(v) for box in boxes for v in _area(box)])
        self.set("VG_SCISSORING", boolean(needed))

    def path(self, path: Path, name: str) -> str:
        if path not in self._made:
            count, length = len(path.verbs), len(path.coords)
            arguments = f"{_FLOAT_PATH}, {count}, {length}, VG_PATH_CAPABILITY_APPEND_TO"
            made = self._new_object("Path", name, arguments)
            segments = self._array(
                made.name + "_segments", "VGubyte", [_SEGMENTS[v] for v in path.verbs], 5
            )
            coords = self._array(made.name + "_coords", "VGfloat", list(map(real, path.coords)), 8)
            made.setup.append(f"vgAppendPathData({made.name}, {count}, {segments}, {coords});")
            self._made[path] = made.name
        return self._made[path]

    def _gradient(self, gradient: Gradient) -> str:
        kind, shape = gradient_shape(gradient)
        stops = [real(value) for at, color in gradient.stops for value in (at, *color)]
        key = (*shape, *stops, gradient.spread, gradient.premultiplied)
        if key not in self._made:
            made = self._new_object("Paint", "gradient")
            ramp, name = self._array(made.name + "_stops", "VGfloat", stops, 5), made.name
            premultiplied = boolean(gradient.premultiplied)
            made.setup += [
                f"vgSetParameteri({name}, VG_PAINT_TYPE, VG_PAINT_TYPE_{kind}_GRADIENT);",
                f"vgSetParameterfv({name}, VG_PAINT_{kind}_GRADIENT, {len(shape)}, {_real_array(shape)});",
                f"vgSetParameterfv({name}, VG_PAINT_COLOR_RAMP_STOPS, {len(stops)}, {ramp});",
                f"vgSetParameteri({name}, VG_PAINT_COLOR_RAMP_SPREAD_MODE, {SPREADS[gradient.spread]});",
                f"vgSetParameteri({name}, VG_PAINT_COLOR_RAMP_PREMULTIPLIED, {premultiplied});",
            ]
            self._made[key] = name
        return self._made[key]

    def _ink(self, color: Color) -> str:
        if "ink" not in self._made:
            self._made["ink"] = self._new_object("Paint", "solid").name
        name, word = self._made["ink"], hex_color(color)
        if self._changes("ink", word or _real_array(color)):
            if word:
                self._call("vgSetColor", name, word)
            else:
                self._call("vgSetParameterfv", name, "VG_PAINT_COLOR", 4, _real_array(color))
        return name

    def _set_paint(self, paint: str, mode: str) -> None:
        self._call("vgSetPaint", paint, mode)

    def image(self, pixels: Pixels, name: str) -> str:
        key, layout = pixels.key, pixels.format
        if key not in self._made:
            height, width = pixels.words.shape
            made = self._new_object("Image", name, f"{layout}, {width}, {height}, {_QUALITIES}")
            data, stride = made.name + "_pixels", width * pixels.words.itemsize
            self._data.append(pixels.array(data))
            made.setup.append(
                f"vgImageSubData({made.name}, {data}, {stride}, {layout}, 0, 0, {width}, {height});"
            )
            self._made[key] = made.name
        return self._made[key]

    def draw_path(self, path: str, mode: str) -> None:
        self._call("vgDrawPath", path, mode)

    def draw_image(self, image: str) -> None:
        self._call("vgDrawImage", image)

    def read(self, image: str, box: Box) -> None:
        self._call("vgGetPixels", image, 0, 0, *_area(box))

    def clear(self, box: Box) -> None:
        self.scissor([box])
        self._set_vector("VG_CLEAR_COLOR", ["0"] * 4)
        self._call("vgClear", *_area(box))

    def borrow(self, backdrop: str, box: Box) -> None:
        self.read(backdrop, box)
        self.clear(box)

    def give_back(self, backdrop: str, box: Box) -> None:
        x, y, width, height = _area(box)
        self.scissor([box])
        self._call("vgSetPixels", x, y, backdrop, 0, 0, width, height)

    def luminance(self, result: str, image: str) -> None:
        self._call("vgColorMatrix", result, image, _real_array(LUMINANCE_TO_ALPHA))

    def mask(self, source: str | None, operation: str, box: Box) -> None:
        if not box.is_empty:
            self._call("vgMask", source or "VG_INVALID_HANDLE", operation, *_area(box))

    def clear_mask_outside(self, box: Box) -> None:
        x0, y0, x1, y1 = self.box
        for side in (
            (x0, y0, x1, box.y0),
            (x0, box.y1, x1, y1),
            (x0, box.y0, box.x0, box.y1),
            (box.x1, box.y0, x1, box.y1),
        ):
            self.mask(None, "VG_CLEAR_MASK", Box(*side))

    def render_to_mask(self, path: str, mode: str, operation: str) -> None:
        self._call("vgRenderToMask", path, mode, operation)

    def copy_mask(self, layer: str, box: Box) -> None:
        self._call("vgCopyMask", layer, 0, 0, *_area(box))

    def fill_layer(self, layer: str, box: Box, level: float) -> None:
        self._call("vgFillMaskLayer", layer, 0, 0, *_area(box)[2:], real(level))
