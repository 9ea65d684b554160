"""A program as a list of steps for the player in `templates/player.c.in`.

Boxes are in the art's own pixels. The player takes each to the upright box around its image
under the caller's matrix, which holds all that the box does, and more. So a box may bound work,
but where its edge is an edge of the art it has to be a `clip`.
"""

from collections.abc import Iterable, Mapping, Sequence

from maskport.exporters.openvg.extents import UNSEEN
from maskport.exporters.openvg.program import (
    LUMINANCE_TO_ALPHA,
    Pixels,
    Program,
    Scratch,
    ScratchKind,
    gradient_shape,
    hex_color,
    matrix_text,
    real,
)
from maskport.exporters.openvg.short_paths import exact_divisor
from maskport.exporters.openvg.steps import PlayerStep
from maskport.exporters.openvg.tables import SETTINGS, Ramp, Tables
from maskport.geometry import IDENTITY, Affine, Box, Path
from maskport.geometry.shapes import rectangle
from maskport.ir import BLACK, Color, Gradient

# Art that leaves its box by less than this, in pixels, adds not half a level outside it.
_NO_LEVEL = 0.002


class TableProgram(Program):
    embedded = True

    def __init__(self, box: Box, tables: Tables, name: str, divisors: Mapping[Path, int]) -> None:
        """`name` is that of a member of a bundle, or empty."""
        # What the player sets up before each run.
        start = {**SETTINGS, "VG_MASKING": "VG_FALSE", "area": str(box.ints()), "clip": "[]"}
        for mode in ("PATH_USER_TO_SURFACE", "FILL_PAINT_TO_USER", "STROKE_PAINT_TO_USER"):
            start["VG_MATRIX_" + mode] = matrix_text(IDENTITY)
        super().__init__(box, start, tables.scratches)
        self.name, self.steps = name, list[PlayerStep]()
        self.color: Color | None = None
        """What `currentColor` is in the source, if the art uses it."""
        self.tints_unstated = False
        """Whether a fill that the source never states counts as `currentColor`."""
        self.is_scissored = False
        self._tables, self._divisors, self._area = tables, divisors, box

    @property
    def ops(self) -> set[str]:
        return {step.op for step in self.steps if step.op}

    @property
    def has_masks(self) -> bool:
        return any(op.startswith("mask") for op in self.ops)

    def _step(self, op: str, *operands: object, comment: str = "") -> None:
        self.steps.append(PlayerStep(op, operands, comment))

    def _with_numbers(self, op: str, numbers: Iterable[str], *operands: object) -> None:
        items = tuple(numbers)
        shown = ", ".join(items).replace("f", "") if len(items) <= 4 else ""
        self._step(op, self._tables.numbers_at(items), *operands, comment=shown)

    def _enter(self, box: Box) -> None:
        self._area, self.is_scissored = box, True
        if self._changes("area", str(box.ints())):
            self._step("area", *map(int, box.xywh))

    def _on(self, box: Box, op: str, *operands: object) -> None:
        self._enter(box)
        self._step(op, *operands)

    def _new_scratch(self, kind: ScratchKind) -> Scratch:
        return Scratch(kind, self._tables.scratch_name(kind))

    def _channels(self, color: Color) -> list[str]:
        live = color.live
        follows = live and (live.css.lower() == "currentcolor" if live.css else self.tints_unstated)
        if live and follows and live.opacity > 0:
            own = color.stated.with_alpha(min(color.alpha / live.opacity, 1.0))
            self.color = self.color or own
            if max(abs(a - b) for a, b in zip(own, self.color)) < 1e-6:
                return [self._tables.current, "0", "0", real(live.opacity)]
        return list(map(real, color))

    def _ink(self, color: Color) -> str:
        channels = self._channels(color)
        if self._changes("ink", str(channels)):
            if channels[0] != self._tables.current and (word := hex_color(color)):
                self._step("color", f"{self._tables.name.upper()}_RGBA({word})")
            else:
                self._with_numbers("fine_color", channels)
        return self._tables.ink

    def _gradient(self, gradient: Gradient) -> str:
        kind, shape = gradient_shape(gradient)
        stops = [
            item for at, color in gradient.stops for item in (real(at), *self._channels(color))
        ]
        numbers = (*map(real, shape), *stops)
        ramp = Ramp(kind, gradient.spread, gradient.premultiplied, numbers, len(gradient.stops))
        name = self._tables.gradient(ramp, self.name)
        if self._tables.current in stops and self._changes(name, "tinted"):
            at = self._tables.numbers_at(numbers) + len(shape)
            self._step("tint", name, at, len(stops))
        return name

    def _set_paint(self, paint: str, mode: str) -> None:
        self._step("paint", paint, mode)

    def path(self, path: Path, name: str) -> str:
        divisor = self._divisors.get(path) or exact_divisor(path)
        return self._tables.path(path, divisor, f"{self.name}_{name}")

    def image(self, pixels: Pixels, name: str) -> str:
        return self._tables.bitmap(pixels, f"{self.name}_{name}")

    def comment(self, text: str) -> None:
        self._step("", comment=text)

    def set(self, name: str, value: str) -> None:
        if name in SETTINGS:
            self._tables.settings.add(name)
        if not self._changes(name, value):
            return
        if name == "VG_MASKING":
            self._step("use_mask", value)
        elif name in SETTINGS:
            self._step("set", name, value)
        else:
            self._with_numbers("set_real", [value], name)

    def set_dashes(self, dashes: Sequence[float]) -> None:
        if self._changes("dashes", str(tuple(dashes))):
            self._with_numbers("dashes", map(real, dashes), len(dashes))

    def load_matrix(self, mode: str, matrix: Affine) -> None:
        mode, text = "VG_MATRIX_" + mode, matrix_text(matrix)
        if self._changes(mode, text):
            at = self._tables.numbers_at(tuple(text.split(", ")))
            self._step("matrix", at, mode, comment=" ".join(f"{v + 0:.4g}" for v in matrix))

    def place_layer(self, box: Box) -> None:
        self._state.pop("VG_MATRIX_IMAGE_USER_TO_SURFACE", None)
        self._on(box, "place_layer")

    def scissor(self, boxes: Sequence[Box], reach: Box | None = None, cuts: bool = False) -> None:
        holder = reach and next((box for box in boxes if box.contains(reach, UNSEEN)), None)
        clips = list(boxes) if cuts and not holder else []
        inside = reach and holder and holder.intersection(self._area).contains(reach, _NO_LEVEL)
        if not inside:
            self._enter(holder or Box.around(boxes))
        if not self._changes("clip", str([box.ints() for box in clips])):
            return
        if clips:
            outline = self.path(Path.joined(map(rectangle, clips)), "clip")
            numbers = [str(int(value)) for box in clips for value in box.xywh]
            self._with_numbers("clip", numbers, len(clips), outline)
        else:
            self._step("unclip")

    def draw_path(self, path: str, mode: str) -> None:
        self._step("fill" if mode == "VG_FILL_PATH" else "stroke", path)

    def draw_image(self, image: str) -> None:
        self._step("image", image)

    def read(self, image: str, box: Box) -> None:
        self._on(box, "read", image)

    def clear(self, box: Box) -> None:
        self._on(box, "clear")

    def borrow(self, backdrop: str, box: Box) -> None:
        self._on(box, "borrow", backdrop)

    def give_back(self, backdrop: str, box: Box) -> None:
        self._on(box, "give_back", backdrop)

    def luminance(self, result: str, image: str) -> None:
        weights = self._tables.numbers_at(tuple(map(real, LUMINANCE_TO_ALPHA)))
        self._step("luminance", result, image, weights)

    def mask(self, source: str | None, operation: str, box: Box) -> None:
        kind = next((slot.kind for slot in self.scratches if slot.name == source), None)
        if source is None:
            self._on(box, "mask", operation)
        elif kind:
            self._on(box, "mask_layer" if kind == "MaskLayer" else "mask_image", source, operation)
        else:
            # Under the caller's matrix, the player has to draw it first.
            for name in ("VG_BLEND_MODE", "VG_RENDERING_QUALITY", "VG_IMAGE_MODE"):
                self.set(name, SETTINGS[name])
            self.set("VG_IMAGE_QUALITY", "VG_IMAGE_QUALITY_FASTER")
            self.load_matrix("IMAGE_USER_TO_SURFACE", Affine.translate(box.x0, box.y0))
            self._on(box, "mask_bitmap", source, operation)

    def clear_mask_outside(self, box: Box) -> None:
        self._on(box, "mask_outside")

    def render_to_mask(self, path: str, mode: str, operation: str) -> None:
        self._step("mask_path", path, mode, operation)

    def copy_mask(self, layer: str, box: Box) -> None:
        self._on(box, "copy_mask", layer)

    def fill_layer(self, layer: str, box: Box, level: float) -> None:
        self._enter(box)
        self._with_numbers("fill_layer", [real(level)], layer)

    @property
    def color_word(self) -> str:
        levels = bytes(round(255 * channel) for channel in self.color or BLACK)
        return f"0x{levels.hex().upper()}u"
