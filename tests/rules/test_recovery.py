"""Wrong or rare markup, written for a tool as what a browser makes of it."""

import re
from base64 import b64encode

import numpy as np
import pytest
from support import assert_grid, codes, draw, image_uri, svg

import maskport

DOT = '<rect width="1" height="1" {}/>'


def repaired(body, tool, width=1, height=1):
    result = maskport.repair(svg(body, width, height), tool)
    assert codes(result) == []
    return result.text


def test_an_invalid_declaration_goes_and_the_valid_attribute_under_it_stays():
    text = repaired(DOT.format('fill="red" style="fill:#ffz" opacity="null"'), "qt")
    assert DOT.format('fill="red"') in text


def test_a_path_is_kept_up_to_its_error_and_one_without_a_start_goes():
    text = repaired('<path fill="red" d="M0 0H2V1H0ZM0 1H2#1"/><path d="L2 2H0z"/>', "qt", 2, 2)
    assert text.count("<path") == 1 and "#1" not in text
    assert_grid(draw(text.encode()), "RR ..")


def test_an_ellipse_takes_a_missing_radius_from_the_other():
    text = repaired('<ellipse cx="9" cy="9" ry="4"/>', "cairosvg", 20, 20)
    assert "<ellipse" not in text
    assert draw(text.encode())[..., 3].sum() / 255 == pytest.approx(np.pi * 16, rel=0.02)


def test_a_gradient_of_one_stop_becomes_its_colour_under_the_shapes_opacity():
    stop = '<linearGradient id="g"><stop stop-color="#00f" stop-opacity=".5"/></linearGradient>'
    text = repaired(stop + DOT.format('fill="url(#g)" fill-opacity=".5"'), "qt")
    assert "Gradient" not in text
    assert tuple(draw(text.encode())[0, 0]) == (0, 0, 255, 64)


def test_a_strokes_lengths_become_numbers():
    line = '<path d="M0 0H9" stroke="red" font-size="3" stroke-width="10%" stroke-dasharray="2em 1pc"/>'
    text = repaired(line, "qt", 20, 20)
    assert 'stroke-width="2"' in text and 'stroke-dasharray="6 16"' in text


def test_a_webp_is_embedded_as_a_png():
    red = image_uri(np.full((1, 1, 4), (255, 0, 0, 255), np.uint8), "WEBP", lossless=True)
    text = repaired(f'<image width="1" height="1" href="{red}"/>', "pymupdf")
    assert "data:image/png;base64," in text
    assert_grid(draw(text.encode()), "R")


def test_only_what_an_english_browser_shows_is_kept():
    both = DOT.format('fill="red" systemLanguage="en-GB"') + DOT.format('systemLanguage="de"')
    assert re.findall("<rect[^>]*>", repaired(both, "qt")) == [DOT.format('fill="red"')]


def test_a_size_that_follows_the_window_is_reported_and_not_fixed():
    result = maskport.repair(svg('<rect width="50vw" height="1"/>'), "qt")
    assert [found.rule for found in result.diagnostics] == ["rare-length-units"]
    assert not result.changed


def test_a_cycle_of_references_is_not_vouched_for():
    body = f'<g id="a"><use href="#a" x="1"/>{DOT.format("")}</g>'
    assert "not-confirmed" in codes(maskport.repair(svg(body), "cairosvg"))


@pytest.mark.parametrize(
    "body",
    [
        '<pattern id="p" width="1" height="1">{}</pattern><circle r="9" fill="url(#p)"/>',
        '<marker id="m" overflow="visible">{}</marker><path d="M0 9H9" marker-start="url(#m)"/>',
    ],
)
def test_text_in_a_missing_font_is_not_drawn_into_a_pattern_or_a_marker_in_silence(body):
    text = '<text y="9" font-family="No Such Font">a</text>'
    result = maskport.repair(svg(body.format(text), 20, 20), "pymupdf")
    assert "<text" in result.text and "not-confirmed" in codes(result)


def image_of(body):
    return f'<image width="4" height="4" href="data:image/svg+xml;base64,{b64encode(svg(body)).decode()}"/>'


def test_an_svg_in_an_image_becomes_its_shapes():
    text = repaired(image_of(DOT.format('x="1" fill="red"')), "qt", 4, 4)
    assert "<image" not in text
    assert_grid(draw(text.encode()), ".R.. .... .... ....")


def test_an_svg_in_an_image_stays_if_part_of_it_cannot_be_drawn():
    inner = DOT.format("") + '<text y="3" font-family="No Such Font">a</text>'
    result = maskport.repair(svg(image_of(inner)), "qt")
    assert not result.changed and "tool-cannot-draw" in codes(result)


def test_text_does_not_become_outlines_for_the_sake_of_context_paint():
    body = '<defs><text id="a" y="9" fill="context-stroke">a</text></defs><use href="#a" stroke="red"/>'
    result = maskport.repair(svg(body, 20, 20), "qt")
    assert "<text" in result.text and "context-paint" in [
        found.rule for found in result.diagnostics
    ]
