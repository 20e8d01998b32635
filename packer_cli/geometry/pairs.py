"""Which boxes of one set overlap which of another, found through a grid rather than pair by pair."""

import numpy as np

from packer_cli.geometry.boxes import Ints

MAX_CELLS_PER_BOX = 16  # on average
MAX_CELLS_PER_SIDE = 1 << 20  # keeps a cell's number within 64 bits


def overlapping_pairs(low: Ints, high: Ints, other_low: Ints, other_high: Ints) -> tuple[Ints, Ints]:
    """Indices into the first set and into the other, sorted, of each two boxes that share some volume."""
    count = len(low)
    if not count or not len(other_low):
        return np.zeros(0, np.int64), np.zeros(0, np.int64)
    first, last = _grid_spans(np.vstack((low, other_low)), np.vstack((high, other_high)))
    box, cell = _covered_cells(first, last)
    number = np.ravel_multi_index(tuple(cell.T), tuple(last.max(axis=0) + 1))
    split = np.searchsorted(box, count)
    own, others = _equal_pairs(number[:split], number[split:])
    one, other = box[own], box[split + others]
    # Two boxes may share several cells: count them in the one where their overlap starts.
    once = (cell[own] == np.maximum(first[one], first[other])).all(axis=1)
    one, other = one[once], other[once] - count
    overlaps = np.flatnonzero(((low[one] < other_high[other]) & (high[one] > other_low[other])).all(axis=1))
    overlaps = overlaps[np.lexsort((other[overlaps], one[overlaps]))]
    return one[overlaps], other[overlaps]


def _grid_spans(low: Ints, high: Ints) -> tuple[Ints, Ints]:
    """Each box's first and last cell, in a grid as fine as the typical box allows."""
    origin = low.min(axis=0)
    finest = (high.max(axis=0) - origin) // MAX_CELLS_PER_SIDE + 1
    side = np.maximum(np.median(high - low, axis=0).astype(np.int64), finest)
    while True:
        first, last = (low - origin) // side, (high - 1 - origin) // side
        if (last - first + 1).prod(axis=1).mean() <= MAX_CELLS_PER_BOX:
            return first, last
        side[np.argmax((last - first).sum(axis=0))] *= 2


def _covered_cells(first: Ints, last: Ints) -> tuple[Ints, Ints]:
    """A row for each cell of each box: the box's index, and the cell's place on each axis."""
    span = last - first + 1
    box, step = _spread(span.prod(axis=1))
    cell = first[box]
    for axis in range(span.shape[1]):
        step, along = np.divmod(step, span[box, axis])
        cell[:, axis] += along
    return box, cell


def _equal_pairs(left: Ints, right: Ints) -> tuple[Ints, Ints]:
    """Every i and j for which left[i] == right[j]."""
    order = np.argsort(right)
    start, end = np.searchsorted(right[order], left, "left"), np.searchsorted(right[order], left, "right")
    index, step = _spread(end - start)
    return index, order[start[index] + step]


def _spread(counts: Ints) -> tuple[Ints, Ints]:
    """For counts of 2, 0 and 3: the indices 0 0 2 2 2, and the steps 0 1 0 1 2."""
    index = np.repeat(np.arange(len(counts)), counts)
    return index, np.arange(len(index)) - (np.cumsum(counts) - counts)[index]


def components(count: int, first: Ints, second: Ints) -> Ints:
    """A label for each of so many boxes. Those that the pairs join, directly or not, have the same."""
    labels = np.arange(count)
    while (labels[first] != labels[second]).any():
        np.minimum.at(labels, first, labels[second])
        np.minimum.at(labels, second, labels[first])
        labels = labels[labels]
    return labels
