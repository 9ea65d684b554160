"""Opacity and soft masks worked into each shape, held against the compositing of the group."""

import random

import pytest

from maskport.geometry import IDENTITY, Box, Stroke
from maskport.geometry.shapes import ellipse
from maskport.ir import WHITE, Color, Content, Geometry, Group, LinearGradient, Shape, Stop
from maskport.passes import patchwork
from maskport.passes.group_opacity import faded_by
from maskport.passes.paint_mixing import Inexact
from maskport.passes.regions import Cutter
from maskport.raster.differences import persistent_differences

AREA = Box(0, 0, 48, 48)
RED, BLUE = Color(1, 0, 0), Color(0, 0, 1)


def ramp(x1, y1, x2, y2, first, last):
    return LinearGradient(x1, y1, x2, y2, stops=(Stop(0, first), Stop(1, last)))


def random_shapes(rng):
    return [
        Shape(
            Geometry(
                ellipse(*(rng.uniform(12, 36) for _ in "xy"), *(rng.uniform(5, 12) for _ in "xy")),
                stroke=rng.choice([None, None, Stroke(3)]),
            ),
            Color(rng.random(), rng.random(), rng.random(), rng.choice([1, 1, 0.4])),
        )
        for _ in range(4)
    ]


def with_opacity(shapes, opacity):
    cutter = Cutter(AREA)
    return faded_by(shapes, patchwork.uniform(opacity, cutter), cutter)


def assert_same(a, b):
    assert not persistent_differences(a, b, IDENTITY, AREA, 2).any()


@pytest.mark.parametrize("seed", range(12))
def test_own_opacities_draw_what_the_group_draws(seed):
    shapes = random_shapes(random.Random(seed))
    own = [part for parts in with_opacity(shapes, 0.6) for part in parts]
    assert_same([Group(tuple(shapes), opacity=0.6)], own)


def test_uncut_shapes_keep_their_geometry_and_hidden_ones_go():
    hidden, top, apart = (
        Shape(Geometry(ellipse(*at)), RED) for at in ((9, 9, 2, 2), (9, 9, 8, 8), (20, 20, 6, 6))
    )
    parts = with_opacity([hidden, top, apart], 0.5)
    found = [[(part.geometry, part.paint.alpha) for part in own] for own in parts]
    assert found == [[], [(top.geometry, 0.5)], [(apart.geometry, 0.5)]]


@pytest.mark.parametrize("seed", range(8))
def test_a_gradient_mask_becomes_the_paint_of_overlapping_shapes(seed):
    everywhere = Geometry.of_box(AREA)
    shapes = [
        Shape(everywhere, ramp(40, 20, 20, 10, RED, BLUE)),
        *random_shapes(random.Random(seed)),
    ]
    fade = Shape(everywhere, ramp(4, 2, 36, 18, WHITE, Color(0, 0, 0)))
    mask, cutter = Content((fade,), "luminance"), Cutter(AREA)
    parts = faded_by(shapes, patchwork.of_mask(mask, cutter, cutter.everywhere), cutter)
    assert_same([Group(tuple(shapes), mask=mask)], [part for found in parts for part in found])


def test_gradients_that_cross_are_refused():
    cutter = Cutter(AREA)
    fade = [(cutter.everywhere, ramp(0, 0, 0, 48, WHITE, WHITE.with_alpha(0)))]
    with pytest.raises(Inexact, match="cross"):
        faded_by([Shape(Geometry.of_box(AREA), ramp(0, 0, 48, 0, RED, BLUE))], fade, cutter)
