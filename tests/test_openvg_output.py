"""The forms that the OpenVG exporter chooses, its C, and the recorder, on a stand-in library."""

import os
import re
import subprocess

import pytest
from cases import LOG_CASES, MANY_CURVES
from openvg_host import STRICT, build_stand_in, cc, link_flags
from support import ROOT, assert_grid, codes, draw, log, svg

import maskport
from maskport.importers.openvg.context import _HANDLERS
from maskport.io.openvg.calls import CALLS

OVERLAPPING = '<rect width="12" height="12" fill="red"/><rect x="4" y="4" width="12" height="12" fill="blue"/>'
CIRCLE = '<clipPath id="m"><circle cx="8" cy="8" r="5"/></clipPath>'
FADE = (
    '<linearGradient id="g"><stop stop-color="#fff"/><stop offset="1"/></linearGradient>'
    '<mask id="m"><rect width="16" height="16" fill="url(#g)"/></mask>'
)


def calls(body, **options):
    result = maskport.export(maskport.load(svg(body, 32, 32)), "openvg", **options)
    return set(re.findall(r"\bvg[A-Z]\w+", result.text)), result


def test_the_importer_handles_every_call_of_the_table():
    assert _HANDLERS.keys() == CALLS.keys()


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
    assert [d.message for d in result.diagnostics] == [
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


@pytest.fixture(scope="module")
def stand_in(tmp_path_factory):
    return build_stand_in(tmp_path_factory.mktemp("openvg"))


@pytest.fixture(scope="module")
def shim(tmp_path_factory):
    from maskport.cli import main

    folder = tmp_path_factory.mktemp("shim")
    assert main(["recorder", "-o", str(folder)]) == 0
    cc(
        *STRICT,
        "-shared",
        "-fPIC",
        folder / "maskport_recorder.c",
        "-o",
        folder / "shim.so",
        "-ldl",
    )
    return folder


def record(body, folder, stand_in, extra=(), **environment):
    (folder / "program.c").write_text(
        f"#include <VG/vgu.h>\nint main(void) {{\n{body}\nreturn 0; }}"
    )
    cc("-std=c99", *extra, folder / "program.c", "-o", folder / "program", *link_flags(stand_in))
    subprocess.run(
        [folder / "program"],
        env=os.environ | environment | {"MASKPORT_LOG": str(folder / "run.vglog")},
        check=True,
    )
    return folder / "run.vglog"


@pytest.mark.parametrize(
    "name",
    ["byte-path", "running-dashes", "child-image", "glyphs", "convolve", "mask-layers", "gauge"],
)
def test_a_preloaded_recording_draws_what_the_program_does(name, shim, stand_in, tmp_path):
    body = LOG_CASES.get(name) or (ROOT / "samples/gauge.vglog").read_text().replace("240", "64")
    recording = record(
        body, tmp_path, stand_in, LD_PRELOAD=str(shim / "shim.so"), MASKPORT_SURFACE="64x64"
    )
    assert maskport.diff(recording, log(body, 64, 64)).identical
    assert "vgFlush" not in recording.read_text(), (
        "the library's calls to itself are not the program's"
    )


def test_a_static_recording_has_frames_and_drops_row_padding(shim, stand_in, tmp_path):
    body = """
        const VGuint padded[2][3] = {{0xFF0000FF, 0x00FF00FF, 7}, {0x0000FFFF, 0xFFFFFFFF, 7}};
        maskport_record_surface(3, 2);
        for (int frame = 0; frame < 2; frame++) {
            vgClear(0, 0, 3, 2);
            vgWritePixels(padded[1], -12, VG_sRGBA_8888, frame, 0, 2, 2);
            maskport_record_frame();
        }
    """
    cc(
        *STRICT,
        "-DMASKPORT_RECORDER_STATIC",
        "-c",
        shim / "maskport_recorder.c",
        "-o",
        tmp_path / "shim.o",
    )
    recording = record(
        body, tmp_path, stand_in, ["-include", shim / "maskport_recorder.h", tmp_path / "shim.o"]
    )
    assert_grid(draw(recording, frame=1), "RG. BW.")
    assert_grid(draw(recording), ".RG .BW")
    with pytest.raises(maskport.MaskportError, match="no frame 3; the log has 2"):
        maskport.load(recording, frame=3)


def test_too_many_curves_become_lines_with_the_same_picture():
    scene = maskport.load(svg(MANY_CURVES, 64, 64))
    written = maskport.export(scene, "openvg")
    assert "VG_CUBIC_TO" not in written.text
    assert set(codes(written)) == {"engine-limit"}
    assert maskport.verify(scene, ["openvg", "c"], tolerance=1).ok
