"""What a release promises: its names stay, and the files that it wrote still open."""

import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from support import assert_alike, command, draw, read_png

import maskport
from maskport.rules.catalogue import RULES
from maskport.tools.tool_files import read_tool

STORED = sorted(
    path
    for path in (Path(__file__).parent / "stored").iterdir()
    if path.is_file() and path.suffix not in (".png", ".h", ".toml")
)
RELEASED = {
    maskport: "Comparison Conversion Diagnostic Export Limits MaskportError Renderer Scene Verification convert convert_many diff export hit_test load render verify verify_many",
    maskport.layers: "ConicGradient Coverage Ellipse Group Image LinearGradient MaskingGroup Path Pattern RadialGradient Rect json_schema scene",
    maskport.testing: "assert_round_trip",
}


@pytest.mark.parametrize("module", RELEASED, ids=lambda module: module.__name__)
def test_released_names_stay(module):
    assert set(RELEASED[module].split()) <= set(module.__all__)
    assert all(getattr(module, name) for name in module.__all__)


def test_a_program_written_against_the_release_runs(tmp_path):
    program = Path(__file__).parent / "helpers/release_program.py"
    ran = subprocess.run([sys.executable, program], cwd=tmp_path, capture_output=True, text=True)
    assert ran.stdout == "all of it ran\n", ran.stderr


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.name)
def test_stored_files_open_whole(path):
    """Each PNG is Chromium's picture of the SVG that its files were converted from."""
    assert_alike(draw(path), read_png(path.with_suffix(".png").read_bytes()))


@pytest.mark.parametrize("path", sorted((Path(__file__).parent / "stored").glob("*-tool.toml")))
def test_a_stored_tool_file_opens_whole(path):
    """Every rule that it names is still known, so no rule may be renamed or removed."""
    stored, tool = tomllib.loads(path.read_text()), read_tool(path)
    assert (tool.name, tool.version) == (stored["name"], stored["version"])
    assert (tool.lacks, tool.draws) == (set(stored["lacks"]), set(stored["draws"]))
    assert tool.draws <= RULES.keys()
    result = maskport.repair(RULES["uses"].probe.encode(), path)
    assert "<use" not in result.text and result.diagnostics == ()


def test_stored_settings_mean_what_they_meant(tmp_path):
    shutil.copytree(Path(__file__).parent / "stored/settings-1", tmp_path, dirs_exist_ok=True)
    limits = maskport.Limits(max_nodes=500_000)
    found = maskport.settings_for(tmp_path / "reports/a.svg")
    assert [Path(folder).resolve() for folder in found.pop("used_by")] == [tmp_path.resolve()]
    assert found == {"tool": "svglib", "rasterize": True, "width": 600, "limits": limits}
    assert maskport.settings_for(tmp_path / "reports/a.svg", "verify") == {
        "via": "svg,css", "allow": ["not-kept", "rasterized"], "prefixes": False,
        "rasterize": True, "width": 600, "limits": limits,
    }  # fmt: skip
    (tmp_path / "vendor").mkdir()
    (tmp_path / "vendor/a.svg").write_text("not even SVG")
    assert command("repair", ".", "--check", cwd=tmp_path).returncode == 0
