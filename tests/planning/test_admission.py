"""Why a piece is left behind has to be true, since the clerk acts on it."""

from dataclasses import replace

import pytest

from packer_cli.model.cargo import Package
from packer_cli.model.container import Door, Obstacle
from packer_cli.model.plan import Reason, Unloaded
from packer_cli.model.settings import BEST, SOLVERS, Settings
from packer_cli.model.units import CM
from packer_cli.planning import planner
from packer_cli.planning.admission import refusal, refusal_by_all
from packer_cli.solvers.problem import Packing
from tests.planning.cargo import box, line, manifest, plan, size

ARCHES = tuple(Obstacle("arch", *size(80, y, 0), *size(40, 20, 30)) for y in (0, 80))
CRATE = {"package": Package.CRATE, "weight": 51}


@pytest.mark.parametrize(
    ("piece", "details", "options", "expected"),
    [
        (line(1, 50, 50, 91), {"load_line": 90 * CM}, {}, Reason.LOAD_LINE),
        (line(1, 50, 50, 101), {"load_line": 90 * CM}, {}, Reason.TOO_LARGE),
        (line(1, 150, 61, 50), {"obstacles": ARCHES}, {}, Reason.OBSTACLE),
        (line(1, 150, 60, 50), {"obstacles": ARCHES}, {}, None),  # between the arches
        (line(1, 100, 80, 50), {"obstacles": ARCHES}, {}, None),  # before them, turned
        (line(1, 190, 95, 95), {"corner_castings": 10 * CM}, {}, Reason.OBSTACLE),
        (line(1, 190, 95, 95), {"corner_castings": 10 * CM}, {"geometry_only": True}, None),
        (line(1, 50, 50, 96, **CRATE), {}, {}, Reason.HEADROOM),
        (line(1, 50, 50, 95, **CRATE), {}, {}, None),
        (line(1, 50, 50, 96, package=Package.CRATE, weight=50), {}, {}, None),
        (line(1, 50, 50, 96, **CRATE), {}, {"geometry_only": True}, None),
        (line(1, 200, 50, 50), {}, {"tolerance": 1}, Reason.TOLERANCE),
        (line(1, 50, 50, 80), {"door": Door(90 * CM, 80 * CM)}, {"tolerance": 1}, Reason.TOLERANCE),
        (line(1, 199, 50, 50), {}, {"tolerance": CM}, None),
    ],
)
def test_what_keeps_a_piece_out_of_an_empty_container(piece, details, options, expected):
    kind = box(200, 100, 100, **details)
    assert refusal(manifest(piece).lines[0], kind, Settings(container_types=(kind,), **options)) is expected


def test_the_type_that_came_nearest_gives_the_reason():
    settings = Settings(container_types=(box(200, 100, 80), box(200, 100, 100)))
    assert refusal_by_all(manifest(line(1, 50, 50, 96, **CRATE)).lines[0], settings) is Reason.HEADROOM


@pytest.mark.parametrize("solver", [*SOLVERS, BEST])
@pytest.mark.parametrize("max_containers", [1, 3, None])
def test_cargo_that_no_solver_can_place_is_left_and_the_rest_is_loaded(monkeypatch, solver, max_containers):
    make = planner._solver

    def blind_to_line_1(name, settings):
        def solve(problem, effort):
            lots = tuple(lot for lot in problem.lots if lot.line.number != 1)
            return make(name, settings)(replace(problem, lots=lots), effort) if lots else Packing()

        return solve

    monkeypatch.setattr(planner, "_solver", blind_to_line_1)
    kinds, lines = [box(50, 10, 10), box(40, 10, 10)], (line(6, 10, 10, 10), line(4, 10, 10, 10))
    for cargo in (lines, lines[:1]):
        result = plan(kinds, *cargo, solver=solver, max_containers=max_containers)
        assert (len(result.loads), result.unloaded) == (len(cargo) - 1, (Unloaded(1, 6, Reason.NO_SPACE),))
