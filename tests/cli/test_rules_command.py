"""`maskport rules`."""

import json

import maskport
from maskport.rules.catalogue import RULES


def test_it_lists_every_rule(cli):
    status, text, _ = cli("rules")
    assert status == 0 and {line.split()[0] for line in text.splitlines()} >= RULES.keys()
    listed = json.loads(cli("rules", "--json")[1])["rules"]
    assert [(rule["name"], rule["summary"]) for rule in listed] == [r[:2] for r in RULES.values()]


def test_for_a_tool_it_lists_what_that_lacks(cli):
    names = {rule["name"] for rule in json.loads(cli("rules", "--for", "qt", "--json")[1])["rules"]}
    assert "clips" in names and "masks" not in names
    assert "  group-opacity " in cli("rules", "--for", "android")[1]


def test_one_rule_shows_its_rewrites_tools_and_probe(cli):
    text = cli("rules", "filters")[1]
    assert text.index("  exact: ") < text.index("  approximate: ")
    assert "pymupdf" in text and "android" in text
    assert maskport.render(maskport.load(text.partition("probe:\n")[2].encode())).any()


def test_an_unknown_name_is_an_error_with_a_hint(cli):
    status, _, errors = cli("rules", "blend-mode")
    assert status == 2 and "did you mean blend-modes" in errors
    assert cli("rules", "--for", "nothing")[0] == 2
