"""Dashes as plain subpaths, for targets that have no dashes."""

import math

import numpy as np

from maskport.base import limits
from maskport.geometry.path import Path
from maskport.geometry.stroke_style import Stroke
from maskport.geometry.tracks import Track, tracks

# A dash without length is only its caps. This share of the width gives it a direction, and keeps
# renderers from skipping it.
_DOT = 0.002


def _dashes(track: Track, stroke: Stroke) -> Path:
    distances, places = track.ruler()
    length, period = float(distances[-1]), sum(stroke.dashes)
    phase, noise = stroke.dash_offset % period, 1e-6 * period
    laps = (length + phase) / period + 1
    limits.check("max_dashes", laps * len(stroke.dashes) / 2, "the number of dashes")
    pattern = np.cumsum((0.0, *stroke.dashes[:-1])) - phase
    on, off = (np.arange(math.floor(laps))[:, None] * period + pattern).reshape(-1, 2).T
    drawn = ((off > noise) | (on > -noise)) & ((on < length - noise) | (on <= 0))
    if not length:
        return track.path if drawn.any() else Path()
    if stroke.cap == "butt":
        drawn &= off > on
    on, off = on[drawn].clip(0, length), off[drawn]
    off = np.maximum(off, on + _DOT * stroke.width * (stroke.cap != "butt"))
    # A dash that ends just where a closed track does is not joined to the first one.
    off = np.where(off > length + noise, length, np.minimum(off, length * (1 - 1e-9)))
    spans = zip(*(np.interp(ends, distances, places).tolist() for ends in (on, off)))
    return track.stretches(list(spans))


def dashes_as_subpaths(path: Path, stroke: Stroke) -> tuple[Path, Stroke]:
    """A path and a stroke without dashes that draw the same. Curves stay curves.

    >>> dashes_as_subpaths(Path("ML", (0, 0, 8, 0)), Stroke(dashes=(2, 3)))[0]
    Path(verbs='MLML', coords=(0.0, 0.0, 2.0, 0.0, 5.0, 0.0, 7.0, 0.0))
    """
    if not stroke.dashes:
        return path, stroke
    dashes = Path.joined(_dashes(track, stroke) for track in tracks(path))
    return dashes, stroke._replace(dashes=(), dash_offset=0.0)
