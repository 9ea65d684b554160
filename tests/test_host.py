"""maskport as a guest in another program."""

import copy
import ntpath
import pickle
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import numpy as np
import pytest
from support import ROOT, svg

import maskport
from maskport.base import limits
from maskport.batch import inputs, workers

DOT = '<rect width="1" height="1"/>'


def nested(depth):
    return svg('<g opacity=".9999">' * depth + DOT + "</g>" * depth, 2, 1)


def host(script, folder):
    (folder / "host.py").write_text(script)
    for name in "ab":
        (folder / f"{name}.svg").write_bytes(svg(DOT))
    ran = subprocess.run([sys.executable, "host.py"], cwd=folder, capture_output=True, text=True)
    return ran.stdout.strip() or ran.stderr


@pytest.fixture
def limit_changes(monkeypatch):
    changes, real, before = [], sys.setrecursionlimit, sys.getrecursionlimit()
    real(1000)
    monkeypatch.setattr(
        sys, "setrecursionlimit", lambda limit: (changes.append(limit), real(limit))
    )
    yield changes
    real(before)


def test_no_state_of_the_process_changes_even_under_threads(tmp_path):
    call = [sys.executable, ROOT / "tests/helpers/host_program.py"]
    ran = subprocess.run(call, cwd=tmp_path, capture_output=True, text=True)
    assert (ran.stdout, ran.stderr) == ("[]\n", "")


def test_ordinary_nesting_never_touches_the_recursion_limit(limit_changes):
    assert maskport.verify(nested(30), ["svg", "css", "openvg", "layers"]).ok
    assert limit_changes == []


@pytest.mark.parametrize(
    "use",
    [
        maskport.render,
        lambda scene: maskport.Renderer().render(scene),
        lambda scene: maskport.hit_test(scene, 0.5, 0.5),
        lambda scene: maskport.export(scene, "svg", profile="flat").data,
        lambda scene: maskport.verify(scene, ["c", "svg"]).ok,
        lambda scene: maskport.diff(scene, scene).ok,
    ],
)
def test_deep_input_works_and_the_limit_comes_back(use, limit_changes):
    bounds = maskport.Limits(max_depth=500)
    scene = maskport.load(nested(400), limits=bounds)
    assert limit_changes and sys.getrecursionlimit() == 1000
    assert np.any(use(scene)) and sys.getrecursionlimit() == 1000


def test_the_limit_comes_back_after_an_error(limit_changes):
    with pytest.raises(maskport.MaskportError, match="--max-depth"):
        maskport.load(nested(300))
    assert sys.getrecursionlimit() == 1000


def test_the_limit_is_not_lowered_under_a_running_call(limit_changes):
    inside, go_on = threading.Event(), threading.Event()

    def other():
        with limits.guarded(None, maskport.Limits()):
            inside.set()
            go_on.wait(60)

    with ThreadPoolExecutor(4) as pool:
        waiting = pool.submit(other)
        inside.wait(60)
        assert all(scene.children for scene in pool.map(maskport.load, [nested(240)] * 6))
        meanwhile = sys.getrecursionlimit()
        go_on.set()
        waiting.result()
    assert meanwhile > 1000 == sys.getrecursionlimit()


def test_loading_while_another_thread_imports_svgelements(monkeypatch):
    monkeypatch.setitem(sys.modules, "svgelements", SimpleNamespace())
    assert maskport.load(svg(DOT)).children


@pytest.mark.parametrize("package", ["geometry", "ir", "raster", "importers.svg"])
def test_threads_may_start_while_another_is_half_way_into_a_package(package, tmp_path):
    script = (
        "import threading, time, maskport\n"
        "from concurrent.futures import ThreadPoolExecutor\n"
        "from importlib.machinery import SourceFileLoader as Loader\n"
        "real, entered = Loader.exec_module, threading.Event()\n"
        "def slowly(loader, module):\n"
        f"    if module.__name__ == 'maskport.{package}':\n"
        "        entered.set(), time.sleep(.2)\n"
        "    real(loader, module)\n"
        "Loader.exec_module = slowly\n"
        "def use(name):\n"
        "    assert name == 'load' or entered.wait(20)\n"
        "    found = getattr(maskport, name)\n"
        "    return found('a.svg') if name in ('load', 'repair', 'verify') else found\n"
        "names = 'load Renderer repair hit_test layers verify'.split()\n"
        "print(len(list(ThreadPoolExecutor(6).map(use, names))))"
    )
    assert host(script, tmp_path) == "6"


def test_a_script_without_a_main_guard_converts_under_spawn(tmp_path):
    script = (
        "import multiprocessing, maskport\n"
        "multiprocessing.set_start_method('spawn', force=True)\n"
        "print([result.ok for result in maskport.convert_many('*.svg', 'out', 'png')])"
    )
    assert host(script, tmp_path) == "[True, True]"


def test_a_daemonic_worker_can_run_a_batch(tmp_path):
    script = (
        "import multiprocessing, maskport\n"
        "def work(): return [r.ok for r in maskport.convert_many('*.svg', 'out', 'png', jobs=2)]\n"
        "if __name__ == '__main__':\n"
        "    with multiprocessing.Pool(1) as pool: print(pool.apply(work))"
    )
    assert host(script, tmp_path) == "[True, True]"


@pytest.fixture
def pool_sizes(monkeypatch):
    sizes = []

    def in_pool(function, jobs, waiting, size, lost):
        sizes.append(size)
        while waiting:
            index = waiting.popleft()
            yield index, function(*jobs[index])

    monkeypatch.setattr(workers, "_in_pool", in_pool)
    return sizes


def test_the_command_uses_every_core_and_the_library_none(pool_sizes, cli, monkeypatch, tmp_path):
    for name in "abcd":
        (tmp_path / f"{name}.svg").write_bytes(svg(DOT))
    monkeypatch.setattr(workers, "cores", lambda: 3)
    assert len(maskport.verify_many(tmp_path, ["svg"])) == 4 and pool_sizes == []
    assert cli("verify", tmp_path, "--via", "svg")[0] == 0 and pool_sizes == [3]


def test_windows_takes_61_workers(pool_sizes, monkeypatch):
    monkeypatch.setattr(workers, "sys", SimpleNamespace(platform="win32"))
    assert len(list(workers.run(abs, [(1,)] * 200, 128, None))) == 200 and pool_sizes == [61]


def test_inputs_on_two_drives(monkeypatch):
    windows = SimpleNamespace(path=ntpath, fspath=str, PathLike=inputs.os.PathLike)
    monkeypatch.setattr(inputs, "os", windows)
    found = inputs.find_inputs([r"C:\art\a.svg", r"c:\art\more\b.svg", r"D:\other\c.svg"])
    assert [item.relative for item in found] == ["a.svg", r"more\b.svg", "c.svg"]


@pytest.mark.parametrize("copied", [lambda scene: pickle.loads(pickle.dumps(scene)), copy.deepcopy])
def test_a_clip_of_4000_children_can_be_pickled(copied, limit_changes):
    cells = "".join(
        f'<rect x="{k % 80}" y="{k // 80}" width=".5" height="1"/>' for k in range(4000)
    )
    body = f'<clipPath id="c">{cells}</clipPath><rect width="80" height="50" clip-path="url(#c)"/>'
    scene = maskport.load(svg(body, 80, 50))
    assert np.abs(maskport.render(copied(scene))[..., 3] - 127.5).max() < 1
    assert limit_changes == []


def test_a_deep_scene_can_be_pickled(limit_changes):
    scene = pickle.loads(pickle.dumps(maskport.load(nested(250))))
    assert maskport.render(scene)[0, 0, 3] == round(255 * 0.9999**250)
