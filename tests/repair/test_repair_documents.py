"""Charts and pages: long lines, many markers and bitmaps. Chromium draws both sides."""

import random
import re

import numpy as np
import pytest
from PIL import Image
from repair_icons import CLIPPED, FADE, HALF, WIDE, icon, repaired, why_kept
from support import assert_alike, codes, image_uri, svg

from maskport import load, repair
from maskport.editing.likeness import unlike_parts
from maskport.importers.svg import images
from maskport.ir.nodes import leaves_of

AXES = '<clipPath id="c"><rect x="20" y="40" width="360" height="120"/></clipPath>'
LENS = '<clipPath id="c"><circle cx="200" cy="100" r="80"/></clipPath>'


def line(attributes, count=300):
    dice = random.Random(1)
    heights = (100 + 45 * np.sin(k / 9) + dice.gauss(0, 12) for k in range(count))
    points = " ".join(f"{25 + 370 * k / count:.3f},{y:.3f}" for k, y in enumerate(heights))
    return f'<polyline fill="none" stroke="navy" {attributes} points="{points}" {CLIPPED}/>'


def dots(count=300):
    dice = random.Random(1)
    uses = (
        f'<use href="#d" x="{dice.gauss(200, 90):.1f}" y="{dice.gauss(100, 40):.1f}"/>'
        for _ in range(count)
    )
    dot = '<circle id="d" r="5" fill="gold" stroke="teal" stroke-width="2"/>'
    return f'<defs>{dot}</defs><g fill-rule="evenodd" {CLIPPED}>{"".join(uses)}</g>'


@pytest.fixture
def stands_in(screenshot):
    def check(body):
        source = svg(body, 400, 200)
        result = repair(source)
        assert codes(result) == [] and "clip" not in result.text
        style = "<body style='margin:0'><style>svg{zoom:4}</style>"
        before, after = (
            Image.fromarray(screenshot(style + art, 1600, 800))
            for art in (source.decode(), result.text)
        )
        assert_alike(np.asarray(after.reduce(4)), np.asarray(before.reduce(4)))
        return result.text

    return check


@pytest.mark.parametrize(
    ("clip", "pen"),
    [
        (AXES, 'stroke-width="3" stroke-linejoin="round" stroke-linecap="square"'),
        (AXES, 'stroke-linecap="round" fill-rule="evenodd"'),
        (AXES, 'stroke-width="4" stroke-opacity=".5"'),
        (LENS, 'stroke-linejoin="bevel"'),
    ],
)
def test_a_long_line_stays_a_stroke_but_for_where_it_is_cut(clip, pen, stands_in):
    stroke, outline = re.findall("<path[^>]*>", stands_in(clip + line(pen)))
    assert 'fill="navy"' in outline and 'fill="navy"' not in stroke


def test_a_long_line_inside_its_clip_is_not_touched():
    wide = '<clipPath id="c"><circle cx="200" cy="100" r="400"/></clipPath>'
    assert repair(svg(wide + line(""), 400, 200)).done == {"removed": 1}


def test_markers_stay_shared_where_they_are_not_cut(stands_in):
    text = stands_in(AXES + dots())
    assert text.count("<use") > 200 and text.count("<path") < 100


def test_a_cut_that_would_swell_the_file_is_not_made_for_a_browser():
    ring = f'<circle cx="200" cy="100" r="70" stroke="red" stroke-dasharray=".5" {CLIPPED}/>'
    source = svg(AXES + ring, 400, 200)
    assert repair(source, "fpdf2").done["cut"] == 1
    result = repair(source)
    assert not result.changed and "many times larger" in result.diagnostics[0].message


def photo(side, attributes=""):
    ramp = np.linspace(0, 255, side)
    pixels = np.dstack(np.broadcast_arrays(ramp, ramp[:, None], 99, 255))
    return f'<image width="20" height="20" href="{image_uri(pixels)}" {attributes}/>'


def sizes_of_bitmaps(data):
    return [leaf.bitmap.pixels.shape[1::-1] for leaf in leaves_of(load(data).children)]


def test_a_bitmap_is_cropped_where_the_clip_runs_between_its_pixels():
    clip = '<clipPath id="c"><rect x="2" y="3" width="10" height="12"/></clipPath>'
    result = repair(icon(clip + photo(100, CLIPPED)))
    assert codes(result) == [] and sizes_of_bitmaps(result.data) == [(50, 60)]
    assert "an image under it" in why_kept(clip.replace('"2"', '"2.1"') + photo(100, CLIPPED))


@pytest.mark.parametrize(
    ("x", "aspect"), [("0", "xMinYMin"), ("33.5", "xMidYMin"), ("67", "xMaxYMin")]
)
def test_a_browser_crops_a_bitmap_one_way_itself(x, aspect, stands_in):
    clip = f'<clipPath id="c"><rect x="{x}" width="133" height="200"/></clipPath>'
    assert f'"{aspect} slice"' in stands_in(clip + photo(200, CLIPPED).replace('"20"', '"200"'))


def test_a_photo_takes_a_soft_mask_as_its_alpha_at_its_own_resolution():
    result = repair(icon(FADE + photo(300, 'mask="url(#m)"')), rasterize=True)
    assert codes(result) == ["rasterized"] and sizes_of_bitmaps(result.data) == [
        (299, 300)
    ]  # One column is clear.


def test_a_bitmap_is_decoded_once(monkeypatch):
    calls, decode = [], images.decode_bitmap
    monkeypatch.setattr(images, "decode_bitmap", lambda data: calls.append(1) or decode(data))
    assert repair(icon(f"{photo(9)}{HALF}<rect {WIDE} {CLIPPED}/>")).changed and len(calls) == 1


def test_text_of_a_stated_length_needs_no_font_to_lie_inside_its_clip():
    text = '<text y="{}" font-family="No Such Font" font-size="4" textLength="9">lll</text>'.format
    assert "clip" not in repaired(f"{HALF}<g {CLIPPED}>{text(9)}</g>")
    assert "text under it" in why_kept(f"{HALF}<g {CLIPPED}>{text(19.9)}</g>")


def test_what_is_not_understood_of_an_element_keeps_its_own_mask():
    assert "offset-path" in why_kept(
        f"""{HALF}<rect {WIDE} style="offset-path:path('M9 9h1')" {CLIPPED}/>"""
    )


def test_only_the_shapes_near_a_difference_are_drawn():
    grid = [f'<circle cx="{k % 20 * 10}" cy="{k // 20 * 10}" r="6"/>' for k in range(400)]
    parts = lambda other: unlike_parts(
        *(load(svg("".join(art), 200, 200)).children for art in (grid, other))
    )
    changed = [*grid[:210], grid[210].replace('"6"', '"5"'), *grid[211:]]
    assert [len(list(leaves_of(side))) for side in parts(changed)] == [9, 9]
    swapped = [grid[1], grid[0], *grid[2:]]
    assert [len(list(leaves_of(side))) for side in parts(swapped)] == [400, 400]
