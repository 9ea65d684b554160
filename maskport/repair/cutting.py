"""Take the masks out: walk down from each, and cut the elements that it hides part of.

Masks inside masked art are cut on the same walk, so that each shape is cut once, and each mask is
measured against the art as it was. An element that cannot be cut raises `Keep` and blames the
outermost mask that reaches it. That mask stays, and the walk is made again without it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from maskport.editing import expansion, outlining, shapes
from maskport.editing.changes import Reason, advice_in
from maskport.editing.cut_space import Cut, CutSpace, filtered
from maskport.editing.declarations import styled
from maskport.editing.drawing import Drawing, Item
from maskport.editing.editor import RASTERIZED, Edit, Editor, Keep, Outcome, copied
from maskport.editing.markup import Tag
from maskport.editing.mask_uses import Levels, MaskUse, label, levels_of, mask_uses_of
from maskport.editing.shapes import Piece
from maskport.geometry import IDENTITY, Affine, Box
from maskport.geometry.booleans import NOWHERE, BooleanError, Region
from maskport.importers.style.cascade import Element
from maskport.importers.svg.for_editing import TAGS
from maskport.ir import WHITE, Gradient, Group, Image, Node, Shape
from maskport.ir.masks import placed
from maskport.ir.nodes import any_blend, flood
from maskport.ir.paints import transformed_paint
from maskport.repair import bitmaps
from maskport.repair.cropping import cropped
from maskport.repair.mask_forms import is_drawn_right, is_left_whole
from maskport.repair.pieces import TOO_LARGE, Pieces, bytes_allowed

Part = tuple[float, Cut | None]
"""A level of the masks on one element, and where it holds."""


def without_masks(editor: Editor) -> Tag:
    editor.keeps_rules = True
    return editor.drawing.markup.edited(_Cutting(editor).free)


def with_cut_text_outlined(editor: Editor) -> Tag:
    """The text that alone keeps a mask, as outlines, which `without_masks` can then cut."""
    drawing, editor.keeps_rules = editor.drawing, True
    if next(drawing.document.root.iter("{*}text"), None) is None:
        return drawing.markup
    rehearsal = _Cutting(Editor(drawing, editor.tool), outlines_text=True)
    drawing.markup.edited(rehearsal.free)
    reasons = dict.fromkeys(rehearsal.text_to_outline(), "a mask or a clip cuts it")
    return outlining.with_outlines(editor, reasons)


class _Cutting:
    """One round of cuts over the whole file, which remembers the masks that have to stay."""

    def __init__(self, editor: Editor, outlines_text: bool = False) -> None:
        self._editor, self._drawing = editor, editor.drawing
        self._kept: set[Edit] = set()
        self.outlines_text = outlines_text
        self.crossed_text: list[tuple[Element, Edit]] = []
        """Text that could be cut as outlines, with the mask that would cut it."""

    @cached_property
    def mask_count(self) -> int:
        return sum(len(mask_uses_of(items[0])) for items in self._drawing.items.values())

    def text_to_outline(self) -> list[Element]:
        return [element for element, edit in self.crossed_text if edit not in self._kept]

    def free(self, tag: Tag) -> list[Tag]:
        """An element that no outer mask cuts, without the masks on it and in it."""
        if is_left_whole(self._editor, tag):
            return [tag]
        items = self._drawing.items.get(tag.element, [])
        mask_uses = [mask_use for item in items for mask_use in self.mask_uses(item)]
        if mask_uses:
            results = [
                _Walk(self, self._editor, item).element(tag, item)
                for item in self._drawing.unlike(tag.element)
            ]
            if len({"".join(part.text() for part in result) for result in results}) == 1:
                return results[0]
            for mask_use in mask_uses:
                self.keep(
                    mask_use, "it is drawn several times, and would be cut differently each time"
                )
        return [tag.edited(self.free)]

    def mask_uses(self, item: Item) -> list[MaskUse]:
        """The masks on an element that are still to be tried."""
        editor = self._editor
        return [
            mask_use
            for mask_use in mask_uses_of(item)
            if mask_use.edit not in self._kept
            and editor.allows(mask_use.edit)
            and not is_drawn_right(editor, mask_use)
        ]

    def has_kept(self, item: Item) -> bool:
        return len(self.mask_uses(item)) < len(mask_uses_of(item))

    def keep(self, mask_use: MaskUse, why: str) -> None:
        self._kept.add(mask_use.edit)
        self._editor.outcomes[mask_use.edit] = Outcome(label(mask_use.name, mask_use.text), why=why)


class _Walk:
    """From one outermost mask down. A matrix leads from an element's user space to the cut space."""

    def __init__(self, cutting: _Cutting, editor: Editor, top: Item) -> None:
        self._cutting, self._editor, self._drawing = cutting, editor, editor.drawing
        self._cut_space = CutSpace(editor, top)
        self._pieces = Pieces(editor, self._cut_space)

    def element(
        self, tag: Tag, item: Item, matrix: Affine = IDENTITY, cut: Cut | None = None
    ) -> list[Tag]:
        found: dict[MaskUse, Levels | None] = {}
        for mask_use in self._cutting.mask_uses(item):
            try:
                found[mask_use] = levels_of(self._editor, mask_use, self._cut_space, matrix)
            except (Keep, BooleanError) as error:
                self._cutting.keep(mask_use, error.args[0])
        if found:
            self._pieces.halos.enter(item, matrix)
        while True:
            try:
                return self._under(tag, item, matrix, cut, found) or self._remains_of(tag)
            except Keep as keep:
                blamed = next(
                    (mask_use for mask_use in found if mask_use.edit == keep.blamed), None
                )
                if blamed is None:
                    raise
                self._cutting.keep(blamed, keep.args[0])
                del found[blamed]

    def _remains_of(self, tag: Tag) -> list[Tag]:
        """Of an element that is hidden altogether: what others name, as in `begin="a.end"`."""
        if not any(self._editor.is_named(inner.get("id")) for inner in tag.walk()):
            return []
        name = tag.get("id")
        timing = (child for child in tag.tags if child.local_name.startswith(("animate", "set")))
        return [tag.new("g", {"id": name} if name else {}).holding(timing)]

    def _under(
        self,
        tag: Tag,
        item: Item,
        matrix: Affine,
        cut: Cut | None,
        found: dict[MaskUse, Levels | None],
    ) -> list[Tag]:
        editor = self._editor
        for mask_use in found:
            tag = editor.unmasked(tag, mask_use.name)
        is_layer = item.context.style["opacity"] < 1 or len(found) < len(mask_uses_of(item))
        if found and not is_layer and any_blend(item.content.nodes):
            tag = styled(tag, "isolation", "isolate")
        parts: list[Part] = [(1.0, cut)]
        for mask_use, levels in found.items():
            if levels:
                parts = self._parts(parts, mask_use, levels)
        result = self._in_levels(tag, item, matrix, parts)
        is_same = len(result) == 1 and result[0] is tag
        if cutters := [mask_use for mask_use, levels in found.items() if levels and not is_same]:
            self._check_growth(tag, result, cutters[0].edit)
        for mask_use, levels in found.items():
            done = "removed" if levels is None or is_same else "faded" if levels.fade else "cut"
            editor.outcomes[mask_use.edit] = Outcome(label(mask_use.name, mask_use.text), done)
        return result

    def _check_growth(self, tag: Tag, result: list[Tag], blamed: Edit) -> None:
        if self._editor.bitmap_side:
            return  # Bitmaps were asked for.
        own, new = len(tag.text()), sum(len(part.text()) for part in result)
        if new - own > bytes_allowed(self._editor, own, self._cutting.mask_count):
            raise Keep(TOO_LARGE, blamed)

    def _parts(self, parts: list[Part], mask_use: MaskUse, levels: Levels) -> list[Part]:
        if levels.fade and any(cut and cut.fade for _, cut in parts):
            raise Keep("it is a gradient under another gradient", mask_use.edit)
        found: list[Part] = []
        for level, cut in parts:
            for other, region in sorted(levels.regions.items()):
                try:
                    inner = Cut.within(cut, mask_use.edit, region, levels.fade)
                except BooleanError as error:
                    raise Keep(str(error), mask_use.edit) from None
                found += [] if inner.region.is_empty else [(level * other, inner)]
        return found or [(1.0, Cut.within(None, mask_use.edit, NOWHERE, None))]

    def _in_levels(self, tag: Tag, item: Item, matrix: Affine, parts: list[Part]) -> list[Tag]:
        editor = self._editor
        if len(parts) > 1:
            group, bare = self._taken_apart(tag, item, parts)
            results = [self._content(bare, item, matrix, cut) for _, cut in parts]
            shown = [(part, tags) for part, tags in zip(parts, results) if _draw(tags)]
            if len(shown) > 1:
                ids: set[str] = set()
                faded = [
                    copied(piece, ids)
                    for (level, _), tags in shown
                    for piece in shapes.with_opacity(editor, _unwrapped(tags), level)
                ]
                return [group.holding(faded)]
            parts = [part for part, _ in shown] or parts[:1]
        ((level, cut),) = parts
        return shapes.with_opacity(editor, self._content(tag, item, matrix, cut), level)

    def _taken_apart(self, tag: Tag, item: Item, parts: list[Part]) -> tuple[Tag, Tag]:
        """A group with all the element's attributes, and the part that is repeated for each level."""
        if item.kind in TAGS and not item.context.style["filter"]:
            return shapes.taken_apart(tag)
        if item.kind == "use" and not item.context.style["filter"]:
            shifted = expansion.with_shift_in_transform(self._editor, tag, item)
            return shapes.taken_apart(shifted, ("width", "height", *expansion.links_of(tag)))
        if item.kind in ("g", "a") and not item.context.style["filter"]:
            drawn = {child.element for child in item.children}
            inner = [child for child in tag.tags if child.element in drawn]
            group = tag.edited(lambda child: [] if child.element in drawn else [child])
            return group, replace(tag.new("g"), children=tuple(inner))
        cut = parts[0][1]
        assert cut is not None
        raise Keep(
            f"it has several levels, over a <{item.kind}> that cannot be cut", cut.parts[-1][0]
        )

    def _content(self, tag: Tag, item: Item, matrix: Affine, cut: Cut | None) -> list[Tag]:
        """The element, cut. Its own masks are part of `cut` by now."""
        if cut is None:
            return [tag.edited(self._cutting.free)]
        try:
            if item.kind in ("g", "a", "switch", "svg", "symbol") and not _obstacle(item):
                return self._group(tag, item, matrix, cut)
            nodes = filtered(item) + _leeway(self._drawing, item)
            is_whole = self._is_whole(nodes, matrix, cut.region, item.kind == "text")
            if is_whole and not cut.fade and not self._makes_a_halo(item, matrix, cut):
                return [tag.edited(self._cutting.free)]
            if not is_whole:
                self._check_box_is_free(item)
                self._check_hit_area(item, matrix, cut)
            if why := _obstacle(item):
                return self._uncut(tag, item, matrix, cut, why)
            if item.kind == "use":
                return self._use(tag, item, matrix, cut)
            return self._shape(tag, item, matrix, cut)
        except BooleanError as error:
            why = f"{error}, on {self._editor.live.named(item.element)}"
            raise Keep(why, self._blamed(item, matrix, cut)) from None
        except Keep as keep:
            keep.blamed = keep.blamed or self._blamed(item, matrix, cut)
            raise

    def _makes_a_halo(self, item: Item, matrix: Affine, cut: Cut) -> bool:
        """Whether a shape that the cut leaves whole would show along the edge of another."""
        if item.kind not in TAGS or _obstacle(item) or self._why_box_matters(item):
            return False
        fills = (
            node
            for node in item.content.nodes
            if isinstance(node, Shape) and not node.geometry.stroke
        )
        return any(self._pieces.halos.trimmed(item, fill, matrix, cut) for fill in fills)

    def _check_hit_area(self, item: Item, matrix: Affine, cut: Cut) -> None:
        for edit, region in cut.parts:
            why = edit.subject == "mask" and self._editor.live.pointer.taken_by(item)
            if why and not self._is_whole(filtered(item), matrix, region, item.kind == "text"):
                raise Keep(why, edit)

    def _blamed(self, item: Item, matrix: Affine, cut: Cut) -> Edit:
        for edit, region in cut.parts[:-1]:
            try:
                is_faded = cut.fade and cut.fade.edit == edit
                if is_faded or not self._is_whole(
                    filtered(item), matrix, region, item.kind == "text"
                ):
                    return edit
            except BooleanError:
                return edit
        return cut.parts[-1][0]

    def _is_whole(
        self, nodes: Sequence[Node], matrix: Affine, region: Region, by_box: bool = False
    ) -> bool:
        """Whether the region hides nothing of the nodes."""
        cut_space = self._cut_space
        for node in nodes:
            box = cut_space.cutter.box(node.bounds.transformed(matrix))
            if (by_box or region.rectangle) and cut_space.holds(region, box):
                continue
            if isinstance(node, Group) and not node.filters and not by_box:
                whole = self._is_whole(node.children, node.transform.then(matrix), region)
            elif isinstance(node, Shape | Image) and not by_box:
                outline = node.geometry if isinstance(node, Shape) else node.outline
                whole = self._pieces.is_whole(outline, matrix, region)
            else:
                whole = not by_box and (
                    cut_space.holds(region, box)
                    or cut_space.is_idle(
                        cut_space.cutter.geometry(region), [Group((node,), matrix)]
                    )
                )
            if not whole:
                return False
        return True

    def _uncut(self, tag: Tag, item: Item, matrix: Affine, cut: Cut, why: str) -> list[Tag]:
        box = Box.around(node.bounds for node in filtered(item)).transformed(matrix)
        is_text = any(inner.local_name == "text" for inner in tag.walk())
        if not is_text and not self._cut_space.cutter.box(box).meets(cut.region):
            return _definitions_in(tag)
        if why == "an image" and cut.region.rectangle and not cut.fade:
            to_user, space = matrix.then(self._cut_space.to_work).inverse(), self._cut_space
            slack = space.tolerance / matrix.stretch
            if image := cropped(self._editor, tag, item, cut.region.rectangle, to_user, slack):
                return [image]
        if why == "text" and self._cutting.outlines_text:
            outlining.as_outlines(self._editor, tag)  # It raises Keep if it cannot.
            self._cutting.crossed_text.append((item.element, self._blamed(item, matrix, cut)))
            return [tag]
        if missing_font := self._drawing.diagnostics.fitted_text.get(item.element):
            why = f"text under it cannot be cut, and {missing_font}"
            raise Keep(Reason(why, advice_in(missing_font) or ""))
        if is_text or cut.fade or not self._editor.bitmap_side or self._cutting.has_kept(item):
            is_untried = is_text and not self._editor.tool.outlines_text
            advice = "convert the text to outlines in the editor" if is_text else "try --rasterize"
            advice = "try --outline-text" if is_untried else advice
            raise Keep(
                Reason(f"{why} under it, on line {item.element.sourceline}, cannot be cut", advice)
            )
        outline = placed(self._cut_space.cutter.geometry(cut.region), matrix.inverse())
        art = [Group(filtered(item), mask=outline)]
        result = bitmaps.as_bitmap(self._editor, tag, item, art, "filter")
        self._editor.outcomes[Edit(item.element, "")] = Outcome(why, RASTERIZED, "a mask cuts it")
        return result

    def _check_box_is_free(self, item: Item) -> None:
        if why := self._why_box_matters(item):
            raise Keep(why)

    def _why_box_matters(self, item: Item) -> str:
        live, document = self._editor.live, self._editor.document
        line = (above.element for above in item.lineage())
        for element in dict.fromkeys((*line, *item.element.iterancestors())):
            is_measured = document.style_in_place(element)["transform-box"] != "view-box"
            if element is not document.root and (
                is_measured or "transform-box" in live.changes(element)
            ):
                why = f"the transform of {live.named(element)} is measured on the art's box"
                return Reason(why, "give transform-origin in the coordinates of the viewBox")
        return ""

    def _group(self, tag: Tag, item: Item, matrix: Affine, cut: Cut) -> list[Tag]:
        children = {child.element: child for child in item.children}
        if not children.keys() <= {child.element for child in tag.tags}:
            raise Keep("an entity stands for part of the art under it")

        def cut_child(child: Tag) -> list[Tag]:
            inner = children.get(child.element)
            if inner is None:
                return self._cutting.free(child)
            place = inner.space.then(matrix)
            if not (child.get("id") and self._is_shared(child)):
                return self.element(child, inner, place, cut)
            if not cut.fade and self._is_whole(filtered(inner), place, cut.region):
                return self._cutting.free(child)
            # Its other users need it whole.
            self._editor.set_aside.add(child.element)
            aside = child.new("defs").holding([child])
            return [aside, *self.element(copied(child), inner, place, cut)]

        result = tag.edited(cut_child)
        is_emptied = (
            result is not tag and not result.tags and item.kind == "g" and not tag.get("id")
        )
        is_blank = all(isinstance(child, str) and child.isspace() for child in result.children)
        return [] if is_emptied and is_blank else [result]

    def _is_shared(self, tag: Tag) -> bool:
        users = self._drawing.users.get(tag.element, ())
        kinds = {self._editor.document.tag(user) for user in users}
        return bool(kinds & {"use", "feImage", "textPath", "mpath"})

    def _use(self, tag: Tag, item: Item, matrix: Affine, cut: Cut) -> list[Tag]:
        editor, (inner,) = self._editor, item.children
        content = self.element(
            expansion.target_of(editor, item), inner, inner.space.then(matrix), cut
        )
        content = [
            expansion.viewport_as_group(editor, part, inner)
            if part.local_name in ("symbol", "svg")
            else part
            for part in content
        ]
        return expansion.expanded(editor, tag, item, content)

    def _shape(self, tag: Tag, item: Item, matrix: Affine, cut: Cut) -> list[Tag]:
        users = self._drawing.users.get(item.element, ()) if tag.get("id") else ()
        if any(
            user not in self._drawing.items
            and self._editor.document.tag(user) in ("use", "textPath", "mpath")
            for user in users
        ):
            where = self._editor.live.named(item.element)
            raise Keep(f"a clip, a text or a motion follows the outline of {where}")
        ramp = transformed_paint(cut.fade.gradient, matrix.inverse()) if cut.fade else None
        assert ramp is None or isinstance(ramp, Gradient)
        pieces: list[Piece] = []
        for shape in item.content.nodes:
            assert isinstance(shape, Shape)
            found = self._pieces.of(item, shape, matrix, cut)
            pieces += (piece._replace(ramp=ramp) for piece in found)
        return shapes.in_pieces(self._editor, tag, item, pieces)


def _obstacle(item: Item) -> str:
    """What kind of thing the element is, if no such thing can be cut."""
    style = item.context.style
    if style["filter"] and filtered(item) is not item.content.nodes:
        return "a filter"
    if item.kind in ("text", "image"):
        return "text" if item.kind == "text" else "an image"
    if item.kind in TAGS and not all(isinstance(node, Shape) for node in item.content.nodes):
        return "a marker"
    is_fixed = style["vector-effect"] == "non-scaling-stroke" and any(style["stroke"])
    return "a stroke that does not scale" if item.kind in TAGS and is_fixed else ""


def _leeway(drawing: Drawing, item: Item) -> tuple[Node, ...]:
    """For text of a stated length in a missing font: the box that the real font may need."""
    if item.element not in drawing.diagnostics.fitted_text or not item.content.nodes:
        return ()
    box = Box.around(node.bounds for node in item.content.nodes)
    return (flood(box.grown(0, item.context.style["font-size"] / 10), WHITE),)


def _definitions_in(tag: Tag) -> list[Tag]:
    """What must stay of an element that is hidden altogether: all of it, if it holds an id."""
    has_ids = any(inner.get("id") for inner in tag.walk() if inner is not tag)
    return [tag.new("defs").holding([tag])] if has_ids else []


def _draw(tags: Sequence[Tag]) -> bool:
    return any(tag.local_name != "g" or tag.tags for tag in tags)


def _unwrapped(tags: Sequence[Tag]) -> Sequence[Tag]:
    is_bare_group = len(tags) == 1 and tags[0].local_name == "g" and not tags[0].attributes
    return tags[0].tags if is_bare_group else tags
