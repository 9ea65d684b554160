"""XML as people save it, parsed with nothing external ever loaded."""

import re
import threading
from typing import Any

from lxml import etree

from maskport.base import limits
from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import MaskportError, excerpt
from maskport.ir.walk import postorder

SVG = "http://www.w3.org/2000/svg"
XLINK = "http://www.w3.org/1999/xlink"

_DECLARATION = re.compile(r"<\?xml\s[^>]*\?>")
_ENTITY = re.compile(r"""<!ENTITY\s+([^\s%]+)\s+("[^"]*"|'[^']*'|SYSTEM|PUBLIC)""")
_REFERENCE = re.compile(r"&([^\s&;#<]+);")
_LITERAL = r"<!\[CDATA\[.*?(?:\]\]>|\Z)|<!--.*?(?:-->|\Z)|<\?.*?(?:\?>|\Z)"
_REFERENCE_OR_LITERAL = re.compile(f"{_REFERENCE.pattern}|{_LITERAL}", re.DOTALL)
_PREFIX = re.compile(r"[<\s]([A-Za-z_][\w.-]*):[A-Za-z_][\w.-]*(?=[\s/>=])")
_ROOT = re.compile(r"<(?:[\w.-]+:)?svg(?=[\s/>])")
_DEEPEST = 2048
_BUILT_IN = {"amp", "lt", "gt", "quot", "apos"}


class _Nothing(etree.Resolver):  # type: ignore[misc]
    """Expanding entities makes libxml2 ask for the DTD, whatever `load_dtd` says."""

    def resolve(self, url: str, public_id: str, context: Any) -> Any:
        return self.resolve_string("", context)


def parse_xml(text: str, diagnostics: Diagnostics) -> Any:
    limits.check("max_nodes", text.count("<") - text.count("</"), "the number of elements")
    # The text is decoded already, so the declaration has had its say. Line numbers stay.
    text = _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text, count=1)
    if "&" in text:
        text = _ENTITY.sub(_with_xlink_declared, _with_entities_checked(text, diagnostics))
    try:
        return _parse(text)
    except etree.XMLSyntaxError as error:
        failure = error
    if "amespace prefix" in failure.msg and (root := _ROOT.search(text)):
        tag = text[root.start() : text.find(">", root.end())]
        used = sorted(set(_PREFIX.findall(text)) - {"xml", "xmlns"})
        missing = [prefix for prefix in used if f"xmlns:{prefix}" not in tag]
        known = {"xlink": XLINK, "svg": SVG}
        added = "".join(f' xmlns:{p}="{known.get(p, "urn:x-undeclared:" + p)}"' for p in missing)
        diagnostics.add("repaired-input", "a namespace prefix is undeclared", line=failure.lineno)
        try:
            return _parse(text[: root.end()] + added + text[root.end() :])
        except etree.XMLSyntaxError as error:
            failure = error
    if "depth" in failure.msg:
        limits.check("max_depth", float("inf"), "the nesting of elements", failure.lineno)
    cause = re.sub(r", line \d+, column \d+$", "", failure.msg)
    if "amplification" in cause:
        cause = "entities expand beyond the parser's limit of five times the input"
    raise MaskportError(f"malformed XML: {excerpt(cause, 160)}", line=failure.lineno)


class _Thread(threading.local):
    """A parser takes as long to make as an icon to parse, and serves one thread at a time."""

    def __init__(self) -> None:
        self.parser = etree.XMLParser(
            resolve_entities="internal",
            no_network=True,
            load_dtd=False,
            huge_tree=True,
            remove_comments=True,
            collect_ids=False,
            encoding="utf-8",
        )
        self.parser.resolvers.add(_Nothing())


_THREAD = _Thread()


def _parse(text: str) -> Any:
    root = etree.fromstring(text.encode(), _THREAD.parser)
    # Older libxml2 sets no such bound, and lxml's time to walk a tree is quadratic in its depth.
    if text.count("<") > _DEEPEST and root.xpath(f"boolean({'/*' * (_DEEPEST + 1)})"):
        limits.check("max_depth", float("inf"), "the nesting of elements")
    return root


def _with_xlink_declared(entity: re.Match[str]) -> str:
    """libxml2 parses an entity's elements apart from the namespaces around its use."""
    if "xlink:" not in entity[2] or "xmlns:xlink" in entity[2]:
        return entity[0]
    quote = "'" if entity[2][0] == '"' else '"'
    return re.sub(r"<\w[\w.-]*", rf"\g<0> xmlns:xlink={quote}{XLINK}{quote}", entity[0])


def _with_entities_checked(text: str, diagnostics: Diagnostics) -> str:
    """Refuse entities that are external or expand too far, and spell out those of HTML."""
    declared = dict(reversed(_ENTITY.findall(text)))
    inside = lambda name: [n for n in _REFERENCE.findall(declared[name]) if n in declared]
    sizes: dict[str, int] = {}
    for name in postorder(declared, inside):
        sizes[name] = len(declared[name]) + sum(sizes.get(part, 0) for part in inside(name))
    total = len(text)

    def checked(reference: re.Match[str]) -> str:
        nonlocal total
        name = reference[1]
        if name is None:
            return reference[0]
        if declared.get(name) in ("SYSTEM", "PUBLIC"):
            cause = f"&{excerpt(name)}; is an external entity, and those are never loaded"
            raise MaskportError(cause, line=text.count("\n", 0, reference.start()) + 1)
        total += sizes.get(name, 0)
        if name in declared or name in _BUILT_IN:
            return reference[0]
        from html.entities import html5

        if name + ";" not in html5:
            return reference[0]
        diagnostics.add("repaired-input", f"&{name}; is HTML, not XML; it was read as in HTML")
        return "".join(f"&#{ord(character)};" for character in html5[name + ";"])

    text = _REFERENCE_OR_LITERAL.sub(checked, text)
    limits.check("max_input_bytes", total, "the size of the input after entity expansion")
    return text
