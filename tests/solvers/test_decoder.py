"""The decoder's piles, ladders and remembered rooms, against the paper's method done the slow way."""

import random

import numpy as np
import pytest

from packer_cli.model.rotation import ANY_ROTATION, UPRIGHT
from packer_cli.solvers.points.chromosomes import Chromosome, Encoding
from packer_cli.solvers.tables import tabulate
from packer_cli.solvers.workers import Workers
from tests.planning.cargo import line
from tests.solvers.test_solvers import problem


@pytest.fixture
def workers(kernels):
    with Workers(1) as one:
        yield one


def shapes_in_turn(shapes, first):
    """The gene's own, then those that stay within its wall from the deepest down, then the shallowest."""
    depth, others = shapes[first][0], shapes[:first] + shapes[first + 1 :]
    return [shapes[first], *sorted(others, key=lambda shape: (shape[0] > depth, abs(shape[0] - depth)))]


def loading_time(new, times):
    """Not before what it rests on, and after all that it blocks. None if that leaves it blocked itself."""

    def meet(other, *axes):
        return all(new[k] < other[k] + other[k + 3] and other[k] < new[k] + new[k + 3] for k in axes)

    under = [time for other, time in times.items() if other[2] + other[5] == new[2] and meet(other, 0, 1)]
    in_lane = {other: time for other, time in times.items() if meet(other, 1, 2)}
    own = max([1000 * new[0], *under, *(time + 1 for other, time in in_lane.items() if other[0] < new[0])])
    return None if any(other[0] > new[0] and time <= own for other, time in in_lane.items()) else own


def piece_by_piece(room, genes):
    """Each gene tries every point once, the least first, on a map of the cargo's height."""
    heights, points, times = np.zeros(room[:2], int), {(0, 0, 0)}, {}
    for quantity, shapes in genes:
        untried, goal = set(points), len(times) + quantity
        while untried and len(times) < goal:
            x, y, z = point = min(untried)
            untried.remove(point)
            for dx, dy, dz in shapes:
                under, piece = heights[x : x + dx, y : y + dy], (x, y, z, dx, dy, dz)
                fits = under.shape == (dx, dy) and z + dz <= room.z and (under == z).all()
                if fits and (time := loading_time(piece, times)) is not None:
                    under += dz
                    times[piece] = time
                    new = {(x, y, z + dz), (x, y + dy, z), (x + dx, y, z)}
                    points, untried = (points - {point}) | new, untried | new
                    break
    return list(times)


def test_any_chromosome_loads_as_it_would_piece_by_piece(workers):
    """Round sizes, as level tops are what lets a piece stand at a point beside a pile."""
    for seed in range(400):
        draw = random.Random(seed)
        sides = ([draw.choice([10, 10, 20, 30, 40, 50]) for _ in "xyz"] for _ in range(14))
        lines = (line(draw.randint(1, 7), *s, rotations=draw.choice([UPRIGHT, ANY_ROTATION])) for s in sides)
        tables = tabulate(problem((120, 70, 90), *lines))
        encoding = Encoding(tables, workers)
        order = draw.sample(range(len(encoding.genes)), len(encoding.genes))
        rotations = [draw.randrange(count) for count in encoding.lots["shapes"].tolist()]
        genes = []
        for gene in order:
            lot, quantity = encoding.genes[["lot", "quantity"]][gene].tolist()
            shapes = tables.shapes[["dx", "dy", "dz"]][lot, : tables.lots["shapes"][lot]].tolist()
            genes.append((quantity, shapes_in_turn(shapes, rotations[gene])))
        packing = encoding.packing(Chromosome(np.array(order), np.array(rotations)), ())
        pieces = [tuple(length // tables.unit for length in piece[1:7]) for piece in packing.placements]
        assert pieces == piece_by_piece(tables.room, genes), seed


def test_swapping_like_genes_takes_no_work(workers):
    """24 cartons make 12 genes of 2."""
    encoding = Encoding(tabulate(problem((100, 50, 50), line(24, 30, 20, 10))), workers)
    turned = np.array([1] + [0] * 11)
    first = encoding.evaluate([Chromosome(np.arange(12), turned)], None)
    work = encoding.work
    second = encoding.evaluate([Chromosome(np.arange(12)[::-1], turned[::-1])], None)
    assert (second.tolist(), encoding.work) == (first.tolist(), work)
