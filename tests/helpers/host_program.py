"""A host that uses maskport from several threads, and watches the state of its process meanwhile.

It prints the name of each thing that changed, even for a moment.
"""

import decimal
import gc
import io
import locale
import logging
import mimetypes
import multiprocessing
import os
import random
import signal
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import numpy as np
from lxml import etree
from PIL import Image, ImageFile, PngImagePlugin
from support import ROOT, image_uri, svg

import maskport
from maskport.cli import main

PHOTO = svg(f'<image href="{image_uri([[[9, 9, 9]]], "JPEG")}"/><text y="4">a</text>')
SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGPIPE, signal.SIGALRM)


def state():
    return {
        "recursion limit": sys.getrecursionlimit(),
        "collector": (gc.isenabled(), gc.get_threshold(), gc.get_freeze_count()),
        "warnings": (list(warnings.filters), warnings.showwarning),
        "pillow": (Image.MAX_IMAGE_PIXELS, ImageFile.LOAD_TRUNCATED_IMAGES, ImageFile.MAXBLOCK, PngImagePlugin.MAX_TEXT_CHUNK),
        "environment": dict(os.environ),
        "signals": [signal.getsignal(number) for number in SIGNALS],
        "numpy": (np.geterr(), np.get_printoptions(), np.random.get_state()[2]),
        "random": random.getstate(),
        "folder": os.getcwd(),
        "locale": locale.setlocale(locale.LC_ALL),
        "logging": (logging.root.level, list(logging.root.handlers), logging.root.manager.disable, logging.getLogger("fontTools").level),
        "interpreter": (list(sys.path), sys.getswitchinterval(), sys.get_int_max_str_digits(), threading.stack_size(), sys.excepthook),
        "start method": multiprocessing.get_start_method(allow_none=True),
        "children": multiprocessing.active_children(),
        "others": (decimal.getcontext().prec, mimetypes.inited, etree.Element("{http://www.w3.org/2000/svg}g").prefix),
    }  # fmt: skip


def work(number):
    errors = np.geterr()
    sample = ROOT / "samples" / ("badge.svg", "leaf.svg", "avatar.json")[number % 3]
    for _ in range(5):
        assert maskport.render(maskport.load(PHOTO)).any()
    via = [("svg", "c"), ("css", "android"), ("openvg", "layers"), ("png", "stylesheet")][number]
    assert maskport.verify(sample, via, width=24).comparisons
    assert maskport.convert(sample, f"{number}.svg", profile="flat").ok
    assert maskport.repair(ROOT / "samples/badge.svg").changed
    assert maskport.load(maskport.to_svgelements(ROOT / "samples/badge.svg")).children
    try:
        maskport.load(b"<svg>")
    except maskport.MaskportError:
        assert np.geterr() == errors


def batches():
    Path("in").mkdir()
    for name in "ab":
        Path(f"in/{name}.svg").write_bytes(PHOTO)
    assert all(result.ok for result in maskport.convert_many("in", "out", "png"))
    assert maskport.bundle("in", "set.css").outputs
    with ThreadPoolExecutor(2) as pool:
        assert len(maskport.verify_many("in", ["svg"], executor=pool)) == 2
    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
        assert main(["convert", "in", "-o", "out", "--to", "svg", "-j", "1"]) == 0


if __name__ == "__main__":
    os.environ.pop("OPENBLAS_NUM_THREADS", None)
    before, changed, done = state(), set(), threading.Event()

    def look():
        changed.update(name for name, now in state().items() if now != before[name])

    def watch():
        while not done.wait(0.002):
            look()

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    with ThreadPoolExecutor(4) as threads:
        list(threads.map(work, range(4)))
    batches()
    done.set()
    watcher.join()
    look()
    print(sorted(changed))
