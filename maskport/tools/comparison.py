"""Where a tool's picture is wrong. Antialiasing and faint seams are not.

A pixel is a stray if its value is nowhere near it in the other picture: antialiasing only chooses
a value between an edge's two sides. That test is blind to an edge that moved by one pixel, so the
means of small windows are compared as well.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from maskport.geometry.arrays import Array

_LEVELS = 7
# Where edges coincide, or a line is thinner than a pixel, renderers overshoot by a share of the contrast.
_EDGE_SHARE = 0.3
# An edge of full contrast that moved by a pixel changes a window's mean by 32.
_WINDOW, _WINDOW_LEVELS = 8, 26
# Two shapes that abut leave at most a quarter of the backdrop between them.
_SEAM_LEVELS = 66
# Corners and the tips of miters always differ in a few pixels.
_STRAY_SHARE = 1 / 1500
# A tool's antialiasing may close the faint gaps of a dense line chart, and draw a line of a pixel's
# width harder or softer. So many pixels may differ in those ways.
_FINE_DETAIL_SHARE = 1 / 500
# Of the differences around a pixel: if no more is left when they are summed, ink has only moved.
_UNBALANCED_SHARE = 0.4


class Verdict(NamedTuple):
    wrong: Array
    """For each pixel, whether it is wrong. None is, if the picture as a whole is right."""
    blemishes: int = 0
    """How many more pixels are off, in seams and specks."""

    @property
    def errors(self) -> int:
        return int(np.count_nonzero(self.wrong))


def _around(planes: Array, combine: np.ufunc) -> Array:
    """Over the 3 x 3 pixels around each."""
    result = planes.copy()
    for axis in (-1, -2):
        source, target = np.moveaxis(result.copy(), axis, 0), np.moveaxis(result, axis, 0)
        combine(target[1:], source[:-1], out=target[1:])
        combine(target[:-1], source[1:], out=target[:-1])
    return result


def _window_sums(planes: Array) -> Array:
    """Of the window that starts at each pixel."""
    sums = np.pad(planes, ((0, 0), (0, _WINDOW - 1), (0, _WINDOW - 1)))
    for step in (1, 2, 4):
        sums = sums[:, step:] + sums[:, :-step]
        sums = sums[:, :, step:] + sums[:, :, :-step]
    return sums


def _in_windows(starts: Array) -> Array:
    return _window_sums(starts[None, ::-1, ::-1].astype(np.int16))[0, ::-1, ::-1] > 0


def _is_balanced(difference: Array) -> Array:
    net, gross = np.abs(_around(difference, np.add)), _around(np.abs(difference), np.add)
    return net.sum(axis=0) <= _UNBALANCED_SHARE * gross.sum(axis=0)


def compare(drawn: Array, wanted: Array, allows_shift: bool = False) -> Verdict:
    """Both are premultiplied, and of one size. `allows_shift` lets every edge move by a pixel."""
    got, want = (np.moveaxis(image, 2, 0).astype(np.int16, order="C") for image in (drawn, wanted))
    difference = got - want
    # The outermost pixels depend on how the tool rounds the picture's size.
    is_inner = np.zeros(got.shape[1:], bool)
    top, left = (int(side > 2) for side in wanted.shape[:2])
    is_inner[top : -top or None, left : -left or None] = True
    difference *= is_inner
    differs = np.abs(difference).max(axis=0) > _LEVELS
    if not differs.any():
        return Verdict(differs)
    (got_low, got_high), (want_low, want_high) = (
        (_around(image, np.minimum), _around(image, np.maximum)) for image in (got, want)
    )
    contrast = np.minimum(got_high - got_low, want_high - want_low).max(axis=0)
    allowed = _LEVELS + _EDGE_SHARE * contrast
    added = np.maximum(got - want_high, want_low - got).max(axis=0)
    missing = np.maximum(want - got_high, got_low - want).max(axis=0) > allowed
    strays = ((added > allowed) | missing) & is_inner
    is_broad = _around(_around(strays, np.minimum), np.maximum)
    seams = strays & ~missing & ~is_broad & (added <= _SEAM_LEVELS)
    shifted = np.abs(_window_sums(difference)).max(axis=0) > _WINDOW_LEVELS * _WINDOW**2
    wrong = strays & ~seams
    is_inked = (difference[:3].sum(axis=0) < 0) | (difference[3] > 0)
    closed = wrong & is_inked & ~is_broad & (np.abs(difference).max(axis=0) <= _SEAM_LEVELS)
    for detail in (closed, wrong & ~is_broad & _is_balanced(difference)):
        if np.count_nonzero(detail) <= _FINE_DETAIL_SHARE * wrong.size:
            wrong &= ~detail
    if shifted.any() and not allows_shift:
        wrong |= _in_windows(shifted) & differs
    elif np.count_nonzero(wrong) <= _STRAY_SHARE * wrong.size:
        wrong[:] = False
    return Verdict(wrong, int(np.count_nonzero(strays & ~wrong)))
