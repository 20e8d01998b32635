"""A built stack as a pallet of the plan: its cartons' places, and the piece that a container takes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from packer_cli.model.cargo import CargoLine, Package, Position
from packer_cli.model.plan import BuiltPallet, Placement
from packer_cli.model.rotation import FIXED, UPRIGHT
from packer_cli.model.units import Size
from packer_cli.planning.pallets.limits import Limits, tallest_load
from packer_cli.planning.pallets.patterns import outline, stances
from packer_cli.planning.pallets.stack import Stack
from packer_cli.solvers.layers.pattern import FlatGrid

_NAMES_SHOWN = 2


def built_pallet(stack: Stack, number: int) -> BuiltPallet:
    """The load in the middle of the deck."""
    x1, y1, x2, y2 = outline(tuple(grid for tier in stack.tiers for grid in tier.pattern))
    left, near = (stack.kind.size.x - x1 - x2) // 2, (stack.kind.size.y - y1 - y2) // 2
    cartons = []
    for z, grid, dz, line in _in_building_order(stack):
        size = Size(grid.dx, grid.dy, dz)
        rotation = next(each for each in line.rotations if line.turned(each) == size)
        cartons += [Placement(line.number, x + left, y + near, z, *size, rotation) for x, y in grid.corners()]
    return BuiltPallet(number, stack.kind, tuple(cartons))


def _in_building_order(stack: Stack) -> Iterator[tuple[int, FlatGrid, int, CargoLine]]:
    """From the lowest up. As in a container, no earlier carton is in the way of one that comes in along x."""
    parts = [
        (z, grid, tier.dz, tier.line)
        for tier in stack.tiers
        for z in range(tier.z, tier.top, tier.dz)
        for grid in tier.pattern
    ]
    parts.sort(key=lambda part: part[:2])
    x1, y1, z1, x2, y2, z2 = np.array(
        [(grid.x, grid.y, z, grid.x2, grid.y2, z + dz) for z, grid, dz, _ in parts], np.int64
    ).T
    in_lane = (y1 < y2[:, None]) & (y2 > y1[:, None])
    waits_for = in_lane & (x1 < x2[:, None]) & (z1 < z2[:, None]) & ~np.eye(len(parts), dtype=bool)
    waits, is_left = waits_for.sum(axis=1), np.ones(len(parts), bool)
    for _ in parts:
        # Where some wait for each other in a ring, the lowest goes first, and the packer walks round.
        ready = np.flatnonzero(is_left & (waits == 0))
        index = ready[0] if len(ready) else is_left.argmax()
        waits, is_left[index] = waits - waits_for[:, index], False
        yield parts[index]


def as_piece(stack: Stack, pallet: BuiltPallet, quantity: int, all_stacks: Sequence[Stack]) -> CargoLine:
    lines = {tier.line.number: tier.line for tier in stack.tiers}
    first = next(iter(lines.values()))
    weights = [count * weight for n, count in stack.counts.items() if (weight := lines[n].weight) is not None]
    positions = {line.position for line in lines.values()} - {Position.ANY, Position.TOP}
    turns = all(
        stance.turns or stance.size.x == stance.size.y for line in lines.values() for stance in stances(line)
    )
    piece = CargoLine(
        pallet.line,
        _name(pallet.line, [lines[number].name or str(number) for number, _ in stack.counts.most_common()]),
        quantity,
        stack.outside,
        round(math.fsum([stack.kind.own_weight, *weights]), 6) if weights else None,
        Package.PALLET,
        UPRIGHT if turns else FIXED,
        positions.pop() if positions else Position.ANY,
        stackable=False,
        stop=first.stop,
        priority=first.priority,
        group=first.group,
        filler=first.filler,
    )
    if not stack.is_flat or not _has_layers_to_spare(stack, all_stacks):
        return piece
    bears = _cartons_bear(pallet.placements, lines, stack.limits)
    if any(line.max_top_load is None for line in lines.values()):
        # Many small cartons must not add up to more than a ready-made pallet would be trusted with.
        bears = min(bears, stack.limits.top_load(piece, piece.size))
    if bears < 1:
        return piece
    top_load = None if math.isinf(bears) else math.floor(bears)
    return replace(piece, stackable=True, stackable_stated=top_load is not None, max_top_load=top_load)


def _name(number: int, products: Sequence[str]) -> str:
    names = list(dict.fromkeys(products))
    shown = names if len(names) <= _NAMES_SHOWN + 1 else [*names[:_NAMES_SHOWN], "…"]
    return f"P{number} {' + '.join(shown)}"


def _cartons_bear(cartons: Sequence[Placement], lines: dict[int, CargoLine], limits: Limits) -> float:
    """The most on top, spread evenly over the highest cartons, that crushes none."""
    cartons = sorted(cartons, key=lambda carton: carton.z)
    table = np.array(cartons, np.int64)
    low, high = table[:, 1:4], table[:, 1:4] + table[:, 4:7]
    weight = np.array([lines[carton.line].weight or 0.0 for carton in cartons])
    spare = np.array([limits.top_load(lines[carton.line], Size(*carton[4:7])) for carton in cartons])
    on_top = np.where(high[:, 2] == high[:, 2].max(), table[:, 4] * table[:, 5], 0)
    carried, part = np.zeros(len(cartons)), on_top / on_top.sum()
    for z, level in groupby(reversed(range(len(cartons))), lambda index: cartons[index].z):
        under = np.flatnonzero(high[:, 2] == z)
        for index in level if z else ():
            shared = np.minimum(high[under, :2], high[index, :2]) - np.maximum(low[under, :2], low[index, :2])
            share = (area := shared.clip(0).prod(axis=1)) / area.sum()
            carried[under] += share * (weight[index] + carried[index])
            part[under] += share * part[index]
    return float(((spare - carried)[part > 0] / part[part > 0]).min())


def _has_layers_to_spare(stack: Stack, all_stacks: Sequence[Stack]) -> bool:
    """A line's limit on layers counts those on the pallets above, too."""
    limits = stack.limits
    room = max((tallest_load(kind, limits.settings) for kind in limits.containers), default=limits.roof)
    for line in {tier.line for tier in stack.tiers if tier.line.max_layers}:
        peers = [other for other in all_stacks if line.number in other.counts]
        above = max((room - stack.outside.z) // min(other.outside.z for other in peers), 1)
        most = max(_layers_of(line, other) for other in peers)
        if _layers_of(line, stack) + above * most > (line.max_layers or 0):
            return False
    return True


def _layers_of(line: CargoLine, stack: Stack) -> int:
    """At most, in one column."""
    return len({z for tier in stack.tiers if tier.line == line for z in range(tier.z, tier.top, tier.dz)})
