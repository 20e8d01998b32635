import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from packer_cli.solvers.points import operators


def genes(*values):
    return np.array(values, np.int32)


@pytest.fixture
def random():
    return np.random.default_rng(1)


def test_scaling_tells_close_fitnesses_apart_and_treats_equals_alike():
    low, high, equal, middle = operators.scale_fitness(np.array([0.85, 0.90, 0.90, 0.86]))
    assert high == equal > 2 * middle > 4 * low > 0


def test_the_roulette_draws_in_proportion_to_weight(random):
    drawn = operators.roulette(np.array([1.0, 0.0, 3.0]), 8000, random)
    assert np.bincount(drawn) / 8000 == pytest.approx([0.25, 0, 0.75], abs=0.02)


def test_partially_mapped_crossover_maps_repeats_through_the_segment():
    """The segment pairs 1 with 4, 6 with 5 and 8 with 6, so 1 becomes 4 and 8 becomes 6, then 5."""
    base, donor = genes(1, 2, 3, 4, 5, 6, 7, 8), genes(3, 7, 5, 1, 6, 8, 2, 4)
    assert operators.partially_mapped_crossover(base, donor, 3, 6).tolist() == [4, 2, 3, 1, 6, 8, 7, 5]


@given(st.permutations(range(9)), st.permutations(range(9)), st.integers(0, 9), st.integers(0, 9))
def test_partially_mapped_crossover_keeps_every_gene_once(base, donor, start, end):
    start, end = sorted((start, end))
    child = operators.partially_mapped_crossover(genes(*base), genes(*donor), start, end).tolist()
    assert (sorted(child), child[start:end]) == (list(range(9)), donor[start:end])


def test_uniform_crossover_trades_about_half_the_rotations(random):
    first, second = operators.uniform_crossover(np.zeros(1000, np.int32), np.full(1000, 5, np.int32), random)
    assert set(first + second) == {5}
    assert 450 < np.count_nonzero(first) < 550


def test_inversion_reverses_a_segment_and_leaves_the_parent():
    parent = genes(0, 1, 2, 3, 4, 5)
    assert operators.inversion_mutation(parent, 1, 4).tolist() == [0, 3, 2, 1, 4, 5]
    assert parent.tolist() == [0, 1, 2, 3, 4, 5]


def test_rotation_mutation_changes_one_gene_within_its_allowed_rotations(random):
    mutants = {tuple(operators.rotation_mutation(genes(0, 0, 1), genes(1, 2, 3), random)) for _ in range(60)}
    assert mutants == {(0, 1, 1), (0, 0, 0), (0, 0, 2)}


def test_segments_lie_inside_the_order_and_hold_two_genes_or_more(random):
    segments = [operators.random_segment(10, random) for _ in range(300)]
    assert all(0 <= start <= end - 2 <= 8 for start, end in segments)
    assert max(end - start for start, end in segments) >= 8
