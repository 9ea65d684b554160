"""A whole scene as pixels."""

from typing import Protocol

from maskport.base import limits
from maskport.geometry.arrays import Array
from maskport.ir import Scene
from maskport.raster.draw import picture
from maskport.raster.plan import Settings


class Sampling(Protocol):
    @property
    def samples(self) -> int | None: ...

    @property
    def coverage_space(self) -> str: ...


def pixels(scene: Scene, sampling: Sampling, premultiplied: bool = False) -> Array:
    limits.check_size(*scene.pixel_size, "a surface")
    return picture(
        scene.children,
        scene.box,
        settings=Settings(linear=sampling.coverage_space == "linear"),
        samples=sampling.samples,
        premultiplied=premultiplied,
    )
