"""The best pattern of every rectangle up to the room, from the smallest up (Morabito and Morales 1998).

A rectangle is one plain grid, or is cut into five smaller ones that turn like a pinwheel:

    +----+---------+
    |    |    2    |
    | 1  +----+----+ y2
    |    | 3  |    |
    +----+----+ 5  | y1
    |    4    |    |
    +---------+----+
         x1   x2

A straight cut is a pinwheel with three empty blocks.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from packer_cli.solvers.jit import inline, kernel, subroutine
from packer_cli.solvers.layers.instance import Instance, barnes_bound
from packer_cli.solvers.records import Array, Int32, Record, Table


class Solved(Record):
    """The best pattern of one rectangle. All four cuts are 0 in a plain grid."""

    pieces: Int32
    grids: Int32
    x1: Int32
    x2: Int32
    y1: Int32
    y2: Int32


class Rectangle(NamedTuple):
    x: int
    y: int
    length: int
    width: int


class Rectangles(NamedTuple):
    points: Array  # the cut points, rising
    slot: Array  # by length: the index of the last cut point within it
    pieces: Array  # [slot of length, slot of width]; apart from `solved`, as the inner loops read only this
    solved: Table[Solved]  # likewise

    def holds(self, length: int, width: int) -> int:
        return int(self.pieces[self.slot[length], self.slot[width]])

    def grids(self, area: Rectangle) -> Iterator[Rectangle]:
        """The plain grids of the best pattern for the area."""
        along, across = self.slot[area.length], self.slot[area.width]
        pieces, _, x1, x2, y1, y2 = self.solved[along, across : across + 1].item()
        x, y, length, width = area.x, area.y, int(self.points[along]), int(self.points[across])
        if x2 or y2:
            yield from self.grids(Rectangle(x, y + y1, x1, width - y1))
            yield from self.grids(Rectangle(x + x1, y + y2, length - x1, width - y2))
            yield from self.grids(Rectangle(x + x1, y + y1, x2 - x1, y2 - y1))
            yield from self.grids(Rectangle(x, y, x2, y1))
            yield from self.grids(Rectangle(x + x2, y, length - x2, y2))
        elif pieces:
            yield Rectangle(x, y, length, width)


def solve_rectangles(instance: Instance, steps: int) -> Rectangles:
    """Once the steps are spent, longer rectangles get straight cuts only. The room has as many to itself."""
    points = instance.cut_points()
    slot = np.searchsorted(points, np.arange(max(instance.length, instance.width) + 1), "right") - 1
    lengths, widths = points[: slot[instance.length] + 1], points[: slot[instance.width] + 1]
    bounds = barnes_bound(lengths[:, None], widths, instance.long, instance.short)
    table = Rectangles(points, slot.astype(np.int64), np.zeros_like(bounds), Solved.zeros(*bounds.shape))
    _solve_all(table, bounds, instance.long, instance.short, steps, np.zeros((2, len(points)), np.int64))
    return table


@kernel
def _solve_all(table: Rectangles, bounds: Array, long: int, short: int, steps: int, cuts: Array) -> None:
    rows, columns = bounds.shape
    steps_left = steps
    for row in range(1, rows):
        for column in range(1, columns):
            length, width, best = table.points[row], table.points[column], table.solved[row, column]
            best.pieces = max((length // long) * (width // short), (length // short) * (width // long))
            best.grids = min(best.pieces, 1)
            _try_straight_cuts(table, row, column)
            if row == rows - 1 and column == columns - 1:
                steps_left = steps
            if steps_left > 0 and best.pieces < bounds[row, column]:
                steps_left = _try_pinwheels(table, length, width, long * short, steps_left, cuts)
            table.pieces[row, column] = best.pieces


@inline
def _try_straight_cuts(table: Rectangles, row: int, column: int) -> None:
    """Of patterns with as many pieces, the one with the fewest grids is the easiest to lay."""
    best, length, width = table.solved[row, column], table.points[row], table.points[column]
    for cut in range(1, row):
        x = table.points[cut]
        if _improves(best, table.solved[cut, column], table.solved[table.slot[length - x], column]):
            best.x1, best.x2, best.y1, best.y2 = x, x, 0, 0
    for cut in range(1, column):
        y = table.points[cut]
        if _improves(best, table.solved[row, cut], table.solved[row, table.slot[width - y]]):
            best.x1, best.x2, best.y1, best.y2 = 0, 0, y, y


@inline
def _improves(best: Solved, first: Solved, second: Solved) -> bool:
    pieces, grids = first.pieces + second.pieces, first.grids + second.grids
    if pieces < best.pieces or (pieces == best.pieces and grids >= best.grids):
        return False
    best.pieces, best.grids = pieces, grids
    return True


@subroutine
def _try_pinwheels(table: Rectangles, length: int, width: int, area: int, steps: int, cuts: Array) -> int:
    """Returns the steps left. A pinwheel is given up once its blocks waste more than a better pattern may."""
    slot, pieces = table.slot, table.pieces
    best = table.solved[slot[length], slot[width]]
    along, across = _useful_cuts(table, length, cuts, 0), _useful_cuts(table, width, cuts, 1)
    for i1 in range(along):
        for j1 in range(across):
            x1, y1 = cuts[0, i1], cuts[1, j1]
            first = pieces[slot[x1], slot[width - y1]]
            spare = length * width - (best.pieces + 1) * area - (x1 * (width - y1) - first * area)
            if spare < 0 or steps <= 0:
                continue
            steps -= along - i1
            for i2 in range(i1 + 1, along):
                x2 = cuts[0, i2]
                fourth = pieces[slot[x2], slot[y1]]
                if x2 * y1 - fourth * area > spare:
                    continue
                steps -= across - j1
                row2, row3, row5 = slot[length - x1], slot[x2 - x1], slot[length - x2]
                for j2 in range(j1 + 1, across):
                    y2 = cuts[1, j2]
                    total = first + pieces[row2, slot[width - y2]] + pieces[row3, slot[y2 - y1]]
                    total += fourth + pieces[row5, slot[y2]]
                    if total > best.pieces:
                        best.pieces, best.x1, best.x2, best.y1, best.y2 = total, x1, x2, y1, y2
                        best.grids = _grids_in_pinwheel(table, length, width, best)
    return steps


@inline
def _grids_in_pinwheel(table: Rectangles, length: int, width: int, cut: Solved) -> int:
    solved, slot = table.solved, table.slot
    return int(
        solved[slot[cut.x1], slot[width - cut.y1]].grids
        + solved[slot[length - cut.x1], slot[width - cut.y2]].grids
        + solved[slot[cut.x2 - cut.x1], slot[cut.y2 - cut.y1]].grids
        + solved[slot[cut.x2], slot[cut.y1]].grids
        + solved[slot[length - cut.x2], slot[cut.y2]].grids
    )


@subroutine
def _useful_cuts(table: Rectangles, side: int, cuts: Array, axis: int) -> int:
    """List the raster points: a cut moves up to the last point that costs the far side nothing."""
    found, last = 0, 0
    for index in range(table.slot[side], 0, -1):
        cut = table.points[table.slot[side - table.points[index]]]
        if cut > last:
            cuts[axis, found] = last = cut
            found += 1
    return found
