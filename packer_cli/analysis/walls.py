"""Group steps into walls: runs of steps that one picture, taken from the door, can show."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from packer_cli.analysis.steps import Step
from packer_cli.model.units import Size

MAX_STEPS = 12
CELLS = 120  # across and up, in the picture that tells which steps can be seen


class Wall(NamedTuple):
    steps: tuple[Step, ...]
    neighbours: tuple[Step, ...]  # earlier steps in sight that reach as near the door as this wall starts
    behind: tuple[int, ...]  # in CELLS strips from the left: the height of the earlier cargo
    reach: tuple[int, ...]  # and how far toward the door it comes


def walls(steps: Sequence[Step], inside: Size) -> Iterator[Wall]:
    # Nothing is loaded behind an earlier piece, so what is painted last is what the crew sees.
    in_sight = np.zeros((CELLS, CELLS), np.int64)
    behind, reach = np.zeros((2, CELLS), np.int64)
    for run in _runs(steps):
        start = min(step.low[0] for step in run)
        earlier = (steps[index] for index in np.flatnonzero(np.bincount(in_sight.ravel())[1:]).tolist())
        neighbours = tuple(step for step in earlier if step.high[0] > start)
        yield Wall(run, neighbours, tuple(behind.tolist()), tuple(reach.tolist()))
        for step in run:
            across = cells(step, 1, inside)
            in_sight[across, cells(step, 2, inside)] = step.number
            behind[across] = np.maximum(behind[across], step.high[2])
            reach[across] = np.maximum(reach[across], step.high[0])


def cells(step: Step, axis: int, inside: Size, count: int = CELLS) -> slice:
    """The cells that a step covers where the container is cut into `count` along an axis."""
    return slice(round(step.low[axis] * count / inside[axis]), round(step.high[axis] * count / inside[axis]))


def _runs(steps: Sequence[Step]) -> Iterator[tuple[Step, ...]]:
    run: list[Step] = []
    for step in steps:
        if len(run) == MAX_STEPS or any(_hides_middle(step, earlier) for earlier in run):
            yield tuple(run)
            run = []
        run.append(step)
    yield tuple(run)


def _hides_middle(step: Step, earlier: Step) -> bool:
    """The middle is where the picture puts a step's number."""
    low, high = earlier.low, earlier.high
    return all(2 * step.low[axis] <= low[axis] + high[axis] <= 2 * step.high[axis] for axis in (1, 2))
