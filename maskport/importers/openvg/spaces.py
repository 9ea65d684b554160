"""Between sRGB and the values that a surface blends: linear light, or grey.

The IR blends whatever values it is given. So art for a linear surface is held in linear values,
under one filter that encodes the result.
"""

from dataclasses import replace

import numpy as np

from maskport.geometry import Box
from maskport.geometry.arrays import Array
from maskport.io.openvg.pixel_formats import LUMINANCE, Format
from maskport.ir import ONE, Filter, Geometry, Group, Node
from maskport.ir import filters as f
from maskport.ir.masks import intersect
from maskport.passes.recolor import changed_nodes
from maskport.raster.color import decode_srgb, encode_srgb


def _transfer(levels: Array) -> f.Primitive:
    table = f.Transfer("table", tuple(levels.round(5).tolist()))
    return f.Primitive(f.ComponentTransfer((table, table, table, f.Transfer())))


_ENCODE = _transfer(encode_srgb(np.linspace(0, 1, 256)))
_DECODE = _transfer(decode_srgb(np.linspace(0, 1, 256)))
_GREY = f.Primitive(f.ColorMatrix((*LUMINANCE, 0, 0) * 3 + (0, 0, 0, 1, 0)), linear=True)


def decoded(planes: Array) -> Array:
    """For straight colour planes."""
    return np.concatenate((decode_srgb(planes[:3]), planes[3:]))


def encoded(planes: Array) -> Array:
    return np.concatenate((encode_srgb(planes[:3]), planes[3:]))


def values_for(planes: Array, fmt: Format) -> Array:
    """Straight sRGB planes as the values of a surface."""
    if "L" not in fmt.channels:
        return decoded(planes) if fmt.linear else planes
    grey = np.tensordot(LUMINANCE, decode_srgb(planes[:3]), 1)
    return np.stack([grey if fmt.linear else encode_srgb(grey)] * 3 + [planes[3]])


def node_for(node: Node, fmt: Format) -> Node:
    """One draw in sRGB, as the values of a surface."""
    is_grey = "L" in fmt.channels
    if not (fmt.linear or is_grey):
        return node
    if not isinstance(node, Group):
        return changed_nodes([node], lambda planes: values_for(planes, fmt))[0]
    if [effect.primitives for effect in node.filters] == [(_ENCODE,)] and not is_grey:
        region = Geometry.of_box(node.filters[0].region)
        return replace(node, filters=(), mask=intersect(node.mask or ONE, region))
    if not node.filters and (len(node.children) < 2 or node.reads_backdrop):
        return replace(node, children=tuple(node_for(child, fmt) for child in node.children))
    # Its parts were blended elsewhere, so only their result may be converted.
    steps = [_GREY] * is_grey + [_DECODE] * fmt.linear
    effects = tuple(Filter(node.content_bounds.on_pixels(), (step,)) for step in steps)
    return replace(node, filters=node.filters + effects)


def shown(nodes: tuple[Node, ...], fmt: Format, box: Box) -> tuple[Node, ...]:
    """The values of a surface, in sRGB."""
    if not (fmt.linear and nodes):
        return nodes
    return (Group(nodes, filters=(Filter(box, (_ENCODE,)),)),)
