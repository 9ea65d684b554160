"""Time maskport beside resvg, CairoSVG and picosvg, on a folder of SVG files and on generated scenes.

pip install ".[bench]" && python benchmarks/run.py FOLDER
"""

import argparse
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

# One core for each renderer, as the others use.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import resvg_py
import scenes

import maskport

Task = Callable[[], object]
# resvg takes most of a minute over some blurs at 2048 px; one run of such a file will do.
_LONG_ENOUGH = 0.4


def seconds(task: Task, runs: int = 5) -> float:
    """The best of a few runs."""
    times: list[float] = []
    while len(times) < runs and (len(times) < 1 or sum(times) < _LONG_ENOUGH * runs):
        start = time.perf_counter()
        task()
        times.append(time.perf_counter() - start)
    return min(times)


def if_it_works(task: Task, runs: int) -> float | None:
    try:
        return seconds(task, runs)
    except Exception:
        return None


def row(what: str, value: str, target: str = "") -> None:
    print(f"{what:<58}{value:<44}{target}", flush=True)


def ratios(what: str, ours: list[float], theirs: list[float | None], target: str) -> None:
    pairs = [(a, b) for a, b in zip(ours, theirs) if b is not None]
    median = statistics.median(a / b for a, b in pairs)
    mine, other = map(sum, zip(*pairs))
    totals = f"total {mine / other:.2f} ({mine:.2f} s / {other:.2f} s)"
    row(f"{what}, {len(pairs)} files", f"median {median:.2f}, {totals}", target)


def to_png(source: Path | bytes, width: int | None = None) -> object:
    return maskport.export(maskport.load(source), "png", width=width)


def resvg(path: Path, width: int) -> object:
    return resvg_py.svg_to_bytes(svg_path=str(path), width=width, skip_system_fonts=True)


def command(*arguments: object, check: bool = True) -> Task:
    """As users run it: with their own BLAS settings."""
    environment = {k: v for k, v in os.environ.items() if k != "OPENBLAS_NUM_THREADS"}
    call = [sys.executable, *map(str, arguments)]
    return partial(subprocess.run, call, check=check, capture_output=True, env=environment)


def drawing(files: list[Path]) -> None:
    import cairosvg

    ours = [seconds(partial(to_png, file, 256)) for file in files]
    theirs = [if_it_works(partial(resvg, file, 256), 5) for file in files]
    ratios("PNG at 256 px / resvg", ours, theirs, "median <= 1.25, total <= 2")
    cairo = [if_it_works(partial(cairosvg.svg2png, url=str(f), output_width=256), 3) for f in files]
    ratios("PNG at 256 px / CairoSVG", ours, cairo, "")


def large(files: list[Path]) -> None:
    ours = [seconds(partial(to_png, file, 2048), 1) for file in files]
    theirs = [if_it_works(partial(resvg, file, 2048), 1) for file in files]
    ratios("PNG at 2048 px / resvg", ours, theirs, "median <= 2")


def flat(files: list[Path]) -> None:
    from picosvg.svg import SVG

    flatten = lambda file: maskport.export(maskport.load(file), "svg", profile="flat")
    pico = lambda file: SVG.parse(str(file)).topicosvg().tostring()
    handled = [f for f in files if not any(d.code == "mask-kept" for d in flatten(f).diagnostics)]
    ours = [seconds(partial(flatten, file), 3) for file in handled]
    ratios("flat / picosvg", ours, [if_it_works(partial(pico, f), 3) for f in handled], "<= 0.33")
    minified = lambda data: len(re.sub(rb">\s+<", b"><", data))
    sizes = [minified(flatten(file).data) / minified(file.read_bytes()) for file in files]
    row("size of flat output / input, minified", f"median {statistics.median(sizes):.2f}", "<= 1.5")


def verifying(files: list[Path]) -> None:
    theirs = sum(filter(None, (if_it_works(partial(resvg, file, 256), 3) for file in files)))
    ours = seconds(
        command("-m", "maskport", "verify", *files, "--width", 256, "-j", 2, check=False), 3
    )
    row("verify at 256 px, 2 processes / resvg once", f"{ours / theirs:.2f} ({ours:.2f} s)", "<= 8")
    ours = seconds(command("-m", "maskport", "verify", *files, "-j", 2, check=False), 3)
    theirs = sum(filter(None, (if_it_works(partial(resvg, file, None), 1) for file in files)))
    row("the same at each file's own size", f"{ours / theirs:.2f} ({ours:.2f} s)", "<= 8")


def start_up(files: list[Path]) -> None:
    small = min(files, key=lambda file: file.stat().st_size)
    numpy = seconds(command("-c", "import numpy"), 15)
    with tempfile.TemporaryDirectory() as folder:
        for suffix in ("svg", "html", "vglog"):
            ours = seconds(
                command("-m", "maskport", "convert", small, "-o", f"{folder}/out.{suffix}"), 15
            )
            row(
                f"a process that writes .{suffix} / import numpy",
                f"{ours / numpy:.2f} ({ours * 1000:.0f} ms)",
                "<= 2.5",
            )


def _draw(data: bytes) -> object:
    return maskport.render(maskport.load(data))


def _peak_bytes(task: Task) -> int:
    tracemalloc.start()
    task()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def generated(_: list[Path]) -> None:
    masked, plain = (seconds(partial(_draw, scenes.small_shape(flag))) for flag in (True, False))
    row("4096 px mask over a 32 px shape / no mask", f"{masked / plain:.2f}", "<= 2")
    renderer = maskport.Renderer()
    renderer.render(maskport.load(scenes.shared_mask(1000)))
    masked, plain = (
        seconds(partial(_draw, scenes.shared_mask(1000, flag))) for flag in (True, False)
    )
    row(
        "one mask on 1,000 shapes / no mask",
        f"{masked / plain:.2f}, drawn {renderer.stats.masks_drawn} time",
        "drawn once",
    )
    for what, make, small, big in (
        ("shapes", scenes.shapes, 1000, 10_000),
        ("masks", scenes.masks, 200, 2000),
        ("log edits", scenes.log, 1000, 10_000),
        ("px a side", scenes.nested_soft_masks, 1000, 3162),
    ):
        tasks = [partial(_draw, make(count)) for count in (small, big)]
        (short, long), (low, high) = (
            list(map(measure, tasks)) for measure in (seconds, _peak_bytes)
        )
        row(
            f"{small:,} to {big:,} {what}",
            f"time {long / short:.1f}, memory {high / low:.1f}",
            "<= 12",
        )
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
    sys.path.append(str(Path(__file__).parents[1] / "tests"))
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
    for part in (drawing, large, flat, verifying, start_up, generated, memory, limits)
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
