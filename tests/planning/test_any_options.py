"""Random mixes of columns and options, planned and planned again as a clerk would."""

import random

import pytest

from tests.cli.office import pack, plan_in
from tests.known_answers import write_lines

SEEDS = range(12)
SIZES = {
    "carton": ((40, 95), (30, 65), (30, 70)),
    "pallet": ((120, 120), (80, 100), (70, 160)),
    "crate": ((90, 230), (60, 110), (60, 150)),
}
COLUMNS = {
    "group": ["A", "B", "C", ""],
    "stop": [1, 2, 3],
    "priority": [1, 2, ""],
    "stackable": ["yes", "yes", "no"],
    "position": ["", "", "", "floor", "top", "door"],
    "orientation": ["upright", "any", "upright&side"],
    "max_layers": ["", "", 2, 4],
}
OPTIONS = [
    ["--together"],
    ["--strict-groups"],
    ["--separate", "A", "--separate", "B"],
    ["--no-balance"],
    ["--tolerance", "3mm"],
    ["--support", "0.8"],
    ["--payload", "6000"],
]


def order(seed, folder):
    """A manifest, options, and two container types."""
    draw = random.Random(seed)
    columns, lines = draw.sample(sorted(COLUMNS), draw.randint(0, 4)), []
    for number in range(draw.randint(2, 5)):
        package = draw.choice(["carton", "carton", "pallet", "crate"])
        length, width, height = (draw.randint(*sides) for sides in SIZES[package])
        volume = length * width * height / 1e6
        line = {"name": f"item {number}", "quantity": max(round(draw.uniform(2, 22) / volume), 1)}
        line |= {"package": package, "length_cm": length, "width_cm": width, "height_cm": height}
        line["weight_kg"] = round(volume * draw.uniform(60, 350), 1)
        lines.append(line | {column: draw.choice(COLUMNS[column]) for column in columns})
    groups = {line.get("group") for line in lines}
    usable = [each for each in OPTIONS if each[0] != "--separate" or {"A", "B"} <= groups]
    options = [word for each in draw.sample(usable, draw.randint(0, 2)) for word in each]
    kinds = draw.sample(["20GP", "40GP", "40HC", "13.6m-trailer"], 2)
    return (
        write_lines(folder / "order.csv", lines),
        ["--solver", "blocks", "--effort", "0.3", *options],
        kinds,
    )


def planned(path, name, *options):
    result = pack("plan", path, "-o", path.parent / name, *options)
    assert result.exit_code == 0, result.stderr
    return plan_in(path.parent / name / "order")


def volumes(plan):
    """By priority, the most important first."""
    by_priority = dict.fromkeys((1, 2, None), 0)
    for container in plan["containers"]:
        for piece in container["placements"]:
            priority = plan["lines"][piece["line"] - 1].get("priority")
            by_priority[priority] += round(piece["dx"] * piece["dy"] * piece["dz"])
    return list(by_priority.values())


@pytest.mark.parametrize("seed", SEEDS)
def test_an_unchanged_order_always_replans(seed, tmp_path):
    path, options, (kind, _) = order(seed, tmp_path)
    first = planned(path, "first", "--container", kind, "--containers", "auto", *options)
    if first["containers"]:
        keep = "1:1" if seed % 3 else "1"
        again = planned(path, "again", "--from-plan", tmp_path / "first/order/plan.json", "--keep", keep)
        assert again["containers"][0]["placements"][0] == first["containers"][0]["placements"][0]
        assert volumes(again) == volumes(first)


@pytest.mark.parametrize("seed", SEEDS)
def test_one_more_container_or_type_never_loads_less(seed, tmp_path):
    path, options, (kind, other) = order(seed, tmp_path)
    one = volumes(planned(path, "one", "--container", kind, *options))
    assert volumes(planned(path, "two", "--container", kind, "--containers", "2", *options)) >= one
    assert volumes(planned(path, "types", "--container", kind, "--container", other, *options)) >= one
