"""Colours and gradients, as an attribute, inside <aapt:attr>, or in a file of res/color."""

from dataclasses import replace
from itertools import accumulate

from maskport.geometry import Affine
from maskport.importers.android.elements import Element
from maskport.io.android import TILE_MODES
from maskport.ir import (
    TRANSPARENT,
    Color,
    ConicGradient,
    Gradient,
    LinearGradient,
    RadialGradient,
    Stop,
)

_KINDS = {kind: kind for kind in ("linear", "radial", "sweep")}


def paints_of(path: Element) -> dict[str, Color | Gradient | None]:
    """By attribute: `fillColor` and `strokeColor`."""
    paints = {
        name: _paint(file) if (file := path.color_file(name)) else path.color(name)
        for name in ("fillColor", "strokeColor")
    }
    for child in path.children():
        name = child.xml.get("name", "").partition(":")[2]
        if child.tag != "aapt:attr" or name not in paints:
            child.report_as_unknown()
            continue
        inside = list(child.children())
        if len(inside) != 1:
            raise child.error("must hold exactly one element")
        paints[name] = _paint(inside[0])
    return paints


def _paint(element: Element) -> Color | Gradient | None:
    if element.tag == "gradient":
        gradient = _gradient(element)
        element.report_unread_attributes()
        return gradient
    if element.tag != "selector":
        element.report_as_unknown()
        return None
    return element.selected_color()


def _stops(gradient: Element) -> tuple[Stop, ...]:
    start, middle, end = (gradient.color(f"{at}Color") for at in ("start", "center", "end"))
    offsets, colors = [], []
    for item in gradient.children():
        if item.tag != "item":
            item.report_as_unknown()
            continue
        item.require("offset", "color")
        offsets.append(item.fraction("offset"))
        colors.append(item.color("color") or TRANSPARENT)
        item.report_unread_attributes()
    if len(colors) == 1:
        raise gradient.error("needs at least two <item> elements")
    if colors:
        return tuple(map(Stop, accumulate(offsets, max), colors))
    between = [Stop(0.5, middle)] if middle else []
    return Stop(0.0, start or TRANSPARENT), *between, Stop(1.0, end or TRANSPARENT)


def _gradient(element: Element) -> Color | Gradient:
    kind, stops = element.choice("type", _KINDS), _stops(element)
    spread = element.choice("tileMode", {"disabled": "pad", **TILE_MODES})
    x1, y1, x2, y2, x, y, radius = map(
        element.number, ("startX", "startY", "endX", "endY", "centerX", "centerY", "gradientRadius")
    )
    gradient: Gradient
    if kind == "sweep":
        # Android's turn starts at three o'clock, and knows no tile mode.
        placing = Affine.rotate(90).then(Affine.translate(x, y))
        gradient, spread = ConicGradient(stops=stops, transform=placing), "pad"
    elif kind == "radial":
        if radius <= 0:
            raise element.error("of the radial type needs a positive android:gradientRadius")
        gradient = RadialGradient(x, y, radius, x, y, stops=stops)
    elif (x1, y1) == (x2, y2):
        return stops[-1].color
    else:
        gradient = LinearGradient(x1, y1, x2, y2, stops=stops)
    # Devices mix premultiplied colours, though Android Studio's preview does not.
    return replace(gradient, spread=spread, premultiplied=True)
