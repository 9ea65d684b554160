"""Take the masks out of an SVG file, and leave the rest of it as it was."""

import os
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Annotated, NamedTuple, TypedDict, Unpack

from maskport.base import limits, progress
from maskport.base.diagnostics import Diagnostic, Diagnostics
from maskport.base.errors import MaskportError, excerpt
from maskport.base.keywords import documented
from maskport.base.limits import Limits
from maskport.base.options import Options, ReadOptions, StrPath
from maskport.geometry import Box
from maskport.io.encodings import decode_as_written
from maskport.io.files import Input, name_of, open_source
from maskport.pipeline.idle_options import accepted
from maskport.rules.named_tools import TOOLS, ToolName
from maskport.rules.targets import WEB

if TYPE_CHECKING:
    from maskport.editing.pages.usage import Usage
    from maskport.verification.results import Comparison

# Enough for an icon or a logo in print; `width` and `height` ask for another size.
_BITMAP_SIDE = 1024


class RepairKeywords(TypedDict, total=False):
    used_by: Annotated[
        StrPath | Sequence[StrPath] | None,
        "The site's files and folders. Only the classes and ids that they mention are the page's.",
    ]
    standalone: Annotated[bool, "No page reaches into the file, as with <img>."]
    outline_text: Annotated[
        bool, "Text that is cut, or that the tool draws wrong, becomes outlines."
    ]
    rasterize: Annotated[bool, "Make a bitmap of each part that no exact edit mends."]
    width: Annotated[float | None, "Make those bitmaps for a picture of this width, in pixels."]
    height: Annotated[float | None, "Or for one of this height."]
    font_dir: Annotated[StrPath | list[StrPath] | None, "Look for fonts here first."]
    resource_dir: Annotated[StrPath | None, "Also allow linked files from this folder."]
    encoding: Annotated[str | None, "The input's text encoding, where it does not say."]
    limits: Annotated[Limits | None, "Bounds on the work that an input can ask for."]


class RepairOptions(NamedTuple):
    """Where the file is to be used. A batch sends this to its workers."""

    tool: str | None = None
    standalone: bool = False
    usage: "Usage | None" = None
    outline_text: bool = False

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
    tool: str | None, standalone: bool = False, used_by: StrPath | Sequence[StrPath] | None = None
) -> RepairOptions:
    """Checks the tool's name, and reads the site's files."""
    if tool is not None and tool not in TOOLS:
        raise MaskportError(f'unknown tool "{excerpt(tool)}"; the tools are {", ".join(TOOLS)}')
    if not used_by:
        return RepairOptions(tool, standalone)
    from maskport.editing.pages.usage import read_usage

    return RepairOptions(tool, standalone, read_usage(used_by))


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

    @property
    def ok(self) -> bool:
        """Whether `data` is a verified stand-in for the input. It may still hold masks."""
        return self.error is None and not self.refused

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


@documented(RepairKeywords, used_by=None, standalone=False, outline_text=False)
def repair(
    source: Input, tool: ToolName | None = None, **options: Unpack[RepairKeywords]
) -> Repair:
    """Edit an SVG so that it needs no mask or clip, or so that `tool` draws it right.

    The source is a path, bytes or a file object. Nothing is written. Every edit is verified, and
    every byte that no edit concerns stays as it is.
    """
    return repair_with(source, *from_keywords(tool, options))


def from_keywords(tool: str | None, options: RepairKeywords) -> tuple[RepairOptions, Options]:
    rasterize = options.pop("rasterize", False)
    wanted = repair_options(tool, options.pop("standalone", False), options.pop("used_by", None))
    wanted = wanted._replace(outline_text=bool(options.pop("outline_text", False)))
    return wanted, accepted(options, RepairKeywords, compares=False).writing(rasterize=rasterize)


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
    from maskport.repair.rounds import repaired

    tool = TOOLS[wanted.tool] if wanted.tool else WEB
    tool = tool._replace(outlines_text=wanted.outline_text)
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
        data, done = repaired(drawing, tool, side, diagnostics)
        return Repair(data, data != opened.data, diagnostics.all(), dict(done), name)

    result = replace(work(), encoding=options.read.encoding)
    if result.changed:
        result = replace(result, source=opened.packed or opened.data)
    if opened.packed is None:
        return result
    return replace(result, data=packed(result.data) if result.changed else opened.packed)
