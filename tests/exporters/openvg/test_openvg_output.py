"""The forms that the OpenVG exporter chooses."""

import re

from cases import MANY_CURVES
from support import codes, draw, svg

import maskport

OVERLAPPING = '<rect width="12" height="12" fill="red"/><rect x="4" y="4" width="12" height="12" fill="blue"/>'
CIRCLE = '<clipPath id="m"><circle cx="8" cy="8" r="5"/></clipPath>'
FADE = (
    '<linearGradient id="g"><stop stop-color="#fff"/><stop offset="1"/></linearGradient>'
    '<mask id="m"><rect width="16" height="16" fill="url(#g)"/></mask>'
)


def calls(body, **options):
    result = maskport.export(maskport.load(svg(body, 32, 32)), "openvg", **options)
    return set(re.findall(r"\bvg[A-Z]\w+", result.text)), result


def test_a_pixel_aligned_clip_is_scissors():
    used, result = calls(
        f'<clipPath id="m"><rect x="2" y="2" width="8" height="8"/></clipPath><g clip-path="url(#m)">{OVERLAPPING}</g>'
    )
    assert "VG_SCISSOR_RECTS" in result.text and not used & {
        "vgMask",
        "vgRenderToMask",
        "vgGetPixels",
    }


def test_one_draw_is_masked_directly():
    used, _ = calls(CIRCLE + '<rect width="16" height="16" clip-path="url(#m)"/>')
    assert "vgRenderToMask" in used and "vgGetPixels" not in used


def test_overlapping_draws_take_a_layer_no_larger_than_their_bounds():
    _, result = calls(f'{CIRCLE}<g clip-path="url(#m)">{OVERLAPPING}</g>')
    assert re.findall(r"vgCreateImage\(\w+, (\d+), (\d+)", result.text) == [("10", "10")]


def test_soft_masks_keep_their_colours_in_linear_light():
    source = svg(
        f'<rect width="16" height="16"/>{FADE}<rect width="16" height="16" fill="#fff" mask="url(#m)"/>',
        16,
        16,
    )
    written = maskport.export(maskport.load(source), "openvg").data
    assert abs(draw(written, coverage_space="linear").astype(int) - draw(source)).max() <= 1
    assert abs(draw(source, coverage_space="linear").astype(int) - draw(source)).max() > 50


def test_without_layers_the_error_is_measured():
    body = f'<mask id="m"><rect width="16" height="16" fill="gray"/></mask><g mask="url(#m)">{OVERLAPPING}</g>'
    used, result = calls(body, layers=False)
    assert "vgGetPixels" not in used
    # Red under blue shows through by a half of a half, in the 8 x 8 pixels that they share.
    assert [d.message.partition(";")[0] for d in result.diagnostics] == [
        "without layers, 64 pixels differ by up to 64 of 255"
    ]
    used, result = calls(f'{FADE}<rect width="16" height="16" mask="url(#m)"/>', layers=False)
    assert "vgGetPixels" not in used and codes(result) == ["rasterized"]


def test_the_old_profile_uses_only_alpha_images():
    used, result = calls(
        f'{CIRCLE}<g clip-path="url(#m)" opacity=".5">{OVERLAPPING}</g>', profile="openvg-1.0"
    )
    assert "vgMask" in used and "VG_A_8" in result.text and "VG_COLOR_TRANSFORM" not in result.text
    assert not used & {"vgRenderToMask", "vgCreateMaskLayer", "vgCopyMask", "vgFillMaskLayer"}


def test_too_many_curves_become_lines_with_the_same_picture():
    scene = maskport.load(svg(MANY_CURVES, 64, 64))
    written = maskport.export(scene, "openvg")
    assert "VG_CUBIC_TO" not in written.text
    assert set(codes(written)) == {"engine-limit"}
    assert maskport.verify(scene, ["openvg", "c"], tolerance=1).ok
