"""The classes of a stylesheet of icons, each on an empty element."""

import html
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

import tinycss2

from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import MaskportError
from maskport.base.options import ReadOptions
from maskport.importers.css.document import read
from maskport.importers.style.values import Tokens, function
from maskport.io.bundles import MemberReaders
from maskport.io.files import Source
from maskport.ir import Scene

_EM = 16


def _classes(selector: Tokens) -> list[str]:
    pairs = zip(selector, selector[1:])
    return [name.value for dot, name in pairs if dot == "." and name.type == "ident"]


def _selectors(tokens: Tokens) -> Iterator[tuple[list[str], str]]:
    """Each selector of a list, and of a lone :where(), with the classes that it names."""
    parts: list[list[Any]] = [[]]
    for token in tokens:
        if token == ",":
            parts.append([])
        elif parts[-1] or token.type != "whitespace":
            parts[-1].append(token)
    for part in parts:
        words = [token for token in part if token.type != "whitespace"]
        if len(words) == 2 and function(words[1]) == "where":
            yield from (
                (names, f":where({text})") for names, text in _selectors(words[1].arguments)
            )
        else:
            yield _classes(part), tinycss2.serialize(part)


def _rules(rules: Iterable[Any]) -> Iterator[tuple[list[str], str]]:
    """One rule for each selector, so that an icon is read without those of all the others."""
    for rule in rules:
        if rule.type == "error":
            raise MaskportError(f"malformed CSS: {rule.message}", line=rule.source_line)
        if rule.type == "qualified-rule":
            body = tinycss2.serialize(rule.content)
            yield from ((names, f"{text}{{{body}}}") for names, text in _selectors(rule.prelude))
        elif rule.lower_at_keyword == "media" and rule.content:
            inner = _rules(tinycss2.parse_rule_list(rule.content, True, True))
            query = tinycss2.serialize(rule.prelude)
            yield from ((names, f"@media{query}{{{text}}}") for names, text in inner)
        else:
            yield [], rule.serialize()


def _member(
    source: Source, rules: list[tuple[list[str], str]], name: str, options: ReadOptions
) -> Scene:
    width, height = options.width or options.height or _EM, options.height or options.width or _EM
    sheet = "\n".join(text for names, text in rules if not names or name in names)
    box = f"display:block;width:{width}px;height:{height}px"
    page = "<!doctype html><style>{}</style><div class='{}' style='{}'></div>".format(
        sheet.replace("</", "<\\/"), html.escape(name), box
    )
    reading = options._replace(width=None, height=None, encoding="utf-8")
    return read(source._replace(data=page.encode()), reading)


def read_bundle(source: Source, options: ReadOptions) -> MemberReaders:
    text = source.text(Diagnostics(source.name), options.encoding)
    rules = list(_rules(tinycss2.parse_stylesheet(text, skip_comments=True, skip_whitespace=True)))
    return {name: partial(_member, source, rules, name) for names, _ in rules for name in names}
