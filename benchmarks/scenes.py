"""Generated inputs. Each is the same on every run."""

import random

_SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{0}">{1}</svg>'
# Few enough colours that a small scene has no better luck with caches than a large one.
_PALETTE = range(0x102030, 0xFFFFFF, 0x03F5C7)
_FADE = (
    '<linearGradient id="fade"><stop stop-color="#fff"/><stop offset="1" stop-color="#444"/>'
    "</linearGradient>"
)


def _svg(size: int, body: str) -> bytes:
    return _SVG.format(size, body).encode()


def _discs(count: int, size: int, attributes: str = "") -> list[str]:
    pick = random.Random(count)
    return [
        f'<circle cx="{pick.uniform(0, size):.2f}" cy="{pick.uniform(0, size):.2f}" r="12" '
        f'fill="#{pick.choice(_PALETTE):06x}"{attributes}/>'
        for _ in range(count)
    ]


def _full_mask(name: str, size: int, turn: int = 0) -> str:
    half = size / 2
    return (
        f'<mask id="{name}" maskUnits="userSpaceOnUse" x="0" y="0" width="{size}" height="{size}">'
        f'<rect width="{size}" height="{size}" fill="url(#fade)" '
        f'transform="rotate({turn} {half} {half})"/></mask>'
    )


def shapes(count: int) -> bytes:
    return _svg(1024, "".join(_discs(count, 1024)))


def masks(count: int) -> bytes:
    """Each disc under a mask of its own."""
    body = []
    for index, disc in enumerate(_discs(count, 1024)):
        stencil = disc[: disc.index('r="12"')] + 'r="9" fill="url(#fade)"/>'
        body.append(f'<mask id="m{index}">{stencil}</mask><g mask="url(#m{index})">{disc}</g>')
    return _svg(1024, _FADE + "".join(body))


def shared_mask(count: int, masked: bool = True) -> bytes:
    discs = _discs(count, 1024, ' mask="url(#m)"' if masked else "")
    return _svg(1024, _FADE + _full_mask("m", 1024) + "".join(discs))


def small_shape(masked: bool) -> bytes:
    mask = ' mask="url(#m)"' if masked else ""
    disc = f'<circle cx="2000" cy="2000" r="16" fill="teal"{mask}/>'
    return _svg(4096, _FADE + _full_mask("m", 4096) + disc)


def nested_soft_masks(size: int) -> bytes:
    definitions = "".join(_full_mask(f"m{k}", size, 90 * k) for k in range(4))
    sheet = f'<rect width="{size}" height="{size}" fill="#{{}}"/>'
    groups = "".join(f'<g mask="url(#m{k})">' + sheet.format(f"{k * 3:x}8c") for k in range(4))
    return _svg(size, _FADE + definitions + groups + "</g>" * 4)


def log(edits: int) -> bytes:
    """One mask that is edited on and on, with a draw after every tenth edit."""
    pick = random.Random(edits)
    lines = [
        "#pragma maskport surface 256 256",
        "VGPath dot = vgCreatePath(0, VG_PATH_DATATYPE_F, 1, 0, 0, 0, VG_PATH_CAPABILITY_ALL);",
        "vguEllipse(dot, 0, 0, 30, 30);",
        "VGPaint ink = vgCreatePaint();",
        "vgSetPaint(ink, VG_FILL_PATH);",
        "vgSeti(VG_MASKING, VG_TRUE);",
    ]
    for index in range(edits):
        lines.append(
            f"vgLoadIdentity(); vgTranslate({pick.randrange(256)}, {pick.randrange(256)});"
        )
        operation = pick.choice(("VG_UNION_MASK", "VG_SUBTRACT_MASK"))
        lines.append(f"vgRenderToMask(dot, VG_FILL_PATH, {operation});")
        if index % 10 == 9:
            lines.append(f"vgSetColor(ink, 0x{pick.getrandbits(24):06X}FF); vgScale(3, 3);")
            lines.append("vgDrawPath(dot, VG_FILL_PATH);")
    return "\n".join(lines).encode()
