"""`pack template`: an empty manifest to fill in."""

from pathlib import Path

import click

from packer_cli.cli.config import config_option
from packer_cli.manifest import write_manifest
from packer_cli.model.errors import PackError
from packer_cli.model.text import LANGUAGES, Language
from packer_cli.reports.console import echo, plain


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@click.option(
    "--lang",
    type=click.Choice(LANGUAGES, case_sensitive=False),
    default="en",
    show_default=True,
    help="Language of the headers and the drop-down lists.",
)
@config_option
def template(file: Path, lang: Language) -> None:
    """Write an empty manifest to fill in (.xlsx or .csv).

    \b
    Examples:
      pack template manifest.xlsx
      pack template manifest.csv --lang zh
    """
    try:
        if file.exists():
            raise PackError(f"{file} already exists and was left as it is. Choose another name")
        file.parent.mkdir(parents=True, exist_ok=True)
        write_manifest(file, (), lang)
    except OSError as error:
        raise PackError(f"{file} cannot be written: {error.strerror}") from None
    echo(plain(f"Wrote {file}. Fill in a row for each kind of piece, then plan it with `pack plan`."))
