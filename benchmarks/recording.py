"""Time and memory to read one frame of a long recording.

    python benchmarks/recording.py [FRAMES]

It writes what the recorder would for a dashboard that makes its paths anew in every frame, and
loads frames of it, each in a process of its own.
"""

import math
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

SHAPES = 110


def _floats(*values: float) -> str:
    return "(const VGfloat[]){" + ", ".join(f"{value:.9g}" for value in values) + "}"


def _frame(number: int) -> Iterator[str]:
    yield f"vgSetfv(VG_CLEAR_COLOR, 4, {_floats(0.1, 0.1, 0.1, 1)});"
    yield "vgClear(0, 0, 800, 480);"
    for shape in range(SHAPES):
        path, turn = f"Path{2 + number * SHAPES + shape}", number / 50 + shape
        corners = (30 * f(turn + k) for k in range(4) for f in (math.cos, math.sin))
        yield f"VGPath {path} = vgCreatePath(0, 3, 1, 0, 0, 0, 0xFFF);"
        yield f"vgAppendPathData({path}, 5, (const VGubyte[]){{2, 4, 4, 4, 0}}, {_floats(*corners)});"
        yield f"vgSetColor(Paint1, 0x{shape * 0x123400 | 0xFF:X});"
        yield "vgLoadIdentity();"
        yield f"vgTranslate({50 + shape % 11 * 70}, {40 + shape // 11 * 44});"
        yield f"vgDrawPath({path}, 0x2);"
        yield f"vgDestroyPath({path});"
    yield "#pragma maskport frame"


def write_recording(path: Path, frames: int) -> None:
    with path.open("w") as file:
        print("#pragma maskport surface 800 480", file=file)
        print("VGPaint Paint1 = vgCreatePaint();\nvgSetPaint(Paint1, 0x2);", file=file)
        for number in range(frames):
            print(*_frame(number), sep="\n", file=file)


def measure(path: str, frame: int) -> None:
    import maskport

    start = time.process_time()
    maskport.load(path, frame=frame)
    seconds = time.process_time() - start
    kilobytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(f"| {frame} | {seconds:.2f} s | {kilobytes / 1024:.0f} MB |")


def main() -> None:
    frames = int(sys.argv[1]) if sys.argv[1:] else 600
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "long.vglog")
        write_recording(path, frames)
        print(f"{frames} frames, {path.stat().st_size / 1e6:.0f} MB\n")
        print("| Frame | Processor time | Peak memory |\n| --- | --- | --- |", flush=True)
        for frame in (1, max(frames // 10, 1), frames):
            subprocess.run([sys.executable, __file__, path, str(frame)], check=True)


if __name__ == "__main__":
    if len(sys.argv) == 3:
        measure(sys.argv[1], int(sys.argv[2]))
    else:
        main()
