"""Many pictures in one SVG, each a <symbol> for `<use href="#name">`.

A page's policy may block every `style` attribute, so a sprite has one only where SVG has no other.
"""

from collections.abc import Sequence
from dataclasses import replace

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
from maskport.ir.live import with_live_colors

_KEPT = ("viewBox", "preserveAspectRatio", *PROPERTIES)
# Browsers find no mask or gradient under `display: none`, so the sprite takes no room instead.
_UNSEEN = 'width="0" height="0" display="block" aria-hidden="true"'
_HAVE_ATTRIBUTES = ("overflow", "mask-type", "image-rendering")
_BLEND_NEEDS_STYLE = (
    "a blend mode can only be a style attribute, which the policy style-src 'self' blocks"
)


def _own_variables(scene: Scene) -> set[str]:
    style = dict(scene.root.attributes).get("style", "")
    return {part.partition(":")[0].strip() for part in style.split(";") if part.startswith("--")}


def _with_own_variables_fixed(scene: Scene) -> Scene:
    """No page can set a variable on a symbol, so where the root sets it, its value will do."""
    if not (own := _own_variables(scene)):
        return scene
    is_plain = lambda css: css.count("var(") == 1 and "currentcolor" not in css.lower()
    is_own = lambda live: live.variable in own and is_plain(live.css)
    fix = lambda color: color.stated if is_own(color.live) else color
    return replace(scene, children=with_live_colors(scene.children, fix))


def _move_styles_to_attributes(symbol: Tag) -> None:
    for tag in (symbol, *symbol.descendants()):
        rest = []
        for part in filter(None, tag.attributes.pop("style", "").split(";")):
            name, _, value = part.partition(":")
            if name in _HAVE_ATTRIBUTES:
                tag.attributes[name] = value
            else:
                rest.append(part)
        if rest:
            tag.attributes["style"] = ";".join(rest)


def _symbol(scene: Scene, name: str, options: WriteOptions, diagnostics: Diagnostics) -> str:
    """Its definitions are inside it, with ids that end in a hash of it."""
    report_left_out(scene, diagnostics)
    root = root_tag(for_any_box(scene), Ids(None), options, diagnostics, is_member=True)
    attributes = {"id": escaped(name)} | {k: v for k, v in root.attributes.items() if k in _KEPT}
    symbol = Tag("symbol", attributes, root.children)
    markup = symbol.compact()
    is_needed = lambda part: (
        f"var({part.partition(':')[0].strip()}" in markup
        if part.startswith("--")
        else part.startswith(("isolation", "overflow"))
    )
    symbol.attributes["style"] = ";".join(
        filter(is_needed, root.attributes.get("style", "").split(";"))
    )
    _move_styles_to_attributes(symbol)
    if "mix-blend-mode" in markup:
        diagnostics.add("target-note", _BLEND_NEEDS_STYLE)
    return salted("\n".join(symbol.lines("  ")))


def write_bundle(members: Sequence[Member], options: WriteOptions, _: Diagnostics) -> Bundled:
    names = member_names([member.stem for member in members], Ids(options.id_prefix).prefix or "")
    symbols = []
    expected: dict[str, Scene] = {}
    for name, (_stem, scene, diagnostics) in zip(names, members):
        with limits.guarded(scene.file, scene.limits):
            fixed = _with_own_variables_fixed(scene)
            expected |= {} if fixed is scene else {name: fixed}
            symbols.append(_symbol(fixed, name, options, diagnostics))
    links = f' xmlns:xlink="{XLINK}"' if any(" xlink:href=" in text for text in symbols) else ""
    lines = [f'<svg xmlns="{SVG}"{links} {_UNSEEN}>', *symbols, "</svg>", ""]
    return Bundled("\n".join(lines).encode(), names, expected=expected)
