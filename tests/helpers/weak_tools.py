"""Draw SVG files with a tool, in a process of its own: `python weak_tools.py TOOL SIDE FILE...`

Each picture goes beside its file. Qt, ThorVG and CairoSVG are drawn here. The PDF libraries are
drawn by the judge's script, where that and they are installed.
"""

import contextlib
import os
import runpy
import sys
from pathlib import Path

from PIL import Image

MODULES = {
    "qt": "PySide6", "thorvg": "thorvg_python", "cairosvg": "cairosvg", "weasyprint": "weasyprint",
    "svglib": "svglib", "fpdf2": "fpdf", "pymupdf": "pymupdf",
}  # fmt: skip
JUDGE = Path(__file__).resolve().parents[3] / "shared/judge/weak.py"


def with_qt(source, size, output):
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    from PySide6 import QtGui, QtSvg

    with_qt.application = QtGui.QGuiApplication.instance() or QtGui.QGuiApplication([])
    surface = QtGui.QImage(*size, QtGui.QImage.Format.Format_RGBA8888_Premultiplied)
    surface.fill(0)
    with QtGui.QPainter(surface) as painter:
        painter.setRenderHints(QtGui.QPainter.RenderHint.SmoothPixmapTransform)
        QtSvg.QSvgRenderer(str(source)).render(painter)
    surface.save(str(output))


def with_thorvg(source, size, output):
    import thorvg_python

    with contextlib.ExitStack() as stack:
        engine = thorvg_python.Engine(threads=0)
        stack.callback(engine.term)
        surface, art = thorvg_python.SwCanvas(engine), thorvg_python.Picture(engine)
        stack.callback(surface.destroy)
        surface.set_target(*size, cs=thorvg_python.Colorspace.ABGR8888)
        art.load(str(source))
        art.set_size(*size)
        surface.add(art)
        for step in (surface.update, lambda: surface.draw(True), surface.sync):
            step()
        Image.frombuffer("RGBa", size, surface.get_pillow().tobytes(), "raw", "RGBa", 0, 1).convert("RGBA").save(output)  # fmt: skip


def with_cairosvg(source, size, output):
    import cairosvg

    sizes = dict(zip(("output_width", "output_height"), size))
    output.write_bytes(cairosvg.svg2png(bytestring=source.read_bytes(), **sizes))


OWN = {"qt": with_qt, "thorvg": with_thorvg, "cairosvg": with_cairosvg}

if __name__ == "__main__":
    tool, side, *names = sys.argv[1:]
    draw = OWN.get(tool) or runpy.run_path(str(JUDGE))["DRAW"][tool]
    for name in names:
        # A file that the tool refuses stays without a picture, which the caller sees.
        with contextlib.suppress(Exception):
            draw(Path(name), (int(side), int(side)), Path(name).with_suffix(".png"))
