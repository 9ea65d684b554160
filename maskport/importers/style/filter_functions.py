"""The CSS filter functions, by the equivalents that Filter Effects Level 1 gives."""

import math

import numpy as np

from maskport.importers.style.colors import color_of, is_amount
from maskport.importers.style.values import (
    Invalid,
    Token,
    Units,
    angle,
    function,
    length,
    name_set,
    not_understood,
    number,
    only,
    significant,
)
from maskport.ir import Color
from maskport.ir import filters as f

_NAMES = name_set(
    "blur brightness contrast drop-shadow grayscale hue-rotate invert opacity saturate sepia"
)
_GREY = ((0.213, 0.715, 0.072),) * 3
_SEPIA = ((0.393, 0.769, 0.189), (0.349, 0.686, 0.168), (0.272, 0.534, 0.131))
_HUE_SINE = ((-0.213, -0.715, 0.928), (0.143, 0.140, -0.283), (-0.787, 0.715, 0.072))

Matrix3 = tuple[tuple[float, float, float], ...]


def _towards(target: Matrix3, kept: float, sine: float = 0.0) -> f.ColorMatrix:
    matrix = np.eye(4, 5)
    matrix[:3, :3] = np.multiply(target, 1 - kept) + np.eye(3) * kept + np.multiply(_HUE_SINE, sine)
    return f.ColorMatrix(tuple(matrix.ravel().tolist()))


def saturate(amount: float) -> f.ColorMatrix:
    return _towards(_GREY, amount)


def hue_rotate(degrees: float) -> f.ColorMatrix:
    return _towards(_GREY, math.cos(math.radians(degrees)), math.sin(math.radians(degrees)))


def _linear(slope: float, intercept: float) -> f.ComponentTransfer:
    return f.ComponentTransfer((*[f.Transfer("linear", (slope, intercept))] * 3, f.Transfer()))


def _size(token: Token, units: Units) -> float:
    if token.type == "percentage":
        raise Invalid("a length is expected")
    return length(token, 0, units)


def filter_function(token: Token, units: Units, current: Color) -> f.Operation:
    name = function(token)
    if name not in _NAMES:
        raise not_understood(token)
    arguments = significant(token.arguments)
    if name == "drop-shadow":
        colors = [color_of(part, current) for part in arguments if not is_amount(part)]
        sizes = [_size(part, units) for part in arguments if is_amount(part)]
        if len(sizes) not in (2, 3) or len(colors) > 1 or min(sizes[2:] or [0]) < 0:
            raise Invalid(name)
        dx, dy, sigma = [*sizes, 0.0][:3]
        return f.DropShadow(dx, dy, sigma, sigma, (colors or [current])[0])
    if name == "hue-rotate":
        return hue_rotate(angle(only(arguments)) if arguments else 0)
    if name == "blur":
        amount = _size(only(arguments), units) if arguments else 0
    else:
        amount = number(only(arguments)) if arguments else 1
    amount = max(amount, 0) if arguments and function(arguments[0]) else amount
    share = min(amount, 1)
    operations: dict[str, f.Operation] = {
        "blur": f.Blur(amount, amount),
        "saturate": saturate(amount),
        "grayscale": saturate(1 - share),
        "sepia": _towards(_SEPIA, 1 - share),
        "invert": _linear(1 - 2 * share, share),
        "brightness": _linear(amount, 0),
        "contrast": _linear(amount, (1 - amount) / 2),
        "opacity": f.ComponentTransfer((*[f.Transfer()] * 3, f.Transfer("linear", (share, 0)))),
    }
    if amount < 0:
        raise Invalid(name)
    return operations[name]
