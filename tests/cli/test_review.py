"""What a reviewer gets of a repair: a patch, a report and Chromium's opinion."""

import gzip
import json
import os
import re
from base64 import b64decode

import pytest
from repositories import MASKED, PLAIN, REPAIRED, Repository
from support import ROOT, read_png, require_chromium, svg

import maskport
from maskport.batch import repairs

AWKWARD = {
    "a.svg": MASKED,
    "plain.svg": PLAIN,
    "one line.svg": MASKED.replace(b"\n", b""),
    "deep/crlf.svg": MASKED.replace(b"\n", b"\r\n") + b"\r\n",
    "deep/old-mac.svg": MASKED.replace(b"\n", b"\r"),
    'deep/größe "1".svg': b"\xef\xbb\xbf" + MASKED,
    "latin.svg": b'<?xml version="1.0" encoding="ISO-8859-1"?><!-- \xe9\x85 -->' + MASKED,
    "wide.svg": MASKED.decode().encode("utf-16"),
    "packed.svgz": gzip.compress(MASKED),
}
BLURRED_MASK = svg(
    '<filter id="f"><feGaussianBlur stdDeviation=".5"/></filter><mask id="m"><circle r="3" fill="#fff" '
    'filter="url(#f)"/></mask><rect width="4" height="4" mask="url(#m)"/>'
)


@pytest.mark.parametrize("folder", [".", "deep"])
def test_git_applies_the_patch_and_gets_the_repairs(folder, tmp_path):
    site = Repository(tmp_path, AWKWARD)
    (tmp_path / "link.svg").symlink_to("a.svg")
    (tmp_path / "a.svg").chmod(0o755)
    site.commit()
    top = os.path.relpath(tmp_path, tmp_path / folder)
    ran = site.maskport("repair", top, "--diff", folder=folder, text=False)
    assert (ran.returncode, site.git("status", "--porcelain")) == (1, b"")
    site.git("apply", input=ran.stdout)
    assert {name: site.read(name) for name in AWKWARD} == {
        name: maskport.repair(data).data for name, data in AWKWARD.items()
    }
    assert (tmp_path / "link.svg").is_symlink() and os.access(tmp_path / "a.svg", os.X_OK)
    again = site.maskport("repair", ".", "--diff")
    assert (again.returncode, again.stdout) == (0, "")


def test_json_holds_the_patch(tmp_path):
    site = Repository(tmp_path, {"a.svg": MASKED})
    (file,) = json.loads(site.maskport("repair", "a.svg", "--diff", "--json").stdout)["files"]
    site.git("apply", input=file["patch"].encode())
    assert site.read("a.svg") == REPAIRED


def test_the_report_in_a_browser(tmp_path, chromium):
    name = "<img src=x onerror=alert(1)>.svg"
    files = {name: (ROOT / "samples/badge.svg").read_bytes(), "plain.svg": PLAIN, "bad.svg": "<svg"}
    kept = b"<!-- maskport: keep -->" + MASKED
    site = Repository(tmp_path, files | {"blurred.svg": BLURRED_MASK, "kept.svg": kept})
    assert site.maskport("repair", ".", "--report", "report", "--browser").returncode == 2
    assert site.read(name) == files[name]
    page, faults = chromium.new_page(offline=True), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: faults.append(message.text))
    page.goto((tmp_path / "report/index.html").as_uri())
    sections = page.locator("details")
    assert "bad.svg" in sections.first.inner_text() and "plain.svg" not in page.content()
    assert "stays a mask" in sections.filter(has_text="blurred.svg").inner_text()
    badge = sections.filter(has_text=name)
    text, after = badge.inner_text(), maskport.repair(files[name]).data
    assert f"{len(files[name])} → {len(after)} bytes" in text and "- <clipPath" in text
    assert badge.locator("figcaption").all_inner_texts()[:2] == ["Before", "After"]
    assert "Chromium same" in text or "Chromium identical" in text
    widths = badge.locator("img").evaluate_all("all => all.map(image => image.naturalWidth)")
    assert len(widths) == 10 and min(widths) > 100 and not faults


def test_with_a_renderer_the_report_has_that_tools_pictures(tmp_path):
    hole = '<mask id="m"><path d="M0 0h20v40H0z" fill="#fff"/><path d="M20 0h20v40H20z"/></mask>'
    site = Repository(
        tmp_path, {"a.svg": svg(f'{hole}<path d="M0 0h40v40H0z" mask="url(#m)"/>', 40, 40)}
    )
    ran = site.maskport("repair", "a.svg", "--for", "cairosvg", "--confirm", "--report", "out")
    page = site.read("out/index.html").decode()
    assert ran.returncode == 0 and re.search(r"CairoSVG [\d.]+</span> draws the repair right", page)
    stored = [read_png(b64decode(text)) for text in re.findall('png;base64,(.*?)"', page)]
    before, after = (stored[int(k)] for k in re.findall(r'data-picture="(\d+)"', page)[:2])
    # CairoSVG takes a mask by its alpha, so the black half hides nothing.
    assert (before[100, 300, 3], after[100, 300, 3], after[100, 100, 3]) == (255, 0, 255)


def test_a_report_replaces_no_page_of_the_user(tmp_path):
    site = Repository(tmp_path, {"a.svg": MASKED, "index.html": "<p>Ours</p>"})
    before, ran = site.contents(), site.maskport("repair", ".", "--in-place", "--report", ".")
    assert (ran.returncode, site.contents()) == (2, before)


def test_chromium_agrees_with_a_right_repair(tmp_path):
    require_chromium()
    site = Repository(tmp_path, {"a.svg": MASKED})
    ran = site.maskport("repair", "a.svg", "--in-place", "--browser")
    assert (ran.returncode, site.repaired()) == (0, {"a.svg"}) and "; Chromium: " in ran.stdout


def test_chromium_stops_a_wrong_repair(tmp_path, cli, monkeypatch):
    require_chromium()
    (tmp_path / "a.svg").write_bytes(MASKED)
    wrong = maskport.Repair(PLAIN, True, (), {"removed": 1}, str(tmp_path / "a.svg"), source=MASKED)
    monkeypatch.setattr(repairs, "repair_with", lambda *_: wrong)
    status, output, _ = cli("repair", tmp_path / "a.svg", "--in-place", "--browser")
    assert (status, (tmp_path / "a.svg").read_bytes()) == (1, MASKED)
    assert output.startswith("FAIL") and "pixels differ" in output
