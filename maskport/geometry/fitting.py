"""One cubic through given points, between given ends and directions.

Only the lengths of the two handles are free. Each round finds the lengths that bring the points
closest along the curve's normals; unlike plain least squares, that settles in two or three rounds.
"""

from collections.abc import Sequence
from itertools import accumulate

from maskport.geometry.cubics import Segment, turn_between

_ROUNDS = 5


def fitted_cubic(
    points: Sequence[complex], enter: complex, leave: complex, tolerance: float
) -> Segment | None:
    """From the first point to the last, within the tolerance of the others, if there is one."""
    start, *inner, end = points
    *reached, length = accumulate(abs(b - a) for a, b in zip(points, points[1:]))
    if not length:
        return None
    places = [distance / length for distance in reached]
    # The handles of a circle's arc, to second order.
    first = second = length / 3 * (1 + turn_between(enter, leave) ** 2 / 48)
    previous = float("inf")
    for _ in range(_ROUNDS):
        p1, p2 = start + first * enter, end - second * leave
        c, b, a = 3 * (p1 - start), 3 * (start - 2 * p1 + p2), end - start + 3 * (p1 - p2)
        uu = uv = vv = ue = ve = worst = 0.0
        for index, point in enumerate(inner):
            t = places[index]
            point -= start
            for _ in range(2):
                velocity = (3 * a * t + 2 * b) * t + c
                if not velocity:
                    return None
                step = (point - ((a * t + b) * t + c) * t) / velocity
                t += step.real
            if not 0 < t < 1:
                return None
            places[index], speed = t, abs(velocity)
            weight = 3 * t * (1 - t) * speed
            u, v = weight * (1 - t) * (enter / velocity).imag, -weight * t * (leave / velocity).imag
            error = step.imag * speed
            uu, uv, vv, ue, ve = uu + u * u, uv + u * v, vv + v * v, ue + u * error, ve + v * error
            worst = max(worst, abs(point - ((a * t + b) * t + c) * t))
        if worst <= tolerance:
            return Segment(start, p1, p2, end)
        if worst > 0.7 * previous:
            return None
        # On a shallow curve both handles do nearly the same; damping keeps them from running off.
        damping = 1e-4 * (uu + vv)
        uu, vv, previous = uu + damping, vv + damping, worst
        determinant = uu * vv - uv * uv
        if determinant <= 0:
            return None
        first += (ue * vv - ve * uv) / determinant
        second += (ve * uu - ue * uv) / determinant
        if not (0 <= first < length and 0 <= second < length):
            return None
    return None
