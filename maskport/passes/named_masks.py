"""The masks of a scene on their own, for `render --mask`, stylesheets and `inspect`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from maskport.base.errors import MaskportError, excerpt
from maskport.geometry import IDENTITY, Affine
from maskport.ir import WHITE, Content, Group, Mask, Node, Placed, Scene
from maskport.ir.masks import factors, placed
from maskport.ir.nodes import flood


def named_parts(mask: Mask) -> list[Mask]:
    """An element's clip and its mask are two; a mask and its region are one."""
    if mask.name:
        return [mask]
    parts = [part for part in factors(mask, 2) if part.name]
    return (
        parts if len(parts) == 2 else [mask] if not parts else [replace(mask, name=parts[0].name)]
    )


def _uses(nodes: Sequence[Node], matrix: Affine, seen: set[Mask]) -> Iterator[tuple[str, Mask]]:
    for node in nodes:
        if not isinstance(node, Group):
            continue
        inner = node.transform.then(matrix)
        if node.mask is not None and node.mask not in seen:
            seen.add(node.mask)
            for mask in named_parts(node.mask):
                yield mask.name, placed(mask, inner)
            for part in factors(node.mask):
                placing = part.transform.then(inner) if isinstance(part, Placed) else inner
                content = part.mask if isinstance(part, Placed) else part
                if isinstance(content, Content):
                    yield from _uses(content.children, placing, seen)
        yield from _uses(node.children, inner, seen)


def masks_by_name(scene: Scene) -> dict[str, Mask]:
    """Each mask where it is first used, in the scene's pixels. Unnamed ones are numbered."""
    found: dict[str, Mask] = {}
    for name, mask in _uses(scene.children, IDENTITY, set()):
        found.setdefault(name or f"mask-{len(found) + 1}", mask)
    return found


def showing(scene: Scene, masks: Sequence[Mask]) -> Scene:
    """White through each mask, which reads the same as alpha and as luminance."""
    sheet = (flood(scene.box, WHITE),)
    return replace(scene, children=tuple(Group(sheet, mask=mask) for mask in masks))


def only_mask(scene: Scene, name: str) -> Scene:
    masks = masks_by_name(scene)
    mask = masks.get(name) or masks.get(name.lstrip("#."))
    if mask is None:
        known = f"it has {excerpt(', '.join(masks), 200)}" if masks else "it has none"
        raise MaskportError(f'no mask named "{excerpt(name)}" is in use; {known}')
    return showing(scene, [mask])
