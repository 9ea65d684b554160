"""Generated scenes keep their picture through every format. MASKPORT_SEEDS=2000 runs longer."""

from dataclasses import replace

import numpy as np
import pytest
from generated import SEEDS, scene
from support import codes

import maskport
from maskport import ir
from maskport.ir.live import repainted
from maskport.ir.paints import TEXT_COLOR, LiveColor
from maskport.ir.walk import rewrite
from maskport.passes.simplify import simplify
from maskport.raster import Settings, picture

pytestmark = pytest.mark.parametrize("seed", SEEDS)


def test_scenes_verify_through_every_format(seed):
    maskport.testing.assert_round_trip(scene(seed), ["svg", "css", "openvg", "c"])


def test_layer_json_is_lossless(seed):
    order = ["groups", "topmost", "bottommost"][seed % 3]
    assert maskport.diff(
        scene(seed), maskport.export(scene(seed), "layers", mask_order=order).data
    ).identical


def test_simplifying_changes_no_pixel(seed):
    # Another order of float operations can tip a value that lies on a rounding boundary.
    assert maskport.diff(scene(seed), simplify(scene(seed), framed=seed % 2), tolerance=1).ok


@pytest.mark.parametrize("profile", ["portable", "flat"])
def test_profiles_keep_the_picture(seed, profile):
    maskport.testing.assert_round_trip(scene(seed), ["svg"], profile=profile)


def test_pixels_do_not_depend_on_where_bands_fall(seed):
    art = scene(seed)
    banded = picture(art.children, art.box, settings=Settings(band_pixels=3 * art.width))
    np.testing.assert_array_equal(banded, maskport.render(art))


def test_a_styled_fragment_verifies_and_shares_no_id(seed):
    def styled(value):
        # Live stops come from SVG alone, which does not premultiply.
        if not isinstance(value, ir.Shape) or getattr(value.paint, "premultiplied", False):
            return value
        themed = lambda c: LiveColor(ir.BLACK, TEXT_COLOR) if c == ir.BLACK else c
        hooks = (("class", "a"),) * (seed % 2)
        return replace(value, paint=repainted(value.paint, themed), hooks=hooks)

    source = scene(seed)
    source = replace(source, children=rewrite(source.children, styled))
    assert maskport.verify(source, ["css"], fragment=True).ok
    written = maskport.export(source, "css", fragment=True)
    assert ("url(#" in written.text) == ("shadow-tree" in codes(written))
