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

from maskport.geometry.arrays import Array, expand, first_of_runs, running_sum

STRIPS = 16
_STRIP_BITS = 12
STRIP = 1 << _STRIP_BITS
ROW = STRIPS * STRIP
"""The height of a row in the units of y. Rounding to these is far below one level of 255."""
NONZERO, EVEN_ODD = -1, 1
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
    rule: Array
    """These three are for each owner. What lies beyond its sides lands on them. A winding number
    is inside if it shares a bit with the rule."""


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
    rule: Array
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
    origin = running_sum(counts) - 1 - clusters.last

    weight = pieces.yb - pieces.ya
    parts = [_plain_steps(pieces, weight, cluster_of, clusters, origin)]
    for kept in _tangled_pieces(weight, cluster_of, clusters):
        parts.append(_tangled_steps(lines, pieces, kept, cluster_of.take(kept), clusters, origin))
    cell, into, step = map(np.concatenate, zip(*parts)) if parts[1:] else parts[0]
    change, missed = np.bincount(cell, step), np.bincount(cell, step * into)
    cell = np.logical_or(change, missed).nonzero()[0]
    cluster = np.arange(len(counts)).repeat(counts).take(cell)
    after = running_sum(change.take(cell))
    column = cell - origin.take(cluster)
    return clusters.line.take(cluster), column, (after - missed.take(cell)) / ROW, after / ROW


def _pieces(lines: Lines, edge: Array, first_row: Array, rows: Array, band: Band) -> _Pieces:
    y0, y1 = lines.y0.take(edge), lines.y1.take(edge)
    # The pieces of a rising edge come from the bottom up, to stay in drawing order.
    rising = (y1 < y0).astype(np.intp)
    way = 1 - rising - rising
    shift = first_row + rising * (rows - 1) - way * (running_sum(rows) - rows)
    item = np.arange(len(edge)).repeat(rows)
    row = np.arange(len(item)) * way.take(item) + shift.take(item)
    line = (lines.owner.take(edge) * band.rows - band.top).take(item) + row
    edge, top = edge.take(item), row.astype(np.float64) * ROW
    bottom = top + ROW
    ya = np.minimum(np.maximum(y0.take(item), top), bottom)
    yb = np.minimum(np.maximum(y1.take(item), top), bottom)
    xa, xb = lines.x_at(edge, ya, yb)
    xb += lines.level_run.take(edge)
    return _Pieces(edge, line, xa, ya, xb, yb)


def _clusters(pieces: _Pieces, band: Band) -> tuple[Array, _Clusters]:
    """Each piece's cluster, and the clusters."""
    _, line, xa, ya, xb, yb = pieces
    starts = first_of_runs(line)
    starts[1:] |= (ya[1:] != yb[:-1]) | (abs(xa[1:] - xb[:-1]) > _HAIR)
    chain, first = running_sum(starts.astype(np.intp)) - 1, starts.nonzero()[0]
    left = xa.take(first)
    right = left.copy()
    np.minimum.at(left, chain, xb)
    np.maximum.at(right, chain, xb)

    # With the line above the x, one sort orders the chains and one running maximum merges them.
    shift = (band.width + 2 * _MARGIN).bit_length() + _X_BITS
    base, most = line.take(first) << shift, band.width + 2 * _MARGIN - 1.0
    low, high = [
        (np.minimum(np.maximum(x, 1.0), most) * _X_UNIT).astype(np.int64) + base
        for x in (left + (_MARGIN - 2 * _HAIR), right + _MARGIN)
    ]
    order = low.argsort(kind="stable")
    low, high = low.take(order), np.maximum.accumulate(high.take(order)) + 1
    apart = np.empty(len(order) + 1, bool)
    apart[0] = apart[-1] = True
    np.greater(low[1:], high[:-1], out=apart[1:-1])
    cluster_of = np.empty(len(order), np.intp)
    cluster_of[order] = running_sum(apart[:-1].astype(np.intp)) - 1
    cluster_of = cluster_of.take(chain)
    bounds = apart.nonzero()[0]
    opening, stop = bounds[:-1], bounds[1:]
    low, high = low.take(opening), high.take(stop - 1)

    weight = yb - ya
    change = np.rint(np.bincount(cluster_of, weight) / ROW).astype(np.int64)
    # Plain, if it passes each height once; or if it is one curve that passes each x once, or is
    # only the two sides of a corner. Two chains are one curve where a subpath starts, which leaves
    # each with an end inside the row.
    upright = (np.bincount(cluster_of, abs(weight)) == ROW) & (change != 0)
    is_loose = np.bincount(chain, weight).astype(np.int64) & (ROW - 1) != 0
    flat = stop - opening == 1 + is_loose.take(order.take(opening))
    run = abs(xb - xa)
    is_corner = np.bincount(cluster_of, np.logical_or(run, weight)) <= 2
    flat &= is_corner | (np.bincount(cluster_of, run) * _X_UNIT <= high - low)
    side = np.where(change, change, -np.sign(np.bincount(cluster_of, weight * (xa + xb))))

    line = low >> shift
    owner = line // band.rows
    left, right = band.left.take(owner), band.right.take(owner)
    origin = (line << (shift - _X_BITS)) + _MARGIN
    first = np.minimum(np.maximum((low >> _X_BITS) - origin, left), right)
    last = np.minimum(np.maximum((high >> _X_BITS) - origin, left), right)
    return cluster_of, _Clusters(
        line, left.astype(float), right.astype(float), band.rule.take(owner), first, last,
        running_sum(change) - change, change, side.astype(np.int64), ~(upright | flat),
    )  # fmt: skip


def _plain_steps(
    pieces: _Pieces, weight: Array, cluster_of: Array, clusters: _Clusters, origin: Array
) -> tuple[Array, Array, Array]:
    """Steps of coverage: each one's cell, how far into it the step lies, and its height."""
    here, there = clusters.winding, clusters.winding + clusters.side
    gain = np.sign(abs(there & clusters.rule)) - np.sign(abs(here & clusters.rule))
    gain[clusters.tangled] = 0
    weight = weight * (gain * clusters.side).astype(np.float64).take(cluster_of)
    kept = (weight != 0).nonzero()[0]
    cluster = cluster_of.take(kept)
    sides = clusters.left.take(cluster), clusters.right.take(cluster)
    cluster, x, step = _split_at_columns(
        cluster, pieces.xa.take(kept), pieces.xb.take(kept), weight.take(kept), *sides
    )
    column = np.floor(x)
    return origin.take(cluster) + column.astype(np.intp), x - column, step


def _tangled_pieces(weight: Array, cluster_of: Array, clusters: _Clusters) -> list[Array]:
    """Their indices, in batches of whole clusters."""
    kept = (clusters.tangled.take(cluster_of) & (weight != 0)).nonzero()[0]
    if len(kept) <= _PIECES_PER_BATCH:
        return [kept] if len(kept) else []
    kept = kept.take(cluster_of.take(kept).argsort(kind="stable"))
    cluster = cluster_of.take(kept)
    cuts = sorted({len(kept), *cluster.searchsorted(cluster[::_PIECES_PER_BATCH]).tolist()})
    return [kept[a:b] for a, b in zip(cuts, cuts[1:])]


def _tangled_steps(
    lines: Lines, pieces: _Pieces, kept: Array, cluster: Array, clusters: _Clusters, origin: Array
) -> tuple[Array, Array, Array]:
    """As `_plain_steps`, for the pieces that are kept. A *lane* is one strip of one cluster."""
    lowest = cluster[cluster.argmin()]
    present = np.minimum(np.bincount(cluster - lowest), 1)
    tangled, ya, yb = present.nonzero()[0] + lowest, pieces.ya.take(kept), pieces.yb.take(kept)
    first = np.floor(np.minimum(ya, yb) / STRIP)
    counts = (np.ceil(np.maximum(ya, yb) / STRIP) - first).astype(np.intp)
    piece, strip = expand(counts, first.astype(np.intp))
    top = strip.astype(np.float64) * STRIP
    bottom = top + STRIP
    ya = np.minimum(np.maximum(ya.take(piece), top), bottom)
    yb = np.minimum(np.maximum(yb.take(piece), top), bottom)
    xa, xb = lines.x_at(pieces.edge.take(kept).take(piece), ya, yb)
    lane = ((running_sum(present) - 1) * STRIPS).take(cluster - lowest).take(piece)
    lane += strip & (STRIPS - 1)
    cluster = cluster.take(piece)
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
    start = (running_sum(last - clusters.first.take(of_lane) + 1) - 1 - last) << _X_BITS
    keys = (np.rint(x * _X_UNIT).astype(np.int64) + start.take(lane)) << _WEIGHT_BITS
    keys += (weight + STRIP).astype(np.int64)
    keys.sort()
    weight = (keys & ((1 << _WEIGHT_BITS) - 1)) - STRIP
    lane = np.arange(len(of_lane)).repeat(np.bincount(lane, minlength=len(of_lane)))

    # The running sum goes on from lane to lane, so take off what all earlier lanes left.
    change = clusters.change.take(of_lane)
    base = (clusters.winding.take(of_lane) - running_sum(change) + change) * STRIP
    after = running_sum(weight) + base.take(lane)
    before = after - weight
    if EVEN_ODD in clusters.rule.take(tangled).tolist():
        folding = (clusters.rule.take(of_lane) * STRIP | (STRIP - 1)).take(lane)
        before, after = [((winding + STRIP) & folding) - STRIP for winding in (before, after)]
    step = np.minimum(abs(after), STRIP) - np.minimum(abs(before), STRIP)
    shown = (step != 0).nonzero()[0]
    place = keys.take(shown) >> _WEIGHT_BITS
    place += ((origin.take(of_lane) << _X_BITS) - start).take(lane.take(shown))
    return place >> _X_BITS, (place & (_X_UNIT - 1)) / _X_UNIT, step.take(shown)


def _split_at_columns(
    tag: Array, xa: Array, xb: Array, weight: Array, left: Array, right: Array
) -> tuple[Array, Array, Array]:
    """Cut pieces that span several pixel columns: each part's tag, middle and weight."""
    x0, x1 = np.minimum(xa, xb), np.maximum(xa, xb)
    middle = np.minimum(np.maximum((x0 + x1) * 0.5, left), right)
    first = np.floor(x0)
    wide = (first + 1.0 < x1).nonzero()[0]
    if not len(wide):
        return tag, middle, weight
    x0, x1, left, right = x0.take(wide), x1.take(wide), left.take(wide), right.take(wide)
    beside = left - 1.0
    first = np.minimum(np.maximum(first.take(wide), beside), right)
    counts = (np.minimum(np.maximum(np.floor(x1), beside), right) - first).astype(np.intp) + 1
    piece, column = expand(counts, first)
    whole, ends = weight.take(wide), running_sum(counts) - 1
    rate, x0 = whole / (x1 - x0), x0.take(piece)
    stop = np.minimum(column + 1, x1.take(piece))
    reached = np.rint((stop - x0) * rate.take(piece))
    reached[ends] = 0
    share = reached.copy()
    share[ends] = whole
    share[1:] -= reached[:-1]
    centre = (np.maximum(column, x0) + stop) * 0.5
    centre = np.minimum(np.maximum(centre, left.take(piece)), right.take(piece))
    weight[wide] = 0
    return (
        np.concatenate((tag, tag.take(wide).take(piece))),
        np.concatenate((middle, centre)),
        np.concatenate((weight, share)),
    )
