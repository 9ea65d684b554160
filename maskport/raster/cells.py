r"""From edges to the area that they enclose in each pixel of some rows.

Adding up signed areas is exact for a simple path, but wrong where a path overlaps itself. Sampling
on sub-scanlines handles overlap, but jumps when an edge crosses a sample row, so a rounded
coordinate would change pixels. This takes the first where it is exact, which is nearly everywhere:

             ──\──────────\────/──────\──/────    A *piece* is an edge's part in one row.
    one row     \          \__/        \/         A *chain* is pieces that follow on.
             ────\─────────────────────/\─────    A *cluster* is chains that overlap in x.
               plain       plain     tangled

Between clusters the winding number is whole and the same all the way down the row. A *plain*
cluster is one curve that cannot cross itself. It parts two winding numbers, so its signed area
counts once, negatively or not at all. A *tangled* one is cut into 16 strips, in which each piece
weighs the share of the strip's height that it spans. Sorted by x, the running sum of weights is the
strip's mean winding number, and the fill rule is applied to that. This is within a strip's height
of the true area, and for a plain cluster it would give the exact one. So coverage is continuous in
every coordinate.

Heights are whole numbers, so their sums are exact and no pixel depends on what else is scanned.
"""

from typing import NamedTuple

import numpy as np

from maskport.geometry.arrays import Array, expand, first_of_runs

STRIPS = 16
_STRIP_BITS = 12
STRIP = 1 << _STRIP_BITS
ROW = STRIPS * STRIP
"""The height of a row in the units of y. Rounding to these is far below one level of 255."""
_X_BITS = 10
_X_UNIT = 1 << _X_BITS
_WEIGHT_BITS = _STRIP_BITS + 2
# Chains are told apart this many pixels beyond the window, so that a part of a picture is
# scanned as the whole is.
_MARGIN = 1 << 12
# In pixels: more than the error of arithmetic, and too little to matter.
_HAIR = 1e-7
# Cut into strips, this many pieces still fit the processor's cache.
_PIECES_PER_BATCH = 1 << 11


class Lines(NamedTuple):
    """Edges in drawing order, with x in pixels from the window's left and y in units."""

    owner: Array
    y0: Array
    y1: Array
    anchor_x: Array
    anchor_y: Array
    slope: Array
    level_run: Array
    """How far a level edge goes, as it has no slope; zero for all others."""

    def x_at(self, edge: Array, *heights: Array) -> list[Array]:
        x, y, slope = self.anchor_x.take(edge), self.anchor_y.take(edge), self.slope.take(edge)
        return [(height - y) * slope + x for height in heights]


class Band(NamedTuple):
    top: int
    rows: int
    width: int
    left: Array
    right: Array
    even_odd: Array
    """These three are for each owner. What lies beyond its sides lands on them."""


class _Pieces(NamedTuple):
    edge: Array
    line: Array
    """Owner times the band's rows, plus the row in the band."""
    xa: Array
    ya: Array
    xb: Array
    yb: Array


class _Clusters(NamedTuple):
    """In the order of their lines, and from left to right."""

    line: Array
    left: Array
    right: Array
    even_odd: Array
    first: Array
    last: Array
    """The columns that it reaches."""
    winding: Array
    """To its left."""
    change: Array
    """Of the winding, from its left to its right."""
    side: Array
    """For a plain one, by how much the winding differs on its other side."""
    tangled: Array


def cells_of(
    lines: Lines, edge: Array, first_row: Array, rows: Array, band: Band
) -> tuple[Array, Array, Array, Array]:
    """Scan these edges, each over some rows. For each pixel where coverage changes: its line, its
    column, its coverage, and that of the pixels after it."""
    pieces = _pieces(lines, edge, first_row, rows, band)
    cluster_of, clusters = _clusters(pieces, band)
    # Each cluster gets a cell for each of its columns. Neighbours may share one.
    counts = clusters.last - clusters.first + 1
    counts[1:] -= (clusters.line[1:] == clusters.line[:-1]) & (
        clusters.first[1:] == clusters.last[:-1]
    )
    origin = counts.cumsum() - 1 - clusters.last

    parts = [_plain_steps(pieces, cluster_of, clusters, origin)]
    for kept in _tangled_pieces(pieces, cluster_of, clusters):
        some = _Pieces(*[column.take(kept) for column in pieces])
        parts.append(_tangled_steps(lines, some, cluster_of.take(kept), clusters, origin))
    cell, into, step = map(np.concatenate, zip(*parts))
    change, missed = np.bincount(cell, step), np.bincount(cell, step * into)
    cell = ((change != 0) | (missed != 0)).nonzero()[0]
    cluster = np.arange(len(counts)).repeat(counts).take(cell)
    after = change.take(cell).cumsum()
    column = cell - origin.take(cluster)
    return clusters.line.take(cluster), column, (after - missed.take(cell)) / ROW, after / ROW


def _pieces(lines: Lines, edge: Array, first_row: Array, rows: Array, band: Band) -> _Pieces:
    y0, y1 = lines.y0.take(edge), lines.y1.take(edge)
    # The pieces of a rising edge come from the bottom up, to stay in drawing order.
    ends = rows.cumsum()
    rising = y1 < y0
    shift = np.where(rising, first_row + ends - 1, first_row + rows - ends)
    item = np.arange(len(edge)).repeat(rows)
    row = np.arange(len(item)) * np.where(rising, -1, 1).take(item) + shift.take(item)
    edge, top = edge.take(item), row * float(ROW)
    bottom = top + ROW
    ya = np.minimum(np.maximum(y0.take(item), top), bottom)
    yb = np.minimum(np.maximum(y1.take(item), top), bottom)
    xa, xb = lines.x_at(edge, ya, yb)
    xb += lines.level_run.take(edge)
    return _Pieces(edge, lines.owner.take(edge) * band.rows + (row - band.top), xa, ya, xb, yb)


def _clusters(pieces: _Pieces, band: Band) -> tuple[Array, _Clusters]:
    """Each piece's cluster, and the clusters."""
    _, line, xa, ya, xb, yb = pieces
    starts = first_of_runs(line)
    starts[1:] |= (ya[1:] != yb[:-1]) | (np.abs(xa[1:] - xb[:-1]) > _HAIR)
    chain, first = starts.cumsum() - 1, starts.nonzero()[0]
    ends = np.empty((2, len(first)))
    ends[:] = xa.take(first)
    np.minimum.at(ends[0], chain, xb)
    np.maximum.at(ends[1], chain, xb)
    ends[0] -= 2 * _HAIR

    # With the line above the x, one sort orders the chains and one running maximum merges them.
    shift = (band.width + 2 * _MARGIN).bit_length() + _X_BITS
    np.maximum(ends, 1 - _MARGIN, out=ends)
    np.minimum(ends, band.width + _MARGIN - 1, out=ends)
    keys = ((ends + _MARGIN) * _X_UNIT).astype(np.int64) + (line.take(first) << shift)
    order = keys[0].argsort(kind="stable")
    keys = keys.take(order, axis=1)
    low, high = keys[0], np.maximum.accumulate(keys[1]) + 1
    apart = np.empty(len(order) + 1, bool)
    apart[0] = apart[-1] = True
    np.greater(low[1:], high[:-1], out=apart[1:-1])
    cluster_of = np.empty(len(order), np.intp)
    cluster_of[order] = apart[:-1].cumsum() - 1
    cluster_of = cluster_of.take(chain)
    bounds = apart.nonzero()[0]
    opening, stop = bounds[:-1], bounds[1:]
    low, high = low.take(opening), high.take(stop - 1)

    weight = yb - ya
    change = np.rint(np.bincount(cluster_of, weight) / ROW).astype(np.int64)
    # Plain, if it passes each height once; or if it is one curve that passes each x once. Two
    # chains are one curve where a subpath starts, which leaves each with an end inside the row.
    upright = (np.bincount(cluster_of, np.abs(weight)) == ROW) & (change != 0)
    is_loose = np.bincount(chain, weight).astype(np.int64) & (ROW - 1) != 0
    flat = stop - opening == 1 + is_loose.take(order.take(opening))
    flat &= np.bincount(cluster_of, np.abs(xb - xa)) * _X_UNIT <= high - low
    side = np.where(change, change, -np.sign(np.bincount(cluster_of, weight * (xa + xb))))

    line = low >> shift
    owner = line // band.rows
    left, right = band.left.take(owner), band.right.take(owner)
    origin = (line << (shift - _X_BITS)) + _MARGIN
    first = np.minimum(np.maximum((low >> _X_BITS) - origin, left), right)
    last = np.minimum(np.maximum((high >> _X_BITS) - origin, left), right)
    return cluster_of, _Clusters(
        line, left.astype(float), right.astype(float), band.even_odd.take(owner), first, last,
        change.cumsum() - change, change, side.astype(np.int64), ~(upright | flat),
    )  # fmt: skip


def _plain_steps(
    pieces: _Pieces, cluster_of: Array, clusters: _Clusters, origin: Array
) -> tuple[Array, Array, Array]:
    """Steps of coverage: each one's cell, how far into it the step lies, and its height."""
    here, there = clusters.winding, clusters.winding + clusters.side
    bits = np.where(clusters.even_odd, 1, -1)
    gain = np.subtract((there & bits) != 0, (here & bits) != 0, dtype=np.float64)
    weight = (pieces.yb - pieces.ya) * (gain * clusters.side * ~clusters.tangled).take(cluster_of)
    kept = (weight != 0).nonzero()[0]
    cluster = cluster_of.take(kept)
    sides = clusters.left.take(cluster), clusters.right.take(cluster)
    cluster, x, step = _split_at_columns(
        cluster, pieces.xa.take(kept), pieces.xb.take(kept), weight.take(kept), *sides
    )
    column = np.floor(x)
    return origin.take(cluster) + column.astype(np.intp), x - column, step


def _tangled_pieces(pieces: _Pieces, cluster_of: Array, clusters: _Clusters) -> list[Array]:
    """Their indices, in batches of whole clusters."""
    kept = (clusters.tangled.take(cluster_of) & (pieces.ya != pieces.yb)).nonzero()[0]
    if len(kept) <= _PIECES_PER_BATCH:
        return [kept] if len(kept) else []
    kept = kept.take(cluster_of.take(kept).argsort(kind="stable"))
    cluster = cluster_of.take(kept)
    cuts = sorted({len(kept), *cluster.searchsorted(cluster[::_PIECES_PER_BATCH]).tolist()})
    return [kept[a:b] for a, b in zip(cuts, cuts[1:])]


def _tangled_steps(
    lines: Lines, pieces: _Pieces, cluster_of: Array, clusters: _Clusters, origin: Array
) -> tuple[Array, Array, Array]:
    """As `_plain_steps`. A *lane* is one strip of one cluster."""
    lowest = cluster_of.min()
    present = np.bincount(cluster_of - lowest) > 0
    tangled, ya, yb = present.nonzero()[0] + lowest, pieces.ya, pieces.yb
    first = np.floor(np.minimum(ya, yb) / STRIP)
    piece, rank = expand((np.ceil(np.maximum(ya, yb) / STRIP) - first).astype(np.intp))
    strip = first.astype(np.int64).take(piece) + rank
    top = strip * float(STRIP)
    bottom = top + STRIP
    ya = np.minimum(np.maximum(ya.take(piece), top), bottom)
    yb = np.minimum(np.maximum(yb.take(piece), top), bottom)
    xa, xb = lines.x_at(pieces.edge.take(piece), ya, yb)
    cluster = cluster_of.take(piece)
    lane = ((present.cumsum() - 1) * STRIPS).take(cluster - lowest) + (strip & (STRIPS - 1))
    sides = clusters.left.take(cluster), clusters.right.take(cluster)
    lane, x, weight = _split_at_columns(lane, xa, xb, yb - ya, *sides)

    # Sorting one packed integer is several times faster than an argsort. The lanes are laid end
    # to end, each as wide as its cluster, and a piece's place is where it lies along them all:
    #
    #      63                           24 23          14 13                 0
    #     ┌───────────────────────────────┬──────────────┬────────────────────┐
    #     │ lane's start + column in lane │ x in column  │   weight + STRIP   │
    #     └───────────────────────────────┴──────────────┴────────────────────┘
    #      ╰──────────────────── place ─────────────────╯  0 to 2 STRIP, so that
    #                                         _X_BITS      it borrows from no other
    of_lane = tangled.repeat(STRIPS)
    last = clusters.last.take(of_lane)
    start = ((last - clusters.first.take(of_lane) + 1).cumsum() - 1 - last) << _X_BITS
    keys = (np.rint(x * _X_UNIT).astype(np.int64) + start.take(lane)) << _WEIGHT_BITS
    keys += (weight + STRIP).astype(np.int64)
    keys.sort()
    weight = (keys & ((1 << _WEIGHT_BITS) - 1)) - STRIP
    lane = np.arange(len(of_lane)).repeat(np.bincount(lane, minlength=len(of_lane)))

    # The running sum goes on from lane to lane, so take off what all earlier lanes left.
    change = clusters.change.take(of_lane)
    base = (clusters.winding.take(of_lane) - change.cumsum() + change) * STRIP
    windings = np.empty((2, len(keys)), np.int64)
    np.add(weight.cumsum(), base.take(lane), out=windings[1])
    np.subtract(windings[1], weight, out=windings[0])
    even_odd = clusters.even_odd.take(of_lane)
    if even_odd.any():
        folding = np.where(even_odd, 2 * STRIP - 1, -1).take(lane)
        windings = ((windings + STRIP) & folding) - STRIP
    before, after = np.minimum(np.abs(windings), STRIP)
    shown = (after != before).nonzero()[0]
    place = keys.take(shown) >> _WEIGHT_BITS
    place += ((origin.take(of_lane) << _X_BITS) - start).take(lane.take(shown))
    return place >> _X_BITS, (place & (_X_UNIT - 1)) / _X_UNIT, (after - before).take(shown)


def _split_at_columns(
    tag: Array, xa: Array, xb: Array, weight: Array, left: Array, right: Array
) -> tuple[Array, Array, Array]:
    """Cut pieces that span several pixel columns: each part's tag, middle and weight."""
    x0, x1 = np.minimum(xa, xb), np.maximum(xa, xb)
    middle = np.minimum(np.maximum((x0 + x1) / 2, left), right)
    wide = (np.floor(x0) + 1 < x1).nonzero()[0]
    if not len(wide):
        return tag, middle, weight
    x0, x1, left, right = x0.take(wide), x1.take(wide), left.take(wide), right.take(wide)
    first, last = np.minimum(np.maximum(np.floor((x0, x1)), left - 1), right)
    counts = (last - first).astype(np.intp) + 1
    piece, rank = expand(counts)
    whole, ends = weight.take(wide), counts.cumsum() - 1
    rate = whole / (x1 - x0)
    column, x0 = first.take(piece) + rank, x0.take(piece)
    stop = np.minimum(column + 1, x1.take(piece))
    reached = np.rint((stop - x0) * rate.take(piece))
    reached[ends] = 0
    share = reached.copy()
    share[ends] = whole
    share[1:] -= reached[:-1]
    centre = (np.maximum(column, x0) + stop) / 2
    centre = np.minimum(np.maximum(centre, left.take(piece)), right.take(piece))
    weight[wide] = 0
    return (
        np.concatenate((tag, tag.take(wide).take(piece))),
        np.concatenate((middle, centre)),
        np.concatenate((weight, share)),
    )
