"""What the importer works out once must still be right for each element that shares it."""

import pytest
from support import assert_grid, draw, svg

import maskport
from maskport.geometry.pathdata import CommandPen, leading_numbers, parse_path

DOT = '<defs><rect id="d" width="{}" height="1" {}/></defs>'


def test_each_use_has_its_own_paint_and_viewport():
    uses = (
        '<use href="#d" fill="red"/><use href="#d" y="1" fill="blue"/>'
        '<svg y="2" width="2" height="1"><use href="#d" fill="red"/></svg>'
    )
    assert_grid(draw(svg(DOT.format("50%", "") + uses, 4, 3)), "RR.. BB.. R...")


def test_a_stroke_that_does_not_scale_is_built_for_each_use():
    line = '<path id="d" d="M.5 0v1" stroke="red" vector-effect="non-scaling-stroke"/>'
    uses = '<use href="#d"/><use href="#d" transform="matrix(5 0 0 1 0 1)"/>'
    assert_grid(draw(svg(f"<defs>{line}</defs>{uses}", 4, 2)), "R... ..R.")


def test_a_fault_is_reported_on_each_line_that_has_it():
    scene = maskport.load(svg('\n<rect width="1" height="1" fill="nope"/>' * 2))
    assert len({found.line for found in scene.diagnostics}) == 2


@pytest.mark.parametrize(
    "data",
    [
        "M 1 2 L 3 4 C 1,2 3,4 5e1,-6 z M.5.5L1-1Z",
        "M1 2L3 4 5 6",
        "M1 2L3L4 5 6",
        "M1 2ZL3 4",
        "M1 2ZZ",
        "M1 2L3 4Z5",
        "M1 2L3 1e39",
        "M1 2L3 4e",
        "M1 2L3+4",
        "M1 2L" + "3 " * 258,
    ],
)
def test_spelled_out_paths_are_those_that_a_pen_draws(data):
    assert parse_path(data) == parse_path(data, CommandPen())


@pytest.mark.parametrize(
    ("text", "expected"),
    [("1,2 3", ([1, 2, 3], True)), ("1-2.5.5", ([1, -2.5, 0.5], True)), ("1 inf", ([1], False))],
)
def test_lists_of_numbers(text, expected):
    assert leading_numbers(text) == expected
