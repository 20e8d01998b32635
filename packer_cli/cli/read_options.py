"""The options that say how a manifest is read, shared by the commands that read one."""

from collections.abc import Mapping
from typing import Any

import click

from packer_cli.cli.options import combined
from packer_cli.manifest.options import (
    COLUMN_FIELDS,
    DECIMAL_MARKS,
    LENGTH_UNITS,
    ORIENTATIONS,
    WEIGHT_MEANINGS,
    WEIGHT_UNITS,
    ReadOptions,
    Remembered,
    parse_column,
)

read_options = combined(
    click.option("--sheet", metavar="NAME", help="The sheet to read, where several hold cargo."),
    click.option(
        "--length-unit",
        type=click.Choice(LENGTH_UNITS, case_sensitive=False),
        help="The unit of the sizes, where the file leaves it open.",
    ),
    click.option(
        "--weight-unit",
        type=click.Choice(WEIGHT_UNITS, case_sensitive=False),
        help="The unit of the weights, where the file leaves it open.",
    ),
    click.option(
        "--weight-is",
        type=click.Choice(WEIGHT_MEANINGS, case_sensitive=False),
        help="Whether a weight is that of one piece or of the whole line, where the file leaves it open.",
    ),
    click.option(
        "--decimal-mark",
        type=click.Choice(tuple(DECIMAL_MARKS), case_sensitive=False),
        help="The decimal mark of numbers such as 1,200, where the file leaves it open.",
    ),
    click.option(
        "--orientation",
        type=click.Choice(ORIENTATIONS, case_sensitive=False),
        help="How pieces may stand where the manifest does not say.  [default: upright]",
    ),
    click.option(
        "--column",
        metavar="FIELD=HEADER",
        multiple=True,
        help="Read FIELD from the column with this header or letter. Repeat it for more. "
        f"Fields: {', '.join(COLUMN_FIELDS)}.",
    ),
    click.option(
        "--no-input", is_flag=True, help="Never ask a question: refuse a manifest that leaves one open."
    ),
)


def to_read_options(params: Mapping[str, Any], remembered: tuple[Remembered, ...] = ()) -> ReadOptions:
    return ReadOptions(
        sheet=params.get("sheet"),
        length_unit=params.get("length_unit"),
        weight_unit=params.get("weight_unit"),
        weight_is=params.get("weight_is"),
        orientation=params.get("orientation"),
        columns=tuple(map(parse_column, params.get("column") or ())),
        decimal_mark=params.get("decimal_mark"),
        remembered=remembered,
    )
