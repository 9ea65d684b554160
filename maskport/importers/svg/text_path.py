"""The path that a <textPath> lays its glyphs along."""

from __future__ import annotations

import cmath
import math

import numpy as np

from maskport.geometry import EMPTY, Affine, Path
from maskport.geometry.flatten import measured
from maskport.geometry.pathdata import parse_path
from maskport.importers.style.cascade import Element
from maskport.importers.style.values import Invalid, length, number
from maskport.importers.svg import effects, shapes
from maskport.importers.svg.document import Context, Document


class Track:
    def __init__(self, element: Element, path: Path) -> None:
        self.element = element
        self._curves, rows, ends, self._distances = measured(path)
        self._steps = rows + ends
        self._rows, self._backwards = rows, element.get("side") == "right"
        self.length = float(self._distances[-1])
        end = complex(self._curves.p3[0 if self._backwards else -1])
        self.end = end.real, end.imag
        self.start = 0.0
        """Where the text is anchored."""

    def placing(self, distance: float) -> Affine | None:
        """The frame whose x axis touches the path that far along it; None beyond its ends."""
        if not 0 <= distance <= self.length or not self.length:
            return None
        distance = self.length - distance if self._backwards else distance
        step = int(self._distances.searchsorted(max(distance, self.length * 1e-12)))
        row, around = self._rows[step : step + 1], slice(step - 1, step + 1)
        t = np.interp([distance], self._distances[around], self._steps[around]) - row
        point = complex(self._curves.points(row, t)[0])
        # At its very ends, a curve with a doubled control point has no velocity.
        heading = self._curves.velocities(row, t.clip(1e-6, 1 - 1e-6))[0]
        turn = math.degrees(cmath.phase(heading)) + 180 * self._backwards
        return Affine.rotate(turn).then(Affine.translate(point.real, point.imag))


def track_of(document: Document, element: Element, context: Context) -> Track | None:
    path, owner = parse_path(element.get("path", ""))[0], element
    if not path.verbs:
        owner = document.find(document.href(element) or "", element)
        if owner is None:
            return None
        if document.tag(owner) not in shapes.TAGS:
            document.report("broken-reference", element, f'"{document.href(element)}"')
            return None
        own = context._replace(style=document.style_in_place(owner))
        path = shapes.shape_path(document, owner, own)
        box = path.tight_bounds() if effects.transform_needs_box(own) else EMPTY
        path = path.transformed(effects.transform_of(document, owner, own, lambda _: box))
    if not path.verbs:
        return None
    track = Track(element, path)
    offset = element.get("startOffset", "0")
    try:
        stated = number(owner.get("pathLength", "0"))
        stated = stated if stated > 0 else track.length or 1.0
        track.start = length(offset, stated, document.units(context.style)) * track.length / stated
    except Invalid as error:
        document.complain(element, "startOffset", offset, error)
    return track
