"""Time maskport beside other renderers, on a folder of SVG files and on generated scenes.

pip install ".[bench]" && python benchmarks/run.py FOLDER
"""

import argparse
import contextlib
import math
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

# One core for each renderer, as the others use.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import peers
import resvg_py
import scenes

import maskport
from maskport.io.png import encode_png

Task = Callable[[], object]
OnFile = Callable[[Path], object]
# resvg takes most of a minute over some blurs, so runs stop at this many seconds each.
_LONG_ENOUGH = 0.6


class Timing(NamedTuple):
    seconds: float
    result: Any


def in_turns(*tasks: Task, runs: int = 5) -> list[Timing]:
    """The best of a few runs of each. Taking turns cancels the drift of a shared machine."""
    best, began = [Timing(math.inf, None)] * len(tasks), time.perf_counter()
    for _ in range(runs):
        for index, task in enumerate(tasks):
            start = time.perf_counter()
            result = task()
            best[index] = Timing(min(best[index].seconds, time.perf_counter() - start), result)
        if time.perf_counter() - began > _LONG_ENOUGH * runs:
            break
    return best


def ratio(ours: Task, theirs: Task, runs: int = 5) -> float:
    first, second = in_turns(ours, theirs, runs=runs)
    return first.seconds / second.seconds


def row(what: str, value: str, target: str = "") -> None:
    print(f"{what:<58}{value:<48}{target}", flush=True)


def ratios(
    what: str, files: list[Path], ours: OnFile, theirs: OnFile, target: str, runs: int = 5
) -> list[list[Timing]]:
    """Over the files that the other tool does not fail on."""
    pairs = []
    for file in files:
        ours(file)
        with contextlib.suppress(Exception):
            pairs.append(in_turns(partial(ours, file), partial(theirs, file), runs=runs))
    median = statistics.median(a.seconds / b.seconds for a, b in pairs)
    mine, other = (sum(timing.seconds for timing in side) for side in zip(*pairs))
    totals = f"total {mine / other:.2f} ({mine:.2f} s / {other:.2f} s)"
    row(f"{what}, {len(pairs)} files", f"median {median:.2f}, {totals}", target)
    return pairs


def to_png(source: Path | bytes, width: int | None = None) -> object:
    return maskport.export(maskport.load(source), "png", width=width).data


def resvg(path: Path, width: int | None) -> object:
    return resvg_py.svg_to_bytes(svg_path=str(path), width=width, skip_system_fonts=True)


def command(*arguments: object, check: bool = True) -> Task:
    """As users run it: with their own BLAS settings."""
    environment = {k: v for k, v in os.environ.items() if k != "OPENBLAS_NUM_THREADS"}
    call = [sys.executable, *map(str, arguments)]
    return partial(subprocess.run, call, check=check, capture_output=True, env=environment)


def to_pixels(file: Path, side: int) -> object:
    return maskport.render(maskport.load(file, width=side, height=side))


def pixels(files: list[Path]) -> None:
    for side, target, runs in ((256, "3 and 2.2", 5), (2048, "0.8 and 1.2", 3)):
        ours = partial(to_pixels, side=side)
        for name, peer, aim in (("Skia", peers.skia, target), ("ThorVG", peers.thorvg, "")):
            what = f"pixels at {side} px / {name}"
            ratios(what, files, ours, partial(peer, side=side), aim, runs)


def stages(files: list[Path]) -> None:
    for side in (256, 2048):
        seconds = []
        for file in files:
            load = partial(maskport.load, file, width=side, height=side)
            draw = partial(maskport.render, load())
            timings = in_turns(load, draw, partial(encode_png, draw()), runs=3)
            seconds.append([timing.seconds for timing in timings])
        medians = (f"{1000 * statistics.median(stage):.1f}" for stage in zip(*seconds))
        row(f"median ms at {side} px: reading, drawing, PNG", ", ".join(medians))


def _beside_resvg(files: list[Path], width: int, target: str, runs: int) -> None:
    ours, theirs = partial(to_png, width=width), partial(resvg, width=width)
    pairs = ratios(f"PNG at {width} px / resvg", files, ours, theirs, target, runs)
    sizes = statistics.median(len(a.result) / len(b.result) for a, b in pairs)
    row("the size of those PNGs / resvg's", f"median {sizes:.2f}")


def drawing(files: list[Path]) -> None:
    import cairosvg

    _beside_resvg(files, 256, "0.6 and 0.7; size 1.15", 5)
    cairo = lambda file: cairosvg.svg2png(url=str(file), output_width=256)
    ratios("PNG at 256 px / CairoSVG", files, partial(to_png, width=256), cairo, "")


def large(files: list[Path]) -> None:
    _beside_resvg(files, 2048, "median <= 2", 1)


def flat(files: list[Path]) -> None:
    from picosvg.svg import SVG

    flatten = lambda file: maskport.export(maskport.load(file), "svg", profile="flat")
    pico = lambda file: SVG.parse(str(file)).topicosvg().tostring()
    handled = [f for f in files if not any(d.code == "mask-kept" for d in flatten(f).diagnostics)]
    ratios("flat / picosvg", handled, flatten, pico, "<= 0.33", 3)
    minified = lambda data: len(re.sub(rb">\s+<", b"><", data))
    sizes = [minified(flatten(file).data) / minified(file.read_bytes()) for file in files]
    row("size of flat output / input, minified", f"median {statistics.median(sizes):.2f}", "<= 1.5")


def _resvg_on_all(files: list[Path], width: int | None) -> None:
    for file in files:
        with contextlib.suppress(Exception):
            resvg(file, width)


def verifying(files: list[Path]) -> None:
    for width, size in ((256, "256 px"), (None, "each file's own size")):
        flags = ("--width", width) if width else ()
        task = command("-m", "maskport", "verify", *files, *flags, "-j", 2, check=False)
        ours, theirs = in_turns(task, partial(_resvg_on_all, files, width), runs=30)
        value = f"{ours.seconds / theirs.seconds:.2f} ({ours.seconds:.2f} s)"
        row(f"verify at {size}, 2 processes / resvg once", value, "<= 8")


def start_up(files: list[Path]) -> None:
    small = min(files, key=lambda file: file.stat().st_size)
    with tempfile.TemporaryDirectory() as folder:
        for suffix in ("svg", "html", "vglog"):
            task = command("-m", "maskport", "convert", small, "-o", f"{folder}/out.{suffix}")
            ours, numpy = in_turns(task, command("-c", "import numpy"), runs=15)
            value = f"{ours.seconds / numpy.seconds:.2f} ({ours.seconds * 1000:.0f} ms)"
            row(f"a process that writes .{suffix} / import numpy", value, "<= 2.5")


def _draw(data: bytes) -> object:
    return maskport.render(maskport.load(data))


def _ten_times(task: Task) -> None:
    for _ in range(10):
        task()


def _peak_bytes(task: Task) -> int:
    tracemalloc.start()
    task()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def generated(_: list[Path]) -> None:
    cost = ratio(*(partial(_draw, scenes.small_shape(masked)) for masked in (True, False)))
    row("4096 px mask over a 32 px shape / no mask", f"{cost:.2f}", "<= 2")
    renderer = maskport.Renderer()
    renderer.render(maskport.load(scenes.shared_mask(1000)))
    cost = ratio(*(partial(_draw, scenes.shared_mask(1000, masked)) for masked in (True, False)))
    drawn = f"drawn {renderer.stats.masks_drawn} time"
    row("one mask on 1,000 shapes / no mask", f"{cost:.2f}, {drawn}", "drawn once")
    for what, make, small, big in (
        ("shapes", scenes.shapes, 1000, 10_000),
        ("masks", scenes.masks, 200, 2000),
        ("log edits", scenes.log, 1000, 10_000),
        ("px a side", scenes.nested_soft_masks, 1000, 3162),
    ):
        less, more = (partial(_draw, make(count)) for count in (small, big))
        # Runs of equal length: the best of short ones would find quieter moments.
        slower = 10 * ratio(more, partial(_ten_times, less), runs=30)
        larger = _peak_bytes(more) / _peak_bytes(less)
        row(f"{small:,} to {big:,} {what}", f"time {slower:.1f}, memory {larger:.1f}", "<= 12")
    for name in ("svg", "css", "openvg"):
        short, long = (
            len(maskport.export(maskport.load(scenes.log(n)), name).data) for n in (1000, 10_000)
        )
        row(
            f"1,000 to 10,000 log edits, as {name}",
            f"size {long / short:.1f} ({long / 1e6:.1f} MB)",
        )


def memory(_: list[Path]) -> None:
    script = (
        "import maskport, scenes; maskport.export(maskport.load(scenes.nested_soft_masks(4096)), 'png');"
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    ran = subprocess.run(
        [sys.executable, "-c", script], cwd=Path(__file__).parent, capture_output=True
    )
    peak = f"{int(ran.stdout) / 1024:.0f} MB" if ran.returncode == 0 else "needs Linux"
    row("4096 px, four nested soft masks: peak memory", peak, "< 600 MB")


def limits(_: list[Path]) -> None:
    script = (
        "import sys; from maskport.cli import main; status = main(sys.argv[1:]);"
        "print(status, open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    sys.path.append(str(Path(__file__).parents[1] / "tests/helpers"))
    from limit_cases import LIMIT_CASES

    results = []
    with tempfile.TemporaryDirectory() as folder:
        for name, (make, _flag) in LIMIT_CASES.items():
            Path(folder, "input").write_bytes(make())
            start = time.perf_counter()
            ran = command("-c", script, "render", f"{folder}/input", "-o", f"{folder}/a.png")()
            status, kilobytes = map(int, ran.stdout.split())
            results.append((time.perf_counter() - start, kilobytes / 1024, name, status))
    refused = sum(status == 2 for *_, status in results)
    slowest, largest = max(results), max(results, key=lambda result: result[1])
    row(
        f"limits, {refused} of {len(results)} refused: slowest",
        f"{slowest[0]:.1f} s ({slowest[2]})",
        "< 5 s",
    )
    row("limits: most memory", f"{largest[1]:.0f} MB ({largest[2]})", "< 500 MB")


PARTS = {
    part.__name__: part
    for part in (
        pixels,
        stages,
        drawing,
        large,
        flat,
        verifying,
        start_up,
        generated,
        memory,
        limits,
    )
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    arguments = parser.parse_args()
    files = sorted(arguments.folder.glob("*.svg"))
    if not files:
        parser.error("the folder holds no .svg file")
    row("measure", "result", "target")
    for name in arguments.only:
        PARTS[name](files)


if __name__ == "__main__":
    main()
