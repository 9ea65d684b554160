"""The rules for readers with a small grammar, and SVG Tiny 1.2."""

import re

import pytest
from lxml import etree
from support import SAMPLES, codes, svg
from svgwrite.validator2 import get_validator

import maskport
from maskport.rules.catalogue import RULES

SVG = "{http://www.w3.org/2000/svg}"
PREFIXES = {"http://www.w3.org/1999/xlink": "xlink:", "http://www.w3.org/XML/1998/namespace": "xml:", None: ""}  # fmt: skip
ROOT = '<svg xmlns="http://www.w3.org/2000/svg" {}>{}</svg>'.format
SIZE, PATH = 'width="9" height="9"', '<path d="M0 0H9V9z"/>'


def without(rule, text):
    result = maskport.repair(text.encode(), maskport.Tool("it", lacks=frozenset({rule})))
    assert result.diagnostics == ()
    return result.text


@pytest.mark.parametrize(
    ("rule", "before", "after"),
    [
        ("joined-arc-flags", '<path d="M1 4a3 3 0 016 0 3 3 0 10-6 0z"/>', '<path d="M1 4a3 3 0 0 1 6 0 3 3 0 1 0 -6 0z"/>'),
        ("path-shorthands", '<path d="m1 1h6q0 3-3 3z"/>', '<path d="M 1 1 L 7 1 C 7 3 6 4 4 4 Z"/>'),
        ("basic-shapes", '<rect id="a" x="1" width="2" height="3"/>', '<path id="a" d="M 1 0 L 3 0 L 3 3 L 1 3 Z"/>'),
        ("style-attribute", '<path d="M0 0H9V9z" fill="red" style="fill:teal;cursor:move"/>', '<path d="M0 0H9V9z" style="cursor:move" fill="teal"/>'),
        ("rare-color-names", '<path d="M0 0H9V9z" fill="teal" stroke="red"/>', '<path d="M0 0H9V9z" fill="#008080" stroke="red"/>'),
        ("opacity-before-paint", '<path fill-opacity=".5" fill="red" d="M0 0H9V9z"/>', '<path fill="red" d="M0 0H9V9z" fill-opacity=".5"/>'),
        ("inherited-paint", f'<g fill="red" stroke-width="2">{PATH}</g>', '<g fill="red" stroke-width="2"><path d="M0 0H9V9z" fill="red"/></g>'),
        ("broken-references", '<path d="M0 0H9V9z" fill="url(#a) red" mask="url(#b)"/>', '<path d="M0 0H9V9z" fill="red"/>'),
        ("empty-elements", f'<g><path d=""/></g>{PATH}', PATH),
        ("metadata", f"<!-- a --><!-- License: MIT --><title>b</title>{PATH}", f"<!-- License: MIT -->{PATH}"),
    ],
)  # fmt: skip
def test_a_rewrite_of_spelling(rule, before, after):
    assert without(rule, ROOT(SIZE, before)) == ROOT(SIZE, after)


@pytest.mark.parametrize(
    ("rule", "before", "after"),
    [
        ("viewbox-before-size", ROOT(f'viewBox="0 0 3 3" {SIZE}', PATH), ROOT(f'{SIZE} viewBox="0 0 3 3"', PATH)),
        ("missing-root-size", ROOT('viewBox="0 0 9 9"', PATH), ROOT(f'{SIZE} viewBox="0 0 9 9"', PATH)),
        ("root-size-units", ROOT('width="10mm" height="3pt"', PATH), ROOT('width="37.7953" height="4"', PATH)),
        ("viewbox-origin", ROOT(f'{SIZE} viewBox="2 1 9 9"', PATH), ROOT(f'{SIZE} viewBox="0 0 9 9"', f'<g transform="translate(-2 -1)">{PATH}</g>')),
        ("prologue", "\n<!-- (c) me --><!DOCTYPE svg>" + ROOT(SIZE, PATH), ROOT(SIZE, "<!-- (c) me -->" + PATH)),
    ],
)  # fmt: skip
def test_a_rewrite_of_the_root(rule, before, after):
    assert without(rule, before) == after


def faults_as_tiny(data):
    """By svgwrite's validator, which knows nothing of arcs, and allows `opacity` too widely."""
    root, tiny = etree.fromstring(data), get_validator("tiny")
    if (root.get("version"), root.get("baseProfile")) != ("1.2", "tiny"):
        yield "the declaration"
    for element in root.iter(SVG + "*"):
        tag = element.tag.removeprefix(SVG)
        if not tiny.is_valid_elementname(tag) or re.search("[aA]", element.get("d", "")):
            yield tag
            continue
        for name in map(etree.QName, element.attrib):
            written = PREFIXES.get(name.namespace, "other:") + name.localname
            is_valid = tiny.is_valid_svg_attribute(tag, written) and (written != "opacity" or tag == "image")  # fmt: skip
            if not is_valid and name.namespace in PREFIXES:
                yield f"{written} on {tag}"


def test_what_is_repaired_for_tiny_is_valid_or_has_a_loss():
    sources = {name: rule.probe.encode() for name, rule in RULES.items()}
    sources |= {path.stem: path.read_bytes() for path in SAMPLES if path.suffix == ".svg"}
    results = {name: maskport.repair(data, "tiny") for name, data in sources.items()}
    whole = {name: r for name, r in results.items() if not any(d.is_loss for d in r.diagnostics)}
    assert {n: found for n, r in whole.items() if (found := list(faults_as_tiny(r.data)))} == {}
    assert {"masks", "group-opacity", "arcs", "style-sheets", "symbols", "patterns", "markers"} <= whole.keys()  # fmt: skip


def test_tiny_reports_a_filter_once_and_deletes_what_nothing_uses():
    unused = '<filter id="g"><feFlood/></filter><symbol id="s"><circle r="3"/></symbol>'
    body = '<filter id="f"><feGaussianBlur stdDeviation="2"/></filter><circle r="9" filter="url(#f)" data-a="b"/>'
    result = maskport.repair(svg(unused + body, 20, 20), "tiny")
    assert (codes(result), result.diagnostics[0].rule) == (["tool-cannot-draw"], "filters")
    assert not re.search("feFlood|symbol|data-a", result.text)


def test_a_stretched_shape_gets_no_arcs():
    paint = '<radialGradient id="g" gradientTransform="rotate(20) scale(1 .5)"><stop/><stop offset="1" stop-color="red"/></radialGradient>'
    source = svg(f'{paint}<path d="M10 50a40 40 0 0 1 80 0z" fill="url(#g)"/>', 100, 100)
    result = maskport.repair(source, maskport.Tool("it", lacks=frozenset({"elliptical-gradients"})))
    assert result.changed and not re.search(' d="[^"]*[aA]', result.text)


@pytest.mark.parametrize(
    ("inner", "is_stacked"),
    [
        ("M1 1H5V5H1z", True),  # It shares a corner and two edges.
        ("M2 2H5V5H2z", False),
        ("M1 1V5H5V1z", False),  # It runs the other way, and so is a hole under either rule.
    ],
)
def test_subpaths_are_stacked_where_they_overlap_edge_on_edge(inner, is_stacked):
    found = without("stacked-subpaths", ROOT(SIZE, f'<path d="M1 1H8V8H1z{inner}"/>'))
    assert (found.count("M") == 1) is is_stacked


def test_a_stroke_over_a_gradient_fill_becomes_an_element_of_its_own():
    paint = '<linearGradient id="g"><stop/><stop offset="1" stop-color="red"/></linearGradient>'
    art = '<path d="M2 2H7V7z" fill="url(#g)" stroke="blue"/>'
    fill, stroke = etree.fromstring(without("stroked-gradient-fills", ROOT(SIZE, paint + art)))[1:]
    assert (fill.get("fill"), fill.get("stroke", "none")) == ("url(#g)", "none")
    assert (stroke.get("fill"), stroke.get("stroke")) == ("none", "blue")
