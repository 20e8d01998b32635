"""Each rule changes what every solver loads, by an amount worked out by hand."""

from collections import Counter

import pytest

from packer_cli.model.cargo import Package, Position
from packer_cli.model.container import Door
from packer_cli.model.plan import Reason, Unloaded
from packer_cli.model.settings import SOLVERS
from packer_cli.model.units import CM
from tests.planning.cargo import box, line, pieces, plan, size

TOWER = box(10, 10, 100)
CORRIDOR = box(60, 10, 10)

pytestmark = pytest.mark.parametrize("solver", SOLVERS)


def cubes(quantity, **details):
    return line(quantity, 10, 10, 10, **details)


@pytest.mark.parametrize(
    ("rule", "height"),
    [
        ({}, 10),
        ({"stackable": False}, 1),
        ({"position": Position.TOP}, 1),
        ({"position": Position.FLOOR}, 1),
        ({"max_layers": 3}, 3),
        ({"weight": 5, "max_top_load": 15}, 4),
        ({"weight": 5, "max_top_load": 14.9}, 3),
    ],
)
def test_a_rule_limits_the_height_of_a_stack(solver, rule, height):
    assert len(pieces(plan(TOWER, cubes(12, **rule), solver=solver))) == height


def test_top_load_counts_other_lines_all_the_way_up(solver):
    weak = cubes(1, weight=1, max_top_load=20, position=Position.FLOOR, priority=1)
    assert len(pieces(plan(TOWER, weak, cubes(9, weight=7), solver=solver), 2)) == 2


def test_a_crate_never_stands_on_a_carton(solver):
    carton = cubes(1, position=Position.FLOOR, priority=1)
    result = plan(TOWER, carton, cubes(3, package=Package.CRATE), solver=solver)
    assert result.unloaded == (Unloaded(2, 3, Reason.NO_SPACE),)


def test_the_last_stop_goes_in_first(solver):
    result = plan(CORRIDOR, cubes(2, stop=1), cubes(2, stop=3), cubes(2, stop=2), solver=solver)
    assert [(p.line, p.x // CM) for p in pieces(result)] == [
        (2, 0),
        (2, 10),
        (3, 20),
        (3, 30),
        (1, 40),
        (1, 50),
    ]


def test_door_cargo_is_last_but_not_left_behind(solver):
    lines = cubes(1, position=Position.DOOR), cubes(9), cubes(1, position=Position.FRONT)
    assert [piece.line for piece in pieces(plan(CORRIDOR, *lines, solver=solver))] == [3, 2, 2, 2, 2, 1]


def test_an_important_piece_is_loaded_although_it_wastes_room(solver):
    result = plan(box(20, 20, 20), cubes(8), line(1, 11, 11, 11, priority=1), solver=solver)
    assert [piece.line for piece in pieces(result)] == [2]


def test_priority_holds_against_the_order_of_stops(solver):
    result = plan(CORRIDOR, cubes(6, stop=2), cubes(2, stop=1, priority=1), solver=solver)
    assert Counter(piece.line for piece in pieces(result)) == {1: 4, 2: 2}


def test_the_payload_goes_to_important_cargo_first(solver):
    result = plan(
        box(60, 10, 10, payload=30), cubes(6, weight=1), cubes(3, weight=10, priority=1), solver=solver
    )
    assert result.unloaded == (Unloaded(1, 6, Reason.PAYLOAD),)


def test_pieces_that_fit_no_container_are_named_and_the_rest_is_planned(solver):
    kind = box(100, 50, 50, payload=100, door=Door(50 * CM, 40 * CM))
    lines = line(1, 101, 10, 10), line(2, 10, 10, 45), cubes(3, weight=101), cubes(4)
    result = plan(kind, *lines, solver=solver, max_containers=None)
    assert result.unloaded == ((1, 1, Reason.TOO_LARGE), (2, 2, Reason.DOOR), (3, 3, Reason.TOO_HEAVY))
    assert len(pieces(result)) == 4


def test_nothing_fits(solver):
    result = plan(TOWER, line(2, 11, 11, 11), solver=solver)
    assert (result.loads, result.utilization, result.solvers) == ((), 0, {solver: 0})


def test_clearance_is_kept_free(solver):
    assert len(pieces(plan(box(30, 20, 20), cubes(20), clearance=size(1, 0, 0.1), solver=solver))) == 4


@pytest.mark.parametrize(("support", "loaded"), [(1, 1), (0.85, 1), (0.8, 2), (0, 2)])
def test_a_slab_overhangs_only_as_far_as_the_support_allows(solver, support, loaded):
    base = line(1, 80, 50, 10, position=Position.FLOOR, priority=1)
    assert (
        len(pieces(plan(box(100, 50, 20), base, line(1, 100, 50, 10), support=support, solver=solver)))
        == loaded
    )


def test_a_slab_whose_centre_is_in_the_air_is_left(solver):
    base = line(1, 40, 50, 10, position=Position.FLOOR, priority=1)
    result = plan(box(100, 50, 20), base, line(1, 100, 50, 10), support=0.2, solver=solver)
    assert result.unloaded == (Unloaded(2, 1, Reason.NO_SPACE),)


def test_a_large_piece_for_the_door_does_not_shut_out_all_other_cargo(solver):
    """The crate takes 55 of the 100 cm. Put in first, it would stand at the front with nothing behind it."""
    crate = line(1, 55, 10, 1, rotations=(0,), package=Package.CRATE, position=Position.DOOR)
    result = plan(box(100, 10, 10), crate, line(12, 10, 10, 10), solver=solver)
    assert len(pieces(result, 1)) == 1
    assert len(pieces(result, 2)) == 4
