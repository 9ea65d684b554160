"""The objects and numbers of one C file. The members of a bundle share them."""

from collections.abc import Iterable
from typing import NamedTuple

from maskport.exporters.openvg.program import Pixels, Scratch, ScratchKind, real
from maskport.exporters.openvg.short_paths import shortened
from maskport.exporters.text import Names, slug
from maskport.geometry import Path
from maskport.geometry.path import COORDINATES
from maskport.ir.paints import Spread

SETTINGS = {
    "VG_BLEND_MODE": "VG_BLEND_SRC_OVER",
    "VG_COLOR_TRANSFORM": "VG_FALSE",
    "VG_RENDERING_QUALITY": "VG_RENDERING_QUALITY_BETTER",
    "VG_FILL_RULE": "VG_NON_ZERO",
    "VG_STROKE_CAP_STYLE": "VG_CAP_BUTT",
    "VG_STROKE_JOIN_STYLE": "VG_JOIN_MITER",
    "VG_STROKE_DASH_PHASE_RESET": "VG_TRUE",
    "VG_IMAGE_QUALITY": "VG_IMAGE_QUALITY_NONANTIALIASED",
    "VG_IMAGE_MODE": "VG_DRAW_IMAGE_NORMAL",
    "VG_FILTER_FORMAT_LINEAR": "VG_FALSE",
    "VG_FILTER_FORMAT_PREMULTIPLIED": "VG_TRUE",
    "VG_FILTER_CHANNEL_MASK": "VG_RED | VG_GREEN | VG_BLUE | VG_ALPHA",
}
"""The integer parameters that art may change, with the values that it starts from."""

_SEGMENTS = {"M": "VG_MOVE_TO", "L": "VG_LINE_TO", "C": "VG_CUBIC_TO", "Z": "VG_CLOSE_PATH"}


class StoredPath(NamedTuple):
    """A path as it is stored."""

    segments: tuple[str, ...]
    coords: tuple[str, ...]
    divisor: int
    """0 if the coordinates are floats."""


class Ramp(NamedTuple):
    kind: str
    spread: Spread
    premultiplied: bool
    numbers: tuple[str, ...]
    """Its line or circle, and then its stops."""
    stop_count: int


def _outline(path: Path, divisor: int) -> StoredPath:
    """A level or an upright line takes one number."""
    items = list(map(str, shortened(path, divisor)) if divisor else map(real, path.coords))
    segments, coords, at = [], list[str](), 0
    here = start = ["", ""]
    for verb in path.verbs:
        segment, own = _SEGMENTS[verb], items[at : at + COORDINATES[verb]]
        at += len(own)
        before, here = here, own[-2:] or start
        start = here if verb == "M" else start
        if verb == "L" and own[1] == before[1]:
            segment, own = "VG_HLINE_TO", own[:1]
        elif verb == "L" and own[0] == before[0]:
            segment, own = "VG_VLINE_TO", own[1:]
        segments.append(segment)
        coords += own
    return StoredPath(tuple(segments), tuple(coords), divisor)


class Tables:
    def __init__(self, name: str, taken: Iterable[str]) -> None:
        """`taken` holds the player's own names, without the prefix."""
        self.name = name
        self.ink, self.current = f"{name}_ink", f"{name.upper()}_CURRENT"
        self.paths: dict[StoredPath, str] = {}
        self.gradients: dict[Ramp, str] = {}
        self.bitmaps: dict[str, Pixels] = {}
        self.scratches: list[Scratch] = []
        self.settings: set[str] = set()
        self.numbers: dict[tuple[str, ...], int] = {}
        """Runs of floats, and where each starts."""
        self.number_count = 0
        self._names = Names("_", taken)
        self._known: dict[object, str] = {}

    def _identifier(self, source_name: str, kind: str) -> str:
        stem = slug(source_name, "n", "_")[:36] + "_" if source_name.strip("_") else ""
        return f"{self.name}_{self._names.unique(stem + kind, kind)}"

    def numbers_at(self, items: tuple[str, ...]) -> int:
        if not items:
            return self.numbers_at(("0",))
        if items not in self.numbers:
            self.numbers[items] = self.number_count
            self.number_count += len(items)
        return self.numbers[items]

    def path(self, path: Path, divisor: int, name: str) -> str:
        if (path, divisor) not in self._known:
            outline = _outline(path, divisor)
            if outline not in self.paths:
                self.paths[outline] = self._identifier(name, "path")
            self._known[path, divisor] = self.paths[outline]
        return self._known[path, divisor]

    def gradient(self, ramp: Ramp, name: str) -> str:
        if ramp not in self.gradients:
            self.gradients[ramp] = self._identifier(name, "gradient")
            self.numbers_at(ramp.numbers)
        return self.gradients[ramp]

    def bitmap(self, pixels: Pixels, name: str) -> str:
        key = pixels.key
        if key not in self._known:
            self._known[key] = self._identifier(name, "bitmap")
            self.bitmaps[self._known[key]] = pixels
        return self._known[key]

    def scratch_name(self, kind: ScratchKind) -> str:
        return self._identifier("", "scratch" if kind == "Image" else "scratch_mask")
