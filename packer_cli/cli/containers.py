"""`pack containers`: the known container types."""

from typing import Any

import click

from packer_cli.cli.config import config_option, current_config
from packer_cli.cli.feedback import said
from packer_cli.model.container import ContainerType
from packer_cli.model.units import CUBIC_METRE, to_cm
from packer_cli.reports.console import echo, table
from packer_cli.wording import phrase


@click.command()
@config_option
def containers() -> None:
    """List the known container types.

    \b
    Examples:
      pack containers
      pack containers --config office.toml
    """
    rows = [_figures(kind) for kind in current_config().container_types]
    keys = [key for key in rows[0] if any(row[key] is not None for row in rows)]
    header = [said(phrase(f"command.containers.column.{key}")) for key in keys]
    cells = [[_shown(row[key]) for key in keys] for row in rows]
    echo(f"{table([header, *cells], right=range(3, len(keys)))}\n\n{said(phrase('command.containers.note'))}")


def _figures(kind: ContainerType) -> dict[str, Any]:
    """A column that is empty for every type is not shown."""
    volume = f"{kind.size.volume / CUBIC_METRE:.1f}"
    limits = {key: getattr(kind, key) for key in ("payload", "tare", "cost", "available")}
    return {"name": kind.name, "size": kind.size, "door": kind.door, "volume": volume, **limits}


def _shown(value: Any) -> str:
    if isinstance(value, tuple):
        return " x ".join(str(to_cm(length)) for length in value)
    return "-" if value is None else value if isinstance(value, str) else f"{value:.10g}"
