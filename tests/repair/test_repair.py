"""What `repair` does to a file's text. test_repair_in_chromium.py holds the pictures."""

import gzip
import io
import re

import numpy as np
import pytest
from repair_icons import (
    BITE,
    BLUR,
    CLIPPED,
    FADE,
    FRAME,
    HALF,
    WIDE,
    body_of,
    icon,
    outline,
    repaired,
    why_kept,
)
from support import codes, image_uri

from maskport import MaskportError, load, render, repair
from maskport.editing import shapes
from maskport.repair import rounds


def test_a_file_without_masks_comes_back_byte_for_byte():
    source = b"\xef\xbb\xbf<svg xmlns='http://www.w3.org/2000/svg'>\r\n<mask id='spare'/><blink/>\r\n</svg>"
    result = repair(source)
    assert (result.data, result.changed, result.diagnostics) == (source, False, ())


def test_a_mask_that_hides_nothing_is_only_removed():
    art = '<circle cx="10" cy="10" r="10"/>'
    assert repaired(f"<g {CLIPPED}>{art}</g><defs>{FRAME}</defs>") == f"<g>{art}</g>"


@pytest.mark.parametrize("size", ["30", "1e4", "1e9"])
def test_in_a_page_the_frame_is_no_bound(size):
    body = repaired(
        f'{FRAME}<rect width="{size}" height="9" {CLIPPED}/><circle cx="99" r="1" {CLIPPED}/>'
    )
    assert outline(body) == '<path d="0 0 to 20 9"/>'


def test_in_a_tool_it_is_unless_the_root_overflows():
    art = f'{FRAME}<rect width="30" height="9" {CLIPPED}/>'
    assert repaired(art, tool="fpdf2") == '<rect width="30" height="9"/>'
    assert outline(repaired(art, 'overflow="visible"', tool="fpdf2")) == '<path d="0 0 to 20 9"/>'


def test_a_cut_shape_keeps_its_attributes_and_the_others_stay():
    art = f'<rect id="a" class="b" {WIDE} data-x="1"><title>T</title></rect><circle cx="5" cy="5" r="1"/>'
    assert outline(
        repaired(f'{HALF}<g {CLIPPED}>{art}<circle cx="15" cy="5" r="1"/></g>', standalone=True)
    ) == (
        '<g><path id="a" class="b" d="2 2 to 10 18" data-x="1"><title>T</title></path>'
        '<circle cx="5" cy="5" r="1"/></g>'
    )


def test_a_shape_is_cut_in_its_own_user_space():
    art = '<rect width="8" height="8" transform="scale(2)"/>'
    assert outline(repaired(f"{HALF}<g {CLIPPED}>{art}</g>")) == (
        '<g><path d="0 0 to 5 8" transform="scale(2)"/></g>'
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "iso-8859-1", "shift_jis"])
def test_only_the_lines_of_the_mask_change(encoding):
    word = "表示" if encoding == "shift_jis" else "été"
    lines = [
        f"<?xml version='1.0' encoding='{encoding}'?>",
        f"<!-- {word} -->",
        "<svg xmlns='http://www.w3.org/2000/svg' xmlns:ed='urn:editor' viewBox='0 0 20 20'>",
        f"\t<ed:view zoom = '3' >{word}</ed:view>",
        "\t<clipPath id='c'><rect width='10' height='20'/></clipPath>",
        "\t<rect clip-path='url(#c)'  width='16' height='16' />",
        "\t<filter id='f'><feUnheardOf/></filter><a href='#x'><foreignObject/></a>",
        "\t<script>console.log(1 &lt; 2)</script>",
        "</svg>",
    ]
    result = repair("\r\n".join(lines).encode(encoding))
    found = result.data.decode(encoding).split("\r\n")
    assert found[:4] + found[5:] == lines[:4] + lines[6:]
    assert re.fullmatch(r"\t<path  d='[^']+' />", found[4])
    assert result.diagnostics == ()


def test_inkscape_is_not_left_a_recipe_for_the_old_outline():
    names = 'xmlns:sodipodi="urn:s" xmlns:inkscape="urn:i"'
    art = f'<path sodipodi:type="star" inkscape:label="a" d="M2 2h16v16H2z" {CLIPPED}/>'
    assert outline(repaired(HALF + art, names)) == '<path inkscape:label="a" d="2 2 to 10 18"/>'


def test_a_licence_inside_a_mask_stays():
    clip = HALF.replace("><", "><!-- Copyright Example --><", 1)
    assert repaired(f"{clip}<rect {WIDE} {CLIPPED}/>").startswith(clip)


def test_a_compressed_file_stays_compressed():
    plain, masked = (gzip.compress(icon(f"{HALF}<rect {WIDE} {use}/>")) for use in ("", CLIPPED))
    assert repair(io.BytesIO(plain)).data == plain
    assert b"<path" in gzip.decompress(repair(masked).data)
    assert "<path" in repair(masked).text


def test_a_prefix_stays():
    source = icon(f'{BITE}<rect {WIDE} stroke="red" id="a" mask="url(#m)"/>').decode()
    source = re.sub(r"<(/?)(?=\w)", r"<\1s:", source).replace("xmlns", "xmlns:s")
    assert re.findall(r"<([\w:]+)", repair(source.encode()).text) == ["s:svg", "s:g", "s:path", "s:path"]  # fmt: skip


def test_a_cut_stroke_is_filled_with_the_strokes_words():
    art = '<path d="M0 10h20" stroke-width="2" stroke-opacity=".5"/>'
    body = repaired(f'{HALF}<g {CLIPPED} stroke="currentColor">{art}</g>')
    assert outline(body) == (
        '<g stroke="currentColor"><path d="0 9 to 10 11" fill="currentColor" fill-opacity=".5" stroke="none"/></g>'
    )


def test_levels_become_cuts_with_opacities():
    mask = BITE.replace('height="20"/>', 'height="20" fill="#666"/>')
    assert outline(repaired(f'{mask}<rect {WIDE} id="a" mask="url(#m)"/>')) == (
        '<g id="a"><path d="10 2 to 18 18" opacity=".4"/><path d="2 2 to 10 18"/></g>'
    )


def test_a_gradient_over_solid_paint_becomes_a_gradient_fill():
    body = repaired(f'{FADE}<rect {WIDE} fill="currentColor" mask="url(#m)"/>', standalone=True)
    assert re.findall("<stop[^>]*>", body) == [
        '<stop offset="0" stop-color="currentColor"/>',
        '<stop offset="1" stop-color="currentColor" stop-opacity="0"/>',
    ]
    assert body.endswith(f'<rect {WIDE} fill="url(#fade)"/>')


def test_paint_in_box_units_is_pinned_to_the_old_box():
    ramp = '<linearGradient id="g"><stop stop-color="red"/><stop offset="1"/></linearGradient>'
    body = repaired(f'{ramp}{HALF}<rect {WIDE} fill="url(#g)" {CLIPPED}/>', standalone=True)
    assert body.startswith('<linearGradient id="g" x1="2" y1="2" x2="18" y2="2" gradientUnits="userSpaceOnUse">')  # fmt: skip


def test_a_use_is_expanded_only_where_it_is_cut():
    uses = '<use href="#p" x="1"/><use href="#p" x="8" fill="red"/>'
    body = repaired(
        f'{HALF}<defs><rect id="p" width="4" height="4"/></defs><g {CLIPPED}>{uses}</g>'
    )
    assert outline(body).endswith(
        '<g><use href="#p" x="1"/><path fill="red" transform="translate(8 0)" d="0 0 to 2 4"/></g>'
    )


def test_a_shape_that_others_use_stays_whole_for_them():
    body = repaired(f'{HALF}<g {CLIPPED}><rect id="p" width="14" height="4"/></g><use href="#p" y="9"/>')  # fmt: skip
    assert outline(body) == (
        '<g><defs><rect id="p" width="14" height="4"/></defs><path d="0 0 to 10 4"/></g><use href="#p" y="9"/>'
    )


@pytest.mark.parametrize(
    ("opening", "user"),
    [
        ('symbol id="d" viewBox="0 0 20 20"', ""),
        ('symbol id="d"', '<use href="#d"/><use href="#d" x="5"/>'),
        ('pattern id="d" width="1" height="1"', '<rect width="20" height="20" fill="url(#d)"/>'),
        ('marker id="d" overflow="visible"', '<path d="M1 1h1" marker-end="url(#d)"/>'),
    ],
)
def test_a_definition_is_repaired_where_it_stands(opening, user):
    around = f"<{opening}>{{}}</{opening.split()[0]}>{user}".format
    body = repaired(HALF + around(f"<rect {WIDE} {CLIPPED}/>"))
    assert body.endswith(user)
    assert outline(body.removesuffix(user)) + user == around('<path d="2 2 to 10 18"/>')


def test_a_rules_clip_goes_with_its_last_element():
    body = repaired(f'<style>.a{{clip-path:url(#c);}}.b{{fill:red}}</style>{HALF}<rect class="a b" {WIDE}/>')  # fmt: skip
    assert outline(body) == '<style>.b{fill:red}</style><path class="a b" d="2 2 to 10 18"/>'


def test_a_rules_clip_is_overridden_while_another_element_needs_it():
    art = f'<rect class="a" {WIDE}/><rect class="a" {WIDE} filter="url(#f)"/>'
    body = repaired(
        f"<style>.a{{clip-path:url(#c)}}</style>{HALF}{BLUR}{art}", expect=["mask-kept"]
    )
    assert '<path class="a" d="2 2 to 10 18" style="clip-path:none"/><rect' in outline(body)


def test_a_removed_mask_still_keeps_blending_inside():
    art = '<rect width="5" height="5" fill="red" style="mix-blend-mode:difference"/>'
    body = repaired(f'{HALF}<rect {WIDE} fill="gold"/><g {CLIPPED}>{art}</g>')
    assert f'<g style="isolation:isolate">{art}</g>' in body


@pytest.mark.parametrize(
    ("art", "why"),
    [
        (f'<rect {WIDE}><animate attributeName="x" to="9" dur="1s"/></rect>', "an animation can change x"),
        (f'<rect id="a" {WIDE}/></g><g><set href="#a" attributeName="width" to="3"/>', "an animation"),
        (f"<style>rect:hover{{transform:scale(2)}}</style><rect {WIDE}/>", "a state or media rule"),
        (f"<style>@media print{{g>rect{{stroke:red}}}}</style><rect {WIDE}/>", "can change stroke"),
        (f"<style>@keyframes k{{to{{x:9px}}}}g>rect{{animation:k 1s}}</style><rect {WIDE}/>", "an animation"),
        (f'<rect {WIDE} stroke="red" style="stroke-width:var(--w,2)"/>', "var()"),
        (f'<rect id="a" {WIDE}/><script>document.getElementById("a").remove()</script>', "a script"),
        (f'<rect {WIDE}/><script>document.querySelectorAll("*")</script>', "a script"),
        ('<text y="9" font-family="No Such Font" font-size="2">i</text>', "No Such Font"),
        (f'<rect {WIDE} display="none"/>', "could be shown"),
        (f'<rect {WIDE} class="hook" stroke="red"/>', 'the class "hook"'),
        (f'{BLUR}<rect {WIDE} filter="url(#f)"/>', "a filter under it"),
        (f'<image {WIDE} href="{image_uri([[[9, 9, 9, 255]]])}"/>', "an image under it"),
        ('<use href="sprite.svg#a"/>', "another document"),
    ],
)  # fmt: skip
def test_a_mask_stays_over_what_is_live_or_cannot_be_cut(art, why):
    assert why in why_kept(f"{HALF}<g {CLIPPED}>{art}</g>")


@pytest.mark.parametrize(("kind", "name"), [("clipPath", "clip-path"), ("mask", "mask")])
def test_text_in_a_missing_font_keeps_its_mask_for_every_user(kind, name):
    words = '<text y="15" fill="#fff" font-family="No Such Font">Hi</text>'
    users = f'<rect {WIDE} {name}="url(#c)"/><circle r="15" {name}="url(#c)"/>'
    result = repair(icon(f'<{kind} id="c">{words}</{kind}>{users}'))
    assert not result.changed and "No Such Font" in result.diagnostics[0].message


def test_a_mask_that_only_refers_to_itself_goes():
    result = repair(icon(BITE.replace('id="m"', 'id="m" mask="url(#m)"') + f'<rect {WIDE} mask="url(#m)"/>'))  # fmt: skip
    assert result.done == {"cut": 1} and "mask" not in result.text


def test_a_live_mask_stays():
    moving = HALF.replace("/>", '><set attributeName="width" to="3" begin="1s"/></rect>')
    assert "an animation" in why_kept(f"{moving}<rect {WIDE} {CLIPPED}/>")
    themed = BITE.replace("#fff", "currentColor")
    assert "the page can change" in why_kept(f'{themed}<rect {WIDE} mask="url(#m)"/>')


@pytest.mark.parametrize(
    ("body", "attributes", "why"),
    [
        (f"<rect {WIDE} {CLIPPED}/>", "", "nothing in this file"),
        (f"{HALF}<rect {WIDE}/>", CLIPPED, "the root"),
        (f'{HALF}<rect {WIDE} {CLIPPED} display="none"/>', "", "not drawn"),
    ],
)
def test_no_mask_stays_without_a_word(body, attributes, why):
    assert why in why_kept(body, attributes)


def test_live_paint_survives_a_cut():
    extra = '<set attributeName="fill" to="red" begin="1s"/>'
    sheet = "<style>.a:hover{opacity:.5}</style>"
    body = repaired(f'{sheet}{HALF}<rect class="a" {WIDE} {CLIPPED}>{extra}</rect>')
    assert outline(body) == f'{sheet}<path class="a" d="2 2 to 10 18">{extra}</path>'


def test_a_clip_to_the_frame_goes_over_animation_only_in_a_tool():
    art = '<circle r="3"><animate attributeName="cx" to="40" dur="1s"/></circle>'
    assert repaired(f"{FRAME}<g {CLIPPED}>{art}</g>", tool="fpdf2") == f"<g>{art}</g>"
    assert "an animation" in why_kept(f"{FRAME}<g {CLIPPED}>{art}</g>")


def test_what_only_an_inner_clip_hides_is_cut_with_the_outer_one():
    outer = '<clipPath id="o"><circle cx="10" cy="10" r="7"/></clipPath>'
    art = f'<rect {WIDE}/><circle cx="15" cy="10" r="1" fill="red"/>'
    result = repair(icon(f'{HALF}{outer}<g clip-path="url(#o)"><g {CLIPPED}>{art}</g></g>'))
    assert (result.done, result.diagnostics) == ({"cut": 2}, ())
    assert "red" not in result.text


def test_edits_that_fail_only_together_cost_no_others(monkeypatch):
    def check(_, after):
        return "no" if all(b'<path id="%c"' % name in after.source.data for name in b"wx") else ""

    monkeypatch.setattr(rounds, "_steps", lambda _: [rounds.Round(rounds.without_masks, check)])
    result = repair(icon(HALF + "".join(f'<rect id="{n}" {WIDE} {CLIPPED}/>' for n in "wxyz")))
    assert re.findall(r'<path id="(.)"', result.text) == ["w", "y", "z"]
    assert "repair-undone" in codes(result)


def test_an_inner_mask_is_cut_under_one_that_stays():
    art = f'<rect {WIDE} mask="url(#m)"/><rect {WIDE} filter="url(#f)"/>'
    body = repaired(f"{BLUR}{HALF}{BITE}<g {CLIPPED}>{art}</g>", expect=["mask-kept"])
    assert "<mask" not in body
    assert CLIPPED in body


def test_a_mask_that_stays_becomes_white():
    art = f'<rect {WIDE} fill="red"/><circle cx="9" cy="9" r="5" fill="blue"/>'
    body = repaired(f'{FADE}<g mask="url(#m)">{art}</g>', expect=["mask-kept"], standalone=True)
    assert set(re.findall('stop-color="([^"]*)"', body)) == {"#fff"}
    assert body.endswith(f'<g mask="url(#m)">{art}</g>')


@pytest.fixture
def red_rects(monkeypatch):
    """A fault: each <rect> turns red when it is cut."""
    as_path = shapes.as_path
    wrong = lambda editor, tag, data: as_path(
        editor, tag.set("fill", "red") if tag.name == "rect" else tag, data
    )
    monkeypatch.setattr(shapes, "as_path", wrong)


def test_an_edit_that_changes_the_picture_is_taken_back_and_the_others_stay(red_rects):
    lost = f"<rect {WIDE} {CLIPPED}/>"
    result = repair(icon(f'{HALF}\n{lost}\n<circle cx="10" cy="10" r="3" {CLIPPED}/>'))
    assert [(d.code, d.line) for d in result.diagnostics] == [
        ("repair-undone", 2),
        ("mask-kept", 2),
    ]
    assert outline(body_of(result)) == f'{HALF}\n{lost}\n<path d="7 7 to 10 13"/>'


def test_a_lost_speck_of_one_pixel_is_a_failure(red_rects):
    speck = f'{HALF}<rect x="9.96" y="5" width="1" height=".04" {CLIPPED}/>'
    assert "1 pixels differ at 512 px" in repair(icon(speck)).diagnostics[0].message


@pytest.mark.parametrize("paint", ["currentColor", "var(--a, #000)"])
def test_an_edit_is_also_held_against_other_colours(paint, monkeypatch):
    monkeypatch.setattr(shapes.paints, "stroke_as_fill", lambda *_: {"fill": "#000"})
    result = repair(icon(f'{HALF}<path d="M0 9h20" stroke="{paint}" {CLIPPED}/>'))
    assert not result.changed
    assert "in a page's colours" in result.diagnostics[0].message


def test_rasterize_makes_a_bitmap_of_just_what_cannot_be_cut():
    art = f'<rect {WIDE} fill="navy"/><circle cx="10" cy="10" r="4" fill="gold" filter="url(#f)"/>'
    source = icon(f"{BLUR}{HALF}<g {CLIPPED}>{art}</g>")
    result = repair(source, rasterize=True, width=80)
    assert codes(result) == ["rasterized"]
    assert re.findall(r"<(\w+)", body_of(result)) == ["g", "path", "image"]
    before, after = (render(load(data, width=80)).astype(int) for data in (source, result.data))
    assert np.abs(before - after).max() <= 3


def test_deep_nesting_is_repaired():
    body = f"{HALF}<g {CLIPPED}>{'<g>' * 240}<rect {WIDE}/>{'</g>' * 241}"
    assert '<path d="2 2 to 10 18"/>' in outline(repaired(body))


@pytest.mark.parametrize(
    ("source", "cause"),
    [(b"", "empty"), (b"<svg><g></svg>", "malformed XML"), (b"<html/>", "not SVG's")],
)
def test_bad_input(source, cause):
    with pytest.raises(MaskportError, match=cause):
        repair(source)


def test_an_unknown_tool():
    with pytest.raises(MaskportError, match="the tools are qt, "):
        repair(icon(""), tool="gimp")
