"""From what a solver packed to a load: of many layouts of the same pieces, the one with the fewest flaws."""

import math
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from packer_cli.check import load_faults
from packer_cli.check.lorry import axle_faults
from packer_cli.model.crew import CrewRules
from packer_cli.model.errors import PackError
from packer_cli.model.plan import Load, Placement, Plan
from packer_cli.planning.balancing import rebalanced, spaced_out
from packer_cli.planning.flaws import further_fetches, layout_flaws
from packer_cli.planning.job import Job, Packed
from packer_cli.planning.layouts import Layouts
from packer_cli.planning.lorry.arranging import Arranger
from packer_cli.planning.lorry.layouts import LorryLayouts
from packer_cli.planning.ordering import NoLoadingOrderError, loading_order
from packer_cli.planning.placements import Layout
from packer_cli.planning.special import at_true_size
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.objective import Flaws, price
from packer_cli.solvers.problem import Solver
from packer_cli.wording import phrase

_PART_LOAD = 0.92  # of the room; a fuller load is not laid out again
_LAYOUTS_STEPPED = 2


class Finished(NamedTuple):
    load: Load
    price: float  # of its flaws
    keeps_crew_rules: bool


class _Attempt(NamedTuple):
    price: float
    flaws: Flaws
    layout: Layout
    source: Layout  # before it was moved toward balance


def finish(job: Job, packed: Packed, solver: Solver | None, effort: Effort) -> Finished:
    """The pieces stay the same. Only with a solver is a part load laid out again."""
    cut = job.for_type(packed.kind)
    contest = _Contest(cut, packed)
    contest.enter(packed.packing.placements)
    if solver and not packed.kept and cut.volume(packed.packing.counts) < _PART_LOAD * job.room(packed.kind):
        _lay_out_again(cut, packed, solver, effort, contest)
    winner = contest.winner()
    if packed.kept and (fault := next(axle_faults(winner.load, job.lines), None)):
        raise PackError(phrase("vehicle.refused.kept", name=packed.kind.name, problem=fault.problem))
    return winner._replace(load=at_true_size(winner.load, job.lines, job.settings))


def _lay_out_again(job: Job, packed: Packed, solver: Solver, effort: Effort, contest: "_Contest") -> None:
    layouts = Layouts(job, solver, packed, effort)
    if contest.arranger:
        for layout in LorryLayouts(job, solver, packed, effort, contest.arranger).short():
            contest.enter(layout)
    else:
        for layout in (
            chain(layouts.spread_low(), layouts.narrower())
            if job.settings.balance
            else layouts.to_the_front()
        ):
            contest.enter(layout)
        for layout in layouts.for_the_weight() if job.settings.balance else ():
            contest.enter(layout)
            if not (contest.best.flaws.off_centre or contest.best.flaws.floor_excess):
                break
    for source in contest.toppling_sources():
        for layout in layouts.stepped_down(source):
            contest.enter(layout)


class _Contest:
    def __init__(self, job: Job, packed: Packed) -> None:
        self._job, self._packed, self._kind = job, packed, packed.kind
        self._attempts: dict[frozenset[Placement], _Attempt] = {}
        vehicle = None if packed.kept else packed.kind.vehicle
        self.arranger = vehicle and Arranger(job, packed.kind, vehicle)
        self._note(packed.packing.placements, packed.packing.placements)

    @property
    def best(self) -> _Attempt:
        return min(self._attempts.values(), key=lambda attempt: attempt.price)

    def enter(self, layout: Layout) -> None:
        """On a lorry, only those of its arrangements that keep the axle limits."""
        for each in self.arranger.from_the_headboard(layout) if self.arranger else [layout]:
            self._enter(each)

    def _enter(self, layout: Layout) -> None:
        """The layout as it is and, where its weight lies badly, moved in each way that might help."""
        flaws = self._note(layout, layout)
        if self._packed.kept or not self._job.settings.balance:
            return
        if flaws.cargo_off_centre:
            for moved in rebalanced(self._job, self._kind, layout):
                self._note(moved, layout)
        if flaws.floor_excess and not self.arranger:
            for spaced in spaced_out(self._job, self._kind, layout):
                if self._note(spaced, layout).cargo_off_centre:
                    for moved in rebalanced(self._job, self._kind, spaced, keep_gaps=True):
                        self._note(moved, layout)

    def _note(self, layout: Layout, source: Layout) -> Flaws:
        if (key := frozenset(layout)) not in self._attempts:
            flaws = layout_flaws(self._job, Load(self._kind, tuple(layout)))._replace(
                moved=layout is not source
            )
            self._attempts[key] = _Attempt(price(flaws), flaws, layout, source)
        return self._attempts[key].flaws

    def toppling_sources(self) -> list[Layout]:
        """Of the layouts that would be the best if nothing in them toppled."""
        hopes = {
            id(attempt.source): attempt.source
            for hope, attempt in sorted(
                ((price(each.flaws._replace(toppling=0)), each) for each in self._attempts.values()),
                key=lambda pair: pair[0],
            )
            if hope < self.best.price
        }
        return list(hopes.values())[:_LAYOUTS_STEPPED]

    def winner(self) -> Finished:
        """One that keeps the crew's rules, if any does. Those of the paper's solvers need not."""
        for crew in dict.fromkeys((self._job.crew_rules(self._kind), None)):
            if found := list(self._sound(crew)):
                return found[-1]
        # The planner's check will say what is wrong with it.
        return Finished(Load(self._kind, self._packed.packing.placements, self._packed.kept), 1.0, False)

    def _sound(self, crew: CrewRules | None) -> Iterator[Finished]:
        """Each that is valid and beats those before it. Moving cargo can lock it in, or hit an obstacle."""
        job, kept, to_beat = self._job, self._packed.kept, math.inf
        for attempt in sorted(self._attempts.values(), key=lambda attempt: attempt.price):
            if attempt.price >= to_beat:
                return
            try:
                order = loading_order(attempt.layout[kept:], job.drops, job.lines, crew)
            except NoLoadingOrderError:
                continue
            load = Load(self._kind, (*attempt.layout[:kept], *order), kept)
            flaws = attempt.flaws._replace(fetches=further_fetches(job, order))
            plan = Plan(settings=job.settings, lines=job.lines_to_check, loads=(load,), crew_rules=crew)
            if price(flaws) < to_beat and not any(load_faults(plan, load)):
                to_beat = price(flaws)
                yield Finished(load, price(flaws.between_shipments), crew is not None)
