"""`--from-plan` and `--keep`: the order changes while the crew is loading."""

import json
import shutil
from pathlib import Path

import pytest

from packer_cli.analysis.steps import loading_steps
from packer_cli.model.settings import SOLVERS
from packer_cli.storage.plan_file import read_plan
from tests.cli.office import pack, plan_in, settled, snapshot

HEADER = "name,quantity,length_cm,width_cm,height_cm,weight_kg,group,set,per_set\n"
CUPS, PLATES = "cups,{},50,50,50,10,,,\n", "plates,{},100,50,50,20,,,\n"
# It takes 32 cups. No step is deeper than 120 cm, so a full one has at least four.
OPTIONS = ("--container", "400x100x100", "--containers", "auto", "--payload", "500")
QUICK = ("--solver", "blocks")
EARLIER = Path("plans/order/plan.json")


@pytest.fixture(scope="module")
def planned(tmp_path_factory, kernels):
    """Three full containers."""
    folder = tmp_path_factory.mktemp("planned")
    manifest = settled(folder / "order.csv", HEADER + CUPS.format(64) + PLATES.format(16))
    assert pack("plan", manifest, "-o", folder / "plans", *OPTIONS, *QUICK).exit_code == 0
    return folder


@pytest.fixture
def earlier(planned, tmp_path, monkeypatch):
    shutil.copytree(planned, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return read_plan(EARLIER)


def replan(rows, keep, *options):
    return pack("plan", settled("order.csv", HEADER + rows), "--from-plan", EARLIER, "--keep", keep, *options)


def steps(plan, number):
    return [step._replace(line=plan.line(step.line).name) for step in loading_steps(plan.loads[number - 1])]


@pytest.mark.parametrize("solver", SOLVERS)
def test_kept_containers_and_steps_stay_while_rows_are_added_and_reordered(earlier, solver):
    result = replan(
        "bowls,20,50,50,25,4,,,\n" + PLATES.format(16) + CUPS.format(70), "1,3:2", "--solver", solver
    )
    plan = read_plan(EARLIER)
    assert (steps(plan, 1), steps(plan, 3)[:2]) == (steps(earlier, 1), steps(earlier, 3)[:2])
    assert len(steps(plan, 3)) > 2
    assert (len(plan.loads), plan.unloaded, pack("check", EARLIER).exit_code) == (4, (), 0)
    assert "Container 3 is kept up to step 2" in result.stdout


def test_a_container_that_is_kept_whole_gets_nothing_more(earlier):
    pack("plan", settled("order.csv", HEADER + CUPS.format(4)), *OPTIONS, *QUICK)
    replan(CUPS.format(6) + "wool,fill,50,50,50,1,,,\n", "1")
    assert [len(each["placements"]) for each in plan_in("plans/order")["containers"]] == [4, 32]


def test_options_come_from_the_earlier_plan_unless_they_are_given(earlier):
    replan(CUPS.format(200) + PLATES.format(16), "1", "--containers", "4")
    plan = read_plan(EARLIER)
    assert [load.container for load in plan.loads] == [earlier.loads[0].container] * 4
    assert sum(left.quantity * (1 if left.line == 1 else 2) for left in plan.unloaded) == 200 + 32 - 4 * 32


def test_an_effort_is_carried_on_and_ends_an_earlier_time_limit(earlier):
    def search(*options):
        replan(CUPS.format(64) + PLATES.format(16), "1-3", *options)
        return [plan_in("plans/order")["settings"][name] for name in ("effort", "time_limit")]

    assert [search("--time-limit", 1), search("--effort", 0.5), search()] == [
        [1, 1],
        [0.5, None],
        [0.5, None],
    ]


def test_a_container_that_moves_up_says_so(earlier):
    held = earlier.loads[2].placements
    row = (CUPS if held[0].line == 1 else PLATES).format(len(held))
    assert "Container 1 was container 3 in the earlier plan" in replan(row, "3").stdout


def test_a_set_that_is_begun_is_finished_in_its_container(earlier):
    rows = "table,{},100,100,100,30,,dining,1\nchair,{},50,50,50,5,,dining,4\n"
    pack("plan", settled("order.csv", HEADER + rows.format(2, 8)), *OPTIONS, *QUICK)
    assert replan(rows.format(3, 12), "1:1").exit_code == 0
    assert [len(load.placements) for load in read_plan(EARLIER).loads] == [10, 5]


def test_lines_of_one_name_and_size_are_matched_by_their_group(earlier):
    first, second = "cups,32,50,50,50,10,A,,\n", "cups,32,50,50,50,10,B,,\n"
    pack("plan", settled("order.csv", HEADER + first + second), *OPTIONS, *QUICK)
    before = read_plan(EARLIER)
    replan(second + first, "1")
    after = read_plan(EARLIER)
    assert (
        len({plan.line(piece.line).group for plan in (before, after) for piece in plan.loads[0].placements})
        == 1
    )


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (PLATES.format(16), "'cups', 50 x 50 x 50 cm: 64 on board, and no line has that name"),
        (CUPS.format(60) + PLATES.format(16), "4 more on board than the manifest's 60"),
        ("cups,64,50,50,51,10,,,\n" + PLATES.format(16), "gives that name another size"),
        ("cups,64,50,50,50,20,,,\n" + PLATES.format(16), "holds 640 kg, over its payload of 500 kg"),
    ],
)
def test_kept_cargo_that_the_manifest_contradicts_is_refused_and_the_plan_stays(earlier, rows, words):
    before = snapshot("plans")
    result = replan(rows, "1-3")
    assert (result.exit_code, snapshot("plans")) == (1, before)
    assert words in result.stderr


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (("--keep", "1"), "go together"),
        (("--from-plan", EARLIER), "go together"),
        (("--from-plan", EARLIER, "--keep", "1;2"), "'1;2' is not a list of containers"),
        (("--from-plan", EARLIER, "--keep", "2-4"), "there is no container 4; the plan has 3"),
        (("--from-plan", EARLIER, "--keep", "1,1:2"), "container 1 is named twice"),
        (("--from-plan", EARLIER.parent, "--keep", "1:99"), "container 1 has no step 99"),
        (("--from-plan", EARLIER, "--keep", "1,2", "--containers", "1"), "--containers allows 1"),
    ],
)
def test_wrong_usage_is_explained(earlier, options, words):
    result = pack("plan", "order.csv", *options)
    assert (result.exit_code, words in result.stderr) == (2, True)


def test_an_unchanged_order_goes_on_as_it_was_planned(earlier):
    before = json.loads(EARLIER.read_bytes())["containers"][1]["placements"]
    replan(CUPS.format(64) + PLATES.format(16), "1,2:1")
    assert plan_in("plans/order")["containers"][1]["placements"] == before


@pytest.mark.parametrize(("cups", "containers_of_group"), [(30, 1), (48, 2)])
def test_an_open_container_splits_a_new_group_only_to_save_a_container(earlier, cups, containers_of_group):
    first = "plates,8,100,50,50,20,A,,\n"  # half a container
    pack("plan", settled("order.csv", HEADER + first), *OPTIONS, *QUICK, "--no-balance")
    replan(first + f"cups,{cups},50,50,50,10,B,,\n", f"1:{len(steps(read_plan(EARLIER), 1))}")
    holds_cups = [any(piece.line == 2 for piece in load.placements) for load in read_plan(EARLIER).loads]
    assert (len(holds_cups), sum(holds_cups)) == (2, containers_of_group)


@pytest.mark.parametrize("limit", [("--payload", 10_000), ("--max-gross", 2230 + 10_000)])
def test_a_lower_weight_limit_holds_for_kept_containers_too(kernels, tmp_path, monkeypatch, limit):
    monkeypatch.chdir(tmp_path)
    rows = "press,1,200,200,200,7000,,,\nlathe,1,200,200,200,6000,,,\n"
    options = ("--container", "20GP", "--containers", "auto", "--solver", "heuristic")
    pack("plan", settled("order.csv", HEADER + rows), *options)
    refused = replan(rows, "1", *limit)
    assert (refused.exit_code, "payload" in refused.stderr) == (1, True)
    assert replan(rows, "1:1", *limit).exit_code == 0
    assert sorted(load["weight"] for load in plan_in("plans/order")["containers"]) == [6000, 7000]
