"""The crew's rules and the room for oversize, against plain definitions that compare every pair."""

from dataclasses import replace

import pytest

from packer_cli.check import Rule, check_plan, oversize_allowed
from packer_cli.model.cargo import Package
from packer_cli.model.crew import CrewRules
from tests.analysis.plans import grid, room
from tests.check.builders import box, broken, heap, line, plan

CM = 10_000


def broken_under(rules, whole):
    return broken(replace(whole, crew_rules=rules))


def meet(a, b, axis):
    return a[1 + axis] < b[1 + axis] + b[4 + axis] and b[1 + axis] < a[1 + axis] + a[4 + axis]


@pytest.mark.parametrize("seed", range(20))
def test_the_pieces_out_of_reach_are_those_of_every_pair(seed):
    whole = replace(heap(seed), crew_rules=CrewRules())
    pieces, expected = whole.loads[0].placements, []
    for index, piece in enumerate(pieces):
        own = whole.line(piece.line)
        lifted = own.package is not Package.CARTON and (own.weight or 0) > 50
        if any(
            meet(piece, other, 1)
            and other.z < piece.z
            and (lifted or whole.line(other.line).package is not Package.CRATE)
            and other.x + other.dx - piece.x - piece.dx > (30 if lifted else 100) * CM
            for other in pieces[:index]
        ):
            expected.append(index + 1)
    assert [piece for rule, piece in broken(whole) if rule in (Rule.REACH, Rule.FORK_REACH)] == expected


def overflows(load, growth):
    for axis in range(3):
        ends = {}
        for piece in sorted(load.placements, key=lambda piece: piece[1 + axis]):
            before = (
                end for other, end in ends.items() if all(meet(piece, other, k) for k in {0, 1, 2} - {axis})
            )
            ends[piece] = max(before, default=0) + piece[4 + axis] + growth
        if max(ends.values()) > load.container.size[axis]:
            return True
    return False


@pytest.mark.parametrize("seed", range(12))
def test_the_oversize_allowed_fits_and_a_micrometre_more_does_not(seed):
    whole = heap(seed)
    allowed = oversize_allowed(whole.loads[0], whole.lines, whole.settings)
    assert not overflows(whole.loads[0], allowed)
    assert overflows(whole.loads[0], allowed + 1)


def test_a_plan_is_held_to_the_rules_only_if_it_was_made_under_them():
    whole = plan([line(weight=1.0), line(weight=35.0)], [(1, 0, 0, 0), (2, 0, 0, 10)])
    assert check_plan(whole) == []
    assert broken_under(CrewRules(), whole) == [(Rule.CRUSH, 1)]
    assert broken_under(CrewRules(carton_bears=40), whole) == []


def test_a_stated_top_load_replaces_the_assumed_one():
    whole = plan([line(weight=1.0, max_top_load=40.0), line(weight=40.0)], [(1, 0, 0, 0), (2, 0, 0, 10)])
    assert broken_under(CrewRules(), whole) == []


def stacked(lower, upper, **rules):
    return plan([line(weight=lower, **rules), line(weight=upper)], [(1, 0, 0, 0), (2, 0, 0, 10)])


@pytest.mark.parametrize(
    ("whole", "holds"),
    [
        (stacked(18.0, 36.0), False),
        (stacked(18.1, 36.0), True),
        (stacked(10.0, 35.0), True),
        (stacked(18.0, 36.0, max_top_load=36.0), True),
        (stacked(None, 36.0), True),
        (stacked(0.0, 36.0), True),
    ],
)
def test_a_heavy_piece_rests_on_no_unrated_one_of_half_its_weight(whole, holds):
    assert broken_under(CrewRules(), whole) == ([] if holds else [(Rule.ON_LIGHTER, 2)])
    assert broken_under(CrewRules(heavy_weight=36), whole) == []


def test_a_heavy_piece_on_several_light_ones_is_one_fault():
    lines = [line(weight=30.0), line(weight=14.0), line(30, weight=40.0)]
    whole = plan(lines, [(1, 0, 0, 0), (2, 10, 0, 0), (2, 20, 0, 0), (3, 0, 0, 10)])
    (fault,) = check_plan(replace(whole, crew_rules=CrewRules()))
    assert "piece 4 weighs 40 kg and rests on piece 2, which weighs only 14 kg" in fault.text.en
    assert "第 4 件重 40 kg" in fault.text.zh


def going_back(start, **fields):
    """A piece at `start`, one at 100 cm, and then one that ends 10 cm from the front wall."""
    return plan([line()], [(1, start, 0, 0), (1, 100, 20, 0), (1, 0, 50, 0)], room(400, 100, 100, **fields))


def test_the_crew_goes_only_so_far_past_any_earlier_piece():
    assert broken_under(CrewRules(), going_back(260)) == []
    (fault,) = check_plan(replace(going_back(261), crew_rules=CrewRules()))
    assert (fault.rule, fault.piece) == (Rule.LANE, 3)
    assert "251 cm past earlier cargo, and the crew goes at most 250 cm" in fault.text.en
    assert broken_under(CrewRules(longest_lane=251 * CM), going_back(261)) == []


def test_a_crane_needs_no_lane_but_sets_nothing_heavy_on_light_cargo():
    assert broken_under(CrewRules(), going_back(390, crane=True)) == []
    open_top = plan([line(weight=18.0), line(weight=36.0)], [(1, 0, 0, 0), (2, 0, 0, 10)], box(crane=True))
    assert broken_under(CrewRules(), open_top) == [(Rule.ON_LIGHTER, 2)]


@pytest.mark.parametrize(
    ("whole", "rule"), [(stacked(18.0, 36.0), Rule.ON_LIGHTER), (going_back(261), Rule.LANE)]
)
def test_only_cargo_that_was_on_board_is_excused(whole, rule):
    def keeping(count):
        return broken_under(CrewRules(), replace(whole, loads=(replace(whole.loads[0], kept=count),)))

    last = len(whole.loads[0].placements)
    assert (keeping(last), keeping(last - 1)) == ([], [(rule, last)])


def test_a_person_can_stand_on_a_crate():
    def keeps(package):
        whole = plan([line(200, package=package), line()], [(1, 0, 0, 0), (2, 0, 0, 10)], room(200, 100, 100))
        return broken_under(CrewRules(), whole) == []

    assert (keeps(Package.CRATE), keeps(Package.PALLET)) == (True, False)


def test_cargo_with_no_stop_goes_in_first_under_the_crews_rules():
    beside = plan([line(stop=1), line()], [(1, 0, 0, 0), (2, 0, 10, 0)])
    assert broken_under(CrewRules(), beside) == [(Rule.STOP_ORDER, 2)]


def test_the_clearance_is_no_room_for_oversize():
    whole = plan([line()], grid(1, (10, 10, 10), (9, 1, 1)), box(), clearance=(CM, 0, 0))
    assert oversize_allowed(whole.loads[0], whole.lines, whole.settings) == CM  # 9 cm over 9 pieces
