"""The comment `<!-- maskport: keep -->`, which protects the element after it from every edit."""

import re

from maskport.editing.markup import Tag

_COMMENT = re.compile(r"<!--\s*maskport:\s*keep\s*-->")


def protected_tags(tree: Tag) -> list[Tag]:
    found = []
    for parent in tree.walk():
        is_next = False
        for child in parent.children:
            if isinstance(child, Tag):
                found += [child] * is_next
                is_next = False
            else:
                is_next = is_next or bool(_COMMENT.fullmatch(child))
    return found
