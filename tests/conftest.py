import os
import shutil
from collections import namedtuple

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
import pytest
from support import captured, require_chromium

from maskport.cli import main

Ran = namedtuple("Ran", "status out err")


@pytest.fixture
def cli(capsys, monkeypatch):
    """Run the command in this process: its status, its output and its errors."""
    monkeypatch.setenv("MASKPORT_DEBUG", "1")

    def run(*arguments):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
        return Ran(status, *capsys.readouterr())

    return run


@pytest.fixture(scope="module")
def chromium():
    require_chromium()
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        path = shutil.which("chromium")
        yield driver.chromium.launch(executable_path=path, args=["--force-color-profile=srgb"])


@pytest.fixture
def printout(chromium):
    """The corner of a page on white paper, as Chromium prints it unless told otherwise."""
    import pypdfium2

    page = chromium.new_page(offline=True)

    def take(html, width, height):
        page.set_content(html)
        sheet = pypdfium2.PdfDocument(page.pdf(width="600px", height="600px"))[0]
        # Large and then reduced, as PDFium puts edges and images on whole pixels.
        picture = sheet.render(scale=4 * 96 / 72).to_pil().convert("RGBA").reduce(4)
        return np.asarray(picture)[:height, :width]

    yield take
    page.close()


@pytest.fixture
def screenshot(chromium, tmp_path):
    """Chromium's picture of a page, loaded from a file as users would."""
    context = chromium.new_context(offline=True, java_script_enabled=False)
    page = context.new_page()

    def take(html, width, height, on_white=False):
        (tmp_path / "page.html").write_text(html, encoding="utf-8")
        page.set_viewport_size({"width": width, "height": height})
        page.goto((tmp_path / "page.html").as_uri())
        return captured(page, on_white)

    yield take
    context.close()
