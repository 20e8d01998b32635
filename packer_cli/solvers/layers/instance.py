"""A layer problem in whole numbers, its smallest equivalent, and upper bounds on its count.

Which patterns exist depends only on which rows of long and short sides fit along each side of the room.
So any numbers that allow the same rows are the same problem, and numbers that allow more bound it.
"""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]

# Pieces with a short side up to this are tried as stand-ins, each of which gives a bound.
_FINEST_STAND_IN = 24


class Instance(NamedTuple):
    length: int
    width: int
    long: int  # the sides of a piece
    short: int

    def cut_points(self) -> Ints:
        """Each sum of the piece's sides that fits the room. No pattern needs an edge anywhere else."""
        side = max(self.length, self.width)
        sums = np.add.outer(
            *(np.arange(0, side + 1, step, dtype=np.int64) for step in (self.long, self.short))
        )
        return np.unique(sums[sums <= side])

    def with_piece(self, long: int, short: int) -> "Instance":
        """The smallest room in which that piece makes every row that ours does."""
        length, width = (
            max(longs * long + shorts * short for longs, shorts in self._fullest_rows(side))
            for side in (self.length, self.width)
        )
        return Instance(length, width, long, short)

    def smallest_equivalent(self) -> "Instance":
        others = (self.with_piece(*piece) for short in count(1) for piece in self._similar_pieces(short))
        return next(other for other in others if other.long > other.short and other._rows() == self._rows())

    def upper_bound(self) -> int:
        """The least of Barnes's bounds for the piece and for its stand-ins."""
        pieces = [piece for short in range(1, _FINEST_STAND_IN + 1) for piece in self._similar_pieces(short)]
        relaxed = [self.with_piece(*piece) for piece in [(self.long, self.short), *pieces]]
        return int(barnes_bound(*np.array(relaxed, np.int64).T).min())

    def _similar_pieces(self, short: int) -> Iterator[tuple[int, int]]:
        long = short * self.long // self.short
        yield from ((long, short), (long + 1, short))

    def _rows(self) -> list[list[tuple[int, int]]]:
        return [self._fullest_rows(self.length), self._fullest_rows(self.width)]

    def _fullest_rows(self, side: int) -> list[tuple[int, int]]:
        """For each number of long sides that fits, the most short sides beside them."""
        return [(longs, (side - longs * self.long) // self.short) for longs in range(side // self.long + 1)]


def barnes_bound(length: Ints, width: Ints, long: Ints | int, short: Ints | int) -> Ints:
    """A pattern is also one of bars 1 wide, of either side's length, and so wastes no less than they must."""
    waste = np.maximum(_bar_waste(length, width, long), _bar_waste(length, width, short))
    bound: Ints = np.maximum(length * width - waste, 0) // (long * short)
    return bound


def _bar_waste(length: Ints, width: Ints, bar: Ints | int) -> Ints:
    along, across = length % bar, width % bar
    waste: Ints = np.minimum(along * across, (bar - along) * (bar - across))
    return waste
