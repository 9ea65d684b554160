"""Pages, fragments, and stylesheets of mask classes."""

import re
from collections import Counter
from dataclasses import replace
from urllib.parse import quote

from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import MaskportError
from maskport.base.options import WriteOptions
from maskport.exporters.css.clips import Lengths, clip_declarations, clip_path
from maskport.exporters.css.hooks import add_attributes, add_class, word_attributes
from maskport.exporters.css.images import report_themed_masks
from maskport.exporters.css.mask_layers import LayerWriter
from maskport.exporters.css.sheet import PRINTED, Declarations, Sheet, comment
from maskport.exporters.css.wrappers import Wrappers
from maskport.exporters.svg.document import report_left_out
from maskport.exporters.svg.ids import Ids
from maskport.exporters.svg.inheritance import PROPERTIES
from maskport.exporters.text import Comment, Names, Tag, escaped, salted
from maskport.geometry import IDENTITY
from maskport.geometry.pathdata import format_number
from maskport.io.own_files import SIGNATURE
from maskport.ir import Scene
from maskport.passes.bake import baked_mask
from maskport.passes.named_masks import masks_by_name
from maskport.passes.normalize import normalized
from maskport.passes.operators import without_operators
from maskport.passes.simplify import simplified_mask

Written = bytes | tuple[bytes, dict[str, bytes]]

_FONT_LENGTH = re.compile(r"\s*(\d*\.?\d+)(r?em|ex|ch)\s*", re.I)
_STAGE = {"position": "relative", "flex": "none", "overflow": "hidden", "isolation": "isolate"}
# A page's rules for its own <div> and <svg> must not move these.
_LAYER = {
    "position": "absolute", "left": "0", "top": "0", "width": "100%", "height": "100%",
    "margin": "0", "padding": "0",
}  # fmt: skip
_PLACING = re.compile("vertical-align|font-size|float|cursor|pointer-events|margin.*|--.*")
_BETWEEN_FILES = "\1"


def _size_in_font_units(scene: Scene) -> Declarations:
    """Empty unless the source is sized by the text around it."""
    written = {name: text for name, text in scene.root.size or () if name != "viewBox"}
    found = {name: _FONT_LENGTH.fullmatch(text) for name, text in written.items()}
    name, length = next(((k, match) for k, match in found.items() if match), ("", None))
    if length is None or not all(found.values()):
        return {}
    per_pixel = float(length[1]) / getattr(scene, name)
    sides = zip(("width", "height"), scene.pixel_size)
    return {side: format_number(pixels * per_pixel, 5) + length[2] for side, pixels in sides}


def _root_style(scene: Scene) -> Declarations:
    """What the source's root hands down, or is placed by."""
    attributes = dict(scene.root.attributes)
    pairs = (part.partition(":") for part in attributes.get("style", "").split(";"))
    own = {name: text for name, _, text in pairs if _PLACING.fullmatch(name)}
    return {name: attributes[name] for name in PROPERTIES if name in attributes} | own


def _link(sheet: Sheet) -> Tag:
    return Tag("link", {"rel": "stylesheet", "href": quote(sheet.stem + ".css")})


def _move_out(root: Tag, wrappers: Wrappers, sheet: Sheet) -> None:
    """A strict policy allows neither a style attribute nor a data URI."""
    for tree in [tag for tag in root.descendants() if tag.name == "template"]:
        if any("style" in tag.attributes for tag in tree.descendants()):
            tree.children.insert(0, _link(sheet))
    for tag in root.descendants():
        if style := tag.attributes.pop("style", ""):
            declarations = dict(part.split(":", 1) for part in style.split(";"))
            add_class(tag, wrappers.class_for(declarations, "", "style"))
        if tag.attributes.get("href", "").startswith("data:"):
            tag.attributes["href"] = sheet.file(tag.attributes["href"])


def _is_beyond_pdf(wrappers: Wrappers) -> bool:
    """PDF can neither combine masks nor add layers."""
    declarations = (declaration for key in wrappers.classes for declaration in key)
    return any(name == "mask-composite" or text == "plus-lighter" for name, text in declarations)


def _staged(scene: Scene, options: WriteOptions, diagnostics: Diagnostics) -> tuple[Tag, Sheet]:
    nodes = normalized(scene, diagnostics, conic_gradients=True, bake=True).children
    (width, height), in_text = scene.pixel_size, _size_in_font_units(scene)
    lengths = Lengths(scene.box, options.responsive or bool(in_text), options.precision)
    wrappers, style = Wrappers(nodes, lengths, options, diagnostics), _root_style(scene)
    wrappers.writer.handed_down = {name: style[name] for name in PROPERTIES if name in style}
    root, sheet = Tag("div", {"class": wrappers.root_class}, wrappers.tags()), Sheet(options)
    own = {k: v for k, v in scene.root.attributes if k not in (*PROPERTIES, "style", "focusable")}
    add_attributes(root, word_attributes(scene.title, scene.description) | own)
    if options.external:
        _move_out(root, wrappers, sheet)
    stage = "." + wrappers.root_class
    size = in_text or {"width": f"{width}px", "height": f"{height}px"}
    if options.responsive:
        # A height other than auto keeps a flex row or a grid cell from stretching it.
        size = {"width": "100%", "height": "fit-content", "aspect-ratio": f"{width} / {height}"}
        size["flex"] = "0 1 auto"
    elif in_text and options.fragment:
        style = {"display": "inline-block"} | style
    # As on the source's root, any rule of the page outweighs these.
    sheet.add(f":where({stage})", style)
    sheet.add(stage, _STAGE | PRINTED | size | wrappers.masks.variables)
    sheet.add(f"{stage} div, {stage} svg", _LAYER)
    if options.responsive:
        # It draws nothing, but gives the fragment a width of its own where the parent has none.
        frame = {"width": str(width), "height": str(height), "viewBox": f"0 0 {width} {height}"}
        root.children.insert(0, Tag("svg", frame))
        in_flow = {"position": "static", "display": "block", "height": "auto"}
        sheet.add(f"{stage} > svg:first-child", in_flow)
    for key, name in wrappers.classes.items():
        is_handed_down = all(declared in PROPERTIES for declared, _ in key)
        sheet.add(f":where(.{name})" if is_handed_down else "." + name, dict(key))
    if _is_beyond_pdf(wrappers):
        # Any filter makes Chromium print a bitmap.
        sheet.add_for("print", f":where({stage})", {"filter": "opacity(1)"})
    root.children[:0] = map(Comment, scene.root.comments)
    return root, sheet


def write(scene: Scene, options: WriteOptions, diagnostics: Diagnostics) -> Written:
    report_left_out(scene, diagnostics)
    root, sheet = _staged(scene, options, diagnostics)
    head, rules = [], sheet.lines()
    if not options.fragment:
        title = f"<title>{escaped(scene.title)}</title>"
        head = ["<!doctype html>", '<meta charset="utf-8">', title]
        rules[:0] = "body {", "  margin: 0;", "}"
    if not options.external:
        lines = [*head, "<style>", *rules, "</style>", *root.lines(), ""]
        return salted("\n".join(lines)).encode()
    name = sheet.stem + ".css"
    lines = [*head, *_link(sheet).lines(), *root.lines(), ""]
    page, css = salted("\n".join(lines) + _BETWEEN_FILES + "\n".join(rules)).split(_BETWEEN_FILES)
    return page.encode(), {name: f"{SIGNATURE}\n{css}\n".encode()} | sheet.files


def write_stylesheet(scene: Scene, options: WriteOptions, diagnostics: Diagnostics) -> Written:
    masks = masks_by_name(
        replace(scene, children=without_operators(scene.children, scene.box, diagnostics))
    )
    if not masks:
        raise MaskportError("it has no mask or clip to write as a class")
    diagnostics.add("art-omitted")
    report_themed_masks(list(masks.values()), diagnostics)
    lengths, names, sheet = Lengths(scene.box, True, options.precision), Names(), Sheet(options)
    prefix = Ids(options.id_prefix).prefix or ""
    writer = LayerWriter(lengths, Counter(), options.precision, True, diagnostics)
    for name, mask in masks.items():
        mask = baked_mask(simplified_mask(mask), IDENTITY)
        if clip := clip_path(mask, lengths):
            own = clip_declarations(clip)
        else:
            own = writer.declarations(writer.layers(mask), mask) | PRINTED
        sheet.add(f".{prefix}{names.unique(name, 'mask')}", own)
    usage = "/* Put a class on any element. Its mask is stretched over that element's box. */"
    data = "\n".join([*map(comment, scene.root.comments), usage, *sheet.lines(), ""]).encode()
    return (data, sheet.files) if sheet.files else data
