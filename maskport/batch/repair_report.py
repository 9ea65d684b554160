"""A page that shows each repair before and after, with its edits, its sizes and what stayed."""

import re
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from maskport.api.repairing import Repair, is_packed, packed
from maskport.batch.review import IN_TOOL
from maskport.exporters.text import escaped
from maskport.verification.reports import comparison_html, diagnostics_html, whole_page
from maskport.verification.results import Comparison

_LONGEST_TAG = 400
_MOST_EDIT_LINES = 400
_MOST_OPEN = 50


def _tags(result: Repair) -> tuple[list[str], list[int]]:
    """A piece for each tag, as many files are one line; and the line that each starts on."""
    pieces, lines, line = re.split("(?=<)", result.text), [], 1
    for piece in pieces:
        lines.append(line)
        line += piece.count("\n")
    return [" ".join(piece.split()) for piece in pieces], lines


def _shortened(tag: str) -> str:
    """Path data and bitmaps say little to a reader, and the attributes after them much."""
    cut = lambda found: f"{found[0][:80]}... ({len(found[0]):,} characters)"
    return escaped(re.sub(r"""[^"'<>]{160,}""", cut, tag)[:_LONGEST_TAG])


def _edits(result: Repair) -> Iterator[str]:
    (before, lines), (after, _) = _tags(replace(result, data=result.source)), _tags(result)
    for kind, start, end, first, last in SequenceMatcher(None, before, after).get_opcodes():
        if kind != "equal":
            yield f"<small>line {lines[min(start, len(lines) - 1)]}</small>"
            yield from (f"<del>- {_shortened(tag)}</del>" for tag in before[start:end])
            yield from (f"<ins>+ {_shortened(tag)}</ins>" for tag in after[first:last])


def _edits_html(result: Repair) -> str:
    lines = list(_edits(result))
    if (more := len(lines) - _MOST_EDIT_LINES) > 0:
        lines[_MOST_EDIT_LINES:] = [f"<small>{more:,} more lines; --diff prints all</small>"]
    return f"<h3>Edits</h3><pre>{''.join(lines)}</pre>"


def _sizes(results: Sequence[Repair]) -> str:
    plain = lambda data: zlib.decompress(data, wbits=31) if is_packed(data) else data
    sides = [result.source for result in results], [result.data for result in results]
    before, after = (sum(map(len, side)) for side in sides)
    small = [sum(len(packed(plain(data))) for data in side) for side in sides]
    return f"{before} → {after} bytes, {small[0]} → {small[1]} gzipped"


def _verdict(result: Repair, comparison: Comparison) -> tuple[bool, str] | None:
    """A tool is judged by the right picture, not by the one that it drew before."""
    if comparison.rule != IN_TOOL:
        return None
    words = {"confirmed": "draws the repair right", "wrong": "still draws it wrong"}
    said = words.get(result.verdict or "", "draws the repair like this, which is not confirmed")
    return not result.is_wrong, "; ".join(filter(None, (said, comparison.problem)))


def _section(result: Repair, fault: str, is_open: bool, pictures: dict[bytes, int]) -> str:
    edits = ", ".join(f"{count} {word}" for word, count in result.done.items())
    facts = [str(result.error.cause)] if result.error else ["" if result.ok else fault, edits]
    facts += [_sizes([result])] if result.changed else []
    facts += [f"the original is kept as {result.original}"] if result.original else []
    states = {"error": result.error, "refused": result.refused, "wrong": result.is_wrong}
    word = next((word for word, holds in states.items() if holds), "changed" * result.changed)
    badge = f'<span class="{"ok" if result.ok else "fail"}">{word}</span> ' if word else ""
    parts = [
        comparison_html(each, pictures, ("Before", "After"), _verdict(result, each))
        for each in result.comparisons
    ]
    parts += [f"<h3>What stayed, or was lost</h3>{diagnostics_html(result.diagnostics)}"] * bool(
        result.diagnostics
    )
    parts += [_edits_html(result)] if result.changed else []
    return (
        f'<details class="file"{" open" * is_open}><summary>{badge}'
        f"<b>{escaped(result.file or '<input>')}</b> "
        f"<small>{escaped('; '.join(filter(None, facts)))}</small></summary>{''.join(parts)}</details>"
    )


def page(results: Sequence[Repair], faults: Sequence[str]) -> bytes:
    """Failures come first, then what has something to say, then the exact repairs."""
    ranked = sorted(zip(results, faults), key=lambda pair: (pair[0].ok, not pair[0].diagnostics))
    is_news = lambda result: result.changed or not result.ok
    groups = {
        "": [pair for pair in ranked if is_news(pair[0])],
        "Unchanged, with something that stayed": [
            pair for pair in ranked if not is_news(pair[0]) and pair[0].diagnostics
        ],
    }
    changed = [result for result in results if result.changed]
    pictures: dict[bytes, int] = {}
    sections = [f"<p>In all: {_sizes(changed)}.</p>"] * bool(changed)
    for title, pairs in groups.items():
        sections += [f"<h2>{title}</h2>"] * bool(title and pairs)
        sections += (_section(*pair, k < _MOST_OPEN, pictures) for k, pair in enumerate(pairs))
    heading = f"{len(changed)} of {len(results)} files change"
    return whole_page("repair", heading, sections, pictures)
