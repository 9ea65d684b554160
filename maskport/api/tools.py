"""Ask a renderer what it lacks, and keep one ready for many repairs."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from typing import TYPE_CHECKING

from maskport.base.errors import MaskportError, excerpt
from maskport.base.options import StrPath

if TYPE_CHECKING:
    from maskport.tools.renderer import RendererSpec, ToolRenderer
    from maskport.tools.tool_files import Tool

Progress = Callable[[int, int], None]


def open_renderer(
    renderer: RendererSpec | None = None, *, tool: str | None = None, timeout: float | None = None
) -> ToolRenderer:
    """Start a renderer and try it on a control picture, to give it to many calls of `repair`.

    `renderer` is a command with {svg}, {width}, {height} and {png} or {pdf}, as one text or as a
    list of words. Or it is a function from (svg bytes, width, height) to a PNG or PDF as bytes, a
    Pillow image or a uint8 array. Without it, the built-in adapter of `tool` draws. `timeout` is in
    seconds for each picture, and does not apply to a function. Close the result, or use `with`.
    """
    from maskport.tools.adapters import ADAPTERS
    from maskport.tools.renderer import from_adapter, from_spec

    if renderer is not None:
        return from_spec(renderer, timeout)
    if not (isinstance(tool, str) and tool in ADAPTERS):
        cause = "no tool is named" if tool is None else f'"{excerpt(tool)}" has no built-in adapter'
        raise MaskportError(
            f"{cause}; give its command with --renderer, or with --for one of {', '.join(ADAPTERS)}"
        )
    return from_adapter(tool, timeout)


class Renderers(ExitStack):
    """Those of one run: each starts when it is first needed, and all end together."""

    def __init__(self) -> None:
        super().__init__()
        self._opened: dict[object, ToolRenderer] = {}

    def get(
        self, renderer: RendererSpec | ToolRenderer | None, tool: object, timeout: float | None
    ) -> ToolRenderer:
        from maskport.tools.renderer import ToolRenderer

        if isinstance(renderer, ToolRenderer):
            return renderer  # Its owner closes it.
        name = None if renderer is not None or tool is None else str(tool)
        key = repr(renderer), name, timeout
        if key not in self._opened:
            self._opened[key] = self.enter_context(
                open_renderer(renderer, tool=name, timeout=timeout)
            )
        return self._opened[key]


def named(found: Tool, name: str | None, version: str | None) -> Tool:
    return replace(found, name=name or found.name, version=version or found.version)


def probe(
    renderer: RendererSpec | ToolRenderer | None = None,
    *,
    tool: str | None = None,
    name: str | None = None,
    version: str | None = None,
    timeout: float | None = None,
    progress: Progress | None = None,
) -> Tool:
    """Have a renderer draw the probe of every rule. The result serves `repair` as its tool.

    `renderer`, `tool` and `timeout` are as for `open_renderer`. `name` and `version` are for
    messages. `progress` is told how many probes are done, and of how many. Nothing is written:
    the result's `text` is the tool file.
    """
    from maskport.tools.probing import probed

    with Renderers() as renderers:
        return named(probed(renderers.get(renderer, tool, timeout), progress), name, version)


def write_probes(folder: StrPath) -> list[str]:
    """Write every probe as an SVG file, for a tool that no program can call. Gives their paths."""
    from maskport.tools import probing

    return probing.write_probes(folder)


def read_probes(folder: StrPath, *, name: str | None = None, version: str | None = None) -> Tool:
    """Judge the pictures that a tool drew of them: NAME.png or NAME.pdf for each NAME.svg."""
    from maskport.tools import probing

    return named(probing.read_probes(folder)[0], name, version)
