"""The paper's hybrid: a genetic algorithm whose fitness is what the placeable points load."""

import time
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from packer_cli.model.plan import Generation
from packer_cli.solvers.jit import Array
from packer_cli.solvers.points import operators
from packer_cli.solvers.points.chromosomes import Chromosome, Encoding
from packer_cli.solvers.problem import Effort, Packing, Problem
from packer_cli.solvers.score import TOLERANCE, score_bound
from packer_cli.solvers.tables import tabulate

# A chromosome that takes more work than this counts as several, so that huge loads end in good time.
_WORK_OF_A_CHROMOSOME = 400_000
_ELITE_SHARE = 0.1


@dataclass(frozen=True)
class Hybrid:
    population: int
    generations: int
    pc: float
    pm: float

    def __call__(self, problem: Problem, effort: Effort) -> Packing:
        if not (tables := tabulate(problem)):
            return Packing()
        started, random = time.monotonic(), np.random.default_rng(effort.seed)
        encoding, bound = Encoding(tables, effort.workers), score_bound(tables) - TOLERANCE
        population = [encoding.manifest_order()]
        outcomes = encoding.evaluate(population, None)
        cost = max(1.0, outcomes["work"][0] / _WORK_OF_A_CHROMOSOME)
        # With too little work for one whole generation, the population shrinks instead.
        size = int(max(2, min(self.population, self.population * self.generations * effort.work / cost / 2)))
        to_utilization = tables.unit**3 / problem.room.volume
        evolution: list[Generation] = []
        while True:
            finished = outcomes["complete"].any() or outcomes["score"].max() >= bound or effort.expired
            if not finished:
                population, outcomes = self._next_generation(
                    encoding, population, outcomes, size, random, effort
                )
            fills = outcomes["fill"] * to_utilization
            if not (finished and evolution):
                evolution.append(Generation(float(fills.max()), float(fills.mean())))
            work_done = len(evolution) * cost / self.generations
            effort.progress(effort.share_done(work_done, started))
            if finished or work_done >= effort.work:
                break
        best = population[int(np.argmax(outcomes["score"]))]
        return replace(encoding.packing(best), evolution=tuple(evolution))

    def _next_generation(
        self,
        encoding: Encoding,
        population: list[Chromosome],
        outcomes: Array,
        size: int,
        random: Generator,
        effort: Effort,
    ) -> tuple[list[Chromosome], Array]:
        # Distinct scores, so that the elite is not one load many times over.
        elite = np.unique(-outcomes["score"], return_index=True)[1][: max(1, int(size * _ELITE_SHARE))]
        wanted = size - len(elite)
        if len(population) == 1:
            children = [_founder(encoding, random) for _ in range(wanted)]
        else:
            children = self._breed(encoding, population, outcomes["score"], wanted, random)
        results = encoding.evaluate(children, effort.deadline)
        survivors = [population[index] for index in elite]
        survivors += [child for child, done in zip(children, results["done"], strict=True) if done]
        return survivors, np.concatenate([outcomes[elite], results[results["done"]]])

    def _breed(
        self, encoding: Encoding, parents: list[Chromosome], fitness: Array, count: int, random: Generator
    ) -> list[Chromosome]:
        chosen = operators.roulette(operators.scale_fitness(fitness), count + count % 2, random)
        children: list[Chromosome] = []
        for first, second in chosen.reshape(-1, 2).tolist():
            pair = (parents[first], parents[second])
            children += _cross(*pair, random) if random.random() < self.pc else pair
        return [self._mutate(child, encoding, random) for child in children[:count]]

    def _mutate(self, chromosome: Chromosome, encoding: Encoding, random: Generator) -> Chromosome:
        order, rotations = chromosome
        if random.random() < self.pm:
            order = operators.inversion_mutation(order, *operators.random_segment(len(order), random))
        if random.random() < self.pm:
            rotations = operators.rotation_mutation(rotations, encoding.lots["shapes"], random)
        return Chromosome(order, rotations)


def _cross(first: Chromosome, second: Chromosome, random: Generator) -> tuple[Chromosome, Chromosome]:
    start, end = sorted(random.integers(len(first.order) + 1, size=2).tolist())
    rotations = operators.uniform_crossover(first.rotations, second.rotations, random)
    return (
        Chromosome(operators.partially_mapped_crossover(first.order, second.order, start, end), rotations[0]),
        Chromosome(operators.partially_mapped_crossover(second.order, first.order, start, end), rotations[1]),
    )


def _founder(encoding: Encoding, random: Generator) -> Chromosome:
    """Roughly largest first, each gene in a rotation whose wall fills the cross-section well."""
    room, lots = encoding.tables.room, encoding.genes["lot"]
    sizes = np.log(encoding.tables.piece_volumes[lots])
    order = np.argsort(random.normal(-sizes, random.uniform(0.05, 0.5)), kind="stable")
    shapes = encoding.tables.shapes[lots]
    across, up = np.maximum(shapes["dy"], 1), np.maximum(shapes["dz"], 1)
    wall = (1 - room.y % across / room.y) * (1 - room.z % up / room.z)
    noisy = np.where(shapes["dx"] > 0, random.normal(wall, random.uniform(0.01, 0.1)), -np.inf)
    return Chromosome(order.astype(np.int32), noisy.argmax(axis=1).astype(np.int32))
