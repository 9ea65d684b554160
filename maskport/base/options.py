"""The options of each stage: reading, drawing and writing. `keywords.py` says what they mean."""

import os
from collections.abc import Collection, Mapping, Sequence
from typing import Literal, NamedTuple

from maskport.base.limits import Limits

StrPath = str | os.PathLike[str]

CoverageSpace = Literal["srgb", "linear"]
MaskOrder = Literal["topmost", "bottommost", "groups"]
Profile = Literal["faithful", "portable", "flat", "openvg-1.0"]


class ReadOptions(NamedTuple):
    """From bytes to a scene."""

    width: float | None = None
    height: float | None = None
    font_dir: StrPath | Sequence[StrPath] | None = None
    resource_dir: StrPath | None = None
    encoding: str | None = None
    member: str | None = None
    defines: Mapping[str, object] | None = None
    frame: int | None = None
    max_scissor_rects: int | None = None
    surface_mask: bool = True

    @property
    def font_dirs(self) -> tuple[str, ...]:
        if isinstance(self.font_dir, str | os.PathLike):
            return (os.fspath(self.font_dir),)
        return tuple(os.fspath(folder) for folder in self.font_dir or ())


class DrawOptions(NamedTuple):
    """From a scene to pixels."""

    width: float | None = None
    height: float | None = None
    mask: str | None = None
    samples: int | None = None
    coverage_space: CoverageSpace = "srgb"


class WriteOptions(NamedTuple):
    """From a scene to bytes."""

    profile: Profile = "faithful"
    rasterize: bool = False
    precision: int | None = None
    id_prefix: str | None = None
    fragment: bool = False
    responsive: bool = False
    external: bool = False
    prefixes: bool = True
    layers: bool = True
    name: str | None = None
    mask_order: MaskOrder = "groups"
    output_stem: str | None = None
    """The output file's name without its suffix, which `convert` fills in."""
    draw: DrawOptions = DrawOptions()
    """The picture that the output stands for."""


class Options(NamedTuple):
    """All that one call was given. A reader or a writer sees only its own stage."""

    read: ReadOptions = ReadOptions()
    write: WriteOptions = WriteOptions()
    limits: Limits | None = None
    tolerance: int = 2
    allow: Collection[str] = ()

    @property
    def draw(self) -> DrawOptions:
        return self.write.draw

    def writing(self, **changes: object) -> "Options":
        return self._replace(write=self.write._replace(**changes))  # type: ignore[arg-type]
