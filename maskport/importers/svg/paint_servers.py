"""Gradients and patterns."""

from __future__ import annotations

from dataclasses import replace

from maskport.geometry import IDENTITY, Affine, Box
from maskport.importers.style.cascade import Element
from maskport.importers.style.color_mixing import interpolated
from maskport.importers.style.values import Invalid, fraction
from maskport.importers.svg import effects, live, structure
from maskport.importers.svg.document import (
    UNIT_BOX,
    Context,
    Document,
    Extent,
    aspect_of,
    holder,
    region_of,
    uses_box_units,
)
from maskport.ir import (
    TRANSPARENT,
    Color,
    Group,
    LinearGradient,
    Paint,
    Pattern,
    RadialGradient,
    Stop,
)
from maskport.ir.paints import Spread, transformed_paint
from maskport.ir.ramps import traced

_GRADIENTS = ("linearGradient", "radialGradient")
_SPREADS: dict[str, Spread] = {"reflect": "reflect", "repeat": "repeat"}


def server_paint(
    document: Document, url: str, user: Element, context: Context, extent: Extent
) -> Paint | None:
    """None where the fallback colour applies."""
    server = document.find(url, user, "pattern", *_GRADIENTS)
    if server is None:
        return None
    own = Context(document.style_in_place(server), context.viewport)
    if document.tag(server) == "pattern":
        return _pattern(document, server, own, extent)
    paint, in_box = document.once(
        server, context.viewport, lambda: _gradient(document, server, own)
    )
    if isinstance(paint, Color):
        return paint
    if not paint.transform.invertible:
        return None
    if not in_box:
        return paint
    box = extent(False)
    return None if box.is_empty else transformed_paint(paint, box.from_unit)


def _stops(document: Document, chain: list[Element]) -> tuple[Stop, ...]:
    stops: list[Stop] = []
    for gradient in chain:
        for element in gradient:
            if document.tag(element) == "stop":
                style, offset = document.style_in_place(element), 0.0
                try:
                    offset = fraction(element.get("offset", "0"))
                except Invalid as error:
                    document.complain(element, "offset", element.get("offset"), error)
                color = live.color_of(style, style["stop-color"]).faded(style["stop-opacity"])
                stops.append(Stop(max(offset, stops[-1].offset) if stops else offset, color))
        if stops:
            break
    return tuple(stops)


def _in_linear_light(stops: tuple[Stop, ...]) -> tuple[Stop, ...]:
    result = [stops[0]]
    for low, high in zip(stops, stops[1:]):

        def color(at: float, _: bool, low: Stop = low, high: Stop = high) -> Color:
            t = (at - low.offset) / (high.offset - low.offset)
            mixed = interpolated(
                low.color.with_alpha(1), high.color.with_alpha(1), t, "srgb-linear"
            )
            return mixed.with_alpha(low.color.alpha + (high.color.alpha - low.color.alpha) * t)

        hard = low.offset == high.offset
        result += [high] if hard else traced(color, (low.offset, high.offset), False)[1:]
    return tuple(result)


def _placing(document: Document, chain: list[Element], attribute: str, context: Context) -> Affine:
    element = holder(chain, attribute)
    return effects.transform_of(document, element, context, lambda _: UNIT_BOX, attribute)


def _gradient(document: Document, server: Element, context: Context) -> tuple[Paint, bool]:
    chain = document.templates(server, *_GRADIENTS)
    stops = _stops(document, chain)
    if len(stops) < 2:
        return stops[0].color if stops else TRANSPARENT, False
    if context.style["color-interpolation"] == "linearrgb":
        stops = _in_linear_light(stops)
    in_box = uses_box_units(holder(chain, "gradientUnits"), "gradientUnits", True)
    transform = _placing(document, chain, "gradientTransform", context)
    context = context._replace(viewport=UNIT_BOX) if in_box else context
    alike = [element for element in chain if element.tag == server.tag]
    size = lambda name, default: document.length(holder(alike, name), name, context, default)
    paint: LinearGradient | RadialGradient
    if document.tag(server) == "linearGradient":
        ends = size("x1", "0"), size("y1", "0"), size("x2", "100%"), size("y2", "0")
        paint, flat = LinearGradient(*ends, stops=stops), ends[:2] == ends[2:]
    else:
        cx, cy, radius = size("cx", "50%"), size("cy", "50%"), size("r", "50%")
        focus = size("fx", repr(cx)), size("fy", repr(cy)), max(size("fr", "0"), 0)
        if focus == (cx, cy, radius):
            focus = cx, cy, radius * (1 - 1e-5)  # One circle: a hard edge between the end colours.
        paint, flat = RadialGradient(cx, cy, radius, *focus, stops=stops), radius <= 0
    if flat:
        return stops[-1].color, False
    spread = _SPREADS.get(holder(chain, "spreadMethod").get("spreadMethod"), "pad")
    return replace(paint, spread=spread, transform=transform), in_box


def _pattern(document: Document, server: Element, context: Context, extent: Extent) -> Paint | None:
    chain = document.templates(server, "pattern")
    in_box = uses_box_units(holder(chain, "patternUnits"), "patternUnits", True)
    region = region_of(document, chain, context, extent(False) if in_box else None, ("0",) * 4)
    owner = next((element for element in chain if len(element)), None)
    view = document.view_box(holder(chain, "viewBox"))
    if region.is_empty or not region.is_finite or owner is None or (view and view.is_empty):
        return None
    tile, matrix = Box(0, 0, region.width, region.height), IDENTITY
    if view:
        matrix = view.fitted_into(tile, aspect_of(holder(chain, "preserveAspectRatio")))
    elif uses_box_units(holder(chain, "patternContentUnits"), "patternContentUnits", False):
        box = extent(False)
        if box.is_empty:
            return None
        matrix = Affine.scale(box.width, box.height)
    inner = context._replace(style=document.style_in_place(owner))
    nodes = document.once(
        server, context.viewport, lambda: structure.children(document, owner, inner).nodes
    )
    placing = _placing(document, chain, "patternTransform", context)
    children = nodes if matrix == IDENTITY else (Group(nodes, matrix),)
    return Pattern(children, tile, Affine.translate(region.x0, region.y0).then(placing))
