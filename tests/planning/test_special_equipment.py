"""Open tops and flat racks: over-size pieces, and which cargo goes on them."""

import json
from pathlib import Path

import pytest

from packer_cli import check_plan, find_container, plan_to_json, read_plan
from packer_cli.model.balance import is_balanced
from packer_cli.model.cargo import Package, Position
from packer_cli.model.plan import Reason
from packer_cli.model.rotation import ANY_ROTATION
from packer_cli.model.units import CM
from packer_cli.reports.terminal import plan_text
from tests.planning.cargo import line, pieces, plan, size


def crates(quantity, *sides, weight=500.0, **details):
    return line(quantity, *sides, weight=weight, package=Package.CRATE, **details)


def kinds(*names):
    return [find_container(name) for name in names]


def contents(result):
    return sorted((load.container.name, sorted({p.line for p in load.placements})) for load in result.loads)


PRESS, BOXES = crates(1, 400, 300, 280, weight=12_000.0), crates(6, 100, 100, 100)


@pytest.mark.parametrize(
    "settings",
    [{"solver": "heuristic"}, {"solver": "blocks"}, {"tolerance": 3000, "clearance": size(5, 5, 5)}],
)
def test_an_over_size_piece_is_centred_and_the_others_stay_on_the_deck(settings, tmp_path):
    result = plan(kinds("40FR"), PRESS, BOXES, **settings)
    (container,) = json.loads(text := plan_to_json(result))["containers"]
    assert container["sticks_out"] == {"left": 43.7, "right": 43.7, "top": 75.7}  # of 212.6 by 204.3 cm
    assert len(container["placements"]) == 7
    assert result.solvers[result.solver] == pytest.approx(container["utilization"])
    for piece in container["placements"]:
        assert 0 <= piece["y"] <= container["width"] - piece["dy"]
        assert piece["z"] + piece["dz"] <= container["height"]
        assert piece["line"] == 1 or 43.7 <= piece["y"] <= 43.7 + 212.6 - 100 + 1e-9
    (tmp_path / "plan.json").write_text(text, "utf-8")
    assert read_plan(tmp_path / "plan.json").loads == result.loads
    assert check_plan(read_plan(tmp_path / "plan.json")) == []


def test_only_a_piece_that_must_sticks_out_of_an_open_top():
    result = plan(kinds("20OT"), crates(2, 200, 110, 300), crates(40, 100, 110, 100, weight=100.0))
    assert [piece.dz for piece in pieces(result, 1)] == [300 * CM] * 2
    assert max(piece.z + piece.dz for piece in pieces(result, 2)) == 200 * CM


def test_a_piece_that_may_lie_down_does_not_stick_out():
    result = plan(kinds("20OT"), crates(1, 200, 110, 300, rotations=ANY_ROTATION))
    assert result.loads[0].container == find_container("20OT")


def test_a_crane_needs_no_room_under_the_roof():
    stacked = crates(20, 117, 117, 115, stackable_stated=True)  # two high leave 1.5 cm
    assert len(pieces(plan(kinds("20OT"), stacked))) == 20


@pytest.mark.parametrize("most", [None, 2])
def test_special_equipment_takes_only_what_needs_it(most):
    result = plan(kinds("40HC", "40FR"), PRESS, BOXES, max_containers=most)
    assert contents(result) == [("40FR", [1]), ("40HC", [2])]
    assert contents(plan(kinds("40HC", "20OT"), BOXES, max_containers=most)) == [("40HC", [1])]


@pytest.mark.parametrize("solver", ["heuristic", "blocks"])
def test_ordinary_cargo_rides_along_rather_than_stay_behind(solver):
    result = plan(kinds("40HC", "40FR"), PRESS, BOXES, crates(2, 200, 90, 60, weight=2500.0), solver=solver)
    assert (contents(result), result.unloaded) == ([("40FR", [1, 2, 3])], ())


@pytest.mark.parametrize(
    ("sides", "name"),
    [
        ((300, 200, 250), "40HC"),
        ((300, 240, 200), "45PW"),
        ((300, 200, 300), "20OT"),
        ((700, 300, 200), "40FR"),
    ],
)
def test_the_report_names_the_type_that_would_take_a_misfit(sides, name):
    result = plan(kinds("20GP"), crates(1, *sides), BOXES)
    assert f"A {name} would take line 1 (line 1): add --container {name}" in plan_text(result, Path(), "en")
    assert not plan(kinds("20GP", name), crates(1, *sides), BOXES, max_containers=None).unloaded


def test_a_piece_beyond_every_allowance_is_left():
    result = plan(kinds("40FR"), crates(1, 400, 380, 100))
    assert (result.unloaded[0].reason, result.other_types) == (Reason.TOO_LARGE, ((1, None),))
    assert "No built-in type takes" in plan_text(result, Path(), "en")


def test_a_gross_limit_leaves_cargo_behind():
    assert len(pieces(plan(kinds("20GP"), crates(12, 100, 100, 50, weight=2000.0), max_gross=22_300))) == 10


def test_an_over_wide_piece_for_the_door_is_finished_like_any_other_load():
    """Its 12 t are brought to the middle, which takes a layout that has passed the check of the stops."""
    door = {**PRESS, "position": Position.DOOR}
    result = plan(kinds("40FR"), door, crates(2, 100, 100, 100, stop=1), solver="blocks")
    assert (result.unloaded, is_balanced(result.loads[0], result.lines)) == ((), True)
