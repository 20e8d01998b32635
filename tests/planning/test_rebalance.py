from packer_cli.model.plan import Placement
from packer_cli.model.settings import Settings
from packer_cli.planning.balancing import can_be_balanced
from packer_cli.planning.fleet.packer import Packer
from packer_cli.planning.fleet.rebalance import rebalance_fleet
from packer_cli.planning.job import Job, Packed
from packer_cli.solvers.blocks.solver import solve_blocks
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.problem import Packing
from packer_cli.solvers.workers import Workers
from tests.planning.cargo import box, line, manifest, size


def test_a_load_that_no_move_balances_is_packed_afresh_with_the_same_cargo():
    """The heavy cube stands at the front, and a plank over the whole row keeps it from changing places."""
    kind = box(50, 10, 20)
    plank = line(1, 50, 10, 10, weight=1.0, stackable=False)
    lines = manifest(line(1, 10, 10, 10, weight=20.0), line(4, 10, 10, 10, weight=1.0), plank).lines
    row = [Placement(2 if x else 1, *size(x, 0, 0), *size(10, 10, 10), 0) for x in range(0, 50, 10)]
    lopsided = Packed(kind, Packing((*row, Placement(3, *size(0, 0, 10), *size(50, 10, 10), 0))))
    job = Job(lines, Settings(container_types=(kind,)))
    assert not can_be_balanced(job, lopsided)
    with Workers(1) as workers:
        (packed,) = rebalance_fleet(Packer(job, solve_blocks, Effort(workers, 1)), [lopsided])
    assert packed.packing.counts == {1: 1, 2: 4, 3: 1}
    assert can_be_balanced(job, packed)
