"""What each tool can draw. Every edit for a tool follows from this table.

The names of what a tool lacks are the keys of `mask_forms.FORMS` and `features.FEATURES`.
tests/helpers/tool_probes.py holds a small file for each, and tries the table on the tools themselves.
"""

from typing import Literal, NamedTuple

ToolName = Literal[
    "qt", "thorvg", "cairosvg", "weasyprint", "svglib", "fpdf2", "pymupdf", "plotter", "font"
]


class Tool(NamedTuple):
    title: str
    """Its name, and the version that was tried."""
    lacks: frozenset[str]
    is_page: bool = False
    """Whether a page can style the file. Then every mask goes that can, and nothing else changes."""
    is_framed: bool = True
    """Whether nothing shows outside the picture's frame."""
    draws_lines: bool = False
    """Whether a pen follows each stroke, so that it is cut along its centre."""

    @property
    def reads_arcs(self) -> bool:
        return not self.lacks & {"wide-arcs", "half-arcs"}


def _lacks(*kinds: str) -> frozenset[str]:
    return frozenset(" ".join(kinds).split())


WEB = Tool(
    "the web",
    _lacks("even-odd-clips joined-clips odd-clips alpha-masks dark-masks masks-in-defs"),
    is_page=True,
)

_ALL_BUT_OUTLINES = (
    "clips masks",
    "style-sheets hidden-elements switches symbols viewports images text markers",
    "filters blend-modes patterns smooth-paint",
)

# Each tool has lines for clips, masks, stylesheets, structure, layers, outlines and paint.
TOOLS = {
    "qt": Tool("Qt SVG 6.12", _lacks(
        "clips",
        "alpha-masks css-masks linear-masks shifted-masks irregular-masks",
        "important-rules late-sheets pseudo-selectors quoted-urls",
        "percent-opacity css-colors loose-clips symbols viewports letterboxes fitted-images markers",
        "transform-origins css-transforms",
        "rare-filters linear-filters masked-filters blend-modes shape-opacity lone-opacity",
        "paint-order path-lengths dots unit-shapes",
        "flat-box-paint image-patterns placed-patterns",
        "linked-gradients percent-gradients focal-radii loose-handles",
    )),
    "thorvg": Tool("ThorVG 1.0.4", _lacks(
        "even-odd-clips odd-clips opposed-clips box-clips shifted-clips irregular-clips",
        "clipped-filters",
        "alpha-masks mask-regions masks-in-defs inheriting-masks css-masks linear-masks",
        "shifted-masks irregular-masks",
        "long-selectors rival-classes ruled-stops sheet-comments second-sheets",
        "entities prefixes css-colors invisible-shapes switches viewports fitted-images markers",
        "transform-origins css-transforms",
        "filters-but-blurs uneven-blurs framed-blurs",
        "flat-arcs path-lengths dots fixed-strokes",
        "flat-box-paint patterns box-strokes loose-handles",
    )),
    "cairosvg": Tool("CairoSVG 2.9", _lacks(
        "even-odd-clips odd-clips rounded-clips opposed-clips box-clips shifted-clips irregular-clips",
        "sharp-masks dark-masks box-masks late-masks css-masks shifted-masks irregular-masks",
        "entities percent-opacity css-colors markers faded-uses css-transforms",
        "filters blend-modes shape-opacity",
        "paint-order smooth-starts rounded-rects path-lengths dots fixed-strokes",
        "patterns focal-radii shared-links loose-handles",
    )),
    "weasyprint": Tool("WeasyPrint 70", _lacks(
        "even-odd-clips odd-clips rounded-clips opposed-clips box-clips shifted-clips irregular-clips",
        "group-masks alpha-masks box-masks late-masks css-masks linear-masks irregular-masks",
        "placed-fades",
        "css-colors switches unsized-symbols",
        "filters blend-modes",
        "paint-order gradient-strokes rounded-rects wide-arcs path-lengths dots fixed-strokes",
        "flat-box-paint patterns hard-stops straight-alpha gradient-transforms elliptical-gradients",
        "percent-gradients shared-links loose-handles",
    )),
    "svglib": Tool("svglib 2.6", _lacks(
        "joined-clips odd-clips use-clips gradient-clips irregular-clips",
        "masks",
        "image-alpha markers",
        "filters blend-modes group-opacity",
        "gradient-strokes miter-limits nonzero-gradients path-lengths dots fixed-strokes",
        "patterns gradient-alpha faded-gradients focal-gradients focal-radii",
        "moved-gradients percent-gradients",
    )),
    "fpdf2": Tool("fpdf2 2.9", _lacks(
        "clips masks",
        "other-selectors rival-classes ruled-stops ruled-display important-rules",
        "css-colors current-color hidden-elements invisible-shapes idle-clips forward-uses",
        "symbols viewports relative-sizes letterboxes markers transform-origins css-transforms",
        "filters blend-modes group-opacity stacked-opacity",
        "paint-order miter-limits half-arcs idle-widths gradients-under-transforms",
        "path-lengths dots fixed-strokes percent-shapes unit-shapes",
        "flat-box-paint colored-fades user-fades hard-stops spreads",
        "linked-gradients loose-gradients percent-gradients box-gradients",
    )),
    "pymupdf": Tool("PyMuPDF 2.2", _lacks(
        "clips masks",
        "style-sheets",
        "entities percent-opacity css-colors text-colors hidden-elements invisible-shapes links",
        "switches symbols viewports fitted-images markers transform-origins css-transforms",
        "filters blend-modes group-opacity shape-opacity stacked-opacity",
        "paint-order miter-limits dashes rounded-rects flat-arcs fixed-strokes unit-shapes",
        "flat-box-paint patterns gradients",
    )),
    "plotter": Tool(
        "a plotter", _lacks(*_ALL_BUT_OUTLINES, "dashes"), is_framed=False, draws_lines=True
    ),
    "font": Tool("an icon font", _lacks(
        *_ALL_BUT_OUTLINES,
        "uses opacity colors",
        "strokes even-odd-fills fill-rules unpainted-shapes transforms opposite-windings",
    ), is_framed=False),
}  # fmt: skip
