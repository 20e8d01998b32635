"""Adds cargo to a container that has some already."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from packer_cli.model.container import ContainerType
from packer_cli.model.plan import Placement
from packer_cli.planning.budgets import TRIAL_SHARE, TRIAL_WORK
from packer_cli.planning.job import Counts, Job
from packer_cli.planning.priorities import by_priority
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.problem import Lot, Packing, Problem, Solver


def around(job: Job, solver: Solver, pieces: Sequence[Placement], *, loaded_first: bool) -> Solver:
    """A solver that leaves these pieces where they are, and returns only those that it adds.

    It may be offered only cargo that `may_follow` them. Unless they are `loaded_first`, an added piece may
    still come before one of its own drop.
    """
    by_line: dict[int, list[Placement]] = defaultdict(list)
    for piece in pieces:
        by_line[piece.line].append(piece)
    lots, before_all, in_place = [], -max(job.drops) - 2, set(pieces)
    for number, own in by_line.items():
        drop = -1 if loaded_first else job.drops[number - 1]
        lots.append(Lot(job.line(number), 0, drop=drop, stage=before_all + drop, fixed=tuple(own)))

    def solve(problem: Problem, effort: Effort) -> Packing:
        packing = solver(replace(problem, lots=(*lots, *problem.lots)), effort)
        return replace(packing, placements=tuple(p for p in packing.placements if p not in in_place))

    return solve if pieces else solver


def may_follow(job: Job, pieces: Sequence[Placement], cargo: Counts) -> Counts:
    """The cargo that may be loaded after these pieces, by its stop and position."""
    latest = max((job.drops[piece.line - 1] for piece in pieces), default=0)
    return Counter({number: count for number, count in cargo.items() if job.drops[number - 1] >= latest})


def top_up(
    job: Job, solver: Solver, kind: ContainerType, packing: Packing, extra: Counts, effort: Effort
) -> Packing:
    """The same cargo, and as much of the extra as will go. It is built round the packing, or afresh."""
    phases = by_priority(job, extra)
    if not phases:
        return packing

    def built_round(effort: Effort) -> Packing:
        solve = around(job, solver, packing.placements, loaded_first=False)
        later = by_priority(job, may_follow(job, packing.placements, extra))
        added = solve(_ranked(job, kind, later), effort) if later else Packing()
        return replace(packing, placements=packing.placements + added.placements)

    def afresh(effort: Effort) -> Packing:
        return solver(_ranked(job, kind, [packing.counts, *phases]), effort)

    def gain(other: Packing) -> list[int]:
        return job.volumes(other.counts - packing.counts) if other.counts >= packing.counts else []

    trials = {way: way(effort.part(TRIAL_SHARE).quick(TRIAL_WORK)) for way in (built_round, afresh)}
    best = max(trials, key=lambda way: gain(trials[way]))
    return max(packing, trials[best], best(effort), key=gain)


def _ranked(job: Job, kind: ContainerType, phases: Sequence[Counts]) -> Problem:
    """No amount of a later phase makes up for a piece of an earlier one."""
    problem = job.problem(kind, phases)
    rank = {number: index for index, phase in reversed(list(enumerate(phases))) for number in phase}
    return replace(problem, lots=tuple(replace(lot, priority=rank[lot.line.number]) for lot in problem.lots))
