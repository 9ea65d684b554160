"""Whether new path data may hold arcs. They are short, and the syntax that readers get wrong most."""

from __future__ import annotations

import re

from maskport.geometry.path_text import Arcs
from maskport.geometry.pathdata import NUMBER
from maskport.importers.style.elements import Element

_ARC = re.compile(rf"[Aa]\s*{NUMBER}[\s,]*{NUMBER}[\s,]*({NUMBER})")


def arcs_like_those_in(root: Element) -> Arcs:
    """The kinds of arc that the file's own paths have already; none in SVG Tiny."""
    if root.get("baseProfile", "").strip().lower() == "tiny":
        return False
    tilts = {
        float(tilt) for path in root.iter("{*}path") for tilt in _ARC.findall(path.get("d", ""))
    }
    return True if any(tilt % 90 for tilt in tilts) else "upright" if tilts else False
