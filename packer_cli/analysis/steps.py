"""Group a load's placements into steps that a person can follow."""

from collections.abc import Iterator, Sequence
from itertools import chain, groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packer_cli.model.plan import STEP_DEPTH, Load, Placement
from packer_cli.model.units import Size

# How far past the last full grid to look for a larger one, which keeps shuffled orders quick.
PATIENCE = 50

Triple = tuple[int, int, int]


class Step(NamedTuple):
    """Consecutive pieces of one line and rotation that fill a box with no hole."""

    number: int  # from 1 in each container
    first: int  # index of its first placement
    line: int
    rotation: int
    low: Triple  # the corner nearest the origin
    high: Triple  # and the one opposite
    piece: Size
    grid: Triple  # pieces deep, across and high

    @property
    def pieces(self) -> int:
        return self.grid[0] * self.grid[1] * self.grid[2]


def loading_steps(load: Load) -> tuple[Step, ...]:
    """The steps follow the order of the placements and cover each of them once."""
    steps: list[Step] = []
    first = 0
    parts = load.placements[: load.kept], load.placements[load.kept :]  # a kept step stays as it was
    for (line, rotation, piece), alike in chain.from_iterable(groupby(part, _kind) for part in parts):
        for low, grid in _grids([(each.x, each.y, each.z) for each in alike], piece):
            x, y, z = (low[axis] + grid[axis] * piece[axis] for axis in range(3))
            steps.append(Step(len(steps) + 1, first, line, rotation, low, (x, y, z), piece, grid))
            first += steps[-1].pieces
    return tuple(steps)


def corners(steps: Sequence[Step]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The low and the high corners, a row for each step."""
    return np.array([step.low for step in steps], np.int64), np.array([step.high for step in steps], np.int64)


def _kind(piece: Placement) -> tuple[int, int, Size]:
    return piece.line, piece.rotation, Size(piece.dx, piece.dy, piece.dz)


def _grids(points: list[Triple], piece: Size) -> Iterator[tuple[Triple, Triple]]:
    start = 0
    while start < len(points):
        low, grid, start = _longest_grid(points, start, piece)
        yield low, grid


def _longest_grid(points: list[Triple], start: int, piece: Size) -> tuple[Triple, Triple, int]:
    """The corner, the shape and the end of the longest run from `start` that fills its bounding box.

    Pieces do not overlap, so a box is full once their number fits it. Their order inside is free.
    """
    dx, dy, dz = piece
    x0, y0, z0 = x1, y1, z1 = points[start]
    best, end = (points[start], (1, 1, 1)), start + 1
    for index in range(start + 1, len(points)):
        x, y, z = points[index]
        if (x - x0) % dx or (y - y0) % dy or (z - z0) % dz or index - end > PATIENCE + end - start:
            break
        x0, y0, z0, x1, y1, z1 = min(x0, x), min(y0, y), min(z0, z), max(x1, x), max(y1, y), max(z1, z)
        deep, across, high = (x1 - x0) // dx + 1, (y1 - y0) // dy + 1, (z1 - z0) // dz + 1
        if deep > 1 and deep * dx > STEP_DEPTH:
            break
        if deep * across * high == index - start + 1:
            best, end = ((x0, y0, z0), (deep, across, high)), index + 1
    return *best, end
