"""`repair --for TOOL`, tried in the tools themselves."""

import io
import math
import re

import numpy as np
import pytest
import svgelements
import weak_tools
from fontTools.pens.pointInsidePen import PointInsidePen
from fontTools.svgLib import SVGPath
from support import SAMPLES, codes, premultiplied, svg
from tool_probes import CASES, CLIP, CLIPPED, MASKED, PROBES, SHEET, WHITE, file, mask

import maskport
from maskport.tools import known
from maskport.tools.adapters import ADAPTERS
from maskport.tools.programs import Refusal
from maskport.tools.renderer import judged

SIDE = 200
FAMILIES = "".join(
    f'<pattern><patelt name="family"><string>{family}</string></patelt></pattern>'
    for family in (
        *("Liberation Sans", "Liberation Serif", "Liberation Mono"),
        *("DejaVu Sans", "DejaVu Serif", "DejaVu Sans Mono"),
    )
)
FONTS_OF_THE_ROWS = f"""<fontconfig>
  <include ignore_missing="yes">/etc/fonts/fonts.conf</include>
  <selectfont><acceptfont>{FAMILIES}</acceptfont><rejectfont><pattern/></rejectfont></selectfont>
</fontconfig>"""


@pytest.fixture(scope="module")
def fonts_of_the_rows(tmp_path_factory):
    """What a tool makes of a text probe depends on the font that it finds for "Helvetica"."""
    path = tmp_path_factory.mktemp("fonts") / "fonts.conf"
    path.write_text(FONTS_OF_THE_ROWS)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FONTCONFIG_FILE", str(path))
        yield


@pytest.fixture(scope="module", params=ADAPTERS)
def tool(request, fonts_of_the_rows):
    with weak_tools.opened(request.param) as renderer:
        renderer.name = request.param
        yield renderer


def drawn_wrong(tool, results, sources):
    """The names of the results that the tool does not draw as their sources look."""

    def is_right(name):
        wanted = maskport.render(maskport.load(sources[name], width=SIDE, height=SIDE))
        try:
            found = tool.draw(results[name].data, (SIDE, SIDE))
        except Refusal:
            return False
        return not judged(found, premultiplied(wanted), tool.habits).errors

    return [name for name in results if not is_right(name)]


def test_the_row_is_up_to_date_for_the_version_that_it_names(tool):
    row = known.row_of(tool.name)
    if tool.version != row.version:
        pytest.skip(f"the row is of {row.title}, and {tool.version} is installed")
    found = maskport.probe(tool)
    command = f"maskport probe --for {tool.name} -o maskport/tools/rows/{tool.name}.toml"
    assert sorted(found.lacks ^ row.lacks) == [], f"run {command}"
    assert found.text == row.text


def test_every_probe_is_drawn_right_or_reported(tool):
    row = known.row_of(tool.name)
    sources = {name: text.encode() for name, text in CASES.items() if name not in row.draws}
    results = {name: maskport.repair(data, tool.name) for name, data in sources.items()}
    unreported = {n: r for n, r in results.items() if "tool-cannot-draw" not in codes(r)}
    assert drawn_wrong(tool, unreported, sources) == []
    assert [n for n, r in results.items() if "repair-undone" in codes(r)] == []
    assert [n for n, r in results.items() if maskport.repair(r.data, tool.name).changed] == []


def test_with_rasterize_nothing_is_left_to_report(tool):
    if "images" in known.row_of(tool.name).lacks:
        assert codes(maskport.repair(PROBES["images"].encode(), tool.name, rasterize=True)) == ["tool-cannot-draw"]  # fmt: skip
        return
    names = "filters", "blend-modes", "image-alpha", "stop-opacity"
    sources = {name: PROBES[name].encode() for name in names}
    results = {n: maskport.repair(data, tool.name, rasterize=True, width=SIDE) for n, data in sources.items()}  # fmt: skip
    assert {code for result in results.values() for code in codes(result)} <= {"rasterized"}
    assert drawn_wrong(tool, results, sources) == []


@pytest.mark.parametrize("name", ["qt", "thorvg", "cairosvg"])
def test_the_samples(name):
    square = lambda path: maskport.export(maskport.load(path, width=SIDE, height=SIDE), "svg").data
    is_square = lambda scene: scene.width == scene.height
    sources = {
        path.stem: path.read_bytes() if path.suffix == ".svg" and is_square(maskport.load(path)) else square(path)
        for path in SAMPLES
        if (name, path.stem) != ("thorvg", "prism")  # It darkens the edges of what it blends.
    }  # fmt: skip
    results = {stem: maskport.repair(data, name, rasterize=True, width=SIDE) for stem, data in sources.items()}  # fmt: skip
    with weak_tools.opened(name) as renderer:
        assert drawn_wrong(renderer, results, sources) == []


@pytest.mark.parametrize(
    ("tool", "body"),
    [("qt", mask(WHITE) + SHEET(MASKED)), ("svglib", CLIP(WHITE) + SHEET(CLIPPED))],
)
def test_what_a_tool_draws_right_is_left_alone(tool, body):
    result = maskport.repair(file(body).encode(), tool)
    assert (result.changed, result.diagnostics) == (False, ())


def test_what_remains_is_a_mask_for_qt_and_a_clip_for_svglib():
    for tool, probe, wanted, unwanted in (
        ("qt", PROBES["clipped-filters"], "<mask", "clip-path"),
        ("svglib", file(mask(WHITE) + PROBES["image-aspect-ratio"].splitlines()[1][:-2] + f" {MASKED}/>"), "<clipPath", "mask="),
    ):  # fmt: skip
        result = maskport.repair(probe.encode(), tool)
        assert (wanted in result.text, unwanted in result.text, codes(result)) == (True, False, [])


def test_translucent_bands_are_a_loss_and_fpdf2_needs_none():
    source = PROBES["gradients"].replace("stop-color", 'stop-opacity=".5" stop-color').encode()
    assert codes(maskport.repair(source, "pymupdf")) == ["target-approximates"]
    result = maskport.repair(source, "fpdf2")
    assert result.diagnostics == () and "stop-opacity" not in result.text
    assert 'fill-opacity=".5"' in result.text


def test_what_cannot_be_mended_is_named():
    (loss,) = maskport.repair(PROBES["filters"].encode(), "cairosvg").diagnostics
    assert loss.is_loss
    assert loss.message.startswith("CairoSVG")
    assert "cannot draw a filter (rule: filters)" in loss.message
    assert loss.rule == "filters"


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ('<foreignObject width="9" height="9"><p xmlns="http://www.w3.org/1999/xhtml">a</p></foreignObject>', "<foreignObject>"),
        ('<text y="20" font-size="20" font-family="No Such Sans">a</text>', '"No Such Sans" was not found; give its folder'),
    ],
)  # fmt: skip
def test_no_prediction_vouches_for_what_we_cannot_draw(body, words):
    (loss,) = maskport.repair(svg(body), "qt").diagnostics
    assert (loss.code, loss.is_loss) == ("not-confirmed", True) and words in loss.message
    assert maskport.repair(svg(body)).diagnostics == ()


FIGMA_SHADOW = '<feFlood flood-opacity="0" result="a"/><feOffset in="SourceAlpha" dy="6"/><feGaussianBlur stdDeviation="3"/><feBlend in2="a" result="b"/><feBlend in="SourceGraphic" in2="b"/>'
GLOW_ON_TOP = '<feGaussianBlur stdDeviation="3" result="a"/><feMerge><feMergeNode in="SourceGraphic"/><feMergeNode in="a"/></feMerge>'
BLUR = '<feGaussianBlur stdDeviation="3"/>'


@pytest.mark.parametrize(
    ("steps", "tags"),
    [
        (FIGMA_SHADOW, ["image", "circle"]),
        ('<feDropShadow dy="6" stdDeviation="3"/>', ["image", "circle"]),
        (GLOW_ON_TOP, ["circle", "image"]),
        (BLUR, ["image"]),
    ],
)
def test_only_what_a_filter_adds_to_its_art_becomes_a_bitmap(steps, tags):
    region = 'x="-1" y="-1" width="3" height="3" color-interpolation-filters="sRGB"'
    circle = (
        '<circle cx="40" cy="40" r="25" fill="#f80" transform="translate(9)" filter="url(#f)"/>'
    )
    source = svg(f'<filter id="f" {region}>{steps}</filter>{circle}', 100, 100)
    result = maskport.repair(source, "cairosvg", rasterize=True, width=SIDE)
    assert codes(result) == ["rasterized"]
    assert re.findall("<(image|circle|filter)", result.text) == tags
    with weak_tools.opened("cairosvg") as renderer:
        assert drawn_wrong(renderer, {"it": result}, {"it": source}) == []


def test_a_white_bitmap_has_no_dark_rim_in_a_pdf():
    body = '<filter id="f"><feOffset dx=".3"/></filter><circle cx="50" cy="50" r="30" fill="#fff" filter="url(#f)"/>'
    result = maskport.repair(svg(body, 100, 100), "fpdf2", rasterize=True, width=300)
    assert codes(result) == ["rasterized"]
    with weak_tools.opened("fpdf2") as renderer:
        assert renderer.draw(result.data, (SIDE, SIDE)).pixels.min() > 250


def test_a_plotters_line_is_cut_along_its_centre():
    layer = 'xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" inkscape:groupmode="layer" inkscape:label="3 blue"'
    lines = "".join(f'<path d="M-20 {y}H120"/>' for y in (30, 50, 70, 95))
    body = CLIP('<circle cx="50" cy="50" r="40"/>') + f'<g {layer} {CLIPPED} fill="none" stroke="blue" stroke-width="3">{lines}</g>'  # fmt: skip
    result = maskport.repair(file(body, 'width="100mm" height="100mm" viewBox="0 0 100 100"').encode(), "plotter")  # fmt: skip
    assert result.diagnostics == ()
    assert layer in result.text
    drawn = svgelements.SVG.parse(io.BytesIO(result.data), ppi=25.4).elements()
    paths = [element for element in drawn if isinstance(element, svgelements.Shape)]
    assert {(path.stroke.hex, path.fill.value) for path in paths} == {("#0000ff", None)}
    chords = 80 + 4 * math.sqrt(40**2 - 20**2)
    assert sum(abs(path).length() for path in paths) == pytest.approx(chords, abs=0.1)


def test_a_plotter_is_not_sent_beyond_a_clip_to_the_page():
    body = (
        CLIP('<rect width="100" height="100"/>') + f'<path d="M-50 9H150" stroke="red" {CLIPPED}/>'
    )
    assert 'd="M0 9h100"' in maskport.repair(file(body).encode(), "plotter").text.replace("H", "h")


def test_an_icon_font_reads_the_outlines_under_the_nonzero_rule():
    body = (
        '<path d="M0 0h24v24H0z" fill="none"/>'
        '<path fill-rule="evenodd" d="M2 2h10v10H2zM5 5h4v4H5z"/><path d="M10 10v6h6v-6z"/>'
        '<g transform="translate(24 0) scale(-1 1)"><circle id="o" cx="6" cy="18" r="4" fill="none" stroke="#000" stroke-width="2"/></g>'
        '<use href="#o" y="1"/>'
    )
    source = svg(body, 24, 24)
    result = maskport.repair(source, "font")
    assert result.diagnostics == ()
    assert "fill-rule" not in result.text
    glyph, wanted = SVGPath.fromstring(result.data), maskport.render(maskport.load(source))[..., 3]
    for y, x in np.argwhere((wanted == 0) | (wanted == 255)):
        pen = PointInsidePen(None, (x + 0.5, y + 0.5), evenOdd=False)
        glyph.draw(pen)
        assert pen.getResult() == bool(wanted[y, x]), (x, y)


def test_an_icon_font_has_one_colour():
    (loss,) = maskport.repair(PROBES["multiple-colors"].encode(), "font").diagnostics  # fmt: skip
    assert "more than one colour" in loss.message
