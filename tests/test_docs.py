"""The examples in the README and the docs work, and the tables are complete."""

import re
import shlex
import shutil

import pytest
from support import ROOT

import maskport
from maskport.base.diagnostics import CATALOGUE
from maskport.cli.arguments import parser

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = [
    pytest.param(language, code, id=f"{page.name}-{index}")
    for page in PAGES
    for index, (language, code) in enumerate(
        re.findall(r"```(sh|python|json)\n(.*?)```", page.read_text(), re.S)
    )
    if "venv" not in code  # .ci/run runs the two set-up commands.
]


@pytest.mark.parametrize(("language", "code"), EXAMPLES)
def test_example(language, code, cli, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "samples", tmp_path / "samples")
    monkeypatch.chdir(tmp_path)
    if language == "python":
        exec(code, {})
    elif language == "json":
        assert maskport.render(maskport.load(code.encode())).any()
    else:
        for line in code.splitlines():
            program, *arguments = shlex.split(line, comments=True)
            assert (program, cli(*arguments)[0]) == ("maskport", 0), line


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / (path or page.name)
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_every_diagnostic_is_listed_with_its_effect():
    rows = re.findall(
        r"^\| `([\w-]+)` \| (\w+) \|", (ROOT / "docs/diagnostics.md").read_text(), re.M
    )
    assert dict(rows) == {code: effect for code, (effect, _) in CATALOGUE.items()}


def test_every_option_is_listed():
    commands = parser()._subparsers._group_actions[0].choices.values()
    flags = {
        flag
        for command in commands
        for action in command._actions
        for flag in action.option_strings
    }
    assert flags - {"-h", "--help"} <= set(
        re.findall(r"`(-[\w-]+)`", (ROOT / "docs/commands.md").read_text())
    )


def test_the_readme_picture_is_what_maskport_draws():
    assert maskport.diff(
        ROOT / "docs/gallery.svg", ROOT / "docs/gallery.png", resource_dir=ROOT / "samples"
    ).ok
