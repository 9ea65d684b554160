"""Seeded documents, repaired, stand in for their sources in a page that Chromium draws."""

import os
import re

import numpy as np
import pytest
import repair_cases
from PIL import Image
from support import assert_alike, codes

from maskport import repair

SEEDS = range(int(os.environ.get("MASKPORT_SEEDS", "24")))
PAGE = "<body style='margin:0;color:#d01060;fill:#000018;--tone:#0a4'>"


@pytest.mark.parametrize("seed", SEEDS)
def test_a_repaired_document_looks_the_same(seed, screenshot):
    source = repair_cases.document(seed)
    result = repair(source.encode())
    assert "repair-undone" not in codes(result)
    assert repair(result.data).data == result.data
    assert "<!-- seeded -->" in result.text
    left = re.findall(r"(?:mask|clip-path)(?:=\"|: ?)url", result.text)
    assert bool(left) == ("mask-kept" in codes(result))
    # A shadow root keeps each document's ids and rules to itself.
    page = "".join(
        f"<div style='float:left;height:512px'><template shadowrootmode=open>{text}</template></div>"
        for text in (source, result.text)
    )
    picture = screenshot(f"<!doctype html>{PAGE}{page}", 1024, 512)
    # Chromium rounds slivers to a quarter of a pixel, so it draws large and the test averages.
    small = np.asarray(Image.fromarray(picture).reduce(4))
    assert_alike(small[:, 128:], small[:, :128])
