"""One small input for each limit, with the option that raises it. benchmarks/ times them."""

import base64
import gzip
import json
import struct
import zlib


def _svg(body, size=64, doctype=""):
    return f'{doctype}<svg xmlns="http://www.w3.org/2000/svg" width="{size}" height="{size}">{body}</svg>'.encode()


def _log(body):
    return f"#pragma maskport surface 64 64\n{body}".encode()


def _levels(template, count=9, fan=10):
    return "".join(template(k, fan) for k in range(1, count + 1))


def _entities():
    entities = _levels(lambda k, fan: f'<!ENTITY e{k} "{f"&e{k - 1};" * fan}">')
    return _svg(
        "<title>&e9;</title>", doctype=f'<!DOCTYPE svg [<!ENTITY e0 "0123456789">{entities}]>'
    )


def _fan_out(tag, user):
    levels = _levels(
        lambda k, fan: f'<{tag} id="n{k}" width="9" height="9">{user.format(k - 1) * fan}</{tag}>'
    )
    return _svg(
        f'<defs><{tag} id="n0"><path d="M0 0H9V9z"/></{tag}>{levels}</defs>{user.format(9)}'
    )


def _layer_fan_out():
    user = lambda k: {"type": "masking_group", "mask": f"n{k}", "mode": "alpha", "children": []}
    defs = [
        {"type": "group", "id": f"n{k}", "children": [user(k - 1)] * 10 if k else []}
        for k in range(10)
    ]
    return json.dumps(
        {"maskport": 1, "width": 9, "height": 9, "defs": defs, "children": [user(9)]}
    ).encode()


def _huge_image():
    chunks = [b"IHDR" + struct.pack(">IIBBBBB", 16000, 16000, 8, 6, 0, 0, 0), b"IDAT", b"IEND"]
    framed = (struct.pack(">I", len(c) - 4) + c + struct.pack(">I", zlib.crc32(c)) for c in chunks)
    header = b"\x89PNG\r\n\x1a\n" + b"".join(framed)
    return _svg(f'<image href="data:image/png;base64,{base64.b64encode(header).decode()}"/>')


_HUGE_BLUR = (
    '<filter id="f" filterUnits="userSpaceOnUse" x="-1e6" y="-1e6" width="2e6" height="2e6"><feFlood/>'
    '<feGaussianBlur stdDeviation="1e5"/><feColorMatrix/></filter><rect width="9" height="9" filter="url(#f)"/>'
)

LIMIT_CASES = {
    "entities": (_entities, "--max-input-bytes"),
    "gzip": (lambda: gzip.compress(b" " * 2**20) * 1024, "--max-input-bytes"),
    "use fan-out": (lambda: _fan_out("g", '<use href="#n{}"/>'), "--max-nodes"),
    "use cycles": (lambda: _svg(_levels(lambda k, _: f'<g id="n{k}">' + _levels(lambda j, _: f'<use href="#n{j}"/>', 30) + "</g>", 30)), "--max-nodes"),
    "mask fan-out": (lambda: _fan_out("mask", '<rect width="9" height="9" mask="url(#n{})"/>'), "--max-nodes"),
    "clip fan-out": (lambda: _fan_out("clipPath", '<rect width="9" height="9" clip-path="url(#n{})"/>'), "--max-nodes"),
    "marker fan-out": (lambda: _fan_out("marker", '<path d="M0 0H9" marker-end="url(#n{})"/>'), "--max-nodes"),
    "pattern fan-out": (lambda: _fan_out("pattern", '<rect width="9" height="9" fill="url(#n{})"/>'), "--max-nodes"),
    "layer fan-out": (_layer_fan_out, "--max-nodes"),
    "macros": (lambda: _log("#define M0 ;\n" + _levels(lambda k, fan: f"#define M{k} {f'M{k - 1} ' * fan}\n") + "M9"), "--max-nodes"),
    "var()": (lambda: _svg('<g style="--v0:x;' + _levels(lambda k, fan: f"--v{k}:{f'var(--v{k - 1})' * fan};") + '"/>'), "--max-input-bytes"),
    "svg nesting": (lambda: _svg("<g>" * 300 + "</g>" * 300), "--max-depth"),
    "xml nesting": (lambda: _svg("<g>" * 100_000 + "</g>" * 100_000), "--max-depth"),
    "reference nesting": (lambda: _svg("<defs>" + _levels(lambda k, _: f'<use id="n{k}" href="#n{k + 1}"/>', 999) + '</defs><use href="#n1"/>'), "--max-depth"),
    "html nesting": (lambda: b"<div>" * 100_000, "--max-depth"),
    "json nesting": (lambda: b'{"children":[' * 100_000, "--max-depth"),
    "c nesting": (lambda: _log("vgClear(" + "(" * 100_000), "--max-depth"),
    "css nesting": (lambda: _svg(f'<rect style="stroke-width:calc({"(" * 100_000}"/>'), "--max-depth"),
    "surface side": (lambda: _svg("", 20_000), "--max-side"),
    "surface pixels": (lambda: b"#pragma maskport surface 16000 16000", "--max-pixels"),
    "image": (_huge_image, "--max-pixels"),
    "openvg image": (lambda: _log("vgCreateImage(VG_A_8, 16000, 16000, 1);"), "--max-pixels"),
    "array": (lambda: _log("VGuint a[1000000000];"), "--max-input-bytes"),
    "blur": (lambda: _svg(_HUGE_BLUR), "--max-pixels"),
    "dashes": (lambda: _svg('<path d="M0 9H64" stroke="red" stroke-dasharray="1e-6"/>'), "--max-dashes"),
}  # fmt: skip
