"""Keeping users' text as text: in markup, and as part of an identifier."""

import re
import unicodedata
import zlib
from collections.abc import Iterable, Iterator, Sequence
from itertools import count

_NOT_XML = re.compile("[\0-\b\v\f\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\n": "&#10;", "\r": "&#13;"}
_SPECIAL = re.compile('[&<>"\n\r]')

SALT = "\0"
"""Stands in each id for a hash of the whole output, until that is known."""


def escaped(text: str) -> str:
    return _SPECIAL.sub(lambda found: _ESCAPES[found[0]], _NOT_XML.sub("\ufffd", text))


def slug(name: str, fallback: str, separator: str = "-") -> str:
    """ASCII letters and digits, starting with a letter: safe in XML, CSS and C."""
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    words = separator.join(re.findall("[A-Za-z0-9_]+", plain))[:48].strip("_" + separator)
    return words if words[:1].isalpha() else separator.join(filter(None, (fallback, words)))


class Names:
    """Hands out identifiers, each once."""

    def __init__(self, separator: str = "-", taken: Iterable[str] = ()) -> None:
        self._separator = separator
        self._counts = dict.fromkeys(taken, 1)

    def unique(self, name: str, fallback: str, separator: str | None = None) -> str:
        separator = separator or self._separator
        base = result = slug(name, fallback, separator)
        while result in self._counts:
            self._counts[base] += 1
            result = f"{base}{separator}{self._counts[base]}"
        self._counts[result] = 1
        return result


def member_names(stems: Sequence[str], prefix: str) -> list[str]:
    """Ids or classes as like the files' names as can be, and unlike each other in any case."""
    words = (unicodedata.normalize("NFC", stem) for stem in stems)
    wanted = [prefix + (re.sub(r"[^\w-]+", "-", word).strip("-") or "icon") for word in words]
    reserved, given, names = {name.lower() for name in wanted}, set(), []
    for base in wanted:
        numbered = (f"{base}-{number}" for number in count(2))
        free = (name for name in numbered if name.lower() not in reserved)
        names.append(name := next(free) if base.lower() in given else base)
        reserved.add(name.lower())
        given.add(name.lower())
    return names


def salted(text: str) -> str:
    """Put a hash of the text into its ids, so that files inlined in one page do not collide."""
    if SALT not in text:
        return text
    return text.replace(SALT, f"{zlib.crc32(text.encode()):08x}")


class Tag:
    """An element. Attribute values and `text` are escaped already."""

    def __init__(
        self,
        name: str,
        attributes: dict[str, str] | None = None,
        children: Iterable["Tag"] = (),
        text: str = "",
    ) -> None:
        self.name, self.attributes, self.text = name, attributes or {}, text
        self.children = list(children)

    def lines(self, indent: str = "", step: str = "  ") -> Iterator[str]:
        start = "".join(
            [f"{indent}<{self.name}", *(f' {k}="{v}"' for k, v in self.attributes.items())]
        )
        if self.children:
            yield start + ">"
            for child in self.children:
                yield from child.lines(indent + step, step)
            yield f"{indent}</{self.name}>"
        else:
            yield (
                f"{start}>{self.text}</{self.name}>"
                if self.text or self.name == "div"
                else start + (">" if self.name == "link" else "/>")
            )

    def compact(self) -> str:
        return "".join(self.lines(step=""))

    def descendants(self) -> Iterator["Tag"]:
        """Itself first."""
        pending = [self]
        while pending:
            yield (tag := pending.pop())
            pending += reversed(tag.children)


class Comment(Tag):
    """A comment that ends in the same place for XML and for HTML."""

    def __init__(self, text: str) -> None:
        text = re.sub(r"^(?=-?>)|(?<=-)(?=-|\Z)", " ", _NOT_XML.sub("\ufffd", text))
        super().__init__("", text=text)

    def lines(self, indent: str = "", step: str = "  ") -> Iterator[str]:
        yield f"{indent}<!--{self.text}-->"
