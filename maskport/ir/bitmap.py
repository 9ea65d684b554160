"""Pixels held in a scene."""

from maskport.geometry import Box
from maskport.geometry.arrays import Array
from maskport.ir.value import value


@value
class Bitmap:
    pixels: Array
    """uint8, height x width x 4, sRGB with straight alpha, top row first."""
    encoded: tuple[str, bytes] | None = None
    """The media type and bytes that it came from, so that a JPEG stays a JPEG."""

    def __post_init__(self) -> None:
        self.pixels.flags.writeable = False

    @property
    def box(self) -> Box:
        return Box(0, 0, self.pixels.shape[1], self.pixels.shape[0])

    @property
    def is_opaque(self) -> bool:
        return bool(self.pixels[..., 3].min() == 255)
