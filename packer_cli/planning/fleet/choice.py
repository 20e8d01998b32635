"""The cheapest fleet that takes all the cargo or, where the settings allow none, the fullest."""

import math
from dataclasses import replace

from packer_cli.planning.budgets import (
    COLUMNS_UNSURE_UNTIL,
    COLUMNS_UNTIL,
    FIRST_FLEET_UNTIL,
    MOST_FLEET_WORK,
    ONLY_FLEET_UNTIL,
    OVERFLOW_SHARE,
    QUICK_WORK,
    REPACKING_UNSURE_UNTIL,
    REPACKING_UNTIL,
)
from packer_cli.planning.fleet.column_generation import generate_columns
from packer_cli.planning.fleet.mixes import might_take_everything, roomiest_mix
from packer_cli.planning.fleet.packer import Packer
from packer_cli.planning.fleet.rebalance import rebalance_fleet
from packer_cli.planning.fleet.repack_cheaper import repack_cheaper
from packer_cli.planning.fleet.sequential import first_fleet, load_most
from packer_cli.planning.job import Fleet, Job, loaded
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.problem import Solver

_FEW_LINES = 10  # with more, column generation finds no load that is worth repeating


def choose_fleet(job: Job, solver: Solver, effort: Effort, *, thorough: bool) -> Fleet:
    """Unless `thorough`, the first fleet that takes everything is kept."""
    if not job.cargo:
        return []
    slots = len(roomiest_mix(job))
    if thorough:
        needed = math.ceil(min(job.fullness(job.cargo, [kind]) for kind in job.kinds))
        effort = replace(effort, work=effort.work * min(needed + 1, slots, MOST_FLEET_WORK))
    if (slots == 1 and len(job.kinds) == 1) or not might_take_everything(job):
        return load_most(job, solver, effort)
    packer = Packer(job, solver, effort)
    first = (
        first_fleet(packer, FIRST_FLEET_UNTIL, QUICK_WORK)
        if thorough
        else first_fleet(packer, ONLY_FLEET_UNTIL, 1.0)
    )
    best = first if len(first) <= slots and loaded(first) == job.cargo else None
    if thorough:
        if len(job.cargo) <= max(_FEW_LINES, len(first)):
            best = generate_columns(packer, best, COLUMNS_UNTIL if best else COLUMNS_UNSURE_UNTIL)
        best = best or repack_cheaper(packer, None, REPACKING_UNSURE_UNTIL)
        best = best and repack_cheaper(packer, best, REPACKING_UNTIL)
        if best and job.settings.balance:
            best = rebalance_fleet(packer, best)
    return best or load_most(job, solver, replace(effort, work=effort.work * OVERFLOW_SHARE))
