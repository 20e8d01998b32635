"""What the fleet search falls back on when a share-out on paper does not load as it is."""

import random
from collections import Counter

from packer_cli.planning import search
from packer_cli.planning.operators import gathering
from tests.planning.cargo import box, line, plan
from tests.planning.test_orders import contents, cubes, weights


def test_a_container_that_refuses_its_share_is_given_less(monkeypatch):
    """By volume each line has a container to itself, but a container takes only 30 slabs."""
    monkeypatch.delitem(search.TOGETHER.operators, gathering.parcel_by_parcel)
    with_cubes, slabs_alone = contents(slabs_and_cubes())
    assert (with_cubes[2], with_cubes[3], list(slabs_alone)) == (30, 31, [1])
    assert 2 <= with_cubes[1] == 31 - slabs_alone[1]  # one slab would be a scrap


def slabs_and_cubes():
    slabs = line(31, 33, 10, 6, rotations=(0,))
    return plan(box(1000, 10, 10), slabs, cubes(30), cubes(31), max_containers=None, balance=False)


def test_groups_are_loaded_in_turn_where_nothing_comes_of_the_paper(monkeypatch):
    """The fullest loads take the same line of every group. In turn, one group at most spans two loads."""
    monkeypatch.setattr(gathering, "shared_out", lambda *_, **__: [None])
    lines = [cubes(count, group=group) for count in (8, 4, 2, 1) for group in "ABCD"]
    result = plan(box(320, 10, 10), *lines, max_containers=None)
    assert sum(len({result.line(number).group for number in held}) for held in contents(result)) <= 5


def test_heavy_pieces_that_fill_every_payload_to_the_kilogram_are_split_exactly():
    draw = random.Random(1)
    pairs = [(draw.randint(2600, 4000), draw.randint(2600, 4000)) for _ in range(10)]
    kilograms = Counter(kg for pair in pairs for kg in (*pair, 10_000 - sum(pair)))
    lines = (cubes(count, weight=kg) for kg, count in sorted(kilograms.items()))
    result = plan(box(100, 10, 10, payload=10_000), *lines, max_containers=None, solver="heuristic")
    assert weights(result) == [10_000] * 10


def test_many_orders_are_gathered_by_one_share_out_before_the_other_operators(monkeypatch):
    """Each two groups fill one of eight containers, but the fullest loads take one line of every group."""
    monkeypatch.setattr(search.improve, "__defaults__", ((search.SORTED,),))
    lines = [cubes(count, group=f"order {group}") for count in (8, 4, 2, 1) for group in range(16)]
    result = plan(box(320, 10, 10), *lines, max_containers=None, solver="blocks")
    assert [len({result.line(number).group for number in held}) for held in contents(result)] == [2] * 8
