"""`maskport probe` and its tool files."""

import json
import shlex
import sys
from pathlib import Path

import pytest
import weak_tools
from PIL import Image
from weak_tools import blind_to

import maskport
from maskport.rules.catalogue import RULES
from maskport.tools import known
from maskport.tools.renderer import CONTROL
from maskport.tools.tool_files import read_tool

DASHLESS = r' stroke-dasharray="[^"]*"'


def test_a_tool_lacks_only_the_rules_whose_features_it_ignores():
    heard = []
    draw = blind_to(DASHLESS, refuses="<switch")
    tool = maskport.probe(draw, name="mine", version="2", progress=lambda *at: heard.append(at))
    assert tool.lacks == {
        "dashes", "dash-offsets", "path-length", "zero-length-dashes", "stroke-length-units",
        "dashed-basic-shapes", "switches", "conditional-attributes", "degenerate-clips",
    }  # fmt: skip
    assert (tool.title, tool.draws | tool.lacks) == ("mine 2", RULES.keys())
    assert heard == [(done + 1, len(RULES)) for done in range(len(RULES))]
    assert "dasharray" not in maskport.repair(RULES["dashes"].probe.encode(), tool).text.replace('dasharray="none"', "")  # fmt: skip


def test_a_tool_that_stops_working_is_not_written_down_as_weak():
    draw = blind_to()
    with pytest.raises(maskport.MaskportError, match="stopped working"):
        maskport.probe(lambda *job: draw(*job) if draw.calls < 3 else None)


@pytest.mark.parametrize("name", known.PROBED)
def test_each_built_in_row_answers_for_every_rule(name):
    row = known.row_of(name)
    assert row.lacks | row.draws == RULES.keys() and row.version
    assert row.text == (Path(known.__file__).parent / f"rows/{name}.toml").read_text()


def test_probes_that_are_drawn_elsewhere_give_the_row_of_the_adapter(cli, tmp_path):
    folder, output = tmp_path / "probes", tmp_path / "sdl.toml"
    assert cli("probe", "--write", folder).status == 0
    with weak_tools.opened("nanosvg") as renderer:
        direct = maskport.probe(renderer)
        for path in folder.glob("*.svg"):
            if path.stem != "namespace-prefixes":  # It refuses that one.
                pixels = renderer.draw(path.read_bytes(), (200, 200)).pixels
                Image.fromarray(pixels, "RGBa").convert("RGBA").save(path.with_suffix(".png"))
    ran = cli("probe", "--read", folder, "-o", output, "--tool-version", '1 "b"')
    assert (ran.status, read_tool(output).lacks) == (0, direct.lacks)
    assert read_tool(output).title == 'sdl 1 "b"'
    assert "no picture of 1 probe" in ran.err and f"{len(RULES)} of {len(RULES)} probes" in ran.err
    assert "  masks: a mask\n" in ran.out and "a <use>" in ran.out
    listed = json.loads(cli("rules", "--for", output, "--json").out)["rules"]
    assert {rule["name"] for rule in listed} == direct.lacks


def test_probe_overwrites_nothing_of_the_users(cli, tmp_path):
    (tmp_path / "masks.svg").write_text("mine")
    (tmp_path / "pyproject.toml").write_text("[project]")
    assert "would overwrite" in cli("probe", "--write", tmp_path).err
    assert "not a tool file" in cli("probe", "--for", "qt", "-o", tmp_path / "pyproject.toml").err
    assert sorted(path.read_text() for path in tmp_path.iterdir()) == ["[project]", "mine"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "give one of"),
        (["--for", "lvgl"], "has no built-in adapter"),
        (["--read", "."], "has no control.png"),
        (["--renderer", shlex.join([sys.executable, "-c", "", "{svg}", "{png}"])], "no output"),
        (["--renderer", "tool {svg} {png}", "--timeout", "0"], "number of seconds"),
    ],
)
def test_probe_says_what_is_wrong_and_writes_nothing(cli, tmp_path, monkeypatch, words, cause):
    monkeypatch.chdir(tmp_path)
    ran = cli("probe", *words, "-o", "tool.toml")
    assert (ran.status, cause in ran.err, list(tmp_path.iterdir())) == (2, True, [])


@pytest.mark.parametrize(
    ("text", "cause", "line"),
    [
        ("lacks = [", "not TOML", None),
        ('lacks = ["masks"]', "not a tool file", None),
        ("maskport-tool = 2", "needs a later maskport", 1),
        ("maskport-tool = 1", "no list `lacks`", None),
        ('maskport-tool = 1\nlacks = "masks"', "must be a list", 2),
        ('maskport-tool = 1\nlacks = [\n"clips",\n"maks"]', 'did you mean "masks"', 4),
        ("maskport-tool = 1\nlack = []", 'did you mean "lacks"', 2),
        (
            'maskport-tool = 1\nlacks = []\nrenderer = "tool {svg} {png}"',
            "cannot name a command",
            3,
        ),
    ],
)
def test_a_bad_tool_file(tmp_path, text, cause, line):
    path = tmp_path / "tool.toml"
    path.write_text(text)
    with pytest.raises(maskport.MaskportError, match=cause) as caught:
        maskport.repair(CONTROL, path)
    assert (caught.value.file, caught.value.line) == (str(path), line)


def test_a_tool_file_can_be_written_by_hand(tmp_path):
    (tmp_path / "mine.toml").write_text('maskport-tool = 1\nlacks = ["clips"]')
    result = maskport.repair(RULES["clips"].probe.encode(), str(tmp_path / "mine.toml"))
    assert ("clip" in result.text, result.tool.name, result.verdict) == (False, "mine", "predicted")
