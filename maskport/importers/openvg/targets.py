"""What EGL does for a program: several surfaces, and images that are drawn into."""

from __future__ import annotations

from maskport.base.errors import MaskportError
from maskport.importers.openvg.context import Context
from maskport.importers.openvg.image_calls import VGImage, surface_image
from maskport.importers.openvg.pixel_calls import put_image, restores
from maskport.importers.openvg.surface import Snapshot, Surface
from maskport.io.openvg.pixel_formats import Format

_IMAGE, _DRAWN_ON, _SWAPPED = range(3)


class Targets:
    def __init__(self, vg: Context) -> None:
        self._vg = vg
        self._current = 1
        self._surfaces = {1: vg.surface}
        self._images: dict[int, VGImage] = {}
        self._released: set[int] = set()
        self._shown = vg.surface
        self._rank = _IMAGE

    def bind(self, number: int, image: object) -> None:
        """Make a surface that draws into an image."""
        if not isinstance(image, VGImage):
            raise MaskportError("only an image can be a target")
        self._images[number] = image

    def switch(self, number: int) -> None:
        vg = self._vg
        self._leave()
        self._current = number
        vg.surface = self._surfaces.setdefault(number, Surface())
        if image := self._images.get(number):
            vg.surface.reshape(*image.box.ints()[2:], image.format)
            if not restores(vg, image, [image.box]):
                put_image(vg, image, image.box)
            vg.surface.is_drawn_on, vg.target = False, image.storage

    def _leave(self) -> None:
        vg, image = self._vg, self._images.get(self._current)
        self._note_shown()
        vg.target = None
        if image and vg.surface.is_drawn_on:
            image.take(surface_image(vg), image.box, 0, 0)

    def _note_shown(self) -> None:
        """The picture is the surface that was swapped; or else the last that was drawn on, and
        an image only if nothing else was."""
        surface = self._vg.surface
        rank = _IMAGE if self._current in self._images else _DRAWN_ON
        if surface.is_drawn_on and rank >= self._rank:
            self._shown, self._rank = surface, rank

    def release(self, number: int) -> None:
        """The current surface lasts until the next switch."""
        self._released.add(number)
        for each in self._released - {self._current}:
            self._surfaces.pop(each, None)
            self._images.pop(each, None)
        self._released &= {self._current}

    def reshape(self, width: int, height: int, fmt: Format) -> None:
        """An image keeps its own size and format."""
        if self._current not in self._images:
            self._vg.surface.reshape(width, height, fmt)

    def end_frame(self) -> None:
        self._shown, self._rank = self._vg.surface, _SWAPPED
        self._vg.end_frame(list(self._surfaces.values()))

    @property
    def picture(self) -> Snapshot:
        self._note_shown()
        return (self._vg.surface if self._shown.box.is_empty else self._shown).view
