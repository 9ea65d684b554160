"""The faint gaps in a dense line chart may close; a light grid may not go missing."""

import numpy as np

from maskport.tools.comparison import compare


def panel(level, line_level=None, columns=(), rows=slice(None)):
    pixels = np.full((200, 200, 4), (level, level, level, 255), np.uint8)
    for column in columns:
        pixels[rows, column, :3] = line_level
    return pixels


def test_a_few_faint_gaps_that_close_are_not_wrong():
    assert not compare(panel(90), panel(90, 130, (50, 90), slice(20, 50))).errors


def test_missing_lines_are_wrong_if_they_are_many_or_dark():
    assert compare(panel(235), panel(235, 255, range(20, 200, 40))).errors
    assert compare(panel(255), panel(255, 215, (50, 90), slice(20, 50))).errors


def test_a_thin_line_may_be_drawn_harder_with_the_same_ink():
    rows = slice(20, 80)
    soft = panel(255, 195, (49, 51), rows)
    soft[rows, 50, :3] = 135
    assert not compare(panel(255, 15, (50,), rows), soft).errors
    assert compare(panel(255, 15, (49, 50, 51), rows), soft).errors
    assert compare(panel(255), soft).errors
