"""Which declarations apply to an element, in which order, and what var() stands for."""

import os
import re
from collections.abc import Iterable, Mapping
from typing import Any

from maskport.base import limits
from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import LimitError, MaskportError
from maskport.importers.style.values import (
    Invalid,
    Tokens,
    function,
    significant,
    split,
    tokenize,
    url_of,
)
from maskport.io.files import Source

Element = Any
Declaration = tuple[str, str]
Block = tuple[list[Declaration], list[Declaration]]
"""The normal declarations, and the important ones."""

_NEEDS_TOKENS = re.compile(r"""[!\\"'{\[]|/\*|data:""")
_RELATIVE_URL = re.compile(r"""(?<![\w'=])url\(\s*+["']?+(?![#/]|%23|[\w+.-]+:)""", re.I)
_VAR = re.compile(r"var\(", re.I)
_VAR_NAME = re.compile(r"var\(\s*(--[^\s,)]+)", re.I)
_ALWAYS = {"all", "screen", "only screen", "(prefers-color-scheme:light)", ""}
_SUPPORTED = re.compile(
    r"(?:[\s(]*+(?:-webkit-)?(?:mask|clip-path|mix-blend-mode|inset|aspect-ratio|transform)[\w-]*+\s*+:"
    r"(?:(?!\)\s+(?:and|or)\s).)*+(?:\)\s+(?:and|or)\s)?)++"
)
_NEVER = re.compile(r"^print$|prefers-color-scheme:dark|forced-colors:active|motion:reduce")
# By default, var() may add 2 MB to a value, as in browsers.
_VAR_COST = 64


def _block(items: Iterable[Any]) -> Block:
    import tinycss2

    block: Block = ([], [])
    for item in items:
        if item.type == "declaration":
            name = item.name if item.name.startswith("--") else item.lower_name
            if not any(token.type == "error" for token in item.value):
                block[item.important].append((name, tinycss2.serialize(item.value).strip()))
    return block


def _rebased(declarations: list[Declaration], folder: str) -> list[Declaration]:
    """A linked stylesheet's URLs start from its own folder."""
    from urllib.parse import quote

    start = quote(folder.replace(os.sep, "/")) + "/"
    return [(name, _RELATIVE_URL.sub(rf"\g<0>{start}", text)) for name, text in declarations]


def parse_block(text: str) -> Block:
    if _NEEDS_TOKENS.search(text):
        import tinycss2

        return _block(tinycss2.parse_blocks_contents(text, skip_comments=True))
    pairs = (
        (name.strip(), value) for name, _, value in (p.partition(":") for p in text.split(";"))
    )
    return [(n if n[:2] == "--" else n.lower(), v.strip()) for n, v in pairs if n and v], []


class Cascade:
    def __init__(self, root: Element, html: bool, diagnostics: Diagnostics) -> None:
        self._root, self._html, self._diagnostics = root, html, diagnostics
        self._matcher: Any = None
        self._matches: dict[Element, list[Any]] | None = None
        self._imported: set[bytes] = set()
        self.font_faces: list[tuple[dict[str, str], Source]] = []

    def add_linked(self, url: str, source: Source, line: int) -> None:
        try:
            sheet = source.linked(url)
        except LimitError:
            raise
        except MaskportError as error:
            what = f'the stylesheet "{url[:80]}"'
            self._diagnostics.add("unreadable-resource", what, error.cause, line=line)
            return
        if sheet.data not in self._imported:
            self._imported.add(sheet.data)
            self.add_sheet(sheet.text(self._diagnostics), sheet, line)

    def add_sheet(self, text: str, source: Source, line: int, media: str = "") -> None:
        import tinycss2

        if self._media_applies(media, line):
            rules = tinycss2.parse_stylesheet(text, skip_comments=True, skip_whitespace=True)
            self._add_rules(rules, source, line)

    def _media_applies(self, query: str, line: int) -> bool:
        queries = [re.sub(r"\s*:\s*", ":", part.strip()) for part in query.lower().split(",")]
        if _ALWAYS.intersection(queries):
            return True
        if not all(_NEVER.search(part) for part in queries):
            self._diagnostics.add("unsupported-property", f"@media {query.strip()}", line=line)
        return False

    def _is_supported(self, condition: str, line: int) -> bool:
        """Only conditions on properties that we read, as a current browser does, can be judged."""
        text = condition.strip().lower()
        plain = text.removeprefix("not")
        if not _SUPPORTED.fullmatch(plain) or "not" in plain:
            self._diagnostics.add("unsupported-property", f"@supports {text}", line=line)
            return False
        return plain == text

    def _add_rules(self, rules: Iterable[Any], source: Source, first_line: int) -> None:
        import tinycss2

        for rule in rules:
            line = first_line + rule.source_line - 1
            if rule.type == "qualified-rule":
                self._add_rule(rule, source, line)
            elif rule.type == "at-rule":
                name, prelude = rule.lower_at_keyword, significant(rule.prelude)
                condition = tinycss2.serialize(rule.prelude)
                if name == "import" and prelude:
                    url = url_of(prelude[0]) or getattr(prelude[0], "value", "")
                    self.add_linked(str(url), source, line)
                elif name == "font-face" and rule.content:
                    declarations = _block(tinycss2.parse_blocks_contents(rule.content))[0]
                    self.font_faces.append((dict(declarations), source))
                elif name in ("media", "supports", "layer"):
                    holds = {"media": self._media_applies, "supports": self._is_supported}.get(name)
                    if holds is None or holds(condition, line):
                        inner = tinycss2.parse_rule_list(rule.content or [], True, True)
                        self._add_rules(inner, source, first_line)
                elif name not in ("charset", "namespace", "page") and "keyframes" not in name:
                    self._diagnostics.add("unsupported-property", f"@{name}", line=line)

    def _add_rule(self, rule: Any, source: Source, line: int) -> None:
        import cssselect2
        import tinycss2

        selector_text = tinycss2.serialize(rule.prelude).strip()
        items = tinycss2.parse_blocks_contents(rule.content, skip_comments=True)
        if any(item.type in ("qualified-rule", "at-rule") for item in items):
            what = f'a rule nested in "{selector_text}"'
            self._diagnostics.add("unsupported-property", what, line=line)
        try:
            selectors = cssselect2.compile_selector_list(rule.prelude)
        except (cssselect2.SelectorError, SyntaxError, AttributeError, StopIteration):
            self._diagnostics.add("invalid-value", f'the selector "{selector_text}"', line=line)
            return
        self._matcher = self._matcher or cssselect2.Matcher()
        block = _block(items)
        if source.data in self._imported and source.folder:
            block = _rebased(block[0], source.folder), _rebased(block[1], source.folder)
        for selector in selectors:
            self._matcher.add_selector(selector, block)

    def _matched(self, element: Element) -> list[Any]:
        if self._matches is None:
            from cssselect2 import ElementWrapper

            wrap = ElementWrapper.from_html_root if self._html else ElementWrapper.from_xml_root
            self._matches = {
                wrapper.etree_element: self._matcher.match(wrapper)
                for wrapper in wrap(self._root).iter_subtree()
            }
        return self._matches.get(element, [])

    def declarations(self, element: Element, pseudo: str | None = None) -> list[Declaration]:
        """From the weakest to the strongest."""
        matches = self._matched(element) if self._matcher else ()
        blocks = [block for *_, of, block in matches if of == pseudo]
        if not pseudo and (inline := element.get("style")):
            blocks.append(parse_block(inline))
        return [item for important in (0, 1) for block in blocks for item in block[important]]


def with_variables(
    inherited: Mapping[str, str], declared: Iterable[Declaration]
) -> Mapping[str, str]:
    """The custom properties of an element, with references among them resolved."""
    from maskport.ir.walk import postorder

    own = {name: value for name, value in declared if name[:2] == "--" and value != "inherit"}
    if not own:
        return inherited
    variables = {name: value for name, value in inherited.items() if name not in own}
    total = 0
    for name in postorder(own, lambda key: [k for k in _VAR_NAME.findall(own[key]) if k in own]):
        try:
            variables[name] = substituted(own[name], variables)
        except Invalid:
            continue  # In a cycle, or built on an undefined one: it counts as undefined.
        total += len(variables[name])
        limits.check("max_input_bytes", total, "the size of the input after var()")
    return variables


def substituted(text: str, variables: Mapping[str, str]) -> str:
    if "(" not in text or not _VAR.search(text):
        return text
    return _substituted(tokenize(text), variables, -len(text)).strip()


def _substituted(tokens: Tokens, variables: Mapping[str, str], used: int) -> str:
    pieces = []
    for token in significant(tokens):
        if function(token) == "var":
            name, *fallback = split(token.arguments)
            key = getattr(name[0], "value", None) if name else None
            if isinstance(key, str) and key in variables:
                pieces.append(variables[key])
            elif fallback:
                pieces.append(",".join(_substituted(part, variables, used) for part in fallback))
            else:
                raise Invalid(f"{key} is not defined")
        elif function(token) or token.type == "() block":
            inner = _substituted(
                token.arguments if function(token) else token.content, variables, used
            )
            pieces.append(f"{getattr(token, 'name', '')}({inner})")
        else:
            pieces.append(token.serialize())
        used += len(pieces[-1]) + 1
        limits.check("max_input_bytes", used * _VAR_COST, "the growth of a value through var()")
    return " ".join(pieces)
