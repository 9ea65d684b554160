"""Sprites and icon stylesheets, drawn by Chromium under a text colour of the page's."""

import re

import pytest
from bundle_pages import bundle_page, misses, picture_size, source_page
from support import SAMPLES, SHARED, assert_alike, command, image_uri, require

RING = '<circle cx="12" cy="12" r="9" fill="none" stroke="{}" stroke-width="3"/>'
DOT = '<circle cx="17" cy="7" r="5" fill="{}" fill-opacity=".8"/>'
BAR = '<rect y="10" width="24" height="5" fill="{}"/>'
WASH = '<linearGradient id="g"><stop stop-color="currentColor"/><stop offset="1" stop-color="#fc0"/></linearGradient>'
ICONS = {
    "one colour": RING.format("currentColor") + DOT.format("currentColor"),
    "2nd": RING.format("#0a8") + DOT.format("#fc0"),
    "alert": RING.format("currentColor") + DOT.format("red"),
    "between": BAR.format("gold") + RING.format("currentColor") + DOT.format("red"),
    "größe": WASH + BAR.format("url(#g)"),
    "sky": RING.format("var(--sky, #8cf)"),
}
KINDS = pytest.mark.parametrize("suffix", [".svg", ".css"])


def written(folder, icons):
    for name, body in icons.items():
        text = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 18">{body}</svg>'
        (folder / f"{name}.svg").write_text(text, encoding="utf-8")
    return [folder / f"{name}.svg" for name in icons]


def drawn_both_ways(files, suffix, screenshot):
    start, size = '<!doctype html><meta charset="utf-8">', picture_size(len(files))
    pages = source_page(files), bundle_page(files, suffix)
    return [screenshot(start + page, *size) for page in pages]


@KINDS
def test_icons_follow_the_page_as_their_sources_do(suffix, tmp_path, screenshot):
    files = written(tmp_path, ICONS) + [path for path in SAMPLES if path.suffix == ".svg"]
    assert_alike(*drawn_both_ways(files, suffix, screenshot))


@KINDS
def test_every_member_is_verified(suffix, tmp_path, cli):
    plain = {name: body for name, body in ICONS.items() if name != "größe"}
    files = written(tmp_path, plain | {"red": RING.format("red")})
    status, out, _ = cli(
        "convert", *files, *SAMPLES, "-o", tmp_path / f"all{suffix}", "--bundle", "--verify"
    )
    assert status == 0, out


def test_an_icon_of_one_colour_is_an_em_of_text_colour(tmp_path, cli, screenshot):
    (file,) = written(tmp_path, {"bar": '<rect width="24" height="18" fill="teal"/>'})
    cli("convert", file, "-o", tmp_path / "icons.css", "--bundle", "--external")
    assert "data:" not in (tmp_path / "icons.css").read_text()
    cli("convert", file, "-o", tmp_path / "icons.css", "--bundle")
    page = (
        "<!doctype html><style>i { float: left } .big { width: 80px; height: 80px }</style>"
        '<link rel="stylesheet" href="icons.css"><body style="margin:0;font-size:40px;color:#d01060">'
        '<i class="bar"></i><i class="bar big"></i>'
    )
    picture = screenshot(page, 130, 80)
    assert (picture[5:35, :40] == (0xD0, 0x10, 0x60, 255)).all()
    assert (picture[..., 3] > 0).sum() == 40 * 30 + 80 * 60


@KINDS
def test_names_never_collide(suffix, tmp_path, cli):
    names = ["a b", "a-b", "a-b-2", "a.b", "{}<x>", "-"]
    files = written(tmp_path, dict.fromkeys(names, BAR.format("red")))
    cli("convert", *files, "-o", tmp_path / f"all{suffix}", "--bundle")
    found = re.findall(
        r'<symbol id="(.*?)"|^\.(\S+) \{', (tmp_path / f"all{suffix}").read_text(), re.M
    )
    assert sorted(map("".join, found)) == ["a-b", "a-b-2", "a-b-3", "a-b-4", "icon", "x"]


@KINDS
def test_published_icons(suffix, screenshot):
    require((SHARED / "corpus").is_dir(), "the corpus in ../shared")
    files = sorted((SHARED / "corpus/field").glob("*.svg"))
    wrong = misses(files, suffix, *drawn_both_ways(files, suffix, screenshot))
    print(f"{len(files) - len(wrong)} of {len(files)} are drawn right; not {wrong}")
    assert files and len(wrong) <= 0.02 * len(files), wrong


STYLED = {
    "alpha": ("", '<mask id="m" style="mask-type:alpha"><rect width="12" height="18"/></mask><g mask="url(#m)">' + RING.format("red") + BAR.format("blue") + "</g>"),
    "own-sky": ('style="--sky:#c0f"', RING.format("var(--sky)")),
    "overflows": ('style="overflow:visible"', DOT.format("teal").replace('"17"', '"23"')),
    "pixels": ("", f'<image width="24" height="18" style="image-rendering:pixelated" href="{image_uri([[[255, 0, 0], [0, 0, 255]]])}"/>'),
}  # fmt: skip


def test_a_sprite_holds_where_style_attributes_are_blocked(tmp_path, screenshot):
    for name, (root, body) in STYLED.items():
        start = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 18" {root}>'
        (tmp_path / f"{name}.svg").write_text(f"{start}{body}</svg>")
    files = sorted(tmp_path.glob("*.svg"))
    ran = command("convert", *files, "-o", tmp_path / "all.svg", "--bundle", "--verify")
    assert ran.returncode == 0, ran.stdout
    sprite = (tmp_path / "all.svg").read_text()
    assert "style" not in sprite
    rules = "body { margin: 0; --sky: #0a0 } main { display: flex; gap: 30px } main svg { width: 96px; height: 72px }"
    (tmp_path / "page.css").write_text(rules + " main svg:has(use) { overflow: visible }")
    start = '<!doctype html><link rel="stylesheet" href="page.css">'
    policy = """<meta http-equiv="Content-Security-Policy" content="style-src 'self' file:">"""
    uses = "".join(f'<svg><use href="#{path.stem}"/></svg>' for path in files)
    sources = "".join(path.read_text() for path in files)
    assert_alike(
        screenshot(f"{start}{policy}{sprite}<main>{uses}</main>", 500, 100),
        screenshot(f"{start}<main>{sources}</main>", 500, 100),
    )
