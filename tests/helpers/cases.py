"""Small inputs that are held against other renderers, converted to every format, and fuzzed."""

from support import image_uri

FLAG = image_uri(
    [[(255, 0, 0, 255)] * 8 + [(0, 0, 255, 160)] * 8] * 8 + [[(0, 160, 0, 255)] * 16] * 8
)
ART = '<rect x="6" y="6" width="36" height="36" fill="crimson"/><circle cx="40" cy="40" r="18" fill="teal"/>'
RAMP = '<linearGradient id="r"><stop stop-color="#fff"/><stop offset="1" stop-color="#000"/></linearGradient>'
ZIGZAG = 'd="M10 50L22 14L36 48L54 18" fill="none" stroke="navy" stroke-width="8"'


def _filtered(primitives, attributes=""):
    return f'<filter id="f" {attributes}>{primitives}</filter><g filter="url(#f)">{ART}</g>'


SVG_CASES = {
    "path-commands": '<path d="M4 4h20v10l6 6c8-16 20-16 28 0s-8 20-14 20q-8 20-18 10t-12-4a9 6 30 1 1-8-14z"/>',
    "joins": "".join(
        f'<path {ZIGZAG} stroke-linejoin="{join}" transform="translate({x} {y}) scale(.5)" stroke-linecap="{cap}"/>'
        for join, cap, x, y in (("miter", "butt", 0, 0), ("round", "round", 32, 0), ("bevel", "square", 0, 32))
    ),
    "tight-curve": '<path d="M16 50C70 6 -6 6 48 50" fill="none" stroke="#000" stroke-opacity=".5" stroke-width="16"/>',
    "dashes": '<rect x="10" y="10" width="44" height="40" fill="none" stroke="#000" stroke-width="6" stroke-dasharray="14 6 2" stroke-dashoffset="-5"/>',
    "path-length": f'<path {ZIGZAG} pathLength="10" stroke-dasharray="2 1"/>',
    "non-scaling-stroke": '<rect x="2" y="10" width="10" height="40" transform="scale(4 1)" fill="none" stroke="#000" stroke-width="4" vector-effect="non-scaling-stroke"/>',
    "paint-order": '<circle cx="32" cy="32" r="20" fill="gold" stroke="navy" stroke-width="14" paint-order="stroke"/>',
    "gradient-spread": '<linearGradient id="g" x2=".3" y2=".2" spreadMethod="reflect"><stop stop-color="red"/><stop offset="1" stop-color="blue" stop-opacity=".3"/></linearGradient><rect width="64" height="64" fill="url(#g)"/>',
    "radial-focus": '<radialGradient id="g" fx=".3" fy=".3" fr=".1" gradientTransform="skewX(10)"><stop stop-color="gold"/><stop offset="1" stop-color="navy"/></radialGradient><rect width="64" height="48" fill="url(#g)"/>',
    "radial-cone": '<radialGradient id="g" r=".2" fx=".1" fy=".5"><stop stop-color="gold"/><stop offset="1" stop-color="navy"/></radialGradient><rect width="64" height="64" fill="url(#g)"/>',
    "pattern": '<pattern id="p" width=".25" height=".25" viewBox="0 0 4 4"><circle cx="2" cy="2" r="1.5" fill="teal"/></pattern><rect width="64" height="64" fill="url(#p)"/>',
    "markers": '<marker id="m" orient="auto-start-reverse" refX="1" refY="1.5"><path d="M0 0L3 1.5L0 3z" fill="context-stroke"/></marker><path d="M14 50L30 16A16 16 0 0 1 52 44" fill="none" stroke="teal" stroke-width="4" style="marker:url(#m)"/>',
    "symbol": f'<symbol id="s" viewBox="0 0 48 48" preserveAspectRatio="xMinYMax slice">{ART}</symbol><use href="#s" x="4" y="8" width="50" height="30"/>',
    "nested-viewport": f'<svg x="8" y="8" width="60%" height="30">{ART}</svg>',
    "switch": '<switch><rect systemLanguage="xx" width="64" height="64"/><circle cx="32" cy="32" r="20" fill="teal"/><rect width="9" height="9"/></switch>',
    "cascade": '<style>:root{--ink:teal} rect{fill:red!important} g>.a{fill:var(--ink)!important} circle{fill:var(--no,gold)}</style><g><rect class="a" width="30" height="2em" style="fill:blue"/><circle cx="40" cy="45" r="4mm"/></g>',
    "colours": "".join(
        f'<rect x="{8 * k}" width="8" height="64" fill="{color}"/>'
        for k, color in enumerate((
            "hwb(200 10% 20%)", "lab(60 40 30)", "oklch(70% .12 150 / 80%)", "color(display-p3 .8 .4 .3)",
            "color-mix(in oklab, red 30%, blue)", "lch(50 30 270)", "color(rec2020 .5 .6 .3)", "#1238",
        ))
    ),
    "transform-origin": '<rect x="16" y="22" width="32" height="20" style="transform:rotate(30deg);transform-origin:center;transform-box:fill-box"/>',
    "blend-modes": '<rect y="10" width="64" height="44" fill="#d84"/>' + "".join(
        f'<rect x="{8 * k}" width="8" height="64" fill="#39c" style="mix-blend-mode:{mode}"/>'
        for k, mode in enumerate(("multiply", "overlay", "color-dodge", "soft-light", "difference", "hue", "luminosity", "screen"))
    ),
    "isolation": f'{ART}<g style="isolation:isolate"><rect x="20" width="20" height="64" fill="gold" style="mix-blend-mode:multiply"/></g>',
    "image": f'<image href="{FLAG}" x="8" y="4" width="48" height="32" preserveAspectRatio="xMidYMid slice"/>',
    "svg-image": "<image width='60' height='40' href=\"data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 4 4'%3E%3Ccircle cx='2' cy='2' r='2'/%3E%3C/svg%3E\"/>",
    "clip-on-clip": f'<clipPath id="a"><circle cx="30" cy="30" r="24"/></clipPath><clipPath id="b" clip-path="url(#a)"><rect width="64" height="24"/><rect y="34" width="64" height="20"/></clipPath><g clip-path="url(#b)">{ART}</g>',
    "clip-shape": f'<g style="clip-path:inset(10% 4px round 12px) fill-box">{ART}</g>',
    "mask-in-mask": f'{RAMP}<mask id="a"><rect width="64" height="64" fill="url(#r)"/></mask><mask id="b"><circle cx="30" cy="30" r="26" fill="#fff" mask="url(#a)"/></mask><g mask="url(#b)">{ART}</g>',
    "mask-linear-light": f'<mask id="m" color-interpolation="linearRGB"><rect width="64" height="64" fill="#a96"/></mask><g mask="url(#m)">{ART}</g>',
    "mask-image": f'<mask id="m"><image href="{FLAG}" width="64" height="64"/></mask><g mask="url(#m)">{ART}</g>',
    "mask-stroke": f'<mask id="m"><rect width="64" height="64" fill="#fff"/><path {ZIGZAG}/></mask><g mask="url(#m)">{ART}</g>',
    "css-mask": f'<g style="mask:linear-gradient(#000,#0000)">{ART}</g>',
    "viewport-clip": '<clipPath id="c"><circle cx="40" cy="40" r="40"/></clipPath><svg x="10" y="10" width="50" height="50" viewBox="0 0 100 100" clip-path="url(#c)"><rect width="100" height="100"/></svg>',
    "viewport-blend": f'{ART}<svg width="50" height="50"><rect x="20" width="40" height="64" fill="gold" style="mix-blend-mode:multiply"/></svg>',
    "clip-in-hidden-group": f'<g display="none"><clipPath id="c"><rect width="64" height="32"/></clipPath></g><g clip-path="url(#c)">{ART}</g>',
    "inherited-em": '<g font-size="4" stroke-width="2em"><rect x="14" y="14" width="30" height="30" font-size="12" stroke="rgb(50% calc(10 * 2) 200)"/></g>',
    "radial-one-circle": '<radialGradient id="g" fr=".5"><stop stop-color="#88f"/><stop offset="1" stop-color="#66c"/></radialGradient><rect width="64" height="64" fill="url(#g)"/>',
    "blur": _filtered('<feGaussianBlur stdDeviation="3 1"/>', 'color-interpolation-filters="sRGB"'),
    "drop-shadow": _filtered('<feDropShadow dx="3" dy="4" stdDeviation="2" flood-color="navy"/>'),
    "filter-graph": _filtered(
        '<feMorphology in="SourceAlpha" operator="dilate" radius="3" result="fat"/><feFlood flood-color="gold"/>'
        '<feComposite in2="fat" operator="in"/><feOffset dx="1"/><feMerge><feMergeNode/><feMergeNode in="SourceGraphic"/></feMerge>'
    ),
    "filter-colour": _filtered(
        '<feColorMatrix type="hueRotate" values="70"/><feComponentTransfer><feFuncR type="gamma" exponent=".5"/>'
        '<feFuncB type="table" tableValues="1 0"/></feComponentTransfer><feBlend in2="SourceGraphic" mode="screen" x="10" width="30"/>'
    ),
    "filter-functions": f'<g style="filter:sepia(.7) contrast(140%) invert(.2) opacity(.8)">{ART}</g>',
}  # fmt: skip

_STAR = "url(&quot;data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 9 9'%3E%3Cpath d='M4 0 8 9 0 4z'/%3E%3C/svg%3E&quot;)"

CSS_CASES = {
    "inset": ("clip-path:inset(4px 10% round 20px 6px / 12px)",),
    "circle": ("clip-path:circle(farthest-side at right 10px bottom 30%)",),
    "ellipse-box": ("padding:6px;box-sizing:border-box;clip-path:content-box ellipse()",),
    "polygon": ("--c:12px;clip-path:polygon(evenodd,0 0,calc(100% - var(--c)) 100%,100% min(20%,30px),0 80%)",),
    "rect": ("clip-path:rect(5px auto 80% 10px round 8px)",),
    "xywh": ("clip-path:xywh(6px 10% 50% 30px)",),
    "path": ("clip-path:path(evenodd,'M0 0H70V50H0zM20 10h20v20z')",),
    "shape": ("clip-path:shape(from 0 50%,arc to 100% 50% of 45px 30px cw,curve by -40px 25px with 0 20px / -10px 25px,smooth to 10% 80%,close)",),
    "margin-box": ("margin:4px;border-radius:20px;clip-path:padding-box;border:5px solid gold",),
    "corner-gradient": ("mask:linear-gradient(to top right,#000 20%,30%,#0000)",),
    "stops-outside": ("mask:linear-gradient(200deg,#000 -40%,#0000 130%)",),
    "radial": ("mask:radial-gradient(closest-corner at 30% 40%,#000 40%,#0000)",),
    "rings": ("mask:repeating-radial-gradient(circle,#000 6px,#0000 14px 18px,#000 26px)",),
    "conic": ("mask:repeating-conic-gradient(from 20deg at 40% 50%,#000 0 40deg,#0003 0 90deg)",),
    "luminance": ("mask:linear-gradient(90deg,red,white,blue) luminance",),
    "round-repeat": (f"mask:{_STAR} 0 0 / 22px 26px round",),
    "repeat-x": (f"mask:{_STAR} left 4px bottom 6px / 20px auto repeat-x",),
    "bitmap": (f"mask:url({FLAG}) center / contain no-repeat",),
    **{
        f"composite-{name}": (f"mask:radial-gradient(#000 30%,#0000 70%) {name},linear-gradient(#000,#0002)",)
        for name in ("add", "subtract", "intersect", "exclude")
    },
    "prefixed": ("-webkit-mask-image:radial-gradient(#000 30%,#0000 70%),linear-gradient(#000,#0006);-webkit-mask-composite:destination-out",),
    "ring": ("box-sizing:border-box;padding:8px;border-radius:18px;mask:linear-gradient(#000 0 0) content-box exclude,linear-gradient(#000 0 0)",),
    "svg-references": (
        "clip-path:url(#c);mask:url(#m)",
        '<svg width="0" height="0"><clipPath id="c" clipPathUnits="objectBoundingBox"><circle cx=".5" cy=".5" r=".5"/></clipPath>'
        '<mask id="m"><rect width="50" height="60" fill="#ccc"/></mask></svg>',
    ),
    "overflow": ("overflow:hidden;border-radius:50%", '<div style="position:absolute;inset:-5px 50% 50% -5px;background:gold"></div>'),
    "transforms": ("rotate:15deg;scale:.8;transform:translateX(10%) skewY(8deg);transform-origin:left top;opacity:.7",),
    "blend-and-order": (
        "isolation:isolate",
        '<div style="position:absolute;z-index:2;right:4px;top:4px;width:50%;height:30px;background:lime;mix-blend-mode:multiply"></div>'
        '<div style="position:absolute;left:20px;bottom:4px;width:30px;aspect-ratio:2/3;background:gold"></div>',
    ),
    "img": ("", f'<img src="{FLAG}" style="position:absolute;width:48px;height:32px;object-fit:cover;border-radius:10px">'),
    "position-longhands": (f"mask:{_STAR} 0 0 / 30px 30px no-repeat;-webkit-mask-position-x:40px;-webkit-mask-position-y:bottom",),
    "first-webkit-syntax": ("-webkit-mask-image:-webkit-gradient(linear,left top,left bottom,from(#000),color-stop(.5,#0008),to(transparent))",),
    "polar-gradient": ("background:linear-gradient(90deg in hsl longer hue,red,blue)",),
    "oklch-gradient": ("background:linear-gradient(in oklch,#c55,#58c)",),
    "skipped-layer": ("mask-image:none,linear-gradient(#000,#0000);mask-composite:intersect",),
    "trigonometry": ("clip-path:polygon(0 0,calc(50% + 30px * cos(30deg)) calc(50% + 30px * sin(30deg)),0 100%)",),
    "blend-through-overflow": ("", '<div style="position:absolute;inset:10px;overflow:hidden;border-radius:15px"><div style="position:absolute;inset:-10px;background:gold;mix-blend-mode:multiply"></div></div>'),
    "generated-box": ("", "<style>@supports (clip-path: circle()) { div div::before { content: ''; position: absolute; inset: 10px; background: gold; clip-path: circle() } }</style>"),
    "borders": ("box-sizing:border-box;border:6px solid;border-color:gold navy;background-clip:padding-box",),
    "wide-stops": ("background:linear-gradient(90deg,oklch(72% .3 210),color(display-p3 1 0 0))",),
    "two-axes": ("-webkit-transform:rotateX(45deg) rotateY(45deg)",),
    "legacy-clip": ("clip:rect(6px,60px,auto,10px);border-radius:calc(infinity * 1px)",),
    "right-to-left": ("direction:rtl", '<div style="position:absolute;inset-inline-start:4px;min-width:20px;min-block-size:30px;border-inline-end:6px solid gold"></div>'),
    "place-self": ("", '<div style="position:absolute;inset:0;place-self:center end;width:20px;height:20px;background:gold"></div>'),
    "picture": ("", f'<picture><source media="print" srcset="absent.png"><source srcset="{FLAG} .125x"><img style="display:block;max-width:20%" src="absent.png"></picture>'),
    "white-layers": ("mask-image:linear-gradient(#fff,#fff),linear-gradient(#000,#0000),linear-gradient(#fff,#fff);mask-composite:intersect",),
    "own-viewport": (
        "clip-path:url(#c)",
        '<svg width="40" height="90" style="position:absolute"><clipPath id="c"><rect width="100%" height="50%"/></clipPath></svg>',
    ),
    "filter": ("filter:drop-shadow(3px 3px 2px navy) grayscale(.5)",),
}  # fmt: skip


_DOTS = "".join(
    f"M{k % 18 * 3.5 + 1} {k // 18 * 3.5 + 2}a1.4 1.4 0 1 0 0 -.01z" for k in range(324)
)
MANY_CURVES = (
    f'<clipPath id="c"><path d="{_DOTS}"/></clipPath><path d="{_DOTS}" fill="teal" transform="skewX(9)"/>'
    '<rect width="30" height="64" fill="red" clip-path="url(#c)"/>'
)


def page(style, inner=""):
    return (
        '<!doctype html><body style="margin:0"><div style="position:relative;width:96px;height:80px">'
        '<div style="position:absolute;left:8px;top:10px;width:80px;height:60px;'
        f'background:linear-gradient(90deg,teal,crimson);{style}">{inner}</div></div>'
    )


def new_path(name, datatype="F", scale=1, bias=0):
    return f"VGPath {name} = vgCreatePath(0, VG_PATH_DATATYPE_{datatype}, {scale}, {bias}, 0, 0, VG_PATH_CAPABILITY_ALL);"


_INK = "VGPaint ink = vgCreatePaint(); vgSetColor(ink, 0x2060C0E0); vgSetPaint(ink, VG_FILL_PATH | VG_STROKE_PATH);"
_SHEET = new_path("sheet") + "vguRect(sheet, 0, 0, 64, 64);"
_DISC = new_path("disc") + "vguEllipse(disc, 30, 32, 44, 36);"
_BACKDROP = (
    "vgSetfv(VG_CLEAR_COLOR, 4, (VGfloat[]){ 0.9f, 0.6f, 0.2f, 0.8f }); vgClear(0, 20, 64, 44);"
)
_PIXELS = ", ".join(
    f"0x{x * 32:02X}{y * 32:02X}80{255 - 16 * x:02X}" for y in range(8) for x in range(8)
)
_PHOTO = (
    f"const VGuint pixels[] = {{ {_PIXELS} }}; VGImage photo = vgCreateImage(VG_sRGBA_8888, 8, 8, 3);"
    "vgImageSubData(photo, pixels, 32, VG_sRGBA_8888, 0, 0, 8, 8);"
)
_IMAGE_MATRIX = "vgSeti(VG_MATRIX_MODE, VG_MATRIX_IMAGE_USER_TO_SURFACE);"
_SHOW = _IMAGE_MATRIX + "vgTranslate(8, 8); vgScale(6, 6); vgDrawImage({});"
_RESULT = _PHOTO + "VGImage result = vgCreateImage(VG_sRGBA_8888, 8, 8, 1);"

LOG_CASES = {
    "vgu-shapes": _INK + new_path("p") + "vguRoundRect(p, 4, 4, 26, 20, 12, 8); vguArc(p, 44, 44, 30, 30, 30, -250, VGU_ARC_PIE);"
    "vguArc(p, 16, 44, 24, 30, 0, 140, VGU_ARC_CHORD); vguPolygon(p, (VGfloat[]){ 36, 4, 60, 8, 44, 24 }, 3, 1); vgDrawPath(p, VG_FILL_PATH);",
    "byte-path": _INK + new_path("p", "S_8", 0.5, 2) + "vgAppendPathData(p, 5, (VGubyte[]){ VG_MOVE_TO_ABS, VG_CUBIC_TO_ABS, VG_SQUAD_TO_REL, VG_SCWARC_TO_ABS, VG_CLOSE_PATH },"
    "(VGbyte[]){ 10, 10, 10, 90, 40, 110, 70, 100, 30, -30, 50, 40, 0, 60, 10 }); vgDrawPath(p, VG_FILL_PATH);",
    "path-editing": _INK + _DISC + new_path("p") + new_path("q") + new_path("box") + "vguRect(box, 20, 24, 34, 36);"
    "vgShear(0.3f, 0); vgScale(0.6f, 1); vgTransformPath(p, box); vgTransformPath(q, disc); vgLoadIdentity();"
    "vgInterpolatePath(q, box, p, 0.7f); vgModifyPathCoords(q, 4, 2, (VGfloat[]){ 10, 4, 50, 12 }); vgAppendPath(q, disc); vgDrawPath(q, VG_FILL_PATH);",
    "running-dashes": _INK + new_path("p") + "vguLine(p, 6, 16, 56, 16); vguLine(p, 6, 44, 56, 44); vgSetf(VG_STROKE_LINE_WIDTH, 10);"
    "vgSetfv(VG_STROKE_DASH_PATTERN, 3, (VGfloat[]){ 12, 8, 99 }); vgSetf(VG_STROKE_DASH_PHASE, 3); vgDrawPath(p, VG_STROKE_PATH);",
    **{
        f"blend-{mode}": _BACKDROP + _INK + _DISC + f"vgSeti(VG_BLEND_MODE, VG_BLEND_{mode}); vgDrawPath(disc, VG_FILL_PATH);"
        for mode in ("SRC", "DST_OVER", "SRC_IN", "DST_IN", "MULTIPLY", "SCREEN", "DARKEN", "LIGHTEN", "ADDITIVE")
    },
    **{
        f"pattern-{mode}": _INK + _SHEET + _PHOTO + "vgSetParameteri(ink, VG_PAINT_TYPE, VG_PAINT_TYPE_PATTERN); vgPaintPattern(ink, photo);"
        f"vgSetParameteri(ink, VG_PAINT_PATTERN_TILING_MODE, VG_TILE_{mode}); vgSetfv(VG_TILE_FILL_COLOR, 4, (VGfloat[]){{ 0, 1, 0, 0.5f }});"
        "vgSeti(VG_MATRIX_MODE, VG_MATRIX_FILL_PAINT_TO_USER); vgTranslate(20, 14); vgScale(3, 3); vgDrawPath(sheet, VG_FILL_PATH);"
        for mode in ("FILL", "PAD", "REPEAT", "REFLECT")
    },
    "transformed-gradient": _INK + _SHEET + "vgSetParameteri(ink, VG_PAINT_TYPE, VG_PAINT_TYPE_RADIAL_GRADIENT);"
    "vgSetParameterfv(ink, VG_PAINT_RADIAL_GRADIENT, 5, (VGfloat[]){ 32, 32, 24, 30, 30 }); vgSeti(VG_COLOR_TRANSFORM, VG_TRUE);"
    "vgSetfv(VG_COLOR_TRANSFORM_VALUES, 8, (VGfloat[]){ 2, 1, -1, 0.8f, 0, 0.2f, 1, 0 }); vgDrawPath(sheet, VG_FILL_PATH);",
    **{
        f"image-{mode}": _BACKDROP + _INK + _PHOTO + f"vgSeti(VG_IMAGE_MODE, VG_DRAW_IMAGE_{mode});" + _SHOW.format("photo")
        for mode in ("NORMAL", "MULTIPLY", "STENCIL")
    },
    "projective": _PHOTO + _IMAGE_MATRIX + "VGfloat m[9]; vguComputeWarpQuadToQuad(6, 8, 58, 16, 12, 58, 48, 44, 0, 0, 8, 0, 0, 8, 8, 8, m); vgLoadMatrix(m); vgDrawImage(photo);",
    "child-image": _PHOTO + "VGImage part = vgChildImage(photo, 2, 1, 5, 6); vgSetfv(VG_CLEAR_COLOR, 4, (VGfloat[]){ 0, 1, 0, 1 });"
    "vgClearImage(part, 0, 0, 2, 2); vgCopyImage(part, 3, 3, photo, 0, 6, 2, 2, 0);" + _SHOW.format("part"),
    "pixel-copies": _INK + _DISC + _PHOTO + "vgDrawPath(disc, VG_FILL_PATH); vgCopyPixels(30, 0, 6, 20, 30, 24); vgSetPixels(2, 50, photo, 0, 0, 8, 8);"
    "unsigned short back[20 * 20]; vgReadPixels(back, 40, VG_sRGBA_4444, 4, 28, 20, 20); vgWritePixels(back, 40, VG_sRGBA_4444, 44, 44, 20, 20);",
    "color-matrix": _RESULT + "vgSeti(VG_FILTER_FORMAT_LINEAR, VG_TRUE);"
    "vgColorMatrix(result, photo, (VGfloat[]){ 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0.5f, 0, 0, 0, 0, 1, 0.1f, 0, 0, 0 });" + _SHOW.format("result"),
    "blur": _RESULT + "vgGaussianBlur(result, photo, 1.5f, 0.8f, VG_TILE_FILL);" + _SHOW.format("result"),
    "convolve": _RESULT + "vgConvolve(result, photo, 3, 2, 1, 0, (VGshort[]){ 4, 0, 0, 1, 0, 3 }, 0.125f, 0, VG_TILE_REPEAT);" + _SHOW.format("result"),
    "separable": _RESULT + "vgSeparableConvolve(result, photo, 3, 2, 2, 1, (VGshort[]){ 3, 0, 1 }, (VGshort[]){ 0, 1 }, 0.25f, 0, VG_TILE_REFLECT);" + _SHOW.format("result"),
    "lookup": _RESULT + "VGuint table[256] = { 0xFF0000FF }; table[64] = 0x00FF00FF; table[128] = 0x0000FF80; vgLookupSingle(result, photo, table, VG_GREEN, 0, 0);" + _SHOW.format("result"),
    "glyphs": _INK + _PHOTO + new_path("p") + "vguRect(p, 0, 0, 8, 14); VGFont font = vgCreateFont(2); VGfloat origin[2] = { 0, 2 }, step[2] = { 11, 3 };"
    "vgSetGlyphToPath(font, 1, p, 0, origin, step); vgSetGlyphToImage(font, 2, photo, origin, step); vgSetfv(VG_GLYPH_ORIGIN, 2, (VGfloat[]){ 2, 6 });"
    "vgSeti(VG_MATRIX_MODE, VG_MATRIX_GLYPH_USER_TO_SURFACE); vgScale(1, 2); vgDrawGlyph(font, 1, VG_FILL_PATH, 0);"
    "vgDrawGlyphs(font, 3, (VGuint[]){ 2, 1, 1 }, (VGfloat[]){ 4, 0, 0 }, 0, VG_FILL_PATH, 0);",
    "measuring": _INK + _DISC + new_path("p") + "VGfloat x, y, w, h; vgPathBounds(disc, &x, &y, &w, &h); vguRect(p, x, y, w / 2, h / 2);"
    "vgPointAlongPath(disc, 0, 3, vgPathLength(disc, 0, 3) / 8, &x, &y, &w, &h); vguEllipse(p, x + 4 * w, y + 4 * h, 14, 14); vgDrawPath(p, VG_FILL_PATH);",
    "mask-layers": _INK + _SHEET + _DISC + _PHOTO + "vgRenderToMask(disc, VG_FILL_PATH, VG_SET_MASK); VGMaskLayer layer = vgCreateMaskLayer(40, 40);"
    "vgFillMaskLayer(layer, 0, 0, 40, 20, 0.3f); vgCopyMask(layer, 10, 10, 4, 20, 20, 20); vgMask(layer, VG_SET_MASK, 30, -4, 40, 40);"
    "vgMask(photo, VG_INTERSECT_MASK, 16, 30, 8, 8); vgSeti(VG_MASKING, VG_TRUE); vgDrawPath(sheet, VG_FILL_PATH);",
}  # fmt: skip
