"""A filter that only adds to its art, as a shadow or a glow does, taken apart around that art."""

from collections.abc import Iterator
from itertools import islice

from maskport.ir import Filter, Primitive
from maskport.ir import filters as f

_MOST_LAYERS = 16


def shadow_steps(shadow: f.DropShadow) -> tuple[Primitive, ...]:
    """The shadow without the art that casts it."""
    return (
        Primitive(f.Blur(shadow.x, shadow.y), (f.SOURCE_ALPHA,)),
        Primitive(f.Offset(shadow.dx, shadow.dy), (0,)),
        Primitive(f.Flood(shadow.color), ()),
        Primitive(f.Composite("in"), (2, 1)),
    )


def _layers(effect: Filter, index: int) -> Iterator[int]:
    """The results that a step merely lays over one another, from the bottom up."""
    step = effect.primitives[index] if index >= 0 else None
    is_over = step and step.operation in (f.Blend("normal"), f.Composite("over"))
    if step is None or step.region or not (is_over or isinstance(step.operation, f.Merge)):
        yield index
        return
    for part in reversed(step.inputs) if is_over else step.inputs:
        yield from _layers(effect, part)


def around_source(effect: Filter) -> tuple[Filter | None, Filter | None]:
    """The filters that give what lies under the art and what lies over it, where there is any.

    There is neither if the art itself is not one of the layers of the result.
    """
    last = effect.primitives[-1]
    if isinstance(last.operation, f.DropShadow) and last.inputs == (f.SOURCE,) and not last.region:
        return effect._replace(primitives=shadow_steps(last.operation)), None
    layers = list(islice(_layers(effect, len(effect.primitives) - 1), _MOST_LAYERS))
    if layers.count(f.SOURCE) != 1 or len(layers) == _MOST_LAYERS:
        return None, None

    def merged(parts: list[int]) -> Filter | None:
        step = Primitive(f.Merge(), tuple(parts), linear=last.linear)
        return effect._replace(primitives=(*effect.primitives, step)) if parts else None

    at = layers.index(f.SOURCE)
    return merged(layers[:at]), merged(layers[at + 1 :])
