"""What a fragment must avoid, to be repeated with any copy hidden.

In every copy an id leads to the first, and to nothing if that is hidden. So what SVG would refer to
by id goes into an image; or, where a page must reach it, becomes plain colours under mask images;
or, last, gets a shadow tree, whose ids are its own.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import groupby, islice

from maskport.exporters.svg.inheritance import Inherited, role_of
from maskport.exporters.svg.numbers import color_text
from maskport.geometry import Box
from maskport.ir import Color, Group, Node, Shape
from maskport.ir.live import own_colors, themed_levels
from maskport.ir.masks import factors
from maskport.ir.nodes import elements, hook_names
from maskport.passes.color_sums import as_color_sum, is_text_level, with_text_level_apart
from maskport.passes.filter_pictures import pictures_of
from maskport.passes.recolor import drawn

# Each layer is as large as the picture, and a thousand take a browser many seconds to paint.
_MOST_APART = 32


def _are_few(nodes: Iterator[Node]) -> bool:
    return not any(islice(nodes, _MOST_APART, None))


class IdUse:
    """Which baked nodes refer to something by id, and which of them a page reaches."""

    def __init__(self, nodes: Sequence[Node], frame: Box) -> None:
        self._nodes, self._frame = nodes, frame
        self._has_themed_masks = bool(themed_levels(nodes))

    @cached_property
    def _has_few_users(self) -> bool:
        return _are_few(self._users(self._nodes))

    @cached_property
    def _has_few_styled(self) -> bool:
        return _are_few(n for n in self._users(self._nodes) if self.is_styled([n], {}))

    def _has_themed_mask(self, group: Group) -> bool:
        return bool(self._has_themed_masks and group.mask and themed_levels([group.mask]))

    def stays_svg(self, group: Group) -> bool:
        """A filter is SVG's to run, with all that is inside it. So is a mask that a page themes."""
        parts = factors(group.mask) if group.mask and self._has_themed_mask(group) else []
        others = [part for part in parts if not is_text_level(part, self._frame)]
        return bool(group.filters or (others and themed_levels(others)))

    def _users(self, nodes: Sequence[Node]) -> Iterator[Node]:
        for node in nodes:
            if isinstance(node, Group):
                yield from [node] if self.stays_svg(node) else self._users(node.children)
            elif isinstance(node, Shape) and not isinstance(node.paint, Color):
                yield node

    def needs_ids(self, nodes: Sequence[Node]) -> bool:
        """Whether they would refer to a paint server, a filter or a <mask> even among wrappers."""
        return any(self._users(nodes))

    def _follows_the_page(self, nodes: Sequence[Node], inherited: Inherited) -> bool:
        """Whether a colour in them is live, or handed down from where a page can replace it."""
        for node in drawn(nodes):
            if any(color.live for color in own_colors(node)):
                return True
            if isinstance(node, Shape) and node.inherits and isinstance(node.paint, Color):
                if inherited.get(role_of(node)) == color_text(node.paint):
                    return True
            elif isinstance(node, Group):
                art = [part for picture in pictures_of(node) for part in picture.children]
                if self._has_themed_mask(node) or self._follows_the_page(art, {}):
                    return True
        return False

    def is_styled(self, nodes: Sequence[Node], inherited: Inherited) -> bool:
        return "class" in hook_names(drawn(nodes)) or self._follows_the_page(nodes, inherited)

    def is_reached(self, nodes: Sequence[Node], inherited: Inherited) -> bool:
        """Whether a page has a hold on them, which an image shared with others would take away."""
        is_hooked = self._has_few_users and bool(hook_names(drawn(nodes)))
        return is_hooked or self.is_styled(nodes, inherited)

    def runs(self, nodes: Sequence[Node], inherited: Inherited) -> Iterator[list[Node]]:
        """Neighbours that can be written in the same way."""

        def kind(element: tuple[Node, ...]) -> object:
            if not self.is_reached(element, inherited):
                return "any way"
            if not self.needs_ids(element):
                return "inline"
            stands_alone = self._has_few_styled and hook_names(drawn(element))
            return element if stands_alone else "shadow tree"

        for _, run in groupby(elements(nodes), kind):
            yield [node for element in run for node in element]

    def with_fewer_ids(self, nodes: Sequence[Node]) -> tuple[Node, ...]:
        """With plain colours for the paints and masks that a page reaches."""
        result: list[Node] = []
        for element in elements(nodes):
            shapes = [node for node in element if isinstance(node, Shape)]
            if isinstance(element[0], Group):
                result.append(self._group_with_fewer_ids(element[0]))
            elif self._has_few_styled and self.needs_ids(shapes) and self.is_styled(shapes, {}):
                result += as_color_sum(shapes, self._frame) or element
            else:
                result += element
        return tuple(result)

    def _group_with_fewer_ids(self, group: Group) -> Group:
        if group.mask and self._has_themed_mask(group):
            group = replace(group, mask=with_text_level_apart(group.mask, self._frame))
        if self.stays_svg(group):
            return group
        children = self.with_fewer_ids(group.children)
        return group if children == group.children else replace(group, children=children)
