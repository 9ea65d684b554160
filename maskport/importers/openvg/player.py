"""OpenVG logs, and the C files that maskport writes, run on a model of an OpenVG context."""

import contextlib
from typing import Any

from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import MaskportError, excerpt
from maskport.base.options import ReadOptions
from maskport.geometry import Affine
from maskport.importers.openvg import mask_calls, vgu_calls  # noqa: F401 (they register calls)
from maskport.importers.openvg.context import Context
from maskport.importers.openvg.expressions import Expressions
from maskport.importers.openvg.history import content
from maskport.importers.openvg.statements import EndOfFrame, Interpreter
from maskport.importers.openvg.tokens import Preprocessor, Token
from maskport.io.files import Source
from maskport.io.openvg.enums import LEAST_SCISSOR_RECTS
from maskport.ir import Group, Scene


def _constant(tokens: list[Token]) -> Any:
    try:
        return Expressions(tokens).value()
    except MaskportError as error:
        error.line = tokens[0].line
        raise


class _Player:
    def __init__(self, source: Source, options: ReadOptions, has_functions: bool) -> None:
        self._options, self._frames = options, 0
        self.diagnostics = Diagnostics(source.name)
        text = source.text(self.diagnostics, options.encoding)
        tokens = Preprocessor(options.defines or {}, _constant).tokens(text)
        scissors = options.max_scissor_rects or LEAST_SCISSOR_RECTS
        self.vg = Context(self.diagnostics, scissors, options.surface_mask)
        self.interpreter = Interpreter(tokens, self.vg.execute, self._pragma, has_functions)
        sizes = (
            token for token in tokens if token.kind == "pragma" and token.value[:1] == ["surface"]
        )
        if first := next(sizes, None):
            try:
                self._pragma(first.value)
            except MaskportError as error:
                error.line = first.line
                raise
        elif options.width and options.height:
            self.vg.resize(max(1, round(options.width)), max(1, round(options.height)))
        else:
            raise MaskportError(
                'the surface has no size: add "#pragma maskport surface W H", or give --width and --height'
            )

    def _pragma(self, words: list[Any]) -> None:
        match words:
            case ["surface", int(width), int(height), *flags] if min(
                width, height
            ) > 0 and flags in ([], ["nomask"]):
                self.vg.resize(width, height)
                self.vg.has_mask = self._options.surface_mask and not flags
            case ["max_scissor_rects", int(count)] if count > 0:
                self.vg.state["VG_MAX_SCISSOR_RECTS"] = self._options.max_scissor_rects or count
            case ["frame", *_]:
                self._frames += 1
                if self._frames == self._options.frame:
                    raise EndOfFrame
            case _:
                said = excerpt(" ".join(map(str, words)))
                raise MaskportError(
                    f'"#pragma maskport {said}" is not surface W H [nomask], max_scissor_rects N or frame'
                )

    def run(self) -> None:
        with contextlib.suppress(EndOfFrame):
            self.interpreter.run()
            if (self._options.frame or 1) > max(self._frames, 1):
                raise MaskportError(
                    f"there is no frame {self._options.frame}; the log has {max(self._frames, 1)}"
                )

    def scene(self) -> Scene:
        box = self.vg.box
        root = Group(content(self.vg.surface, box), Affine(1, 0, 0, -1, 0, box.height))
        scene = Scene(box.width, box.height, (root,), diagnostics=self.diagnostics.all())
        return scene.resized(self._options.width, self._options.height)


def read(source: Source, options: ReadOptions) -> Scene:
    player = _Player(source, options, has_functions=False)
    player.run()
    return player.scene()


def read_c(source: Source, options: ReadOptions) -> Scene:
    player = _Player(source, options, has_functions=True)
    player.run()
    functions = player.interpreter.functions
    names = [
        name[:-5]
        for name in functions
        if name.endswith("_draw") and name[:-4] + "init" in functions
    ]
    if not names and functions:
        raise MaskportError("a C file must have NAME_init and NAME_draw, as maskport writes them")
    for name in names[:1]:
        with contextlib.suppress(EndOfFrame):
            player.interpreter.call(name + "_init", [], 0)
            player.interpreter.call(name + "_draw", [0, 0], 0)
    return player.scene()
