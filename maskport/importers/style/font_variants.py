"""The OpenType features that each keyword of the `font-variant-*` properties switches."""

from maskport.importers.style.values import Unsupported

Features = dict[str, int]


def _on(**keywords: str) -> dict[str, Features]:
    return {name.replace("_", "-"): {tag: 1} for name, tag in keywords.items()}


# Browsers imitate capitals and positions that a font lacks, so those properties are not here.
FONT_VARIANTS: dict[str, dict[str, Features]] = {
    "font-variant-numeric": _on(
        lining_nums="lnum", oldstyle_nums="onum", proportional_nums="pnum", tabular_nums="tnum",
        diagonal_fractions="frac", stacked_fractions="afrc", ordinal="ordn", slashed_zero="zero",
    ),
    "font-variant-east-asian": _on(
        jis78="jp78", jis83="jp83", jis90="jp90", jis04="jp04", simplified="smpl",
        traditional="trad", full_width="fwid", proportional_width="pwid", ruby="ruby",
    ),
    "font-variant-ligatures": _on(discretionary_ligatures="dlig", historical_ligatures="hlig") | {
        "none": {"liga": 0, "clig": 0, "calt": 0},
        "no-common-ligatures": {"liga": 0, "clig": 0},
        "no-contextual": {"calt": 0},
    },
}  # fmt: skip


def variant_keywords(name: str, text: str) -> tuple[str, ...]:
    keywords = () if text.lower() == "normal" else tuple(text.lower().split())
    if not FONT_VARIANTS[name].keys() >= set(keywords):
        raise Unsupported(text)
    return keywords
