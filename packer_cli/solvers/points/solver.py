"""The paper's two solvers: its heuristic, and the genetic algorithm whose fitness is what that loads."""

import time
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
from numpy.random import Generator

from packer_cli.model.plan import Generation
from packer_cli.model.units import Size
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.objective import TOLERANCE
from packer_cli.solvers.points import operators
from packer_cli.solvers.points.chromosomes import Chromosome, Encoding
from packer_cli.solvers.problem import Cuboid, Packing, Problem
from packer_cli.solvers.scoring import score_bound
from packer_cli.solvers.tables import tabulate

# Where chromosomes take more work than this, fewer generations are bred, so that huge loads end in good time.
_WORK_OF_A_CHROMOSOME = 170_000
_ELITE_SHARE = 0.1
_LEAST_NOISE, _NOISE_RANGE = 0.003, 15
# Mutations fall in a window of the order, which moves from its start to its end during the search.
_WINDOW_SHARE, _LEAST_WINDOW = 0.22, 8


def solve_heuristic(problem: Problem, effort: Effort) -> Packing:
    """One pass of placeable points in manifest order."""
    if not (tables := tabulate(_for_points(problem))):
        return Packing(problem.fixed)
    encoding = Encoding(tables, effort.workers)
    return encoding.packing(encoding.manifest_order(), problem.fixed)


def _for_points(problem: Problem) -> Problem:
    """The paper's rules alone, with enough room set aside for any row of longer pieces."""
    problem = replace(_past_fixed(problem), crew=None, floor_load=None, tare=0.0, tidy=False, together=False)
    if not problem.tolerance:
        return problem
    sizes = [lot.line.turned(rotation) for lot in problem.lots for rotation in lot.line.rotations]
    rooms = []
    for axis, side in enumerate(problem.room):
        least = min((size[axis] for size in sizes), default=side)
        count = side // (least + problem.tolerance)  # so many fit in a row, and the room takes no more
        rooms.append(min(side - count * problem.tolerance, (count + 1) * least - 1))
    spare = [side - room for side, room in zip(problem.room, rooms, strict=True)]
    obstacles = (
        Cuboid(
            *(box[axis] - spare[axis] for axis in range(3)),
            *(box[3 + axis] + spare[axis] for axis in range(3)),
        )
        for box in problem.obstacles
    )
    return replace(
        problem, room=Size(*rooms), inside=problem.container, obstacles=tuple(obstacles), tolerance=0
    )


def _past_fixed(problem: Problem) -> Problem:
    """Placeable points build on nothing but their own pieces, so they start beyond the last fixed one."""
    if not problem.fixed:
        return problem
    taken = Cuboid(0, 0, 0, max(piece.x + piece.dx for piece in problem.fixed), *problem.room[1:])
    weight = sum((lot.line.weight or 0) * len(lot.fixed) for lot in problem.lots)
    return replace(
        problem,
        lots=tuple(replace(lot, fixed=()) for lot in problem.lots),
        payload=problem.payload and max(problem.payload - weight, TOLERANCE),
        obstacles=(*problem.obstacles, taken),
    )


@dataclass(frozen=True)
class Hybrid:
    population: int
    generations: int
    pc: float
    pm: float

    def __call__(self, problem: Problem, effort: Effort) -> Packing:
        if not (tables := tabulate(_for_points(problem))):
            return Packing(problem.fixed)
        started, bound = time.monotonic(), score_bound(tables) - TOLERANCE
        encoding, to_utilization = Encoding(tables, effort.workers), tables.unit**3 / problem.container.volume
        population = _Breeding(self, encoding, effort)
        evolution: list[Generation] = []
        share_done = 0.0
        while share_done < 1:
            is_over = population.outcomes["complete"].any() or population.outcomes["score"].max() >= bound
            if is_over and evolution:
                break
            if not is_over:
                population.renew(share_done)
            fills = population.outcomes["fill"] * to_utilization
            evolution.append(Generation(float(fills.max()), float(fills.mean())))
            generations = max(len(evolution), encoding.work / _WORK_OF_A_CHROMOSOME / self.population)
            share_done = effort.share_done(generations / self.generations, started)
            effort.progress(share_done)
        best = population.members[int(np.argmax(population.outcomes["score"]))]
        return replace(encoding.packing(best, problem.fixed), evolution=tuple(evolution))


class _Breeding:
    """Starts as the manifest's order alone."""

    def __init__(self, settings: Hybrid, encoding: Encoding, effort: Effort) -> None:
        self._settings, self._encoding, self._deadline = settings, encoding, effort.deadline
        self._random = np.random.default_rng(effort.seed)
        self.members = [encoding.manifest_order()]
        self.outcomes = encoding.evaluate(self.members, None)
        # With too little work for two whole generations, the population shrinks instead.
        generations = settings.generations * effort.work / max(1.0, encoding.work / _WORK_OF_A_CHROMOSOME)
        too_little = generations < min(2, settings.generations)
        self._size = max(2, int(settings.population * generations / 2)) if too_little else settings.population

    def renew(self, share_done: float) -> None:
        # Distinct scores, so that the elite is not one load many times over.
        elite = np.unique(-self.outcomes["score"], return_index=True)[1][
            : max(1, int(self._size * _ELITE_SHARE))
        ]
        wanted = self._size - len(elite)
        if len(self.members) == 1:
            children = [_founder(self._encoding, self._random) for _ in range(wanted)]
        else:
            children = [self._mutated(child, share_done) for child in self._offspring(wanted)]
        results = self._encoding.evaluate(children, self._deadline)
        self.members = [*(self.members[index] for index in elite), *compress(children, results["done"])]
        self.outcomes = np.concatenate([self.outcomes[elite], results[results["done"]]])

    def _offspring(self, count: int) -> list[Chromosome]:
        weights, children = operators.scale_fitness(self.outcomes["score"]), list[Chromosome]()
        for first, second in (
            operators.roulette(weights, count + count % 2, self._random).reshape(-1, 2).tolist()
        ):
            pair = (self.members[first], self.members[second])
            children += _cross(*pair, self._random) if self._random.random() < self._settings.pc else pair
        return children[:count]

    def _mutated(self, chromosome: Chromosome, share_done: float) -> Chromosome:
        """A change undoes all that follows it in the order, so gains only add up from front to back."""
        (order, rotations), random = chromosome, self._random
        length = min(len(order), max(_LEAST_WINDOW, int(len(order) * _WINDOW_SHARE)))
        start = round((len(order) - length) * share_done**1.2)
        if random.random() < self._settings.pm:
            first, end = operators.random_segment(length, random)
            order = operators.inversion_mutation(order, start + first, start + end)
        if random.random() < self._settings.pm:
            genes, rotations = order[start : start + length], rotations.copy()
            rotations[genes] = operators.rotation_mutation(
                rotations[genes], self._encoding.lots["shapes"][genes], random
            )
        return Chromosome(order, rotations)


def _cross(first: Chromosome, second: Chromosome, random: Generator) -> tuple[Chromosome, Chromosome]:
    start, end = sorted(int(random.integers(len(first.order) + 1)) for _ in range(2))
    rotations = operators.uniform_crossover(first.rotations, second.rotations, random)
    return (
        Chromosome(operators.partially_mapped_crossover(first.order, second.order, start, end), rotations[0]),
        Chromosome(operators.partially_mapped_crossover(second.order, first.order, start, end), rotations[1]),
    )


def _founder(encoding: Encoding, random: Generator) -> Chromosome:
    """Each gene in a rotation whose wall fills the cross-section well, and roughly the deepest walls first.

    A wall that one line leaves unfinished is then finished by a line that is nearly as deep.
    """
    room, shapes = encoding.tables.room, encoding.tables.shapes[encoding.genes["lot"]]
    across, up = np.maximum(shapes["dy"], 1), np.maximum(shapes["dz"], 1)
    wall = (1 - room.y % across / room.y) * (1 - room.z % up / room.z)
    noise = _LEAST_NOISE * _NOISE_RANGE ** random.random()
    rotations = np.where(shapes["dx"] > 0, random.normal(wall, noise), -np.inf).argmax(axis=1)
    depths = shapes["dx"][np.arange(len(shapes)), rotations]
    order = np.argsort(random.normal(-np.log(depths), 2.5 * noise), kind="stable")
    return Chromosome(order.astype(np.int32), rotations.astype(np.int32))
