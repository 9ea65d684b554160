"""Text as outlines: choose fonts, shape with HarfBuzz, place the glyphs."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import uharfbuzz as hb

from maskport.base.errors import LimitError, MaskportError
from maskport.geometry import IDENTITY, Affine, Box, Path
from maskport.geometry.shapes import rectangle
from maskport.importers.style.cascade import Element
from maskport.importers.style.font_variants import FONT_VARIANTS
from maskport.importers.style.values import Invalid, length, tokenize, url_of
from maskport.importers.svg import effects, painting
from maskport.importers.svg.characters import Character, Span, characters_of
from maskport.importers.svg.document import Built, Context, Document, Extent
from maskport.importers.svg.font_names import GENERIC
from maskport.importers.svg.fonts import Face, Font, FontLibrary, faces_in
from maskport.importers.svg.text_path import Track
from maskport.ir import Geometry, Group, Mask, Node
from maskport.ir.masks import union_of

_FEATURE = re.compile(r"""["'](\w{4})["']\s*(on|off|\d{1,4})?""")
_GLYPH_STYLE = [("fill-rule", "nonzero"), ("shape-rendering", "auto"), ("vector-effect", "inherit")]
_LINES = {
    "underline": ("UNDERLINE_OFFSET", "UNDERLINE_SIZE"),
    "line-through": ("STRIKEOUT_OFFSET", "STRIKEOUT_SIZE"),
    "overline": ("HORIZONTAL_ASCENDER", "UNDERLINE_SIZE"),
}


@dataclass
class _Cluster:
    """Glyphs that move as one, in pixels from their origin on the baseline."""

    character: Character
    font: Font
    path: Path
    advance: float
    placing: Affine = IDENTITY
    gap: float = 0.0
    """The part of its advance that textLength added."""


def _library(document: Document, user: Element) -> FontLibrary:
    if document.fonts is None:
        embedded: list[Face] = []
        for rule, source in document.cascade.font_faces:
            family = rule.get("font-family", "").strip("\"' ")
            for url in filter(None, map(url_of, tokenize(rule.get("src", "")))):
                try:
                    faces = faces_in(source.linked(url).data)
                except LimitError:
                    raise
                except MaskportError as error:
                    document.report(
                        "unreadable-resource", user, f'the font "{family}"', error.cause
                    )
                    continue
                for face in faces:
                    face.families = {family.lower()}
                embedded += faces
                break
        document.fonts = FontLibrary(document.options.font_dirs, embedded)
    return document.fonts


def _fonts(document: Document, characters: list[Character]) -> list[Font | None]:
    """For each character, the first font of its list that has it; failing that, any."""
    chosen: list[Font | None] = []
    for span, members in groupby(characters, lambda character: character.span):
        style, library = span.context.style, _library(document, span.element)
        wish = style["font-weight"], style["font-style"] != "normal", style["font-stretch"]
        names = style["font-family"] or ("serif",)
        found = [library.family(name, *wish) for name in names]
        listed = [font for font in found if font]
        for character in members:
            letter = character.text
            font = next((font for font in listed if font.has(letter)), None)
            if chosen and chosen[-1] and unicodedata.category(letter) in ("Mn", "Me", "Cf"):
                font = chosen[-1]
            font = font or library.any_with(letter, names[0], *wish)
            if font is None:
                document.report("missing-glyph", span.element, f"U+{ord(letter):04X}")
            elif not found[0] and names[0].lower() not in GENERIC and not letter.isspace():
                document.report("missing-font", span.element, f'"{names[0]}"', f'"{font.name}"')
            chosen.append(font)
    return chosen


def _directions(characters: list[Character]) -> list[bool]:
    """Whether each character runs right to left. Neutral ones follow agreeing neighbours."""
    base = characters[0].span.context.style["direction"] == "rtl"
    known = {"L": False, "EN": False, "AN": False, "R": True, "AL": True}
    strong = [known.get(unicodedata.bidirectional(c.text)) for c in characters]
    result: list[bool] = []
    for kind, run in groupby(strong):
        count = len(list(run))
        before = result[-1] if result else base
        after = strong[len(result) + count] if len(result) + count < len(strong) else base
        result += [(before if before == after else base) if kind is None else kind] * count
    return result


def _shaped(
    document: Document, chunk: list[Character], start: int, stop: int, font: Font, backwards: bool
) -> list[_Cluster]:
    style = chunk[start].span.context.style
    size = style["font-size"]
    spacing, word_spacing = (
        length(style[name], size, document.units(style))
        for name in ("letter-spacing", "word-spacing")
    )
    features: dict[str, int] = {"liga": 0, "clig": 0} if spacing else {}
    features |= {"kern": 0} if style["font-kerning"] == "none" else {}
    features |= {"smcp": 1} if "small-caps" in style["font-variant"] else {}
    for name, keywords in FONT_VARIANTS.items():
        for keyword in style[name]:
            features |= keywords[keyword]
    for tag, value in _FEATURE.findall(style["font-feature-settings"]):
        features[tag] = int(value) if value.isdigit() else value != "off"
    buffer = hb.Buffer()
    buffer.add_codepoints([ord(character.text) for character in chunk[start:stop]])
    buffer.direction = "rtl" if backwards else "ltr"
    buffer.guess_segment_properties()
    hb.shape(font.shaper, buffer, features)
    clusters, scale = [], size / font.units
    for index, glyphs in groupby(
        zip(buffer.glyph_infos, buffer.glyph_positions), lambda g: g[0].cluster
    ):
        paths, advance = [], 0.0
        for info, at in glyphs:
            placing = Affine(size, 0, 0, size, advance + at.x_offset * scale, -at.y_offset * scale)
            paths.append(font.outline(info.codepoint, placing))
            advance += at.x_advance * scale
        character = chunk[start + index]
        advance += spacing + (word_spacing if character.text in " \xa0" else 0)
        clusters.append(_Cluster(character, font, Path.joined(paths), advance))
    return clusters


def _chunk_clusters(document: Document, chunk: list[Character]) -> list[_Cluster]:
    """The clusters of one chunk, from left to right."""
    shaping = (
        "font-size",
        "letter-spacing",
        "word-spacing",
        "font-kerning",
        "font-variant",
        *FONT_VARIANTS,
    )
    keys: list[tuple[Any, ...]] = [
        (font, backwards, *(character.span.context.style[name] for name in shaping))
        for character, font, backwards in zip(chunk, _fonts(document, chunk), _directions(chunk))
    ]
    runs, start = [], 0
    for (font, backwards, *_), members in groupby(keys):
        stop = start + len(list(members))
        if font:
            runs.append((backwards, _shaped(document, chunk, start, stop, font, backwards)))
        start = stop
    blocks = []
    for backwards, alike in groupby(runs, lambda run: run[0]):
        parts = [clusters for _, clusters in alike]
        blocks.append(
            [cluster for part in (parts[::-1] if backwards else parts) for cluster in part]
        )
    if chunk[0].span.context.style["direction"] == "rtl":
        blocks.reverse()
    return [cluster for block in blocks for cluster in block]


def _baseline(span: Span, font: Font) -> float:
    style = span.context.style
    name = style["alignment-baseline"]
    name = style["dominant-baseline"] if name in ("auto", "baseline") else name
    if name == "middle":
        drop = font.metric("X_HEIGHT") / 2
    else:
        drop = {
            "central": (font.ascent - font.descent) / 2,
            "hanging": 0.8 * font.ascent,
            "mathematical": font.ascent / 2,
            **dict.fromkeys(("text-before-edge", "before-edge", "text-top"), font.ascent),
            **dict.fromkeys(("text-after-edge", "after-edge", "ideographic"), -font.descent),
        }.get(name, 0.0)
    return span.shift + drop * style["font-size"]


def _stretched(
    document: Document, element: Element, context: Context, clusters: list[_Cluster]
) -> None:
    """Apply textLength."""
    try:
        wanted = document.measure(
            element.get("textLength", "0"), "x", context.style, context.viewport
        )
    except Invalid as error:
        document.complain(element, "textLength", element.get("textLength"), error)
        return
    natural = sum(cluster.advance for cluster in clusters)
    if wanted <= 0 or natural <= 0:
        return
    for cluster in clusters:
        if element.get("lengthAdjust") == "spacingAndGlyphs":
            cluster.path = cluster.path.transformed(Affine.scale(wanted / natural, 1))
            cluster.advance *= wanted / natural
        elif cluster is not clusters[-1]:
            cluster.gap = (wanted - natural) / (len(clusters) - 1)
            cluster.advance += cluster.gap


def _chunks(characters: list[Character]) -> list[list[Character]]:
    """Runs that are anchored on their own: from each absolute position, and each path."""
    chunks: list[list[Character]] = []
    for character in characters:
        given, track = character.given, character.span.track
        if track:
            given.pop("y", None)
        if not chunks or "x" in given or "y" in given or track is not chunks[-1][0].span.track:
            chunks.append([])
        chunks[-1].append(character)
    return chunks


def _on_track(track: Track, cluster: _Cluster, x: float, y: float) -> Affine | None:
    """The placing of a cluster that starts x along the path. Its middle decides, and it turns there."""
    half = (cluster.advance - cluster.gap) / 2
    frame = track.placing(track.start + x + half)
    turned = Affine.translate(-half, y).then(
        Affine.rotate(cluster.character.given.get("rotate", 0))
    )
    return frame and turned.then(frame)


def _laid_out(document: Document, element: Element, context: Context) -> tuple[list[_Cluster], str]:
    characters = characters_of(document, element, context)
    chunks = _chunks(characters)
    shaped = [_chunk_clusters(document, chunk) for chunk in chunks]
    everything = [cluster for clusters in shaped for cluster in clusters]
    _stretched(document, element, context, everything)
    for track, members in groupby(everything, lambda cluster: cluster.character.span.track):
        if track:
            _stretched(document, track.element, context, list(members))
    x = y = 0.0
    shown: list[_Cluster] = []
    track = None
    for chunk, clusters in zip(chunks, shaped):
        style = chunk[0].span.context.style
        if chunk[0].span.track is not track:
            # On a path, x runs along it. What follows goes on from its end.
            x, y = track.end if track and not chunk[0].span.track else (0.0, 0.0)
            track = chunk[0].span.track
        x, y = chunk[0].given.get("x", x), chunk[0].given.get("y", y)
        width = sum(cluster.advance + cluster.character.given.get("dx", 0) for cluster in clusters)
        width -= chunk[0].given.get("dx", 0)
        share = {"start": 0.0, "middle": 0.5, "end": 1.0}[style["text-anchor"]]
        shift = width * (1 - share if style["direction"] == "rtl" else share)
        for cluster in clusters:
            given = cluster.character.given
            x, y = x + given.get("dx", 0), y + given.get("dy", 0)
            origin = x - shift, y + _baseline(cluster.character.span, cluster.font)
            straight = Affine.rotate(given.get("rotate", 0)).then(Affine.translate(*origin))
            if placing := _on_track(track, cluster, *origin) if track else straight:
                cluster.placing = placing
                shown.append(cluster)
            x += cluster.advance
    return shown, " ".join("".join(character.text for character in characters).split())


def _cell(cluster: _Cluster) -> Box:
    size, font = cluster.character.span.context.style["font-size"], cluster.font
    cell = Box(0, -font.ascent * size, max(cluster.advance, 0), font.descent * size)
    return cell.transformed(cluster.placing)


def _spans(clusters: list[_Cluster]) -> list[tuple[Span, list[_Cluster], Path]]:
    runs = [(span, list(run)) for span, run in groupby(clusters, lambda c: c.character.span)]
    return [
        (span, run, Path.joined(cluster.path.transformed(cluster.placing) for cluster in run))
        for span, run in runs
    ]


def _decorations(span: Span, run: list[_Cluster]) -> list[tuple[Span, Path]]:
    """The lines that a span and its ancestors draw along a run, each in its own paint."""
    lines, owner = [], span
    size = span.context.style["font-size"]
    while True:
        for name in _LINES.keys() & set(owner.context.style["text-decoration"].split()):
            top, thickness = (run[0].font.metric(metric) * size for metric in _LINES[name])
            bars = (
                rectangle(Box.sized(0, -top, c.advance, thickness)).transformed(c.placing)
                for c in run
            )
            lines.append((name, owner, Path.joined(bars)))
        if owner.parent is None:
            return [(owner, path) for _, owner, path in sorted(lines, key=lambda line: line[0])]
        owner = owner.parent


def _with_span_effects(document: Document, span: Span, content: Built) -> tuple[Node, ...]:
    while span.parent:
        content = effects.masked_and_filtered(document, span.element, span.context, content)
        if (opacity := span.context.style["opacity"]) < 1:
            content = content._replace(nodes=(Group(content.nodes, opacity=opacity),))
        span = span.parent
    return content.nodes


def painted_text(document: Document, element: Element, context: Context) -> Built:
    clusters, spelled = _laid_out(document, element, context)
    extent = painting.extent_of(document, context, lambda: Box.around(map(_cell, clusters)))
    nodes: list[Node] = []
    for span, run, path in _spans(clusters):
        painted: list[Node] = []
        for owner, outline in [(span, path), *_decorations(span, run)]:
            style = owner.context.style.child(_GLYPH_STYLE, lambda *_: None, 16)
            inner = owner.context._replace(style=style)
            painted += painting.painted_path(document, owner.element, inner, outline, extent)
        nodes += _with_span_effects(document, span, Built(tuple(painted), extent))
    return Built((Group(tuple(nodes), label=spelled),) if nodes else (), extent)


def baseline_of(document: Document, element: Element, context: Context) -> float:
    """The y on which the first glyph of a text stands."""
    return _laid_out(document, element, context)[0][0].placing.f


def text_outline(document: Document, element: Element, context: Context) -> tuple[Mask, Extent]:
    clusters, _ = _laid_out(document, element, context)
    visible = (
        p for span, _, p in _spans(clusters) if span.context.style["visibility"] == "visible"
    )
    return union_of(map(Geometry, visible)), lambda _: Box.around(map(_cell, clusters))
