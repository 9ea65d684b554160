"""Each comparison of `repair` is given a wrong edit that no other one catches."""

import re
from dataclasses import replace

import pytest
from repair_icons import WIDE
from support import svg

from maskport.base.options import ReadOptions
from maskport.editing.drawing import Drawing
from maskport.editing.pages.page import Page
from maskport.io.files import Source
from maskport.repair import checking

IN_A_PAGE, IN_A_TOOL = Page(), Page(is_browser=False, reaches_in=False)
VIEW = 'viewBox="0 0 20 20"'
BOX = f'<rect {WIDE} fill="navy"/>'
DISC = '<circle cx="10" cy="10" r="8" fill="{}"/>'.format


def edited(body, old, new, root=VIEW, size=20, page=IN_A_PAGE):
    """The file, and the file after an edit that leaves its elements in their places."""
    source = svg(body, size, size, root)
    assert old.encode() in source
    before = Drawing(Source(source), ReadOptions(), page)
    tree = Drawing(
        Source(source.replace(old.encode(), new.encode(), 1)), ReadOptions(), page
    ).markup
    elements = iter(before.elements)

    def tied(tag):
        element = next(elements, None)
        return [replace(tag.edited(tied), element=element)]

    return before, before.after(tree.edited(tied))


def moving(values):
    return f'<rect {WIDE}><animate attributeName="x" values="{values}" dur="1s"/></rect>'


@pytest.mark.parametrize(
    ("body", "old", "new", "settings", "told"),
    [
        (BOX, 'width="20"', 'width="21"', {}, "the picture's size changes"),
        (BOX, 'x="2"', 'x="2.05"', {}, "differ at 512 px$"),
        (BOX, 'x="2"', 'x="2.004"', {"size": 4000}, "differ at 4000 px$"),
        (BOX + '<circle cx="30" r="2"/>', 'r="2"', 'r="1"', {}, "around the frame$"),
        (BOX + '<circle cx="900" r="90"/>', 'r="90"', 'r="1"', {}, "around the frame$"),
        (f'<symbol id="s">{BOX}</symbol>', "navy", "red", {}, "of #s differ"),
        (f'<rect {WIDE} fill="currentColor"/>', "currentColor", "#000", {}, "in a page's colours$"),
        (f"<rect {WIDE}/>", "<rect", '<rect fill="#000"', {}, "in a page's colours$"),
        (f'<mask id="m">{DISC("#fff")}{DISC("currentColor")}</mask><rect {WIDE} fill="currentColor" mask="url(#m)"/>', DISC("currentColor"), DISC("#000"), {}, "in a page's colours$"),
        (DISC("none") + DISC("#000"), 'fill="none"', 'fill="#fff"', {}, "in a halo along an edge$"),
        ('<rect width="50%" height="9"/>', "50%", "10", {"root": ""}, "in another box$"),
        ('<rect width="1em" height="9"/>', "1em", "16", {}, "in another font$"),
        ('<path d="M0 9h20" stroke="red"/>', "<path", '<path stroke-width="2"', {"root": f'{VIEW} stroke-width="2"'}, "when a page styles it$"),
        (f'<g class="a">{BOX}</g>', 'class="a"', "", {}, "when a page styles it$"),
        (moving("2;5;9"), "2;5", "0;5", {}, "at their start$"),
        (moving("2;5;9"), ";5;", ";7;", {}, "half way$"),
        (moving("2;5;9"), ";9", ";7", {}, "at their end$"),
        (f"<style>rect:hover{{cursor:move}}</style>{BOX}", BOX, '<path d="M2 2h16v16H2z" fill="navy"/>', {}, "would match the <path>"),
        (f"<style>rect{{transition:1s}}</style>{BOX}", BOX, '<path d="M2 2h16v16H2z" fill="navy"/>', {}, "another transition"),
        ('<set id="a"/><set begin="a.end"/>', 'id="a"', "", {}, '"a" is still referred to'),
    ],
)  # fmt: skip
def test_a_wrong_edit_is_caught(body, old, new, settings, told):
    assert re.search(told, checking.difference(*edited(body, old, new, **settings)))
    assert not checking.difference(*edited(body, old, old, **settings))


def test_a_tool_has_its_frame():
    pair = edited(BOX + '<circle cx="30" r="2"/>', 'r="2"', 'r="1"', page=IN_A_TOOL)
    assert not checking.difference(*pair, in_a_page=False)


@pytest.mark.parametrize(
    ("compare", "body", "old", "harmless", "wrong"),
    [
        (checking.difference_of_lines, '<path d="M2 9h16" stroke="red"/>', "<path", '<path stroke-width="3"', '<path transform="translate(0 1)"'),
        (checking.difference_of_tiles, BOX, 'x="2"', 'x="2.04"', 'x="2.4"'),
        (lambda *pair: checking.difference_of_bitmaps(*pair, 20, False), BOX, 'x="2"', 'x="2.05"', 'x="3"'),
        (checking.protected_difference, f"<!-- maskport: keep -->{BOX}<g/>", "/><g", "/><g id='a'", " id='a'/><g"),
    ],
)  # fmt: skip
def test_a_looser_comparison_forgives_only_what_it_is_for(compare, body, old, harmless, wrong):
    assert not compare(*edited(body, old, harmless, page=IN_A_TOOL))
    assert compare(*edited(body, old, wrong, page=IN_A_TOOL))
