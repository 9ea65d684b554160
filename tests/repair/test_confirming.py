"""`--confirm` and `--renderer`: the ladder, on made-up weak renderers and on real ones."""

import json
import re
import shlex
import sys

import numpy as np
import pytest
import weak_tools
from support import SAMPLES, codes, image_uri, svg
from weak_tools import blind_to

import maskport
from maskport.rules.catalogue import RULES

CLIPS = '<clipPath id="c"><circle cx="25" cy="25" r="18"/></clipPath><rect id="top" width="50" height="50" fill="#c00" clip-path="url(#c)"/>'
BLUR = '<filter id="f"><feGaussianBlur stdDeviation="2"/></filter>\n<rect id="soft" x="55" y="55" width="35" height="35" fill="#06c" filter="url(#f)"/>'
SQUARE = '<rect id="far" x="60" y="10" width="30" height="30" fill="#090"/>'
NO_CLIPS, NO_FILTERS = r' clip-path="[^"]*"', r' filter="[^"]*"'
DRAWS_ALL = maskport.Tool("mine", draws=frozenset(RULES))


def art(*parts):
    return svg("\n".join(parts), 100, 100, 'viewBox="0 0 100 100"')


def test_a_file_that_the_tool_draws_right_stays_whatever_its_row_says():
    result = maskport.repair(art(CLIPS, BLUR), "pymupdf", renderer=blind_to(), rasterize=True)
    assert (result.changed, result.diagnostics, result.verdict) == (False, (), "confirmed")


def test_without_a_row_only_the_rules_in_use_are_probed_and_only_once():
    draw = blind_to(NO_CLIPS)
    with maskport.open_renderer(draw) as renderer:
        result = maskport.repair(art(CLIPS, SQUARE), renderer=renderer)
        calls = draw.calls
        assert maskport.repair(art(CLIPS, SQUARE), renderer=renderer).data == result.data
    assert result.confirmed and "clip" not in result.text and SQUARE in result.text
    assert calls < 20 and draw.calls == calls + 3


def test_a_wrong_row_is_overruled_and_only_where_the_picture_differs():
    elsewhere = '<clipPath id="d"><rect x="60" y="10" width="20" height="30"/></clipPath><g clip-path="url(#d)">' + SQUARE + "</g>"  # fmt: skip
    draw = blind_to(r' clip-path="url\(#c\)"')
    result = maskport.repair(art(CLIPS, elsewhere), DRAWS_ALL, renderer=draw)
    assert result.confirmed and "url(#c)" not in result.text and elsewhere in result.text


def test_what_stays_wrong_is_a_loss_with_its_place():
    result = maskport.repair(art(CLIPS, BLUR), renderer=blind_to(NO_CLIPS, NO_FILTERS))
    assert (result.verdict, result.ok, "clip" in result.text) == ("wrong", False, False)
    assert [(d.code, d.line) for d in result.diagnostics] == [("tool-cannot-draw", 3), ("tool-draws-wrong", 3)]  # fmt: skip
    assert '<rect> "soft"' in result.diagnostics[1].message


@pytest.mark.parametrize(
    ("flags", "code"),
    [
        ({"approximate": True}, "target-approximates"),
        ({"rasterize": True}, "rasterized"),
        ({"approximate": True, "rasterize": True}, "target-approximates"),
    ],
)
@pytest.mark.parametrize("row", [None, DRAWS_ALL])
def test_the_flags_allow_higher_rungs(flags, code, row):
    result = maskport.repair(art(SQUARE, BLUR), row, renderer=blind_to(NO_FILTERS), **flags)
    assert (result.verdict, codes(result), SQUARE in result.text) == ("confirmed", [code], True)


def test_a_fault_that_no_rule_knows_becomes_a_bitmap_of_the_smallest_part():
    body = f'<g><rect width="100" height="100" fill="#eee"/>{SQUARE}<circle cx="20" cy="70" r="9" fill="#c00"/></g>'
    result = maskport.repair(art(body), renderer=blind_to(' fill="#0+9+0+"'), rasterize=True)
    assert (result.verdict, result.done) == ("confirmed", {"rasterized": 1})
    assert re.findall(r"<(rect|image|circle)", result.text) == ["rect", "image", "circle"]


def test_text_is_outlined_only_when_that_is_allowed():
    source, draw = art('<text x="9" y="60" font-family="sans-serif" font-size="50">Hi</text>'), blind_to("<text.*</text>")  # fmt: skip
    left = maskport.repair(source, renderer=draw, rasterize=True)
    assert (left.verdict, left.changed) == ("wrong", False)
    assert "--outline-text" in left.diagnostics[-1].message
    outlined = maskport.repair(source, renderer=draw, outline_text=True)
    assert (outlined.verdict, codes(outlined)) == ("confirmed", ["text-outlined"])


def test_an_attempt_that_is_worse_than_the_source_is_not_written():
    def draw(data, width, height):
        is_repaired = b"top" in data and b"clip-path" not in data
        return np.zeros((height, width, 4), np.uint8) if is_repaired else blind_to(NO_CLIPS)(data, width, height)  # fmt: skip

    result = maskport.repair(art(CLIPS, SQUARE), renderer=draw)
    assert (result.verdict, result.changed) == ("wrong", False)


def test_a_fault_that_shows_only_when_the_picture_is_scaled_is_found():
    draw = lambda data, *size: blind_to(*[NO_CLIPS] * (size != (512, 512)))(data, *size)
    source = svg(CLIPS, 512, 512, 'viewBox="0 0 100 100"')
    assert not maskport.repair(source, DRAWS_ALL, renderer=draw, width=512).changed
    result = maskport.repair(source, DRAWS_ALL, renderer=draw)
    assert result.confirmed and "clip" not in result.text


def test_a_bitmap_is_made_at_the_judged_size_for_a_tool_that_spoils_a_scaled_one():
    def draw(data, width, height):
        scale = re.search(rb"<image[^>]*matrix\(([\d.]+)", data)
        is_scaled = scale and abs(float(scale[1]) * width / 100 - 1) > 0.01
        return blind_to(NO_FILTERS, *["<image[^>]*>"] * bool(is_scaled))(data, width, height)

    result = maskport.repair(art(BLUR), DRAWS_ALL, renderer=draw, rasterize=True)
    assert (result.verdict, codes(result), result.diagnostics[0].rule) == ("confirmed", ["rasterized"], None)  # fmt: skip


def test_a_refusal_is_an_answer():
    assert maskport.repair(art(CLIPS), renderer=blind_to(refuses="clipPath")).confirmed
    result = maskport.repair(art(BLUR), renderer=blind_to(refuses="filter"))
    assert (result.verdict, codes(result)[-1]) == ("wrong", "tool-fails")


def test_what_we_cannot_draw_ourselves_is_not_confirmed():
    source = art(SQUARE, '<foreignObject width="50" height="50"><p xmlns="http://www.w3.org/1999/xhtml">a</p></foreignObject>')  # fmt: skip
    result = maskport.repair(source, renderer=blind_to())
    assert (result.verdict, codes(result)) == ("uncertain", ["not-confirmed"])


def only_plain_paths(data, width, height):
    """It reads nothing but paths of M, L, C and Z with a fill of six hex digits and its opacity."""
    paths = []
    for tag in re.findall(r"<path [^>]*>", data.decode()):
        found = dict(re.findall(r'([\w-]+)="([^"]*)"', tag))
        fill = found["fill"] if re.fullmatch("#[0-9a-f]{6}", found.get("fill", "")) else "none"
        if re.fullmatch(r"[MLCZ\d\s.-]*", found.get("d", "")):
            paths.append(f'<path d="{found["d"]}" fill="{fill}" fill-opacity="{found.get("fill-opacity", 1)}"/>')  # fmt: skip
    size = (re.search(rf'<svg[^>]*\s{name}="([\d.]+)"', data.decode())[1] for name in ("width", "height"))  # fmt: skip
    return maskport.render(maskport.load(svg("".join(paths), *size), width=width, height=height))


@pytest.mark.parametrize("row", [None, DRAWS_ALL])
def test_a_very_weak_tool_ends_up_with_plain_paths(row):
    body = (
        '<style>.a{fill:teal}</style><defs><circle id="o" r="4"/><linearGradient id="g"><stop stop-color="red"/><stop offset="1" stop-color="gold"/></linearGradient></defs>'
        '<mask id="m"><path d="m-9-9h18v12a9 5 0 01-18 0z" fill="#fff"/></mask>'
        '<g transform="rotate(10)" mask="url(#m)"><use href="#o" class="a" x="-6"/><rect x="2" y="-12" width="9" height="9" rx="2" fill="url(#g)"/></g>'
        '<polyline points="-9 9 0 4 9 9" style="fill:none;stroke:navy;stroke-dasharray:4 1" opacity=".5"/>'
    )
    source = svg(body, 48, 48, 'viewBox="-12 -12 24 24"')
    result = maskport.repair(source, row, renderer=only_plain_paths)
    assert (result.verdict, codes(result)) == ("confirmed", [])
    wanted = maskport.render(maskport.load(source))[..., 3].astype(int)
    assert abs(only_plain_paths(result.data, 48, 48)[..., 3] - wanted).mean() < 2


def test_a_linked_image_reaches_the_tool(tmp_path):
    from base64 import b64decode

    (tmp_path / "a.png").write_bytes(
        b64decode(image_uri(np.full((2, 2, 4), 200)).partition(",")[2])
    )
    (tmp_path / "a.svg").write_bytes(art('<image href="a.png" width="90" height="90"/>'))
    result = maskport.repair(tmp_path / "a.svg", renderer=blind_to())
    assert (result.verdict, result.changed, codes(result)) == ("confirmed", False, ["target-note"])


@pytest.mark.parametrize("tool", ["qt", "cairosvg", "nanosvg"])
def test_the_samples_are_confirmed_in_real_tools(tool):
    with weak_tools.opened(tool) as renderer:
        flags = {"approximate": True} if tool == "nanosvg" else {"rasterize": True}
        for path in (path for path in SAMPLES if path.stem in ("badge", "planet", "sunset")):
            result = maskport.repair(path, tool, renderer=renderer, **flags)
            assert (result.verdict, result.tool.version) == ("confirmed", renderer.version), path


def test_the_command_says_what_was_confirmed_and_what_only_predicted(cli, tmp_path):
    with weak_tools.opened("cairosvg") as renderer:
        title = f"CairoSVG {renderer.version}"
    source, out = tmp_path / "in", tmp_path / "out"
    source.mkdir()
    (source / "-good.svg").write_bytes(art(CLIPS))
    (source / "soft.svg").write_bytes(art(BLUR))
    words = "repair", source, "-o", out, "--for", "cairosvg"
    assert "-good.svg: unchanged, predicted for CairoSVG" in cli(*words).out
    (out / "soft.svg").unlink()
    ran = cli(*words, "--confirm", "-j", "2")
    assert f"-good.svg: unchanged, confirmed in {title}" in ran.out
    assert f"soft.svg: unchanged (1 not mended), still wrong in {title}" in ran.out
    assert ran.status == 1 and (out / "soft.svg").exists()
    assert cli(*words, "--confirm", "--allow", "tool-draws-wrong", "-j", "1").status == 0
    files = json.loads(cli(*words, "--confirm", "--json", "-j", "1").out)["files"]
    assert [(f["ok"], f["confirmed"], f["verdict"]) for f in files] == [(True, True, "confirmed"), (False, False, "wrong")]  # fmt: skip
    assert files[0]["tool"] == {"name": "CairoSVG", "version": renderer.version}


def test_a_command_as_renderer(cli, tmp_path):
    weak_tools.opened("cairosvg").close()
    (tmp_path / "-a.svg").write_bytes(art(CLIPS))
    size = "--output-width {width} --output-height {height}"
    command = f"{shlex.quote(sys.executable)} -m cairosvg {{svg}} -o {{png}} {size}"
    ran = cli("repair", tmp_path / "-a.svg", "--check", "--renderer", command)
    assert ran.status == 0 and "unchanged, confirmed in" in ran.out


@pytest.mark.parametrize("words", [[], ["--for", "lvgl"]])
def test_confirm_needs_a_tool_with_an_adapter(cli, tmp_path, words):
    (tmp_path / "a.svg").write_bytes(art(CLIPS))
    ran = cli("repair", tmp_path / "a.svg", "--check", "--confirm", *words)
    assert ran.status == 2 and "--renderer" in ran.err
