"""Numbers and path data that every Android version reads.

The shorthands of SVG optimizers are traps here: lint warns that `.5` and `1e-3` crash some devices,
and the platform cannot read an arc's flags when they are run together.
"""

import math

from maskport.geometry import Path

LONGEST = 0x7FFF
"""aapt2 replaces a longer string by the words STRING_TOO_LARGE."""
# Devices add steps up in 32-bit floats, which lose the way back from further off.
_FAR = 8192


def fixed(value: float, decimals: int) -> str:
    text = f"{value:.{decimals}f}"
    text = text.rstrip("0").rstrip(".") if decimals else text
    return "0" if text == "-0" else text


def number(value: float) -> str:
    """With the digits that a 32-bit float holds."""
    return fixed(value, min(max(6 - math.floor(math.log10(abs(value) or 1)), 0), 36))


def path_data(path: Path, decimals: int) -> str:
    """Moves are absolute. Other steps are relative where that is shorter, between rounded points."""
    parts = []
    x = y = 0.0
    for verb, exact in path.segments():
        if verb == "Z":
            parts.append("z")
            continue
        at = values = [round(value, decimals) for value in exact]
        origin = [x, y] * 3
        if verb == "L" and at[1] == y:
            verb, values = "H", at[:1]
        elif verb == "L" and at[0] == x:
            verb, values, origin = "V", at[1:], [y]
        forms = [verb + _listed(values, decimals)]
        if verb != "M" and max(map(abs, (x, y, *at))) < _FAR:
            forms.append(verb.lower() + _listed([a - b for a, b in zip(values, origin)], decimals))
        parts.append(min(forms, key=len))
        x, y = at[-2:]
    return "".join(parts)


def _listed(values: list[float], decimals: int) -> str:
    texts = [fixed(value, decimals) for value in values]
    return " ".join(",".join(texts[at : at + 2]) for at in range(0, len(texts), 2))
