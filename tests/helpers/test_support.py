"""The tests' own comparison must be able to fail."""

import numpy as np
import pytest
from support import unlike


def square(color=(200, 90, 40, 255), left=4):
    pixels = np.full((16, 16, 4), 255, np.uint8)
    pixels[4:12, left:12] = color
    return pixels


def dotted():
    pixels = square()
    pixels[8, 8] = 255
    return pixels


@pytest.mark.parametrize(
    "other",
    [square((205, 90, 40, 255)), square((200, 90, 40, 250)), square(left=5), dotted()],
    ids=["colour", "opacity", "edge", "one pixel"],
)
def test_small_faults_are_seen(other):
    assert unlike(square(), other).any()


def test_other_antialiasing_is_not_a_fault():
    softer = square()
    softer[4:12, 3] = 241, 214, 201, 255
    assert not unlike(square(), softer).any()
