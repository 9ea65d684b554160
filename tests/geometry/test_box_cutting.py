"""A fill cut to a box, against Skia's test of which points it holds."""

import random

import pytest

from maskport.geometry import Box, Path
from maskport.geometry.box_cutting import cut_to_box
from maskport.geometry.skia_ops import Fill, to_skia

BOX = Box(30, 20, 70, 90)


@pytest.mark.parametrize("even_odd", [False, True])
@pytest.mark.parametrize("seed", range(30))
def test_it_holds_the_points_that_the_fill_and_the_box_hold(seed, even_odd):
    dice = random.Random(seed)
    verbs = "".join("M" + "".join(dice.choices("LC", k=4)) + dice.choice(["Z", ""]) for _ in "ab")
    count = 2 * (len(verbs.replace("Z", "")) + 2 * verbs.count("C"))
    path = Path(verbs, tuple(dice.uniform(-20, 120) for _ in range(count)))
    whole, cut = (to_skia(Fill(p, even_odd)) for p in (path, cut_to_box(path, BOX, 1e-6)))
    for point in [(dice.uniform(0, 100), dice.uniform(0, 100)) for _ in range(300)]:
        assert cut.contains(point) == (whole.contains(point) and BOX.contains(Box(*point * 2)))
