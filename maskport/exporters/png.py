"""The rasterizer's picture."""

from maskport import limits
from maskport.codecs import encode_png
from maskport.diagnostics import Diagnostics
from maskport.geometry.arrays import Array
from maskport.ir import Scene
from maskport.options import Options
from maskport.raster import Settings, picture


def pixels(scene: Scene, options: Options, premultiplied: bool = False) -> Array:
    limits.check_size(*scene.pixel_size, "a surface")
    settings = Settings(linear=options.coverage_space == "linear")
    return picture(
        scene.children,
        scene.box,
        settings=settings,
        samples=options.samples,
        premultiplied=premultiplied,
    )


def write(scene: Scene, options: Options, _: Diagnostics) -> bytes:
    return encode_png(pixels(scene, options))
