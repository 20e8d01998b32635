"""Splits heavy cargo exactly: an integer program picks among the loads that waste little payload."""

import math
import time
from collections.abc import Iterator
from itertools import islice

import numpy as np

from packer_cli.planning.fleet.demands import WEIGHT, Demands, Ints
from packer_cli.solvers.effort import Budget

_MOST_LOADS, _MOST_STEPS, _MOST_NODES = 4_000, 150_000, 300
_MOST_UNITS = 200  # among more, the local search has enough to trade with
_GRAM = 1e-3


def exact_split(demands: Demands, budget: Budget) -> Ints | None:
    """The amount of each unit in each container, if a split within all the limits is found."""
    spare = demands.limits[:, WEIGHT].sum() - demands.supply @ demands.sizes[:, WEIGHT]
    if len(demands.units) > _MOST_UNITS or not -_GRAM < spare < math.inf or budget.expired:
        return None
    table = np.column_stack([demands.limits, demands.allowed.T])
    _, firsts, classes = np.unique(table, axis=0, return_index=True, return_inverse=True)
    loads = [
        (index, load)
        for index, container in enumerate(firsts)
        for load in islice(_loads(demands, container, spare), _MOST_LOADS // len(firsts))
    ]
    copies = _cover(demands.supply, np.bincount(classes.ravel()), loads, budget)
    if copies is None:
        return None
    amounts = np.zeros(demands.allowed.shape, np.intp)
    free = [np.flatnonzero(classes.ravel() == index).tolist() for index in range(len(firsts))]
    for (index, load), count in zip(loads, copies, strict=True):
        for _ in range(count):
            for row, amount in load.items():
                amounts[row, free[index][-1]] = min(amount, demands.supply[row] - amounts[row].sum())
            free[index].pop()
    return amounts


def _loads(demands: Demands, container: int, spare: float) -> Iterator[dict[int, int]]:
    """Those that leave no more payload unused than the whole fleet may."""
    rows = [
        row
        for row in np.argsort(-demands.sizes[:, WEIGHT], kind="stable").tolist()
        if demands.allowed[row, container]
    ]
    sizes, supply = demands.sizes[rows].tolist(), demands.supply[rows].tolist()
    to_come = np.cumsum((demands.supply * demands.sizes[:, WEIGHT])[rows][::-1])[::-1].tolist()
    stack: list[tuple[int, list[float], dict[int, int]]] = [
        (0, (demands.limits[container] + 1e-7).tolist(), {})
    ]
    for _ in range(_MOST_STEPS):
        if not stack:
            return
        index, room, load = stack.pop()
        if index == len(rows):
            if room[WEIGHT] <= spare + _GRAM:
                yield load
        elif room[WEIGHT] - to_come[index] <= spare + _GRAM:
            size = sizes[index]
            most = int(
                min(supply[index], *(free / each for free, each in zip(room, size, strict=True) if each))
            )
            for count in range(most if index == len(rows) - 1 else 0, most + 1):
                left = [free - count * each for free, each in zip(room, size, strict=True)]
                stack.append((index + 1, left, {**load, rows[index]: count} if count else load))


def _cover(
    supply: Ints, containers: Ints, loads: list[tuple[int, dict[int, int]]], budget: Budget
) -> list[int] | None:
    """How many copies of each load cover the supply, with no more containers of a class than there are."""
    import highspy

    program = highspy.Highs()
    program.setOptionValue("output_flag", False)
    program.setOptionValue("mip_max_nodes", _MOST_NODES)
    if budget.deadline:
        program.setOptionValue("time_limit", max(budget.deadline - time.monotonic(), 0.01))
    lower = np.concatenate([supply, np.zeros(len(containers))])
    upper = np.concatenate([np.full(len(supply), math.inf), containers])
    program.addRows(len(lower), lower, upper, 0, [], [], [])
    for column, (index, load) in enumerate(loads):
        program.addCol(0, 0, math.inf, len(load) + 1, [*load, len(supply) + index], [*load.values(), 1])
        program.changeColIntegrality(column, highspy.HighsVarType.kInteger)
    program.run()
    if not loads or program.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    return [round(value) for value in program.getSolution().col_value]
