"""The cheapest fleet that takes all the cargo or, where the settings allow none, the fullest."""

import math
from dataclasses import replace

from packer_cli.model.settings import BEST
from packer_cli.planning import budgets
from packer_cli.planning.fillers import add_fillers
from packer_cli.planning.fleet.column_generation import generate_columns
from packer_cli.planning.fleet.distribution import distribute_cheaper
from packer_cli.planning.fleet.kept import in_their_places, load_kept, split_by
from packer_cli.planning.fleet.mixes import might_take_everything, roomiest_mix
from packer_cli.planning.fleet.packer import Packer
from packer_cli.planning.fleet.rebalance import rebalance_fleet
from packer_cli.planning.fleet.regrouping import regroup
from packer_cli.planning.fleet.repack_cheaper import repack_cheaper
from packer_cli.planning.fleet.sequential import first_fleet, load_most
from packer_cli.planning.job import Fleet, Job, loaded
from packer_cli.planning.lorry.solver import keeping_axles
from packer_cli.planning.parcels import is_restricted
from packer_cli.planning.whole_units import screened
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.problem import Solver

_FEW_LINES = 10  # with more, column generation finds no load that is worth repeating


def choose_fleet(job: Job, solver: Solver, effort: Effort, *, thorough: bool) -> Fleet:
    """Unless `thorough`, the first fleet that takes everything is kept."""
    solver, shared = keeping_axles(job, solver), job.sharing_special_equipment()
    is_limited = job.settings.max_containers or any(kind.available for kind in job.kinds)
    if shared.takes == job.takes or not is_limited:
        return _fleet(job, solver, effort, thorough=thorough)
    # Ordinary cargo goes on special equipment only where it would otherwise be left.
    apart = _fleet(job, solver, effort.until(0.5), thorough=thorough)
    if loaded(apart) >= job.cargo:
        return apart
    together = _fleet(shared, solver, effort, thorough=thorough)
    return max(apart, together, key=lambda fleet: job.volumes(job.without_fillers(loaded(fleet))))


def _fleet(job: Job, solver: Solver, effort: Effort, *, thorough: bool) -> Fleet:
    has_fillers = any(line.filler for line in job.lines)
    search = effort.until(budgets.SEARCH_SHARE) if has_fillers else effort
    kept = load_kept(job, solver, search.until(budgets.KEPT_SHARE))
    if thorough and split_by(job, kept):
        kept = _with_nothing_split(job, solver, search.until(budgets.KEPT_SHARE), kept)
    rest = _besides(job, kept, solver, effort)
    fleet = in_their_places(job, kept, (_best_fleet if thorough else _any_fleet)(rest, solver, search))
    return add_fillers(job, solver, fleet, effort) if has_fillers else fleet


def _besides(job: Job, kept: Fleet, solver: Solver, effort: Effort) -> Job:
    """The job of the other containers: what the kept ones do not hold, and a type on offer can take."""
    return screened(job.rest(job.cargo - loaded(kept), kept), solver, effort)


def _with_nothing_split(job: Job, solver: Solver, effort: Effort, full: Fleet) -> Fleet:
    """The kept containers without the parts of groups and lines, if the others have the room for those."""
    whole = load_kept(job.rest(loaded(full) - split_by(job, full)), solver, effort.until(0.5))
    jobs = [_besides(job, kept, solver, effort) for kept in (full, whole)]
    before, after = (_any_fleet(rest, solver, effort.quick(budgets.TRIAL_WORK)) for rest in jobs)
    is_free = len(after) <= _fewest_containers(jobs[0]) and job.cost(after) <= job.cost(before)
    return whole if is_free and loaded(whole + after) >= job.cargo else full


def _fewest_containers(job: Job) -> int:
    return math.ceil(min((job.fullness(job.cargo, [kind]) for kind in job.kinds), default=0))


def _any_fleet(job: Job, solver: Solver, effort: Effort) -> Fleet:
    slots = len(roomiest_mix(job))
    if _has_a_choice(job, slots):
        first = first_fleet(Packer(job, solver, effort), budgets.ONLY_FLEET_UNTIL, 1.0)
        if len(first) <= slots and loaded(first) == job.cargo:
            return first
        effort = replace(effort, work=effort.work * budgets.OVERFLOW_SHARE)
    return load_most(job, solver, effort, few_lines=False)


def _best_fleet(job: Job, solver: Solver, effort: Effort) -> Fleet:
    slots, needed = len(roomiest_mix(job)), _fewest_containers(job)
    search = replace(effort, work=effort.work * min(needed + 1, slots, budgets.MOST_FLEET_WORK))
    if slots > 1 and any(job.line(number).group for number in job.cargo):
        search = search.part(budgets.SEARCH_SHARE)
    elif slots > 1 and not job.settings.geometry_only:
        search = search.until(1 - budgets.REGROUPING_SHARE)
    fleet = None
    if _has_a_choice(job, slots):
        distributor = _distributor(job, solver, replace(search, work=effort.work), needed)
        fleet = _cheapest(Packer(job, solver, search), distributor, slots)
        search = replace(search, work=search.work * budgets.OVERFLOW_SHARE)
    # The paper's solvers, and the literature's benchmarks, go for volume alone.
    few_lines = job.settings.solver in ("blocks", BEST) and not job.settings.geometry_only
    fleet = fleet or load_most(job, solver, search, few_lines=few_lines)
    if len(fleet) < 2:
        return fleet
    packer = _distributor(job, solver, effort, len(fleet))
    fleet = regroup(packer, fleet)
    return rebalance_fleet(packer, fleet) if job.settings.balance else fleet


def _distributor(job: Job, solver: Solver, effort: Effort, containers: int) -> Packer:
    """Proving a share-out takes work for every container, so it has a budget of its own."""
    work = max(budgets.REGROUPING_WORK * containers, budgets.LEAST_REGROUPING_WORK)
    work = effort.work * min(work, budgets.MOST_REGROUPING_WORK)
    return Packer(job, solver, replace(effort, work=work).quietly())


def _has_a_choice(job: Job, slots: int) -> bool:
    return slots > 0 and (slots > 1 or len(job.kinds) > 1) and might_take_everything(job)


def _cheapest(packer: Packer, distributor: Packer, slots: int) -> Fleet | None:
    """Of the fleets that take everything, if any is found."""
    job, first = packer.job, first_fleet(packer, budgets.FIRST_FLEET_UNTIL, budgets.QUICK_WORK)
    best = first if len(first) <= slots and loaded(first) == job.cargo else None
    until = budgets.COLUMNS_UNTIL if best else budgets.COLUMNS_UNSURE_UNTIL
    best = distribute_cheaper(distributor, best, until)
    packer.tidy = False  # a container saved is worth more
    if len(job.cargo) <= max(_FEW_LINES, len(first)) and not is_restricted(job, job.cargo):
        best = generate_columns(packer, best, until)
    best = best or repack_cheaper(packer, None, budgets.REPACKING_UNSURE_UNTIL)
    return best and repack_cheaper(packer, best, budgets.REPACKING_UNTIL)
