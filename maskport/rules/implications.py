"""Rules that are special cases of others. A tool without masks fails the probe of every kind of mask."""

from maskport.base.target import names
from maskport.rules.catalogue import FAMILIES


def _family(*families: str) -> frozenset[str]:
    return frozenset(rule.name for family in families for rule in FAMILIES.get(family, ()))


_SPECIAL_CASES = {
    **{name: _family(name) for name in ("clips", "masks", "patterns", "text")},
    "filters": _family("filters") | {"clipped-filters"},
    "advanced-filters": names("drop-shadows filter-images filter-functions"),
    "gradients": (_family("paint", "gradients") - names("zero-area-bounding-box zero-area-fills"))
    | names(
        "gradient-strokes nonzero-gradients gradients-under-transforms clipped-gradients",
        "stroked-gradient-fills",
    ),
    "stop-opacity": names("multicolor-stop-opacity user-space-stop-opacity unpremultiplied-stops"),
    "radial-gradients": names("focal-points focal-radius elliptical-gradients"),
    "style-sheets": names(
        "untyped-sheets non-class-selectors complex-selectors css-cascade cdata-sheets"
    ),
    "style-attribute": names("style-over-attribute"),
    "uses": names(
        "forward-uses use-opacity use-inheritance color-through-use symbols unsized-symbols"
    ),
    "symbols": names("unsized-symbols"),
    "images": names("image-aspect-ratio image-alpha image-formats"),
    "markers": names("complex-markers"),
    "inherited-paint": names("root-paint"),
    "color-names": names("rare-color-names"),
    "basic-shapes": names("fractional-rects rounded-rects"),
    "arcs": names("large-arcs near-straight-arcs joined-arc-flags"),
    "dashes": names("dash-offsets path-length dashed-basic-shapes"),
    "blend-modes": names("translucent-blends"),
    "transform-functions": names("chained-rotations"),
    "transforms": names("gradients-under-transforms gradients-on-transformed-shapes"),
    "strokes": names(
        "gradient-strokes smooth-curve-after-move miter-limits dashes dash-offsets path-length",
        "zero-length-subpaths scaled-strokes stretched-strokes line-caps line-joins",
        "stroke-opacity tight-bends stroked-gradient-fills zero-length-dashes",
    ),
}


def implied_by(lacks: frozenset[str]) -> frozenset[str]:
    """The rules that say nothing more of a tool that lacks these."""
    general = lacks & _SPECIAL_CASES.keys()
    return frozenset(name for rule in general for name in _SPECIAL_CASES[rule] if name != rule)
