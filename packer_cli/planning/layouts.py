"""Other ways to lay out the pieces of a load that has room to spare."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeAlias

from packer_cli.analysis.toppling import to_take_down
from packer_cli.model.balance import LOW_STACK, balance_masses
from packer_cli.model.cargo import Package
from packer_cli.model.plan import Load
from packer_cli.model.units import MICRONS
from packer_cli.planning.budgets import PATIENT_WORK, PROBE_WORK
from packer_cli.planning.job import Counts, Job, Packed
from packer_cli.planning.placements import Layout, length_of, shifted
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.problem import Lot, Packing, Problem, Solver

_Arrange: TypeAlias = Callable[[int, int | None], Layout | None]  # within a height and a length

_PRECISION = 0.02  # of a bisection, as a share of the container's side
_MOST_LINES_KEPT_APART = 60
_TIDY_STRETCH = 1.1  # how much longer a load at the front may get, to keep its lines apart
_NARROWER = (0.7, 0.5, 0.3)  # shares of the width
_MOST_STEPS = 5


class Layouts:
    def __init__(self, job: Job, solver: Solver, packed: Packed, effort: Effort) -> None:
        self._job, self._solver, self._kind, self._effort = job, solver, packed.kind, effort
        self._cargo, self._given = packed.packing.counts, packed.packing.placements
        self._room = job.settings.usable(packed.kind)
        self._flattest = {number: self._least_height(number) for number in self._cargo}
        self._found: list[Layout] = [self._given]  # ever lower

    def to_the_front(self) -> Iterator[Layout]:
        """The shortest layouts: of all the cargo at once, and line by line."""
        height = self._room.z
        yield from (found := self._shortest(partial(self._whole, self._cargo), height, self._given))[-2:]
        longest = min(int(length_of(found[-1]) * _TIDY_STRETCH), self._room.x)
        for arrange in self._by_line():
            if layout := arrange(height, longest):
                yield from self._shortest(arrange, height, layout)[-1:]

    def spread_low(self) -> Iterator[Layout]:
        """The lowest layouts: of all the cargo at once, and line by line. One layer is kept compact."""
        mixed = partial(self._whole, self._cargo)
        self._found, too_low = self._lowest(mixed, self._cargo, self._given)
        lowest, height = self._found[-1], self._height(self._found[-1])
        yield from self._compact(mixed, lowest)
        if _is_stacked(lowest) and (layout := self._floor_first(too_low, height)):
            yield layout
        for arrange in self._by_line():
            if layout := arrange(height, None) or arrange(self._room.z, None):
                for lower in self._lowest(arrange, self._cargo, layout, height)[0][-2:]:
                    yield from self._compact(arrange, lower)

    def _compact(self, arrange: _Arrange, layout: Layout) -> list[Layout]:
        return [layout] if _is_stacked(layout) else self._shortest(arrange, self._height(layout), layout)

    def for_the_weight(self) -> Iterator[Layout]:
        """After `spread_low`, further ways to bring the weight low, to the middle and onto more floor."""
        lowest = self._height(self._found[-1])
        ceilings = sorted({lowest + (self._room.z - lowest) * step // 4 for step in (0, 1, 2, 4)})
        yield next(filter(None, map(self._heavy_below, ceilings)), self._given)
        for ceiling in ceilings:
            if patient := self._whole(self._cargo, ceiling, work=PATIENT_WORK):
                yield patient
            if zoned := self._heavy_in_the_middle(ceiling):
                yield zoned
        yield from reversed(self._found)

    def narrower(self) -> Iterator[Layout]:
        """After `spread_low`, where its lowest layout is too heavy for the floor: longer ones, as low."""
        lowest = self._found[-1]
        if self._job.weight(self._cargo) / length_of(lowest) * MICRONS["m"] > (
            self._kind.floor_load or math.inf
        ):
            problem = self._problem([self._cargo], self._height(lowest))
            rooms = (problem.room._replace(y=int(self._room.y * share)) for share in _NARROWER)
            yield from filter(None, (self._all_of(replace(problem, room=room)) for room in rooms))

    def stepped_down(self, layout: Layout) -> Iterator[Layout]:
        """Again and again, take down the pieces that would topple and set them lower, in front as a rule."""
        for _ in range(_MOST_STEPS):
            if not (moving := to_take_down(Load(self._kind, tuple(layout)))):
                return
            staying = [piece for index, piece in enumerate(layout) if index not in moving]
            cargo = Counter(layout[index].line for index in moving)
            lowest = min(layout[index].z + layout[index].dz for index in moving)
            tries = (
                self._around(staying, cargo, ceiling) for ceiling in (LOW_STACK, lowest - 1, self._room.z)
            )
            if not (layout := next(filter(None, tries), ())):
                return
            yield layout

    def _around(self, staying: Layout, cargo: Counts, height: int) -> Layout | None:
        problem, by_line = self._problem([cargo], height), defaultdict(list)
        for piece in staying:
            by_line[piece.line].append(piece)
        fixed = (
            Lot(self._job.line(number), 0, drop=self._job.drops[number - 1], stage=-1, fixed=tuple(pieces))
            for number, pieces in by_line.items()
        )
        return self._all_of(replace(problem, room=self._room, lots=(*fixed, *problem.lots)))

    def _heavy_below(self, height: int) -> Layout | None:
        """The densest cargo as low as it will go, and the rest around it and on it."""
        heavy = self._densest()
        if not (alone := self._whole(heavy, height)) or heavy == self._cargo:
            return None
        low = self._height(self._lowest(partial(self._whole, heavy), heavy, alone)[0][-1])
        return self._in_two_phases(heavy, low, height)

    def _lowest(
        self, arrange: _Arrange, cargo: Counts, layout: Layout, least: int = 0
    ) -> tuple[list[Layout], int]:
        least = max(least, self._job.volume(cargo) // (self._room.x * self._room.y))
        return _bisect(lambda height: arrange(height, None), self._height, layout, least, self._room.z)

    def _least_height(self, number: int) -> int:
        sizes = map(self._job.line(number).turned, self._job.line(number).rotations)
        return min(size.z for size in sizes if size.fits_in(self._room))

    def _height(self, layout: Layout) -> int:
        """Not counting pieces that lie on the floor as flat as they can."""
        return max((p.z + p.dz for p in layout if p.z + p.dz > self._flattest[p.line]), default=0)

    def _problem(self, phases: Sequence[Counts], height: int, length: int | None = None) -> Problem:
        problem = self._job.problem(self._kind, phases)
        lots = tuple(
            replace(lot, ceiling=max(height, self._flattest[lot.line.number])) for lot in problem.lots
        )
        room = self._room._replace(x=length or self._room.x, z=max(lot.ceiling or 0 for lot in lots))
        return replace(problem, lots=lots, room=room)

    def _solve(self, problem: Problem, work: float = PROBE_WORK) -> Packing:
        return Packing() if self._effort.expired else self._solver(problem, self._effort.quick(work))

    def _all_of(self, problem: Problem, work: float = PROBE_WORK) -> Layout | None:
        """A layout of all the problem's cargo, if one is soon found."""
        pieces = sum(lot.quantity + len(lot.fixed) for lot in problem.lots)
        placements = self._solve(problem, work).placements
        return placements if len(placements) == pieces else None

    def _whole(
        self, cargo: Counts, height: int, length: int | None = None, work: float = PROBE_WORK
    ) -> Layout | None:
        return self._all_of(self._problem([cargo], height, length), work) if cargo else None

    def _shortest(self, arrange: _Arrange, height: int, layout: Layout) -> list[Layout]:
        """Ever shorter layouts, starting with the one given."""
        volume = sum(piece.dx * piece.dy * piece.dz for piece in layout)
        least = volume // (self._room.y * max(height, *self._flattest.values()))
        return _bisect(partial(arrange, height), length_of, layout, least, self._room.x)[0]

    def _floor_first(self, too_low: int, height: int) -> Layout | None:
        """Cover the floor to a lower height, and only then start the top layer."""
        return self._in_two_phases(self._solve(self._problem([self._cargo], too_low)).counts, too_low, height)

    def _in_two_phases(self, under: Counts, low: int, height: int) -> Layout | None:
        problem = self._problem([under, self._cargo - under], height)
        first_phase = max(self._job.drops)
        lots = tuple(
            replace(lot, ceiling=max(low, self._flattest[lot.line.number]))
            if lot.stage <= first_phase
            else lot
            for lot in problem.lots
        )
        return self._all_of(replace(problem, lots=lots))

    def _by_line(self) -> list[_Arrange]:
        """Each line in a stretch of its own; or, one line after another, wherever there is room."""
        if not 1 < len(self._cargo) <= _MOST_LINES_KEPT_APART:
            return []

        def rank(number: int) -> tuple[int, str, bool, bool, bool, int]:
            line = self._job.line(number)
            stance = (not line.floor_only, line.package is Package.CARTON, line.carries_nothing)
            return self._job.drops[number - 1], line.group, *stance, -line.size.volume

        phases = [Counter({number: self._cargo[number]}) for number in sorted(self._cargo, key=rank)]

        def anywhere(height: int, length: int | None) -> Layout | None:
            return self._all_of(self._problem(phases, height, length))

        def in_stretches(height: int, length: int | None) -> Layout | None:
            problem = self._problem(phases, height, length)
            lots = tuple(replace(lot, drop=lot.stage) for lot in problem.lots)
            return self._all_of(replace(problem, lots=lots, alley=self._room.y))

        return [in_stretches, anywhere] if self._job.settings.crew_rules else [anywhere]

    def _heavy_in_the_middle(self, height: int) -> Layout | None:
        """The densest cargo as walls of its own, between two halves of the rest."""
        heavy = self._densest()
        light = self._cargo - heavy
        if not light or len({self._job.drops[number - 1] for number in self._cargo}) > 1:
            return None
        if not (middle := self._whole(heavy, height)):
            return None
        middle = self._shortest(partial(self._whole, heavy), height, middle)[-1]
        spare = self._room.x - length_of(middle)
        half = Counter(
            {number: (count + index % 2) // 2 for index, (number, count) in enumerate(light.items())}
        )
        front = self._solve(self._problem([half, light - half], height, max(spare // 2, 1)))
        layout = [*front.placements, *shifted(middle, length_of(front.placements))]
        if not (rest := light - front.counts):
            return layout
        back = self._whole(rest, height, max(self._room.x - length_of(layout), 1), PATIENT_WORK)
        return [*layout, *shifted(back, length_of(layout))] if back else None

    def _densest(self) -> Counts:
        """The lines that are well above the load's mean density."""
        masses = balance_masses(self._job.lines)
        mean = sum(masses[n - 1] * count for n, count in self._cargo.items()) / self._job.volume(self._cargo)
        dense = (n for n in self._cargo if masses[n - 1] > 1.5 * mean * self._job.line(n).size.volume)
        return Counter({number: self._cargo[number] for number in dense})


def _bisect(
    solve: Callable[[int], Layout | None],
    measure: Callable[[Layout], int],
    layout: Layout,
    least: int,
    side: int,
) -> tuple[list[Layout], int]:
    """Ever smaller layouts, starting with the one given, and a measure at which none was found."""
    found, probe = [layout], measure(layout) - 1  # most loads that cannot shrink fail this first probe
    while probe >= least and probe > 0:
        if smaller := solve(probe):
            found.append(smaller)
        else:
            least = probe + 1
        if measure(found[-1]) - least <= _PRECISION * side:
            break
        probe = (least + measure(found[-1])) // 2
    return found, max(min(least, measure(found[-1])) - 1, 0)


def _is_stacked(layout: Layout) -> bool:
    return any(piece.z for piece in layout)
