"""Written drawables: their picture, what they report, and that Android's build takes them."""

import functools
import random
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from lxml import etree
from support import SAMPLES, codes, command, draw, image_uri, premultiplied, require, svg

import maskport
from maskport.exporters.android.names import resource_name

A = "{http://schemas.android.com/apk/res/android}"
FRAMEWORK = Path("/usr/share/android-framework-res/framework-res.apk")

DEFS = """<linearGradient id="fade"><stop stop-color="#fff"/><stop offset="1"/></linearGradient>
<linearGradient id="down" x2="0" y2="1"><stop stop-color="red"/><stop offset="1" stop-color="blue"/></linearGradient>
<linearGradient id="clear"><stop stop-color="red"/><stop offset="1" stop-color="blue" stop-opacity="0"/></linearGradient>
<radialGradient id="round" r=".3" spreadMethod="reflect"><stop stop-color="red"/><stop offset="1" stop-color="lime"/></radialGradient>
<radialGradient id="hollow" fr=".2"><stop stop-color="red"/><stop offset="1" stop-color="lime"/></radialGradient>
<radialGradient id="focal" fx=".3" fy=".3"><stop stop-color="red"/><stop offset="1" stop-color="lime"/></radialGradient>
<pattern id="dots" width="8" height="8" patternUnits="userSpaceOnUse"><path d="M2 2H12V6H2z" fill="teal"/></pattern>
<clipPath id="disc"><circle cx="24" cy="24" r="16"/></clipPath>
<mask id="soft"><rect width="48" height="48" fill="url(#fade)"/></mask>
<mask id="steps"><rect width="48" height="48" fill="#888"/><circle cx="24" cy="24" r="9" fill="#fff"/></mask>
<mask id="spot"><circle cx="24" cy="24" r="12" fill="#fff" filter="blur(3px)"/></mask>"""
PAIR = '<rect x="4" y="4" width="28" height="28" fill="red"/><circle cx="30" cy="30" r="14" fill="blue"/>'
LINE = '<path d="M6 30Q20-9 30 20T42 9" fill="none" stroke-width="3"'
WIDE = '<rect x="4" y="12" width="40" height="20"'
SWEEP = b"""<div style="position:absolute;width:48px;height:48px;transform:%s;
background:conic-gradient(from 30deg,red,blue,red)"></div>"""


def art(body):
    return svg(DEFS + body, 48, 48)


EXACT = {
    "clip": art(f'<g clip-path="url(#disc)">{PAIR}{LINE} stroke="#000"/></g>'),
    "dashes": art(f'{LINE} stroke="red" stroke-dasharray="5 4 0 4" stroke-linecap="round"/>'),
    "opacity": art(f'<rect width="9" height="48"/><g opacity=".6">{PAIR}</g>'),
    "translucent_overlap": art(f'<rect width="9" height="9"/><g opacity=".6">{PAIR}{WIDE} fill="url(#clear)"/></g>'),
    "soft_mask": art(f'<g mask="url(#soft)">{PAIR}{WIDE} fill="url(#fade)"/></g>'),
    "levels": art(f'<g mask="url(#steps)">{PAIR}</g>'),
    "pattern": art('<circle cx="24" cy="24" r="20" fill="url(#dots)"/>'),
    "skewed_stroke": art(f'{LINE} stroke="red" transform="skewX(20) scale(.7 1.4)"/>'),
    "skewed_linear": art(f'{WIDE} fill="url(#down)" transform="skewY(20)"/>'),
    "elliptical": art(f'{WIDE} fill="url(#round)" stroke="url(#round)" transform="rotate(20) skewX(9)"/>'),
    "two_gradients": art(f'{WIDE} fill="url(#clear)" stroke="url(#down)" stroke-width="4"/>'),
    "focal_radius": art(f'{WIDE} fill="url(#hollow)"/>'),
    "blend": art(f'{PAIR}{WIDE} fill="url(#down)" style="mix-blend-mode:multiply"/>'),
    "sweep": SWEEP % b"none",
    "skewed_sweep": SWEEP % b"skewX(20deg) scale(-.7,.9)",
    "current": art('<g fill="currentColor"><rect width="9" height="9"/></g>'),
    "partly_current": art(f'{PAIR}<rect width="9" height="9" fill="currentColor" opacity=".5"/>'),
    "odd_words": art('<title>a--b-</title><g id="@a\\"><path id="?b" d="M0 0H9V9z"/></g>'),
    "empty": art(""),
}  # fmt: skip
CLOSE = {
    "blur": art('<circle cx="24" cy="24" r="12" fill="red" filter="blur(3px)"/>'),
    "blurred_pair": art('<g filter="blur(1px)"><path d="M6 6H20V40H6z" fill="red"/><path d="M28 6H42V40H28z"/></g>'),
    "shadow": art(f'<g filter="drop-shadow(2px 2px 2px #0008)">{PAIR}</g>'),
    "faded_shadow": art(f'<path d="M0 0H2V2z"/><g opacity=".5">{WIDE} fill="red" filter="drop-shadow(0 5px 2px blue)"/></g>'),
    "blurred_mask": art(f'<g mask="url(#spot)">{PAIR}</g>'),
    "crossing_gradients": art(f'{WIDE} fill="url(#down)" mask="url(#soft)"/>'),
    "focal_point": art(f'{WIDE} fill="url(#focal)"/>'),
}  # fmt: skip


@functools.cache
def written(source):
    return maskport.export(maskport.load(source), "android")


def tree(source):
    return etree.fromstring(written(source).data)


def losses(result):
    return {found.code for found in result.diagnostics if found.is_loss}


@pytest.mark.parametrize("name", EXACT)
def test_exact_lowerings_verify_without_a_loss_or_a_clip(name):
    result = written(EXACT[name])
    assert not losses(result)
    assert "clip-path" not in result.text
    verification = maskport.verify(EXACT[name], ["android"])
    assert verification.ok, verification.comparisons


@pytest.mark.parametrize("name", CLOSE)
def test_approximations_are_reported_and_close(name):
    result = written(CLOSE[name])
    assert losses(result) == {"target-approximates"}
    assert result.text.count("<path") < 60
    before, after = (
        premultiplied(maskport.render(maskport.load(data), width=192)).astype(int)
        for data in (CLOSE[name], result.data)
    )
    assert np.percentile(np.abs(before - after).max(axis=2), 97) <= 10


def test_a_blurred_disc_is_one_gradient():
    assert [g.get(A + "type") for g in tree(CLOSE["blur"]).iter("gradient")] == ["radial"]


def test_a_bitmap_is_a_reported_loss():
    uri = image_uri([[[255, 0, 0], [0, 0, 255]]])
    assert codes(written(art(f'<image width="48" height="48" href="{uri}"/>'))) == ["target-lacks"]


def test_an_icon_keeps_its_size_viewport_names_and_strokes():
    body = '<g id="arm"><path id="hand" d="M2 2.5H20" stroke="#123456" stroke-width="2" stroke-opacity=".5"/></g>'
    root = tree(svg(body, 48, 48, 'viewBox="0 0 24 24"'))
    assert [root.get(A + name) for name in ("width", "viewportWidth")] == ["48dp", "24"]
    assert root[0].get(A + "name") == "arm"
    assert {key.removeprefix(A): text for key, text in root[0][0].items()} == {
        "name": "hand",
        "pathData": "M2,2.5H20",
        "strokeColor": "#123456",
        "strokeAlpha": "0.5",
        "strokeWidth": "2",
        "strokeLineJoin": "miter",
        "strokeMiterLimit": "4",
    }


def test_black_is_written_since_android_fills_nothing_by_default():
    assert tree(svg('<path d="M0 0H4V4z"/>'))[0].get(A + "fillColor") == "#000000"


def converted(source, folder):
    (folder / "in.svg").write_bytes(source)
    ran = command("convert", "in.svg", "-o", "out.xml", "--verify", cwd=folder)
    assert ran.returncode == 0, ran.stderr
    return (folder / "out.xml").read_bytes()


def test_a_stroke_states_the_join_and_the_limit_that_compose_would_default_otherwise(tmp_path):
    data = converted(svg('<path d="M0 4L2 0 4 4" fill="none" stroke="red"/>'), tmp_path)
    assert b'strokeLineJoin="miter"' in data and b'strokeMiterLimit="4"' in data


def test_the_opacity_of_the_whole_is_in_the_paths_as_compose_ignores_the_roots(tmp_path):
    data = converted(art(f'<g opacity=".6">{PAIR}</g>'), tmp_path)
    assert b"android:alpha" not in data
    assert draw(data)[[9, 28], [9, 28]].tolist() == [[255, 0, 0, 153], [0, 0, 255, 153]]


@pytest.mark.parametrize("other", ["", '<rect x="2" width="2" height="2" fill="red"/>'])
@pytest.mark.parametrize("stated", ['color="#000"', 'style="color:black"'])
def test_a_stated_black_does_not_follow_the_theme(stated, other, tmp_path):
    body = f'<rect width="2" height="2" fill="currentColor"/>{other}'
    data = converted(svg(body, attributes=stated), tmp_path)
    assert b"?android" not in data and b'fillColor="#000000"' in data


def test_current_colour_is_a_tint_only_where_it_is_the_only_colour():
    assert tree(EXACT["current"]).get(A + "tint") == "?android:attr/colorControlNormal"
    mixed = tree(EXACT["partly_current"])
    assert mixed.get(A + "tint") is None
    assert mixed[-1].get(A + "fillColor") == "?android:attr/colorControlNormal"
    (note,) = maskport.export(maskport.load(EXACT["partly_current"]), "android").diagnostics
    assert "preview" in note.message and not note.is_loss


@pytest.mark.parametrize(
    "step",
    [
        '<feGaussianBlur stdDeviation="0"/>',
        "<feOffset/>",
        '<feComponentTransfer><feFuncR type="identity"/></feComponentTransfer>',
    ],
)
def test_a_filter_that_changes_nothing_is_left_out(step):
    source = art(f'<filter id="f">{step}</filter><circle cx="9" cy="9" r="8" filter="url(#f)"/>')
    written = maskport.export(maskport.load(source), "android")
    assert written.diagnostics == () and written.text.count("<path") == 1


def test_stops_suit_both_the_device_and_the_preview():
    items = list(tree(EXACT["two_gradients"])[0].iter("item"))
    offsets = [float(item.get(A + "offset")) for item in items]
    colors = np.array([list(bytes.fromhex(i.get(A + "color")[1:].rjust(8, "F"))) for i in items])
    alpha, red, t = colors[:, 0] / 255, colors[:, 1], np.linspace(0, 1, 99)
    device = np.interp(t, offsets, red * alpha)
    preview = np.interp(t, offsets, red) * np.interp(t, offsets, alpha)
    for drawn in (device, preview):
        np.testing.assert_allclose(drawn, 255 * (1 - t) ** 2, atol=1.5)


def test_path_data_has_none_of_the_forms_that_lint_warns_of():
    data = tree(svg('<path d="M.5-.5l.25.25 1e-2 3a1 1 0 011-.5z"/>'))[0].get(A + "pathData")
    assert not re.search(r"(?<!\d)\.|[eEaA]|\.\d+\.", data)


def test_no_relative_step_leads_back_from_far_off():
    data = tree(svg('<path d="M1 1H1000000001l1 1H2z"/>'))[0].get(A + "pathData")
    assert data == "M1,1H1000000001L1000000002,2H2z"


def long_path(kind):
    rng = random.Random(1)
    if kind == "islands":
        data = "".join(
            f"M{x * 4 + rng.random():.2f} {y * 4.01}l2.51 .11-1.13 2.37z"
            for x in range(40)
            for y in range(40)
        )
    else:
        data = (
            "M0 160"
            + "".join(f"L{k / 20:.2f} {rng.uniform(40, 41):.2f}" for k in range(3200))
            + "V160z"
        )
    return svg(f'<path d="{data}"/>', 160, 160)


@pytest.mark.parametrize("kind", ["islands", "one outline"])
def test_path_data_beyond_the_limit_of_aapt2_is_split(kind):
    result = written(long_path(kind))
    lengths = [len(path.get(A + "pathData")) for path in etree.fromstring(result.data)]
    assert max(lengths) <= 0x7FFF < sum(lengths) and not result.diagnostics
    assert np.abs(draw(result.data).astype(int) - draw(long_path(kind)))[..., 3].mean() < 0.2


@pytest.mark.parametrize(
    ("stem", "name"),
    [
        ("ic_home_24", "ic_home_24"),
        ("Arrow-Left 2", "arrow_left_2"),
        ("chevronDown", "chevron_down"),
        ("3d", "ic_3d"),
        ("switch", "ic_switch"),
        ("café.min", "cafe_min"),
        ("矢印", "ic"),
    ],
)
def test_resource_names(stem, name):
    assert resource_name(stem) == name


def test_a_file_name_that_android_refuses_is_noted(tmp_path):
    (note,) = maskport.convert(EXACT["clip"], tmp_path / "My-Icon.xml").diagnostics
    assert '"my_icon"' in note.message


def test_aapt2_compiles_and_links_the_output(tmp_path):
    require(shutil.which("aapt2") and FRAMEWORK.exists(), "aapt2 with android-framework-res")
    sources = EXACT | CLOSE | {"Long 2": long_path("islands"), "switch": EXACT["empty"]}
    folder = tmp_path / "res" / "drawable"
    folder.mkdir(parents=True)
    for name, source in (sources | {path.name: path for path in SAMPLES if path.is_file()}).items():
        (folder / f"{resource_name(name)}.xml").write_bytes(written(source).data)
    (tmp_path / "manifest.xml").write_text('<manifest package="org.example.art"/>')
    for arguments in (
        "compile --dir res -o res.zip",
        f"link res.zip -I {FRAMEWORK} --manifest manifest.xml --min-sdk-version 24 --java gen -o art.apk",
    ):
        run = subprocess.run(
            ["aapt2", *arguments.split()], cwd=tmp_path, capture_output=True, text=True
        )
        assert (run.returncode, run.stderr) == (0, "")
    assert "int ic_switch=" in (tmp_path / "gen/org/example/art/R.java").read_text()
