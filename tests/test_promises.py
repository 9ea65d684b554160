"""What a release promises: its names stay, and the files that it wrote still open."""

import subprocess
import sys
from pathlib import Path

import pytest
from support import assert_alike, draw, read_png

import maskport

STORED = sorted(
    path
    for path in (Path(__file__).parent / "stored").iterdir()
    if path.is_file() and path.suffix not in (".png", ".h")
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
