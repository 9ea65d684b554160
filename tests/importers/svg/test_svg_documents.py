"""Sizes, images, text, and what the SVG importer has to report."""

import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from support import assert_grid, codes, draw, image_uri, svg

import maskport

BARE = '<svg xmlns="http://www.w3.org/2000/svg" {}><rect width="2" height="1"/></svg>'


@pytest.mark.parametrize(
    ("attributes", "options", "grid"),
    [
        ('viewBox="0 0 2 1"', {}, "KK"),
        ('viewBox="0 0 2 1"', {"width": 4}, "KKKK KKKK"),
        ('viewBox="0 0 2 1"', {"width": 2, "height": 3}, ".. KK .."),
        ('viewBox="0 0 2 1" preserveAspectRatio="xMinYMax"', {"width": 2, "height": 3}, ".. .. KK"),
        ('viewBox="0 0 2 2" preserveAspectRatio="none"', {"width": 1, "height": 4}, "K K . ."),
        ('viewBox="0 0 4 1" height="2"', {}, "KKKK.... KKKK...."),
        ('width="4" height="1"', {"width": 2, "height": 2}, "K. K."),
    ],
)
def test_the_art_is_laid_out_as_in_an_img(attributes, options, grid):
    source = BARE.format(attributes).encode()
    assert_grid(maskport.render(maskport.load(source, **options)), grid)
    assert_grid(maskport.render(maskport.load(source), **options), grid)


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "GIF", "WEBP"])
def test_bitmap_formats(kind):
    uri = image_uri(
        [[(255, 0, 0, 255)] * 2] * 2, kind, **({"lossless": True} if kind == "WEBP" else {})
    )
    assert_grid(draw(svg(f'<image href="{uri}" x="1"/>', 3, 2)), ".RR .RR")


def test_a_fine_bitmap_is_averaged_when_it_shrinks():
    stripes = [[(0, 0, 0, 255 * (x % 2)) for x in range(64)]] * 64
    assert (
        abs(
            draw(svg(f'<image href="{image_uri(stripes)}" width="4" height="4"/>'))[..., 3] - 127.5
        ).max()
        < 8
    )


def test_bad_path_data_keeps_its_valid_start():
    assert_grid(draw(svg('<path d="M0 0H2V1H0z M3 0H4 x 9 9"/>', 4, 1), ["invalid-value"]), "KK..")


@pytest.mark.parametrize(
    ("body", "code", "named"),
    [
        ("<script>alert(1)</script>", "script", "<script>"),
        ('<rect width="1" height="1" onclick="alert(1)"/>', "script", "onclick"),
        ('<a href="javascript:alert(1)"><rect width="1" height="1"/></a>', "script", "link"),
        (
            '<rect width="1" height="1"><animate attributeName="x"/></rect>',
            "animation",
            "<animate>",
        ),
        ('<rect width="1" height="1" style="animation:alert 1s"/>', "animation", "animation"),
        ("<foreignObject>alert</foreignObject>", "foreign-object", "foreignObject"),
        ('<text><tref href="#p"/></text>', "unsupported-element", "tref"),
        ('<image href="missing.png" width="1" height="1"/>', "unreadable-resource", "missing.png"),
        (
            '<image href="data:image/png;base64,iVBORw0KGgoA" width="1" height="1"/>',
            "unreadable-resource",
            "embedded",
        ),
        ('<use href="other.svg#a"/>', "unreadable-resource", "other.svg"),
        (
            "<style>@media (min-width: 1px) { rect { fill: red } }</style><rect/>",
            "unsupported-property",
            "@media",
        ),
        (
            '<rect width="1" height="1" style="backdrop-filter:blur(1px)"/>',
            "unsupported-property",
            "backdrop-filter",
        ),
    ],
)
def test_losses_are_named_fail_verify_and_never_reach_the_output(body, code, named):
    source = svg("\n" + body)
    (diagnostic,) = maskport.load(source).diagnostics
    assert (diagnostic.code, diagnostic.effect, diagnostic.line) == (code, "dropped", 2)
    assert named in diagnostic.message
    assert not maskport.verify(source).ok
    assert not any(
        "alert" in maskport.export(maskport.load(source), to).text for to in ("svg", "css")
    )


def test_filters_stay_filters_on_the_web():
    scene = maskport.load(svg('<rect width="2" height="2" style="filter:blur(1px)"/>'))
    for target in ("svg", "css"):
        result = maskport.export(scene, target)
        assert "<feGaussianBlur" in result.text and not result.diagnostics
    assert codes(maskport.export(scene, "openvg")) == ["rasterized"]


@pytest.fixture(scope="module")
def fonts(tmp_path_factory):
    """Two weights of a font of blocks. "a" is 1 em wide (2 in bold), and "ab" is kerned apart."""
    folder = tmp_path_factory.mktemp("fonts")
    for weight, width in ((400, 1000), (700, 2000)):
        pen = TTGlyphPen(None)
        pen.moveTo((0, 0))
        for point in ((0, 1000), (width, 1000), (width, 0)):
            pen.lineTo(point)
        pen.closePath()
        block, blank, builder = pen.glyph(), TTGlyphPen(None).glyph(), FontBuilder(1000)
        glyphs = {".notdef": blank, "space": blank, "a": block, "b": block}
        builder.setupGlyphOrder(list(glyphs))
        builder.setupCharacterMap({32: "space", 97: "a", 98: "b"})
        builder.setupGlyf(glyphs)
        builder.setupHorizontalMetrics(dict.fromkeys(glyphs, (width, 0)))
        builder.setupHorizontalHeader(ascent=1000, descent=0)
        builder.setupNameTable({"familyName": "Blocks", "styleName": str(weight)})
        builder.setupOS2(usWeightClass=weight)
        builder.addOpenTypeFeatures("feature kern { pos a b 1000; } kern;")
        builder.save(folder / f"blocks-{weight}.ttf")
    return folder


def text(body):
    return svg(f'<g font-family="Blocks" font-size="1" transform="translate(0 1)">{body}</g>', 6, 1)


@pytest.mark.parametrize(
    ("body", "grid"),
    [
        ("<text> a   a </text>", "K.K..."),
        ('<text xml:space="preserve"> a  a</text>', ".K..K."),
        ("<text>ab</text>", "K.K..."),
        ('<text x="1 4">aaa</text>', ".K..KK"),
        ('<text>a<tspan dx="1" fill="red">a</tspan>a</text>', "K.RK.."),
        ('<text x="3" text-anchor="middle">aa</text>', "..KK.."),
        ('<text x="6" text-anchor="end">aa</text>', "....KK"),
        ('<text letter-spacing="1">aaa</text>', "K.K.K."),
        ('<text word-spacing="2">a a</text>', "K...K."),
        ('<text font-weight="bold">a</text>', "KK...."),
        ('<text>a<tspan opacity=".5" clip-path="inset(0 1px 0 0)">aa</tspan></text>', "Kk...."),
        ('<text textLength="6">aa</text>', "K....K"),
        (
            '<clipPath id="c"><text x="2">a</text></clipPath><rect y="-1" width="6" height="1" fill="red" clip-path="url(#c)"/>',
            "..R...",
        ),
    ],
)
def test_text_becomes_outlines(body, grid, fonts):
    assert_grid(draw(text(body), font_dir=fonts), grid)


def test_italic_is_slanted_where_the_font_has_none(fonts):
    alpha = draw(text('<text font-style="italic">a</text>'), font_dir=fonts)[0, :2, 3]
    np.testing.assert_allclose(alpha, [255 * 7 / 8, 255 / 8], atol=1)


def test_a_missing_font_is_reported(fonts):
    scene = maskport.load(text('<text font-family="No Such Font, Blocks">a</text>'), font_dir=fonts)
    assert codes(scene) == ["missing-font"]
    assert_grid(maskport.render(scene), "K.....")


@pytest.mark.parametrize("target", ["svg", "css"])
def test_words_stay_as_accessible_names(target, fonts):
    body = '<title>Whole</title><desc>About</desc><g><title>Part</title><text font-family="Blocks" font-size="1" y="1">a b</text></g>'
    written = maskport.export(maskport.load(svg(body), font_dir=fonts), target).text
    assert all(
        words in written for words in ("Whole", "About", "<title>Part</title>", 'aria-label="a b"')
    )
    assert "<text" not in written
