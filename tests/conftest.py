import os
import shutil

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from support import read_png, require_chromium

from maskport.cli import main


@pytest.fixture
def cli(capsys, monkeypatch):
    """Run the command in this process: its status, its output and its errors."""
    monkeypatch.setenv("MASKPORT_DEBUG", "1")

    def run(*arguments):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture(scope="module")
def chromium():
    require_chromium()
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        path = shutil.which("chromium")
        yield driver.chromium.launch(executable_path=path, args=["--force-color-profile=srgb"])


@pytest.fixture
def screenshot(chromium, tmp_path):
    """Chromium's picture of a page, loaded from a file as users would."""
    context = chromium.new_context(offline=True, java_script_enabled=False)
    page = context.new_page()

    def take(html, width, height):
        (tmp_path / "page.html").write_text(html, encoding="utf-8")
        page.set_viewport_size({"width": width, "height": height})
        page.goto((tmp_path / "page.html").as_uri())
        return read_png(page.screenshot(omit_background=True))

    yield take
    context.close()
