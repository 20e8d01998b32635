"""Chooses among many generated loads, which pays where few lines fill many containers.

A linear program picks how many copies of each known load to use. Its prices say what each piece is
worth, and the solver looks for a load worth more than its container costs (column generation). A dive
then fixes whole copies, and repeats this for the cargo that is left.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packer_cli.model.container import ContainerType
from packer_cli.planning.fleet.mixes import cheaper_mixes, in_stock, most_containers
from packer_cli.planning.fleet.packer import Packer, repeats
from packer_cli.planning.job import Counts, Fleet, Job, Packed, loaded

_FIRST_WORK, _MOST_WORK, _GROWTH = 0.0003, 0.3, 2.5  # of one search for a load
_DIVES_IN_A_ROUND = 4
_WORK_OF_A_PROGRAM = 0.0003
_COST_OF_LEAVING = 2.0  # a piece; above that of any container
_SMALL = 1e-6


class _UnsolvedError(Exception):
    """HiGHS gave no answer, so there are no prices to go by."""


class _Relaxation(NamedTuple):
    cost: float
    loads: list[Packed]
    copies: NDArray[np.float64]  # of each load, not yet whole numbers
    prices: dict[int, float]  # of a piece, by line
    rents: dict[ContainerType, float]  # a container's cost, plus what its scarcity adds


def generate_columns(packer: Packer, best: Fleet | None, until: float) -> Fleet | None:
    """The cheapest fleet that takes everything, if any is found before that share of the effort is spent."""
    search = _Search(packer, until)
    while search.work <= _MOST_WORK:
        for dive in range(_DIVES_IN_A_ROUND):
            if search.is_over or (best and not cheaper_mixes(packer.job, best)):
                return best
            search.most_cost = _next_cost(packer.job, best) if best else math.inf
            try:
                fleet = search.dive(greedy=dive == 0)
            except _UnsolvedError:
                return best
            if not fleet:  # not even the relaxation is cheaper
                break
            if loaded(fleet) == packer.job.cargo and packer.job.cost(fleet) <= search.most_cost:
                best = fleet
        search.work *= _GROWTH
    return best


def _next_cost(job: Job, best: Fleet) -> float:
    """The most that a cheaper fleet can cost."""
    saving = job.costs[job.kinds[0]] if len(job.kinds) == 1 else 2 * _SMALL
    return job.cost(best) - saving + _SMALL


class _Search:
    def __init__(self, packer: Packer, until: float) -> None:
        self.work, self.most_cost = _FIRST_WORK, math.inf
        self._packer, self._job, self._until = packer, packer.job, until
        self._random = np.random.default_rng(packer.effort.seed)
        self._known: dict[object, Packed] = {}
        for packed in packer.made:
            self._learn(packed)

    @property
    def is_over(self) -> bool:
        return self._packer.share_spent >= self._until

    def dive(self, *, greedy: bool) -> Fleet:
        """Stops early, with cargo left, once it cannot end at `most_cost` or below."""
        left, fleet = self._job.cargo.copy(), Fleet()
        while left and self._stock(fleet) and not self._packer.effort.expired:
            relaxed = self._generate(left, fleet)
            if self._job.cost(fleet) + relaxed.cost > self.most_cost or not relaxed.copies.any():
                break
            weights = relaxed.copies if greedy else relaxed.copies * self._random.random(len(relaxed.copies))
            chosen = int(weights.argmax())
            packed, count = relaxed.loads[chosen], int(relaxed.copies[chosen] + _SMALL)
            # All but one, which leaves the end of the dive some freedom.
            copies = [packed] * max(1, min(count - 1, repeats(packed, left)))
            fleet += copies
            left -= loaded(copies)
        return fleet

    def _stock(self, fleet: Fleet) -> dict[ContainerType, int]:
        return {} if len(fleet) >= most_containers(self._job) else in_stock(self._job, fleet)

    def _learn(self, packed: Packed) -> bool:
        key = (packed.kind, frozenset(packed.packing.counts.items()))
        return bool(packed.packing.placements) and self._known.setdefault(key, packed) is packed

    def _generate(self, left: Counts, fleet: Fleet) -> _Relaxation:
        """Solve the relaxation, adding loads until no better one is found."""
        job, stock, improved = self._job, self._stock(fleet), True
        slots = most_containers(job) - len(fleet)
        while improved:
            loads = [
                load for load in self._known.values() if load.kind in stock and load.packing.counts <= left
            ]
            relaxed, improved = _relax(job, loads, left, stock, slots), False
            self._packer.charge(_WORK_OF_A_PROGRAM)
            worths = {n: max(price, _SMALL) / job.line(n).size.volume for n, price in relaxed.prices.items()}
            highest = max(worths.values())
            worths = {number: worth / highest for number, worth in worths.items()}
            for kind in () if self.is_over else stock:
                packed = self._packer.fill(kind, [left], worths, self._packer.effort.quick(self.work))
                value = sum(relaxed.prices[number] * count for number, count in packed.packing.counts.items())
                improved |= self._learn(packed) and value > relaxed.rents[kind] + _SMALL
        return relaxed


def _relax(
    job: Job, loads: list[Packed], left: Counts, stock: dict[ContainerType, int], slots: float
) -> _Relaxation:
    """Rows: each line's pieces are covered; no type is used beyond its stock; nor are the slots."""
    import highspy

    rows = {key: row for row, key in enumerate([*left, *stock])}
    program = highspy.Highs()
    program.setOptionValue("output_flag", False)
    program.setOptionValue("solver", "simplex")  # no thread count: HiGHS allows a process only one
    program.setOptionValue("presolve", "off")
    lower = [*left.values(), *[-math.inf] * (len(stock) + 1)]
    upper = [*[math.inf] * len(left), *stock.values(), slots]
    program.addRows(len(lower), np.array(lower, float), np.array(upper, float), 0, [], [], [])
    for load in loads:
        entries = {rows[number]: count for number, count in load.packing.counts.items()}
        entries |= {rows[load.kind]: 1, len(rows): 1}
        program.addCol(job.costs[load.kind], 0, math.inf, len(entries), list(entries), list(entries.values()))
    for number in left:
        program.addCol(_COST_OF_LEAVING, 0, math.inf, 1, [rows[number]], [1])
    program.run()
    if program.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise _UnsolvedError
    solution = program.getSolution()
    duals = solution.row_dual
    return _Relaxation(
        cost=program.getObjectiveValue(),
        loads=loads,
        copies=np.array(solution.col_value[: len(loads)]),
        prices={number: duals[rows[number]] for number in left},
        rents={kind: job.costs[kind] - duals[rows[kind]] - duals[-1] for kind in stock},
    )
