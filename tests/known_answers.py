"""Cases in JSON files, each with a manifest's `lines`, the `options` of `pack plan`, and what to `expect`."""

import csv
import json
from pathlib import Path

import pytest

from tests.cli.office import pack


def each_case(*names):
    """Runs a test for every case of these files under tests/."""
    files = (Path(__file__).parent / f"{name}.json" for name in names)
    cases = [case for file in files for case in json.loads(file.read_text("utf-8"))]
    return pytest.mark.parametrize("case", cases, ids=[case["name"] for case in cases])


def write_lines(path, lines):
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(key for line in lines for key in line)))
        writer.writeheader()
        writer.writerows(lines)
    return path


def plan_case(case, folder):
    """Plans it as a user would. Returns the plan's folder."""
    path, options = write_lines(folder / "manifest.csv", case["lines"]), case["options"]
    if "config" in case:
        (folder / "settings.toml").write_text(case["config"], encoding="utf-8")
        options = ["--config", folder / "settings.toml", *options]
    result = pack("plan", path, "-o", folder, "--generations", "10", *options)
    assert result.exit_code == 0, result.stderr
    return folder / "manifest"
