"""Text as outlines: only where it must be, never in silence, and with its words kept."""

import numpy as np
import pytest
from support import codes, svg

import maskport
from maskport.base.diagnostics import Diagnostics
from maskport.base.options import ReadOptions
from maskport.base.target import Target
from maskport.editing.drawing import Drawing
from maskport.editing.pages.page import Page
from maskport.io.files import Source
from maskport.repair.reporting import repaired
from maskport.rules.catalogue import FAMILIES, RULES

FONT = 'font-family="Helvetica" font-size="20"'
CLIP = '<clipPath id="c"><circle cx="50" cy="50" r="45"/></clipPath>'
CROSSING = f'<text x="40" y="45" {FONT}>far &amp; wide</text>'
INSIDE = f'<text x="35" y="70" {FONT}>in</text>'


def picture(data):
    return maskport.render(maskport.load(data, width=400))[..., 3].astype(int)


def assert_same_picture(before, after):
    assert picture(before).sum() > 0
    assert np.abs(picture(before) - picture(after)).max() < 64


def repaired_without(source, *rules, bitmap_side=None, outlines_text=True):
    target, heard = Target("it", frozenset(rules), outlines_text=outlines_text), Diagnostics()
    drawing = Drawing(Source(source), ReadOptions(), Page(False, False))
    data = repaired(drawing, target, bitmap_side, heard).data
    return data.decode(), sorted({found.code for found in heard.all()})


def test_only_the_text_that_is_cut_becomes_outlines():
    source = svg(f'{CLIP}<g clip-path="url(#c)" fill="teal">{CROSSING}{INSIDE}</g>', 100, 100)
    kept = maskport.repair(source, standalone=True)
    assert CROSSING in kept.text and "--outline-text" in kept.diagnostics[0].message
    result = maskport.repair(source, standalone=True, outline_text=True)
    assert (codes(result), result.diagnostics[0].is_loss) == (["text-outlined"], True)
    assert INSIDE in result.text and 'aria-label="far &amp; wide"' in result.text
    assert result.text.count("<text") == 1 and "clip" not in result.text
    assert_same_picture(source, result.data)
    assert not maskport.repair(result.data, standalone=True, outline_text=True).changed


def test_text_is_not_outlined_for_a_clip_that_stays_all_the_same():
    blurred = '<rect width="30" height="30" filter="blur(2px)"/>'
    source = svg(f'{CLIP}<g clip-path="url(#c)" fill="teal">{CROSSING}{blurred}</g>', 100, 100)
    result = maskport.repair(source, standalone=True, outline_text=True)
    assert CROSSING in result.text and codes(result) == ["mask-kept"]


def test_text_stays_text_under_a_mask_that_the_tool_draws():
    source = svg(f'{CLIP}<g clip-path="url(#c)">{CROSSING}</g>', 100, 100)
    text, said = repaired_without(source, "clips")
    assert (CROSSING in text, "<mask" in text, said) == (True, True, [])


@pytest.mark.parametrize("rule", FAMILIES["text"], ids=lambda rule: rule.name)
def test_each_feature_of_text_can_go_and_the_picture_stays(rule):
    source = rule.probe.encode()
    text, said = repaired_without(source, rule.name)
    stays_text = not rule.rewrites[0].outlines_text
    assert ("<text" in text) == stays_text
    assert set(said) - {"missing-font"} == (set() if stays_text else {"text-outlined"})
    assert_same_picture(source, text.encode())


def test_without_the_flag_text_is_reported_and_left():
    source = RULES["text-length"].probe
    found = repaired_without(source.encode(), "text-length", outlines_text=False)
    assert found == (source, ["tool-cannot-draw"])


def test_a_mask_that_a_tool_lacks_and_text_keeps_names_the_flag():
    source = svg(f'{CLIP}<g clip-path="url(#c)">{CROSSING}</g>', 100, 100)
    (loss,) = maskport.repair(source, "pymupdf").diagnostics
    assert loss.message.endswith("try --outline-text")


@pytest.mark.parametrize("length", ["", '" textLength="59'])
def test_a_missing_font_is_replaced_only_for_a_tool_and_is_named(length):
    crossing = CROSSING.replace("Helvetica", "No Such Font" + length)
    source = svg(f'{CLIP}<g clip-path="url(#c)" fill="teal">{crossing}</g>', 100, 100)
    for_browsers = maskport.repair(source, standalone=True, outline_text=True)
    assert crossing in for_browsers.text and "No Such Font" in for_browsers.diagnostics[0].message
    result = maskport.repair(source, "fpdf2", outline_text=True)
    assert sorted(codes(result)) == ["missing-font", "text-outlined"]
    assert any('"No Such Font"' in found.message for found in result.diagnostics)


@pytest.mark.parametrize(
    "text",
    [
        f'<text y="50" {FONT} writing-mode="tb">down</text>',
        f'<text y="50" {FONT}>no glyph: \U0010fffd</text>',
        f'<text y="50" {FONT}>see <a href="#top">this</a></text>',
        f'<text y="50" {FONT}>moves<animate attributeName="x" to="9" dur="1s"/></text>',
        f'<g style="font-variant-caps:all-small-caps"><text y="50" {FONT}>caps</text></g>',
    ],
)
def test_text_stays_if_its_outlines_would_say_less(text):
    result, said = repaired_without(svg(text, 100, 100), "text")
    assert (text in result, said[-1]) == (True, "tool-cannot-draw")


def test_a_filter_keeps_the_region_that_the_lines_of_text_gave_it():
    flood = '<filter id="f"><feFlood flood-color="gold"/></filter>'
    source = svg(f'{flood}<text x="9" y="50" {FONT} filter="url(#f)">on</text>', 100, 100)
    text, said = repaired_without(source, "text")
    assert said == ["text-outlined"]
    assert_same_picture(source, text.encode())


def test_a_bitmap_of_text_keeps_its_words_and_other_text_stays():
    source = svg(f'<g filter="blur(1px)">{CROSSING}</g>{INSIDE}', 100, 100)
    assert repaired_without(source, "filters")[0] == source.decode()
    text, said = repaired_without(source, "filters", bitmap_side=100)
    assert said == ["rasterized", "text-outlined"]
    assert INSIDE in text and "<image" in text and 'aria-label="far &amp; wide"' in text


def test_the_title_of_a_text_stays_and_is_not_among_its_words():
    text, _ = repaired_without(
        svg(f'<text y="50" {FONT}><title>Tip</title>word</text>', 99, 99), "text"
    )
    assert "<title>Tip</title>" in text and 'aria-label="word"' in text


def test_a_baseline_is_worked_into_y():
    source = svg(f'<text x="4" dx="3" y="10" dy="1em" {FONT}>word</text>', 100, 100)
    assert f'<text x="7" y="30" {FONT}>word</text>' in repaired_without(source, "text-offsets")[0]
