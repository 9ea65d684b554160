"""Other renderers, each from a file to a square picture, on one core."""

from functools import cache
from pathlib import Path
from typing import Any


def skia(file: Path, side: int) -> object:
    import skia

    document = skia.SVGDOM.MakeFromStream(skia.MemoryStream(file.read_bytes(), True))
    surface, own = skia.Surface(side, side), document.containerSize()
    canvas = surface.getCanvas()
    if own.isEmpty():
        document.setContainerSize(skia.Size(side, side))
    else:
        zoom = side / max(own.width(), own.height())
        canvas.scale(zoom, zoom)
    document.render(canvas)
    return surface.toarray(alphaType=skia.kUnpremul_AlphaType)


@cache
def _thorvg_engine() -> Any:
    import thorvg_python

    return thorvg_python.Engine(threads=0)


def thorvg(file: Path, side: int) -> object:
    from thorvg_python import Colorspace, Picture, SwCanvas

    art = Picture(_thorvg_engine())
    art.load_data(file.read_bytes(), "svg", None, True)
    art.set_size(side, side)
    canvas = SwCanvas(_thorvg_engine())
    try:
        canvas.set_target(side, side, cs=Colorspace.ABGR8888S)
        canvas.add(art)
        canvas.update()
        canvas.draw(True)
        canvas.sync()
        return canvas.get_pillow()
    finally:
        canvas.destroy()
