"""Count what <use> would expand to, before building any of it."""

from collections import Counter

from maskport.base import limits
from maskport.importers.style.cascade import Element
from maskport.importers.svg.document import Document
from maskport.ir.walk import postorder

_NOT_DRAWN = frozenset(("defs", "symbol", "mask", "clipPath", "pattern", "marker", "metadata"))


def _is_small(root: Element, targets: Counter[Element | None]) -> bool:
    """Whether no target holds a <use>, as with glyphs and markers, and all fit the limit."""
    room = limits.current().max_nodes - root.xpath("count(//*)")
    for target, uses in targets.items():
        for member in () if target is None else target.iter("{*}*"):
            room -= uses
            if room < 0 or member.tag.endswith("use"):
                return False
    return room >= 0


def check_fanout(document: Document) -> None:
    uses = document.elements("use")
    target_of = lambda use: document.ids.get((document.href(use) or "").strip()[1:])
    if not uses or _is_small(document.root, Counter(map(target_of, uses))):
        return

    def inside(element: Element) -> list[Element]:
        if document.tag(element) == "use":
            return [] if (target := target_of(element)) is None else [target]
        return [child for child in element if document.tag(child) not in _NOT_DRAWN]

    sizes: dict[Element, int] = {}
    what = "the number of nodes after expanding <use>"
    for element in postorder([document.root, *uses], inside):
        if document.tag(element) == "use" and any(part not in sizes for part in inside(element)):
            # Cut here for good: cut wherever each expansion meets them, cycles can multiply.
            document.cyclic_uses.add(element)
        sizes[element] = 1 + sum(sizes.get(part, 0) for part in inside(element))
        limits.check("max_nodes", sizes[element], what, element.sourceline)
