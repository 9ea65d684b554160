"""The fixed parts of generated C, cut down to what one file uses.

In a template, `$$` and `$` stand for the file's prefix in capitals and as it is, and `@NAME@` for
a value. `@if a|!b`, `@else` and `@end`, each on its own line, keep lines by the file's features.
"""

import re
from collections.abc import Container, Mapping
from importlib.resources import files


def _text(name: str) -> str:
    return (files("maskport.exporters.openvg") / "templates" / name).read_text(encoding="utf-8")


def own_names(*templates: str) -> set[str]:
    """Without their prefix."""
    return {name for template in templates for name in re.findall(r"\$(\w+)", _text(template))}


def filled(
    template: str, prefix: str, features: Container[str], values: Mapping[str, object]
) -> str:
    lines, kept = [], [True]
    for line in _text(template).splitlines():
        word, _, condition = line.partition(" ")
        if word == "@if":
            options = condition.split("|")
            kept.append(any((name.lstrip("!") in features) != (name[0] == "!") for name in options))
        elif word == "@else":
            kept[-1] = not kept[-1]
        elif word == "@end":
            kept.pop()
        elif all(kept):
            lines.append(line + "\n")
    text = "".join(lines).replace("$$", prefix.upper() + "_").replace("$", prefix + "_")
    return re.sub("@([A-Z_]+)@", lambda found: str(values[found[1]]), text)
