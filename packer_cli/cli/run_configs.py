"""From the values of the options to the settings that they stand for."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from packer_cli.cli.config import current_config, naming_the_settings_file
from packer_cli.cli.read_options import to_read_options
from packer_cli.model.catalogue import find_container
from packer_cli.model.container import ContainerType
from packer_cli.model.errors import SettingsError
from packer_cli.model.lengths import parse_clearance
from packer_cli.model.settings import Settings
from packer_cli.pipeline.run_config import RunConfig

_TAKEN_AS_GIVEN = (
    "support",
    "balance",
    "solver",
    "seed",
    "time_limit",
    "population",
    "generations",
    "pc",
    "pm",
)


def to_run_config(params: Mapping[str, Any]) -> RunConfig:
    with naming_the_settings_file():
        settings = Settings(
            container_types=_container_types(params["container"], params["payload"]),
            max_containers=None if params["containers"] == "auto" else params["containers"],
            clearance=parse_clearance(params["clearance"]),
            **{name: params[name] for name in _TAKEN_AS_GIVEN},
        )
        return RunConfig(settings, to_read_options(params), params["lang"])


def _container_types(names: tuple[str, ...], payload: float | None) -> tuple[ContainerType, ...]:
    if payload is not None and not 0 < payload < float("inf"):
        raise SettingsError("--payload must be above 0 kg")
    offered = dict.fromkeys(find_container(name, current_config().container_types) for name in names)
    if offered and all(kind.available == 0 for kind in offered):
        raise SettingsError("--container offers only types with available = 0: offer another type")
    return tuple(kind if payload is None else replace(kind, payload=payload) for kind in offered)
