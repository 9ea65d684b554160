"""What the tests share."""

import base64
import io
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import maskport
from maskport.base.keywords import DrawKeywords, ReadAndDrawKeywords, ReadKeywords

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = sorted(path for path in (ROOT / "samples").iterdir() if path.suffix != ".md")
SHARED = ROOT.parent / "shared"
each_sample = pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)

LETTERS = {
    ".": (0, 0, 0, 0),
    "K": (0, 0, 0, 255),
    "k": (0, 0, 0, 128),
    "q": (0, 0, 0, 64),
    "W": (255, 255, 255, 255),
    "R": (255, 0, 0, 255),
    "G": (0, 255, 0, 255),
    "B": (0, 0, 255, 255),
}


def require(present, what):
    """Skip where something is absent; in CI, where it must be there, fail."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is absent")


def require_chromium():
    require(shutil.which("chromium"), "chromium")


def svg(body, width=4, height=4, attributes=""):
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" {attributes}>{body}</svg>'
    ).encode()


def log(body, width=4, height=4):
    return f"#pragma maskport surface {width} {height}\n{body}".encode()


def codes(result):
    return [diagnostic.code for diagnostic in result.diagnostics]


def only(stage, options):
    return {key: value for key, value in options.items() if key in stage.__annotations__}


def draw(source, expect=(), **options):
    """The picture of a source, which must give exactly the expected diagnostics."""
    assert options.keys() - {"format"} <= ReadAndDrawKeywords.__annotations__.keys()
    scene = maskport.load(source, options.get("format"), **only(ReadKeywords, options))
    assert codes(scene) == list(expect), scene.diagnostics
    return maskport.render(scene, **only(DrawKeywords, options))


def assert_grid(pixels, grid):
    """Rows of letters, top first, separated by spaces."""
    wanted = np.array([[LETTERS[letter] for letter in row] for row in grid.split()])
    np.testing.assert_allclose(pixels, wanted, atol=1)


def premultiplied(pixels):
    result = np.array(pixels)
    result[..., :3] = result[..., :3] * (result[..., 3:] / 255) + 0.5
    return result


def on_paper(pixels):
    result = premultiplied(pixels)
    return result + (255 - result[..., 3:])


def read_png(data):
    return np.asarray(Image.open(io.BytesIO(bytes(data))).convert("RGBA"))


def captured(page, on_white=False):
    """The picture of a page that is open in Chromium."""
    from playwright.sync_api import Error

    for tries_left in reversed(range(4)):
        try:
            return read_png(page.screenshot(omit_background=not on_white))
        except Error as error:
            # On a busy machine, Chromium can be asked before it has a frame.
            if not tries_left or "Unable to capture screenshot" not in error.message:
                raise
            page.wait_for_timeout(500)


def image_uri(pixels, kind="PNG", **settings):
    image, file = Image.fromarray(np.array(pixels, np.uint8)), io.BytesIO()
    (image.convert("RGB") if kind == "JPEG" else image).save(file, kind, **settings)
    return f"data:image/{kind.lower()};base64,{base64.b64encode(file.getvalue()).decode()}"


def _neighbours(pixels):
    height, width = pixels.shape[:2]
    padded = np.pad(pixels, ((1, 1), (1, 1), (0, 0)), "edge")
    return np.stack([padded[y : y + height, x : x + width] for y in range(3) for x in range(3)])


def unlike(ours, theirs):
    """Where two straight pictures differ by more than antialiasing and dither explain.

    In an even area, colours must agree to 4 of 255. At an edge, no pixel may stand out from the
    other picture by most of the contrast, and 3 x 3 means must agree to a quarter of it: an edge
    that moves by a pixel changes them by a third.
    """
    a, b = (premultiplied(pixels).astype(np.int16) for pixels in (ours, theirs))
    near_a, near_b = _neighbours(a), _neighbours(b)
    (low_a, high_a), (low_b, high_b) = ((near.min(0), near.max(0)) for near in (near_a, near_b))
    contrast = np.maximum(high_a - low_a, high_b - low_b).max(2)
    beyond = np.maximum.reduce([a - high_b, low_b - a, b - high_a, low_a - b]).max(2)
    means = np.abs((near_a - near_b).sum(0, dtype=np.int16)).max(2) / 9
    return (beyond > 4 + contrast * 0.75) | (means > 7 + contrast / 4)


def assert_alike(ours, theirs):
    """For pictures from two renderers. It shares no rule with maskport's own `verify`."""
    assert ours.shape == theirs.shape
    assert theirs[..., 3].any(), "an empty picture proves nothing"
    wrong = unlike(ours, theirs)
    assert not wrong.any(), f"{wrong.sum()} pixels differ, first at {np.argwhere(wrong)[0][::-1]}"


def command(*arguments, **settings):
    call = [sys.executable, "-m", "maskport", *map(str, arguments)]
    return subprocess.run(call, capture_output=True, timeout=120, **{"text": True, **settings})
