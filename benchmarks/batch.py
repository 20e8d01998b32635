"""`pack batch` as whole processes: throughput, memory by number of files, and a run with nothing to do."""

import os
import shutil
import tempfile
import time
from pathlib import Path

import click

from benchmarks.measuring import SAMPLES, Run, run_pack
from packer_cli.model.settings import BEST, SOLVERS
from packer_cli.planning import available_cores, load_kernels
from packer_cli.reports.console import table

SECONDS_A_DAY = 86_400


@click.command()
@click.option("--copies", default=2, show_default=True, help="Of each sample, for the throughput.")
@click.option("--solver", type=click.Choice((*SOLVERS, BEST)), default=BEST, show_default=True)
@click.option("--files", default=1000, show_default=True, help="Manifests for the memory and the rerun.")
def batch(copies: int, solver: str, files: int) -> None:
    """Throughput, memory and rerun time of `pack batch`."""
    load_kernels()
    with tempfile.TemporaryDirectory() as folder:
        click.echo(_throughput(Path(folder), copies * len(SAMPLES), solver))
        click.echo()
        click.echo(_growth(Path(folder), files))


def _throughput(place: Path, count: int, solver: str) -> str:
    inbox = _inbox(place / "samples", count)
    seconds = {
        jobs: _run(inbox, place / f"plans-{jobs}", "--solver", solver, "--jobs", str(jobs)).seconds
        for jobs in range(1, min(available_cores(), 2) + 1)
    }
    rows = [
        (jobs, f"{taken:.1f}", f"{SECONDS_A_DAY * count / taken:,.0f}", f"{seconds[1] / taken:.2f}")
        for jobs, taken in seconds.items()
    ]
    figures = table([("Jobs", "Seconds", "Manifests a day", "Times one core"), *rows], right=range(4))
    return f"{count} full containers, --solver {solver} (target: 1.7 times with two jobs)\n{figures}"


def _growth(place: Path, files: int) -> str:
    rows = []
    for count in (files // 10, files):
        inbox, output = _inbox(place / f"inbox-{count}", count), place / f"many-{count}"
        first, again = (_run(inbox, output, "--solver", "heuristic") for _ in range(2))
        if again.worker_megabytes:
            raise click.ClickException("the rerun started a worker, although nothing had changed")
        memory = (f"{first.main_megabytes:.0f}", f"{first.worker_megabytes:.0f}")
        rows.append((count, f"{first.seconds:.1f}", *memory, f"{again.seconds:.2f}"))
    header = ("Manifests", "Seconds", "Main process, MB", "Largest worker, MB", "Rerun, seconds")
    figures = table([header, *rows], right=range(5))
    return f"--solver heuristic (targets: flat memory; a rerun over 1,000 in under 3 s)\n{figures}"


def _inbox(folder: Path, count: int) -> Path:
    folder.mkdir()
    an_hour_ago = time.time() - 3600  # or the run would first wait to see whether the files still grow
    for number in range(count):
        copy = shutil.copy(SAMPLES[number % len(SAMPLES)], folder / f"manifest{number}.csv")
        os.utime(copy, (an_hour_ago, an_hour_ago))
    return folder


def _run(inbox: Path, output: Path, *options: str) -> Run:
    return run_pack("batch", inbox, "-o", output, *options)
