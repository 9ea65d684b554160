"""Our paths, arcs and transforms, held against svgelements as a reader that shares no code."""

import io
import random

import numpy as np
import pytest
import svgelements as se
from support import svg

import maskport
from maskport.exporters.android.path_data import path_data
from maskport.exporters.svg.numbers import transform_text
from maskport.geometry import Affine, Box, Path
from maskport.geometry.path_text import short_path_data
from maskport.geometry.pathdata import ARITY, exact_path, format_path, parse_path
from maskport.geometry.shapes import ellipse, rounded_rectangle
from maskport.geometry.tracks import tracks
from maskport.ir import Shape
from maskport.ir.walk import values
from maskport.passes.bake import baked

seeded = pytest.mark.parametrize("seed", range(12))
# A cubic follows a quarter circle to within this share of its radius.
ARC_ERROR = 3e-4


def random_data(rng):
    number = lambda: rng.choice([str(rng.randint(-30, 30)), f"{rng.uniform(-30, 30):.3f}"])
    data = f"M{number()} {number()}"
    for letter in rng.choices("LlHhVvCcSsQqTtAaAa", k=6):
        numbers = [number() for _ in range(ARITY[letter.upper()])]
        if letter in "Aa":
            numbers[:2] = (str(rng.randint(8, 40)) for _ in "xy")
            numbers[3:5] = rng.choices("01", k=2)
        # svgelements lets S reflect a quadratic's handle and T a cubic's, which SVG forbids.
        data += "h1" * (letter in "SsTt") + letter + rng.choice(" ,").join(numbers)
        if letter in "CcQq":
            data += {"c": "s4 9 8 1", "q": "t5 7"}[letter.lower()]
    return data + rng.choice(["", "z", "zm3 4l5 1 2 6"])


def random_transform(rng):
    n = lambda low, high: f"{rng.uniform(low, high):.3f}"
    steps = [
        f"translate({n(-9, 9)} {n(-9, 9)})",
        f"scale({n(0.5, 2)},{n(-2, -0.5)})",
        f"rotate({n(-180, 180)} {n(0, 9)} {n(0, 9)})",
        f"skewX({n(-40, 40)})",
        f"skewY({n(-40, 40)})",
        f"matrix(1 {n(-0.5, 0.5)} {n(-0.5, 0.5)} 1 {n(0, 9)} 2)",
    ]
    return " ".join(rng.sample(steps, 3))


def ours(path, count):
    rows = (
        t.points((np.arange(len(t.segments))[:, None] + np.linspace(0, 1, count)).ravel())
        for t in tracks(path)
    )
    return np.concatenate(list(rows)).reshape(-1, count)


def theirs(path, count):
    drawn = (segment for segment in path if not isinstance(segment, se.Move))
    rows = [np.asarray(segment.npoint(np.linspace(0, 1, count)), float) for segment in drawn]
    return np.array(rows) @ (1, 1j)


def distance(points, lines):
    start, step = lines[:, :-1].ravel(), np.diff(lines).ravel()
    offset = points.reshape(-1, 1) - start
    along = ((offset * step.conj()).real / np.maximum(np.abs(step) ** 2, 1e-30)).clip(0, 1)
    return np.abs(offset - along * step).min(axis=1).max()


def assert_same_curve(path, other, tolerance):
    assert distance(ours(path, 5), theirs(other, 600)) < tolerance
    assert distance(theirs(other, 5), ours(path, 300)) < tolerance


def size_of(path):
    return max(path.hull().width, path.hull().height)


@seeded
def test_path_data_is_read_alike(seed):
    data = random_data(random.Random(seed))
    path, valid = parse_path(data)
    assert valid
    assert_same_curve(path, se.Path(data), ARC_ERROR * size_of(path))


def random_path(rng):
    x, y, a, b = (rng.uniform(4, 30) for _ in range(4))
    turned = ellipse(x, y, a, b).transformed(Affine.rotate(rng.uniform(0, 90)))
    card = rounded_rectangle(Box.sized(x, y, a, b), [(1.5, 1.5)] * 4)
    return Path.joined([parse_path(random_data(rng))[0], turned, ellipse(y, x, a, a), card])


@seeded
def test_what_each_path_writer_writes_is_read_as_the_path(seed):
    path = random_path(random.Random(seed))
    for data in (exact_path(path), format_path(path, 3), path_data(path, 3)):
        assert_same_curve(path, se.Path(data), 0.004)


@seeded
@pytest.mark.parametrize("arcs", [True, False])
def test_short_path_data_keeps_its_tolerance(seed, arcs):
    rng = random.Random(seed)
    path, tolerance = random_path(rng), rng.choice([0.02, 0.1])
    data = short_path_data(path, tolerance, arcs)
    assert arcs == ("a" in data.lower())
    assert_same_curve(path, se.Path(data), 1.5 * tolerance + arcs * ARC_ERROR * size_of(path))


@seeded
def test_transforms_are_read_and_written_alike(seed):
    rng = random.Random(seed)
    body = f'<g transform="{random_transform(rng)}"><path d="M1 2H9V7z" transform="{random_transform(rng)}"/></g>'
    source = svg(body, 60, 40, 'viewBox="-20 -9 70 90" preserveAspectRatio="xMaxYMid slice"')
    (shape,) = (v for v in values(baked(maskport.load(source).children)) if isinstance(v, Shape))
    (other,) = se.SVG.parse(io.BytesIO(source), reify=False).select(
        lambda e: isinstance(e, se.Path)
    )
    for matrix in (other.transform, se.Matrix(transform_text(shape.geometry.transform))):
        assert [getattr(matrix, k) for k in "abcdef"] == pytest.approx(
            shape.geometry.transform, abs=1e-6
        )
