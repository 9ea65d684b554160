"""Gradients, patterns and masks as plain colours under masks."""

from dataclasses import replace

import numpy as np
import pytest
from support import svg

import maskport
from maskport.ir import Color
from maskport.ir.live import all_repainted, with_live_colors
from maskport.ir.masks import factors
from maskport.passes.bake import baked
from maskport.passes.color_sums import as_color_sum, is_text_level, with_text_level_apart

RAMP = '<linearGradient id="g"><stop stop-color="{}"/><stop offset="1" stop-color="{}" stop-opacity="{}"/></linearGradient>'
BAR = '<rect class="a" width="4" height="1" fill="url(#g)"/>'
ALONG = (np.arange(4) + 0.5) / 4


def loaded(body):
    scene = maskport.load(svg(body, 4, 1))
    return replace(scene, children=baked(scene.children))


def row(scene, nodes):
    return maskport.render(replace(scene, children=nodes))[0] / 255


def test_the_sum_is_svgs_straight_mix_in_any_text_colour():
    scene = loaded(RAMP.format("currentColor", "blue", 0.5) + BAR)
    in_red = lambda color: Color(1, 0, 0) if color.live.css == "currentColor" else color
    nodes = with_live_colors(as_color_sum(scene.children, scene.box), in_red)
    wanted = np.stack([1 - ALONG, 0 * ALONG, ALONG, 1 - ALONG / 2], 1)
    np.testing.assert_allclose(row(scene, nodes), wanted, atol=0.006)


def test_one_fill_for_all_terms_covers_the_shape_evenly():
    scene = loaded(RAMP.format("red", "blue", 0) + BAR)
    nodes = all_repainted(as_color_sum(scene.children, scene.box), lambda _: Color(0, 1, 0, 0.6))
    np.testing.assert_allclose(row(scene, nodes), [(0, 1, 0, 0.6)] * 4, atol=0.006)


@pytest.mark.parametrize(
    "server",
    [
        RAMP.format("var(--a, #f008)", "blue", 1),
        '<linearGradient id="g">'
        + "".join(f'<stop offset="{k / 16}" stop-color="rgb({9 * k},0,0)"/>' for k in range(17))
        + "</linearGradient>",
    ],
)
def test_no_sum_for_a_translucent_variable_or_too_many_colours(server):
    scene = loaded(server + BAR)
    assert as_color_sum(scene.children, scene.box) is None


def test_a_masks_text_colour_becomes_a_factor():
    shapes = (
        '<rect width="3" height="1" fill="currentColor" opacity=".5"/><rect width="1" height="1"/>'
    )
    scene = loaded(
        f'<mask id="m">{shapes}</mask><rect width="4" height="1" fill="red" mask="url(#m)"/>'
    )
    mask = with_text_level_apart(scene.children[0].mask, scene.box)
    assert sum(is_text_level(factor, scene.box) for factor in factors(mask)) == 1
    nodes = with_live_colors([replace(scene.children[0], mask=mask)], lambda _: Color(0, 1, 0))
    np.testing.assert_allclose(row(scene, nodes)[:, 3], [0, 0.7154 / 2, 0.7154 / 2, 0], atol=0.006)
