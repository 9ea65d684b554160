"""Every option of the library. The command's flags have the same names."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypedDict

from maskport.base.errors import MaskportError
from maskport.base.limits import Limits

StrPath = str | os.PathLike[str]

CHOICES = {
    "coverage_space": ("srgb", "linear"),
    "mask_order": ("topmost", "bottommost", "groups"),
    "profile": ("faithful", "portable", "flat", "openvg-1.0"),
}
_RANGES = {
    "samples": (1, 256),
    "precision": (0, 15),
    "frame": (1, 2**31),
    "max_scissor_rects": (1, 2**31),
    "tolerance": (0, 255),
}


class Keywords(TypedDict, total=False):
    width: float | None
    height: float | None
    font_dir: StrPath | Sequence[StrPath] | None
    resource_dir: StrPath | None
    encoding: str | None
    defines: Mapping[str, object] | None
    member: str | None
    frame: int | None
    max_scissor_rects: int | None
    surface_mask: bool
    limits: Limits | None
    profile: str
    rasterize: bool
    precision: int | None
    id_prefix: str | None
    fragment: bool
    responsive: bool
    external: bool
    prefixes: bool
    layers: bool
    name: str | None
    mask_order: str
    mask: str | None
    samples: int | None
    coverage_space: str
    tolerance: int


class Options(NamedTuple):
    """docs/commands.md says what each one does."""

    width: float | None = None
    height: float | None = None
    font_dir: StrPath | Sequence[StrPath] | None = None
    resource_dir: StrPath | None = None
    encoding: str | None = None
    defines: Mapping[str, object] | None = None
    member: str | None = None
    frame: int | None = None
    max_scissor_rects: int | None = None
    surface_mask: bool = True
    limits: Limits | None = None
    profile: str = "faithful"
    rasterize: bool = False
    precision: int | None = None
    id_prefix: str | None = None
    fragment: bool = False
    responsive: bool = False
    external: bool = False
    prefixes: bool = True
    layers: bool = True
    name: str | None = None
    mask_order: str = "groups"
    mask: str | None = None
    samples: int | None = None
    coverage_space: str = "srgb"
    tolerance: int = 2
    output_stem: str | None = None
    """The output file's name without its suffix, which `convert` fills in."""

    @property
    def font_dirs(self) -> tuple[str, ...]:
        if isinstance(self.font_dir, str | os.PathLike):
            return (os.fspath(self.font_dir),)
        return tuple(os.fspath(folder) for folder in self.font_dir or ())


ReadOptions = Options
WriteOptions = Options


def checked(keywords: Mapping[str, Any]) -> Options:
    """Options from a caller's keywords, where None means the default."""
    for key in keywords.keys() - Keywords.__optional_keys__:
        raise TypeError(f"unknown option {key!r}")
    options = Options(**{key: value for key, value in keywords.items() if value is not None})
    for key, choices in CHOICES.items():
        if (value := getattr(options, key)) not in choices:
            raise MaskportError(f"{key} must be one of {', '.join(choices)}, not {value!r}")
    for key, (low, high) in _RANGES.items():
        if (value := getattr(options, key)) is not None and not low <= value <= high:
            raise MaskportError(f"{key} must be from {low} to {high}, not {value}")
    for size in (options.width, options.height):
        if size is not None and not 0 < size < float("inf"):
            raise MaskportError(f"a width or height must be positive, not {size}")
    for folder in (*options.font_dirs, *filter(None, [options.resource_dir])):
        if not os.path.isdir(folder):
            raise MaskportError("no such folder", os.fspath(folder))
    return options
