"""Many pictures in one SVG, each a <symbol> for `<use href="#name">`."""

from collections.abc import Sequence

from maskport.base import limits
from maskport.base.diagnostics import Diagnostics
from maskport.base.options import WriteOptions
from maskport.exporters.svg.document import for_any_box, report_left_out, root_tag
from maskport.exporters.svg.ids import Ids
from maskport.exporters.svg.inheritance import PROPERTIES
from maskport.exporters.svg.writer import SVG, XLINK
from maskport.exporters.text import Tag, escaped, member_names, salted
from maskport.io.bundles import Bundled, Member
from maskport.ir import Scene

_KEPT = ("viewBox", "preserveAspectRatio", *PROPERTIES)
# Browsers find no mask or gradient under `display: none`, so the sprite takes no room instead.
_UNSEEN = 'width="0" height="0" style="position:absolute" aria-hidden="true"'


def _symbol(scene: Scene, name: str, options: WriteOptions, diagnostics: Diagnostics) -> str:
    """Its definitions are inside it, with ids that end in a hash of it."""
    report_left_out(scene, diagnostics)
    root = root_tag(for_any_box(scene), Ids(None), options, diagnostics, is_member=True)
    attributes = {"id": escaped(name)} | {k: v for k, v in root.attributes.items() if k in _KEPT}
    style = root.attributes.get("style", "").split(";")
    if kept := [part for part in style if part.startswith(("--", "isolation", "overflow"))]:
        attributes["style"] = ";".join(kept)
    return salted("\n".join(Tag("symbol", attributes, root.children).lines("  ")))


def write_bundle(members: Sequence[Member], options: WriteOptions, _: Diagnostics) -> Bundled:
    names = member_names([member.stem for member in members], Ids(options.id_prefix).prefix or "")
    symbols = []
    for name, (_stem, scene, diagnostics) in zip(names, members):
        with limits.guarded(scene.file, scene.limits):
            symbols.append(_symbol(scene, name, options, diagnostics))
    links = f' xmlns:xlink="{XLINK}"' if any(" xlink:href=" in text for text in symbols) else ""
    lines = [f'<svg xmlns="{SVG}"{links} {_UNSEEN}>', *symbols, "</svg>", ""]
    return Bundled("\n".join(lines).encode(), names)
