"""What the importer works out once must still be right for each element that shares it."""

import gc

import numpy as np
import pytest
from support import assert_grid, draw, image_uri, svg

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


@pytest.mark.parametrize("flags", ["0 0 1 2 0", "0 012 0", "0,0,1,2,0", "0 0 1+2-0"])
def test_an_arcs_flags_need_no_gaps(flags):
    path, valid = parse_path(f"M0 0a1 1 {flags}")
    assert valid and path.verbs == "MCC"
    assert path.coords[6:8] + path.coords[-2:] == pytest.approx((1, -1, 2, 0))


def test_an_arcs_flag_is_one_digit():
    assert parse_path("M0 0h1a1 1 0 0 2 2 0") == (parse_path("M0 0h1")[0], False)


def test_elements_of_one_kind_still_meet_rules_of_their_own():
    rules = ".a{fill:red} #b{fill:blue} circle,.c:nth-child(5){fill:blue}"
    kinds = ('class="a"', 'class="a" id="b"', 'class="a c"', 'class="a c"', 'class="a"')
    boxes = "".join(f'<rect x="{x}" width="1" height="1" {kind}/>' for x, kind in enumerate(kinds))
    assert_grid(draw(svg(f"<style>{rules}</style>{boxes}", 5, 1)), "RBRBR")


def test_one_malformed_file_says_nothing_of_the_next():
    for lines in (3, 1):
        with pytest.raises(maskport.MaskportError) as raised:
            maskport.load(svg("\n" * lines + "<g></a>"))
        assert raised.value.line == lines + 1
        assert_grid(draw(svg('<rect width="1" height="1" fill="red"/>', 1, 1)), "R")


def test_a_file_reads_its_neighbour_in_a_linked_folder(tmp_path):
    (tmp_path / "real").mkdir()
    (tmp_path / "link").symlink_to("real")
    (tmp_path / "real/a.css").write_text("rect{fill:red}")
    body = '<style>@import "a.css";</style><rect width="1" height="1"/>'
    (tmp_path / "real/a.svg").write_bytes(svg(body, 1, 1))
    assert_grid(draw(tmp_path / "link/a.svg"), "R")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_hidden_art_with_a_class_is_a_loss_in_any_encoding(encoding):
    text = svg('<rect class="on-hover" width="1" height="1" display="none"/>').decode()
    written = maskport.export(maskport.load(text.encode(encoding), "svg"), "svg")
    assert any('hidden element "on-hover"' in found.message for found in written.diagnostics)


def test_a_document_and_its_bitmaps_are_freed_without_the_collector():
    photo = image_uri(np.zeros((2, 2, 4), np.uint8))
    source = svg(
        f'<style>text{{fill:red}}</style><text>a<tspan>b</tspan></text><image href="{photo}"/>'
    )
    maskport.load(source)
    gc.collect()
    gc.disable()
    try:
        maskport.load(source)
        assert gc.collect() == 0
    finally:
        gc.enable()
