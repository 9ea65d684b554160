"""Generated C in a host program on a real OpenVG, as test_openvg_real.py describes it."""

import re
import shutil
import subprocess

import numpy as np
import pytest
from c_cases import ART, TURNED, as_c, placed
from openvg_host import STRICT, cc, play, real_prefix
from support import ROOT, SHARED, assert_alike, draw, each_sample, require, svg

import maskport
from maskport.geometry import Affine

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


def hosted(folder, source, body, size=64, surface="RGBA", **options):
    """The picture after `body`, in a program that has the source as `art`."""
    maskport.convert(source, folder / "art.c", **options)
    top = f'#include "{folder}/art.h"\n{STATE}'
    return play(folder, body, size, size, top, [folder / "art.c"], surface=surface)


READY = "CHECK(art_init() == VG_NO_ERROR);"
DRAWN = "CHECK(art_draw_transformed(ART_COLOR) == VG_NO_ERROR);"
REFUSED = "CHECK(art_init() == VG_UNSUPPORTED_IMAGE_FORMAT_ERROR);"
GREY = "vgSetfv(VG_CLEAR_COLOR, 4, (VGfloat[]){.5f, .5f, .5f, 1}); vgClear(0, 0, 64, 64);"


@each_sample
def test_it_turns_under_the_callers_matrix_scissors_and_mask(sample, tmp_path):
    matrix = Affine.translate(-40, -40).then(Affine.rotate(35)).then(Affine.translate(50, 60))
    body = (
        f"{READY}{ODD_STATE} vgSeti(VG_MATRIX_MODE, VG_MATRIX_PATH_USER_TO_SURFACE); {as_c(matrix)}"
        "vgSetiv(VG_SCISSOR_RECTS, 8, (VGint[]){0, 0, 60, 90, 40, 70, VG_MAXINT, VG_MAXINT});"
        f"note_state(state[0]); {DRAWN} note_state(state[1]);"
        "CHECK(!memcmp(state[0], state[1], sizeof state[0]));"
    )
    allowed = np.zeros((120, 120, 1), bool)
    allowed[40:90, :60] = allowed[70:, 40:] = True
    expected = placed(sample, matrix, 120, width=80) * allowed[::-1]
    assert_alike(expected, hosted(tmp_path, sample, body, 120, width=80))
    mask = hosted(tmp_path, sample, body + SHOW_MASK, 120, width=80)[..., 3]
    assert (mask[:80] == 255).all() and not mask[80:].any(), "the caller's mask is as it was"


@pytest.mark.parametrize("name", ART)
@pytest.mark.parametrize("matrix", [TURNED, Affine.translate(-9, 44)], ids=["turned", "scrolled"])
def test_each_kind_of_art_follows_the_matrix(name, matrix, tmp_path):
    drawn = hosted(tmp_path, ART[name], READY + as_c(matrix) + DRAWN)
    assert_alike(placed(ART[name], matrix, 64), drawn)


def test_overlapping_scissors_do_not_draw_twice(tmp_path):
    scissors = (
        "vgSetiv(VG_SCISSOR_RECTS, 12, (VGint[]){0, 0, 20, 32, 10, 0, 22, 32, 4, 4, -1, 9});"
        "vgSeti(VG_SCISSORING, VG_TRUE);"
    )
    drawn = hosted(tmp_path, ART["layer"], READY + scissors + DRAWN, 32)
    assert abs(drawn[..., 3].astype(int) - draw(ART["layer"])[..., 3]).max() <= 1


@pytest.mark.parametrize("surface", ["RGBX", "RGB565", "RGBA5551", "maskless"])
def test_init_refuses_a_surface_that_lacks_something_and_leaves_it_as_it_was(surface, tmp_path):
    body = f"{GREY}{REFUSED} art_draw(0, 0); CHECK(art_draw_transformed(0) == VG_BAD_HANDLE_ERROR);"
    pixels = hosted(tmp_path, ROOT / "samples/sunset.svg", body, surface=surface, width=64)
    assert (pixels == pixels[0, 0]).all()


def test_on_the_old_profile_init_finds_out_about_the_mask(tmp_path):
    hosted(tmp_path, ART["masked"], REFUSED, surface="maskless", profile="openvg-1.0")
    drawn = hosted(tmp_path, ART["masked"], READY + "art_draw(0, 0);", 32, profile="openvg-1.0")
    assert_alike(draw(ART["masked"]), drawn)


@pytest.mark.parametrize(
    ("name", "surface", "options"),
    [
        ("masked layer", "maskless RGB565", {"profile": "flat"}),
        ("masked", "RGB565", {}),
        ("bitmap mask", "RGBX", {"layers": False}),
    ],
)
def test_what_needs_no_alpha_turns_without_it(name, surface, options, tmp_path):
    body = GREY + READY + as_c(TURNED) + DRAWN
    drawn = hosted(tmp_path, ART[name], body, surface=surface, **options)
    art = placed(ART[name], TURNED, 64) / 255
    expected = np.full_like(drawn, 255)
    expected[..., :3] = art[..., :3] * art[..., 3:] * 255 + 128 * (1 - art[..., 3:])
    assert_alike(expected, drawn)


def test_without_a_mask_cut_art_makes_quarter_turns_and_refuses_others(tmp_path):
    quarter = Affine.rotate(90).then(Affine.translate(50, 10))
    body = (
        f"{READY}{as_c(TURNED)}"
        "CHECK(art_draw_transformed(ART_COLOR) == VG_UNSUPPORTED_IMAGE_FORMAT_ERROR);"
        f"vgLoadIdentity(); vgTranslate(50, 10); vgRotate(90); {DRAWN}"
    )
    drawn = hosted(tmp_path, ART["overflowing"], body, surface="maskless")
    assert_alike(placed(ART["overflowing"], quarter, 64), drawn)


def test_a_destroyed_paint_raises_nothing_and_a_waiting_error_stays(tmp_path):
    body = f"""{READY}
        VGPaint dead = vgCreatePaint(), living = vgCreatePaint();
        vgSetPaint(dead, VG_FILL_PATH); vgDestroyPaint(dead); vgSetPaint(living, VG_STROKE_PATH);
        art_draw(0, 0);
        CHECK(vgGetError() == VG_NO_ERROR);
        CHECK(vgGetPaint(VG_FILL_PATH) == VG_INVALID_HANDLE && vgGetPaint(VG_STROKE_PATH) == living);
        vgSeti(VG_FILL_RULE, 0); art_draw(99, 99); CHECK(vgGetError() == VG_ILLEGAL_ARGUMENT_ERROR);
        vgDestroyPath(living); art_draw(99, 99); CHECK(vgGetError() == VG_BAD_HANDLE_ERROR);
    """
    assert_alike(draw(ART["dashed"]), hosted(tmp_path, ART["dashed"], body, 32))


def test_the_colour_is_current_color(tmp_path):
    body = READY + "art_draw_transformed(0x20C040FF);"
    recolored = ART["themed"].replace(b"currentColor", b"#20c040")
    assert_alike(draw(recolored), hosted(tmp_path, ART["themed"], body, 32))


@pytest.mark.parametrize("profile", ["faithful", "openvg-1.0"])
def test_it_is_clean_as_cpp(profile, tmp_path, cli):
    prefix = real_prefix()
    if not shutil.which("c++"):
        pytest.skip("there is no C++ compiler")
    for name, source in {**ART, "empty": svg("")}.items():
        (tmp_path / f"{name}.svg").write_bytes(source)
    cli(
        "convert", *tmp_path.glob("*.svg"), "-o", tmp_path / "a.c", "--bundle", "--profile", profile
    )
    for standard in ("c++98", "c++20"):
        flags = [f"-std={standard}", *STRICT[1:], "-fsyntax-only", f"-isystem{prefix}/include"]
        subprocess.run(["c++", "-x", "c++", *flags, tmp_path / "a.c"], check=True)


def test_the_round_flags_are_small_and_drawn_right(tmp_path):
    include = f"-I{real_prefix()}/include"
    flags = sorted((SHARED / "corpus/wild").glob("circle-flags*.svg"))
    require(flags, "the reference corpus")
    maskport.bundle(flags, tmp_path / "art.c", width=48, height=48, jobs=1)
    cc(
        "-Os",
        "-Wstack-usage=1024",
        *STRICT,
        include,
        "-c",
        tmp_path / "art.c",
        "-o",
        tmp_path / "art.o",
    )
    sections = subprocess.run(["size", "-A", tmp_path / "art.o"], capture_output=True, text=True)
    assert 0 < sum(map(int, re.findall(r"^\.text\S* +(\d+)", sections.stdout, re.M))) <= 8000
    turned = Affine.translate(-24, -24).then(Affine.rotate(40)).then(Affine.translate(28, 28))
    body = f"""{READY} for (int k = 0; k < ART_COUNT; k++) {{
        art_draw(k, 56 * k, 0);
        vgLoadIdentity(); vgTranslate(56 * k + 28, 56 + 28); vgRotate(40); vgTranslate(-24, -24);
        CHECK(art_draw_transformed(k, ART_COLOR) == VG_NO_ERROR);
    }}"""
    drawn = play(tmp_path, body, 56 * len(flags), 112, '#include "art.h"', [tmp_path / "art.o"])
    rows = [[placed(flag, matrix, 56, width=48) for flag in flags] for matrix in (turned, Affine())]
    assert_alike(np.vstack([np.hstack(row) for row in rows]), drawn)


@pytest.mark.parametrize("tile", [7, 200])
def test_the_size_of_the_tiles_does_not_show(tile, tmp_path):
    body = READY + as_c(TURNED) + DRAWN
    usual = hosted(tmp_path, ART["luminance"], body)
    macros = [f"-DART_TILE_WIDTH={tile}", f"-DART_TILE_HEIGHT={tile + 3}", "-DART_SAVED_RECTS=1"]
    drawn = play(tmp_path, body, 64, 64, '#include "art.h"', [tmp_path / "art.c", *macros])
    assert usual.any() and abs(drawn.astype(int) - usual).max() <= 1
