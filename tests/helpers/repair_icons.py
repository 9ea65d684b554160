"""Small icons to repair, and ways to read the result."""

import re

from support import codes, svg

from maskport import load, repair

HALF = '<clipPath id="c"><rect width="10" height="20"/></clipPath>'
BITE = '<mask id="m"><rect width="20" height="20" fill="#fff"/><rect x="10" width="10" height="20"/></mask>'
FADE = (
    '<linearGradient id="g"><stop stop-color="#fff"/><stop offset="1"/></linearGradient>'
    '<mask id="m"><rect width="20" height="20" fill="url(#g)"/></mask>'
)
WIDE = 'x="2" y="2" width="16" height="16"'
CLIPPED = 'clip-path="url(#c)"'
FRAME = '<clipPath id="c"><path d="M0 0h20v20H0z"/></clipPath>'
BLUR = '<filter id="f"><feGaussianBlur stdDeviation="1"/></filter>'


def icon(body, attributes=""):
    return svg(body, 20, 20, attributes)


def body_of(result):
    return re.sub(r"^.*?<svg[^>]*>|</svg>\s*$", "", result.text, flags=re.S)


def repaired(body, attributes="", expect=(), **options):
    """The new body. Repairing it again must change nothing."""
    result = repair(icon(body, attributes), **options)
    assert codes(result) == list(expect), result.diagnostics
    assert repair(result.data, **options).data == result.data
    return body_of(result)


def outline(text):
    """The body with each path's data as the corners of its box, so that tests read easily."""

    def corners(found):
        box = load(icon(f'<path d="{found[1]}"/>')).children[0].geometry.path.tight_bounds()
        return 'd="{:g} {:g} to {:g} {:g}"'.format(*(round(side, 2) for side in box))

    return re.sub(r'(?<= )d="([^"]*)"', corners, text)


def why_kept(body, attributes="", **options):
    source = icon(body, attributes)
    result = repair(source, **options)
    assert (result.data, result.changed, result.ok) == (source, False, True)
    (note,) = result.diagnostics
    assert (note.code, note.effect) == ("mask-kept", "note")
    return note.message
