"""What every kind of bundle shares: names, checks, and nothing half written."""

import json

import pytest
from support import assert_grid, draw, svg

import maskport
from maskport.pipeline import formats

ICONS = {
    "a b.svg": ("red", "R."),
    "a-b.svg": ("lime", "G."),
    "1/same.svg": ("blue", "B."),
    "2/same.svg": ("white", "W."),
    "円.svg": ("red", "R."),
}
each_kind = pytest.mark.parametrize("suffix", [".svg", ".css", ".c"])


@pytest.fixture(autouse=True)
def icons(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, (color, _) in ICONS.items():
        (tmp_path / "in" / name).parent.mkdir(parents=True, exist_ok=True)
        # Two colours, so that a stylesheet keeps them.
        body = f'<rect width="1" height="1"/><rect width="1" height="1" fill="{color}"/>'
        (tmp_path / "in" / name).write_bytes(svg(body, 2, 1))
    return tmp_path / "in"


@each_kind
def test_every_member_has_a_name_of_its_own_and_reads_back(suffix, cli):
    status, output, _ = cli(
        "convert", "in", "-o", "set" + suffix, "--bundle", "--verify", "--json", "-j", 2
    )
    files = json.loads(output)["files"]
    assert status == 0 and len({file["member"] for file in files}) == len(ICONS)
    for file in files:
        assert [comparison["ok"] for comparison in file["comparisons"]] == [True]
        scene = maskport.load("set" + suffix, member=file["member"], width=2, height=1)
        assert_grid(maskport.render(scene), ICONS[file["file"].removeprefix("in/")][1])
    status, _, errors = cli("render", "set" + suffix, "--member", "nope", "-o", "a.png")
    assert status == 2 and 'no member "nope"' in errors and files[0]["member"] in errors


@each_kind
def test_bad_members_are_all_reported_and_nothing_is_written(suffix, icons, cli, tmp_path):
    (icons / "bad.svg").write_text("<svg")
    (icons / "empty.svg").write_text("")
    (tmp_path / f"set{suffix}").write_text("as it was")
    status, _, errors = cli("convert", "in", "-o", "set" + suffix, "--bundle", "-j", 1)
    assert status == 2 and "bad.svg:1: malformed" in errors and "empty.svg: the file is" in errors
    assert [path.read_text() for path in tmp_path.glob("set*")] == ["as it was"]


@each_kind
def test_strict_writes_nothing_if_one_member_meets_a_loss(suffix, icons, tmp_path):
    (icons / "lossy.svg").write_bytes(svg('<script/><rect width="1" height="1"/>'))
    result = maskport.bundle("in", "set" + suffix, strict=True)
    assert not (result.ok or result.outputs or list(tmp_path.glob("set*")))
    assert [member.file for member in result.members if not member.ok] == ["in/lossy.svg"]
    assert maskport.bundle("in", "set" + suffix).outputs[0] == "set" + suffix


def test_verify_names_the_member_that_was_written_wrongly(monkeypatch):
    real = formats.function

    def swapping(members, *rest):
        written = real("svg", "bundle_writer")(members, *rest)
        first, second, *others = written.names
        return written._replace(names=[second, first, *others])

    monkeypatch.setattr(
        formats,
        "function",
        lambda name, role: swapping if role == "bundle_writer" else real(name, role),
    )
    result = maskport.bundle("in", "set.svg", verify=True)
    assert [member.ok for member in result.members] == [False, False, True, True, True]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["-o", "set.png"], "png has no bundles"),
        (["-o", "out/"], "one file"),
        ([], "one file"),
        (["-o", "set.svg", "--shard", "1/2"], "no --shard"),
        (["-o", "in/a-b.svg"], "one of the inputs"),
    ],
)
def test_bad_usage(arguments, said, cli, tmp_path):
    status, _, errors = cli("convert", "in", "--bundle", *arguments)
    assert status == 2 and said in errors and errors.count("\n") == 1
    assert [path.name for path in tmp_path.iterdir()] == ["in"]
    assert_grid(draw("in/a-b.svg"), "G.")
