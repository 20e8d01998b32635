"""Each part of the search earns its place: without it, one of these fails. Fixed work repeats exactly."""

import highspy
import pytest

from benchmarks.instances import BR_CONTAINER, br_problem
from packer_cli.model.balance import is_balanced
from packer_cli.model.cargo import Position
from packer_cli.model.errors import PackError
from packer_cli.model.settings import Settings
from packer_cli.planning import plan_load, planner
from packer_cli.planning.job import Job
from packer_cli.solvers.problem import Packing
from tests.planning.cargo import box, line, manifest, plan, size

RODS = [(26, 36), (28, 15), (36, 28), (38, 15)]


@pytest.mark.parametrize(("br_class", "support", "least"), [(3, 1, 0.943), (7, 1, 0.936), (10, 0, 0.925)])
def test_the_beam_search_fills_more_than_a_greedy_load(br_class, support, least):
    settings = Settings(
        container_types=(BR_CONTAINER,), support=support, solver="blocks", balance=False, geometry_only=True
    )
    assert plan_load(br_problem(br_class, 101), settings).utilization >= least


def rods_in_containers():
    """They add up to 29.3 containers."""
    rods = [line(count, length, 10, 10, rotations=(0,)) for count, length in RODS]
    return len(plan(box(100, 10, 10), *rods, max_containers=None, solver="blocks", balance=False).loads)


def test_column_generation_saves_a_container():
    assert rods_in_containers() == 30


def test_column_generation_works_in_a_program_that_uses_highs_with_threads_of_its_own():
    program = highspy.Highs()
    program.setOptionValue("output_flag", False)
    program.setOptionValue("threads", 3)
    highspy.Highs.resetGlobalScheduler(True)
    program.addVar(0, 1)
    program.run()
    assert rods_in_containers() == 30


def test_a_linear_program_that_fails_loses_no_cargo(monkeypatch):
    monkeypatch.setattr(highspy.Highs, "run", lambda _: None)
    assert rods_in_containers() in (30, 31)


def test_a_fleet_is_repacked_until_each_container_is_balanced():
    kinds = [(20, 30, 30, 50, 5), (10, 40, 30, 50, 200), (30, 60, 50, 50, 200), (12, 60, 50, 50, 20)]
    lines = [line(*counted_size, weight=weight) for *counted_size, weight in kinds]
    result = plan(box(300, 100, 100), *lines, max_containers=None, solver="blocks")
    assert [is_balanced(load, result.lines) for load in result.loads] == [True] * 3


def test_a_plan_that_breaks_a_rule_is_never_returned(monkeypatch):
    solve = planner.solve_with_layers

    def floating(problem, effort):
        return Packing(tuple(piece._replace(z=piece.z + 1) for piece in solve(problem, effort).placements))

    monkeypatch.setattr(planner, "solve_with_layers", floating)
    with pytest.raises(PackError, match="failed its own check"):
        plan(box(10, 10, 10.5), line(1, 10, 10, 10), solver="blocks")


def test_the_hybrids_chart_is_in_the_units_of_its_result():
    result = plan(box(40, 10, 10), line(9, 10, 10, 10), solver="hybrid", clearance=size(10, 0, 0))
    assert result.evolution[-1].best == result.utilization == 0.75


def test_drops_follow_stops_first_and_positions_within_a_stop():
    wishes = [
        {"position": Position.FRONT},
        {},
        {"stop": 2},
        {"stop": 2, "position": Position.DOOR},
        {"stop": 1, "position": Position.FRONT},
        {"stop": 1},
        {"position": Position.DOOR},
    ]
    assert Job(manifest(*(line(1, 1, 1, 1, **wish) for wish in wishes)).lines, Settings()).drops == list(
        range(7)
    )
