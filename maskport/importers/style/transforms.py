"""Transform lists, in the syntax of SVG's attribute and of CSS."""

import math
import re
from collections.abc import Sequence

import numpy as np

from maskport.geometry import IDENTITY, Affine, Box
from maskport.geometry.arrays import Array
from maskport.geometry.pathdata import leading_numbers
from maskport.importers.style.values import (
    Invalid,
    Token,
    Tokens,
    Units,
    Unsupported,
    angle,
    function,
    has_percentage,
    length,
    not_understood,
    number,
    only,
    point_in,
    split,
    tokenize,
    usable,
    word,
)

_AXES = {"x": (1, 0, 0), "y": (0, 1, 0), "z": (0, 0, 1)}
_FLAT = re.compile("matrix|(translate|scale|skew)[xy]?|rotatez?")
_IN_SPACE = {
    "matrix3d": 16, "rotate3d": 4, "translate3d": 3, "scale3d": 3, "translatez": 1, "scalez": 1,
    "rotatex": 1, "rotatey": 1, "perspective": 1,
}  # fmt: skip
"""How many arguments each takes."""
_CALL = re.compile(r"[\s,]*([a-zA-Z]+)\s*\(([^()]*)\)[\s,]*")


def _step(name: str, v: Sequence[float]) -> Affine:
    match name, len(v):
        case "matrix", 6:
            return Affine(*v)
        case "translate", 2:
            return Affine.translate(v[0], v[1])
        case "translate" | "translatex", 1:
            return Affine.translate(v[0], 0)
        case "translatey", 1:
            return Affine.translate(0, v[0])
        case "scale", 1 | 2:
            return Affine.scale(v[0], v[-1])
        case "scalex" | "scaley", 1:
            return Affine.scale(v[0], 1) if name == "scalex" else Affine.scale(1, v[0])
        case "rotate" | "rotatez", 1:
            return Affine.rotate(v[0])
        case "rotate", 3:
            return Affine.rotate(v[0]).about(v[1], v[2])
        case "skewx" | "skew", 1:
            return Affine.skew(v[0], 0)
        case "skewy", 1:
            return Affine.skew(0, v[0])
        case "skew", 2:
            return Affine.skew(v[0], v[1])
    raise Invalid(name)


def attribute_transform(text: str) -> Affine:
    matrix, at = IDENTITY, 0
    while call := _CALL.match(text, at):
        values, valid = leading_numbers(call[2])
        if not valid:
            raise Invalid("a number is expected")
        matrix, at = _step(call[1].lower(), [*map(usable, values)]).then(matrix), call.end()
    if text[at:].strip() not in ("", "none"):
        raise Invalid("a transform is expected")
    return matrix


def _depth(token: Token, units: Units) -> float:
    if has_percentage(token):
        raise Invalid("a depth is no percentage")
    return length(token, 0, units)


def _arguments(name: str, tokens: Tokens, box: Box, units: Units) -> list[float]:
    if name in ("translatez", "perspective"):
        return [
            math.inf if name == "perspective" and word(t) == "none" else _depth(t, units)
            for t in tokens
        ]
    if name.startswith("translate"):
        bases = (box.height,) * 2 if name == "translatey" else (box.width, box.height)
        flat = [length(token, basis, units) for token, basis in zip(tokens, bases)]
        return flat + [_depth(token, units) for token in tokens[2:]]
    if name.startswith("matrix") and any(map(has_percentage, tokens)):
        raise Invalid("a number is expected")
    if name == "rotate3d":
        return [*map(number, tokens[:3]), *map(angle, tokens[3:])]
    return list(map(angle if name.startswith(("rotate", "skew")) else number, tokens))


def _in_space(name: str, v: Sequence[float]) -> Array:
    """A 4x4 matrix, for columns."""
    matrix = np.eye(4)
    if name not in _IN_SPACE:
        a, b, c, d, e, f = _step(name, v)
        matrix[:2] = (a, c, 0, e), (b, d, 0, f)
    elif name == "matrix3d":
        matrix = np.reshape(v, (4, 4)).T
    elif name == "perspective":
        matrix[3, 2] = -1 / max(v[0], 1)
    elif name.startswith("translate"):
        matrix[3 - len(v) : 3, 3] = v
    elif name.startswith("scale"):
        matrix = np.diag([1, 1, *v, 1][-4:])
    elif size := math.hypot(*(axis := _AXES.get(name[-1], v[:3]))):
        turn = Affine.rotate(v[-1])
        cross = np.cross(np.eye(3), np.divide(axis, size))
        matrix[:3, :3] += turn.b * cross + (1 - turn.a) * cross @ cross
    return matrix


def _call(token: Token, box: Box, units: Units) -> tuple[str, list[float]]:
    name = function(token)
    if name not in _IN_SPACE and not _FLAT.fullmatch(name):
        raise not_understood(token)
    values = _arguments(name, [only(part) for part in split(token.arguments)], box, units)
    if len(values) != _IN_SPACE.get(name, 1 if name == "rotate" else len(values)):
        raise Invalid(name)
    return name, values


def css_transform(text: str, box: Box, units: Units) -> Affine:
    calls = [_call(token, box, units) for token in tokenize(text)] if text.lower() != "none" else []
    if not any(name in _IN_SPACE for name, _ in calls):
        matrix = IDENTITY
        for name, values in calls:
            matrix = _step(name, values).then(matrix)
        return matrix
    # Depth is dropped only from the whole product: two turns out of the plane shear it.
    whole = np.eye(4)
    for name, values in calls:
        whole = whole @ _in_space(name, values)
    if np.abs(whole[3, :2]).max() > 1e-12 or not whole[3, 3] > 0:
        raise Unsupported("perspective")
    if not abs(np.linalg.det(whole)) > 0:
        return Affine.scale(0, 0)
    return Affine(*(whole[:2, [0, 1, 3]].T.ravel() / whole[3, 3]).tolist())


def single_transform(name: str, text: str, box: Box, units: Units) -> Affine:
    """The `translate`, `rotate` or `scale` property."""
    if text.lower() == "none":
        return IDENTITY
    tokens = tokenize(text)
    if name == "rotate":
        tokens = [token for token in tokens if word(token) != "z"]
        if len(tokens) > 1:
            raise Unsupported("a rotation about another axis")
    if len(tokens) > 3 or (name == "rotate" and only(tokens).type == "number"):
        raise Invalid(name)
    return _step(name, _arguments(name, tokens, box, units)[:2])


def transform_origin(text: str, box: Box, units: Units) -> tuple[float, float]:
    tokens = tokenize(text)
    origin = point_in(tokens[:2], box, units)
    if tokens[2:] and _depth(only(tokens[2:]), units):
        raise Unsupported("an origin outside the plane")
    return origin
