"""Arithmetic on gradient stops."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence

from maskport.ir.paints import Color, Gradient, Stop

_CLOSE = 0.3 / 255


def between(a: Color, b: Color, t: float, premultiplied: bool) -> Color:
    alpha = a.alpha + (b.alpha - a.alpha) * t
    if premultiplied and alpha > 0:
        t = t * b.alpha / alpha
    return Color(*(x + (y - x) * t for x, y in zip(a, b))).with_alpha(alpha)


def color_at(stops: Sequence[Stop], at: float, premultiplied: bool, before: bool = False) -> Color:
    """The colour at an offset; at a hard stop, the one after it unless `before`."""
    index = (bisect_left if before else bisect_right)(stops, at, key=lambda stop: stop.offset)
    if index == 0 or index == len(stops):
        return stops[max(index - 1, 0)].color
    low, high = stops[index - 1], stops[index]
    t = (at - low.offset) / (high.offset - low.offset)
    return between(low.color, high.color, t, premultiplied)


def traced(
    color: Callable[[float, bool], Color], offsets: Sequence[float], premultiplied: bool
) -> tuple[Stop, ...]:
    """Stops that follow a colour function to within a third of a level.

    `color(at, before)` may jump or bend only at the offsets.
    """
    stops: list[Stop] = []

    def bridge(low: Stop, high: Stop, depth: int) -> None:
        span = high.offset - low.offset
        for t in (0.5, 0.25, 0.75) if depth else ():
            wanted = color(low.offset + t * span, False).premultiplied()
            got = between(low.color, high.color, t, premultiplied).premultiplied()
            if max(abs(a - b) for a, b in zip(wanted, got)) > _CLOSE:
                middle = Stop(low.offset + span / 2, color(low.offset + span / 2, False))
                bridge(low, middle, depth - 1)
                bridge(middle, high, depth - 1)
                return
        stops.append(high)

    for at in sorted(set(offsets)):
        arriving, leaving = Stop(at, color(at, True)), Stop(at, color(at, False))
        if stops:
            bridge(stops[-1], arriving, 7)
        else:
            stops.append(arriving)
        if max(abs(a - b) for a, b in zip(arriving.color, leaving.color)) > 1e-9:
            stops.append(leaving)
    return tuple(stops)


def recolored(gradient: Gradient, change: Callable[[Color], Color]) -> tuple[Stop, ...]:
    """Straight-alpha stops for the gradient with every colour changed."""
    stops = stops_for(gradient, premultiplied=False)
    return traced(
        lambda at, before: change(color_at(stops, at, False, before)),
        [stop.offset for stop in stops],
        premultiplied=False,
    )


def stops_for(gradient: Gradient, premultiplied: bool) -> tuple[Stop, ...]:
    """Stops that give the gradient's colours under the other kind of interpolation too."""
    stops = gradient.stops
    if gradient.premultiplied == premultiplied:
        return stops
    result = [stops[0]]
    for low, high in zip(stops, stops[1:]):
        a, b = low.color, high.color
        if a.alpha == b.alpha or a[:3] == b[:3] or low.offset == high.offset:
            result.append(high)
        elif gradient.premultiplied and not (a.alpha and b.alpha):
            # A clear stop has no colour of its own: it takes that of its neighbour.
            seen = a if a.alpha else b
            if not a.alpha:
                result.append(Stop(low.offset, seen.with_alpha(0)))
            result += (Stop(high.offset, seen.with_alpha(b.alpha)), high)
        else:
            result += _retraced(low, high, gradient.premultiplied)[1:]
    return _without_unseen(result)


def _retraced(low: Stop, high: Stop, premultiplied: bool) -> tuple[Stop, ...]:
    def color(at: float, _: bool) -> Color:
        return color_at((low, high), at, premultiplied)

    return traced(color, (low.offset, high.offset), not premultiplied)


def _without_unseen(stops: list[Stop]) -> tuple[Stop, ...]:
    """Drop repeats, and clear stops that share an offset with the clear stop that matters."""
    kept: list[Stop] = []
    for index, stop in enumerate(stops):
        twin = kept and kept[-1].offset == stop.offset
        both_clear = twin and not kept[-1].color.alpha and not stop.color.alpha
        following = stops[index + 1].offset if index + 1 < len(stops) else stop.offset
        if twin and (kept[-1] == stop or (both_clear and following == stop.offset)):
            continue
        if both_clear and len(kept) == 1:
            kept.pop()
        kept.append(stop)
    return tuple(kept)
