"""`pack containers`: the known container types."""

from collections.abc import Iterable

import click

from packer_cli.cli.config import config_option, current_config
from packer_cli.model.container import ContainerType
from packer_cli.model.units import CUBIC_METRE, to_cm
from packer_cli.reports.console import echo, table

_HEADERS = ("Type", "Inside LxWxH, cm", "Door WxH, cm", "Volume, m3", "Payload, kg", "Tare, kg")
_FOOTNOTE = "HQ means HC, in any letter case. Real units vary: --payload and --config override these values."


@click.command()
@config_option
def containers() -> None:
    """List the known container types.

    \b
    Examples:
      pack containers
      pack containers --config office.toml
    """
    kinds = current_config().container_types
    rows = [[*_HEADERS, "Cost", "Available"], *map(_row, kinds)]
    if all(kind.cost is None and kind.available is None for kind in kinds):
        rows = [row[: len(_HEADERS)] for row in rows]
    echo(f"{table(rows, right=range(3, 8))}\n\n{_FOOTNOTE}")


def _row(kind: ContainerType) -> list[str]:
    return [
        kind.name,
        _sides(kind.size),
        _sides(kind.door) if kind.door else "-",
        f"{kind.size.volume / CUBIC_METRE:.1f}",
        *(
            "-" if value is None else f"{value:.10g}"
            for value in (kind.payload, kind.tare, kind.cost, kind.available)
        ),
    ]


def _sides(lengths: Iterable[int]) -> str:
    return " x ".join(str(to_cm(length)) for length in lengths)
