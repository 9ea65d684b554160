"""The library as an editor, a type checker and a notebook see it."""

import pydoc
import re
import subprocess
import sys
import warnings

import pytest
from support import ROOT, assert_grid, read_png, svg

import maskport
from maskport.base.keywords import DEFAULTS, Keywords
from maskport.base.options import DrawOptions, ReadOptions, WriteOptions

DOT = svg('<rect width="1" height="1"/>', 2, 1)
SCENE = maskport.load(DOT)
TYPED = """\
import maskport
scene = maskport.load("a.svg", width=3, encoding="utf-8")
maskport.export(scene, "svg", profile="flat").text.upper()
maskport.layers.Rect(0, 0, 1, 1)
maskport.repair("a.svg", "qt").text.upper()
maskport.lod("a.svg")  # wrong
maskport.export(scene, "svg", profile="flatt")  # wrong
maskport.load("a.svg", profile="flat")  # wrong
maskport.render(scene, coverage_space="lineal")  # wrong
maskport.render(scene, encoding="utf-8")  # wrong
"""


def test_mypy_finds_wrong_names_and_values(tmp_path):
    (tmp_path / "user.py").write_text(TYPED)
    call = [sys.executable, "-m", "mypy", "--follow-imports=silent", tmp_path / "user.py"]
    output = subprocess.run(call, cwd=ROOT, capture_output=True, text=True).stdout
    wrong = {k for k, line in enumerate(TYPED.splitlines(), 1) if line.endswith("# wrong")}
    assert set(map(int, re.findall(r"user.py:(\d+): error", output))) == wrong, output


def test_every_keyword_belongs_to_a_stage():
    staged = {*ReadOptions._fields, *DrawOptions._fields, *WriteOptions._fields}
    assert staged - {"draw", "output_stem"} | {"limits", "tolerance", "allow"} == set(DEFAULTS)
    assert set(DEFAULTS) == set(Keywords.__annotations__)


def test_help_explains_the_options_that_a_function_uses():
    loading, exporting = (pydoc.render_doc(f) for f in (maskport.load, maskport.export))
    assert "Look for fonts here first" in loading and "profile=" not in loading
    assert "One of 'faithful', 'portable', 'flat', 'openvg-1.0'" in exporting


@pytest.mark.parametrize(
    ("call", "option"),
    [
        (lambda _: maskport.load(DOT, profile="flat"), "profile"),
        (lambda _: maskport.load(DOT, "svg", frame=1), "frame"),
        (lambda _: maskport.render(SCENE, encoding="utf-8"), "encoding"),
        (lambda _: maskport.export(SCENE, "svg", fragment=True), "fragment"),
        (lambda _: maskport.export(SCENE, "svg", rasterize=True), "rasterize"),
        (lambda _: maskport.export(SCENE, "svg", samples=4), "samples"),
        (lambda _: maskport.diff(DOT, DOT, precision=1), "precision"),
        (lambda _: maskport.verify(DOT, ["svg"], layers=False), "layers"),
        (lambda folder: maskport.convert(DOT, folder / "a.svg", tolerance=9), "tolerance"),
    ],
)
def test_an_option_that_does_nothing_is_accepted_with_a_warning(call, option, tmp_path):
    with pytest.warns(UserWarning, match=f"option {option} does nothing") as caught:
        assert call(tmp_path) is not None
    assert [warning.filename for warning in caught] == [__file__]


def test_options_that_work_give_no_warning(tmp_path):
    with warnings.catch_warnings(action="error"):
        maskport.load(DOT, width=4, encoding="utf-8", profile=None)
        maskport.export(SCENE, "png", samples=4, profile="flat", rasterize=True)
        maskport.verify(DOT, ["svg", "css"], fragment=True, samples=4, tolerance=0)
        assert maskport.convert(DOT, tmp_path / "a.c", verify=True, name="a", tolerance=9).ok


def test_the_command_names_a_flag_that_does_nothing(cli, tmp_path):
    (tmp_path / "a.svg").write_bytes(DOT)
    status, _, errors = cli(
        "convert", tmp_path / "a.svg", "-o", tmp_path / "b.svg", "--no-prefixes"
    )
    assert status == 0 and errors.startswith("maskport: --no-prefixes does nothing here")


def test_a_scene_is_a_picture_in_a_notebook():
    assert_grid(read_png(SCENE._repr_png_()), "K.")
    assert read_png(SCENE.resized(8000)._repr_png_()).shape == (512, 1024, 4)
