"""Icons that a page colours, sizes and selects."""

BITE = (
    '<mask id="m"><rect width="24" height="24" fill="#fff"/>'
    '<circle cx="18" cy="7" r="5" fill="#000"/></mask>'
)
LIT = BITE.replace("#000", "currentColor").replace('"m"', '"lit"')
DISC = '<clipPath id="a-disc"><circle cx="12" cy="12" r="10"/></clipPath>'
RAMP = '<linearGradient id="g"><stop stop-color="{}"/><stop offset="1" stop-color="#fc0"/></linearGradient>'
BOX = '<rect x="2" y="4" width="20" height="16" {}/>'
EM = 'width="1em" height="1em" viewBox="0 0 24 24"'
ICONS = [
    (EM, BITE + BOX.format('fill="currentColor" fill-opacity=".6" mask="url(#m)"')),
    (EM, BITE + BOX.format('mask="url(#m)"') + '<circle cx="18" cy="7" r="3" fill="#000"/>'),
    (EM, BOX.format('style="fill:var(--sky,#8cf);stroke:var(--edge)"')),
    (EM, BOX.format('fill="color-mix(in srgb, currentColor 40%, white)"')),
    (EM, RAMP.format("currentColor") + BITE + BOX.format('fill="url(#g)" mask="url(#m)"')),
    (EM, DISC + '<g clip-path="url(#a-disc)" class="back" fill="#ccc">' + BOX.format("") + "</g>"),
    (EM, DISC + BOX.format('id="wave" fill="#555" clip-path="url(#a-disc)"')),
    (EM, LIT + BOX.format('fill="teal" mask="url(#lit)"')),
    (EM + ' color="teal" style="--sky:red"', BOX.format('fill="currentColor" stroke="var(--sky)"')),
    (
        EM,
        BOX.format('fill="gold" stroke="teal" stroke-width="2" vector-effect="non-scaling-stroke"'),
    ),
    (EM + ' class="line" fill="none" stroke="currentColor" stroke-width="2"', BOX.format("")),
]


def svg(body, root=EM):
    return f'<svg xmlns="http://www.w3.org/2000/svg" {root}>{body}</svg>'
