"""What goes into which container: products, groups, sets, fillers and weights."""

from collections import Counter

import pytest

from packer_cli.model.errors import ManifestError
from packer_cli.model.plan import KeptLoad, Load, Placement, Reason, Unloaded
from packer_cli.model.settings import SOLVERS, Settings
from packer_cli.planning import plan_load
from tests.planning.cargo import box, line, manifest, pieces, plan

TEN = box(100, 10, 10)  # takes ten cubes


def cubes(quantity, **details):
    return line(quantity, 10, 10, 10, **details)


def rods(quantity, length, **details):
    return line(quantity, length, 10, 10, rotations=(0,), **details)


def contents(result):
    """Each container's pieces by line, in no particular order."""
    counts = (Counter(piece.line for piece in load.placements) for load in result.loads)
    return sorted(map(dict, counts), key=lambda held: sorted(held.items()))


def weights(result):
    return sorted(sum(result.line(p.line).weight for p in load.placements) for load in result.loads)


@pytest.mark.parametrize("solver", SOLVERS)
def test_no_line_is_split_where_whole_lines_fill_the_same_containers(solver):
    result = plan(TEN, cubes(6), cubes(7), cubes(4), cubes(3), max_containers=None, solver=solver)
    assert contents(result) == [{1: 6, 3: 4}, {2: 7, 4: 3}]


def test_a_line_is_split_where_that_saves_a_container():
    result = plan(TEN, cubes(7), cubes(7), cubes(6), max_containers=None)
    assert sorted(map(len, contents(result))) == [2, 2]


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_lines_of_a_group_share_a_container(solver):
    lines = cubes(5, group="A"), cubes(5, group="B"), cubes(4, group="B"), cubes(3, group="A")
    assert contents(plan(TEN, *lines, max_containers=None, solver=solver)) == [{1: 5, 4: 3}, {2: 5, 3: 4}]


def test_a_line_with_no_group_is_split_before_a_group_is():
    result = plan(TEN, cubes(6, group="A"), cubes(8), cubes(6, group="B"), max_containers=None)
    assert contents(result) == [{1: 6, 2: 4}, {2: 4, 3: 6}]


def test_where_cargo_is_left_whole_groups_go():
    lines = [cubes(count, group=group) for count, group in zip((4, 3, 2, 4, 1, 3), "ABCABC", strict=True)]
    result = plan(box(90, 10, 10), *lines)
    assert contents(result) == [{2: 3, 3: 2, 5: 1, 6: 3}]


def test_cargo_is_left_from_one_line_where_that_costs_no_fill():
    """The rods would fill the container by themselves, and leave every cube."""
    result = plan(box(400, 10, 10), *[cubes(2)] * 8, rods(20, 20), solver="blocks")
    assert result.unloaded == (Unloaded(9, 8, Reason.NO_SPACE),)


@pytest.mark.parametrize("solver", SOLVERS)
def test_strict_groups_take_another_container_rather_than_split(solver):
    lines = [cubes(count, group=group) for count, group in ((4, "A"), (3, "A"), (7, "B"), (6, "C"))]
    result = plan(TEN, *lines, max_containers=None, strict_groups=True, solver=solver)
    assert contents(result) == [{1: 4, 2: 3}, {3: 7}, {4: 6}]


def test_a_strict_group_is_left_whole_and_loose_cargo_takes_its_room():
    lines = cubes(6, group="A", priority=1), cubes(3, group="B"), cubes(2, group="B"), cubes(3, priority=2)
    result = plan(TEN, *lines, strict_groups=True)
    assert result.unloaded == (Unloaded(2, 3, Reason.NOT_WHOLE), Unloaded(3, 2, Reason.NOT_WHOLE))


@pytest.mark.parametrize("too_much", [cubes(11, group="A"), line(2, 60, 10, 6, rotations=(0,), group="A")])
def test_a_strict_group_that_no_container_takes_is_left_for_that_reason(too_much):
    """The second has the volume, and only its shape rules it out."""
    result = plan(TEN, too_much, cubes(12), max_containers=None, strict_groups=True)
    assert (len(result.loads), result.unloaded) == (2, (Unloaded(1, too_much["quantity"], Reason.GROUP),))


@pytest.mark.parametrize("solver", SOLVERS)
def test_separated_groups_share_no_container_but_share_with_others(solver):
    lines = cubes(4, group="tea"), cubes(4, group="soap"), cubes(12)
    result = plan(TEN, *lines, max_containers=None, separate_groups=("tea", "soap"), solver=solver)
    assert contents(result) == [{1: 4, 3: 6}, {2: 4, 3: 6}]


def test_a_group_that_is_kept_out_is_left_for_that_reason():
    result = plan(TEN, cubes(4, group="tea"), cubes(3, group="soap"), separate_groups=("tea", "soap"))
    assert result.unloaded == (Unloaded(2, 3, Reason.SEPARATION),)


def dining_sets(count):
    """Each is 40 cm long."""
    return rods(count, 20, set_name="dining"), rods(4 * count, 5, set_name="dining", per_set=4)


@pytest.mark.parametrize("solver", SOLVERS)
def test_each_container_holds_whole_sets(solver):
    """Two containers have the room for five sets, but each takes only two whole ones."""
    result = plan(TEN, *dining_sets(5), max_containers=None, solver=solver)
    assert contents(result) == [{1: 1, 2: 4}, {1: 2, 2: 8}, {1: 2, 2: 8}]


def test_what_is_left_is_whole_sets_and_other_cargo_fills_up():
    result = plan(TEN, *dining_sets(3), cubes(5, priority=None), solver="blocks")
    assert contents(result) in ([{1: 2, 2: 8, 3: 2}], [{1: 1, 2: 4, 3: 5}])


def test_a_set_stays_behind_with_its_part_that_fits_no_container():
    result = plan(TEN, rods(1, 120, set_name="bed"), cubes(2, set_name="bed", per_set=2), cubes(1))
    assert result.unloaded == (Unloaded(1, 1, Reason.TOO_LARGE), Unloaded(2, 2, Reason.SET))


def test_lines_built_in_code_must_make_whole_sets():
    with pytest.raises(ManifestError, match="'bed' must come to the same whole number"):
        plan(TEN, cubes(2, set_name="bed"), cubes(3, set_name="bed"))


@pytest.mark.parametrize("solver", SOLVERS)
def test_fillers_take_the_room_that_is_left_and_open_no_container(solver):
    result = plan(TEN, cubes(0, filler=True), rods(4, 30), max_containers=None, solver=solver)
    assert (len(result.loads), result.line(1).quantity, result.unloaded) == (2, 8, ())


def test_a_filler_costs_no_other_cargo_its_place_even_with_a_priority():
    result = plan(TEN, rods(0, 50, filler=True, priority=1), rods(2, 30), rods(0, 15, filler=True))
    assert contents(result) == [{2: 2, 3: 2}]


def test_fillers_stop_at_the_payload_and_get_no_larger_container():
    kinds = [box(100, 10, 10, payload=50), box(200, 10, 10)]
    assert contents(plan(kinds, cubes(2, weight=10), cubes(0, filler=True, weight=7))) == [{1: 2, 2: 4}]


def test_a_filler_of_a_group_goes_only_with_that_group():
    lines = cubes(6, group="A"), cubes(7, group="B"), cubes(0, filler=True, group="B")
    assert contents(plan(TEN, *lines, max_containers=None)) == [{1: 6}, {2: 7, 3: 3}]


def test_nothing_but_fillers_get_one_container():
    assert len(pieces(plan(TEN, cubes(0, filler=True), max_containers=None))) == 10


@pytest.mark.parametrize(("balance", "expected"), [(True, [60, 60]), (False, [20, 100])])
def test_the_containers_of_a_shipment_weigh_alike(balance, expected):
    result = plan(box(200, 10, 10, payload=100), cubes(12, weight=10), max_containers=None, balance=balance)
    assert weights(result) == expected


@pytest.mark.parametrize(("counts", "expected"), [((7, 5), [50, 70]), ((10, 2), [60, 60])])
def test_a_line_is_split_for_its_weight_only_if_the_difference_is_large(counts, expected):
    lines = (cubes(count, weight=10) for count in counts)
    assert weights(plan(box(200, 10, 10, payload=100), *lines, max_containers=None)) == expected


def test_a_line_is_split_to_spare_the_floor():
    kind = box(200, 10, 10, payload=100, floor_load=45)  # 90 kg in all
    assert weights(plan(kind, cubes(10, weight=10), cubes(6, weight=10), max_containers=None)) == [80, 80]


@pytest.mark.parametrize(("quantity", "expected"), [(21, [1, 20]), (26, [13, 13])])
def test_only_a_tiny_remainder_of_light_cargo_is_left_apart_for_groupage(quantity, expected):
    result = plan(box(200, 10, 10, payload=100), cubes(quantity, weight=1), max_containers=None)
    assert weights(result) == expected


def test_dense_and_light_lines_are_both_shared_where_neither_fits_one_container():
    lines = cubes(18, weight=10), cubes(33, weight=1)
    assert weights(plan(box(200, 10, 10, payload=100), *lines, max_containers=None)) == [71, 71, 71]


def test_a_kept_filler_of_a_strict_group_brings_the_whole_group_after_it():
    """The other cubes are more important and would fill the container, but the group has been begun in it."""
    cargo = manifest(cubes(0, group="A", filler=True), cubes(3, group="A"), cubes(9, priority=1))
    kept = KeptLoad(1, Load(TEN, (Placement(1, 0, 0, 0, *cargo.lines[0].size, 0),), 1), is_open=True)
    settings = Settings(container_types=(TEN,), max_containers=None, strict_groups=True, solver="blocks")
    first, _ = plan_load(cargo, settings, kept=[kept]).loads
    assert Counter(piece.line for piece in first.placements)[2] == 3


def test_cargo_that_only_a_kept_container_takes_is_left_once_that_is_full():
    """The kept type is no longer on offer, and the rods are too long for the one that is."""
    cargo = manifest(cubes(12), rods(4, 40, priority=1))
    kept = KeptLoad(1, Load(TEN, (Placement(1, 0, 0, 0, *cargo.lines[0].size, 0),), 1), is_open=True)
    settings = Settings(container_types=(box(30, 10, 10),), max_containers=None, solver="blocks")
    assert [left[:2] for left in plan_load(cargo, settings, kept=[kept]).unloaded] == [(2, 2)]


def test_a_kept_container_is_filled_though_no_type_on_offer_takes_any_cargo():
    cargo = manifest(rods(4, 40))
    kept = KeptLoad(1, Load(TEN, (Placement(1, 0, 0, 0, *cargo.lines[0].size, 0),), 1), is_open=True)
    settings = Settings(container_types=(box(30, 10, 10),), max_containers=None)
    assert [left[:2] for left in plan_load(cargo, settings, kept=[kept]).unloaded] == [(1, 2)]
