"""That a time limit reaches every search. No test here is timed."""

import math
import time

from packer_cli.model.settings import Settings
from packer_cli.planning.job import Job
from packer_cli.planning.workbench import Workbench
from packer_cli.solvers.blocks.solver import solve_blocks
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.layers import solver as layers
from packer_cli.solvers.workers import Workers
from tests.planning.cargo import box, line, manifest


def test_the_clock_alone_says_what_is_spent_after_a_search_without_a_limit_on_its_work():
    kind = box(20, 10, 10)
    job = Job(manifest(line(2, 10, 10, 10)).lines, Settings(container_types=(kind,)))
    with Workers(1) as workers:
        an_hour = Effort(workers, work=math.inf, deadline=time.monotonic() + 3600)
        bench = Workbench(job, solve_blocks, an_hour)
        bench.refill(bench.empty(kind), [job.cargo], an_hour)
    assert 0 <= bench.share_spent < 0.5


def test_the_layers_of_cargo_that_cannot_all_fit_are_found_before_the_search_takes_the_time(monkeypatch):
    calls = []
    for name in ("openings_for", "solve_blocks"):
        called = getattr(layers, name)
        monkeypatch.setattr(layers, name, lambda *given, n=name, f=called: calls.append(n) or f(*given))
    kind = box(100, 100, 20)
    job = Job(manifest(line(12, 60, 40, 10)).lines, Settings(container_types=(kind,)))
    with Workers(1) as workers:
        packing = layers.solve_with_layers(job.problem(kind, [job.cargo]), Effort(workers, work=0.01))
    assert calls[:2] == ["openings_for", "solve_blocks"]
    assert len(packing.placements) == 8
