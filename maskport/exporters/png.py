"""The rasterizer's picture."""

from maskport.base.diagnostics import Diagnostics
from maskport.base.options import WriteOptions
from maskport.io.bitmaps import encode_png
from maskport.ir import Scene
from maskport.raster.scenes import pixels


def write(scene: Scene, options: WriteOptions, _: Diagnostics) -> bytes:
    return encode_png(pixels(scene, options.draw))
