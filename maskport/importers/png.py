"""A bitmap as a scene, so that `diff` can hold any format against a picture."""

from maskport.base.options import ReadOptions
from maskport.io.bitmaps import decode_bitmap
from maskport.io.files import Source
from maskport.ir import Image, Scene


def read(source: Source, options: ReadOptions) -> Scene:
    bitmap, _ = decode_bitmap(source.data)
    return Scene(bitmap.box.width, bitmap.box.height, (Image(bitmap),)).resized(
        options.width, options.height
    )
