"""The pallet of one product that takes least floor for its cartons."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from packer_cli.model.cargo import CargoLine
from packer_cli.model.pallets import PalletType
from packer_cli.planning.pallets.binding import crossing_layer
from packer_cli.planning.pallets.limits import Limits
from packer_cli.planning.pallets.mixed import FLAT_TOP_BONUS, make, moves_of
from packer_cli.planning.pallets.patterns import Stance, first_pieces, fullest_layers, stances
from packer_cli.planning.pallets.stack import Stack, Strength, Tier, how_often
from packer_cli.planning.pallets.towers import without_towers
from packer_cli.solvers.layers.pattern import pieces_in

_MOST_OVERHANG = 0.25  # of a carton's shorter side, however much is allowed
_LEAST_COVER = 0.75  # of the layers below, by top layers that stand another way up
_PRICE_OF_TURNING = 0.04  # of the cartons: what such layers must add to be worth the trouble


def full_pallet(line: CargoLine, limits: Limits) -> Stack | None:
    """None if one carton is too large or too heavy for every pallet."""

    def merit(stack: Stack) -> tuple[float, bool, bool, int]:
        pieces: float = min(stack.pieces, line.quantity or stack.pieces)
        pieces *= (1 - _PRICE_OF_TURNING) ** len(stack.tiers)
        pieces *= FLAT_TOP_BONUS if limits.is_two_high and stack.is_flat else 1
        first = stack.tiers[0]
        binds = crossing_layer(first, stack.room, limits.support) is not None
        return pieces / limits.floor_share(stack.outside), first.dz == line.size.z, binds, stack.pieces

    stacks = [
        replace(stack, tiers=without_towers(stack.tiers))
        for kind, stance in product(limits.settings.pallet_types, stances(line))
        for stack in _stacks(line, kind, stance, limits)
    ]
    return max((stack for stack in stacks if stack.tiers), key=merit, default=None)


def part_pallet(full: Stack, pieces: int) -> Stack:
    """The first so many cartons of a full one."""
    tiers = []
    for tier in full.tiers:
        whole = min(tier.layers, pieces // pieces_in(tier.pattern))
        rest = 0 if whole == tier.layers else pieces - whole * pieces_in(tier.pattern)
        top = tier._replace(pattern=first_pieces(tier.pattern, rest), z=tier.z + whole * tier.dz, layers=1)
        tiers += [tier._replace(layers=whole), top]
        pieces -= tiers[-2].pieces + rest
    return replace(full, tiers=[tier for tier in tiers if tier.pieces])


def _stacks(line: CargoLine, kind: PalletType, stance: Stance, limits: Limits) -> Iterator[Stack]:
    size, bearable = stance.size, how_often(limits.most_load(kind), line.weight, 2**31)
    overhang = min(limits.settings.overhang, int(_MOST_OVERHANG * min(size.x, size.y)))
    for sides in product(sorted({0, overhang}), repeat=2):
        empty = Stack.empty(kind, limits.room(kind, [size], (sides[0], sides[1])), limits)
        most = empty.most_layers(line, size, 0, Strength())
        for pattern in fullest_layers(empty.room.x, empty.room.y, stance) if most and bearable else ():
            tier, per_layer = Tier(line, pattern, 0, size.z, most), pieces_in(pattern)
            if bearable < tier.pieces:
                yield part_pallet(
                    replace(empty, tiers=[tier]), _within_load(line, bearable, per_layer, limits)
                )
                continue
            yield replace(empty, tiers=[tier])
            for layers in range(most, max(most - 3, 0), -1):
                yield from _topped_up(empty, tier._replace(layers=layers), bearable)


def _within_load(line: CargoLine, bearable: int, per_layer: int, limits: Limits) -> int:
    """Whole layers, unless a part layer on top saves a pallet."""
    whole = bearable - bearable % per_layer
    saves = not whole or -(-line.quantity // bearable) < -(-line.quantity // whole)
    return bearable if saves and not (whole and limits.is_two_high) else whole


def _topped_up(empty: Stack, base: Tier, bearable: int) -> Iterator[Stack]:
    """With layers that stand another way up, to use the rest of the height."""
    others = [stance for stance in stances(base.line) if stance.size.z != base.dz]
    if not others or base.line.carries_nothing:
        return
    stack = empty.copy()
    stack.put(base, Strength())
    surface = max(stack.surfaces, key=lambda surface: (surface.z, surface.area))
    for stance in others:
        for move in moves_of(stack, surface, base.line, stance, bearable - base.pieces):
            cover = pieces_in(move.tier.pattern) * base.dz / (pieces_in(base.pattern) * stance.size.z)
            if cover >= _LEAST_COVER:
                make(topped := stack.copy(), move)
                yield topped
