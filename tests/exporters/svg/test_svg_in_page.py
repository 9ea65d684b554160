"""SVG output stands in for its source in a page that colours, sizes and selects it."""

from urllib.parse import quote

import pytest
from lxml import etree
from support import assert_alike
from themed_icons import BITE, BOX, DISC, EM, ICONS, RAMP, svg

import maskport
from maskport import ir
from maskport.geometry import Affine, Box

PAGE = """<!doctype html><style>
body { margin: 0; color: #d01060; fill: #00005a; font-size: 64px; --sky: #0a0; --edge: #00f }
svg, div { display: block } .back { fill: gold } #wave { fill: teal } .line { fill: pink; stroke-width: 4 }
</style>"""


def converted(body, root=EM, to="svg", **options):
    return maskport.export(maskport.load(svg(body, root).encode()), to, **options)


def tree(body, root=EM):
    return etree.fromstring(converted(body, root).data)


@pytest.mark.parametrize("to", ["svg", "css"])
def test_a_page_themes_and_sizes_the_output_as_it_does_the_source(to, screenshot):
    sources = "".join(svg(body, root) for root, body in ICONS)
    options = {"fragment": True} if to == "css" else {}
    outputs = "".join(converted(body, root, to, **options).text for root, body in ICONS)
    size = 80, 64 * len(ICONS)
    assert_alike(screenshot(PAGE + sources, *size), screenshot(PAGE + outputs, *size))


def test_the_root_stays_as_written():
    root = 'width="100mm" viewBox="-1 0 24 30" class="a b" aria-hidden="true" data-x="&lt;"'
    assert dict(tree(BOX.format(""), root).attrib) == dict(etree.fromstring(svg("", root)).attrib)


def test_a_requested_size_replaces_the_written_one():
    assert 'width="48" height="48"' in converted(BOX.format(""), width=48).text


def test_a_licence_comment_stays_a_comment_in_html_too():
    assert "<!--! MIT licence -->" in converted("<!--! MIT licence -->").text
    assert "<!-- ><script>licence-->" in converted("<!--><script>licence-->").text


def test_a_fill_and_its_stroke_stay_one_element_in_a_mask():
    glyph = '<path d="M4 5h16v11z" fill="#fff" stroke="#fff"/><path d="M9 7h8" stroke="#000"/>'
    mask = tree(f'<mask id="m">{glyph}</mask>' + BOX.format('mask="url(#m)"')).find("{*}mask")
    assert (mask[0].get("fill"), mask[0].get("stroke")) == ("#fff", "#fff")


def test_geometry_used_many_times_is_written_once():
    data = "M0 0" + "".join(f"L{k % 7} {k % 11}" for k in range(1, 90))
    uses = "".join(f'<use href="#p" x="{k}" fill="#{k}00"/>' for k in range(9))
    source = svg(f'<defs><path id="p" d="{data}"/></defs>{uses}').encode()
    assert maskport.export(maskport.load(source), "svg").text.count(" d=") == 1
    assert maskport.verify(source, ["svg"]).ok


def test_a_shared_part_that_also_stands_alone_does_not_refer_to_itself():
    corners = [ir.Geometry.of_box(Box(k, k, k + 2, k + 2)) for k in range(8)]
    dots = tuple(ir.Shape(corner, ir.BLACK) for corner in corners)
    part, shifted = ir.Group(dots), ir.Group(dots, Affine.translate(4, 0))
    halves = ir.Group((part,), opacity=0.5), ir.Group((part,), opacity=0.25)
    assert maskport.verify(ir.Scene(16, 16, (*halves, shifted)), ["svg"]).ok


def test_a_pages_own_colour_and_variables_are_resolved():
    art = svg(BOX.format('fill="currentColor" stroke="var(--edge)"'), 'width="24" height="24"')
    page = f"<!doctype html><style>html{{color:red;--edge:blue}}</style>{art}"
    assert 'fill="#f00" stroke="#00f"' in maskport.export(maskport.load(page.encode()), "svg").text


def test_a_licence_in_the_metadata_becomes_a_comment():
    names = 'xmlns:cc="http://creativecommons.org/ns#" xmlns:rdf="urn:rdf" xmlns:dc="urn:dc"'
    work = '<cc:license rdf:resource="https://example.org/by--sa"/><dc:rights><dc:title>A. Artist</dc:title></dc:rights>'
    text = converted(f"<metadata {names}>{work}</metadata>" + BOX.format("")).text
    assert "<!-- Licence: https://example.org/by- -sa -->" in text
    assert "<!-- Copyright: A. Artist -->" in text


@pytest.mark.parametrize(
    "body",
    [
        '<symbol id="s">' + BOX.format("") + "</symbol>",
        '<defs><g id="s">' + BOX.format("") + "</g></defs>",
        '<a href="#more">' + BOX.format("") + "</a>",
        BOX.format('opacity="var(--dim, .4)"'),
        BOX.format('class="badge" display="none"'),
        '<g xmlns:i="http://www.inkscape.org/namespaces/inkscape" i:groupmode="layer" style="display:none"><circle r="1"/></g>',
    ],
)
@pytest.mark.parametrize("to", ["svg", "css"])
def test_what_cannot_be_kept_is_a_loss_that_names_repair(body, to):
    (loss,) = (found for found in converted(body, to=to).diagnostics if found.is_loss)
    assert loss.code == "not-kept" and "repair" in loss.message
    assert not any(found.is_loss for found in converted(body, to="png").diagnostics)


def test_masks_and_clips_are_written_as_weak_renderers_need_them():
    clipped = tree(DISC + BOX.format('clip-path="url(#a-disc)"')).find("{*}rect")
    assert "-" not in clipped.get("clip-path")
    masked = tree(BITE + BOX.format('mask="url(#m)"'))
    assert masked.find("{*}mask") is not None and masked.find("{*}rect").get("mask")
    placed = tree(RAMP.format("red") + BOX.format('fill="url(#g)" transform="rotate(9)"'))
    assert placed.find("{*}g").get("transform") and not placed.find("{*}g")[0].get("transform")


@pytest.mark.parametrize("overflow", ["hidden", "visible"])
@pytest.mark.parametrize("placing", ['style="transform:scale(.5)"', 'transform="rotate(30)"'])
def test_a_root_is_clipped_before_its_own_transform(placing, overflow, screenshot):
    art = '<circle cx="12" cy="12" r="16" fill="teal"/>'
    source = svg(art, f'width="96" height="96" viewBox="0 0 24 24" overflow="{overflow}" {placing}')
    page = f'<!doctype html><body style="margin:0"><img src="data:image/svg+xml,{quote(source)}">'
    assert_alike(maskport.render(maskport.load(source.encode())), screenshot(page, 96, 96))
