"""The box around a stroke, against the outline that Skia makes of it."""

import random

import pathops
import pytest

from maskport.geometry import IDENTITY, Affine, Box, Path, Stroke
from maskport.geometry.miters import ink_bounds
from maskport.geometry.skia_ops import Fill, to_skia

CAPS = {"butt": pathops.LineCap.BUTT_CAP, "square": pathops.LineCap.SQUARE_CAP}


@pytest.mark.parametrize("seed", range(60))
def test_it_holds_the_outline(seed):
    dice = random.Random(seed)
    verbs = "M" + "".join(dice.choices("LLC", k=4)) + dice.choice(["Z", ""])
    count = 2 * (5 + 2 * verbs.count("C"))
    path = Path(verbs, tuple(dice.uniform(0, 1000) for _ in range(count)))
    stroke = Stroke(dice.uniform(10, 90), dice.choice(list(CAPS)), "miter", dice.choice([2, 4, 10]))
    outline = to_skia(Fill(path))
    outline.stroke(stroke.width, CAPS[stroke.cap], pathops.LineJoin.MITER_JOIN, stroke.miter_limit)
    outline.convertConicsToQuads()
    assert ink_bounds(path, stroke, IDENTITY).contains(Box(*outline.bounds), 0.5)


@pytest.mark.parametrize(("limit", "top"), [(4, -5 / 3), (1.5, -1)])
def test_a_miter_counts_within_its_limit(limit, top):
    """Half the corner's angle has a sine of 3/5, so its miter is 5/3 of the width."""
    roof = Path("MLL", (-30, 40, 0, 0, 30, 40))
    found = ink_bounds(roof, Stroke(2, miter_limit=limit), Affine.scale(3, 3))
    assert found == pytest.approx((-93, 3 * top, 93, 123))


def test_a_miter_counts_that_only_a_speck_of_a_segment_bevels():
    roof = Path("MLLL", (-30, 40, 0, 0, 0.001, 0, 30, 40))
    assert ink_bounds(roof, Stroke(2), IDENTITY).y0 == pytest.approx(-5 / 3, abs=1e-3)


def test_a_dot_counts():
    path = Path("MLMZ", (0, 0, 5, 0, 20, 30))
    assert ink_bounds(path, Stroke(2, "round", "round"), IDENTITY) == (-1, -1, 21, 31)
