"""Fills one container that may not take everything, never leaving a piece for a less important one."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from packer_cli.model.container import ContainerType
from packer_cli.planning.budgets import TRIAL_SHARE, TRIAL_WORK
from packer_cli.planning.job import Counts, Job, Worths
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.problem import Packing, Problem, Solver

# How much of the container the leading phase is offered, in each trial.
_LEADING_SHARES = (1.0, 0.92, 0.84, 0.7)
# Tried until one works, where important cargo that goes in last has found no floor in any of those.
_SMALLER_SHARES = (0.55, 0.4, 0.2)


def fill_by_priority(
    job: Job, solver: Solver, kind: ContainerType, cargo: Counts, effort: Effort, worths: Worths | None = None
) -> Packing:
    """Loading one priority after another is safe, but wastes room and can shut out a later one's drops.

    So trials merge the first priorities into one leading phase, and the best trial is searched in full.
    """
    priorities = by_priority(job, Counter({n: count for n, count in cargo.items() if n in job.takes[kind]}))
    if len(priorities) <= 1:
        return solver(job.problem(kind, priorities, worths), effort)
    trials: dict[Problem, Packing] = {}
    for share in (*_LEADING_SHARES, *_SMALLER_SHARES, 0.0):
        if trials and share in _SMALLER_SHARES:
            continue
        leading = _leading(job, kind, priorities, share)
        phases = [leading, *(priority - leading for priority in priorities)]
        if (problem := _with_priorities(job, job.problem(kind, phases, worths))) in trials:
            continue
        packing = solver(problem, effort.part(TRIAL_SHARE).quick(TRIAL_WORK))
        if packing.counts == sum(priorities, Counter()):
            return packing
        # A merged priority that is not all loaded may have lost room to a later one.
        merged = [priority for priority in priorities if priority.keys() & leading.keys()]
        if all(priority <= packing.counts for priority in merged[:-1]):
            trials[problem] = packing
    problem = max(trials, key=lambda trial: job.volumes(trials[trial].counts))
    return max(solver(problem, effort), trials[problem], key=lambda packing: packing.score)


def by_priority(job: Job, cargo: Counts) -> list[Counts]:
    return _grouped(cargo, job.priorities)


def _grouped(cargo: Counts, ranks: Sequence[int]) -> list[Counts]:
    groups: dict[int, Counts] = {}
    for number, count in cargo.items():
        groups.setdefault(ranks[number - 1], Counter())[number] = count
    return [groups[rank] for rank in sorted(groups)]


def _leading(job: Job, kind: ContainerType, priorities: list[Counts], share: float) -> Counts:
    """The most important cargo, up to that share of the container. Later drops can still follow it."""
    leading: Counts = Counter()
    used = 0.0
    for group in (group for priority in priorities for group in _grouped(priority, job.drops)):
        needed = job.fullness(leading + group, [kind])
        if needed > share:
            part = (share - used) / (needed - used)
            return leading + Counter({number: int(count * part) for number, count in group.items()})
        leading, used = leading + group, needed
    return leading


def _with_priorities(job: Job, problem: Problem) -> Problem:
    return replace(
        problem,
        lots=tuple(replace(lot, priority=job.priorities[lot.line.number - 1]) for lot in problem.lots),
    )
