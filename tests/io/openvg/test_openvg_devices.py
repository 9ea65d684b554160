"""Programs are recorded on a real OpenVG, and each replay is held against what the device drew."""

import pytest
from openvg_device import SURFACES, Device, build_shim
from openvg_host import cc, real_prefix
from support import assert_alike, codes, command

import maskport

IMAGE = "VGImage image = vgCreateImage({}, 32, 32, VG_IMAGE_QUALITY_FASTER);"
RGBA = IMAGE.format("VG_sRGBA_8888")
CLEAR_IMAGE = "vgSetfv(VG_CLEAR_COLOR, 4, (VGfloat[]){{{}}}); vgClearImage(image, {});"
PLACE = "vgSeti(VG_MATRIX_MODE, VG_MATRIX_IMAGE_USER_TO_SURFACE); vgLoadIdentity();"
ON_ANY_SURFACE = {
    "blending": """
        clear(.2, .4, 1, .6); disc(18, 18, 30, 0xFF8000FF); disc(28, 28, 30, 0x00FF4080);
        vgSeti(VG_BLEND_MODE, VG_BLEND_SRC); disc(36, 12, 18, 0xFF00FF80);
        vgSeti(VG_BLEND_MODE, VG_BLEND_DST_IN); disc(12, 36, 18, 0x00000080);
        vgSeti(VG_BLEND_MODE, VG_BLEND_MULTIPLY); disc(24, 24, 14, 0x8080FFFF);""",
    "masking": """
        clear(1, 1, 1, .6); VGPath hole = path(); vguRect(hole, 16, 16, 16, 16);
        vgRenderToMask(hole, VG_FILL_PATH, VG_SUBTRACT_MASK); vgSeti(VG_MASKING, 1); disc(24, 24, 40, 0x2040C0FF);""",
    "layer": f"""
        disc(20, 20, 36, 0x20C040FF); {RGBA} VGImage under = vgCreateImage(VG_sRGBA_8888, 32, 32, 1);
        vgGetPixels(under, 0, 0, 0, 0, 32, 32); vgClear(0, 0, 32, 32); disc(12, 12, 20, 0xFF000099);
        vgGetPixels(image, 0, 0, 0, 0, 32, 32); vgSetPixels(0, 0, under, 0, 0, 32, 32);
        vgDrawImage(image); vgSetPixels(30, 30, image, 4, 4, 16, 16); vgCopyPixels(0, 34, 4, 4, 20, 12);""",
}
PROGRAMS = {
    "an image keeps what it had": f"""
        {RGBA} {CLEAR_IMAGE.format("0, 0, 1, 1", "0, 0, 32, 12")}
        EGLSurface target = into(image); disc(16, 16, 20, 0xFF0000C0); back();
        vgDrawImage(image); {CLEAR_IMAGE.format("0, 1, 0, 1", "0, 24, 32, 8")}
        eglMakeCurrent(display, target, target, context); disc(8, 24, 12, 0x000000FF); back();
        vgSetPixels(24, 24, image, 0, 8, 24, 24);""",
    "each surface has its own mask": f"""
        {RGBA} vgMask(0, VG_CLEAR_MASK, 0, 0, 12, SIDE); vgSeti(VG_MASKING, 1);
        into(image); vgMask(0, VG_CLEAR_MASK, 0, 0, SIDE, 12); disc(16, 16, 32, 0xFF0000FF); back();
        {PLACE} vgTranslate(6, 6); vgDrawImage(image);""",
    "a linear image": f"""
        {IMAGE.format("VG_lRGBA_8888")} into(image);
        clear(0, 0, 0, 1); disc(4, 4, 30, 0xFFFFFF80); back(); vgDrawImage(image);""",
    "an image in use": f"{RGBA} into(image); disc(9, 9, 16, 255); vgClearImage(image, 0, 0, 32, 32); back(); vgDrawImage(image);",
    "a second context and pbuffer": f"""
        {RGBA} vgTranslate(16, 16); vgSeti(VG_BLEND_MODE, VG_BLEND_DST_OVER);
        EGLSurface other = eglCreatePbufferSurface(display, config, (EGLint[]){{EGL_WIDTH, 32, EGL_HEIGHT, 32, EGL_NONE}});
        eglMakeCurrent(display, other, other, eglCreateContext(display, config, context, 0));
        clear(1, 1, 0, 1); disc(16, 16, 20, 0x0000FFFF); vgGetPixels(image, 0, 0, 0, 0, 32, 32);
        back(); vgDrawImage(image); disc(16, 16, 24, 0xFF0000FF);""",
    "a context is replaced": """
        vgTranslate(16, 16); disc(8, 8, 12, 0xFF0000FF);
        eglMakeCurrent(display, 0, 0, 0); eglDestroyContext(display, context);
        context = eglCreateContext(display, config, 0, 0); back(); disc(8, 8, 12, 0x0000FFFF);""",
    "another context takes over": """
        vgTranslate(16, 16); disc(8, 8, 12, 0xFF0000FF);
        context = eglCreateContext(display, config, context, 0); back(); disc(8, 8, 12, 0x0000FFFF);""",
    "frames of the screen": f"""
        {RGBA} for (int k = 0; k < 4; k++) {{
            EGLSurface target = into(image); clear(0, 0, 0, 0); disc(16, 16, 8 + 6 * k, 0xFF0000FF); back();
            eglDestroySurface(display, target); clear(1, 1, 1, 1); vgDrawImage(image); eglSwapBuffers(display, screen);
        }}
        into(image); clear(0, 1, 0, 1); back();""",
    "many scissors": """
        VGint *rects = last(16 * 256);
        for (int k = 0; k < 1024; k++) rects[k] = k % 4 > 1 ? 2 : k % 4 ? k / 64 * 3 : k / 4 % 16 * 3;
        vgSetiv(VG_SCISSOR_RECTS, 1 << 20, rects); vgSeti(VG_SCISSORING, 1); clear(1, 0, 0, 1);""",
    "refused calls": f"""
        {RGBA} VGPath p = path(); void *none = last(0); VGubyte *move = last(1); *move = VG_MOVE_TO_ABS;
        vgSetfv(VG_COLOR_TRANSFORM_VALUES, 1 << 24, last(32)); vgSetParameterfv(0, VG_PAINT_COLOR, 4, none);
        vgLoadMatrix((VGfloat *)last(3)); vgAppendPathData(image, 1 << 20, move, none);
        vgModifyPathCoords(p, 0, 9, none); vgImageSubData(p, none, 4, VG_sRGBA_8888, 0, 0, 9, 9);
        vgWritePixels(none, 4, VG_sRGBA_8888, 0, 0, 9, -9); vgDrawGlyphs(p, 99, none, none, none, 2, 0);
        vgConvolve(image, image, 1 << 14, 1 << 14, 0, 0, none, 1, 0, VG_TILE_PAD);
        vgLookup(image, image, none, none, none, none, 0, 0);
        CHECK(vgGetError() == VG_ILLEGAL_ARGUMENT_ERROR); CHECK(vgGetError() == VG_NO_ERROR);
        CHECK(vguPolygon(p, none, -5, 1) == VGU_ILLEGAL_ARGUMENT_ERROR);
        vgGeti(7); disc(24, 24, 30, 0x00FF00FF); vgGetError(); vgGeti(7); vgFlush(); CHECK(vgGetError());""",
    "pixels beyond the image": f"""
        {RGBA} VGuint *data = last(4 * SIDE * SIDE);
        for (int k = 0; k < SIDE * SIDE; k++) data[k] = k % SIDE < 20 ? 0xFF0000FF : 0x0000FFFF;
        vgWritePixels(data, 4 * SIDE, VG_sRGBA_8888, 0, 0, 1 << 20, 1 << 20);
        vgImageSubData(image, data, 4 * SIDE, VG_sRGBA_8888, -11, -9, SIDE, 1 << 20); vgDrawImage(image);""",
    "an interpolated path is modified": """
        VGPath a = path(), b = path(); VGubyte segments[] = {VG_MOVE_TO_ABS, VG_SQUAD_TO_ABS, VG_HLINE_TO_ABS};
        vgAppendPathData(a, 3, segments, (VGfloat[]){4, 4, 20, 40, 44}); vgInterpolatePath(b, a, a, .5);
        vgModifyPathCoords(b, 1, 2, (VGfloat[]){0, 40, 20, 48, 40, 40, 44, 4}); vgDrawPath(b, VG_FILL_PATH);""",
    "a glow keeps its colour": f"""
        {RGBA} VGImage glow = vgCreateImage(VG_sRGBA_8888, 32, 32, 1); clear(1, 0, 0, 0); disc(16, 16, 14, 0xFF0000FF);
        vgGetPixels(glow, 0, 0, 0, 0, 32, 32); vgCopyImage(image, 0, 0, glow, 0, 0, 32, 32, 0);
        vgGaussianBlur(glow, image, 4, 4, VG_TILE_PAD); clear(1, 1, 1, 1); vgDrawImage(glow);""",
}
for name in ("VG_lRGBA_8888", "VG_lRGBA_8888_PRE", "VG_lL_8", "VG_A_8"):
    PROGRAMS[f"{name} in each mode"] = f"""
        clear(.5, .6, .7, 1); {IMAGE.format(name)} {CLEAR_IMAGE.format(".9, .5, .2, .8", "0, 0, 32, 32")}
        {CLEAR_IMAGE.format("0, .1, .3, 1", "0, 0, 3, 32")} ink(0x40C080FF);
        vgSetfv(VG_COLOR_TRANSFORM_VALUES, 8, (VGfloat[]){{.3, .6, 1, 1, 0, 0, .1, 0}});
        for (int k = 0; k < 6; k++) {{
            {PLACE} vgTranslate(k % 3 * 16, k / 3 * 24); vgScale(4, 2);
            vgSeti(VG_IMAGE_MODE, VG_DRAW_IMAGE_NORMAL + k % 3); vgSeti(VG_COLOR_TRANSFORM, k / 3);
            vgDrawImage(vgChildImage(image, 1, 0, 4, 12));
        }}"""


@pytest.fixture(scope="module")
def shim(tmp_path_factory):
    real_prefix()
    return build_shim(tmp_path_factory.mktemp("shim"))


@pytest.fixture(scope="module")
def device(shim):
    return Device(shim, ON_ANY_SURFACE | PROGRAMS, shim)


def assert_replays(theirs, recording):
    scene = maskport.load(recording)
    assert not any(each.is_loss for each in scene.diagnostics)
    assert_alike(maskport.render(scene), theirs)


@pytest.mark.parametrize("surface", SURFACES)
@pytest.mark.parametrize("name", ON_ANY_SURFACE)
def test_every_kind_of_surface(name, surface, device):
    assert_replays(*device.record(name, surface))


@pytest.mark.parametrize("name", PROGRAMS)
def test_program(name, device):
    assert_replays(*device.record(name))


def test_each_refused_call_is_noted(device):
    assert codes(maskport.load(device.record("refused calls")[1])) == ["openvg-error"] * 11


def static_device(folder, shim, name, *flags):
    source, header = (shim / f"maskport_recorder.{kind}" for kind in "ch")
    built = folder / "static.o"
    cc("-DMASKPORT_RECORDER_STATIC", *flags, "-c", source, "-o", built)
    flags = (*flags, "-DEGL_STATIC_LIBRARY", "-include", header, built)
    return Device(folder, {name: (ON_ANY_SURFACE | PROGRAMS)[name]}, shim, flags)


def test_a_static_build_follows_egl_when_asked(shim, tmp_path):
    name = "frames of the screen"
    assert_replays(*static_device(tmp_path, shim, name, "-DMASKPORT_RECORDER_EGL").record(name))


def test_a_static_build_that_is_not_asked_says_what_it_missed(shim, tmp_path):
    name = "each surface has its own mask"
    scene = maskport.load(static_device(tmp_path, shim, name).record(name)[1])
    assert (
        "-DMASKPORT_RECORDER_EGL" in scene.diagnostics[0].message and scene.diagnostics[0].is_loss
    )
    assert_replays(*static_device(tmp_path, shim, "masking").record("masking", "opaque"))


@pytest.mark.parametrize("name", ["a context is replaced", "another context takes over"])
def test_a_change_of_context_is_followed_or_reported(name, shim, tmp_path):
    assert_replays(*static_device(tmp_path, shim, name, "-DMASKPORT_RECORDER_EGL").record(name))
    (tmp_path / "missed.vglog").write_bytes(static_device(tmp_path, shim, name).record(name)[1])
    ran = command("render", "missed.vglog", "-o", "out.png", "--strict", cwd=tmp_path)
    assert ran.returncode == 1 and "a change of EGL context" in ran.stderr
