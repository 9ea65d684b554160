"""What is already on the disk survives: other people's files, modes and links."""

import os
import shutil
import stat

import pytest
from support import ROOT, command

import maskport

SUNSET, BADGE = ROOT / "samples/sunset.svg", ROOT / "samples/badge.svg"
STORED = ROOT / "tests/stored"
MINE = "/* Mine, not maskport's. */\n"
BESIDE = {
    "header": ("logo.h", ["convert", SUNSET, "-o", "logo.c"]),
    "stylesheet": ("index.css", ["convert", SUNSET, "-o", "index.html", "--external"]),
    "bundle": ("all.h", ["convert", SUNSET, BADGE, "-o", "all.c", "--bundle"]),
    "batch": ("sunset.h", ["convert", BADGE, SUNSET, "-o", ".", "--to", "c"]),
    "report": ("index.html", ["verify", BADGE, "--via", "svg", "--report", "."]),
}


@pytest.mark.parametrize("kind", BESIDE)
def test_only_our_own_file_beside_an_output_is_replaced(kind, tmp_path):
    name, arguments = BESIDE[kind]
    (tmp_path / name).write_text(MINE)
    ran = command(*arguments, cwd=tmp_path)
    assert ran.returncode == 2 and f"{name}: the output needs this name" in ran.stderr
    assert os.listdir(tmp_path) == [name] and (tmp_path / name).read_text() == MINE
    (tmp_path / name).unlink()
    assert command(*arguments, "--width", 32, cwd=tmp_path).returncode == 0
    first = (tmp_path / name).read_bytes().replace(b"\n", b"\r\n")
    (tmp_path / name).write_bytes(first)
    assert command(*arguments, "--width", 40, cwd=tmp_path).returncode == 0
    assert (tmp_path / name).read_bytes() != first


def test_the_library_refuses_too(tmp_path):
    (tmp_path / "logo.h").write_text(MINE)
    for write in (maskport.convert, maskport.bundle):
        with pytest.raises(maskport.MaskportError, match="did not write"):
            write(SUNSET, tmp_path / "logo.c")
    assert os.listdir(tmp_path) == ["logo.h"]


@pytest.mark.parametrize(
    "old",
    sorted(STORED.glob("*.h")) + sorted(STORED.glob("beside/*.css")),
    ids=lambda path: path.name,
)
def test_what_a_release_wrote_is_replaced(old, tmp_path):
    shutil.copy(old, tmp_path / f"art{old.suffix}")
    is_css = old.suffix == ".css"
    maskport.convert(BADGE, tmp_path / ("art.html" if is_css else "art.c"), external=is_css or None)
    assert (tmp_path / f"art{old.suffix}").read_bytes() != old.read_bytes()


@pytest.mark.parametrize("rule", ["h1 {\n  color: red;\n}\n", ".mine {\n  color: red;\n}\n"])
def test_an_old_stylesheet_that_someone_added_to_is_theirs(rule, tmp_path):
    (tmp_path / "art.css").write_text((STORED / "beside/hashed.css").read_text() + rule)
    with pytest.raises(maskport.MaskportError, match="did not write"):
        maskport.convert(BADGE, tmp_path / "art.html", external=True)


def test_modes_and_links_survive_a_repair_in_place(tmp_path):
    for name in ("mode.svg", "real.svg", "hard.svg"):
        shutil.copy(BADGE, tmp_path / name)
    (tmp_path / "mode.svg").chmod(0o750)
    (tmp_path / "soft.svg").symlink_to("real.svg")
    os.link(tmp_path / "hard.svg", tmp_path / "twin")
    ran = command("repair", "mode.svg", "soft.svg", "hard.svg", "--in-place", cwd=tmp_path)
    assert ran.returncode == 0, ran.stderr
    assert {path.read_bytes() for path in tmp_path.iterdir()} == {maskport.repair(BADGE).data}
    assert stat.S_IMODE((tmp_path / "mode.svg").stat().st_mode) == 0o750
    assert (tmp_path / "soft.svg").is_symlink()
    assert (tmp_path / "twin").samefile(tmp_path / "hard.svg")


@pytest.mark.parametrize(
    "arguments", [["repair", "a.svg", "--in-place"], ["convert", SUNSET, "-o", "a.svg"]]
)
def test_a_read_only_file_is_refused(arguments, tmp_path):
    shutil.copy(BADGE, tmp_path / "a.svg")
    (tmp_path / "a.svg").chmod(0o444)
    ran = command(*arguments, cwd=tmp_path)
    assert ran.returncode == 2 and "a.svg: it is read-only" in ran.stderr
    assert os.listdir(tmp_path) == ["a.svg"]
    assert (tmp_path / "a.svg").read_bytes() == BADGE.read_bytes()
