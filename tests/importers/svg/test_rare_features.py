"""The rarer filter primitives and text on a path, against Chromium and against their equations."""

import contextlib
import json
import random
import re

import numpy as np
import pytest
from rare_cases import FILTERS, TEXT, filtered
from support import assert_grid, codes, draw, premultiplied, require_chromium, svg

import maskport
from maskport.verification.browser import screenshots
from maskport.verification.compare import different_between_renderers

CASES = FILTERS | TEXT


@pytest.fixture(scope="module")
def in_chromium():
    """Each source, and the SVG that we write for it."""
    require_chromium()
    files = [
        ("svg", data)
        for source in CASES.values()
        for data in (source, maskport.export(maskport.load(source), "svg").data)
    ]
    shots = [
        shot for k in range(0, len(files), 40) for shot in screenshots(files[k : k + 40], 150, 150)
    ]
    return dict(zip(CASES, zip(shots[0::2], shots[1::2])))


@pytest.mark.parametrize("name", CASES)
def test_our_picture_and_our_output_are_as_chromium_draws_the_source(name, in_chromium):
    source, written = in_chromium[name]
    assert source.any()
    for picture in (premultiplied(draw(CASES[name])), written):
        # Chromium lights a surface of 8-bit heights, whose steps show in a highlight, and
        # displaces to the nearest pixel, which leaves edges ragged.
        allowed = 0.01 if name in ("specular", "displaced by noise") else 0.002
        assert different_between_renderers(picture, source).mean() < allowed
        assert np.abs(picture.astype(int) - source).mean() < 2


@pytest.mark.parametrize("name", FILTERS)
def test_they_stay_filters(name):
    scene = maskport.load(FILTERS[name])
    for target in ("svg", "css", "layers"):
        result = maskport.export(scene, target)
        assert "filter" in result.text and not result.diagnostics
        assert maskport.diff(FILTERS[name], result.data).identical


def test_an_image_in_a_filter_stays_an_image_which_firefox_needs():
    assert (
        'href="data:image/svg+xml'
        in maskport.export(maskport.load(FILTERS["svg image"]), "svg").text
    )


@pytest.mark.parametrize("name", FILTERS)
def test_absurd_numbers_are_drawn_or_refused(name):
    source, pick = FILTERS[name].decode(), random.Random(name)
    steps = source[source.index("<filter") : source.index("</filter>")]
    numbers = list(re.finditer(r'(?<=[" ])-?[\d.]+(?=[" ])', steps))
    for value in ("0", "-1", "1e-30", "1e29", "-1e12", "70000") * bool(numbers):
        number = pick.choice(numbers)
        changed = source.replace(steps, steps[: number.start()] + value + steps[number.end() :])
        with contextlib.suppress(maskport.MaskportError):
            scene = maskport.load(changed.encode(), width=30)
            assert maskport.render(scene).shape == (30, 30, 4)
            assert "<svg" in maskport.export(scene, "svg").text


def over_row(
    steps,
    art='<rect width="1" height="1" fill="red"/><rect x="3" width="1" height="1" fill="blue"/>',
):
    region = 'filterUnits="userSpaceOnUse" x="0" y="0" width="4" height="1"'
    return svg(f'<filter id="f" {region}>{steps}</filter><g filter="url(#f)">{art}</g>', 4, 1)


@pytest.mark.parametrize(
    ("edges", "grid"), [("duplicate", "RR.."), ("wrap", "BR.."), ("none", ".R..")]
)
def test_a_kernel_is_turned_round_and_reads_past_the_edge_by_its_mode(edges, grid):
    step = f'<feConvolveMatrix order="3 1" kernelMatrix="0 0 1" edgeMode="{edges}"/>'
    assert_grid(draw(over_row(step)), grid)


@pytest.mark.parametrize("step", ['order="2"', 'kernelMatrix="1 1 1 1 1 1 1 1 1" targetX="3"'])
def test_an_invalid_kernel_gives_nothing(step):
    assert_grid(draw(over_row(f"<feConvolveMatrix {step}/>"), ["invalid-value"]), "....")


def test_a_tile_far_larger_than_the_filter_costs_nothing():
    assert_grid(draw(over_row('<feOffset x="1" width="1e12"/><feTile/>')), "...B")


def test_light_on_a_plane_goes_by_the_sine_of_its_elevation():
    step = '<feDiffuseLighting surfaceScale="0" color-interpolation-filters="sRGB"><feDistantLight elevation="30"/></feDiffuseLighting>'
    np.testing.assert_allclose(draw(over_row(step))[0], [[127.5, 127.5, 127.5, 255]] * 4, atol=0.5)


@pytest.mark.parametrize("name", ["kernel", "diffuse"])
def test_a_mirrored_filter_gives_the_mirrored_picture(name):
    mirrored = FILTERS[name].replace(b'transform=""', b'transform="matrix(-1 0 0 1 100 0)"')
    np.testing.assert_allclose(draw(mirrored)[:, ::-1], draw(FILTERS[name]), atol=1)


def test_a_filter_that_shows_its_own_user_is_cut():
    source = over_row('<feImage href="#a"/>').replace(b"<g ", b'<g id="a" ')
    assert "reference-cycle" in codes(maskport.load(source))


def test_the_renderer_sees_a_change_inside_a_filter():
    renderer = maskport.Renderer()
    for color, grid in (("red", "R..."), ("blue", "B...")):
        art = f'<rect id="a" width="1" height="1" fill="{color}"/>'.encode()
        source = over_row('<feImage href="#a"/>').replace(
            b"<filter", b"<defs>" + art + b"</defs><filter"
        )
        assert_grid(renderer.render(maskport.load(source)), grid)


def with_step(step):
    filters = [{"region": [0, 0, 4, 4], "steps": [step]}]
    node = {"type": "rect", "x": 0, "y": 0, "width": 4, "height": 4, "filters": filters}
    return json.dumps({"maskport": 1, "width": 4, "height": 4, "children": [node]}).encode()


def test_a_step_whose_values_do_not_go_together_is_refused():
    with pytest.raises(
        maskport.MaskportError, match=r"\$\.children\[0\]\.filters: a distant light"
    ):
        maskport.load(with_step({"type": "lighting", "light": ["spot", [1]], "color": "red"}))


def test_art_inside_a_filter_is_lowered_like_any_other():
    cone = {"type": "conic", "stops": [[0, "red"], [1, "blue"]], "transform": [1, 0, 0, 1, 2, 2]}
    art = {"type": "rect", "x": 0, "y": 0, "width": 4, "height": 4, "fill": cone}
    source = with_step({"type": "picture", "children": [art]})
    for target in ("svg", "css"):
        assert codes(maskport.export(maskport.load(source), target)) == ["rasterized"]


def test_a_huge_kernel_meets_the_pixel_limit():
    source = filtered(f'<feConvolveMatrix order="100" kernelMatrix="{"1 " * 10_000}"/>')
    with pytest.raises(maskport.MaskportError, match="kernel of 10000 cells"):
        maskport.render(maskport.load(source), width=800)


def test_flowed_text_is_a_note_as_browsers_skip_it():
    (note,) = maskport.load(svg("<flowRoot><flowPara>a</flowPara></flowRoot>")).diagnostics
    assert (note.code, note.is_loss) == ("flowed-text", False)
