"""Count what <use> would expand to, before building any of it."""

from maskport.base import limits
from maskport.importers.style.cascade import Element
from maskport.importers.svg.document import Document
from maskport.ir.walk import postorder

_NOT_DRAWN = frozenset(("defs", "symbol", "mask", "clipPath", "pattern", "marker", "metadata"))


def check_fanout(document: Document) -> None:
    uses = list(document.root.iter("{*}use"))
    if not uses:
        return

    def inside(element: Element) -> list[Element]:
        if document.tag(element) == "use":
            target = document.ids.get((document.href(element) or "").strip()[1:])
            return [] if target is None else [target]
        return [child for child in element if document.tag(child) not in _NOT_DRAWN]

    sizes: dict[Element, int] = {}
    what = "the number of nodes after expanding <use>"
    for element in postorder([document.root, *uses], inside):
        if document.tag(element) == "use" and any(part not in sizes for part in inside(element)):
            # Cut here for good: cut wherever each expansion meets them, cycles can multiply.
            document.cyclic_uses.add(element)
        sizes[element] = 1 + sum(sizes.get(part, 0) for part in inside(element))
        limits.check("max_nodes", sizes[element], what, element.sourceline)
