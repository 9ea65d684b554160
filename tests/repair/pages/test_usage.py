"""Reading a site's files for `--used-by`."""

import pickle

import pytest
from lxml import etree

from maskport import MaskportError
from maskport.editing.pages.stylesheets import Reach, Sheet
from maskport.editing.pages.usage import read_usage

ART = """<svg class="icon"><g id="sky"><circle id="moon" class="a w-1/2" data-part="x"/><rect id="bar"/></g>
<path id="ray"/></svg>"""


def usage_of(tmp_path, name, text, encoding="utf-8"):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_bytes(text.encode(encoding))
    return read_usage(tmp_path)


@pytest.mark.parametrize(
    ("css", "ids"),
    [
        (".dark .a.on:hover{x:1}", "moon"),
        (r".w-1\/2{x:1}", "moon"),
        ("@media print{@layer x{#bar{x:1}}}", "bar"),
        (".icon{& > g circle{x:1}}", "moon"),
        (".page .icon :is(rect, path){x:1}", "bar ray"),
        ("#moon ~ *{x:1}", "moon bar"),
        ("[data-part=x]{x:1}", "moon"),
        ("body svg path{x:1}", "ray"),
        (".chart path, rect.a, #moon::before, :root{x:1}", ""),
    ],
)
def test_what_a_rule_can_reach(css, ids):
    reach = Reach(etree.fromstring(ART))
    found = {e.get("id") for rule in Sheet(css, "a.css").rules for e in reach.of(rule.selector)}
    assert found == set(ids.split())


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("app.js", "document.querySelector('.ray-3').remove()"),
        ("app.ts", "byId(`ray-${k}`)"),
        ("deep/Icon.vue", "<script>el.classList.contains('ray-' + k)</script>"),
        ("icon.scss", ".ray { &-3 { @include spin; } }"),
        ("a.css", ".ray-3:-moz-focusring{r:1px}"),
        ("a.css", ".ray-3{r:{{ size }}px}"),
        ("page.html", "<style lang=less>.ray-3{.spin()}</style>"),
    ],
)
def test_what_is_not_plain_css_is_searched_for_names(name, text, tmp_path):
    usage = usage_of(tmp_path, name, text).about(b'<svg><g class="ray-3 other"/></svg>')
    assert usage.file_that_finds("ray-3", is_id=False).endswith(name.rpartition("/")[2])
    assert not usage.file_that_finds("other", is_id=False)


def test_a_stylesheet_in_a_page_is_read_as_rules_with_their_lines(tmp_path):
    usage = usage_of(tmp_path, "p.html", "<p>\n<style>\n.moon{fill:red}</style>", "utf-16")
    (rule,) = pickle.loads(pickle.dumps(usage)).rules["moon"]
    assert rule.declarations == (("fill", "red"),) and rule.place.endswith("p.html:3")
    assert not usage.file_that_finds("moon", is_id=False)


def test_a_minified_id_is_not_found_in_every_tag(tmp_path):
    usage = usage_of(
        tmp_path, "p.html", "<a href=x><b>c</b></a><script>byId('b');d.style.x=1</script>"
    )
    assert [bool(usage.file_that_finds(name, is_id=True)) for name in "abcd"] == [
        False,
        True,
        False,
        True,
    ]


def test_art_uses_only_what_it_does_not_have_itself(tmp_path):
    art = """<svg><style>.st0{x:1}</style><g id="own" class="st0"/><use href="#own"/>
    <use href="#logo"/><use href="sprite.svg#home"/></svg>"""
    usage = usage_of(tmp_path, "a.svg", art)
    assert set(usage.mentions) == {("reference", "logo"), ("reference", "home")}
    assert not usage.rules


def test_binary_files_are_skipped(tmp_path):
    assert not usage_of(tmp_path, "a.png", "\x89PNG\0\0 moon", "latin-1").mentions


def test_a_path_that_does_not_exist_is_an_error(tmp_path):
    with pytest.raises(MaskportError, match="no such file or folder") as caught:
        read_usage([tmp_path, tmp_path / "src"])
    assert caught.value.file == str(tmp_path / "src")
