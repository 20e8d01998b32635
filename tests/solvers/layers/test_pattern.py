import random
from functools import cache
from itertools import combinations

import pytest

from packer_cli.solvers.layers.pattern import Pattern, best_layer, most_pieces, pieces_in


def assert_is_a_layer(pattern: Pattern, length: int, width: int, a: int, b: int) -> None:
    for grid in pattern:
        assert sorted((grid.dx, grid.dy)) == sorted((a, b))
        assert 0 <= grid.x < grid.x2 <= length and 0 <= grid.y < grid.y2 <= width
    for one, other in combinations(pattern, 2):
        assert one.x2 <= other.x or other.x2 <= one.x or one.y2 <= other.y or other.y2 <= one.y


@pytest.mark.parametrize(
    ("length", "width", "a", "b", "pieces"),
    [
        (5, 5, 3, 2, 4),  # the smallest pinwheel
        (22, 16, 5, 3, 23),
        (300, 200, 21, 19, 149),
        # In these, five blocks hold one piece less than L shapes do.
        (43, 26, 7, 3, 53),
        (57, 44, 12, 5, 41),
        (74, 46, 7, 5, 97),
        (178, 60, 16, 7, 95),
    ],
)
def test_hard_layers_hold_all_that_their_area_allows(length, width, a, b, pieces):
    assert pieces >= length * width // (a * b) - 1
    pattern = best_layer(length, width, a, b)
    assert_is_a_layer(pattern, length, width, a, b)
    assert pieces_in(pattern) == pieces == most_pieces(length, width, a, b)


def test_awkward_sizes_give_the_pattern_of_their_round_equivalent():
    """43 x 26 with 7 x 3, in micrometres and a little off in every size."""
    sizes = (1_300_400, 2_150_900, 349_990, 149_987)
    pattern = best_layer(*sizes)
    assert_is_a_layer(pattern, *sizes)
    assert pieces_in(pattern) == 53


def test_the_bound_sees_waste_that_the_area_does_not():
    """Bars of 4 by 1 cannot tile a square of 10, though 25 have its area."""
    assert most_pieces(10, 10, 4, 1) == 24


def by_straight_cuts(length: int, width: int, a: int, b: int) -> int:
    @cache
    def best(x: int, y: int) -> int:
        cuts = [best(cut, y) + best(x - cut, y) for cut in range(1, x // 2 + 1)]
        cuts += [best(x, cut) + best(x, y - cut) for cut in range(1, y // 2 + 1)]
        return max([int(min(x, y) >= min(a, b) and max(x, y) >= max(a, b)), *cuts])

    return best(length, width)


def test_random_layers_lie_between_straight_cuts_and_the_bound():
    draw = random.Random(1)
    for _ in range(150):
        sizes = (draw.randint(1, 36), draw.randint(1, 30), draw.randint(3, 12), draw.randint(3, 9))
        pattern = best_layer(*sizes)
        assert_is_a_layer(pattern, *sizes)
        assert by_straight_cuts(*sizes) <= pieces_in(pattern) <= most_pieces(*sizes), sizes


def test_a_floor_of_thousands_is_nearly_full():
    sizes = (12_032, 2_352, 123, 101)
    pattern = best_layer(*sizes)
    assert_is_a_layer(pattern, *sizes)
    assert pieces_in(pattern) >= 0.995 * 12_032 * 2_352 / (123 * 101)
