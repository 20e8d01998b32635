"""A load's pieces as arrays."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packer_cli.model.container import Obstacle
from packer_cli.model.plan import Load, Placement

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
X, Y, Z = range(3)


class Box(NamedTuple):
    low: list[int]
    high: list[int]


class Boxes(NamedTuple):
    """One row a piece, in loading order."""

    line: Ints  # index into the plan's lines
    low: Ints  # x, y, z of the corner nearest the origin
    high: Ints  # and of the corner opposite

    @classmethod
    def of(cls, load: Load) -> "Boxes":
        table = np.fromiter(chain.from_iterable(load.placements), np.int64)
        line, *corner, dx, dy, dz, _ = table.reshape(-1, len(Placement._fields)).T
        low = np.column_stack(corner)
        return cls(line - 1, low, low + np.column_stack((dx, dy, dz)))

    @classmethod
    def of_obstacles(cls, obstacles: Sequence[Obstacle]) -> "Boxes":
        """They belong to no line."""
        table = np.array([(o.x, o.y, o.z, o.dx, o.dy, o.dz) for o in obstacles], np.int64).reshape(-1, 6)
        return cls(np.full(len(table), -1), table[:, :3], table[:, :3] + table[:, 3:])

    def each(self) -> Iterator[Box]:
        return map(Box, self.low.tolist(), self.high.tolist())
