"""A program written against release 56611fe, which uses every public name, keyword and flag.

It must keep running unchanged. Run it in an empty folder.
"""

import contextlib
import io
import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import maskport
from maskport import layers
from maskport.cli import main
from maskport.testing import assert_round_trip

ART = b"""<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8">
<mask id="m"><rect width="4" height="8" fill="#fff"/></mask>
<rect id="r" width="8" height="8" fill="red" mask="url(#m)"/></svg>"""
LIMITS = dict(max_input_bytes=10**7, max_depth=99, max_nodes=10**5, max_dashes=99, max_side=999, max_pixels=10**7)  # fmt: skip
# The release took every keyword in every function.
KEYWORDS = dict(
    width=16, height=16, font_dir=["."], resource_dir=".", encoding="utf-8", defines={"N": 1},
    frame=1, max_scissor_rects=40, surface_mask=False, limits=maskport.Limits(**LIMITS),
    profile="flat", rasterize=True, precision=3, id_prefix="p", fragment=True, responsive=True,
    layers=False, name="n", mask_order="topmost", mask=None, samples=4, coverage_space="linear",
    tolerance=3,
)  # fmt: skip
FORMATS = ["svg", "css", "stylesheet", "openvg", "c", "layers", "png"]


def scenes():
    scene = maskport.load(source="in/a.svg", format="svg", **KEYWORDS)
    assert isinstance(scene, maskport.Scene)
    assert (scene.width, scene.height, scene.diagnostics) == (16, 16, ())
    pixels = maskport.render(scene=scene, **KEYWORDS)
    assert pixels[0, 7].tolist() == [255, 0, 0, 255] and pixels[0, 8, 3] == 0
    assert maskport.render(scene, mask="m")[0, 0].tolist() == [255] * 4
    for source in (
        ART,
        bytearray(ART),
        io.BytesIO(ART),
        io.StringIO(ART.decode()),
        Path("in/a.svg"),
    ):
        assert maskport.load(source).width == 8
    for name in FORMATS:
        masks = {"profile": "faithful"} if name == "stylesheet" else {}
        result = maskport.export(scene=scene, format=name, **KEYWORDS | masks)
        assert isinstance(result, maskport.Export) and result.data
        assert list(result.companions) == (["n.h"] if name == "c" else [])
        assert all(isinstance(said, maskport.Diagnostic) for said in result.diagnostics)
    for profile in ("faithful", "portable", "flat", "openvg-1.0"):
        assert "vg" in maskport.export(scene, "openvg", profile=profile).text
    for order in ("topmost", "bottommost", "groups"):
        assert json.loads(maskport.export(scene, "layers", mask_order=order).text)["children"]
    assert [node.name for node in maskport.hit_test(scene=scene, x=1, y=1)] == ["r"]
    renderer = maskport.Renderer(max_bytes=2**20)
    assert renderer.render(scene=scene, width=8, height=8).shape == (8, 8, 4)
    stats = renderer.stats
    assert (stats.pixels_drawn, stats.masks_reused) == (64, 0) and stats.masks_drawn <= 1
    assert 0 < renderer.cached_bytes <= renderer.max_bytes


def reports():
    (said,) = maskport.load(ART.replace(b"<mask", b"<script/><mask")).diagnostics
    code, effect, message, file, line = said
    assert (code, effect, file, line, said.is_loss) == ("script", "dropped", None, 2, True)
    assert said == maskport.Diagnostic(
        code=code, effect=effect, message=message, file=file, line=line
    )
    assert maskport.Limits(*LIMITS.values()) == maskport.Limits(**LIMITS)
    try:
        maskport.load("absent.svg")
    except maskport.MaskportError as error:
        assert (error.cause, error.file, error.line) == ("no such file", "absent.svg", None)
    else:
        raise AssertionError("an absent file was loaded")


def files():
    flags = dict(from_format="svg", to_format="svg", verify=True, strict=True, in_place=True)
    done = maskport.convert(source="in/a.svg", output="out/a", **flags, **KEYWORDS)
    assert isinstance(done, maskport.Conversion) and done.ok and done.verification.ok
    assert (done.file, done.outputs, done.diagnostics) == ("in/a.svg", ("out/a",), ())
    assert not (done.refused or done.error or done.pending)

    checks = dict(via=["svg"], from_format="svg", browser=False, pictures=True)
    check = maskport.verify(source="in/a.svg", **checks, **KEYWORDS)
    assert isinstance(check, maskport.Verification) and check.ok and check.file and check.verdict
    assert not (check.diagnostics or check.import_diagnostics or check.losses or check.error)
    assert assert_round_trip(path="in/a.svg", via=["svg"], **KEYWORDS).comparisons[0].via == "svg"

    other = ART.replace(b'"4"', b'"5"')
    found = maskport.diff(a="in/a.svg", b=other, pictures=True, **KEYWORDS)
    assert isinstance(found, maskport.Comparison) and not (found.ok or found.identical)
    assert (found.differing, found.max_difference, found.box) == (32, 255, (8, 0, 2, 16))
    assert (found.rule, found.problem, found.diagnostics) == ("pixels", None, ()) and found.verdict
    assert found.pictures.source and found.pictures.result and found.pictures.difference

    seen = []
    with ThreadPoolExecutor(2) as pool:
        batch = dict(
            jobs=2, executor=pool, shard=(1, 2), progress=lambda *step: seen.append(step[1:])
        )
        results = maskport.convert_many(inputs="in", output_dir="out", **flags, **batch, **KEYWORDS)
        results += maskport.verify_many(inputs=["in"], **checks, **batch, **KEYWORDS)
    assert [result.ok for result in results] == [True, True] and seen == [(1, 1), (1, 1)]
    assert [result.ok for result in maskport.convert_many("in", "out", "png")] == [True, True]


def builders():
    stops = [(0, "red"), (1, "blue")]
    paints = [
        layers.LinearGradient(
            x1=0, y1=0, x2=8, y2=0, stops=stops, spread="pad", premultiplied=False
        ),
        layers.RadialGradient(cx=4, cy=4, radius=4, fx=4, fy=4, focal_radius=0, stops=stops),
        layers.ConicGradient(stops=stops, transform=(1, 0, 0, 1, 4, 4)),
        layers.Pattern(tile=(0, 0, 2, 2), transform=None, children=[layers.Rect(0, 0, 1, 1)]),
    ]
    art = [layers.Rect(x=0, y=0, width=8, height=8, radius=1, fill=paint) for paint in paints]
    art.append(layers.Image(src="dot.png", x=0, y=0, width=1, height=1, smooth=False))
    line = layers.Path(
        d="M0 0L8 8", fill="none", fill_rule="evenodd", stroke="red", stroke_width=2,
        stroke_cap="round", stroke_join="bevel", miter_limit=3, dashes=[1, 1], dash_offset=1,
        antialias=True, id="line", name="line", visible=True, opacity=0.5, blend="multiply",
        blur=1, filters=[], transform=(1, 0, 0, 1, 0, 0), as_mask=None, isolated=False, label="l",
        title="t", description="d",
    )  # fmt: skip
    maskport.convert(ART, "dot.png")
    defs = [
        layers.Ellipse(0, 0, 8, 8, id="disc"),
        layers.Coverage(operation="same", operands=[("disc", "geometry")], level=1, id="same"),
    ]
    masked = layers.MaskingGroup(mask="same", mode="alpha", children=[layers.Group(children=art)])
    scene = layers.scene(
        width=8, height=8, children=[masked, line], defs=defs, mask_order="bottommost", title="t",
        resource_dir=".",
    )  # fmt: skip
    pixels = maskport.render(scene)
    assert pixels[4, 4, 3] == 255 and pixels[0, 7, 3] < 9
    assert "$defs" in layers.json_schema() and maskport.__version__


READING = (
    "--width 16 --height 16 --font-dir . --resource-dir . --encoding utf-8 -D N=1 --frame 1"
    " --max-scissor-rects 40 --no-surface-mask --json --quiet -q "
) + " ".join(f"--{name.replace('_', '-')} {value}" for name, value in LIMITS.items())
WRITING = "--profile flat --rasterize --precision 3 --id-prefix p --fragment --responsive --no-layers --name n --mask-order topmost"
DRAWING = "--mask m --samples 4 --coverage-space linear"
BATCH = "-j 1 --jobs 1 --shard 1/1 --strict --tolerance 3 --from svg"
COMMANDS = [
    f"convert in --output c -o c --to svg --verify --in-place {BATCH} {WRITING} {DRAWING} {READING}",
    f"render in/a.svg --output r.png -o r.png --strict --from svg {DRAWING} {READING}",
    f"verify in --via svg --report report --junit junit.xml {BATCH} {WRITING} {DRAWING} {READING}",
    f"diff in/a.svg in/b.svg --output d.png -o d.png --tolerance 3 {DRAWING} {READING}",
    f"inspect in/a.svg --from svg {WRITING} {READING}",
]
JSON_FIELDS = {
    "convert": "summary files",
    "render": "summary files",
    "verify": "summary files",
    "diff": "comparison diagnostics",
    "inspect": "file width height diagnostics masks openvg",
}


def run(line):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        try:
            status = main(line.split())
        except SystemExit as stop:
            status = stop.code
    return status, output.getvalue()


def commands():
    for line in COMMANDS:
        status, output = run(line)
        result = json.loads(output)
        assert (status, result["maskport"], result["ok"], result["status"]) == (0, 1, True, 0), line
        assert set(JSON_FIELDS[result["command"]].split()) <= set(result)
    assert {"calls", "layers", "objects", "data_bytes", "scratch_bytes"} <= set(result["openvg"])
    assert run("recorder --output shim -o shim -q --quiet")[0] == run("--version")[0] == 0
    assert run("verify --browser --help")[0] == run("-h")[0] == 0
    for path in (
        "c/b.svg",
        "r.png",
        "d.png",
        "report/index.html",
        "junit.xml",
        "shim/maskport_recorder.c",
    ):
        assert Path(path).stat().st_size


if __name__ == "__main__":
    Path("in").mkdir()
    for name in ("a", "b"):
        Path(f"in/{name}.svg").write_bytes(ART)
    scenes()
    reports()
    files()
    builders()
    commands()
    print("all of it ran")
