"""CSS gradients as paints. Their stops may lie outside 0..1, or repeat; the IR's do not."""

import math
from collections.abc import Callable

from maskport.base import limits
from maskport.geometry import Affine, Box
from maskport.importers.style.color_mixing import interpolated
from maskport.importers.style.colors import color_of, is_color
from maskport.importers.style.values import (
    Invalid,
    Token,
    Tokens,
    Units,
    Unsupported,
    angle,
    around_keyword,
    fraction,
    function,
    length,
    only,
    point_in,
    split,
    word,
)
from maskport.ir import Color, ConicGradient, LinearGradient, Paint, RadialGradient, Stop
from maskport.ir.paints import Spread
from maskport.ir.ramps import color_at, traced

_DIRECTIONS = {"top": (0, -1), "right": (1, 0), "bottom": (0, 1), "left": (-1, 0)}
_EXTENTS = ("closest-side", "farthest-side", "closest-corner", "farthest-corner")

_StopReader = Callable[[Callable[[Token], float]], list[Stop]]


def is_gradient(token: Token) -> bool:
    return function(token).endswith("-gradient")


def gradient_paint(token: Token, box: Box, units: Units, current: Color) -> Paint:
    if function(token) == "-webkit-gradient":
        return _first_webkit_syntax(split(token.arguments), box, units, current)
    name = function(token)
    legacy = name.startswith("-webkit-")
    kind = name.removeprefix("-webkit-").removeprefix("repeating-")
    parts = split(token.arguments)
    setup = [] if not parts[0] or any(map(is_color, parts[0])) else parts.pop(0)
    setup, method = around_keyword(setup, "in")
    words = 3 if len(method) > 2 and word(method[2]) == "hue" else 1
    space, setup = " ".join(map(word, method[:words][:2])), setup + method[words:]
    stops: _StopReader = lambda measure: _stops(parts, measure, current, space)
    spread: Spread = "repeat" if "repeating-" in name else "pad"
    if kind == "linear-gradient":
        return _linear(setup, legacy, stops, spread, box, units)
    if kind == "radial-gradient" and not (legacy and setup):
        return _radial(setup, stops, spread, box, units)
    if kind == "conic-gradient":
        return _conic(setup, stops, spread, box, units)
    raise Unsupported(name)


def _first_webkit_syntax(parts: list[list[Token]], box: Box, units: Units, current: Color) -> Paint:
    """-webkit-gradient(linear, FROM, TO, from(...), color-stop(...), to(...))"""
    if len(parts) < 4 or word(only(parts[0])) != "linear":
        raise Unsupported("-webkit-gradient")
    stops = []
    for call in map(only, parts[3:]):
        arguments = [only(part) for part in split(call.arguments)] if function(call) else []
        if len(arguments) != (2 if function(call) == "color-stop" else 1):
            raise Invalid("a colour stop is expected")
        offset = fraction(arguments[0]) if len(arguments) == 2 else float(function(call) == "to")
        stops.append(Stop(offset, color_of(arguments[-1], current)))
    start, end = (point_in(part, box, units) for part in parts[1:3])
    ramp = tuple(sorted(stops, key=lambda stop: stop.offset))
    return (
        ramp[-1].color
        if start == end
        else LinearGradient(*start, *end, stops=ramp, premultiplied=True)
    )


def _stops(
    parts: list[list[Token]], measure: Callable[[Token], float], current: Color, space: str
) -> list[Stop]:
    colors: list[Color] = []
    given: list[float | None] = []
    hints: dict[int, float] = {}
    for part in parts:
        if len(part) == 1 and colors and not is_color(part[0]) and not word(part[0]):
            hints[len(colors)] = measure(part[0])
            continue
        if not 1 <= len(part) <= 3:
            raise Invalid("a colour stop is expected")
        part = part[-1:] + part[:-1] if is_color(part[-1]) else part
        if not space and function(part[0]) in (
            "lab",
            "lch",
            "oklab",
            "oklch",
            "color",
            "color-mix",
        ):
            space = "oklab"
        given += [measure(token) for token in part[1:]] if part[1:] else [None]
        colors += [color_of(part[0], current)] * (len(given) - len(colors))
    if not colors:
        raise Invalid("a colour stop is expected")
    offsets = [given[0] or 0.0]
    for index, offset in enumerate(given[1:], 1):
        if offset is not None or index == len(given) - 1:
            start, count = offsets[-1], index + 1 - len(offsets)
            end = max(1.0 if offset is None else offset, start)
            offsets += [start + (end - start) * k / count for k in range(1, count)] + [end]
    stops = [Stop(offsets[0], colors[0])]
    for index in range(1, len(colors)):
        stops += _segment(stops[-1], Stop(offsets[index], colors[index]), hints.get(index), space)
    return stops


def _segment(low: Stop, high: Stop, hint: float | None, space: str) -> tuple[Stop, ...]:
    span = high.offset - low.offset
    if span <= 0 or (hint is None and space in ("", "srgb")):
        return (high,)
    middle = 0.5 if hint is None else min(max((hint - low.offset) / span, 1e-6), 1 - 1e-6)

    def color(at: float, _: bool) -> Color:
        t = max((at - low.offset) / span, 0) ** (math.log(0.5) / math.log(middle))
        return interpolated(low.color, high.color, min(t, 1), space or "srgb")

    return traced(color, (low.offset, high.offset), premultiplied=True)[1:]


def _normalised(stops: list[Stop], start: float, end: float) -> tuple[Stop, ...]:
    """The part of a ramp from `start` to `end`, stretched over 0..1."""
    inside = [stop for stop in stops if start < stop.offset < end]
    first = [stop for stop in stops if stop.offset == start] or [
        Stop(start, color_at(stops, start, True))
    ]
    last = [stop for stop in stops if stop.offset == end] or [Stop(end, color_at(stops, end, True))]
    return tuple(Stop((at - start) / (end - start), color) for at, color in first + inside + last)


def _extent(stops: list[Stop], spread: Spread) -> tuple[float, float]:
    first, last = stops[0].offset, stops[-1].offset
    return (first, last) if spread == "repeat" else (min(first, 0), max(last, 1))


def _repeated(stops: list[Stop], start: float, end: float) -> list[Stop]:
    first, period = stops[0].offset, stops[-1].offset - stops[0].offset
    limits.check(
        "max_nodes", (end - start) / period * len(stops) * 100, "the repeats of a gradient"
    )
    cycles = range(math.floor((start - first) / period), math.ceil((end - first) / period))
    return [Stop(at + cycle * period, color) for cycle in cycles for at, color in stops]


def _linear(
    setup: Tokens, legacy: bool, read: _StopReader, spread: Spread, box: Box, units: Units
) -> Paint:
    if not setup:
        direction = 1j
    elif word(setup[0]):
        sides = [word(token) for token in (setup if legacy else setup[1:])]
        if not sides or not set(sides) <= _DIRECTIONS.keys():
            raise Invalid("a direction is expected")
        x, y = (sum(_DIRECTIONS[side][axis] for side in sides) for axis in (0, 1))
        # Towards a corner, the line is perpendicular to the other diagonal.
        direction = complex(x * box.height, y * box.width) * (-1 if legacy else 1) or 1j
    else:
        degrees = angle(only(setup))
        direction = complex(*Affine.rotate(90 - degrees if legacy else degrees).apply(0, -1))
    direction /= abs(direction)
    size = abs(box.width * direction.real) + abs(box.height * direction.imag)
    stops = read(lambda token: length(token, size, units) / size)
    start, end = _extent(stops, spread)
    if end - start < 1e-9:
        return stops[-1].color
    centre = complex(box.x0 + box.x1, box.y0 + box.y1) / 2
    a, b = (centre + direction * size * (t - 0.5) for t in (start, end))
    ramp = _normalised(stops, start, end)
    return LinearGradient(
        a.real, a.imag, b.real, b.imag, stops=ramp, spread=spread, premultiplied=True
    )


def _radial(setup: Tokens, read: _StopReader, spread: Spread, box: Box, units: Units) -> Paint:
    sizing, at = around_keyword(setup, "at")
    x, y = point_in(at, box, units)
    words = {word(token) for token in sizing} - {""}
    lengths = [token for token in sizing if not word(token)]
    if not words <= {"circle", "ellipse", *_EXTENTS} or len(lengths) > 2:
        raise Invalid("a size is expected")
    if lengths:
        rx, ry = length(lengths[0], box.width, units), length(lengths[-1], box.height, units)
    else:
        extent = next((name for name in _EXTENTS if name in words), "farthest-corner")
        pick = min if extent.startswith("closest") else max
        rx, ry = pick(abs(x - box.x0), abs(box.x1 - x)), pick(abs(y - box.y0), abs(box.y1 - y))
        if "circle" in words:
            rx = ry = math.hypot(rx, ry) if extent.endswith("corner") else pick(rx, ry)
        elif extent.endswith("corner"):
            rx, ry = rx * math.sqrt(2), ry * math.sqrt(2)
    stops = read(lambda token: length(token, rx, units) / max(rx, 1e-9))
    start, end = _extent(stops, spread)
    if min(rx, ry, end - start) < 1e-9:
        return stops[-1].color
    if spread == "repeat" and start:
        # The same rings, counted from the centre: not every format has a focal radius.
        end -= start
        stops = _repeated(stops, 0, end)
    frame = Affine(1, 0, 0, ry / rx, x, y)
    ramp = _normalised(stops, 0, end)
    return RadialGradient(
        0, 0, rx * end, 0, 0, stops=ramp, spread=spread, transform=frame, premultiplied=True
    )


def _conic(setup: Tokens, read: _StopReader, spread: Spread, box: Box, units: Units) -> Paint:
    before, at = around_keyword(setup, "at")
    turn = around_keyword(before, "from")[1]
    stops = read(lambda token: angle(token) / 360)
    if spread == "repeat" and stops[-1].offset > stops[0].offset:
        stops = _repeated(stops, 0, 1)
    frame = Affine.rotate(angle(only(turn)) if turn else 0)
    frame = frame.then(Affine.translate(*point_in(at, box, units)))
    return ConicGradient(stops=_normalised(stops, 0, 1), transform=frame, premultiplied=True)
