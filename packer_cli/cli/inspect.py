"""`pack inspect`: how a manifest was read."""

import json
from pathlib import Path
from typing import Any

import click

from packer_cli.cli.config import config_option
from packer_cli.cli.read_options import read_options, to_read_options
from packer_cli.model.text import LANGUAGES, Language


@click.command()
@click.argument("manifest", type=click.Path(path_type=Path))
@click.option("--json", "as_json", is_flag=True, help="Print the lines and the notes as JSON.")
@click.option(
    "--lang",
    type=click.Choice(LANGUAGES, case_sensitive=False),
    help="Language of the output.  [default: that of the manifest's headers]",
)
@read_options
@config_option
def inspect(manifest: Path, as_json: bool, lang: Language | None, **params: Any) -> None:
    """Show how a manifest is read, without planning it."""
    from packer_cli.manifest.reader import read
    from packer_cli.storage.plan_file import line_record

    reading = read(manifest, to_read_options(params))
    click.echo(json.dumps({"lines": [line_record(line) for line in reading.manifest.lines], "notes": []}))
