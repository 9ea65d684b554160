"""The tools that Python can import, each drawn as its own documentation says.

This file is also the program that runs them, as some crash or hang on odd input: `adapters.py NAME`
answers with the tool's version, and then with one line of JSON for each request on standard input.
It imports nothing of maskport, so that it starts quickly.
"""

from __future__ import annotations

import faulthandler
import json
import os
import sys
from collections.abc import Callable
from contextlib import ExitStack
from importlib import import_module, metadata
from pathlib import Path
from typing import Any, NamedTuple

_NETWORK_EVENTS = ("socket.connect", "socket.getaddrinfo", "socket.gethostbyname")


def _save(output: Path, mode: str, size: tuple[int, int], pixels: bytes) -> None:
    from PIL import Image

    image = Image.frombytes(mode, size, pixels)
    image.convert("RGBA").save(output, "PNG", compress_level=1)


_qt_application: list[Any] = []


def _qt(svg: Path, width: int, height: int, output: Path) -> None:
    gui, reader = import_module("PySide6.QtGui"), import_module("PySide6.QtSvg")
    if not _qt_application:
        _qt_application.append(gui.QGuiApplication(["maskport", "-platform", "offscreen"]))
    art = reader.QSvgRenderer(str(svg))
    if not art.isValid():
        raise ValueError("it is not valid for Qt")
    surface = gui.QImage(width, height, gui.QImage.Format.Format_ARGB32_Premultiplied)
    surface.fill(0)
    with gui.QPainter(surface) as painter:
        painter.setRenderHints(gui.QPainter.RenderHint.SmoothPixmapTransform)
        art.render(painter)
    surface.save(str(output), "PNG", 80)


def _thorvg(svg: Path, width: int, height: int, output: Path) -> None:
    thorvg = import_module("thorvg_python")
    with ExitStack() as stack:
        engine = thorvg.Engine(threads=0)
        stack.callback(engine.term)
        surface, art = thorvg.SwCanvas(engine), thorvg.Picture(engine)
        stack.callback(surface.destroy)
        surface.set_target(width, height, cs=thorvg.Colorspace.ABGR8888)
        if (result := art.load(str(svg))) != thorvg.Result.SUCCESS:
            raise ValueError(f"loading it gave {result!r}")
        art.set_size(width, height)
        surface.add(art)
        for step in (surface.update, lambda: surface.draw(True), surface.sync):
            step()
        _save(output, "RGBa", (width, height), surface.get_pillow().tobytes())


def _cairosvg(svg: Path, width: int, height: int, output: Path) -> None:
    to_png = import_module("cairosvg").svg2png
    output.write_bytes(to_png(svg.read_bytes(), output_width=width, output_height=height))


def _weasyprint(svg: Path, width: int, height: int, output: Path) -> None:
    from base64 import b64encode

    size, data = f"width:{width}px;height:{height}px", b64encode(svg.read_bytes()).decode()
    page = (
        f"<style>@page{{margin:0;size:{width}px {height}px}}img{{position:fixed;top:0;left:0;{size}}}"
        f'</style><img src="data:image/svg+xml;base64,{data}">'
    )
    import_module("weasyprint").HTML(string=page).write_pdf(str(output))


def _svglib(svg: Path, width: int, height: int, output: Path) -> None:
    art = import_module("svglib.svglib").svg2rlg(str(svg))
    if art is None:
        raise ValueError("it is not valid for svglib")
    import_module("reportlab.graphics.renderPDF").drawToFile(art, str(output))


def _fpdf2(svg: Path, width: int, height: int, output: Path) -> None:
    document = import_module("fpdf").FPDF(unit="pt")
    document.set_auto_page_break(False)
    document.add_page(format=(width, height))
    document.image(str(svg), 0, 0, width, height)
    output.write_bytes(document.output())


def _pymupdf(svg: Path, width: int, height: int, output: Path) -> None:
    mupdf = import_module("pymupdf")
    with mupdf.open(svg) as document:
        own = document[0].rect
        zoom = mupdf.Matrix(width / own.width, height / own.height)
        output.write_bytes(document[0].get_pixmap(matrix=zoom, alpha=True).tobytes("png"))


def _nanosvg(svg: Path, width: int, height: int, output: Path) -> None:
    images = import_module("pygame").image
    surface = images.load_sized_svg(str(svg), (width, height))
    _save(output, "RGBA", surface.get_size(), images.tobytes(surface, "RGBA"))


def _skia(svg: Path, width: int, height: int, output: Path) -> None:
    skia = import_module("skia")
    art = skia.SVGDOM.MakeFromStream(skia.Stream.MakeFromFile(str(svg)))
    if art is None:
        raise ValueError("it is not valid for Skia")
    surface = skia.Surface(width, height)
    if art.containerSize().isEmpty():
        art.setContainerSize(skia.Size(width, height))
    with surface as canvas:
        canvas.scale(width / art.containerSize().width(), height / art.containerSize().height())
        art.render(canvas)
    output.write_bytes(bytes(surface.makeImageSnapshot().encodeToData()))


class Adapter(NamedTuple):
    title: str
    draw: Callable[[Path, int, int, Path], None]
    """It writes a PNG or a PDF."""
    modules: tuple[str, ...]
    """What it imports. The extra that installs them has the adapter's name."""
    version: Callable[[], str]


def _of(distribution: str) -> Callable[[], str]:
    return lambda: metadata.version(distribution)


def _thorvg_version() -> str:
    engine = import_module("thorvg_python").Engine(threads=0)
    numbers = engine.version()[1:4]
    engine.term()
    return ".".join(map(str, numbers))


def _sdl_image_version() -> str:
    numbers = import_module("pygame").image.get_sdl_image_version()
    return "of SDL_image " + ".".join(map(str, numbers))


def _qt_version() -> str:
    return import_module("PySide6.QtCore").qVersion()


ADAPTERS = {
    "qt": Adapter("Qt SVG", _qt, ("PySide6.QtSvg",), _qt_version),
    "thorvg": Adapter("ThorVG", _thorvg, ("thorvg_python",), _thorvg_version),
    "cairosvg": Adapter("CairoSVG", _cairosvg, ("cairosvg",), _of("cairosvg")),
    "weasyprint": Adapter("WeasyPrint", _weasyprint, ("weasyprint", "pypdfium2"), _of("weasyprint")),
    "svglib": Adapter("svglib", _svglib, ("svglib.svglib", "pypdfium2"), _of("svglib")),
    "fpdf2": Adapter("fpdf2", _fpdf2, ("fpdf", "pypdfium2"), _of("fpdf2")),
    "pymupdf": Adapter("PyMuPDF", _pymupdf, ("pymupdf",), _of("pymupdf")),
    "nanosvg": Adapter("NanoSVG", _nanosvg, ("pygame",), _sdl_image_version),
    "skia": Adapter("Skia", _skia, ("skia",), _of("skia-python")),
}  # fmt: skip


def _stay_offline(event: str, _: object) -> None:
    """Some tools would fetch the URLs that a file names."""
    if event in _NETWORK_EVENTS:
        raise OSError("maskport reads nothing from the network")


def _serve(adapter: Adapter) -> None:
    # What the tool prints must not be taken for an answer.
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    sys.addaudithook(_stay_offline)

    def answer(**fields: str) -> None:
        print(json.dumps(fields), file=answers, flush=True)

    try:
        for module in adapter.modules:
            import_module(module)
        version = adapter.version()
    except Exception as error:
        answer(error=str(error))
        return
    answer(version=version)
    for line in sys.stdin:
        svg, width, height, output, seconds = json.loads(line)
        # If the parent is killed, nobody else would end a tool that hangs.
        faulthandler.dump_traceback_later(2 * seconds, exit=True)
        try:
            adapter.draw(Path(svg), width, height, Path(output))
        except Exception as error:
            answer(error=f"{type(error).__name__}: {error}"[:200])
        else:
            answer()
        faulthandler.cancel_dump_traceback_later()


if __name__ == "__main__":
    _serve(ADAPTERS[sys.argv[1]])
