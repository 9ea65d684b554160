"""The art inside filters, which walks over a scene do not enter."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from maskport.ir import Filter, Group, Node
from maskport.ir.filters import Picture
from maskport.ir.value import Value
from maskport.ir.walk import rewrite, values

Change = Callable[[tuple[Node, ...]], tuple[Node, ...]]


def pictures_of(value: Value) -> list[Picture]:
    effects = value.filters if isinstance(value, Group) else ()
    operations = (step.operation for effect in effects for step in effect.primitives)
    return [operation for operation in operations if isinstance(operation, Picture)]


def with_pictures_changed(nodes: Sequence[Node], change: Change) -> tuple[Node, ...]:
    if not any(map(pictures_of, values(nodes))):
        return tuple(nodes)

    def changed(effect: Filter) -> Filter:
        steps = (
            step._replace(operation=art._replace(children=change(art.children)))
            if isinstance(art := step.operation, Picture)
            else step
            for step in effect.primitives
        )
        return effect._replace(primitives=tuple(steps))

    def rule(value: Value) -> Value:
        if isinstance(value, Group) and pictures_of(value):
            return replace(value, filters=tuple(map(changed, value.filters)))
        return value

    return rewrite(nodes, rule)
