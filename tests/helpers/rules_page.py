"""The list at the end of docs/rules.md. Run this file to write it anew from the catalogue."""

from pathlib import Path

from maskport.rules.catalogue import FAMILIES

PAGE = Path(__file__).resolve().parents[2] / "docs/rules.md"
MARK = "<!-- From here on, tests/helpers/rules_page.py writes this page. -->\n"


def _row(rule):
    steps = [step.summary + " (approximate)" * step.approximates for step in rule.rewrites]
    cells = (f"`{rule.name}`", rule.summary, "; else ".join(steps) or "none")
    return "| " + " | ".join(cells).replace("<", "&lt;") + " |\n"


def generated():
    tables = (
        f"\n### {family.replace('_', ' ').capitalize()}\n\n"
        "| Rule | The feature | Its rewrites |\n| --- | --- | --- |\n" + "".join(map(_row, rules))
        for family, rules in FAMILIES.items()
    )
    return PAGE.read_text().partition(MARK)[0] + MARK + "".join(tables)


if __name__ == "__main__":
    PAGE.write_text(generated())
