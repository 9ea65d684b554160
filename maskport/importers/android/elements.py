"""An element's attributes as values. What aapt2 or the platform would refuse is an error here."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

from lxml import etree

from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import MaskportError, excerpt
from maskport.geometry import Path
from maskport.geometry.path import LARGEST
from maskport.geometry.pathdata import ARITY, NUMBER, CommandPen, leading_numbers, parse_path
from maskport.importers.android.resources import Resources
from maskport.io.android import AAPT, ANDROID, TEXT_COLOR_ATTRIBUTE, TOOLS
from maskport.ir import BLACK, Color
from maskport.ir.paints import TEXT_COLOR, LiveColor

T = TypeVar("T")

_DP_PER_UNIT = {"dp": 1, "dip": 1, "sp": 1, "px": 1, "in": 160, "mm": 160 / 25.4, "pt": 160 / 72}
_HEX_COLOR = re.compile(r"#([0-9a-fA-F]{3,4}|[0-9a-fA-F]{6}|[0-9a-fA-F]{8})")
_TEXT_COLOR = re.compile(rf"\?(?:android:)?(?:attr/)?{TEXT_COLOR_ATTRIBUTE}")
_APP = "http://schemas.android.com/apk/res-auto"
_MOST_COLOR_FILES = 20
_COMMAND = re.compile(r"([MLHVCSQTAZ])([^MLHVCSQTAZ]*)", re.IGNORECASE)


@dataclass
class Element:
    xml: Any
    resources: Resources
    diagnostics: Diagnostics
    via: tuple[tuple[str, int], ...] = ()
    """In another file: each reference that led here, with its line."""
    _read: set[str] = field(default_factory=set)

    @property
    def tag(self) -> str:
        return self.xml.tag.replace(f"{{{AAPT}}}", "aapt:")

    @property
    def line(self) -> int:
        """In the drawable."""
        return self.via[0][1] if self.via else self.xml.sourceline or 0

    def children(self) -> Iterator[Element]:
        for child in self.xml.iterfind("*"):
            yield Element(child, self.resources, self.diagnostics, self.via)

    def error(self, cause: str) -> MaskportError:
        where = f" on line {self.xml.sourceline} of {self.via[-1][0]}" if self.via else ""
        return MaskportError(f"<{excerpt(self.tag)}>{where} {cause}", line=self.line)

    def report(self, code: str, *details: object) -> None:
        self.diagnostics.add(code, *details, line=self.line)

    def report_as_unknown(self) -> None:
        self.report("unsupported-element", f"<{self.tag}>")

    def report_unread_attributes(self) -> None:
        for key in self.xml.attrib:
            name = etree.QName(key)
            if name.namespace == ANDROID and name.localname not in self._read:
                self.report("unsupported-property", f"android:{name.localname} on <{self.tag}>")
            elif name.namespace not in (ANDROID, TOOLS):
                self.report("unsupported-property", f"{name.localname} on <{self.tag}>")

    def has(self, name: str) -> bool:
        return f"{{{ANDROID}}}{name}" in self.xml.attrib

    def require(self, *names: str) -> None:
        for name in names:
            if not self.has(name):
                raise self.error(f"needs android:{name}")

    def text(self, name: str) -> str | None:
        self._read.add(name)
        text = self.xml.get(f"{{{ANDROID}}}{name}")
        text = self.resources.resolved(text.strip()) if text is not None else None
        return None if text == "@null" else text

    def _literal(self, name: str, stand_in: object) -> str | None:
        text = self.text(name)
        if text and text[0] in "@?":
            self.report("unresolved-resource", f"{text} in android:{name}", stand_in)
            return None
        return text

    def _invalid(self, name: str, wanted: str) -> MaskportError:
        return self.error(f'has android:{name}="{excerpt(self.text(name))}", which is not {wanted}')

    def number(self, name: str, default: float = 0.0) -> float:
        text = self._literal(name, f"{default:g}")
        if text is None:
            return default
        if not re.fullmatch(NUMBER, text) or abs(float(text)) > LARGEST:
            raise self._invalid(name, "a number")
        return float(text)

    def fraction(self, name: str) -> float:
        return min(max(self.number(name, 1.0), 0.0), 1.0)

    def size(self, name: str, stand_in: float) -> float:
        """In dp, which are the scene's pixels."""
        text = self._literal(name, f"{stand_in:g}dp")
        if text is None:
            return stand_in
        found = re.fullmatch(rf"({NUMBER})([a-z]+)", text)
        if not found or found[2] not in _DP_PER_UNIT or float(found[1]) <= 0:
            raise self._invalid(name, "a positive size such as 24dp")
        return float(found[1]) * _DP_PER_UNIT[found[2]]

    def choice(self, name: str, choices: Mapping[str, T]) -> T:
        """The first choice is the default."""
        default = next(iter(choices))
        text = self._literal(name, default)
        if text is not None and text not in choices:
            raise self._invalid(name, f"one of {', '.join(choices)}")
        return choices[text or default]

    def color_file(self, name: str) -> Element | None:
        """The root of the file in res/color that an attribute refers to."""
        text = self.text(name) or ""
        root = self.resources.color_file(text)
        if root is None:
            return None
        if text in dict(self.via) or len(self.via) > _MOST_COLOR_FILES:
            raise self.error(f"refers to {text}, which leads to no colour")
        return Element(root, self.resources, self.diagnostics, (*self.via, (text, self.line)))

    def selected_color(self) -> Color | None:
        """Of a <selector>: the first item that suits a view which is enabled and no more."""
        items = [item for item in self.children() if item.tag == "item"]
        if items and items[0]._states():
            why = "the colour of an enabled view at rest stands for every state"
            self.report("target-approximates", self.via[-1][0] if self.via else "<selector>", why)
        at_rest = (
            item
            for item in items
            if all(is_on == (state == "state_enabled") for state, is_on in item._states().items())
        )
        item = next(at_rest, items[0] if items else None)
        if item is None or (color := item.color("color")) is None:
            return None
        # AppCompat reads `alpha` from the app's namespace too.
        if (alpha := item.xml.attrib.pop(f"{{{_APP}}}alpha", None)) and not item.has("alpha"):
            item.xml.set(f"{{{ANDROID}}}alpha", alpha)
        color = color.faded(item.fraction("alpha"))
        item.report_unread_attributes()
        return color

    def _states(self) -> dict[str, bool]:
        names = [etree.QName(key).localname for key in self.xml.attrib]
        states = {
            name: text == "true"
            for name, text in zip(names, self.xml.values())
            if name.startswith("state_")
        }
        self._read.update(states)
        return states

    def color(self, name: str) -> Color | None:
        text = self.text(name)
        if text is None:
            return None
        if (file := self.color_file(name)) and file.tag == "selector":
            return file.selected_color()
        if _TEXT_COLOR.fullmatch(text):
            self.report("target-note", f"{text} is read as currentColor, and drawn black")
            return LiveColor(BLACK, TEXT_COLOR)
        if self._literal(name, "black") is None:
            return BLACK
        if not _HEX_COLOR.fullmatch(text):
            raise self._invalid(name, "a colour: #RGB, #ARGB, #RRGGBB or #AARRGGBB")
        digits = "".join(2 * digit for digit in text[1:]) if len(text) < 6 else text[1:]
        alpha, *rgb = (byte / 255 for byte in bytes.fromhex(digits.rjust(8, "f")))
        return Color(*rgb).with_alpha(alpha)

    def path(self) -> Path:
        text = self._literal("pathData", "an empty path") or ""
        path = _android_path(text)
        if path is None:
            # Flags that are run together, as SVG optimizers write arcs, have only one meaning.
            path, valid = parse_path(text)
            if not valid:
                raise self._invalid("pathData", "path data")
        return path


def _android_path(text: str) -> Path | None:
    """Unlike SVG's, it need not start with a move, and an arc's flags may be any numbers."""
    if text and not _COMMAND.match(text):
        return None
    pen = CommandPen()
    for letter, rest in _COMMAND.findall(text):
        command = letter.upper()
        numbers, valid = leading_numbers(rest)
        arity = ARITY.get(command, 0)
        if not valid or (len(numbers) % arity if arity else numbers):
            return None
        if command == "A" and not {*numbers[3::7], *numbers[4::7]} <= {0, 1}:
            return None
        pen.draw(command, letter != command, numbers)
    path = pen.path()
    return path if len(path.verbs) == len(pen.verbs) else None
