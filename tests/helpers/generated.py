"""Seeded random scenes that use all of the mask algebra."""

import os
import random

from maskport import ir
from maskport.geometry import Affine, Box, Stroke, shapes
from maskport.ir.nodes import OPERATORS

SIZE = 32
SEEDS = range(int(os.environ.get("MASKPORT_SEEDS", "30")))
_MATRICES = [
    *[Affine()] * 3, Affine.translate(3, -2), Affine.rotate(25).about(16, 16), Affine(0.8, 0, 0.2, -1.1, 1.3, 30),
]  # fmt: skip


class Maker(random.Random):
    def place(self):
        return self.randrange(-40, 360) / 10

    def share(self):
        return self.choice([1.0, 1.0, 1.0, 0.6, 0.2])

    def several(self, make, *arguments):
        return tuple(make(*arguments) for _ in range(self.randint(1, 3)))

    def color(self):
        return self.choice(
            [ir.WHITE, ir.BLACK, ir.Color(*(self.randrange(6) / 5 for _ in "rgb"), self.share())]
        )

    def pixel_box(self):
        return Box.sized(
            self.randrange(-2, 16), self.randrange(-2, 16), self.randint(8, 30), self.randint(8, 30)
        )

    def geometry(self):
        path = self.choice([
            shapes.rectangle(self.pixel_box()),
            shapes.rounded_rectangle(self.pixel_box().moved(0.3, 0.6), [(self.choice([0, 3.5]),) * 2] * 4),
            shapes.ellipse(self.place(), self.place(), self.randint(5, 20), self.randint(5, 20)),
            shapes.polyline([self.place() for _ in range(10)], self.random() < 0.5),
        ])  # fmt: skip
        cap, join = (
            self.choice(["butt", "round", "square"]),
            self.choice(["miter", "round", "bevel"]),
        )
        stroke = Stroke(self.choice([1.5, 5.0]), cap, join, dashes=self.choice([(), (5.3, 2.9)]))
        rule = self.choice(["nonzero", "evenodd"])
        return ir.Geometry(
            path, rule, stroke if self.random() < 0.25 else None, self.choice(_MATRICES)
        )

    def shape(self):
        ramp = {
            "stops": (ir.Stop(0.1, self.color()), ir.Stop(0.9, self.color())),
            "spread": self.choice(["pad", "repeat", "reflect"]),
            "premultiplied": self.random() < 0.5,
        }
        x, y = self.place(), self.place()
        gradients = [
            ir.LinearGradient(2, x, 27, y, **ramp),
            ir.RadialGradient(x, y, 19, x + self.choice([0, 2]), y, **ramp),
        ]
        return ir.Shape(
            self.geometry(), self.choice(gradients) if self.random() < 0.3 else self.color()
        )

    def mask(self, depth):
        roll = self.random() * (1 if depth else 0.5)
        if roll < 0.25:
            return self.geometry()
        if roll < 0.3:
            return ir.Constant(self.share())
        if roll < 0.5:
            return ir.Content(
                self.several(self.node, depth - 1),
                self.choice(["alpha", "luminance", "linear-luminance"]),
            )
        a, b = self.mask(depth - 1), self.mask(depth - 1)
        if roll < 0.85:
            return self.choice([ir.Union, ir.Intersect, ir.Subtract])(a, b)
        if roll < 0.95:
            return ir.Mix(a, b, self.choice([ir.Geometry.of_box(self.pixel_box()), self.mask(0)]))
        return ir.Placed(a, self.choice(_MATRICES))

    def node(self, depth):
        if depth <= 0 or self.random() < 0.3:
            return self.shape()
        mask = self.mask(depth) if self.random() < 0.8 else None
        blend = self.choice(["multiply", "screen", "overlay", "plus-lighter", *OPERATORS])
        blend = blend if self.random() < 0.15 else "normal"
        return ir.Group(
            self.several(self.node, depth - 1), self.choice(_MATRICES), self.share(), mask, blend
        )


def scene(seed):
    maker = Maker(seed)
    return ir.Scene(SIZE, SIZE, maker.several(maker.node, 2))
