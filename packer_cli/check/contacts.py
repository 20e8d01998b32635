"""Which piece rests on which, found through a grid on each height at which a top meets a base."""

from typing import NamedTuple

import numpy as np

from packer_cli.check.boxes import Boxes, Ints, X, Y, Z
from packer_cli.model.plan import Load

MAX_CELLS_PER_PIECE = 8  # on average
MAX_CELLS_PER_SIDE = 1 << 16  # keeps a cell's number, height included, within 64 bits


class Contacts(NamedTuple):
    """One entry for each pair of pieces, by upper and then lower index into the placements."""

    upper: Ints
    lower: Ints
    area: Ints  # square micrometres


def resting_contacts(load: Load) -> Contacts:
    return find_contacts(Boxes.of(load))


def find_contacts(boxes: Boxes) -> Contacts:
    count = len(boxes.line)
    if not count:
        return Contacts(*np.zeros((3, 0), np.int64))
    first, last = _grid_spans(boxes.low[:, :Z], boxes.high[:, :Z])
    piece, cell = _covered_cells(first, last)
    level = np.unique(np.concatenate((boxes.low[:, Z], boxes.high[:, Z])), return_inverse=True)[1]
    square = cell[:, X] * MAX_CELLS_PER_SIDE + cell[:, Y]
    bases, tops = (levels[piece] * MAX_CELLS_PER_SIDE**2 + square for levels in np.split(level, 2))
    base, top = _equal_pairs(bases, tops)
    upper, lower = piece[base], piece[top]
    # Two pieces may share several cells: count them in the one where their overlap starts.
    once = (cell[base] == np.maximum(first[upper], first[lower])).all(axis=1)
    upper, lower = upper[once], lower[once]
    start, end = contact_rectangles(boxes, upper, lower)
    touching = np.flatnonzero((end > start).all(axis=1))
    touching = touching[np.lexsort((lower[touching], upper[touching]))]
    return Contacts(upper[touching], lower[touching], (end - start)[touching].prod(axis=1))


def contact_rectangles(boxes: Boxes, upper: Ints, lower: Ints) -> tuple[Ints, Ints]:
    """The two opposite corners, as x and y, of what each pair shares when seen from above."""
    return (
        np.maximum(boxes.low[upper, :Z], boxes.low[lower, :Z]),
        np.minimum(boxes.high[upper, :Z], boxes.high[lower, :Z]),
    )


def _grid_spans(low: Ints, high: Ints) -> tuple[Ints, Ints]:
    """Each footprint's first and last cell, in a grid as fine as the typical piece allows."""
    origin = low.min(axis=0)
    finest = (high.max(axis=0) - origin) // MAX_CELLS_PER_SIDE + 1
    side = np.maximum(np.median(high - low, axis=0).astype(np.int64), finest)
    while True:
        first, last = (low - origin) // side, (high - 1 - origin) // side
        if (last - first + 1).prod(axis=1).mean() <= MAX_CELLS_PER_PIECE:
            return first, last
        side[np.argmax((last - first).sum(axis=0))] *= 2


def _covered_cells(first: Ints, last: Ints) -> tuple[Ints, Ints]:
    """A row for each cell under each piece: the piece's index, and the cell's column and row."""
    span = last - first + 1
    piece, step = _spread(span.prod(axis=1))
    return piece, first[piece] + np.column_stack(np.divmod(step, span[piece, Y]))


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
