"""Which families stand in for which, after the defaults of fontconfig and of browsers.

All names are in lower case, the most wanted first.
"""

import re

_ARIAL = ("arial", "helvetica", "liberation sans", "arimo", "nimbus sans", "nimbus sans l")
_TIMES = ("times new roman", "times", "liberation serif", "tinos", "nimbus roman")
_COURIER = ("courier new", "courier", "liberation mono", "cousine", "nimbus mono ps")
# Within each group, text takes the same room.
_SAME_METRICS = (
    _ARIAL,
    _TIMES,
    _COURIER,
    ("arial narrow", "helvetica narrow", "liberation sans narrow", "nimbus sans narrow"),
    ("calibri", "carlito"),
    ("cambria", "caladea"),
    ("georgia", "gelasio"),
    ("bitstream vera sans", "dejavu sans"),
    ("bitstream vera serif", "dejavu serif"),
    ("bitstream vera sans mono", "dejavu sans mono"),
)

_SYSTEM_SANS = ("noto sans", "dejavu sans", "verdana", *_ARIAL)
_SANS = (*_ARIAL[:4], "dejavu sans", "noto sans")
_SERIF = (*_TIMES[:4], "dejavu serif", "noto serif")
_MONO = ("menlo", "consolas", "noto sans mono", "dejavu sans mono", *_COURIER)
GENERIC = {
    **dict.fromkeys(("sans-serif", "ui-sans-serif"), _SANS),
    **dict.fromkeys(("system-ui", "-apple-system", "blinkmacsystemfont"), _SYSTEM_SANS),
    # Inkscape writes fontconfig's names.
    **dict.fromkeys(("sans", "sans serif"), _SYSTEM_SANS),
    **dict.fromkeys(("serif", "ui-serif"), _SERIF),
    **dict.fromkeys(("monospace", "ui-monospace", "mono"), _MONO),
    "cursive": ("comic sans ms",),
    "fantasy": ("impact",),
}

_STANDARD = ("helvetica", "arial", "times", "courier", "serif", "sans-serif", "monospace")
_LOOKS_MONO = re.compile(r"mono\b|\bcode\b|courier|consol|menlo|monaco|typewriter|fixed|terminal")
_LOOKS_SERIF = re.compile(
    r"(?<!sans.)serif|times|roman|georgia|cambria|garamond|palatino|baskerville|bodoni|didot"
    r"|century(?! gothic)|bookman|antiqua|constantia|minion|mincho"
)


def equivalents(name: str) -> tuple[str, ...]:
    """The families whose use in place of this one is no change."""
    name = name.lower()
    return GENERIC.get(name) or next((group for group in _SAME_METRICS if name in group), ())


def is_standard(name: str) -> bool:
    """Whether every PDF viewer has it, or it asks only for a kind of font."""
    return name.lower() in _STANDARD


def look_alikes(name: str) -> tuple[str, ...]:
    """The common families of the kind that a name suggests."""
    name = name.lower()
    if name == "monospace" or _LOOKS_MONO.search(name):
        return _MONO
    return _SERIF if _LOOKS_SERIF.search(name) else _SANS
