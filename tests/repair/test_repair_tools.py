"""`repair --for TOOL`, tried in the tools themselves."""

import importlib.util
import io
import math
import subprocess
import sys

import numpy as np
import pytest
import svgelements
import weak_tools
from fontTools.pens.pointInsidePen import PointInsidePen
from fontTools.svgLib import SVGPath
from support import SAMPLES, codes, premultiplied, read_png, require, svg
from tool_probes import CASES, CLIP, CLIPPED, MASKED, PROBES, SHEET, WHITE, file, mask

import maskport
from maskport.rules.named_tools import TOOLS
from maskport.verification.compare import different_between_renderers

SIDE = 200
each_tool = pytest.mark.parametrize("tool", weak_tools.MODULES)


def drawn_right(tool, sources, folder, references):
    """For each source by name, whether the tool draws it as its reference looks."""
    is_there = importlib.util.find_spec(weak_tools.MODULES[tool])
    if tool in weak_tools.OWN:
        require(is_there, tool)
    elif not (is_there and weak_tools.JUDGE.exists()):
        pytest.skip(f"{tool} is not among the test dependencies, and needs ../shared")
    folder.mkdir()
    paths = {name: folder / f"{name}.svg" for name in sources}
    for name, data in sources.items():
        paths[name].write_bytes(data)
    call = [sys.executable, "-B", weak_tools.__file__, tool, str(SIDE), *paths.values()]
    subprocess.run(call, capture_output=True, timeout=600, check=True)

    def on_white(pixels):
        flat = premultiplied(pixels).astype(int)
        return (flat + 255 - flat[..., 3:]).clip(0, 255).astype(np.uint8)

    def is_right(name):
        output = paths[name].with_suffix(".png")
        wanted = maskport.render(maskport.load(references[name], width=SIDE, height=SIDE))
        if not output.exists():
            return False
        found = read_png(output.read_bytes())
        return different_between_renderers(on_white(found), on_white(wanted)).sum() < 12

    return {name: is_right(name) for name in sources}


@each_tool
def test_every_probe_is_drawn_right_or_reported(tool, tmp_path):
    sources = {name: text.encode() for name, text in CASES.items()}
    results = {name: maskport.repair(data, tool) for name, data in sources.items()}
    right = drawn_right(tool, {n: r.data for n, r in results.items()}, tmp_path / "out", sources)
    assert [
        n for n in sources if not right[n] and "tool-cannot-draw" not in codes(results[n])
    ] == []
    assert [n for n, r in results.items() if "repair-undone" in codes(r)] == []
    assert [n for n, r in results.items() if maskport.repair(r.data, tool).changed] == []


@each_tool
def test_the_tool_does_lack_what_the_table_says(tool, tmp_path):
    sources = {name: PROBES[name].encode() for name in TOOLS[tool].lacks}
    right = drawn_right(tool, sources, tmp_path / "in", sources)
    assert [name for name in sources if right[name]] == []


@each_tool
def test_with_rasterize_nothing_is_left_to_report(tool, tmp_path):
    sources = {
        n: PROBES[n].encode() for n in ("filters", "blend-modes", "image-alpha", "stop-opacity")
    }
    results = {
        n: maskport.repair(data, tool, rasterize=True, width=SIDE) for n, data in sources.items()
    }
    assert {code for result in results.values() for code in codes(result)} <= {"rasterized"}
    right = drawn_right(tool, {n: r.data for n, r in results.items()}, tmp_path / "out", sources)
    assert right == dict.fromkeys(sources, True)


@pytest.mark.parametrize("tool", weak_tools.OWN)
def test_the_samples(tool, tmp_path):
    square = lambda path: maskport.export(maskport.load(path, width=SIDE, height=SIDE), "svg").data
    is_square = lambda scene: scene.width == scene.height
    sources = {
        path.stem: path.read_bytes() if path.suffix == ".svg" and is_square(maskport.load(path)) else square(path)
        for path in SAMPLES
        if (tool, path.stem) != ("thorvg", "prism")  # It darkens the edges of what it blends.
    }  # fmt: skip
    results = {name: maskport.repair(data, tool, rasterize=True, width=SIDE) for name, data in sources.items()}  # fmt: skip
    right = drawn_right(tool, {n: r.data for n, r in results.items()}, tmp_path / "out", sources)
    assert right == dict.fromkeys(sources, True)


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
    (loss,) = maskport.repair(PROBES["group-opacity"].replace('opacity=".5"', "").encode(), "font").diagnostics  # fmt: skip
    assert "more than one colour" in loss.message
