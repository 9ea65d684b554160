"""`verify` must not read an output with the blind spot that it was written with."""

import pytest
from themed_icons import BOX, EM, ICONS, svg

import maskport
from maskport.exporters.css import document as css_document
from maskport.exporters.svg import document as svg_document

ICON = svg(
    "<!-- MIT licence -->"
    + BOX.format('fill="currentColor"')
    + '<circle cx="4" cy="4" r="3" fill="var(--dot, red)"/><circle cx="20" cy="20" r="3" fill="#000"/>',
    EM + ' aria-hidden="true"',
).encode()


@pytest.mark.parametrize(("root", "body"), ICONS)
@pytest.mark.parametrize("profile", ["faithful", "flat"])
def test_live_icons_pass(root, body, profile):
    result = maskport.verify(svg(body, root).encode(), ["svg", "css"], profile=profile)
    assert result.ok, result


@pytest.mark.parametrize(
    ("via", "kept", "instead"),
    [
        ("svg", "currentColor", "#000"),
        ("css", "currentColor", "#000"),
        ("svg", "var(--dot, red)", "red"),
        ("svg", ' fill="#000"', ""),
        ("svg", '"1em"', '"16"'),
        ("svg", ' aria-hidden="true"', ""),
        ("svg", "<!-- MIT licence -->", ""),
    ],
)
def test_an_output_that_only_looks_the_same_fails(via, kept, instead, monkeypatch):
    module = {"svg": svg_document, "css": css_document}[via]
    real = module.write
    monkeypatch.setattr(
        module, "write", lambda *a: real(*a).replace(kept.encode(), instead.encode())
    )
    (comparison,) = maskport.verify(ICON, [via]).comparisons
    assert not comparison.differing and not comparison.ok
