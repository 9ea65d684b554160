"""A file's own behaviour survives a cut: its rules, its timing, its edges and its syntax."""

import re

import numpy as np
import pytest
from repair_icons import BITE, CLIPPED, HALF, WIDE, icon, outline, repaired, why_kept
from support import codes, draw

from maskport import repair

DISC = '<clipPath id="c"><circle cx="10" cy="10" r="8"/></clipPath>'
GONE = '<rect x="12" width="4" height="4"/>'


@pytest.mark.parametrize(
    ("sheet", "art", "wanted"),
    [
        ("rect{fill:red}", f"<rect {WIDE}/>", '<path d="2 2 to 10 18" style="fill:red"/>'),
        ("path{fill:red}", f'<rect {WIDE} fill="blue"/>', '<path d="2 2 to 10 18" fill="blue" style="fill:blue"/>'),
        ("path{opacity:.5!important}", f"<rect {WIDE}/>", '<path d="2 2 to 10 18" style="opacity:1!important"/>'),
        ("g>*+*{fill:red}", GONE + '<circle cx="3" cy="3" r="1"/>', '<circle cx="3" cy="3" r="1" style="fill:red"/>'),
        (
            "g>*{animation:k 1s}g>:nth-child(2){animation-delay:-1s}@keyframes k{to{opacity:0}}",
            GONE + '<circle cx="3" cy="3" r="1"/>',
            '<circle cx="3" cy="3" r="1" style="animation:k 1s;animation-delay:-1s"/>',
        ),
    ],
)  # fmt: skip
def test_an_element_is_shielded_from_a_rule_that_matches_otherwise(sheet, art, wanted):
    body = repaired(f"<style>{sheet}</style>{HALF}<g {CLIPPED}>{art}</g>")
    assert outline(body) == f"<style>{sheet}</style><g>{wanted}</g>"


def test_a_new_piece_is_shielded():
    art = f'<rect {WIDE} style="fill:gold;stroke:blue;stroke-width:2" {CLIPPED}/>'
    body = repaired(f"<style>path,rect{{fill:none;stroke:#000}}</style>{HALF}{art}")
    assert re.findall('<path[^>]*style="(.*?)"', body) == [
        "fill:inherit;stroke:none",
        "fill:blue;stroke:none",
    ]


@pytest.mark.parametrize("sheet", ["svg:hover rect", "@media print{path", "g:hover>:first-child"])
def test_a_rule_of_another_state_that_would_match_otherwise_keeps_the_mask(sheet):
    sheet += "{transition:1s}" + "}" * sheet.count("{")
    result = repair(icon(f"<style>{sheet}</style>{HALF}<g {CLIPPED}>{GONE}<rect {WIDE}/></g>"))
    assert not result.changed and "would match" in result.diagnostics[0].message


@pytest.mark.parametrize("selector", [".a", ".a:hover"])
def test_a_transform_on_the_box_of_the_art_keeps_the_mask(selector):
    sheet = f"<style>{selector}{{transform-box:fill-box}}</style>"
    assert "the art's box" in why_kept(f'{sheet}{HALF}<g class="a"><rect {WIDE} {CLIPPED}/></g>')


def test_an_animation_that_another_names_outlives_its_shape():
    first, second = (
        '<set id="t-1" attributeName="opacity" to="0" dur="1s"/>',
        '<set begin="0s; t-1.end+1s"/>',
    )
    body = repaired(f"{HALF}<g {CLIPPED}>{GONE.replace('/>', f'>{first}</rect>')}</g>{second}")
    assert body == f"<g><g>{first}</g></g>{second}"


@pytest.mark.parametrize(
    "art",
    [
        '<rect width="20" height="20" fill="red"/><rect width="20" height="20" fill="#000"/>',
        '<circle cx="10" cy="10" r="8" fill="red" stroke="#000" stroke-width="6"/>',
        '<rect width="20" height="20" fill="red"/><circle cx="10" cy="10" r="8" fill="none" stroke="#000" stroke-width="6"/>',
    ],
)
def test_a_hidden_colour_does_not_show_along_the_cut(art):
    source = icon(f"{DISC}<g {CLIPPED}>{art}</g>")
    result = repair(source)
    assert codes(result) == []
    pixels = draw(result.data, width=80)
    y, x = np.indices(pixels.shape[:2]) + 0.5
    assert not pixels[np.hypot(x - 40, y - 40) > 30, 0].any()
    assert pixels[np.hypot(x - 40, y - 40) < 30, 3].min() == 255, "and there is no seam"


def test_a_backdrop_still_fills_the_seam_between_two_covers():
    halves = '<rect width="10.5" height="20"/><rect x="10.5" width="9.5" height="20"/>'
    result = repair(
        icon(f'{DISC}<g {CLIPPED}><rect width="20" height="20" fill="red"/>{halves}</g>')
    )
    assert codes(result) == [] and draw(result.data)[5:15, 10, 3].min() == 255


def test_a_thin_line_that_meets_the_edge_gets_no_seam():
    lines = '<path d="M0 6h20M0 10.2h20M0 14h20" stroke="#fff" stroke-width=".4"/>'
    result = repair(
        icon(f'{DISC}<g {CLIPPED}><rect width="20" height="20" fill="red"/>{lines}</g>')
    )
    assert codes(result) == [] and draw(result.data)[5:15, 5:15, 3].min() == 255


def test_a_mask_that_stays_over_several_shapes_does_not_become_a_clip():
    mask = '<mask id="m" mask-type="alpha" maskUnits="userSpaceOnUse" x="0" y="0" width="20" height="20"><circle cx="10" cy="10" r="8"/></mask>'
    box = f'<rect class="a" {WIDE} fill="red"/>'
    one, two = (repair(icon(f'{mask}<g mask="url(#m)">{box * count}</g>')) for count in (1, 2))
    assert "<clipPath" in one.text and "<clipPath" not in two.text and two.changed
    assert two.diagnostics[0].message.startswith('mask "m" stays')


OVAL = '<clipPath id="c"><ellipse cx="10" cy="10" rx="9" ry="4" transform="rotate({} 10 10)"/></clipPath>'


@pytest.mark.parametrize(
    ("root", "own", "tilt", "tilts"),
    [
        ("", "", 0, set()),
        ("", "M0 0a1 1 0 0 1 2 0", 90, {"0"}),
        ("", "M0 0a1 1 0 0 1 2 0", 30, set()),
        ("", "M0 0a2 1 45 0 1 2 0", 30, {"30"}),
        ('baseProfile="tiny"', "M0 0a1 1 0 0 1 2 0", 0, set()),
    ],
)
def test_a_cut_has_only_arcs_like_the_files_own(root, own, tilt, tilts):
    body = repaired(
        f'{OVAL.format(tilt)}<rect width="20" height="20" {CLIPPED}/><path d="{own}"/>', root
    )
    cut = re.search('d="(.*?)"', body)[1]
    assert set(re.findall(r"[aA][\d.]+ [\d.]+ (-?[\d.]+)", cut)) == tilts


RAMP = '<linearGradient id="g"><stop stop-color="red"/><stop offset="1" stop-color="red" stop-opacity="{}"/></linearGradient>'
HALF_IN = '<rect width="10" height="20" fill="{}"/>'.format


@pytest.mark.parametrize(
    "mask",
    [
        RAMP.format(0)
        + f'<mask id="m" mask-type="alpha">{HALF_IN("#abc")}{HALF_IN("url(#g)")}</mask>',
        RAMP.format(1) + f'<mask id="m" mask-type="alpha">{HALF_IN("url(#g)")}</mask>',
        RAMP.format(0) + f'<mask id="m">{HALF_IN("url(#g)")}{HALF_IN("#fff")}</mask>',
        RAMP.format(0)
        + BITE.replace("</mask>", '<rect width="20" height="1" fill="url(#g)"/></mask>'),
    ],
)
def test_a_hard_mask_with_an_idle_gradient_is_cut(mask):
    assert outline(repaired(f'{mask}<rect {WIDE} mask="url(#m)"/>')) == '<path d="2 2 to 10 18"/>'
