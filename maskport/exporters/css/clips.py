"""Geometries as values of `clip-path`."""

from maskport.geometry import Box
from maskport.geometry.pathdata import format_number, format_path
from maskport.geometry.shapes import as_ellipse, as_rounded_rectangle
from maskport.ir import Geometry, Mask


class Lengths:
    """Lengths in a box: as pixels, or as percentages if the art is to scale with it."""

    def __init__(self, box: Box, scaling: bool, precision: int | None) -> None:
        self.box, self.scaling = box, scaling
        self.decimals = 3 if precision is None else precision

    def _along(self, value: float, whole: float) -> str:
        text = (
            format_number(100 * value / whole, self.decimals + 2)
            if self.scaling
            else format_number(value, self.decimals)
        )
        return text if text == "0" and not self.scaling else text + ("%" if self.scaling else "px")

    def x(self, value: float) -> str:
        return self._along(value, self.box.width)

    def y(self, value: float) -> str:
        return self._along(value, self.box.height)

    def pair(self, x: float, y: float) -> str:
        return f"{self.x(x)} {self.y(y)}"


def _basic_shape(geometry: Geometry, lengths: Lengths) -> str | None:
    matrix = geometry.transform
    rounded = as_rounded_rectangle(geometry.path) if matrix.is_upright else None
    if matrix.is_upright and (ellipse := as_ellipse(geometry.path)):
        at, rx, ry = (
            lengths.pair(*matrix.apply(*ellipse[:2])),
            abs(ellipse[2] * matrix.a),
            abs(ellipse[3] * matrix.d),
        )
        is_circle = not lengths.scaling and lengths.x(rx) == lengths.y(ry)
        return (
            f"circle({lengths.x(rx)} at {at})"
            if is_circle
            else f"ellipse({lengths.pair(rx, ry)} at {at})"
        )
    box = rounded[0].transformed(matrix) if rounded else geometry.as_rectangle()
    if box is None:
        return None
    whole = lengths.box
    sides = (
        lengths.y(box.y0),
        lengths.x(whole.x1 - box.x1),
        lengths.y(whole.y1 - box.y1),
        lengths.x(box.x0),
    )
    if not rounded or not rounded[1]:
        return f"inset({' '.join(sides)})"
    across, down = lengths.x(abs(rounded[1] * matrix.a)), lengths.y(abs(rounded[2] * matrix.d))
    return f"inset({' '.join(sides)} round {across if across == down else f'{across} / {down}'})"


def clip_path(mask: Mask, lengths: Lengths) -> str | None:
    """None if it must be a mask image instead."""
    if not isinstance(mask, Geometry) or mask.stroke or not mask.antialias:
        return None
    # Layout holds a length to within 1/64 pixel, and only up to some millions.
    if not lengths.box.grown(1e5).contains(mask.bounds):
        return None
    if shape := _basic_shape(mask, lengths):
        return shape
    path = mask.path.transformed(mask.transform)
    rule = "evenodd, " if mask.rule == "evenodd" else ""
    if set(path.verbs[1:].removesuffix("Z")) == {"L"}:
        return (
            f"polygon({rule}{', '.join(map(lengths.pair, path.coords[0::2], path.coords[1::2]))})"
        )
    # path() does not scale, and not every current engine has shape().
    return None if lengths.scaling else f'path({rule}"{format_path(path, lengths.decimals)}")'


def clip_declarations(clip: str) -> dict[str, str]:
    """Engines that need the prefix know no path(), and a long polygon is not worth repeating."""
    return ({"-webkit-clip-path": clip} if len(clip) < 200 else {}) | {"clip-path": clip}
