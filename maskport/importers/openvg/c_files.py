"""The C files that maskport writes. They are read by running them, as firmware would."""

import contextlib
from collections.abc import Sequence
from functools import partial

from maskport.base.errors import MaskportError
from maskport.base.options import ReadOptions
from maskport.importers.openvg.player import EndOfFrame, Player
from maskport.io.bundles import MemberReaders
from maskport.io.files import Source
from maskport.ir import Scene

# A file's player takes steps for each row of its tables, so its allowance grows with them.
_STEPS_PER_CHARACTER = 200
_SHEET_WIDTH = 2048


def _prefix(player: Player) -> str | None:
    """The NAME of NAME_init and NAME_draw; None if the text is a log without functions."""
    functions = player.interpreter.functions
    names = (name.removesuffix("_draw") for name in functions if name.endswith("_draw"))
    prefix = next((name for name in names if name + "_init" in functions), None)
    if prefix is None and (functions or player.members):
        raise MaskportError("a C file must have NAME_init and NAME_draw, as maskport writes them")
    player.interpreter.allow_steps(_STEPS_PER_CHARACTER * player.text.length)
    return prefix


def _sheet(sizes: Sequence[tuple[int, int]]) -> tuple[int, int, list[tuple[int, int]]]:
    """Its width and height, and each member's lower left corner, with y down."""
    corners = []
    x = top = right = bottom = 0
    for width, height in sizes:
        if x and x + width > _SHEET_WIDTH:
            x, top = 0, bottom
        corners.append((x, top + height))
        x += width
        right, bottom = max(right, x), max(bottom, top + height)
    return right, bottom, corners


def read_c(source: Source, options: ReadOptions) -> Scene:
    """The members of a bundle stand side by side in rows, with their tops level."""
    player = Player(source, options)
    with contextlib.suppress(EndOfFrame):
        player.run()
        prefix, members = _prefix(player), player.members
        if members:
            width, height, corners = _sheet([member[1:] for member in members])
            player.start_afresh(width, height)
            player.interpreter.call(f"{prefix}_init")
            for index, (x, bottom) in enumerate(corners):
                player.interpreter.call(f"{prefix}_draw", index, x, height - bottom)
        elif prefix is not None:
            player.interpreter.call(f"{prefix}_init")
            player.interpreter.call(f"{prefix}_draw", 0, 0)
        player.check_frame()
    return player.scene(options)


def read_bundle(source: Source, options: ReadOptions) -> MemberReaders:
    player = Player(source, options._replace(frame=None))
    player.run()
    if not (members := player.members):
        return {}
    prefix = _prefix(player)
    player.start_afresh(max(m.width for m in members), max(m.height for m in members))
    player.interpreter.call(f"{prefix}_init")

    def load(index: int, options: ReadOptions) -> Scene:
        player.start_afresh(*members[index][1:])
        player.interpreter.call(f"{prefix}_draw", index, 0, 0)
        return player.scene(options)

    return {member.name: partial(load, index) for index, member in enumerate(members)}
