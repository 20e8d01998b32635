"""The order in which a crew loads: wall by wall from the front, a grid of like pieces at a time."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from packer_cli.model.plan import STEP_DEPTH, Placement


class NoLoadingOrderError(Exception):
    """Some pieces each have to wait for another."""


def loading_order(placements: Sequence[Placement], drops: Sequence[int]) -> tuple[Placement, ...]:
    """Each piece after its supports and after all that stands behind it. `drops` is by line."""
    ranked = sorted(placements, key=lambda piece: (drops[piece.line - 1], piece.x, piece.z, piece.y))
    by_turn = groupby(ranked, key=lambda piece: drops[piece.line - 1])
    return tuple(piece for _, pieces in by_turn for piece in _Queue(list(pieces)).drain())


class _Queue:
    """Pieces sorted by x that wait to be loaded."""

    def __init__(self, pieces: list[Placement]) -> None:
        self._pieces = pieces
        self._index = {piece: index for index, piece in enumerate(pieces)}  # of those that wait
        table = np.array(pieces, np.int64).T
        self._low, self._high = table[1:4].copy(), table[1:4] + table[4:7]
        self._waits = np.ones(len(pieces), bool)
        self._first = 0

    def drain(self) -> Iterator[Placement]:
        for position, piece in enumerate(self._pieces):
            self._first = position  # none before it waits
            chain = [piece] if piece in self._index else []  # each waits for the next
            while chain:
                if chain[-1] not in self._index:
                    chain.pop()
                elif (blocker := self._blocker(chain[-1])) is None:
                    yield from self._take_grid(chain.pop())
                elif blocker in chain:
                    raise NoLoadingOrderError
                else:
                    chain.append(blocker)

    def _blocker(self, piece: Placement) -> Placement | None:
        blockers = self._blockers(piece, (piece.dx, piece.dy, piece.dz))
        return self._pieces[blockers[0]] if len(blockers) else None

    def _blockers(self, corner: Placement, size: Sequence[int]) -> list[int]:
        """The waiting pieces behind or under a box."""
        x, y, z = corner.x, corner.y, corner.z
        near = slice(self._first, int(self._low[0].searchsorted(x + size[0])))
        (_, y1, z1), (x2, y2, z2) = self._low[:, near], self._high[:, near]
        behind = (x2 <= x) & (z1 < z + size[2]) & (z2 > z)
        under = (z2 == z) & (x2 > x)
        found = np.flatnonzero(self._waits[near] & (y1 < y + size[1]) & (y2 > y) & (behind | under))
        return list((found + self._first).tolist())

    def _take_grid(self, first: Placement) -> list[Placement]:
        """Grow a grid from a piece that waits for nothing: up, then across, then toward the door."""
        line, *corner, dx, dy, dz, rotation = first
        step, size, grid = (dx, dy, dz), [dx, dy, dz], [first]
        for axis in (2, 1, 0):
            slices = [grid]
            while axis or (len(slices) + 1) * dx <= STEP_DEPTH:
                sx, sy, sz = (len(slices) * step[axis] * (other == axis) for other in range(3))
                moved = [Placement(line, p.x + sx, p.y + sy, p.z + sz, *step, rotation) for p in grid]
                if not all(piece in self._index for piece in moved):
                    break
                slices.append(moved)
            size[axis] = len(slices) * step[axis]
            if len(slices) > 1 and (blockers := self._blockers(first, size)):
                del slices[(self._low[axis, blockers].min() - corner[axis]) // step[axis] :]
                size[axis] = len(slices) * step[axis]
            grid = [piece for pieces in slices for piece in pieces]
        self._waits[[self._index.pop(piece) for piece in grid]] = False
        return sorted(grid, key=lambda piece: (piece.x, piece.z, piece.y))
