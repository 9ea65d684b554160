"""The samples' pages in a real browser, against the rasterizer."""

import re

import numpy as np
import pytest
from support import SAMPLES, assert_alike, each_sample, on_paper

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


@pytest.mark.parametrize("doctype", ["<!doctype html>", ""])
@pytest.mark.parametrize(
    "rules",
    [
        "html{background:linear-gradient(red,blue);height:25px}",
        "html{background:linear-gradient(90deg,red,blue) content-box;padding-right:20px}",
        "body{background:linear-gradient(red,blue);height:20px}",
        "html{background:gold;border-radius:30px}",
        "html{background:gold;clip-path:circle(25px at 30px 30px)}",
        "html{overflow:hidden}body{overflow:hidden;height:20px}",
        "body{overflow:hidden;height:20px}",
        "div div{view-transition-name:card}",
    ],
)
def test_what_the_root_and_the_body_hand_to_the_window(doctype, rules, screenshot):
    page = (
        f"{doctype}<style>body{{margin:0}}{rules}</style>"
        '<div style="position:relative;width:60px;height:60px">'
        '<div style="position:absolute;inset:10px 20px 20px 10px;background:teal">'
        '<p style="position:absolute;inset:10px -10px -10px 10px;margin:0;z-index:-1;background:#000">'
    )
    scene = maskport.load(page.encode(), format="css", width=60, height=60)
    assert not scene.diagnostics
    assert_alike(on_paper(maskport.render(scene)), screenshot(page, 60, 60, on_white=True))
