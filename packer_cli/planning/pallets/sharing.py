"""Which cartons go on which pallet: full pallets first, then what is over, mixed where that saves one."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from packer_cli.model.cargo import CargoLine, Position, make_whole_sets
from packer_cli.planning.pallets.full import part_pallet
from packer_cli.planning.pallets.limits import Limits
from packer_cli.planning.pallets.mixed import MixedPallets
from packer_cli.planning.pallets.stack import Stack

_BUILDS = 1500  # greedy builds for all mixed pallets together: a few seconds
_BUILDS_A_PALLET = (8, 200)  # the least and the most
_LOW = 0.6  # of the height allowed
_NEARLY_FULL = 0.85  # a remainder this large keeps a pallet to itself


class Repeated(NamedTuple):
    stack: Stack
    quantity: int


def destination(line: CargoLine) -> tuple[object, ...]:
    """Cartons share a pallet only if it can be loaded, or left, for all of them alike."""
    place = line.position if line.position in (Position.DOOR, Position.FRONT) else None
    return line.group, line.stop, line.priority, place


class Sharing:
    def __init__(self, lines: Sequence[CargoLine], full: Mapping[int, Stack], limits: Limits) -> None:
        """`full` has each line's own best pallet, by its number."""
        self._lines, self._full, self._limits = {line.number: line for line in lines}, full, limits
        self._mixer = MixedPallets(lines, {line.number: self._worth(line) for line in lines}, limits)
        mixed = sum(self._over(line) / full[line.number].pieces for line in lines)
        least, most = _BUILDS_A_PALLET
        self._builds = min(
            max(int(_BUILDS / (1 + 1.3 * mixed) / len(limits.settings.pallet_types)), least), most
        )

    def by_product(self, lines: Sequence[CargoLine]) -> list[Repeated]:
        """For lines of one destination."""
        over = +Counter({line.number: self._over(line) for line in lines})
        rest = {line.number: line.quantity - over[line.number] for line in lines}
        pallets, apart = list(self._apart(rest)), list(self._apart(over))
        pallets += [Repeated(self._full[line.number], 0) for line in lines if line.filler]
        if len(over) < 2:
            return pallets + apart
        return pallets + min(apart, self._mixed(over, pallets), key=self._floor_taken)

    def in_sets(self, lines: Sequence[CargoLine]) -> list[Repeated] | None:
        """Whole sets on each pallet, so that each container has them too. None if one set does not fit."""
        if not make_whole_sets(lines):
            return None
        pallets, sets = [], lines[0].quantity // lines[0].per_set
        one_set = sum(line.per_set * line.size.volume for line in lines)
        room = max(self._full[line.number].room.volume for line in lines)
        while sets:
            found, fitting, too_many = None, 0, 1 + min(sets, room // one_set)
            while fitting + 1 < too_many:
                tried = (fitting + too_many) // 2
                supply = Counter({line.number: tried * line.per_set for line in lines})
                stack = self._mixer.best_pallet(supply, self._builds // 2)
                if stack and stack.pieces == supply.total():
                    found, fitting = stack, tried
                else:
                    too_many = tried
            if not found:
                return None
            pallets.append(Repeated(found, sets // fitting))
            sets %= fitting
        return pallets

    def _over(self, line: CargoLine) -> int:
        """The cartons that may go on mixed pallets: all, if it is too weak for a high pallet of its own."""
        if not self._limits.settings.mixed_pallets or line.filler:
            return 0
        full = self._full[line.number]
        is_weak = line.carries_nothing or line.floor_only or line.max_layers or line.max_top_load is not None
        if is_weak and full.height <= _LOW * full.room.z and full.room.z - full.height >= full.tiers[0].dz:
            return line.quantity
        per_pallet = full.pieces
        return 0 if (over := line.quantity % per_pallet) >= _NEARLY_FULL * per_pallet else over

    def _worth(self, line: CargoLine) -> float:
        """Between its share of a pallet's room and of its own full pallet: awkward cartons count for more."""
        full = self._full[line.number]
        by_room = line.size.volume / full.room.volume
        return math.sqrt(by_room / full.pieces) * self._limits.floor_share(full.kind.size)

    def _apart(self, supply: Mapping[int, int]) -> Iterator[Repeated]:
        for number, quantity in supply.items():
            full = self._full[number]
            count, rest = divmod(quantity, full.pieces)
            yield from [Repeated(full, count)] if count else []
            yield from [Repeated(part_pallet(full, rest), 1)] if rest else []

    def _mixed(self, supply: Counter[int], others: Sequence[Repeated]) -> list[Repeated]:
        pallets: list[Repeated] = []
        while len(supply) > 1:
            spare_flat_tops = sum(
                each.quantity * (1 if each.stack.is_flat else -1) for each in (*others, *pallets)
            )
            wants_flat = self._limits.is_two_high and spare_flat_tops <= 0
            if not (stack := self._mixer.best_pallet(supply, self._builds, wants_flat=wants_flat)):
                break
            count = min(supply[number] // pieces for number, pieces in stack.counts.items())
            pallets.append(Repeated(stack, count))
            supply = supply - Counter({number: count * pieces for number, pieces in stack.counts.items()})
        return [*pallets, *self._apart(supply)]

    def _floor_taken(self, pallets: Sequence[Repeated]) -> float:
        return round(sum(count * self._limits.floor_share(stack.outside) for stack, count in pallets), 9)
