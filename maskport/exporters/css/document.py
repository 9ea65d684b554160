"""Pages, fragments, and stylesheets of mask classes."""

from collections import Counter
from dataclasses import replace

from maskport.base.diagnostics import Diagnostics
from maskport.base.errors import MaskportError
from maskport.base.options import WriteOptions
from maskport.exporters.css.clips import Lengths, clip_path
from maskport.exporters.css.mask_layers import LayerWriter, rule
from maskport.exporters.css.wrappers import Wrappers, word_attributes
from maskport.exporters.svg.document import report_left_out
from maskport.exporters.text import Names, Tag, escaped, salted, slug
from maskport.geometry import IDENTITY
from maskport.ir import Scene
from maskport.passes.bake import baked_mask
from maskport.passes.lowering import CSS, lowered
from maskport.passes.named_masks import masks_by_name
from maskport.passes.operators import without_operators
from maskport.passes.simplify import simplified_mask


def write(scene: Scene, options: WriteOptions, diagnostics: Diagnostics) -> bytes:
    report_left_out(scene, diagnostics)
    nodes = lowered(scene, CSS, diagnostics).children
    page, (width, height) = Wrappers(nodes, scene.box, options, diagnostics), scene.pixel_size
    root = Tag(
        "div",
        {"class": page.root_class} | word_attributes(scene.title, scene.description),
        page.boxes(nodes),
    )
    size = {"width": f"{width}px", "height": f"{height}px"}
    if options.responsive:
        size = {"width": "100%", "aspect-ratio": f"{width} / {height}"}
    stage, fill = (
        "." + page.root_class,
        {"position": "absolute", "left": "0", "top": "0", "width": "100%", "height": "100%"},
    )
    rules = [
        *rule(
            stage,
            {
                "position": "relative",
                **size,
                "overflow": "hidden",
                "isolation": "isolate",
                **page.masks.variables,
            },
        ),
        *rule(f"{stage} div, {stage} svg", fill),
        *(line for key, name in page.classes.items() for line in rule("." + name, dict(key))),
    ]
    if options.fragment:
        lines = ["<style>", *rules, "</style>", *root.lines()]
    else:
        head = [
            "<!doctype html>",
            '<meta charset="utf-8">',
            f"<title>{escaped(scene.title)}</title>",
        ]
        lines = [
            *head,
            "<style>",
            *rule("body", {"margin": "0"}),
            *rules,
            "</style>",
            *root.lines(),
        ]
    return salted("\n".join(lines) + "\n").encode()


def write_stylesheet(scene: Scene, options: WriteOptions, diagnostics: Diagnostics) -> bytes:
    masks = masks_by_name(
        replace(scene, children=without_operators(scene.children, scene.box, diagnostics))
    )
    if not masks:
        raise MaskportError("it has no mask or clip to write as a class")
    diagnostics.add("art-omitted")
    lengths, names = Lengths(scene.box, True, options.precision), Names()
    prefix = "" if options.id_prefix is None else slug(options.id_prefix + "x", "id")[:-1]
    writer = LayerWriter(lengths, Counter(), options.precision, True, diagnostics)
    lines = ["/* Put a class on any element. Its mask is stretched over that element's box. */"]
    for name, mask in masks.items():
        mask = baked_mask(simplified_mask(mask), IDENTITY)
        clip = clip_path(mask, lengths)
        declarations = (
            {"-webkit-clip-path": clip, "clip-path": clip}
            if clip
            else writer.declarations(writer.layers(mask), mask)
        )
        lines += ["", *rule(f".{prefix}{names.unique(name, 'mask')}", declarations)]
    return ("\n".join(lines) + "\n").encode()
