"""Placed pieces, joined into grids: like pieces that fill a box."""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from packer_cli.model.plan import Placement


class Grid(NamedTuple):
    first: Placement  # the piece nearest the origin
    counts: tuple[int, int, int]  # along x, y and z

    def pieces(self) -> Iterator[Placement]:
        """From the front, and in each row from the floor."""
        line, x, y, z, dx, dy, dz, rotation = self.first
        for deep, high, across in product(*(range(self.counts[axis]) for axis in (0, 2, 1))):
            yield Placement(line, x + deep * dx, y + across * dy, z + high * dz, dx, dy, dz, rotation)


def grids_of(placements: Iterable[Placement], axes: tuple[int, ...] = (2, 1, 0)) -> list[Grid]:
    """Pieces are joined into stacks, equal stacks into rows and equal rows into grids. Lowest first."""
    found = dict.fromkeys(placements, (1, 1, 1))
    for axis in axes:
        joined = {}
        for first in sorted(found):
            if counts := found.pop(first, None):
                count, beside = 1, _next_along(first, axis)
                while found.get(beside) == counts:
                    del found[beside]
                    count, beside = count + 1, _next_along(beside, axis)
                x, y, z = (count if other == axis else counts[other] for other in range(3))
                joined[first] = (x, y, z)
        found = joined
    return sorted(map(Grid._make, found.items()), key=lambda grid: (grid.first.z, grid.first))


def _next_along(piece: Placement, axis: int) -> Placement:
    fields = list(piece)
    fields[1 + axis] += piece[4 + axis]
    return Placement(*fields)
