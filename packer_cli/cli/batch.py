"""`pack batch`: a folder of manifests."""

import sys
from pathlib import Path
from typing import Any

import click

from packer_cli.cli.config import config_option, to_run_config
from packer_cli.cli.help import SectionedCommand
from packer_cli.cli.options import batch_options, planning_options
from packer_cli.cli.read_options import read_options


@click.command(cls=SectionedCommand)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@batch_options
@planning_options
@read_options
@config_option
def batch(folder: Path, quiet: bool, require_all: bool, **params: Any) -> None:
    """Plan every manifest in a folder, and write a summary.

    Manifests that have not changed are skipped, and one bad file stops nothing.

    \b
    Examples:
      pack batch inbox
      pack batch inbox -o plans --recursive --container 40HC --containers auto
      pack batch /srv/inbox -o /srv/plans --config office.toml --quiet --log-file pack.log
    """
    from packer_cli.batch.run import Batch
    from packer_cli.cli.batch_report import run_and_report

    given = {name: params[name] for name in ("output", "recursive", "force", "jobs", "log_file")}
    request = Batch(inbox=folder, run_config=to_run_config(params), **given)
    sys.exit(run_and_report(request, quiet=quiet, require_all=require_all))
