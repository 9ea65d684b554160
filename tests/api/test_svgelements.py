"""Shapes handed to svgelements and taken from it. Lengths come from plane geometry."""

import io
import math
import subprocess
import sys

import numpy as np
import pytest
import svgelements as se
from support import assert_alike, assert_grid, codes, draw, image_uri, svg

import maskport

INKSCAPE = "http://www.inkscape.org/namespaces/inkscape"
MM = 96 / 25.4
DISC = '<clipPath id="c"><circle cx="50" cy="50" r="40"/></clipPath>'
PLOT = f"""<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="{INKSCAPE}"
    width="100mm" height="100mm" viewBox="0 0 100 100">{DISC}
  <g inkscape:groupmode="layer" inkscape:label="3 &lt;blue&gt;" clip-path="url(#c)"
     fill="none" stroke="blue" stroke-width=".5">
    <path id="top" d="M0 30H100"/><path d="M0 50H100"/><path d="M0 70H100"/><path d="M0 95H100"/>
  </g></svg>""".encode()


def shapes(result):
    return [element for element in result.elements() if isinstance(element, se.Shape)]


def travel(result):
    return sum(s.length(error=1e-4) for s in shapes(result) if s.stroke.value is not None)


def cut(body, **options):
    return maskport.to_svgelements(svg(body, 100, 100), **options)


def parsed(source, **options):
    return se.SVG.parse(io.BytesIO(source), **options)


def test_cut_lines_stay_lines_in_their_units():
    result = maskport.to_svgelements(PLOT)
    assert isinstance(result, se.SVG) and result.diagnostics == ()
    assert (result.values["width"], result.viewbox.width) == ("100mm", 100)
    assert travel(result) / MM == pytest.approx(80 + 4 * math.sqrt(40**2 - 20**2), abs=0.1)
    for line in shapes(result):
        assert (line.fill.value, line.stroke) == (None, se.Color("blue"))
        assert line.stroke_width == pytest.approx(0.5 * MM, rel=1e-4)
    assert result.get_element_by_id("top").bbox()[1] == pytest.approx(30 * MM, rel=1e-4)


def test_inkscape_layers_stay():
    (layer,) = maskport.to_svgelements(PLOT)
    assert layer.values[f"{{{INKSCAPE}}}groupmode"] == "layer"
    assert layer.values[f"{{{INKSCAPE}}}label"] == "3 <blue>"
    assert len(layer) == 3


def test_ppi_is_that_of_svgelements():
    assert maskport.to_svgelements(PLOT, ppi=25.4).width == pytest.approx(100, rel=1e-5)


def test_a_cut_fill_gains_no_line_along_the_cut():
    body = '<rect id="r" x="50" y="45" width="50" height="10" fill="red" stroke="blue"'
    fill, line = shapes(cut(f'{DISC}{body} clip-path="url(#c)"/>'))
    assert (fill.id, fill.fill, fill.stroke.value) == ("r", se.Color("red"), None)
    assert fill.bbox() == pytest.approx((50, 45, 90, 55), abs=0.02)
    assert (line.id, line.fill.value) == ("r-2", None)
    assert line.length() == pytest.approx(10 + 2 * math.sqrt(40**2 - 5**2), abs=0.05)


def test_a_wide_line_that_is_cut_gets_a_note():
    line = '<circle cx="50" cy="50" r="%d" stroke="red" stroke-width="8" clip-path="url(#c)"/>'
    assert (codes(cut(DISC + line % 40)), codes(cut(DISC + line % 35))) == (["target-note"], [])


def test_an_uncut_shape_is_one_element():
    body = '<rect id="r" x="40" y="40" width="9" height="9" fill="red" stroke="blue"'
    (shape,) = shapes(cut(f'{DISC}{body} clip-path="url(#c)"/>'))
    assert (shape.id, shape.fill, shape.stroke) == ("r", se.Color("red"), se.Color("blue"))


@pytest.mark.parametrize(
    ("body", "length"),
    [
        ('<path d="M-50 9H150" stroke="red"/>', 100),
        ('<path d="M0 0H100V100H0z" fill="none" stroke="red"/>', 400),
        ('<path d="M0 9H100" stroke="red" stroke-dasharray="6 4"/>', 60),
        (
            '<mask id="m" maskUnits="userSpaceOnUse"><path d="M0 0H99V99H0z" fill="#fff"/>'
            '<circle cx="50" cy="50" r="20"/></mask><path d="M9 50H89" stroke="red" mask="url(#m)"/>',
            40,
        ),
        (
            '<pattern id="p" width="10" height="10" patternUnits="userSpaceOnUse">'
            '<path d="M-2 5H12" stroke="red"/></pattern><path d="M5 0H50V30H5z" fill="url(#p)"/>',
            3 * 45,
        ),
    ],
    ids=["frame", "along the frame", "dashes", "hole", "hatching"],
)
def test_the_pen_travels_only_where_the_line_shows(body, length):
    result = cut(body)
    assert result.diagnostics == ()
    assert travel(result) == pytest.approx(length, abs=0.1)


RAMP = '<linearGradient id="g"><stop stop-color="#fff"/><stop offset="1"/></linearGradient>'


def test_a_soft_mask_cuts_at_half_and_says_so():
    mask = '<mask id="m" maskUnits="userSpaceOnUse"><rect width="100" height="99" fill="url(#g)"/></mask>'
    result = cut(f'{RAMP}{mask}<path d="M0 9H100" stroke="red" mask="url(#m)"/>')
    assert codes(result) == ["target-approximates"]
    assert travel(result) == pytest.approx(50, abs=0.5)


@pytest.mark.parametrize(
    ("body", "code"),
    [
        (f'{RAMP}<rect width="9" height="9" fill="url(#g)"/>', "target-approximates"),
        ('<rect width="9" height="9" filter="blur(1px)"/>', "target-lacks"),
        ('<rect width="9" height="9"/><script/>', "script"),
    ],
)
def test_losses_reach_the_caller(body, code):
    assert codes(cut(body)) == [code]
    with pytest.raises(maskport.MaskportError):
        cut(body, strict=True)


def test_a_bitmap_stays_with_its_hidden_pixels_clear():
    uri = image_uri(np.full((10, 10, 4), 255))
    result = cut(f'{DISC}<image width="100" height="100" href="{uri}" clip-path="url(#c)"/>')
    (image,) = (element for element in result.elements() if isinstance(element, se.Image))
    image.load()
    assert [image.image.getpixel(at)[3] for at in ((0, 0), (5, 5))] == [0, 255]


def test_the_library_is_imported_only_when_asked_for():
    program = (
        f"import maskport, sys; maskport.load({PLOT!r}); sys.exit('svgelements' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


@pytest.mark.parametrize("reify", [True, False])
@pytest.mark.parametrize(
    "body",
    [
        '<g transform="rotate(20 50 50)" fill="red" opacity=".5"><rect x="9" y="9" width="60" '
        'height="40" rx="9"/><circle cx="60" cy="60" r="20" fill="#00f8" stroke="teal"/></g>',
        '<path d="M9 50A30 20 25 1 1 80 70Q50 99 9 80" fill="none" stroke="red" stroke-width="4" '
        'stroke-linecap="round" stroke-dasharray="9 9"/>',
        '<g transform="translate(9 4) scale(.7)" clip-path="url(#c)"><path d="M0 0H99V60H0z"/></g>'
        f"<defs>{DISC}</defs>",
        '<svg x="20" width="50" height="50" viewBox="0 0 9 9"><circle cx="4" cy="4" r="3"/></svg>',
        '<defs><path id="p" d="M0 0H40V40H0zM9 9H30V30H9z"/></defs>'
        '<use href="#p" x="30" y="9" fill-rule="evenodd"/>',
        f'<image x="9" width="40" height="40" href="{image_uri(np.full((2, 2, 3), 90))}"/>',
        f'<g transform="translate(30 30)">{DISC}<rect width="70" height="70" clip-path="url(#c)"/></g>',
        '<g transform="scale(.5)"><clipPath id="c" transform="translate(20)" clipPathUnits="userSpaceOnUse">'
        '<circle cx="50" cy="50" r="40"/></clipPath></g><rect width="99" height="99" clip-path="url(#c)"/>',
        '<clipPath id="c" clipPathUnits="objectBoundingBox"><circle cx=".5" cy=".5" r=".4"/></clipPath>'
        '<rect width="90" height="60" clip-path="url(#c)"/>',
        '<svg x="10" y="10" width="30" height="30"><rect width="100" height="100"/></svg>',
        '<path d="M9 50H90" stroke="#000" stroke-width="6" vector-effect="non-scaling-stroke"/>',
        '<rect x="1em" width="50%" height="40" fill="RGB(255, 0, 0)" fill-opacity="50%"/>',
        '<rect width="40" height="20" transform="rotate(40)" transform-origin="50 50"/>',
    ],
    ids=[
        "group",
        "dashes",
        "clip",
        "nested",
        "use",
        "image",
        "clip in a moved group",
        "moved clip",
        "clip by its box",
        "nested without a viewBox",
        "non-scaling stroke",
        "units",
        "origin",
    ],
)
def test_load_takes_a_parsed_object(body, reify):
    source = svg(body, 50, 50, 'viewBox="0 0 100 100"')
    assert_alike(draw(parsed(source, reify=reify)), draw(source))


def test_load_takes_an_object_that_was_built_or_changed():
    built = se.SVG()
    built.append(se.Rect(0, 0, 2, 1, fill="red") * se.Matrix.scale(2))
    assert draw(built).tolist() == [[[255, 0, 0, 255]] * 4] * 2


def test_an_object_takes_another_size_as_its_file_does():
    frame = 'viewBox="0 0 2 2" preserveAspectRatio="xMinYMin"'
    source = svg('<rect width="2" height="1"/>', 4, 2, frame)
    assert_grid(draw(parsed(source), width=4, height=4), "KKKK KKKK .... ....")


def test_load_keeps_what_the_root_says():
    source = svg('<rect width="4" height="4"/>', attributes='opacity=".5" fill="red"')
    assert draw(parsed(source))[0, 0].tolist() == [255, 0, 0, 128]


@pytest.mark.parametrize("reify", [True, False])
def test_a_change_to_a_parsed_object_shows(reify):
    body = '<g transform="scale(2)" opacity=".5"><rect id="a" width="1" height="1"/></g>'
    body += '<path id="b" d="M0 2h1v1H0z"/><path id="c" d="M3 3h1v1H3z"/>'
    changed = parsed(svg(body), reify=reify)
    a, b, c = map(changed.get_element_by_id, "abc")
    a *= se.Matrix.translate(2, 0)
    b.fill = se.Color("red")
    changed.remove(c)
    changed[0].append(se.Rect(0, 3, 1, 1, fill="black"))
    assert_grid(draw(changed), "..kk ..kk R... k...")


@pytest.mark.parametrize(
    "body",
    [
        '<switch><rect width="1" height="1"/><rect width="4" height="4"/></switch>',
        '<a opacity=".5"><rect width="4" height="4"/></a>',
        '<rect width="4" height="4"><animate attributeName="x" to="2" dur="1s"/></rect>',
    ],
)
def test_what_svgelements_flattens_is_a_loss(body):
    (found,) = maskport.load(parsed(svg(body))).diagnostics
    assert found.is_loss and "load the file itself" in found.message


def test_load_reports_what_svgelements_did_not_keep():
    body = '<mask id="m"><rect width="2" height="2"/></mask><rect width="4" height="4" '
    scene = maskport.load(parsed(svg(f'{RAMP}{body} fill="url(#g)" mask="url(#m)"/>')))
    assert codes(scene) == ["target-approximates", "target-lacks", "target-lacks"]
    assert "load the file itself" in scene.diagnostics[-1].message


def test_an_object_is_cut_as_its_file_is():
    result = maskport.to_svgelements(
        parsed(PLOT.replace(DISC.encode(), f"<defs>{DISC}</defs>".encode()))
    )
    assert result.values["width"] == "100mm"
    assert travel(result) == pytest.approx(travel(maskport.to_svgelements(PLOT)), abs=0.2)
