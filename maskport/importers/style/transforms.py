"""Transform lists, in the syntax of SVG's attribute and of CSS."""

import re
from collections.abc import Sequence

from maskport.geometry import IDENTITY, Affine, Box
from maskport.geometry.pathdata import leading_numbers
from maskport.importers.style.values import (
    Invalid,
    Tokens,
    Units,
    Unsupported,
    angle,
    function,
    length,
    number,
    only,
    point_in,
    split,
    tokenize,
    usable,
)

_CALL = re.compile(r"[\s,]*([a-zA-Z]+)\s*\(([^()]*)\)[\s,]*")


def _step(name: str, v: Sequence[float]) -> Affine:
    match name, len(v):
        case "matrix", 6:
            return Affine(*v)
        case ("translate", 2) | ("translate3d", 3):
            return Affine.translate(v[0], v[1])
        case "translate" | "translatex", 1:
            return Affine.translate(v[0], 0)
        case "translatey", 1:
            return Affine.translate(0, v[0])
        case ("scale", 1 | 2) | ("scale3d", 3):
            return Affine.scale(v[0], v[:2][-1])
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
        case "translatez" | "scalez", 1:
            return IDENTITY
        case "rotatex" | "rotatey", 1:
            cos = Affine.rotate(v[0]).a
            return Affine.scale(1, cos) if name == "rotatex" else Affine.scale(cos, 1)
    raise (Unsupported if name in ("perspective", "matrix3d", "rotate3d") else Invalid)(name)


def attribute_transform(text: str) -> Affine:
    matrix, at = IDENTITY, 0
    while call := _CALL.match(text, at):
        values, valid = leading_numbers(call[2])
        if not valid:
            raise Invalid("a number is expected")
        matrix, at = _step(call[1].lower(), [usable(v) for v in values]).then(matrix), call.end()
    if text[at:].strip() not in ("", "none"):
        raise Invalid("a transform is expected")
    return matrix


def _arguments(name: str, tokens: Tokens, box: Box, units: Units) -> list[float]:
    if name.startswith(("translate", "perspective")):
        bases = (box.height,) if name == "translatey" else (box.width, box.height, 0)
        return [length(token, basis, units) for token, basis in zip(tokens, bases)]
    return list(map(angle if name.startswith(("rotate", "skew")) else number, tokens))


def css_transform(text: str, box: Box, units: Units) -> Affine:
    matrix = IDENTITY
    for token in tokenize(text) if text.lower() != "none" else ():
        name = function(token)
        if not name:
            raise Invalid("a transform is expected")
        values = _arguments(name, [only(part) for part in split(token.arguments)], box, units)
        if name == "rotate" and len(values) != 1:
            raise Invalid(name)
        matrix = _step(name, values).then(matrix)
    return matrix


def single_transform(name: str, text: str, box: Box, units: Units) -> Affine:
    """The `translate`, `rotate` or `scale` property."""
    if text.lower() == "none":
        return IDENTITY
    if name == "rotate" and len(tokenize(text)) > 1:
        raise Unsupported("a rotation about another axis")
    return _step(name, _arguments(name, tokenize(text)[:2], box, units))


def transform_origin(text: str, box: Box, units: Units) -> tuple[float, float]:
    return point_in(tokenize(text)[:2], box, units)
