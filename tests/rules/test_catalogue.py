"""The catalogue holds together, and one rule serves repair and the exporters alike."""

import re
from dataclasses import replace
from importlib import resources

import pytest
import rules_page
from support import codes, svg

import maskport
from maskport.base.diagnostics import Diagnostics
from maskport.base.options import ReadOptions
from maskport.base.target import Target
from maskport.editing.drawing import Drawing
from maskport.editing.editor import Editor, Keep
from maskport.editing.mask_uses import MaskUse
from maskport.editing.pages.page import Page
from maskport.io.files import Source
from maskport.ir import Color, Shape
from maskport.repair.mending import uses
from maskport.repair.reporting import repaired
from maskport.rules import catalogue, outlines
from maskport.rules.catalogue import FAMILIES, RULES
from maskport.rules.driver import lowered
from maskport.rules.rule import Rewrite, Rule
from maskport.rules.targets import ANDROID, PROFILES_AND_FORMATS, WEB
from maskport.tools import known
from maskport.tools.renderer import CONTROL

each_rule = pytest.mark.parametrize("rule", RULES.values(), ids=list(RULES))
RED, BLUE = Color(1, 0, 0), Color(0, 0, 1)


def repaired_for(data, target):
    diagnostics = Diagnostics()
    result = repaired(
        Drawing(Source(data), ReadOptions(), Page(False, False)), target, None, diagnostics
    )
    return result.data, diagnostics.all()


def lacking(*names, **fields):
    return Target("it", frozenset(names), **fields)


def is_used(rule, data):
    drawing = Drawing(Source(data), ReadOptions(), Page(is_browser=False))
    editor = Editor(drawing, lacking(rule.name))
    return any(uses(editor, element, rule) for element in drawing.order)


def test_each_rule_has_one_name_and_one_probe():
    assert sum(map(len, FAMILIES.values())) == len(RULES)
    probes = (resources.files("maskport.rules") / "probes").iterdir()
    assert {probe.name.removesuffix(".svg") for probe in probes} == RULES.keys()


def test_targets_name_only_what_exists():
    methods = {rewrite.method for rule in RULES.values() for rewrite in rule.rewrites}
    for target in (WEB, *PROFILES_AND_FORMATS.values(), *map(known.target_of, known.NAMES)):
        assert target.lacks <= RULES.keys() and target.declines <= methods


def test_the_docs_list_the_catalogue():
    assert rules_page.PAGE.read_text() == rules_page.generated(), "run tests/helpers/rules_page.py"


@each_rule
def test_a_rule_finds_its_probe_and_not_a_plain_shape(rule):
    assert is_used(rule, rule.probe.encode())
    assert not is_used(rule, CONTROL) or rule.name in ("full-profile", "multiple-colors")
    marks = [rewrite.approximates for rewrite in rule.rewrites]
    assert marks == sorted(marks)


@each_rule
def test_after_a_repair_the_feature_is_gone_or_its_loss_names_the_rule(rule):
    data, said = repaired_for(rule.probe.encode(), lacking(rule.name, approximates=True))
    left = [found.rule for found in said if found.code == "tool-cannot-draw"]
    assert set(left) == ({rule.name} if is_used(rule, data) else set())


def test_a_new_rule_serves_repair_and_the_exporters(monkeypatch):
    is_red = lambda node: isinstance(node, Shape) and node.paint == RED
    to_blue = Rewrite("it turns blue", lambda shape, _: [replace(shape, paint=BLUE)], approximates=True)  # fmt: skip
    rule = Rule("red", "red", (to_blue,), in_art=is_red)
    monkeypatch.setattr(outlines, "RULES", (*outlines.RULES, rule))
    monkeypatch.setitem(catalogue.RULES, "red", rule)
    source, heard = svg('<rect width="1" height="1" fill="red"/>', 99, 99), Diagnostics()
    scene = lowered(maskport.load(source), ANDROID._replace(lacks=frozenset({"red"})), heard)
    data, said = repaired_for(source, lacking("red", approximates=True))
    for picture, (loss,) in ((scene, heard.all()), (maskport.load(data), said)):
        assert tuple(maskport.render(picture)[0, 0]) == (0, 0, 255, 255)
        assert (loss.code, loss.rule) == ("target-approximates", "red")
    assert repaired_for(source, lacking("red"))[0] == source


SQUARES = '<rect width="6" height="6" fill="#f80"/><rect x="3" y="3" width="6" height="6" fill="#08f" {}/>'
MULTIPLIED = SQUARES.format('style="mix-blend-mode:multiply"')


def test_repair_mixes_a_blend_into_the_colours():
    result = maskport.repair(svg(MULTIPLIED, 10, 10), "pymupdf")
    assert (codes(result), "blend" in result.text) == ([], False)
    pixels = maskport.render(maskport.load(result.data))
    assert tuple(pixels[4, 4]) == (0, round(0x88 * 0x88 / 255), 0, 255)
    assert tuple(pixels[7, 7]) == (0, 0x88, 255, 255)


def test_a_blend_mixes_only_within_its_isolated_group():
    body = f'<rect width="10" height="10" fill="#808080"/><g style="isolation:isolate">{MULTIPLIED}</g>'
    result = maskport.repair(svg(body, 10, 10), "pymupdf")
    assert (codes(result), "blend" in result.text) == ([], False)
    assert tuple(maskport.render(maskport.load(result.data))[7, 7]) == (0, 0x88, 255, 255)


@pytest.mark.parametrize("definition", ['<clipPath id="c" style="display:none"><circle r="3"/></clipPath>', ""])  # fmt: skip
def test_a_clip_that_browsers_ignore_is_removed_for_a_tool(definition):
    source = svg(definition + '<rect width="9" height="9" clip-path="url(#c)"/>', 10, 10)
    result = maskport.repair(source, "cairosvg")
    assert (codes(result), "url(" in result.text) == ([], False)


def test_a_mask_that_cannot_be_judged_is_reported(monkeypatch):
    def give_up(*_):
        raise Keep("it is unknown")

    source, target = RULES["masks"].probe.encode(), lacking("alpha-masks")
    assert repaired_for(source, target) == (source, ())
    monkeypatch.setattr(MaskUse, "mask", give_up)
    data, said = repaired_for(source, target)
    assert (data, [found.rule for found in said if found.is_loss]) == (source, ["alpha-masks"])


def test_flat_c_needs_no_alpha_for_the_opacity_of_a_group():
    source = svg(f'<g opacity=".5">{SQUARES.format("")}</g>', 10, 10)
    needs = lambda **options: "surface-needs" in codes(maskport.export(maskport.load(source), "c", **options))  # fmt: skip
    assert (needs(), needs(profile="flat")) == (True, False)
    assert maskport.verify(source, via="c", profile="flat").ok
    assert 'opacity=".5"' in maskport.export(maskport.load(source), "svg", profile="flat").text


SHADOW = '<filter id="f" x="-1" y="-1" width="3" height="3"><feDropShadow dx="4" dy="4" stdDeviation="3"/></filter><rect x="20" y="20" width="50" height="40" fill="teal" filter="url(#f)"/>'
SOFT_MASK = '<filter id="f"><feGaussianBlur stdDeviation="2"/></filter><mask id="m"><path d="M20 20H80L50 80z" fill="#fff" filter="url(#f)"/></mask><rect width="100" height="100" fill="teal" mask="url(#m)"/>'


@pytest.mark.parametrize(("body", "rule"), [(SHADOW, "filters"), (SOFT_MASK, "masks")])
def test_repair_has_the_stand_ins_of_android(body, rule):
    source = svg(body, 100, 100)
    data, said = repaired_for(source, known.target_of("pymupdf")._replace(approximates=True))
    assert not re.search(rb"filter|mask", data)
    for found in (said, maskport.export(maskport.load(source), "android").diagnostics):
        assert {(d.code, d.rule) for d in found if d.is_loss} == {("target-approximates", rule)}
    before, after = (maskport.render(maskport.load(each))[..., 3] for each in (source, data))
    assert abs(before.astype(int) - after).mean() < 3


def test_a_stand_in_that_is_far_from_the_art_is_taken_back():
    source = RULES["gradients"].probe.encode()
    target = lacking("gradients", declines=frozenset({"bands", "fading-bands"}), approximates=True)
    data, said = repaired_for(source, target)
    assert (data, [found.code for found in said]) == (source, ["repair-undone", "tool-cannot-draw"])


def test_a_diagnostic_still_unpacks_into_five():
    (loss,) = maskport.repair(RULES["filters"].probe.encode(), "cairosvg").diagnostics
    code, _, message, _, _ = loss
    assert (code, loss.rule) == ("tool-cannot-draw", "filters") and "(rule: filters)" in message


def test_many_tiles_of_one_colour_become_one_path():
    body = '<pattern id="p" width="4" height="4" patternUnits="userSpaceOnUse"><rect width="2" height="2"/></pattern><rect width="100" height="100" fill="url(#p)"/>'
    data, said = repaired_for(svg(body, 100, 100), lacking("patterns"))
    assert (said, data.count(b"<path"), data.count(b"M")) == ((), 1, 25 * 25)


def test_a_fade_of_one_colour_becomes_layers_without_seams():
    body = '<linearGradient id="g"><stop stop-color="red" stop-opacity="0"/><stop offset="1" stop-color="red"/></linearGradient><rect width="100" height="9" fill="url(#g)"/>'
    data, said = repaired_for(svg(body, 100, 9), lacking("gradients", approximates=True))
    assert [found.code for found in said] == ["target-approximates"] and b"url(" not in data
    alphas = maskport.render(maskport.load(data))[4, :, 3].tolist()
    assert alphas == pytest.approx([255 * (x + 0.5) / 100 for x in range(100)], abs=3)
