"""Running a tool that misbehaves, and judging what it drew."""

import io
import os
import shlex
import sys
import time
from importlib.util import find_spec

import numpy as np
import pytest
from PIL import Image
from support import require

import maskport
from maskport.tools import probing
from maskport.tools import renderer as renderers
from maskport.tools.comparison import compare
from maskport.tools.programs import Refusal
from maskport.tools.renderer import CONTROL

# It draws the control picture's boxes, and does what a comment in any other file says.
SCRIPT = """
import os, re, subprocess, sys, time
from PIL import Image, ImageDraw
svg, png, width, height = sys.argv[1:5]
width, height, paper = int(width), int(height), (0, 0, 0, 0)
for order in (*sys.argv[5:], *re.findall("<!--(.*?)-->", open(svg).read())):
    exec(order)
image, zoom = Image.new("RGBA", (width, height), paper), width // 100
for color, (a, b, c, d) in (("#c02000", (10, 10, 60, 40)), ("#0040c0", (40, 60, 90, 80))):
    ImageDraw.Draw(image).rectangle((a * zoom, b * zoom, max(c * zoom - 1, 0), max(d * zoom - 1, 0)), color)
image.save(png, "PNG")
"""


@pytest.fixture
def command(tmp_path):
    script = tmp_path / "my tool.py"
    script.write_text(SCRIPT)
    start = f"{shlex.join([sys.executable, str(script)])} {{svg}} {{png}} {{width}} {{height}}"
    return lambda *orders: f"{start} {shlex.join(orders)}"


def ordering(order):
    return CONTROL + f"<!--{order}-->".encode()


def is_running(pid):
    try:
        with open(f"/proc/{pid}/stat") as file:
            return file.read().rpartition(")")[2].split()[0] not in "ZX"
    except FileNotFoundError:
        return False


def ends_soon(pid):
    return any(not is_running(pid) or time.sleep(0.05) for _ in range(100))


@pytest.mark.parametrize(
    ("order", "words"),
    [
        ("sys.exit('no licence')", "ended with status 1: no licence"),
        (r"sys.exit('TypeError: a\n  at b\nNode.js v20')", "status 1: TypeError: a$"),
        ("sys.exit(0)", "wrote no output"),
        ("os.abort()", "crashed"),
        ("width = height = 30", "drew 30 x 30 pixels, not 100 x 100"),
        ("open(png, 'w').write('hello'); sys.exit()", "neither a whole PNG nor a PDF"),
        ("Image.new('RGBA', (width, height)).save(png); sys.exit()", "a blank picture"),
        ("paper = 'black'", "neither transparent nor white"),
    ],
)
def test_the_control_picture_says_what_is_wrong(command, order, words):
    with pytest.raises(maskport.MaskportError, match=f"on the control picture.*{words}"):
        renderers.from_spec(command(order))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("no-such-renderer {svg} {png}", "was not found: no-such-renderer"),
        (f"{os.devnull} {{svg}} {{png}}", "cannot be run"),
        ("tool {svg}", "needs {svg}, and one of"),
        ("", "needs {svg}, and one of"),
        ("tool '{svg} {png}", "cannot be split into words"),
        ("tool {svg} > {png}", "no shell"),
    ],
)
def test_a_bad_command(text, words):
    with pytest.raises(maskport.MaskportError, match=words):
        renderers.from_spec(text)


def test_habits(command):
    assert renderers.from_spec(command()).habits == (False, True, False)
    assert renderers.from_spec(command("paper = 'white'")).habits == (True, True, False)
    assert renderers.from_spec(command("width = height = 100")).habits == (False, False, False)
    moved = lambda *job: np.roll(ours(*job), 1, axis=1)
    assert renderers.from_spec(moved).habits == (False, True, True)


def test_words_reach_the_tool_as_they_are(command):
    order = "assert sys.argv[6] == '\"$HOME; {other} *\"' and svg[0] == png[0] == os.sep"
    assert renderers.from_spec(command(order, '"$HOME; {other} *"')).habits.scales


@pytest.mark.parametrize(
    "order", ["time.sleep(60)", "while True: print('x' * 9999); print('y' * 9999, file=sys.stderr)"]
)
def test_a_hang_or_a_flood_costs_one_attempt(command, order):
    tool = renderers.from_spec(command())
    tool._timeout = 0.5
    with pytest.raises(Refusal, match=r"did not finish in 0\.5 seconds"):
        tool.draw(ordering(order), (100, 100))
    tool._timeout = None
    assert tool.draw(CONTROL, (100, 100)).pixels[20, 20].tolist() == [192, 32, 0, 255]


@pytest.mark.skipif(not os.path.isdir("/proc/self"), reason="it looks for processes in /proc")
def test_children_that_the_tool_leaves_are_ended(command, tmp_path):
    order = (
        f"open({str(tmp_path / 'pid')!r}, 'w').write(str(subprocess.Popen(['sleep', '60']).pid))"
    )
    renderers.from_spec(command()).draw(ordering(order), (100, 100))
    assert ends_soon(int((tmp_path / "pid").read_text()))


def ours(svg, width, height):
    return maskport.render(maskport.load(svg, width=width, height=height))


def as_file(kind, zoom=1):
    def draw(svg, width, height):
        art, file = Image.fromarray(ours(svg, zoom * width, zoom * height)), io.BytesIO()
        Image.alpha_composite(Image.new("RGBA", art.size, "white"), art).convert("RGB").save(file, kind, quality=100)  # fmt: skip
        return file.getvalue()

    return draw


def test_a_function_may_give_pixels_an_image_a_png_or_a_pdf():
    require(find_spec("pypdfium2"), "pypdfium2")
    as_image = lambda *job: Image.fromarray(ours(*job))
    functions = ours, as_image, as_file("PNG"), as_file("PDF", 8)
    on_white = [renderers.from_spec(function).habits.is_on_white for function in functions]
    assert on_white == [False, False, True, True]
    with pytest.raises(maskport.MaskportError, match="gave NoneType, which is no picture"):
        renderers.from_spec(lambda *_: None)
    with pytest.raises(maskport.MaskportError, match="raised ZeroDivisionError"):
        renderers.from_spec(lambda *_: 1 / 0)


def fake_cairosvg(tmp_path, monkeypatch, text):
    (tmp_path / "cairosvg.py").write_text(text)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))


def test_an_adapter_without_its_library_names_the_extra(tmp_path, monkeypatch):
    fake_cairosvg(tmp_path, monkeypatch, "raise ImportError('no module')")
    with pytest.raises(maskport.MaskportError, match=r'pip install "maskport\[cairosvg\]"'):
        renderers.from_adapter("cairosvg")


def test_an_adapter_outlives_a_crash_and_a_hang(tmp_path, monkeypatch):
    require(find_spec("cairosvg"), "cairosvg")
    (tmp_path / "control.png").write_bytes(as_file("PNG")(CONTROL, 100, 100))
    library = f"""
import os, re, sys, time
def svg2png(data, **sizes):
    print("chatter")
    for order in re.findall(b"<!--(.*?)-->", data):
        exec(order)
    return open({str(tmp_path / "control.png")!r}, "rb").read()
"""
    fake_cairosvg(tmp_path, monkeypatch, library)
    with renderers.from_adapter("cairosvg") as tool:
        for order, words in (
            ("os.abort()", "crashed"),
            ("time.sleep(60)", "did not finish"),
            ("1 / 0", "refused it: ZeroDivisionError"),
            ("sys.audit('socket.connect', None, None)", "nothing from the network"),
        ):
            tool._timeout = 0.5 if "sleep" in order else None
            with pytest.raises(Refusal, match=words):
                tool.draw(ordering(order), (100, 100))
            tool._timeout = None
            assert tool.draw(CONTROL, (100, 100)).size == (100, 100)


def art(body, **options):
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" width="200" height="200"><path fill="#fff" d="M0 0h200v200H0z"/>{body}</svg>'
    return maskport.render(maskport.load(svg.encode()), **options)


DISC = '<circle cx="100" cy="100" r="70" {}/>'.format
HALVES = (
    '<path fill="#036" d="M20 20h80.5v160H20z"/><path fill="#036" d="M100.5 20H180v160h-79.500z"/>'
)
WHOLE = '<path fill="#036" d="M20 20h160v160H20z"/>'


def test_antialiasing_and_faint_seams_are_not_wrong():
    assert compare(art(DISC(""), samples=1), art(DISC(""))).errors == 0
    seam = compare(art(HALVES), art(WHOLE))
    assert (seam.errors, seam.blemishes) == (0, 158)


@pytest.mark.parametrize(
    ("drawn", "wanted"),
    [
        (DISC('transform="translate(1.2)"'), DISC("")),
        (DISC('opacity=".95"'), DISC("")),
        (DISC(""), DISC("") + '<circle cx="10" cy="10" r="3"/>'),
        ("", '<path d="M10 50.500H190" stroke="#ddd"/>'),
        (WHOLE + '<path d="M100.500 20V180" stroke="#fff"/>', WHOLE),
    ],
)
def test_a_shift_a_shade_a_dot_and_a_thin_line_are(drawn, wanted):
    assert compare(art(drawn), art(wanted)).errors > 0


def test_the_verdict_says_where():
    rows, columns = np.nonzero(compare(art(DISC("")), art(DISC("") + '<path d="M5 5h20v10H5z"/>')).wrong)  # fmt: skip
    assert (columns.min(), rows.min(), columns.max(), rows.max()) == (5, 5, 24, 14)


def test_after_a_hang_the_special_cases_of_that_feature_cost_no_more_waiting(command):
    tool = renderers.from_spec(command("time.sleep(60 * ('<mask' in open(svg).read()))"))
    tool._timeout = 0.5
    assert not probing.draws(tool, "masks")
    assert tool.answers["alpha-masks"] is False and "clips" not in tool.answers
