"""Which nodes lie under a point."""

from collections.abc import Iterator, Sequence

from maskport.base import limits
from maskport.geometry import Affine, Box
from maskport.ir import Group, Image, Mask, Node, Scene, Shape
from maskport.ir.nodes import stroke_of
from maskport.raster import Settings, coverage_of

_PIXEL = Box(0, 0, 1, 1)
_AT_THE_POINT = Settings(sample=0.5 + 0.5j)


@limits.retried_when_deep
def hit_test(scene: Scene, x: float, y: float) -> list[Node]:
    """The shapes and images under a point, topmost first. Each has its source's id as `name`.

    Nothing is hit where a mask hides it, and what a mask is made of is never hit.
    """
    if not (0 <= x < scene.width and 0 <= y < scene.height):
        return []
    with limits.guarded(scene.file, scene.limits):
        hits = list(_hits(scene.children, Affine.translate(0.5 - x, 0.5 - y)))
    # A path that is hit in both its fill and its stroke counts once.
    return [
        node
        for node, below in zip(hits, [*hits[1:], None])
        if not (below and stroke_of(below, node))
    ]


def _covers(mask: Mask, matrix: Affine) -> bool:
    return bool(coverage_of(mask, matrix, _PIXEL, _AT_THE_POINT)[0, 0] > 0.5 / 255)


def _hits(nodes: Sequence[Node], matrix: Affine) -> Iterator[Node]:
    for node in reversed(nodes):
        if not node.bounds.transformed(matrix).overlaps(_PIXEL):
            continue
        if isinstance(node, Group):
            inner = node.transform.then(matrix)
            if node.mask is None or _covers(node.mask, inner):
                yield from _hits(node.children, inner)
        elif (isinstance(node, Shape) and _covers(node.geometry, matrix)) or (
            isinstance(node, Image) and _covers(node.outline, matrix)
        ):
            yield node
