"""OpenVG logs, and the C files that maskport writes, run on a model of an OpenVG context."""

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
from maskport.importers.openvg.context import Context
from maskport.importers.openvg.history import content
from maskport.importers.openvg.log_text import LogText
from maskport.io.files import Source
from maskport.io.openvg.enums import LEAST_SCISSOR_RECTS
from maskport.ir import Group, Scene

_NEWEST_VERSION = 2
# A C file's player takes steps for each row of its tables, so its allowance grows with them.
_STEPS_PER_BYTE_OF_C = 200


class _EndOfFrame(Exception):
    """The wanted frame is complete."""


class _Member(NamedTuple):
    """One picture of a bundle."""

    name: str
    width: int
    height: int


def _words(tokens: list[Token]) -> list[Any]:
    return [literals.number(t.text).get() if t.kind == "number" else t.text for t in tokens]


class _Player:
    def __init__(self, source: Source, options: ReadOptions) -> None:
        self._source, self._options = source, options
        self.diagnostics = Diagnostics(source.name)
        self._text = LogText(source, self.diagnostics, options.encoding)
        scissors = options.max_scissor_rects or LEAST_SCISSOR_RECTS
        self.vg = Context(self.diagnostics, scissors, options.surface_mask)
        self.interpreter = Interpreter(
            self._text.blocks(), options.defines or {}, self._execute, self._pragma
        )
        self.members: list[_Member] = []
        self.has_called = False
        self._frames = 0
        self._last_frame: Any = None
        self._is_open = False
        """Whether it is a recording whose last line is still to come."""

    def _execute(self, name: str, arguments: list[Any], line: int) -> Any:
        if not self.has_called:
            self.has_called = True
            self._find_size()
        return self.vg.execute(name, arguments, line)

    def _find_size(self) -> None:
        """The first pragma gives the size, wherever it stands; or else the options do."""
        options = self._options
        if not self.vg.box.is_empty:
            return
        text = lambda: LogText(self._source, Diagnostics(), options.encoding).blocks()
        if any("surface" in block for block in text()):
            for token in pragmas(text(), options.defines or {}):
                if token.value and token.value[0].text == "surface":
                    with located(lambda: token.line):  # noqa: B023
                        return self._pragma(token.value)
        if not (options.width and options.height):
            raise MaskportError(
                'the surface has no size: add "#pragma maskport surface W H", or give --width and --height'
            )
        self.vg.resize(max(1, round(options.width)), max(1, round(options.height)))

    def _pragma(self, tokens: list[Token]) -> None:
        match words := _words(tokens):
            case ["surface", int(width), int(height), *flags] if min(
                width, height
            ) > 0 and flags in ([], ["nomask"]):
                self.vg.resize(width, height)
                self.vg.has_mask = self._options.surface_mask and not flags
            case ["max_scissor_rects", int(count)] if count > 0:
                self.vg.state["VG_MAX_SCISSOR_RECTS"] = self._options.max_scissor_rects or count
            case ["frame", *_]:
                self._end_frame()
            case ["version", int(version)]:
                if version > _NEWEST_VERSION:
                    raise MaskportError(f"it was written by a newer maskport, in version {version}")
            case ["member", str(name), int(width), int(height)] if min(width, height) > 0:
                self.members.append(_Member(name, width, height))
            case ["recording"] | ["end"]:
                self._is_open = words == ["recording"]
            case _:
                said = excerpt(" ".join(map(str, words)))
                raise MaskportError(
                    f'"#pragma maskport {said}" is not surface W H [nomask], max_scissor_rects N or frame'
                )

    def _end_frame(self) -> None:
        self._frames += 1
        if self._frames == self._options.frame:
            raise _EndOfFrame
        self._text.end_frame()
        self._last_frame = self.vg.surface, self.vg.box

    def run(self) -> None:
        """Play the text. That of a recording may break off anywhere."""
        try:
            self.interpreter.run()
            is_cut = self._is_open or self._text.is_damaged
        except MaskportError as error:
            is_cut = isinstance(error, Unfinished) or self.interpreter.scanner.ends_abruptly
            if isinstance(error, LimitError) or not (is_cut and (self._frames or self._is_open)):
                raise
        line = self.interpreter.scanner.line
        if is_cut and self._frames:
            self.diagnostics.add("recording-cut", self._frames + 1, line=line)
            self.vg.surface, self.vg.box = self._last_frame
        elif is_cut:
            said = "the first frame to its end, as the recording breaks off"
            self.diagnostics.add("not-recorded", said, line=line)

    def check_frame(self) -> None:
        """After the whole log: it did not stop at the wanted frame."""
        if (self._options.frame or 1) > max(self._frames, 1):
            raise MaskportError(
                f"there is no frame {self._options.frame}; the log has {max(self._frames, 1)}"
            )

    def scene(self) -> Scene:
        self._find_size()
        box = self.vg.box
        root = Group(content(self.vg.surface, box), Affine(1, 0, 0, -1, 0, box.height))
        scene = Scene(box.width, box.height, (root,), diagnostics=self.diagnostics.all())
        return scene.resized(self._options.width, self._options.height)


def read(source: Source, options: ReadOptions) -> Scene:
    player = _Player(source, options)
    with contextlib.suppress(_EndOfFrame):
        player.run()
        functions = player.interpreter.functions
        if "main" in functions and not player.has_called:
            player.interpreter.call("main")
        elif functions and not player.has_called:
            name = excerpt(functions[-1])
            raise MaskportError(f"the log defines {name}, but draws nothing; call it at the end")
        player.check_frame()
    return player.scene()


def read_c(source: Source, options: ReadOptions) -> Scene:
    player = _Player(source, options)
    interpreter = player.interpreter
    interpreter.allow_steps(_STEPS_PER_BYTE_OF_C * len(source.data))
    with contextlib.suppress(_EndOfFrame):
        player.run()
        functions = interpreter.functions
        names = [name[:-5] for name in functions if name.endswith("_draw")]
        names = [name for name in names if name + "_init" in functions]
        if not names and functions:
            raise MaskportError(
                "a C file must have NAME_init and NAME_draw, as maskport writes them"
            )
        for name in names[:1]:
            for member in player.members[:1]:
                player.vg.resize(member.width, member.height)
            interpreter.call(name + "_init")
            interpreter.call(name + "_draw", 0, 0)
        player.check_frame()
    return player.scene()
