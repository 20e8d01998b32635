"""Runs the chosen solvers and keeps the best plan."""

from collections.abc import Callable

from packer_cli.check import check_plan
from packer_cli.model.cargo import Manifest, loading_turns
from packer_cli.model.errors import PackError
from packer_cli.model.plan import Load, Plan
from packer_cli.model.settings import BEST, SOLVERS, Settings
from packer_cli.planning.admission import left_behind, lower_bound, refusal, refusal_by_all
from packer_cli.planning.ordering import loading_order
from packer_cli.solvers.points.heuristic import solve_heuristic
from packer_cli.solvers.points.hybrid import Hybrid
from packer_cli.solvers.problem import Effort, Lot, Problem, Solver
from packer_cli.solvers.workers import Workers


def make_plan(
    manifest: Manifest, settings: Settings, threads: int, progress: Callable[[str, float], None] | None
) -> Plan:
    lines, kind, turns = manifest.lines, settings.container_types[0], loading_turns(manifest.lines)
    hybrid = Hybrid(settings.population, settings.generations, settings.pc, settings.pm)
    solvers: dict[str, Solver] = {"heuristic": solve_heuristic, "hybrid": hybrid}
    names = SOLVERS[:2] if settings.solver in (BEST, "blocks") else (settings.solver,)
    results, evolution = {}, ()
    with Workers(threads) as workers:
        for name in names:
            left = {line: line.quantity for line in lines if not refusal(line, kind, settings)}
            loads: list[Load] = []
            while any(left.values()) and len(loads) != settings.max_containers:
                lots = tuple(
                    Lot(c, n, turn=turns[c.number - 1], stage=turns[c.number - 1]) for c, n in left.items()
                )
                problem = Problem(settings.usable(kind), lots, kind.payload, settings.support)
                packing = solvers[name](problem, Effort(workers, settings.seed))
                evolution = evolution or packing.evolution
                loads.append(Load(kind, loading_order(packing.placements, turns)))
                left = {line: count - packing.counts[line.number] for line, count in left.items()}
            results[name] = loads
    fills = {
        name: sum(load.utilization for load in loads) / max(len(loads), 1) for name, loads in results.items()
    }
    best = max(fills, key=lambda name: fills[name])
    plan = Plan(
        settings=settings,
        lines=lines,
        loads=tuple(results[best]),
        unloaded=tuple(left_behind(lines, results[best], settings)),
        notes=manifest.notes,
        solvers=fills,
        solver=best,
        evolution=evolution,
        lower_bound=lower_bound([line for line in lines if not refusal_by_all(line, settings)], settings),
        source=manifest.source,
        language=manifest.language,
    )
    if faults := check_plan(plan):
        raise PackError(f"the plan failed its check: {faults[0]}")
    return plan
