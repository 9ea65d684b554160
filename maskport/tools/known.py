"""What `--for` knows by name. The command's help reads this, so it imports nothing heavy."""

from __future__ import annotations

import os
from functools import cache
from typing import TYPE_CHECKING, Literal, get_args

from maskport.base.errors import MaskportError, excerpt, nearest
from maskport.base.options import StrPath
from maskport.base.target import Target, names
from maskport.rules.targets import TONES

if TYPE_CHECKING:
    from maskport.tools.tool_files import Tool

ProbedName = Literal[
    "qt", "thorvg", "lvgl", "nanosvg", "skia", "cairosvg", "weasyprint", "svglib", "fpdf2",
    "pymupdf", "svg2pdf", "canvg", "fabric", "three", "libreoffice",
]  # fmt: skip
ToolName = ProbedName | Literal["tiny", "plotter", "font"]
PROBED: tuple[str, ...] = get_args(ProbedName)
"""Each has a tool file in `rows`, which `maskport probe` wrote."""

_MISTAKES = (
    "invalid-values invalid-path-data irregular-sizes ignored-elements degenerate-paint-servers"
)
_ALL_BUT_OUTLINES = (
    _MISTAKES,
    "style-sheets display-none switches symbols nested-svg images text markers",
    "clips masks filters blend-modes patterns gradients",
)
SPECIFIED = {
    "tiny": Target("SVG Tiny 1.2", names(
        "full-profile namespace-prefixes plain-href style-sheets style-attribute css-transforms",
        "css-colors rare-color-names percent-opacity length-units symbols nested-svg markers",
        "clips masks filters patterns blend-modes opacity-property paint-order arcs",
        "gradient-href gradient-transforms elliptical-gradients focal-points focal-radius",
        "spread-method percent-gradients gradient-percentages",
        "rare-length-units stroke-length-units context-paint svg-images image-formats",
        _MISTAKES,
    )),
    "plotter": Target(
        "a plotter", names(*_ALL_BUT_OUTLINES, "dashes"), TONES, is_framed=False, draws_lines=True
    ),
    "font": Target("an icon font", names(
        *_ALL_BUT_OUTLINES,
        "uses opacity multiple-colors strokes even-odd-fills fill-rule-property unpainted-shapes",
        "transforms opposite-windings",
    ), TONES, is_framed=False),
}  # fmt: skip
"""These are no one program, so they follow from a specification or from what a machine does."""
NAMES = (*PROBED, *SPECIFIED)


@cache
def row_of(name: str) -> Tool:
    from importlib import resources

    from maskport.tools.tool_files import read_tool

    with resources.as_file(resources.files(__package__) / "rows" / f"{name}.toml") as path:
        return read_tool(path)


def find(tool: StrPath | Tool) -> Tool | Target:
    """By its name, or from a tool file."""
    from maskport.tools.tool_files import Tool, read_tool

    if isinstance(tool, Tool):
        return tool
    if tool in NAMES:
        return SPECIFIED.get(str(tool)) or row_of(str(tool))
    if not isinstance(tool, str) or tool.lower().endswith(".toml") or os.path.isfile(tool):
        return read_tool(tool)
    raise MaskportError(
        f'unknown tool "{excerpt(tool)}" ({nearest(tool, NAMES)}); '
        f"the tools are {', '.join(NAMES)}, "
        "and `maskport probe` writes a .toml file for any other"
    )


def target_of(tool: StrPath | Tool) -> Target:
    found = find(tool)
    return found if isinstance(found, Target) else found.target
