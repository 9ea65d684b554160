"""One SVG document: its elements by id, their styles, and the bookkeeping of references."""

from __future__ import annotations

import copy
import math
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeVar

from maskport.base import limits
from maskport.base.diagnostics import Diagnostics
from maskport.base.options import ReadOptions
from maskport.geometry import EMPTY, IDENTITY, Affine, Box, Path
from maskport.geometry.pathdata import leading_numbers
from maskport.importers.style.cascade import Cascade, Declaration, Element, Rollback
from maskport.importers.style.values import Invalid, Units, Unsupported, length, usable
from maskport.importers.svg import live
from maskport.importers.svg.markup import SVG, XLINK
from maskport.importers.svg.properties import ATTRIBUTES, INITIAL_STYLE, Style
from maskport.io.files import Source
from maskport.ir import Bitmap, Node, Paint

if TYPE_CHECKING:
    from maskport.importers.style.image_layers import Picture
    from maskport.importers.svg.fonts import FontLibrary

T = TypeVar("T")

_ANIMATION = frozenset(("animate", "animateTransform", "animateMotion", "animateColor", "set"))
_ASPECT = re.compile(r"(?:defer\s+)?(none|xM(?:in|id|ax)YM(?:in|id|ax))(?:\s+(meet|slice))?")
_ACROSS = frozenset(("x", "width", "cx", "rx", "x1", "x2", "fx", "dx", "refX", "markerWidth"))
_DOWN = frozenset(("y", "height", "cy", "ry", "y1", "y2", "fy", "dy", "refY", "markerHeight"))
# The root's viewBox is asked for half a dozen times.
_view_numbers = lru_cache(maxsize=16)(leading_numbers)
_SVG_PREFIX = f"{{{SVG}}}"
_RECENT = 512
_XLINK_HREF = f"{{{XLINK}}}href"
_XML_SPACE = "{http://www.w3.org/XML/1998/namespace}space"


class Context(NamedTuple):
    """What an element takes from the place where it is drawn."""

    style: Style
    viewport: Box
    ctm: Affine = IDENTITY
    context_paint: Callable[[str], Paint | None] | None = None


Extent = Callable[[bool], Box]
"""An element's bounding box, with or without its stroke. It is worked out only on demand."""


def no_extent(_: bool) -> Box:
    return EMPTY


class Built(NamedTuple):
    nodes: tuple[Node, ...] = ()
    extent: Extent = no_extent


class Placement(NamedTuple):
    """An element as it was built: what a `Watcher` hears of it."""

    style: Style
    matrix: Affine
    content: Built
    whole: Built


class _Recent(dict[Any, T]):
    """For what holds styles, which take kilobytes each. When it is full, it starts anew."""

    def keep(self, key: Any, value: T) -> None:
        if len(self) >= _RECENT:
            self.clear()
        self[key] = value


class _Totals:
    """What counts towards the limits, in a document and in the images inside it."""

    nodes = pixels = 0


class _Closing:
    """Takes the last off a list, in a third of the time that `contextmanager` would need."""

    def __init__(self, opened: list[Element]) -> None:
        self._opened = opened

    def __enter__(self) -> None:
        pass

    def __exit__(self, *_: object) -> None:
        self._opened.pop()


class Watcher(Protocol):
    """Told of each element as it is built, for code that edits the source."""

    def enter(self, element: Element, use: Element | None) -> None: ...

    def leave(self, context: Context, matrix: Affine, content: Built, whole: Built) -> None: ...


class Document:
    def __init__(
        self,
        root: Element,
        source: Source,
        options: ReadOptions,
        diagnostics: Diagnostics,
        cascade: Cascade,
        outer: Document | None = None,
    ) -> None:
        self.root, self.source, self.options = root, source, options
        self.diagnostics, self.cascade = diagnostics, cascade
        self.window = Box(0, 0, 300, 150)
        self.root_font_size = 16.0
        self.mask_units: dict[str, str] = {}
        self.fonts: FontLibrary | None = None
        self.ids: dict[str, Element] = {}
        self.pictures: dict[tuple[str, bool], Picture] = {}
        self.bitmaps: dict[str, tuple[Bitmap, bool]] = {}
        """Those that have been decoded, by their URL, and whether each is animated."""
        self.paths: dict[str, tuple[Path, bool]] = {}
        """Path data that has been read, and whether it was valid."""
        self.invalid: dict[Element, dict[Declaration, None]] = {}
        """The names and values that were ignored as invalid."""
        self.cut_short: set[Element] = set()
        """The shapes whose path data or points have an error."""
        self.cyclic_uses: set[Element] = set()
        self.is_described = False
        self.own_classes = cascade.class_names
        self.watcher: Watcher | None = None
        self.live_values: dict[str, int] = {}
        """Those that are no colours, which the IR holds only as they are now; with their lines."""
        self.outermost = set() if root.tag == "html" else {root}
        """The elements that a page's rules meet first: the root, and the symbols of a sprite."""
        self.comments: tuple[str, ...] = ()
        self.shadow_trees: Mapping[Element, Element] = {}
        """In a page, their roots by their hosts."""
        # An image is a document of its own, which no page styles.
        self.is_in_page = outer is None
        self._handed_down = live.PAGE_STYLE if self.is_in_page else INITIAL_STYLE
        self._totals: _Totals = outer._totals if outer else _Totals()
        self._active: list[Element] = outer._active if outer else []
        self._styles: dict[Element, Style] = {}
        self.reports = 0
        """How many diagnostics its elements have caused, repeated ones too."""
        # Each entry holds the parent's style, so that its id in the key stays its own.
        self.placements: _Recent[tuple[Style, Placement]] = _Recent()
        """Shapes inside a <use>, by their element, their parent's style and their viewport."""
        self._children: _Recent[tuple[Style, Style, list[str]]] = _Recent()
        self._resources: dict[Element, bool] = {}
        self._local_names: dict[object, str] = {}
        self._made: dict[Any, tuple[Any, int]] = {}
        # libxml2 gives no namespace to the elements that come out of an entity.
        self._bare_is_svg = root.tag[0] != "{" or bool(root.getroottree().docinfo.doctype)
        self.attribute_names: set[str] = set()
        """Those that any element has, which spares a search for the others."""
        self._index()
        self._tags = set(self._local_names.values())

    def elements(self, *tags: str) -> list[Element]:
        """Its SVG elements of these names."""
        if self._tags.isdisjoint(tags):
            return []
        return [found for found in self.root.iter(["{*}" + tag for tag in tags]) if self.tag(found)]

    def for_member(self, diagnostics: Diagnostics) -> Document:
        """The same document, to draw one part of it with limits and diagnostics of its own."""
        member = copy.copy(self)
        member.diagnostics, member._totals, member._made = diagnostics, _Totals(), {}
        member.mask_units, member._styles, member.placements = {}, {}, _Recent()
        member._resources = {}
        return member

    def for_shadow_tree(self, host: Element, root: Element) -> Document:
        cascade = self.cascade.for_shadow_tree(root)
        tree = Document(root, self.source, self.options, self.diagnostics, cascade, self)
        tree.window, tree.root_font_size = self.window, self.root_font_size
        tree.mask_units, tree.shadow_trees = self.mask_units, self.shadow_trees
        tree.is_in_page, tree.outermost = True, set()
        tree._styles[root] = self.style_in_place(host)
        return tree

    def _index(self) -> None:
        handlers: set[str] = set()
        for element in self.root.iter("{*}*"):
            tag, names = self.tag(element), element.keys()
            if not self.attribute_names.issuperset(names):
                self.attribute_names.update(names)
                handlers.update([name for name in names if name[:2] == "on"])
            if "id" in names:
                self.ids.setdefault(element.get("id"), element)
            for name in filter(handlers.__contains__, names) if handlers and tag else ():
                self.report("script", element, f"the {name} attribute")
            if tag == "script":
                self.report("script", element, "<script>")
            elif tag in _ANIMATION:
                self.report("animation", element, f"<{tag}>")
            elif tag in ("title", "desc"):
                self.is_described = True
            elif tag in ("style", "link"):
                self.cascade.add_element(element, self.source)

    def tag(self, element: Element) -> str:
        """The element's name, or "" if it is not in SVG's namespace."""
        tag = element.tag
        if (name := self._local_names.get(tag)) is None:
            name = self._local_names[tag] = self._local_name(tag)
        return name

    def _local_name(self, tag: object) -> str:
        if not isinstance(tag, str):
            return ""
        if tag[0] == "{":
            return tag[len(_SVG_PREFIX) :] if tag.startswith(_SVG_PREFIX) else ""
        return tag if self._bare_is_svg else ""

    def report(self, code: str, element: Element, *details: object) -> None:
        self.reports += 1
        self.diagnostics.add(code, *details, line=element.sourceline)

    def complain(self, element: Element, name: str, text: object, error: Invalid) -> None:
        code = "unsupported-property" if isinstance(error, Unsupported) else "invalid-value"
        self._reject(element, code, name, str(text))

    def _reject(self, element: Element, code: str, name: str, text: str) -> None:
        self.report(code, element, f'{name} "{text}"')
        if code == "invalid-value":
            self.invalid.setdefault(element, {})[name, text] = None

    def styled(self, element: Element, parent: Style) -> Style:
        cascade, names = self.cascade, element.keys()
        declared = [(name, element.get(name).strip()) for name in names if name in ATTRIBUTES]
        if cascade.html and not cascade.has_presentation_attributes(element):
            declared = []
        if _XML_SPACE in names and (space := element.get(_XML_SPACE)):
            declared.append(("white-space", "pre" if space == "preserve" else "normal"))
        attributes = len(declared)
        declared += cascade.declarations(element)
        style, live_values = self._child_style(element, parent, declared, attributes)
        may_lose = style.others and (cascade.rules or self._may_lose(element, style))
        if may_lose or style.unread or (cascade.rules and cascade.is_uncertain(element)):
            from maskport.importers.style.reach import losses

            for code, what, line in losses(cascade, element, style):
                self.reports += 1
                self.diagnostics.add(code, what, line=line)
        for what in live_values:
            self.live_values.setdefault(what, element.sourceline)
        return style

    def _child_style(
        self, element: Element, parent: Style, declared: list[Declaration], attributes: int
    ) -> tuple[Style, list[str]]:
        """With its live values. Elements that declare the same in the same place share both."""
        is_outermost, reports = element in self.outermost, self.reports
        key = (id(parent), attributes, is_outermost, self.root_font_size, *declared)
        if known := self._children.get(key):
            return known[1:]
        complain = lambda name, text: self._reject(element, "invalid-value", name, text)
        registered, live_values = self.cascade.registered, []
        style = parent.child(declared, complain, self.root_font_size, registered, attributes)
        if declared and self.is_in_page:
            live_values = live.remember_css(style, parent, declared, is_outermost)
        if self.reports == reports and Rollback not in map(type, declared):
            self._children.keep(key, (parent, style, live_values))
        return style, live_values

    def _may_lose(self, element: Element, style: Style) -> bool:
        """Editors write a dozen properties of text on every path."""
        return style.concerns_shapes or self.tag(element) not in (
            "path",
            "rect",
            "circle",
            "ellipse",
        )

    def style_in_place(self, element: Element) -> Style:
        """The style that an element has where it stands, as masks and paint servers do."""
        if element not in self._styles:
            lineage = [element, *element.iterancestors()]
            limits.check("max_depth", len(lineage), "the nesting of elements", element.sourceline)
            style = self._handed_down
            for member in reversed(lineage):
                if member not in self._styles:
                    self._styles[member] = self.styled(member, style)
                style = self._styles[member]
        return self._styles[element]

    def href(self, element: Element) -> str | None:
        url = element.get("href")
        return element.get(_XLINK_HREF) if url is None else url

    def find(self, url: str, user: Element, *tags: str) -> Element | None:
        """The element that a URL names, if it has one of the tags and closes no cycle."""
        url = url.strip()
        if url and not url.startswith("#"):
            self.report("unreadable-resource", user, f'"{url[:80]}"', "it is in another document")
            return None
        target = self.ids.get(url[1:])
        if target is None and "%" in url:
            from urllib.parse import unquote

            target = self.ids.get(unquote(url[1:]))
        if target is None or (tags and not self._is_resource(target, tags)):
            self.report("broken-reference", user, f'"{url}"')
        elif target in self._active:
            self.report("reference-cycle", user, f'"{url}"')
        else:
            return target
        return None

    def _is_resource(self, element: Element, tags: tuple[str, ...]) -> bool:
        """Chromium finds no clip, mask or paint under `display: none`, unless that is on a <g>."""
        if self.tag(element) not in tags:
            return False
        if element not in self._resources:
            self._resources[element] = "none" not in [
                self.style_in_place(member)["display"]
                for member in (element, *element.iterancestors())
                if self.tag(member) != "g"
            ]
        return self._resources[element]

    def templates(self, element: Element, *tags: str) -> list[Element]:
        """The element, and those that it takes attributes from through href."""
        chain = [element]
        while (url := self.href(chain[-1])) is not None:
            target = self.find(url, chain[-1], *tags)
            if target is None or target in chain:
                break
            chain.append(target)
            limits.check("max_depth", len(chain), "the nesting of references", element.sourceline)
        return chain

    def inside(self, element: Element) -> AbstractContextManager[None]:
        what = "the nesting of elements or references"
        limits.check("max_depth", len(self._active) + 1, what, element.sourceline)
        self._active.append(element)
        return _Closing(self._active)

    @property
    def open_elements(self) -> Sequence[Element]:
        """The elements and definitions that are being built, the outermost first."""
        return self._active

    def count(self, nodes: int, element: Element) -> None:
        self._totals.nodes += nodes
        what = "the number of nodes after expanding references"
        limits.check("max_nodes", self._totals.nodes, what, element.sourceline)

    def count_pixels(self, box: Box) -> None:
        self._totals.pixels += int(box.width * box.height)
        limits.check("max_pixels", self._totals.pixels, "the size of all images together")

    def once(self, element: Element, variant: Any, make: Callable[[], T]) -> T:
        """Build what an element stands for once. Each use still counts towards the node limit."""
        key = (element, variant)
        if key in self._made:
            self.count(self._made[key][1], element)
        else:
            before = self._totals.nodes
            with self.inside(element):
                made = make()
            self._made[key] = made, self._totals.nodes - before
        return self._made[key][0]

    def units(self, style: Style) -> Units:
        return Units(style["font-size"], self.root_font_size, self.window.width, self.window.height)

    def measure(self, text: str, name: str, style: Style, viewport: Box) -> float:
        """A length in user units. The name says which way a percentage is measured."""
        digits = text.removesuffix("%")
        is_plain = digits.removeprefix("-").replace(".", "", 1).isdecimal() and len(text) < 30
        if is_plain and digits == text:
            return float(text)
        if name in _ACROSS or name in _DOWN:
            basis = viewport.width if name in _ACROSS else viewport.height
        else:
            basis = math.hypot(viewport.width, viewport.height) / math.sqrt(2)
        if is_plain:
            return usable(float(digits) * basis / 100)
        return length(text, basis, self.units(style))

    def optional_length(self, element: Element, name: str, context: Context) -> float | None:
        text = context.style.get(name) if name in context.style.own else element.get(name)
        if text is None or text.endswith(("auto", "-content", "stretch", "-available")):
            return None
        try:
            return self.measure(text, name, context.style, context.viewport)
        except Invalid as error:
            self.complain(element, name, text, error)
            return None

    def length(self, element: Element, name: str, context: Context, default: str = "0") -> float:
        value = self.optional_length(element, name, context)
        if value is not None:
            return value
        return 0.0 if default == "0" else self.measure(default, name, *context[:2])

    def view_box(self, element: Element) -> Box | None:
        text = element.get("viewBox")
        if text is None:
            return None
        values, valid = _view_numbers(text) if len(text) < 100 else leading_numbers(text)
        if valid and len(values) == 4 and min(values[2:]) >= 0 and sum(map(abs, values)) < 1e38:
            return Box.sized(*values)
        self.report("invalid-value", element, f'viewBox "{text}"')
        return None


def name_of(element: Element) -> str:
    return element.get("id") or element.get("data-name", "")


def aspect_of(element: Element) -> str:
    found = _ASPECT.fullmatch(element.get("preserveAspectRatio", "").strip())
    return f"{found[1]} {found[2] or 'meet'}" if found else "xMidYMid meet"


def holder(chain: list[Element], attribute: str) -> Element:
    """The first element of a template chain that has the attribute, or else the first of all."""
    for element in chain:
        if element.get(attribute) is not None:
            return element
    return chain[0]


def uses_box_units(element: Element, attribute: str, default: bool) -> bool:
    return {"objectBoundingBox": True, "userSpaceOnUse": False}.get(element.get(attribute), default)


UNIT_BOX = Box(0, 0, 1, 1)


def region_of(
    document: Document,
    chain: list[Element],
    context: Context,
    box: Box | None,
    defaults: tuple[str, str, str, str],
) -> Box:
    """The x, y, width and height of a mask, filter or pattern: in user units, or in a box's."""
    context = context if box is None else context._replace(viewport=UNIT_BOX)
    x, y, width, height = [
        document.length(holder(chain, name), name, context, default)
        for name, default in zip(("x", "y", "width", "height"), defaults)
    ]
    region = Box.sized(x, y, width, height)
    if region.is_empty or (box is not None and box.is_empty):
        return EMPTY
    return region if box is None else region.transformed(box.from_unit)
