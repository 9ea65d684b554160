"""CSS output in the layouts and under the policies of real pages."""

import functools
import http.server
import re
import threading

import numpy as np
import pytest
from copy_cases import CASES, SIDE
from support import SAMPLES, assert_alike, captured, each_sample, on_paper, svg

import maskport

PAGE = '<!doctype html><body style="margin:0">'
SUNSET = next(sample for sample in SAMPLES if sample.name == "sunset.svg")
STEPS = "".join(
    f"vgMask(VG_INVALID_HANDLE, VG_{operation}_MASK, {box});"
    for operation, box in (("CLEAR", "0, 0, 64, 48"), ("FILL", "4, 8, 40, 30"),
                           ("FILL", "30, 2, 20, 20"), ("CLEAR", "10, 12, 25, 6"))
)  # fmt: skip
RECTANGLES = f"""#pragma maskport surface 64 48
{STEPS} vgSeti(VG_MASKING, VG_TRUE);
VGPath p = vgCreatePath(VG_PATH_FORMAT_STANDARD, VG_PATH_DATATYPE_F, 1, 0, 0, 0, VG_PATH_CAPABILITY_ALL);
vguRect(p, 0, 0, 64, 48); vgDrawPath(p, VG_FILL_PATH);
"""


def fragment(source, **options):
    return maskport.export(maskport.load(source), "css", fragment=True, **options).text


@pytest.mark.parametrize(
    ("responsive", "parent"),
    [
        (False, "display:flex;width:100px"),
        (False, "display:flex;flex-direction:column;height:100px"),
        (True, "display:flex;width:240px;height:480px"),
        (True, "display:grid;width:240px;height:480px"),
        (True, "float:left"),
        (True, "position:absolute"),
    ],
)
def test_a_fragment_keeps_its_shape_in_a_layout(responsive, parent, screenshot):
    page = f'{PAGE}<div style="{parent}">{fragment(SUNSET, responsive=responsive)}</div>'
    assert_alike(maskport.render(maskport.load(SUNSET)), screenshot(page, 400, 240)[:, :240])


@each_sample
def test_hiding_the_first_copy_leaves_the_second(sample, screenshot):
    copy = fragment(sample)
    page = f"{PAGE}<div hidden>{copy}</div>{copy}"
    assert_alike(maskport.render(maskport.load(sample)), screenshot(page, 240, 240))


@each_sample
def test_masks_reach_paper(sample, printout):
    wanted = on_paper(maskport.render(maskport.load(sample)))
    assert_alike(wanted, printout(PAGE + fragment(sample), 240, 240))


def test_a_stylesheets_mask_reaches_paper(printout):
    ramp = '<linearGradient id="g"><stop/><stop offset="1" stop-color="#fff"/></linearGradient>'
    fade = '<mask id="fade"><rect width="64" height="8" fill="url(#g)"/></mask>'
    scene = maskport.load(
        svg(ramp + fade + '<rect width="64" height="8" mask="url(#fade)"/>', 64, 8)
    )
    box = '<div class="fade" style="width:64px;border-top:8px solid"></div>'
    page = f"{PAGE}<style>{maskport.export(scene, 'stylesheet').text}</style>{box}"
    greys = printout(page, 64, 8)[4, :, 0]
    np.testing.assert_allclose(greys, 255 - (np.arange(64) + 0.5) * 255 / 64, atol=5)


class Strict(http.server.SimpleHTTPRequestHandler):
    def end_headers(self):
        self.send_header("Content-Security-Policy", "default-src 'self'")
        super().end_headers()

    def log_message(self, *_):
        pass


@pytest.fixture
def served(chromium, tmp_path):
    """Chromium's picture of a file in the test's folder, served under a strict policy."""
    handler = functools.partial(Strict, directory=tmp_path)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        page = chromium.new_page(viewport={"width": 240, "height": 240})

        def take(name):
            # On a busy machine, the load event can come before a stylesheet's images.
            page.goto(f"http://127.0.0.1:{server.server_port}/{name}", wait_until="networkidle")
            return captured(page)

        yield take
        page.close()
        server.shutdown()


def test_external_files_are_drawn_under_a_strict_policy(served, tmp_path):
    for sample in SAMPLES:
        name = f"my {sample.stem}.html"
        assert maskport.convert(sample, tmp_path / name, external=True, verify=True).ok
        assert_alike(maskport.render(maskport.load(sample)), served(name))
    maskport.convert(SUNSET, tmp_path / "inline.html")
    with pytest.raises(AssertionError):
        assert_alike(maskport.render(maskport.load(SUNSET)), served("inline.html"))


def test_a_shadow_tree_gets_its_styles_under_a_strict_policy(served, tmp_path):
    source = CASES["blend under a filter"].source
    assert maskport.convert(
        source, tmp_path / "a.html", fragment=True, external=True, verify=True
    ).ok
    copy = (tmp_path / "a.html").read_text()
    (tmp_path / "page.html").write_text(f"<!doctype html><div hidden>{copy}</div>{copy}")
    inside_margin = served("page.html")[8 : 8 + SIDE, 8 : 8 + SIDE]
    assert_alike(maskport.render(maskport.load(source)), inside_margin)


def test_external_bitmaps_and_styles_leave_the_markup(served, tmp_path):
    picture = maskport.export(maskport.load(SUNSET), "png", width=12).data
    (tmp_path / "small.png").write_bytes(picture)
    (tmp_path / "in.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" width="240" height="240">'
        '<image href="small.png" width="240" height="240" style="image-rendering:pixelated"/></svg>'
    )
    maskport.convert(tmp_path / "in.svg", tmp_path / "page.html", external=True)
    assert_alike(maskport.render(maskport.load(tmp_path / "in.svg")), served("page.html"))


@each_sample
@pytest.mark.parametrize("prefixes", [True, False])
def test_each_data_uri_is_written_once(sample, prefixes):
    for target in ("css", "stylesheet"):
        text = maskport.export(maskport.load(sample), target, prefixes=prefixes).text
        uris = re.findall(r'url\("data:[^"]*"\)', text)
        assert len(uris) == len(set(uris))
        assert prefixes or "-webkit-" not in text


@pytest.mark.parametrize(("responsive", "zoom"), [(False, 1), (True, 3)])
def test_plain_rectangles_need_no_image(responsive, zoom, screenshot):
    text = fragment(RECTANGLES.encode(), responsive=responsive)
    assert "url(" not in text
    wanted = np.zeros((48, 64), int)
    wanted[8:38, 4:44] = wanted[2:22, 30:50] = 255
    wanted[12:18, 10:35] = 0
    drawn = screenshot(PAGE + text, 64 * zoom, 48 * zoom)[..., 3]
    assert np.array_equal(drawn, wanted[::-1].repeat(zoom, 0).repeat(zoom, 1))
    assert maskport.verify(RECTANGLES.encode(), ["css"]).ok
