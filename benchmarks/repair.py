"""Time `maskport repair` beside SVGO on a folder of SVG files, and on ever more masks.

npm install -g svgo && python benchmarks/repair.py FOLDER
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from functools import partial

from run import in_turns, row

import maskport


def masked_icons(count: int) -> bytes:
    """Icons in a grid, each with a mask of its own that cuts a fill and a stroke."""
    across = round(count**0.5)
    icons = (
        f'<mask id="m{k}"><rect width="24" height="24" fill="#fff"/>'
        f'<circle cx="{16 + k % 5}" cy="7" r="5"/></mask>'
        f'<g transform="translate({k % across * 24} {k // across * 24})" mask="url(#m{k})">'
        '<circle cx="12" cy="12" r="10" fill="teal"/><path d="M3 20 21 4" stroke="red"/></g>'
        for k in range(count)
    )
    size = f'width="480" viewBox="0 0 {across * 24} {(count // across + 1) * 24}"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{"".join(icons)}</svg>'.encode()


def beside_svgo(folder: str, svgo: str) -> None:
    run = lambda *call: partial(subprocess.run, call, check=True, capture_output=True)
    with tempfile.TemporaryDirectory() as scratch:
        ours = sys.executable, "-m", "maskport", "repair", folder, "-o", f"{scratch}/ours/"
        theirs = svgo, "--quiet", "-f", folder, "-o", f"{scratch}/svgo"
        tasks = run(*ours), run(*ours, "-j", "1"), run(*theirs)
        # Each takes seconds, which is more than `in_turns` would repeat.
        rounds = [in_turns(*tasks, runs=1) for _ in range(3)]
    every, one, peer = (min(timing.seconds for timing in side) for side in zip(*rounds))
    row("repair, verified, over SVGO", f"{every / peer:.2f} ({every:.2f} s / {peer:.2f} s)", "2")
    row("The same with -j 1", f"{one / peer:.2f} ({one:.2f} s)")


def scaling(count: int) -> None:
    small, large = masked_icons(count), masked_icons(10 * count)
    tasks = lambda: [maskport.repair(small) for _ in range(10)], lambda: maskport.repair(large)
    ten_small, one_large = in_turns(*tasks, runs=2)
    assert one_large.result.done == {"cut": 10 * count}
    growth = 10 * one_large.seconds / ten_small.seconds
    what = f"Ten times the masks, {count} to {10 * count:,}"
    row(what, f"{growth:.1f} ({one_large.seconds:.2f} s)", "12")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder")
    parser.add_argument("--svgo", default=shutil.which("svgo"), help="the SVGO command")
    arguments = parser.parse_args()
    if not arguments.svgo:
        parser.error("SVGO was not found; --svgo names it")
    beside_svgo(arguments.folder, arguments.svgo)
    scaling(100)
