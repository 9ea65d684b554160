"""What a property can change, for those that are not read. One that is not listed may change anything."""

import re

from maskport.importers.style.values import is_foreign, name_set

_INERT = re.compile(
    # Input, motion over time, scrolling and speech.
    r"cursor|pointer-events|touch-.*|user-(select|drag|modify)|tap-highlight-color|caret(-.*)?|resize"
    r"|transition(-.*)?|animation-(?!name).*|(scroll|overscroll)-.*|view-(?!transition-name).*"
    r"|timeline-.*|speak(-.*)?"
    r"|scrollbar-(color|width)|overflow-(anchor|scrolling|wrap)|interpolate-size|interactivity"
    r"|app-region|accent-color|field-sizing|reading-.*|anchor-(name|scope)|container-name"
    r"|appearance|overlay|interest-.*|trigger-scope|window-drag|dynamic-range-limit"
    # Print, and settings of the viewer.
    r"|page(-.*)?|break-.*|orphans|widows|(print-|forced-)?color-adjust|text-size-adjust"
    # Lines and paragraphs: the text of a page is reported, and that of SVG does not wrap.
    r"|text-(wrap.*|overflow|justify|align-last|rendering|underline-.*|decoration-skip.*|box.*)"
    r"|word-(break|wrap)|line-(break|clamp)|hyphen.*|tab-size|quotes|counter-.*|list-style(-.*)?"
    r"|font-(smoothing|smooth|display)|shape-(inside|subtract|padding|margin|outside|image-threshold)"
    r"|clear|box-decoration-break|hanging-punctuation"
    # Flex, grid and table layout is reported on the container.
    r"|flex(-.*)?|order|grid(-.*)?|(row-|column-)?gap|justify-content|align-items|table-layout"
    r"|border-(collapse|spacing)|caption-side|empty-cells|box-(align|pack|orient|flex|direction)"
    # These do nothing without another property, which is reported.
    r"|perspective-origin|offset-(distance|rotate|anchor|position)|outline-offset"
    r"|column-(rule.*|fill)|position-(anchor|try.*|visibility)"
    r"|(border-image|mask-border|mask-box-image)-(slice|width|outset|repeat|mode)|contain-intrinsic-.*"
    # SVG 1.1, its editors and old browsers had these. No current browser does.
    r"|enable-background|color-(rendering|profile)|solid-(color|opacity)|buffered-rendering|kerning"
    r"|glyph-orientation-.*|block-progression|marker-offset|viewport-fill.*|mask-source-type"
)
_OF_GLYPHS = re.compile(
    r"font(-.*)?|text-.*|unicode-bidi|(letter|word)-spacing|white-space.*|.*baseline.*|ruby-.*"
    r"|initial-letter|math-.*|locale"
)
_OF_BOXES = re.compile(
    r"(margin|padding|border|inset|background|overflow|object|column|corner|contain|container"
    r"|position|perspective|align|justify|place|scrollbar|content)(-.*)?|(m(in|ax)-)(width|height)"
    r"|top|right|bottom|left|float|z-index|box-(sizing|shadow|reflect)|aspect-ratio|clip|columns"
    r"|vertical-align|will-change|transform-style|line-height|text-(align|indent)|view-transition-name"
)
_NEUTRAL_FOR = {
    "zoom": name_set("1 100%"),
    "transform-style": name_set("flat"),
    "backface-visibility": name_set("visible"),
    "content-visibility": name_set("visible"),
    "corner-shape": name_set("round"),
    "image-orientation": name_set("from-image"),
    "text-orientation": name_set("mixed"),
    "text-decoration-style": name_set("solid"),
    "overflow-clip-margin": name_set("0 0px"),
    "contain": name_set("style"),
    "align-content": name_set("start flex-start stretch"),
    "justify-items": name_set("legacy stretch"),
    "white-space-collapse": name_set("collapse"),
}
_MEANS_SOMETHING_AS_NONE = name_set("image-orientation font-synthesis font-variant-ligatures")


def is_inert(name: str) -> bool:
    """Whether it changes no still picture, or none that is not reported for another reason."""
    is_no_name = not re.fullmatch(r"@?[\w-]+", name)
    return is_no_name or is_foreign(name) or bool(_INERT.fullmatch(name.removeprefix("-webkit-")))


def is_of_glyphs(name: str) -> bool:
    return bool(_OF_GLYPHS.fullmatch(name.removeprefix("-webkit-"))) and not is_of_boxes(name)


def is_of_boxes(name: str) -> bool:
    """Whether it does nothing to the elements inside an SVG."""
    return bool(_OF_BOXES.fullmatch(name.removeprefix("-webkit-")))


def is_neutral(name: str, text: str) -> bool:
    """Whether this value leaves things as they are without the property."""
    name, value = name.removeprefix("-webkit-"), text[:40].lower()
    if name == "color-scheme":
        return "dark" not in value or "light" in value
    if value == "auto":
        return name != "content-visibility"
    if value == "none":
        return name not in _MEANS_SOMETHING_AS_NONE
    return value == "normal" or value in _NEUTRAL_FOR.get(name, ())
