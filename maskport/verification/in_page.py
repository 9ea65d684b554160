"""What one picture cannot show: whether a page still colours and sizes the output as the source.

`currentColor` and black draw alike until a page says otherwise, so both are drawn again as if one
had.
"""

from collections.abc import Callable
from dataclasses import replace

from maskport.ir import Color, Content, Scene
from maskport.ir.live import another_value, has_live_colors, with_live_colors
from maskport.ir.scene import Root
from maskport.ir.value import Value
from maskport.ir.walk import rewrite


def _without_page_fill(value: Value) -> Value:
    """Black that a mask inherits is meant as black, and outputs state it."""
    if not isinstance(value, Content):
        return value
    stated = lambda color: color if color.live.css else color.stated
    return replace(value, children=with_live_colors(value.children, stated))


def _themed(scene: Scene, root: Root) -> Scene:
    """With other values for all that the root does not set itself."""
    attributes = dict(root.attributes)
    pinned = {part.partition(":")[0] for part in attributes.get("style", "").split(";") if part}

    def change(color: Color) -> Color:
        assert color.live
        is_set = color.live.kind == "current" and "color" in attributes
        return color if is_set or color.live.variable in pinned else another_value(color)

    nodes = rewrite(scene.children, _without_page_fill)
    return replace(scene, children=with_live_colors(nodes, change))


def lost_from_theme(
    source: Scene, result: Scene, differ: Callable[[Scene, Scene], bool]
) -> str | None:
    is_live = has_live_colors((*source.children, *result.children))
    if is_live and differ(_themed(source, source.root), _themed(result, source.root)):
        return "it differs in a page that sets the text colour, the fill or a custom property"
    return None


def lost_from_root(source: Scene, result: Scene) -> str | None:
    """The first thing that the root of an SVG said, and that of the result does not."""
    size = dict(source.root.size or ())
    if source.view and size:
        kept = dict(result.root.size or ())
        for name in size.keys() | ({"width", "height"} if "viewBox" in size else set()):
            if size.get(name) != kept.get(name):
                return f"the root's {name} is not as it was written"
    attributes = dict(result.root.attributes)
    for name, text in source.root.attributes:
        if attributes.get(name) != text:
            return f"the root's {name} is not kept"
    comments = {comment.strip() for comment in result.root.comments}
    if any(comment.strip() not in comments for comment in source.root.comments):
        return "a licence comment is not kept"
    return None
