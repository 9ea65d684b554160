"""Pages are parsed as HTML5, and diagnostics keep their lines."""

import pytest
from support import assert_alike, assert_grid, command, draw, read_png

import maskport
from maskport.importers.css import page

BOX = "position:absolute;left:0;top:0;width:1px;height:1px"
ICON = f'<svg style="{BOX}">{{}}<rect class="a" width="1" height="1"/></svg>'


@pytest.mark.parametrize(
    ("markup", "grid"),
    [
        (f'<div style="{BOX};opacity:.5"/><div style="{BOX};background:#000">', "k"),
        (f'<p style="{BOX};margin:0;opacity:.5"><div style="{BOX};background:#000">', "K"),
        (ICON.format("<style><![CDATA[.a{fill:red}]]></style>"), "R"),
        (ICON.format("<style>svg &gt; .a{fill:red}</style>"), "R"),
        (
            ICON.format(
                '<filter id="f"><feDropShadow dx="0" dy="0" stdDeviation="0"/></filter><style>.a{filter:url(#f)}</style>'
            ),
            "K",
        ),
        (ICON.format("") + "<template><style>.a{fill:red}</style></template>", "K"),
        (f'<x"y @click="a" {{b=c \x01 style="{BOX};background:red">', "R"),
    ],
)
def test_markup_is_read_as_html5_says(markup, grid):
    assert_grid(draw(f"<!doctype html>{markup}".encode()), grid)


def hosting(shadow, light="", rules="", host="div"):
    tree = f"<template shadowrootmode=open>{shadow}</template>"
    return f'<!doctype html><style>{rules}</style><{host} style="{BOX}">{tree}{light}</{host}>'.encode()


SOLID = '<linearGradient id="g"><stop stop-color="{}"/></linearGradient>'
PAINTED = "<style>.a{fill:url(#g) #000}</style>"


@pytest.mark.parametrize(
    ("page", "grid", "expected"),
    [
        (hosting(ICON.format(""), f'<div style="{BOX};background:red"></div>text'), "K", []),
        (hosting(ICON.format(""), rules=".a{fill:red}"), "K", []),
        (hosting(ICON.format(""), rules="div{fill:red}"), "R", []),
        (hosting(ICON.format(""), rules="my-art{fill:red}", host="my-art"), "R", []),
        (hosting(ICON.format(""), rules=f"div::after{{content:'';{BOX};background:red}}"), "R", []),
        (hosting(ICON.format(""), rules=f"div::before{{content:'';{BOX};background:red}}"), "K", []),
        (hosting("<style>.a{fill:red}</style>") + ICON.format("").encode(), "K", []),
        (hosting(ICON.format(SOLID.format("red") + PAINTED), ICON.format(SOLID.format("blue"))), "R", []),
        (hosting("", ICON.format(SOLID.format("red"))) + ICON.format(PAINTED).encode(), "K", ["broken-reference"]),
        (hosting("<slot></slot>", ICON.format("")), "K", ["unsupported-element"]),
        (hosting(ICON.format("<style>:host{fill:red}</style>")), "K", ["unsupported-property"]),
        (hosting(ICON.format("<g part=a />"), rules="::part(a){fill:red}"), "K", ["unsupported-property"]),
    ],
)  # fmt: skip
def test_a_shadow_tree_has_its_own_ids_and_rules(page, grid, expected):
    assert_grid(draw(page, expected), grid)


def test_diagnostics_have_lines():
    page = f'<!doctype html>\r\n<!--\n-->\n<div style="{BOX}">\n' + "\n" * 20_000 + "<canvas>"
    assert [found.line for found in maskport.load(page.encode()).diagnostics] == [20_005]


def test_reopened_formatting_counts_towards_the_node_limit():
    page = "<div>" + "".join(f"<b id={k}>" for k in range(40)) + "</div>" + "<div>x</div>" * 40
    with pytest.raises(maskport.MaskportError, match="number of elements"):
        maskport.load(page.encode(), limits=maskport.Limits(max_nodes=500))


def test_a_page_is_laid_out_in_a_window_of_the_size_given(tmp_path, screenshot):
    page = (
        "<!doctype html><style>body { margin: 0; background: gold } div { position: absolute }</style>"
        '<div style="left:5px;top:5px;width:20px;height:10px;background:red"></div>'
        '<div style="left:10%;top:20px;width:50%;height:25vh;background:blue"></div>'
    )
    (tmp_path / "in.html").write_text(page)
    ran = command(
        "render", "in.html", "-o", "out.png", "--width", 200, "--height", 80, cwd=tmp_path
    )
    assert (ran.returncode, ran.stderr) == (0, "")
    assert_alike(read_png((tmp_path / "out.png").read_bytes()), screenshot(page, 200, 80))


def test_misnesting_that_trips_the_parser_is_an_error_of_the_page():
    with pytest.raises(maskport.MaskportError, match="misnested"):
        page.parse_page("x<table/><svg><html></form>")


def test_a_fault_in_our_builder_is_not_blamed_on_the_page(monkeypatch):
    def noted(self, element, original=page._Builder._noted):
        return original(self, element) if element.name != "div" else len(element)

    monkeypatch.setattr(page._Builder, "_noted", noted)
    with pytest.raises(TypeError):
        page.parse_page("<div>")


def test_a_tinyhtml5_that_no_longer_calls_our_hooks_is_named(monkeypatch):
    monkeypatch.delattr(page._Builder, "insert_element_normal")
    with pytest.raises(maskport.MaskportError, match="tinyhtml5"):
        page.parse_page("<div>")
