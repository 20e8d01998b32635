"""The eight Table 5 samples with default settings, as whole processes, and variations of them."""

import tempfile
from dataclasses import replace
from pathlib import Path
from statistics import fmean

import click

from benchmarks import peer
from benchmarks.crew import print_crew_counts
from benchmarks.measuring import SAMPLES, percent, print_header, print_row, run_pack, timed_plan
from packer_cli.manifest import read_manifest, write_manifest
from packer_cli.model.balance import off_centre
from packer_cli.model.cargo import Manifest
from packer_cli.model.container import PAPER_CONTAINER
from packer_cli.model.plan import Plan
from packer_cli.model.settings import SOLVERS, Settings
from packer_cli.planning import load_kernels
from packer_cli.storage.plan_file import read_plan

PEER_SECONDS = 10


@click.command()
@click.option("--peer/--no-peer", "with_peer", default=peer.IS_INSTALLED, help="Default: if it is installed.")
def samples(with_peer: bool) -> None:
    """Fill, time, memory and balance on the samples."""
    load_kernels()
    with tempfile.TemporaryDirectory() as folder:
        _defaults(Path(folder))
        click.echo()
        _variations(with_peer)
        click.echo()
        _ten_times(Path(folder))


@click.command()
def together() -> None:
    """The samples with --together, and case 2 in a real high cube with a tolerance."""
    manifests = list(map(read_manifest, SAMPLES))
    print_crew_counts("--together", [timed_plan(each, Settings(together=True)).plan for each in manifests])
    plan = timed_plan(manifests[1], Settings(container_types=("40HC",), tolerance=3000)).plan
    click.echo(f"\nCase 2 in a 40HC, with a tolerance of 3 mm: {percent(plan.utilization)}")


def _defaults(folder: Path) -> None:
    columns = ("Case", *SOLVERS, "Off centre", "Seconds", "MB")
    print_header("Default settings, in %", *columns)
    fills, plans = [], []
    for case, path in enumerate(SAMPLES, 1):
        run = run_pack("plan", path, "-o", folder)
        plan = read_plan(folder / path.stem / "plan.json")
        plans.append(plan)
        fills.append([plan.solvers[name] for name in SOLVERS])
        costs = f"{run.seconds:.1f}", f"{run.main_megabytes:.0f}"
        print_row([case, *map(percent, fills[-1]), _off_centre(plan), *costs])
    print_row(["Mean", *(percent(fmean(column)) for column in zip(*fills, strict=True)), "", "", ""])
    click.echo()
    print_crew_counts("Default settings", plans)


def _variations(with_peer: bool) -> None:
    columns = ["Case", "--time-limit 1", "Seconds", "Half load, off centre", "Half load, height in cm"]
    print_header("Variations, in %", *columns, *["PackingSolver", "its floating pieces"] * with_peer)
    for case, path in enumerate(SAMPLES, 1):
        manifest = read_manifest(path)
        hurried, seconds = timed_plan(manifest, Settings(time_limit=1))
        half = timed_plan(_scaled(manifest, 0.5), Settings()).plan
        height = max(piece.z + piece.dz for piece in half.loads[0].placements) // 10_000
        theirs = peer.run_peer(manifest, PAPER_CONTAINER, PEER_SECONDS) if with_peer else ()
        ours = percent(hurried.utilization), f"{seconds:.2f}", _off_centre(half), height
        print_row([case, *ours, *map(percent, theirs)])


def _ten_times(folder: Path) -> None:
    write_manifest(folder / "ten.csv", _scaled(read_manifest(SAMPLES[1]), 10).lines, "en")
    run = run_pack("plan", folder / "ten.csv", "-o", folder, "--containers", "auto")
    plan = read_plan(folder / "ten" / "plan.json")
    left = sum(each.quantity for each in plan.unloaded)
    click.echo(
        f"Ten times case 2: {len(plan.loads)} containers, {left} pieces left,"
        f" {run.seconds:.1f} s, {run.main_megabytes:.0f} MB"
    )


def _scaled(manifest: Manifest, factor: float) -> Manifest:
    lines = (replace(line, quantity=max(1, int(line.quantity * factor))) for line in manifest.lines)
    return replace(manifest, lines=tuple(lines))


def _off_centre(plan: Plan) -> str:
    return percent(max(map(abs, off_centre(plan.loads[0], plan.lines))))
