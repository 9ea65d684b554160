"""Our picture of each small case is Chromium's, and survives every format."""

import base64

import pytest
from cases import CSS_CASES, LOG_CASES, SVG_CASES, page
from support import assert_alike, draw, log, svg

import maskport

SOURCES = {
    **{f"svg-{name}": svg(body, 64, 64) for name, body in SVG_CASES.items()},
    **{f"css-{name}": page(*case).encode() for name, case in CSS_CASES.items()},
    **{f"log-{name}": log(body, 64, 64) for name, body in LOG_CASES.items()},
}


def as_image(data):
    source = base64.b64encode(data).decode()
    return f'<body style="margin:0"><img style="display:block" src="data:image/svg+xml;base64,{source}">'


@pytest.mark.parametrize("name", SVG_CASES)
def test_svg_is_read_as_chromium_reads_it(name, screenshot):
    source = SOURCES["svg-" + name]
    assert_alike(draw(source), screenshot(as_image(source), 64, 64))


@pytest.mark.parametrize("name", CSS_CASES)
def test_css_is_read_as_chromium_reads_it(name, screenshot):
    source = SOURCES["css-" + name]
    assert_alike(draw(source), screenshot(source.decode(), 96, 80))


@pytest.mark.parametrize("name", SOURCES)
def test_chromium_draws_our_web_outputs_as_we_draw_the_source(name, screenshot):
    scene = maskport.load(SOURCES[name])
    expected = maskport.render(scene)
    assert_alike(expected, screenshot(maskport.export(scene, "css").text, *scene.pixel_size))
    for profile in ("faithful", "portable", "flat"):
        written = maskport.export(scene, "svg", profile=profile).data
        assert_alike(expected, screenshot(as_image(written), *scene.pixel_size))


@pytest.mark.parametrize("name", SOURCES)
def test_every_case_verifies_through_every_format(name):
    result = maskport.testing.assert_round_trip(
        SOURCES[name], ["svg", "css", "openvg", "c", "layers"]
    )
    assert result.comparisons[-1].identical, "layer JSON holds every value"
    maskport.testing.assert_round_trip(SOURCES[name], ["openvg", "c"], profile="openvg-1.0")
    for profile in ("portable", "flat"):
        maskport.testing.assert_round_trip(SOURCES[name], ["svg"], profile=profile)
