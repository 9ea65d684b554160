"""The cascade, and what is reported of it. Expected pictures follow from the specifications."""

import gc
import tracemalloc

import pytest
from lxml import etree
from support import assert_grid, codes, draw, svg

import maskport
from maskport.base.diagnostics import Diagnostics
from maskport.importers.style.cascade import Cascade
from maskport.io.files import Source

DOT = '<g id="g"><rect id="r" class="a" width="1" height="1"/></g>'
COLOUR = '@property --c{{syntax:"<color>";inherits:{};initial-value:{}}}'


def styled(sheet, body=DOT):
    return svg(f"<style><![CDATA[{sheet}]]></style>{body}", 1, 1)


def boxed(sheet, inner=""):
    frame = "body>div{width:1px;height:1px;background:lime}"
    return f"<!doctype html><style>{frame}{sheet}</style><div class=a>{inner}</div>".encode()


@pytest.mark.parametrize(
    "sheet",
    [
        ".a{fill:lime}@layer x{#r{fill:red}}",
        "@layer x,y;@layer y{.a{fill:lime}}@layer x{#r{fill:red}}",
        "@layer x{.a{fill:lime!important}}#r{fill:red!important}",
        "@layer x{.a{fill:lime}@layer y{#r{fill:red}}}",
        "@layer x{.a{fill:lime}}.a{fill:red;fill:revert-layer}",
        "@media print{@layer y;}@layer x{.a{fill:red}}@layer y{.a{fill:lime}}",
        "g{.a{fill:lime}}.a{fill:red}",
        ".a{fill:red;@media screen{fill:blue}fill:lime}",
        ".a{g>&{fill:lime}&&&:not(&){fill:red}}",
        '@import "data:text/css,%23r%7Bfill:red%7D" layer(x);.a{fill:lime}',
        '@import "data:text/css,%23r%7Bfill:red%7D" supports(not (color:red));.a{fill:lime}',
        '.a{fill:lime}@import "data:text/css,%23r%7Bfill:red%7D";',
        "g{fill:lime}@media not screen{.a{fill:red}}",
        "@namespace url(urn:other);@namespace s url(http://www.w3.org/2000/svg);s|g{fill:lime}#r{fill:red}",
        "@media not (prefers-color-scheme:dark){.a{fill:lime}}",
        "g{--c:red}.a{--c:initial;fill:var(--c,lime)}",
        "g{fill:lime}.a{fill:red;fill:var(--undefined)}",
        "g{--on:;}.a{fill:var(--on) lime}",
        ".a{--x:var(--y,red);--y:var(--x,red);fill:var(--x,lime)}",
        COLOUR.format("false", "lime") + "g{--c:red}.a{fill:var(--c)}",
        COLOUR.format("true", "red") + "g{--c:lime}.a{--c:4px;fill:var(--c)}",
        ".a,::backdrop{fill:lime}.a,:-moz-focusring{fill:red}",
        "svg:has(g>.a) :nth-child(1 of rect):dir(ltr){fill:lime}",
        ".a{fill:rgb(from red g r b)}",
        ".a{fill:lime;width:calc(1px * round(up,.2) * sign(infinity) * mod(-5,2) * cos(1turn))}",
    ],
)
def test_the_winning_declaration(sheet):
    assert_grid(draw(styled(sheet)), "G")


@pytest.mark.parametrize(
    "invalid",
    [
        "mask-size:-1px",
        "mask-size:5",
        "mask-size:cover 1px",
        "mask:red",
        "width:-moz-available",
        "rotate:9",
    ],
)
def test_an_invalid_declaration_alone_is_ignored(invalid):
    half = "mask:linear-gradient(#000,#000) 0 0/50% no-repeat;width:2px"
    assert_grid(draw(boxed(f"div.a{{{half};{invalid}}}"), ["invalid-value"]), "G.")


UNKNOWN = [
    "{}{{future-property:1}}",
    "{}{{clip-path:star(5)}}",
    "{}:future-state{{opacity:0}}",
    "{},i::future-part{{opacity:0}}",
    "@future (a:b){{{}{{opacity:0}}}}",
    "@container (width>0){{{}{{opacity:0}}}}",
    "@supports (future-property:1){{{}{{opacity:0}}}}",
    "@media (min-width:9px){{{}{{--o:0}}}}.a{{opacity:var(--o,1)}}",
    "@scope ({}){{opacity:0}}",
]


@pytest.mark.parametrize("document", [styled, boxed])
@pytest.mark.parametrize("sheet", UNKNOWN)
def test_what_is_not_understood_is_a_loss_only_where_it_reaches(sheet, document):
    assert codes(maskport.load(document(sheet.format(".a")))) == ["unsupported-property"]
    assert codes(maskport.load(document(sheet.format(".absent")))) == []


@pytest.mark.parametrize(
    "sheet",
    [
        ".a{cursor:future();transition:all 1s;-moz-future:1;font-variant-east-asian:ruby}",
        ".a{clip-path:star(5);clip-path:none}",
        "@container (width>0){.a{cursor:help;--unused:1;opacity:0}}div.a{opacity:1}",
        ".a{box-shadow:0 0 #0000,0 0 0 calc(0px + 0px) red;outline:0 solid}",
        ".a{animation:glow 1s}@keyframes glow{to{--unused:1}}",
        ".a::before{future-property:1}i{display:none;future-property:1}",
    ],
)
def test_what_cannot_show_is_no_loss(sheet):
    assert_grid(draw(boxed(sheet, "<i hidden></i>")), "G")


def test_a_loss_has_the_line_of_its_rule():
    (found,) = maskport.load(styled("\n\n@container (width>0){\n.a{fill:red}}")).diagnostics
    assert found.line == 4 and "@container (width>0) .a" in found.message


def test_a_given_width_decides_media_queries():
    page = boxed("@media (width>=2px){div.a{background:red}}")
    assert_grid(draw(page, width=1), "G")
    assert_grid(draw(page, width=2), "RR RR")


def test_what_could_apply_is_known():
    sheet = (
        ".a{x:1}g:hover .a{y:2}@media print{.a{r:3}}.dark .a{rx:4}.a:future-state{ry:5}.a:not(:focus){cx:6}"
        "defs .a,.b,g>g .a{cy:7}@keyframes k{from{x:0}to{fill:red}}"
    )
    root = etree.fromstring(svg(DOT))
    cascade = Cascade(root, False, Diagnostics())
    cascade.add_sheet(sheet, Source(b""), 1)
    found = {name: (value, maybe) for name, value, maybe in cascade.possible(root[0][0])}
    assert found == {"x": ("1", False)} | {
        name: (str(k), True) for k, name in enumerate(("y", "r", "rx", "ry", "cx"), 2)
    }
    assert cascade.keyframes == {"k": [("x", "0"), ("fill", "red")]}
    assert len(cascade.live_rules()) == 4


def test_selectors_do_not_backtrack_without_end():
    nested = "<g>" * 60 + DOT + "</g>" * 60
    assert_grid(
        draw(
            styled(
                "text " + "g " * 30 + ".a{fill:red}" + "g{" + "&,& &{" * 30 + "fill:lime", nested
            )
        ),
        "G",
    )


def test_long_values_stay_in_no_cache():
    def load(k):
        image = f"url(data:image/svg+xml,%3Csvg%20id=%22{k}{'x' * 10_000}%22/%3E)"
        colour = f"rgb({k}{' ' * 10_000}0 0)"
        maskport.load(boxed(f".a{{mask:{image};color:{colour}}}"))

    load(0)
    tracemalloc.start()
    try:
        for k in range(1, 4):
            load(k)
        gc.collect()
        kept = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
    assert kept < 20_000
