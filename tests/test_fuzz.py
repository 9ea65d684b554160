"""Mutations of our own files give a result or a MaskportError, and nothing else.

MASKPORT_FUZZ=20000 runs longer.
"""

import contextlib
import os
import random
import re

import pytest
from cases import CSS_CASES, LOG_CASES, SVG_CASES, page
from support import ROOT, SAMPLES, assert_grid, draw, log, svg

import maskport
from maskport.pipeline import formats

RUNS = int(os.environ.get("MASKPORT_FUZZ", "120"))
NUMBERS = [
    b"0",
    b"-1",
    b"1e30",
    b"-1e30",
    b"1e-30",
    b"1e999",
    b"NaN",
    b"inf",
    b"99999999999",
    b".5",
    b"1e9",
    b"300",
    b"",
]
JUNK = [
    b"(",
    b")",
    b"{",
    b"}",
    b",",
    b";",
    b'"',
    b"%",
    b"/",
    b" ",
    b"#",
    b"\0",
    b"\xff",
    b"none",
    b"auto",
    b"inherit",
    b"[]",
]
PIECE = re.compile(rb"-?\d[\d.]*|[A-Za-z_][\w-]*|.", re.S)
TARGETS = [
    ("png", {}), ("png", {}), ("svg", {}), ("css", {}), ("openvg", {}), ("layers", {}), ("c", {"layers": False}),
    ("svg", {"profile": "flat"}), ("svg", {"profile": "portable"}), ("stylesheet", {}),
]  # fmt: skip
SMALL = maskport.Limits(max_side=1024, max_pixels=4_000_000, max_dashes=20_000, max_nodes=50_000)


def seeds(kind):
    own = [path.read_bytes() for path in SAMPLES if formats.by_suffix(path.name) == kind]
    if kind == "svg":
        return own + [svg(body, 64, 64) for body in SVG_CASES.values()]
    if kind == "css":
        return own + [page(*case).encode() for case in CSS_CASES.values()]
    if kind == "openvg":
        return own + [log(body, 64, 64) for body in LOG_CASES.values()]
    scenes = [
        maskport.load(ROOT / "samples" / name, width=48)
        for name in ("eclipse.svg", "ripples.svg", "gauge.vglog")
    ]
    return own + [maskport.export(scene, kind).data for scene in scenes]


def mutated(data, pick):
    pieces = PIECE.findall(data)
    numbers = [k for k, piece in enumerate(pieces) if piece[-1:].isdigit()]
    words = [k for k, piece in enumerate(pieces) if piece[:1].isalpha()]
    for _ in range(pick.choice((1, 1, 2, 4))):
        roll, at = pick.random(), pick.randrange(len(pieces))
        if roll < 0.55:
            pieces[pick.choice(numbers)] = pick.choice(NUMBERS)
        elif roll < 0.8:
            pieces[pick.choice(words)] = pieces[pick.choice(words)]
        else:
            pieces[at] = pick.choice((b"", pieces[at] * 2, pick.choice(JUNK)))
    return b"".join(pieces)


def attempt(kind, data, pick):
    target, options = pick.choice(TARGETS)
    with contextlib.suppress(maskport.MaskportError):
        return maskport.export(maskport.load(data, kind, limits=SMALL), target, **options)


@pytest.mark.parametrize("kind", ["svg", "css", "stylesheet", "openvg", "c", "layers"])
def test_mutations_never_crash(kind):
    originals, converted = seeds(kind), 0
    for run in range(RUNS):
        pick = random.Random(f"{kind} {run}")
        converted += attempt(kind, mutated(pick.choice(originals), pick), pick) is not None
    assert 0 < converted <= RUNS, "the mutations must reach past the parser"


@pytest.mark.parametrize("dashes", ["none", "34 5"])
@pytest.mark.parametrize("target", ["png", "svg", "openvg"])
def test_a_stroke_far_wider_than_the_picture_covers_it(dashes, target):
    ring = (
        f'<circle cx="2" cy="1" r="5" stroke="red" stroke-width="1e9" stroke-dasharray="{dashes}"/>'
    )
    profile = "flat" if target == "svg" else None
    masked = (
        f'<mask id="m"><rect width="3" height="2" fill="#fff"/></mask><g mask="url(#m)">{ring}</g>'
    )
    written = maskport.export(maskport.load(svg(masked, 4, 2)), target, profile=profile)
    assert_grid(maskport.render(maskport.load(written.data)), "RRR. RRR.")


@pytest.mark.parametrize(
    "bad",
    ["mask-composite:px", "mask-composite:xor", "mask-mode:px", "mask-repeat:px", "mask:none px"],
)
def test_an_unknown_word_voids_only_its_own_declaration(bad):
    half = "linear-gradient(#000,#000) 0 0/50% no-repeat"
    box = f'<div style="width:2px;height:1px;background:red;mask:{half},{half};{bad}"></div>'
    assert_grid(draw(box.encode(), expect=["invalid-value"]), "R.")
