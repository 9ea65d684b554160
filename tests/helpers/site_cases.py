"""Seeded sites: a masked SVG, and a page that holds it inline and does to it what pages do."""

import random
from typing import NamedTuple

COLORS = ["crimson", "teal", "#123", "gold", "currentColor"]
ON_A_NAME = [
    "transform:translate(9px,-7px)",
    "transform:scale(1.4)",
    "rotate:25deg;transform-box:fill-box;transform-origin:center",
    "stroke:#90f;stroke-width:7",
    "stroke-dasharray:6 3",
    "animation:slide 2s linear -1s paused",
    "r:30px;width:45px",
    "fill:#0a4",
    "opacity:.4",
]
ON_THE_ROOT = ["stroke-width:6", "stroke:#90f", "stroke-linecap:square", "color:#06c"]
OWN_RULES = [
    "g>:nth-child(2){opacity:.5}",
    "circle{fill:#f80}",
    "path{stroke:#0cc;stroke-width:2}",
    "g>*+rect{fill:#88f}",
]
BOXES = [(256, 256), (480, 160), (160, 480)]


class Site(NamedTuple):
    art: str
    css: str
    values: dict[str, str]
    """What the template's tags become."""

    def page(self, art):
        for tag, value in self.values.items():
            art = art.replace(tag, value)
        copies = "".join(
            f'<div style="position:absolute;left:{left}px;top:40px;color:{color}">{art}</div>'
            for left, color in ((40, "#c06"), (560, "#080"))
        )
        return f"<!doctype html><style>{self.css}</style>{copies}"


class _Maker:
    def __init__(self, seed):
        self.random, self.rules, self.values = random.Random(seed), [], {}
        # One trait for each site, or nearly every mask would stay for one reason or another.
        self.trait = ["none", "class", "root", "unit", "template", "own rules"][seed % 6]

    def has(self, trait, share):
        return self.trait == trait and self.random.random() < share

    def name(self):
        if not self.has("class", 0.2):
            return ""
        name = f"part{len(self.rules)}"
        self.rules.append(f".{name}{{{self.random.choice(ON_A_NAME)}}}")
        return f' class="{name}"'

    def length(self, low, high):
        value = self.random.randint(low, high)
        if self.has("unit", 0.15):
            return self.random.choice([f"{value / 16}em", f"{value}%"])
        if self.has("template", 0.15):
            self.values[tag := f"{{{{ v{len(self.values)} }}}}"] = str(value)
            return tag
        return value

    def shape(self, paint):
        x, y = (self.random.randint(0, 64) for _ in "xy")
        return self.random.choice([
            lambda: f'<circle cx="{x}" cy="{y}" r="{self.length(14, 34)}"',
            lambda: f'<rect x="{x - 30}" y="{y - 20}" width="{self.length(30, 70)}" height="40"',
            lambda: f'<path d="M{x - 30} {y}L{x} {y - 35}L{x + 40} {y + 20}z"',
        ])() + f"{paint}{self.name()}/>"  # fmt: skip

    def paint(self):
        fill, stroke = self.random.sample(COLORS, 2)
        if self.has("root", 0.3):
            return ' fill="none"'
        is_stroked = self.random.random() < 0.3
        return f' fill="{fill}"' + (
            f' stroke="{stroke}" stroke-width="5"' if is_stroked else ' stroke="none"'
        )

    def masked(self, name):
        white, black = (f' fill="{color}" stroke="none"' for color in ("#fff", "#000"))
        attribute, definition = self.random.choice([
            ("clip-path", f'<clipPath id="{name}"><rect width="64" height="64"/></clipPath>'),
            ("clip-path", f'<clipPath id="{name}">{self.shape("")}</clipPath>'),
            ("mask", f'<mask id="{name}"><rect width="64" height="64"{white}/>{self.shape(black)}</mask>'),
        ])  # fmt: skip
        art = "".join(self.shape(self.paint()) for _ in range(self.random.randint(1, 3)))
        return f'{definition}\n<g {attribute}="url(#{name})"{self.name()}>{art}</g>\n'

    def site(self):
        choose = self.random.choice
        root = 'width="64" height="64"' if self.has("unit", 0.5) else 'viewBox="0 0 64 64"'
        root += ' stroke="#555" stroke-width="2"' * self.has("root", 0.7)
        sheet = f"<style>{choose(OWN_RULES)}</style>" * self.has("own rules", 1)
        body = sheet + self.masked("m0") + self.masked("m1")
        width, height = choose(BOXES)
        css = (
            f"body{{margin:0;font-size:21px;background:{choose(['#fff', '#111'])}}}"
            f"svg{{width:{width}px;height:{height}px;overflow:{choose(['visible', 'hidden'])};"
            f"{choose(ON_THE_ROOT) * self.has('root', 1)}}}"
            "@keyframes slide{to{translate:30px}}" + "".join(self.rules)
        )
        return Site(
            f'<svg xmlns="http://www.w3.org/2000/svg" {root}>\n{body}</svg>', css, self.values
        )


def site(seed):
    return _Maker(seed).site()
