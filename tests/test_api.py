"""The public API, as the README shows it. Scripts rely on every name here."""

import subprocess
import sys
from dataclasses import replace

import pytest

import packer_cli as pack
from tests.cli.office import manifest


def test_read_plan_check_and_store(kernels, tmp_path):
    cargo = pack.read_manifest(manifest(tmp_path / "cups.csv"), pack.ReadOptions())
    settings = pack.Settings(container_types=(pack.find_container("100x40x30"),), max_containers=None)
    plan = pack.plan_load(cargo, settings)
    assert ([len(load.placements) for load in plan.loads], plan.utilization) == ([2, 2], 1.0)
    assert pack.check_plan(plan) == []
    assert "line 1" in pack.check_plan(replace(plan, loads=plan.loads[:1]))[0].lower()
    (tmp_path / "plan.json").write_text(pack.plan_to_json(plan), encoding="utf-8")
    assert pack.read_plan(tmp_path / "plan.json").loads == plan.loads


def test_every_mendable_problem_is_a_pack_error(tmp_path):
    with pytest.raises(pack.PackError, match="missing"):
        pack.read_manifest(tmp_path / "missing.csv")
    with pytest.raises(pack.PackError, match="from 0 to 1"):
        pack.Settings(support=2)


def test_importing_the_package_loads_no_heavy_library():
    script = "import sys, packer_cli; sys.exit(bool({'numpy', 'numba', 'pandas'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
