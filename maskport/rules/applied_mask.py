"""What the tests of clips and masks want to know. Each fact is worked out once, when asked for."""

from __future__ import annotations

from functools import cached_property

from maskport.editing.cut_space import filtered
from maskport.editing.editor import Editor
from maskport.editing.live import GRAPHICS
from maskport.editing.mask_uses import MaskUse
from maskport.geometry import EVERYWHERE, Box
from maskport.importers.style.cascade import Element
from maskport.importers.svg.for_editing import TAGS, Style, uses_box_units
from maskport.ir import Content, Geometry, Image, Mask, Node, Shape
from maskport.ir.masks import factors
from maskport.ir.paints import colors_of
from maskport.ir.walk import values
from maskport.passes.recolor import drawn


class AppliedMask:
    """A clip or a mask on one element. A fact that cannot be known raises Keep."""

    def __init__(self, editor: Editor, use: MaskUse) -> None:
        self.editor, self.document, self.use, self.item = editor, editor.document, use, use.item
        kind = "mask" if use.name == "mask" else "clipPath"
        found = (each for each in use.definitions(editor) if self.document.tag(each) == kind)
        self.definition: Element | None = next(found, None) if use.text.count("(") < 2 else None
        """Its <mask> or <clipPath>, unless it is made of CSS shapes or images."""

    @property
    def is_on_group(self) -> bool:
        return self.item.kind not in (*TAGS, "image")

    @property
    def is_on_shifted_use(self) -> bool:
        item, length = self.item, self.document.length
        return item.kind == "use" and any(length(item.element, name, item.context) for name in "xy")

    def has_box_units(self, attribute: str, default: bool) -> bool:
        return self.definition is not None and uses_box_units(self.definition, attribute, default)

    @property
    def is_in_defs(self) -> bool:
        above = () if self.definition is None else self.definition.iterancestors()
        return "defs" in map(self.document.tag, above)

    @cached_property
    def children(self) -> list[Element]:
        """Those that count in a clip."""
        found = () if self.definition is None else self.definition
        return [child for child in found if self.document.tag(child) in (*TAGS, "use", "text")]

    @cached_property
    def members(self) -> list[tuple[Element, str, Style]]:
        """The children and what they refer to, each with its tag and its style."""
        document = self.document
        found = self._with_linked(self.children)
        return [(each, document.tag(each), document.style_in_place(each)) for each in found]

    def _with_linked(self, elements: list[Element]) -> list[Element]:
        linked = map(self.editor.drawing.linked, elements)
        return [*elements, *(element for element in linked if element is not None)]

    @cached_property
    def is_degenerate(self) -> bool:
        """Browsers have rules for these, which few other renderers follow."""
        document, definition = self.document, self.definition
        if definition is None:
            return False
        art = [e for e in definition.iterdescendants("{*}*") if document.tag(e) in GRAPHICS]
        return (
            definition in self.editor.drawing.diagnostics.irregular
            or document.style_in_place(definition)["mask-image"] not in (None, "none")
            or any(
                style["display"] == "none" or style["visibility"] != "visible"
                for style in map(document.style_in_place, self._with_linked(art))
            )
            or self.use.mask(self.editor, EVERYWHERE)[0].bounds.is_empty
        )

    @cached_property
    def _mask(self) -> Mask | None:
        art = Box.around(node.bounds for node in filtered(self.item))
        return None if self.definition is None else self.use.mask(self.editor, art)[0]

    @cached_property
    def _content(self) -> Content | None:
        found = values([self._mask]) if self._mask else ()
        return next((value for value in reversed(list(found)) if isinstance(value, Content)), None)

    @cached_property
    def art(self) -> list[Node]:
        """All that is drawn in a <mask>."""
        return list(drawn(self._content.children)) if self._content else []

    @cached_property
    def channel(self) -> str:
        """What is read of that art; nothing if it is white, as every channel then reads alike."""
        paints = (node.paint for node in self.art if isinstance(node, Shape))
        is_white = not any(isinstance(node, Image) for node in self.art) and all(
            min(color[:3]) == 1 for paint in paints for color in colors_of(paint)
        )
        return "" if is_white or not self._content else self._content.channel

    @property
    def has_region(self) -> bool:
        """Whether the rectangle of a <mask> cuts anything off."""
        return bool(self._mask and any(isinstance(part, Geometry) for part in factors(self._mask)))
