"""Takes down the parts of a load that would not stand by themselves."""

from collections.abc import Iterator
from typing import NamedTuple

from packer_cli.model.pallets import MOST_SLENDER, TOUCHING
from packer_cli.planning.pallets.stack import Tier
from packer_cli.solvers.layers.pattern import FlatGrid

_SLENDER_ON_TOP = 2  # stricter than the rule: stretch film holds a step on top less well than a whole load


class _Column(NamedTuple):
    tier: int
    grid: FlatGrid
    z: int
    top: int
    dz: int


def without_towers(tiers: list[Tier]) -> list[Tier]:
    """The highest layer of a tower goes, which carries nothing, until there is no tower."""
    tiers = list(tiers)
    while (index := next(_tower_tops(tiers), None)) is not None:
        if any(_rests_on(other, tiers[index]) for other in tiers):
            index = max(range(len(tiers)), key=lambda each: tiers[each].top)
        tiers[index] = tiers[index]._replace(layers=tiers[index].layers - 1)
        tiers = [tier for tier in tiers if tier.layers]
    return tiers


def _tower_tops(tiers: list[Tier]) -> Iterator[int]:
    columns = [
        _Column(index, grid, tier.z, tier.top, tier.dz)
        for index, tier in enumerate(tiers)
        for grid in tier.pattern
    ]
    for level in sorted({0, *(tier.top for tier in tiers)}):
        for group in _groups([column for column in columns if column.top > level]):
            base = [column for column in group if column.z <= level]
            length = max(column.grid.x2 for column in base) - min(column.grid.x for column in base)
            width = max(column.grid.y2 for column in base) - min(column.grid.y for column in base)
            highest = max(group, key=lambda column: column.top)
            allowed = (_SLENDER_ON_TOP if level else MOST_SLENDER) * min(length, width)
            if highest.top - level > max(allowed, min(column.dz for column in group)):
                yield highest.tier


def _groups(columns: list[_Column]) -> Iterator[list[_Column]]:
    """Those that touch, side by side or one on another."""
    while columns:
        group = [columns.pop()]
        for member in group:
            touching = [column for column in columns if _touch(member, column)]
            columns = [column for column in columns if column not in touching]
            group += touching
        yield group


def _touch(a: _Column, b: _Column) -> bool:
    x, y = _shared(a.grid, b.grid)
    z = min(a.top, b.top) - max(a.z, b.z)
    return (z == 0 and x > 0 and y > 0) or (z > 0 and max(x, y) > 0 and min(x, y) >= -TOUCHING)


def _rests_on(upper: Tier, lower: Tier) -> bool:
    return upper.z == lower.top and any(min(_shared(a, b)) > 0 for a in upper.pattern for b in lower.pattern)


def _shared(a: FlatGrid, b: FlatGrid) -> tuple[int, int]:
    """How far they overlap along x and y; below 0, how far apart they are."""
    return min(a.x2, b.x2) - max(a.x, b.x), min(a.y2, b.y2) - max(a.y, b.y)
