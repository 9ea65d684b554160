"""Draw the README's first picture: samples in CairoSVG, as they are and after `maskport repair`."""

import io
from pathlib import Path

import cairosvg
from PIL import Image, ImageDraw, ImageFont

import maskport

DOCS = Path(__file__).parent
SIDE, GAP = 130, 24

if __name__ == "__main__":
    sources = [DOCS.parent / f"samples/{name}.svg" for name in ("badge", "planet", "sunset")]
    half = len(sources) * SIDE + 2 * GAP
    sheet = Image.new("RGB", (2 * half, SIDE + 3 * GAP), "white")
    sides = {
        "CairoSVG, before": [path.read_bytes() for path in sources],
        "CairoSVG, after maskport repair": [maskport.repair(path).data for path in sources],
    }
    for side, (title, files) in enumerate(sides.items()):
        middle = (side + 0.5) * half, GAP
        ImageDraw.Draw(sheet).text(middle, title, "#333", ImageFont.load_default(17), "mm")
        for index, data in enumerate(files):
            picture = Image.open(io.BytesIO(cairosvg.svg2png(data, output_width=SIDE)))
            sheet.paste(picture, (side * half + GAP + index * SIDE, 2 * GAP), picture)
    sheet.save(DOCS / "before_after.png", optimize=True)
