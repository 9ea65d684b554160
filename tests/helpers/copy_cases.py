"""Art that needs ids and that a page styles, for fragments that are shown more than once."""

from typing import NamedTuple

from support import image_uri, svg

SIDE = 96
THEME = "color:#0a5;--sky:#b0f"
OTHER_THEME = "color:#f80;--sky:#0cc"


class Case(NamedTuple):
    body: str
    rules: str = ""
    """The page's."""
    codes: tuple[str, ...] = ()
    root: str = ""

    @property
    def source(self):
        return svg(self.body, SIDE, SIDE, f'viewBox="0 0 48 48" {self.root}')


def ramp(*stops, kind="linearGradient", more="", name="g"):
    listed = (
        f'<stop offset="{at / (len(stops) - 1)}" stop-color="{color}" stop-opacity="{opacity or 1}"/>'
        for at, (color, _, opacity) in enumerate(stop.partition("/") for stop in stops)
    )
    return f'<{kind} id="{name}" {more}>{"".join(listed)}</{kind}>'


def tile(content):
    return (
        f'<pattern id="g" width="12" height="12" patternUnits="userSpaceOnUse">{content}</pattern>'
    )


def disc(more='fill="url(#g)"'):
    return f'<circle cx="24" cy="24" r="16" {more}/>'


def shadow(color):
    return (
        '<filter id="f" x="-.3" y="-.3" width="1.6" height="1.6" color-interpolation-filters="sRGB">'
        f'<feDropShadow dx="3" dy="3" stdDeviation="1.5" flood-color="{color}"/></filter>'
    )


FIXED, FADING = ramp("red", "gold", "blue"), ramp("red", "blue/.2")
CLASSED = disc('class="a" fill="url(#g)"')
BAR = '<rect x="4" y="20" width="40" height="10" {}/>'
DOTS = '<rect width="6" height="6" fill="{}"/><rect x="3" y="3" width="6" height="6" fill="navy"/>'
PHOTO = f'<image width="12" height="12" href="{image_uri([[[250, 60, 0, 255]]])}"/>'
ZIGZAG = "M0 20" + "".join(f"L{x + 0.125} {2 + 9 * (x % 4)}" for x in range(0, 48, 2)) + "V22H0z"
IN_TREE = ("shadow-tree",)
BEYOND_REACH = ("target-approximates",)

CASES = {
    "text colour to a colour": Case(ramp("currentColor", "gold") + disc()),
    "text colour that fades": Case(ramp("currentColor", "currentColor/0") + disc()),
    "text colour twice": Case(ramp("currentColor", "currentColor") + disc()),
    "variables and opacities": Case(ramp("var(--sky, red)/.3", "navy", "currentColor/.6") + disc()),
    "undefined variable": Case(ramp("var(--none)", "gold") + disc(), root='fill="none"'),
    "focus and reflection": Case(
        ramp("currentColor", "gold", kind="radialGradient", more='fx=".4" r=".3" spreadMethod="reflect"')
        + disc('fill="url(#g)" transform="skewX(10)"')
    ),
    "fill and stroke": Case(
        ramp("currentColor", "gold") + ramp("red", "var(--sky, red)/.4", name="h")
        + disc('fill="url(#g)" stroke="url(#h)" stroke-width="6"')
    ),
    "live pattern": Case(tile(DOTS.format("currentColor")) + disc()),
    "class left alone": Case(FADING + CLASSED),
    "class filled": Case(FADING + CLASSED, ".a{fill:teal}"),
    "class outlined": Case(FIXED + CLASSED, ".a{fill:none;stroke:teal;stroke-width:3}"),
    "class faded": Case(FIXED + disc('class="a" fill="url(#g)" stroke="#000" stroke-width="5"'), ".a{opacity:.5}"),
    "class on a pattern": Case(tile(DOTS.format("red")) + CLASSED, ".a{fill:teal}"),
    "class on a photo": Case(tile(PHOTO) + CLASSED, ".a{opacity:.5}", BEYOND_REACH),
    "paint of a group": Case(f'{FIXED}<g class="a" fill="red">{disc()}{BAR.format("")}</g>', ".a{fill:teal}"),
    "paint of the root": Case(FIXED + disc() + BAR.format(""), ".a{fill:teal}", root='class="a" fill="red"'),
    "data beside a gradient": Case(FIXED + disc() + BAR.format('data-on="" fill="red"'), "[data-on]{fill:teal}"),
    "repeated path": Case("".join(f'<path d="{ZIGZAG}" transform="translate(0 {y})"/>' for y in (0, 24))),
    "mask in the text colour": Case(f'<mask id="m" fill="currentColor">{BAR.format("")}</mask>' + disc('mask="url(#m)"')),
    "hole in the text colour": Case(
        '<mask id="m"><rect width="48" height="48" fill="#fff"/>' + BAR.format('fill="currentColor"') + "</mask>"
        + disc('mask="url(#m)"'),
        codes=IN_TREE,
    ),
    "blended mask in a variable": Case(
        f'{FIXED}{disc()}<mask id="m" fill="var(--sky, #fff)">{BAR.format("")}</mask>'
        + disc('mask="url(#m)" fill="#0ff" style="mix-blend-mode:difference"'),
        codes=IN_TREE,
    ),
    "blended filter": Case(
        shadow("blue") + BAR.format('fill="gold"') + disc('fill="#0ff" filter="url(#f)" style="mix-blend-mode:multiply"')
    ),
    "text colour under a filter": Case(shadow("blue") + disc('fill="currentColor" filter="url(#f)"'), codes=IN_TREE),
    "glow in the text colour": Case(shadow("currentColor") + FIXED + disc('fill="url(#g)" filter="url(#f)"'), codes=IN_TREE),
    "blend under a filter": Case(
        shadow("currentColor") + '<g filter="url(#f)">' + disc('fill="gold"')
        + BAR.format('fill="#0ff" style="mix-blend-mode:multiply"') + "</g>",
        codes=IN_TREE,
    ),
    "class with a filter": Case(
        shadow("blue") + disc('class="a" fill="none" stroke="red" stroke-width="2" filter="url(#f)"'),
        ".a{fill:gold;stroke:teal;stroke-width:5}",
        IN_TREE,
    ),
    "class around a filter": Case(
        shadow("blue") + '<g class="a" fill="red">' + disc('filter="url(#f)"') + "</g>", ".a{fill:teal}", IN_TREE
    ),
    "class among others under a filter": Case(
        shadow("blue") + '<g filter="url(#f)">' + disc('fill="gold"') + BAR.format('class="a" fill="red"') + "</g>",
        ".a,::part(a){fill:teal}",
        BEYOND_REACH + IN_TREE,
    ),
}  # fmt: skip


def page_of(case, *copies):
    """Each copy is its markup and the style of the box around it."""
    # WebKit alone lets an inline <svg> blend with the page.
    boxes = "".join(f'<div style="{style}">{markup}</div>' for markup, style in copies)
    return f"<style>svg{{display:block;isolation:isolate}}{case.rules}</style>{boxes}"
