"""The crew's rules and the aims: each changes a plan in a way that is worked out by hand."""

from collections import Counter
from itertools import groupby

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from packer_cli.analysis.toppling import toppling_pieces
from packer_cli.check import check_plan, oversize_allowed
from packer_cli.model.cargo import Package, Position
from packer_cli.model.container import Obstacle, find_container
from packer_cli.model.crew import CrewRules
from packer_cli.model.plan import Placement
from packer_cli.model.settings import SOLVERS, Settings
from packer_cli.model.units import CM
from packer_cli.planning import plan_load
from packer_cli.planning.ordering import loading_order
from tests.planning.cargo import box, line, manifest, pieces, plan, size

FORWARD = (0,)  # the one rotation that keeps the length along the container
PALLET, CRATE = Package.PALLET, Package.CRATE


def loaded(result):
    return Counter(piece.line for piece in pieces(result))


@pytest.mark.parametrize(
    ("package", "rules", "on_top"),
    [
        (PALLET, {}, 6),  # the far end of the sixth is just 100 cm from the pallet's near end
        (PALLET, {"crew": CrewRules(arm_reach=40 * CM)}, 3),
        (PALLET, {"geometry_only": True}, 15),
        (CRATE, {}, 15),  # a loader can walk on it
    ],
)
def test_cartons_go_on_a_long_piece_only_as_far_as_a_loader_can_reach(package, rules, on_top):
    base = line(1, 300, 100, 50, package=package, priority=1)
    result = plan(box(300, 100, 70), base, line(15, 20, 100, 20, rotations=FORWARD), solver="blocks", **rules)
    assert loaded(result) == {1: 1, 2: on_top}


def test_a_forklift_sets_a_pallet_down_only_at_the_near_end_of_a_deeper_one():
    lower = line(1, 120, 100, 50, weight=400, package=PALLET, priority=1, rotations=FORWARD)
    upper = line(2, 60, 100, 50, weight=60, package=PALLET, rotations=FORWARD)
    result = plan(box(120, 100, 105), lower, upper, solver="blocks")
    assert [piece.x + piece.dx >= 90 * CM for piece in pieces(result, 2)] == [True]


@pytest.mark.parametrize(("height", "weight", "count"), [(205, 60, 2), (204, 60, 1), (200, 50, 2)])
def test_a_forklift_needs_room_under_the_roof(height, weight, count):
    result = plan(box(100, 100, height), line(2, 100, 100, 100, weight=weight, package=PALLET))
    assert len(pieces(result)) == count


@pytest.mark.parametrize(
    ("stated", "rules", "on_top"),
    [
        ({}, {}, 3),
        ({"max_top_load": 150}, {}, 7),
        ({"max_top_load": 25}, {}, 1),
        ({}, {"geometry_only": True}, 9),
    ],
)
def test_a_carton_bears_twice_its_own_kind_unless_its_top_load_is_stated(stated, rules, on_top):
    """Nine more of its kind weigh 36 kg, so it bears 72."""
    weak = line(1, 10, 10, 10, weight=4, position=Position.FLOOR, priority=1, **stated)
    result = plan(box(10, 10, 100), weak, line(9, 10, 10, 10, weight=20), solver="blocks", **rules)
    assert loaded(result) == {1: 1, 2: on_top}


def test_best_passes_over_a_fuller_plan_that_crushes_cargo_and_names_the_rule():
    weak = line(1, 10, 10, 10, weight=4, position=Position.FLOOR, priority=1)
    result = plan(box(10, 10, 100), weak, line(9, 10, 10, 10, weight=20))
    assert (result.solvers["hybrid"], result.utilization) == (1, 0.4)
    assert result.hints == (("crushing", (1,), 6, 0),)


def test_the_papers_solvers_keep_the_papers_rules():
    weak = line(1, 10, 10, 10, weight=4, position=Position.FLOOR, priority=1)
    result = plan(box(10, 10, 100), weak, line(9, 10, 10, 10, weight=20), solver="heuristic")
    assert (result.utilization, result.crew_rules) == (1, None)


def test_a_rule_that_costs_a_container_is_named():
    pallets = line(4, 100, 100, 100, weight=60, package=PALLET)
    result = plan(box(100, 100, 202), pallets, max_containers=None)
    assert (len(result.loads), result.hints) == (4, (("reach", (), 0, 2),))


def test_full_support_is_named_where_it_alone_leaves_cargo():
    base = line(1, 80, 50, 10, position=Position.FLOOR, priority=1)
    assert plan(box(100, 50, 20), base, line(1, 100, 50, 10)).hints == (("support", (2,), 1, 0),)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(("millimetres", "count"), [(0, 20), (1, 9), (10, 9), (12, 8)])
def test_room_is_kept_for_pieces_that_are_longer_than_stated(solver, millimetres, count):
    result = plan(box(100, 12, 20), line(20, 10, 10, 10), tolerance=millimetres * 1000, solver=solver)
    assert len(pieces(result)) == count


@pytest.mark.parametrize("solver", SOLVERS)
def test_cargo_keeps_clear_of_a_cooling_unit(solver):
    unit = Obstacle("cooler", *size(0, 0, 15), *size(15, 10, 5))
    assert len(pieces(plan(box(40, 10, 20, obstacles=(unit,)), line(8, 10, 10, 10), solver=solver))) == 6


def test_a_tall_open_face_is_stepped_down():
    cargo = line(160, 50, 50, 50, weight=10)
    square, stepped = (
        plan(box(1000, 200, 200), cargo, balance=False, geometry_only=off) for off in (True, False)
    )
    assert len(toppling_pieces(square.loads[0])) == 4  # the top row of a face 200 cm high and 50 deep
    assert (toppling_pieces(stepped.loads[0]), stepped.unloaded) == (set(), ())
    assert max(piece.x + piece.dx for piece in pieces(stepped)) <= 600 * CM


def test_cargo_for_the_first_stop_is_not_put_down_an_alley():
    last, first = (
        line(10, 100, 200, 100, stop=2, rotations=FORWARD),
        line(10, 100, 30, 100, stop=1, rotations=FORWARD),
    )
    result = plan(box(1000, 235, 100), last, first, solver="blocks", balance=False)
    deepest_of_the_last = max(piece.x + piece.dx for piece in pieces(result, 1))
    assert min(piece.x for piece in pieces(result, 2)) >= deepest_of_the_last - 200 * CM


def test_heavy_cartons_go_under_light_ones():
    light, heavy = line(40, 50, 50, 50, weight=8), line(40, 50, 50, 50, weight=28)
    result = plan(box(500, 200, 100), light, heavy)
    assert {piece.z for piece in pieces(result, 2)} == {0}


def test_the_lines_of_a_group_lie_side_by_side():
    lines = [line(4, 50, 50, 50 - number, weight=10, group="AB"[number % 2]) for number in range(4)]
    result = plan(box(800, 50, 50), *lines)
    along = sorted(pieces(result), key=lambda piece: piece.x)
    assert len(list(groupby(result.line(piece.line).group for piece in along))) == 2


def test_no_cargo_that_would_all_fit_is_left_to_keep_a_line_in_one_place():
    """The post can only stand in the middle, between two obstacles that leave 10 cm at each end."""
    beams = tuple(Obstacle("beam", *size(x, 0, 10), *size(10, 10, 10)) for x in (0, 20))
    lines = line(1, 10, 10, 20, priority=1), line(2, 10, 10, 10)
    counts = [
        len(pieces(plan(box(30, 10, 20, obstacles=beams), *lines, together=on), 2)) for on in (False, True)
    ]
    assert counts == [2, 2]


def test_the_order_goes_back_for_the_top_before_it_is_out_of_reach():
    below = [Placement(1, *size(x, 0, 0), *size(60, 50, 50), 0) for x in (0, 60, 120)]
    above = Placement(2, *size(0, 0, 50), *size(60, 50, 50), 0)
    lines = manifest(line(3, 60, 50, 50), line(1, 60, 50, 50)).lines
    assert loading_order([*below, above], [0, 0]) == (*below, above)
    assert loading_order([*below, above], [0, 0], lines, CrewRules()) == (*below[:2], above, below[2])


_CARGO = st.one_of(
    st.builds(line, st.integers(5, 60), *[st.integers(25, 75)] * 3, weight=st.sampled_from([2, 9, 30, 70])),
    st.builds(
        line,
        st.integers(1, 6),
        st.integers(50, 260),
        st.integers(50, 120),
        st.integers(30, 130),
        weight=st.sampled_from([40, 150, 900]),
        package=st.sampled_from([PALLET, CRATE]),
    ),
)


@settings(max_examples=30)
@given(
    st.lists(st.tuples(_CARGO, st.sampled_from([None, None, 1, 2])), min_size=2, max_size=8),
    st.sampled_from([0, 0, 4000]),
    st.sampled_from([1, 1, 0.7]),
    st.booleans(),
)
def test_no_piece_of_any_real_sized_load_is_crushed_or_out_of_reach(cargo, tolerance, support, together):
    chosen = Settings(
        container_types=(find_container("20GP"),),
        solver="blocks",
        tolerance=tolerance,
        support=support,
        together=together,
    )
    result = plan_load(manifest(*({**each, "stop": stop} for each, stop in cargo)), chosen)
    assert result.crew_rules == CrewRules()
    assert check_plan(result) == []
    assert oversize_allowed(result.loads[0], result.lines, chosen) >= tolerance


def test_light_pallets_go_on_heavy_ones_before_heavy_ones_are_stacked():
    heavy, light = (
        line(8, 120, 100, high, weight=kg, package=PALLET) for high, kg in ((90, 1400), (110, 200))
    )
    assert {piece.z for piece in pieces(plan(find_container("20GP"), heavy, light), 1)} == {0}


@pytest.mark.parametrize(
    ("width", "geometry_only", "fillers"), [(300, False, 3), (300, True, 6), (50, False, 6)]
)
def test_fillers_that_would_topple_are_left_out_unless_that_costs_much(width, geometry_only, fillers):
    """One stack of six fits beside the slab. Its top three stand over 100 cm above it, and take 1.7% of
    the wider container and 10% of the narrower."""
    slab = line(1, 400, width - 10, 20, rotations=FORWARD, stackable=False)
    board = line(0, 400, 10, 40, rotations=FORWARD, filler=True)
    result = plan(box(400, width, 240), slab, board, geometry_only=geometry_only, solver="blocks")
    assert loaded(result) == {1: 1, 2: fillers}
