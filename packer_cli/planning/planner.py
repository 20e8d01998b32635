"""Runs the chosen solvers, keeps the best plan, and has it checked."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from packer_cli.check import check_plan
from packer_cli.model.cargo import Manifest
from packer_cli.model.errors import PackError, SettingsError
from packer_cli.model.plan import KeptLoad, Load, Plan
from packer_cli.model.settings import BEST, Settings
from packer_cli.planning.admission import left_behind, lower_bound, on_offer
from packer_cli.planning.budgets import FINISHING_SHARE, GRACE_SECONDS, HEURISTIC_WORK, HYBRID_SHARE
from packer_cli.planning.fillers import with_fillers_counted
from packer_cli.planning.finishing import Finished, finish
from packer_cli.planning.fleet.choice import choose_fleet
from packer_cli.planning.hints import hints
from packer_cli.planning.job import Fleet, Job, loaded
from packer_cli.planning.lorry.reasons import with_axles_as_reason
from packer_cli.planning.merit import merit
from packer_cli.planning.other_types import other_types
from packer_cli.planning.special import at_true_size
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.layers.solver import solve_with_layers
from packer_cli.solvers.objective import Merit
from packer_cli.solvers.points.solver import Hybrid, solve_heuristic
from packer_cli.solvers.problem import Solver
from packer_cli.solvers.workers import Workers
from packer_cli.wording import phrase

Progress = Callable[[str, float], None]


def make_plan(
    manifest: Manifest,
    settings: Settings,
    threads: int,
    progress: Progress | None,
    kept: Sequence[KeptLoad] = (),
    work: float = 1.0,
) -> Plan:
    if not on_offer(settings):
        raise SettingsError(phrase("settings.none_available"))
    deadline = None if settings.time_limit is None else time.monotonic() + settings.time_limit
    job = Job(manifest.lines, settings, kept)
    with Workers(threads) as workers:
        effort = Effort(
            workers, settings.seed, work=work if deadline is None else math.inf, deadline=deadline
        )
        fleets = _run_solvers(job, effort, progress)
        effort = replace(effort, deadline=deadline and deadline + GRACE_SECONDS)
        plan = _plan(job, manifest, fleets, *_best_loads(job, fleets, effort))
        plan = replace(plan, unloaded=with_axles_as_reason(job, plan, _solver(plan.solver, settings), effort))
        if settings.solver in (BEST, "blocks") and effort.work >= 1:
            plan = replace(plan, hints=tuple(hints(job, plan, solve_with_layers, effort)))
    if faults := check_plan(plan):
        raise PackError(phrase("fault.in_own_plan", fault=faults[0].text))
    return plan


def _plan(
    job: Job, manifest: Manifest, fleets: dict[str, Fleet], winner: str, finished: list[Finished]
) -> Plan:
    settings, loads = job.settings, tuple(each.load for each in finished)
    lines = with_fillers_counted(manifest.lines, loads)
    return Plan(
        settings=settings,
        lines=lines,
        loads=loads,
        unloaded=tuple(left_behind(lines, loads, settings)),
        notes=manifest.notes,
        solvers={name: _utilization(job, fleet) for name, fleet in fleets.items()},
        solver=winner,
        evolution=fleets["hybrid"][0].packing.evolution if fleets.get("hybrid") else (),
        lower_bound=lower_bound([job.line(number) for number in job.cargo], settings),
        source=manifest.source,
        language=manifest.language,
        crew_rules=settings.crew_rules if settings.solver in (BEST, "blocks") else None,
        other_types=tuple(other_types(manifest.lines, settings)),
    )


def _solver(name: str, settings: Settings) -> Solver:
    if name == "hybrid":
        return Hybrid(settings.population, settings.generations, settings.pc, settings.pm)
    return solve_heuristic if name == "heuristic" else solve_with_layers


def _run_solvers(job: Job, effort: Effort, progress: Progress | None) -> dict[str, Fleet]:
    chosen = job.settings.solver
    if _may_end_with_part_load(job):
        effort = effort.until(1 - FINISHING_SHARE)

    def run(name: str, effort: Effort, *, thorough: bool) -> Fleet:
        effort = replace(effort, progress=partial(progress, name)) if progress else effort
        return choose_fleet(job, _solver(name, job.settings), effort, thorough=thorough)

    if chosen == "blocks":
        return {chosen: run(chosen, effort, thorough=True)}
    heuristic = run("heuristic", replace(effort, work=HEURISTIC_WORK), thorough=chosen == "heuristic")
    if chosen == "heuristic":
        return {chosen: heuristic}
    if chosen == BEST:
        hybrid = run("hybrid", replace(effort.until(HYBRID_SHARE), work=1.0), thorough=False)
    else:
        hybrid = run("hybrid", effort, thorough=True)
    # Manifest order is one of the hybrid's own chromosomes, also where its search traded fill for balance.
    if heuristic and merit(job, heuristic) > merit(job, hybrid):
        evolution = hybrid[0].packing.evolution if hybrid else ()
        first = heuristic[0]._replace(packing=replace(heuristic[0].packing, evolution=evolution))
        hybrid = [first, *heuristic[1:]]
    if chosen == "hybrid":
        return {chosen: hybrid}
    return {"heuristic": heuristic, "hybrid": hybrid, "blocks": run("blocks", effort, thorough=True)}


def _may_end_with_part_load(job: Job) -> bool:
    """Even though the search takes all its time. One container that takes everything ends it early."""
    weight = job.weight(job.cargo)
    return job.settings.max_containers != 1 or any(
        kind.vehicle or weight > (kind.payload or math.inf) for kind in job.kinds
    )


def _best_loads(job: Job, fleets: dict[str, Fleet], effort: Effort) -> tuple[str, list[Finished]]:
    """The last solver's loads, unless another's keep the crew's rules too and are better, flaws and all."""
    *others, winner = fleets
    best = _finished(job, fleets[winner], effort)
    is_short = not any(loaded(fleet) >= job.cargo for fleet in fleets.values())
    room = is_short * max((job.room(packed.kind) for packed in fleets[winner]), default=0)

    def standing(name: str, loads: Sequence[Finished]) -> Merit:
        return merit(job, fleets[name]).with_flaws(sum(each.price for each in loads), room)

    for name in () if job.settings.together else reversed(others):
        is_better_if_flawless = standing(name, ()) > standing(winner, best)
        if is_better_if_flawless and (not effort.expired or standing(name, ()) > standing(winner, ())):
            loads = _finished(
                job, fleets[name], effort, lay_out=standing(name, ())[:3] > standing(winner, ())[:3]
            )
            is_sound = all(each.keeps_crew_rules for each in loads) or not job.settings.crew_rules
            if is_sound and standing(name, loads) > standing(winner, best):
                winner, best = name, loads
    return winner, best


def _finished(job: Job, fleet: Fleet, effort: Effort, *, lay_out: bool = True) -> list[Finished]:
    name = "blocks" if job.settings.solver == BEST else job.settings.solver
    # Placeable points pack to the front by themselves.
    solver = _solver(name, job.settings) if lay_out and (job.settings.balance or name == "blocks") else None
    distinct = {id(packed): packed for packed in fleet}
    # The emptiest first: it gains most from what time there is.
    emptiest_first = sorted(distinct.values(), key=lambda packed: job.volume(packed.packing.counts))
    loads = {id(packed): finish(job, packed, solver, effort) for packed in emptiest_first}
    return [loads[id(packed)] for packed in fleet]


def _utilization(job: Job, fleet: Fleet) -> float:
    loads = [
        at_true_size(Load(each.kind, each.packing.placements), job.lines, job.settings) for each in fleet
    ]
    return job.volume(loaded(fleet)) / sum(load.container.size.volume for load in loads) if fleet else 0.0
