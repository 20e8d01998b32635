"""Fills one container that may not take everything, never leaving a piece for a less important one."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from packer_cli.model.container import ContainerType
from packer_cli.planning.job import Cargo, Job
from packer_cli.solvers.problem import Effort, Packing, Problem, Solver

# How much of the container the leading phase is offered, in each trial.
_LEADING_SHARES = (1.0, 0.92, 0.84, 0.7, 0.0)
_TRIAL_WORK = 0.03


def fill_by_priority(job: Job, solver: Solver, kind: ContainerType, cargo: Cargo, effort: Effort) -> Packing:
    """Loading tier by tier is safe, but wastes room and can shut out earlier turns of later tiers.

    So trials merge the first tiers into one leading phase, and the best trial is searched in full.
    """
    tiers = _grouped(Counter({n: count for n, count in cargo.items() if n in job.takes[kind]}), job.tiers)
    if len(tiers) <= 1:
        return solver(job.problem(kind, tiers), effort)
    trials: dict[Problem, Packing] = {}
    for share in _LEADING_SHARES:
        leading = _leading(job, kind, tiers, share)
        phases = [leading, *(tier - leading for tier in tiers)]
        if (problem := _with_tiers(job, job.problem(kind, phases))) in trials:
            continue
        packing = solver(problem, effort.part(0.06).quick(_TRIAL_WORK))
        if packing.counts == sum(tiers, Counter()):
            return packing
        # A merged tier that is not all loaded may have lost room to a later one.
        merged = [tier for tier in tiers if tier.keys() & leading.keys()]
        if all(tier <= packing.counts for tier in merged[:-1]):
            trials[problem] = packing
    problem = max(trials, key=lambda trial: job.merit(trials[trial].counts))
    return max(solver(problem, effort), trials[problem], key=lambda packing: packing.score)


def _grouped(cargo: Cargo, ranks: Sequence[int]) -> list[Cargo]:
    groups: dict[int, Cargo] = {}
    for number, count in cargo.items():
        groups.setdefault(ranks[number - 1], Counter())[number] = count
    return [groups[rank] for rank in sorted(groups)]


def _leading(job: Job, kind: ContainerType, tiers: list[Cargo], share: float) -> Cargo:
    """The most important cargo, up to that share of the container. Later turns can still follow it."""
    leading: Cargo = Counter()
    used = 0.0
    for group in (group for tier in tiers for group in _grouped(tier, job.turns)):
        needed = job.fullness(leading + group, [kind])
        if needed > share:
            part = (share - used) / (needed - used)
            return leading + Counter({number: int(count * part) for number, count in group.items()})
        leading, used = leading + group, needed
    return leading


def _with_tiers(job: Job, problem: Problem) -> Problem:
    return replace(
        problem, lots=tuple(replace(lot, tier=job.tiers[lot.line.number - 1]) for lot in problem.lots)
    )
