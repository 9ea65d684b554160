"""What the exporter asks of OpenVG. A log spells it out as calls, and C keeps it in tables.

Objects are known by their names in the output. Whatever would set a piece of state to the value
that it already has is left out.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np

from maskport.geometry import IDENTITY, Affine, Box, Path
from maskport.geometry.arrays import Array
from maskport.ir import Bitmap, Color, Gradient, LinearGradient, RadialGradient
from maskport.ir.paints import LUMA

ScratchKind = Literal["Image", "MaskLayer"]
LUMINANCE_TO_ALPHA = (*(value for weight in LUMA for value in (0, 0, 0, weight)), *[0] * 8)


def real(value: float) -> str:
    """The shortest C literal for the nearest float."""
    text = str(np.float32(max(-3.4e38, min(value, 3.4e38)))) if abs(value) > 1e-30 else "0.0"
    return text[:-2] if text.endswith(".0") else text + "f"


def matrix_text(matrix: Affine) -> str:
    return "{}, {}, 0, {}, {}, 0, {}, {}, 1".format(*map(real, matrix))


def boolean(value: bool) -> str:
    return "VG_TRUE" if value else "VG_FALSE"


def rows(items: Sequence[str], per_row: int) -> list[str]:
    return [", ".join(items[k : k + per_row]) for k in range(0, len(items), per_row)]


def hex_color(color: Color) -> str | None:
    """As vgSetColor takes it, if it has no more than eight bits to a channel."""
    levels = [channel * 255 for channel in color]
    exact = all(abs(level - round(level)) < 1e-3 for level in levels)
    return f"0x{bytes(map(round, levels)).hex().upper()}" if exact else None


def gradient_shape(gradient: Gradient) -> tuple[str, list[float]]:
    """LINEAR or RADIAL, and the parameters of that kind."""
    if isinstance(gradient, LinearGradient):
        return "LINEAR", [gradient.x1, gradient.y1, gradient.x2, gradient.y2]
    assert isinstance(gradient, RadialGradient)
    return "RADIAL", [gradient.cx, gradient.cy, gradient.fx, gradient.fy, gradient.radius]


@dataclass(frozen=True)
class Pixels:
    """The contents of an image, top row first."""

    words: Array

    @staticmethod
    def of(bitmap: Bitmap) -> Pixels:
        return Pixels(np.ascontiguousarray(bitmap.pixels).view(">u4")[..., 0])

    @property
    def key(self) -> object:
        return self.words.shape, self.words.tobytes()

    @property
    def format(self) -> str:
        return "VG_A_8" if self.words.itemsize == 1 else "VG_sRGBA_8888"

    def array(self, name: str) -> str:
        kind, per_row = ("VGubyte", 16) if self.words.itemsize == 1 else ("VGuint", 8)
        spelling = f"0x%0{2 * self.words.itemsize}X"
        items = list(map(spelling.__mod__, self.words[::-1].ravel().tolist()))
        return c_array(kind, name, rows(items, per_row))


def c_array(kind: str, name: str, lines: Sequence[str]) -> str:
    body = ",\n    ".join(lines)
    return f"static const {kind} {name}[] = {{\n    {body}\n}};"


@dataclass
class Scratch:
    """An image or a mask layer for passing results on. It is as large as its largest use."""

    kind: ScratchKind
    name: str
    width: int = 1
    height: int = 1
    format: str = "VG_sRGBA_8888"
    """Of an image."""
    busy: bool = False


class Program(ABC):
    embedded: ClassVar[bool]
    """Whether it draws among a caller's pixels, and under a matrix that is not known yet."""

    def __init__(self, box: Box, state: Mapping[str, str], scratches: list[Scratch]) -> None:
        self.box, self.scratches = box, scratches
        self.layers = 0
        self.depth = 0
        """How many layers are open."""
        self._state = dict(state)

    def _changes(self, key: str, value: str) -> bool:
        changed = self._state.get(key) != value
        self._state[key] = value
        return changed

    def use_paint(self, paint: Color | Gradient, which: str) -> None:
        """`which` is FILL or STROKE."""
        name = self._ink(paint) if isinstance(paint, Color) else self._gradient(paint)
        mode = f"{which}_PAINT_TO_USER"
        # Even a solid paint is not drawn under a singular paint matrix.
        if not isinstance(paint, Color) or "VG_MATRIX_" + mode not in self._state:
            self.load_matrix(mode, IDENTITY if isinstance(paint, Color) else paint.transform)
        if self._changes(which, name):
            self._set_paint(name, f"VG_{which}_PATH")

    @contextmanager
    def scratch(self, kind: ScratchKind, box: Box) -> Iterator[str]:
        slot = next((s for s in self.scratches if s.kind == kind and not s.busy), None)
        if slot is None:
            slot = self._new_scratch(kind)
            self.scratches.append(slot)
        slot.width, slot.height = max(slot.width, int(box.width)), max(slot.height, int(box.height))
        slot.busy = True
        try:
            yield slot.name
        finally:
            slot.busy = False

    @abstractmethod
    def _new_scratch(self, kind: ScratchKind) -> Scratch: ...

    @abstractmethod
    def _ink(self, color: Color) -> str:
        """The one solid paint, set to a colour."""

    @abstractmethod
    def _gradient(self, gradient: Gradient) -> str: ...

    @abstractmethod
    def _set_paint(self, paint: str, mode: str) -> None: ...

    @abstractmethod
    def path(self, path: Path, name: str) -> str: ...

    @abstractmethod
    def image(self, pixels: Pixels, name: str) -> str: ...

    @abstractmethod
    def comment(self, text: str) -> None: ...

    @abstractmethod
    def set(self, name: str, value: str) -> None:
        """A parameter, to one of OpenVG's names or to a number."""

    @abstractmethod
    def set_dashes(self, dashes: Sequence[float]) -> None: ...

    @abstractmethod
    def load_matrix(self, mode: str, matrix: Affine) -> None: ...

    @abstractmethod
    def place_layer(self, box: Box) -> None:
        """Load the matrix that draws an image where it was read from."""

    @abstractmethod
    def scissor(self, boxes: Sequence[Box], reach: Box | None = None, cuts: bool = False) -> None:
        """Keep to the boxes. The next draw lies within `reach`, so they may be left off.

        With `cuts` their edges are edges of the art; without, they only bound the work.
        """

    @abstractmethod
    def draw_path(self, path: str, mode: str) -> None: ...

    @abstractmethod
    def draw_image(self, image: str) -> None: ...

    @abstractmethod
    def read(self, image: str, box: Box) -> None: ...

    @abstractmethod
    def clear(self, box: Box) -> None: ...

    @abstractmethod
    def borrow(self, backdrop: str, box: Box) -> None:
        """Read a box into an image, and clear it."""

    @abstractmethod
    def give_back(self, backdrop: str, box: Box) -> None: ...

    @abstractmethod
    def luminance(self, result: str, image: str) -> None: ...

    @abstractmethod
    def mask(self, source: str | None, operation: str, box: Box) -> None: ...

    @abstractmethod
    def clear_mask_outside(self, box: Box) -> None: ...

    @abstractmethod
    def render_to_mask(self, path: str, mode: str, operation: str) -> None: ...

    @abstractmethod
    def copy_mask(self, layer: str, box: Box) -> None: ...

    @abstractmethod
    def fill_layer(self, layer: str, box: Box, level: float) -> None: ...
