"""Colours and gradients. A gradient has no transform here, so its path may need a frame."""

import math

from maskport.exporters.android.path_data import fixed, number
from maskport.exporters.text import Tag
from maskport.geometry import IDENTITY, Affine
from maskport.io.android import TEXT_COLOR_ATTRIBUTE, TILE_MODES
from maskport.ir import BLACK, Color, ConicGradient, Gradient, LinearGradient, RadialGradient, Stop
from maskport.ir.ramps import stops_for
from maskport.passes.paint_mixing import Plain, linear_axis

THEME_COLOR = f"?android:attr/{TEXT_COLOR_ATTRIBUTE}"
_TILE_MODES = {spread: mode for mode, spread in TILE_MODES.items()}


def prefixed(attributes: dict[str, str]) -> dict[str, str]:
    return {f"android:{name}": text for name, text in attributes.items()}


def hex_color(color: Color) -> str:
    digits = bytes(round(255 * channel) for channel in (color.alpha, *color[:3])).hex().upper()
    return "#" + digits.removeprefix("FF")


def is_current(color: Color) -> bool:
    return color.live is not None and color.live.css.lower() == "currentcolor"


def follows_theme(color: Color) -> bool:
    """Whether it is `currentColor`, at the value that it has where the file states none."""
    return is_current(color) and color[:3] == BLACK[:3]


def color_attributes(color: Color, part: str, literal: bool) -> dict[str, str]:
    """For the part `fill` or `stroke`."""
    themed = follows_theme(color) and not literal
    # The platform rounds an alpha attribute down, and in a stack of faint layers that adds up.
    # So only an opacity as people type it is written as one.
    if not themed and abs(color.alpha - round(color.alpha, 2)) > 1e-6:
        return {f"{part}Color": hex_color(color)}
    text, alpha = THEME_COLOR if themed else hex_color(color.with_alpha(1)), fixed(color.alpha, 4)
    return {f"{part}Color": text} | ({} if alpha == "1" else {f"{part}Alpha": alpha})


def frames(paint: Plain) -> list[tuple[float, float, float]]:
    """The rotation, scaleX and scaleY of the groups that a paint needs, the outermost first."""
    if not isinstance(paint, RadialGradient | ConicGradient):
        return []
    a, b, c, d, *_ = _from_android(paint)
    # Any linear map is a turn, a stretch along the axes, and another turn.
    even, odd = complex(a + d, b - c) / 2, complex(a - d, b + c) / 2
    wide, narrow = abs(even) + abs(odd), abs(even) - abs(odd)
    spin, tilt = (math.degrees(math.atan2(z.imag, z.real)) for z in (even, odd))
    is_round = abs(narrow) > wide * (1 - 1e-5)
    if isinstance(paint, RadialGradient):
        return [] if is_round else [((spin + tilt) / 2, 1.0, abs(narrow) / wide)]
    if is_round and narrow > 0:
        return [(spin, 1.0, 1.0)] if abs(spin) > 1e-6 else []
    return [((spin + tilt) / 2, 1.0, narrow / wide), ((spin - tilt) / 2, 1.0, 1.0)]


def frame_matrix(paint: Plain) -> Affine:
    matrix = IDENTITY
    for rotation, x, y in frames(paint):
        matrix = Affine.scale(x, y).then(Affine.rotate(rotation)).then(matrix)
    return matrix


def _from_android(gradient: Gradient) -> Affine:
    """Android's sweep starts at three o'clock, and ours at twelve."""
    turn = Affine.rotate(-90) if isinstance(gradient, ConicGradient) else IDENTITY
    return turn.then(gradient.transform)


def _stops(gradient: Gradient) -> tuple[Stop, ...]:
    """Devices mix premultiplied colours and the preview straight ones: these suit both."""
    stops = stops_for(gradient, premultiplied=not gradient.premultiplied)
    return stops if len(stops) > 1 else (Stop(0, stops[0].color), Stop(1, stops[0].color))


def gradient_tag(gradient: Gradient, part: str, literal: bool) -> Tag:
    """In the coordinates of its frames."""
    local = gradient.transform.then(frame_matrix(gradient).inverse())
    if isinstance(gradient, LinearGradient):
        start, end = linear_axis(gradient)
        kind = "linear"
        values = {"startX": start.real, "startY": start.imag, "endX": end.real, "endY": end.imag}
    elif isinstance(gradient, RadialGradient):
        x, y = local.apply(gradient.cx, gradient.cy)
        kind = "radial"
        values = {
            "centerX": x,
            "centerY": y,
            "gradientRadius": max(gradient.radius * local.stretch, 1e-9),
        }
    else:
        kind, values = "sweep", {"centerX": local.e, "centerY": local.f}
    attributes = {"type": kind} | {name: number(round(value, 9)) for name, value in values.items()}
    if gradient.spread != "pad" and kind != "sweep":
        attributes["tileMode"] = _TILE_MODES[gradient.spread]
    items = []
    for at, color in _stops(gradient):
        themed = follows_theme(color) and color.alpha == 1 and not literal
        text = THEME_COLOR if themed else hex_color(color)
        items.append(Tag("item", prefixed({"offset": fixed(at, 6), "color": text})))
    inside = Tag("gradient", prefixed(attributes), items)
    return Tag("aapt:attr", {"name": f"android:{part}Color"}, [inside])
