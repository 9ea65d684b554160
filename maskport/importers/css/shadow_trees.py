"""Declarative shadow trees. Each has its own ids and rules, and inherits from its host."""

from maskport.importers.style.cascade import Cascade, Element
from maskport.importers.svg.document import Document
from maskport.importers.svg.fanout import check_fanout


def shadow_document(document: Document, host: Element) -> Document | None:
    root = document.shadow_trees.get(host)
    if root is None:
        return None
    tree = document.for_shadow_tree(host, root)
    check_fanout(tree)
    _report_rules(tree.cascade, ":host", document)
    if root.find(".//*[@part]") is not None:
        _report_rules(document.cascade, "::part", document)
    return tree


def _report_rules(cascade: Cascade, crossing: str, document: Document) -> None:
    """Those that reach across the tree's edge."""
    for rule in cascade.rules:
        if crossing in rule.text.lower():
            what = f'the rule "{rule.text}"'
            document.diagnostics.add("unsupported-property", what, line=rule.line)
