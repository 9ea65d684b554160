"""Against a real OpenVG. It must use a box filter and apply coverage in the surface's space."""

import numpy as np
import pytest
from cases import LOG_CASES, MANY_CURVES, SVG_CASES
from openvg_host import STRICT, cc, play, real_prefix
from support import ROOT, assert_alike, draw, log, svg

import maskport


@pytest.mark.parametrize("name", LOG_CASES)
def test_logs_are_read_as_a_real_openvg_plays_them(name, tmp_path):
    scene = maskport.load(log(LOG_CASES[name], 64, 64))
    assert not any(diagnostic.is_loss for diagnostic in scene.diagnostics)
    theirs = play(tmp_path, LOG_CASES[name], 64, 64)
    assert_alike(maskport.render(scene), theirs)
    assert_alike(theirs, play(tmp_path, maskport.export(scene, "openvg").text, 64, 64))


@pytest.mark.parametrize("name", SVG_CASES)
@pytest.mark.parametrize("profile", ["faithful", "openvg-1.0"])
def test_our_logs_draw_the_source(name, profile, tmp_path):
    scene = maskport.load(svg(SVG_CASES[name], 64, 64))
    written = maskport.export(scene, "openvg", profile=profile).text
    assert_alike(maskport.render(scene), play(tmp_path, written, 64, 64))


@pytest.mark.parametrize(
    "name", ["gauge", "glyphs", "path-editing", "pixel-copies", "child-image", "byte-path"]
)
def test_a_recorded_program_replays_to_the_same_picture(name, tmp_path, cli):
    real_prefix()
    body, size = (
        (LOG_CASES[name], 64)
        if name in LOG_CASES
        else ((ROOT / "samples/gauge.vglog").read_text(), 240)
    )
    cli("recorder", "-o", tmp_path)
    cc(
        *STRICT,
        "-shared",
        "-fPIC",
        tmp_path / "maskport_recorder.c",
        "-o",
        tmp_path / "shim.so",
        "-ldl",
    )
    environment = {
        "LD_PRELOAD": str(tmp_path / "shim.so"),
        "MASKPORT_LOG": str(tmp_path / "run.vglog"),
    }
    theirs = play(tmp_path, body, size, size, environment=environment)
    assert_alike(maskport.render(maskport.load(tmp_path / "run.vglog")), theirs)
    np.testing.assert_array_equal(
        play(tmp_path, (tmp_path / "run.vglog").read_text(), size, size), theirs
    )


def test_more_curves_than_it_can_fill_are_still_drawn(tmp_path):
    source = svg(MANY_CURVES, 64, 64)
    assert_alike(
        draw(source), play(tmp_path, maskport.export(maskport.load(source), "openvg").text, 64, 64)
    )
