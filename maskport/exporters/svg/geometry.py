"""Geometries and gradients as SVG elements."""

from maskport.exporters.svg.inheritance import Inherited, is_handed_down
from maskport.exporters.svg.numbers import color_attributes, significant, with_transform
from maskport.exporters.text import Tag
from maskport.geometry import Path, Stroke
from maskport.geometry.path_text import Arcs, short_path_data
from maskport.geometry.pathdata import format_number, format_path
from maskport.geometry.shapes import as_ellipse, as_rounded_rectangle
from maskport.ir import Gradient, LinearGradient, RadialGradient
from maskport.ir.ramps import stops_for


def path_tag(
    path: Path,
    decimals: int,
    round_corners: bool,
    tolerance: float | None = None,
    arcs: Arcs = True,
) -> Tag:
    """A <rect>, <circle> or <ellipse> where the path is one. A tolerance allows arcs too."""

    def tag(name: str, **values: float) -> Tag:
        texts = {key: format_number(value, decimals) for key, value in values.items()}
        return Tag(name, {key: text for key, text in texts.items() if text != "0"})

    if ellipse := as_ellipse(path):
        cx, cy, rx, ry = ellipse
        if abs(rx - ry) < 1e-9 * rx:
            return tag("circle", cx=cx, cy=cy, r=rx)
        return tag("ellipse", cx=cx, cy=cy, rx=rx, ry=ry)
    if (rounded := as_rounded_rectangle(path)) and (round_corners or not rounded[1]):
        box, rx, ry = rounded
        ry = 0 if abs(rx - ry) < 1e-9 * rx else ry
        return tag("rect", x=box.x0, y=box.y0, width=box.width, height=box.height, rx=rx, ry=ry)
    data = short_path_data(path, tolerance, arcs) if tolerance else format_path(path, decimals)
    return Tag("path", {"d": data})


def stroke_attributes(stroke: Stroke, inherited: Inherited) -> dict[str, str]:
    attributes = {
        "stroke-width": significant(stroke.width),
        "stroke-linecap": stroke.cap,
        "stroke-linejoin": stroke.join,
    }
    if stroke.join == "miter":
        attributes["stroke-miterlimit"] = significant(stroke.miter_limit)
    if stroke.dashes:
        attributes["stroke-dasharray"] = " ".join(map(significant, stroke.dashes))
        attributes["stroke-dashoffset"] = significant(stroke.dash_offset)
    return {k: text for k, text in attributes.items() if not is_handed_down(k, text, inherited)}


def gradient_tag(gradient: Gradient, digits: int = 9) -> Tag:
    if isinstance(gradient, LinearGradient):
        name = "linearGradient"
        values = {"x1": gradient.x1, "y1": gradient.y1, "x2": gradient.x2, "y2": gradient.y2}
    else:
        assert isinstance(gradient, RadialGradient)
        name, values = (
            "radialGradient",
            {"cx": gradient.cx, "cy": gradient.cy, "r": gradient.radius},
        )
        if (gradient.fx, gradient.fy) != (gradient.cx, gradient.cy):
            values |= {"fx": gradient.fx, "fy": gradient.fy}
        if gradient.focal_radius:
            values["fr"] = gradient.focal_radius
    attributes = {"gradientUnits": "userSpaceOnUse"} | {
        k: significant(v, digits) for k, v in values.items()
    }
    if gradient.spread != "pad":
        attributes["spreadMethod"] = gradient.spread
    stops = (
        Tag(
            "stop",
            {"offset": format_number(at, min(digits - 1, 7))}
            | color_attributes(color, "stop-color", "stop-opacity"),
        )
        for at, color in stops_for(gradient, premultiplied=False)
    )
    return Tag(name, with_transform(attributes, gradient.transform, "gradientTransform"), stops)
