"""Seeded SVG documents with the things that a repair has to carry through a cut."""

import random

PAINTS = [
    "teal",
    "#e60",
    "currentColor",
    "var(--tone, #36c)",
    "url(#box)",
    "url(#user)",
    "url(#round)",
    None,
]
SHEET = ".ink{fill:#123}.thin{stroke-width:1.5}@media (prefers-color-scheme:dark){.ink{fill:#edc}}"
GRADIENTS = """
    <linearGradient id="box" x2="1" y2="1"><stop stop-color="gold"/><stop offset="1" stop-color="currentColor"/></linearGradient>
    <linearGradient id="user" href="#box" gradientUnits="userSpaceOnUse" x2="64" y2="20"/>
    <radialGradient id="round" fx=".4"><stop stop-color="#fff"/><stop offset="1" stop-color="navy"/></radialGradient>
    <linearGradient id="fade" gradientUnits="userSpaceOnUse" x1="8" x2="56"><stop stop-color="#fff"/><stop offset="1"/></linearGradient>"""


class Maker:
    def __init__(self, seed):
        self.random, self.definitions, self.parts = random.Random(seed), [], []

    def maybe(self, share, text):
        return text if self.random.random() < share else ""

    def numbers(self, count, low=4, high=60):
        return [round(self.random.uniform(low, high), 1) for _ in range(count)]

    def outline(self, attributes="", may_cross=True):
        (x, y), (a, b), points = self.numbers(2, 14, 50), self.numbers(2, 10, 28), self.numbers(14)
        return self.random.choice([
            f'<circle cx="{x}" cy="{y}" r="{a}"{attributes}/>',
            f'<ellipse cx="{x}" cy="{y}" rx="{a}" ry="{b}"{attributes}/>',
            f'<rect x="{x - a:g}" y="{y - b:g}" width="{2 * a}" height="{2 * b}"{self.maybe(0.5, " rx=" + repr("6"))}{attributes}/>',
            '<polygon points="{} {} {} {} {} {} {} {}"{attributes}/>'.format(*points, attributes=attributes),
            '<path d="M{} {}C{} {} {} {} {} {}L{} {}z"{attributes}/>'.format(*points, attributes=attributes),
        ][: 5 if may_cross else 3])  # fmt: skip

    def transform(self, share=0.25):
        x, y, angle = *self.numbers(2, -6, 6), self.random.randrange(360)
        choices = [f"translate({x} {y})", f"rotate({angle} 32 32)", "scale(1.2 .8)", "matrix(-1 0 0 1 64 0)"]  # fmt: skip
        return self.maybe(share, f' transform="{self.random.choice(choices)}"')

    def masking(self, share):
        if self.random.random() > share:
            return ""
        name, count = f"m{len(self.definitions)}", self.random.randint(1, 3)
        kind = self.random.choice(["clip", "clip", "box", "hard", "alpha", "levels", "fade"])
        sheet = '<rect x="-20" y="-20" width="104" height="104" fill="{}"/>'
        # Chromium leaves holes in the union of a clip's shapes, if one of them crosses itself.
        may_cross = kind != "clip" or count == 1
        shapes = lambda *paints: "".join(self.outline(self.random.choice(paints), may_cross) for _ in range(count))  # fmt: skip
        self.definitions.append({
            "clip": f'<clipPath id="{name}"{self.transform()}>{shapes("", " clip-rule=" + repr("evenodd") if count == 1 else "")}</clipPath>',
            "box": f'<clipPath id="{name}" clipPathUnits="objectBoundingBox"><circle cx=".5" cy=".5" r=".45"/></clipPath>',
            "hard": f'<mask id="{name}">{sheet.format("#fff")}{shapes(" fill=" + repr("#000"), " fill=" + repr("none") + " stroke=" + repr("#000") + " stroke-width=" + repr("5"))}</mask>',
            "alpha": f'<mask id="{name}" style="mask-type:alpha">{shapes(" fill=" + repr("#357"))}</mask>',
            "levels": f'<mask id="{name}">{shapes(" fill=" + repr("#fff"), " fill=" + repr("#777"))}</mask>',
            "fade": f'<mask id="{name}">{sheet.format("url(#fade)")}</mask>',
        }[kind])  # fmt: skip
        attribute = "clip-path" if kind in ("clip", "box") else "mask"
        return self.random.choice([f' {attribute}="url(#{name})"', f' style="{attribute}: url(#{name})"'])  # fmt: skip

    def paint(self):
        fill, stroke = self.random.choice([*PAINTS, "none"]), self.random.choice(PAINTS[:-1])
        text = f' fill="{fill}"' if fill else self.maybe(0.5, ' class="ink"')
        if fill == "none" or self.random.random() < 0.3:
            join = self.random.choice(["miter", "round", "bevel"])
            text += f' stroke="{stroke}" stroke-width="4" stroke-linejoin="{join}"'
            text += self.maybe(0.2, ' stroke-opacity=".6"')
        return text + self.maybe(0.15, ' opacity=".7"') + self.maybe(0.2, ' fill-rule="evenodd"')

    def element(self, depth, indent):
        roll, effects = self.random.random(), self.transform() + self.masking(0.7 if depth == 2 else 0.3)  # fmt: skip
        if depth and roll < 0.45:
            inner = "".join(self.element(depth - 1, indent + "  ") for _ in range(self.random.randint(1, 3)))  # fmt: skip
            own = self.maybe(0.2, ' opacity=".8"') + self.maybe(0.3, ' fill="olive"')
            return f"{indent}<g{own}{effects}>{inner}{indent}</g>"
        if roll > 0.85 and self.parts:
            x, y = self.numbers(2, -8, 8)
            return (
                f'{indent}<use href="#{self.random.choice(self.parts)}" x="{x}" y="{y}"{effects}/>'
            )
        name = ""
        if self.random.random() < 0.3:
            self.parts.append(f"p{len(self.parts)}")
            name = f' id="{self.parts[-1]}"'
        return indent + self.outline(name + self.paint() + effects)

    def document(self):
        self.definitions.append(f'<symbol id="s" viewBox="8 8 48 48">{self.outline(self.paint())}</symbol>')  # fmt: skip
        self.parts.append("s")
        body = "".join(self.element(2, "\n  ") for _ in range(3))
        return (
            '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 64 64" width="512" height="512">\n'
            f"  <!-- seeded -->\n  <style>{SHEET}</style>\n  <defs>{GRADIENTS}"
            + "".join(f"\n    {definition}" for definition in self.definitions)
            + f"\n  </defs>{body}\n</svg>\n"
        )


def document(seed):
    return Maker(seed).document()
