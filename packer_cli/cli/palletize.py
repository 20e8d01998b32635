"""`pack palletize`: one manifest's cartons onto pallets, with no container."""

from pathlib import Path
from typing import Any

import click

from packer_cli.cli.asking import with_answers
from packer_cli.cli.config import config_option, to_run_config
from packer_cli.cli.feedback import Feedback
from packer_cli.cli.help import SECTIONS, SectionedCommand
from packer_cli.cli.interrupts import interruptibly
from packer_cli.cli.options import (
    SETTINGS,
    json_option,
    language_option,
    output_option,
    quiet_option,
    together,
)
from packer_cli.cli.read_options import read_options
from packer_cli.model.cargo import Manifest
from packer_cli.model.container import PAPER_CONTAINER
from packer_cli.model.pallets import BUILT_IN_PALLETS, USUAL_HEIGHT
from packer_cli.model.plan import Plan
from packer_cli.model.units import to_cm
from packer_cli.pipeline.run_config import PalletsOnly
from packer_cli.planning import load_layer_kernels
from packer_cli.reports.console import echo

_SETTINGS = ("overhang", "mixed_pallets", "support", "tolerance", "geometry_only", "seed")


class _PalletizeCommand(SectionedCommand):
    sections = SECTIONS | {"Everyday options": "pallet pallet-height output lang config"}


@click.command(cls=_PalletizeCommand)
@click.argument("manifest", type=click.Path(path_type=Path, readable=False))
@click.option(
    "--pallet",
    "pallet_types",
    metavar="TYPE",
    multiple=True,
    default=[BUILT_IN_PALLETS[0].name],
    help="A name from `pack containers`, or LxWxDECK in cm or with a unit. Repeat it to offer several types.",
)
@click.option(
    "--pallet-height",
    metavar="CM",
    help=f"Of a loaded pallet, with its deck.  [default: {to_cm(USUAL_HEIGHT)}]",
)
@together(*(option for name, option in SETTINGS.items() if name in _SETTINGS))
@output_option
@language_option("Language of the reports.  [default: that of the manifest's headers]")
@quiet_option
@json_option
@read_options
@config_option
def palletize(manifest: Path, output: Path, as_json: bool, quiet: bool, **params: Any) -> None:
    """Build pallets, with no container.

    To load them in the same run, use `pack plan --pallet`.

    \b
    Examples:
      pack palletize manifest.xlsx
      pack palletize manifest.xlsx --pallet 120x100 --pallet-height 160 --no-mixed-pallets
    """
    from packer_cli.pipeline.single import plan_file
    from packer_cli.planning.pallets.shipping import plan_pallets
    from packer_cli.reports.terminal import plan_text
    from packer_cli.storage.plan_file import plan_to_json

    given = to_run_config(params | {"container_types": (PAPER_CONTAINER.name,), "payload": None})
    reading = with_answers(manifest, given.reading, params["no_input"])
    run_config = PalletsOnly(given.settings, reading, given.language)

    def build(cargo: Manifest) -> Plan:
        with Feedback(quiet) as feedback:
            interruptibly(lambda: load_layer_kernels(feedback.compiling))
        return interruptibly(lambda: plan_pallets(cargo, run_config.settings))

    result, folder = plan_file(manifest, output, run_config, build)
    if as_json:
        click.echo(plan_to_json(result).encode(), nl=False)
    elif not quiet:
        echo(plan_text(result, folder, result.language))
