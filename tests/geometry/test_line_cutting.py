"""Lines cut along their centre, and dashes as subpaths. Lengths come from plane geometry."""

import math
import random

import numpy as np
import pytest

from maskport.geometry import IDENTITY, Box, Path, Stroke
from maskport.geometry.dashes import dashes_as_subpaths
from maskport.geometry.flatten import path_length
from maskport.geometry.line_cutting import parts_inside
from maskport.geometry.pathdata import parse_path
from maskport.geometry.shapes import ellipse, rectangle
from maskport.ir import Geometry
from maskport.raster import coverage_of

SQUARE = rectangle(Box(0, 0, 10, 10))


def path(data):
    return parse_path(data)[0]


def cut(line, region=SQUARE, even_odd=False):
    return parts_inside(line, region, even_odd, 0.001)


@pytest.mark.parametrize(
    ("line", "wanted"),
    [
        ("M-5 5H15", "M0 5H10"),
        ("M-5 0H15", "M0 0H10"),
        ("M-5-5L15 15", "M0 0L10 10"),
        ("M-5 5L5-5", ""),
        ("M20 0V10", ""),
        ("M5 5H15V8H5", "M5 5H10M10 8H5"),
        ("M5 2H15V8H5z", "M10 8H5V2H10"),
        ("M5 5h0M15 5h0", "M5 5h0"),
    ],
)
def test_straight_lines(line, wanted):
    got, wanted = cut(path(line)), path(wanted)
    assert got.verbs == wanted.verbs
    assert got.coords == pytest.approx(wanted.coords, abs=1e-6)


@pytest.mark.parametrize("shape", [SQUARE, ellipse(5, 5, 5, 3)])
def test_an_outline_along_the_edge_is_returned_itself(shape):
    assert cut(shape, shape) is shape


def test_a_cut_circle_is_one_arc_of_curves():
    got = cut(ellipse(0, 0, 10, 10), ellipse(10, 0, 10, 10))
    assert got.verbs == "MCC"
    assert path_length(got) == pytest.approx(2 * math.pi * 10 / 3, abs=0.02)


def test_a_circle_leaves_a_round_corner_where_that_ends():
    corner = path("M0 10A10 10 0 0 1 10 0H11V1H1V11H0z")
    got = cut(ellipse(10, 10, 10, 10), corner)
    assert got.verbs.count("M") == 1
    assert path_length(got) == pytest.approx(10 * (math.pi / 2 + 2 * math.asin(0.1)), abs=0.02)


@pytest.mark.parametrize(("even_odd", "length"), [(False, 10), (True, 4)])
def test_the_fill_rule_decides_on_holes(even_odd, length):
    region = Path.joined([SQUARE, rectangle(Box(2, 2, 8, 8))])
    assert path_length(cut(path("M-5 5H15"), region, even_odd)) == pytest.approx(length)


def random_line(rng):
    point = lambda: f"{rng.uniform(4, 44):.2f} {rng.uniform(4, 44):.2f} "
    steps = [rng.choice(["L" + point(), "Q" + point() + point()]) for _ in range(3)]
    return path("M" + point() + "".join(steps) + rng.choice(["", "z"]))


@pytest.mark.parametrize("seed", range(20))
def test_the_pieces_inside_and_outside_add_up(seed):
    rng = random.Random(seed)
    line, region = random_line(rng), random_line(rng)
    rest = Path.joined([region, rectangle(Box(0, 0, 48, 48))])
    total = sum(path_length(cut(line, side, True)) for side in (region, rest))
    assert total == pytest.approx(path_length(line), abs=0.05)


@pytest.mark.parametrize("seed", range(20))
def test_dashes_as_subpaths_cover_what_the_rasterizer_dashes(seed):
    rng = random.Random(seed)
    cap = rng.choice(["butt", "round", "square"])
    dashes = rng.choice([(5, 3), (0, 6), (7, 4, 1, 4)])
    stroke = Stroke(2, cap, "round", 4, dashes, rng.uniform(-9, 9))
    line = random_line(rng)
    plain, pen = dashes_as_subpaths(line, stroke)
    assert not pen.dashes
    before, after = (
        coverage_of(Geometry(p, stroke=s), IDENTITY, Box(0, 0, 48, 48))
        for p, s in ((line, stroke), (plain, pen))
    )
    assert np.abs(before - after).max() < 0.15
