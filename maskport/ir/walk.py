"""Visit and rebuild IR values without recursion, each shared part once."""

from collections import Counter
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from maskport.ir.masks import Combination, Content, Mask, Mix, Placed
from maskport.ir.nodes import Group, Shape
from maskport.ir.paints import Pattern
from maskport.ir.value import Value

V = TypeVar("V", bound=Value)
K = TypeVar("K")


def parts(value: Value) -> Sequence[Value]:
    """The nodes and masks directly inside a value."""
    if isinstance(value, Shape):
        return value.paint.children if isinstance(value.paint, Pattern) else ()
    if isinstance(value, Group):
        return value.children if value.mask is None else (*value.children, value.mask)
    if isinstance(value, Content):
        return value.children
    if isinstance(value, Combination):
        return value.a, value.b
    if isinstance(value, Mix):
        return value.outside, value.inside, value.selector
    return (value.mask,) if isinstance(value, Placed) else ()


def operands(mask: Mask) -> list[Mask]:
    """The masks that a mask is made of. A picture has none."""
    return [part for part in parts(mask) if isinstance(part, Mask)]


def with_parts(value: Value, new: Sequence[Any]) -> Value:
    """The value with other parts, in the order of `parts`."""
    if all(old is part for old, part in zip(parts(value), new)):
        return value
    if isinstance(value, Shape) and isinstance(value.paint, Pattern):
        return replace(value, paint=replace(value.paint, children=tuple(new)))
    if isinstance(value, Group) and value.mask is not None:
        return replace(value, children=tuple(new[:-1]), mask=new[-1])
    if isinstance(value, Group | Content):
        return replace(value, children=tuple(new))
    if isinstance(value, Combination):
        return replace(value, a=new[0], b=new[1])
    if isinstance(value, Mix):
        return replace(value, outside=new[0], inside=new[1], selector=new[2])
    assert isinstance(value, Placed)
    return replace(value, mask=new[0])


def postorder(roots: Iterable[K], inside: Callable[[K], Iterable[K]]) -> Iterator[K]:
    """Everything reachable, parts before wholes."""
    seen: set[K] = set()
    stack: list[tuple[K | None, Iterator[K]]] = [(None, iter(roots))]
    while stack:
        for part in stack[-1][1]:
            if part not in seen:
                seen.add(part)
                stack.append((part, iter(inside(part))))
                break
        else:
            done = stack.pop()[0]
            if done is not None:
                yield done


def masks_missing_from(known: Container[Mask], mask: Mask) -> Iterator[Mask]:
    """The mask and those it is made of, parts first, as far as they are not known yet."""
    found = postorder([mask], lambda part: () if part in known else operands(part))
    return (part for part in found if part not in known)


def values(roots: Iterable[Value]) -> Iterator[Value]:
    return postorder(roots, parts)


def use_counts(roots: Sequence[Value]) -> Counter[Value]:
    counts = Counter(roots)
    for value in values(roots):
        counts.update(parts(value))
    return counts


def rewrite(roots: Sequence[V], rule: Callable[[Any], Value]) -> tuple[V, ...]:
    """Apply a rule from the leaves up. It takes nodes to nodes and masks to masks."""
    done: dict[Value, Any] = {}
    for value in values(roots):
        done[value] = rule(with_parts(value, [done[part] for part in parts(value)]))
    return tuple(done[root] for root in roots)
