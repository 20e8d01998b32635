"""`pack plan`: one manifest."""

import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from packer_cli.analysis.verdict import pieces_left
from packer_cli.cli.asking import with_answers
from packer_cli.cli.config import config_option, to_run_config
from packer_cli.cli.feedback import Exit, Feedback, print_plan, tell_cargo_left
from packer_cli.cli.help import SectionedCommand
from packer_cli.cli.interrupts import interruptibly
from packer_cli.cli.options import json_option, planning_options
from packer_cli.cli.read_options import read_options
from packer_cli.cli.replanning import continued, replanning_options, to_replanning
from packer_cli.model.cargo import Manifest
from packer_cli.model.plan import KeptLoad, Plan
from packer_cli.planning import load_kernels, plan_load


@click.command(cls=SectionedCommand)
@click.argument("manifest", type=click.Path(path_type=Path, readable=False))
@planning_options
@replanning_options
@json_option
@read_options
@config_option
def plan(manifest: Path, output: Path, as_json: bool, quiet: bool, require_all: bool, **params: Any) -> None:
    """Plan one manifest, and write the plan and its reports.

    \b
    Examples:
      pack plan manifest.xlsx
      pack plan manifest.xlsx --container 20GP --container 40HC --containers auto
      pack plan manifest.csv --container 12032x2352x2698mm --payload 24000 --clearance 10x3x5
      pack plan manifest.csv --solver hybrid --population 100 --generations 200 --json
      pack plan manifest.xlsx --pallet EUR --pallet-height 180 --container 40HC
      pack plan changed.xlsx --from-plan plans/manifest/plan.json --keep 1,2,3:40
    """
    from packer_cli.pipeline.kept_pallets import replanned
    from packer_cli.pipeline.single import plan_file

    run_config, replanning = to_run_config(params), to_replanning(params)
    if replanning:
        settings = continued(replanning.earlier.settings, run_config.settings, params["payload"])
        run_config = replace(run_config, settings=settings)
    run_config = replace(run_config, reading=with_answers(manifest, run_config.reading, params["no_input"]))

    def solve(cargo: Manifest, kept: Sequence[KeptLoad] = ()) -> Plan:
        settings = run_config.settings
        with Feedback(quiet) as feedback:
            interruptibly(lambda: load_kernels(feedback.compiling, settings))
            return interruptibly(lambda: plan_load(cargo, settings, progress=feedback.solver, kept=kept))

    def search(cargo: Manifest) -> Plan:
        return replanned(replanning, cargo, run_config.settings, solve) if replanning else solve(cargo)

    # The plan that is being loaded may be in this very folder, and has to outlive a refusal.
    result, folder = plan_file(manifest, output, run_config, search, withdraw=not replanning)
    print_plan(result, folder, as_json=as_json, quiet=quiet)
    if require_all and result.unloaded:
        tell_cargo_left(manifest, pieces_left(result))
        sys.exit(Exit.CARGO_LEFT)
