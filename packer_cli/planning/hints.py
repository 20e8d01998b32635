"""What the assumed rules cost: where cargo is left or containers are added, a quick plan without each."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

from packer_cli.check import Rule, load_faults
from packer_cli.model.plan import Hint, Load, Plan, Reason
from packer_cli.model.settings import Settings
from packer_cli.planning.budgets import HINT_WORK
from packer_cli.planning.fleet.choice import choose_fleet
from packer_cli.planning.job import Job, Packed, loaded
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.problem import Solver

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
        relaxed = Job(job.lines, settings, job.kept)
        fleet = choose_fleet(relaxed, solver, effort.quick(HINT_WORK), thorough=False)
        would_be = relaxed.without_fillers(loaded(fleet))
        pieces, containers = would_be.total() - aboard.total(), len(plan.loads) - len(fleet)
        is_whole = would_be >= job.cargo
        is_fuller = containers >= 0 and job.volume(would_be) - job.volume(aboard) > _WORTH_A_WORD * room
        if (pieces > 0 and (is_whole or is_fuller)) if left else (is_whole and containers > 0):
            lines = _crushed_lines(plan, fleet) if rule == "crushing" else sorted(would_be - aboard)
            yield Hint(rule, tuple(lines), max(pieces, 0), max(containers, 0))


def _relaxations(job: Job) -> Iterator[tuple[Literal["reach", "crushing", "support"], Settings]]:
    settings = job.settings
    if crew := settings.crew_rules:
        yield "reach", replace(settings, crew=crew.with_endless_reach())
        if any(line.weight and line.max_top_load is None for line in job.lines):
            strong = replace(
                crew, carton_bears=_UNCRUSHABLE, pallet_bears=_UNCRUSHABLE, crate_bears=_UNCRUSHABLE
            )
            yield "crushing", replace(settings, crew=strong)
    if settings.support == 1:
        yield "support", replace(settings, support=_OVERHANGING)


def _crushed_lines(plan: Plan, fleet: Sequence[Packed]) -> list[int]:
    """Those that would need a stated top load."""
    loads = (Load(packed.kind, packed.packing.placements) for packed in fleet)
    in_order = (
        replace(load, placements=tuple(sorted(load.placements, key=lambda piece: (piece.x, piece.z))))
        for load in loads
    )
    return sorted(
        {
            load.placements[fault.piece - 1].line
            for load in in_order
            for fault in load_faults(plan, load)
            if fault.rule is Rule.CRUSH and fault.piece
        }
    )
