"""Compile C against an OpenVG: the real one under OPENVG_PREFIX, or a stand-in that draws nothing."""

import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from support import require

from maskport.io.openvg.calls import CALLS
from maskport.io.openvg.enums import CONSTANTS

STRICT = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"]
_TYPES = {
    "void": "void", "int": "VGint", "enum": "VGint", "bits": "VGuint", "handle": "VGHandle",
    "float": "VGfloat", "short": "VGshort", "ubyte": "VGubyte",
}  # fmt: skip

# The bits of red, green and alpha, and whether there is a mask.
SURFACES = {
    "RGBA": "8, 8, 8, 1",
    "RGBX": "8, 8, 0, 1",
    "RGB565": "5, 6, 0, 1",
    "RGBA5551": "5, 5, 1, 1",
    "maskless": "8, 8, 8, 0",
    "maskless RGB565": "5, 6, 0, 0",
}

# Opens a surface, runs `play`, and writes the pixels, top row first.
_HOST = """
#define EGL_STATIC_LIBRARY
#include <EGL/egl.h>
#include <VG/openvg.h>
#include <VG/vgu.h>
#include <stdio.h>
#include <string.h>
#define CHECK(condition) if (!(condition)) { fprintf(stderr, "failed: %%s", #condition); return 1; }
%(top)s
static int play(void) {
%(body)s
    return 0;
}
static int fits(EGLDisplay display, EGLConfig config) {
    const EGLint names[] = {EGL_RED_SIZE, EGL_GREEN_SIZE, EGL_ALPHA_SIZE, EGL_ALPHA_MASK_SIZE, EGL_SAMPLES};
    EGLint sizes[5];
    for (int k = 0; k < 5; k++) eglGetConfigAttrib(display, config, names[k], sizes + k);
    sizes[3] = sizes[3] > 0;
    return sizes[4] <= 1 && !memcmp(sizes, (EGLint[]){%(bits)s}, 4 * sizeof *sizes);
}
int main(void) {
    static VGuint pixels[%(height)d][%(width)d];
    EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    EGLConfig config, configs[256];
    EGLSurface surface;
    EGLint count, k = 0;
    eglInitialize(display, 0, 0);
    eglBindAPI(EGL_OPENVG_API);
    eglGetConfigs(display, configs, 256, &count);
    while (k < count && !fits(display, configs[k])) k++;
    CHECK(k < count);
    config = configs[k];
    surface = eglCreatePbufferSurface(display, config, (EGLint[]){EGL_WIDTH, %(width)d, EGL_HEIGHT, %(height)d, EGL_NONE});
    CHECK(eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, 0, 0)));
    vgClear(0, 0, %(width)d, %(height)d);
    if (play()) return 1;
    CHECK(vgGetError() == VG_NO_ERROR);
    vgReadPixels(pixels, sizeof pixels[0], VG_sABGR_8888, 0, 0, %(width)d, %(height)d);
    for (count = %(height)d; count--;) fwrite(pixels[count], sizeof pixels[0], 1, stdout);
    return 0;
}
"""


def cc(*arguments):
    require(shutil.which("cc"), "a C compiler")
    built = subprocess.run(["cc", *map(str, arguments)], capture_output=True, text=True)
    assert built.returncode == 0, built.stderr


def link_flags(prefix):
    # The Khronos implementation keeps addresses in 32-bit handles.
    return [
        "-no-pie",
        f"-I{prefix}/include",
        f"-L{prefix}/lib",
        f"-Wl,-rpath,{prefix}/lib",
        "-lOpenVG",
        "-lm",
    ]


def real_prefix():
    if not os.environ.get("OPENVG_PREFIX"):
        pytest.skip("OPENVG_PREFIX names no OpenVG implementation")
    return Path(os.environ["OPENVG_PREFIX"])


def play(folder, body, width, height, top="", extra=(), environment=None, surface="RGBA"):
    """The picture that the real implementation draws."""
    prefix = real_prefix()
    (folder / "host.c").write_text(
        _HOST
        % {"top": top, "body": body, "width": width, "height": height, "bits": SURFACES[surface]}
    )
    cc("-std=c99", folder / "host.c", *extra, "-o", folder / "host", *link_flags(prefix))
    ran = subprocess.run(
        [folder / "host"], capture_output=True, timeout=300, env=os.environ | (environment or {})
    )
    assert ran.returncode == 0, ran.stderr
    return np.frombuffer(ran.stdout, np.uint8).reshape(height, width, 4)


def _prototype(call):
    def declaration(parameter):
        if parameter.kind in ("out", "coords", "pixels"):
            return f"{'' if parameter.kind == 'out' else 'const '}void *{parameter.name}"
        return f"{'const ' * bool(parameter.length)}{_TYPES[parameter.kind]} {'*' * bool(parameter.length)}{parameter.name}"

    return f"{_TYPES[call.returns]} {call.name}({', '.join(map(declaration, call.parameters)) or 'void'})"


def build_stand_in(prefix):
    """A library that counts `calls` and handles `alive`, and fails the creation numbered `fail_at`."""
    (prefix / "include/VG").mkdir(parents=True)
    (prefix / "lib").mkdir()
    types = (
        "typedef int VGint, VGErrorCode; typedef float VGfloat; typedef short VGshort;"
        "typedef signed char VGbyte; typedef unsigned char VGubyte;"
        "typedef unsigned VGuint, VGHandle, VGPath, VGPaint, VGImage, VGMaskLayer, VGFont, VGbitfield;"
        "typedef int VGParamType, VGPaintMode, VGMaskOperation, VGImageFormat;"
    )
    constants = (f"#define {name} {value}" for name, value in CONSTANTS.items())
    prototypes = (_prototype(call) + ";" for call in CALLS.values())
    header = [
        "#pragma once",
        types,
        "extern int alive, calls, fail_at;",
        *constants,
        *prototypes,
        "",
    ]
    (prefix / "include/VG/openvg.h").write_text("\n".join(header))
    (prefix / "include/VG/vgu.h").write_text("#include <VG/openvg.h>\n")
    bodies = ["#include <VG/openvg.h>", "int alive, calls, fail_at; static int made;"]
    for call in CALLS.values():
        body = "" if call.returns == "void" else "return 0;"
        if call.returns == "handle" and not call.is_query:
            body = "if (--fail_at == 0) return 0; alive++; return 100 + ++made;"
        elif call.name.startswith("vgDestroy"):
            body = "alive--;"
        elif call.name == "vguLine":
            body = "vgFlush(); return 0;"  # Real ones call themselves too.
        bodies.append(f"{_prototype(call)} {{ calls++; {body} }}")
    (prefix / "stand_in.c").write_text("\n".join(bodies))
    cc(
        "-shared",
        "-fPIC",
        f"-I{prefix}/include",
        prefix / "stand_in.c",
        "-o",
        prefix / "lib/libOpenVG.so",
    )
    return prefix
