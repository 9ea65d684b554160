"""The longhands of `mask` and `background`, which share one grammar: a list of image layers."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from maskport.importers.style.colors import color_of, is_amount, is_color
from maskport.importers.style.gradients import check_gradient, is_gradient
from maskport.importers.style.values import (
    DOTS_PER_PIXEL,
    TRIAL,
    Invalid,
    Token,
    Tokens,
    Unsupported,
    function,
    name_set,
    not_understood,
    only,
    position,
    serialize,
    size_of,
    split,
    tokenize,
    url_of,
    word,
)
from maskport.ir import BLACK

_REPEATS = name_set("repeat no-repeat space round")
_ONE_WAY = name_set("repeat-x repeat-y")
_SIDES = name_set("left right top bottom center")
_MODES = name_set("alpha luminance match-source")
_COMPOSITES = name_set("add subtract intersect exclude")
_PREFIXED_COMPOSITES = name_set(
    "source-over source-in source-out source-atop destination-over destination-in "
    "destination-out destination-atop xor copy clear"
)
_SHORT_BOXES = name_set("border padding content")
_CSS_BOXES = name_set("border-box padding-box content-box")
_MASK_BOXES = _CSS_BOXES | name_set("fill-box stroke-box view-box")
_KEYWORDS = {
    "mask-composite": _COMPOSITES,
    "mask-mode": _MODES,
    "mask-origin": _MASK_BOXES,
    "mask-clip": _MASK_BOXES | {"no-clip"},
    "-webkit-mask-composite": _PREFIXED_COMPOSITES | {"plus-lighter"},
    "-webkit-mask-origin": _CSS_BOXES | _SHORT_BOXES,
    "-webkit-mask-clip": _CSS_BOXES | _SHORT_BOXES | {"text"},
    "background-origin": _CSS_BOXES,
    "background-clip": _CSS_BOXES | {"text", "border-area"},
    "-webkit-background-origin": _CSS_BOXES | _SHORT_BOXES,
    "-webkit-background-clip": _CSS_BOXES | _SHORT_BOXES | {"text"},
    "background-attachment": name_set("scroll local fixed"),
}
_NOT_DRAWN = name_set("text border-area fixed plus-lighter")
_IMAGE_TYPES = name_set("image/png image/jpeg image/gif image/webp image/avif image/svg+xml")
_INITIAL = {
    "image": "none", "position": "0% 0%", "size": "auto", "repeat": "repeat",
    "origin": "border-box", "clip": "border-box", "mode": "match-source", "composite": "add",
    "position-x": "auto", "position-y": "auto",
}  # fmt: skip
MASK_LONGHANDS = tuple(f"mask-{key}" for key in _INITIAL)
BACKGROUND_LONGHANDS = tuple(
    f"background-{key}" for key in (*_INITIAL, "color") if key not in ("mode", "composite")
)
NAMES = frozenset((
    "mask", "-webkit-mask", "background", "-webkit-background-size", *_KEYWORDS,
    *BACKGROUND_LONGHANDS, *MASK_LONGHANDS[:-2],
    *(f"-webkit-{name}" for name in MASK_LONGHANDS if name != "mask-mode"),
))  # fmt: skip
"""The properties that `longhands` reads."""


class ImageLayer(NamedTuple):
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


def set_by(name: str) -> list[str]:
    """The longhands that a property sets."""
    start = name.removeprefix("-webkit-") + "-"
    known = (*MASK_LONGHANDS, *BACKGROUND_LONGHANDS, "background-attachment")
    return [key for key in known if f"{key}-".startswith(start)]


def longhands(name: str, value: str) -> list[tuple[str, str]]:
    """A `mask*` or `background*` declaration as unprefixed longhands, if it is valid."""
    plain, parts = name.removeprefix("-webkit-"), split(tokenize(value))
    if not all(parts):
        raise Invalid("an empty layer")
    if plain in ("mask", "background"):
        layers = [_shorthand_layer(part, name) for part in parts]
        if any("color" in layer for layer in layers[:-1]):
            raise Invalid("only the last layer has a colour")
        color = layers[-1].get("color", "transparent")
        joined = lambda part: color if part == "color" else ", ".join(each[part] for each in layers)
        return [(key, joined(key.partition("-")[2])) for key in set_by(name)]
    for part in [only(parts)] if plain == "background-color" else parts:
        _check(name, part)
    if name == "-webkit-background-size":
        value = ", ".join(
            serialize(part * 2 if is_amount(part[0]) and len(part) == 1 else part) for part in parts
        )
    return [(key, value if key == plain else "auto") for key in set_by(name)]


def _check(name: str, tokens: Tokens) -> None:
    """One layer's part of a longhand."""
    kind, names = name.rpartition("-")[2], [word(token) for token in tokens]
    if not tokens:
        raise Invalid(f"a value of {name} is expected")
    if name in _KEYWORDS:
        if set(names) & _NOT_DRAWN & _KEYWORDS[name]:
            raise Unsupported(name)
        if word(only(tokens)) not in _KEYWORDS[name]:
            raise not_understood(tokens[0])
    elif kind == "image":
        _check_image(only(tokens))
    elif kind == "color":
        color_of(only(tokens), BLACK)
    elif kind == "repeat":
        if len(names) > 2 or not (set(names) <= _REPEATS or only(names) in _ONE_WAY):
            raise not_understood(tokens[0])
    elif kind == "size":
        for token in tokens if names not in (["cover"], ["contain"]) else ():
            if word(token) != "auto":
                size_of(token, 1, TRIAL)
        if len(tokens) > 2:
            raise Invalid("one or two sizes are expected")
    else:
        centre = tokenize("center")
        whole = {"x": [*tokens, *centre], "y": [*centre, *tokens]}.get(kind, tokens)
        position(whole, 1, 1, TRIAL)
        crossed = {"x": ("top", "bottom"), "y": ("left", "right")}.get(kind, ())
        if names[0] in crossed or (name == "mask-position" and len(tokens) == 3):
            raise Invalid("a position is expected")


def _check_image(token: Token) -> None:
    image, _ = chosen_image(token)
    if is_gradient(image):
        check_gradient(image)
    elif (
        word(image) != "none"
        and url_of(image) is None
        and not (image.type == "string" and function(token))
    ):
        raise not_understood(image)


def is_readable_type(media_type: str) -> bool:
    return media_type.partition(";")[0].strip().lower() in _IMAGE_TYPES


def nearest_density(densities: list[float]) -> int:
    """Which a screen of one pixel to the pixel takes: the least that is enough, or the most."""
    return min(range(len(densities)), key=lambda k: (densities[k] < 1, abs(densities[k] - 1)))


def chosen_image(token: Token) -> tuple[Token, float]:
    """The image that an image-set() comes to, and its density."""
    if function(token).removeprefix("-webkit-") != "image-set":
        return token, 1.0
    images, densities = [], []
    for image, *details in filter(None, split(token.arguments)):
        density, usable = 1.0, True
        for detail in details:
            if function(detail) == "type" and detail.arguments:
                usable = is_readable_type(str(getattr(detail.arguments[0], "value", "")))
            elif getattr(detail, "lower_unit", "") in DOTS_PER_PIXEL and detail.value > 0:
                density = detail.value / DOTS_PER_PIXEL[detail.lower_unit]
            else:
                raise Unsupported("image-set()")
        images += [image] * usable
        densities += [density] * usable
    if not images:
        raise Unsupported("image-set()")
    index = nearest_density(densities)
    return images[index], densities[index]


def _part_of(token: Token, name: str) -> str:
    """Which longhand a token of the shorthand belongs to. A size counts as part of the position."""
    keyword, is_mask = word(token), "mask" in name
    if (
        token == "/"
        or is_amount(token)
        or keyword in _SIDES
        or keyword in ("cover", "contain", "auto")
    ):
        return "position"
    if keyword in _REPEATS or keyword in _ONE_WAY:
        return "repeat"
    if keyword in _KEYWORDS[f"{name}-clip"]:
        return "clip"
    if is_mask and keyword in _MODES | _COMPOSITES:
        return "mode" if keyword in _MODES else "composite"
    if not is_mask and keyword in _KEYWORDS["background-attachment"]:
        return "attachment"
    return "color" if not is_mask and is_color(token) else "image"


def _shorthand_layer(tokens: Tokens, name: str) -> dict[str, str]:
    family, found, last = name.removeprefix("-webkit-"), dict[str, list[Token]](), ""
    for token in tokens:
        key = _part_of(token, name)
        if key in found and key not in (last, "clip"):
            raise not_understood(token)
        found.setdefault(last := key, []).append(token)
    if "/" in found.get("position", ()):
        found["position"], *sizes = split(found["position"], "/")
        found["size"] = only(sizes)
    if boxes := found.get("clip"):
        origins = [box for box in boxes if word(box) in _KEYWORDS[f"{name}-origin"]]
        found["clip"] = [box for box in boxes if box not in origins] or boxes[-1:]
        found.update({"origin": origins[:1]} if origins else {})
        if len(boxes) > 2:
            raise Invalid("two boxes at most")
    for key, part in found.items():
        # The shorthands take a position of three values, as the prefixed longhand does.
        prefix = {"clip": name, "origin": name, "position": "background"}.get(key, family)
        _check(f"{prefix}-{key}", part)
    initial = _initial(family) | {"attachment": "scroll"}
    return initial | {key: serialize(tokens) for key, tokens in found.items()}


def _initial(family: str) -> dict[str, str]:
    return _INITIAL | ({"origin": "padding-box"} if family == "background" else {})


def layers_of(family: str, style: Mapping[str, str]) -> list[ImageLayer]:
    """From the top layer down. Shorter lists repeat, to the length of the image list."""
    lists = {
        key: split(tokenize(style.get(f"{family}-{key}") or initial))
        for key, initial in _initial(family).items()
    }
    box: Callable[[str], str] = lambda name: name + "-box" if name in _SHORT_BOXES else name
    layers = []
    for index in range(len(lists["image"])):
        image, position, size, repeat, *keywords, x, y = (v[index % len(v)] for v in lists.values())
        origin, clip, mode, composite = (word(tokens[0]) for tokens in keywords)
        layers.append(
            ImageLayer(
                image[0], position, size, repeat, box(origin), box(clip), mode, composite, x, y
            )
        )
    return layers
