"""The settings file: a TOML file with the default of any option, and an office's own container types."""

import codecs
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from packer_cli.cli.options import Command, batch_options, json_option, planning_options
from packer_cli.cli.read_options import read_options
from packer_cli.model.catalogue import did_you_mean, with_own_types
from packer_cli.model.container import BUILT_IN_TYPES, ContainerType
from packer_cli.model.errors import SettingsError

FORMAT = 1
TYPES_KEY = "container-types"


@dataclass(frozen=True)
class Config:
    path: Path | None = None
    defaults: Mapping[str, Any] = field(default_factory=dict)  # by option, such as "--time-limit"
    container_types: tuple[ContainerType, ...] = BUILT_IN_TYPES


class CommandLineOption(click.Option):
    """An option that takes no default from the settings file, where its name means something else."""


def config_option(command: Command) -> Command:
    return click.option(
        "--config",
        metavar="FILE",
        type=click.Path(dir_okay=False, path_type=Path),
        is_eager=True,
        expose_value=False,
        callback=_use_config,
        help="A TOML settings file with defaults for any option, and your own container types.",
    )(command)


def current_config() -> Config:
    config: Config = click.get_current_context().meta.get(__name__, Config())
    return config


@contextmanager
def naming_the_settings_file() -> Iterator[None]:
    """An error about an option says so when the value was not typed, but came from the file."""
    try:
        yield
    except SettingsError as error:
        context = click.get_current_context()
        for option in context.command.params:
            is_from_file = context.get_parameter_source(option.name or "") is ParameterSource.DEFAULT_MAP
            if is_from_file and any(flag in str(error).split() for flag in option.opts):
                raise SettingsError(f"{current_config().path}: {error}") from None
        raise


def read_config(path: Path) -> Config:
    try:
        entries = _entries(path)
        if (written := entries.pop("format", FORMAT)) != FORMAT:
            raise SettingsError(f"has format {written!r}, but this release of pack reads format {FORMAT}")
        tables = entries.pop(TYPES_KEY, {})
        if not isinstance(tables, dict):
            raise SettingsError(f"write each container type as a table of its own: [{TYPES_KEY}.NAME]")
        return Config(path, _defaults(entries, path.parent), with_own_types(tables))
    except SettingsError as error:
        raise SettingsError(f"{path}: {error}") from None


def _use_config(context: click.Context, _: click.Parameter, path: Path | None) -> None:
    if path is None:
        return
    config = context.meta[__name__] = read_config(path)
    context.default_map = {
        str(option.name): config.defaults[flag]
        for option in context.command.params
        for flag in option.opts
        if flag in config.defaults and not isinstance(option, CommandLineOption)
    }


def _entries(path: Path) -> dict[str, Any]:
    try:
        data = path.read_bytes()
        # Notepad and PowerShell put a byte-order mark first.
        is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        document = tomllib.loads(data.decode("utf-16" if is_utf16 else "utf-8-sig"))
    except OSError as error:
        raise SettingsError(f"cannot be read: {error.strerror}") from None
    except UnicodeDecodeError:
        raise SettingsError("is not UTF-8 text: save it as UTF-8") from None
    except tomllib.TOMLDecodeError as error:
        raise SettingsError(
            f"is not valid TOML: {error}. Text goes in quotes, a Windows path in '...'"
        ) from None
    entries: dict[str, Any] = {}
    for key, value in document.items():
        if (name := key.replace("_", "-")) in entries:
            raise SettingsError(f"{key!r} is given twice")
        entries[name] = value
    return entries


@click.command()
@planning_options
@read_options
@batch_options
@json_option
def _every_option() -> None:
    """One file serves all commands, so each accepts, and checks, the keys of the others."""


def _defaults(entries: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    options = {
        flag.removeprefix("--"): option
        for option in _every_option.params
        for flag in option.opts + option.secondary_opts
        if flag.startswith("--") and isinstance(option, click.Option)
    }
    defaults = {}
    for key, value in entries.items():
        if key not in options:
            hint = did_you_mean(key, {name: name for name in (*options, TYPES_KEY)})
            raise SettingsError(f"unknown key {key!r}.{hint} The keys are the options of `pack batch --help`")
        option = options[key]
        flag = max(option.opts, key=len)
        if flag in defaults:
            raise SettingsError(f"{flag} is given twice")
        defaults[flag] = _default(option, key, value, folder)
    return defaults


def _default(option: click.Option, key: str, value: Any, folder: Path) -> Any:
    """The value as it would be typed, so that it is read just as on the command line."""
    if option.is_flag:
        if not isinstance(value, bool):
            raise SettingsError(f"{key} must be true or false, not {value!r}")
        return value != (f"--{key}" in option.secondary_opts)
    if key == "column" and isinstance(value, dict):
        value = [f"{name}={header}" for name, header in value.items()]
    values = value if option.multiple and isinstance(value, list) else [value]
    if not all(type(item) in (str, int, float) for item in values):
        hint = f". Own container types go in [{TYPES_KEY}.NAME]" if key.startswith("container") else ""
        raise SettingsError(f"{key} must be text or a number, not {value!r}{hint}")
    typed = [str(item) for item in values]
    if isinstance(option.type, click.Path):
        # Cron and Task Scheduler start in a folder of their own choosing.
        typed = [str(folder / Path(item).expanduser()) for item in typed]
    try:
        for item in typed:
            option.type.convert(item, None, None)
    except click.BadParameter as error:
        raise SettingsError(f"{key}: {error.message}") from None
    return typed if option.multiple else typed[0]
