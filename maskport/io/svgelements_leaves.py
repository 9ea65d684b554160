"""The shapes, texts and images of svgelements: whether one was changed, and what it is now."""

import base64
import io
from collections.abc import Iterable
from typing import Any

from lxml import etree

SVG = "{http://www.w3.org/2000/svg}"
_TEXT_FIELDS = ("x", "y", "font_family", "font_size", "font_weight", "font_style")
_IMAGE_FIELDS = ("x", "y", "width", "height")
_PEN = ("fill-rule", "stroke-linecap", "stroke-linejoin", "stroke-miterlimit")


def matrix_text(m: Any) -> str:
    return f"matrix({' '.join(repr(float(v)) for v in (m.a, m.b, m.c, m.d, m.e, m.f))})"


def is_as_parsed(element: Any, viewports: Iterable[tuple[float, float]]) -> bool:
    """Whether svgelements would make the same of its attributes again, in one of the viewports."""
    import svgelements

    own = element.values.get("attributes")
    # A program may edit `values` itself, such as for a fill rule.
    if own is None or any(element.values.get(name) != own[name] for name in own.keys() & _PEN):
        return False
    try:
        now = _described(element)
    except ValueError:  # It still holds a length such as 1em, which svgelements cannot measure.
        return True
    for width, height in dict.fromkeys(viewports):
        values = dict(element.values)
        try:
            if isinstance(element, svgelements.Text):
                fresh = svgelements.Text(values, text=element.text)
            elif isinstance(element, svgelements.Path):
                fresh = svgelements.Path(values, pathd_loaded=True)
                fresh.parse(values.get("d", ""))
            else:
                fresh = type(element)(values)
            fresh.render(ppi=96, width=width, height=height)
            if now == _described(fresh):
                return True
            fresh.reify()
            if now == _described(fresh):
                return True
        except (ValueError, TypeError):
            break
    return False


def _described(element: Any) -> object:
    copy = as_it_is_now(element, etree.Element("g"))
    return dict(copy.attrib), repr(element.transform)


def as_it_is_now(element: Any, into: Any) -> Any:
    """A new SVG element, without its transform."""
    import svgelements

    if isinstance(element, svgelements.Image):
        return _image(element, into)
    if isinstance(element, svgelements.Text):
        found = {name.replace("_", "-"): getattr(element, name) for name in _TEXT_FIELDS}
        found["text-anchor"] = element.anchor
        copy = etree.SubElement(into, SVG + "text", {k: str(v) for k, v in found.items() if v})
        copy.text = element.text
    else:
        outline = svgelements.Path(*element.segments(transformed=False))
        copy = etree.SubElement(into, SVG + "path", d=outline.d(transformed=False))
    copy.attrib.update({name: str(element.values[name]) for name in _PEN if name in element.values})
    copy.attrib.update(_paint(element))
    return copy


def _image(image: Any, into: Any) -> Any:
    found = {name: getattr(image, name) for name in _IMAGE_FIELDS}
    found["preserveAspectRatio"] = image.preserve_aspect_ratio
    found["href"], data = image.url, image.data
    if image.image is not None:
        image.image.save(file := io.BytesIO(), "PNG")
        data = file.getvalue()
    if data:
        found["href"] = "data:;base64," + base64.b64encode(data).decode()
    return etree.SubElement(into, SVG + "image", {k: str(v) for k, v in found.items() if v})


def _paint(element: Any) -> dict[str, str]:
    attributes, values = {}, element.values
    for name in ("fill", "stroke"):
        color = getattr(element, name)
        if color is not None and color.value is None:
            attributes[name] = "none"
        elif color is not None:
            attributes |= {name: color.hexrgb, f"{name}-opacity": repr(color.opacity)}
    width = _length(element.stroke_width)
    attributes["stroke-width"] = repr(width)
    # Reifying scales the width, but leaves the dashes as they were written.
    scale = width / (_length(values.get("stroke-width", 1)) or 1)
    for name in ("stroke-dasharray", "stroke-dashoffset"):
        lengths = str(values.get(name, "none")).replace(",", " ").split()
        if lengths != ["none"]:
            attributes[name] = " ".join(repr(_length(part) * scale) for part in lengths)
    if "non-scaling-stroke" in str(values.get("vector-effect")):
        attributes["vector-effect"] = "non-scaling-stroke"
        attributes["stroke-width"] = repr(width / _viewport_scale(element))
    return attributes


def _viewport_scale(element: Any) -> float:
    """What reifying has multiplied the width of a non-scaling stroke by."""
    import svgelements

    is_reified = element.transform != svgelements.Matrix(element.values.get("transform", ""))
    viewport = svgelements.Matrix(element.values.get("viewport_transform", ""))
    scale = abs(viewport.determinant) ** 0.5
    was_scaled = _length(element.stroke_width) != _length(element.values.get("stroke-width", 1))
    return scale if is_reified and was_scaled and scale else 1.0


def _length(length: Any) -> float:
    import svgelements

    value = svgelements.Length(1 if length is None else length).value(ppi=96)
    return float(value) if isinstance(value, int | float) else 1.0
