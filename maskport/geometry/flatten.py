"""Turn many paths into straight edges, in one batch of array calls."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from maskport.geometry.affine import Affine
from maskport.geometry.arrays import Array, centred_steps, floats_of, running_sum, transform_points
from maskport.geometry.path import Path

TOLERANCE = 0.03
"""How far an edge may lie from its curve, in pixels."""

_POINTS = np.zeros(256, np.intp)
_POINTS[[ord("M"), ord("L"), ord("C")]] = 1, 1, 3
# For each verb, how far before the next verb's points its four control points lie.
_CONTROLS = np.ones((4, 256), np.intp)
_CONTROLS[:, ord("C")] = 4, 3, 2, 1


class Edges(NamedTuple):
    """Directed edges in no order. Those of one owner form closed loops."""

    start: Array
    end: Array
    owner: Array

    @staticmethod
    def joined(parts: Sequence["Edges"]) -> "Edges":
        return parts[0] if len(parts) == 1 else Edges(*map(np.concatenate, zip(*parts)))


class Curves(NamedTuple):
    """One row per verb, each as a cubic from `p0` to `p3`."""

    verb: Array
    owner: Array
    contour: Array
    p0: Array
    p1: Array
    p2: Array
    p3: Array

    def steps(self, tolerance: Array | float) -> Array:
        return _steps(self.p0 - 2 * self.p1 + self.p2, self.p1 - 2 * self.p2 + self.p3, tolerance)

    def points(self, row: Array, t: Array) -> Array:
        # Bernstein's form is exact at both ends, so neighbouring curves meet.
        s = 1 - t
        both = 3 * s * t
        return (
            self.p0.take(row) * (s * s * s)
            + self.p1.take(row) * (both * s)
            + self.p2.take(row) * (both * t)
            + self.p3.take(row) * (t * t * t)
        )

    def velocities(self, row: Array, t: Array) -> Array:
        s = 1 - t
        return (
            (self.p1 - self.p0).take(row) * (s * s)
            + (self.p2 - self.p1).take(row) * (2 * s * t)
            + (self.p3 - self.p2).take(row) * (t * t)
        )


def _steps(bend_in: Array, bend_out: Array, tolerance: Array | float) -> Array:
    """How many edges keep within the tolerance, by the second differences of the control points."""
    return np.sqrt(np.maximum(abs(bend_in), abs(bend_out)) * (0.75 / tolerance))


def curves_of(paths: Sequence[Path]) -> Curves:
    verb = np.frombuffer("".join([path.verbs for path in paths]).encode(), np.uint8)
    points = floats_of([path.coords for path in paths], np.complex128)
    owner = np.arange(len(paths)).repeat([len(path.verbs) for path in paths])
    last = _POINTS.take(verb).cumsum() - 1
    moves = verb == ord("M")
    contour = moves.cumsum() - 1
    last = np.where(verb == ord("Z"), last[moves].take(contour), last)
    p3 = points.take(last)
    p0 = np.where(moves, p3, np.concatenate((p3[:1], p3[:-1])))
    curved = verb == ord("C")
    p1 = np.where(curved, points.take(last - 2, mode="clip"), p0)
    p2 = np.where(curved, points.take(last - 1, mode="clip"), p3)
    return Curves(verb, owner, contour, p0, p1, p2, p3)


def _corners(
    paths: Sequence[Path], matrices: Sequence[Affine] | None, tolerance: float = TOLERANCE
) -> tuple[Array, Array, Array]:
    """The points of the flattened paths, each one's owner, and where each subpath starts."""
    verbs = "".join([path.verbs for path in paths]).replace("Z", "")
    verb = np.frombuffer(verbs.encode(), np.uint8)
    points = floats_of([path.coords for path in paths], np.complex128)
    owner = np.arange(len(paths)).repeat([len(path.coords) // 2 for path in paths])
    if matrices is not None:
        points = transform_points(points, matrices, owner)
    first = (verb == ord("M")).nonzero()[0]
    if "C" not in verbs:
        return points, owner, first
    sizes = _POINTS.take(verb)
    at = running_sum(sizes) - _CONTROLS.take(verb, axis=1)
    control = points.take(at)
    once = control[1:] - control[:-1]
    twice = once[1:] - once[:-1]
    row, t, last = centred_steps(_steps(twice[0], twice[1], tolerance), sizes >> 1)
    t = t.astype(np.complex128)
    flat = (twice[1] - twice[0]).take(row) * t
    flat += (3 * twice[0]).take(row)
    flat *= t
    flat += (3 * once[0]).take(row)
    flat *= t
    flat += control[0].take(row)
    # Exactly, so that neighbouring curves meet.
    flat[last] = control[3]
    return flat, owner.take(at[3]).take(row), last.take(first)


def fill_edges(
    paths: Sequence[Path], matrices: Sequence[Affine] | None, tolerance: float = TOLERANCE
) -> Edges:
    """The edges of filled paths, in drawing order, with every subpath closed."""
    points, owner, first = _corners(paths, matrices, tolerance)
    following = np.empty(len(points), np.complex128)
    if len(points):
        following[:-1] = points[1:]
        starts = points.take(first)
        following[first[1:] - 1], following[-1] = starts[:-1], starts[-1]
    return Edges(points, following, owner)


def as_polygons(path: Path, matrix: Affine) -> Path:
    """The same fill in the straight lines by which it is drawn under `matrix`."""
    points, _, first = _corners([path], [matrix])
    verbs = np.full(len(points), ord("L"), np.uint8)
    verbs[first] = ord("M")
    coords = tuple(points.view(np.float64).tolist())
    return Path(verbs.tobytes().decode(), coords).transformed(matrix.inverse())


def measured(path: Path) -> tuple[Curves, Array, Array, Array]:
    """The path's curves in short steps: each one's row, its end, and the distance up to there."""
    curves, box = curves_of([path]), path.hull()
    tolerance = 1e-6 * (box.width + box.height) or 1.0
    # A line is stored as a cubic that starts and ends at rest. With even handles, t is distance.
    straight, third = curves.verb != ord("C"), (curves.p3 - curves.p0) / 3
    curves.p1[straight] = (curves.p0 + third)[straight]
    curves.p2[straight] = (curves.p3 - third)[straight]
    row, t, _ = centred_steps(curves.steps(tolerance), ~straight)
    points = curves.points(row, t)
    lengths = np.abs(np.diff(points, prepend=points[0])) * (curves.verb.take(row) != ord("M"))
    return curves, row, t, lengths.cumsum()


def path_length(path: Path) -> float:
    return float(measured(path)[-1][-1]) if path.verbs else 0.0
