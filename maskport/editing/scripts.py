"""Which elements a file's scripts could change. No script is run, so this errs towards all."""

import re

from maskport.importers.style.cascade import Element
from maskport.importers.svg.for_editing import Document

_BY_ID = re.compile(
    r"""getElementById\(\s*(["'`])[\w-]+\1\s*\)|querySelector\(\s*(["'`])#[\w-]+\2\s*\)"""
    r"""|(?:document|window)\s*\.\s*(?=addEventListener|location|title)"""
)
_BEFORE_ID = re.compile(r"document\s*\.\s*(?=getElementById|querySelector)")
_ROAMS = re.compile(
    r"\b(?:document|getElement\w*|querySelector\w*|closest|children|child\w+|\w+(?:Child|Sibling)"
    r"|parent\w*|owner\w+|rootElement|(?:related|current)?[tT]arget|srcElement|eval|Function"
    r"|import|window\s*\[|globalThis)(?!\w)"
)
_WORD = re.compile(r"[\w-]+")


def scripted(document: Document) -> set[Element]:
    """Those elements, with all inside them. A script that names some by id reaches only those."""
    reached: set[Element] = set()
    for element in document.root.iter("{*}*"):
        code = [text for name, text in element.items() if name[:2] == "on"]
        if str(element.tag).rpartition("}")[2] == "script":
            if document.href(element) or element.get("src"):
                return set(document.root.iter("{*}*"))
            code.append("".join(element.itertext()))
        for text in code:
            if _ROAMS.search(_BY_ID.sub("", _BEFORE_ID.sub("", text))):
                return set(document.root.iter("{*}*"))
            names = set(_WORD.findall(text))
            named = [document.ids[word] for word in names & document.ids.keys()]
            for target in (*named, *([element] if names & {"this", "evt", "event"} else [])):
                reached.update(target.iter("{*}*"))
    return reached
