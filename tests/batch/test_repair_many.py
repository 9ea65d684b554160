"""`repair_many`, and the original that an approximation in place leaves behind."""

import stat
from concurrent.futures import ThreadPoolExecutor

import pytest
from repositories import MASKED, PLAIN, REPAIRED, Repository
from support import svg

import maskport

# The tool has no translucent gradients, so bands stand in, with faint seams between them.
INEXACT = svg(
    '<linearGradient id="g"><stop stop-color="red"/><stop offset="1" stop-color="blue"/>'
    '</linearGradient><circle cx="20" cy="20" r="15"/><rect width="40" height="40" fill="url(#g)" fill-opacity=".5"/>',
    40,
    40,
)
TOOL = "svglib"


@pytest.fixture
def site(tmp_path):
    files = {"in/a.svg": MASKED, "in/deep/b.svg": PLAIN, "in/bad.svg": "<svg", "in/c.html": "<div>"}
    return Repository(tmp_path, files)


def assert_batch(site, **options):
    heard = []
    results = maskport.repair_many(
        site.root / "in",
        site.root / "out",
        progress=lambda *call: heard.append(call[1:]),
        **options,
    )
    assert [(r.ok, r.changed, len(r.outputs)) for r in results] == [
        (True, True, 1), (False, False, 0), (True, False, 1)
    ]  # fmt: skip
    assert results[1].error.file.endswith("bad.svg") and heard == [(1, 3), (2, 3), (3, 3)]
    assert (site.read("out/a.svg"), site.read("out/deep/b.svg")) == (REPAIRED, PLAIN)
    assert site.read("in/a.svg") == MASKED


def test_in_this_process(site):
    assert_batch(site)


def test_on_threads(site):
    with ThreadPoolExecutor(2) as pool:
        assert_batch(site, executor=pool)


def test_on_a_dask_cluster(site):
    from dask.distributed import Client, LocalCluster

    cluster = LocalCluster(n_workers=1, host="127.0.0.1", dashboard_address=None)
    with cluster, Client(cluster) as client:
        assert_batch(
            site, executor=client.get_executor(pure=False), used_by=site.root / "in/c.html"
        )


def test_it_writes_in_place_only_when_asked(site):
    assert maskport.repair_many(site.root / "in/a.svg")[0].data == REPAIRED and not site.repaired()
    assert maskport.repair_many(site.root / "in/a.svg", site.root / "in")[0].error
    maskport.repair_many(site.root / "in", in_place=True)
    assert site.repaired() == {"in/a.svg"}


def test_a_file_that_is_saved_meanwhile_is_left(site):
    class Interfering(ThreadPoolExecutor):
        def submit(self, *call):
            future = super().submit(*call)
            future.result()
            site.write({"in/a.svg": PLAIN})
            return future

    with Interfering() as pool:
        (result,) = maskport.repair_many(site.root / "in/a.svg", in_place=True, executor=pool)
    assert "changed while" in result.error.cause and site.read("in/a.svg") == PLAIN


@pytest.mark.parametrize("output", [[], ["-o", "a.svg"]])
def test_an_approximation_in_place_keeps_the_original(output, tmp_path):
    site = Repository(tmp_path, {"a.svg": INEXACT})
    (tmp_path / "a.svg").chmod(0o600)
    ran = site.maskport("repair", "a.svg", "--in-place", "--for", TOOL, "-q", *output)
    assert ran.returncode == 0 and "the original is kept as a.svg.orig" in ran.stderr
    assert site.read("a.svg.orig") == INEXACT != site.read("a.svg")
    assert stat.S_IMODE((tmp_path / "a.svg.orig").stat().st_mode) == 0o600


def test_an_original_is_never_written_over(tmp_path):
    site = Repository(tmp_path, {"a.svg": INEXACT, "a.svg.orig": "from a merge"})
    for _ in range(2):
        site.write({"a.svg": INEXACT})
        ran = site.maskport("repair", ".", "--in-place", "--for", TOOL)
        assert ran.returncode == 0 and "a.svg.2.orig" in ran.stderr
    files = site.contents()
    assert files.pop("a.svg") != INEXACT
    assert files == {"a.svg.orig": b"from a merge", "a.svg.2.orig": INEXACT}


def test_no_original_is_kept_where_nothing_is_lost(tmp_path):
    site = Repository(tmp_path, {"exact.svg": MASKED, "a.svg": INEXACT})
    site.maskport("repair", "exact.svg", "--in-place", "--for", TOOL)
    site.maskport("repair", "a.svg", "-o", "copy.svg", "--for", TOOL)
    assert site.maskport("repair", "a.svg", "--in-place", "--strict", "--for", TOOL).returncode == 1
    assert site.contents().keys() == {"exact.svg", "a.svg", "copy.svg"}
    assert site.read("a.svg") == INEXACT
