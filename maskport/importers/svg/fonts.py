"""Finding a font by CSS's matching rules, among embedded, given and installed ones."""

from __future__ import annotations

import io
import os
import struct
import time
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import groupby
from typing import Any

import uharfbuzz as hb

from maskport.base.errors import MaskportError
from maskport.geometry import Affine, Path, PathBuilder
from maskport.importers.svg.font_names import equivalents, look_alikes

_SYSTEM_FOLDERS = (
    "/usr/share/fonts", "/usr/local/share/fonts", "~/.fonts", "~/.local/share/fonts",
    "/System/Library/Fonts", "/Library/Fonts", "~/Library/Fonts", "$WINDIR/Fonts",
    "$LOCALAPPDATA/Microsoft/Windows/Fonts",
)  # fmt: skip
_SUFFIXES = (".ttf", ".otf", ".ttc", ".otc")
_WEB_SUFFIXES = (".woff", ".woff2")
# In nanoseconds. A folder that changed just now can change again within one tick of its clock.
_SETTLED = 3 * 10**9
_KEPT_GLYPHS = 512
_WIDTHS = (
    "ultra-condensed", "extra-condensed", "condensed", "semi-condensed", "normal", "semi-expanded",
    "expanded", "extra-expanded", "ultra-expanded",
)  # fmt: skip


class Face:
    def __init__(self, face: Any) -> None:
        self.face = face
        ids = hb.OTNameIdPredefined
        names = (face.get_name(ids.TYPOGRAPHIC_FAMILY), face.get_name(ids.FONT_FAMILY))
        self.name: str = names[0] or names[1] or ""
        self.families = {name.lower() for name in names if name}
        table = face.reference_table("OS/2").data
        self.weight, self.width, flags = (
            struct.unpack(">4xHH54xH", table[:64]) if len(table) >= 64 else (400, 5, 0)
        )
        self.italic = bool(flags & 0x201)

    @cached_property
    def has_variable_weight(self) -> bool:
        return any(axis.tag == "wght" for axis in self.face.axis_infos)


class Font:
    """A face at one weight and slant, in units of the em with y down."""

    def __init__(self, face: Face, weight: float, italic: bool) -> None:
        self.name, self.units = face.name, face.face.upem
        self.shaper = hb.Font(face.face)
        if face.has_variable_weight:
            self.shaper.set_variations({"wght": weight})
        elif weight >= 600 > face.weight:
            self.shaper.synthetic_bold = (0.03, 0.03, True)
        slant = 0.25 if italic and not face.italic else 0.0
        self._to_ems = Affine(1 / self.units, 0, slant / self.units, -1 / self.units)
        # An installed font serves every document of a batch.
        self.outline = lru_cache(maxsize=_KEPT_GLYPHS)(self._outline)
        extents = self.shaper.get_font_extents("ltr")
        self.ascent, self.descent = extents.ascender / self.units, -extents.descender / self.units

    def metric(self, name: str) -> float:
        return self.shaper.get_metric_position_with_fallback(hb.OTMetricsTag[name]) / self.units

    def has(self, character: str) -> bool:
        return bool(self.shaper.get_nominal_glyph(ord(character)))

    def _outline(self, glyph: int, placing: Affine) -> Path:
        pen = PathBuilder()
        self.shaper.draw_glyph(glyph, _DRAWING, pen)
        return pen.path().transformed(self._to_ems.then(placing))


_recent_font = lru_cache(maxsize=8)(Font)

_DRAWING = hb.DrawFuncs()
_DRAWING.set_move_to_func(lambda x, y, pen: pen.move(x, y))
_DRAWING.set_line_to_func(lambda x, y, pen: pen.line(x, y))
_DRAWING.set_quadratic_to_func(lambda cx, cy, x, y, pen: pen.quad(cx, cy, x, y))
_DRAWING.set_cubic_to_func(lambda *given: given[-1].cubic(*given[:-1]))
_DRAWING.set_close_path_func(PathBuilder.close)


def faces_in(data: bytes) -> list[Face]:
    return _faces(hb.Blob(_unpacked(data) if data[:4] in (b"wOFF", b"wOF2") else data))


# This takes a tenth of a second for 1,000 glyphs, and a drawing program puts the same font into
# each of its exports.
@lru_cache(maxsize=4)
def _unpacked(web_font: bytes) -> bytes:
    from fontTools.ttLib import TTFont

    plain = io.BytesIO()
    try:
        font = TTFont(io.BytesIO(web_font), recalcBBoxes=False)
        font.flavor = None
        font.save(plain)
    except (RecursionError, MemoryError):
        raise
    except Exception as error:  # fontTools has no one exception for a damaged file.
        raise MaskportError(f"the font is damaged: {error}") from None
    return plain.getvalue()


def _faces(blob: Any) -> list[Face]:
    faces = (hb.Face(blob, index) for index in range(min(hb.Face(blob).count, 64)))
    return [Face(face) for face in faces if face.glyph_count]


def _faces_of_file(path: str) -> list[Face]:
    """Nothing for a file that cannot be used: whoever needs its font reports that as missing."""
    try:
        with open(path, "rb") as file:
            if path.lower().endswith(_WEB_SUFFIXES):
                return faces_in(file.read())
        return _faces(hb.Blob.from_file_path(path))
    except (OSError, MaskportError, hb.HarfBuzzError):
        return []


def _stamp(path: str) -> tuple[int, int] | None:
    try:
        status = os.stat(path)
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns


class _Folder:
    """The fonts under a folder. Each look opens only the files that changed."""

    def __init__(self, path: str) -> None:
        self._path, self._is_system = path, path in _SYSTEM_FOLDERS
        self._suffixes = _SUFFIXES if self._is_system else _SUFFIXES + _WEB_SUFFIXES
        self._known: dict[tuple[str, tuple[int, int]], list[Face]] = {}
        self._stamps: dict[str, tuple[int, int] | None] = {}

    def faces(self) -> list[Face]:
        """As fontconfig does, this lists the system's thousands anew only if a folder changed."""
        root, stamps = os.path.expandvars(os.path.expanduser(self._path)), self._stamps
        if root not in stamps or any(_stamp(path) != stamp for path, stamp in stamps.items()):
            self._list(root)
        return [face for faces in self._known.values() for face in faces]

    def _list(self, root: str) -> None:
        known, found, stamps = self._known, {}, {root: _stamp(root)}
        for parent, _, names in sorted(os.walk(root)):
            stamps[parent] = _stamp(parent)
            for name in sorted(names):
                path = os.path.join(parent, name)
                if name.lower().endswith(self._suffixes) and (stamp := _stamp(path)):
                    key = path, stamp
                    found[key] = known[key] if key in known else _faces_of_file(path)
        newest = max([stamp[1] for stamp in stamps.values() if stamp], default=0)
        is_settled = self._is_system and time.time_ns() - newest > _SETTLED
        self._known, self._stamps = found, stamps if is_settled else {}


_folder = lru_cache(maxsize=32)(_Folder)


class FontLibrary:
    def __init__(self, folders: Sequence[str], embedded: list[Face]) -> None:
        self._given = embedded + [face for path in folders for face in _folder(path).faces()]
        self._fonts: dict[tuple[Face, float, bool], Font] = {}
        self._families: dict[tuple[str, float, bool, str], Font | None] = {}

    @cached_property
    def _installed(self) -> list[Face]:
        return [face for path in _SYSTEM_FOLDERS for face in _folder(path).faces()]

    def _shelves(self) -> Iterable[list[Face]]:
        yield self._given
        yield self._installed

    def _ranked(
        self, faces: Iterable[Face], weight: float, italic: bool, stretch: str
    ) -> Iterable[Font]:
        width = _WIDTHS.index(stretch) + 1 if stretch in _WIDTHS else 5

        def distance(face: Face) -> tuple[float, ...]:
            gap = 0 if face.has_variable_weight else face.weight - weight
            wrong_way = (
                gap < 0 if weight > 500 else face.weight > (500 if weight >= 400 else weight)
            )
            return abs(face.width - width), face.italic != italic, bool(gap) and wrong_way, abs(gap)

        for face in sorted(faces, key=distance):
            key = (face, weight, italic)
            if key not in self._fonts:
                self._fonts[key] = _recent_font(*key)
            yield self._fonts[key]

    def _named(self, names: Sequence[str], *wish: Any) -> Iterator[Font]:
        for shelf in self._shelves():
            for name in names:
                yield from self._ranked((face for face in shelf if name in face.families), *wish)

    def family(self, name: str, weight: float, italic: bool, stretch: str) -> Font | None:
        """That family; or one that the name stands for, or that has the same metrics."""
        key = name, *(wish := (weight, italic, stretch))
        if key not in self._families:
            choices = ([name.lower()], equivalents(name))
            fonts = (font for names in choices for font in self._named(names, *wish))
            self._families[key] = next(fonts, None)
        return self._families[key]

    def any_with(
        self, character: str, like: str, weight: float, italic: bool, stretch: str
    ) -> Font | None:
        """A font that has the character, if possible of the same kind as the family `like`."""
        order = {name: rank for rank, name in enumerate(look_alikes(like))}
        rank = lambda face: min(order.get(name, len(order)) for name in (*face.families, ""))
        for shelf in self._shelves():
            for _, faces in groupby(sorted(shelf, key=rank), rank):
                for font in self._ranked(faces, weight, italic, stretch):
                    if font.has(character):
                        return font
        return None
