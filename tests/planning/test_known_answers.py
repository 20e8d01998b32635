"""Small loads whose answer is known, planned as a user would."""

import csv
import json
from pathlib import Path

import pytest

from tests.cli.office import pack

CASES = [
    case
    for name in ("known_answers.json", "layers.json")
    for case in json.loads(Path(__file__).with_name(name).read_text("utf-8"))
]


@pytest.mark.parametrize("case", CASES, ids=[case["name"] for case in CASES])
def test_known_answer(case, tmp_path):
    path = tmp_path / "manifest.csv"
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(case["lines"][0]))
        writer.writeheader()
        writer.writerows(case["lines"])
    result = pack("plan", path, "-o", tmp_path / "plans", "--json", "--generations", "10", *case["options"])
    containers = json.loads(result.stdout)["containers"]
    loaded, expected = sum(len(container["placements"]) for container in containers), case["expect"]
    if "loaded" in expected:
        assert loaded == expected["loaded"]
    else:
        assert loaded >= expected["loaded_at_least"]
    assert len(containers) == expected.get("containers", 1)
