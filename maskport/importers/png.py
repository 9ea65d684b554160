"""A bitmap as a scene, so that `diff` can hold any format against a picture."""

from maskport.codecs import decode_bitmap
from maskport.files import Source
from maskport.ir import Image, Scene
from maskport.options import Options


def read(source: Source, options: Options) -> Scene:
    bitmap, _ = decode_bitmap(source.data)
    return Scene(bitmap.box.width, bitmap.box.height, (Image(bitmap),)).resized(
        options.width, options.height
    )
