"""Balance, the shape of part loads, and the loading order."""

from itertools import groupby

import pytest

from packer_cli.model.plan import Placement
from packer_cli.model.settings import SOLVERS
from packer_cli.model.units import CM
from packer_cli.planning.ordering import NoLoadingOrderError, loading_order
from tests.planning.cargo import box, line, pieces, plan

HALL = box(1000, 200, 200)


def centre(result):
    """As shares of the length and the width."""
    weighed = [(result.line(p.line).weight, p) for p in pieces(result)]
    total, inside = sum(weight for weight, _ in weighed), result.loads[0].container.size
    return (
        sum(weight * (p.x + p.dx / 2) for weight, p in weighed) / total / inside.x,
        sum(weight * (p.y + p.dy / 2) for weight, p in weighed) / total / inside.y,
    )


def reach(result):
    return max(p.x + p.dx for p in pieces(result)) // CM, max(p.z + p.dz for p in pieces(result)) // CM


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_half_load_is_spread_over_the_whole_floor(solver):
    assert reach(plan(HALL, line(160, 50, 50, 50, weight=10), solver=solver)) == (1000, 100)


@pytest.mark.parametrize("solver", SOLVERS)
def test_without_balance_a_half_load_is_packed_to_the_front(solver):
    result = plan(HALL, line(160, 50, 50, 50, weight=10), solver=solver, balance=False, geometry_only=True)
    assert reach(result) == (500, 200)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    "lines",
    [
        [line(1, 120, 80, 100, weight=900)],
        [line(160, 50, 50, 50, weight=90), line(160, 50, 50, 50, weight=1)],
        [line(1, 150, 90, 130, weight=6000, package="crate"), line(230, 47, 38, 33, weight=4)],
    ],
    ids=["one piece", "full of heavy and light", "a machine among cartons"],
)
def test_the_centre_of_gravity_is_brought_to_the_middle(solver, lines):
    result = plan(HALL, *lines, solver=solver)
    assert result.unloaded == ()
    assert centre(result) == pytest.approx((0.5, 0.5), abs=0.05)


def test_stops_are_kept_even_where_they_rule_out_balance():
    heavy, light = line(2, 10, 10, 10, weight=100, stop=2), line(2, 10, 10, 10, weight=1, stop=1)
    result = plan(box(40, 10, 10), heavy, light)
    assert [piece.line for piece in sorted(pieces(result), key=lambda piece: piece.x)] == [1, 1, 2, 2]


def test_a_line_stays_together_where_there_is_room():
    lines = [line(48, 50, 50, 50, weight=10) for _ in range(3)]
    result = plan(HALL, *lines, balance=False)
    assert len(list(groupby(piece.line for piece in pieces(result)))) == 3


def at(x, y, z, dx=1, dy=1, dz=1, number=1):
    return Placement(number, x, y, z, dx, dy, dz, 0)


def test_a_plank_waits_for_its_support_nearer_the_door():
    near, far, plank = at(0, 0, 0), at(2, 0, 0), at(0, 0, 1, dx=3, number=2)
    assert loading_order([plank, far, near], [0, 0]) == (near, far, plank)


def test_a_grid_is_not_loaded_in_front_of_a_piece_that_is_still_to_come():
    low, behind = at(0, 0, 0, dx=1, number=2), at(0, 0, 1, dx=1, number=3)
    bottom, top = at(1, 0, 0), at(1, 0, 1)
    assert loading_order([top, bottom, behind, low], [0, 0, 0]) == (low, behind, bottom, top)


def test_pieces_that_wait_for_each_other_have_no_order():
    """The lid lies on the beam and behind the post, which is behind the sill that carries the beam."""
    beam, lid, post, sill = at(0, 0, 1, dx=3), at(0, 0, 2, dy=2), at(1, 1, 0, dz=3), at(2, 0, 0, dy=2)
    assert loading_order([beam, lid, sill], [0]) == (sill, beam, lid)
    with pytest.raises(NoLoadingOrderError):
        loading_order([beam, lid, post, sill], [0])
