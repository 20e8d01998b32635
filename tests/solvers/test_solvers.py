import time

import numpy as np
import pytest

from benchmarks.instances import BR_CONTAINER, br_problem
from packer_cli.model.rotation import ANY_ROTATION
from packer_cli.model.units import CM
from packer_cli.solvers.blocks.solver import solve_blocks
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.points.chromosomes import Chromosome, Encoding
from packer_cli.solvers.points.solver import Hybrid, solve_heuristic
from packer_cli.solvers.problem import Lot, Problem
from packer_cli.solvers.tables import tabulate
from packer_cli.solvers.workers import Workers
from tests.planning.cargo import line, manifest, size

HYBRID = Hybrid(population=20, generations=15, pc=0.8, pm=0.3)


@pytest.fixture
def effort(kernels):
    with Workers(2) as workers:
        yield Effort(workers)


def problem(room, *lines, **details):
    return Problem(size(*room), tuple(Lot(each, each.quantity) for each in manifest(*lines).lines), **details)


def many_lines(**details):
    lots = tuple(Lot(each, each.quantity) for each in br_problem(8, 101).lines)
    return Problem(BR_CONTAINER.size, lots, **details)


def corners(packing):
    return [(piece.x // CM, piece.y // CM, piece.z // CM) for piece in packing.placements]


def test_the_heuristic_builds_columns_then_walls_then_moves_to_the_door(effort):
    packing = solve_heuristic(problem((20, 20, 20), line(5, 10, 10, 10)), effort)
    assert corners(packing) == [(0, 0, 0), (0, 0, 10), (0, 10, 0), (0, 10, 10), (10, 0, 0)]


def test_the_heuristic_keeps_manifest_order_and_lets_nothing_float(effort):
    packing = solve_heuristic(problem((40, 20, 30), line(1, 10, 10, 10), line(1, 20, 20, 10)), effort)
    assert corners(packing) == [(0, 0, 0), (10, 0, 0)]


def test_the_heuristic_turns_a_piece_only_as_its_line_allows(effort):
    tall = (10, 20, 40)
    assert solve_heuristic(problem((40, 20, 10), line(1, *tall)), effort).placements == ()
    (piece,) = solve_heuristic(
        problem((40, 20, 10), line(1, *tall, rotations=ANY_ROTATION)), effort
    ).placements
    assert piece.rotation == 5


def test_the_hybrid_finds_the_order_that_the_heuristic_misses(effort):
    small_first = problem((20, 20, 20), line(1, 5, 5, 5), line(1, 20, 20, 15))
    assert len(solve_heuristic(small_first, effort).placements) == 1
    packing = HYBRID(small_first, effort)
    assert len(packing.placements) == 2
    assert len(packing.evolution) < 3, "it stops once everything is loaded"


def test_the_hybrid_never_loses_its_best_and_improves_on_the_first_generation(effort):
    bests = [generation.best for generation in HYBRID(many_lines(), effort).evolution]
    assert len(bests) == HYBRID.generations
    assert bests == sorted(bests)
    assert bests[0] < bests[-1]


def test_without_crossover_or_mutation_the_hybrid_finds_nothing_new(effort):
    evolution = Hybrid(population=20, generations=5, pc=0, pm=0)(many_lines(), effort).evolution
    assert evolution[-1].best == evolution[0].best


def test_chromosomes_that_begin_alike_decode_as_they_would_alone(effort):
    """Their common start is decoded once and copied, top loads included."""
    lines = (line(25, 20 + n, 30 - n, 15 + n % 4, weight=n + 1, max_top_load=40) for n in range(12))
    tables = tabulate(problem((200, 100, 90), *lines, support=0.7))
    order, rotations = Encoding(tables, effort.workers).manifest_order()
    population = [Chromosome(np.append(order[:6], np.roll(order[6:], turn)), rotations) for turn in range(6)]
    together = Encoding(tables, effort.workers).evaluate(population, None).tolist()
    assert together == [Encoding(tables, effort.workers).evaluate([one], None).item() for one in population]
    assert len(set(together)) > 1


def test_the_block_search_mixes_orientations_in_a_layer(effort):
    """A plain grid takes 4 by 5; only mixed rows cover the floor, whose area is that of 22."""
    packing = solve_blocks(problem((120, 110, 10), line(30, 30, 20, 10)), effort.part(0.01))
    assert len(packing.placements) == 22


def test_the_block_search_loads_across_two_level_tops(effort):
    posts = line(1, 10, 10, 30, max_layers=1, position="floor"), line(1, 20, 10, 30, max_layers=1)
    packing = solve_blocks(problem((30, 10, 35), *posts, line(1, 30, 10, 5, stackable=False)), effort)
    assert len(packing.placements) == 3


@pytest.mark.parametrize("solver", [HYBRID, solve_blocks], ids=["hybrid", "blocks"])
@pytest.mark.parametrize("support", [1, 0.6, 0])
def test_a_search_repeats_exactly_on_any_number_of_threads(kernels, solver, support):
    packings = []
    for threads in (1, 3):
        with Workers(threads) as workers:
            packings.append(solver(many_lines(support=support), Effort(workers, seed=7, work=0.03)))
    assert packings[0] == packings[1]


@pytest.mark.parametrize("solver", [HYBRID, solve_blocks], ids=["hybrid", "blocks"])
def test_a_search_that_is_out_of_time_still_returns_a_load(effort, solver):
    late = Effort(effort.workers, work=float("inf"), deadline=time.monotonic() - 1)
    assert len(solver(many_lines(), late).placements) > 30
