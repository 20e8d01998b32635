from dataclasses import replace

import pytest

from benchmarks.instances import BR_CONTAINER, br_problem
from packer_cli.model.rotation import UPRIGHT
from packer_cli.solvers.blocks.beam import Beam
from packer_cli.solvers.blocks.catalogue import build_catalogue
from packer_cli.solvers.blocks.lookup import build_lookup, in_style
from packer_cli.solvers.blocks.solver import solve_blocks
from packer_cli.solvers.blocks.tuning import SUPPORTED, styles_for, tuning_for
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.problem import Lot, Problem
from packer_cli.solvers.tables import tabulate
from packer_cli.solvers.workers import Workers
from tests.planning.cargo import line, manifest, size


@pytest.mark.parametrize("support", [1, 0.7, 0])
@pytest.mark.parametrize("stages", [1, 4])
def test_a_path_leads_back_to_the_state_that_made_it(kernels, support, stages):
    """The beam keeps only moves. From any point of a greedy load, the rest must come out the same."""
    lots = tuple(Lot(line, line.quantity, stage=line.number % stages) for line in br_problem(7, 101).lines)
    tables = tabulate(Problem(BR_CONTAINER.size, lots, support=support))
    tuning = tuning_for(tables)
    lookup = in_style(build_lookup(build_catalogue(tables, tuning, 0.1, 1), tuning), styles_for(tables)[-1])
    with Workers(1) as workers:
        beam = Beam(lookup, tables, Effort(workers))
        score, moves = beam.greedy(lookup), beam.best.moves
        assert len(moves) > 10
        assert {beam.complete(lookup, moves[:depth]) for depth in range(len(moves))} == {score}


@pytest.mark.parametrize(
    ("easy", "awkward"),
    [
        (line(1, 50, 40, 30, rotations=UPRIGHT), line(1, 50, 40, 30, rotations=(0,))),
        (line(1, 40, 40, 40, rotations=(0,)), line(1, 80, 80, 10, rotations=(0,))),
        (line(1, 40, 40, 40, rotations=(0,)), line(1, 80, 80, 80, rotations=(0,))),
    ],
    ids=["few rotations", "thin", "bulky"],
)
def test_an_awkward_piece_appeals_more_for_its_volume(easy, awkward):
    lots = tuple(Lot(each, 1) for each in manifest(easy, awkward).lines)
    tuning = replace(SUPPORTED, tall=0, square=0)
    catalogue = build_catalogue(tabulate(Problem(size(100, 100, 85), lots)), tuning, 1, seed=1)
    is_single, by_volume = catalogue.blocks["pieces"] == 1, catalogue.appeal / catalogue.blocks["volume"]
    first, second = (by_volume[is_single & (catalogue.blocks["lot"] == lot)].max() for lot in (0, 1))
    assert second > 1.2 * first


def test_layers_get_the_wide_beam_where_walls_lead_the_race_by_chance():
    """On this problem walls are 0.4 points ahead with narrow beams, and end at 90.7% with a wide one."""
    problem = Problem(
        BR_CONTAINER.size, tuple(Lot(each, each.quantity) for each in br_problem(14, 259).lines)
    )
    with Workers(2) as workers:
        assert solve_blocks(problem, Effort(workers, work=0.5)).score > 0.917
