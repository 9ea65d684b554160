"""Run programs on the real OpenVG, on a surface of any kind, with the recorder and without."""

import os
import subprocess

import numpy as np
from openvg_host import STRICT, cc, link_flags, real_prefix

from maskport.io.openvg.recorder import recorder_files

SIDE = 48
SURFACES = {
    # Bits of red, alpha, luminance and mask; samples; whether linear; whether premultiplied.
    "plain": "8 8 0 8 1 0 0",
    "premultiplied": "8 8 0 8 1 0 1",
    "linear": "8 8 0 8 1 1 0",
    "no mask": "8 8 0 0 1 0 0",
    "opaque": "8 0 0 8 1 0 0",
    "opaque linear": "8 0 0 8 1 1 0",
    "565": "5 0 0 4 1 0 0",
    "4444": "4 4 0 4 1 0 0",
    "grey": "0 0 8 8 1 0 0",
    "alpha": "0 8 0 8 1 0 0",
}

_HOST = """
#define EGL_STATIC_LIBRARY
#include <EGL/egl.h>
#include <VG/openvg.h>
#include <VG/vgu.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#define CHECK(condition) if (!(condition)) { fprintf(stderr, "failed: %%s", #condition); exit(1); }
enum { SIDE = %(side)d };
static EGLDisplay display;
static EGLConfig config;
static EGLSurface screen;
static EGLContext context;

static void clear(float r, float g, float b, float a) {
    vgSetfv(VG_CLEAR_COLOR, 4, (VGfloat[]){r, g, b, a});
    vgClear(0, 0, SIDE, SIDE);
}
static VGPath path(void) { return vgCreatePath(0, VG_PATH_DATATYPE_F, 1, 0, 0, 0, VG_PATH_CAPABILITY_ALL); }
static void ink(VGuint color) {
    VGPaint paint = vgCreatePaint();
    vgSetColor(paint, color);
    vgSetPaint(paint, VG_FILL_PATH | VG_STROKE_PATH);
    vgDestroyPaint(paint);
}
static void disc(float x, float y, float size, VGuint color) {
    VGPath p = path();
    vguEllipse(p, x, y, size, size);
    ink(color);
    vgDrawPath(p, VG_FILL_PATH);
    vgDestroyPath(p);
}
static EGLSurface into(VGImage image) {
    EGLSurface target = eglCreatePbufferFromClientBuffer(display, EGL_OPENVG_IMAGE, (EGLClientBuffer)(size_t)image, config, 0);
    CHECK(target && eglMakeCurrent(display, target, target, context));
    return target;
}
static void back(void) { CHECK(eglMakeCurrent(display, screen, screen, context)); }
/* Bytes after which nothing can be read. */
static void *last(int size) {
    char *pages = mmap(0, 1 << 17, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    mprotect(pages + (1 << 16), 1 << 16, PROT_NONE);
    return pages + (1 << 16) - size;
}
%(bodies)s
int main(int count, char **words) {
    static const EGLint names[] = {EGL_RED_SIZE, EGL_ALPHA_SIZE, EGL_LUMINANCE_SIZE, EGL_ALPHA_MASK_SIZE, EGL_SAMPLES};
    static void (*const bodies[])(void) = {%(names)s};
    static VGuint pixels[SIDE][SIDE];
    EGLConfig all[256];
    display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    eglInitialize(display, 0, 0);
    eglBindAPI(EGL_OPENVG_API);
    eglGetConfigs(display, all, 256, &count);
    for (int fits = 0; fits < 5 && count--;) {
        EGLint value;
        config = all[count];
        for (fits = 0; fits < 5; fits++) {
            eglGetConfigAttrib(display, config, names[fits], &value);
            if ((fits == 4 && !value ? 1 : value) != atoi(words[2 + fits])) break;
        }
    }
    CHECK(count >= 0);
    screen = eglCreatePbufferSurface(display, config, (EGLint[]){EGL_WIDTH, SIDE, EGL_HEIGHT, SIDE,
        EGL_VG_COLORSPACE, EGL_VG_COLORSPACE_sRGB + atoi(words[7]),
        EGL_VG_ALPHA_FORMAT, EGL_VG_ALPHA_FORMAT_NONPRE + atoi(words[8]), EGL_NONE});
    context = eglCreateContext(display, config, 0, 0);
    back();
    clear(0, 0, 0, 0);
    bodies[atoi(words[1])]();
    vgReadPixels(pixels[SIDE - 1], -(int)sizeof pixels[0], VG_sABGR_8888, 0, 0, SIDE, SIDE);
    fwrite(pixels, sizeof pixels, 1, stdout);
    return 0;
}
"""


def build_shim(folder):
    for name, text in recorder_files().items():
        (folder / name).write_text(text)
    source = folder / "maskport_recorder.c"
    cc(*STRICT, "-shared", "-fPIC", source, "-o", folder / "shim.so", "-ldl")
    return folder


class Device:
    """One program that holds all the bodies, so that the compiler runs once."""

    def __init__(self, folder, bodies, shim, flags=()):
        self._folder, self._names = folder, list(bodies)
        self._preload = {} if flags else {"LD_PRELOAD": str(shim / "shim.so")}
        functions = (f"static void f{k}(void) {{\n{b}\n}}" for k, b in enumerate(bodies.values()))
        names = ", ".join(f"f{k}" for k in range(len(bodies)))
        source = _HOST % {"side": SIDE, "bodies": "\n".join(functions), "names": names}
        (folder / "device.c").write_text(source)
        cc("-w", *flags, folder / "device.c", "-o", folder / "device", *link_flags(real_prefix()))

    def _run(self, name, surface, environment):
        command = [self._folder / "device", str(self._names.index(name))]
        command += SURFACES.get(surface, surface).split()
        ran = subprocess.run(command, capture_output=True, env=os.environ | environment, timeout=60)
        assert ran.returncode == 0, ran.stderr
        return np.frombuffer(ran.stdout, np.uint8).reshape(SIDE, SIDE, 4)

    def record(self, name, surface="plain"):
        """The device's picture, which the recorder must not change, and the recording."""
        log = self._folder / "run.vglog"
        picture = self._run(name, surface, {"MASKPORT_LOG": str(log)})
        recorded = self._run(name, surface, self._preload | {"MASKPORT_LOG": str(log)})
        np.testing.assert_array_equal(recorded, picture)
        return picture, log.read_bytes()
