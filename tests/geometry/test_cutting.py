"""Booleans, stroke outlines, refitting and short path data, held against the rasterizer."""

import math
import random
import re

import numpy as np
import pytest

from maskport.geometry import IDENTITY, Affine, Box, Path, PathBuilder, Stroke, skia_ops
from maskport.geometry.booleans import BooleanError
from maskport.geometry.flatten import fill_edges
from maskport.geometry.path_text import short_path_data
from maskport.geometry.pathdata import parse_path
from maskport.geometry.refit import refitted
from maskport.geometry.shapes import ellipse, polyline, rectangle
from maskport.ir import Geometry, Intersect, Subtract, Union
from maskport.passes.regions import Cutter
from maskport.raster import coverage_of
from maskport.raster.differences import SAMPLE_TRIANGLE
from maskport.raster.plan import Settings

FRAME = Box(0, 0, 24, 24)
TOLERANCE = 0.003
DISC = Geometry(ellipse(12, 12, 8, 8))
RING = Geometry(DISC.path, stroke=Stroke(4))


def path(data):
    parsed, valid = parse_path(data)
    assert valid
    return parsed


def assert_same_area(found, wanted):
    """No pixel at ten times the size differs at each of three nearby points."""
    wrong = True
    for sample in SAMPLE_TRIANGLE:
        a, b = (
            coverage_of(mask, Affine.scale(10, 10), Box(0, 0, 240, 240), Settings(sample=sample))
            for mask in (found, wanted)
        )
        wrong = wrong & ((a > 0.5) != (b > 0.5))
    assert not wrong.any()


def written(mask):
    cutter = Cutter(FRAME)
    levels = cutter.levels(mask)
    return short_path_data(cutter.neat_geometry(levels[1.0]).path, TOLERANCE) if levels else ""


def assert_cut_right(mask):
    found = path(written(mask))
    assert_same_area(Geometry(found, "nonzero"), mask)
    assert_same_area(Geometry(found, "evenodd"), mask)


@pytest.mark.parametrize("cap", ["butt", "round", "square"])
@pytest.mark.parametrize(
    "data, style",
    [
        ("M12 12h0", {}),
        ("M12 12z", {}),
        ("M4 4l8 14 8-14", {"join": "miter"}),
        ("M4 4l8 14 8-14z", {"join": "bevel"}),
        ("M4 12h14H8", {"join": "round"}),
        ("M13 12a1 1 0 0 1-2 0 1 1 0 0 1 2 0z", {"width": 9}),
        ("M4 6h10a2 2 0 0 1 2 2v10", {}),
        ("M4 20C30 2-6 2 20 20", {}),
        ("M4 18C20 4 4 4 20 18", {"width": 2}),
        ("M20 12a8 8 0 0 1-16 0 8 8 0 0 1 16 0z", {"width": 2, "dashes": (5, 3), "dash_offset": 2}),
        ("M4 4l16 16", {"width": 2, "dashes": (0, 4)}),
    ],
)
def test_a_stroke_s_outline_covers_what_the_stroke_does(data, style, cap):
    assert_cut_right(Geometry(path(data), stroke=Stroke(**{"width": 4, "cap": cap, **style})))


def test_a_pen_wider_than_a_bend_sweeps_beyond_its_centre():
    bend = Geometry(path("M13 12a1 1 0 0 1-1 1"), stroke=Stroke(9))
    assert written(bend) == "M12 12h5.5A5.5 5.5 0 0 1 12 17.5zM12 12H8.5A3.5 3.5 0 0 1 12 8.5z"


def test_a_bevel_does_not_cover_what_a_tight_bend_sweeps():
    horn = Geometry(path("M16 10V5a2 2 0 0 1 -2 2h8v8z"), stroke=Stroke(7))
    assert "0 0 1 14 3.5" in written(horn)


def random_geometry(rng):
    """On a coarse grid, so that edges often coincide and curves touch."""
    point = lambda: f"{rng.randrange(2, 23, 2)} {rng.randrange(2, 23, 2)}"
    steps = [
        lambda: "L" + point(),
        lambda: rng.choice("HV") + point().split()[0],
        lambda: f"C{point()} {point()} {point()}",
        lambda: f"a2 2 0 0 {rng.randrange(2)} {rng.choice(['4 0', '2 2', '0 -4', '-2 2'])}",
    ]
    data = "M" + point() + "".join(rng.choice(steps)() for _ in range(rng.randint(2, 5)))
    shape = path(data + rng.choice(["", "z"]))
    if rng.random() < 0.5:
        return Geometry(shape, rng.choice(["nonzero", "evenodd"]))
    return Geometry(shape, stroke=Stroke(rng.choice([1, 2, 4]), "round", "round"))


@pytest.mark.parametrize("seed", range(30))
def test_booleans_of_generated_shapes(seed):
    rng = random.Random(seed)
    a, b = random_geometry(rng), random_geometry(rng)
    own_edge = Geometry(a.path, stroke=Stroke(2, "round", "round"))
    assert_cut_right(rng.choice([Intersect, Subtract])(Union(a, b), rng.choice([a, own_edge])))


@pytest.mark.parametrize("fault", ["raises", "lies"])
def test_a_boolean_that_goes_wrong_is_tried_another_way(fault, monkeypatch):
    real, faults = skia_ops.pathops.op, iter(range(11))

    def unreliable(first, *rest, **options):
        if next(faults, None) is None:
            return real(first, *rest, **options)
        if fault == "raises":
            raise skia_ops.pathops.PathOpsError
        return first

    monkeypatch.setattr(skia_ops.pathops, "op", unreliable)
    assert_cut_right(Subtract(DISC, Geometry.of_box(Box(11, 0, 13, 12))))


def test_a_boolean_that_always_lies_is_an_error(monkeypatch):
    monkeypatch.setattr(skia_ops.pathops, "op", lambda first, *_, **__: first)
    with pytest.raises(BooleanError):
        written(Subtract(DISC, Geometry(ellipse(12, 12, 0.05, 0.05))))


@pytest.mark.parametrize(
    "outer, inner, holds",
    [
        (DISC, Geometry(ellipse(12, 12, 8, 8)), True),
        (DISC, Geometry(ellipse(12, 10, 6, 6)), True),
        (DISC, Geometry(ellipse(12, 9.99, 6, 6)), False),
        (DISC, Geometry.of_box(Box(6, 6, 18, 18)), False),
        (RING, Geometry(DISC.path, stroke=Stroke(3)), True),
        (RING, Geometry(ellipse(12, 12, 9, 9)), False),
        (RING, Geometry(ellipse(12, 12, 1, 1)), False),
    ],
)
def test_what_lies_inside_takes_no_boolean(outer, inner, holds, monkeypatch):
    monkeypatch.delattr(skia_ops.pathops, "op")
    outer, inner = map(Cutter(FRAME).region, (outer, inner))
    assert outer.holds(inner) == holds
    assert not holds or (inner & outer) is inner


def test_a_hairline_ring_is_thin_however_large():
    cutter = Cutter(Box(0, 0, 4096, 4096))
    outer, inner = (cutter.region(Geometry(ellipse(2000, 2000, r, r))) for r in (901, 900))
    assert (outer - inner).is_thicker_than(0.5) and not (outer - inner).is_thicker_than(1.5)


def test_many_holes_are_united_in_pairs(monkeypatch):
    real, sizes = skia_ops.pathops.op, []

    def counted(a, b, *rest, **options):
        sizes.append(len(a) + len(b))
        return real(a, b, *rest, **options)

    monkeypatch.setattr(skia_ops.pathops, "op", counted)
    mask = DISC
    for n in range(64):
        mask = Subtract(mask, Geometry(ellipse(8 + n % 8, 8 + n // 8, 0.3, 0.3)))
    assert_cut_right(mask)
    assert sum(sizes) < 8 * 64


def test_a_round_cap_is_one_arc():
    pill = Geometry(path("M6 12h12"), stroke=Stroke(4, "round"))
    assert re.sub("[^a-z]", "", written(pill).lower()) == "mahaz"


def test_many_little_pieces_of_a_half_circle_become_two_cubics():
    angles = np.linspace(0, math.pi, 200)
    points = (12 + 12j + 9 * np.exp(1j * angles)).view(float)
    assert refitted(polyline(points.tolist(), True), TOLERANCE).verbs == "MCCZ"


def test_many_little_pieces_of_a_cubic_become_few():
    t = np.linspace(0, 1, 200)
    points = (2 * (1 - t) ** 3 + (3 + 30j) * t * (1 - t) ** 2 + 60j * t * t * (1 - t)) + 20 * t**3
    rough = polyline((points + 2 + 2j).view(float).tolist(), True)
    neat = refitted(rough, TOLERANCE)
    assert len(neat.verbs) < 8
    assert_same_area(Geometry(neat), Geometry(rough))


@pytest.mark.parametrize(
    "rough, neat",
    [
        ("M5 0h5v0 4 6H0V0z", "M10 0V10H0V0z"),
        ("M0 0h10v5h9l-9 .0001V10H0z", "M0 0H10V10H0z"),
        ("M0 0h9l-4 .0002zM1 1h2v2z", "M1 1H3V3z"),
        ("M0 0l10 .1L20 0v9z", "M0 0L10 .1 20 0V9z"),
        ("M0 0l4 4V0L0 4z", "M0 0L4 4V0L0 4z"),
    ],
)
def test_refitting_drops_needless_points_and_keeps_corners(rough, neat):
    corners = lambda shape: sorted(zip(shape.coords[0::2], shape.coords[1::2]))
    assert corners(refitted(path(rough), TOLERANCE)) == corners(path(neat))


@pytest.mark.parametrize(
    "shape, data",
    [
        (rectangle(Box(1, 2, 11.50001, 20)), "M1 2h10.5v18H1z"),
        (ellipse(12, 12, 8, 4), "M20 12A8 4 0 0 1 4 12a8 4 0 0 1 16 0z"),
        (path("M0 0C1 5 2 5 6 5S9 1 9 0Q5-3 0 0"), "M0 0c1 5 2 5 6 5s3-4 3-5Q5-3 0 0"),
        (path("M3 3h0"), "M3 3h0"),
    ],
)
def test_short_path_data(shape, data):
    assert short_path_data(shape, TOLERANCE) == data
    assert "a" not in short_path_data(shape, TOLERANCE, arcs=False).lower()


@pytest.mark.parametrize("degrees", [3, 45, 170, 179, 179.9, 180, 180.1, 181, 270, 355, 360])
def test_a_written_arc_stays_on_its_circle(degrees):
    rng = random.Random(degrees)
    for _ in range(20):
        centre, radius = complex(rng.uniform(9, 15), rng.uniform(9, 15)), rng.uniform(0.5, 4)
        spoke = radius * 1j ** rng.uniform(0, 4)
        pen = PathBuilder()
        pen.move((centre + spoke).real, (centre + spoke).imag)
        pen.turn(IDENTITY, centre, spoke, math.radians(degrees))
        data = short_path_data(pen.path(), TOLERANCE)
        points = fill_edges([path(data)], [Affine.scale(99, 99)]).start / 99
        assert np.abs(np.abs(points - centre) - radius).max() < 2 * TOLERANCE
        assert "c" not in data.lower()


def test_a_nearly_straight_curve_is_no_arc():
    assert "a" not in short_path_data(path("M0 0a1000 1000 0 0 0 20 0"), TOLERANCE).lower()


def test_relative_steps_do_not_drift():
    line = Path("M" + "L" * 2000, tuple(500 + n / 7 for n in range(4002)))
    back = path(short_path_data(line, 0.01))
    assert np.abs(np.subtract(back.coords, line.coords)).max() < 0.01
