"""Take the masks out of an SVG file, and leave the rest of it as it was."""

import os
import warnings
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Annotated, Literal, NamedTuple, TypedDict, Unpack

from maskport.api.tools import Renderers
from maskport.base import limits, progress
from maskport.base.diagnostics import Diagnostic, Diagnostics
from maskport.base.errors import MaskportError
from maskport.base.keywords import documented
from maskport.base.limits import Limits
from maskport.base.options import Options, ReadOptions, StrPath
from maskport.base.target import Target
from maskport.geometry import Box
from maskport.io.encodings import decode_as_written
from maskport.io.files import Input, name_of, open_source
from maskport.pipeline.idle_options import accepted
from maskport.rules.targets import WEB
from maskport.tools import known
from maskport.tools.tool_files import Tool

if TYPE_CHECKING:
    from maskport.editing.pages.usage import Usage
    from maskport.tools.renderer import RendererSpec, ToolRenderer
    from maskport.verification.results import Comparison

# Enough for an icon or a logo in print; `width` and `height` ask for another size.
_BITMAP_SIDE = 1024

ToolSpec = known.ToolName | StrPath | Tool
Verdict = Literal["predicted", "confirmed", "uncertain", "wrong"]
OWN_DEFAULTS = {
    **dict.fromkeys(("used_by", "renderer", "timeout")),
    **dict.fromkeys(("standalone", "confirm", "outline_text", "approximate"), False),
}


class RepairKeywords(TypedDict, total=False):
    used_by: Annotated[
        StrPath | Sequence[StrPath] | None,
        "The site's files and folders. Only the classes and ids that they mention are the page's.",
    ]
    standalone: Annotated[bool, "No page reaches into the file, as with <img>."]
    confirm: Annotated[bool, "Have the tool draw each attempt, through its built-in adapter."]
    renderer: Annotated[
        "RendererSpec | ToolRenderer | None",
        "Or through this command or function; see `open_renderer`.",
    ]
    timeout: Annotated[float | None, "How many seconds the tool may take for one picture."]
    outline_text: Annotated[
        bool, "Text that is cut, or that the tool draws wrong, becomes outlines."
    ]
    approximate: Annotated[bool, "Allow vector stand-ins for filters and soft masks, as losses."]
    rasterize: Annotated[bool, "Make a bitmap of each part that no exact edit mends."]
    width: Annotated[float | None, "Make those bitmaps for a picture of this width, in pixels."]
    height: Annotated[float | None, "Or for one of this height."]
    font_dir: Annotated[StrPath | list[StrPath] | None, "Look for fonts here first."]
    resource_dir: Annotated[StrPath | None, "Also allow linked files from this folder."]
    encoding: Annotated[str | None, "The input's text encoding, where it does not say."]
    limits: Annotated[Limits | None, "Bounds on the work that an input can ask for."]


class RepairOptions(NamedTuple):
    """Where the file is to be used. A batch sends this to its workers."""

    tool: Tool | Target | None = None
    standalone: bool = False
    usage: "Usage | None" = None
    outline_text: bool = False
    approximate: bool = False
    renderer: "ToolRenderer | None" = None

    def for_file(self, path: str, options: Options) -> "RepairOptions":
        """With no more of a large site than one file needs."""
        if self.usage is None or not os.path.isfile(path):
            return self
        try:
            with limits.guarded(path, options.limits or Limits()):
                return self._replace(usage=self.usage.about(open_source(path, options.read).data))
        except MaskportError:
            return self  # The repair meets the same error, and reports it.


def repair_options(
    tool: ToolSpec | None,
    standalone: bool = False,
    used_by: StrPath | Sequence[StrPath] | None = None,
) -> RepairOptions:
    """Reads the tool's file, and the site's."""
    found = None if tool is None else known.find(tool)
    if not used_by:
        return RepairOptions(found, standalone)
    from maskport.editing.pages.usage import read_usage

    return RepairOptions(found, standalone, read_usage(used_by))


@dataclass(frozen=True, repr=False)
class Repair:
    """What became of one file."""

    data: bytes = b""
    """The whole file, in its own encoding, and compressed if it was."""
    changed: bool = False
    diagnostics: tuple[Diagnostic, ...] = ()
    """Which masks stay and why, and what the tool still cannot draw."""
    done: Mapping[str, int] = field(default_factory=dict)
    """How many things were `removed`, `cut`, `faded`, `made plain`, `mended`, `outlined`,
    `set in another font`, `approximated` or `rasterized`."""
    file: str | None = None
    error: MaskportError | None = None
    """In a batch, why the file could not be repaired."""
    encoding: str | None = None
    source: bytes = b""
    """The input, if it changed."""
    outputs: tuple[str, ...] = ()
    """In a batch, the file that was written."""
    original: str | None = None
    """Where the input was kept, as an approximation that nobody asked for replaced it."""
    refused: bool = False
    """In a batch, whether `strict` met a loss, or Chromium a difference. Nothing is written then."""
    comparisons: "tuple[Comparison, ...]" = ()
    """Before against after, in each renderer that was asked for its opinion."""
    tool: Tool | None = None
    """The `name` and `version` of the tool that drew it, or for which it is predicted."""
    verdict: Verdict | None = None
    """`confirmed` or `wrong` if the tool drew `data`, and `uncertain` if we cannot draw all of the
    file ourselves. `predicted` if only its row was used. None without a tool."""

    @property
    def confirmed(self) -> bool:
        return self.verdict == "confirmed"

    @property
    def is_wrong(self) -> bool:
        return self.verdict == "wrong"

    @property
    def ok(self) -> bool:
        """Whether `data` is a verified stand-in for the input, which no tool was seen to draw
        wrong. It may still hold masks."""
        return self.error is None and not self.refused and not self.is_wrong

    @property
    def text(self) -> str:
        data = zlib.decompress(self.data, wbits=31) if is_packed(self.data) else self.data
        return decode_as_written(data, Diagnostics(), self.encoding)

    def __repr__(self) -> str:
        state = "changed" if self.changed else "unchanged"
        return f"<Repair of {self.file or 'memory'}: {state}, {len(self.diagnostics)} diagnostics>"


def is_packed(data: bytes) -> bool:
    return data[:2] == b"\x1f\x8b"


def packed(data: bytes) -> bytes:
    return zlib.compress(data, 9, wbits=31)


@documented(RepairKeywords, **OWN_DEFAULTS)
def repair(
    source: Input, tool: ToolSpec | None = None, **options: Unpack[RepairKeywords]
) -> Repair:
    """Edit an SVG so that it needs no mask or clip, or so that `tool` draws it right.

    The source is a path, bytes or a file object. Nothing is written. Every edit is verified, and
    every byte that no edit concerns stays as it is. The tool is a name, the path of a tool file or
    the result of `probe`.
    """
    with Renderers() as renderers:
        return repair_with(source, *from_keywords(tool, options, renderers))


def from_keywords(
    tool: ToolSpec | None, options: RepairKeywords, renderers: Renderers
) -> tuple[RepairOptions, Options]:
    rasterize = options.pop("rasterize", False)
    wanted = repair_options(tool, options.pop("standalone", False), options.pop("used_by", None))
    wanted = wanted._replace(outline_text=bool(options.pop("outline_text", False)))
    wanted = wanted._replace(approximate=bool(options.pop("approximate", False)))
    confirm, timeout = options.pop("confirm", False), options.pop("timeout", None)
    renderer = options.pop("renderer", None)
    settings = accepted(options, RepairKeywords, compares=False).writing(rasterize=rasterize)
    if confirm or renderer is not None:
        wanted = wanted._replace(renderer=renderers.get(renderer, tool, timeout))
    elif wanted.approximate and tool is None:
        warnings.warn("the option approximate does nothing here: it needs a tool", stacklevel=3)
    return wanted, settings


def _target_of(wanted: RepairOptions) -> Target:
    found = wanted.tool or (Tool("") if wanted.renderer else WEB)
    target = found if isinstance(found, Target) else found.target
    return target._replace(outlines_text=wanted.outline_text, approximates=wanted.approximate)


def _tool_of(wanted: RepairOptions) -> Tool | None:
    if wanted.renderer:
        return Tool(wanted.renderer.title, wanted.renderer.version)
    found = wanted.tool
    return (
        Tool(found.title)
        if isinstance(found, Target)
        else found and Tool(found.name, found.version)
    )


def _bitmap_side(frame: Box, options: ReadOptions) -> float:
    longer = max(frame.width, frame.height)
    asked = zip((options.width, options.height), (frame.width, frame.height))
    scale = max((size / own for size, own in asked if size), default=max(_BITMAP_SIDE / longer, 1))
    limits.check_size(frame.width * scale, frame.height * scale, "a bitmap")
    return longer * scale


def repair_with(source: Input, wanted: RepairOptions, options: Options) -> Repair:
    from maskport.editing.drawing import Drawing
    from maskport.editing.pages.page import Page
    from maskport.editing.pages.templates import is_left_as_template
    from maskport.repair.reporting import repaired

    tool = _target_of(wanted)
    page = Page(tool.is_page, tool.is_page and not wanted.standalone, wanted.usage)
    name, bounds = name_of(source), options.limits or Limits()
    with limits.guarded(name, bounds):
        opened = open_source(source, options.read)
        if not opened.data or opened.data.isspace():
            raise MaskportError("the file is empty")

    @limits.retried_when_deep
    @limits.guarded(name, bounds)
    def work() -> Repair:
        progress.tell("reading")
        diagnostics = Diagnostics(name)
        try:
            drawing = Drawing(opened, options.read, page)
        except MaskportError as error:
            if not (page.is_browser and is_left_as_template(opened.data, error, diagnostics)):
                raise
            return Repair(opened.data, False, diagnostics.all(), {}, name)
        side = _bitmap_side(drawing.frame, options.read) if options.write.rasterize else None
        verdict: Verdict | None = "predicted" if wanted.tool else None
        if wanted.renderer:
            from maskport.repair.confirming.ladder import confirmed

            row = None if isinstance(wanted.tool, Target) else wanted.tool or Tool("")
            (data, done), verdict = confirmed(
                drawing, tool, row, wanted.renderer, side, diagnostics
            )
        else:
            data, done = repaired(drawing, tool, side, diagnostics)
        result = Repair(data, data != opened.data, diagnostics.all(), dict(done), name)
        return replace(result, tool=_tool_of(wanted), verdict=verdict)

    result = replace(work(), encoding=options.read.encoding)
    if result.changed:
        result = replace(result, source=opened.packed or opened.data)
    if opened.packed is None:
        return result
    return replace(result, data=packed(result.data) if result.changed else opened.packed)
