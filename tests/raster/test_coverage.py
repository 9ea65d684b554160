"""The scanner, against areas worked out by hand and against brute-force sampling."""

import math
import random

import numpy as np
import pytest
from support import ROOT, assert_grid, draw, svg

import maskport
from maskport.geometry import IDENTITY, Affine, Box, Path, Stroke, shapes
from maskport.geometry.pathdata import parse_path
from maskport.ir import Geometry
from maskport.raster import Settings, coverage_of, picture
from maskport.raster.draw import pictures


def coverage(data, size=4, matrix=IDENTITY, settings=None, **fields):
    path = parse_path(data)[0] if isinstance(data, str) else data
    return coverage_of(
        Geometry(path, **fields), matrix, Box(0, 0, size, size), settings or Settings()
    )


def test_a_rectangle_covers_each_pixel_by_its_area():
    expected = np.outer([0.7, 1, 0.4, 0], [0, 0.75, 1, 0.1])
    np.testing.assert_allclose(coverage("M1.25 .3H3.1V2.4H1.25z"), expected, atol=1e-3)


@pytest.mark.parametrize("seed", range(8))
def test_a_rectangle_covers_what_the_same_polygon_does(seed):
    pick = random.Random(seed)
    x, y, width, height = (pick.choice([pick.uniform(-1, 4), 0.25, 1, 3]) for _ in range(4))
    start, matrix = f"M{x} {y}", Affine.rotate(90 * seed).about(2, 2)
    rest = f"v{height}h{-width}z"
    np.testing.assert_allclose(
        coverage(f"{start}h{width}{rest}", matrix=matrix),
        coverage(f"{start}h{width / 2}h{width / 2}{rest}", matrix=matrix),
        atol=1e-3,
    )


def test_a_shallow_edge_covers_each_pixel_by_its_area():
    np.testing.assert_allclose(coverage("M0 0L4 1H0z")[0], [7 / 8, 5 / 8, 3 / 8, 1 / 8], atol=1e-3)


def test_a_circle_has_its_area():
    assert coverage(shapes.ellipse(50.3, 49.1, 40, 40), 100).sum() == pytest.approx(
        math.pi * 1600, rel=1e-3
    )


def test_a_path_drawn_twice_is_no_darker_at_its_edges():
    once = "M.5 .5H3.5L2.2 3.5z"
    np.testing.assert_allclose(coverage(once * 2), coverage(once), atol=1 / 30)
    assert coverage(once * 2, rule="evenodd").max() < 1 / 15


@pytest.mark.parametrize("rule", ["nonzero", "evenodd"])
@pytest.mark.parametrize("seed", range(8))
def test_self_crossing_polygons_match_point_sampling(seed, rule):
    pick = random.Random(seed)
    points = [complex(pick.uniform(-2, 10), pick.uniform(-2, 10)) for _ in range(9)]
    path = shapes.polyline([v for p in points for v in (p.real, p.imag)], True)
    expected = winding_coverage(points, 8, rule, 64)
    np.testing.assert_allclose(coverage(path, 8, rule=rule), expected, atol=0.04)


def winding_coverage(points, size, rule, fine=32):
    axis = (np.arange(size * fine) + 0.5) / fine
    grid = axis[None, :] + 1j * axis[:, None]
    turns = sum(np.angle((b - grid) / (a - grid)) for a, b in zip(points, points[1:] + points[:1]))
    winding = np.rint(turns / (2 * np.pi)).astype(int)
    inside = winding % 2 == 1 if rule == "evenodd" else winding != 0
    return inside.reshape(size, fine, size, fine).mean(axis=(1, 3))


@pytest.mark.parametrize("rule", ["nonzero", "evenodd"])
@pytest.mark.parametrize("seed", range(12))
def test_a_loop_that_goes_down_once_and_up_once_can_cross_itself(seed, rule):
    pick = random.Random(seed)
    down, up = (sorted(pick.uniform(1, 4) for _ in range(1 + seed % 3)) for _ in "du")
    points = [complex(pick.uniform(-4, 12), y) for y in (0.7, *down, 4.2, *reversed(up))]
    path = shapes.polyline([v for p in points for v in (p.real, p.imag)], True)
    expected = winding_coverage(points, 8, rule)
    np.testing.assert_allclose(coverage(path, 8, rule=rule), expected, atol=1 / 16)


@pytest.mark.parametrize("rule", ["nonzero", "evenodd"])
@pytest.mark.parametrize("seed", range(10))
def test_edges_that_meet_and_lie_on_each_other_match_point_sampling(seed, rule):
    pick = random.Random(seed)
    points = [3 + 3j]
    for _ in range(9):
        x, y = pick.randrange(-2, 14) / 2, pick.randrange(-2, 14) / 2
        last = points[-1]
        points.append(pick.choice([complex(x, y), complex(last.real, y), complex(x, last.imag)]))
    path = shapes.polyline([v for p in points for v in (p.real, p.imag)], True)
    whole = coverage(path, 6, rule=rule)
    np.testing.assert_allclose(whole, winding_coverage(points, 6, rule, 64), atol=1 / 16)
    in_rows = coverage_of(Geometry(path, rule), IDENTITY, Box(2, 1, 5, 6), Settings(band_pixels=1))
    np.testing.assert_array_equal(in_rows, whole[1:6, 2:5])


def test_a_path_of_many_tangles_is_no_darker_for_being_drawn_twice():
    zigzag = "M0 0" + "".join(f"L{k + 0.5} 90L{k + 1} 0" for k in range(90)) + "z"
    np.testing.assert_allclose(coverage(zigzag * 2, 90)[1:], coverage(zigzag, 90)[1:], atol=0.01)


def test_filters_that_share_a_sheet_keep_to_their_own_part_of_it():
    art = '<rect x="{}" y="-9" width="1" height="20" fill="{}" filter="url(#f)"/>'
    step = '<filter id="f" filterUnits="userSpaceOnUse" x="0" y="0" width="4" height="2"><feOffset dx="1"/></filter>'
    assert_grid(
        draw(svg(step + art.format(0, "red") + art.format(2, "blue"), 4, 3)), ".R.B .R.B ...."
    )


def test_a_flat_hourglass_is_not_empty_at_its_waist():
    assert coverage("M0 0L40 3H0L40 0z", 40)[1, 20] * 255 == pytest.approx(235, abs=8)


def swept_coverage(curve, width, size, round_caps, fine=8):
    """A point is under a butt stroke if a normal of the curve meets it within half the width."""
    t = (np.arange(301) * 0.9999 + 0.0113) / 300
    p0, p1, p2, p3 = curve
    at = p0 * (1 - t) ** 3 + 3 * t * (1 - t) * (p1 * (1 - t) + p2 * t) + p3 * t**3
    heading = (p1 - p0) * (1 - t) ** 2 + 2 * (p2 - p1) * t * (1 - t) + (p3 - p2) * t**2
    axis = (np.arange(size * fine) + 0.5) / fine
    offsets = ((axis[None, :] + 1j * axis[:, None])[..., None] - at).astype(np.complex64)
    ahead = (offsets * heading.conj().astype(np.complex64)).real > 0
    inside = ((ahead[..., 1:] != ahead[..., :-1]) & (abs(offsets[..., 1:]) < width / 2)).any(axis=2)
    if round_caps:
        inside |= (abs(offsets[..., [0, -1]]) < width / 2).any(axis=2)
    return inside.reshape(size, fine, size, fine).mean(axis=(1, 3))


def awkward_curve(kind, pick):
    a, b, c, d = (complex(pick.uniform(4, 12), pick.uniform(4, 12)) for _ in range(4))
    return {
        "cusp": (a, b, c, a + b - c),
        "near cusp": (a, b, c, a + b - c + (d - a) / 20),
        "doubled start": (a, a, c, d),
        "doubled end": (a, b, d, d),
        "doubled middle": (a, b, b, d),
        "doubles back": (a, a + (b - a) * 1.5, a + (b - a) * 1.1, a + (b - a) * 0.3),
        "loop": (a, b, c, a),
    }[kind]


@pytest.mark.parametrize("seed", [0, 1, 14])
@pytest.mark.parametrize(
    "kind",
    ["cusp", "near cusp", "doubled start", "doubled end", "doubled middle", "doubles back", "loop"],
)
def test_a_stroke_is_what_its_normal_sweeps(kind, seed):
    curve, width = awkward_curve(kind, random.Random(seed)), (1.5, 4, 7)[seed % 3]
    path = Path("MC", tuple(v for p in curve for v in (p.real, p.imag)))
    round_caps = kind in ("doubled start", "doubled end")
    stroke = Stroke(width, "round" if round_caps else "butt")
    drawn = coverage(path, 16, stroke=stroke)
    np.testing.assert_allclose(drawn, swept_coverage(curve, width, 16, round_caps), atol=0.1)
    nudged = Path("MC", tuple(round(v, 4) for v in path.coords))
    assert abs(coverage(nudged, 16, stroke=stroke) - drawn).max() < 1 / 255


@pytest.mark.parametrize("data", ["M10 60S200 60 250 260", "M250 260C200 60 10 60 10 60"])
def test_no_ink_lies_behind_the_butt_cap_at_a_doubled_control_point(data):
    drawn = coverage(data, 120, stroke=Stroke(100))
    assert drawn[:, :10].max() < 0.02 and drawn[11:109, 10].min() > 0.98


def test_a_stroke_wider_than_its_bend_covers_the_far_side():
    drawn = coverage("M13 12a1 1 0 0 1-1 1", 24, stroke=Stroke(9))
    discs = coverage("M12 12h5.5A5.5 5.5 0 0 1 12 17.5zM12 12H8.5A3.5 3.5 0 0 1 12 8.5z", 24)
    np.testing.assert_allclose(drawn, discs, atol=0.05)


@pytest.mark.parametrize("stroke", [None, Stroke(3, "round", "round", dashes=(7, 4))])
def test_a_flip_or_a_rounded_coordinate_moves_no_pixel(stroke):
    data = "M3 4.03125H20C40 9 2 30 27 25Q9 33 5 20zM8 8h9v9z"
    plain = coverage(data, 32, stroke=stroke)
    flipped = coverage(data, 32, Affine(1, 0, 0, -1, 0, 32), stroke=stroke)[::-1]
    nudged = coverage(data, 32, Affine.translate(3e-4, -3e-4), stroke=stroke)
    assert max(abs(plain - flipped).max(), abs(plain - nudged).max()) < 0.5 / 255


@pytest.mark.parametrize(
    ("data", "stroke", "area"),
    [
        ("M10 20H50", Stroke(6), 240),
        ("M10 20H50", Stroke(6, "square"), 276),
        ("M10 20H50", Stroke(6, "round"), 240 + 9 * math.pi),
        ("M10 20z", Stroke(6, "round"), 9 * math.pi),
        ("M10 20z", Stroke(6), 0),
        ("M10 10H50V50", Stroke(6), 480),
        ("M10 10H50V50", Stroke(6, join="bevel"), 480 - 4.5),
        ("M10 10H50V50", Stroke(6, miter_limit=1.4), 480 - 4.5),
        ("M10 10H50V50", Stroke(6, join="round"), 471 + 9 * math.pi / 4),
        ("M10 20H50H10", Stroke(6, join="bevel"), 240),
        ("M10 20H50", Stroke(6, dashes=(7, 3), dash_offset=5), 6 * (2 + 7 * 3 + 5)),
        (shapes.ellipse(32, 32, 20, 20), Stroke(8), 2 * math.pi * 20 * 8),
        (shapes.ellipse(32, 32, 4, 4), Stroke(30), math.pi * 19**2),
    ],
)
def test_strokes_have_their_area(data, stroke, area):
    assert coverage(data, 64, stroke=stroke).sum() == pytest.approx(area, rel=0.012)


def test_without_antialiasing_a_shared_edge_belongs_to_one_side():
    halves = ("M.5 .5H3.5V3.5z", "M3.5 3.5H.5V.5z")
    total = sum(coverage(half, antialias=False) for half in halves)
    np.testing.assert_array_equal(total, coverage("M.5 .5H3.5V3.5H.5z", antialias=False))
    assert total.sum() == 9


def test_multisampling_leaves_no_seam_between_abutting_shapes():
    halves = svg('<path d="M0 0H4V4z"/><path d="M0 0V4H4z"/>')
    assert draw(halves)[1, 1, 3] == 191
    assert_grid(draw(halves, samples=8), "KKKK KKKK KKKK KKKK")
    assert_grid(draw(svg('<rect width="1.5" height="1"/>', 3, 1), samples=4), "Kk.")


def test_half_white_on_black_is_128_in_srgb_and_188_in_linear_light():
    art = svg('<rect width="1" height="1"/><rect width=".5" height="1" fill="#fff"/>', 1, 1)
    assert [draw(art, coverage_space=space)[0, 0, 0] for space in ("srgb", "linear")] == [128, 188]


def test_pictures_that_share_a_scan_are_those_drawn_alone():
    scenes = [
        maskport.load(ROOT / "samples" / name, width=90, height=90)
        for name in ("sunset.svg", "eclipse.svg", "badge.svg")
    ]
    window, short_bands = Box(0, 0, 90, 90), Settings(band_pixels=900)
    together = pictures([scene.children for scene in scenes], window, IDENTITY, short_bands)
    for scene, drawn in zip(scenes, together):
        alone = picture(scene.children, window, premultiplied=True)
        assert alone.any() and np.array_equal(drawn, alone)


@pytest.mark.parametrize("start", range(3))
def test_a_corner_that_overhangs_covers_its_area(start):
    corners = ["3.5 1.5", "0 1", "1 1"]
    path = "M" + "L".join(corners[start:] + corners[:start]) + "Z"
    assert coverage(path)[1].sum() == pytest.approx(0.25, abs=1e-3)


def test_sides_that_cross_on_their_way_to_a_bar_are_no_corner():
    found = coverage("M0 0V1L4 1.5H0L4 1V0z")
    assert found[1].sum() == pytest.approx(1, abs=1e-3)
