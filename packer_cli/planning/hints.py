"""What the assumed rules cost: where cargo is left or containers are added, a quick plan without each."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

from packer_cli.check import Rule, load_faults
from packer_cli.geometry.contacts import resting_contacts
from packer_cli.model.plan import Hint, Plan, Reason
from packer_cli.model.settings import Settings
from packer_cli.model.units import MAX_LENGTH
from packer_cli.planning.job import Job
from packer_cli.planning.shipment import Stowage
from packer_cli.planning.start import started
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.problem import Solver
from packer_cli.wording import Text, phrase

_WORK = 0.01
_WORTH_A_WORD = 0.05  # of the containers' room: a smaller gain is told only if nothing would be left
_OVERHANGING = 0.75  # the support that is tried in place of full support
_UNCRUSHABLE = 1e9


def hints(job: Job, plan: Plan, solver: Solver, effort: Effort) -> Iterator[Hint]:
    aboard = job.without_fillers(Counter(piece.line for load in plan.loads for piece in load.placements))
    left, room = job.cargo - aboard, sum(job.room(load.container) for load in plan.loads)
    is_full = job.volume(aboard) > (1 - 2 * _WORTH_A_WORD) * room and job.volume(job.cargo) > room
    lacks_room = any(each.reason is Reason.NO_SPACE for each in plan.unloaded) and not is_full
    if not plan.loads or not (lacks_room if left else len(plan.loads) > max(1, *plan.lower_bound or ())):
        return
    for rule, settings in _relaxations(job):
        shipment = started(Job(job.lines, settings, job.kept), solver, effort.quick(_WORK)).best
        fleet, would_be = shipment.loads, job.without_fillers(shipment.counts)
        pieces, containers = would_be.total() - aboard.total(), len(plan.loads) - len(fleet)
        is_whole = would_be >= job.cargo
        is_fuller = containers >= 0 and job.volume(would_be) - job.volume(aboard) > _WORTH_A_WORD * room
        if (pieces > 0 and (is_whole or is_fuller)) if left else (is_whole and containers > 0):
            lines = _too_weak(plan, fleet) if rule in ("crushing", "heavy") else sorted(would_be - aboard)
            yield Hint(rule, tuple(lines), max(pieces, 0), max(containers, 0))


def _relaxations(
    job: Job,
) -> Iterator[tuple[Literal["reach", "crushing", "support", "heavy", "lane"], Settings]]:
    settings = job.settings
    if crew := settings.crew_rules:
        yield (
            "reach",
            replace(settings, crew=replace(crew.with_endless_reach(), longest_lane=crew.longest_lane)),
        )
        if any(line.weight and line.max_top_load is None for line in job.lines):
            strong = replace(
                crew, carton_bears=_UNCRUSHABLE, pallet_bears=_UNCRUSHABLE, crate_bears=_UNCRUSHABLE
            )
            yield "crushing", replace(settings, crew=strong)
        if any((line.weight or 0) > crew.heavy_weight for line in job.lines):
            yield "heavy", replace(settings, crew=replace(crew, heavy_weight=_UNCRUSHABLE))
        if max(job.drops) or job.kept:  # otherwise the lanes decide only the order
            yield "lane", replace(settings, crew=replace(crew, longest_lane=MAX_LENGTH))
    if settings.support == 1:
        yield "support", replace(settings, support=_OVERHANGING)


def _too_weak(plan: Plan, fleet: Sequence[Stowage]) -> list[int]:
    """The lines that would need a stated top load."""
    lines = set()
    for load in (stowage.load for stowage in set(fleet)):
        upper, lower, _ = resting_contacts(load)
        for fault in load_faults(plan, load):
            if fault.piece and fault.rule is Rule.CRUSH:
                lines.add(load.placements[fault.piece - 1].line)
            elif fault.piece and fault.rule is Rule.ON_LIGHTER:
                under = (plan.line(load.placements[index].line) for index in lower[upper == fault.piece - 1])
                lines.add(min(under, key=lambda line: line.weight or math.inf).number)
    return sorted(lines)


def notes_on_special_equipment(job: Job, plan: Plan, solver: Solver, effort: Effort) -> Iterator[Text]:
    """What it would save if ordinary cargo could go on the open tops and flat racks too."""
    shared = job.sharing_special_equipment()
    if shared.takes != job.takes:
        shipment = started(shared, solver, effort.quick(_WORK)).best
        if not shipment.left and len(shipment.loads) < len(plan.loads):
            kinds = Counter(stowage.kind.name for stowage in shipment.loads)
            types = " + ".join(f"{count} x {name}" for name, count in kinds.items())
            yield phrase("fleet.special.shared", count=len(shipment.loads), types=types)
