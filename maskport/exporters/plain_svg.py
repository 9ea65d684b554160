"""SVG that holds only what svgelements models: groups, bitmaps, and paths in solid colours."""

from collections import Counter
from collections.abc import Sequence

from maskport.base.diagnostics import Diagnostics
from maskport.exporters.svg.geometry import stroke_attributes
from maskport.exporters.svg.numbers import color_attributes, significant, with_transform
from maskport.exporters.text import Tag, escaped
from maskport.geometry import IDENTITY, Affine, Box
from maskport.geometry.pathdata import exact_path, leading_numbers
from maskport.io.bitmaps import data_uri
from maskport.ir import Color, Group, Image, Node, Scene, Shape
from maskport.ir.nodes import label_of, stroke_of
from maskport.passes.bake import baked
from maskport.passes.paint_mixing import keeps_circles

_NAMESPACES = {
    "xmlns": "http://www.w3.org/2000/svg",
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
    "xmlns:inkscape": "http://www.inkscape.org/namespaces/inkscape",
}
_ABSOLUTE_UNITS = ("mm", "cm", "in", "pt", "pc")


def write(scene: Scene, diagnostics: Diagnostics) -> bytes:
    """For a scene that is lowered for the target `SVGELEMENTS`."""
    frame, nodes = Box(0, 0, scene.width, scene.height), baked(scene.children)
    written = dict(scene.root.size or ())
    to_user = _to_user_units(scene, written.get("viewBox", ""))
    attributes = {
        name: escaped(text) if (text := written.get(name, "")).endswith(_ABSOLUTE_UNITS) else size
        for name, size in (
            ("width", significant(scene.width)),
            ("height", significant(scene.height)),
        )
    }
    attributes["viewBox"] = " ".join(map(significant, frame.transformed(to_user).xywh))
    if not to_user.is_similarity:
        attributes["preserveAspectRatio"] = "none"
    root = Tag("svg", _NAMESPACES | attributes, _Writer(to_user, diagnostics).tags(nodes))
    return root.compact().encode()


def _to_user_units(scene: Scene, view_box: str) -> Affine:
    numbers, _ = leading_numbers(view_box)
    if scene.view is None or len(numbers) != 4:
        return IDENTITY
    return scene.view[0].fitted_into(Box.sized(*numbers), "none")


class _Writer:
    def __init__(self, to_user: Affine, diagnostics: Diagnostics) -> None:
        self._to_user, self._diagnostics = to_user, diagnostics
        self._uses: Counter[str] = Counter()

    def tags(self, nodes: Sequence[Node]) -> list[Tag]:
        tags: list[Tag] = []
        for before, node in zip([None, *nodes], nodes):
            if isinstance(node, Group):
                tags += self._group(node)
            elif isinstance(node, Image):
                tags.append(self._image(node))
            elif isinstance(node, Shape) and before and stroke_of(before, node):
                tags[-1].attributes |= self._paint(node)
            elif isinstance(node, Shape):
                path = node.geometry.path.transformed(node.geometry.transform.then(self._to_user))
                attributes = self._identity(node) | {"d": exact_path(path), "fill": "none"}
                tags.append(Tag("path", attributes | self._paint(node)))
        return tags

    def _identity(self, node: Node) -> dict[str, str]:
        """Where an element has become several, the later ones have a number after its id."""
        attributes = dict(node.hooks)
        if name := attributes.get("id", node.name):
            attributes["id"] = name
            while self._uses[attributes["id"]]:
                self._uses[name] += 1
                attributes["id"] = f"{name}-{self._uses[name]}"
            self._uses[attributes["id"]] += 1
        return {key: escaped(text) for key, text in attributes.items()}

    def _group(self, group: Group) -> list[Tag]:
        # A shape with a mask or a transform of its own is a group around that shape, of its name.
        is_wrapper = group.name and all(child.name == group.name for child in group.children)
        attributes = {} if is_wrapper and not group.hooks else self._identity(group)
        if group.opacity < 1:
            attributes["opacity"] = significant(group.opacity)
        tags = self.tags(group.children)
        return [Tag("g", attributes, tags)] if attributes else tags

    def _image(self, image: Image) -> Tag:
        _, _, width, height = map(str, image.bitmap.box.ints())
        attributes = {"width": width, "height": height, "xlink:href": data_uri(image.bitmap)}
        placing = image.transform.then(self._to_user)
        return Tag("image", with_transform(self._identity(image) | attributes, placing))

    def _paint(self, shape: Shape) -> dict[str, str]:
        color, geometry = shape.paint, shape.geometry
        assert isinstance(color, Color)
        if not geometry.stroke:
            rule = {"fill-rule": "evenodd"} if geometry.rule == "evenodd" else {}
            return color_attributes(color.stated, "fill", "fill-opacity") | rule
        if not keeps_circles(geometry.transform):
            what, why = (
                f"the stroke of {label_of(shape)}",
                "it is scaled unevenly, and gets its mean width",
            )
            self._diagnostics.of_rule("strokes").add(
                "target-approximates", what, why, line=shape.line
            )
        scale = abs(geometry.transform.then(self._to_user).determinant) ** 0.5
        pen = stroke_attributes(geometry.stroke.scaled(scale), inherited={})
        return color_attributes(color.stated, "stroke", "stroke-opacity") | pen
