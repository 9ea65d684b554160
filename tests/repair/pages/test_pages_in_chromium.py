"""Seeded sites look the same in Chromium before and after their art is repaired."""

import os

import numpy as np
import pytest
import site_cases
from PIL import Image
from support import assert_alike, codes

from maskport import repair

SEEDS = range(int(os.environ.get("MASKPORT_SEEDS", "36")))


def picture(screenshot, site, art):
    # Chromium rounds slivers to a quarter of a pixel, so it draws large and the test averages.
    return np.asarray(Image.fromarray(screenshot(site.page(art), 1080, 560, True)).reduce(4))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_site_looks_the_same(seed, screenshot, tmp_path):
    site = site_cases.site(seed)
    (tmp_path / "site.css").write_text(site.css)
    before = picture(screenshot, site, site.art)
    guessed, read = (
        repair(site.art.encode(), used_by=path) for path in (None, tmp_path / "site.css")
    )
    for result in {guessed.text, read.text} - {site.art}:
        assert_alike(picture(screenshot, site, result), before)
    if seed % 6 in (0, 5):
        assert codes(guessed) == codes(read) == [], "this page does nothing that needs a mask"


def test_the_sites_can_tell(screenshot):
    """Told that no page reaches in, a repair does change some of them."""
    changed = 0
    for site in map(site_cases.site, range(1, 36, 6)):
        before, after = (
            picture(screenshot, site, art)
            for art in (site.art, repair(site.art.encode(), standalone=True).text)
        )
        changed += np.abs(before.astype(int) - after).max() > 100
    assert changed >= 2
