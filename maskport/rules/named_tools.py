"""The tools that `repair --for` knows by name, and what each lacks."""

from typing import Literal

from maskport.base.target import Target, names
from maskport.rules.targets import TONES

ToolName = Literal[
    "qt", "thorvg", "cairosvg", "weasyprint", "svglib", "fpdf2", "pymupdf", "plotter", "font"
]

_ALL_BUT_OUTLINES = (
    "style-sheets display-none switches symbols nested-svg images text markers",
    "clips masks filters blend-modes patterns gradients",
)

TOOLS = {
    "qt": Target("Qt SVG 6.12", names(
        "advanced-filters alpha-masks blend-modes clips clips-outside-defs complex-patterns",
        "complex-selectors css-cascade css-colors css-masks css-transforms degenerate-masks",
        "focal-radius gradient-href image-aspect-ratio length-units linear-rgb-filters",
        "linear-rgb-masks markers masked-filters masks-on-shifted-use nested-svg paint-order",
        "path-length percent-gradients percent-opacity quoted-urls root-aspect-ratio",
        "shape-opacity symbols tight-bounding-box zero-area-bounding-box zero-length-subpaths",
    )),
    "thorvg": Target("ThorVG 1.0.4", names(
        "alpha-masks blurs-beyond-viewport bounding-box-clips clipped-filters",
        "clips-on-shifted-use complex-selectors css-cascade css-colors css-masks css-transforms",
        "degenerate-clips degenerate-masks directional-blurs even-odd-clips image-aspect-ratio",
        "inheriting-masks linear-rgb-masks markers mask-regions masks-in-defs",
        "masks-on-shifted-use namespace-prefixes near-straight-arcs nested-svg non-blur-filters",
        "non-path-clips non-scaling-strokes opposite-winding-clips path-length patterns",
        "switches tight-bounding-box visibility-hidden xml-entities zero-area-bounding-box",
        "zero-length-subpaths",
    )),
    "cairosvg": Target("CairoSVG 2.9", names(
        "blend-modes bounding-box-clips bounding-box-masks clips-on-shifted-use css-colors",
        "css-masks css-transforms degenerate-clips degenerate-masks even-odd-clips filters",
        "focal-radius forward-masks full-resolution-masks gradient-href luminance-masks markers",
        "masks-on-shifted-use non-path-clips non-scaling-strokes opposite-winding-clips",
        "paint-order path-length patterns percent-opacity rounded-rect-clips rounded-rects",
        "shape-opacity smooth-curve-after-move tight-bounding-box use-opacity xml-entities",
        "zero-length-subpaths",
    )),
    "weasyprint": Target("WeasyPrint 70", names(
        "alpha-masks blend-modes bounding-box-clips bounding-box-masks clips-on-shifted-use",
        "css-colors css-masks degenerate-clips degenerate-masks elliptical-gradients",
        "even-odd-clips filters forward-masks gradient-href gradient-strokes",
        "gradient-transforms group-masks hard-stops large-arcs linear-rgb-masks non-path-clips",
        "non-scaling-strokes opposite-winding-clips paint-order path-length patterns",
        "percent-gradients rounded-rect-clips rounded-rects switches tight-bounding-box",
        "transformed-gradient-masks unpremultiplied-stops unsized-symbols",
        "zero-area-bounding-box zero-length-subpaths",
    )),
    "svglib": Target("svglib 2.6", names(
        "blend-modes clipped-gradients degenerate-clips filters focal-points focal-radius",
        "gradient-strokes gradients-on-transformed-shapes group-opacity image-alpha markers",
        "masks miter-limits multi-shape-clips non-path-clips non-scaling-strokes",
        "nonzero-gradients opacity-on-gradients path-length patterns percent-gradients",
        "stop-opacity use-in-clips zero-length-subpaths",
    )),
    "fpdf2": Target("fpdf2 2.9", names(
        "blend-modes bounding-box-gradients clip-path-none clips css-cascade css-colors",
        "css-transforms current-color display-none filters forward-uses gradient-href",
        "gradients-outside-defs gradients-under-transforms group-opacity hard-stops large-arcs",
        "length-units markers masks miter-limits multicolor-stop-opacity nested-opacity",
        "nested-svg non-class-selectors non-scaling-strokes paint-order path-length",
        "percent-gradients relative-root-size root-aspect-ratio spread-method",
        "stroke-width-without-stroke symbols user-space-stop-opacity visibility-hidden",
        "zero-area-bounding-box zero-length-subpaths",
    )),
    "pymupdf": Target("PyMuPDF 2.2", names(
        "blend-modes clips color-property css-colors css-transforms dashes display-none filters",
        "gradients group-opacity image-aspect-ratio length-units links markers masks",
        "miter-limits near-straight-arcs nested-opacity nested-svg non-scaling-strokes",
        "paint-order patterns percent-opacity rounded-rects shape-opacity style-sheets switches",
        "symbols visibility-hidden xml-entities zero-area-bounding-box",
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
