"""A scene as a <vector>, laid out as Android Studio writes one."""

import math
import re
from collections.abc import Iterator, Sequence

from maskport.base.diagnostics import Diagnostics
from maskport.base.options import WriteOptions
from maskport.exporters.android import paints
from maskport.exporters.android.long_paths import halves
from maskport.exporters.android.names import is_resource_name, resource_name
from maskport.exporters.android.paints import prefixed
from maskport.exporters.android.path_data import LONGEST, number, path_data
from maskport.exporters.android.pens import with_round_pens
from maskport.exporters.svg.numbers import decimals_for
from maskport.exporters.text import Names, Tag, escaped
from maskport.geometry import Affine, Stroke
from maskport.geometry.booleans import BooleanError
from maskport.geometry.path import LARGEST
from maskport.io.android import AAPT, ANDROID
from maskport.ir import Color, Geometry, Group, Node, Scene, Shape
from maskport.ir.nodes import label_of, stroke_of, transformed
from maskport.ir.paints import colors_of
from maskport.passes.paint_mixing import placed_paint
from maskport.passes.plain_shapes import shapes_in

# Path data is fine enough for this many pixels, however small the drawable is in dp.
_DETAIL = 512
_MOST_HALVINGS = 10
_INDENT = "    "
_NEEDS_A_THEME = (
    "currentColor beside other colours is a theme attribute, which a device resolves, "
    "but the preview renderer of Android's build tools does not"
)


def write(scene: Scene, options: WriteOptions, diagnostics: Diagnostics) -> bytes:
    """For a scene that is lowered for the target `ANDROID`."""
    nodes = with_round_pens(scene, diagnostics)
    unit = _viewport_unit(scene)
    decimals = options.precision
    if decimals is None:
        decimals = decimals_for(unit * max(_DETAIL / max(scene.width, scene.height), 1), 2)
    states_color = "color" in dict(scene.root.attributes)
    tint = _tint(nodes, states_color)
    # Whether the paths hold `currentColor` as a value, and not as the theme's attribute.
    literal = bool(tint) or states_color
    writer = _Writer(Affine.scale(1 / unit, 1 / unit), decimals, literal, diagnostics)
    attributes = {
        "width": number(scene.width) + "dp",
        "height": number(scene.height) + "dp",
        "viewportWidth": number(scene.width / unit),
        "viewportHeight": number(scene.height / unit),
    }
    attributes |= {"tint": tint} if tint else {}
    body = writer.tags(nodes)
    spaces = {"xmlns:android": ANDROID} | ({"xmlns:aapt": AAPT} if writer.uses_aapt else {})
    _report_the_rest(scene, nodes, bool(tint), literal, options.output_stem, diagnostics)
    comments = [
        _comment(text) for text in (*scene.root.comments, scene.title, scene.description) if text
    ]
    root = Tag("vector", spaces | prefixed(attributes), body)
    return "\n".join([*comments, *_lines(root, ""), ""]).encode()


def _viewport_unit(scene: Scene) -> float:
    """How many dp a unit of the source's own coordinates is."""
    root = scene.children[0] if len(scene.children) == 1 else None
    matrix = root.transform if isinstance(root, Group) else None
    is_even = (
        matrix and matrix.is_upright and 1e-6 < matrix.a < 1e6 and math.isclose(matrix.a, matrix.d)
    )
    return matrix.a if matrix and is_even else 1.0


def _tint(nodes: Sequence[Node], states_color: bool) -> str | None:
    """A tint colours everything, so it stands for `currentColor` only where that is all there is."""
    colors = [
        color for shape in shapes_in(nodes) for color in colors_of(shape.paint) if color.alpha
    ]
    if len({color[:3] for color in colors}) != 1 or not all(map(paints.is_current, colors)):
        return None
    themed = paints.follows_theme(colors[0]) and not states_color
    return paints.THEME_COLOR if themed else paints.hex_color(colors[0].with_alpha(1))


def _report_the_rest(
    scene: Scene,
    nodes: Sequence[Node],
    tinted: bool,
    literal: bool,
    stem: str | None,
    diagnostics: Diagnostics,
) -> None:
    if stem and not is_resource_name(stem):
        advice = f'Android refuses the file name "{stem}"; "{resource_name(stem)}" would do'
        diagnostics.add("target-note", advice)
    if scene.title or scene.description:
        advice = "the title is only a comment; give it to the view as its contentDescription"
        diagnostics.add("target-note", advice)
    for shape in () if tinted else shapes_in(nodes):
        for color in colors_of(shape.paint):
            is_kept = paints.follows_theme(color) and (
                color is shape.paint or color.alpha in (0, 1)
            )
            if is_kept and not literal:
                diagnostics.add("target-note", _NEEDS_A_THEME, line=shape.line)
            elif color.live and color.live.css:
                why = "it is written as the colour that it has now"
                diagnostics.add("target-note", f"{color.live.css}: {why}", line=shape.line)


def _comment(text: str) -> str:
    printable = "".join(c if c.isprintable() or c == "\n" else " " for c in text.strip())
    return f"<!-- {re.sub('-(?=-)', '- ', printable)} -->"


def _lines(tag: Tag, indent: str) -> Iterator[str]:
    """An attribute to a line. Android Studio's preview needs the line ends around a gradient."""
    attributes = [f'{name}="{text}"' for name, text in tag.attributes.items()]
    gap = " " if len(attributes) < 2 or tag.name == "item" else f"\n{indent}{_INDENT}"
    start = indent + gap.join([f"<{tag.name}", *attributes])
    yield start + (">" if tag.children else " />")
    for child in tag.children:
        yield from _lines(child, indent + _INDENT)
    if tag.children:
        yield f"{indent}</{tag.name}>"


def _pen_attributes(pen: Stroke) -> dict[str, str]:
    """The join is always stated: older Compose defaults to a bevel, and to a miter limit of 1."""
    attributes = {"strokeWidth": number(pen.width)}
    attributes |= {"strokeLineCap": pen.cap} if pen.cap != "butt" else {}
    attributes |= {"strokeLineJoin": pen.join}
    return attributes | (
        {"strokeMiterLimit": number(pen.miter_limit)} if pen.join == "miter" else {}
    )


def _share_an_element(fill: Shape, stroke: Shape) -> bool:
    """A frame suits one gradient; and Android Studio's preview draws a gradient after all else."""
    return isinstance(fill.paint, Color) and not paints.frames(placed_paint(stroke))


class _Writer:
    def __init__(
        self, to_viewport: Affine, decimals: int, literal: bool, diagnostics: Diagnostics
    ) -> None:
        self._to_viewport, self._decimals = to_viewport, decimals
        self._literal, self._diagnostics = literal, diagnostics
        self._names = Names("_")
        self.uses_aapt = False

    def _named(self, name: str) -> dict[str, str]:
        """Animations find their targets by name, so each is unique."""
        return {"name": escaped(self._names.unique(name, "part"))} if name else {}

    def tags(self, nodes: Sequence[Node]) -> list[Tag]:
        tags: list[Tag] = []
        pending = list(reversed(nodes))
        while pending:
            node = pending.pop()
            if isinstance(node, Group):
                tags += self._group(node)
                continue
            assert isinstance(node, Shape)
            shapes = [node]
            if pending and stroke_of(node, stroke := pending[-1]):
                assert isinstance(stroke, Shape)
                if _share_an_element(node, stroke):
                    shapes.append(stroke)
                    pending.pop()
            tags += self._paths(shapes, _MOST_HALVINGS)
        return tags

    def _group(self, group: Group) -> list[Tag]:
        name, tags = self._named(group.name), self.tags(group.children)
        if isinstance(clip := group.mask, Geometry):
            path = clip.path.transformed(clip.transform.then(self._to_viewport))
            data = path_data(path, self._decimals)
            if len(data) > LONGEST:
                self._too_long(clip)
            else:
                tags.insert(0, Tag("clip-path", prefixed({"pathData": data})))
        return [Tag("group", prefixed(name), tags)] if name or group.mask else tags

    def _too_long(self, value: Shape | Geometry) -> None:
        why = "its path data is longer than Android allows, and could not be split"
        self._diagnostics.add("target-lacks", label_of(value), why, line=value.line)

    def _paths(self, shapes: list[Shape], halvings: int) -> list[Tag]:
        """A fill, a stroke, or the fill and the stroke of one path."""
        placed = [transformed(shape, self._to_viewport) for shape in shapes]
        first = placed[0]
        assert isinstance(first, Shape)
        paint = placed_paint(first)
        matrix = first.geometry.transform.then(paints.frame_matrix(paint).inverse())
        path = first.geometry.path.transformed(matrix)
        if max(map(abs, path.coords), default=math.inf) > LARGEST:
            why = "its coordinates are too large for Android"
            self._diagnostics.add("target-lacks", label_of(first), why, line=first.line)
            return []
        data = path_data(path, self._decimals)
        if len(data) > LONGEST:
            return self._split(shapes, halvings)
        attributes, gradients = self._named(first.name) | {"pathData": data}, []
        for shape in placed:
            assert isinstance(shape, Shape)
            pen, color = shape.geometry.stroke, placed_paint(shape)
            part = "stroke" if pen else "fill"
            if isinstance(color, Color):
                attributes |= paints.color_attributes(color, part, self._literal)
            else:
                gradients.append(paints.gradient_tag(color, part, self._literal))
                self.uses_aapt = True
            if pen:
                attributes |= _pen_attributes(pen.scaled(math.sqrt(abs(matrix.determinant))))
            elif shape.geometry.rule == "evenodd":
                attributes["fillType"] = "evenOdd"
        tag = Tag("path", prefixed(attributes), gradients)
        for frame in reversed(paints.frames(paint)):
            texts = zip(
                ("rotation", "scaleX", "scaleY"),
                (number(round(value, 9)) for value in frame),
                "011",
            )
            tag = Tag(
                "group", prefixed({k: text for k, text, idle in texts if text != idle}), [tag]
            )
        return [tag]

    def _split(self, shapes: list[Shape], halvings: int) -> list[Tag]:
        tags = []
        for shape in shapes:
            try:
                parts = halves(shape) if halvings else []
            except BooleanError:
                parts = []
            if not parts:
                self._too_long(shape)
            tags += [tag for part in parts for tag in self._paths([part], halvings - 1)]
        return tags
