"""Placed pieces, joined into grids: like pieces that fill a box."""

from collections.abc import Iterable, Iterator
from itertools import chain, product
from typing import NamedTuple

import numpy as np

from packer_cli.model.plan import Placement

_CORNER, _SIZE, _COUNTS = 1, 4, 8  # the first columns of each in a table of grids


class Grid(NamedTuple):
    first: Placement  # the piece nearest the origin
    counts: tuple[int, int, int]  # along x, y and z

    @property
    def outline(self) -> Placement:
        """As one piece."""
        dx, dy, dz = (side * count for side, count in zip(self.first[4:7], self.counts, strict=True))
        return self.first._replace(dx=dx, dy=dy, dz=dz)

    def pieces(self) -> Iterator[Placement]:
        """From the front, and in each row from the floor."""
        line, x, y, z, dx, dy, dz, rotation = self.first
        for deep, high, across in product(*(range(self.counts[axis]) for axis in (0, 2, 1))):
            yield Placement(line, x + deep * dx, y + across * dy, z + high * dz, dx, dy, dz, rotation)


def grids_of(placements: Iterable[Placement], axes: tuple[int, ...] = (2, 1, 0)) -> list[Grid]:
    """Pieces are joined into stacks, equal stacks into rows and equal rows into grids. Lowest first."""
    table = np.fromiter(chain.from_iterable(placements), np.int64).reshape(-1, len(Placement._fields))
    table = np.column_stack([table, np.ones((len(table), 3), np.int64)])  # and the counts
    for axis in axes if len(table) > 1 else ():
        place, side, count = _CORNER + axis, _SIZE + axis, _COUNTS + axis
        others = [column for column in range(table.shape[1]) if column != place]
        table = table[np.lexsort(table.T[[place, *others]])]
        steps = table[1:] - table[:-1]
        goes_on = ~steps[:, others].any(axis=1) & (steps[:, place] == table[1:, side])
        edges = np.flatnonzero(np.concatenate([[True], ~goes_on, [True]]))
        table = table[edges[:-1]]
        table[:, count] = edges[1:] - edges[:-1]
    grids = (Grid(Placement(*first), (x, y, z)) for *first, x, y, z in table.tolist())
    return sorted(grids, key=lambda grid: (grid.first.z, grid.first))
