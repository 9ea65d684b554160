"""OpenVG logs, run on a model of an OpenVG context."""

import contextlib
from typing import Any, NamedTuple

from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import LimitError, MaskportError, excerpt
from maskport.base.options import ReadOptions
from maskport.geometry import Affine
from maskport.importers.openvg import mask_calls, vgu_calls  # noqa: F401 (they register calls)
from maskport.importers.openvg.c import literals
from maskport.importers.openvg.c.cursor import located
from maskport.importers.openvg.c.interpreter import Interpreter, pragmas
from maskport.importers.openvg.c.scanner import Token, Unfinished
from maskport.importers.openvg.context import DEFAULTS, Context
from maskport.importers.openvg.description import Description, described
from maskport.importers.openvg.log_text import LogText
from maskport.importers.openvg.memory import finite
from maskport.importers.openvg.surface import Snapshot, Surface
from maskport.importers.openvg.targets import Targets
from maskport.io.files import Source
from maskport.io.openvg.enums import LEAST_SCISSOR_RECTS
from maskport.ir import Group, Scene

_NEWEST_VERSION = 2
_LIMITS = [name for name in DEFAULTS if name.startswith("VG_MAX_")]


class EndOfFrame(Exception):
    """The wanted frame is complete."""


class Member(NamedTuple):
    """One picture of a bundle."""

    name: str
    width: int
    height: int


def _words(tokens: list[Token]) -> list[Any]:
    return [literals.number(t.text).get() if t.kind == "number" else t.text for t in tokens]


class Player:
    def __init__(self, source: Source, options: ReadOptions) -> None:
        self._source, self._options = source, options
        self.diagnostics = Diagnostics(source.name)
        self.text = LogText(source, self.diagnostics, options.encoding)
        self.vg = Context(self.diagnostics)
        self._targets = Targets(self.vg)
        self._limit("VG_MAX_SCISSOR_RECTS", LEAST_SCISSOR_RECTS)
        self.interpreter = Interpreter(
            self.text.blocks(), options.defines or {}, self._execute, self._pragma
        )
        self.members: list[Member] = []
        self.has_called = False
        self._frames = 0
        self._last_frame: Snapshot | None = None
        self._shown: Snapshot | None = None
        self._is_open = False
        """Whether it is a recording whose last line is still to come."""
        self._is_endless = False
        """Whether it is one that has no last line, as it comes from firmware."""

    def _execute(self, name: str, arguments: list[Any], line: int) -> Any:
        self.has_called = True
        if not self.vg.surface.box.x1:
            self._find_size()
        return self.vg.execute(name, arguments, line)

    def _find_size(self) -> None:
        """The first pragma gives the size, wherever it stands; or else the options do."""
        options = self._options
        text = lambda: LogText(self._source, Diagnostics(), options.encoding).blocks()
        if not self.vg.is_recording and any("surface" in block for block in text()):
            for token in pragmas(text(), options.defines or {}):
                if token.value and token.value[0].text == "surface":
                    with located(lambda: token.line):  # noqa: B023
                        return self._pragma(token.value)
        if not (options.width and options.height):
            raise MaskportError(
                'the surface has no size: add "#pragma maskport surface W H", or give --width and --height'
            )
        width, height = (max(1, round(side)) for side in (options.width, options.height))
        self._describe(width, height, Description())

    def _pragma(self, tokens: list[Token]) -> None:
        vg = self.vg
        match words := _words(tokens):
            case ["surface", int(width), int(height), *rest] if min(width, height) > 0:
                self._describe(width, height, described(rest))
            case ["max_scissor_rects", int(count)] if count > 0:
                self._limit("VG_MAX_SCISSOR_RECTS", count)
            case ["limit", str(name), int(value) | float(value)] if name in _LIMITS:
                self._limit(name, value)
            case ["frame", *_]:
                self._end_frame()
            case ["context", int(number)]:
                vg.switch(number)
            case ["target", int(number)]:
                self._targets.switch(number)
            case ["bind", int(number), str(name)]:
                self._targets.bind(number, vg.objects.get(self.interpreter.number(name)))
            case ["release", int(number)]:
                self._targets.release(number)
            case ["refused", str(call), str(error)]:
                vg.line = tokens[0].line
                vg.say("openvg-error", call, error)
            case ["unrecorded", str(what)]:
                vg.line = tokens[0].line
                vg.say("not-recorded", what.strip('"'))
            case ["version", int(version)]:
                if version > _NEWEST_VERSION:
                    raise MaskportError(f"it was written by a newer maskport, in version {version}")
            case ["member", str(name), int(width), int(height)] if min(width, height) > 0:
                self.members.append(Member(name, width, height))
            case ["recording"] | ["recording", "endless"] | ["end"]:
                vg.is_recording = True
                self._is_open, self._is_endless = words == ["recording"], "endless" in words
            case _:
                said = excerpt(" ".join(map(str, words)))
                raise MaskportError(
                    f'"#pragma maskport {said}" is not surface W H, frame, or another that docs/openvg-logs.md lists'
                )

    def start_afresh(self, width: int, height: int) -> None:
        """On a new surface, with the same objects."""
        self.vg.surface = Surface()
        self.vg.end_frame([])
        self._targets = Targets(self.vg)
        self._describe(width, height, Description())

    def _describe(self, width: int, height: int, description: Description) -> None:
        self._targets.reshape(width, height, description.format)
        self.vg.surface.mask_bits = description.mask_bits if self._options.surface_mask else 0
        self.vg.surface.is_multisampled = description.is_multisampled

    def _limit(self, name: str, value: float) -> None:
        given = self._options.max_scissor_rects if name == "VG_MAX_SCISSOR_RECTS" else None
        self.vg.set_limit(name, given or finite(value))

    def _end_frame(self) -> None:
        self._frames += 1
        self.text.end_frame()
        self._targets.end_frame()
        self._last_frame = self._targets.picture
        if self._frames == self._options.frame:
            raise EndOfFrame

    def run(self) -> None:
        """Play the text. That of a recording may break off anywhere."""
        try:
            self.interpreter.run()
            is_cut = self._is_open or self.text.is_damaged
            if self._is_endless and self._last_frame:
                is_cut |= self._last_frame != self._targets.picture
        except MaskportError as error:
            is_cut = isinstance(error, Unfinished) or self.interpreter.scanner.ends_abruptly
            if isinstance(error, LimitError) or not (
                is_cut and (self._frames or self.vg.is_recording)
            ):
                raise
        if self.text.is_damaged and not (self._frames or self.vg.is_recording):
            raise MaskportError("the gzip data is damaged: it ends early")
        line = self.interpreter.scanner.line
        if is_cut and self._frames:
            self.diagnostics.add("recording-cut", self._frames + 1, line=line)
            self._shown = self._last_frame
        elif is_cut:
            said = "the first frame to its end, as the recording breaks off"
            self.diagnostics.add("not-recorded", said, line=line)

    def check_frame(self) -> None:
        """After the whole log: it did not stop at the wanted frame."""
        if (self._options.frame or 1) > max(self._frames, 1):
            raise MaskportError(
                f"there is no frame {self._options.frame}; the log has {max(self._frames, 1)}"
            )

    def scene(self, options: ReadOptions) -> Scene:
        if self._targets.picture.box.is_empty:
            self._find_size()
        view = self._shown if self._shown and self._shown.box.x1 else self._targets.picture
        box = view.box
        root = Group(view.nodes(box), Affine(1, 0, 0, -1, 0, box.height))
        scene = Scene(box.width, box.height, (root,), diagnostics=self.diagnostics.all())
        return scene.resized(options.width, options.height)


def read(source: Source, options: ReadOptions) -> Scene:
    player = Player(source, options)
    with contextlib.suppress(EndOfFrame):
        player.run()
        functions = player.interpreter.functions
        if "main" in functions and not player.has_called:
            player.interpreter.call("main")
        elif functions and not player.has_called:
            name = excerpt(functions[-1])
            raise MaskportError(f"the log defines {name}, but draws nothing; call it at the end")
        player.check_frame()
    return player.scene(options)
