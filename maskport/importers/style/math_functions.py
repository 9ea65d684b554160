"""CSS's mathematical functions on floats. Where Python raises, they give infinity or NaN."""

import math
from collections.abc import Callable


def quotient(a: float, b: float) -> float:
    return a / b if b else a * math.copysign(math.inf, b)


def _rounding(whole: Callable[[float], float]) -> Callable[..., float]:
    def rounded(value: float, step: float = 1.0) -> float:
        return whole(value / abs(step)) * abs(step) if math.isfinite(value) else value

    return rounded


def _log(value: float, base: float = math.e) -> float:
    return math.log(value, base) if value else -math.inf


ROUNDINGS = {
    "nearest": _rounding(lambda value: math.floor(value + 0.5)),
    "up": _rounding(math.ceil),
    "down": _rounding(math.floor),
    "to-zero": _rounding(math.trunc),
}
OF_ANGLES: dict[str, Callable[..., float]] = {"sin": math.sin, "cos": math.cos, "tan": math.tan}
OF_NUMBERS: dict[str, Callable[..., float]] = {
    **OF_ANGLES, "asin": math.asin, "acos": math.acos, "atan": math.atan, "pow": math.pow,
    "sqrt": math.sqrt, "exp": math.exp, "log": _log,
}  # fmt: skip
GIVING_ANGLES = ("asin", "acos", "atan", "atan2")
FUNCTIONS: dict[str, Callable[..., float]] = {
    **OF_NUMBERS,
    "min": lambda *values: min(values),
    "max": lambda *values: max(values),
    "clamp": lambda least, value, most: max(least, min(value, most)),
    "round": ROUNDINGS["nearest"],
    "mod": lambda a, b: a % b,
    "rem": math.fmod,
    "atan2": math.atan2,
    "hypot": math.hypot,
    "abs": abs,
    "sign": lambda value: float((value > 0) - (value < 0)),
}


def result(name: str, arguments: list[float]) -> float:
    """A wrong number of arguments is a TypeError."""
    try:
        value = (FUNCTIONS.get(name) or ROUNDINGS[name])(*arguments)
    except OverflowError:
        return math.inf
    except (ValueError, ZeroDivisionError):
        return math.nan
    return math.nan if any(map(math.isnan, arguments)) else value
