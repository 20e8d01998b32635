"""Fills single containers for the searches that choose a fleet, and keeps their accounts."""

import math
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from packer_cli.model.container import ContainerType
from packer_cli.planning.budgets import PROOF_WORKS, TRIAL_WORK
from packer_cli.planning.job import Counts, Job, Packed, Worths
from packer_cli.planning.parcels import is_restricted, total
from packer_cli.planning.topping_up import top_up
from packer_cli.planning.whole_units import fill_whole
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.problem import Packing, Problem, Solver

_WORK_OF_A_CALL = 0.001  # what setting a problem up costs, however little is searched
_MIXING_STEP = 0.02  # of a container
_EARLY_END = 0.4  # of its work, what a search that loads everything is taken to have spent
_HOPELESS = 0.08  # of a container: more work will not find room for so much


class Packer:
    def __init__(self, job: Job, solver: Solver, effort: Effort) -> None:
        self.job, self.effort = job, effort
        self.tidy = True  # off, a load is a little fuller and has its lines in more heaps
        self.made: list[Packed] = []  # every load so far
        self._proofs: dict[object, Packed] = {}
        self._solver, self._spent, self._started = solver, 0.0, time.monotonic()

    @property
    def share_spent(self) -> float:
        return self.effort.share_done(self._spent, self._started)

    def fill(self, kind: ContainerType, phases: Sequence[Counts], worths: Worths, effort: Effort) -> Packed:
        """Where sets or groups restrict the choice, they decide it, and not the phases and worths."""
        if is_restricted(self.job, cargo := total(phases)):
            packed = Packed(kind, fill_whole(self.job, self._charged_solver, kind, cargo, effort))
        else:
            packed = self.solve(kind, phases, worths, effort)
        self.made.append(packed)
        return packed

    def solve(self, kind: ContainerType, phases: Sequence[Counts], worths: Worths, effort: Effort) -> Packed:
        return Packed(kind, self._charged_solver(self.job.problem(kind, phases, worths), effort))

    def prove(self, kind: ContainerType, cargo: Counts, share: float) -> Packed:
        """The best try at loading all of this cargo, with up to that share of the time."""
        key = (kind, frozenset(cargo.items()))
        if key not in self._proofs:
            for work in PROOF_WORKS:
                effort = self.effort.until(share).quick(work)
                packing = self._solver(self.job.problem(kind, [cargo]), effort)
                self.charge(_WORK_OF_A_CALL + effort.work * (_EARLY_END if packing.counts == cargo else 1))
                missing = self.job.volume(cargo - packing.counts) / self.job.room(kind)
                if not 0 < missing < _HOPELESS:
                    break
            self._proofs[key] = Packed(kind, packing)
        return self._proofs[key]

    def top_up(self, packed: Packed, extra: Counts) -> Packed:
        effort = self.effort.until(1 / 4).quick(TRIAL_WORK)
        return Packed(
            packed.kind, top_up(self.job, self._charged_solver, packed.kind, packed.packing, extra, effort)
        )

    def _charged_solver(self, problem: Problem, effort: Effort) -> Packing:
        packing = self._solver(problem if self.tidy else replace(problem, tidy=False), effort)
        self.charge(effort.work + _WORK_OF_A_CALL)
        return packing

    def charge(self, work: float) -> None:
        self._spent += work
        self.effort.progress(self.share_spent)


def first_worths(job: Job) -> dict[int, float]:
    """Pieces that are apt to be left over count for more: large ones, and those that few types take."""
    largest = max(job.line(number).size.volume for number in job.cargo)
    takers = Counter(number for kind in job.kinds for number in job.takes[kind])
    return {
        number: (job.line(number).size.volume / largest) ** 0.05 * (len(job.kinds) / takers[number]) ** 2
        for number in job.cargo
    }


def repeats(packed: Packed, cargo: Counts) -> int:
    """How many copies of a load the cargo has the pieces for."""
    return min((cargo[number] // count for number, count in packed.packing.counts.items()), default=0)


def heavy_with_light(job: Job, kind: ContainerType, cargo: Counts) -> list[Counts]:
    """As phases: first a choice of cargo that uses up room and payload together, then the rest."""
    room, payload = job.room(kind), kind.payload or math.inf
    lines = [job.line(number) for number in job.takes[kind].intersection(cargo)]
    lines.sort(key=lambda line: ((line.weight or 0) / line.size.volume, line.number))
    too_dense = [line for line in lines if (line.weight or 0) / payload > line.size.volume / room]
    if not 0 < len(too_dense) < len(lines) or job.weight(cargo) <= payload:
        return [cargo]
    chosen: Counts = Counter()
    volume = weight = 0.0
    while lines and volume < 1 and weight < 1:
        end = -1 if weight <= volume else 0
        line = lines[end]
        each_volume, each_weight = line.size.volume / room, (line.weight or 0) / payload
        count = max(1, int(_MIXING_STEP / max(each_volume, each_weight)))
        count = min(
            count, cargo[line.number] - chosen[line.number], int((1 - weight) / max(each_weight, 1e-12))
        )
        chosen[line.number] += count
        volume, weight = volume + count * each_volume, weight + count * each_weight
        if not count or chosen[line.number] == cargo[line.number]:
            del lines[end]
    return [chosen, cargo - chosen]
