"""The probe of each rule, some more small pictures that have tripped a tool, and their parts."""

import numpy as np
from support import image_uri

from maskport.rules.catalogue import RULES

SHEET = '<rect x="5" y="5" width="90" height="70" fill="teal" {}/>'.format
PEAK = '<path d="M50 10L90 80H10z" {}/>'.format
RING = "M10 10h80v80H10zM30 30h40v40H30z"
CLIP = '<defs><clipPath id="c">{}</clipPath></defs>'.format
CLIPPED, MASKED, PAINTED = 'clip-path="url(#c)"', 'mask="url(#m)"', 'fill="url(#g)"'
REGION = 'maskUnits="userSpaceOnUse" x="0" y="0" width="100" height="100"'
WHITE = PEAK('fill="#fff"')
STOPS = '<stop offset="0" stop-color="red"/><stop offset="1" stop-color="blue"/>'
ACROSS = 'gradientUnits="userSpaceOnUse" x1="20" y1="20" x2="80" y2="60"'
FILLED = f'<rect x="5" y="5" width="90" height="70" {PAINTED}/>'
_Y, _X = np.mgrid[:200, :200]
OPAQUE = image_uri(np.dstack([_X, _Y, 0 * _X + 90, 0 * _X + 255]))


def mask(content, attributes=REGION):
    return f'<mask id="m" {attributes}>{content}</mask>'


def linear(attributes=ACROSS, stops=STOPS):
    return f'<defs><linearGradient id="g" {attributes}>{stops}</linearGradient></defs>'


def file(body, size='width="100" height="100" viewBox="0 0 100 100"'):
    return f'<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" {size}>{body}</svg>'


_MORE = {
    "moved-gradient-strokes": linear() + '<g transform="rotate(9)">' + PEAK(PAINTED + ' stroke="url(#g)" stroke-width="6"') + "</g>",
    "gradient-with-holes-under-a-clip": linear() + CLIP(SHEET("")) + f'<g {CLIPPED}><path {PAINTED} fill-rule="evenodd" d="{RING}"/></g>',
    "image-patterns": f'<defs><pattern id="g" width="1" height="1" patternContentUnits="objectBoundingBox"><use xlink:href="#i" transform="scale(.005)"/></pattern><image id="i" width="200" height="200" xlink:href="{OPAQUE}"/></defs><rect width="100" height="100" {PAINTED}/>',
    "linked-gradients": linear().replace('"g"', '"h"') + linear('xlink:href="#h"', "") + FILLED,
}  # fmt: skip
PROBES = {name: rule.probe for name, rule in RULES.items()}
CASES = PROBES | {name: file(body) for name, body in _MORE.items()}
CASES = {name: text for name, text in CASES.items() if "<text" not in text}  # Fonts differ by tool.
