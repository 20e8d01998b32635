"""The checker finds each way in which a stored plan with pallets can be wrong."""

from dataclasses import replace

import pytest

from packer_cli import check_plan, find_container
from packer_cli.model.plan import Load, Placement
from packer_cli.model.units import CM, Size
from tests.pallets.building import cartons, palletised


@pytest.fixture(scope="module")
def plan():
    """One pallet of five layers of tins, and two loose samples."""
    return palletised(cartons("tins", 50, max_top_load_kg=60), cartons("samples", 2, loose=True))


def with_contents(plan, **changes):
    return replace(plan, palletised=replace(plan.palletised, **changes))


def with_pallet(plan, **changes):
    return with_contents(plan, pallets=(replace(plan.palletised.pallets[0], **changes),))


def with_cartons(plan, change):
    return with_pallet(plan, placements=tuple(change(list(plan.palletised.pallets[0].placements))))


def with_tins(plan, **changes):
    return with_contents(plan, lines=(replace(plan.palletised.lines[0], **changes), plan.palletised.lines[1]))


def with_piece(plan, number, **changes):
    return replace(
        plan, lines=tuple(replace(each, **changes) if each.number == number else each for each in plan.lines)
    )


def column(count, x=0, y=0, z=0):
    return [
        Placement(1, x * CM, y * CM, (z + 25 * k) * CM, 40 * CM, 30 * CM, 25 * CM, 0) for k in range(count)
    ]


DAMAGE = {
    "not its quantity of 50": lambda plan: with_cartons(plan, lambda all: all[:-1]),
    "overlaps an earlier one": lambda plan: with_cartons(plan, lambda all: [*all[:-1], all[0]]),
    "juts out": lambda plan: with_cartons(plan, lambda all: [each._replace(x=each.x + 1) for each in all]),
    "is not supported": lambda plan: with_cartons(plan, lambda all: all[1:]),
    "which the plan does not list": lambda plan: with_cartons(plan, lambda all: [all[0]._replace(line=9)]),
    "has no cartons": lambda plan: with_cartons(plan, lambda all: []),
    "free tower": lambda plan: with_cartons(plan, lambda all: column(4)),
    "top is not flat": lambda plan: with_cartons(plan, lambda all: all[:-5]),
    "above the height limit": lambda plan: with_contents(plan, height=139 * CM),
    "over its load limit": lambda plan: with_pallet(
        plan, kind=replace(plan.palletised.pallets[0].kind, max_load=499)
    ),
    "over its top load limit": lambda plan: with_tins(plan, max_top_load=39.0),
    "which allows 4": lambda plan: with_tins(plan, max_layers=4),
    "must go loose": lambda plan: with_tins(plan, loose=True),
    "group, stop or position": lambda plan: with_tins(plan, group="A"),
    "part of a set": lambda plan: with_tins(plan, set_name="tea", per_set=4),
    "which its cartons cannot": lambda plan: with_piece(plan, 1, max_top_load=201.0),
    "but its line states 400 kg": lambda plan: with_piece(plan, 1, weight=400.0),
    "pallet of that size": lambda plan: with_piece(plan, 1, size=Size(120 * CM, 100 * CM, 139 * CM)),
    "differs from line 2": lambda plan: with_piece(plan, 2, weight=1.0),
    "either one kind of pallet": lambda plan: with_contents(plan, loose=()),
}


@pytest.mark.parametrize("finding", DAMAGE)
def test_damage_is_found(plan, finding):
    assert check_plan(plan) == []
    assert any(finding in fault for fault in check_plan(DAMAGE[finding](plan)))


def test_columns_hold_each_other_up_only_side_by_side_and_only_as_far_as_they_reach(plan):
    def towers(*placements):
        return sum("tower" in fault for fault in check_plan(with_cartons(plan, lambda _: placements)))

    assert towers(*column(3)) == 0
    assert towers(*column(4), *column(4, y=32)) == 0
    assert towers(*column(4), *column(4, y=33)) == 2
    assert towers(*column(5), *column(2, y=30), *column(2, x=40)) == 0
    assert towers(*column(5), *column(1, y=30), *column(1, x=40)) == 1


def test_mixing_is_a_fault_where_it_was_forbidden():
    plan = palletised(cartons("tins", 5), cartons("jars", 5))
    (fault,) = check_plan(replace(plan, settings=replace(plan.settings, mixed_pallets=False)))
    assert fault == "Pallet P1 mixes products, which the settings forbid."


@pytest.mark.parametrize(("top_load", "is_crushed"), [(92.0, True), (94.0, False)])
def test_a_pallet_that_states_no_top_load_is_tried_with_what_it_carries(top_load, is_crushed):
    """Each of the lowest ten tins carries four more, and a tenth of the 530 kg above: 93 kg."""
    plan = palletised(cartons("tins", 100, max_top_load_kg=top_load), geometry_only=True)
    plan = with_piece(plan, 1, stackable=True, max_top_load=None)
    size = plan.line(1).size
    two_high = tuple(Placement(1, 0, 0, z, *size, 0) for z in (0, size.z))
    plan = replace(plan, loads=(Load(find_container("300x200x300"), two_high),), unloaded=())
    crushed = "Pallet P1 is meant to carry 530 kg on top, which its cartons cannot."
    assert check_plan(plan) == [crushed] * is_crushed
