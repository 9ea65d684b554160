"""CSS gradients as paints. Their stops may lie outside 0..1, or repeat; the IR's do not."""

import math
from collections.abc import Callable

from maskport.base import limits
from maskport.geometry import Affine, Box
from maskport.importers.style.color_mixing import WideColor, method_of, mixed
from maskport.importers.style.colors import color_of, is_amount, is_color, wide_color
from maskport.importers.style.values import (
    TRIAL,
    Invalid,
    Token,
    Tokens,
    Units,
    Unsupported,
    angle,
    around_keyword,
    fraction,
    function,
    has_percentage,
    is_foreign,
    length,
    not_understood,
    only,
    point_in,
    size_of,
    split,
    word,
)
from maskport.ir import BLACK, Color, ConicGradient, LinearGradient, Paint, RadialGradient, Stop
from maskport.ir.paints import Spread
from maskport.ir.ramps import color_at, traced

_DIRECTIONS = {"top": (0, -1), "right": (1, 0), "bottom": (0, 1), "left": (-1, 0)}
_SHAPES = ("circle", "ellipse")
_EXTENTS = ("closest-side", "farthest-side", "closest-corner", "farthest-corner")

_StopReader = Callable[[Callable[[Token], float]], list[Stop]]


def is_gradient(token: Token) -> bool:
    return function(token).endswith("-gradient") and not is_foreign(function(token))


def check_gradient(token: Token) -> None:
    _paint(
        token,
        Box(0, 0, 1000, 1000),
        TRIAL,
        BLACK,
        lambda parts, measure, *_: _tried(parts, measure),
    )


def _tried(parts: list[list[Token]], measure: Callable[[Token], float]) -> list[Stop]:
    _given_stops(parts, measure, BLACK)
    return [Stop(0, BLACK), Stop(1, BLACK)]


def gradient_paint(token: Token, box: Box, units: Units, current: Color) -> Paint:
    paint = _paint(token, box, units, current, _stops)
    is_text_color = lambda part: word(part[0]) == "currentcolor"
    # That alone stays live: it is how a colour is put where an image is expected.
    return current if all(map(is_text_color, split(token.arguments))) else paint


def _paint(
    token: Token, box: Box, units: Units, current: Color, read: Callable[..., list[Stop]]
) -> Paint:
    name = function(token)
    if name == "-webkit-gradient":
        return _first_webkit_syntax(
            split(token.arguments), box, units._replace(strict=False), current
        )
    legacy = name.startswith("-webkit-")
    kind = name.removeprefix("-webkit-").removeprefix("repeating-")
    parts = split(token.arguments)
    is_stop = lambda part: is_color(part) or (function(part) and not is_amount(part))
    setup: Tokens = [] if not parts[0] or any(map(is_stop, parts[0])) else parts.pop(0)
    if legacy and any(len(part) == 1 and is_amount(part[0]) for part in parts[1:]):
        raise Invalid("the prefixed form has no hints")
    space = ""
    if "in" in map(word, setup):
        before, method = around_keyword(setup, "in")
        space, after = method_of(method)
        if legacy or (before and after):
            raise Invalid("a colour space comes first or last")
        setup = before or after
    stops: _StopReader = lambda measure: read(parts, measure, current, space)
    spread: Spread = "repeat" if "repeating-" in name else "pad"
    if kind == "linear-gradient":
        return _linear(setup, legacy, stops, spread, box, units)
    if kind == "radial-gradient" and not (legacy and setup):
        return _radial(setup, stops, spread, box, units)
    if kind == "conic-gradient" and not legacy:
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


def _given_stops(
    parts: list[list[Token]], measure: Callable[[Token], float], current: Color
) -> tuple[list[WideColor], list[float | None], dict[int, float]]:
    """The colours, their offsets, and each hint by the colour that follows it."""
    colors: list[WideColor] = []
    given: list[float | None] = []
    hints: dict[int, float] = {}
    for part in parts:
        if len(part) == 1 and colors and is_amount(part[0]) and len(colors) not in hints:
            hints[len(colors)] = measure(part[0])
            continue
        if not 1 <= len(part) <= 3 or is_amount(part[0]):
            raise Invalid("a colour stop is expected")
        color = wide_color(part[0], current)
        given += [measure(token) for token in part[1:]] if part[1:] else [None]
        colors += [color] * (len(given) - len(colors))
    if not colors or len(colors) in hints:
        raise Invalid("a colour stop is expected")
    return colors, given, hints


def _stops(
    parts: list[list[Token]], measure: Callable[[Token], float], current: Color, space: str
) -> list[Stop]:
    colors, given, hints = _given_stops(parts, measure, current)
    space = space or ("srgb" if all(color.is_legacy for color in colors) else "oklab")
    # A hint, too, holds back the stops that follow it.
    for index, hint in hints.items():
        if (offset := given[index]) is not None:
            given[index] = max(offset, hint)
    offsets = [given[0] or 0.0]
    for index, offset in enumerate(given[1:], 1):
        if offset is not None or index == len(given) - 1:
            start, count = offsets[-1], index + 1 - len(offsets)
            end = max(1.0 if offset is None else offset, start)
            offsets += [start + (end - start) * k / count for k in range(1, count)] + [end]
    stops = [Stop(offsets[0], colors[0].clipped())]
    for index in range(1, len(colors)):
        ends = offsets[index - 1], offsets[index]
        stops += _segment(colors[index - 1], colors[index], ends, hints.get(index), space)
    return stops


def _segment(
    low: WideColor, high: WideColor, ends: tuple[float, float], hint: float | None, space: str
) -> tuple[Stop, ...]:
    """The stops after the first."""
    start, span = ends[0], ends[1] - ends[0]
    is_plain = all(
        c.space == "srgb" and all(0 <= v <= 1 for v in (*c.values, c.alpha)) for c in (low, high)
    )
    if span <= 0 or (hint is None and space == "srgb" and is_plain):
        return (Stop(ends[1], high.clipped()),)
    if hint is not None and not start < hint < ends[1]:
        at = start if hint <= start else ends[1]
        return Stop(at, low.clipped()), Stop(at, high.clipped()), Stop(ends[1], high.clipped())
    middle = 0.5 if hint is None else min(max((hint - start) / span, 1e-6), 1 - 1e-6)
    low, high = (color.into(space.split()[0]) for color in (low, high))

    def color(at: float, _: bool) -> Color:
        t = min(max((at - start) / span, 0), 1) ** (math.log(0.5) / math.log(middle))
        return mixed(low, high, t, space).clipped()

    stops = traced(color, ends, premultiplied=True)
    # A missing channel is taken from the other end, so the segment may start with a jump.
    return stops if math.isnan(sum(low.values) + low.alpha) else stops[1:]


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
        axes = {_DIRECTIONS[side][0] != 0 for side in sides if side in _DIRECTIONS}
        if not sides or len(axes) != len(sides) or not (legacy or word(setup[0]) == "to"):
            raise Invalid("a direction is expected")
        x, y = (sum(_DIRECTIONS[side][axis] for side in sides) for axis in (0, 1))
        # Towards a corner, the line is perpendicular to the other diagonal.
        # The prefixed form runs from corner to corner.
        across, down = (-box.width, -box.height) if legacy else (box.height, box.width)
        direction = complex(x * across, y * down) or 1j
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


def _centre(setup: Tokens, at: Tokens, box: Box, units: Units) -> tuple[float, float]:
    if setup and word(setup[-1]) == "at":
        raise Invalid("a position is expected")
    return point_in(at, box, units)


def _radial(setup: Tokens, read: _StopReader, spread: Spread, box: Box, units: Units) -> Paint:
    sizing, at = around_keyword(setup, "at")
    x, y = _centre(setup, at, box, units)
    words = [word(token) for token in sizing if word(token)]
    lengths = [token for token in sizing if not word(token)]
    shapes, extents = ([w for w in words if w in known] for known in (_SHAPES, _EXTENTS))
    if len(shapes) > 1 or len(extents) + bool(lengths) > 1 or len(shapes + extents) != len(words):
        raise Invalid("a size is expected")
    if lengths:
        rx, ry = size_of(lengths[0], box.width, units), size_of(lengths[-1], box.height, units)
        shape = _SHAPES[len(lengths) - 1 :][:1]
        if (
            not shape
            or shapes not in ([], [*shape])
            or (len(lengths) == 1 and has_percentage(lengths[0]))
        ):
            raise Invalid("a size is expected")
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
    turn = before[1:]
    if before and (word(before[0]) != "from" or not turn):
        raise not_understood(before[0])
    stops = read(lambda token: angle(token, percentages=True) / 360)
    if spread == "repeat" and stops[-1].offset > stops[0].offset:
        stops = _repeated(stops, 0, 1)
    frame = Affine.rotate(angle(only(turn)) if turn else 0)
    frame = frame.then(Affine.translate(*_centre(setup, at, box, units)))
    return ConicGradient(stops=_normalised(stops, 0, 1), transform=frame, premultiplied=True)
