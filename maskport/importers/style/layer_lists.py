"""The longhands of `mask` and `background`, which share one grammar: a list of image layers."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from maskport.importers.style.basic_shapes import BOXES
from maskport.importers.style.colors import is_color
from maskport.importers.style.gradients import is_gradient
from maskport.importers.style.values import (
    Invalid,
    Token,
    Tokens,
    Unsupported,
    function,
    serialize,
    split,
    tokenize,
    url_of,
    word,
)

_REPEATS = ("repeat", "no-repeat", "space", "round", "repeat-x", "repeat-y")
_MODES = ("alpha", "luminance", "match-source")
_COMPOSITES = ("add", "subtract", "intersect", "exclude")
_PREFIXED_COMPOSITES = (
    "source-over", "source-in", "source-out", "source-atop", "destination-over", "destination-in",
    "destination-out", "destination-atop", "xor", "copy", "clear",
)  # fmt: skip
_SHORT_BOXES = ("border", "padding", "content")
_KEYWORDS: dict[str, tuple[str, ...]] = {
    "mask-composite": _COMPOSITES,
    "mask-mode": _MODES,
    "mask-repeat": _REPEATS,
}
_MATH = ("calc", "min", "max", "clamp")
_INITIAL = {
    "image": "none", "position": "0% 0%", "size": "auto", "repeat": "repeat",
    "origin": "border-box", "clip": "border-box", "mode": "match-source", "composite": "add",
    "position-x": "auto", "position-y": "auto",
}  # fmt: skip


class Layer(NamedTuple):
    image: Token
    position: Tokens
    size: Tokens
    repeat: Tokens
    origin: str
    clip: str
    mode: str
    composite: str
    position_x: Tokens
    position_y: Tokens
    """These two override `position` on their axis, unless they are `auto`."""


def longhands(name: str, value: str) -> list[tuple[str, str]]:
    """A `mask*` or `background*` declaration as unprefixed longhands."""
    prefixed, name = name.startswith("-webkit-"), name.removeprefix("-webkit-")
    if allowed := _KEYWORDS.get(name):
        if prefixed and name == "mask-composite":
            allowed += _PREFIXED_COMPOSITES
        if not all(part in allowed for part in value.lower().replace(",", " ").split()):
            raise Invalid(value)
    if name.endswith("-position"):
        return [(name, value), (name + "-x", "auto"), (name + "-y", "auto")]
    if name not in ("mask", "background"):
        return [(name, value)]
    layers = [_shorthand_layer(part, name) for part in split(tokenize(value))]
    result = [(f"{name}-{key}", ", ".join(layer[key] for layer in layers)) for key in _INITIAL]
    if name == "background":
        result.append(("background-color", layers[-1].get("color", "transparent")))
    return result


def _shorthand_layer(tokens: Tokens, family: str) -> dict[str, str]:
    found: dict[str, list[Token]] = {}
    sizing = False
    for token in tokens:
        name = word(token)
        if token == "/":
            sizing = True
            continue
        if name == "none" or url_of(token) is not None or is_gradient(token):
            key = "image"
        elif name in _REPEATS:
            key = "repeat"
        elif name in (*BOXES, *_SHORT_BOXES, "no-clip", "text"):
            key = "clip"
        elif family == "mask" and name in (*_MODES, *_COMPOSITES):
            key = "mode" if name in _MODES else "composite"
        elif name == "scroll":
            continue
        elif family == "background" and is_color(token):
            key = "color"
        elif name in ("cover", "contain", "auto"):
            key = "size"
        elif name in ("left", "right", "top", "bottom", "center"):
            key = "position"
        elif token.type in ("number", "dimension", "percentage") or function(token) in _MATH:
            key = "size" if sizing else "position"
        else:
            raise (Unsupported if function(token) or name in ("fixed", "local") else Invalid)(name)
        found.setdefault(key, []).append(token)
    if boxes := found.get("clip"):
        found["clip"] = boxes[-1:]
        if word(boxes[0]) not in ("no-clip", "text"):
            found["origin"] = boxes[:1]
    return _initial(family) | {key: serialize(tokens) for key, tokens in found.items()}


def _initial(family: str) -> dict[str, str]:
    return _INITIAL | ({"origin": "padding-box"} if family == "background" else {})


def layers_of(family: str, style: Mapping[str, str]) -> list[Layer]:
    """From the top layer down. Shorter lists repeat, to the length of the image list."""
    lists = {
        key: split(tokenize(style.get(f"{family}-{key}") or initial))
        for key, initial in _initial(family).items()
    }
    if not all(part for parts in lists.values() for part in parts):
        raise Invalid("an empty layer")
    box: Callable[[str], str] = lambda name: name + "-box" if name in _SHORT_BOXES else name
    layers = []
    for index in range(len(lists["image"])):
        image, position, size, repeat, *words, x, y = (v[index % len(v)] for v in lists.values())
        origin, clip, mode, composite = (word(tokens[0]) for tokens in words)
        if composite not in _COMPOSITES + _PREFIXED_COMPOSITES or mode not in _MODES:
            raise Invalid("a layer's mode or operator")
        layers.append(
            Layer(image[0], position, size, repeat, box(origin), box(clip), mode, composite, x, y)
        )
    return layers
