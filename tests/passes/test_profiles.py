"""The portable and flat profiles, ids and precision, and `inspect`."""

import json
import re

import pytest
from support import ROOT, codes, command, svg

import maskport
from maskport.base.diagnostics import Diagnostics
from maskport.base.target import Target
from maskport.geometry import skia_ops
from maskport.ir import Shape
from maskport.ir.paints import colors_of
from maskport.ir.walk import values
from maskport.passes import rasterize
from maskport.rules.driver import lowered
from maskport.rules.targets import FLAT, PORTABLE

ART = '<rect width="30" height="30" fill="red"/><circle cx="26" cy="26" r="12" fill="blue"/>'
ONE = '<circle cx="20" cy="20" r="18" fill="blue"/>'
RAMP = '<linearGradient id="g"><stop stop-color="#fff"/><stop offset="1" stop-color="#000"/></linearGradient>'
HOLE = '<rect width="40" height="40" fill="#fff"/><circle cx="20" cy="20" r="8"/>'
FADE = '<rect width="40" height="40" fill="url(#g)"/>'
INVERT = '<feColorMatrix color-interpolation-filters="sRGB" values="-1 0 0 0 1 0 -1 0 0 1 0 0 -1 0 1 0 0 0 1 0"/>'
WHITE_FLOOD = '<feFlood flood-color="#fff" result="bg"/><feBlend in="SourceGraphic" in2="bg"/>'


def source(mask, art=ART, attributes=""):
    return svg(f'{RAMP}<mask id="m" {attributes}>{mask}</mask><g mask="url(#m)">{art}</g>', 40, 40)


def converted(data, profile, expect=(), **options):
    result = maskport.export(maskport.load(data), "svg", profile=profile, **options)
    assert codes(result) == list(expect)
    maskport.testing.assert_round_trip(data, ["svg"], profile=profile, **options)
    return result.text


@pytest.mark.parametrize("profile", ["portable", "flat"])
def test_a_mask_that_hides_nothing_is_gone(profile):
    text = converted(source('<circle cx="20" cy="20" r="40" fill="#fff"/>'), profile)
    assert "mask" not in text and "clip" not in text and "<circle" in text


@pytest.mark.parametrize(
    "mask", [HOLE, '<path d="M5 5L35 9L20 35z" fill="none" stroke="#fff" stroke-width="5"/>']
)
def test_an_opaque_mask_becomes_one_clip_path(mask):
    text = converted(source(mask), "portable")
    assert "<mask" not in text and re.search(
        r"<clipPath[^>]*>\s*<path d=\"[^\"]+\"/>\s*</clipPath>", text
    )


def test_a_uniform_translucent_mask_becomes_a_clip_and_an_opacity():
    text = converted(source('<circle cx="20" cy="20" r="9" fill="#333"/>'), "portable")
    assert "<mask" not in text and "<clipPath" in text and 'opacity=".2"' in text


@pytest.mark.parametrize(
    "mask",
    [
        FADE,
        FADE + '<circle cx="20" cy="20" r="8"/>',
        '<rect width="40" height="40" fill="gray"/><circle cx="20" cy="20" r="8" fill="#fff"/>',
        *(
            f'<filter id="f" filterUnits="userSpaceOnUse">{steps}</filter><circle cx="20" cy="20" r="12" fill="url(#g)" filter="url(#f)"/>'
            for steps in ("<feColorMatrix/>", INVERT, WHITE_FLOOD)
        ),
    ],
)
def test_a_soft_mask_reads_the_same_as_alpha_and_as_luminance(mask):
    text = converted(source(mask), "portable")
    assert not re.search("mask-type|objectBoundingBox|filter", text)
    assert re.search(
        r'<mask id="[^"]+" maskUnits="userSpaceOnUse" x=".+" y=".+" width=".+" height=', text
    )
    assert maskport.diff(
        text.encode(), text.replace("<mask ", '<mask mask-type="alpha" ').encode()
    ).ok


def test_flat_cuts_the_art_and_keeps_what_it_need_not_cut():
    line = '<path d="M2 {0}H38" stroke="teal" stroke-width="2"/>'
    art = (
        FADE
        + line.format(20)
        + line.format(4)
        + '<rect x="18" y="18" width="3" height="3" fill="#f0f"/>'
    )
    text = converted(source(HOLE, art), "flat")
    assert not re.search("mask|clip", text) and "linearGradient" in text
    assert text.count('stroke="#008080"') == 1 and text.count('fill="#008080"') == 1
    assert "#f0f" not in text and re.search(r'd="[^"]*[aAcC]', text)


def test_a_solid_shape_under_a_gradient_mask_becomes_a_gradient_fill():
    text = converted(source(FADE, ONE), "flat")
    assert "<mask" not in text and 'stop-color="#00f" stop-opacity="0"' in text


@pytest.mark.parametrize(
    "data", [source(FADE), source(HOLE, f'<g style="filter:blur(1px)">{ONE}</g>')]
)
def test_what_cannot_be_cut_is_reported_or_rasterized(data):
    assert re.search("<mask|<clipPath", converted(data, "flat", ["mask-kept"]))
    text = converted(data, "flat", ["rasterized"], rasterize=True)
    assert "<image" in text and not re.search("<mask|<clipPath", text)


@pytest.mark.parametrize("blurred", ["{}", '<g style="filter:blur(1px)">{}</g>'])
def test_a_bitmap_that_meets_cut_edges_passes_its_check(blurred):
    under = f'<g style="filter:blur(3px)">{ONE}</g>'
    art = f'<mask id="n">{HOLE}</mask><g mask="url(#n)">{ART}{under}</g>'
    data = source('<path d="M20 3L37 36H3z" fill="#fff"/>', ART + blurred.format(art))
    options = {"profile": "flat", "rasterize": True, "width": 100}
    maskport.testing.assert_round_trip(data, ["svg"], **options)
    text = maskport.export(maskport.load(data), "svg", **options).text
    assert "<path" in text and not re.search("<mask|<clipPath", text)


def test_a_wrong_bitmap_fails_that_check(monkeypatch):
    real = rasterize.picture
    monkeypatch.setattr(rasterize, "picture", lambda *arguments: real(*arguments)[::-1])
    assert not maskport.verify(source(FADE), ["svg"], profile="flat", rasterize=True).ok


LEVELS = '<rect width="40" height="40" fill="#fff" opacity=".7"/><circle cx="20" cy="20" r="9" fill="#555"/>'


@pytest.mark.parametrize("art", [ART, ONE, f'<g opacity=".5">{ART}</g>' + FADE.replace("40", "22")])
def test_a_few_levels_become_cuts_with_opacities(art):
    assert not re.search("mask|clip", converted(source(LEVELS, art), "flat"))


def test_the_portable_form_of_a_few_levels_is_all_white():
    mask = re.search("<mask.*</mask>", converted(source(LEVELS), "portable"), re.DOTALL)[0]
    assert re.findall(' fill="(.*?)"', mask) == ["#fff"] * mask.count("/>")


def live_words(data, target):
    scene = lowered(maskport.load(data), target, Diagnostics(None))
    shapes = [value for value in values(scene.children) if isinstance(value, Shape)]
    return {color.live.css for s in shapes for color in colors_of(s.paint) if color.live}


@pytest.mark.parametrize("mask", [HOLE, LEVELS, FADE])
@pytest.mark.parametrize("words", ["currentColor", "var(--a, red)"])
def test_a_cut_shape_keeps_its_live_paint(mask, words):
    data = source(mask, ONE.replace("blue", words))
    assert "<mask" not in converted(data, "flat")
    assert live_words(data, FLAT) == {words}


def test_a_fill_that_is_none_until_the_page_sets_it_is_cut_too():
    art = ONE.replace("blue", "var(--a, none)")
    assert re.search(r"<path[^>]*var\(--a", converted(source(HOLE, art), "flat"))
    assert "<mask" in converted(source(FADE, art), "flat", ["mask-kept"])


@pytest.mark.parametrize("profile", ["portable", "flat"])
def test_live_paint_in_a_mask_counts_only_over_the_art(profile):
    assert "<mask" not in converted(
        source(HOLE.replace("/>", ' stroke="currentColor"/>', 1), ONE), profile
    )


def test_an_inherited_fill_is_not_made_a_gradient():
    text = converted(source(FADE, ONE.replace('fill="blue"', "")), "flat", ["mask-kept"])
    assert re.search(r'<circle cx="20" cy="20" r="18"( mask="[^"]*")?/>', text)


@pytest.mark.parametrize("target", [Target("SVG", frozenset()), PORTABLE, FLAT])
def test_a_mask_whose_colour_follows_the_page_stays(target):
    data = source('<rect width="40" height="40" fill="var(--show, #fff)"/>')
    assert live_words(data, target) == {"var(--show, #fff)"}
    assert "filter" not in converted(data, "portable")


@pytest.mark.parametrize("fault", ["raises", "lies"])
@pytest.mark.parametrize("profile", ["portable", "flat"])
def test_the_mask_stays_if_a_boolean_goes_wrong(fault, profile, monkeypatch):
    def broken(first, *_, **__):
        if fault == "raises":
            raise skia_ops.pathops.PathOpsError
        return first

    monkeypatch.setattr(skia_ops.pathops, "op", broken)
    assert "<mask" in converted(source(HOLE), profile, ["mask-kept"])


def test_the_edge_rule_catches_a_sliver(monkeypatch):
    from maskport.exporters.svg import document as exporter

    real = exporter.write
    sliver = b'<path d="M2 2.3h9" stroke="#fff" stroke-width=".3"/></svg>'
    monkeypatch.setattr(
        exporter, "write", lambda *arguments: real(*arguments).replace(b"</svg>", sliver)
    )
    (comparison,) = maskport.verify(source(HOLE), ["svg"], profile="flat").comparisons
    assert comparison.box == (2, 2, 9, 1) and "edge rule" in comparison.verdict


def test_ids_differ_between_files_or_take_a_prefix():
    ids = lambda data, **options: set(
        re.findall(r' id="(.+?)"', maskport.export(maskport.load(data), "svg", **options).text)
    )
    assert ids(source(FADE)) and not ids(source(FADE)) & ids(source(FADE, ONE))
    assert ids(source(FADE), id_prefix="a-") == {"a-m", "a-gradient"}


def test_precision():
    scene = maskport.load(svg('<path d="M.123456 1L3 1.98765 2 3z"/>'))
    assert 'd="M.1 1L3 2 2 3z"' in maskport.export(scene, "svg", precision=1).text


@pytest.mark.parametrize(
    "target", [["svg"], ["svg", "--profile", "flat"], ["css"], ["c"], ["layers"]]
)
def test_the_same_bytes_on_every_run(target, monkeypatch):
    outputs = set()
    for seed in "12":
        monkeypatch.setenv("PYTHONHASHSEED", seed)
        outputs.add(
            command(
                "convert", ROOT / "samples/planet.svg", "-o", "-", "--to", *target, check=True
            ).stdout
        )
    assert len(outputs) == 1


def test_inspect_prints_the_tree_of_masks(cli, tmp_path):
    idle = '<clipPath id="idle" clipPathUnits="objectBoundingBox"><circle cx=".5" cy=".5" r="2"/></clipPath>'
    (tmp_path / "a.svg").write_bytes(
        source(FADE, f'{idle}<g id="art" clip-path="url(#idle)">{ART}</g>')
    )
    report = json.loads(cli("inspect", tmp_path / "a.svg", "--json")[1])
    ((outer,), cost) = report["masks"], report["openvg"]
    (inner,) = outer["children"]
    assert (outer["name"], outer["kind"], outer["covers"], outer["hides_anything"]) == (
        "m",
        "luminance",
        ["art"],
        True,
    )
    assert (inner["units"], inner["hides_anything"], inner["rewrites"]) == (
        "objectBoundingBox",
        False,
        ["remove it"],
    )
    assert min(cost["calls"], cost["layers"], cost["data_bytes"]) > 0
    assert "idle: geometry" in cli("inspect", tmp_path / "a.svg")[1]
