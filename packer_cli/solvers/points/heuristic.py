"""Table 5's traditional heuristic: one pass of placeable points in manifest order."""

from packer_cli.solvers.points.chromosomes import Encoding
from packer_cli.solvers.problem import Effort, Packing, Problem
from packer_cli.solvers.tables import tabulate


def solve_heuristic(problem: Problem, effort: Effort) -> Packing:
    if not (tables := tabulate(problem)):
        return Packing()
    encoding = Encoding(tables, effort.workers)
    return encoding.packing(encoding.manifest_order())
