"""Takes a scene to what a target can draw, by the remedies that the catalogue lists for it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from maskport.base.diagnostics import Diagnostics
from maskport.base.target import Target
from maskport.geometry import Box
from maskport.geometry.booleans import BooleanError
from maskport.ir import Group, Node, Scene, Shape
from maskport.ir.value import Value
from maskport.ir.walk import parts, postorder, values, with_parts
from maskport.passes.bake import baked
from maskport.passes.normalize import normalized
from maskport.passes.paint_mixing import Inexact
from maskport.passes.plain_shapes import shapes_in
from maskport.passes.recolor import with_mask_filters_folded
from maskport.passes.regions import Cutter
from maskport.passes.shading import Grid
from maskport.raster.differences import persistent_differences
from maskport.rules.catalogue import Remedy, remedies
from maskport.rules.rule import Rewrite, Setting

_CHECK_TOLERANCE = 6

Backdrop = Callable[[], Sequence[Node]]


def lowered(
    scene: Scene, target: Target, diagnostics: Diagnostics, rasterize: bool = False
) -> Scene:
    """The same picture without what the target lacks, as far as its rewrites reach."""

    def tidied(scene: Scene) -> Scene:
        return normalized(scene, diagnostics, conic_gradients=not target.is_svg)

    def walked(scene: Scene, walk: Callable[[_Walk, Sequence[Node]], Any], *stages: str) -> Scene:
        lacking = [remedy for remedy in remedies(target, *stages) if _is_for_art(remedy, target)]
        nodes = [value for value in values(scene.children) if isinstance(value, Node)]
        if not any(_uses(remedy, node) for remedy in lacking for node in nodes):
            return scene
        setting = Setting(target, scene.box, Cutter(scene.box))
        children = walk(_Walk(lacking, setting, diagnostics), baked(scene.children))
        return replace(scene, children=children)

    root = scene.children[0] if len(scene.children) == 1 else None
    if remedies(target, "content"):
        scene = walked(tidied(scene), _Walk.downwards, "content")
    scene = tidied(replace(scene, children=with_mask_filters_folded(scene.children)))
    scene = _with_masks_rewritten(scene, target, rasterize, diagnostics)
    scene = walked(scene, _Walk.upwards, "masks", "layers")
    scene = walked(scene, _Walk.upwards, "shapes", "spelling")
    if target.is_svg or not isinstance(root, Group) or not root.transform.invertible:
        return scene
    # A writer takes the source's own units from the transform around the whole.
    inside = baked(scene.children, root.transform.inverse())
    return replace(scene, children=(Group(inside, root.transform),))


def _is_for_art(remedy: Remedy, target: Target) -> bool:
    can_leave_out = remedy.rule.left_out and not target.is_svg
    return bool(can_leave_out) or any(rewrite.of_art for rewrite in remedy.rewrites)


def _uses(remedy: Remedy, node: Node) -> bool:
    return bool(remedy.rule.in_art and remedy.rule.in_art(node))


def _with_masks_rewritten(
    scene: Scene, target: Target, rasterize: bool, diagnostics: Diagnostics
) -> Scene:
    found = (r.of_scene for remedy in remedies(target, "masks") for r in remedy.rewrites)
    rewrite = next(filter(None, found), None)
    if rewrite is None:
        return scene
    heard = Diagnostics(diagnostics.file, rule="masks")
    scene = rewrite(scene, target, rasterize, heard)
    # In other formats no mask can stay: it is worked in with the layers, or reported there.
    diagnostics.extend(tuple(d for d in heard.all() if target.is_svg or d.code != "mask-kept"))
    return scene


class _Walk:
    """Over baked nodes, with the remedies of one stage."""

    def __init__(self, lacking: list[Remedy], setting: Setting, diagnostics: Diagnostics) -> None:
        self._lacking, self._diagnostics = lacking, diagnostics
        self._setting = setting._replace(lowered=self.downwards)

    def downwards(self, nodes: Sequence[Node], area: Box | None = None) -> tuple[Node, ...]:
        """Each node before its children, as what replaces it may need rewrites of its own."""
        setting = self._setting._replace(area=area or self._setting.area)
        done: list[Node] = []
        for node in nodes:
            if not node.bounds.overlaps(setting.area):
                continue
            result = self._rewritten(node, setting)
            if result != [node]:
                done += self.downwards(baked(result), area)
            elif isinstance(node, Group) and not node.filters:
                inner = setting._replace(area=setting.area.intersection(node.bounds))
                mask = node.mask and self._with_shapes_rewritten(node.mask, inner)
                children = self.downwards(node.children, inner.area)
                done.append(replace(node, children=children, mask=mask))
            else:
                done.append(node)
        return tuple(done)

    def _with_shapes_rewritten(self, mask: Value, setting: Setting) -> Any:
        """The filters and bitmaps in a mask stay, as the mask is then traced as a whole."""
        is_leaf = lambda v: isinstance(v, Shape) or (isinstance(v, Group) and bool(v.filters))
        done: dict[Value, Value] = {}
        for value in postorder([mask], lambda value: () if is_leaf(value) else parts(value)):
            if isinstance(value, Shape):
                result = self._rewritten(value, setting)
                done[value] = result[0] if len(result) == 1 else Group(tuple(result))
            else:
                inside = [] if is_leaf(value) else [done[part] for part in parts(value)]
                done[value] = with_parts(value, inside) if inside else value
        return done[mask]

    def upwards(self, nodes: Sequence[Node], backdrop: Backdrop = tuple) -> tuple[Node, ...]:
        """Each node after its children, so that a group's effect meets plain shapes."""
        done: list[Node] = []
        so_far: Backdrop = lambda: (*backdrop(), *done)
        setting = self._setting._replace(backdrop=so_far)
        for node in nodes:
            if isinstance(node, Group) and not node.filters:
                children = self.upwards(node.children, tuple if node.is_layer else so_far)
                node = replace(node, children=children)
            done += self._rewritten(node, setting)
        return tuple(done)

    def _rewritten(self, node: Node, setting: Setting) -> list[Node]:
        nodes = [node]
        for remedy in self._lacking:
            nodes = [
                new
                for old in nodes
                for new in (self._remedied(remedy, old, setting) if _uses(remedy, old) else [old])
            ]
        return nodes

    def _remedied(self, remedy: Remedy, node: Node, setting: Setting) -> Sequence[Node]:
        rule = remedy.rule
        named = node.mask if isinstance(node, Group) and node.mask and rule.on_mask else node
        what = f'{rule.summary} ("{named.name}")' if named.name else rule.summary

        def report(code: str, why: str) -> None:
            advice = "change it in the editor, or write a bitmap"
            self._diagnostics.of_rule(rule.name).add(code, what, why, line=node.line, advice=advice)

        setting, causes = setting._replace(leave_out=lambda why: report("target-lacks", why)), []
        for rewrite in remedy.rewrites:
            if not rewrite.of_art:
                continue
            try:
                result = rewrite.of_art(node, setting)
                _check(rewrite, node, result, setting)
            except (Inexact, BooleanError) as error:
                causes.append(str(error))
                continue
            if rewrite.approximates and result:
                report("target-approximates", rewrite.told_after(causes))
            return result
        if setting.target.is_svg or not rule.left_out:
            return [node]
        why = ", and ".join(filter(None, causes)) or f"{setting.target.title} cannot draw it"
        report("target-lacks", why)
        return rule.left_out(node)


def _check(rewrite: Rewrite, node: Node, result: Sequence[Node], setting: Setting) -> None:
    """Shapes that are cut along each other take many booleans, of which one may go wrong."""
    if rewrite.approximates or rewrite.effect in ("", "filter") or not isinstance(node, Group):
        return
    if rewrite.effect == "opacity" and len(list(shapes_in([node]))) < 2:
        return
    under = tuple(setting.backdrop()) if node.blend != "normal" else ()
    box = Box.around(each.bounds for each in (node, *result)).intersection(setting.area)
    if not box.is_empty:
        before, after, grid = (*under, node), (*under, *result), Grid.over(box, setting.area)
        if persistent_differences(before, after, *grid, _CHECK_TOLERANCE).any():
            raise BooleanError("its shapes could not be cut apart")
