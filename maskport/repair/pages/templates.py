"""Files that a template engine fills in before a browser sees them."""

from __future__ import annotations

import re

# Jinja, Django, Liquid, Handlebars and Go; JavaScript and JSP; ERB and EJS; PHP.
_TAG = re.compile(r"\{\{|\{%|\$\{|<%|<\?(?:php|=)")


def has_template(text: str) -> bool:
    return bool(_TAG.search(text))
