"""OpenVG's scissoring, masking and clearing, against the specification's equations."""

import random

import numpy as np
import pytest
from cases import new_path
from generated import SEEDS
from support import assert_grid, codes, draw, log

import maskport
from maskport.io.openvg.enums import IMAGE_FORMATS

W, H = 12, 9
SHEET = new_path("sheet") + "vguRect(sheet, 0, 0, 99, 99);"
SHOW = "vgSeti(VG_MASKING, VG_TRUE); vgDrawPath(sheet, VG_FILL_PATH);"
EQUATIONS = {
    "CLEAR": lambda old, new: 0 * old,
    "FILL": lambda old, new: 0 * old + 1,
    "SET": lambda old, new: new,
    "UNION": lambda old, new: 1 - (1 - new) * (1 - old),
    "INTERSECT": lambda old, new: new * old,
    "SUBTRACT": lambda old, new: old * (1 - new),
}


def _blit(target, source, dx, dy, sx, sy, width, height, equation):
    for y, x in np.ndindex(height, width):
        places = ((target, dy + y, dx + x), (source, sy + y, sx + x))
        if all(
            0 <= row < len(array) and 0 <= column < array.shape[1] for array, row, column in places
        ):
            target[dy + y, dx + x] = equation(target[dy + y, dx + x], source[sy + y, sx + x])


def _random_edit(pick, mask, layer, image):
    """Do one edit on plain arrays, and return it as C."""
    name = pick.choice([*EQUATIONS, "UNION", "SUBTRACT", "SET"])
    x, y, width, height = (
        pick.randint(-3, 8),
        pick.randint(-3, 6),
        pick.randint(1, 12),
        pick.randint(1, 9),
    )
    kind = pick.choice(["layer", "image", "path", "fill", "copy"])
    if kind == "fill":
        level = pick.randrange(256)
        layer[1:4, 2:6] = level / 255
        return f"vgFillMaskLayer(layer, 2, 1, 4, 3, {level} / 255.0f);"
    if kind == "copy":
        _blit(layer, mask, x // 2, y // 2, y, x, width, height, EQUATIONS["SET"])
        return f"vgCopyMask(layer, {x // 2}, {y // 2}, {y}, {x}, {width}, {height});"
    if kind == "path":
        share = lambda low, size, count: np.clip(
            np.minimum(np.arange(count) + 1, low + size) - np.maximum(np.arange(count), low), 0, 1
        )
        mask[:] = EQUATIONS[name](
            mask, np.outer(share(y + 0.25, height, H), share(x + 0.5, width, W))
        )
        return f"vgClearPath(p, 4095); vguRect(p, {x + 0.5}, {y + 0.25}, {width}, {height}); vgRenderToMask(p, VG_FILL_PATH, VG_{name}_MASK);"
    source = (
        np.zeros((99, 99)) if name in ("CLEAR", "FILL") else {"layer": layer, "image": image}[kind]
    )
    _blit(mask, source, x, y, 0, 0, width, height, EQUATIONS[name])
    return f"vgMask({kind}, VG_{name}_MASK, {x}, {y}, {width}, {height});"


@pytest.mark.parametrize("seed", SEEDS)
def test_random_edits_follow_the_six_equations(seed):
    pick = random.Random(seed)
    levels = [pick.randrange(256) for _ in range(40)]
    mask, layer, image = np.ones((H, W)), np.ones((6, 7)), np.reshape(levels, (5, 8)) / 255
    setup = (
        f"VGMaskLayer layer = vgCreateMaskLayer(7, 6); VGImage image = vgCreateImage(VG_A_8, 8, 5, 1); {new_path('p')}"
        f"vgImageSubData(image, (VGubyte[]){{{str(levels)[1:-1]}}}, 8, VG_A_8, 0, 0, 8, 5);"
    )
    source = log(
        SHEET + setup + "\n".join(_random_edit(pick, mask, layer, image) for _ in range(14)) + SHOW,
        W,
        H,
    )
    np.testing.assert_allclose(draw(source)[::-1, :, 3], mask * 255, atol=0.6)
    for target in ("svg", "css", "openvg", "c"):
        written = maskport.export(maskport.load(source), target).data
        np.testing.assert_allclose(draw(written)[::-1, :, 3], mask * 255, atol=2)


def scissors(*values):
    return f"vgSetiv(VG_SCISSOR_RECTS, {len(values)}, (VGint[]){{{str([*values, 0])[1:-1]}}}); vgSeti(VG_SCISSORING, 1);"


CLEAR_MASK = "vgMask(VG_INVALID_HANDLE, VG_CLEAR_MASK, 0, 0, 9, 9);"
RED_CLEAR = "vgSetfv(VG_CLEAR_COLOR, 4, (VGfloat[]){ 2, -1, 0, 1 }); vgClear(1, 0, 9, 9);"
BAR = new_path("bar") + "vguRect(bar, 1, -5, 2, 20); vgSetf(VG_STROKE_LINE_WIDTH, 1);"


@pytest.mark.parametrize(
    ("body", "grid"),
    [
        (scissors(0, 0, 2, 1, 1, 0, 2, 1) + SHOW, "KKK."),
        (scissors(0, 0, 0, 1, 1, 0, 1, -1, 3, 0, 1, 1) + SHOW, "...K"),
        (scissors(0, 0, 0, 0) + SHOW, "...."),
        (scissors() + SHOW, "...."),
        (scissors(*[0, 0, 1, 1] * 32, 2, 0, 1, 1) + SHOW, "K..."),
        (
            "#pragma maskport max_scissor_rects 1\n" + scissors(0, 0, 1, 1, 2, 0, 1, 1) + SHOW,
            "K...",
        ),
        (scissors(0, 0, 1, 1) + CLEAR_MASK + "vgSeti(VG_SCISSORING, 0);" + SHOW, "...."),
        (CLEAR_MASK + "vgDrawPath(sheet, VG_FILL_PATH);", "KKKK"),
        (CLEAR_MASK + "vgSeti(VG_MASKING, 1);" + scissors(0, 0, 3, 1) + RED_CLEAR, ".RR."),
        (SHOW + "vgClear(1, 0, 2, 1);", "K..K"),
        (
            BAR + "vgRenderToMask(bar, VG_FILL_PATH | VG_STROKE_PATH, VG_INTERSECT_MASK);" + SHOW,
            ".kk.",
        ),
        (BAR + "vgRenderToMask(bar, VG_FILL_PATH | VG_STROKE_PATH, VG_SET_MASK);" + SHOW, "kkkk"),
        (
            BAR
            + scissors(0, 0, 2, 1)
            + "vgRenderToMask(bar, VG_FILL_PATH, VG_SET_MASK); vgSeti(VG_SCISSORING, 0);"
            + SHOW,
            ".K..",
        ),
        ("#pragma maskport surface 4 1 nomask\n" + CLEAR_MASK + SHOW, "KKKK"),
        (
            "#pragma maskport surface 2 1\n"
            + CLEAR_MASK
            + "\n#pragma maskport surface 4 1\n"
            + SHOW,
            "..KK",
        ),
    ],
)
def test_picture(body, grid):
    assert_grid(draw(log(SHEET + "\n" + body, 4, 1)), grid)


def test_the_scissor_limit_and_the_mask_can_be_set_from_outside():
    assert_grid(
        draw(log(SHEET + scissors(0, 0, 1, 1, 2, 0, 1, 1) + SHOW, 4, 1), max_scissor_rects=1),
        "K...",
    )
    assert_grid(draw(log(SHEET + CLEAR_MASK + SHOW, 4, 1), surface_mask=False), "KKKK")


def test_scissoring_never_changes_a_written_pixel():
    art = (
        new_path("p")
        + "vguEllipse(p, 6, 4, 9.5f, 7); vgDrawPath(p, VG_FILL_PATH | VG_STROKE_PATH);"
    )
    cut = draw(log(scissors(2, 0, 5, 9, 4, 0, 4, 9) + art, W, H))
    np.testing.assert_array_equal(cut[:, 2:8], draw(log(art, W, H))[:, 2:8])


@pytest.mark.parametrize("name", IMAGE_FORMATS.values())
def test_an_image_gives_its_alpha_else_its_red_or_grey(name):
    _, layout, widths = name.split("_")[:3]
    channels, bits = layout.lstrip("sl").replace("BW", "L"), list(map(int, widths))
    index = next(channels.index(channel) for channel in "ARL" if channel in channels)
    top, shift, size = 2 ** bits[index] - 1, sum(bits[index + 1 :]), sum(bits)
    level = top // 3 + 1
    others = 0 if "PRE" in name else (2**size - 1) ^ (top << shift)
    kind = {32: "VGuint", 16: "unsigned short"}.get(size, "VGubyte")
    body = (
        f"VGImage i = vgCreateImage({name}, 1, 1, 1); vgImageSubData(i, ({kind}[]){{{level << shift | others}}}, 4, {name}, 0, 0, 1, 1);"
        "vgMask(i, VG_SET_MASK, 0, 0, 1, 1);"
    )
    assert draw(log(SHEET + body + SHOW, 1, 1))[0, 0, 3] == round(255 * level / top)


@pytest.mark.parametrize(
    ("call", "error"),
    [
        ("vgMask(sheet, VG_SET_MASK, 0, 0, 1, 1)", "BAD_HANDLE"),
        ("vgMask(layer, 7, 0, 0, 1, 1)", "ILLEGAL_ARGUMENT"),
        ("vgMask(0, VG_CLEAR_MASK, 0, 0, 1, 0)", "ILLEGAL_ARGUMENT"),
        ("vgRenderToMask(layer, VG_FILL_PATH, VG_CLEAR_MASK)", "BAD_HANDLE"),
        ("vgRenderToMask(sheet, 4, VG_CLEAR_MASK)", "ILLEGAL_ARGUMENT"),
        ("vgRenderToMask(sheet, VG_FILL_PATH, 0)", "ILLEGAL_ARGUMENT"),
        ("vgCreateMaskLayer(0, 1)", "ILLEGAL_ARGUMENT"),
        ("vgCreateMaskLayer(vgGeti(VG_MAX_IMAGE_WIDTH) + 1, 1)", "ILLEGAL_ARGUMENT"),
        ("vgDestroyMaskLayer(sheet)", "BAD_HANDLE"),
        ("vgFillMaskLayer(0, 0, 0, 1, 1, 0)", "BAD_HANDLE"),
        ("vgFillMaskLayer(layer, 0, 0, 1, 1, -0.1f)", "ILLEGAL_ARGUMENT"),
        ("vgFillMaskLayer(layer, -1, 0, 2, 1, 0)", "ILLEGAL_ARGUMENT"),
        ("vgFillMaskLayer(layer, 0, 0, 1, 2, 0)", "ILLEGAL_ARGUMENT"),
        ("vgCopyMask(0, 0, 0, 0, 0, 1, 1)", "BAD_HANDLE"),
        ("vgCopyMask(layer, 0, 0, 0, 0, -1, 1)", "ILLEGAL_ARGUMENT"),
        ("vgClear(0, 0, 0, 1)", "ILLEGAL_ARGUMENT"),
        ("vgSetiv(VG_SCISSOR_RECTS, 3, (VGint[]){0, 0, 1})", "ILLEGAL_ARGUMENT"),
        ("vgCreateImage(99, 1, 1, 1)", "UNSUPPORTED_IMAGE_FORMAT"),
    ],
)
def test_a_refused_call_changes_nothing_and_is_noted(call, error):
    body = f"{SHEET} VGMaskLayer layer = vgCreateMaskLayer(2, 1);\n{call};\nvgMask(layer, VG_SET_MASK, 0, 0, 2, 1); {SHOW}"
    scene = maskport.load(log(body, 2, 1))
    assert codes(scene) == ["openvg-error"]
    assert f"VG_{error}_ERROR" in scene.diagnostics[0].message and scene.diagnostics[0].line == 3
    assert_grid(maskport.render(scene), "KK")


def test_each_draw_is_masked_on_its_own():
    half = "VGMaskLayer l = vgCreateMaskLayer(1, 1); vgFillMaskLayer(l, 0, 0, 1, 1, 0.5f); vgMask(l, VG_SET_MASK, 0, 0, 1, 1);"
    assert draw(log(SHEET + half + SHOW + SHOW, 1, 1))[0, 0, 3] == 192


def _long_log(edits):
    pick, lines = (
        random.Random(edits),
        [new_path("p"), "vguEllipse(p, 0, 0, 9, 9); vgSeti(VG_MASKING, 1);"],
    )
    for index in range(edits):
        lines.append(f"vgLoadIdentity(); vgTranslate({pick.randrange(32)}, {pick.randrange(32)});")
        lines.append(
            f"vgRenderToMask(p, VG_FILL_PATH, VG_{pick.choice(['UNION', 'SUBTRACT'])}_MASK);"
        )
        lines.append("vgScale(2, 2); vgDrawPath(p, VG_FILL_PATH);" * (index % 10 == 9))
    return log("\n".join(lines), 32, 32)


def test_output_grows_in_proportion_to_the_log():
    short, long = (maskport.load(_long_log(edits)) for edits in (1000, 10_000))
    for target in ("svg", "css", "openvg", "layers"):
        sizes = [len(maskport.export(scene, target).data) for scene in (short, long)]
        assert sizes[1] < 11.5 * sizes[0], target
    assert maskport.verify(_long_log(300), ["svg", "css", "openvg", "layers"]).ok
    assert maskport.render(long).any()
