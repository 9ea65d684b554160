"""Each fast way of drawing, against the equations or against the plain way."""

import random

import numpy as np
import pytest
from support import assert_grid, draw, svg

import maskport
from maskport.geometry import IDENTITY, Affine, Box, Path, Stroke
from maskport.ir import Geometry
from maskport.raster import coverage_of, picture, runs
from maskport.raster.draw import pictures
from maskport.raster.images import TextureShader


def test_many_small_shapes_are_composited_in_order():
    rng = random.Random(1)
    expected, body = np.zeros((12, 12, 4)), ""
    for _ in range(60):
        x, y, alpha = rng.randrange(9), rng.randrange(9), rng.choice([0.25, 0.5, 1])
        color = [rng.randrange(256) for _ in range(3)]
        body += f'<rect x="{x}" y="{y}" width="3" height="3" fill="rgb{tuple(color)}" opacity="{alpha}"/>'
        expected[y : y + 3, x : x + 3] *= 1 - alpha
        expected[y : y + 3, x : x + 3] += np.array([*color, 255]) * alpha
    drawn = draw(svg(body, 12, 12)).astype(float)
    drawn[..., :3] *= drawn[..., 3:] / 255
    np.testing.assert_allclose(drawn, expected, atol=1.01)


@pytest.mark.parametrize("cap", ["butt", "square"])
@pytest.mark.parametrize("ends", [(1.3, 2.2, 6.4, 2.2), (3.6, 6.5, 3.6, 1.2)])
def test_an_upright_line_covers_what_it_does_in_two_segments(ends, cap):
    middle = (ends[0] + ends[2]) / 2, (ends[1] + ends[3]) / 2
    one, two = (
        coverage_of(Geometry(path, stroke=Stroke(1.5, cap)), IDENTITY, Box(0, 0, 8, 8))
        for path in (Path("ML", ends), Path("MLL", (*ends[:2], *middle, *ends[2:])))
    )
    assert one.sum() > 7
    np.testing.assert_allclose(one, two, atol=0.02)


@pytest.mark.parametrize("smooth", [False, True])
@pytest.mark.parametrize("repeat", [False, True])
def test_an_upright_bitmap_is_sampled_as_any_other(smooth, repeat):
    planes = np.random.default_rng(1).random((4, 5, 7), np.float32)
    plain, upright = (
        TextureShader(planes, Affine(2.3, 0, 0, -1.7, 3, 11), smooth, repeat) for _ in range(2)
    )
    upright.prepare(Box(2, 0, 30, 20))
    rows, columns = np.mgrid[3:20, 2:30].reshape(2, -1)
    np.testing.assert_array_equal(upright.shade(columns, rows), plain.shade(columns, rows))


def test_patterns_share_a_tile_only_if_their_art_is_the_same():
    body = "".join(
        f'<pattern id="p{y}" width="2" height="1" patternUnits="userSpaceOnUse">'
        f'<rect x="{x}" width="1" height="1" fill="{color}"/></pattern>'
        f'<rect y="{y}" width="4" height="1" fill="url(#p{y})"/>'
        for y, (x, color) in enumerate([(0, "red"), (0, "red"), (1, "red"), (0, "blue")])
    )
    assert_grid(draw(svg(body)), "R.R. R.R. .R.R B.B.")


@pytest.mark.parametrize("size", [1000, (1 << 17) + 1, (1 << 17) + 64])
def test_the_run_at_each_cut_is_found_in_small_and_large_bands(size):
    cuts = np.random.default_rng(size).random(size) < 0.3
    cuts[[0, 63, 64, -1]] = True
    starts = cuts.nonzero()[0]
    assert (runs._ranks(cuts, starts, starts[::-1].copy()) == np.arange(len(starts))[::-1]).all()


def test_versions_that_share_a_shape_are_each_drawn_as_alone():
    disc = '<circle cx="8" cy="8" r="7" fill="{}"/>'
    clip = '<clipPath id="c"><path d="M0 0h9.5v5H0z"/></clipPath>'
    bodies = (
        disc.format("red"),
        disc.format("blue"),
        f'{clip}<g clip-path="url(#c)">{disc}</g>'.format("red"),
    )
    versions = [maskport.load(svg(body, 16, 16)).children for body in bodies]
    window = Box(0, 0, 16, 16)
    for together, nodes in zip(pictures(versions, window, IDENTITY), versions):
        assert (together == picture(nodes, window, premultiplied=True)).all()
