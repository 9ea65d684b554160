"""Many files at once."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from multiprocessing.connection import Connection

import pytest
from support import ROOT, svg

import maskport
from maskport.batch import workers

NAMES = ["a.svg", "deep/b.SVG", "deep/er/ü ñ.svg", "z.svg"]


@pytest.fixture
def tree(tmp_path):
    for index, name in enumerate(NAMES):
        (tmp_path / "in" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "in" / name).write_bytes(svg(f'<circle r="{index + 1}"/>'))
    (tmp_path / "in/package.json").write_text("{}")
    (tmp_path / "in/notes.txt").write_text("not art")
    return tmp_path / "in"


def listing(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file())


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_folder_keeps_its_structure_and_a_bad_file_stops_nothing(jobs, tree, cli, tmp_path):
    (tree / "bad.svg").write_text("<svg")
    status, output, errors = cli(
        "convert", tree, "-o", tmp_path / "out", "--to", "css", "--jobs", jobs
    )
    assert listing(tmp_path / "out") == ["a.html", "deep/b.html", "deep/er/ü ñ.html", "z.html"]
    assert (
        status == 2
        and "4 of 5 files converted, 1 could not" in output
        and "bad.svg:1: malformed XML" in errors
    )


def test_globs_and_named_files(tree, tmp_path):
    maskport.convert_many(f"{tree}/**/*.svg", tmp_path / "one", "c", jobs=1)
    assert listing(tmp_path / "one")[:3] == ["a.c", "a.h", "deep/er/ü ñ.c"]
    maskport.convert_many(
        [tree / "a.svg", tree / "deep/b.SVG", tree / "a.svg"], tmp_path / "two", "png", jobs=1
    )
    assert listing(tmp_path / "two") == ["a.png", "deep/b.png"]
    with pytest.raises(maskport.MaskportError, match="no file matches"):
        maskport.verify_many(f"{tree}/*.nope")


def test_two_inputs_never_land_on_one_output(tree, cli, tmp_path):
    maskport.convert(tree / "a.svg", tree / "a.vglog")
    status, _, errors = cli(
        "convert", tree, "-o", tmp_path / "out", "--to", "png", "--shard", "1/4"
    )
    assert status == 2 and "a.svg and" in errors and not (tmp_path / "out").exists()


def test_inputs_are_overwritten_only_in_place(tree, cli):
    before = (tree / "a.svg").read_bytes()
    assert cli("convert", tree / "a.svg", tree / "z.svg", "-o", tree, "--to", "svg")[0] == 2
    assert (tree / "a.svg").read_bytes() == before
    assert cli("convert", tree, "--in-place")[0] == 0
    assert (tree / "a.svg").read_bytes() != before and len(listing(tree)) == 6


def test_android_takes_valid_names_and_only_drawables(tree, tmp_path):
    (tree / "a.svg").rename(tree / "Arrow-Left.svg")
    maskport.convert_many(tree, tmp_path / "res", "android")
    assert listing(tmp_path / "res")[0] == "arrow_left.xml"
    (tmp_path / "res/selector.xml").write_text("<selector/>")
    assert [result.ok for result in maskport.verify_many(tmp_path / "res", ["svg"])] == [True] * 4


def test_a_companion_never_replaces_another_input(tree):
    art = '<mask id="m"><path d="M0 0H3V3z" fill="#888" stroke="#fff"/></mask><circle r="3" mask="url(#m)"/>'
    (tree / "a.svg").write_bytes(svg(art))
    written = maskport.convert(tree / "a.svg", tree / "a.html", external=True).outputs
    taken = next(path for path in written if path.endswith(".svg"))
    (tree / "z.svg").replace(taken)
    results = maskport.convert_many([tree / "a.svg", taken], tree, "css", external=True)
    assert "belongs to" in str(results[0].error) and results[1].ok
    assert (tree / taken).read_bytes() == svg('<circle r="4"/>')


def test_shards_cover_the_inputs_once(tree, cli):
    shards = [
        [result.file for result in maskport.verify_many(tree, jobs=1, shard=(k, 3))]
        for k in (1, 2, 3)
    ]
    assert sorted(file for shard in shards for file in shard) == [
        str(tree / name) for name in NAMES
    ]
    assert cli("verify", tree, "--shard", "4/3")[0] == 2


def _fragile(number):
    if number == 3:
        os.kill(os.getpid(), signal.SIGKILL)
    return 10 // (number - 5)


@pytest.mark.parametrize("count", [12, 120], ids=["singly", "in batches"])
def test_a_worker_that_dies_costs_only_its_own_file(count):
    outcomes = dict(workers.run(_fragile, [(k,) for k in range(count)], 2, None))
    assert "died" in str(outcomes.pop(3)) and "internal error" in str(outcomes.pop(5))
    assert outcomes == {k: 10 // (k - 5) for k in range(count) if k not in (3, 5)}


def _unsendable(number):
    return (lambda: 0) if number == 1 else number


def test_a_result_that_cannot_be_sent_costs_only_its_own_file():
    outcomes = dict(workers.run(_unsendable, [(k,) for k in range(120)], 2, None))
    assert "its worker failed" in str(outcomes.pop(1))
    assert outcomes == {k: k for k in range(120) if k != 1}


def test_any_executor(tree):
    with ThreadPoolExecutor(3) as pool:
        assert [result.ok for result in maskport.verify_many(tree, executor=pool)] == [True] * 4


def test_a_dask_cluster(tree, tmp_path):
    from dask.distributed import Client, LocalCluster

    (tree / "bad.svg").write_text("<svg")
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        Client(cluster) as client,
    ):
        executor = client.get_executor(pure=False)
        results = maskport.convert_many(
            tree, tmp_path / "out", "openvg", verify=True, executor=executor
        )
    assert [result.error.line for result in results if not result.ok] == [1]
    assert len(listing(tmp_path / "out")) == 4


def test_an_interrupted_write_leaves_no_file(tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "replace", interrupt)
    with pytest.raises(KeyboardInterrupt):
        maskport.convert(svg(""), tmp_path / "a.c")
    assert not listing(tmp_path)


def test_ctrl_c_between_an_output_and_its_companion_leaves_both(tmp_path):
    script = (
        "import os, signal; from maskport.cli import main; replace = os.replace;"
        "signal.signal(signal.SIGINT, signal.default_int_handler);"  # A background job ignores it.
        "os.replace = lambda *paths: (replace(*paths), signal.raise_signal(signal.SIGINT));"
        "raise SystemExit(main())"
    )
    call = [sys.executable, "-c", script, "convert", "-", "-o", tmp_path / "a.c"]
    assert subprocess.run(call, input=svg(""), capture_output=True).returncode == 130
    assert sorted(os.listdir(tmp_path)) == ["a.c", "a.h"]


def test_ctrl_c_stops_a_batch_cleanly(tmp_path):
    for index in range(400):
        (tmp_path / f"{index}.svg").write_bytes(svg('<circle r="900"/>', 1000, 1000))
    call = [
        sys.executable,
        "-m",
        "maskport",
        "convert",
        tmp_path,
        "-o",
        tmp_path / "out",
        "--to",
        "png",
        "--verify",
        "-j",
        "2",
    ]
    restore = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    process = subprocess.Popen(
        call,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=restore,
    )
    process.stdout.readline()
    os.killpg(process.pid, signal.SIGINT)
    _, errors = process.communicate(timeout=60)
    assert (process.returncode, errors) == (130, "maskport: interrupted\n")
    written = list((tmp_path / "out").iterdir())
    assert 0 < len(written) < 400 and all(path.read_bytes()[-8:-4] == b"IEND" for path in written)


def test_a_batch_can_be_stopped_while_a_worker_sends_its_result():
    """Results this large are nearly always half way through the pipe."""
    script = (
        "from maskport.batch.workers import run\n"
        "for _ in range(5):\n"
        "    outcomes = run(bytes, [(20_000_000,)] * 20, 2, None)\n"
        "    next(outcomes), next(outcomes), outcomes.close()"
    )
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=20)
    assert (ran.returncode, ran.stderr) == (0, b"")


def _die_while_sending(number):
    if number == 3:
        Connection._send = lambda self, data: (os.write(self.fileno(), data[:8]), os._exit(1))
    return number


def test_a_worker_that_dies_half_way_through_its_result_costs_one_job():
    script = (
        "from test_batches import _die_while_sending; from maskport.batch.workers import run\n"
        "done = dict(run(_die_while_sending, [(n,) for n in range(8)], 2, None))\n"
        "print(*(done[n] for n in range(8)))"
    )
    ran = subprocess.run(
        [sys.executable, "-c", script],
        capture_output=True,
        timeout=20,
        cwd=ROOT / "tests/batch",
        env={**os.environ, "PYTHONPATH": f"{ROOT}{os.pathsep}{ROOT}/tests/helpers"},
    )
    assert ran.stdout.strip() == b"0 1 2 its worker process died 4 5 6 7"


def test_an_interrupt_while_futures_are_locked_does_not_hang():
    script = (
        "import signal; from concurrent.futures import _base; from maskport.batch.workers import run\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "from maskport.base import process; process.take_over()\n"
        "add = _base.Future.add_done_callback\n"
        "def interrupted(future, callback):\n"
        "    future._condition.acquire(), signal.raise_signal(signal.SIGINT)\n"
        "    future._condition.release(), add(future, callback)\n"
        "_base.Future.add_done_callback = interrupted\n"
        "try: list(run(abs, [(1,)] * 8, 2, None))\n"
        "except KeyboardInterrupt: print('interrupted')"
    )
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=20)
    assert (ran.stdout.strip(), ran.stderr) == (b"interrupted", b"")
