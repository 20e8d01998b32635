"""Sets, strict groups and separation, on plans of two containers."""

from dataclasses import replace

import pytest

from packer_cli.check import Rule, check_plan
from packer_cli.model.crew import CrewRules
from packer_cli.model.plan import Reason, Unloaded
from tests.check.builders import line, plan


def shipment(lines, first, second=(), left=(), **settings):
    """Each of the three lists the line of each piece."""
    whole = plan(lines, [(n, 10 * k, 0, 0) for k, n in enumerate([*first, *second, *left])], **settings)
    (load,), ends = whole.loads, (len(first), len(first) + len(second))
    parts = load.placements[: ends[0]], load.placements[ends[0] : ends[1]]
    return replace(
        whole,
        settings=replace(whole.settings, max_containers=2),
        loads=tuple(replace(load, placements=part) for part in parts if part),
        unloaded=tuple(Unloaded(number, 1, Reason.NO_SPACE) for number in left),
    )


def faults(*arguments, **settings):
    return [(fault.rule, fault.container) for fault in check_plan(shipment(*arguments, **settings))]


@pytest.mark.parametrize(
    ("first", "second", "left", "expected"),
    [
        ([1, 2, 2], [1, 2, 2], [1, 2, 2], []),
        ([1, 1, 2, 2], [2, 2], [], [1, 2]),
        ([1, 2], [], [2], [1, None]),
    ],
)
def test_each_container_and_what_is_left_hold_whole_sets(first, second, left, expected):
    lines = [line(set_name="desk"), line(set_name="desk", per_set=2)]
    assert faults(lines, first, second, left) == [(Rule.SET, number) for number in expected]


@pytest.mark.parametrize(
    ("first", "second", "left", "expected"),
    [
        ([1, 2, 3], [3], [3], []),
        ([3], [], [1, 2], []),
        ([1], [2], [], [(Rule.GROUP, None)]),
        ([3], [1, 2], [2], [(Rule.GROUP, 2)]),
    ],
)
def test_a_strict_group_is_in_one_container_or_left_whole(first, second, left, expected):
    lines = [line(group="A"), line(group="A"), line()]
    assert faults(lines, first, second, left, strict_groups=True) == expected
    assert faults(lines, first, second, left) == []


def test_only_the_named_groups_are_kept_apart():
    lines = [line(group="tea"), line(group="soap"), line(group="cups")]
    assert faults(lines, [1, 3], [2, 3], separate_groups=("tea", "soap")) == []
    assert faults(lines, [1, 3], [1, 2], separate_groups=("tea", "soap")) == [(Rule.SEPARATION, 2)]


@pytest.mark.parametrize(("kept", "expected"), [(0, [Rule.CRUSH]), (1, [Rule.CRUSH]), (2, [])])
def test_the_crews_rules_excuse_only_what_was_so_before_the_plan_was_made(kept, expected):
    whole = plan([line(weight=1.0), line(weight=35.0)], [(1, 0, 0, 0), (2, 0, 0, 10)])
    whole = replace(whole, crew_rules=CrewRules(), loads=(replace(whole.loads[0], kept=kept),))
    assert [fault.rule for fault in check_plan(whole)] == expected
