"""A program as a C99 file and its header."""

from collections.abc import Iterator

from maskport.exporters.openvg.log_program import Program, indented

_SAVED_TYPES = {"i": "VGint", "f": "VGfloat", "iv": "VGint", "fv": "VGfloat"}
_LIST_ROOM = {
    "VG_SCISSOR_RECTS": "4 * {0}_SAVED_RECTS",
    "VG_STROKE_DASH_PATTERN": "{0}_SAVED_DASHES",
}


def header(name: str, width: int, height: int) -> str:
    macro = name.upper()
    return f"""\
/* Written by maskport. */
#ifndef {macro}_H
#define {macro}_H

#include <VG/openvg.h>

#ifdef __cplusplus
extern "C" {{
#endif

#define {macro}_WIDTH {width}
#define {macro}_HEIGHT {height}

/* Makes every OpenVG object that the art needs, in the current context. Returns VG_NO_ERROR, or
 * else the error, with nothing left allocated. It reads, and so clears, vgGetError. */
VGErrorCode {name}_init(void);

/* Draws the art with its lower left corner at (x, y), whatever the current matrices, scissors and
 * mask, and leaves all of those as it found them. It allocates nothing. */
void {name}_draw(VGint x, VGint y);

/* Frees what {name}_init made. It is safe to call twice. */
void {name}_destroy(void);

#ifdef __cplusplus
}}
#endif

#endif
"""


def _state(program: Program, macro: str) -> Iterator[tuple[str, list[str], list[str]]]:
    """For each piece of state that drawing changes: a declaration, saving calls, restoring calls."""
    for parameter, suffix in program.parameters.items():
        saved, kind = "old_" + parameter[3:].lower(), _SAVED_TYPES[suffix]
        if len(suffix) == 1:
            yield (
                f"const {kind} {saved} = vgGet{suffix}({parameter});",
                [],
                [f"vgSet{suffix}({parameter}, {saved});"],
            )
        elif parameter in _LIST_ROOM:
            room, count = _LIST_ROOM[parameter].format(macro), saved + "_count"
            yield (
                f"{kind} {saved}[{room}];\nVGint {count} = vgGetVectorSize({parameter});",
                [
                    f"if ({count} > {room}) {count} = {room};",
                    f"if ({count} > 0) vgGet{suffix}({parameter}, {count}, {saved});",
                ],
                [f"vgSet{suffix}({parameter}, {count}, {saved});"],
            )
        else:
            yield (
                f"{kind} {saved}[4];",
                [f"vgGetfv({parameter}, 4, {saved});"],
                [f"vgSetfv({parameter}, 4, {saved});"],
            )
    for mode in program.matrix_modes:
        saved, select = "old_" + mode[10:].lower(), f"vgSeti(VG_MATRIX_MODE, {mode});"
        yield (
            f"VGfloat {saved}[9];",
            [select, f"vgGetMatrix({saved});"],
            [select, f"vgLoadMatrix({saved});"],
        )
    for which in ("FILL", "STROKE"):
        if any(call.startswith("vgSetPaint(") and which in call for call in program.calls):
            saved = f"old_{which.lower()}_paint"
            yield (
                f"const VGPaint {saved} = vgGetPaint(VG_{which}_PATH);",
                [],
                [f"vgSetPaint({saved}, VG_{which}_PATH);"],
            )


def source(program: Program, name: str, header_name: str, saves_mask: bool) -> str:
    macro, (width, height) = name.upper(), program.box.ints()[2:]
    state = list(_state(program, macro))
    if saves_mask:
        layer = program.new_object("MaskLayer", "callers", f"{width}, {height}").name
        size = f"{width}, {height}"
        state.append(
            (
                "",
                [f"vgCopyMask({layer}, 0, 0, x, y, {size});"],
                [f"vgMask({layer}, VG_SET_MASK, x, y, {size});"],
            )
        )
    creations, destructions = [], []
    for made in program.objects:
        creations += [
            f"{made.name} = {made.creation};",
            f"if ({made.name} == VG_INVALID_HANDLE) return {name}_fail(vgGetError());",
            *made.setup,
        ]
        destructions += [
            f"if ({made.name} != VG_INVALID_HANDLE) vgDestroy{made.kind}({made.name});",
            f"{made.name} = VG_INVALID_HANDLE;",
        ]
    draw = [
        *(declaration for declaration, _, _ in state if declaration),
        "",
        f"if (!{name}_ready) return;",
        *(call for _, saving, _ in state for call in saving),
        "",
        *(program.calls or ["(void)x;", "(void)y;"]),
        "",
        *(call for _, _, restoring in reversed(state) for call in restoring),
    ]
    declarations = [
        *program.data,
        "",
        *(f"static VG{made.kind} {made.name};" for made in program.objects),
    ]
    newline = "\n"
    return f"""\
/* Written by maskport. */
#include "{header_name}"

#ifdef __maskport__
#pragma maskport surface {width} {height}
#endif

/* Room on the stack for the caller's scissor rectangles and dash pattern. */
#ifndef {macro}_SAVED_RECTS
#define {macro}_SAVED_RECTS 256
#endif
#ifndef {macro}_SAVED_DASHES
#define {macro}_SAVED_DASHES 256
#endif

{newline.join(declarations)}
static int {name}_ready;

void {name}_destroy(void)
{{
{indented([*destructions, f"{name}_ready = 0;"])}
}}

static VGErrorCode {name}_fail(VGErrorCode error)
{{
    {name}_destroy();
    return error != VG_NO_ERROR ? error : VG_OUT_OF_MEMORY_ERROR;
}}

VGErrorCode {name}_init(void)
{{
    VGErrorCode error;

    if ({name}_ready) return VG_NO_ERROR;
    (void)vgGetError();
{indented(creations)}
    error = vgGetError();
    if (error != VG_NO_ERROR) return {name}_fail(error);
    {name}_ready = 1;
    return VG_NO_ERROR;
}}

void {name}_draw(VGint x, VGint y)
{{
{indented(draw).rstrip()}
}}
"""
