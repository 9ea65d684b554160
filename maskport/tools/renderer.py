"""A tool that is ready to draw: it has passed the control picture, and we know its habits."""

from __future__ import annotations

import os
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Self

import numpy as np

from maskport.base import process
from maskport.base.errors import MaskportError
from maskport.geometry.arrays import Array
from maskport.tools.backends import Adapted, Backend, Command, DrawFunction, Function
from maskport.tools.comparison import Verdict, compare
from maskport.tools.pictures import Picture, Size, on_white, picture_of
from maskport.tools.programs import Refusal

RendererSpec = str | Sequence[str | os.PathLike[str]] | DrawFunction

CONTROL = (
    b'<svg xmlns="http://www.w3.org/2000/svg" width="100" height="100" viewBox="0 0 100 100">'
    b'<path fill="#c02000" d="M 10 10 L 60 10 L 60 40 L 10 40 Z"/>'
    b'<path fill="#0040c0" d="M 40 60 L 90 60 L 90 80 L 40 80 Z"/></svg>'
)
"""The least that a tool must draw."""
OWN_SIDE, LARGER_SIDE = 100, 200
_CONTROL_BOXES = {(192, 32, 0): (10, 10, 60, 40), (0, 64, 192): (40, 60, 90, 80)}
_SECONDS_FOR_CONTROL = 30
# A tool gets this many times as long as it took for the control picture, and at least these seconds.
_PATIENCE, _SECONDS_FOR_PROBE, _SECONDS_FOR_FILE = 10, 5, 20


class Habits(NamedTuple):
    is_on_white: bool
    scales: bool = True
    """Whether it draws at the size that it is asked for. Otherwise, at the file's own."""
    is_rough: bool = False
    """Whether even the control's edges are a pixel off, as in GraphicsMagick. No edit mends that."""


def _control_pixels(side: int) -> Array:
    pixels = np.zeros((side, side, 4), np.uint8)
    for color, box in _CONTROL_BOXES.items():
        left, top, right, bottom = (round(edge * side / OWN_SIDE) for edge in box)
        pixels[top:bottom, left:right] = *color, 255
    return pixels


def judged(picture: Picture, wanted: Array, habits: Habits) -> Verdict:
    drawn = picture.pixels
    if habits.is_on_white:
        drawn, wanted = on_white(drawn), on_white(wanted)
    return compare(drawn, wanted, habits.is_rough)


def habits_in(control: Picture) -> Habits:
    """It raises Refusal if the control picture is wrong."""
    is_on_white = control.is_page or bool(control.pixels[..., 3].min() == 255)
    for habits in (Habits(is_on_white), Habits(is_on_white, is_rough=True)):
        if not judged(control, _control_pixels(len(control.pixels)), habits).errors:
            return habits
    if (control.pixels == control.pixels[0, 0]).all():
        raise Refusal("drew a blank picture")
    if on_white(control.pixels)[2, 2].min() < 248:
        raise Refusal("drew on a background that is neither transparent nor white")
    raise Refusal("did not draw a red box at the top left and a blue one at the bottom right")


@dataclass(eq=False, repr=False)
class ToolRenderer:
    """A tool that stays ready for many files. Close it, or use it in a `with` block."""

    _backend: Backend
    _timeout: float | None
    habits: Habits = field(init=False)
    _pace: float = 0.0
    answers: dict[str, bool] = field(default_factory=dict)
    """For each rule that it was asked about so far, whether it drew the probe right."""
    _token: bytes = field(default_factory=lambda: os.urandom(16))

    def __post_init__(self) -> None:
        if self._timeout is not None and not 0 < self._timeout < 1e6:
            raise MaskportError(f"the timeout must be a number of seconds, not {self._timeout}")
        try:
            self.habits = self._tried_on_control()
        except BaseException as error:
            self.close()
            if isinstance(error, Refusal):
                raise MaskportError(f"on the control picture, the renderer {error}") from None
            raise

    @property
    def title(self) -> str:
        return self._backend.title

    @property
    def version(self) -> str:
        return self._backend.version

    def _tried_on_control(self) -> Habits:
        seconds = self._timeout or _SECONDS_FOR_CONTROL
        own = habits_in(self._drawn(CONTROL, (OWN_SIDE, OWN_SIDE), seconds))
        try:
            larger = habits_in(self._drawn(CONTROL, (LARGER_SIDE, LARGER_SIDE), seconds))
        except Refusal:
            return own._replace(scales=False)
        return own._replace(is_rough=own.is_rough or larger.is_rough)

    def _drawn(self, svg: bytes, size: Size, seconds: float) -> Picture:
        with process.unwound_if_terminated():
            start = time.monotonic()
            drawn = self._backend.draw(svg, size, seconds)
        if svg is CONTROL:
            self._pace = time.monotonic() - start
        return picture_of(drawn, size).at(size)

    def draw(self, svg: bytes, size: Size, is_probe: bool = False) -> Picture:
        """It raises Refusal if the tool gives no picture of that size."""
        least = _SECONDS_FOR_PROBE if is_probe else _SECONDS_FOR_FILE
        return self._drawn(svg, size, self._timeout or max(least, _PATIENCE * self._pace))

    def close(self) -> None:
        self._backend.close()

    def __reduce__(self) -> tuple[object, ...]:
        return _in_worker, (self._token, vars(self))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<ToolRenderer {f'{self.title} {self.version}'.strip()}>"


_of_this_worker: dict[bytes, ToolRenderer] = {}


def _in_worker(token: bytes, state: dict[str, object]) -> ToolRenderer:
    """Each job of a batch brings a copy. A worker of ours keeps the first, and with it its child."""
    copy = object.__new__(ToolRenderer)
    vars(copy).update(state)
    return _of_this_worker.setdefault(token, copy) if process.is_ours() else copy


def from_spec(spec: RendererSpec, timeout: float | None = None) -> ToolRenderer:
    return ToolRenderer(Function(spec) if callable(spec) else Command(spec), timeout)


def from_adapter(name: str, timeout: float | None = None) -> ToolRenderer:
    return ToolRenderer(Adapted(name), timeout)
