"""What drawing and repairing cost on generated documents, in the idioms of their producers.

python benchmarks/documents.py [--only KIND...]

Times are CPU seconds of a whole command. It needs a system with `os.wait4`.
"""

import argparse
import base64
import io
import math
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image

_AXES = '<clipPath id="axes"><rect x="60" y="40" width="600" height="400"/></clipPath>'


def _page(*parts: str) -> str:
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 480">{"".join(parts)}</svg>'


def time_series(points: int) -> str:
    """One long stroke, whose peaks leave the axes."""
    noise = random.Random(1)
    steps = "\nL ".join(
        f"{40 + 640 * k / points:.4f} {240 + 190 * math.sin(19 * k / points) + noise.gauss(0, 15):.4f}"
        for k in range(points)
    )
    style = "fill: none; stroke: #1f77b4; stroke-width: 1.5; stroke-linejoin: round"
    return _page(_AXES, f'<path clip-path="url(#axes)" style="{style}" d="M {steps}"/>')


def scatter_plot(markers: int) -> str:
    """One marker, placed by <use> again and again."""
    pick = random.Random(2)
    uses = (
        f'<use href="#marker" x="{pick.uniform(50, 670):.3f}" y="{pick.uniform(30, 450):.3f}" '
        f'style="fill: {pick.choice(("#d62728", "#2ca02c", "#9467bd"))}; stroke: #fff"/>\n'
        for _ in range(markers)
    )
    marker = '<defs><path id="marker" d="M 0 -4 L 4 0 L 0 4 L -4 0 z"/></defs>'
    return _page(_AXES, marker, '<g clip-path="url(#axes)">', *uses, "</g>")


def pdf_page(cells: int) -> str:
    """A table whose cells each clip a word. Glyphs are symbols, as cairo writes them."""
    pick, across = random.Random(3), round(cells**0.5)
    parts = [
        f'<symbol id="glyph{k}" overflow="visible"><path d="M 0 0 L 1 -7 C {k} -9 7 -{k} 5 0 Z"/></symbol>'
        for k in range(9)
    ]
    parts.append(f'<g transform="scale({18 / across:.5f})">')
    for cell in range(cells):
        x, y = cell % across * 40, cell // across * 24
        parts.append(
            f'<clipPath id="clip{cell}"><path d="M {x} {y} h 33 v 20 h -33 Z"/></clipPath>'
            f'<g clip-path="url(#clip{cell})">'
        )
        parts += (
            f'<use href="#glyph{pick.randrange(9)}" x="{x + 2 + 6 * k}" y="{y + 14}"/>'
            for k in range(pick.randrange(2, 7))
        )
        parts.append("</g>\n")
    return _page(*parts, "</g>")


def photo_card(pixels: int) -> str:
    """A photo that fades out under a mask, above a shape that the card's corners cut."""
    side, stored = round(pixels**0.5), io.BytesIO()
    colors = np.random.default_rng(4).integers(0, 256, (24, 24, 3), np.uint8)
    Image.fromarray(colors).resize((side, side), Image.Resampling.BICUBIC).save(stored, "jpeg")
    photo = base64.b64encode(stored.getvalue()).decode()
    return _page(
        '<clipPath id="card"><rect width="720" height="480" rx="32"/></clipPath>',
        '<linearGradient id="fade"><stop offset=".5" stop-color="#fff"/><stop offset="1"/></linearGradient>',
        '<mask id="soft"><rect x="40" y="40" width="400" height="400" fill="url(#fade)"/></mask>',
        '<circle clip-path="url(#card)" cx="680" cy="440" r="200" fill="#fc6"/>',
        '<image mask="url(#soft)" x="40" y="40" width="400" height="400" ',
        f'href="data:image/jpeg;base64,{photo}"/>',
    )


KINDS: dict[str, tuple[Callable[[int], str], int]] = {
    make.__name__: (make, size)
    for make, size in (
        (time_series, 5_000),
        (scatter_plot, 2_000),
        (pdf_page, 200),
        (photo_card, 2_000_000),
    )
}


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def cost(*words: str | Path) -> Cost:
    call = [sys.executable, "-m", "maskport", *words, "--quiet"]
    _, status, usage = os.wait4(subprocess.Popen(call).pid, 0)
    if status:
        sys.exit(f"maskport {words[0]} failed")
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=KINDS, default=list(KINDS))
    print("| Document | Size | Drawing at 1024 px | Repair | Repair's peak memory |")
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "document.svg")
        for name in parser.parse_args().only:
            make, usual = KINDS[name]
            for size in (usual, 10 * usual):
                source.write_text(make(size))
                drawing = cost("render", source, "--width", "1024", "-o", f"{scratch}/out.png")
                repair = cost("repair", source, "-o", f"{scratch}/out.svg")
                figures = (
                    f"{drawing.seconds:.1f} s | {repair.seconds:.1f} s | {repair.megabytes:.0f} MB"
                )
                print(f"| `{name}` | {size:,} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
