"""A plan in the manifest's own terms, whether or not it has pallets; and the layers of each pallet."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from packer_cli.model.cargo import CargoLine
from packer_cli.model.plan import BuiltPallet, Load, Placement, Plan, Reason, Unloaded


def with_manifest_numbers(plan: Plan) -> Plan:
    """For the reports, in which "line 7" must mean the manifest's."""
    if not plan.palletised:
        return plan
    sources = dict(plan.palletised.loose)
    return replace(
        plan, lines=tuple(replace(line, manifest_line=sources.get(line.number, 0)) for line in plan.lines)
    )


def manifest_lines(plan: Plan) -> Sequence[CargoLine]:
    return plan.palletised.lines if plan.palletised else plan.lines


def manifest_pieces(plan: Plan, load: Load) -> Counter[int]:
    """What one container holds, by the manifest's lines."""
    pieces = Counter(piece.line for piece in load.placements)
    return plan.palletised.cartons(pieces) if plan.palletised else pieces


def manifest_left(plan: Plan) -> Sequence[Unloaded]:
    """What is left behind, by the manifest's lines. Where no container was asked for, nothing is."""
    if not plan.palletised:
        return plan.unloaded
    if is_pallets_only(plan):
        return ()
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
    """The cartons that have equally many under them, and every layer that looks just the same from above."""

    cartons: tuple[Placement, ...]
    under: tuple[Placement, ...]  # the layer before its first
    numbers: list[int]  # from 1, at the deck


def layers_of(pallet: BuiltPallet) -> list[Layer]:
    """They can be laid in the order of their numbers, also where unlike cartons stand side by side."""
    import numpy as np  # late, as the commands that only print load this module

    table = np.array(pallet.placements, np.int64)
    edges = [np.unique([table[:, axis], table[:, axis] + table[:, axis + 3]]) for axis in (1, 2)]
    highest = np.zeros(
        [len(each) for each in edges], np.int64
    )  # the top layer's number, on each patch of deck
    by_number: dict[int, list[Placement]] = {}
    for carton in sorted(pallet.placements, key=lambda carton: carton.z):
        along = slice(*edges[0].searchsorted((carton.x, carton.x + carton.dx)))
        across = slice(*edges[1].searchsorted((carton.y, carton.y + carton.dy)))
        highest[along, across] = number = int(highest[along, across].max()) + 1
        by_number.setdefault(number, []).append(carton)
    distinct: dict[frozenset[Placement], Layer] = {}
    for number, cartons in sorted(by_number.items()):
        first = Layer(tuple(cartons), tuple(by_number.get(number - 1, ())), [])
        distinct.setdefault(frozenset(each._replace(z=0) for each in cartons), first).numbers.append(number)
    return list(distinct.values())
