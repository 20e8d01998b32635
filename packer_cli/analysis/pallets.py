"""A plan in the manifest's own terms, whether or not it has pallets; and the layers of each pallet."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from packer_cli.model.cargo import CargoLine
from packer_cli.model.plan import BuiltPallet, Load, Placement, Plan, Reason, Unloaded


def manifest_lines(plan: Plan) -> Sequence[CargoLine]:
    return plan.palletised.lines if plan.palletised else plan.lines


def manifest_pieces(plan: Plan, load: Load) -> Counter[int]:
    """What one container holds, by the manifest's lines."""
    pieces = Counter(piece.line for piece in load.placements)
    return plan.palletised.cartons(pieces) if plan.palletised else pieces


def manifest_left(plan: Plan) -> Sequence[Unloaded]:
    """What is left behind, by the manifest's lines."""
    if not plan.palletised:
        return plan.unloaded
    left: Counter[tuple[int, Reason]] = Counter()
    for line, quantity, reason in plan.unloaded:
        left.update(
            {(source, reason): count for source, count in plan.palletised.cartons({line: quantity}).items()}
        )
    return [Unloaded(line, count, reason) for (line, reason), count in sorted(left.items())]


def pallets_of(plan: Plan) -> list[BuiltPallet]:
    """Each kind of which one at least is built."""
    kinds = plan.palletised.pallets if plan.palletised else ()
    return [pallet for pallet in kinds if plan.line(pallet.line).quantity]


def is_pallets_only(plan: Plan) -> bool:
    return plan.palletised is not None and not plan.palletised.into_containers


class Layer(NamedTuple):
    """The cartons that start at one height, and every layer of the pallet that is just like them."""

    cartons: tuple[Placement, ...]
    numbers: list[int]  # from 1, at the deck
    heights: list[int]  # of their bases, above the deck


def layers_of(pallet: BuiltPallet) -> list[Layer]:
    distinct: dict[frozenset[Placement], Layer] = {}
    upward = sorted(pallet.placements, key=lambda carton: carton.z)
    for number, (z, level) in enumerate(groupby(upward, lambda carton: carton.z), 1):
        cartons = tuple(level)
        layer = distinct.setdefault(frozenset(each._replace(z=0) for each in cartons), Layer(cartons, [], []))
        layer.numbers.append(number)
        layer.heights.append(z)
    return list(distinct.values())
