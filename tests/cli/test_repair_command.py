"""`maskport repair`: files, messages and exit status."""

import gzip
import json
import re
import subprocess
import sys

import pytest
from support import ROOT, command, svg

import maskport

PLAIN = svg('<rect width="4" height="4"/>')
MASKED = svg('<clipPath id="c"><circle r="3"/></clipPath><rect width="4" height="4" clip-path="url(#c)"/>')  # fmt: skip
BLURRED = svg('<filter id="f"><feGaussianBlur stdDeviation="1"/></filter><rect width="4" height="4" filter="url(#f)"/>')  # fmt: skip


@pytest.fixture(autouse=True)
def icons(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "icons/deep").mkdir(parents=True)
    for name, data in {"plain.svg": PLAIN, "deep/masked.svg": MASKED, "page.html": b"<div></div>"}.items():  # fmt: skip
        (tmp_path / "icons" / name).write_bytes(data)
    return tmp_path / "icons"


def contents(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*.*")}


def test_a_folder_gets_every_svg_file_and_a_total(cli, tmp_path):
    status, output, _ = cli("repair", "icons", "-o", "out", "-j", "1")
    assert (status, output.splitlines()) == (0, [
        "ok icons/plain.svg: unchanged",
        "ok icons/deep/masked.svg: repaired (1 cut)",
        "1 of 2 files repaired (1 cut)",
    ])  # fmt: skip
    assert contents(tmp_path / "out") == {"plain.svg": PLAIN, "deep/masked.svg": maskport.repair(MASKED).data}  # fmt: skip


def test_check_writes_nothing_and_passes_once_the_files_are_repaired(cli, icons):
    before, stamp = contents(icons), (icons / "plain.svg").stat().st_ino
    status, output, _ = cli("repair", "icons", "--check", "-q", "-j", "1")
    assert (status, contents(icons)) == (1, before)
    assert output.splitlines()[0] == "FAIL icons/deep/masked.svg: would change (1 cut)"
    assert cli("repair", "icons", "--in-place", "-j", "2")[0] == 0
    assert b"clipPath" not in (icons / "deep/masked.svg").read_bytes()
    assert (icons / "plain.svg").stat().st_ino == stamp
    assert cli("repair", "icons", "--check", "-j", "1")[0] == 0


def test_a_bad_file_gets_one_line_and_is_left_while_the_others_are_repaired(cli, icons):
    (icons / "bad.svg").write_bytes(b"<svg>\n<g></svg>")
    status, _, errors = cli("repair", "icons", "--in-place", "-j", "1")
    assert status == 2
    assert re.fullmatch(r"maskport: icons/bad.svg:2: malformed XML.*\n", errors)
    assert (icons / "bad.svg").read_bytes() == b"<svg>\n<g></svg>"
    assert b"<path" in (icons / "deep/masked.svg").read_bytes()


def test_standard_input_and_output():
    ran = command("repair", "-", "-o", "-", input=MASKED, text=False)
    assert (ran.returncode, ran.stdout) == (0, maskport.repair(MASKED).data)
    assert b"repaired" in ran.stderr


@pytest.mark.parametrize(
    "arguments",
    [
        "icons",
        "icons --check --in-place",
        "icons -o -",
        "icons/plain.svg -o icons/plain.svg",
        "icons/deep/masked.svg -o icons/deep/",
        "icons/page.html -o out.svg",
        "icons --check --for gimp",
    ],
)
def test_bad_usage_changes_nothing(cli, tmp_path, arguments):
    before = contents(tmp_path)
    status, _, errors = cli("repair", *arguments.split())
    assert (status, len(errors.splitlines()), contents(tmp_path)) == (2, 1, before)


def test_the_name_of_an_output_says_whether_it_is_compressed(cli, icons):
    assert cli("repair", "icons/deep/masked.svg", "-o", "icons/small.svgz")[0] == 0
    assert cli("repair", "icons/small.svgz", "-o", "icons/large.svg")[0] == 0
    assert (
        gzip.decompress((icons / "small.svgz").read_bytes()) == (icons / "large.svg").read_bytes()
    )


def test_strict_writes_no_file_that_the_tool_cannot_draw(cli, icons):
    (icons / "blur.svg").write_bytes(BLURRED)
    arguments = "repair", "icons/blur.svg", "-o", "icons/new.svg", "--for", "svglib"
    status, _, errors = cli(*arguments, "--strict")
    assert (status, (icons / "new.svg").exists()) == (1, False)
    assert "icons/blur.svg:1: dropped: svglib" in errors
    assert cli(*arguments)[0] == 0


def test_json(cli):
    report = json.loads(cli("repair", "icons", "-o", "out", "--json", "-j", "1")[1])
    assert report["summary"] == {"total": 2, "ok": 2, "failed": 0, "errors": 0, "changed": 1}
    assert [(f["changed"], f["done"], f["outputs"]) for f in report["files"]] == [
        (False, {}, ["out/plain.svg"]),
        (True, {"cut": 1}, ["out/deep/masked.svg"]),
    ]


def test_the_name_is_the_function_whatever_was_imported_first():
    script = "import maskport.editing.markup, maskport; print(callable(maskport.repair))"
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True) == "True\n"
