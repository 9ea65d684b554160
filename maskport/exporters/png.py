"""The rasterizer's picture."""

from maskport.base.diagnostics import Diagnostics
from maskport.base.options import WriteOptions
from maskport.io.bitmaps import encode_png
from maskport.ir import Scene
from maskport.ir.live import note_fixed_colors
from maskport.raster.scenes import pixels


def write(scene: Scene, options: WriteOptions, diagnostics: Diagnostics) -> bytes:
    note_fixed_colors(scene, diagnostics)
    return encode_png(pixels(scene, options.draw))
