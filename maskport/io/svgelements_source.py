"""An `svgelements.SVG` as SVG text, for the ordinary reader.

svgelements reads much of SVG in its own way, but each element remembers its attributes. So one that
is still as it was parsed is written as it stood in the file, and only one that a program made or
changed is written as the object has it. What svgelements did not keep is reported, as far as it left
a trace. Its own `string_xml` will not do: that leaves out clip paths.

The trap: in `values`, an element has the attributes of all its ancestors, and a `transform` that is
their text and its own, one after the other.
"""

from __future__ import annotations

import math
import re
import sys
from typing import Any

from lxml import etree

from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import MaskportError
from maskport.io.svgelements_leaves import SVG, as_it_is_now, is_as_parsed, matrix_text

_INHERITED = re.compile(
    r"(fill|stroke|font|text|letter|word)(-.*)?|color|clip-rule|visibility|paint-order"
    r"|(shape|image)-rendering"
)
_ATTRIBUTE = re.compile(r"(\{[^}]+\})?[A-Za-z][\w.-]*")
_ONLY_IN_STYLE = ("mix-blend-mode", "isolation", "transform-box")
_NOT_KEPT = ("mask", "filter", "marker", "marker-start", "marker-mid", "marker-end")
_NOT_COPIED = ("tag", "transform", "style", *_NOT_KEPT, *_ONLY_IN_STYLE)
# svgelements knows none of these, and makes their children those of their parent.
_SPILLED = ("mask", "symbol", "marker", "switch", "textPath")
_ON_A_WHOLE = ("opacity", "clip-path", "mask", "filter", "mix-blend-mode", "systemLanguage")
_LOST = re.compile("script|foreignObject|set|animate.*")
_IN_A_CLIP = ("clip-path", "clip-rule", "visibility", "style")
_ADVICE = "load the file itself"


def is_svgelements(source: object) -> bool:
    """Whoever holds such an object has imported the library, so we need not."""
    library = sys.modules.get("svgelements")
    return library is not None and isinstance(source, library.SVG)


def as_svg(svg: Any, diagnostics: Diagnostics) -> bytes:
    width, height = _size(svg)
    root = etree.Element(SVG + "svg", viewBox=f"0 0 {width!r} {height!r}", nsmap={None: SVG[1:-1]})
    root.set("width", _as_written(svg, "width", width))
    root.set("height", _as_written(svg, "height", height))
    try:
        _Copier(svg, root, diagnostics).picture(root, width, height)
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


def _chain(element: Any) -> str:
    """The transforms that its children start from."""
    viewport = getattr(element, "viewbox_transform", "") if isinstance(element, list) else ""
    own = str(element.values.get("transform", ""))
    if not viewport or "attributes" not in element.values:
        return own
    return f"{own} {viewport}" if own else viewport


class _Copier:
    def __init__(self, svg: Any, root: Any, diagnostics: Diagnostics) -> None:
        import svgelements

        self._library, self._svg, self._diagnostics = svgelements, svg, diagnostics
        self._definitions = etree.SubElement(root, SVG + "defs")
        self._clips: dict[int, str] = {}
        self._viewports: list[tuple[float, float]] = []
        """All so far: svgelements measures a percentage by the last that it met."""

    def _lost(self, what: str, element: Any) -> None:
        whose = f' of "{element.id}"' if element.id else ""
        why = "svgelements does not keep it"
        self._diagnostics.add("target-lacks", what + whose, why, advice=_ADVICE)

    def _misread(self, what: str, why: str) -> None:
        self._diagnostics.add("target-approximates", what, why, advice=_ADVICE)

    def picture(self, root: Any, width: float, height: float) -> None:
        svg, view = self._svg, self._svg.viewbox
        inside = (view.width, view.height) if view else (width, height)
        self._viewports += (inside, inside[::-1])
        content = etree.SubElement(root, SVG + "g", self._attributes(svg, None))
        for name in ("id", "width", "height", "viewBox"):
            content.attrib.pop(name, None)
        if size := content.attrib.pop("font-size", None):
            root.set("font-size", size)
        self._children(svg, content)
        if "attributes" in svg.values and not svg.values.get("transform"):
            # The file's own frame, so that it takes another size as the file would.
            del root.attrib["viewBox"]
            if view:
                root.set("viewBox", f"{view.x!r} {view.y!r} {view.width!r} {view.height!r}")
                root.set("preserveAspectRatio", view.preserve_aspect_ratio or "xMidYMid")
            return
        content.set("transform", matrix_text(self._library.Matrix(_chain(svg))))
        if any("%" in text for element in root.iter() for text in element.values()):
            port = {"width": repr(inside[0]), "height": repr(inside[1]), "overflow": "visible"}
            children = list(content)
            etree.SubElement(content, SVG + "svg", port).extend(children)

    def _children(self, parent: Any, into: Any) -> None:
        for element in parent:
            if isinstance(element, self._library.Transformable):
                self._element(element, parent, into)
            else:
                self._report_unknown(element)

    def _report_unknown(self, element: Any) -> None:
        own = _own(element)
        tag = own.get("tag", "")
        if tag in _SPILLED or (tag == "a" and own.keys() & _ON_A_WHOLE):
            self._misread(f"<{tag}>", "svgelements draws its content in place")
        elif _LOST.fullmatch(tag):
            self._lost(f"<{tag}>", element)

    def _element(self, element: Any, parent: Any, into: Any) -> Any:
        library, own = self._library, _own(element)
        attributes = self._attributes(element, parent) | self._transform(element, _chain(parent))
        if isinstance(element, library.Use):
            return self._use(element, attributes, into)
        if isinstance(element, library.Group):
            is_viewport = isinstance(element, library.SVG) and own.get("tag") == "svg"
            copy = etree.SubElement(into, SVG + ("svg" if is_viewport else "g"), attributes)
            if is_viewport:
                sized = element.viewbox or element
                self._viewports += (sized.width, sized.height), (sized.height, sized.width)
            self._children(element, copy)
            return copy
        if own.get("tag") == "tspan":
            self._lost("the layout of a <tspan>", element)
        has_server = any("url(" in str(element.values.get(name)) for name in ("fill", "stroke"))
        if has_server:
            self._lost("the gradient or pattern", element)
        elif own.get("tag") != "tspan" and is_as_parsed(element, self._viewports):
            copy = etree.SubElement(into, SVG + own["tag"], attributes)
            copy.text = getattr(element, "text", None)
            return copy
        return self._changed(element, parent, attributes, into)

    def _changed(self, element: Any, parent: Any, attributes: dict[str, str], into: Any) -> Any:
        """Its clip and its opacity go on a group that is where the element was parsed."""
        in_clip = isinstance(parent, self._library.ClipPath)
        space = self._library.Matrix(_chain(parent if in_clip else element))
        if not in_clip:
            into = etree.SubElement(into, SVG + "g", attributes)
            if "attributes" not in element.values:
                into.attrib.pop("transform", None)
                space = self._library.Matrix(_chain(parent))
        if not space.determinant:
            return into
        copy = as_it_is_now(element, into)
        copy.set("transform", matrix_text(element.transform * ~space))
        if in_clip:
            copy.attrib.update({k: v for k, v in attributes.items() if k in _IN_A_CLIP})
        return copy if in_clip else into

    def _use(self, use: Any, attributes: dict[str, str], into: Any) -> Any:
        """It holds a copy of what it uses."""
        parts = [part for part in use if isinstance(part, self._library.Transformable)]
        name = f"maskport-used-{len(self._definitions)}"
        holder = etree.SubElement(self._definitions, SVG + "g", id=name)
        self._children(use, holder)
        for part in holder.iterdescendants():
            part.attrib.pop("id", None)
        if len(parts) == len(holder) == 1:
            holder[0].set("id", holder.attrib.pop("id"))
        links = [key for key in attributes if key.endswith("href")]
        kept = {key: text for key, text in attributes.items() if key not in links}
        return etree.SubElement(into, SVG + "use", kept | {"href": "#" + name})

    def _transform(self, element: Any, outer: str) -> dict[str, str]:
        """Its own part of the chain."""
        whole = str(_own(element).get("transform", ""))
        if not whole:
            # Its chain may still be longer than its parent's, as after an <a>.
            is_plain = not isinstance(element, self._library.SVG | self._library.Use)
            whole = _chain(element) if is_plain else outer
        if whole.startswith(outer):
            return {"transform": own} if (own := whole[len(outer) :].strip()) else {}
        matrix, space = self._library.Matrix(whole), self._library.Matrix(outer)
        return {"transform": matrix_text(matrix * ~space)} if space.determinant else {}

    def _attributes(self, element: Any, parent: Any) -> dict[str, str]:
        """Its own, and those that it inherited from other than its parent in the object."""
        own, above = _own(element), {} if parent is None else parent.values
        found = {
            name: value
            for name, value in element.values.items()
            if _INHERITED.fullmatch(str(name)) and above.get(name) != value
        } | own
        attributes = {
            name: str(value).removesuffix("!important")
            for name, value in found.items()
            if _ATTRIBUTE.fullmatch(name) and name not in _NOT_COPIED and value is not None
        }
        # svgelements put the text colour in place of currentColor, even where that is "inherit".
        for name in ("fill", "stroke"):
            if attributes.get(name) == element.values.get("color") == "inherit":
                self._misread(f"the {name}", 'svgelements misreads the color "inherit"')
        style = [f"{name}:{own[name]}" for name in _ONLY_IN_STYLE if name in own]
        style += [str(own["style"])] if "style" in own else []
        for name in _NOT_KEPT:
            if own.get(name, "none") != "none":
                self._lost(f"the {name}", element)
                style.append(f"{name}:none")
        if clip := self._clip(element):
            style.append(f"clip-path:{clip}")
        attributes |= {"id": str(element.id)} if element.id else {}
        return attributes | ({"style": ";".join(style)} if style else {})

    def _clip(self, element: Any) -> str | None:
        """A reference to the copy of its clip path. A basic shape needs none."""
        url, clip = str(_own(element).get("clip-path", "")), getattr(element, "clip_path", None)
        clip = self._svg.get_element_by_url(url) if clip is None else clip
        if not isinstance(clip, self._library.ClipPath):
            if "url(" in url:
                self._lost("the clip path", element)
            return None
        if id(clip) not in self._clips:
            self._clips[id(clip)] = name = f"maskport-clip-{len(self._clips)}"
            copy = etree.SubElement(self._definitions, SVG + "clipPath")
            copy.attrib.update(self._attributes(clip, None) | {"id": name})
            if "transform" in _own(clip):
                copy.attrib.update(self._transform(clip, self._chain_around(clip)))
            self._children(clip, copy)
        return f"url(#{self._clips[id(clip)]})"

    def _chain_around(self, clip: Any) -> str:
        """A clip path has no parent in the object, but its chain starts with that of one."""
        chains = (_chain(each) for each in self._svg.elements() if isinstance(each, list))
        return max((c for c in chains if _chain(clip).startswith(c + " ")), key=len, default="")
