"""CSS Color 4, color-mix() and relative colours. Those outside sRGB are clipped last of all."""

import math
import re
from functools import lru_cache

from maskport.importers.style.color_mixing import WideColor, method_of, mixed
from maskport.importers.style.color_spaces import PREDEFINED
from maskport.importers.style.math_functions import FUNCTIONS
from maskport.importers.style.values import (
    CACHED_LENGTH,
    Invalid,
    Token,
    Tokens,
    Unsupported,
    channel,
    fraction,
    function,
    has_percentage,
    name_set,
    not_understood,
    only,
    significant,
    split,
    tokenize,
    word,
)
from maskport.ir import BLACK, TRANSPARENT, WHITE, Color

_HEX = re.compile("#([0-9a-fA-F]{3,4}|[0-9a-fA-F]{6}|[0-9a-fA-F]{8})")
_COMMON = {"black": BLACK, "white": WHITE, "transparent": TRANSPARENT}
_SYSTEM = {"canvas": WHITE, "canvastext": BLACK, "window": WHITE, "windowtext": BLACK}
_OF_THE_PLATFORM = name_set(
    "accentcolor accentcolortext activetext buttonborder buttonface buttontext field fieldtext "
    "graytext highlight highlighttext linktext mark marktext selecteditem selecteditemtext "
    "visitedtext activeborder activecaption appworkspace background buttonhighlight buttonshadow "
    "captiontext inactiveborder inactivecaption inactivecaptiontext infobackground infotext menu "
    "menutext scrollbar threeddarkshadow threedface threedhighlight threedlightshadow "
    "threedshadow windowframe -webkit-link -webkit-activelink -webkit-focus-ring-color"
)
_CHANNELS: dict[str, tuple[str, tuple[float | None, ...]]] = {
    "rgb": ("rgb", (255, 255, 255)),
    "hsl": ("hsl", (None, 100, 100)),
    "hwb": ("hwb", (None, 100, 100)),
    "lab": ("lab", (100, 125, 125)),
    "lch": ("lch", (100, 150, None)),
    "oklab": ("lab", (1, 0.4, 0.4)),
    "oklch": ("lch", (1, 0.4, None)),
}
"""Each function's letters for its channels, and what 100% is in each. A hue has no such thing."""
_FUNCTIONS = {*_CHANNELS, "rgba", "hsla", "color", "color-mix", "light-dark", "contrast-color"}


def parse_color(text: str, current: Color = BLACK) -> Color:
    if "current" in text.lower() or len(text) >= CACHED_LENGTH:
        return color_of(only(tokenize(text)), current)
    return _fixed_color(text)


@lru_cache(maxsize=4096)
def _fixed_color(text: str) -> Color:
    return _hex(text) or _COMMON.get(text) or color_of(only(tokenize(text)), BLACK)


def _hex(text: str) -> Color | None:
    if not _HEX.fullmatch(text):
        return None
    digits = text[1:] if len(text) > 5 else "".join(digit * 2 for digit in text[1:])
    return Color(*(byte / 255 for byte in bytes.fromhex(digits)))


def color_of(token: Token, current: Color) -> Color:
    return wide_color(token, current).clipped()


def is_color(token: Token) -> bool:
    """By its form. Reading it may still fail."""
    if function(token):
        return function(token) in _FUNCTIONS
    name = word(token)
    return token.type == "hash" or name in _OF_THE_PLATFORM or _named(token, BLACK) is not None


def is_amount(token: Token) -> bool:
    """Whether it has the form of a number, a length or an angle."""
    numeric = token.type in ("number", "dimension", "percentage")
    return numeric or function(token) in (*FUNCTIONS, "calc", "-webkit-calc")


def _named(token: Token, current: Color) -> Color | None:
    from tinycss2 import color4

    if not (name := word(token)):
        return _hex(f"#{token.value}") if token.type == "hash" else None
    if name == "currentcolor" or name in _SYSTEM:
        return _SYSTEM.get(name, current)
    found = color4.parse_color(token)
    return None if found is None else Color(*map(float, (*found.coordinates, found.alpha)))


def wide_color(token: Token, current: Color) -> WideColor:
    name = function(token)
    if name == "color-mix":
        return _mix(split(token.arguments), current)
    if name == "light-dark" and len(parts := split(token.arguments)) == 2:
        light, _ = (wide_color(only(part), current) for part in parts)
        return light
    if name in ("rgba", "hsla", "color") or name in _CHANNELS:
        return _from_channels(name.removesuffix("a"), significant(token.arguments), current)
    if color := _named(token, current):
        return WideColor.of(color)
    raise (
        Unsupported("a system colour") if word(token) in _OF_THE_PLATFORM else not_understood(token)
    )


def _without_commas(name: str, tokens: Tokens) -> tuple[Tokens, Tokens]:
    """The channels and the alpha of the older syntax, which is stricter."""
    parts = [only(part) for part in split(tokens)]
    percentages = [has_percentage(part) for part in parts[:3]]
    fits = len(set(percentages)) == 1 if name == "rgb" else percentages == [False, True, True]
    if name not in ("rgb", "hsl") or len(parts) not in (3, 4) or any(map(word, parts)) or not fits:
        raise next((not_understood(p) for p in parts if not is_amount(p)), Invalid("a colour"))
    return parts[:3], parts[3:]


def _from_channels(name: str, tokens: Tokens, current: Color) -> WideColor:
    origin, space = None, "srgb" if name == "rgb" else name
    if len(tokens) > 1 and word(tokens[0]) == "from":
        origin, tokens = wide_color(tokens[1], current), tokens[2:]
    if name == "color":
        space, tokens = word(tokens[0]) if tokens else "", tokens[1:]
        if space not in PREDEFINED:
            raise (Unsupported if space else Invalid)("a colour space")
    letters, wholes = _CHANNELS.get(name, ("xyz" if "xyz" in space else "rgb", (1, 1, 1)))
    scale = 255 if name == "rgb" else 1
    if "," in tokens and origin is None:
        channels, alpha = _without_commas(name, tokens)
    else:
        channels, *after = split(tokens, "/")
        alpha = [only(only(after))] if after else []
    if len(channels) != 3:
        raise next((not_understood(t) for t in channels if not is_amount(t)), Invalid("a colour"))
    names = {}
    if origin:
        given = (*(v * scale for v in origin.into(space).values), origin.alpha)
        names = {key: 0.0 if math.isnan(v) else v for key, v in zip((*letters, "alpha"), given)}
    read = lambda token, whole: math.nan if word(token) == "none" else channel(token, whole, names)
    values = [read(token, whole) / scale for token, whole in zip(channels, wholes)]
    opacity = _held(read(alpha[0], 1), 1) if alpha else names.get("alpha", 1.0)
    is_legacy = name in ("rgb", "hsl", "hwb") and origin is None
    if is_legacy:
        values = [_held(v, whole / scale) if whole else v for v, whole in zip(values, wholes)]
    elif letters[0] == "l":
        values[0] = _held(values[0], wholes[0] or 1)
        values[1] = _held(values[1], math.inf) if letters == "lch" else values[1]
    return WideColor(space, values, opacity, is_legacy)


def _held(value: float, most: float) -> float:
    """Between zero and the most. A missing channel stays missing."""
    return 0.0 if value < 0 else most if value > most else value


def _mix(parts: list[list[Token]], current: Color) -> WideColor:
    method = "oklab"
    if parts[0] and word(parts[0][0]) == "in":
        method, rest = method_of(parts.pop(0)[1:])
        if rest:
            raise Invalid("a comma is expected")
    if len(parts) != 2:
        raise Unsupported("color-mix() of other than two colours")
    colors, shares = [], []
    for part in parts:
        amounts = [token for token in part if is_amount(token)]
        colors.append(wide_color(only([token for token in part if not is_amount(token)]), current))
        if amounts and not (
            has_percentage(only(amounts)) and 0 <= getattr(amounts[0], "value", 0) <= 100
        ):
            raise Invalid("a percentage is expected")
        shares.append(fraction(amounts[0]) if amounts else None)
    first = shares[0] if shares[0] is not None else 0.5 if shares[1] is None else 1 - shares[1]
    total = first + (1 - first if shares[1] is None else shares[1])
    color = mixed(colors[0], colors[1], 1 - first / total if total else 0.5, method)
    return color._replace(alpha=color.alpha * min(total, 1))
