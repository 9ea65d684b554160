"""Logs as people paste them."""

import pytest
from support import assert_grid, draw, log

import maskport

RED = "vgSetfv(VG_CLEAR_COLOR, 4, (const VGfloat[]){ 1.f, 0, 0, 10e-1 });\n"


@pytest.mark.parametrize(
    "body",
    [
        "/* a\nb */ vgClear(0, 0, 2, 1); // vgClear(0, 0, 4, 1);",
        "#include <VG/openvg.h>\n#define A (B - \\\n 1)\n#define B 3\nvgClear(0, 0, A, 1);",
        "vgClear(-7 / 8, -1 % 1, (1 << 3 | 1) % 7, !0 && 3 > 2 ? 1u : 9L);",
        "vgClear((VGint)0.9, (unsigned char)256, (int)(5 / 2.0f), 01);",
        "VGshort a[][2] = { {1}, {2, 3} }; vgClear(a[0][1], 0, sizeof a / sizeof a[0], sizeof(VGubyte));",
        "VGint w, *p = &w; w = 1; *p += 1; { VGint w = 9; w++; } vgClear(0, 0, w, 1);",
        "VGint r[8] = { 0 }; r[6] = 2; r[7] = 1; vgSetiv(0x1106, 4, r + 4); vgSeti(4401, 1); vgClear(0, 0, 9, 9);",
        "enum { A = 1, B }; typedef VGint Size; const Size w = B; vgClear(0, 0, w, A);",
        "#if defined(NOPE) || 0\nfor (;;);\n#else\nvgClear(0, 0, sqrtf(4), 1);\n#endif",
        "VGint a[] = { 0, 1, 2, 3, 4, 5, 6, 7, 010, 9, 10, 11, 12, 13, }; vgClear(0, 0, a[8] - 6, a[1]);",
    ],
)
def test_c_syntax(body):
    assert_grid(draw(log(RED + body, 4, 1)), "RR..")


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("vgClear(0, 0, surfaceWidth, 1);", "surfaceWidth is not declared; -D surfaceWidth=VALUE"),
        ("vgDrawCircle(1);", "vgDrawCircle is not a call"),
        ("vgClear(0, 0, 1);", "takes 4 arguments, not 3"),
        ("vgSetfv(VG_CLEAR_COLOR, 4, (VGfloat[]){ 1 });", "needs 16 bytes of an array that has 4"),
        ("vgSetfv(VG_CLEAR_COLOR, 4, 1);", "needs an array"),
        ("VGint a = 1 / 0;", "divides by zero"),
        ("vgFlush()\nvgFlush();", '";" is expected'),
        ("/* open", "never closed"),
        ("#pragma maskport colour 3", "is not surface W H"),
    ],
)
def test_errors_name_the_line_and_the_cause(body, cause):
    with pytest.raises(maskport.MaskportError) as raised:
        maskport.load(log("\n" + body))
    assert cause in raised.value.cause and raised.value.line == 3


def test_the_command_supplies_names_and_the_size(cli, tmp_path):
    paste = tmp_path / "paste.vglog"
    paste.write_text(RED + "vgClear(0, 0, W, 1);")
    status, _, said = cli("render", paste, "-o", tmp_path / "a.png", "-D", "W=1+1")
    assert status == 2 and "--width and --height" in said
    assert (
        cli("render", paste, "-o", tmp_path / "a.png", "-D", "W=1+1", "--width", 3, "--height", 2)[
            0
        ]
        == 0
    )
    assert_grid(draw(tmp_path / "a.png"), "... RR.")
