"""A plan in the manifest's own terms, whether or not it has pallets."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from packer_cli.model.cargo import CargoLine
from packer_cli.model.plan import BuiltPallet, Load, Plan, Reason, Unloaded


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


def left_by_line(plan: Plan) -> Counter[int]:
    """The same, whatever the reasons."""
    left: Counter[int] = Counter()
    for entry in manifest_left(plan):
        left[entry.line] += entry.quantity
    return left


def pallets_of(plan: Plan) -> list[BuiltPallet]:
    """Each kind of which one at least is built."""
    kinds = plan.palletised.pallets if plan.palletised else ()
    return [pallet for pallet in kinds if plan.line(pallet.line).quantity]


def is_pallets_only(plan: Plan) -> bool:
    return plan.palletised is not None and not plan.palletised.into_containers
