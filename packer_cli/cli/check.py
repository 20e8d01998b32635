"""`pack check`: verify stored plans."""

import sys
from pathlib import Path

import click

from packer_cli.cli.config import config_option
from packer_cli.cli.feedback import Exit, complain, said
from packer_cli.cli.options import quiet_option
from packer_cli.model.errors import PlanFileError
from packer_cli.reports.console import echo, plain
from packer_cli.storage.plan_file import plan_path, read_stored_plan
from packer_cli.wording import phrase


@click.command()
@click.argument(
    "plans", metavar="PLAN.json...", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False)
)
@quiet_option
@config_option
def check(plans: tuple[Path, ...], quiet: bool) -> None:
    """Verify a stored plan, and list its faults.

    The exit code is 1 if a plan does not hold.

    \b
    Examples:
      pack check plans/manifest/plan.json
      pack check --quiet plans/*/plan.json
    """
    verdicts = [_holds(plan_path(path), quiet) for path in plans]
    sys.exit(Exit.OK if all(verdicts) else Exit.FAILED)


def _holds(path: Path, quiet: bool) -> bool:
    from packer_cli.check import check_stored_plan

    try:
        stored = read_stored_plan(path)
    except PlanFileError as error:
        complain(error.text)
        return False
    if faults := check_stored_plan(*stored):
        echo(said(phrase("command.check.fails", path=plain(path), faults=len(faults))))
        echo("\n".join(f"  {plain(said(fault.text))}" for fault in faults))
    elif not quiet:
        loads = stored.plan.loads
        pieces = sum(len(load.placements) for load in loads)
        echo(said(phrase("command.check.holds", path=plain(path), containers=len(loads), pieces=pieces)))
    return not faults
