"""Paint that differs from pixel to pixel."""

from maskport.geometry import Affine, Box
from maskport.geometry.arrays import Array


class Shader:
    varies_along_rows = True

    def prepare(self, box: Box) -> None:
        """Learn which pixels will be asked for."""

    def shade(self, columns: Array, rows: Array) -> Array:
        """The colour planes at these pixels, whose rows never fall. A row comes in one call."""
        raise NotImplementedError


def centres(matrix: Affine, columns: Array, rows: Array) -> tuple[Array, Array]:
    """Pixel centres under a matrix."""
    x, y = matrix.apply(0.5, 0.5)
    if matrix.b == 0 and matrix.c == 0:
        return columns * matrix.a + x, rows * matrix.d + y
    return columns * matrix.a + rows * matrix.c + x, columns * matrix.b + rows * matrix.d + y
