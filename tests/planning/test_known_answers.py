"""Loads whose answer is known, planned as a user would."""

from collections import Counter
from itertools import groupby

from packer_cli.model.crew import CrewRules
from packer_cli.model.units import CM
from packer_cli.planning.flaws import layout_flaws
from packer_cli.planning.job import Job
from packer_cli.storage.plan_file import read_plan
from tests.known_answers import each_case, plan_case

# The checker holds a plan to these, once it says that it was made under the crew's rules.
CHECKED = ("crushed", "out_of_reach")


def heaviest_two_metres(plan, load):
    """In tonnes a metre, centimetre by centimetre."""
    along = [0.0] * (load.container.size.x // CM + 1)
    for piece in load.placements:
        cells = range(piece.x // CM, (piece.x + piece.dx) // CM)
        for cell in cells:
            along[cell] += (plan.line(piece.line).weight or 0) / len(cells)
    return max(sum(along[start : start + 200]) for start in range(len(along))) / 2000


def measured(plan):
    held = [Counter(piece.line for piece in load.placements) for load in plan.loads]
    groups = Counter(group for each in held for group in {plan.line(n).group for n in each} if group)
    flaws = [layout_flaws(Job(plan.lines, plan.settings), load) for load in plan.loads]
    everything = [piece for load in plan.loads for piece in load.placements]
    return {
        "splits": sum(map(len, held)) - len(set().union(*held)),
        "split_groups": sum(count > 1 for count in groups.values()),
        "heaps": sum(map(len, held)) + sum(each.heaps for each in flaws),
        "fetches": sum(len(list(groupby(piece.line for piece in load.placements))) for load in plan.loads),
        "toppling": sum(each.toppling for each in flaws),
        "t_per_m": max(heaviest_two_metres(plan, load) for load in plan.loads),
        "heaviest_kg": max(
            sum((plan.line(n).weight or 0) * count for n, count in each.items()) for each in held
        ),
        "top_cm": max(piece.z + piece.dz for piece in everything) / CM,
        "front_gap_cm": max(min(piece.x for piece in load.placements) for load in plan.loads) / CM,
    }


@each_case("planning/known_answers", "planning/layers", "planning/everyday", "planning/orders")
def test_known_answer(case, tmp_path, monkeypatch):
    if "--together" in case["options"]:  # the one tight load, which needs the whole search
        monkeypatch.setattr("packer_cli.solvers.blocks.beam.DEFAULT_WORK", 1_000_000_000)
    plan, expected = read_plan(plan_case(case, tmp_path) / "plan.json"), case["expect"]
    loaded, left = (
        sum(len(load.placements) for load in plan.loads),
        sum(each.quantity for each in plan.unloaded),
    )
    assert (loaded, left) == (expected.get("loaded", loaded), expected.get("left", left))
    assert loaded >= expected.get("loaded_at_least", 0)
    assert len(plan.loads) == expected.get("containers", 1)
    assert 100 * plan.utilization >= expected.get("fill_at_least", 0)
    if most := expected.get("at_most"):
        assert plan.crew_rules == CrewRules()
        found = measured(plan)
        assert {key: found[key] for key in most if key not in CHECKED and found[key] > most[key]} == {}
    for load in plan.loads:
        counts = Counter(piece.line for piece in load.placements)
        sets = {(line.set_name, counts[line.number] / line.per_set) for line in plan.lines if line.set_name}
        assert len(sets) == len({name for name, _ in sets})
