"""A colour remembers how it was written, and a scene what its root said."""

import pickle

import numpy as np
import pytest

import maskport
from maskport import ir
from maskport.ir.paints import Live, LiveColor
from maskport.ir.walk import values

RED = ir.Color(1, 0, 0)
SQUARE = '<rect width="4" height="4" {}/>'


def load(body, root='viewBox="0 0 8 8"', **options):
    text = f'<svg xmlns="http://www.w3.org/2000/svg" {root}>{body}</svg>'
    return maskport.load(text.encode(), **options)


def paints(scene):
    return [value.paint for value in values(scene.children) if isinstance(value, ir.Shape)]


def test_a_live_colour_is_four_numbers_but_equals_no_stated_one():
    color = LiveColor(RED, Live("current", "currentColor"))
    assert tuple(color) == (1, 0, 0, 1) and np.array(color).tolist() == [1, 0, 0, 1]
    assert color != RED and RED != color and len({color, RED}) == 2  # noqa: SIM300
    assert color.stated == RED and RED.live is None
    assert pickle.loads(pickle.dumps(color)) == color
    assert color.with_alpha(0.5).faded(0.5).live == Live("current", "currentColor", 0.25)


@pytest.mark.parametrize(
    ("body", "drawn", "kind", "words"),
    [
        (SQUARE.format(""), ir.BLACK, "inherited", ""),
        (SQUARE.format('fill="#000"'), ir.BLACK, None, None),
        (SQUARE.format('style="fill:initial"'), ir.BLACK, None, None),
        (SQUARE.format('fill="currentColor"'), ir.BLACK, "current", "currentColor"),
        (SQUARE.format('fill="currentColor" color="red"'), RED, None, None),
        (SQUARE.format('fill="var(--a,red)"'), RED, "variable", "var(--a, red)"),
        (SQUARE.format('fill="var(--a)"'), ir.BLACK, "variable", "var(--a)"),
        (SQUARE.format('fill="var(--a)" style="--a:red"'), RED, None, None),
        (SQUARE.format('style="fill:var(--a);--a:var(--b,red)"'), RED, "variable", "var(--b, red)"),
        (SQUARE.format('color="var(--a,red)" fill="currentColor"'), RED, "variable", "var(--a, red)"),
        (SQUARE.format('fill="var(--a,none)"'), ir.TRANSPARENT, "variable", "var(--a, none)"),
        (
            '<g fill="red">' + SQUARE.format('fill="var(--a)"') + "</g>",
            RED, "variable", "var(--a, #f00)",
        ),
    ],
)  # fmt: skip
def test_a_fill_remembers_its_words(body, drawn, kind, words):
    (paint,) = paints(load(body))
    assert paint.stated == drawn
    assert paint.live == (kind and Live(kind, words))


def test_stops_are_live_with_their_opacity():
    stops = '<stop stop-color="currentColor" stop-opacity=".5"/><stop offset="1"/>'
    body = f'<linearGradient id="g">{stops}</linearGradient>' + SQUARE.format('fill="url(#g)"')
    (paint,) = paints(load(body))
    assert [stop.color.live for stop in paint.stops] == [Live("current", "currentColor", 0.5), None]


def test_the_root_is_remembered():
    root = 'width="1em" viewBox="0 0 8 8" class="a b" aria-hidden="true" fill="none" onload="x()"'
    scene = load("<!-- MIT License --><!-- a remark -->", root)
    assert scene.root.size == (("width", "1em"), ("viewBox", "0 0 8 8"))
    assert dict(scene.root.attributes) == {"class": "a b", "aria-hidden": "true", "fill": "none"}
    assert scene.root.comments == (" MIT License ",)
    assert scene.resized(64).root.size is None


def test_classes_stay_unless_the_files_own_rules_use_them():
    scene = load("<style>.own{fill:red}</style>" + SQUARE.format('class="own theirs"'))
    assert scene.children[0].hooks == (("class", "theirs"),)


@pytest.mark.parametrize("target", ["png", "layers"])
def test_a_format_without_live_colours_says_what_it_wrote(target):
    scene = load(SQUARE.format('fill="var(--sky, #8cf)"') + SQUARE.format(""))
    (note,) = maskport.export(scene, target).diagnostics
    assert (note.code, note.is_loss) == ("color-fixed", False)
    assert "var(--sky, #8cf)" in note.message and "#88ccff" in note.message


def test_an_inkscape_layer_stays_one():
    layer = '<g xmlns:i="http://www.inkscape.org/namespaces/inkscape" i:groupmode="layer" i:label="2 red">'
    written = maskport.export(load(layer + SQUARE.format("") + "</g>"), "svg").data
    hooks = maskport.load(written).children[0].hooks
    assert hooks == (("inkscape:groupmode", "layer"), ("inkscape:label", "2 red"))


def test_a_css_gradient_of_the_text_colour_alone_stays_live():
    box = "position:absolute;width:2px;height:2px;background:linear-gradient(currentColor 0 0)"
    scene = maskport.load(f'<!doctype html><div style="{box}"></div>'.encode())
    assert 'fill="currentColor"' in maskport.export(scene, "svg").text
