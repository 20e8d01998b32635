"""Ivancic's 47 problems: how few containers hold everything."""

from pathlib import Path

import click

from benchmarks.instances import ivancic_problems
from benchmarks.measuring import print_header, print_row, timed_plan
from packer_cli.model.settings import Settings


@click.command()
@click.argument("thpack9", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--seconds", default=5.0, show_default=True)
def ivancic(thpack9: Path, seconds: float) -> None:
    """Containers used for OR-Library's thpack9.txt, with full support."""
    print_header(f"{seconds:g} s each", "Problem", "Containers", "Bound by volume", "Seconds")
    total = 0
    for number, (manifest, kind) in enumerate(ivancic_problems(thpack9), 1):
        plan, taken = timed_plan(
            manifest,
            Settings(container_types=(kind,), max_containers=None, time_limit=seconds, geometry_only=True),
        )
        if plan.unloaded or not plan.lower_bound:
            raise click.ClickException(f"problem {number} left cargo behind")
        total += len(plan.loads)
        print_row([number, len(plan.loads), plan.lower_bound.by_volume, f"{taken:.2f}"])
    print_row(["All", total, "", ""])
