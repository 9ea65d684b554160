"""Many pictures in one stylesheet, each a class for an empty element."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from maskport.base import limits
from maskport.base.diagnostics import Diagnostics
from maskport.base.options import WriteOptions
from maskport.exporters.css.images import report_themed_masks
from maskport.exporters.css.sheet import PRINTED, Declarations, Sheet, comment, image_url
from maskport.exporters.svg.document import for_any_box, report_left_out, root_tag
from maskport.exporters.svg.ids import Ids
from maskport.exporters.text import member_names
from maskport.io.bundles import Bundled, Member
from maskport.ir import Scene
from maskport.ir.live import fixed, themed_colors
from maskport.ir.scene import Root
from maskport.passes.tints import Nodes, Tint, as_layers, as_one_color, in_text_color

_BOX = {
    "display": "inline-block", "width": "1em", "height": "1em", "flex": "none",
    "vertical-align": "-.125em",
} | PRINTED  # fmt: skip
_OVER = {"content": '""', "position": "absolute", "inset": "0"}
# The image keeps its shape in the box by itself, as the source does.
_PLACE = "0 0 / 100% 100% no-repeat"


class _Icon(NamedTuple):
    selector: str
    rules: list[tuple[str, Declarations]]
    comments: tuple[str, ...]
    tinted: str = ""
    """The selector of the box that has the page's colour, if one has."""


def _selector(name: str) -> str:
    special = r"^-?\d|^-$|[^\w\x80-\U0010ffff-]"
    return "." + re.sub(special, lambda found: f"{found[0][:-1]}\\{ord(found[0][-1]):x} ", name)


def _icon(scene: Scene, name: str, options: WriteOptions, diagnostics: Diagnostics) -> _Icon:
    report_left_out(scene, diagnostics)
    report_themed_masks(scene.children, diagnostics)
    scene, selector = for_any_box(scene), _selector(name)

    def image(nodes: Nodes) -> str:
        bare = replace(scene, children=fixed(nodes), title="", description="")
        bare = replace(bare, root=Root(scene.root.size))
        svg = root_tag(bare, Ids(None, hashed=False), options, diagnostics, is_member=True)
        for tag in svg.descendants():
            tag.attributes = {k: v for k, v in tag.attributes.items() if not _is_hook(k)}
        svg.attributes = {k: v for k, v in svg.attributes.items() if k not in ("width", "height")}
        return image_url(svg)

    def picture(nodes: Nodes) -> Declarations:
        return {"background": f"{image(nodes)} {_PLACE}"} if nodes else {}

    def tinted(tint: Tint) -> Declarations:
        values = {"image": image(tint.nodes), "size": "100% 100%", "repeat": "no-repeat"}
        result = {"background-color": tint.css}
        for prefix in ("-webkit-", ""):
            result |= {f"{prefix}mask-{key}": value for key, value in values.items()}
        return result | ({} if tint.mode == "alpha" else {"mask-mode": tint.mode})

    if tint := as_one_color(scene.children):
        return _Icon(selector, [(selector, tinted(tint))], scene.root.comments, selector)
    tint = as_layers(scene.children)
    frozen = [*tint.below, *tint.above] if tint else scene.children
    for css, (_, line) in themed_colors(frozen).items():
        diagnostics.add("not-kept", f"{css} in an icon's image", line=line)
    if tint is None:
        return _Icon(selector, [(selector, picture(scene.children))], scene.root.comments)
    color = {key: text for key, text in scene.root.attributes if key == "color"}
    rules = [
        (f":where({selector})", {"position": "relative"} | color),
        (selector, picture(tint.below)),
        (selector + "::before", _OVER | tinted(tint)),
        (selector + "::after", _OVER | picture(tint.above) if tint.above else {}),
    ]
    return _Icon(selector, rules, scene.root.comments, selector + "::before")


def _is_hook(attribute: str) -> bool:
    return attribute in ("class", "part") or attribute.startswith("data-")


def _text(icons: Sequence[_Icon], sheet: Sheet) -> str:
    # Any rule of the page outweighs this one.
    sheet.add(":where(\n  " + ",\n  ".join(icon.selector for icon in icons) + "\n)", _BOX)
    for icon in icons:
        for selector, declarations in icon.rules:
            sheet.add(selector, declarations)
    if tinted := [icon.tinted for icon in icons if icon.tinted]:
        # High-contrast modes replace every background colour but the system's own.
        forced = {"background-color": "CanvasText"}
        sheet.add_for("(forced-colors: active)", ",\n  ".join(tinted), forced)
    comments = dict.fromkeys(comment(text) for icon in icons for text in icon.comments)
    text = "\n".join([*comments, *sheet.lines(), ""])
    return text if text.isascii() else '@charset "utf-8";\n' + text


def write_bundle(members: Sequence[Member], options: WriteOptions, _: Diagnostics) -> Bundled:
    names = member_names([member.stem for member in members], Ids(options.id_prefix).prefix or "")
    icons, recolored, sheet = [], {}, Sheet(options)
    for name, (_stem, scene, diagnostics) in zip(names, members):
        with limits.guarded(scene.file, scene.limits):
            icons.append(_icon(scene, name, options, diagnostics))
            if (tint := as_one_color(scene.children)) and tint.css == "currentColor":
                recolored[name] = replace(scene, children=in_text_color(scene.children))
    return Bundled(_text(icons, sheet).encode(), names, sheet.files, recolored)
