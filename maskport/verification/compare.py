"""The rules by which two pictures count as the same."""

import numpy as np

from maskport.geometry import Affine, Box
from maskport.geometry.arrays import Array, nonzero_box
from maskport.io.bitmaps import encode_png
from maskport.ir import Scene
from maskport.raster.differences import channel_differences, persistent_differences
from maskport.verification.results import Comparison, Pictures

ZOOM = 4
_TILE = 256
_BROWSER_WINDOW = 5
_BROWSER_LEVELS = 9
_BROWSER_EDGE_SHARE = 0.125


def still_different_up_close(wrong: Array, source: Scene, result: Scene, tolerance: int) -> Array:
    """The edge rule: of the pixels that differ, those that hold a differing point sample too."""
    confirmed = np.zeros_like(wrong)
    for top in range(0, wrong.shape[0], _TILE):
        for left in range(0, wrong.shape[1], _TILE):
            found = nonzero_box(wrong[top : top + _TILE, left : left + _TILE])
            if found:
                x, y, width, height = found[0] + left, found[1] + top, *found[2:]
                window = Box.sized(x * ZOOM, y * ZOOM, width * ZOOM, height * ZOOM)
                samples = persistent_differences(
                    source.children, result.children, Affine.scale(ZOOM, ZOOM), window, tolerance
                )
                confirmed[y : y + height, x : x + width] = samples.reshape(
                    height, ZOOM, width, ZOOM
                ).any(axis=(1, 3))
    return wrong & confirmed


def _over_windows(image: Array, combine: np.ufunc) -> Array:
    reach = _BROWSER_WINDOW // 2
    image = np.pad(image.astype(np.int16), ((reach, reach), (reach, reach), (0, 0)), "edge")
    for axis in (0, 1):
        image = combine.reduce(
            np.lib.stride_tricks.sliding_window_view(image, _BROWSER_WINDOW, axis), axis=-1
        )
    return image


def different_between_renderers(a: Array, b: Array) -> Array:
    """The browser rule. Moving an edge by a pixel changes a 5x5 mean by a fifth of its contrast;
    antialiasing it otherwise changes it by less than an eighth."""
    mean_change = (
        np.abs(_over_windows(a, np.add) - _over_windows(b, np.add)).max(axis=2) / _BROWSER_WINDOW**2
    )
    contrasts = [
        (_over_windows(p, np.maximum) - _over_windows(p, np.minimum)).max(axis=2) for p in (a, b)
    ]
    return mean_change > _BROWSER_LEVELS + _BROWSER_EDGE_SHARE * np.minimum(*contrasts)


def _straight_png(pixels: Array) -> bytes:
    result = pixels.copy()
    result[..., :3] = np.minimum(
        pixels[..., :3] * np.float32(255) / np.maximum(pixels[..., 3:], 1) + 0.5, 255
    )
    return encode_png(result, level=6)


def _difference_png(source: Array, differences: Array, wrong: Array) -> bytes:
    """The source in pale grey; amber where it differs within the rule, red where beyond it."""
    pixels = np.full(source.shape, 255, np.uint8)
    pixels[..., :3] -= (source[..., 3:] - np.minimum(source[..., 1:2], source[..., 3:])) // 5
    pixels[differences > 0] = 255, 214, 130, 255
    pixels[wrong] = 220, 20, 40, 255
    return encode_png(pixels, level=6)


def compared(
    via: str, rule: str, a: Array, b: Array, wrong: Array, keep_pictures: bool
) -> Comparison:
    """The pictures are premultiplied, and `wrong` marks the pixels that break the rule."""
    differences = channel_differences(a, b)
    pictures = None
    if keep_pictures:
        pictures = Pictures(
            _straight_png(a), _straight_png(b), _difference_png(a, differences, wrong)
        )
    return Comparison(
        via, rule, int(wrong.sum()), int(differences.max()), nonzero_box(wrong), pictures=pictures
    )


def size_mismatch(via: str, a: Array, b: Array) -> Comparison | None:
    if a.shape == b.shape:
        return None
    return Comparison(
        via,
        problem="the sizes differ: {} x {} and {} x {}".format(*a.shape[1::-1], *b.shape[1::-1]),
    )
