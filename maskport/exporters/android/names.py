"""Names that Android's build takes."""

import re

from maskport.exporters.text import slug

# A resource is a field of the class R, so its name must be an identifier in Java.
_RESERVED = frozenset(
    """abstract assert boolean break byte case catch char class const continue default do double
    else enum extends false final finally float for goto if implements import instanceof int
    interface long native new null package private protected public return short static strictfp
    super switch synchronized this throw throws transient true try void volatile while""".split()
)


def is_resource_name(name: str) -> bool:
    return bool(re.fullmatch("[a-z][a-z0-9_]*", name)) and name not in _RESERVED


def resource_name(stem: str) -> str:
    """A file's stem as a drawable's: `Arrow-Left` gives `arrow_left`, and `3d` gives `ic_3d`."""
    if is_resource_name(stem):
        return stem
    name = slug(re.sub("(?<=[a-z])(?=[A-Z])", "_", stem), "ic", "_").lower()
    return "ic_" + name if name in _RESERVED else name
