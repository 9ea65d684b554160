"""What a tool drew, as premultiplied pixels."""

from __future__ import annotations

import io
import threading
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from maskport.base.errors import MaskportError, excerpt
from maskport.geometry.arrays import Array
from maskport.tools.programs import Refusal

if TYPE_CHECKING:
    from PIL.Image import Image

Size = tuple[int, int]

# PDFium snaps rectangles to pixels and widens thin lines, so a page is drawn larger and averaged.
_PDF_ZOOM, _LARGEST_PDF_SIDE = 4, 3072
_MOST_PIXELS = 1 << 26
_pdfium_lock = threading.Lock()  # It is not safe in threads, even with a document each.


class Picture(NamedTuple):
    pixels: Array
    """Premultiplied uint8, height x width x 4."""
    is_page: bool = False
    """Whether it was a PDF, which is seen on white paper."""

    @property
    def size(self) -> Size:
        return self.pixels.shape[1], self.pixels.shape[0]

    def at(self, size: Size) -> Picture:
        """Tools round a fractional size either way, so one pixel more or less is allowed."""
        (width, height), found = size, self.size
        if max(abs(width - found[0]), abs(height - found[1])) > 1:
            raise Refusal("drew {} x {} pixels, not {} x {}".format(*found, *size))
        missing = (0, max(height - found[1], 0)), (0, max(width - found[0], 0)), (0, 0)
        return self._replace(pixels=np.pad(self.pixels[:height, :width], missing, "edge"))


def on_white(pixels: Array) -> Array:
    alpha = pixels[..., 3:]
    return np.minimum(pixels, alpha) + (255 - alpha)


def require_pdf_reader() -> Any:
    try:
        import pypdfium2
    except ImportError:
        raise MaskportError('to read a tool\'s PDF, pip install "maskport[pdf]"') from None
    return pypdfium2


def _of_page(data: bytes, size: Size | None) -> Picture:
    from PIL.Image import Resampling

    pdfium = require_pdf_reader()
    try:
        with _pdfium_lock, pdfium.PdfDocument(data) as document:
            page = document[0]
            across, down = page.get_size()
            width, height = size or (256, max(round(256 * down / across), 1))
            if abs(width * down / across - height) > max(1.5, height / 50, height / width):
                shape = f"{across:g} x {down:g} points, for a picture of {width} x {height}"
                raise Refusal(f"drew a page of {shape}")
            zoom = max(min(_PDF_ZOOM, _LARGEST_PDF_SIDE // max(width, height)), 1)
            bitmap = page.render(scale=zoom * width / across, rev_byteorder=True)
            image = bitmap.to_pil().resize((width, height), Resampling.BOX)
    except (pdfium.PdfiumError, IndexError, ValueError, ZeroDivisionError) as error:
        raise Refusal(f"wrote a PDF that cannot be read: {excerpt(error)}") from None
    return Picture(_premultiplied(image), is_page=True)


def _premultiplied(image: Image) -> Array:
    return np.asarray(image.convert("RGBA").convert("RGBa"))


def picture_of(drawn: object, size: Size | None) -> Picture:
    """From a PDF, any bitmap file, a Pillow image or an array. A page is drawn at `size`."""
    from PIL import Image

    if isinstance(drawn, bytes | bytearray | memoryview) and bytes(drawn[:5]) == b"%PDF-":
        return _of_page(bytes(drawn), size)
    try:
        if isinstance(drawn, bytes | bytearray | memoryview):
            drawn = Image.open(io.BytesIO(drawn))
        elif isinstance(drawn, np.ndarray):
            drawn = Image.fromarray(drawn)
        if not isinstance(drawn, Image.Image):
            raise Refusal(f"gave {type(drawn).__name__}, which is no picture")
        if drawn.width * drawn.height > _MOST_PIXELS:
            raise Refusal("drew {} x {} pixels".format(*drawn.size))
        return Picture(_premultiplied(drawn))
    except (OSError, ValueError, TypeError, SyntaxError, EOFError, Image.DecompressionBombError):
        raise Refusal("wrote something that is neither a whole PNG nor a PDF") from None
