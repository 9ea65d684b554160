"""A team can accept a kind of loss. It is still listed, and a pixel that differs still fails."""

import pytest
from support import command, svg

import maskport

INKSCAPE = 'xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"'
HIDDEN_LAYER = svg(
    '<g id="grid" inkscape:groupmode="layer" inkscape:label="grid" style="display:none">'
    '<rect width="2" height="2"/></g><rect width="3" height="3"/>',
    attributes=INKSCAPE,
)
SCRIPTED = svg('<script>go()</script><rect width="3" height="3"/>')


@pytest.mark.parametrize(("source", "code"), [(HIDDEN_LAYER, "not-kept"), (SCRIPTED, "script")])
@pytest.mark.parametrize(
    "call",
    ["verify", "verify --strict", "convert -o b.svg --strict --verify", "convert -o b.svg --bundle --strict --verify"],
)  # fmt: skip
def test_the_failure_names_the_flag_that_accepts_it(source, code, call, tmp_path):
    (tmp_path / "a.svg").write_bytes(source)
    failed = command(*call.split(), "a.svg", cwd=tmp_path)
    assert failed.returncode == 1 and f"--allow {code}" in failed.stdout + failed.stderr
    other = command(*call.split(), "a.svg", "--allow", "animation", cwd=tmp_path)
    passed = command(*call.split(), "a.svg", "--allow", code, "-q", cwd=tmp_path)
    assert (other.returncode, passed.returncode) == (1, 0) and f"[{code}]" in passed.stderr


def test_settings_allow_a_loss_for_some_files(tmp_path):
    (tmp_path / "maskport.toml").write_text('[[overrides]]\nfiles = ["old-*"]\nallow = ["script"]')
    for name in ("old-a.svg", "new.svg"):
        (tmp_path / name).write_bytes(SCRIPTED)
    ran = command("verify", ".", "--strict", "--via", "svg", cwd=tmp_path)
    assert "ok ./old-a.svg" in ran.stdout and "1 of 2 files verified" in ran.stdout


def test_a_pixel_that_differs_still_fails():
    source = svg('<rect x="9" y="9" width="20" height="20" filter="hue-rotate(90deg) blur(3px)"/>', 40, 40)  # fmt: skip
    result = maskport.verify(source, ["android"], allow=["target-lacks", "target-approximates"])
    assert not result.ok and result.comparisons[0].differing


def test_repair_writes_a_file_whose_loss_is_allowed(tmp_path):
    (tmp_path / "a.svg").write_bytes(svg('<rect width="4" height="4" filter="blur(1px)"/>'))
    call = "repair", "a.svg", "-o", "b.svg", "--for", "svglib", "--strict"
    assert "--allow tool-cannot-draw" in command(*call, cwd=tmp_path).stdout
    assert not (tmp_path / "b.svg").exists()
    assert command(*call, "--allow", "tool-cannot-draw", cwd=tmp_path).returncode == 0
    assert (tmp_path / "b.svg").exists()


def test_an_unknown_code_is_an_error(tmp_path):
    (tmp_path / "a.svg").write_bytes(SCRIPTED)
    ran = command("verify", "a.svg", "--allow", "scripts", cwd=tmp_path)
    assert ran.returncode == 2 and 'did you mean "script"?' in ran.stderr
