"""Fits the block search's tuning by simultaneous perturbation, on problems that no benchmark reports."""

import math
import random
from collections.abc import Callable
from dataclasses import fields, replace

import click

from benchmarks.instances import BR_CONTAINER, br_problem, office_load
from benchmarks.shipments import KINDS, shipment
from packer_cli.model.cargo import Manifest
from packer_cli.model.settings import Settings
from packer_cli.planning.job import Job
from packer_cli.planning.workbench import Bounds, within
from packer_cli.solvers.blocks.solver import solve_blocks
from packer_cli.solvers.blocks.tuning import Tuning, tuning_for
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.problem import Problem
from packer_cli.solvers.tables import tabulate
from packer_cli.solvers.workers import Workers, available_cores

FIRST_PROBLEM = 1_000  # the benchmarks report on lower numbers
_NUDGE = 0.3  # of each number's logarithm, either way
_GAIN = 12.0  # a nudge that gains one point of fill moves the numbers by this many percent
_LARGEST_STEP = 0.06
_MOST_GAIN = 0.01  # or the bonus for a complete load would drown all else
_NOT_FITTED = ("least_fill",)


def _problem(manifest: Manifest, settings: Settings) -> Problem:
    job = Job(manifest.lines, settings)
    return job.problem(job.kinds[0], [job.cargo])


def _br(number: int, support: float) -> Problem:
    settings = Settings(container_types=(BR_CONTAINER,), support=support, balance=False, geometry_only=True)
    return _problem(br_problem(1 + number % 15, number), settings)


def _part_load(number: int) -> Problem:
    """Under a ceiling that it nearly fills up to, as the search for a level load asks for it."""
    problem = _problem(*shipment(list(KINDS)[number % 5], number))
    volume = sum(lot.quantity * lot.line.size.volume for lot in problem.lots)
    level = volume / (problem.room.x * problem.room.y) / random.Random(number).uniform(0.62, 0.86)
    return within(problem, Bounds(int(level)))


SETS: dict[str, Callable[[int], Problem]] = {
    "supported": lambda number: _br(number, 1),
    "floating": lambda number: _br(number, 0),
    "crew": lambda number: _problem(office_load(number), Settings()),
    "level": _part_load,
    "together": lambda number: _problem(office_load(number), Settings(together=True)),
}


@click.command()
@click.argument("problems", type=click.Choice(list(SETS)))
@click.option("--rounds", default=2_000, show_default=True, help="Each solves a new problem twice.")
@click.option("--work", default=0.01, show_default=True, help="Of one search, where 1 is the default.")
@click.option("--threads", default=available_cores(), help="Default: one for each core.")
@click.option("--pace", default=1.0, show_default=True, help="Lower it where the outcomes scatter widely.")
def tune(problems: str, rounds: int, work: float, threads: int, pace: float) -> None:
    """Print better numbers for solvers/blocks/tuning.py, and what they gain on further problems."""
    make, draw = SETS[problems], random.Random(1)
    first = tuning = tuning_for(tabulate(make(FIRST_PROBLEM)))
    with Workers(threads) as workers:

        def gain(number: int, new: Tuning, old: Tuning) -> float:
            problem, effort = make(FIRST_PROBLEM + number), Effort(workers, work=work)
            gained = solve_blocks(problem, effort, new).score - solve_blocks(problem, effort, old).score
            return max(-_MOST_GAIN, min(gained, _MOST_GAIN))

        for number in range(rounds):
            signs = [draw.choice((-1, 1)) for _ in range(2 * len(fields(Tuning)))]
            slope = gain(number, _moved(tuning, signs, _NUDGE), _moved(tuning, signs, -_NUDGE))
            step = max(-_LARGEST_STEP, min(_GAIN * slope, _LARGEST_STEP))
            tuning = _moved(tuning, signs, pace * step * (1 - 0.8 * number / rounds))
        trials = range(rounds, rounds + max(rounds // 10, 1))
        gained = sum(gain(number, tuning, first) for number in trials) / len(trials)
    click.echo(f"{tuning}\nGains {100 * gained:.2f} points on {len(trials)} further problems.")


def _moved(tuning: Tuning, signs: list[int], step: float) -> Tuning:
    """Each fractional number grows or shrinks by one factor, so none changes its sign and 0 stays 0."""
    factors, changes = (math.exp(sign * step) for sign in signs), {}
    for name, value in vars(tuning).items():
        if isinstance(value, tuple):
            changes[name] = tuple(round(each * next(factors), 5) for each in value)
        elif isinstance(value, float) and name not in _NOT_FITTED:
            changes[name] = round(value * next(factors), 5)
    return replace(tuning, **changes)
