"""Against a real OpenVG. It must use a box filter and apply coverage in the surface's space."""

import re

import numpy as np
import pytest
from cases import LOG_CASES, MANY_CURVES, SVG_CASES
from openvg_host import STRICT, cc, play, real_prefix
from support import ROOT, assert_alike, draw, each_sample, log, svg

import maskport

KINDS = ("Path", "Paint", "Image", "MaskLayer")
STATE = """
static VGfloat state[2][1024];
static void note_state(VGfloat *to) {
    static const int scalars[] = {0x1100, 0x1101, 0x1102, 0x1103, 0x1104, 0x1105, 0x1110, 0x1111, 0x1112,
        0x1113, 0x1115, 0x1116, 0x1130, 0x1131, 0x1150, 0x1151, 0x1152, 0x1170};
    static const int vectors[] = {0x1106, 0x1114, 0x1120, 0x1121, 0x1171};
    int k, mode = vgGeti(VG_MATRIX_MODE);
    for (k = 0; k < 18; k++) *to++ = vgGetf(scalars[k]);
    for (k = 0; k < 5; k++) { *to++ = vgGetVectorSize(vectors[k]); vgGetfv(vectors[k], to[-1], to); to += 16; }
    for (k = 0; k < 5; k++) { vgSeti(VG_MATRIX_MODE, 0x1400 + k); vgGetMatrix(to); to += 9; }
    vgSeti(VG_MATRIX_MODE, mode);
    *to++ = vgGetPaint(VG_FILL_PATH) & 0xFFFF;
    *to++ = vgGetPaint(VG_STROKE_PATH) & 0xFFFF;
}
"""
ODD_STATE = """
VGPaint mine = vgCreatePaint();
vgSetPaint(mine, VG_FILL_PATH | VG_STROKE_PATH);
for (int k = 0; k < 5; k++) { vgSeti(VG_MATRIX_MODE, 0x1400 + k); vgRotate(30); vgScale(k, 2); }
vgMask(0, VG_CLEAR_MASK, 0, 0, 1000, 40);
vgSetiv(VG_SCISSOR_RECTS, 4, (VGint[]){1, 2, 3, 4});
vgSetfv(VG_STROKE_DASH_PATTERN, 2, (VGfloat[]){1, 2});
vgSetfv(VG_CLEAR_COLOR, 4, (VGfloat[]){1, 0, 0, 1});
vgSetfv(VG_COLOR_TRANSFORM_VALUES, 8, (VGfloat[]){0, 0, 0, 0, 1, 1, 1, 1});
vgSeti(VG_COLOR_TRANSFORM, 1); vgSeti(VG_MASKING, 1); vgSeti(VG_SCISSORING, 1);
vgSeti(VG_BLEND_MODE, VG_BLEND_DST_IN); vgSeti(VG_IMAGE_MODE, VG_DRAW_IMAGE_STENCIL);
vgSeti(VG_FILTER_CHANNEL_MASK, VG_RED); vgSeti(VG_FILTER_FORMAT_LINEAR, 1);
"""
SHOW_MASK = """
vgSeti(VG_MATRIX_MODE, VG_MATRIX_PATH_USER_TO_SURFACE); vgLoadIdentity();
vgSeti(VG_MATRIX_MODE, VG_MATRIX_FILL_PAINT_TO_USER); vgLoadIdentity();
vgSeti(VG_SCISSORING, 0); vgSeti(VG_BLEND_MODE, VG_BLEND_SRC);
VGPath all = vgCreatePath(0, VG_PATH_DATATYPE_F, 1, 0, 0, 0, VG_PATH_CAPABILITY_ALL);
vguRect(all, 0, 0, 1000, 1000);
vgSeti(VG_MASKING, 0); vgSetfv(VG_CLEAR_COLOR, 4, (VGfloat[]){0, 0, 0, 0}); vgClear(0, 0, 1000, 1000);
vgSeti(VG_MASKING, 1); vgDrawPath(all, VG_FILL_PATH);
"""


@pytest.mark.parametrize("name", LOG_CASES)
def test_logs_are_read_as_a_real_openvg_plays_them(name, tmp_path):
    scene = maskport.load(log(LOG_CASES[name], 64, 64))
    assert not any(diagnostic.is_loss for diagnostic in scene.diagnostics)
    theirs = play(tmp_path, LOG_CASES[name], 64, 64)
    assert_alike(maskport.render(scene), theirs)
    assert_alike(theirs, play(tmp_path, maskport.export(scene, "openvg").text, 64, 64))


@pytest.mark.parametrize("name", SVG_CASES)
@pytest.mark.parametrize("profile", ["faithful", "openvg-1.0"])
def test_our_logs_draw_the_source(name, profile, tmp_path):
    scene = maskport.load(svg(SVG_CASES[name], 64, 64))
    written = maskport.export(scene, "openvg", profile=profile).text
    assert_alike(maskport.render(scene), play(tmp_path, written, 64, 64))


def _counting(art):
    """Wrappers, by the linker, that count the handles which the generated code holds."""
    used = [kind for kind in KINDS if f"vgCreate{kind}(" in art.read_text()]
    wrappers = "".join(
        f"VGHandle __real_vgCreate{kind}({parameters}); void __real_vgDestroy{kind}(VGHandle);"
        f"VGHandle __wrap_vgCreate{kind}({parameters}) {{ alive++; return __real_vgCreate{kind}({names}); }}"
        f"void __wrap_vgDestroy{kind}(VGHandle h) {{ alive--; __real_vgDestroy{kind}(h); }}"
        for kind, parameters in zip(KINDS, (
            "int a, int b, float c, float d, int e, int f, int g", "void", "int a, int b, int c, int d", "int a, int b",
        ))
        if kind in used
        for names in [", ".join(re.findall(r" (\w)\b", parameters))]
    )  # fmt: skip
    flags = [f"-Wl,--wrap=vg{verb}{kind}" for kind in used for verb in ("Create", "Destroy")]
    return "static int alive;" + wrappers, flags


@each_sample
def test_generated_c_draws_at_an_offset_and_leaves_no_trace(sample, tmp_path):
    art = tmp_path / "art.c"
    maskport.convert(sample, art, width=120)
    cc(*STRICT, f"-I{real_prefix()}/include", "-c", art, "-o", tmp_path / "art.o")
    wrappers, flags = _counting(art)
    top = f'#include "{tmp_path}/art.h"\n{STATE}{wrappers}'
    body = ODD_STATE + (
        "int before = alive; note_state(state[0]); CHECK(art_init() == VG_NO_ERROR); CHECK(alive > before);"
        "art_draw(9, 5); art_destroy(); art_destroy(); note_state(state[1]);"
        "CHECK(alive == before); CHECK(!memcmp(state[0], state[1], sizeof state[0]));"
    )
    expected = np.pad(draw(sample, width=120), ((15, 5), (9, 11), (0, 0)))
    assert_alike(expected, play(tmp_path, body, 140, 140, top, [tmp_path / "art.o", *flags]))
    mask = play(tmp_path, body + SHOW_MASK, 140, 140, top, [tmp_path / "art.o", *flags])[..., 3]
    assert (mask[:100] == 255).all() and not mask[100:].any(), "the caller's mask is as it was"


@pytest.mark.parametrize(
    "name", ["gauge", "glyphs", "path-editing", "pixel-copies", "child-image", "byte-path"]
)
def test_a_recorded_program_replays_to_the_same_picture(name, tmp_path, cli):
    real_prefix()
    body, size = (
        (LOG_CASES[name], 64)
        if name in LOG_CASES
        else ((ROOT / "samples/gauge.vglog").read_text(), 240)
    )
    cli("recorder", "-o", tmp_path)
    cc(
        *STRICT,
        "-shared",
        "-fPIC",
        tmp_path / "maskport_recorder.c",
        "-o",
        tmp_path / "shim.so",
        "-ldl",
    )
    environment = {
        "LD_PRELOAD": str(tmp_path / "shim.so"),
        "MASKPORT_LOG": str(tmp_path / "run.vglog"),
    }
    theirs = play(tmp_path, body, size, size, environment=environment)
    assert_alike(maskport.render(maskport.load(tmp_path / "run.vglog")), theirs)
    np.testing.assert_array_equal(
        play(tmp_path, (tmp_path / "run.vglog").read_text(), size, size), theirs
    )


def test_more_curves_than_it_can_fill_are_still_drawn(tmp_path):
    source = svg(MANY_CURVES, 64, 64)
    assert_alike(
        draw(source), play(tmp_path, maskport.export(maskport.load(source), "openvg").text, 64, 64)
    )
