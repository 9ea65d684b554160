"""Clips and masks, with pictures from the equations of CSS Masking."""

import pytest
from support import assert_grid, draw, svg

import maskport

SHEET = '<rect width="4" height="1" {}/>'
CLIPPED, MASKED = SHEET.format('clip-path="url(#c)"'), SHEET.format('mask="url(#m)"')


def cell(x, width=1, rest=""):
    return f'<rect x="{x}" width="{width}" height="1" {rest}/>'


WHITE = 'fill="#fff"'
CASES = {
    "children are united": (f'<clipPath id="c">{cell(0)}{cell(2)}</clipPath>{CLIPPED}', "K.K."),
    "clip-rule": ('<clipPath id="c" clip-rule="evenodd"><path d="M0 0h3v1H0zM1 0h3v1H1z"/></clipPath>' + CLIPPED, "K..K"),
    "paint is ignored": (f'<clipPath id="c">{cell(1, rest="""fill="none" stroke="red" opacity="0" """)}</clipPath>{CLIPPED}', ".K.."),
    "clip on a child": (f'<clipPath id="d">{cell(1, 3)}</clipPath><clipPath id="c">{cell(0, 2, """clip-path="url(#d)" """)}{cell(3)}</clipPath>{CLIPPED}', ".K.K"),
    "clip on a clip": (f'<clipPath id="d">{cell(1, 2)}</clipPath><clipPath id="c" clip-path="url(#d)" transform="translate(2)">{cell(0, 2)}</clipPath>{CLIPPED}', "..K."),
    "use as a child": (f'<defs>{cell(0, rest="""id="r" """)}</defs><clipPath id="c"><use href="#r" x="2"/></clipPath>{CLIPPED}', "..K."),
    "empty clip": ('<clipPath id="c"/>' + CLIPPED, "...."),
    "hidden children": (f'<clipPath id="c">{cell(0, rest="""display="none" """)}{cell(1, rest="""visibility="hidden" """)}{cell(3)}</clipPath>{CLIPPED}', "...K"),
    "clip in box units": ('<clipPath id="c" clipPathUnits="objectBoundingBox"><rect x=".5" width=".5" height="1"/></clipPath>' + cell(2, 2, 'clip-path="url(#c)"'), "...K"),
    "box without area": ('<clipPath id="c" clipPathUnits="objectBoundingBox"><rect width="1" height="1"/></clipPath><path d="M0 .5H4" stroke="#000" clip-path="url(#c)"/>', "...."),
    "first of two ids": (f'<clipPath id="c">{cell(0)}</clipPath><clipPath id="c">{cell(1)}</clipPath>{CLIPPED}', "K..."),
    "basic shape": (SHEET.format('style="clip-path:inset(0 25% 0 2px)"'), "..K."),
    "viewport": (f'<svg x="1" width="2">{cell(-1, 4)}</svg>', ".KK."),
    "visible overflow": (f'<svg x="1" width="1" overflow="visible">{cell(0, 2)}</svg>', ".KK."),
    "luminance times alpha": (f'<mask id="m">{cell(0, rest=WHITE)}{cell(1, rest="""fill="gray" """)}{cell(2, rest="""fill="gray" opacity=".5" """)}{cell(3)}</mask>{MASKED}', "Kkq."),
    "alpha as attribute": (f'<mask id="m" mask-type="alpha">{cell(0)}{cell(1, rest="""opacity=".5" """)}</mask>{MASKED}', "Kk.."),
    "alpha as style": (f'<style>mask{{mask-type:alpha}}</style><mask id="m">{cell(3)}</mask>{MASKED}', "...K"),
    "linear light": (f'<mask id="m" color-interpolation="linearRGB">{cell(0, 2, """fill="#bcbcbc" """)}</mask>{MASKED}', "kk.."),
    "inherits from the mask": (f'<mask id="m" {WHITE}>{cell(1)}</mask>{MASKED}', ".K.."),
    "region": (f'<mask id="m" {WHITE} maskUnits="userSpaceOnUse" x="1" width="50%">{cell(0, 4)}</mask>{MASKED}', ".KK."),
    "default region is the box and a tenth": (f'<mask id="m" {WHITE}><rect x="-9" y="-9" width="30" height="30"/></mask><rect x="1" y="-9" width="10" height="30" transform="translate(1)" stroke="#000" stroke-width="4" mask="url(#m)"/>', ".KKK"),
    "content in box units": (f'<mask id="m" {WHITE} maskContentUnits="objectBoundingBox"><rect width=".25" height="1"/></mask>{MASKED}', "K..."),
    "the group is masked as a whole": (f'<mask id="m" fill="gray">{cell(0, 4)}</mask><g mask="url(#m)">{cell(0, 2)}{cell(1, 2)}</g>', "kkk."),
    "masks multiply": (f'<mask id="m" fill="gray">{cell(0, 3)}</mask><g mask="url(#m)">{cell(0)}{cell(1, 3, """mask="url(#m)" """)}</g>', "kqq."),
    "empty mask": ('<mask id="m"/>' + MASKED, "...."),
}  # fmt: skip


@pytest.mark.parametrize("name", CASES)
def test_picture(name):
    body, grid = CASES[name]
    assert_grid(draw(svg(body, 4, 1)), grid)


@pytest.mark.parametrize(
    ("body", "code", "grid"),
    [
        (CLIPPED, "broken-reference", "KKKK"),
        (MASKED, "broken-reference", "KKKK"),
        (
            f'<clipPath id="c"><g>{cell(0)}</g>{cell(1)}</clipPath>{CLIPPED}',
            "invalid-value",
            ".K..",
        ),
        (
            f'<clipPath id="c" clip-path="url(#c)">{cell(1)}</clipPath>{CLIPPED}',
            "reference-cycle",
            ".K..",
        ),
        (
            f'<mask id="m" {WHITE}><g mask="url(#m)">{cell(2)}</g></mask>{MASKED}',
            "reference-cycle",
            "..K.",
        ),
    ],
)
def test_faults_are_noted_and_treated_as_in_a_browser(body, code, grid):
    assert_grid(draw(svg(body, 4, 1), [code]), grid)


def test_luminance_weighs_the_channels():
    cells = "".join(
        cell(x, rest=f'fill="{color}"') for x, color in enumerate(("red", "lime", "blue"))
    )
    assert draw(svg(f'<mask id="m">{cells}</mask>{MASKED}', 4, 1))[0, :, 3].tolist() == [
        54,
        182,
        18,
        0,
    ]


def test_one_mask_can_be_drawn_alone():
    scene = maskport.load(
        svg(f'<mask id="m" {WHITE}>{cell(1, 2)}</mask>{cell(0, 2, """mask="url(#m)" """)}', 4, 1)
    )
    assert_grid(maskport.render(scene, mask="m")[:, :2], ".W")
    with pytest.raises(maskport.MaskportError, match=r'no mask named "x".*it has m'):
        maskport.render(scene, mask="x")
