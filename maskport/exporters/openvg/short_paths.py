"""Which paths can have 16-bit coordinates without changing the picture."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from maskport.geometry import Box, Path
from maskport.ir import Geometry, Node, Shape
from maskport.ir.value import Value
from maskport.ir.walk import rewrite, values
from maskport.raster import picture
from maskport.raster.differences import channel_differences

_LARGEST = 32767
_DECIMALS = (1, 10, 100, 1000)
# The steps, in pixels, that are tried in turn. The first leaves room for the caller to zoom in.
_STEPS = (1 / 32, 1 / 200, 1 / 1000)
# Of the two levels that `verify` allows, one is left for the rounding of colours and masks.
_TOLERANCE = 1


def exact_divisor(path: Path) -> int:
    """The power of ten that makes every coordinate a 16-bit integer, or 0."""
    coords = np.array(path.coords or [0.0])
    for divisor in _DECIMALS:
        scaled = coords * divisor
        if abs(scaled).max() <= _LARGEST and abs(scaled - scaled.round()).max() < 1e-9:
            # Numbers that are merely tiny are not zeros.
            return divisor if scaled.round().any() or not coords.any() else 0
    return 0


def _finest_divisor(path: Path) -> int:
    return math.floor(_LARGEST / max(1.0, *map(abs, path.coords)))


def shortened(path: Path, divisor: int) -> list[int]:
    return [round(value * divisor) for value in path.coords]


def _rounded(nodes: Sequence[Node], divisors: dict[Path, int]) -> tuple[Node, ...]:
    paths = {
        path: Path(path.verbs, tuple(value / divisor for value in shortened(path, divisor)))
        for path, divisor in divisors.items()
    }

    def rule(value: Value) -> Value:
        if isinstance(value, Shape):
            return replace(value, geometry=rule(value.geometry))  # type: ignore[arg-type]
        if isinstance(value, Geometry) and value.path in paths:
            return replace(value, path=paths[value.path])
        return value

    return rewrite(nodes, rule)


def rounding_divisors(nodes: Sequence[Node], box: Box) -> dict[Path, int]:
    """For paths that have no exact divisor, the one to round by. The others stay floats."""
    stretches: dict[Path, float] = {}
    for value in values(nodes):
        geometry = value.geometry if isinstance(value, Shape) else value
        if isinstance(geometry, Geometry):
            known = stretches.get(geometry.path, 0.0)
            stretches[geometry.path] = max(known, geometry.transform.stretch)
    finest = {path: _finest_divisor(path) for path in stretches if not exact_divisor(path)}
    wanted, tried = None, None
    for step in _STEPS:
        chosen = {path: by for path, by in finest.items() if by and stretches[path] <= step * by}
        if not chosen:
            break
        if len(chosen) != tried:
            tried = len(chosen)
            wanted = picture(nodes, box, premultiplied=True) if wanted is None else wanted
            drawn = picture(_rounded(nodes, chosen), box, premultiplied=True)
            if channel_differences(wanted, drawn).max() <= _TOLERANCE:
                return chosen
    return {}
