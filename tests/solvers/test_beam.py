import pytest

from benchmarks.instances import BR_CONTAINER, br_problem
from packer_cli.solvers.blocks.beam import Beam
from packer_cli.solvers.blocks.catalogue import build_catalogue
from packer_cli.solvers.blocks.lookup import build_lookup, in_style
from packer_cli.solvers.blocks.tuning import styles_for, tuning_for
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.problem import Lot, Problem
from packer_cli.solvers.tables import tabulate
from packer_cli.solvers.workers import Workers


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
