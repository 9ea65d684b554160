"""The rasterizer's picture."""

from maskport.base import limits
from maskport.base.diagnostics import Diagnostics
from maskport.base.options import WriteOptions
from maskport.geometry.arrays import Array
from maskport.io.bitmaps import encode_png
from maskport.ir import Scene
from maskport.raster import Settings, picture


def pixels(scene: Scene, options: WriteOptions, premultiplied: bool = False) -> Array:
    limits.check_size(*scene.pixel_size, "a surface")
    settings = Settings(linear=options.coverage_space == "linear")
    return picture(
        scene.children,
        scene.box,
        settings=settings,
        samples=options.samples,
        premultiplied=premultiplied,
    )


def write(scene: Scene, options: WriteOptions, _: Diagnostics) -> bytes:
    return encode_png(pixels(scene, options))
