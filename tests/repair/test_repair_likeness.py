"""The short cut by which `repair` sees that an edit changed nothing that is drawn."""

import pytest
from support import image_uri, svg

from maskport import load
from maskport.editing.likeness import unlike_parts
from maskport.geometry import Box

ART = (
    '<linearGradient id="g" spreadMethod="pad"><stop stop-color="red"/><stop offset="1"/></linearGradient>'
    '<filter id="f"><feOffset dx="1" dy="2"/><feFlood flood-color="blue"/></filter>'
    '<mask id="m"><circle r="7" fill="#ccc"/></mask>'
    '<pattern id="p" width=".5" height=".5"><circle r="3"/></pattern>'
    '<g opacity=".5" transform="translate(1)"><rect width="30" height="8" fill="url(#g)"/>'
    '<path d="M0 3L30 9" stroke="currentColor" stroke-width="2" fill-rule="nonzero" mask="url(#m)"/></g>'
    '<rect width="4" height="4" filter="url(#f)"/><rect y="9" width="9" height="9" fill="url(#p)"/>'
    f'<image width="5" height="5" href="{image_uri([[[9, 9, 9]]])}"/>'
)


def same(first, second):
    scenes = (load(svg(body, 20, 20)).children for body in (first, second))
    return unlike_parts(*scenes, Box(0, 0, 20, 20)) is None


def framed(body, frame='<rect width="20" height="20"/>'):
    return f'<clipPath id="c">{frame}</clipPath><g clip-path="url(#c)">{body}</g>'


def test_a_clip_around_the_frame_makes_no_difference():
    assert same(framed(ART), ART)
    assert same(framed(ART, '<path d="M-1 0h40v20H-1z"/>'), f'<g id="other">{ART}</g>')


@pytest.mark.parametrize(
    "frame",
    [
        '<rect width="19.99" height="20"/>',
        '<rect width="20" height="20" rx="1"/>',
        '<rect width="20" height="20" transform="rotate(1)"/>',
    ],
)
def test_a_clip_that_hides_a_little_does(frame):
    assert not same(framed(ART, frame), ART)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('stop-color="red"', 'stop-color="#f01"'),
        ('"pad"', '"repeat"'),
        ('dy="2"', 'dy="3"'),
        ('feOffset dx="1" dy="2"', 'feGaussianBlur stdDeviation="1 2"'),
        ('"blue"', '"navy"'),
        ('r="7"', 'r="6"'),
        ("#ccc", "#ccd"),
        ('r="3"', 'r="2"'),
        ('opacity=".5"', 'opacity=".6"'),
        ("translate(1)", "translate(2)"),
        ("currentColor", "black"),
        ('stroke-width="2"', 'stroke-width="3"'),
        ("L30", "L29"),
        (' mask="url(#m)"', ""),
        (image_uri([[[9, 9, 9]]]), image_uri([[[9, 9, 90]]])),
    ],
)
def test_so_does_any_change_to_the_art(old, new):
    assert old in ART and not same(framed(ART), ART.replace(old, new))


def test_a_frame_still_isolates_blending_and_still_feeds_a_filter():
    under, blending = '<circle r="9"/>', '<circle r="5" style="mix-blend-mode:screen"/>'
    assert not same(under + framed(blending), under + blending)
    assert same(under + framed(blending), f'{under}<g style="isolation:isolate">{blending}</g>')
    moved = '<filter id="f"><feOffset dx="5"/></filter><g filter="url(#f)">{}</g>'.format
    assert not same(moved(framed(under)), moved(under))
    assert same(framed("") + moved(under).replace("<g ", '<g clip-path="url(#c)" '), moved(under))
