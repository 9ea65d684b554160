"""Limits, linked files, absurd numbers, and users' text in our output."""

import html
import json

import pytest
from cases import new_path
from limit_cases import LIMIT_CASES
from lxml import etree
from openvg_host import STRICT, build_stand_in, cc
from support import assert_grid, codes, draw, log, svg

import maskport
from maskport.io.bitmaps import encode_png


@pytest.mark.parametrize("name", LIMIT_CASES)
def test_each_limit_refuses_and_names_its_option(name):
    make, flag = LIMIT_CASES[name]
    with pytest.raises(maskport.MaskportError, match=f"exceeds the limit of .*{flag} raises it"):
        maskport.render(maskport.load(make()))


def test_a_raised_limit_lets_the_file_through():
    deep = svg('<g opacity=".9999">' * 300 + '<rect width="1" height="1"/>' + "</g>" * 300, 2, 1)
    assert (
        maskport.render(maskport.load(deep, limits=maskport.Limits(max_depth=400)))[0, 0, 3] == 247
    )


def test_nesting_just_inside_the_limit_converts():
    deep = svg(
        '<clipPath id="c"><circle r="3"/></clipPath>'
        + '<g clip-path="url(#c)">' * 240
        + '<rect width="1" height="1"/>'
        + "</g>" * 240
    )
    assert maskport.verify(deep, ["svg", "css", "openvg", "layers"]).ok


@pytest.mark.parametrize("number", ["NaN", "Infinity", "1e30", "-1e30", "1e999", "1e-30"])
def test_absurd_numbers_neither_hang_nor_crash(number):
    body = (
        '<path d="M0 0L{0} 2C1 {0} 3 3 {0} {0}A{0} 1 0 0 0 2 2z" stroke="red" stroke-width="{0}" stroke-linejoin="round"/>'
        '<circle r="{0}" transform="scale({0})"/><rect x="{0}" width="{0}" height="2" style="filter:blur({0}px)"/>'
        '<rect width="4" height="4" fill="lime"/>'
    )
    for target in ("png", "svg", "css", "openvg", "layers"):
        assert_grid(
            draw_quietly(maskport.export(maskport.load(svg(body.format(number))), target).data),
            "GGGG " * 4,
        )


def draw_quietly(data):
    return maskport.render(maskport.load(data))


def test_a_far_point_leaves_the_near_edges_in_place():
    assert_grid(draw(svg('<path d="M1 0H1e30V1H1z"/>', 3, 2)), ".KK ...")
    assert_grid(
        draw(
            log(
                new_path("p")
                + "vguPolygon(p, (VGfloat[]){ 1, 0, 1e30f, 0, 1e30f, 1, 1, 1 }, 4, 1); vgTranslate(0.0 / 0.0, 0); vgDrawPath(p, 2);",
                3,
                2,
            )
        ),
        "... .KK",
    )


@pytest.fixture
def folders(tmp_path):
    import numpy as np

    (tmp_path / "art/img").mkdir(parents=True)
    (tmp_path / "art-private").mkdir()
    for path in ("art/img/red.png", "art-private/red.png"):
        (tmp_path / path).write_bytes(encode_png(np.array([[[255, 0, 0, 255]]], np.uint8)))
    (tmp_path / "art/link.png").symlink_to(tmp_path / "art-private/red.png")
    return tmp_path


@pytest.mark.parametrize(
    "url",
    [
        "../art-private/red.png",
        "img/%2e%2e/../art-private/red.png",
        "link.png",
        "{}/art-private/red.png",
        "file://{}/art/img/red.png",
    ],
)
def test_nothing_outside_the_folder_is_read(url, folders):
    (folders / "art/a.svg").write_bytes(svg(f'<image href="{url.format(folders)}"/>', 1, 1))
    assert_grid(draw(folders / "art/a.svg", ["unreadable-resource"]), ".")
    if not url.startswith("file:"):
        assert_grid(draw(folders / "art/a.svg", resource_dir=folders), "R")


def test_bytes_read_no_files_unless_asked_to(folders, monkeypatch):
    monkeypatch.chdir(folders / "art")
    source = svg('<image href="img/red.png"/>', 1, 1)
    assert_grid(draw(source, ["unreadable-resource"]), ".")
    assert_grid(draw(source, resource_dir="."), "R")


def test_no_request_and_no_external_entity(tmp_path):
    import socket

    (tmp_path / "secret.dtd").write_text('<!ENTITY s "secret">')
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"http://127.0.0.1:{server.getsockname()[1]}/a"
        body = f'<style>@import "{url}";</style><image href="{url}"/><use href="{url}#b"/>'
        scene = maskport.load(f'<!DOCTYPE svg SYSTEM "{url}">'.encode() + svg(body))
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
    assert codes(scene) == ["unreadable-resource"] * 3
    dtd = tmp_path / "secret.dtd"
    for doctype in (
        f'SYSTEM "{dtd}"',
        f'[<!ENTITY s SYSTEM "{dtd}">]',
        f'[<!ENTITY % p SYSTEM "{dtd}"> %p;]',
    ):
        (tmp_path / "a.svg").write_bytes(
            f"<!DOCTYPE svg {doctype}>".encode() + svg("<title>&s;</title>")
        )
        with pytest.raises(maskport.MaskportError, match=r"[Ee]ntity"):
            maskport.load(tmp_path / "a.svg")


@pytest.mark.parametrize(
    "name",
    [
        "</style><script>alert(1)</script>",
        "*/ #error",
        '");} a{',
        "'\" onload='x",
        "]]>\\\n",
        "int",
    ],
)
def test_names_stay_text(name, tmp_path):
    words = {"id": name, "title": name, "label": name}
    stencil = {"type": "group", "as_mask": "luminance", "name": name, "children": [
        {"type": "ellipse", "x": 0, "y": 0, "width": 4, "height": 4, "fill": color, "opacity": 0.5, "name": name, "title": name}
        for color in ("white", "red")
    ]}  # fmt: skip
    art = {
        "type": "group",
        **words,
        "children": [
            {"type": "rect", "x": 0, "y": 0, "width": 4, "height": 4, "name": name},
            stencil,
        ],
    }
    scene = maskport.load(
        json.dumps(
            {"maskport": 1, "width": 4, "height": 4, "title": name, "children": [art]}
        ).encode()
    )
    assert maskport.verify(
        scene, ["svg", "css", "stylesheet", "openvg", "c", "layers"], id_prefix=name, name=name
    ).ok
    tree = etree.fromstring(maskport.export(scene, "svg").data)
    assert (
        tree[0].text == name and name in tree.xpath("//@data-name") and not tree.xpath("//@onload")
    )
    page = maskport.export(scene, "css").text
    assert page.count("</style") == 1 and "<script" not in page and name in html.unescape(page)
    result = maskport.export(scene, "c", name=name)
    for file, data in {"a.c": result.data, **result.companions}.items():
        (tmp_path / file).write_bytes(data)
    cc(
        *STRICT,
        "-c",
        f"-I{build_stand_in(tmp_path)}/include",
        tmp_path / "a.c",
        "-o",
        tmp_path / "a.o",
    )
