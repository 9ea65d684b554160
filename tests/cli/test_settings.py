"""Settings files: which one holds, what wins, and what a mistake in one is told."""

import json
import os

import pytest
from PIL import Image
from repositories import MASKED, PLAIN, REPAIRED, Repository
from support import ROOT, command, svg

import maskport
from maskport.cli.arguments import flags_by_command
from maskport.cli.settings_file import key_of

BLURRED = svg('<filter id="f"><feGaussianBlur stdDeviation="1"/></filter><rect width="4" height="4" filter="url(#f)"/>')  # fmt: skip
STYLED = MASKED.replace(b"<circle", b'<circle class="hole"')


def width_of(site, name, *flags, folder="."):
    ran = site.maskport("render", name, "-o", site.root / "out.png", *flags, folder=folder)
    assert (ran.returncode, ran.stderr) == (0, "")
    return Image.open(site.root / "out.png").width


def test_the_nearest_file_holds_and_flags_win(tmp_path):
    files = dict.fromkeys(("a.svg", "app/a.svg", "lib/a.svg", "both/a.svg"), PLAIN) | {
        "maskport.toml": 'width = 10\nfragment = true\nfor = "qt"',
        "app/pyproject.toml": "[tool.maskport]\nwidth = 20",
        "lib/pyproject.toml": "[project\nnot for us, and broken",
        "both/pyproject.toml": "[tool.maskport]\nwidth = 30",
        "both/maskport.toml": "width = 40",
    }
    site = Repository(tmp_path, files)
    assert [width_of(site, f"{d}/a.svg") for d in (".", "app", "lib", "both")] == [10, 20, 10, 40]
    assert width_of(site, "../a.svg", folder="app") == 10
    assert (width_of(site, "a.svg", "--width", 7), width_of(site, "a.svg", "--no-config")) == (7, 4)


def test_overrides_hold_for_each_file_of_a_batch(tmp_path):
    settings = """
        [[overrides]]
        files = ["reports/**"]
        for = "svglib"
        width = 12
    """
    site = Repository(tmp_path, {"maskport.toml": settings, "a.svg": BLURRED, "reports/a.svg": BLURRED})  # fmt: skip

    def messages(*flags):
        ran = site.maskport("repair", "..", "--check", "--json", *flags, folder="reports")
        return [" ".join(d["message"] for d in f["diagnostics"]) for f in json.loads(ran.stdout)["files"]]  # fmt: skip

    assert ["svglib" in said for said in messages()] == [False, True]
    assert ["svglib" in said for said in messages("--for", "fpdf2")] == [False, False]
    assert site.maskport("convert", ".", "-o", "out", "--to", "png").returncode == 0
    assert [Image.open(tmp_path / "out" / name).width for name in ("a.png", "reports/a.png")] == [4, 12]  # fmt: skip


def test_paths_are_relative_to_the_settings_file(tmp_path):
    files = {"maskport.toml": 'used-by = ["src"]', "src/site.css": ".other { r: 1px }", "art/a.svg": STYLED}  # fmt: skip
    site = Repository(tmp_path, files)
    check = lambda *flags: site.maskport("repair", "a.svg", "-o", "-", *flags, folder="art").stdout
    assert "<clipPath" not in check() and "<clipPath" in check("--no-config")
    site.write({"src/site.css": ".hole:hover { r: 1px }"})
    assert "<clipPath" in check()


@pytest.mark.parametrize(
    ("name", "text", "line", "said"),
    [
        ("maskport.toml", '# ours\nstrict = true\nexlude = ["a"]', 3, 'did you mean "exclude"?'),
        ("maskport.toml", 'used_by = ["."]', 1, 'did you mean "used-by"?'),
        ("maskport.toml", '\nfor = "svglb"', 2, 'did you mean "svglib"?'),
        ("maskport.toml", 'profile = "flatt"', 1, 'did you mean "flat"?'),
        (
            "maskport.toml",
            'allow = [\n  "script",\n  "not-keep",\n]',
            1,
            'did you mean "not-kept"?',
        ),
        ("maskport.toml", 'via = ["svg", "andriod"]', 1, 'did you mean "android"?'),
        ("maskport.toml", 'strict = "yes"', 1, "must be true or false"),
        ("maskport.toml", "width = true", 1, "must be a number"),
        ("maskport.toml", "precision = 99", 1, "from 0 to 15"),
        ("maskport.toml", 'strict = true\nexclude = ["größe"]'.encode("cp1252"), 2, "not UTF-8"),
        ("maskport.toml", 'resource-dir = ".."', 1, "outside the repository"),
        ("maskport.toml", "jobs = 0", 1, "at least 1"),
        ("maskport.toml", "exclude = [1]", 1, "must be text"),
        ("maskport.toml", 'used-by = ["nowhere"]', 1, "no such file or folder"),
        ("maskport.toml", "in-place = true", 1, "give --in-place on the command line"),
        ("maskport.toml", 'renderer = "touch ran"', 1, "names a command"),
        (
            "maskport.toml",
            '[[overrides]]\nfiles = ["*"]\nrenderer = "touch ran"',
            3,
            "names a command",
        ),
        (
            "maskport.toml",
            '[[overrides]]\nfiles = ["a"]\n[[overrides]]\nfor = "qt"',
            3,
            'needs "files"',
        ),
        ("maskport.toml", '[[overrides]]\nfiles = ["a"]\njobs = 2', 3, "for a whole run"),
        ("maskport.toml", '[overrides]\nfiles = ["a"]', 1, "[[overrides]]"),
        ("maskport.toml", "strict = true\nfor = qt", 2, "not valid TOML"),
        (
            "pyproject.toml",
            "[tool.ruff]\nstrct = 1\n\n[tool.maskport]\nstrct = true",
            5,
            '"strict"',
        ),
        ("pyproject.toml", "[tool]\nx = 1\nmaskport = { strct = true }", 3, '"strict"'),
    ],
)
def test_a_mistake_is_an_error_with_its_place(name, text, line, said, tmp_path, cli, monkeypatch):
    site = Repository(tmp_path, {name: text, "a.svg": MASKED})
    monkeypatch.chdir(tmp_path)
    before, (status, _, errors) = site.contents(), cli("repair", ".", "--in-place")
    assert (status, site.contents()) == (2, before)
    assert errors.startswith(f"maskport: {name}:{line}: ") and said in errors


def test_a_mistake_in_a_nested_file_stops_the_run_before_any_write(tmp_path):
    site = Repository(tmp_path, {"a.svg": MASKED, "z/a.svg": MASKED, "z/maskport.toml": "x = 1"})
    ran = site.maskport("repair", ".", "--in-place")
    assert (ran.returncode, site.repaired()) == (2, set()) and "z/maskport.toml:1: " in ran.stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_settings_as_windows_saves_them(encoding, tmp_path):
    text = "# größe\r\nexclude = ['vendor\\**']\r\n".encode(encoding)
    site = Repository(tmp_path, {"maskport.toml": text, "a.svg": MASKED, "vendor/a.svg": MASKED})
    assert site.maskport("repair", ".", "--in-place").returncode == 0
    assert site.repaired() == {"a.svg"}


def test_a_glob_matches_an_accent_however_the_disk_and_the_locale_spell_it(tmp_path):
    site = Repository(
        tmp_path, {"maskport.toml": 'exclude = ["gr\u00f6n"]', "gro\u0308n/a.svg": MASKED}
    )
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    for locale in ({}, ascii_only):
        assert (
            command("repair", ".", "--check", cwd=site.root, env=os.environ | locale).returncode
            == 0
        )


def test_a_tool_file_is_found_from_the_settings_file(tmp_path):
    tool = next((ROOT / "tests/stored").glob("*-tool.toml")).read_bytes()
    files = {"maskport.toml": 'for = "tools/ours.toml"', "tools/ours.toml": tool}
    site = Repository(
        tmp_path, files | {"art/a.svg": svg('<path id="a" d="M0 0h2v2z"/><use href="#a" x="2"/>')}
    )
    ran = site.maskport("repair", "a.svg", "-o", "-", folder="art")
    assert ran.returncode == 0 and "<path" in ran.stdout and "<use" not in ran.stdout


def test_a_file_that_settings_name_replaces_only_our_own(tmp_path):
    site = Repository(tmp_path, {"maskport.toml": 'junit = "a.xml"\nvia = "svg"', "a.svg": PLAIN})
    assert [
        site.maskport("verify", "a.svg", *flags).returncode for flags in ([], ["--via", "css"])
    ] == [0, 0]
    site.write({"a.xml": "<ours/>"})
    assert (site.maskport("verify", "a.svg").returncode, site.read("a.xml")) == (2, b"<ours/>")


def test_a_key_has_one_type_in_all_commands():
    kinds = {}
    for name in flags_by_command().keys() - {"probe", "rules"}:
        for flag in flags_by_command()[name]:
            kind = type(flag), flag.type, flag.dest
            assert kinds.setdefault(key_of(flag), kind) == kind


def test_the_library_reads_settings_only_when_asked(tmp_path, monkeypatch):
    Repository(
        tmp_path, {"maskport.toml": 'for = "qt"\nprofile = "flat"\njobs = 2', "a.svg": MASKED}
    )
    monkeypatch.chdir(tmp_path)
    assert maskport.repair("a.svg").data == REPAIRED
    assert maskport.settings_for("a.svg") == {"tool": "qt"}
    assert maskport.settings_for("a.svg", "convert") == {"profile": "flat"}
