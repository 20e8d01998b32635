"""Fills one container that may not take everything, never leaving a piece for a less important one."""

from collections import Counter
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
    tiers = _by_tier(job, Counter({n: count for n, count in cargo.items() if n in job.takes[kind]}))
    if len(tiers) <= 1:
        return solver(job.problem(kind, tiers), effort)
    trials: dict[Problem, Packing] = {}
    for share in _LEADING_SHARES:
        phases = _phases(job, kind, tiers, share)
        if (problem := _with_tiers(job, job.problem(kind, phases))) in trials:
            continue
        packing = solver(problem, effort.part(0.06).quick(_TRIAL_WORK))
        if packing.counts == sum(tiers, Counter()):
            return packing
        # A merged tier that is not all loaded may have lost room to a later one.
        merged = [tier for tier in tiers if tier.keys() & phases[0].keys()]
        if all(tier <= packing.counts for tier in merged[:-1]):
            trials[problem] = packing
    problem = max(trials, key=lambda trial: job.merit(trials[trial].counts))
    return max(solver(problem, effort), trials[problem], key=lambda packing: packing.score)


def _by_tier(job: Job, cargo: Cargo) -> list[Cargo]:
    tiers: dict[int, Cargo] = {}
    for number, count in cargo.items():
        tiers.setdefault(job.tiers[number - 1], Counter())[number] = count
    return [tiers[tier] for tier in sorted(tiers)]


def _phases(job: Job, kind: ContainerType, tiers: list[Cargo], share: float) -> list[Cargo]:
    """First the most important cargo, up to that share of the container; then the rest, tier by tier."""
    leading: Cargo = Counter()
    used = 0.0
    for index, tier in enumerate(tiers):
        needed = job.fullness(leading + tier, [kind])
        if needed > share:
            part = (share - used) / (needed - used)
            early = Counter({number: int(count * part) for number, count in tier.items()})
            return [leading + early, tier - early, *tiers[index + 1 :]]
        leading, used = leading + tier, needed
    return [leading]


def _with_tiers(job: Job, problem: Problem) -> Problem:
    return replace(
        problem, lots=tuple(replace(lot, tier=job.tiers[lot.line.number - 1]) for lot in problem.lots)
    )
