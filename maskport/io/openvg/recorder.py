"""Generate the C shim that records a program's OpenVG calls as a log."""

from importlib.resources import files

from maskport.io.openvg import enums
from maskport.io.openvg.calls import CALLS, Call, Parameter
from maskport.io.openvg.pixel_formats import format_of

# The shim spells out plain C types, so that it builds without the OpenVG headers.
_TYPES = {
    "void": "void", "int": "int", "enum": "int", "bits": "unsigned", "handle": "unsigned",
    "float": "float", "short": "short", "ubyte": "unsigned char",
}  # fmt: skip
_CREATED = {"vgChildImage": "Image"}
# vgModifyPathCoords reads as many coordinates as the path's segments have, and OpenVG cannot be
# asked for those. So the shim notes how many each segment has, as the specification gives them.
_SEGMENT_BOOKKEEPING = {
    "vgClearPath": "forget_segments(path);",
    "vgAppendPath": "note_copy(dst, src, SAME);",
    "vgTransformPath": "note_copy(dst, src, TRANSFORMED);",
    "vgInterpolatePath": "if (result) note_copy(dst, start, NORMALISED);",
    "vguLine": 'if (!result) note_shape(path, "22");',
    "vguRect": 'if (!result) note_shape(path, "21110");',
    "vguRoundRect": 'if (!result) note_shape(path, "2151515150");',
    "vguEllipse": 'if (!result) note_shape(path, "2550");',
    "vguPolygon": 'if (!result) note_repeated(path, "2", count, closed ? "0" : "");',
    "vguArc": "if (!result) note_arc(path, extent, type);",
}


def _declaration(parameter: Parameter) -> str:
    if parameter.kind in ("coords", "pixels"):
        return f"const void *{parameter.name}"
    kind = _TYPES[parameter.kind]
    return f"const {kind} *{parameter.name}" if parameter.length else f"{kind} {parameter.name}"


def _parameters(call: Call) -> str:
    return ", ".join(map(_declaration, call.parameters)) or "void"


def _logged(call: Call, parameter: Parameter) -> str:
    name = parameter.name
    if parameter.kind == "pixels":
        return f"put_pixels({name}, stride, format, width, height);"
    if name == "stride":
        return "put_int(row_bytes(format, width));"
    if parameter.kind == "coords":
        if call.name == "vgAppendPathData":
            return f"put_appended(path, count, segments, {name});"
        return f"put_modified(path, start, count, {name});"
    if parameter.length:
        return f"put_array({parameter.kind.upper()}S, {name}, {parameter.length});"
    if name == "value" and call.name in ("vgSeti", "vgSetParameteri"):
        return "put_enum(value);"
    return f"put_{parameter.kind}({name});"


def _wrapper(call: Call) -> str:
    returns = _TYPES[call.returns]
    arguments = ", ".join(parameter.name for parameter in call.parameters)
    kept = "" if returns == "void" else "result = "
    lines = [f"{returns} WRAPPER({call.name})({_parameters(call)})", "{"]
    lines += [f"    {returns} result;"] if kept else []
    lines += [
        f"    DECLARE_REAL({returns}, {call.name}, ({_parameters(call)}));",
        "    depth++;",
        f"    {kept}real({arguments});",
        "    if (--depth == 0) {",
    ]
    if call.returns == "handle":
        kind = _CREATED.get(call.name, call.name.removeprefix("vgCreate"))
        lines.append(f'        declare("{kind}", result, {"datatype" if kind == "Path" else "0"});')
    lines.append(f'        begin("{call.name}");')
    lines += [f"        {_logged(call, parameter)}" for parameter in call.parameters]
    lines.append("        end_call();")
    if call.name in _SEGMENT_BOOKKEEPING:
        lines.append(f"        {_SEGMENT_BOOKKEEPING[call.name]}")
    lines += ["    }", *(["    return result;"] if kept else []), "}"]
    return "\n".join(lines)


def recorder_files() -> dict[str, str]:
    """The shim's source and its header, by file name."""
    recorded = [call for call in CALLS.values() if not call.is_query]
    names = {value: name for name, value in enums.CONSTANTS.items() if 0x1100 <= value < 0x3000}
    formats = ((code, format_of(code).bits) for code in enums.IMAGE_FORMATS)
    parts = {
        "NAMES": "\n".join(
            f'    case 0x{value:X}: return "{name}";' for value, name in sorted(names.items())
        ),
        "FORMATS": "\n".join(f"    case {code}: return {bits};" for code, bits in formats),
        "COORDINATES": ", ".join(map(str, enums.SEGMENT_COORDINATES)),
        "WRAPPERS": "\n\n".join(map(_wrapper, recorded)),
        "PROTOTYPES": "\n".join(
            f"{_TYPES[call.returns]} maskport_{call.name}({_parameters(call)});"
            for call in recorded
        ),
        "REDIRECTS": "\n".join(f"#define {call.name} maskport_{call.name}" for call in recorded),
    }
    result = {}
    for name in ("maskport_recorder.c", "maskport_recorder.h"):
        text = files("maskport.io.openvg").joinpath(name + ".in").read_text(encoding="utf-8")
        for key, part in parts.items():
            text = text.replace(f"@{key}@", part)
        result[name] = text
    return result
