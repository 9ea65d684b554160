"""Finding fonts: what stands in for what, and folders that change."""

import os

import pytest
from fontTools.feaLib.builder import addOpenTypeFeaturesFromString
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont
from support import codes, svg

import maskport
from maskport.importers.svg import fonts


@pytest.fixture(autouse=True)
def no_system_fonts(monkeypatch):
    monkeypatch.setattr(fonts, "_SYSTEM_FOLDERS", ())


def add_font(folder, family, ems):
    """A font whose "a" is a block that many ems wide."""
    pen, builder = TTGlyphPen(None), FontBuilder(100)
    pen.moveTo((0, 0))
    for point in ((0, 100), (100 * ems, 100), (100 * ems, 0)):
        pen.lineTo(point)
    pen.closePath()
    glyphs = {".notdef": TTGlyphPen(None).glyph(), "a": pen.glyph()}
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap({97: "a"})
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics(dict.fromkeys(glyphs, (100 * ems, 0)))
    builder.setupHorizontalHeader()
    builder.setupNameTable({"familyName": family, "styleName": "Regular"})
    builder.save(folder / f"{family}.ttf")


def chosen(family, folder):
    """The width of the font that is used, and the diagnostics."""
    text = f'<text y="1" font-size="1" font-family="{family}">a</text>'
    scene = maskport.load(svg(text, 8, 1), font_dir=folder)
    return int((maskport.render(scene)[..., 3] > 128).sum()), codes(scene)


@pytest.mark.parametrize(
    ("family", "ems", "reported"),
    [
        ("Courier New", 1, []),
        ("Helvetica", 2, []),
        ("Times New Roman", 3, []),
        ("Sans", 4, []),
        ("Bitstream Vera Sans", 4, []),
        ("Arimo", 5, []),
        ("Consolas", 1, ["missing-font"]),
        ("Garamond", 3, ["missing-font"]),
        ("Futura", 2, ["missing-font"]),
    ],
)
def test_a_stand_in_is_of_the_same_kind_and_reported_if_its_metrics_differ(
    family, ems, reported, tmp_path
):
    names = ("Liberation Mono", "Liberation Sans", "Liberation Serif", "DejaVu Sans", "Arimo")
    for width, name in enumerate(names, 1):
        add_font(tmp_path, name, width)
    assert chosen(family, tmp_path) == (ems, reported)


@pytest.mark.parametrize("installed", [False, True])
def test_a_font_added_or_removed_later_is_seen(installed, tmp_path, monkeypatch):
    if installed:
        monkeypatch.setattr(fonts, "_SYSTEM_FOLDERS", (str(tmp_path),))
    folder = None if installed else tmp_path
    add_font(tmp_path, "Old", 1)
    assert chosen("New", folder) == (1, ["missing-font"])
    add_font(tmp_path, "New", 2)
    assert chosen("New", folder) == (2, [])
    (tmp_path / "New.ttf").unlink()
    assert chosen("New", folder) == (1, ["missing-font"])


def test_a_font_installed_in_an_old_subfolder_is_seen(tmp_path, monkeypatch):
    monkeypatch.setattr(fonts, "_SYSTEM_FOLDERS", (str(tmp_path),))
    (inner := tmp_path / "truetype").mkdir()
    add_font(inner, "Old", 1)
    for folder in (tmp_path, inner):
        os.utime(folder, (1e9, 1e9))
    assert chosen("New", None) == chosen("New", None) == (1, ["missing-font"])
    add_font(inner, "New", 2)
    assert chosen("New", None) == (2, [])


def test_damaged_files_in_a_font_folder_harm_no_other_font(tmp_path):
    add_font(tmp_path, "Good", 3)
    for name, data in {"a.woff": b"wOFF" + bytes(9), "b.woff2": b"wOF2", "c.ttf": b""}.items():
        (tmp_path / name).write_bytes(data)
    (tmp_path / "d.ttf").symlink_to("nowhere")
    assert chosen("Good", tmp_path) == (3, [])


@pytest.mark.parametrize(
    ("style", "expected"),
    [
        ("font-variant-numeric: tabular-nums slashed-zero", (3, [])),
        ("font-variant-east-asian: full-width", (1, [])),
        ("font-variant-numeric: roman-nums", (1, ["unsupported-property"])),
    ],
)
def test_font_variants_switch_the_features_that_a_font_has(style, expected, tmp_path):
    add_font(tmp_path, "Wide", 3)
    font = TTFont(tmp_path / "Wide.ttf")
    font["glyf"]["wide"], font["hmtx"]["wide"] = font["glyf"]["a"], font["hmtx"]["a"]
    add_font(tmp_path, "Narrow", 1)
    font["glyf"]["a"] = TTFont(tmp_path / "Narrow.ttf")["glyf"]["a"]
    addOpenTypeFeaturesFromString(font, "feature tnum { sub a by wide; } tnum;")
    font.save(tmp_path / "Wide.ttf")
    assert chosen(f'Wide" style="{style}', tmp_path) == expected
