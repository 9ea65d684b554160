"""Verification results as JSON, JUnit XML and a web page."""

from base64 import b64encode
from collections.abc import Sequence
from importlib.resources import files

from maskport.base.diagnostics import Diagnostic
from maskport.exporters.text import Tag, escaped
from maskport.verification.results import Comparison, Verification


def junit(results: Sequence[Verification]) -> bytes:
    cases = []
    for result in results:
        name, notes = (
            escaped(result.file or "<input>"),
            escaped("\n".join(map(str, result.diagnostics))),
        )
        outcome = (
            []
            if result.ok
            else [Tag("error" if result.error else "failure", {"message": escaped(result.verdict)})]
        )
        outcome += [Tag("system-out", text=notes)] if notes else []
        cases.append(
            Tag("testcase", {"classname": "maskport.verify", "name": name, "file": name}, outcome)
        )
    errors = sum(result.error is not None for result in results)
    counts = {
        "tests": len(results),
        "failures": sum(not r.ok for r in results) - errors,
        "errors": errors,
    }
    suite = Tag(
        "testsuite",
        {"name": "maskport"} | {key: str(count) for key, count in counts.items()},
        cases,
    )
    return "\n".join(
        ['<?xml version="1.0" encoding="utf-8"?>', *Tag("testsuites", children=[suite]).lines(), ""]
    ).encode()


def comparison_html(
    comparison: Comparison,
    pictures: dict[bytes, int],
    captions: tuple[str, str] = ("Source", "Result"),
    verdict: tuple[bool, str] | None = None,
) -> str:
    is_ok, words = verdict or (comparison.ok, comparison.verdict)
    state = "ok" if is_ok else "fail"
    heading = f'<h3><span class="{state}">{escaped(comparison.via)}</span> {escaped(words)}</h3>'
    if comparison.pictures is None:
        return f'<section class="route">{heading}</section>'
    # Most results equal their source, so each picture is stored once and shown by reference.
    source, result, difference = (
        f'<img alt="{name}" data-picture="{pictures.setdefault(data, len(pictures))}">'
        for name, data in zip(comparison.pictures._fields, comparison.pictures)
    )
    x, y, width, height = comparison.box or (0, 0, 0, 0)
    focus = f' data-x="{x + width // 2}" data-y="{y + height // 2}"' if comparison.box else ""
    return f"""<section class="route"{focus}>{heading}<div class="panes">
<figure><div class="pane">{source}</div><figcaption>{captions[0]}</figcaption></figure>
<figure><div class="pane">{result}</div><figcaption>{captions[1]}</figcaption></figure>
<figure><div class="pane">{difference}</div><figcaption>Difference</figcaption></figure>
<figure><div class="pane wipe">{source}<div class="over">{result}</div></div>
<figcaption><label>Wipe <input type="range" class="wiper" value="50"></label></figcaption></figure>
</div><label>Zoom <input type="range" class="zoom" min="0" max="5" value="0"></label> <output></output></section>"""


def diagnostics_html(diagnostics: Sequence[Diagnostic]) -> str:
    items = (f'<li class="{each.effect}">{escaped(str(each))}</li>' for each in diagnostics)
    return f"<ul>{''.join(items)}</ul>"


def whole_page(
    kind: str, heading: str, sections: Sequence[str], pictures: dict[bytes, int]
) -> bytes:
    stored = (
        f'<img id="picture-{k}" alt="" src="data:image/png;base64,{b64encode(data).decode()}">'
        for data, k in pictures.items()
    )
    template = files("maskport.verification").joinpath("report.html").read_text(encoding="utf-8")
    head, tail = template.replace("maskport verification", f"maskport {kind}").split(
        "<!-- results -->"
    )
    parts = [head, f"<h1>{heading}</h1>", *sections, "<div hidden>", *stored, "</div>", tail]
    return "\n".join(parts).encode(errors="replace")


def page(results: Sequence[Verification]) -> bytes:
    pictures: dict[bytes, int] = {}
    sections = []
    for result in sorted(results, key=lambda result: result.ok):
        state = "ok" if result.ok else "fail"
        routes = "".join(
            comparison_html(c, pictures) for c in sorted(result.comparisons, key=lambda c: c.ok)
        )
        sections.append(
            f'<details class="file"{" open" if not result.ok or len(results) == 1 else ""}><summary>'
            f'<span class="{state}">{state}</span> <b>{escaped(result.file or "<input>")}</b> '
            f"<small>{escaped(result.verdict)}</small></summary>"
            f"{diagnostics_html(result.diagnostics)}{routes}</details>"
        )
    summary = f"{sum(result.ok for result in results)} of {len(results)} files verified"
    return whole_page("verification", summary, sections, pictures)
