"""Which files a repair takes: git's ignore rules, `exclude`, and pointers of Git LFS."""

import json
import random

import pytest
from repositories import ENVIRONMENT, MASKED, POINTER, REPAIRED, Repository

import maskport
from maskport.batch.inputs import find_inputs, is_svg
from maskport.batch.selection import Selection

IGNORED = {"node_modules/x/a.svg", "src/a.min.svg", "src/gen/a.svg"}
OURS = {"src/a.svg", "src/keep.min.svg", "gen/a.svg"}


@pytest.fixture
def site(tmp_path):
    rules = {".gitignore": "node_modules/\n*.min.svg\n", "src/.gitignore": "/gen\n!keep.min.svg\n"}
    return Repository(tmp_path, dict.fromkeys(IGNORED | OURS, MASKED) | rules)


def test_in_place_leaves_what_git_ignores_and_says_so(site):
    ran = site.maskport("repair", ".", "--in-place")
    assert (ran.returncode, site.repaired()) == (0, OURS)
    total = ran.stdout.splitlines()[-1]
    assert "skipped 1 file and the files in 2 folders" in total and "--no-ignore" in total
    assert site.maskport("repair", ".", "--check").returncode == 0
    assert site.maskport("repair", "**/*.svg", "--diff").returncode == 0
    assert site.maskport("repair", ".", "--in-place", "--no-ignore").returncode == 0
    assert site.repaired() == OURS | IGNORED


def test_the_rules_above_the_current_folder_hold(site):
    site.maskport("repair", ".", "--in-place", folder="src")
    assert site.repaired() == {"src/a.svg", "src/keep.min.svg"}


def test_what_is_named_is_read_though_git_ignores_it(site):
    site.write({"dist/.gitignore": "*\n", "dist/img/a.svg": MASKED})
    site.maskport("repair", "node_modules", "src/a.min.svg", "dist", "--in-place")
    assert site.repaired() == {"node_modules/x/a.svg", "src/a.min.svg", "dist/img/a.svg"}


def test_a_folder_that_holds_only_ignored_files_passes(tmp_path):
    site = Repository(tmp_path, {".gitignore": "node_modules", "app/node_modules/a.svg": MASKED})
    ran = site.maskport("repair", "app", "--in-place")
    assert (ran.returncode, site.repaired()) == (0, set()) and "--no-ignore" in ran.stdout


def test_a_link_does_not_lead_a_repair_into_what_is_ignored(site):
    (site.root / "src/link.svg").symlink_to("../node_modules/x/a.svg")
    site.maskport("repair", ".", "--in-place")
    assert site.repaired() == OURS


def test_an_output_folder_and_other_commands_get_every_file(site):
    for call in (["repair", ".", "-o", ".out"], ["verify", ".", "--via", "svg"]):
        assert json.loads(site.maskport(*call, "--json").stdout)["summary"]["total"] == 6


def test_exclude_holds_for_named_files_too(site):
    site.write({"maskport.toml": 'exclude = ["gen/**"]', "gen/maskport.toml": "strict = true"})
    ran = site.maskport("repair", *sorted(OURS), "--in-place", "--exclude", "keep.*", "--json")
    assert (ran.returncode, site.repaired()) == (0, {"src/a.svg"})
    assert json.loads(ran.stdout)["skipped"] == [
        {"file": name, "reason": "excluded"} for name in ("gen/a.svg", "src/keep.min.svg")
    ]
    alone = site.maskport("repair", "a.svg", "--check", folder="gen")
    assert alone.returncode == 0 and "skipped 1 excluded file" in alone.stdout
    assert site.maskport("repair", "gen/a.svg", "-o", "-", text=False).stdout == REPAIRED


def test_a_pointer_is_skipped_by_a_check_and_stops_a_build(tmp_path):
    site = Repository(tmp_path, {"big.svg": POINTER})
    for call in (["repair", "--check"], ["repair", "--in-place"], ["verify"]):
        ran = site.maskport(*call, "-q", "big.svg")
        assert ran.returncode == 0 and "big.svg: skipped, as it is a Git LFS pointer" in ran.stderr
    ran = site.maskport("convert", "big.svg", "-o", "big.png")
    assert ran.returncode == 2 and "git lfs pull" in ran.stderr


def test_the_library_follows_git_unless_told_not_to(site):
    files = lambda **options: len(maskport.repair_many(site.root, **options))
    assert (files(), files(ignore=False), files(exclude=["gen/**"])) == (3, 6, 2)
    assert not site.repaired()


FOLDERS = ["a", "b", "build", "a/b", "a/build", "a/b/build", "b/a", "build/a"]
NAMES = ["x.svg", "y.min.svg", "1.svg", "#z.svg", "s p.svg"]
PATTERNS = [
    *"build build/ /build /build/ *.min.svg a/b a/** **/b a/**/x.svg * */ *.svg x.svg /x.svg".split(),
    *r"a/* b/*.svg [0-9].svg [[:digit:]].svg \#z.svg ?.svg **/build/** /* a/**/ ** b [!x].svg".split(),
    *("s p.svg  ", "#x.svg", " x.svg", "a\\", "[a"),
]


@pytest.mark.parametrize("seed", range(25))
def test_generated_rules_mean_what_they_mean_to_git(seed, tmp_path, monkeypatch):
    rng = random.Random(seed)
    site = Repository(tmp_path, {f"{d}/{name}": "" for d in (".", *FOLDERS) for name in NAMES})
    for path in (".git/info/exclude", *(f"{d}/.gitignore" for d in (".", *rng.sample(FOLDERS, 3)))):
        lines = [rng.choice(["", "", "!"]) + rng.choice(PATTERNS) for _ in range(rng.randint(1, 4))]
        site.write({path: rng.choice(["", "\ufeff"]) + rng.choice(["\n", "\r\n"]).join(lines)})
    site.git("add", "--force", rng.choice(FOLDERS) + "/x.svg")
    listed = site.git("ls-files", "-z", "--cached", "--others", "--exclude-standard", "*.svg")
    monkeypatch.setattr("os.environ", ENVIRONMENT)
    found = find_inputs(tmp_path, None, Selection(follows_git=True), is_svg)
    assert {item.relative for item in found} == set(listed.decode().split("\0")[:-1])
