import json
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from packer_cli.check import Rule, check_plan, check_stored_plan
from packer_cli.model.cargo import CargoLine, Package, Position
from packer_cli.model.container import ContainerType, Door, Obstacle
from packer_cli.model.crew import CrewRules
from packer_cli.model.errors import PlanFileError
from packer_cli.model.plan import Generation, Hint, Load, LowerBound, Placement, Plan, Reason, Unloaded
from packer_cli.model.settings import Settings
from packer_cli.model.units import MAX_LENGTH, Size
from packer_cli.storage.plan_file import plan_to_json, read_plan, read_stored_plan
from packer_cli.wording import Text
from tests.test_promises import assert_extends

FIXTURES = Path(__file__).parent / "fixtures"
FORMAT_1 = FIXTURES / "plan-format-1.json"

VAN = ContainerType("van", Size(1_000_000, 500_000, 800_000), 900, Door(480_000, 700_000), 150, 80.5, 2)
EVERY_FIELD = Plan(
    settings=Settings(
        container_types=(VAN,),
        max_containers=None,
        clearance=Size(50_000, 0, 20_000),
        support=0.75,
        balance=False,
        solver="hybrid",
        seed=7,
        time_limit=2.5,
        population=10,
        generations=20,
        pc=0.5,
        pm=0.25,
    ),
    lines=(
        CargoLine(
            1, "物品1", 1, Size(475_000, 400_050, 275_000), 16.5, Package.CRATE, (0, 1, 2, 3), Position.FLOOR,
            max_top_load=50, max_layers=3, stop=2, priority=1, label="A-1",
        ),
        CargoLine(2, "lamp", 3, Size(300_000, 400_000, 500_000), position=Position.TOP, stop=1),
    ),
    loads=(
        Load(
            VAN,
            (
                Placement(1, 0, 0, 0, 475_000, 400_050, 275_000, 0),
                Placement(2, 0, 0, 275_000, 400_000, 300_000, 500_000, 1),
            ),
        ),
    ),
    unloaded=(Unloaded(2, 2, Reason.NO_SPACE),),
    notes=(Text("Sizes are read as cm.", "尺寸按厘米读取。"),),
    solvers={"hybrid": 0.28},
    solver="hybrid",
    evolution=(Generation(0.28, 0.2),),
    lower_bound=LowerBound(1, 1),
    source="三月.xlsx",
    language="zh",
)  # fmt: skip


def stored(tmp_path, text):
    path = tmp_path / "plan.json"
    path.write_text(text, encoding="utf-8")
    return path


def test_format_1_keeps_opening():
    assert read_plan(FORMAT_1) == EVERY_FIELD
    assert check_stored_plan(*read_stored_plan(FORMAT_1)) == []


def test_format_1_keeps_being_written():
    assert_extends(json.loads(plan_to_json(EVERY_FIELD)), json.loads(FORMAT_1.read_bytes()))


def test_the_rules_that_a_plan_was_made_under_read_back(tmp_path):
    arch, crew = Obstacle("arch", 900_000, 0, 0, 50_000, 60_000, 70_500), CrewRules(arm_reach=805_000)
    van = replace(VAN, obstacles=(arch,), floor_load=900, load_line=790_000, corner_castings=10_000)
    plan = replace(
        EVERY_FIELD,
        settings=Settings(container_types=(van,), tolerance=3000, crew=crew, separate_groups=("a", "b")),
        loads=(replace(EVERY_FIELD.loads[0], container=van),),
        crew_rules=crew,
        hints=(Hint("reach", (2,), 2, 0), Hint("heavy", (1,), 1, 0), Hint("lane", (), 0, 1)),
    )
    assert json.loads(plan_to_json(plan))["crew_rules"]["arm_reach"] == 80.5
    assert read_plan(stored(tmp_path, plan_to_json(plan))) == plan


def test_a_plan_is_not_held_to_the_crews_rules_that_came_after_it(tmp_path):
    """Release 1.1.0 made it: fridges on microwaves down one side, and then boxes down the other."""
    path = FIXTURES / "plan-format-1-fewer-crew-rules.json"
    plan = read_plan(path)
    assert check_stored_plan(*read_stored_plan(path)) == []
    assert_extends(json.loads(plan_to_json(plan)), json.loads(path.read_bytes()))
    assert read_plan(stored(tmp_path, plan_to_json(plan))) == plan
    assert plan.settings.crew == CrewRules()  # for replanning
    later = check_plan(replace(plan, crew_rules=CrewRules()))
    assert {fault.rule for fault in later} == {Rule.ON_LIGHTER, Rule.LANE}


def test_plan_with_only_the_required_entries_opens():
    minimal = read_stored_plan(FIXTURES / "plan-format-1-minimal.json")
    assert minimal.plan.loads[0].placements == (Placement(1, 0, 0, 0, 600_000, 405_000, 200_000, 0),)
    assert check_stored_plan(*minimal) == []


@pytest.mark.parametrize(
    "theirs",
    [{"solver": "tabu"}, {"solver": {"name": "tabu"}, "seed": "abc", "time_limit": 0, "population": 1}],
)
def test_another_programs_search_settings_do_not_keep_its_plan_from_opening(tmp_path, theirs):
    document = json.loads(FORMAT_1.read_bytes())
    document["settings"] |= theirs
    opened = read_stored_plan(stored(tmp_path, json.dumps(document)))
    assert (opened.plan.loads, opened.plan.settings.support) == (EVERY_FIELD.loads, 0.75)
    assert check_stored_plan(*opened) == []


def test_empty_containers_and_zero_quantities_are_dropped(tmp_path):
    document = json.loads(FORMAT_1.read_bytes())
    document["containers"].append({**document["containers"][0], "placements": []})
    document["unloaded"].append({"line": 1, "quantity": 0})
    assert read_plan(stored(tmp_path, json.dumps(document))) == EVERY_FIELD


@given(name=st.text(st.characters()), side=st.integers(1, MAX_LENGTH), seed=st.integers(0, 2**80))
def test_any_name_size_and_seed_read_back_exactly(tmp_path, name, side, seed):
    first, second = EVERY_FIELD.lines
    plan = replace(
        EVERY_FIELD,
        lines=(replace(first, name=name, size=Size(side, side, side)), second),
        settings=replace(EVERY_FIELD.settings, seed=seed),
    )
    assert read_plan(stored(tmp_path, plan_to_json(plan))) == plan


def test_control_codes_never_reach_a_terminal_through_the_json():
    text = plan_to_json(replace(EVERY_FIELD, source="a\x1b[2J\x9b\u202e\udc80"))
    assert r'"a\u001b[2J\u009b\u202e\udc80"' in text


@pytest.mark.parametrize(
    ("before", "after", "message"),
    [
        ('"format": 1', '"format": 2', "newer release"),
        ('"format": 1', '"version": 1', "not a plan.json"),
        ('"dx": 47.5', '"dx": "47.5"', r'containers\[0\].placements\[0\].dx is "47.5", but must be a number'),
        ('"dx": 47.5', '"dx": NaN', "must be a number"),
        ('"quantity": 3,', "", r"lines\[1\].quantity is missing"),
        ('"crate"', '"barrel"', "one of carton, crate, pallet"),
        ('"support": 0.75', '"support": 7', "support is 7, but must be from 0 to 1"),
        ('"unloaded": [', '"unloaded": ', "is damaged.*line"),
    ],
)
def test_damage_is_named(tmp_path, before, after, message):
    path = stored(tmp_path, FORMAT_1.read_text("utf-8").replace(before, after))
    with pytest.raises(PlanFileError, match=rf"plan\.json: .*{message}"):
        read_plan(path)


def slots(value):
    keys = value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    for key in keys:
        yield value, key
        yield from slots(value[key])


def test_any_entry_set_to_anything_gives_a_verdict_or_a_plain_error(tmp_path):
    document, refused, checked = json.loads(FORMAT_1.read_bytes()), 0, 0
    for parent, key in list(slots(document)):
        kept = parent[key]
        for parent[key] in (None, -1, 0, 0.5, 99_999, 1e18, 1e300, "x", [], {}):
            try:
                check_stored_plan(*read_stored_plan(stored(tmp_path, json.dumps(document))))
                checked += 1
            except PlanFileError:
                refused += 1
        parent[key] = kept
    assert min(refused, checked) > 100
