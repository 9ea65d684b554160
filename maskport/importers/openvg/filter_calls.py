"""OpenVG's image filters. They work on pixels; only luminance-to-alpha keeps vectors."""

from collections.abc import Callable

import numpy as np

from maskport.base import limits
from maskport.geometry import Box
from maskport.geometry.arrays import Array
from maskport.importers.openvg.context import Context, handler, named, require
from maskport.importers.openvg.image_calls import VGImage
from maskport.importers.openvg.memory import SHORT, UINT, Pointer
from maskport.io.openvg.enums import TILING_MODES
from maskport.io.openvg.pixel_formats import stored
from maskport.ir import Color, Content, Group, Node
from maskport.ir.masks import Channel
from maskport.ir.nodes import flood
from maskport.ir.paints import LUMA
from maskport.raster import picture
from maskport.raster.color import decode_srgb, encode_srgb


def _images(vg: Context, target: int, source: int) -> tuple[VGImage, VGImage]:
    a, b = vg.find(target, VGImage), vg.find(source, VGImage)
    require(a.storage is not b.storage or not a.place.overlaps(b.place))
    return a, b


def _in_filter_format(vg: Context, colors: Array, linear: bool) -> Array:
    if linear != vg.state["VG_FILTER_FORMAT_LINEAR"]:
        colors[..., :3] = (encode_srgb if linear else decode_srgb)(colors[..., :3])
    if vg.state["VG_FILTER_FORMAT_PREMULTIPLIED"]:
        colors[..., :3] *= colors[..., 3:]
    return colors


def _run(
    vg: Context,
    target: VGImage,
    source: VGImage,
    operation: Callable[[Array], Array],
    output: tuple[int, int] | None = None,
) -> None:
    """`output` says whether the result is linear and premultiplied, where the filter format does not."""
    box = target.box.intersection(source.box)
    limits.check("max_pixels", 16 * source.box.width * source.box.height, "the memory for a filter")
    vg.count_pixels(source.box)
    colors = _in_filter_format(
        vg, source.pixels(vg, source.box) / np.float32(255), source.format.linear
    )
    result = np.nan_to_num(operation(colors)[: int(box.height), : int(box.width)]).clip(0, 1)
    linear, premultiplied = output or (
        vg.state["VG_FILTER_FORMAT_LINEAR"],
        vg.state["VG_FILTER_FORMAT_PREMULTIPLIED"],
    )
    if premultiplied:
        result[..., :3] = np.minimum(result[..., :3], result[..., 3:]) / np.maximum(
            result[..., 3:], 1e-9
        )
    pixels = stored(result, bool(linear), target.format)
    written = [bool(vg.state["VG_FILTER_CHANNEL_MASK"] & bit) for bit in (8, 4, 2, 1)]
    if not all(written) and target.format.channels != "L":
        pixels = np.where(written, pixels, target.pixels(vg, box))
    target.put_pixels(vg, box, pixels, target.format)


def _is_opaque(nodes: tuple[Node, ...], box: Box) -> bool:
    return bool(picture(nodes, box)[..., 3].min() == 255)


def _luminance_to_alpha(vg: Context, target: VGImage, source: VGImage, matrix: Array) -> bool:
    """Keep the usual way of making a luminance mask as vectors, if that is what this is."""
    box = target.box.intersection(source.box)
    linear, premultiplied = (
        vg.state["VG_FILTER_FORMAT_LINEAR"],
        vg.state["VG_FILTER_FORMAT_PREMULTIPLIED"],
    )
    if (
        not (target.holds_vectors and source.has_vectors(box))
        or vg.state["VG_FILTER_CHANNEL_MASK"] & 15 != 15
        or matrix[:4, :3].any()
        or not np.allclose(matrix[:, 3], (*LUMA, 0, 0), atol=1e-3)
        or ((premultiplied or linear) and matrix[4, :3].any())
        or not (premultiplied or _is_opaque(source.nodes(box), box))
    ):
        return False
    source, color = source.frozen(), Color.clamped(*matrix[4, :3].tolist())
    channel: Channel = "linear-luminance" if linear else "luminance"
    target.put_nodes(
        box, lambda part: (Group((flood(part, color),), mask=Content(source.nodes(part), channel)),)
    )
    return True


@handler
def vgColorMatrix(vg: Context, dst: int, src: int, values: Pointer | None) -> None:
    target, source = _images(vg, dst, src)
    require(values is not None)
    assert values is not None
    matrix = np.reshape(values.floats(20), (5, 4))
    if not _luminance_to_alpha(vg, target, source, matrix):
        _run(vg, target, source, lambda colors: colors @ matrix[:4] + matrix[4])


def _convolved(
    vg: Context, colors: Array, kernels: list[Array], shift: tuple[int, int], tiling: str
) -> Array:
    """Apply kernels, indexed [y, x], one after the other."""
    height, width = colors.shape[:2]
    reach = [sum(kernel.shape[axis] - 1 for kernel in kernels) for axis in (0, 1)]
    ys, xs = np.arange(height + reach[0]) - shift[1], np.arange(width + reach[1]) - shift[0]
    work = sum(kernel.size for kernel in kernels) * len(ys) * len(xs)
    limits.check("max_pixels", work / 8, "the work of a convolution")
    fill = _in_filter_format(
        vg, np.array(Color.clamped(*vg.state["VG_TILE_FILL_COLOR"]), np.float32), False
    )
    colors = tiled(colors, xs[None, :], ys[:, None], tiling, fill)
    for kernel in kernels:
        rows, columns = (colors.shape[axis] - kernel.shape[axis] + 1 for axis in (0, 1))
        total = np.zeros((rows, columns, 4), np.float32)
        for (y, x), weight in np.ndenumerate(kernel[::-1, ::-1]):
            total += float(weight) * colors[y : y + rows, x : x + columns]
        colors = total
    return colors


def tiled(colors: Array, xs: Array, ys: Array, tiling: str, fill: Array) -> Array:
    """The colours at whole positions, which may lie outside."""

    def inside(index: Array, size: int) -> Array:
        if tiling == "VG_TILE_REFLECT":
            return np.minimum(index % (2 * size), 2 * size - 1 - index % (2 * size))
        return index % size if tiling == "VG_TILE_REPEAT" else index.clip(0, size - 1)

    rows, columns = inside(ys, colors.shape[0]), inside(xs, colors.shape[1])
    if tiling != "VG_TILE_FILL":
        return colors[rows, columns]
    return np.where(((rows == ys) & (columns == xs))[..., None], colors[rows, columns], fill)


def _kernel(vg: Context, values: Pointer | None, width: int, height: int, limit: str) -> Array:
    require(
        values is not None
        and min(width, height) > 0
        and max(width, height) <= vg.state[f"VG_MAX_{limit}_SIZE"]
    )
    assert values is not None
    return values.items(width * height, SHORT).reshape(width, height).T


@handler
def vgConvolve(
    vg: Context, dst: int, src: int, width: int, height: int, shift_x: int, shift_y: int,
    values: Pointer | None, scale: float, bias: float, tiling: int,
) -> None:  # fmt: skip
    images, mode = _images(vg, dst, src), named(TILING_MODES, tiling)
    kernels = [_kernel(vg, values, width, height, "KERNEL")]
    _run(vg, *images, lambda c: _convolved(vg, c, kernels, (shift_x, shift_y), mode) * scale + bias)


@handler
def vgSeparableConvolve(
    vg: Context, dst: int, src: int, width: int, height: int, shift_x: int, shift_y: int,
    across: Pointer | None, up: Pointer | None, scale: float, bias: float, tiling: int,
) -> None:  # fmt: skip
    images, mode = _images(vg, dst, src), named(TILING_MODES, tiling)
    kernels = [
        _kernel(vg, *each, "SEPARABLE_KERNEL") for each in ((across, width, 1), (up, 1, height))
    ]
    _run(vg, *images, lambda c: _convolved(vg, c, kernels, (shift_x, shift_y), mode) * scale + bias)


@handler
def vgGaussianBlur(vg: Context, dst: int, src: int, x: float, y: float, tiling: int) -> None:
    images, mode = _images(vg, dst, src), named(TILING_MODES, tiling)
    require(min(x, y) > 0 and max(x, y) <= vg.state["VG_MAX_GAUSSIAN_STD_DEVIATION"])
    limits.check("max_side", 3.5 * max(x, y), "the reach of a blur")
    rx, ry = int(3.5 * x) + 1, int(3.5 * y) + 1
    across, up = (np.exp(-0.5 * (np.arange(-r, r + 1) / s) ** 2) for r, s in ((rx, x), (ry, y)))
    kernels = [across[None, :] / across.sum(), up[:, None] / up.sum()]
    _run(vg, *images, lambda colors: _convolved(vg, colors, kernels, (rx, ry), mode))


def _indices(plane: Array) -> Array:
    return (plane * 255 + 0.5).astype(np.intp).clip(0, 255)


@handler
def vgLookup(
    vg: Context, dst: int, src: int, red: Pointer | None, green: Pointer | None, blue: Pointer | None,
    alpha: Pointer | None, linear: int, premultiplied: int,
) -> None:  # fmt: skip
    images = _images(vg, dst, src)
    tables = np.array([table.bytes_at(0, 256) for table in (red, green, blue, alpha) if table])
    require(len(tables) == 4)
    _run(
        vg,
        *images,
        lambda colors: tables[np.arange(4), _indices(colors)] / 255,
        (linear, premultiplied),
    )


@handler
def vgLookupSingle(
    vg: Context,
    dst: int,
    src: int,
    table: Pointer | None,
    channel: int,
    linear: int,
    premultiplied: int,
) -> None:
    target, source = _images(vg, dst, src)
    channel = {"L": 8, "A": 1}.get(source.format.channels, channel)
    require(table is not None and channel in (8, 4, 2, 1))
    assert table is not None
    entries = table.items(256, UINT).view(np.uint8).reshape(256, 4)[:, ::-1] / 255
    plane = (8, 4, 2, 1).index(channel)
    _run(
        vg,
        target,
        source,
        lambda colors: entries[_indices(colors[..., plane])],
        (linear, premultiplied),
    )
