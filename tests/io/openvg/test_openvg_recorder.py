"""The recorder, on a stand-in library that takes every call and draws nothing."""

import os
import signal
import subprocess

import pytest
from cases import LOG_CASES
from openvg_device import build_shim
from openvg_host import STRICT, build_stand_in, cc, link_flags
from support import ROOT, assert_grid, draw, log

import maskport

DOTS = """
    for (int x = 0; x < 3; x++) {
        vgSetfv(VG_CLEAR_COLOR, 4, (VGfloat[]){1, 0, 0, 1});
        vgClear(x, 0, 1, 1);
        if (x < 2) maskport_record_frame();
    }
"""


@pytest.fixture(scope="module")
def stand_in(tmp_path_factory):
    return build_stand_in(tmp_path_factory.mktemp("stand-in"))


@pytest.fixture(scope="module")
def shim(tmp_path_factory):
    folder = build_shim(tmp_path_factory.mktemp("shim"))
    source = folder / "maskport_recorder.c"
    cc(*STRICT, "-DMASKPORT_RECORDER_STATIC", "-c", source, "-o", folder / "static.o")
    return folder


@pytest.fixture
def record(shim, stand_in, tmp_path):
    def run(body, top="", size=None, status=0):
        """With a size, the recorder is preloaded; else it is linked in."""
        program, recording = tmp_path / "program", tmp_path / "run.vglog"
        source = f"#include <VG/vgu.h>\n{top}\nint main(void) {{\n{body}\nreturn 0; }}"
        (tmp_path / "program.c").write_text(source)
        flags = [] if size else ["-include", shim / "maskport_recorder.h", shim / "static.o"]
        cc(*flags, "-pthread", tmp_path / "program.c", "-o", program, *link_flags(stand_in), "-ldl")
        preload = {"LD_PRELOAD": str(shim / "shim.so"), "MASKPORT_SURFACE": size} if size else {}
        environment = os.environ | preload | {"MASKPORT_LOG": str(recording)}
        ran = subprocess.run([program], env=environment, capture_output=True)
        assert ran.returncode == status, ran.stderr
        return ran.stdout or recording.read_bytes()

    return run


def test_the_command_writes_the_shim(cli, shim, tmp_path):
    assert cli("recorder", "-o", tmp_path)[0] == 0
    for name in ("maskport_recorder.c", "maskport_recorder.h"):
        assert (tmp_path / name).read_text() == (shim / name).read_text()


@pytest.mark.parametrize("flag", ["EGL", "NO_FILES"])
def test_every_static_build_is_strict_c(flag, shim):
    flags = "-DMASKPORT_RECORDER_STATIC", f"-DMASKPORT_RECORDER_{flag}"
    cc(*STRICT, *flags, "-c", shim / "maskport_recorder.c", "-o", shim / f"{flag}.o")
    assert (b"fopen" in (shim / f"{flag}.o").read_bytes()) == (flag != "NO_FILES")


@pytest.mark.parametrize(
    "name",
    ["byte-path", "running-dashes", "child-image", "glyphs", "convolve", "mask-layers", "gauge"],
)
def test_a_preloaded_recording_draws_what_the_program_does(name, record):
    body = LOG_CASES.get(name) or (ROOT / "samples/gauge.vglog").read_text().replace("240", "64")
    recording = record(body, size="64x64")
    assert maskport.diff(recording, log(body, 64, 64)).identical
    assert b"vgFlush" not in recording, "the library's calls to itself are not the program's"


def test_a_static_recording_has_frames_and_drops_row_padding(record):
    recording = record("""
        const VGuint padded[2][3] = {{0xFF0000FF, 0x00FF00FF, 7}, {0x0000FFFF, 0xFFFFFFFF, 7}};
        maskport_record_surface(3, 2);
        for (int frame = 0; frame < 2; frame++) {
            vgClear(0, 0, 3, 2);
            vgWritePixels(padded[1], -12, VG_sRGBA_8888, frame, 0, 2, 2);
            maskport_record_frame();
        }
    """)
    assert_grid(draw(recording, frame=1), "RG. BW.")
    assert_grid(draw(recording), ".RG .BW")
    with pytest.raises(maskport.MaskportError, match="no frame 3; the log has 2"):
        maskport.load(recording, frame=3)


def test_a_program_without_egl_states_its_format(record):
    start = 'maskport_record_format("RGB_565 nomask"); maskport_record_surface(4, 1);'
    assert_grid(draw(record(start + DOTS)), "RRRK")


def test_an_interrupted_program_leaves_its_last_whole_frame(record):
    body = f"maskport_record_surface(4, 1); {DOTS} vgFinish(); raise(SIGINT);"
    top = "#include <signal.h>"
    recording = record("signal(SIGINT, SIG_DFL);" + body, top, status=-signal.SIGINT)
    assert_grid(draw(recording, ["recording-cut"]), "RR..")


def test_so_does_one_that_exits_from_its_handler(record):
    top = "#include <signal.h>\n#include <stdlib.h>\nstatic void stop(int _) { exit(0); }\n"
    top += '#include <dlfcn.h>\n#define maskport_record_frame ((void (*)(void))dlsym(0, "maskport_record_frame"))'
    recording = record(f"signal(SIGINT, stop); {DOTS} raise(SIGINT);", top, size="4x1")
    assert_grid(draw(recording, ["recording-cut"]), "RR..")


def test_a_wild_count_is_not_followed_where_the_library_raises_no_error(record):
    recording = record("vgSetfv(VG_CLEAR_COLOR, 1 << 28, (VGfloat[]){0, 0, 0, 1});", size="1x1")
    assert_grid(draw(recording, ["not-recorded"]), ".")


def test_a_log_from_a_serial_port_may_end_after_any_frame(record):
    top = "#include <unistd.h>\nstatic void send(const char *text, size_t n) { write(1, text, n); }"
    recording = record("maskport_record_to(send); maskport_record_surface(4, 1);" + DOTS, top)
    assert_grid(draw(recording, ["recording-cut"]), "RR..")
    assert_grid(draw(recording[: recording.rindex(b"vgClear")]), "RR..")


def test_calls_from_several_threads_stay_whole(record):
    top = """#include <pthread.h>
        static void *fill(void *row) {
            for (int x = 0; x < 400; x++) vgWritePixels((VGuint[]){255}, 4, VG_sRGBA_8888, x, (long)row, 1, 1);
            return 0;
        }"""
    body = """pthread_t threads[3];
        for (long k = 0; k < 3; k++) pthread_create(threads + k, 0, fill, (void *)k);
        for (long k = 0; k < 3; k++) pthread_join(threads[k], 0);"""
    assert_grid(draw(record(body, top, size="400x3")), ("K" * 400 + " ") * 3)
