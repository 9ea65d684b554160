"""Diagnostics as lines, where many that are alike are counted and not repeated."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from maskport.base.diagnostics import Diagnostic

_ALIKE_IN_A_FILE = 3
_OF_A_CODE_IN_A_FILE = 10
_ALIKE_IN_A_RUN = 10
_MOST_PLACES = 5
_NAME_OR_NUMBER = re.compile(r'"[^"]*"|\d+')

_Kind = tuple[str, str]


def _kind(diagnostic: Diagnostic) -> _Kind:
    """Two are alike if they differ only in their names and numbers."""
    return diagnostic.code, _NAME_OR_NUMBER.sub("", diagnostic.message)


def _some(places: Sequence[object]) -> str:
    more = ", ..." * (len(places) > _MOST_PLACES)
    return ", ".join(map(str, places[:_MOST_PLACES])) + more


class Repeats:
    def __init__(self) -> None:
        self._shown = Counter[_Kind]()
        self._held: dict[_Kind, list[Diagnostic]] = {}

    def lines_of_file(self, diagnostics: Iterable[Diagnostic]) -> Iterator[str]:
        alike, of_code = Counter[_Kind](), Counter[str]()
        rest: dict[str, list[Diagnostic]] = {}
        for each in diagnostics:
            kind = _kind(each)
            if not alike[kind] and self._shown[kind] >= _ALIKE_IN_A_RUN:
                self._held.setdefault(kind, []).append(each)
            elif alike[kind] >= _ALIKE_IN_A_FILE or of_code[each.code] >= _OF_A_CODE_IN_A_FILE:
                rest.setdefault(each.code, []).append(each)
            else:
                alike[kind] += 1
                self._shown[kind] += 1
                of_code[each.code] += 1
                yield str(each)
        for code, more in rest.items():
            lines = sorted({each.line for each in more if each.line})
            where = f", on line{'s' * (len(lines) > 1)} {_some(lines)}" if lines else ""
            yield f"{more[0].file or 'maskport'}: {len(more)} more of [{code}]{where}; --json lists all"

    def lines_at_end(self) -> Iterator[str]:
        """For those that earlier files had said often enough."""
        held, self._held = self._held, {}
        for first, *others in held.values():
            files = list(dict.fromkeys(each.file for each in others))
            yield str(first)
            if others:
                where = f", in {_some(files)}" if any(files) else ""
                yield f"maskport: {len(others)} more like that{where}; --json lists all"
