"""Compiled art as a C file and its header."""

from maskport.exporters.openvg.c_tables import comment, tables_text, word_bytes
from maskport.exporters.openvg.compiled import PLAYER, Compiled, largest_operand
from maskport.exporters.openvg.cost import cost_comment, cost_of
from maskport.exporters.openvg.steps import DRAWS
from maskport.exporters.openvg.template import filled

VERSION = 2
"""Of the stored format. Version 1 was straight-line code, and has no mark."""


def needs(art: Compiled) -> list[str]:
    """Of the surface."""
    wanted = {
        "alpha (EGL_ALPHA_SIZE 8)": art.needs_alpha,
        "a mask (EGL_ALPHA_MASK_SIZE 8)": art.needs_mask,
    }
    return [need for need, holds in wanted.items() if holds]


def header(art: Compiled) -> str:
    sizes = [program.box.ints()[2:] for program in art.programs]
    colored = next((program for program in art.programs if program.color), art.programs[0])
    values = {
        "MEMBERS": "\n".join(f"    {own}, /* {w} x {h} */" for own, (w, h) in zip(art.ids, sizes)),
        "WIDTH": sizes[0][0],
        "HEIGHT": sizes[0][1],
        "NEEDS": " and ".join(needs(art)) or "neither alpha nor a mask",
        "NEEDS_ALPHA": int(art.needs_alpha),
        "NEEDS_MASK": int(art.needs_mask),
        "COST": cost_comment(cost_of(art), art.is_bundle),
        "COLOR": colored.color_word,
    }
    return filled("header.h.in", art.name, art.features, values)


def source(art: Compiled, header_name: str) -> str:
    name, tables, features = art.name, art.tables, art.features
    pragmas = (
        "#pragma maskport {} {} {}".format(
            f"member {own}" if art.is_bundle else "surface", *program.box.ints()[2:]
        )
        for own, program in zip(art.ids, art.programs)
    )
    licences = dict.fromkeys(text for member in art.members for text in member.scene.root.comments)
    makers = (kind for kind in ("paths", "paints", "images") if kind in features | {"paints"})
    values = {
        "LICENCES": "".join(comment(text) + "\n" for text in licences),
        "COST": cost_comment(cost_of(art), art.is_bundle),
        "HEADER": header_name,
        "VERSION": VERSION,
        "PRAGMAS": "\n".join(pragmas),
        "TILE_WIDTH": art.tile[0],
        "TILE_HEIGHT": art.tile[1],
        "WORD": "unsigned short" if word_bytes(art) == 2 else "VGuint",
        "TABLES": tables_text(art),
        "PAINT_COUNT": len(tables.gradients) + 1,
        "IMAGE_COUNT": len(tables.bitmaps) + len(art.scratch_images),
        "MAKERS": " || ".join(f"!{name}_make_{kind}()" for kind in makers),
        "MOST_RECTS": largest_operand(art, "clip", 1),
        "MOST_TINTED": largest_operand(art, "tint", 2),
        "FIRST_DRAW": next((f"{name}_op_{op}" for op in DRAWS if op in features), ""),
        "MEMBER_COUNT": len(art.programs),
    }
    return "\n".join(filled(part, name, features, values) for part in ("opening.c.in", *PLAYER))
