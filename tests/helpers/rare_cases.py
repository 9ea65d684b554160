"""Small documents for the rarer filter primitives and text on a path, to hold against Chromium."""

from base64 import b64encode

from support import image_uri, svg

_ART = '<circle cx="50" cy="50" r="30" fill="teal"/><path d="M30 30H62V44H44V75H30z" fill="gold"/>'
_SOFT = '<feGaussianBlur in="SourceAlpha" stdDeviation="4"/>'
_BITMAP = image_uri([[[255, 0, 0, 255]] * 8 + [[0, 0, 255, 255]] * 8] * 8)
_DOT = svg('<circle cx="50" cy="50" r="40" fill="red"/>', 100, 100, 'viewBox="0 0 100 100"')
_RAMP = '<linearGradient id="g"><stop stop-color="#080"/><stop offset="1" stop-color="#f80"/></linearGradient>'


def filtered(steps, attributes="", transform="", defs=""):
    """Drawn one and a half times its size, so that units and pixels differ."""
    body = f'<defs>{defs}</defs><filter id="f" {attributes}>{steps}</filter><g filter="url(#f)" transform="{transform}">{_ART}</g>'
    return svg(body, 150, 150, 'viewBox="0 0 100 100"')


_SRGB = 'color-interpolation-filters="sRGB"'
_WHOLE = 'filterUnits="userSpaceOnUse" x="10" y="10" width="80" height="80"'
_MIRROR = "matrix(-1 0 0 1 100 0)"
_SHIFT = 'order="5 3" kernelMatrix="1 0 0 0 0 0 0 0 0 0 0 0 0 0 1" targetX="0"'
_SUN = '<feDistantLight azimuth="30" elevation="40"/>'
_BOX_UNITS = 'primitiveUnits="objectBoundingBox"'

FILTERS = {
    "turbulence": filtered('<feTurbulence baseFrequency=".03 .05" numOctaves="2" seed="7"/>', _SRGB),
    "fractal": filtered('<feTurbulence type="fractalNoise" baseFrequency=".05" numOctaves="3" seed="-3"/>'),
    "stitched": filtered('<feTurbulence type="fractalNoise" baseFrequency=".043" stitchTiles="stitch" x="0" y="0" width="60" height="60"/>', 'filterUnits="userSpaceOnUse" x="0" y="0"'),
    "mirrored noise": filtered('<feTurbulence type="fractalNoise" baseFrequency=".04"/>', "", _MIRROR),
    "no octaves": filtered('<feTurbulence type="fractalNoise" baseFrequency=".04" numOctaves="0"/>'),
    "displaced by a flood": filtered('<feFlood flood-color="#f40"/><feDisplacementMap in="SourceGraphic" scale="12" xChannelSelector="R" yChannelSelector="G"/>', _WHOLE),
    "displaced by noise": filtered('<feTurbulence type="fractalNoise" baseFrequency=".03"/><feDisplacementMap in="SourceGraphic" scale="14" xChannelSelector="R" yChannelSelector="B"/>', _WHOLE),
    "displaced in box units": filtered('<feFlood/><feDisplacementMap in="SourceGraphic" scale=".2"/>', f"{_WHOLE} {_BOX_UNITS}", _MIRROR),
    "tile": filtered('<feOffset x="24" y="26" width="20" height="16"/><feTile/>', _WHOLE),
    "tile of a moved region": filtered('<feFlood flood-color="red" x="20" y="20" width="10" height="10"/><feOffset dx="4" dy="2"/><feTile x="30" width="40"/>', _WHOLE),
    "kernel": filtered(f"<feConvolveMatrix {_SHIFT}/>"),
    "emboss": filtered('<feConvolveMatrix kernelMatrix="-1 0 0 0 0 0 0 0 1" bias=".5" preserveAlpha="true"/>', _SRGB),
    "bias": filtered('<feConvolveMatrix kernelMatrix="0 0 0 0 1 0 0 0 0" divisor="2" bias=".25"/>', f"{_SRGB} {_WHOLE}"),
    "diffuse": filtered(f'{_SOFT}<feDiffuseLighting surfaceScale="6" lighting-color="#fc8">{_SUN}</feDiffuseLighting>', f"{_SRGB} {_WHOLE}"),
    "linear light": filtered(f'<feDiffuseLighting surfaceScale="0" lighting-color="seagreen">{_SUN}</feDiffuseLighting>', _WHOLE),
    "specular": filtered(f'{_SOFT}<feSpecularLighting surfaceScale="3" specularExponent="6" specularConstant="1.2" lighting-color="tomato"><fePointLight x="30" y="20" z="30"/></feSpecularLighting>', f"{_SRGB} {_WHOLE}"),
    "spot": filtered(f'{_SOFT}<feDiffuseLighting><feSpotLight x="20" y="20" z="40" pointsAtX="50" pointsAtY="50" specularExponent="4" limitingConeAngle="25"/></feDiffuseLighting>', f"{_SRGB} {_WHOLE}"),
    "light in box units": filtered(f'{_SOFT.replace("4", ".06")}<feDiffuseLighting><fePointLight x=".2" y=".8" z=".3"/></feDiffuseLighting>', f"{_SRGB} {_WHOLE} {_BOX_UNITS}"),
    "bitmap": filtered(f'<feImage href="{_BITMAP}" x="20" y="20" width="40" height="40"/><feTile/>', _WHOLE),
    "sliced bitmap": filtered(f'<feImage href="{_BITMAP}" preserveAspectRatio="xMinYMin slice" width="50"/>', _WHOLE),
    "svg image": filtered(f'<feImage href="data:image/svg+xml;base64,{b64encode(_DOT).decode()}" width="60"/>', _WHOLE),
    "masked element": filtered('<feImage href="#a" x="20"/><feComposite in2="SourceGraphic" operator="atop"/>', _WHOLE, defs=f'{_RAMP}<mask id="m"><circle cx="20" cy="30" r="22" fill="#ccc"/></mask><rect id="a" width="60" height="60" fill="url(#g)" mask="url(#m)"/>'),
}  # fmt: skip


def on_path(text, path="", attributes=""):
    line = f'<path id="p" d="M15 90C40 10 110 10 135 90" fill="none" {path}/>'
    style = f'font-family="Liberation Sans" font-size="22" text-rendering="geometricPrecision" {attributes}'
    return svg(f"{line}<text {style}>{text}</text>", 150, 150)


TEXT = {
    "plain": on_path('<textPath href="#p">Too long for this path</textPath>'),
    "centred": on_path('<textPath href="#p" startOffset="50%">Middle</textPath>', "", 'text-anchor="middle"'),
    "path length": on_path('<textPath href="#p" startOffset="2">Later</textPath>', 'pathLength="10"'),
    "before the start": on_path('<textPath href="#p" startOffset="-30">Cut short</textPath>'),
    "moved path": on_path('<textPath href="#p">Moved</textPath>', 'transform="translate(10 40) scale(.8)"'),
    "spans": on_path('<textPath href="#p">A<tspan dy="12" dx="8" fill="red">BC</tspan>D<tspan x="110" y="3" rotate="20">EF</tspan></textPath>'),
    "text position": on_path('<textPath href="#p">Along</textPath>', "", 'x="30" y="60" dy="6"'),
    "around": on_path('Be<textPath href="#p">on it</textPath>aft', "", 'x="10" y="130"'),
    "stretched": on_path('<textPath href="#p" textLength="160">Wide</textPath>'),
    "shifted baseline": on_path('<textPath href="#p" dominant-baseline="hanging">Hanging</textPath>'),
    "corners": on_path('<textPath href="#p">Round a bend</textPath>').replace(b"M15 90C40 10 110 10 135 90", b"M10 40H60L90 70M90 100H140"),
}  # fmt: skip
