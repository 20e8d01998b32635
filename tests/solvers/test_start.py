"""A search that starts from obstacles, and from pieces that are in place already."""

import pytest

from packer_cli.model.plan import Placement
from packer_cli.solvers.blocks.solver import solve_blocks
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.grids import grids_of
from packer_cli.solvers.points.solver import solve_heuristic
from packer_cli.solvers.problem import Cuboid, Lot, Problem
from packer_cli.solvers.workers import Workers
from tests.planning.cargo import line, manifest, size

CUBE, BLOCK = manifest(line(99, 10, 10, 10, weight=1), line(1, 20, 20, 10, weight=5, max_top_load=4)).lines
both = pytest.mark.parametrize("solver", [solve_heuristic, solve_blocks])


@pytest.fixture
def effort(kernels):
    with Workers(1) as workers:
        yield Effort(workers, work=0.002)


def corners(packing, number=1):
    return {tuple(at // 10_000 for at in piece[1:4]) for piece in packing.placements if piece.line == number}


@both
@pytest.mark.parametrize("support", [1, 0.6, 0])
def test_an_obstacle_under_the_roof_costs_only_the_piece_that_it_is_in_the_way_of(effort, solver, support):
    casting = Cuboid(*size(0, 0, 17), *size(3, 3, 3))
    problem = Problem(size(30, 20, 20), (Lot(CUBE, 99),), support=support, obstacles=(casting,))
    assert len(found := corners(solver(problem, effort))) == 11
    assert (0, 0, 10) not in found


@both
def test_nothing_stands_on_an_obstacle(effort, solver):
    arch = Cuboid(0, 0, 0, *size(10, 10, 10))
    packing = solver(Problem(size(20, 10, 20), (Lot(CUBE, 99),), obstacles=(arch,)), effort)
    assert corners(packing) == {(10, 0, 0), (10, 0, 10)}


@both
def test_fixed_pieces_stay_and_count_toward_the_payload(effort, solver):
    fixed = Placement(2, 0, 0, 0, *BLOCK.size, 0)
    lots = Lot(BLOCK, 0, fixed=(fixed,)), Lot(CUBE, 99, drop=1, stage=1)
    packing = solver(Problem(size(60, 20, 10), lots, payload=8), effort)
    assert fixed in packing.placements
    assert packing.counts == {2: 1, 1: 3}


def test_the_block_search_builds_on_a_fixed_piece_as_far_as_it_bears(effort):
    lots = Lot(BLOCK, 0, fixed=(Placement(2, 0, 0, 0, *BLOCK.size, 0),)), Lot(CUBE, 99, drop=1, stage=1)
    packing = solve_blocks(Problem(size(20, 20, 50), lots), effort)
    assert corners(packing) == {(0, 0, 10), (0, 10, 10), (10, 0, 10), (10, 10, 10)}


def test_pieces_are_joined_into_the_grids_that_they_fill():
    pieces = [Placement(1, x, y, z, 2, 3, 4, 0) for x in (0, 2) for y in (0, 3, 6) for z in (0, 4)]
    assert [grid.counts for grid in grids_of(pieces)] == [(2, 3, 2)]
    assert sorted(grid.counts for grid in grids_of(pieces[:-1])) == [(1, 1, 1), (1, 2, 2), (1, 3, 2)]
