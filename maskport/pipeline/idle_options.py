"""Options that do nothing in a call. They are accepted, and the caller is told."""

import warnings
from collections.abc import Collection, Mapping
from typing import Any

from maskport.base.keywords import DEFAULTS, Keywords, checked
from maskport.base.options import Options
from maskport.pipeline.formats import FORMATS

_NO_OPTIONS = Options()
_READERS = {key: [name for name in FORMATS if key in FORMATS[name].reads] for key in DEFAULTS}
_WRITERS = {key: [name for name in FORMATS if key in FORMATS[name].writes] for key in DEFAULTS}


def idle_options(
    keywords: Mapping[str, Any],
    takes: type = Keywords,
    source: str | None = None,
    targets: Collection[str | None] = (),
    compares: bool = True,
) -> dict[str, str]:
    """Each of the keywords that cannot change the result, with the reason.

    `source` and `targets` are the formats read and written, as far as they are known.
    """
    known = bool(targets) and all(target in FORMATS for target in targets)
    idle = {}
    for key, value in keywords.items():
        if value is None or value == DEFAULTS[key] or (key in ("defines", "allow") and not value):
            continue
        readers, writers = _READERS[key], _WRITERS[key]
        if key not in takes.__annotations__:
            idle[key] = "this call has no stage that uses it"
        elif readers and source in FORMATS and source not in readers:
            idle[key] = f"it is for reading {' or '.join(readers)}"
        elif key == "tolerance" and not compares:
            idle[key] = "nothing is verified"
        elif key == "rasterize" and keywords.get("profile") != "flat":
            idle[key] = "it needs the flat profile"
        elif compares and "png" in writers:
            continue  # Comparing draws too.
        elif writers and known and not any(target in writers for target in targets):
            idle[key] = f"it is for writing {' or '.join(writers)}"
    return idle


def accepted(keywords: Mapping[str, Any], takes: type = Keywords, **call: Any) -> Options:
    """The options of a public function, whose caller is warned of those that do nothing."""
    if not keywords:
        return _NO_OPTIONS
    options = checked(keywords)
    for key, reason in idle_options(keywords, takes, **call).items():
        warnings.warn(f"the option {key} does nothing here: {reason}", stacklevel=3)
    return options
