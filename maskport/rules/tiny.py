"""SVG Tiny 1.2 as a grammar: https://www.w3.org/TR/SVGTiny12/

Other rules rewrite the features that it lacks. This one declares the profile, and takes out the
markup that is left: what the profile does not have, and the picture does not need.
"""

from __future__ import annotations

from maskport.base.target import names
from maskport.editing.editor import Editor, Keep
from maskport.editing.markup import Tag
from maskport.editing.references import DEFINITIONS
from maskport.importers.style.cascade import Element
from maskport.rules.definitions import is_unused
from maskport.rules.rule import Rewrite, Rule

_DECLARATION = {"version": "1.2", "baseProfile": "tiny"}
_CORE = (
    "id class role rel rev about content datatype property resource typeof",
    "xml:id xml:base xml:lang xml:space",
    "display visibility pointer-events image-rendering shape-rendering text-rendering",
    "audio-level buffered-rendering viewport-fill viewport-fill-opacity",
)
_PROPERTIES = (
    "color color-rendering fill fill-opacity fill-rule solid-color solid-opacity stop-color",
    "stop-opacity stroke stroke-dasharray stroke-dashoffset stroke-linecap stroke-linejoin",
    "stroke-miterlimit stroke-opacity stroke-width vector-effect direction display-align",
    "font-family font-size font-style font-variant font-weight line-increment text-align",
    "text-anchor unicode-bidi",
)
_CONDITIONS = "requiredExtensions requiredFeatures requiredFonts requiredFormats systemLanguage"
_FOCUS = (
    "focusable focusHighlight nav-next nav-prev nav-up nav-up-right nav-right nav-down-right "
    "nav-down nav-down-left nav-left nav-up-left"
)
_LINK = "xlink:href xlink:actuate xlink:arcrole xlink:role xlink:show xlink:title xlink:type"
_ART = (*_CORE, *_PROPERTIES, _CONDITIONS, _FOCUS, "transform")
_ATTRIBUTES = {
    "svg": names(
        *_CORE, *_PROPERTIES, _FOCUS, "width height viewBox preserveAspectRatio version baseProfile",
        "contentScriptType externalResourcesRequired playbackOrder snapshotTime timelineBegin",
        "syncBehaviorDefault syncToleranceDefault zoomAndPan",
    ),
    "g": names(*_ART, "externalResourcesRequired"),
    "switch": names(*_ART, "externalResourcesRequired"),
    "a": names(*_ART, _LINK, "target externalResourcesRequired"),
    "use": names(*_ART, _LINK, "x y externalResourcesRequired"),
    "path": names(*_ART, "d pathLength"),
    "rect": names(*_ART, "x y width height rx ry"),
    "circle": names(*_ART, "cx cy r"),
    "ellipse": names(*_ART, "cx cy rx ry"),
    "line": names(*_ART, "x1 y1 x2 y2"),
    "polygon": names(*_ART, "points"),
    "polyline": names(*_ART, "points"),
    "text": names(*_ART, "x y rotate editable"),
    "tspan": names(*_CORE, *_PROPERTIES, _CONDITIONS, _FOCUS),
    "image": names(
        *_CORE, _CONDITIONS, _FOCUS, _LINK,
        "x y width height preserveAspectRatio transform opacity type externalResourcesRequired",
    ),
    "defs": names(*_CORE, *_PROPERTIES),
    "linearGradient": names(*_CORE, *_PROPERTIES, "gradientUnits x1 y1 x2 y2"),
    "radialGradient": names(*_CORE, *_PROPERTIES, "gradientUnits cx cy r"),
    "stop": names(*_CORE, *_PROPERTIES, "offset"),
    **dict.fromkeys(("title", "desc", "metadata"), names(*_CORE, _CONDITIONS)),
}  # fmt: skip
# These draw nothing that we could compare, so their attributes are not judged.
_OTHER_ELEMENTS = names(
    "animate animateColor animateMotion animateTransform animation audio discard font font-face",
    "font-face-src font-face-uri foreignObject glyph handler hkern listener missing-glyph mpath",
    "prefetch script set solidColor tbreak textArea video",
)
# Where one of these does something, its own rule reports it.
_EFFECTS = {"filter": "filter", "mask": "mask-image", "clip-path": "clip-path"}


def _extra_attributes(editor: Editor, element: Element) -> list[str]:
    allowed, tag = _ATTRIBUTES.get(editor.document.tag(element)), editor.drawing.tags.get(element)
    if allowed is None or tag is None:
        return []
    items = editor.drawing.items.get(element, ())
    has_effect = lambda name: any(
        i.context.style[_EFFECTS[name]] not in (None, "none") for i in items
    )
    return [
        name
        for _, name, _, _ in tag.attributes
        if name not in allowed
        and (name.startswith(("xlink:", "xml:")) or not (":" in name or name == "xmlns"))
        and not (name in _EFFECTS and has_effect(name))
    ]


def _is_beyond_tiny(editor: Editor, element: Element) -> bool:
    kind_of = editor.document.tag
    kind = kind_of(element)
    if element is editor.document.root:
        if any(element.get(name) != value for name, value in _DECLARATION.items()):
            return True
    elif not kind or any(kind_of(above) not in _ATTRIBUTES for above in element.iterancestors()):
        return False
    if kind not in _ATTRIBUTES and kind not in _OTHER_ELEMENTS:
        return kind not in DEFINITIONS or is_unused(editor, element)
    return bool(_extra_attributes(editor, element))


def _within_tiny(editor: Editor, tag: Tag) -> list[Tag]:
    kind = editor.document.tag(tag.element)
    if kind not in _ATTRIBUTES:
        if tag.element in editor.drawing.items or kind == "textPath":
            raise Keep(f"the picture needs its <{kind}>")
        return []
    tag = tag.without(*_extra_attributes(editor, tag.element))
    for name, value in _DECLARATION.items() if tag.element is editor.document.root else ():
        tag = tag.set(name, value)
    return [tag]


RULES = (
    Rule(
        "full-profile",
        "markup that is not in SVG Tiny 1.2",
        (
            Rewrite(
                "it is deleted if the picture does not need it, and the root declares the profile",
                of_written=_within_tiny,
                deletes=True,
            ),
        ),
        as_written=_is_beyond_tiny,
    ),
)
