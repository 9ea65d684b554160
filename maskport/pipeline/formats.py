"""The one table of formats. Readers and writers are imported only when they are used."""

import os
import re
from importlib import import_module
from typing import Any, NamedTuple

from maskport.base.errors import MaskportError, excerpt
from maskport.io.encodings import opening
from maskport.io.files import Source


class Format(NamedTuple):
    suffixes: tuple[str, ...]
    reader: str
    writer: str
    """Returns bytes; or bytes, and by name the files that go beside them."""
    cuts: bool = False
    """Whether the writer cuts the art, so that `verify` needs its rule for edges."""
    file_name: str | None = None
    """Makes a valid name of a stem, for outputs in a folder."""
    bundle_reader: str | None = None
    bundle_writer: str | None = None
    """`io/bundles.py` has the types of these two."""
    reads: tuple[str, ...] = ()
    """The options of its reader that not every reader has."""
    writes: tuple[str, ...] = ()
    """The same for its writer. Giving one to another format is worth a warning."""


_PLAYING = ("defines", "frame", "max_scissor_rects", "surface_mask")
_WEB = ("precision", "id_prefix")

FORMATS = {
    "svg": Format(
        (".svg", ".svgz"),
        "svg.root:read",
        "svg.document:write",
        bundle_reader="svg.sprite:read_bundle",
        bundle_writer="svg.sprite:write_bundle",
        writes=_WEB,
    ),
    "css": Format(
        (".html", ".htm"),
        "css.document:read",
        "css.document:write",
        writes=(*_WEB, "name", "fragment", "responsive", "external", "prefixes"),
    ),
    "stylesheet": Format(
        (".css",),
        "css.document:read_stylesheet",
        "css.document:write_stylesheet",
        bundle_reader="css.icons:read_bundle",
        bundle_writer="css.icons:write_bundle",
        writes=(*_WEB, "name", "external", "prefixes"),
    ),
    "openvg": Format(
        (".vglog",),
        "openvg.player:read",
        "openvg.document:write",
        reads=_PLAYING,
        writes=("layers",),
    ),
    "c": Format(
        (".c",),
        "openvg.c_files:read_c",
        "openvg.document:write_c",
        bundle_reader="openvg.c_files:read_bundle",
        bundle_writer="openvg.document:write_bundle",
        reads=_PLAYING,
        writes=("layers", "name"),
    ),
    "android": Format(
        (".xml",),
        "android.document:read",
        "android.document:write",
        cuts=True,
        file_name="android.names:resource_name",
        writes=("precision",),
    ),
    "layers": Format((".json",), "layer_tree:read", "layer_tree:write", writes=("mask_order",)),
    "png": Format((".png",), "png:read", "png:write", writes=("samples", "coverage_space")),
}

_PROLOGUE = r"(?:\s++|<\?.*?\?>|<!--.*?-->)*+"
_BY_SUFFIX = {suffix: name for name in reversed(FORMATS) for suffix in FORMATS[name].suffixes}
_SIGNS = (
    ("png", "\x89PNG"),
    ("svg", _PROLOGUE + r"<(?:!DOCTYPE\s+)?(?:\w+:)?svg\b"),
    ("android", _PROLOGUE + r"<(?:animated-)?vector\b"),
    ("css", _PROLOGUE + r"<(?i:!doctype\s+html|html|head|body|meta|style|div)\b"),
    ("layers", r'\s*\{\s*"'),
    ("c", r".*?^\w+ \w+_init\(void\)"),
    ("openvg", r".*?(?:^#\s*pragma\s+maskport|\bvgu?[A-Z]\w+\s*\()"),
    ("stylesheet", r"[^<]*\{[^<]*(?:mask|clip-path)[\w-]*\s*:"),
)


def checked_name(name: str) -> str:
    if name not in FORMATS:
        raise MaskportError(
            f'unknown format "{excerpt(name)}"; the formats are {", ".join(FORMATS)}'
        )
    return name


def checked_bundle(name: str) -> str:
    if FORMATS[checked_name(name)].bundle_writer is None:
        able = (f"{key} ({row.suffixes[0]})" for key, row in FORMATS.items() if row.bundle_writer)
        raise MaskportError(f"the format {name} has no bundles; these have: {', '.join(able)}")
    return name


def function(name: str, role: str) -> Any:
    """One of the functions that a format's row names; None if it has no such thing."""
    address = getattr(FORMATS[checked_name(name)], role)
    if address is None:
        return None
    module, attribute = address.split(":")
    package = "importers" if role.endswith("reader") else "exporters"
    return getattr(import_module(f"maskport.{package}.{module}"), attribute)


def split_name(path: str) -> tuple[str, str]:
    """A path without its suffix, and the suffix in lower case. `.gz` counts as part of neither."""
    stem, suffix = os.path.splitext(path[:-3] if path.lower().endswith(".gz") else path)
    return stem, suffix.lower()


def by_suffix(path: str | None) -> str | None:
    return _BY_SUFFIX.get(split_name(path or "")[1])


def by_content(text: str) -> str | None:
    text = text.removeprefix("\xef\xbb\xbf")
    for name, sign in _SIGNS:
        if re.match(sign, text[:4096] if name == "stylesheet" else text, re.DOTALL | re.MULTILINE):
            return name
    return None


def of_input(source: Source) -> str:
    named = by_suffix(source.name)
    # The suffix .xml says little: SVG is saved under it too.
    if named and named != "android":
        return named
    if name := by_content(opening(source.data)) or named:
        return name
    raise MaskportError(f"unknown format; --from names one of {', '.join(FORMATS)}")


def of_output(path: str | None) -> str:
    if name := by_suffix(path):
        return name
    raise MaskportError(f"unknown output format; --to names one of {', '.join(FORMATS)}", path)
