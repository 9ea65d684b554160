"""`verify` must be able to fail, and to say where."""

import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from lxml import etree
from support import ROOT, each_sample, read_png, require_chromium, svg

import maskport
from maskport.exporters.css import document as css_exporter
from maskport.exporters.openvg import document as openvg_exporter
from maskport.exporters.svg import document as svg_exporter

SOFT = svg(
    '<linearGradient id="g"><stop/><stop offset="1" stop-opacity=".5"/></linearGradient>'
    '<mask id="m" mask-type="alpha"><rect x="4" y="2" width="8" height="6" fill="url(#g)"/></mask>'
    '<rect width="20" height="20" mask="url(#m)"/>', 20, 20,
)  # fmt: skip
HOLE = svg(
    '<mask id="m"><rect x="2" y="2" width="10" height="10" fill="#fff"/><rect x="8" y="2" width="10" height="10"/></mask>'
    '<rect width="20" height="20" mask="url(#m)"/>', 20, 20,
)  # fmt: skip


@pytest.fixture
def sabotage(monkeypatch):
    def patch(exporter, old, new):
        real = exporter.write

        def write(*arguments):
            data = real(*arguments)
            assert old in data
            return data.replace(old, new)

        monkeypatch.setattr(exporter, "write", write)

    return patch


@pytest.fixture
def hole(tmp_path):
    (tmp_path / "hole.svg").write_bytes(HOLE)
    return tmp_path / "hole.svg"


@each_sample
def test_the_samples_verify(sample):
    assert maskport.verify(sample, ["svg", "css", "openvg", "c", "layers", "stylesheet", "png"]).ok


@pytest.mark.parametrize(
    ("source", "exporter", "via", "old", "new", "said"),
    [
        (
            SOFT,
            svg_exporter,
            "svg",
            b"mask-type:alpha",
            b"mask-type:luminance",
            "48 pixels differ, by up to 247 of 255, in 8 x 6 at (4, 2)",
        ),
        (
            HOLE,
            svg_exporter,
            "svg",
            b'viewBox="0 0',
            b'viewBox="-1 0',
            "20 pixels differ, by up to 255 of 255, in 7 x 10 at (2, 2)",
        ),
        (
            HOLE,
            openvg_exporter,
            "openvg",
            b"VG_CLEAR_MASK, 8,",
            b"VG_CLEAR_MASK, 9,",
            "10 pixels differ, by up to 255 of 255, in 1 x 10 at (8, 2)",
        ),
        (
            HOLE,
            css_exporter,
            "css",
            b"  mask-composite: subtract, add",
            b"  -webkit-mask-composite: destination-out",
            "120 pixels differ, by up to 255 of 255, in 16 x 10 at (2, 2)",
        ),
    ],
    ids=["mask type swapped", "shifted by a pixel", "hole shifted", "subtraction reversed"],
)
def test_a_broken_exporter_is_caught(
    source, exporter, via, old, new, said, sabotage, cli, tmp_path
):
    (tmp_path / "a.svg").write_bytes(source)
    assert cli("verify", tmp_path / "a.svg", "--via", via)[0] == 0
    sabotage(exporter, old, new)
    status, output, _ = cli("verify", tmp_path / "a.svg", "--via", via)
    assert status == 1 and said in output
    assert (
        cli("convert", tmp_path / "a.svg", "-o", tmp_path / "out", "--to", via, "--verify")[0] == 1
    )
    with pytest.raises(AssertionError, match="pixels differ"):
        maskport.testing.assert_round_trip(tmp_path / "a.svg", [via])


def test_identical_is_said_only_without_any_difference():
    grey = lambda level: svg(f'<rect width="4" height="4" fill="rgb({level},0,0)"/>')
    verdicts = [maskport.diff(grey(100), grey(level)).verdict for level in (100, 102, 103)]
    assert verdicts == [
        "identical",
        "within 2 of 255",
        "16 pixels differ, by up to 3 of 255, in 4 x 4 at (0, 0)",
    ]
    assert maskport.diff(grey(100), grey(103), tolerance=3).ok


def test_diff_takes_any_two_formats(cli, hole, tmp_path):
    for suffix in (".png", ".vglog"):
        maskport.convert(hole, hole.with_suffix(suffix))
    assert cli("diff", hole.with_suffix(".png"), hole.with_suffix(".vglog"))[0] == 0
    (tmp_path / "other.svg").write_bytes(SOFT)
    assert cli("diff", hole, tmp_path / "other.svg", "-o", tmp_path / "d.png")[0] == 1
    picture = read_png((tmp_path / "d.png").read_bytes())
    assert (
        picture[10, 3, :3].tolist() == [220, 20, 40] and picture[18, 18, :3].tolist() == [255] * 3
    )
    status, output, _ = cli("diff", hole, ROOT / "samples/badge.svg")
    assert status == 1 and "20 x 20 and 240 x 240" in output


def test_json_and_junit(cli, hole, tmp_path, sabotage):
    (tmp_path / "bad.svg").write_text("<svg")
    sabotage(svg_exporter, b'viewBox="0 0', b'viewBox="-1 0')
    status, output, _ = cli(
        "verify", tmp_path, "-j", 1, "--json", "--junit", tmp_path / "junit.xml"
    )
    report = json.loads(output)
    assert status == report["status"] == 2 and report["summary"] == {
        "total": 2,
        "ok": 0,
        "failed": 1,
        "errors": 1,
    }
    assert report["files"][0]["error"]["line"] == 1
    assert [(c["via"], c["ok"], c["box"]) for c in report["files"][1]["comparisons"]][:2] == [
        ("svg", False, [2, 2, 7, 10]),
        ("css", True, None),
    ]
    suite = etree.parse(tmp_path / "junit.xml").find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["2", "1", "1"]
    assert "20 pixels differ" in suite.find("testcase/failure").get("message")


def test_the_report_works_in_a_browser(cli, hole, tmp_path, sabotage, chromium):
    (tmp_path / "a <img src=x onerror=alert(1)>.svg").write_bytes(
        svg('<rect width="1" height="1" fill="none"/>')
    )
    sabotage(svg_exporter, b'viewBox="0 0', b'viewBox="-1 0')
    assert cli("verify", tmp_path, "-j", 1, "--report", tmp_path / "report")[0] == 1
    page, trouble = chromium.new_context(offline=True).new_page(), []
    for event in ("pageerror", "dialog", "requestfailed"):
        page.on(event, lambda what: trouble.append(what))
    page.goto((tmp_path / "report/index.html").as_uri())
    names = page.locator("summary b").all_inner_texts()
    assert names[0].endswith("hole.svg") and names[1].endswith("<img src=x onerror=alert(1)>.svg")
    route = page.locator(".route").first
    assert (
        route.locator("img").evaluate_all("images => images.map(image => image.naturalWidth)")
        == [20] * 5
    )
    route.locator(".wiper").fill("20")
    assert "20%" in route.locator(".over").evaluate("over => getComputedStyle(over).clipPath")
    pane = route.locator(".pane").first
    width = pane.bounding_box()["width"]
    pane.hover(position={"x": width * 2.5 / 20, "y": width * 5.5 / 20})
    assert (
        " ".join(route.locator("output").inner_text().split())
        == "(2, 5) source 0 0 0 255 result 0 0 0 0"
    )
    route.locator(".zoom").fill("3")
    assert pane.locator("img").bounding_box()["width"] == pytest.approx(8 * width, abs=1)
    assert not trouble


def test_the_browser_catches_a_mistake_that_both_our_pictures_share(monkeypatch, hole):
    require_chromium()
    assert maskport.verify(hole, browser=True).ok
    from maskport.importers.svg import root as importer

    real = importer.read
    without_masks = lambda scene: replace(
        scene, children=tuple(replace(g, mask=None) for g in scene.children)
    )
    monkeypatch.setattr(
        importer,
        "read",
        lambda source, options: (
            without_masks(real(source, options)) if source.name else real(source, options)
        ),
    )
    result = maskport.verify(hole, browser=True)
    assert [comparison.ok for comparison in result.comparisons] == [True, True, True, False, False]


def test_the_browser_rule_catches_a_one_pixel_shift(hole, sabotage):
    require_chromium()
    sabotage(svg_exporter, b'viewBox="0 0', b'viewBox="-1 0')
    assert not maskport.verify(hole, ["svg"], browser=True).comparisons[-1].ok


def test_chromium_gets_the_files_that_an_svg_links_to(tmp_path):
    require_chromium()
    maskport.convert(svg('<rect width="4" height="4" fill="red"/>'), tmp_path / "a b.png")
    (tmp_path / "inner.svg").write_bytes(svg('<rect width="4" height="4" fill="lime"/>'))
    (tmp_path / "sheet.css").write_text("rect { fill: blue }")
    body = (
        '<style>@import "sheet.css";</style><image href="a%20b.png" width="20" height="20"/>'
        '<image x="20" href="inner.svg" width="20" height="20"/><rect x="40" width="20" height="20"/>'
    )
    (tmp_path / "a.svg").write_bytes(svg(body, 60, 20))
    result = maskport.verify(tmp_path / "a.svg", ["svg"], browser=True)
    assert result.ok and result.comparisons[-1].via == "svg in Chromium", result


def test_chromium_gets_the_companions_of_a_page():
    require_chromium()
    result = maskport.verify(ROOT / "samples/eclipse.svg", ["css"], browser=True, external=True)
    assert result.ok and result.comparisons[-1].via == "css in Chromium", result


def test_a_busy_chromium_has_painted_the_page_before_its_picture_is_taken():
    require_chromium()
    holds = lambda _: maskport.verify(ROOT / "samples/eclipse.svg", ["css"], browser=True).ok
    with ThreadPoolExecutor(6) as threads:
        assert all(threads.map(holds, range(6)))


@pytest.mark.parametrize(
    "void",
    ['<symbol id="space"><path d="{}"/></symbol>', '<path class="a" display="none" d="{}"/>'],
)
def test_an_empty_path_or_symbol_is_no_loss(void):
    with_data = lambda data: svg('<rect width="2" height="2"/>' + void.format(data))
    assert maskport.verify(with_data("")).ok
    assert not maskport.verify(with_data("M0 0h1v1z")).ok
