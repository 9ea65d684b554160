"""The samples' pages in a real browser, against the rasterizer."""

import re

import numpy as np
import pytest
from support import SAMPLES, assert_alike, each_sample

import maskport
from maskport.passes.named_masks import masks_by_name

SIZES = pytest.mark.parametrize("size", [120, 360])


@each_sample
def test_pages(sample, screenshot):
    scene = maskport.load(sample)
    assert_alike(maskport.render(scene), screenshot(maskport.export(scene, "css").text, 240, 240))


@each_sample
@SIZES
def test_responsive_pages_fill_their_container(sample, size, screenshot):
    scene = maskport.load(sample)
    fragment = maskport.export(scene, "css", responsive=True, fragment=True).text
    page = f'<!doctype html><body style="margin:0"><div style="width:{size}px">{fragment}</div>'
    assert_alike(maskport.render(scene, width=size), screenshot(page, size, size))


@each_sample
@SIZES
def test_stylesheet_classes_scale_with_their_element(sample, size, screenshot):
    scene = maskport.load(sample)
    sheet, names = maskport.export(scene, "stylesheet").text, list(masks_by_name(scene))
    classes = re.findall(r"^\.(\S+) \{", sheet, re.M)
    boxes = "".join(
        f'<div class="{name}" style="height:{size}px;background:#fff"></div>' for name in classes
    )
    page = f'<!doctype html><style>{sheet}</style><body style="margin:0">{boxes}'
    expected = np.vstack([maskport.render(scene, width=size, mask=name) for name in names])
    assert_alike(expected, screenshot(page, size, size * len(names)))


@pytest.mark.parametrize("target", ["css", "svg"])
def test_several_outputs_on_one_page_do_not_collide(target, screenshot):
    scenes = [maskport.load(sample) for sample in SAMPLES]
    options = {"fragment": True} if target == "css" else {}
    body = "".join(maskport.export(scene, target, **options).text for scene in scenes)
    page = f'<!doctype html><style>svg {{ display: block }}</style><body style="margin:0">{body}'
    assert_alike(
        np.vstack([maskport.render(scene) for scene in scenes]),
        screenshot(page, 240, 240 * len(scenes)),
    )
