"""Draw our CSS output in Firefox and WebKitGTK, and hold it against the rasterizer.

apt-get install firefox-esr webkit2gtk-driver xvfb && pip install ".[test,engines]"
xvfb-run -s "-screen 0 1600x1200x24" python tests/helpers/engines.py [FILE...]
"""

import argparse
import contextlib
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from bundle_pages import ACROSS, CELL, bundle_page
from copy_cases import CASES, OTHER_THEME, SIDE, THEME, page_of
from support import SAMPLES, premultiplied, read_png

import maskport
from maskport.passes.named_masks import masks_by_name
from maskport.verification.compare import different_between_renderers

# Not every engine can take a screenshot with alpha, so the art lies on this grey.
GREY = 112
PAGE = f'<!doctype html><meta charset="utf-8"><body style="margin:0;background:rgb({GREY},{GREY},{GREY})">'


def pages(path):
    """Each form of a file: its name, its markup, and the picture that it should give."""
    scene = maskport.load(path)
    copy, expected = maskport.export(scene, "css", fragment=True).text, maskport.render(scene)
    yield (
        "default",
        f'<div hidden>{copy}</div><div style="display:flex;width:9px">{copy}</div>',
        expected,
    )
    fragment = maskport.export(scene, "css", fragment=True, responsive=True).text
    yield "responsive float", f'<div style="float:left">{fragment}</div>', expected
    masks = list(masks_by_name(scene))
    sheet = maskport.export(scene, "stylesheet").text if masks else ""
    for width in (round(scene.width / 2), round(scene.width * 1.5)):
        expected = maskport.render(scene, width=width)
        row = f"display:flex;width:{width}px;height:{2 * len(expected)}px"
        yield f"responsive {width}", f'<div style="{row}">{fragment}</div>', expected
        for name, selector in zip(masks, re.findall(r"^\.(\S+) \{", sheet, re.M)):
            box = f'<div class="{selector}" style="width:{width}px;height:{len(expected)}px;background:#fff"></div>'
            yield (
                f"stylesheet .{selector} {width}",
                f"<style>{sheet}</style>{box}",
                maskport.render(scene, width=width, mask=name),
            )


def bundles(paths):
    """A row of members at a time, as a sprite and as a stylesheet."""
    for start in range(0, len(paths), ACROSS):
        row = paths[start : start + ACROSS]
        cells = [maskport.render(maskport.load(path), width=CELL, height=CELL) for path in row]
        for suffix in (".svg", ".css"):
            yield row[0], f"bundle {suffix}", bundle_page(row, suffix), np.hstack(cells)


def copies():
    """A styled fragment's second copy. Its source, drawn below it, is the picture to give."""
    for name, case in CASES.items():
        copy = maskport.export(maskport.load(case.source), "css", fragment=True).text
        hidden, source = (copy, f"{OTHER_THEME};display:none"), (case.source.decode(), THEME)
        yield Path(name), "copies", page_of(case, hidden, (copy, THEME), source), None


def compared_pictures(shot, expected):
    if expected is None:
        return shot[SIDE : 2 * SIDE, :SIDE, :3], shot[:SIDE, :SIDE, :3]
    ours = premultiplied(expected)
    ours = ours[..., :3] + np.rint(GREY * (1 - ours[..., 3:] / 255))
    return ours, shot[: ours.shape[0], : ours.shape[1], :3]


@contextlib.contextmanager
def firefox(folder):
    (folder / "profile").mkdir()
    program = shutil.which("firefox-esr") or "firefox"

    def draw(page):
        shot = folder / "shot.png"
        shot.unlink(missing_ok=True)
        call = [
            program,
            "--headless",
            "--offline",
            "--profile",
            folder / "profile",
            "--window-size=1000,1000",
            "--screenshot",
            shot,
        ]
        subprocess.run([*call, page.as_uri()], capture_output=True, timeout=120, check=True)
        return read_png(shot.read_bytes())

    yield draw


@contextlib.contextmanager
def webkit(_):
    from selenium.webdriver import WebKitGTK, WebKitGTKOptions, WebKitGTKService

    options = WebKitGTKOptions()
    options.binary_location = str(next(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser")))
    options.add_argument("--automation")
    options.add_argument("--geometry=1100x1100")
    with WebKitGTK(
        options=options, service=WebKitGTKService(shutil.which("WebKitWebDriver"))
    ) as driver:

        def draw(page):
            driver.get(page.as_uri())
            driver.execute_async_script(
                "requestAnimationFrame(() => requestAnimationFrame(arguments[0]))"
            )
            return read_png(driver.get_screenshot_as_png())

        yield draw


def main():
    engines = {"firefox": firefox, "webkit": webkit}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, default=SAMPLES)
    parser.add_argument("--engine", choices=engines)
    parser.add_argument("--form", default="", help="only the forms that start with this")
    arguments = parser.parse_args()
    forms = [(path, *form) for path in arguments.files for form in pages(path)]
    forms += *bundles(arguments.files), *copies()
    forms = [form for form in forms if form[1].startswith(arguments.form)]
    failures = 0
    for engine in [arguments.engine] if arguments.engine else engines:
        held = 0
        with tempfile.TemporaryDirectory() as name, engines[engine](Path(name)) as draw:
            for index, (path, form, markup, expected) in enumerate(forms):
                page = Path(name, f"{index}.html")
                page.write_text(PAGE + markup, encoding="utf-8")
                pictures = compared_pictures(draw(page), expected)
                wrong = int(different_between_renderers(*pictures).sum())
                held += not wrong
                if wrong:
                    print(f"{engine}: {path.name}, {form}: {wrong} pixels differ", flush=True)
        print(f"{engine}: {held} of {len(forms)} pages hold")
        failures += len(forms) - held
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
