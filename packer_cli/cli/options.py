"""The options that `pack plan` and `pack batch` share, and those of a batch."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from packer_cli.model.container import PAPER_CONTAINER
from packer_cli.model.settings import BEST, SOLVERS, Settings
from packer_cli.model.text import LANGUAGES

Command = TypeVar("Command", bound=Callable[..., Any])

_DEFAULT = Settings()


def _count_or_auto(value: object) -> int | str:
    text = str(value).strip().lower()
    if text == "auto":
        return text
    if not text.isdecimal():
        raise click.BadParameter(f"{value!r} is not a count or auto.")
    return int(text)


def _together(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def _setting(name: str, metavar: str, kind: type, meaning: str) -> Callable[[Command], Command]:
    """An option that is a field of Settings, which holds its default and knows its range."""
    default = getattr(_DEFAULT, name.replace("-", "_"))
    return click.option(f"--{name}", metavar=metavar, type=kind, default=default, help=meaning)


def language_option(command: Command) -> Command:
    return click.option(
        "--lang",
        type=click.Choice(LANGUAGES, case_sensitive=False),
        help="Language of the reports.  [default: that of the manifest's headers]",
    )(command)


def quiet_option(command: Command) -> Command:
    return click.option("-q", "--quiet/--no-quiet", show_default=False, help="Print only problems.")(command)


def json_option(command: Command) -> Command:
    meaning = "Print plan.json, and nothing else, on standard output."
    return click.option("--json", "as_json", is_flag=True, help=meaning)(command)


def planning_options(command: Command) -> Command:
    return _together(
        click.option(
            "-o",
            "--output",
            metavar="DIR",
            type=click.Path(file_okay=False, path_type=Path),
            default="plans",
            help="Each manifest gets a folder of its own inside DIR.",
        ),
        click.option(
            "--container",
            metavar="TYPE",
            multiple=True,
            default=[PAPER_CONTAINER.name],
            help="A name from `pack containers`, or an inside size LxWxH in cm or with a unit "
            "(12032x2352x2698mm). Repeat it to offer several types.",
        ),
        click.option(
            "--containers",
            metavar="N|auto",
            type=_count_or_auto,
            default=_DEFAULT.max_containers,
            help="At most N containers, or as many as the cargo needs.",
        ),
        click.option(
            "--payload",
            metavar="KG",
            type=float,
            help="Overrides each type's payload. A container given by size has no limit without it.",
        ),
        click.option(
            "--clearance",
            metavar="SIZE",
            default="0",
            help="Space kept free in length, width and height: one length for all three, or LxWxH; "
            "in cm or with a unit.",
        ),
        _setting("support", "R", float, "Share of each piece's base that must rest on something, 0 to 1."),
        click.option(
            "--balance/--no-balance",
            default=_DEFAULT.balance,
            help="Centre the weight and spread a part load over the floor, or pack to the front.",
        ),
        click.option(
            "--solver",
            type=click.Choice((*SOLVERS, BEST), case_sensitive=False),
            default=_DEFAULT.solver,
            help="best runs the other three and keeps the best plan.",
        ),
        _setting("time-limit", "SECONDS", float, "Search by the clock instead of a fixed amount of work."),
        _setting("seed", "N", int, "The same input, options and seed give the same plan."),
        _setting("population", "N", int, "Genetic algorithm: individuals in a generation."),
        _setting("generations", "N", int, "Genetic algorithm: generations."),
        _setting("pc", "P", float, "Genetic algorithm: probability of crossover, 0 to 1."),
        _setting("pm", "P", float, "Genetic algorithm: probability of mutation, 0 to 1."),
        language_option,
        click.option(
            "--require-all/--no-require-all", show_default=False, help="Exit 3 if cargo is left over."
        ),
        quiet_option,
    )(command)


def batch_options(command: Command) -> Command:
    return _together(
        click.option("-r", "--recursive/--no-recursive", show_default=False, help="Look in subfolders too."),
        click.option("--force", is_flag=True, help="Plan unchanged manifests again."),
        click.option(
            "-j",
            "--jobs",
            metavar="N",
            type=click.IntRange(min=1),
            help="Cores to use, each planning one manifest at a time.  [default: all available]",
        ),
        click.option(
            "--log-file",
            metavar="FILE",
            type=click.Path(dir_okay=False, path_type=Path),
            help="Append a timestamped line for each manifest.",
        ),
    )(command)
