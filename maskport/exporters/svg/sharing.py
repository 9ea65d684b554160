"""Write what repeats once: a group's content, or the data of a path, behind a <use>."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator

from maskport.exporters.text import Tag

Share = Callable[[Tag], dict[str, str]]
"""Defines an element, and gives the attribute that refers to it."""

# Some renderers know no <use> in a clip, so there it must save much.
_WORTH_IT_IN_A_CLIP = 2000


class _Repeats:
    def __init__(self, share: Share, least: int) -> None:
        self._share, self._least = share, least
        self._numbers: dict[Hashable, int] = {}
        self._content: dict[Tag, int] = {}
        """For each group whose content is worth sharing, a number that equal content has too."""
        self._counts: Counter[int] = Counter()
        self._links: dict[Hashable, dict[str, str]] = {}
        self.defined: list[Tag] = []

    def measure(self, tag: Tag) -> tuple[int, int, bool]:
        """The element's number, its length, and whether it can stand behind a <use>."""
        inner = [self.measure(child) for child in tag.children]
        content = self._numbers.setdefault(tuple(part[0] for part in inner), len(self._numbers))
        size, free = sum(part[1] for part in inner), all(part[2] for part in inner)
        if tag.name == "g" and size > self._least and free:
            self._content[tag] = content
        key = tag.name, tuple(tag.attributes.items()), tag.text, content
        size += sum(len(name) + len(text) + 4 for name, text in tag.attributes.items()) + 8
        free = free and _is_free(tag) and "blend" not in tag.attributes.get("style", "")
        return self._numbers.setdefault(key, len(self._numbers)), size, free

    def count(self, tag: Tag) -> None:
        """What repeats only as part of a larger repeat counts once."""
        if (content := self._content.get(tag)) is not None:
            self._counts[content] += 1
            if self._counts[content] > 1:
                return
        for child in tag.children:
            self.count(child)

    def share_groups(self, tag: Tag) -> None:
        content = self._content.get(tag)
        repeats = content is not None and self._counts[content] > 1
        if not repeats or content not in self._links:
            for child in tag.children:
                self.share_groups(child)
        if repeats:
            self._refer(tag, content, Tag("g", children=tag.children))

    def share_paths(self, tags: list[Tag]) -> None:
        paths = list(self._paths([*tags, *self.defined], self._least))
        counts = Counter(tag.attributes["d"] for tag in paths)
        for tag in paths:
            if counts[data := tag.attributes["d"]] > 1:
                del tag.attributes["d"]
                self._refer(tag, data, Tag("path", {"d": data}))

    def _paths(self, tags: list[Tag], least: int) -> Iterator[Tag]:
        for tag in tags:
            if len(tag.attributes.get("d", "")) > least and _is_free(tag):
                yield tag
            clips = tag.name == "clipPath"
            yield from self._paths(tag.children, max(least, _WORTH_IT_IN_A_CLIP * clips))

    def _refer(self, tag: Tag, key: Hashable, definition: Tag) -> None:
        if key not in self._links:
            self._links[key] = self._share(definition)
            self.defined.append(definition)
        if any(name in tag.attributes for name in ("clip-path", "mask", "filter", "id")):
            # On a <use>, fewer renderers know these; and what is referred to stays as it is.
            tag.name, tag.children = "g", [Tag("use", dict(self._links[key]))]
        else:
            tag.name, tag.children = "use", []
            tag.attributes = self._links[key] | tag.attributes


def _is_free(tag: Tag) -> bool:
    """A page's selectors do not reach through a <use>, and a title belongs to its parent."""
    return "class" not in tag.attributes and tag.name not in ("title", "desc")


def share_repeats(tags: list[Tag], share: Share, least: int) -> None:
    """Changes the elements in place. Only what is longer than `least` characters is shared."""
    repeats = _Repeats(share, least)
    for step in (repeats.measure, repeats.count, repeats.share_groups):
        for tag in tags:
            step(tag)
    repeats.share_paths(tags)
