"""`--from-plan` and `--keep`, the options that plan a changed manifest round cargo that is on board."""

from collections.abc import Mapping
from dataclasses import fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from packer_cli.cli.config import current_config
from packer_cli.cli.options import CommandLineOption, combined
from packer_cli.model.errors import SettingsError
from packer_cli.model.settings import Settings
from packer_cli.storage.plan_file import plan_path, read_plan
from packer_cli.wording import phrase

if TYPE_CHECKING:
    from packer_cli.pipeline.replanning import Replanning

replanning_options = combined(
    click.option(
        "--from-plan",
        cls=CommandLineOption,
        metavar="PLAN.json",
        type=click.Path(path_type=Path, readable=False),
        help="The plan that is being loaded. Options that are not given are taken from it.",
    ),
    click.option(
        "--keep",
        cls=CommandLineOption,
        metavar="1,2,3:40",
        help="What stays as in --from-plan: here containers 1 and 2, and container 3 up to step 40. "
        'The word pinned keeps the placements that have "pinned": true.',
    ),
)


def to_replanning(params: Mapping[str, Any]) -> "Replanning | None":
    path, keep = params["from_plan"], params["keep"]
    if path is None and keep is None:
        return None
    if path is None or keep is None:
        raise SettingsError(phrase("fleet.keep.both"))
    from packer_cli.pipeline.replanning import Replanning

    path = plan_path(path)
    return Replanning.of(path, read_plan(path), keep)


def continued(earlier: Settings, now: Settings, payload: float | None) -> Settings:
    """The earlier plan's settings, except those that were typed or stand in the settings file."""
    source = click.get_current_context().get_parameter_source
    given = {
        field.name: getattr(now, field.name)
        for field in fields(Settings)
        if field.name in current_config().tables or source(field.name) not in (None, ParameterSource.DEFAULT)
    }
    if "effort" in given:
        given["time_limit"] = now.time_limit  # the earlier plan's would take its place
    if payload is not None and "container_types" not in given:
        given["container_types"] = tuple(replace(kind, payload=payload) for kind in earlier.container_types)
    return replace(earlier, **given)
