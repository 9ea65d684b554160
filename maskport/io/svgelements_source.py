"""An `svgelements.SVG` as SVG text, for the ordinary reader.

The object's own `string_xml` will not do: it leaves out clip paths, and misplaces what lies in a
nested <svg>. In the object, each shape carries its whole transform, to the pixels of the viewport.
What svgelements did not keep when it parsed a file is reported, as far as it left a trace.
"""

from __future__ import annotations

import base64
import io
import math
import sys
from typing import Any

from lxml import etree

from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import MaskportError

_SVG = "{http://www.w3.org/2000/svg}"
_INKSCAPE = "{http://www.inkscape.org/namespaces/inkscape}"
_INHERITED = (
    "fill-rule", "clip-rule", "stroke-linecap", "stroke-linejoin", "stroke-miterlimit",
    "visibility", "paint-order",
)  # fmt: skip
_OWN = ("class", "opacity", _INKSCAPE + "groupmode", _INKSCAPE + "label")
_NOT_KEPT = ("mask", "filter", "marker", "marker-start", "marker-mid", "marker-end")
_SPILLED = ("mask", "symbol", "marker")
_ADVICE = "svgelements does not keep it; load the file itself"
_LONGEST_CLIP_CHAIN = 8


def is_svgelements(source: object) -> bool:
    """Whoever holds such an object has imported the library, so we need not."""
    library = sys.modules.get("svgelements")
    return library is not None and isinstance(source, library.SVG)


def as_svg(svg: Any, diagnostics: Diagnostics) -> bytes:
    width, height = _size(svg)
    root = etree.Element(
        _SVG + "svg", viewBox=f"0 0 {width!r} {height!r}", nsmap={None: _SVG[1:-1]}
    )
    root.set("width", _as_written(svg, "width", width))
    root.set("height", _as_written(svg, "height", height))
    try:
        _Copier(svg, root, diagnostics).children(svg, root)
    except ValueError as error:
        raise MaskportError(f"the svgelements object is not valid SVG: {error}") from None
    return etree.tostring(root)


def _size(svg: Any) -> tuple[float, float]:
    """One that was put together by hand may have no size: it then reaches as far as its shapes."""
    view = svg.viewbox
    for size in ((svg.width, svg.height), (view.width, view.height) if view else ()):
        if size and all(isinstance(side, int | float) for side in size):
            return float(size[0]), float(size[1])
    box = svg.bbox(with_stroke=True)
    if box is None or min(box[2:]) <= 0:
        raise MaskportError("the svgelements object has no size, and no shapes to give it one")
    return float(box[2]), float(box[3])


def _as_written(svg: Any, name: str, pixels: float) -> str:
    """With its unit, if that still gives the object's size."""
    import svgelements

    text = str(svg.values.get(name, ""))
    value = svgelements.Length(text).value(ppi=96)
    return text if isinstance(value, float) and math.isclose(value, pixels) else repr(pixels)


def _own(element: Any) -> dict[str, Any]:
    """The `values` of a parsed element hold those of all its ancestors too."""
    return element.values.get("attributes", element.values)


def _matrix_text(m: Any) -> str:
    return f"matrix({' '.join(repr(float(v)) for v in (m.a, m.b, m.c, m.d, m.e, m.f))})"


class _Copier:
    def __init__(self, svg: Any, root: Any, diagnostics: Diagnostics) -> None:
        import svgelements

        self._library, self._svg, self._diagnostics = svgelements, svg, diagnostics
        self._definitions = etree.SubElement(root, _SVG + "defs")

    def _lost(self, what: str, element: Any) -> None:
        whose = f' of "{element.id}"' if element.id else ""
        self._diagnostics.add("target-lacks", what + whose, _ADVICE)

    def children(self, parent: Any, into: Any) -> None:
        for element in parent:
            self._element(element, into)

    def _element(self, element: Any, into: Any) -> None:
        library, own = self._library, _own(element)
        if not isinstance(element, library.Transformable):
            if own.get("tag") in _SPILLED:
                why = "svgelements draws its content in place; load the file itself"
                self._diagnostics.add("target-approximates", f"<{own['tag']}>", why)
            return
        # Clips and opacity go on a group without a transform, so that they are in pixels.
        if clip := self._clip(element, _LONGEST_CLIP_CHAIN):
            into = etree.SubElement(into, _SVG + "g", {"clip-path": clip})
        if isinstance(element, list):
            copy = etree.SubElement(into, _SVG + "g")
            self.children(element, copy)
        else:
            copy = self._leaf(element, into)
        copy.attrib.update({name: str(own[name]) for name in _OWN if name in own})
        if element.id:
            copy.set("id", str(element.id))
        if "mix-blend-mode" in own:
            copy.set("style", f"mix-blend-mode:{own['mix-blend-mode']}")
        for name in _NOT_KEPT:
            if own.get(name, "none") != "none":
                self._lost(f"the {name}", element)

    def _leaf(self, element: Any, into: Any, placing: Any = None) -> Any:
        library, values = self._library, element.values
        if isinstance(element, library.Shape):
            outline = library.Path(*element.segments(transformed=False))
            copy = etree.SubElement(into, _SVG + "path", d=outline.d(transformed=False))
        elif isinstance(element, library.Text):
            copy = self._text(element, into)
        else:
            copy = self._image(element, into)
        copy.set("transform", _matrix_text(placing or element.transform))
        copy.attrib.update({name: str(values[name]) for name in _INHERITED if name in values})
        if not isinstance(element, library.Image):
            copy.attrib.update(self._paint(element))
        return copy

    def _text(self, text: Any, into: Any) -> Any:
        names = ("x", "y", "font_family", "font_size", "font_weight", "font_style")
        found = {name.replace("_", "-"): getattr(text, name) for name in names}
        found["text-anchor"] = text.anchor
        copy = etree.SubElement(into, _SVG + "text", {k: str(v) for k, v in found.items() if v})
        copy.text = text.text
        if _own(text).get("tag") == "tspan":
            self._lost("the layout of a <tspan>", text)
        return copy

    def _image(self, image: Any, into: Any) -> Any:
        found = {name: getattr(image, name) for name in ("x", "y", "width", "height")}
        found["preserveAspectRatio"] = image.preserve_aspect_ratio
        found["href"], data = image.url, image.data
        if image.image is not None:
            image.image.save(file := io.BytesIO(), "PNG")
            data = file.getvalue()
        if data:
            found["href"] = "data:;base64," + base64.b64encode(data).decode()
        return etree.SubElement(into, _SVG + "image", {k: str(v) for k, v in found.items() if v})

    def _paint(self, element: Any) -> dict[str, str]:
        attributes, values = {}, element.values
        for name in ("fill", "stroke"):
            color = getattr(element, name)
            if color is not None and color.value is None:
                attributes[name] = "none"
            elif color is not None:
                attributes |= {name: color.hexrgb, f"{name}-opacity": repr(color.opacity)}
            if str(values.get(name)).startswith("url("):
                self._lost("the gradient or pattern", element)
        width = self._length(element.stroke_width)
        attributes["stroke-width"] = repr(width)
        # Reifying scales the width, but leaves the dashes as they were written.
        scale = width / (self._length(values.get("stroke-width", 1)) or 1)
        for name in ("stroke-dasharray", "stroke-dashoffset"):
            lengths = str(values.get(name, "none")).replace(",", " ").split()
            if lengths != ["none"]:
                attributes[name] = " ".join(repr(self._length(part) * scale) for part in lengths)
        return attributes

    def _length(self, length: Any) -> float:
        value = self._library.Length(1 if length is None else length).value(ppi=96)
        return float(value) if isinstance(value, int | float) else 1.0

    def _clip(self, element: Any, depth: int, user: Any = None) -> str | None:
        """A reference to a copy of its clip path, placed where the element's own space is."""
        library, url = self._library, str(_own(element).get("clip-path", "none"))
        clip = getattr(element, "clip_path", None)
        clip = self._svg.get_element_by_url(url) if clip is None else clip
        if (
            not isinstance(clip, library.ClipPath)
            or clip.unit_type != "userSpaceOnUse"
            or not depth
        ):
            if clip is not None or url != "none":
                self._lost("the clip path", element)
            return None
        user = user or library.Matrix(element.values.get("transform", ""))
        copy = etree.SubElement(self._definitions, _SVG + "clipPath")
        copy.set("id", f"maskport-clip-{len(self._definitions)}")
        # Its shapes were placed in the viewport, as if they were drawn where they are defined.
        moved = ~library.Matrix(clip.values.get("viewport_transform", "")) * user
        for part in library.Group.select(clip):
            if isinstance(part, library.Shape | library.Text):
                self._leaf(part, copy, part.transform * moved)
        if inner := self._clip(clip, depth - 1, user):
            copy.set("clip-path", inner)
        return f"url(#{copy.get('id')})"
