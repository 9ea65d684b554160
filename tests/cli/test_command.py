"""The command's contract: statuses, streams, and files that are left alone."""

import gzip
import json
import os
import pty
import subprocess
import sys

import pytest
from support import ROOT, assert_grid, command, read_png, svg

import maskport

DOT = svg('<rect width="1" height="1"/>', 2, 1)
LOSSY = svg("<script/>")


@pytest.mark.parametrize(
    ("name", "data", "said"),
    [
        ("a.svg", None, "a.svg: no such file"),
        ("a.svg", b"", "a.svg: the file is empty"),
        ("a.svg", b"<svg>\n<g></svg>", "a.svg:2: malformed XML"),
        ("a.svg", b"<html/>", "not SVG's <svg>"),
        ("a.svgz", gzip.compress(DOT, mtime=0)[:-12], "gzip data is damaged"),
        ("a.xyz", b"hello", "a.xyz: unknown format"),
    ],
)
@pytest.mark.parametrize("verb", ["convert", "render", "verify", "inspect"])
def test_bad_input_gives_one_line_and_status_2(name, data, said, verb, cli, tmp_path):
    if data is not None:
        (tmp_path / name).write_bytes(data)
    (tmp_path / "out.png").write_text("as it was")
    output = ["-o", tmp_path / "out.png"] if verb in ("convert", "render") else []
    status, _, errors = cli(verb, tmp_path / name, *output)
    assert status == 2 and said in errors and errors.count("\n") == 1
    assert (tmp_path / "out.png").read_text() == "as it was"


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["-o", "a.xyz"], "unknown output format"),
        (["-o", "a", "--to", "pdf"], 'unknown format "pdf"'),
        (["-o", "a.png", "--width", "-3"], "must be positive"),
        (["-o", "a.png", "--width", "nan"], "must be positive"),
        (["-o", "a.png", "--samples", "0"], "samples must be"),
        (["-o", "a.png", "--font-dir", "nowhere"], "no such folder"),
        (["-o", "a.svg", "--profile", "openvg-1.0"], "is for openvg and c"),
        (["-o", "in.svg"], "--in-place"),
        (["-o", "in.svg/a.svg"], "cannot be written"),
        (["--frobnicate"], "unrecognized"),
        ([], "give an output"),
    ],
)
def test_bad_usage(arguments, said, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.svg").write_bytes(DOT)
    status, _, errors = cli("convert", "in.svg", *arguments)
    assert status == 2 and said in errors and errors.count("\n") == 1
    assert os.listdir(tmp_path) == ["in.svg"] and (tmp_path / "in.svg").read_bytes() == DOT


def test_standard_input_and_output():
    ran = command("convert", "-", "-o", "-", "--to", "png", "--verify", input=DOT, text=False)
    assert_grid(read_png(ran.stdout), "K.")
    assert ran.returncode == 0 and b"identical" in ran.stderr


def test_strict_fails_on_a_loss_and_writes_nothing(cli, tmp_path):
    (tmp_path / "a.svg").write_bytes(LOSSY)
    status, _, errors = cli("convert", tmp_path / "a.svg", "-o", tmp_path / "b.svg", "--strict")
    assert status == 1 and "a.svg:1: dropped:" in errors and not (tmp_path / "b.svg").exists()
    status, output, _ = cli("convert", tmp_path / "a.svg", "-o", tmp_path / "b.svg", "--json")
    assert status == 0 and json.loads(output)["files"][0]["diagnostics"][0]["code"] == "script"


def test_in_place_keeps_compression_and_permissions(cli, tmp_path):
    path = tmp_path / "a.svgz"
    path.write_bytes(gzip.compress(DOT))
    path.chmod(0o640)
    assert cli("convert", path, "--in-place")[0] == 0
    assert b"viewBox" in gzip.decompress(path.read_bytes()) and path.stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize("output", [[], ["-o", "a.svg"]])
def test_in_place_never_writes_over_a_file_that_met_a_loss(output, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.svg").write_bytes(LOSSY)
    status, _, errors = cli("convert", "a.svg", "--in-place", *output)
    assert status == 1 and "never writes over" in errors
    assert not maskport.convert("a.svg", "a.svg", in_place=True).ok
    assert (tmp_path / "a.svg").read_bytes() == LOSSY
    assert cli("convert", "a.svg", "--in-place", "-o", "b.svg")[0] == 0


def test_an_svg_named_xml_is_read_and_rewritten_as_svg(cli, tmp_path):
    (tmp_path / "a.xml").write_bytes(DOT)
    assert cli("convert", tmp_path / "a.xml", "--in-place")[0] == 0
    assert (tmp_path / "a.xml").read_bytes().startswith(b"<svg")


def test_version_and_help(cli):
    assert cli("--version")[1] == f"maskport {maskport.__version__}\n"
    for verb in ("repair", "convert", "render", "verify", "diff", "inspect", "recorder"):
        assert f"examples:\n  maskport {verb} " in cli(verb, "--help")[1]


def on_a_terminal(*arguments, **environment):
    import termios

    reader, writer = pty.openpty()
    termios.tcsetwinsize(writer, (24, 100))
    environment = {k: v for k, v in os.environ.items() if k != "NO_COLOR"} | environment
    process = subprocess.Popen(
        [sys.executable, "-m", "maskport", *arguments],
        stdout=writer,
        stderr=writer,
        env=environment,
    )
    os.close(writer)
    shown = b""
    try:
        while piece := os.read(reader, 4096):
            shown += piece
    except OSError:
        pass  # The terminal closes with the process.
    process.wait()
    return shown.decode()


def test_a_terminal_gets_colour_and_a_progress_bar():
    files = [str(ROOT / "samples" / name) for name in ("badge.svg", "leaf.svg")]
    shown = on_a_terminal("verify", *files)
    assert "\x1b[32mok" in shown and "/2 [" in shown
    assert "\x1b[32m" not in on_a_terminal("verify", *files, NO_COLOR="1")
    piped = command("verify", *files)
    assert "\x1b" not in piped.stdout and not piped.stderr


def test_long_work_on_one_file_shows_what_it_is_doing_and_then_clears_that(tmp_path):
    hook = "from maskport.cli import status_line as s; s._PATIENCE, s._TICK = 0, 0.001"
    call = ("render", str(ROOT / "samples/sunset.svg"), "-o", str(tmp_path / "a.png"))
    assert "drawing" not in on_a_terminal(*call, "--width", "9")
    (tmp_path / "sitecustomize.py").write_text(hook)
    impatient = {"PYTHONPATH": os.pathsep.join((str(tmp_path), str(ROOT)))}
    shown = on_a_terminal(*call, "--width", "1500", **impatient)
    assert " s: drawing, " in shown and shown.rpartition(" s: ")[2].split("\r")[2].isspace()
    assert on_a_terminal(*call, "--width", "1500", "--quiet", **impatient) == ""
    assert not command(*call, "--width", "1500", env=os.environ | impatient).stderr


def test_a_plain_conversion_imports_nothing_that_it_does_not_need(tmp_path):
    script = (
        "import sys; from maskport.cli import main; main(sys.argv[1:]);"
        "print([m for m in ('uharfbuzz', 'fontTools', 'pathops', 'tqdm', 'PIL', 'msgspec', 'multiprocessing',"
        " 'maskport.importers.openvg') if m in sys.modules])"
    )
    call = [
        sys.executable,
        "-c",
        script,
        "convert",
        ROOT / "samples/sunset.svg",
        "-o",
        tmp_path / "a.svg",
    ]
    assert subprocess.run(call, capture_output=True, text=True).stdout == "[]\n"
