"""The options as callers give them: their types, their meanings and their checks.

Each public function takes the class of the stages that it runs, so a type checker refuses an
option that cannot apply. The command's flags have the same names.
"""

import os
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Annotated, Any, TypedDict, TypeVar, get_args

from maskport.base.diagnostics import CATALOGUE
from maskport.base.errors import MaskportError, excerpt, nearest
from maskport.base.limits import Limits
from maskport.base.options import (
    CoverageSpace,
    DrawOptions,
    MaskOrder,
    Options,
    Profile,
    ReadOptions,
    StrPath,
    WriteOptions,
)

F = TypeVar("F", bound=Callable[..., Any])


class _Shared(TypedDict, total=False):
    width: Annotated[float | None, "Lay the art out at this width, in pixels."]
    height: Annotated[float | None, "And at this height. One size alone keeps the proportions."]
    limits: Annotated[Limits | None, "Bounds on the work that an input can ask for."]


class ReadKeywords(_Shared, total=False):
    font_dir: Annotated[StrPath | Sequence[StrPath] | None, "Look for fonts here first."]
    resource_dir: Annotated[StrPath | None, "Also allow linked files from this folder."]
    encoding: Annotated[str | None, "The input's text encoding, where it does not say."]
    member: Annotated[str | None, "Read this member of a bundle."]
    defines: Annotated[Mapping[str, object] | None, "Names that an OpenVG log does not declare."]
    frame: Annotated[int | None, "Stop a recording after this frame, counted from 1."]
    max_scissor_rects: Annotated[int | None, "VG_MAX_SCISSOR_RECTS, for playing a log."]
    surface_mask: Annotated[bool, "False plays a log on a surface without a mask."]


class DrawKeywords(_Shared, total=False):
    mask: Annotated[str | None, "Show the mask of this name alone, as white with alpha."]
    samples: Annotated[int | None, "Point samples a pixel, so that abutting shapes leave no seam."]
    coverage_space: Annotated[CoverageSpace, "Where edges and masks mix colours."]


class WriteKeywords(DrawKeywords, total=False):
    profile: Annotated[Profile, "Keep the masks, simplify them, cut the art, or use images."]
    rasterize: Annotated[bool, "With the flat profile, make a bitmap of what cannot be cut."]
    precision: Annotated[int | None, "Decimals in path data; by default, what the size needs."]
    id_prefix: Annotated[str | None, "Start ids and classes with this, and add no hash."]
    fragment: Annotated[bool, "css: markup to embed, not a whole page."]
    responsive: Annotated[bool, "css: scale with the container."]
    external: Annotated[bool, "css: put the styles and images in files beside the output."]
    prefixes: Annotated[bool, "css: False leaves out the -webkit- forms."]
    layers: Annotated[bool, "openvg, c: False masks each draw, for surfaces without alpha."]
    name: Annotated[str | None, "The name of the C functions, or of the root's class."]
    mask_order: Annotated[MaskOrder, "layers: sibling masks in this order, or masking groups."]


class ReadAndDrawKeywords(ReadKeywords, DrawKeywords, total=False):
    pass


class CompareKeywords(ReadAndDrawKeywords, total=False):
    tolerance: Annotated[int, "The difference allowed in a channel, of 255."]
    allow: Annotated[Collection[str] | None, "The codes of the losses that fail no file."]


class Keywords(CompareKeywords, WriteKeywords, total=False):
    pass


CHOICES = {
    "coverage_space": get_args(CoverageSpace),
    "mask_order": get_args(MaskOrder),
    "profile": get_args(Profile),
}
_RANGES = {
    "samples": (1, 256),
    "precision": (0, 15),
    "frame": (1, 2**31),
    "max_scissor_rects": (1, 2**31),
    "tolerance": (0, 255),
}
_ALL_STAGES = (ReadOptions, DrawOptions, WriteOptions, Options)
DEFAULTS: Mapping[str, Any] = {
    name: default
    for stage in _ALL_STAGES
    for name, default in stage._field_defaults.items()
    if name in Keywords.__annotations__
}
_STAGES = {name: [stage for stage in _ALL_STAGES if name in stage._fields] for name in DEFAULTS}


def checked(keywords: Mapping[str, Any]) -> Options:
    """Options from a caller's keywords, where None means the default."""
    for key in keywords.keys() - DEFAULTS.keys():
        raise TypeError(f"unknown option {key!r}")
    given = {key: value for key, value in keywords.items() if value is not None}
    for key, value in given.items():
        if key in CHOICES and value not in CHOICES[key]:
            raise MaskportError(f"{key} must be one of {', '.join(CHOICES[key])}, not {value!r}")
        if key in _RANGES and not _RANGES[key][0] <= value <= _RANGES[key][1]:
            raise MaskportError(
                "{} must be from {} to {}, not {}".format(key, *_RANGES[key], value)
            )
        if key in ("width", "height") and not 0 < value < float("inf"):
            raise MaskportError(f"a width or height must be positive, not {value}")
    allow = given.get("allow", ())
    given["allow"] = (allow,) if isinstance(allow, str) else tuple(allow)
    for code in given["allow"]:
        if code not in CATALOGUE:
            raise MaskportError(
                f'"{excerpt(code)}" is no diagnostic code; {nearest(code, CATALOGUE)}'
            )
    of: dict[type, dict[str, Any]] = {stage: {} for stage in _ALL_STAGES}
    for key, value in given.items():
        for stage in _STAGES[key]:
            of[stage][key] = value
    read = ReadOptions(**of[ReadOptions])
    for folder in (*read.font_dirs, *filter(None, [read.resource_dir])):
        if not os.path.isdir(folder):
            raise MaskportError("no such folder", os.fspath(folder))
    write = WriteOptions(**of[WriteOptions], draw=DrawOptions(**of[DrawOptions]))
    return Options(read, write, **of[Options])


def documented(keywords: type, **defaults: object) -> Callable[[F], F]:
    """Add the meaning of each option to a function's `help()`. `defaults` are for its own."""

    def describe(function: F) -> F:
        lines = []
        for name, annotation in keywords.__annotations__.items():
            choices = f" One of {', '.join(map(repr, CHOICES[name]))}." if name in CHOICES else ""
            default = defaults[name] if name in defaults else DEFAULTS[name]
            lines.append(f"    {name}={default!r}\n        {get_args(annotation)[1]}{choices}")
        own = (line.removeprefix("    ") for line in (function.__doc__ or "").rstrip().splitlines())
        function.__doc__ = "\n".join([*own, "", "Options:", *lines])
        return function

    return describe
