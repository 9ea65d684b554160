"""<filter> and the `filter` property."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

from maskport.geometry import EMPTY, Affine, Box
from maskport.geometry.pathdata import leading_numbers
from maskport.importers.style.cascade import Element
from maskport.importers.style.filter_functions import filter_function, hue_rotate, saturate
from maskport.importers.style.values import Invalid, leading_url, tokenize, url_of
from maskport.importers.svg import live, structure
from maskport.importers.svg.document import (
    UNIT_BOX,
    Built,
    Context,
    Document,
    aspect_of,
    region_of,
    uses_box_units,
)
from maskport.ir import TRANSPARENT, Color, Filter, Node, Primitive
from maskport.ir import filters as f
from maskport.ir.nodes import BLEND_MODES, transformed
from maskport.ir.paints import LUMA

_NOTHING = Filter(EMPTY, (Primitive(f.Flood(TRANSPARENT), ()),))
_IDENTITY = saturate(1)
_OPERATORS = ("over", "in", "out", "atop", "xor", "lighter", "arithmetic")
_CLEAR = f.Flood(TRANSPARENT)
_LIGHTS = ("feDistantLight", "fePointLight", "feSpotLight")


def filters_of(
    document: Document, element: Element, context: Context, content: Built
) -> tuple[Filter, ...]:
    text, style = context.style["filter"], context.style
    bounds = Box.around(node.bounds for node in content.nodes)
    filters: list[Filter] = []
    try:
        url, rest = leading_url(text)
        for item in [url] if url is not None and not rest else tokenize(text):
            url = item if isinstance(item, str) else url_of(item)
            if url is None:
                operation = filter_function(item, document.units(style), style["color"])
                filters.append(
                    f.filter_around(filters[-1].region if filters else bounds, operation)
                )
            elif (target := document.find(url, element, "filter")) is not None:
                filters.append(_filter(document, target, context.viewport, content.extent(False)))
    except Invalid as error:
        document.complain(element, "filter", text, error)
        return ()
    return tuple(effect if effect.region.is_finite else _NOTHING for effect in filters)


def _filter(document: Document, element: Element, viewport: Box, box: Box) -> Filter:
    context = Context(document.style_in_place(element), viewport)
    in_box = uses_box_units(element, "filterUnits", True)
    region = region_of(
        document, [element], context, box if in_box else None, ("-10%", "-10%", "120%", "120%")
    )
    scaled = uses_box_units(element, "primitiveUnits", False)
    if region.is_empty or (scaled and box.is_empty):
        return _NOTHING
    reader = _PrimitiveReader(document, context, region, box if scaled else None)
    with document.inside(element):
        for child in element:
            reader.add(child)
    document.count(len(reader.primitives), element)
    return Filter(region, tuple(reader.primitives)) if reader.primitives else _NOTHING


class _PrimitiveReader:
    def __init__(self, document: Document, context: Context, region: Box, box: Box | None) -> None:
        self.primitives: list[Primitive] = []
        self._document, self._context, self._region, self._box = document, context, region, box
        self._results = {"SourceGraphic": f.SOURCE, "SourceAlpha": f.SOURCE_ALPHA}

    def add(self, element: Element) -> None:
        tag = self._document.tag(element)
        operation = self._operation(tag, element)
        if operation is None:
            return
        if tag == "feMerge":
            names = [n.get("in") for n in element if self._document.tag(n) == "feMergeNode"]
        else:
            names = [element.get("in"), element.get("in2")][: f.input_count(type(operation))]
        inputs = tuple(self._results.get(name, len(self.primitives) - 1) for name in names)
        linear = (
            self._document.style_in_place(element)["color-interpolation-filters"] == "linearrgb"
        )
        linear &= not isinstance(operation, f.Flood | f.Picture | f.Tile)
        region = self._subregion(element, () if tag == "feTile" else inputs)
        if (name := element.get("result")) and not name.startswith("Source"):
            self._results[name] = len(self.primitives)
        self.primitives.append(Primitive(operation, inputs, region, linear))

    def _subregion(self, element: Element, inputs: Sequence[int]) -> Box | None:
        """By default, that of the inputs together."""
        default = Box.around(
            (self.primitives[index].region if index >= 0 else None) or self._region
            for index in inputs or [f.SOURCE]
        )
        values = list((default if default.is_finite else Box(0, 0, 0, 0)).xywh)
        context = self._context._replace(viewport=UNIT_BOX) if self._box else self._context
        given = [
            self._document.optional_length(element, k, context)
            for k in ("x", "y", "width", "height")
        ]
        if given == [None] * 4:
            return None if default == self._region else default
        x, y, width, height = (self._box or UNIT_BOX).xywh
        for index, (origin, scale) in enumerate(((x, width), (y, height), (0, width), (0, height))):
            if (value := given[index]) is not None:
                values[index] = origin + value * scale
        return Box.sized(values[0], values[1], max(values[2], 0), max(values[3], 0))

    def _numbers(self, element: Element, name: str, *lengths: int) -> list[float]:
        values, valid = leading_numbers(element.get(name, ""))
        if valid and (not lengths or len(values) in (0, *lengths)) and sum(map(abs, values)) < 1e30:
            return values
        self._document.report("invalid-value", element, f'{name} "{element.get(name)}"')
        return []

    def _number(self, element: Element, name: str, default: float) -> float:
        return (self._numbers(element, name, 1) or [default])[0]

    def _scaled(self, x: float, y: float) -> tuple[float, float]:
        box = self._box or UNIT_BOX
        return x * box.width, y * box.height

    def _radii(self, element: Element, name: str, default: float) -> tuple[float, float]:
        values = self._numbers(element, name, 1, 2) or [default]
        return self._scaled(max(values[0], 0), max(values[-1], 0))

    def _offset(self, element: Element, default: float) -> tuple[float, float]:
        return self._scaled(
            self._number(element, "dx", default), self._number(element, "dy", default)
        )

    def _flood(self, element: Element) -> Color:
        style = self._document.style_in_place(element)
        return live.color_of(style, style["flood-color"]).faded(style["flood-opacity"])

    def _choice(self, element: Element, name: str, choices: Sequence[str]) -> Any:
        value = element.get(name, choices[0])
        if value in choices:
            return value
        self._document.report("invalid-value", element, f'{name} "{value}"')
        return choices[0]

    def _operation(self, tag: str, element: Element) -> f.Operation | None:
        match tag:
            case "feGaussianBlur":
                return f.Blur(*self._radii(element, "stdDeviation", 0))
            case "feOffset":
                return f.Offset(*self._offset(element, 0))
            case "feFlood":
                return f.Flood(self._flood(element))
            case "feBlend":
                return f.Blend(self._choice(element, "mode", BLEND_MODES[:-1]))
            case "feMerge":
                return f.Merge()
            case "feColorMatrix":
                return self._color_matrix(element)
            case "feComposite":
                operator = self._choice(element, "operator", _OPERATORS)
                k = tuple(self._number(element, f"k{index}", 0) for index in (1, 2, 3, 4))
                return (
                    f.Composite(operator, k) if operator == "arithmetic" else f.Composite(operator)
                )
            case "feMorphology":
                dilate = self._choice(element, "operator", ("erode", "dilate")) == "dilate"
                return f.Morphology(dilate, *self._radii(element, "radius", 0))
            case "feComponentTransfer":
                last = {self._document.tag(child): child for child in element}
                return f.ComponentTransfer(
                    tuple(self._transfer(last.get("feFunc" + c)) for c in "RGBA")
                )
            case "feDropShadow":
                radii = self._radii(element, "stdDeviation", 2)
                return f.DropShadow(*self._offset(element, 2), *radii, self._flood(element))
            case "feTurbulence":
                return self._turbulence(element)
            case "feDisplacementMap":
                channels = (self._choice(element, k + "ChannelSelector", (*"ARGB",)) for k in "xy")
                scale = self._scaled(self._number(element, "scale", 0), 0)[0]
                return f.Displacement(scale, *channels)
            case "feImage":
                return self._picture(element)
            case "feTile":
                return f.Tile()
            case "feConvolveMatrix":
                return self._convolution(element)
            case "feDiffuseLighting" | "feSpecularLighting":
                return self._lighting(element, specular=tag == "feSpecularLighting")
        return None

    def _turbulence(self, element: Element) -> f.Turbulence:
        waves = self._numbers(element, "baseFrequency", 1, 2) or [0.0]
        x, y = (waves[0], waves[-1]) if min(waves) >= 0 else (0.0, 0.0)
        return f.Turbulence(
            x,
            y,
            int(min(max(self._number(element, "numOctaves", 1), 0), 255)),
            int(min(max(self._number(element, "seed", 0), -(2**31)), 2**31 - 1)),
            self._choice(element, "type", ("turbulence", "fractalNoise")) == "fractalNoise",
            self._choice(element, "stitchTiles", ("noStitch", "stitch")) == "stitch",
        )

    def _picture(self, element: Element) -> f.Picture | f.Flood:
        document, port = self._document, self._subregion(element, ()) or self._region
        url = (document.href(element) or "").strip()
        nodes: Sequence[Node] = ()
        if url.startswith("#") and (target := document.find(url, element)) is not None:
            parent = target.getparent()
            style = self._context.style if parent is None else document.style_in_place(parent)
            built = structure.build(document, target, self._context._replace(style=style))
            nodes = [transformed(node, Affine.translate(port.x0, port.y0)) for node in built.nodes]
        elif url and not url.startswith("#"):
            from maskport.importers.svg.images import fitted, picture_at

            picture = picture_at(document, url, element)
            nodes = fitted(picture, port, aspect_of(element)) if picture else ()
        return f.Picture(tuple(nodes), not url.startswith("#")) if nodes else _CLEAR

    def _convolution(self, element: Element) -> f.Convolution | f.Flood:
        order = self._numbers(element, "order", 1, 2) or [3]
        columns, rows = int(order[0]), int(order[-1])
        kernel = tuple(self._numbers(element, "kernelMatrix"))
        x = int(self._number(element, "targetX", columns // 2))
        y = int(self._number(element, "targetY", rows // 2))
        if len(kernel) != columns * rows or not (0 <= x < columns and 0 <= y < rows):
            self._document.report("invalid-value", element, "the kernel of <feConvolveMatrix>")
            return _CLEAR
        return f.Convolution(
            columns,
            kernel,
            self._number(element, "divisor", 0) or round(sum(kernel), 9) or 1.0,
            self._number(element, "bias", 0),
            (x, y),
            self._choice(element, "edgeMode", ("duplicate", "wrap", "none")),
            self._choice(element, "preserveAlpha", ("false", "true")) == "true",
            self._cell(element),
        )

    def _cell(self, element: Element) -> tuple[float, ...]:
        cell = self._radii(element, "kernelUnitLength", 0)
        return cell if min(cell) > 0 else ()

    def _lighting(self, element: Element, specular: bool) -> f.Lighting | f.Flood:
        source = next((child for child in element if self._document.tag(child) in _LIGHTS), None)
        if source is None:
            return _CLEAR
        style = self._document.style_in_place(element)
        shininess = min(max(self._number(element, "specularExponent", 1), 1), 128)
        return f.Lighting(
            self._light(source),
            live.color_of(style, style["lighting-color"]),
            self._number(element, "surfaceScale", 1),
            max(self._number(element, "specularConstant" if specular else "diffuseConstant", 1), 0),
            shininess if specular else None,
            self._cell(element),
        )

    def _light(self, element: Element) -> f.Light:
        tag, number = self._document.tag(element), partial(self._number, element)
        if tag == "feDistantLight":
            return f.Light("distant", (number("azimuth", 0), number("elevation", 0)))
        box = self._box or UNIT_BOX
        depth = math.hypot(box.width, box.height) / math.sqrt(2)

        def point(x: str, y: str, z: str) -> tuple[float, ...]:
            return *box.from_unit.apply(number(x, 0), number(y, 0)), number(z, 0) * depth

        if tag == "fePointLight":
            return f.Light("point", point(*"xyz"))
        aim = point("pointsAtX", "pointsAtY", "pointsAtZ")
        focus = min(max(number("specularExponent", 1), 1), 128)
        cone = min(abs(number("limitingConeAngle", 0)), 90) or 90
        return f.Light("spot", (*point(*"xyz"), *aim, focus, cone))

    def _color_matrix(self, element: Element) -> f.ColorMatrix:
        kind = self._choice(
            element, "type", ("matrix", "saturate", "hueRotate", "luminanceToAlpha")
        )
        if kind == "saturate":
            return saturate(self._number(element, "values", 1))
        if kind == "hueRotate":
            return hue_rotate(self._number(element, "values", 0))
        if kind == "luminanceToAlpha":
            return f.ColorMatrix((*[0.0] * 15, *LUMA, 0.0, 0.0))
        values = self._numbers(element, "values", 20)
        return f.ColorMatrix(tuple(values)) if values else _IDENTITY

    def _transfer(self, element: Element | None) -> f.Transfer:
        if element is None:
            return f.Transfer()
        kind = self._choice(element, "type", ("identity", "table", "discrete", "linear", "gamma"))
        if kind in ("table", "discrete"):
            return f.Transfer(kind, tuple(self._numbers(element, "tableValues")))
        names = {
            "linear": (("slope", 1), ("intercept", 0)),
            "gamma": (("amplitude", 1), ("exponent", 1), ("offset", 0)),
        }
        return f.Transfer(kind, tuple(self._number(element, *pair) for pair in names.get(kind, ())))
