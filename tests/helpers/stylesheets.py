"""Seeded pages and SVG files whose stylesheets mix what is valid, invalid and unknown.

In a template, `{name}` stands for one of the choices of that name, which may be a template too.
The braces of CSS are written « and ».
"""

import random
import re

WIDTH, HEIGHT = 120, 100
_PICTURE = (
    "data:image/svg+xml,%3Csvg%20xmlns='http://www.w3.org/2000/svg'%20{}%3E%3Crect%20width='100%25'%20"
    "height='100%25'%20fill='teal'/%3E%3Crect%20width='50%25'%20height='50%25'%20fill='gold'/%3E%3C/svg%3E"
)
SIZED = _PICTURE.format("width='80'%20height='40'%20viewBox='0%200%208%204'")
UNSIZED = _PICTURE.format("viewBox='0%200%204%206'")

_CHOICES = {
    "px": "0 | 4px | 10px | 16px | 30px | 1em | 2rem | .25in | calc(4px * 3) | round(17px, 10px) | mod(50px, 20px) | "
    "calc(40px * sin(30deg)) | hypot(6px, 8px) | abs(-8px) | clamp(none, 30px, 12px) | rem(-25px, -40px + 2px) | var(--l) | var(--l, 6px)",
    "len": "{px} | {px} | 20% | 50% | calc(50% - 10px) | min(20px, 50%) | -10px | 10 | 3deg",
    "size": "20px | 40px | 60px | 90px | 50% | 100% | 3em | calc(100% - 20px) | auto | -moz-available | -4px | 50 | stretch | fit-content | var(--l)",
    "angle": "0deg | 30deg | 90deg | -45deg | .5turn | atan2(1px, 1px) | calc(asin(1) / 3) | 20",
    "colour": "red | navy | gold | #0a0 | #f0f8 | rgb(0 128 255 / 50%) | hsl(200, 80%, 40%) | hwb(90 10% 20%) | lab(50 70 -20) | "
    "lch(60 50 calc(100 + 20)) | oklch(70% .25 150) | oklab(.6 -.1 none) | color(display-p3 1 .2 0) | color(xyz .3 .2 .5) | currentColor | "
    "color-mix(in {space}, red 30%, {plain}) | rgb(from {plain} b g calc(r / 2)) | oklch(from {plain} l c calc(h + 90)) | "
    "light-dark(teal, red) | var(--c) | var(--c, lime) | var(--d, var(--c)) | rgb(1, 2%, 3) | blurple",
    "plain": "blue | #fa0 | white | oklch(60% .2 260) | rgb(0 200 100 / .5)",
    "space": "srgb | srgb-linear | lab | oklab | xyz | hsl | hwb | lch | oklch | oklch longer hue | hsl decreasing hue | display-p3",
    "side": "left | right | center | top | bottom",
    "position": "{side} | {len} | {len} {len} | {side} {side} | left {len} | {len} bottom | right {px} top {px} | center bottom {px}",
    "stops": "#000, #0000 | #000 30%, #0002 70% | #0000 10px, 30%, #000 | red, {colour} | {plain} 20%, {plain}, gold 90% | #000 {len}, #fff4",
    "image": "linear-gradient({stops}) | linear-gradient({angle}, {stops}) | linear-gradient(to {side} in {space}, {stops}) | "
    "linear-gradient(to top left, {stops}) | radial-gradient({stops}) | radial-gradient(circle at {position}, {stops}) | "
    "radial-gradient(30px 50%, {stops}) | conic-gradient(from {angle}, #000, #0003) | -webkit-linear-gradient(left top, {stops}) | "
    'url("{url}") | image-set("{url}" 2x) | linear-gradient(#fff, #fff) | none | -moz-linear-gradient(red, blue) | cross-fade(red, blue)',
    "url": f"{SIZED} | {UNSIZED}",
    "tile": "cover | contain | auto | 40px | 50% 50% | 30px auto | auto 20px | -4px | 20 | cover 10px",
    "repeat": "no-repeat | no-repeat | repeat | repeat-x | space | no-repeat repeat | repeat-y repeat",
    "box": "border-box | padding-box | content-box",
    "composite": "add | subtract | intersect | exclude | xor | source-in",
    "layer": "{image} | {image} {repeat} | {image} {position} / {tile} {repeat} | {box} {image} | {image} {box} {box}",
    "shape": "circle() | circle({len} at {position}) | ellipse(40% 30%) | inset({len}) | inset(4px round {len}) | xywh(0 0 {len} 80%) | "
    "polygon(0 0, 100% {len}, {len} 100%) | rect(auto {len} 90% 0) | {box} | circle(45%) {box} | none | star(5) | var(--s, circle(40%))",
    "turn": "rotate({angle}) | translate({len}, {len}) | scale(.7) | scale(80%, 1.1) | skewX(15deg) | rotateX(40deg) | rotateY(50deg) | "
    "rotate3d(1, 2, 3, 30deg) | translate3d(5px, 0, 20px) | scaleZ(2) | perspective(200px) | matrix(1, .2, 0, 1, 4, 4)",
    "wide": "inherit | initial | unset | revert | revert-layer",
    "edge": "top | right | bottom | left | inline-start | inline-end | block-start | block-end | inline | block",
    "prefix": " |  |  | -webkit-",
    "align": "center | start | end | stretch | normal | self-end | safe center",
    "painting": "background:{colour} | background-color:{colour} | color:{colour} | background:{layer}, {colour} | background-size:{tile} | "
    "background-position:{position} | background-clip:{box} | {prefix}mask:{layer} | {prefix}mask:{layer}, {layer} | mask:{image} {composite}, {image} | "
    "{prefix}mask-image:{image} | mask-image:{image}, {image} | {prefix}mask-size:{tile} | {prefix}mask-position:{position} | "
    "{prefix}mask-repeat:{repeat} | {prefix}mask-composite:{composite} | mask-origin:{box} | mask-clip:{box} | mask-mode:luminance | mask:{wide} | "
    "{prefix}clip-path:{shape} | clip-path:{shape} | {prefix}transform:{turn} | transform:{turn} {turn} | rotate:{angle} | scale:.8 | "
    "translate:{len} {len} | transform-origin:{position} | transform-box:content-box | opacity:60% | filter:invert(.8) | filter:sepia(-1) | "
    "border:6px solid navy | padding:{px} | border-radius:{len} | border-radius:calc(infinity * 1px) | box-shadow:0 0 #0000 | "
    "outline:2px solid red | cursor:pointer | zoom:2",
    "sizing": "width:{size} | height:{size} | inline-size:{size} | block-size:{size} | min-width:{size} | max-width:{size} | min-height:{size} | "
    "max-height:{size} | aspect-ratio:2 | aspect-ratio:3 / 4 | aspect-ratio:auto 1 | box-sizing:border-box | padding:{px} | padding-{edge}:{len} | "
    "border-{edge}:6px solid black | border-start-end-radius:20px | margin-{edge}:{len} | margin:auto | margin-{edge}:auto | inset:{len} | inset:0 | "
    "inset:auto | inset-{edge}:{len} | left:{len} | right:{len} | top:{len} | bottom:{len} | position:absolute | position:absolute | position:relative | "
    "position:static | position:fixed | direction:rtl | place-self:{align} | justify-self:{align} | align-self:{align} | overflow:hidden | "
    "overflow-x:clip | z-index:2 | z-index:-1 | z-index:1.5 | clip:rect(4px, 30px, auto, 8px) | display:block | display:inline-block | display:contents | "
    "display:flow-root | width:{wide} | all:{wide} | opacity:.8 | will-change:transform | translate:4px | object-fit:contain | text-align:center | font-size:10px",
    "variable": "--c:{colour} | --c:{plain} | --d:var(--c) | --c:var(--d, red) | --c:{wide} | --c: | --l:{px} | --l:20px | --l:red | --s:initial",
    "colouring": "background:{plain} | background:{colour} | background-color:{plain} !important | background:var(--c, gray) | background-color:{wide} | "
    "color:{plain} | border:var(--l, 2px) solid | {variable} | {variable}",
    "filling": "fill:{plain} | fill:{colour} | fill:{plain} !important | fill:var(--c, gray) | fill:{wide} | stroke:{plain} | stroke-width:{px} | "
    "color:{plain} | {variable} | {prefix}transform:{turn} | clip-path:{shape} | opacity:.5 | width:{size} | rx:{px} | margin:4px | display:none | all:{wide}",
    "simple": ".a | .b | .c | .d | .x | #one | [data-k] | [data-k^=V i] | [class~=b] | :first-child | :last-child | :only-child | :nth-child(2) | "
    ":nth-last-child(odd of .x) | :nth-of-type(-n+2) | :empty | :hover | :not(:hover) | :not({compound}) | :is({compound}, {compound}) | "
    ":where({compound}) | :has(> {class}) | :has(~ {class}) | :has({class} {class}) | :dir(rtl) | :dir(ltr) | :lang(de) | :root | :defined | :checked",
    "class": ".a | .b | .c | .d | .x",
    "compound": "{class} | {class} | {simple} | {class}{simple} | div | rect | * | *|* | s|rect",
    "odd": "::backdrop | ::-webkit-scrollbar | :-moz-focusring | :is(:-moz-any, .a) | :future-state | > | .1",
    "selector": "{compound} | {class} | {compound} {compound} | {compound} > {compound} | {compound} + {compound} | {compound} ~ {compound} | "
    "{compound}, {compound} | {class}, {odd}",
    "nested": "& {compound} | {compound} | > {compound} | &{simple} | {compound} & | & + & | :not(&)",
    "feature": "(prefers-color-scheme: dark) | (prefers-color-scheme: light) | (hover: hover) | (prefers-reduced-motion) | (color) | "
    "(min-resolution: 2dppx) | (min-width: 0) | (width > 50px) | (40px < height <= 90px) | (orientation: landscape)",
    "media": "screen | print | not print | only screen and {feature} | {feature} | not {feature} | not all and {feature} | {feature} or {feature} | "
    "print, {feature} | (not {feature}) and {feature} | screen or print",
    "test": "(mask-size: {tile}) | (color: {plain}) | (width: -moz-available) | (-moz-orient: inline) | selector(:has(a)) | (display: grid) | (--a: b)",
    "name": "p | q | p.q | r",
    "group": "@layer {name} | @layer {name} | @layer | @media {media} | @supports {test} | @supports not {test} | @supports {test} and {test} | "
    "@container (width > 0)",
    "block": "{declaration} | {declaration};{declaration} | {declaration};{nested}«{declaration}» | {group}«{declaration}»{declaration} | "
    "{nested}«{declaration}»{declaration}",
    "rule": "{selector}«{block}» | {selector}«{block}» | {selector}«{block}» | {group}«{rule}» | {group}«{rule}{rule}» | @layer {name}, {name}; | {property}",
    "property": '@property --c«syntax:"<color>";inherits:{flag};initial-value:{plain}» | @property --d«syntax:"*";inherits:{flag}» | '
    '@property --l«syntax:"<length>";inherits:{flag};initial-value:8px» | @property --l«syntax:"<length>";inherits:true»',
    "flag": "true | false",
    "head": ' |  | @namespace s url(http://www.w3.org/2000/svg); | @layer r, q; | @import "data:text/css,.x%7Bfill:red;background:red%7D" {import};',
    "import": " | layer | layer(q) | {media} | supports(color: red) | layer(p) supports(not (color: red))",
}  # fmt: skip

_TREE = (
    '<div class="frame"><div class="a x" id="one" data-k="value"><div class="b x"></div></div>'
    '<div class="c" dir="rtl" lang="de-AT"><div class="d x"></div></div></div>'
)
_PLACED = (
    ":where(.frame div){position:absolute;left:8px;top:8px;width:48px;height:80px;background:silver}"
    ":where(.c){left:64px}:where(.b,.d){width:28px;height:40px;background:gray}"
)
_SHAPES = (
    '<g class="a x" id="one" data-k="value"><rect class="b x" x="10" y="10" width="40" height="30"/>'
    '<rect x="10" y="50" width="40" height="30" fill="gray"/></g>'
    '<g class="c" lang="de-AT"><rect class="d x" x="66" y="20" width="40" height="50"/></g>'
)
KINDS = ("cascade", "svg", "painting", "sizing")


def _filled(template, chance, declaration):
    def choose(found):
        options = _CHOICES[declaration if found[1] == "declaration" else found[1]].split(" | ")
        return _filled(chance.choice(options).strip(), chance, declaration)

    return re.sub(r"\{([a-z]+)\}", choose, template)


def declaration(kind, chance):
    return _filled("{declaration}", chance, kind)


def document(kind, seed):
    chance = random.Random(f"{kind} {seed}")
    some = lambda group, most: ";".join(
        declaration(group, chance) for _ in range(chance.randint(1, most))
    )
    if kind in ("cascade", "svg"):
        sheet = _filled(
            "{head}" + "{rule}" * 7, chance, "filling" if kind == "svg" else "colouring"
        )
        sheet = sheet.replace("«", "{").replace("»", "}")
        if kind == "svg":
            size = (
                f'style="width:{WIDTH}px;height:{HEIGHT}px;transform:none;margin:0;display:block"'
            )
            return f'<svg xmlns="http://www.w3.org/2000/svg" {size}><style><![CDATA[{sheet}]]></style>{_SHAPES}</svg>'
        body = f"<style>{_PLACED}</style><style>{sheet}</style>{_TREE}"
    elif kind == "painting":
        art = "position:absolute;left:20px;top:20px;width:80px;height:60px;box-sizing:border-box;background:#1769aa"
        body = f'<style>.a{{{art};{some(kind, 5)}}}</style><div class="frame"><div class="a"></div></div>'
    else:
        inner = chance.choice(
            ['<div class="b"></div>', f'<img class="b" src="{chance.choice([SIZED, UNSIZED])}">']
        )
        start = lambda: chance.choice(
            ["", "position:absolute;", "width:60px;height:40px;", "position:absolute;inset:10px;"]
        )
        body = (
            f"<style>.a{{background:navy;{start()}{some(kind, 4)}}}.b{{display:block;background:red;{start()}{some(kind, 4)}}}"
            ".c{position:absolute;z-index:1;left:0;top:30px;width:120px;height:8px;background:lime}</style>"
            f'<div class="frame"><div class="a">{inner}</div><div class="c"></div></div>'
        )
    frame = f"position:relative;width:{WIDTH}px;height:{HEIGHT}px;border:0;display:flow-root"
    fixed = f"html,body{{margin:0;border:0!important;background:none!important}}.frame{{{frame.replace(';', '!important;')}}}"
    return f"<!doctype html><style>@layer page{{{fixed}}}</style>{body}"
