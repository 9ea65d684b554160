"""What CSS asks of an element."""

import re
from typing import Any

Element = Any

split_on_spaces = re.compile(r"[^ \t\r\n\f]+").findall


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def classes_of(element: Element) -> list[str]:
    return split_on_spaces(element.get("class", ""))


def is_html(element: Element) -> bool:
    """For a page's tree, which has no namespaces."""
    if element.tag == "svg":
        return False
    nearest = next(element.iterancestors("svg", "foreignObject"), None)
    return nearest is None or nearest.tag != "svg"
