"""The public API, as docs/python.md shows it. Scripts rely on every name here."""

import csv
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import packer_cli as pack
from tests.cli.office import manifest
from tests.cli.office import pack as command


def test_read_plan_check_and_store(kernels, tmp_path):
    cargo = pack.read_manifest(manifest(tmp_path / "cups.csv"), pack.ReadOptions())
    settings = pack.Settings(container_types=(pack.find_container("100x40x30"),), max_containers=None)
    plan = pack.plan_load(cargo, settings)
    assert ([len(load.placements) for load in plan.loads], plan.utilization) == ([2, 2], 1.0)
    assert pack.check_plan(plan) == []
    assert "line 1" in pack.check_plan(replace(plan, loads=plan.loads[:1]))[0].lower()
    (tmp_path / "plan.json").write_text(pack.plan_to_json(plan), encoding="utf-8")
    assert pack.read_plan(tmp_path / "plan.json").loads == plan.loads


CUPS = pack.cargo_line("cups", 4, "50x40x30cm")


def quickly(cargo, *types):
    return pack.plan_load(cargo, pack.Settings(container_types=types, solver="heuristic"))


def test_lines_and_types_built_in_code_keep_their_units():
    line = pack.cargo_line("pump", 2, "10x20x30in", weight_kg=7, package="crate", orientation="side", stop=2)
    assert (line.size, line.weight, line.rotations) == ((254_000, 508_000, 762_000), 7, (2, 3))
    assert (line.package, line.stop, line.max_top_load) == ("crate", 2, None)
    van = pack.container_type("van", "3x1.7x1.8m", payload_kg=900, door="1600x1700mm", cost=80)
    assert (van.size, van.door) == ((3_000_000, 1_700_000, 1_800_000), (1_600_000, 1_700_000))
    assert (van.payload, van.cost) == (900, 80)


@pytest.mark.parametrize("given", [("20gp",), ["20GP"], "20GP"])
def test_settings_take_names(given):
    assert pack.Settings(container_types=given).container_types == (pack.find_container("20GP"),)


def test_some_lines_of_a_manifest_plan_as_themselves(kernels, tmp_path):
    rows = "".join(f"part {n},{n},{10 * n},40,30\n" for n in range(1, 6))
    (tmp_path / "m.csv").write_text(f"name,quantity,length_cm,width_cm,height_cm\n{rows}", encoding="utf-8")
    plan = quickly(pack.Manifest(pack.read_manifest(tmp_path / "m.csv").lines[1:4]), "20GP")
    pieces = sorted((plan.line(piece.line).name, piece.dx * piece.dy) for piece in plan.loads[0].placements)
    assert pieces == [(f"part {n}", n * 100_000 * 400_000) for n in (2, 3, 4) for _ in range(n)]


def test_the_frame_is_placements_csv(kernels, tmp_path):
    command("plan", manifest(tmp_path / "cups.csv"), "-o", tmp_path, "--solver", "heuristic")
    header, *rows = csv.reader((tmp_path / "cups" / "placements.csv").read_text("utf-8-sig").splitlines())
    frame = pack.placements_frame(pack.read_plan(tmp_path / "cups" / "plan.json"))
    assert (list(frame.columns), len(rows)) == (header, 4)
    assert frame.fillna("").astype(str).to_numpy().tolist() == rows
    assert list(pack.placements_frame(quickly(pack.Manifest([CUPS]), "9x9x9")).columns) == header


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: pack.read_manifest("missing.csv"), "missing"),
        (lambda: pack.Settings(support=2), "from 0 to 1"),
        (lambda: pack.Settings(seed="1"), "a number"),
        (lambda: pack.Settings(max_containers=1.5), "a whole number"),
        (lambda: pack.Settings(clearance=5), "--clearance must be"),
        (lambda: pack.Settings(container_types=("40HX",)), "Did you mean 40HC"),
        (lambda: pack.Settings(container_types=(40,)), "ContainerType"),
        (lambda: pack.cargo_line("cups", 0, "1x1x1"), "cups: quantity must be 1 or more"),
        (lambda: pack.cargo_line("cups", 1, (1, 1, 1)), "write LxWxH"),
        (lambda: pack.cargo_line("cups", 1, "0x1x1"), "size must be above 0"),
        (lambda: pack.cargo_line("cups", 1, "1x1x1", weight=3), "Did you mean weight_kg"),
        (lambda: pack.cargo_line("cups", 1, "1x1x1", package="drum"), "carton, crate, pallet"),
        (lambda: pack.container_type("van", "1x1x1", payload_kg=-1), "van: payload must be above 0"),
        (lambda: pack.plan_load("cups.csv"), "must be a Manifest"),
        (lambda: pack.plan_load(pack.Manifest([replace(CUPS, quantity=-1)])), "cups: quantity"),
        (lambda: pack.plan_load(pack.Manifest(["cups"])), "must be a CargoLine"),
        (lambda: pack.plan_load(pack.Manifest([CUPS]), {"seed": 1}), "must be a Settings"),
        (lambda: pack.plan_load(pack.Manifest([CUPS]), threads=-1), "threads"),
        (lambda: pack.check_plan("plan.json"), "must be a Plan"),
        (lambda: pack.plan_to_json(None), "must be a Plan"),
        (lambda: pack.read_plan(None), "path"),
    ],
)
def test_every_mendable_problem_is_a_pack_error(mistake, message):
    with pytest.raises(pack.PackError, match=message):
        mistake()


def test_the_manuals_scripts_run(kernels, monkeypatch, capsys):
    monkeypatch.chdir(Path(__file__).parents[1])
    exec(
        "".join(re.findall(r"```python\n(.*?)```", Path("docs/python.md").read_text("utf-8"), re.DOTALL)), {}
    )
    assert "lamps" in capsys.readouterr().out


def test_importing_the_package_loads_no_heavy_library():
    script = "import sys, packer_cli; sys.exit(bool({'numpy', 'numba', 'pandas'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
