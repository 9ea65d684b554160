"""What repair expects of a page, row by row. test_pages_in_chromium.py holds the pictures."""

import re

import pytest
from repair_icons import (
    BITE,
    CLIPPED,
    FADE,
    FRAME,
    HALF,
    WIDE,
    body_of,
    icon,
    outline,
    repaired,
    why_kept,
)
from support import codes

from maskport import repair

SVG = '<svg xmlns="http://www.w3.org/2000/svg" {}>{}</svg>'
MASKED = 'mask="url(#m)"'
BOX = f'<rect {WIDE} fill="red"/>'
LINE = '<path d="M0 9h20" stroke="red" stroke-width="2"/>'


def clipped(art, attributes=""):
    return f"{HALF}<g {f'{CLIPPED} {attributes}'.strip()}>{art}</g>"


def messages(root, body, **options):
    return " ".join(
        d.message for d in repair(SVG.format(root, body).encode(), **options).diagnostics
    )


@pytest.mark.parametrize(
    ("root", "body"),
    [
        ("", clipped('<rect width="60%" height="9"/>')),
        ('width="20" height="20"', HALF.replace('"10"', '"50%"') + f"<rect {WIDE} {CLIPPED}/>"),
        ("", clipped('<svg viewBox="0 0 1 1"><rect width="1" height="1"/></svg>')),
        ("", clipped(f'<rect {WIDE} transform="rotate(1)" transform-origin="center"/>')),
        ('viewBox="0 0 20 20"', clipped('<rect width="5vw" height="9"/>')),
        (
            'viewBox="0 0 20 20"',
            '<view viewBox="0 0 9 9"/>' + clipped('<rect width="60%" height="9"/>'),
        ),
    ],
)
def test_geometry_that_follows_the_box_is_live(root, body):
    assert "depends on the size of the box" in messages(root, body, standalone=True)


def test_percent_of_a_view_box_is_not():
    assert not messages('viewBox="0 0 20 20"', clipped('<rect width="60%" height="9"/>'))


@pytest.mark.parametrize("length", ["1em", "1rem", "2ex", "2ch"])
def test_geometry_that_follows_the_font_is_live_unless_the_file_stands_alone(length):
    body = clipped(f'\n<rect width="{length}" height="9"/>')
    assert re.search("<rect> on line 2 depends on the page's font.*--standalone", why_kept(body))
    assert "clip" not in repaired(body, standalone=True)


def test_a_font_size_below_the_root_fixes_an_em():
    assert "clip" not in repaired(clipped('<rect width="1em" height="9"/>', 'font-size="14"'))


@pytest.mark.parametrize(
    ("root", "body"),
    [
        ('stroke="red"', clipped('<path d="M0 9h20" stroke-width="2"/>')),
        ('stroke-width="2"', clipped('<path d="M2 9h2" stroke="red"/>')),
        ('stroke-linecap="round"', clipped(LINE)),
        ('class="icon"', clipped('<path d="M0 9h20" stroke="red"/>')),
        ('class="icon"', clipped(LINE.replace("/>", ' pathLength="1"/>'))),
        ('class="icon"', clipped(f"<rect {WIDE}/>")),
        ('class="icon"', f'{BITE}<rect {WIDE} fill="red" {MASKED}/>'),
        ('stroke-width="2"', f'<mask id="m">{LINE.replace("stroke-width", "x").replace("red", "#fff")}</mask><g {MASKED}>{BOX}</g>'),
        ('fill="red"', f"{FADE}<rect {WIDE} {MASKED}/>"),
        ("", clipped(f'<rect {WIDE} fill="none"/>')),
        ("", clipped('<path d="M0 0L20 20"/>')),
        ('class="icon" fill="none"', clipped(LINE)),
        ("", clipped(f'<rect {WIDE} fill="url(#brand)" stroke="none"/>')),
        ("", BITE.replace('"#fff"', '"url(#brand)" stroke="none"') + f"<rect {WIDE} {MASKED}/>"),
        ("", f'{FADE}<rect {WIDE} fill="currentColor" {MASKED}/>'),
    ],
)  # fmt: skip
def test_what_a_page_hands_down_is_live_unless_the_file_stands_alone(root, body):
    assert re.search("on line 1.*--standalone", messages(f'viewBox="0 0 20 20" {root}', body))
    assert not messages(f'viewBox="0 0 20 20" {root}', body, standalone=True)


@pytest.mark.parametrize("root", ['fill="none"', 'class="logo"', 'stroke="blue" stroke-width="9"'])
def test_the_root_does_not_reach_what_states_its_own_paint(root):
    assert "clip" not in repaired(clipped(LINE), root)


@pytest.mark.parametrize(
    "body",
    [
        clipped('<circle class="a" cx="5" cy="5" r="1" fill="red"/>'),
        clipped(f'<g class="a">{BOX}</g>'),
        clipped(LINE, 'class="a"'),
        f'<g class="a">{clipped(BOX)}</g>',
        clipped(BOX).replace("<rect", '<rect class="a"', 1),
    ],
)
def test_a_class_that_the_file_does_not_use_is_the_pages(body):
    assert re.search('the class "a".*on line 1.*--used-by.*--standalone', why_kept(body))
    assert "clip-path" not in repaired(body, standalone=True)
    assert "clip-path" not in repaired("<style>.a{opacity:1}</style>" + body)
    assert "clip-path" not in repaired(body.replace("class=", "id="))


def test_a_class_above_may_turn_the_art_about_its_box():
    assert "the art's box" in why_kept(f'<g class="a">{clipped(BOX, "stroke=" + repr("none"))}</g>')


def test_the_outline_of_a_stroke_takes_nothing_from_the_page():
    body = outline(repaired(clipped(LINE), 'class="logo"'))
    assert body == '<g><path d="0 8 to 10 10" fill="red" fill-opacity="1" stroke="none"/></g>'


def test_an_attribute_in_lower_case_has_a_meaning_in_a_page():
    body = clipped(BOX).replace('id="c"', 'id="c" clippathunits="objectBoundingBox"')
    assert '"clippathunits"' in why_kept(body)


def test_new_ids_of_two_files_differ():
    ramp = '<linearGradient id="r"><stop stop-color="red"/><stop offset="1"/></linearGradient>'
    art = f'{FADE}{HALF}{ramp}<rect {WIDE} fill="teal" {MASKED}/><rect {WIDE} fill="url(#r)" {CLIPPED}/>'
    first, second = (
        set(re.findall('id="(.*?)"', repaired(art.replace("16", n)))) for n in ("16", "15")
    )
    assert len(first) == len(second) == 2 and not first & second


def test_a_fade_has_the_text_colour_of_its_own_place():
    body = repaired(f'{FADE}<g color="#00f"><rect {WIDE} fill="currentColor" {MASKED}/></g>')
    assert set(re.findall('stop-color="(.*?)"', body)) == {"#00f"}


@pytest.mark.parametrize(
    "body",
    [
        clipped('<rect width="{{ w }}" height="9"/>'),
        clipped('<rect width="${w}" height="9"/>'),
        clipped('<rect width="&lt;%= w %>" height="9"/>'),
        clipped('<rect width="{w}" height="9"/>'),
        clipped(f'<rect {WIDE} style="{{{{ css }}}}"/>'),
        clipped(f'<rect {WIDE} stroke="{{{{ ink }}}}"/>'),
        clipped(f'<rect {WIDE} v-if="shown"/>'),
        clipped(BOX + "{{ children }}"),
        clipped(f"{{# {BOX} #}}"),
        clipped(f"@if ($a) {BOX} @endif"),
        clipped(BOX + "<?php echo $more; ?>"),
        clipped(BOX + "<!-- {% endif %} -->"),
        f"{{% if a %}}{HALF}{{% endif %}}<rect {WIDE} {CLIPPED}/>",
        "<style>{{ css }}</style>" + clipped(BOX),
    ],
)
def test_what_a_template_fills_in_is_unknown(body):
    assert "a template can change" in why_kept(body, standalone=True)


def test_a_template_elsewhere_stays_as_it_is():
    body = repaired(
        "<title>{{ t }}</title>" + clipped(f'<rect {WIDE} fill="{{{{ c }}}}"/>') + "{{ more }}"
    )
    assert outline(body) == f'<title>{{{{ t }}}}</title>{HALF}<g><path d="2 2 to 10 18" fill="{{{{ c }}}}"/></g>{{{{ more }}}}'  # fmt: skip


@pytest.mark.parametrize("tag", ["<%= w %>", '{{ w|default("9") }}'])
def test_a_template_that_is_not_yet_xml_is_left_with_a_note(tag):
    assert "template" in why_kept(clipped(f'<rect width="{tag}" height="9"/>'))


@pytest.mark.parametrize(
    "art",
    [
        f'<a href="#x">{BOX}</a>',
        f'<rect {WIDE} tabindex="0"/>',
        f'<g onclick="alert(1)">{BOX}</g>',
        f'<rect {WIDE} style="cursor:pointer"/>',
        f'<style>.a:hover{{fill:red}}</style><g class="a">{BOX}</g>',
        f'<rect {WIDE}><set attributeName="fill" to="red" begin="click"/></rect>',
    ],
)
def test_art_that_takes_the_pointer_keeps_a_mask_and_loses_a_clip(art):
    assert "takes the pointer" in why_kept(f"{BITE}<g {MASKED}>{art}</g>")
    assert "clip" not in repaired(clipped(art))


def test_a_hit_area_beyond_the_paint_keeps_a_clip():
    art = LINE.replace("/>", ' pointer-events="bounding-box"/>')
    assert "also where it has no paint" in why_kept(clipped(art))


@pytest.fixture
def site(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text)
        return {"used_by": tmp_path}

    return write


NAMED = clipped(f'<rect id="wave" class="sea" {WIDE} fill="red"/>')


@pytest.mark.parametrize(
    ("name", "text", "why"),
    [
        ("a.css", "\n.dark .sea{translate:3px}", "the rule at .*a.css:2 can change translate"),
        ("a.css", "#wave{animation:k 1s}@keyframes k{to{x:0}}", "can change x"),
        ("a.css", ".sea{animation:unseen 1s}", "can change the <rect>"),
        ("a.css", ".sea{@apply scale-50}", "can change the <rect>"),
        ("a.css", ".sea{transform-box:fill-box}", "can change transform-box"),
        ("a.css", "svg rect{fill:blue}", "would match the <path>"),
        ("a.js", "byId('wave')", 'a.js, which names "wave"'),
        ("a.html", '<use href="art.svg#wave"/>', "needs it whole"),
    ],
)
def test_what_the_site_does_to_a_name_keeps_the_mask(name, text, why, site):
    result = repair(icon(NAMED), **site(name, text))
    assert not result.changed and re.search(why, result.diagnostics[0].message)


@pytest.mark.parametrize(
    "css",
    [
        ".other{translate:3px}",
        ".sea{fill:blue;opacity:.5;margin:0;transition:1s}",
        ".sea{animation:k 1s ease-in infinite}@keyframes k{to{opacity:0}}",
        "*{box-sizing:border-box}svg{width:9em;color:red;font:1em serif}",
    ],
)
def test_what_it_does_not_do_keeps_none(css, site):
    assert "clip" not in repaired(NAMED, **site("a.css", css))


def test_a_definition_that_the_site_names_is_never_deleted(site):
    assert repaired(NAMED, **site("a.css", "div{clip-path:url(#c)}")).startswith(HALF + "<g><path")


def test_a_sprite_that_the_site_shows_is_repaired(site):
    sprite = f'<symbol id="home" viewBox="0 0 20 20">{clipped(BOX)}</symbol>'
    assert "clip" not in repaired(sprite, **site("a.html", '<use href="sprite.svg#home"/>'))


def test_the_command_reads_the_site_once_and_no_file_is_its_own_user(cli, tmp_path, monkeypatch):
    from maskport.editing.pages import usage

    for name in ("a", "b"):
        (tmp_path / f"{name}.svg").write_bytes(icon(NAMED))
    (tmp_path / "c.svg").write_bytes(icon(NAMED.replace("sea", "sky")))
    (tmp_path / "site.css").write_text(".sky{scale:2}")
    calls, read = [], usage.read_usage
    monkeypatch.setattr(usage, "read_usage", lambda paths: calls.append(paths) or read(paths))
    status, said, _ = cli("repair", tmp_path, "--in-place", "--used-by", tmp_path, "-j", "2")
    assert (status, len(calls)) == (0, 1) and "2 of 3 files repaired (2 cut, 1 kept)" in said
    status, _, errors = cli("repair", tmp_path, "--check", "--used-by", tmp_path / "src")
    assert status == 2 and "src: --used-by names no such file or folder" in errors


@pytest.mark.parametrize("tool", [None, "fpdf2"])
def test_a_comment_protects_a_file(tool):
    source = b"<!-- maskport: keep -->\n" + icon("<style>*{fill:red}</style>" + clipped(BOX))
    assert repair(source, tool).data == source


def test_a_comment_protects_an_element_and_no_other():
    kept = f"<!--maskport:keep--> <g>{BOX}</g>"
    result = repair(icon(f"{clipped(kept)}<rect {WIDE} {CLIPPED}/>"))
    assert outline(body_of(result)) == f'{clipped(kept)}<path d="2 2 to 10 18"/>'
    assert codes(result) == ["mask-kept"] and "maskport: keep" in result.diagnostics[0].message


@pytest.mark.parametrize(
    "void", ['<path class="a" d="" display="none"/>', '<g class="a"/>', "<path/>"]
)
def test_an_empty_path_keeps_no_mask(void):
    assert "clip" not in repaired(clipped(BOX + void))


def test_a_file_with_nothing_to_edit_meets_no_limit_of_the_rasterizer():
    huge = 'viewBox="0 0 40000 40000"'
    assert not messages(huge, BOX) and not messages(huge, f"{FRAME}<g {CLIPPED}>{BOX}</g>")
