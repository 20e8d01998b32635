"""Chooses what goes into one container that may not take everything.

The fullest load leaves a piece or two of many lines, and a part of every group. So ways that keep them
whole are tried beside it, and the best at the objective's prices is searched in full.
"""

from collections import Counter
from collections.abc import Callable
from functools import partial

from packer_cli.model.container import ContainerType
from packer_cli.planning.budgets import TRIAL_SHARE, TRIAL_WORK
from packer_cli.planning.flaws import lasting_price
from packer_cli.planning.job import Counts, Job
from packer_cli.planning.merit import priced_volumes
from packer_cli.planning.parcels import is_restricted
from packer_cli.planning.priorities import by_priority, fill_by_priority
from packer_cli.planning.whole_units import fill_whole
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.problem import Packing, Solver

# The small lines that are to be loaded whole get this share of the room: where the others are only worth
# less, and where the others wait until they are all in.
_PREFERRED_SHARE, _LESSER_WORTH, _LEADING_SHARE = 0.6, 0.7, 0.8
_TRIAL_NOISE = 0.005  # of the room: the plain way gains most from a full search, so it gets this start
_NEARLY_ALL = 0.02  # of the room: a full search may find space for so much more than a trial


def fill_container(
    job: Job,
    solver: Solver,
    kind: ContainerType,
    cargo: Counts,
    effort: Effort,
    *,
    few_lines: bool = False,
    on_board: Counts | None = None,
) -> Packing:
    """Only with `few_lines` is any fill given up to leave cargo from fewer lines."""
    on_board = on_board or Counter()
    cargo = Counter({number: count for number, count in cargo.items() if number in job.takes[kind]})
    whole_groups = partial(fill_whole, job, solver, kind, cargo, on_board=on_board)
    if is_restricted(job, on_board + cargo):
        return whole_groups(effort)
    fullest = partial(fill_by_priority, job, solver, kind, cargo)
    ways: list[Callable[[Effort], Packing]] = [fullest]
    if few_lines and len(cargo) > 2:
        if large := _large_lines(job, kind, cargo, on_board, _PREFERRED_SHARE):
            ways.append(partial(fullest, worths={n: _LESSER_WORTH if n in large else 1.0 for n in cargo}))
        if large := _large_lines(job, kind, cargo, on_board, _LEADING_SHARE):
            ranked = job.rest(job.cargo)
            ranked.priorities = [2 * rank + (n in large) for n, rank in enumerate(job.priorities, 1)]
            ways.append(partial(fill_by_priority, ranked, solver, kind, cargo))
    if len({job.line(number).group for number in on_board + cargo}) > 1:
        ways.append(whole_groups)
    if len(ways) == 1:
        return fullest(effort)

    def value(packing: Packing) -> list[float]:
        *earlier, last = priced_volumes(job, on_board + packing.counts, on_board + cargo)
        return [*earlier, last - lasting_price(job, kind, packing.placements) * job.room(kind)]

    trials = []
    for way in ways:
        trials.append(way(effort.part(TRIAL_SHARE).quick(TRIAL_WORK)))
        if trials[-1].counts == cargo:
            return trials[-1]
    values = list(map(value, trials))
    values[0][-1] += _TRIAL_NOISE * job.room(kind)
    best = ways[values.index(max(values))]
    if best is not fullest and job.volume(cargo - trials[0].counts) < _NEARLY_ALL * job.room(kind):
        trials.append(fullest(effort.until(1 / 2).quietly()))
    return trials[-1] if trials[-1].counts == cargo else max(best(effort), *trials, key=value)


def _large_lines(job: Job, kind: ContainerType, cargo: Counts, on_board: Counts, share: float) -> set[int]:
    """In the priority where the room runs out, those that remain once the smallest have that share of it."""
    chosen = on_board.copy()
    *earlier, marginal = by_priority(job, cargo)
    for priority in earlier:
        if job.fullness(chosen + priority, [kind]) > 1 - _NEARLY_ALL:
            marginal = priority
            break
        chosen += priority
    free = share * (1 - job.fullness(chosen, [kind]))
    sizes = {number: job.fullness(Counter({number: count}), [kind]) for number, count in marginal.items()}
    others = sorted(sizes, key=lambda number: -sizes[number])
    while others and sizes[others[-1]] <= free:
        free -= sizes[others.pop()]
    return set(others) if len(others) < len(sizes) else set()
