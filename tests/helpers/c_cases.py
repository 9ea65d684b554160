"""Art for the tests of generated C: one piece, 32 px square, for each thing that its player does."""

from support import image_uri, svg

import maskport
from maskport.geometry import Affine
from maskport.ir import Geometry, Group, Scene

_PAIR = '<rect x="2" y="2" width="24" height="20" fill="red"/><rect x="4" y="10" width="26" height="20" fill="blue"/>'
_DISC = '<clipPath id="disc"><circle cx="16" cy="16" r="12"/></clipPath>'
_FADE = '<linearGradient id="g"><stop stop-color="{}"/><stop offset="1" stop-color="#123"/></linearGradient>'
_PIXELS = image_uri([[(255, 0, 0, 255), (0, 0, 255, 128)], [(0, 255, 0, 255), (0, 0, 0, 255)]])

ART = {
    name: svg(body, 32, 32)
    for name, body in {
        "plain": '<path d="M3.25 4H28L9 29.5z" fill="teal"/>',
        "dashed": '<circle cx="16" cy="16" r="12" fill="gold" stroke="navy" stroke-width="4" stroke-dasharray="9 5"/>',
        "overflowing": '<circle cx="8" cy="10" r="20" fill="teal"/>',
        "scissored": f'<clipPath id="c"><rect x="4" y="6" width="9" height="20"/><rect x="18" y="12" width="9" height="9"/></clipPath><g clip-path="url(#c)">{_PAIR}</g>',
        "masked": f'{_DISC}<rect width="32" height="20" fill="red" clip-path="url(#disc)"/>',
        "layer": f'<g opacity=".6">{_PAIR}</g>',
        "masked layer": f'{_DISC}<g id="pair" clip-path="url(#disc)">{_PAIR}</g>',
        "two clips": f'{_DISC}<clipPath id="c" clip-path="url(#disc)"><path d="M0 0L32 5L9 32z"/></clipPath><rect width="32" height="32" clip-path="url(#c)"/>',
        "luminance": f'{_FADE.format("#fff")}<mask id="m"><circle cx="16" cy="16" r="14" fill="url(#g)"/></mask><g mask="url(#m)">{_PAIR}</g>',
        "bitmap mask": '<filter id="f" x="-1" y="-1" width="3" height="3"><feGaussianBlur stdDeviation="3"/></filter><mask id="m"><circle cx="16" cy="16" r="8" fill="#fff" filter="url(#f)"/></mask><rect width="32" height="32" fill="red" mask="url(#m)"/>',
        "image": f'<image x="4" y="4" width="24" height="24" image-rendering="pixelated" href="{_PIXELS}"/>',
        "multiplied": f'{_PAIR}<circle cx="16" cy="16" r="9" fill="orange" style="mix-blend-mode:multiply"/>',
        "themed": f'{_FADE.format("currentColor")}<path d="M0 0h32v10H0z" fill="url(#g)"/><path d="M0 11h32v10H0z" fill="currentColor" opacity=".5"/><path d="M0 22h32v10H0z" fill="#000"/>',
    }.items()
}
TURNED = (
    Affine.translate(-16, -16)
    .then(Affine.scale(1.4, 1.3))
    .then(Affine.rotate(-55))
    .then(Affine.translate(32, 32))
)


def as_c(matrix):
    return "vgLoadMatrix((const VGfloat[]){{{}, {}, 0, {}, {}, 0, {}, {}, 1}});".format(*matrix)


def placed(source, matrix, size, **options):
    """The source's own picture, cut to its frame, under an OpenVG matrix on a square surface."""
    scene = maskport.load(source).resized(options.get("width"))
    upward, downward = (Affine(1, 0, 0, -1, 0, height) for height in (scene.box.height, size))
    art = Group(scene.children, upward.then(matrix).then(downward), mask=Geometry.of_box(scene.box))
    return maskport.render(Scene(size, size, (art,)))
