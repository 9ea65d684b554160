"""A soft spot of one colour, such as a shadow, as vectors that come close to it.

It is one elliptical gradient where that fits. Otherwise it is a stack of faint outlines, each
inside the last, like the contour lines of a hill. Rings side by side would meet in seams.
"""

import math
from typing import NamedTuple

import numpy as np

from maskport.geometry import Affine, Box
from maskport.geometry.arrays import Array
from maskport.geometry.iso_lines import outline_above
from maskport.ir import WHITE, Geometry, RadialGradient, Shape, Stop

_GRID = 256
_GRADIENT_ERROR = 8 / 255
_GRADIENT_STOPS = 14
_FITTING_STEPS = 16
_FITTING_STRIDE = 6
_STEP = 10 / 255
_FAINT = 1.5 / 255


class Grid(NamedTuple):
    """The pixels on which a soft picture is measured."""

    matrix: Affine
    window: Box

    @staticmethod
    def over(box: Box, area: Box) -> "Grid":
        """What lies in the area, and a little more: the grid's own edge must not show."""
        shown = box.intersection(area)
        box = box.intersection(shown.grown(max(shown.width, shown.height) / 64))
        scale = _GRID / max(box.width, box.height)
        matrix = Affine.translate(-box.x0, -box.y0).then(Affine.scale(scale, scale))
        size = (max(1, math.ceil(side * scale)) for side in (box.width, box.height))
        return Grid(matrix, Box(0, 0, *size))


def _samples(alpha: Array, step: int) -> tuple[Array, Array]:
    """Rows of x, y and 1, with the grid about one unit across; and the alpha at each."""
    y, x = ((np.indices(alpha.shape) + 0.5) / _GRID)[:, ::step, ::step].reshape(2, -1)
    return np.stack((x, y, np.ones_like(x))), alpha[::step, ::step].ravel().astype(np.float64)


def _profile(frame: Array, points: Array, wanted: Array) -> tuple[Array, Array, Array, Array]:
    """For a map onto circles: the radii of the stops, their best levels and weights, and the error."""
    radii = np.hypot(*(frame @ points))
    inked = radii[wanted >= _FAINT]
    reach = 1.05 * inked.max(initial=1e-6)
    stops = np.linspace(radii.min(), max(reach, radii.min() + 1e-6), _GRADIENT_STOPS)
    weights = np.stack([np.interp(radii, stops, unit) for unit in np.eye(_GRADIENT_STOPS)], 1)
    levels = _solved(weights, wanted).clip(0, 1)
    return stops, levels, weights, wanted - weights @ levels


def _solved(columns: Array, wanted: Array, damping: float = 1e-9) -> Array:
    square = columns.T @ columns
    return np.linalg.solve(square + np.diag(damping * square.diagonal() + 1e-9), columns.T @ wanted)


def _best_frame(points: Array, wanted: Array) -> Array:
    """The map that takes the lines of equal alpha closest to circles, by Levenberg and Marquardt."""
    mass = wanted + 1e-9
    centre = np.average(points[:2], axis=1, weights=mass)
    spread = np.cov(points[:2], aweights=mass, bias=True) + 1e-6 * np.eye(2)
    inward = np.linalg.inv(np.linalg.cholesky(spread))
    frame, damping = np.column_stack((inward, -inward @ centre)), 1e-3
    stops, levels, weights, error = _profile(frame, points, wanted)
    for _ in range(_FITTING_STEPS):
        offsets = frame @ points
        radii = np.maximum(np.hypot(*offsets), 1e-9)
        slope = np.interp(radii, stops, np.gradient(levels, stops), right=0)
        moves = ((offsets * slope / radii)[:, None] * points).reshape(6, -1).T
        tried = frame + _solved(np.hstack((moves, weights)), error, damping)[:6].reshape(2, 3)
        result = _profile(tried, points, wanted)
        if np.linalg.norm(result[3]) < np.linalg.norm(error):
            frame, damping, (stops, levels, weights, error) = tried, damping / 8, result
        else:
            damping *= 8
    return frame


def as_gradient(alpha: Array, grid: Grid) -> Shape | None:
    """The grid's box with a white elliptical gradient, if one is within a few levels everywhere."""
    if alpha.max() < _FAINT or min(alpha.shape) < 4 * _FITTING_STRIDE:
        return None
    frame = _best_frame(*_samples(alpha, _FITTING_STRIDE))
    stops, levels, _, error = _profile(frame, *_samples(alpha, 2))
    to_circles = Affine.scale(1 / _GRID, 1 / _GRID).then(Affine(*frame.T.ravel().tolist()))
    if not (np.abs(error).max() <= _GRADIENT_ERROR and to_circles.invertible):
        return None
    # What the last stop holds covers the rest of the box, whose edge must not show.
    levels[levels < _FAINT] = 0
    ramp = tuple(map(Stop, (stops / stops[-1]).tolist(), map(WHITE.with_alpha, levels.tolist())))
    paint = RadialGradient(0, 0, float(stops[-1]), 0, 0, stops=ramp, transform=to_circles.inverse())
    return Shape(Geometry.of_box(grid.window, grid.matrix.inverse()), paint)


def contour_lines(alpha: Array, grid: Grid) -> list[tuple[Geometry, float]]:
    """Nested outlines, the outermost first, and the level that holds inside each."""
    peak = min(float(alpha.max()), 1.0)
    if peak < _FAINT:
        return []
    count = max(math.ceil(peak / _STEP), min(6, math.ceil(peak * 255 / 4)))
    slopes = np.hypot(*np.gradient(np.pad(alpha, 1)))[1:-1, 1:-1]
    lines = []
    for number in range(1, count + 1):
        level = (number - 0.5) * peak / count
        # A line may stray further where the slope is gentle.
        steepest = slopes[np.abs(alpha - level) <= slopes].max(initial=1e-9)
        tolerance = min(max(0.2 * _STEP / float(steepest), 0.2), 1.5)
        path = outline_above(alpha, level, tolerance)
        lines.append((Geometry(path, transform=grid.matrix.inverse()), number * peak / count))
    return lines


def layer_alphas(levels: list[float]) -> list[float]:
    """The alphas of layers that add up to rising levels. Each is exact in eight bits."""
    alphas, reached = [], 0.0
    for level in levels:
        alphas.append(max(round(255 * (level - reached) / max(1 - reached, 1e-9)), 0) / 255)
        reached += alphas[-1] * (1 - reached)
    return alphas


def shading(alpha: Array, grid: Grid) -> list[Shape]:
    """White shapes whose alpha comes close to the measured one."""
    if spot := as_gradient(alpha, grid):
        return [spot]
    lines = contour_lines(alpha, grid)
    alphas = layer_alphas([level for _, level in lines])
    return [Shape(line, WHITE.with_alpha(a)) for (line, _), a in zip(lines, alphas) if a]
