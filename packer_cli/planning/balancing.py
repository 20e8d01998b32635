"""Brings a load's centre of gravity to the middle by moving whole walls and lanes, which costs no fill.

A slab is a part of the load between two cuts that cross no piece. Nothing in one slab rests on another,
so slabs can be mirrored and can trade places.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from packer_cli.model.balance import BALANCE_BAND, balance_masses, is_balanced
from packer_cli.model.container import ContainerType
from packer_cli.model.plan import Load, Placement
from packer_cli.model.units import CM
from packer_cli.planning.job import Job, Packed

X, Y = 0, 1
_AIM = 0.9 * BALANCE_BAND
_MOST_PASSES = 200

Indices = NDArray[np.intp]


@dataclass
class _Slab:
    pieces: Indices
    start: int
    length: int
    mass: float
    lean: float  # its moment about its own middle
    drops: set[int]
    mirrored: bool = False


def rebalanced(
    job: Job, kind: ContainerType, placements: Sequence[Placement], *, mirror: bool
) -> list[Placement]:
    """The same load, moved as little as will do. Walls turn round only if `mirror`."""
    load = _Load(job, kind, placements)
    everything = np.arange(len(placements))
    if load.is_off(X):
        load.rearrange(everything, X, mirror=mirror)
    load.slide(everything, X)
    load.slide(everything, Y)
    walls = load.free_walls() if load.is_off(Y) else []
    for wall in walls:
        if load.is_off(Y):
            load.rearrange(wall, Y, mirror=True)
    for wall in walls:
        load.slide(wall, Y)
    corners = zip(placements, *load.low.tolist(), strict=True)
    return [Placement(piece.line, x, y, *piece[3:]) for piece, x, y in corners]


def can_be_balanced(job: Job, packed: Packed) -> bool:
    moved = rebalanced(job, packed.kind, packed.packing.placements, mirror=True)
    return is_balanced(Load(packed.kind, tuple(moved)), job.lines)


class _Load:
    def __init__(self, job: Job, kind: ContainerType, placements: Sequence[Placement]) -> None:
        table = np.array(placements, np.int64).T
        self.low, self._size = table[1:3].copy(), table[4:6]
        self._drops = np.array(job.drops)[table[0] - 1]
        masses = np.array(balance_masses(job.lines))[table[0] - 1]
        masses = masses if masses.any() else table[4:7].astype(float).prod(axis=0)
        self._masses = masses / masses.sum()
        self._inside, self._usable = kind.size, job.settings.usable(kind)

    def is_off(self, axis: int) -> bool:
        return abs(self._error(axis)) > _AIM * self._inside[axis]

    def _error(self, axis: int) -> float:
        return float(self._masses @ (self.low[axis] + self._size[axis] / 2)) - self._inside[axis] / 2

    def slabs(self, pieces: Indices, axis: int) -> list[_Slab]:
        pieces = pieces[np.argsort(self.low[axis, pieces], kind="stable")]
        low, size, masses = self.low[axis, pieces], self._size[axis, pieces], self._masses[pieces]
        reach = np.maximum.accumulate(low + size)
        cuts = [0, *(np.flatnonzero(low[1:] >= reach[:-1]) + 1).tolist(), len(pieces)]
        slabs = []
        for first, end in pairwise(cuts):
            own, start, stop = slice(first, end), int(low[first]), int(reach[end - 1])
            lean = float(masses[own] @ (low[own] + (size[own] - start - stop) / 2))
            drops = set(self._drops[pieces[own]].tolist()) if axis == X else {0}  # lanes block nothing
            slabs.append(_Slab(pieces[own], start, stop - start, float(masses[own].sum()), lean, drops))
        return slabs

    def free_walls(self) -> list[Indices]:
        """Parts that can move across alone without coming to block an earlier drop, heaviest first."""
        slabs = self.slabs(np.arange(len(self._masses)), X)
        latest = np.maximum.accumulate([max(slab.drops) for slab in slabs])
        earliest = np.minimum.accumulate([min(slab.drops) for slab in reversed(slabs)])[::-1]
        cuts = [0, *(np.flatnonzero(latest[:-1] <= earliest[1:]) + 1).tolist(), len(slabs)]
        walls = [np.concatenate([slab.pieces for slab in slabs[first:end]]) for first, end in pairwise(cuts)]
        return sorted(walls, key=lambda wall: -self._masses[wall].sum())

    def slide(self, pieces: Indices, axis: int) -> None:
        """Toward the middle if the load is off it, by whole centimetres unless a wall stops it."""
        low, mass = self.low[axis, pieces], float(self._masses[pieces].sum())
        if mass and self.is_off(axis):
            free_after = self._usable[axis] - int((low + self._size[axis, pieces]).max())
            wanted = -self._error(axis) / mass
            step = CM if self._inside[axis] >= 100 * CM else 1
            self.low[axis, pieces] += max(-int(low.min()), min(round(wanted / step) * step, free_after))

    def rearrange(self, pieces: Indices, axis: int, *, mirror: bool) -> None:
        """Close the gaps between slabs, then mirror and swap them until sliding can do the rest."""
        slabs, error, end = self.slabs(pieces, axis), self._error(axis), 0
        for slab in slabs:
            error, end = error + slab.mass * (end - slab.start), end + slab.length
        slack = sum(slab.mass for slab in slabs) * (self._usable[axis] - end)
        aim = _AIM * self._inside[axis]
        # Sliding can only raise the error, so it has to end from -aim - slack to aim.
        _reorder(slabs, error + slack / 2, aim + slack / 2, mirror=mirror)
        before, was_off, end = self.low[axis, pieces], abs(self._error(axis)), 0
        for slab in slabs:
            inset = self.low[axis, slab.pieces] - slab.start
            if slab.mirrored:
                inset = slab.length - inset - self._size[axis, slab.pieces]
            self.low[axis, slab.pieces], end = end + inset, end + slab.length
        self.slide(pieces, axis)
        if abs(self._error(axis)) >= was_off:
            self.low[axis, pieces] = before


def _reorder(slabs: list[_Slab], error: float, allowed: float, *, mirror: bool) -> None:
    """Make any small change that lessens the error, until it is within what is allowed."""
    for _ in range(_MOST_PASSES):
        at_start = error
        for index, slab in enumerate(slabs):
            if abs(error) <= allowed:
                return
            if mirror and len(slab.drops) == 1 and abs(error - 2 * slab.lean) < abs(error) - 1:
                error, slab.lean, slab.mirrored = error - 2 * slab.lean, -slab.lean, not slab.mirrored
            if index and len(slab.drops | (other := slabs[index - 1]).drops) == 1:
                change = other.mass * slab.length - slab.mass * other.length
                if abs(error + change) < abs(error) - 1:
                    error, slabs[index - 1], slabs[index] = error + change, slab, other
        if error == at_start:
            return
