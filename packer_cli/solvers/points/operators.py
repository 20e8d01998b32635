"""The genetic operators of the paper's section 3.2. None changes its arguments."""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

Genes = NDArray[np.int32]

# How sharply the roulette favours the fitter: the weight of a chromosome is its rank to this power.
_SELECTION_PRESSURE = 4


def scale_fitness(fitness: NDArray[np.float64]) -> NDArray[np.float64]:
    """Weights by rank, equal for equals: a roulette can hardly tell 85% from 90% as they stand."""
    no_fitter = np.searchsorted(np.sort(fitness), fitness, side="right")
    return (no_fitter / len(fitness)) ** _SELECTION_PRESSURE


def roulette(weights: NDArray[np.float64], draws: int, random: Generator) -> NDArray[np.intp]:
    """Indices, each drawn with a chance in proportion to its weight."""
    cumulative = np.cumsum(weights)
    spins: NDArray[np.float64] = random.random(draws) * cumulative[-1]
    return np.searchsorted(cumulative, spins, side="right")


def partially_mapped_crossover(base: Genes, donor: Genes, start: int, end: int) -> Genes:
    """The base order with the donor's genes at start..end, and repeats elsewhere mapped away."""
    replaced = dict(zip(donor[start:end].tolist(), base[start:end].tolist(), strict=True))

    def unused(gene: int) -> int:
        while gene in replaced:
            gene = replaced[gene]
        return gene

    before, after = map(unused, base[:start].tolist()), map(unused, base[end:].tolist())
    return np.array([*before, *donor[start:end].tolist(), *after], np.int32)


def uniform_crossover(first: Genes, second: Genes, random: Generator) -> tuple[Genes, Genes]:
    """Two children that trade each rotation with an even chance."""
    traded = random.random(len(first)) < 0.5
    return np.where(traded, second, first), np.where(traded, first, second)


def inversion_mutation(order: Genes, start: int, end: int) -> Genes:
    return np.concatenate([order[:start], order[start:end][::-1], order[end:]])


def rotation_mutation(rotations: Genes, allowed: Genes, random: Generator) -> Genes:
    """Give one gene another of its allowed rotations; gene g has allowed[g] of them, numbered from 0."""
    mutant = rotations.copy()
    if len(turnable := (allowed > 1).nonzero()[0]):
        gene = turnable[random.integers(len(turnable))]
        choices = int(allowed[gene])
        mutant[gene] = (int(mutant[gene]) + int(random.integers(1, choices))) % choices
    return mutant


def random_segment(length: int, random: Generator) -> tuple[int, int]:
    """Start and end of at least two genes. Short ones are likelier, as they keep more of a good order."""
    size = min(length, round(2 * max(length / 2, 1) ** random.random() ** 2))
    start = int(random.integers(length - size + 1))
    return start, start + size
