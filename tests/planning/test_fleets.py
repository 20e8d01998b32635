from collections import Counter

import pytest

from packer_cli.model.errors import SettingsError
from packer_cli.model.plan import LowerBound, Reason, Unloaded
from packer_cli.model.settings import SOLVERS
from tests.planning.cargo import box, line, pieces, plan

SMALL, LARGE = (20, 10, 10), (50, 10, 10)


def rods(quantity, length, **details):
    return line(quantity, length, 10, 10, rotations=(0,), **details)


def kinds_used(result):
    return Counter(load.container.name for load in result.loads)


def test_fewer_containers_than_filling_one_after_another():
    """Filling each to the brim takes 30+30+41 twice and strands the 59s; 59+41 and 59+30 need six."""
    result = plan(box(101, 10, 10), rods(4, 30), rods(2, 41), rods(6, 59), max_containers=None)
    assert (len(result.loads), result.unloaded) == (6, ())


@pytest.mark.parametrize("solver", SOLVERS)
def test_heavy_cargo_is_mixed_with_light(solver):
    """Each container must take five of each: 5 * 19 + 5 * 1 kg is the whole payload."""
    lines = rods(20, 10, weight=19), rods(20, 10, weight=1)
    result = plan(box(100, 10, 10, payload=100), *lines, max_containers=None, solver=solver)
    assert (len(result.loads), result.lower_bound) == (4, LowerBound(by_volume=4, by_weight=4))


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_small_remainder_goes_in_the_small_type(solver):
    result = plan([box(*LARGE), box(*SMALL)], rods(12, 10), max_containers=None, solver=solver)
    assert sum(load.container.size.x for load in result.loads) == 12 * pieces(result)[0].dx


@pytest.mark.parametrize(
    ("small_cost", "available", "expected"),
    [
        (70, None, {"50x10x10": 1, "20x10x10": 1}),  # 170, against 200 for two large and 280 for four small
        (20, None, {"20x10x10": 4}),
        (20, 2, {"50x10x10": 1, "20x10x10": 1}),
        (120, None, {"50x10x10": 2}),
    ],
)
def test_the_cheapest_mix_on_offer_is_chosen(small_cost, available, expected):
    kinds = [box(*LARGE, cost=100), box(*SMALL, cost=small_cost, available=available)]
    assert kinds_used(plan(kinds, rods(7, 10), max_containers=None)) == expected


def test_a_limit_on_containers_goes_before_cost():
    kinds = [box(*LARGE, cost=100), box(*SMALL, cost=1)]
    result = plan(kinds, rods(10, 10), max_containers=2)
    assert (kinds_used(result), result.unloaded) == ({"50x10x10": 2}, ())


@pytest.mark.parametrize(("quantity", "expected"), [(2, "20x10x10"), (3, "50x10x10"), (9, "50x10x10")])
def test_one_container_is_the_smallest_that_takes_all_or_else_the_fullest(quantity, expected):
    assert kinds_used(plan([box(*SMALL), box(*LARGE)], rods(quantity, 10))) == {expected: 1}


def test_a_scarce_type_is_kept_for_the_cargo_that_needs_it():
    kinds = [box(*LARGE, available=1), box(*SMALL)]
    assert plan(kinds, rods(5, 10), rods(1, 35), max_containers=None).unloaded == ()


def test_too_few_containers_leave_the_least_important_cargo():
    result = plan(box(*LARGE), rods(8, 10), rods(7, 10, priority=1), max_containers=2)
    assert result.unloaded == (Unloaded(1, 5, Reason.NO_SPACE),)


def test_no_type_available_is_an_error():
    with pytest.raises(SettingsError, match="available"):
        plan(box(*LARGE, available=0), rods(1, 10))
