"""Basic shapes as paths, with the start and direction that SVG gives them, and back."""

import math
from collections.abc import Sequence

from maskport.geometry.box import Box
from maskport.geometry.path import Path, PathBuilder

Radii = Sequence[tuple[float, float]]
"""The x and y radius of each corner, clockwise from the top left."""

_HANDLE = 4 / 3 * (math.sqrt(2) - 1)


def rectangle(box: Box) -> Path:
    x0, y0, x1, y1 = box
    return Path("MLLLZ", (x0, y0, x1, y0, x1, y1, x0, y1)) if box.is_finite else Path()


def _corner(pen: PathBuilder, cx: float, cy: float, x: float, y: float) -> None:
    x1, y1 = pen.x + (cx - pen.x) * _HANDLE, pen.y + (cy - pen.y) * _HANDLE
    pen.cubic(x1, y1, x + (cx - x) * _HANDLE, y + (cy - y) * _HANDLE, x, y)


def ellipse(cx: float, cy: float, rx: float, ry: float) -> Path:
    left, top, right, bottom = cx - rx, cy - ry, cx + rx, cy + ry
    x, y = rx * _HANDLE, ry * _HANDLE
    coords = (
        right, cy, right, cy + y, cx + x, bottom, cx, bottom, cx - x, bottom, left, cy + y, left, cy,
        left, cy - y, cx - x, top, cx, top, cx + x, top, right, cy - y, right, cy,
    )  # fmt: skip
    return Path("MCCCCZ", coords).usable_part()


def fitted_radii(box: Box, radii: Radii) -> Radii:
    """CSS's rule: where neighbouring corners would overlap, all shrink by one factor."""
    (ax, ay), (bx, by), (cx, cy), (dx, dy) = radii
    sides = (box.width, max(ax + bx, cx + dx)), (box.height, max(ay + dy, by + cy))
    factor = min([1.0] + [max(side, 0) / used for side, used in sides if used > 0])
    return [(x * factor, y * factor) if x > 0 and y > 0 else (0.0, 0.0) for x, y in radii]


def rounded_rectangle(box: Box, radii: Radii) -> Path:
    radii = fitted_radii(box, radii)
    if not any(x for x, _ in radii):
        return rectangle(box)
    (ax, ay), (bx, by), (cx, cy), (dx, dy) = radii
    x0, y0, x1, y1 = box
    pen = PathBuilder()
    pen.move(x0 + ax, y0)
    for start, corner, end in (
        ((x1 - bx, y0), (x1, y0), (x1, y0 + by)),
        ((x1, y1 - cy), (x1, y1), (x1 - cx, y1)),
        ((x0 + dx, y1), (x0, y1), (x0, y1 - dy)),
        ((x0, y0 + ay), (x0, y0), (x0 + ax, y0)),
    ):
        pen.line(*start)
        if start != end:
            _corner(pen, *corner, *end)
    pen.close()
    return pen.path()


def polyline(coords: Sequence[float], closed: bool) -> Path:
    points = len(coords) // 2
    verbs = "M" + "L" * (points - 1) + "Z" * closed if points else ""
    return Path(verbs, tuple(coords[: 2 * points])).usable_part()


def _matches(path: Path, model: Path) -> bool:
    box = model.hull()
    slack = 1e-7 * min(box.width, box.height)
    return path.verbs == model.verbs and all(
        abs(mine - theirs) <= slack for mine, theirs in zip(path.coords, model.coords)
    )


def as_ellipse(path: Path) -> tuple[float, float, float, float] | None:
    """The centre and radii, if `ellipse` would make this path."""
    if path.verbs != "MCCCCZ":
        return None
    box = path.hull()
    found = (box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2, box.width / 2, box.height / 2
    return found if not box.is_empty and _matches(path, ellipse(*found)) else None


def as_rounded_rectangle(path: Path) -> tuple[Box, float, float] | None:
    """The box and radii, if `rounded_rectangle` would make this path with equal corners."""
    if path.verbs not in ("MLCLCLCLCZ", "MLLLZ"):
        return None
    box = path.hull()
    rx, ry = (path.coords[0] - box.x0, path.coords[9] - box.y0) if "C" in path.verbs else (0, 0)
    if box.is_empty or not _matches(path, rounded_rectangle(box, [(rx, ry)] * 4)):
        return None
    return box, rx, ry
