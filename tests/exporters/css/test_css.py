"""What the CSS importer reports, and the forms that the exporter writes."""

import re

import pytest
from cases import page
from support import assert_grid, codes, draw, svg

import maskport

SHEET = '<rect width="40" height="20" {}="url(#m)"/>'


def written(definition, attribute="mask", **options):
    source = svg(definition + SHEET.format(attribute), 40, 20)
    assert maskport.verify(source, ["css"], **options).ok
    return maskport.export(maskport.load(source), "css", **options).text


@pytest.mark.parametrize(
    ("shape", "value", "scaling"),
    [
        (
            '<circle cx="20" cy="10" r="8"/>',
            "circle(8px at 20px 10px)",
            "ellipse(20% 40% at 50% 50%)",
        ),
        (
            '<rect x="4" y="2" width="30" height="10" rx="2"/>',
            "inset(2px 6px 8px 4px round 2px)",
            "inset(10% 15% 40% 10% round 5% / 10%)",
        ),
        (
            '<path d="M0 0H40L20 15z"/>',
            "polygon(0 0, 40px 0, 20px 15px)",
            "polygon(0% 0%, 100% 0%, 50% 75%)",
        ),
        (
            '<path d="M0 0C0 20 40 20 40 0"/>',
            'path("M0 0C0 20 40 20 40 0")',
            "mask-size: 100% 100%",
        ),
    ],
)
def test_clips_use_basic_shapes_where_they_fit(shape, value, scaling):
    clip = f'<clipPath id="m">{shape}</clipPath>'
    assert f"clip-path: {value};" in written(clip, "clip-path")
    assert scaling in written(clip, "clip-path", responsive=True)


def test_a_gradient_mask_is_a_css_gradient():
    ramp = '<linearGradient id="g"><stop stop-color="#fff"/><stop offset=".5"/></linearGradient>'
    text = written(ramp + '<mask id="m"><rect width="40" height="20" fill="url(#g)"/></mask>')
    assert (
        "\n  mask-image: linear-gradient(90deg, #000 0%, #0000 50%);" in text
        and "-webkit-mask-image" in text
    )


def test_combinations_use_mask_composite_with_the_prefixed_form():
    text = written(
        '<mask id="m"><circle cx="20" cy="10" r="9" fill="#fff"/><circle cx="24" cy="10" r="6"/></mask>'
    )
    assert (
        "  mask-composite: subtract, add;" in text
        and "-webkit-mask-composite: source-out, source-over;" in text
    )
    assert "<mask" not in text and re.search(r'class="m-\w+"', text)


def test_a_fragment_is_not_a_page():
    text = written(
        '<clipPath id="m"><circle r="9"/></clipPath>', "clip-path", fragment=True, id_prefix="logo-"
    )
    assert text.startswith("<style>") and "body" not in text and 'class="logo-m"' in text


def test_a_stylesheet_reads_back_on_a_box_of_any_size(tmp_path):
    source = svg(
        '<clipPath id="left half"><rect width="2" height="4"/></clipPath><rect width="4" height="4" style="clip-path:url(\'#left half\')"/>'
    )
    assert maskport.convert(source, tmp_path / "masks.css", verify=True).ok
    assert ".left-half {" in (tmp_path / "masks.css").read_text()
    assert_grid(draw(tmp_path / "masks.css", width=6, height=1, mask="left-half"), "WWW...")


@pytest.mark.parametrize(
    ("style", "inner", "code", "named"),
    [
        ("display:flex", '<div class="a"></div>', "html-layout", "flex"),
        ("display:grid", '<div class="a"></div>', "html-layout", "grid"),
        (
            "",
            '<div style="height:9px"></div><div id="second" style="height:9px"></div>',
            "html-layout",
            '<div id="second">',
        ),
        ("", '<div class="caption">Hello</div>', "html-text", '<div class="caption">'),
        ("", "<canvas></canvas>", "unsupported-element", "<canvas>"),
        ("box-shadow:0 0 4px red", "", "unsupported-property", "box-shadow"),
        ("background-attachment:fixed;opacity:1", "", "unsupported-property", "attachment"),
        ("mask-image:paint(x)", "", "unsupported-property", "mask-image"),
        ("clip-path:polygon(round 2px,0 0,9px 0,0 9px)", "", "unsupported-property", "clip-path"),
        ("mask:url(https://example.invalid/a.png)", "", "unreadable-resource", "a.png"),
    ],
)
def test_what_is_not_drawn_is_named(style, inner, code, named):
    scene = maskport.load(page(style, inner).encode())
    assert (
        codes(scene) == [code]
        and named in scene.diagnostics[0].message
        and scene.diagnostics[0].is_loss
    )


def test_a_shorthand_resets_a_fixed_background():
    assert (
        codes(maskport.load(page("background-attachment:fixed;background:red", "").encode())) == []
    )


def test_an_image_that_stretches_has_no_ratio_to_cover_with():
    image = "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 1 8' preserveAspectRatio='none'><rect width='1' height='4'/></svg>"
    style = f"width:2px;height:2px;background:#000;mask:url(&quot;data:image/svg+xml,{image}&quot;) 0 0/cover"
    pixels = draw(f'<!doctype html><div style="{style}"></div>'.encode())
    assert pixels[..., 3].tolist() == [[255, 255], [0, 0]]


def test_linked_stylesheets_and_images_are_read(tmp_path):
    (tmp_path / "css").mkdir()
    (tmp_path / "css/art.css").write_text(
        "div { width: 4px; height: 1px; background: red; mask: url(half.svg) }"
    )
    (tmp_path / "css/half.svg").write_bytes(svg('<rect width="1" height="1"/>', 2, 1))
    (tmp_path / "page.html").write_text('<link rel="stylesheet" href="css/art.css"><div></div>')
    assert_grid(draw(tmp_path / "page.html"), "R.R.")


@pytest.mark.parametrize(
    "reset",
    [
        "-webkit-mask:unset",
        "-webkit-mask-repeat:initial",
        "mask-size:initial",
        "mask:initial;mask-image:linear-gradient(red,red)",
    ],
)
def test_a_wide_keyword_resets_prefixed_and_shorthand_masks(reset):
    half = "mask:linear-gradient(#000,#000) 0 0/50% no-repeat"
    box = f'<div style="width:2px;height:1px;background:red;{half};{reset}"></div>'
    assert_grid(draw(box.encode()), "RR")


def test_a_wide_keyword_in_mask_position_resets_both_axes():
    half = "mask:linear-gradient(#000,#000) 0 0/50% no-repeat"
    moves = "-webkit-mask-position-x:1px;mask-position:initial"
    box = f'<div style="width:2px;height:1px;background:red;{half};{moves}"></div>'
    assert_grid(draw(box.encode()), "R.")


def test_the_canvas_background_takes_the_effects_of_the_root():
    root = '<html style="background:red;clip-path:inset(0 50% 0 0)">'
    assert_grid(draw(f'{root}<div style="width:2px;height:1px">'.encode()), "R.")


def test_the_margin_of_the_body_counts_beside_a_box_that_it_does_not_move():
    flowing = '<div style="width:1px;height:1px;background:red"></div>'
    pinned = '<div style="position:absolute;left:0;width:1px;height:1px;background:blue"></div>'
    body = '<!doctype html><body style="margin:0 0 0 2px">'
    assert_grid(draw(f"{body}{flowing}".encode()), "R")
    assert_grid(draw(f"{body}{pinned}{flowing}".encode()), "B.R")
