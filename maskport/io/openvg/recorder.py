"""Generate the C shim that records a program's OpenVG calls as a log."""

import textwrap
from collections.abc import Iterable
from importlib.resources import files

from maskport.io.openvg import enums
from maskport.io.openvg.calls import CALLS, Call, Parameter
from maskport.io.openvg.pixel_formats import format_of

# The shim spells out plain C types, so that it builds without the OpenVG headers.
_TYPES = {
    "void": "void", "int": "int", "enum": "int", "bits": "unsigned", "handle": "unsigned",
    "float": "float", "short": "short", "ubyte": "unsigned char",
}  # fmt: skip
_PARTS = {
    "maskport_recorder.c": ("output.c", "device.c", "objects.c", "egl.c", "arguments.c"),
    "maskport_recorder.h": ("header.h",),
}
_EGL_CALLS = (
    "eglCreateContext", "eglCreatePbufferFromClientBuffer", "eglMakeCurrent", "eglDestroySurface",
    "eglTerminate", "eglSwapBuffers", "eglGetProcAddress",
)  # fmt: skip
# What must hold for a call that OpenVG took to be logged.
_CONDITIONS = {
    "vgImageSubData": "cut_to_image(&area, stride, format, image)",
    "vgWritePixels": "cut(&area, stride, format, surface->width, surface->height)",
    "vgModifyPathCoords": "has_known_segments(path)",
}
_AFTERWARDS = {
    "vgClearPath": "forget_segments(path);",
    "vgAppendPath": "note_copy(dst, src, SAME);",
    "vgTransformPath": "note_copy(dst, src, TRANSFORMED);",
    "vgInterpolatePath": "if (result) note_copy(dst, start, NORMALISED);",
    "vguLine": 'note_shape(path, "ML");',
    "vguRect": 'note_shape(path, "MHVHZ");',
    "vguRoundRect": 'note_shape(path, "MHAVAHAVAZ");',
    "vguEllipse": 'note_shape(path, "MAAZ");',
    "vguPolygon": 'note_repeated(path, "L", count - 1, closed ? "Z" : "");',
    "vguArc": "note_arc(path, extent, type);",
    "vgGetPixels": "note_reading();",
    "vgCopyPixels": "note_reading();",
    "vgFinish": "flush();",
}
_LIST_SETTERS = ("vgSetfv", "vgSetiv", "vgSetParameterfv", "vgSetParameteriv")


def _declaration(parameter: Parameter) -> str:
    if parameter.kind in ("coords", "pixels"):
        return f"const void *{parameter.name}"
    kind = _TYPES[parameter.kind]
    return f"const {kind} *{parameter.name}" if parameter.length else f"{kind} {parameter.name}"


def _parameters(call: Call) -> str:
    return ", ".join(map(_declaration, call.parameters)) or "void"


def _has_pixels(call: Call) -> bool:
    return any(parameter.kind == "pixels" for parameter in call.parameters)


def _logged(call: Call, parameter: Parameter) -> str:
    name = parameter.name
    if parameter.kind == "pixels":
        return "put_pixels(area.data, stride, format, area.width, area.height);"
    if name == "stride":
        return "put_int(row_bytes(format, area.width));"
    if _has_pixels(call) and name in ("x", "y", "width", "height"):
        return f"put_int(area.{name});"
    if parameter.kind == "coords":
        if call.name == "vgAppendPathData":
            return f"put_appended(path, count, segments, {name});"
        return f"put_modified(path, start, count, {name});"
    if parameter.length:
        return f"put_array({parameter.kind.upper()}S, {name}, {parameter.length});"
    if name == "value" and call.name in ("vgSeti", "vgSetParameteri"):
        return "put_enum(value);"
    return f"put_{parameter.kind}({name});"


def _logging(call: Call) -> list[str]:
    lines = ["count = count_read(type, count);"] if call.name in _LIST_SETTERS else []
    if call.returns == "handle":
        kind = "Image" if call.name == "vgChildImage" else call.name.removeprefix("vgCreate")
        facts = {"Path": "datatype, 0, 0", "Image": "0, width, height"}.get(kind, "0, 0, 0")
        lines.append(f'declare("{kind}", result, {facts});')
    lines += [f'begin("{call.name}");', *(_logged(call, each) for each in call.parameters)]
    lines.append("end_call();")
    if call.name.startswith("vgDestroy"):
        lines.append(f"forget({call.parameters[0].name});")
    return lines + ([_AFTERWARDS[call.name]] if call.name in _AFTERWARDS else [])


def _wrapper(call: Call) -> str:
    returns = _TYPES[call.returns]
    arguments = ", ".join(parameter.name for parameter in call.parameters)
    taken = f'was_taken("{call.name}", {"result" if call.name.startswith("vgu") else 0})'
    condition = " && ".join(filter(None, (taken, _CONDITIONS.get(call.name))))
    has_result = returns != "void"
    body = [
        *[f"{returns} result;"] * has_result,
        *["struct pixels area = {data, x, y, width, height};"] * _has_pixels(call),
        f"DECLARE_REAL({returns}, {call.name}, ({_parameters(call)}));",
        "before_call();",
        f"{'result = ' * has_result}real({arguments});",
        f"if ({condition}) {{",
        *(f"    {line}" for line in _logging(call)),
        "}",
        "leave();",
        *["return result;"] * has_result,
    ]
    lines = "".join(f"    {line}\n" for line in body)
    return f"{returns} WRAPPER({call.name})({_parameters(call)})\n{{\n{lines}}}"


def _prototype(call: Call) -> str:
    returns = _TYPES[call.returns]
    if returns == "int":
        kind = {"vgGetError": "VGErrorCode", "vgInterpolatePath": "VGboolean"}
        returns = f"MASKPORT_ENUM({kind.get(call.name, 'VGUErrorCode')})"
    return f"{returns} maskport_{call.name}({_parameters(call)});"


def _redirects(names: Iterable[str]) -> str:
    return "\n".join(f"#define {name} maskport_{name}" for name in names)


def recorder_files() -> dict[str, str]:
    """The shim's source and its header, by file name."""
    recorded = [call for call in CALLS.values() if not call.is_query]
    wrapped = [CALLS["vgGetError"], *recorded]
    names = {
        value: name
        for name, value in enums.CONSTANTS.items()
        if 0x1100 <= value < 0x3000 or (value and name.endswith("_ERROR"))
    }
    formats = ((code, format_of(code).bits) for code in enums.IMAGE_FORMATS)
    listed = textwrap.wrap(" ".join([*(call.name for call in wrapped), *_EGL_CALLS]), 80)
    parts = {
        "NAMES": "\n".join(
            f'    case 0x{value:X}: return "{name}";' for value, name in sorted(names.items())
        ),
        "FORMATS": "\n".join(f"    case {code}: return {bits};" for code, bits in formats),
        "COORDINATES": ", ".join(map(str, enums.SEGMENT_COORDINATES)),
        "WRAPPERS": "\n\n".join(map(_wrapper, recorded)),
        "WRAPPED": "\n               ".join(f'"{line} "' for line in listed),
        "PROTOTYPES": "\n".join(map(_prototype, wrapped)),
        "REDIRECTS": _redirects(call.name for call in wrapped),
        "EGL_REDIRECTS": _redirects(_EGL_CALLS),
    }
    folder, result = files("maskport.io.openvg") / "shim", {}
    for name, templates in _PARTS.items():
        text = "\n".join((folder / f"{each}.in").read_text(encoding="utf-8") for each in templates)
        for key, part in parts.items():
            text = text.replace(f"@{key}@", part)
        result[name] = text
    return result
