"""A second opinion that shares no code with maskport: an installed Chromium draws the files."""

import html
import os
import shutil
import subprocess
import tempfile
from base64 import b64encode
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from maskport.base.errors import MaskportError
from maskport.base.options import Options
from maskport.geometry.arrays import Array
from maskport.io.bitmaps import decode_bitmap
from maskport.io.files import Source
from maskport.pipeline.scenes import Export
from maskport.verification.compare import compared, different_between_renderers
from maskport.verification.linked_files import with_links_embedded
from maskport.verification.results import Comparison

_NAMES = (
    "chromium", "chromium-browser", "google-chrome", "chrome", "msedge",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
)  # fmt: skip
_FLAGS = (
    "--headless", "--disable-gpu", "--hide-scrollbars", "--no-first-run", "--disable-sync", "--disable-quic",
    "--disable-background-networking", "--disable-component-update", "--disable-extensions",
    "--host-resolver-rules=MAP * ~NOTFOUND", "--force-color-profile=srgb", "--force-device-scale-factor=1",
    "--default-background-color=00000000",
    # In a process of its own, a frame may not have been painted when the picture is taken.
    "--disable-features=IsolateSandboxedIframes",
)  # fmt: skip
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline' data:"
# The window is larger than the page, as its frame counts towards its size.
_FRAME = 200
_TALLEST_PAGE = 8000
_SECONDS = 120


def find_chromium() -> str:
    chosen = os.environ.get("MASKPORT_CHROMIUM")
    for name in [chosen] if chosen else _NAMES:
        if path := shutil.which(name):
            return path
    raise MaskportError("--browser needs Chromium on PATH, or its path in MASKPORT_CHROMIUM")


def _embedded(kind: str, data: bytes) -> str:
    """An <img> and a sandboxed frame run no script, and the page's policy lets them load nothing."""
    if kind == "css":
        return f'<iframe sandbox srcdoc="{html.escape("<style>body{margin:0}</style>" + data.decode())}"></iframe>'
    return f'<img src="data:image/svg+xml;base64,{b64encode(data).decode()}">'


def screenshots(
    files: Sequence[tuple[str, bytes]], width: int, height: int, font_dirs: Sequence[str] = ()
) -> list[Array]:
    """Premultiplied pictures of files, each given as "svg" or "css" and its bytes."""
    if len(files) > 1 and height * len(files) > _TALLEST_PAGE:
        return [shot for file in files for shot in screenshots([file], width, height, font_dirs)]
    page = (
        f'<!doctype html><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        f"<style>body{{margin:0}} img,iframe{{display:block;border:0;width:{width}px;height:{height}px}}</style>"
    )
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder, environment = Path(name), dict(os.environ)
        (folder / "page.html").write_text(
            page + "".join(_embedded(*file) for file in files), encoding="utf-8"
        )
        if font_dirs:
            listed = "".join(
                f"<dir>{html.escape(os.path.abspath(path))}</dir>" for path in font_dirs
            )
            config = f'<fontconfig><include ignore_missing="yes">/etc/fonts/fonts.conf</include>{listed}</fontconfig>'
            (folder / "fonts.conf").write_text(config, encoding="utf-8")
            environment["FONTCONFIG_FILE"] = str(folder / "fonts.conf")
        command = [
            find_chromium(), *_FLAGS, f"--user-data-dir={folder / 'profile'}", f"--screenshot={folder / 'shot.png'}",
            f"--window-size={width + _FRAME},{height * len(files) + _FRAME}", (folder / "page.html").as_uri(),
        ]  # fmt: skip
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            command.insert(1, "--no-sandbox")  # Chromium does not start as root with it.
        try:
            subprocess.run(
                command, capture_output=True, timeout=_SECONDS, env=environment, check=True
            )
            shot = decode_bitmap((folder / "shot.png").read_bytes())[0].pixels.copy()
        except (OSError, subprocess.SubprocessError) as error:
            raise MaskportError(f"Chromium drew no picture ({type(error).__name__})") from None
    shot[..., :3] = shot[..., :3] * (shot[..., 3:] / np.float32(255)) + 0.5
    return [shot[k * height : (k + 1) * height, :width].copy() for k in range(len(files))]


def browser_comparisons(
    original: Source | None,
    picture: Array,
    exports: Mapping[str, Export],
    options: Options,
    pictures: bool,
) -> list[Comparison]:
    """The web outputs against the original SVG; for other sources, against maskport's picture."""
    whole = lambda written: with_links_embedded(Source(written.data, beside=written.companions))
    web = [(route, whole(exports[route])) for route in ("svg", "css") if route in exports]
    if not web and original is None:
        raise MaskportError("--browser needs an SVG input, or svg or css among the formats")
    files = [*web, ("svg", with_links_embedded(original))] if original else web
    shots = screenshots(files, picture.shape[1], picture.shape[0], options.read.font_dirs)
    expected = shots[-1] if original else picture
    pairs = [(route, shot) for (route, _), shot in zip(web, shots)] or [("source", picture)]
    return [
        compared(
            f"{route} in Chromium",
            "browser",
            expected,
            shot,
            different_between_renderers(expected, shot),
            pictures,
        )
        for route, shot in pairs
    ]
