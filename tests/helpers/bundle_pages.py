"""Two pages that should look alike: sources inline in a grid, and their bundle's members."""

import re
import tempfile
from pathlib import Path

import numpy as np
from support import premultiplied

import maskport
from maskport.exporters.text import member_names
from maskport.verification.compare import different_between_renderers

CELL, ACROSS, TEXT_COLOR = 96, 10, (0xD0, 0x10, 0x60)
STYLE = f"""<style>
body {{ margin: 0; color: rgb{TEXT_COLOR}; --sky: #0a0 }}
main {{ display: grid; grid-template-columns: repeat({ACROSS}, {CELL}px) }}
main > *, main > div > svg {{ display: block; width: {CELL}px; height: {CELL}px }}
</style>"""
_REFERENCE = re.compile(r"""(\sid=["']|href=["']#|url\(["']?#)""")


def picture_size(count):
    return CELL * ACROSS, CELL * -(-count // ACROSS)


def _inline(path, number):
    """With ids and rules of its own."""
    text = path.read_text(encoding="utf-8")
    text = _REFERENCE.sub(rf"\1n{number}", text[text.index("<svg") :])
    text = re.sub(r"(?s)(<style[^>]*>)(.*?)</", rf"\1@scope (.n{number}) {{\2}}</", text)
    return f'<div class="n{number}">{text}</div>'


def bundle_page(files, suffix):
    with tempfile.TemporaryDirectory() as folder:
        maskport.bundle(files, Path(folder, "all" + suffix), jobs=1)
        bundle = Path(folder, "all" + suffix).read_text(encoding="utf-8")
    names = member_names([path.stem for path in files], "")
    member = '<svg><use href="#{}"/></svg>' if suffix == ".svg" else '<i class="{}"></i>'
    bundle = bundle if suffix == ".svg" else f"<style>{bundle}</style>"
    return f"{STYLE}{bundle}<main>{''.join(map(member.format, names))}</main>"


def source_page(files):
    return f"{STYLE}<main>{''.join(map(_inline, files, range(len(files))))}</main>"


def _in_text_color(cell):
    """As it is, unless it shows one colour."""
    seen = cell[cell[..., 3] > 64][:, :3].astype(int)
    if not len(seen) or np.ptp(seen, axis=0).max() > 8:
        return cell
    return np.dstack([np.broadcast_to(np.uint8(TEXT_COLOR), (CELL, CELL, 3)), cell[..., 3]])


def misses(files, suffix, wanted, drawn):
    """The names of the files whose cells differ."""
    wrong = []
    for index, path in enumerate(files):
        y, x = (CELL * at for at in divmod(index, ACROSS))
        source, member = (picture[y : y + CELL, x : x + CELL] for picture in (wanted, drawn))
        source = _in_text_color(source) if suffix == ".css" else source
        if different_between_renderers(premultiplied(source), premultiplied(member)).any():
            wrong.append(path.name)
    return wrong
