"""How a path is stroked."""

from __future__ import annotations

import math
from typing import Literal, NamedTuple

Cap = Literal["butt", "round", "square"]
Join = Literal["miter", "round", "bevel"]


class Stroke(NamedTuple):
    """`dashes` has an even length and a positive sum, and starts anew on each subpath."""

    width: float = 1.0
    cap: Cap = "butt"
    join: Join = "miter"
    miter_limit: float = 4.0
    dashes: tuple[float, ...] = ()
    dash_offset: float = 0.0

    @property
    def reach(self) -> float:
        """The farthest that ink can lie from the path."""
        miter = self.miter_limit if self.join == "miter" else 1.0
        return self.width / 2 * max(miter, math.sqrt(2) if self.cap == "square" else 1.0)

    def scaled(self, factor: float) -> Stroke:
        return self._replace(
            width=self.width * factor,
            dashes=tuple(dash * factor for dash in self.dashes),
            dash_offset=self.dash_offset * factor,
        )
