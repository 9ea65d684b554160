"""Frames, surfaces and colour spaces in a replay, against the specification's equations."""

import gzip
import tracemalloc

import numpy as np
import pytest
from cases import new_path
from support import ROOT, assert_alike, assert_grid, codes, draw, log, read_png

import maskport
from maskport.importers.openvg import player  # noqa: F401 (it registers the calls)
from maskport.importers.openvg.context import _HANDLERS
from maskport.io.openvg.calls import CALLS

RECORDING = "#pragma maskport recording\n"
FRAME = "#pragma maskport frame\n"
SHEET = new_path("sheet") + "vguRect(sheet, 0, 0, 99, 99);\n"


def color(*rgba):
    return f"vgSetfv(VG_CLEAR_COLOR, 4, (const VGfloat[]){{{str(rgba)[1:-1]}}});\n"


def ink(rgba):
    return f"{{ VGPaint p = vgCreatePaint(); vgSetColor(p, {rgba}); vgSetPaint(p, 3); vgDestroyPaint(p); }}\n"


def image(fmt, *rgba):
    return f"VGImage i = vgCreateImage({fmt}, 1, 1, 1);{color(*rgba)}vgClearImage(i, 0, 0, 1, 1);"


def gamma(linear):
    return 255 * (1.055 * linear ** (1 / 2.4) - 0.055)


def on(surface, body):
    return f"#pragma maskport surface {surface}\n{body}".encode()


def test_every_call_of_the_table_is_played():
    assert _HANDLERS.keys() == CALLS.keys()


@pytest.mark.parametrize("version", [1, 2])
def test_a_stored_recording_opens_whole(version):
    """Each is from that version's recorder, and its PNG from the Khronos implementation."""
    path = ROOT / f"tests/recordings/version-{version}.vglog"
    assert_alike(draw(path), read_png(path.with_suffix(".png").read_bytes()))


MULTIPLY = ink(0x404040FF) + "vgSeti(VG_IMAGE_MODE, VG_DRAW_IMAGE_MULTIPLY); vgDrawImage(i);"
QUARTER = "vgSeti(VG_COLOR_TRANSFORM, 1); vgSetfv(VG_COLOR_TRANSFORM_VALUES, 8, (VGfloat[]){.25, .25, .25, 1, 0, 0, 0, 0});"
WHITE = color(1, 1, 1, 1) + "vgClear(0, 0, 1, 1);"
HALF_BLACK = WHITE + SHEET + ink(0x00000080) + "vgDrawPath(sheet, VG_FILL_PATH);"


@pytest.mark.parametrize(
    ("surface", "body", "grey"),
    [
        ("", image("VG_sRGBA_8888", 1, 1, 1, 1) + MULTIPLY, 64),
        ("", image("VG_lRGBA_8888", 1, 1, 1, 1) + MULTIPLY, gamma(64 / 255)),
        ("", image("VG_A_8", 0, 0, 0, 1) + MULTIPLY, gamma(64 / 255)),
        ("", image("VG_A_8", 0, 0, 0, 1) + QUARTER + "vgDrawImage(i);", gamma(0.25)),
        (
            "",
            WHITE
            + image("VG_lL_8", 0.5, 0.5, 0.5, 1)
            + "vgSeti(VG_IMAGE_MODE, VG_DRAW_IMAGE_STENCIL); vgDrawImage(i);",
            255 * (1 - 0.214),
        ),
        ("", HALF_BLACK, 127),
        ("linear", HALF_BLACK, gamma(127 / 255)),
        ("L_8", color(0, 1, 0, 0) + "vgClear(0, 0, 1, 1);", gamma(0.7152)),
        ("RGBA_4444", color(0.1, 0.1, 0.1, 1) + "vgClear(0, 0, 1, 1);", 34),
        ("RGB_888", "", 0),
        ("RGB_888", image("VG_sRGBA_8888", 1, 1, 1, 0) + "vgSetPixels(0, 0, i, 0, 0, 1, 1);", 255),
    ],
)
def test_colour_spaces_and_formats(surface, body, grey):
    pixel = maskport.render(maskport.load(on("1 1 " + surface, body)))[0, 0]
    np.testing.assert_allclose(pixel, (grey, grey, grey, 255), atol=1)


@pytest.mark.parametrize(("fmt", "red"), [("VG_sRGBA_8888", 255), ("VG_sRGBA_8888_PRE", 0)])
def test_only_a_straight_image_keeps_a_colour_at_alpha_0(fmt, red):
    body = image(fmt, 1, 0, 0, 0) + (
        "VGuint word; vgGetImageSubData(i, &word, 4, VG_sRGBA_8888, 0, 0, 1, 1);"
        "word |= 255; vgWritePixels(&word, 4, VG_sRGBA_8888, 0, 0, 1, 1);"
    )
    assert maskport.render(maskport.load(log(body, 1, 1)))[0, 0].tolist() == [red, 0, 0, 255]


@pytest.mark.parametrize(
    "arc",
    [
        "VG_SCCWARC_TO_ABS}, (VGfloat[]){2, 1, 9, 9, 0, 2, 1",
        "VG_LCWARC_TO_REL}, (VGfloat[]){2, 1, 9, 9, 0, 0, 0",
    ],
)
def test_an_arc_of_no_length_has_its_caps(arc):
    body = new_path("p") + (
        f"vgAppendPathData(p, 2, (VGubyte[]){{VG_MOVE_TO_ABS, {arc}}}); vgSetf(VG_STROKE_LINE_WIDTH, 2);"
        "vgSeti(VG_STROKE_CAP_STYLE, VG_CAP_SQUARE); vgDrawPath(p, VG_STROKE_PATH);"
    )
    assert_grid(draw(log(body, 4, 2)), ".KK. .KK.")


def test_drawing_into_an_image_stays_vectors_and_has_a_state_of_its_own():
    body = (
        f"{SHEET}VGImage i = vgCreateImage(VG_sRGBA_8888, 2, 1, 1);{ink(0xFF0000FF)}"
        "#pragma maskport bind 2 i\n#pragma maskport target 2\n#pragma maskport context 2\n"
        "vgDrawPath(sheet, VG_FILL_PATH); vgClearImage(i, 0, 0, 1, 1);\n"
        "#pragma maskport target 1\n#pragma maskport context 1\n"
        "vgDrawPath(sheet, VG_FILL_PATH); vgSetPixels(1, 0, i, 0, 0, 2, 1);"
    )
    scene = maskport.load(log(body, 4, 1))
    assert_grid(maskport.render(scene), "RKKR")
    assert [each.message.split()[2] for each in scene.diagnostics] == ["VG_IMAGE_IN_USE_ERROR"]
    assert "<image" not in maskport.export(scene, "svg").text


def test_a_limit_of_the_device_cuts_a_list():
    body = "#pragma maskport limit VG_MAX_DASH_COUNT 2\n" + new_path("p")
    body += "vguLine(p, 0, .5, 6, .5); vgSetfv(VG_STROKE_DASH_PATTERN, 4, (VGfloat[]){1, 1, 4, 4}); vgDrawPath(p, 1);"
    assert_grid(draw(log(body, 6, 1)), "K.K.K.")


def test_what_the_device_took_and_the_replay_cannot_is_a_loss():
    body = "vgSeti(VG_BLEND_MODE, 0x2010);\n#pragma maskport end\n"
    assert codes(maskport.load(log(body))) == ["openvg-error"]
    assert codes(maskport.load(log(RECORDING + body))) == ["not-recorded"]


def test_a_limit_of_the_device_does_not_lift_ours():
    body = "#pragma maskport limit VG_MAX_GAUSSIAN_STD_DEVIATION 1e30\n" + image(
        "VG_A_8", 0, 0, 0, 1
    )
    body += "vgGaussianBlur(vgCreateImage(VG_A_8, 1, 1, 1), i, 1e20, 1, VG_TILE_PAD);"
    with pytest.raises(maskport.MaskportError, match="--max-side"):
        maskport.load(log(body))


def test_a_fault_in_every_frame_is_noted_once():
    assert codes(maskport.load(log(("vgClear(0, 0, 0, 0);\n" + FRAME) * 3))) == ["openvg-error"]


def _dots(count):
    return "".join(f"{color(1, 0, 0, 1)}vgClear({x}, 0, 1, 1);\n{FRAME}" for x in range(count))


def test_a_recording_may_break_off_at_any_byte():
    whole = log(RECORDING + _dots(2), 4, 1)
    rest = f"VGPaint Paint1 = vgCreatePaint();\n{color(0.5, 1e-05, 0, 1)}vgClear(0x0, 0, 4, 1);\n"
    rest += "#pragma maskport surface 4 12\n#pragma maskport fram"
    for length in range(len(rest) + 1):
        assert_grid(draw(whole + rest[:length].encode(), ["recording-cut"]), "RR..")
    assert_grid(draw(whole + b"vgCl", frame=2), "RR..")
    with pytest.raises(maskport.MaskportError, match="no frame 3"):
        maskport.load(whole + b"vgCl", frame=3)


def test_a_first_frame_that_breaks_off_is_a_loss():
    assert codes(maskport.load(log(RECORDING + "vgFlush();\nvgCl"))) == ["not-recorded"]
    with pytest.raises(maskport.MaskportError, match="end of the file"):
        maskport.load(log("vgFlush();\nvgClear(0,"))


def test_a_fault_before_the_end_is_no_cut():
    with pytest.raises(maskport.MaskportError, match="nope is not declared"):
        maskport.load(log(RECORDING + _dots(2) + "vgRotate(nope);\nvgFlush();\nvgFl"))


def test_reading_stops_at_the_frame(tmp_path):
    path = tmp_path / "long.vglog"
    path.write_bytes(log(_dots(2), 4, 1) + b"/* open;\n" * 400_000)
    limits = maskport.Limits(max_input_bytes=500_000)
    assert_grid(draw(path, frame=1, limits=limits), "R...")
    with pytest.raises(maskport.MaskportError, match="--max-input-bytes"):
        maskport.load(path, limits=limits)


def test_a_compressed_recording_may_break_off(tmp_path):
    noise = "".join(f"vgRotate({k * 7919 % 10007});\n" for k in range(300))
    (tmp_path / "a.vglog.gz").write_bytes(gzip.compress(log(_dots(2) + noise, 4, 1))[:-200])
    assert_grid(draw(tmp_path / "a.vglog.gz", ["recording-cut"]), "RR..")


OVERPAINTING = {
    "disc": "vgTranslate(-22, -22);\nvgScale(5, 5);\nvgDrawPath(@, 2);\nvgLoadIdentity();\n",
    "clear": "vgClear(0, 0, 16, 16);\n",
    "part": "vgClear(0, 0, 12, 6);\nvgClear(0, 6, 12, 6);\n",
    "rectangle": "vgDrawPath(sheet, VG_FILL_PATH);\n",
    "mask": "vgClear(0, 0, 16, 16);\nvgMask(0, VG_CLEAR_MASK, 0, 0, 12, 12);\nvgRenderToMask(@, 2, VG_UNION_MASK);\n",
}


@pytest.mark.parametrize("name", OVERPAINTING)
def test_frames_that_are_painted_over_are_forgotten(name):
    frame = (
        f"VGPath @ = vgCreatePath(0, 3, 1, 0, 0, 0, 0xFFF);\nvguEllipse(@, 6, 6, 8, 8);\n"
        f"{OVERPAINTING[name]}vgDrawPath(@, 0x2);\nvgDestroyPath(@);\n{FRAME}"
    )

    def peak(count):
        source = log(SHEET + "".join(frame.replace("@", f"Path{k}") for k in range(count)), 16, 16)
        tracemalloc.start()
        maskport.load(source)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most - 3 * len(source)  # The text, which is shorter than a block here.

    peak(2)
    assert peak(300) < peak(20) + 250_000, "a frame that is kept takes over 2 KB"


def test_what_still_shows_survives_the_frames_after_it():
    body = color(1, 0, 0, 1) + "vgClear(0, 0, 4, 1);" + new_path("p") + "vguRect(p, .5, 0, 2, 1);\n"
    body += (
        f"{ink(0x0000FF00)}vgDrawPath(p, 2);\n{FRAME}{ink(0x000000FF)}vgDrawPath(p, 2);\n{FRAME}"
    )
    np.testing.assert_allclose(draw(log(body, 4, 1))[0, :, 0], (128, 0, 128, 255), atol=1)


def test_scrolling_does_not_nest_without_end():
    frame = f"vgCopyPixels(0, 0, 1, 0, 3, 1); {color(1, 0, 0, 1)}vgClear(3, 0, 1, 1);\n{FRAME}"
    body = (frame + frame.replace("1, 0, 0, 1", "0, 0, 1, 1")) * 200
    assert_grid(draw(log(body, 4, 1), ["openvg-pixels"]), "RBRB")


def test_an_image_that_is_drawn_into_again_and_again_stays_flat():
    frame = "#pragma maskport target 2\nvgClear({}, 0, 1, 1);\n#pragma maskport target 1\n"
    frame += "vgSetPixels(0, 0, i, 0, 0, 200, 1);\n" + FRAME
    body = color(1, 0, 0, 1) + "VGImage i = vgCreateImage(VG_sRGBA_8888, 200, 1, 1);\n"
    body += "#pragma maskport bind 2 i\n" + "".join(map(frame.format, range(199)))
    assert_grid(draw(log(body, 200, 1)), "R" * 199 + ".")
