"""All that the reports say about a plan, each fact worked out once and only when it is asked for."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from packer_cli.analysis.gaps import Gap, find_gaps
from packer_cli.analysis.stacking import HeavyOnLight, heaviest_carried, heavy_on_light
from packer_cli.analysis.steps import Step, loading_steps
from packer_cli.analysis.weight import Weighing, weigh
from packer_cli.model.cargo import CargoLine
from packer_cli.model.plan import Load, Plan, Reason


class LoadFacts:
    """About one way of loading a container, which several containers of a plan may share."""

    def __init__(self, load: Load, lines: Sequence[CargoLine]) -> None:
        self.load = load
        self.lines = lines
        self.numbers: list[int] = []  # of the containers loaded this way, from 1

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        return loading_steps(self.load)

    @cached_property
    def weighing(self) -> Weighing:
        return weigh(self.load, self.steps, self.lines)

    @cached_property
    def gaps(self) -> tuple[Gap, ...]:
        return find_gaps(self.steps, self.load.container.size)

    @cached_property
    def heavy_on_light(self) -> tuple[HeavyOnLight, ...]:
        return heavy_on_light(self.load, self.lines)

    @cached_property
    def pieces_by_line(self) -> Counter[int]:
        return Counter(piece.line for piece in self.load.placements)

    @property
    def free_length(self) -> int:
        """Between the cargo and the door."""
        return self.load.container.size.x - max(step.high[0] for step in self.steps)


class LineFacts(NamedTuple):
    line: CargoLine
    loaded: int
    reasons: tuple[Reason, ...]  # why the rest was left
    heaviest_carried: float | None

    @property
    def left(self) -> int:
        return self.line.quantity - self.loaded


class PlanFacts:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.containers: list[LoadFacts] = []  # one for each container; equal loads share theirs
        distinct: dict[Load, LoadFacts] = {}
        for number, load in enumerate(plan.loads, 1):
            facts = distinct.setdefault(load, LoadFacts(load, plan.lines))
            facts.numbers.append(number)
            self.containers.append(facts)
        self.distinct = list(distinct.values())

    @cached_property
    def lines(self) -> list[LineFacts]:
        loaded: Counter[int] = Counter()
        for container in self.containers:
            loaded.update(container.pieces_by_line)
        reasons: dict[int, tuple[Reason, ...]] = {}
        for left in self.plan.unloaded:
            reasons[left.line] = (*reasons.get(left.line, ()), left.reason)
        carried = heaviest_carried((facts.load for facts in self.distinct), self.plan.lines)
        return [
            LineFacts(line, loaded[line.number], reasons.get(line.number, ()), carried.get(line.number))
            for line in self.plan.lines
        ]
