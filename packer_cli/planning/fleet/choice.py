"""The cheapest fleet that takes all the cargo or, where the settings allow none, the fullest."""

import math
from dataclasses import replace

from packer_cli.planning.fleet.filler import Filler
from packer_cli.planning.fleet.mixes import might_take_everything, roomiest_mix
from packer_cli.planning.fleet.patterns import choose_patterns
from packer_cli.planning.fleet.sequential import QUICK_WORK, first_fleet, to_the_brim
from packer_cli.planning.fleet.squeezing import squeeze
from packer_cli.planning.fleet.steadying import steadied
from packer_cli.planning.job import Fleet, Job, loaded
from packer_cli.solvers.problem import Effort, Solver

_MOST_WORK = 3  # for any number of containers, in multiples of that for one
_FEW_LINES = 10


def choose_fleet(job: Job, solver: Solver, effort: Effort, *, thorough: bool) -> Fleet:
    """Unless `thorough`, the first fleet that takes everything is kept."""
    if not job.cargo:
        return []
    slots = len(roomiest_mix(job))
    if thorough:
        needed = math.ceil(min(job.fullness(job.cargo, [kind]) for kind in job.kinds))
        effort = replace(effort, work=effort.work * min(needed + 1, slots, _MOST_WORK))
    if (slots == 1 and len(job.kinds) == 1) or not might_take_everything(job):
        return to_the_brim(job, solver, effort)
    filler = Filler(job, solver, effort)
    first = first_fleet(filler, 0.3, QUICK_WORK) if thorough else first_fleet(filler, 0.5, 1.0)
    best = first if len(first) <= slots and loaded(first) == job.cargo else None
    if thorough:
        # Half is kept back while it is unknown whether everything fits.
        if len(job.cargo) <= max(_FEW_LINES, len(first)):
            best = choose_patterns(filler, best, 0.7 if best else 0.3)
        best = best or squeeze(filler, None, 0.5)
        best = best and squeeze(filler, best, 0.9)
        if best and job.settings.balance:
            best = steadied(filler, best)
    return best or to_the_brim(job, solver, replace(effort, work=effort.work / 2))
