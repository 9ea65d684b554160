"""A small picture for each thing that a tool can lack, by its name in the table of tools."""

import numpy as np
from support import image_uri

SHEET = '<rect x="5" y="5" width="90" height="70" fill="teal" {}/>'.format
PEAK = '<path d="M50 10L90 80H10z" {}/>'.format
LINE = '<path d="M20 20L80 30L30 80" fill="none" stroke="teal" stroke-width="10" {}/>'.format
PAIR = '<g {}><rect x="5" y="5" width="60" height="60" fill="red"/><rect x="35" y="35" width="60" height="60" fill="blue"/></g>'.format
SHIFTED = (
    '<defs><symbol id="s">' + SHEET("") + '</symbol></defs><use xlink:href="#s" x="10" {}/>'
).format
STYLED = ("<style>{}</style><g>" + PEAK('class="a"') + "</g>").format
RING = "M10 10h80v80H10zM30 30h40v40H30z"
CLIP = '<defs><clipPath id="c">{}</clipPath></defs>'.format
CLIPPED, MASKED, PAINTED = 'clip-path="url(#c)"', 'mask="url(#m)"', 'fill="url(#g)"'
REGION = 'maskUnits="userSpaceOnUse" x="0" y="0" width="100" height="100"'
WHITE = PEAK('fill="#fff"')
STOPS = '<stop offset="0" stop-color="red"/><stop offset="1" stop-color="blue"/>'
FADE = (
    '<stop offset="0" stop-color="{0}"/><stop offset="1" stop-color="{1}" stop-opacity="0"/>'.format
)
ACROSS = 'gradientUnits="userSpaceOnUse" x1="20" y1="20" x2="80" y2="60"'
AROUND = 'gradientUnits="userSpaceOnUse" cx="50" cy="40" r="40"'
FILLED = f'<rect x="5" y="5" width="90" height="70" {PAINTED}/>'
_Y, _X = np.mgrid[:200, :200]
OPAQUE, CLEAR = (image_uri(np.dstack([_X, _Y, 0 * _X + 90, alpha])) for alpha in (0 * _X + 255, _X))


def mask(content, attributes=REGION):
    return f'<mask id="m" {attributes}>{content}</mask>'


def linear(attributes=ACROSS, stops=STOPS):
    return f'<defs><linearGradient id="g" {attributes}>{stops}</linearGradient></defs>'


def radial(attributes):
    return f'<defs><radialGradient id="g" {attributes}>{STOPS}</radialGradient></defs>{FILLED}'


def filtered(steps):
    return (
        f'<defs><filter id="f" filterUnits="userSpaceOnUse" x="0" y="0" width="100" height="100" color-interpolation-filters="sRGB">{steps}</filter></defs>'
        '<g filter="url(#f)"><rect x="25" y="25" width="50" height="50" fill="teal"/></g>'
    )


def file(body, size='width="100" height="100" viewBox="0 0 100 100"'):
    return f'<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" {size}>{body}</svg>'


BLUR = '<feGaussianBlur stdDeviation="5"/>'
_BODIES = {
    "clips": CLIP(PEAK("")) + SHEET(CLIPPED),
    "group-clips": CLIP(PEAK("")) + PAIR(CLIPPED),
    "even-odd-clips": CLIP(f'<path clip-rule="evenodd" d="{RING}"/>') + SHEET(CLIPPED),
    "joined-clips": CLIP(PEAK("") + '<circle cx="50" cy="50" r="30"/>') + SHEET(CLIPPED),
    "odd-clips": SHEET('style="clip-path:circle(30px)"'),
    "rounded-clips": CLIP('<rect x="10" y="10" width="80" height="80" rx="40"/>') + SHEET(CLIPPED),
    "opposed-clips": CLIP(PEAK("") + '<path d="M30 30v40h40V30z"/>') + SHEET(CLIPPED),
    "use-clips": "<defs>" + PEAK('id="p"') + "</defs>" + CLIP('<use xlink:href="#p" x="9"/>') + SHEET(CLIPPED),
    "box-clips": CLIP('<path d="M.5 0L1 1H0z"/>').replace('"c"', '"c" clipPathUnits="objectBoundingBox"') + PAIR(CLIPPED + ' transform="rotate(10)"'),
    "gradient-clips": linear() + CLIP(PEAK("")) + FILLED.replace("/>", f" {CLIPPED}/>"),
    "shifted-clips": CLIP(PEAK("")) + SHIFTED(CLIPPED),
    "irregular-clips": CLIP(f"<switch>{PEAK('')}</switch>") + SHEET(CLIPPED) + '<circle r="30"/>',
    "clipped-filters": CLIP(PEAK("")) + f"<g {CLIPPED}>{filtered(BLUR)}</g>",
    "masks": mask(WHITE) + SHEET(MASKED),
    "sharp-masks": mask('<rect x="1.5" y="1.5" width="5" height="5" fill="#fff"/>') + f'<g transform="scale(10)"><rect width="9" height="9" {MASKED}/></g>',
    "group-masks": mask(WHITE) + PAIR(MASKED),
    "alpha-masks": mask(PEAK('fill="#333"'), REGION + ' style="mask-type:alpha"') + SHEET(MASKED),
    "dark-masks": mask(PEAK('fill="#888"')) + SHEET(MASKED),
    "mask-regions": mask(WHITE, REGION.replace("100", "60")) + SHEET(MASKED),
    "box-masks": mask(WHITE, "") + SHEET(MASKED),
    "masks-in-defs": linear(stops=FADE("#fff", "#fff")) + f"<defs>{mask(FILLED)}</defs>" + SHEET(MASKED),
    "placed-fades": linear(stops=FADE("#fff", "#fff")) + mask(FILLED) + f'<g transform="scale(.8)">{PEAK(MASKED)}</g>',
    "inheriting-masks": f'<g fill="#fff"><defs>{mask(PEAK(""))}</defs></g>' + SHEET(MASKED),
    "linear-masks": mask(PEAK('fill="#888"'), REGION + ' color-interpolation="linearRGB"') + SHEET(MASKED),
    "shifted-masks": mask(WHITE) + SHIFTED(MASKED),
    "irregular-masks": mask(WHITE, f"{REGION} {MASKED}") + SHEET(MASKED) + mask(WHITE, "").replace('"m"', '"n"') + '<path d="M5 70H95" stroke="red" stroke-width="9" mask="url(#n)"/>',
    "late-masks": SHEET(MASKED) + mask(WHITE),
    "css-masks": SHEET('style="mask-image:linear-gradient(#000,#0000)"'),
    "percent-opacity": SHEET('fill-opacity="50%"'),
    "style-sheets": "<style>.a{fill:red}</style>" + PEAK('class="a"'),
    "long-selectors": STYLED("g>.a{fill:red}"),
    "other-selectors": STYLED("path{fill:red}"),
    "rival-classes": STYLED(".b{fill:blue}.a{fill:red}").replace('"a"', '"a b"'),
    "ruled-stops": "<style>.a{stop-color:lime}</style>" + linear().replace('stop-color="red"', 'class="a"') + FILLED,
    "ruled-display": STYLED(".a{display:none}"),
    "important-rules": STYLED(".a{fill:red!important}").replace('"a"', '"a" style="fill:blue"'),
    "sheet-comments": STYLED("/* a */.a{/* b */fill:red}"),
    "second-sheets": "<style>.b{fill:blue}</style>" + STYLED(".a{fill:red}") + '<circle class="b" r="30"/>',
    "late-sheets": PEAK('class="a"') + "<style>.a{fill:red}</style>",
    "pseudo-selectors": STYLED("path:first-child{fill:red}"),
    "quoted-urls": linear() + FILLED.replace("url(#g)", "url('#g')"),
    "css-colors": PEAK('style="fill:var(--a,hwb(120 0% 50% / .5))"'),
    "unsized-symbols": f'<defs><symbol id="s" viewBox="8 8 80 80">{PEAK("")}</symbol></defs><use xlink:href="#s"/>',
    "lone-opacity": '<g opacity=".5">' + PEAK('stroke="red" stroke-width="12" stroke-linejoin="round"') + "</g>",
    "text-colors": '<g color="red">' + PEAK('fill="currentColor"') + "</g>",
    "current-color": '<g fill="none">' + PEAK('fill="currentColor"') + "</g>",
    "hidden-elements": PEAK("") + SHEET('display="none"'),
    "invisible-shapes": PEAK("") + f'<g visibility="hidden">{SHEET("")}</g>',
    "loose-clips": PEAK("") + f'<clipPath id="c">{SHEET("")}</clipPath>',
    "faded-uses": "<defs>" + PEAK('id="s"') + '</defs><use xlink:href="#s" opacity=".5"/>',
    "transform-origins": PEAK('transform="rotate(30)" transform-origin="50 50"'),
    "css-transforms": PEAK('style="transform:rotate(10deg)"'),
    "linear-filters": filtered('<feColorMatrix type="hueRotate" values="120"/>').replace("sRGB", "linearRGB"),
    "uneven-blurs": filtered('<feGaussianBlur stdDeviation="5 1"/>'),
    "framed-blurs": filtered(BLUR).replace('x="25"', 'x="-48"').replace('x="0" y="0" width="100"', 'x="-70" y="0" width="170"'),
    "path-lengths": LINE('stroke-dasharray="1 1" pathLength="5"'),
    "dots": '<path d="M20 20h0M50 50v0M70 70z" stroke="red" stroke-width="16" stroke-linecap="round"/>',
    "fixed-strokes": '<g transform="scale(1 .4)">' + LINE('vector-effect="non-scaling-stroke"') + "</g>",
    "percent-shapes": '<rect x="10%" y="10%" width="50%" height="80%"/>',
    "unit-shapes": '<rect x="0.125in" y="9pt" width="12.7mm" height="0.75in"/>',
    "idle-clips": PEAK('clip-path="none"'),
    "links": f'<a xlink:href="#x">{PEAK("")}</a>',
    "switches": f"<switch>{PEAK('')}{SHEET('')}</switch>",
    "forward-uses": '<use xlink:href="#p" y="15"/>' + PEAK('id="p"'),
    "symbols": f'<symbol id="s" viewBox="0 0 200 200">{PEAK("")}</symbol><use xlink:href="#s" width="100" height="50" transform="translate(9 30)"/>',
    "viewports": f'<svg x="10" y="10" width="50" height="50" viewBox="0 0 60 60">{PEAK("")}</svg>',
    "fitted-images": f'<image x="10" y="10" width="80" height="50" xlink:href="{OPAQUE}"/>',
    "image-alpha": SHEET("") + f'<image width="100" height="100" xlink:href="{CLEAR}"/>',
    "markers": '<marker id="k" overflow="visible"><circle r="1"/></marker>' + LINE('marker-end="url(#k)"'),
    "filters": filtered(BLUR),
    "filters-but-blurs": filtered('<feOffset dx="9" dy="9"/>'),
    "rare-filters": filtered('<feMorphology operator="dilate" radius="6"/>'),
    "masked-filters": mask(WHITE) + f"<g {MASKED}>{filtered(BLUR)}</g>",
    "blend-modes": SHEET("") + PEAK('fill="orange" style="mix-blend-mode:multiply"'),
    "group-opacity": PAIR('opacity=".5"'),
    "shape-opacity": SHEET('opacity=".5" stroke="red" stroke-width="10"'),
    "stacked-opacity": '<g opacity=".5">' + SHEET('opacity=".5"') + "</g>",
    "paint-order": SHEET('stroke="red" stroke-width="10" paint-order="stroke"'),
    "gradient-strokes": linear() + LINE("").replace("teal", "url(#g)"),
    "smooth-starts": '<path d="M1.202 2.271m2.146 1.383S7 4 8 8" fill="none" stroke="teal" stroke-width="1" transform="scale(10)"/>',
    "miter-limits": '<path d="M5 40L50 50L5 60" fill="none" stroke="teal" stroke-width="12"/>',
    "dashes": '<path d="M5 50H95" stroke="teal" stroke-width="20" stroke-dasharray="15 8"/>',
    "rounded-rects": SHEET('rx="30"'),
    "wide-arcs": '<path d="M10 50a40 40 0 0 1 80 0a40 40 0 0 1-80 0z"/>',
    "half-arcs": '<path transform="scale(.1)" d="M103 500a391 391 0 0 1 783 37a391 391 0 0 1-783-37zM400 500a91 91 0 0 0 183.7 7.1a91 91 0 0 0-183.7-7.1z"/>',
    "flat-arcs": '<path d="M10 10H90V90a99999 99999 0 0 0-1 .8H10z"/>',
    "idle-widths": f'<g stroke-width="6">{SHEET("")}</g>',
    "nonzero-gradients": linear() + f'<path {PAINTED} d="{RING}"/>',
    "moved-gradient-strokes": linear() + '<g transform="rotate(9)">' + PEAK(PAINTED + ' stroke="url(#g)" stroke-width="6"') + "</g>",
    "clipped-gradients": linear() + CLIP(SHEET("")) + f'<g {CLIPPED}><path {PAINTED} fill-rule="evenodd" d="{RING}"/></g>',
    "gradients-under-transforms": linear() + f'<g transform="translate(20 20) scale(.7)">{FILLED}</g>',
    "flat-box-paint": linear("") + PEAK("") + '<path d="M5 90H95" fill="none" stroke="url(#g)" stroke-width="12"/>',
    "patterns": '<defs><pattern id="g" width="25" height="25" patternUnits="userSpaceOnUse" patternTransform="rotate(10)"><rect width="12.5" height="12.5" fill="red"/></pattern></defs>' + FILLED,
    "image-patterns": f'<defs><pattern id="g" width="1" height="1" patternContentUnits="objectBoundingBox"><use xlink:href="#i" transform="scale(.005)"/></pattern><image id="i" width="200" height="200" xlink:href="{OPAQUE}"/></defs><rect width="100" height="100" {PAINTED}/>',
    "gradients": linear() + FILLED,
    "gradient-alpha": linear(stops=FADE("red", "red")) + FILLED,
    "colored-fades": linear(stops=FADE("red", "blue")) + FILLED,
    "user-fades": linear(stops=FADE("red", "red")) + FILLED.replace("/>", ' stroke="blue"/>'),
    "loose-handles": linear('y2="1"') + f'<path {PAINTED} d="M10 50C10 -20 90 -20 90 50S10 110 10 50z"/>',
    "focal-radii": radial(AROUND + ' fr="15"'),
    "percent-gradients": radial('gradientUnits="userSpaceOnUse" r="40%"'),
    "straight-alpha": linear(stops=FADE("red", "blue")) + FILLED,
    "focal-gradients": radial(AROUND + ' fx="30" fy="30"'),
    "hard-stops": linear(stops=STOPS.replace('"0"', '".5"').replace('"1"', '".5"')) + FILLED,
    "spreads": linear(ACROSS + ' spreadMethod="reflect"') + FILLED,
    "linked-gradients": linear().replace('"g"', '"h"') + linear('xlink:href="#h"', "") + FILLED,
    "shared-links": linear("").replace('"g"', '"h"') + linear(ACROSS + ' xlink:href="#h"', "") + FILLED + f'<circle cx="50" cy="70" r="28" {PAINTED}/>',
    "box-strokes": linear("") + '<circle cx="50" cy="50" r="25" fill="none" stroke="url(#g)" stroke-width="30"/>',
    "faded-gradients": linear() + FILLED.replace("/>", ' opacity=".4"/>'),
    "loose-gradients": f'<linearGradient id="g" {ACROSS}>{STOPS}</linearGradient>{FILLED}',
    "box-gradients": linear("") + FILLED,
    "gradient-transforms": linear(ACROSS + ' gradientTransform="rotate(20) scale(1 .5)"') + FILLED,
    "elliptical-gradients": radial('gradientUnits="userSpaceOnUse" cx="0" cy="0" r="1" gradientTransform="translate(50 40) rotate(30) scale(50 20)"'),
    "moved-gradients": linear() + FILLED.replace("/>", ' transform="translate(20 20) scale(.7)"/>'),
}  # fmt: skip
_BODIES["placed-patterns"] = _BODIES["patterns"]
PROBES = {name: file(body) for name, body in _BODIES.items()} | {
    "entities": '<!DOCTYPE svg [<!ENTITY a "red">]>' + file(PEAK('fill="&a;"')),
    "prefixes": file(PEAK("")).replace("xmlns=", "xmlns:s=").replace("<svg", "<s:svg").replace("</svg", "</s:svg").replace("<path", "<s:path"),
    "relative-sizes": file(PEAK(""), 'width="1em" height="1em" viewBox="0 0 100 100"'),
    "letterboxes": file(PEAK(""), 'width="100" height="100" viewBox="0 0 100 80"'),
}  # fmt: skip
