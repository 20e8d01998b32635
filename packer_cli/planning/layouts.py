"""Other ways to lay out the pieces of a load that has room to spare."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TypeAlias

from packer_cli.model.balance import balance_masses
from packer_cli.model.cargo import Package
from packer_cli.model.plan import Placement
from packer_cli.planning.budgets import PATIENT_WORK, PROBE_WORK
from packer_cli.planning.job import Counts, Job, Packed
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.problem import Packing, Problem, Solver

Layout: TypeAlias = Sequence[Placement]

_PRECISION = 0.02  # of a bisection, as a share of the container's side
_MOST_LINES_KEPT_APART = 60


class Layouts:
    def __init__(self, job: Job, solver: Solver, packed: Packed, effort: Effort) -> None:
        self._job, self._solver, self._kind, self._effort = job, solver, packed.kind, effort
        self._cargo, self._given = packed.packing.counts, packed.packing.placements
        self._room = job.settings.usable(packed.kind)
        self._flattest = {number: self._least_height(number) for number in self._cargo}

    def to_the_front(self) -> Iterator[Layout]:
        """The shortest layouts, best first."""
        shortest = self._shortest(self._cargo, self._room.z, self._given)
        if together := self._whole(self._line_by_line(), self._room.z, _length(shortest)):
            yield together
        yield shortest

    def spread_low(self) -> Iterator[Layout]:
        """The lowest layouts, best first; then others, for when none of those can be balanced."""
        least = self._job.volume(self._cargo) // (self._room.x * self._room.y)
        found, too_low = _bisect(
            lambda height: self._whole([self._cargo], height), self._height, self._given, least, self._room.z
        )
        lowest, height = found[-1], self._height(found[-1])
        if all(piece.z == 0 for piece in lowest):  # one layer is kept compact, to be secured as one
            lowest = self._shortest(self._cargo, height, lowest)
            length = _length(lowest)
        else:
            lowest, length = self._floor_first(too_low, height) or lowest, self._room.x
        if together := self._whole(self._line_by_line(), height, length):
            yield together
        yield lowest
        for ceiling in sorted({height + (self._room.z - height) * step // 4 for step in (0, 1, 2, 4)}):
            if patient := self._whole([self._cargo], ceiling, work=PATIENT_WORK):
                yield patient
            if zoned := self._heavy_in_the_middle(ceiling):
                yield zoned
        yield from reversed(found)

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

    def _whole(
        self, phases: Sequence[Counts], height: int, length: int | None = None, work: float = PROBE_WORK
    ) -> Layout | None:
        """A layout of all the phases' cargo within a height and a length, if one is soon found."""
        if not any(phases):
            return None
        packing = self._solve(self._problem(phases, height, length), work)
        return packing.placements if len(packing.placements) == sum(map(Counter.total, phases)) else None

    def _shortest(self, cargo: Counts, height: int, layout: Layout) -> Layout:
        least = self._job.volume(cargo) // (self._room.y * max(height, *self._flattest.values()))
        found, _ = _bisect(
            lambda length: self._whole([cargo], height, length), _length, layout, least, self._room.x
        )
        return found[-1]

    def _floor_first(self, too_low: int, height: int) -> Layout | None:
        """Cover the floor to a lower height, and only then start the top layer."""
        under = self._solve(self._problem([self._cargo], too_low)).counts
        problem = self._problem([under, self._cargo - under], height)
        first_phase = max(self._job.drops)
        lots = tuple(
            replace(lot, ceiling=max(too_low, self._flattest[lot.line.number]))
            if lot.stage <= first_phase
            else lot
            for lot in problem.lots
        )
        packing = self._solve(replace(problem, lots=lots))
        return packing.placements if packing.counts == self._cargo else None

    def _line_by_line(self) -> list[Counts]:
        """Phases that keep each line's pieces together; none where that is moot or hopeless."""
        if not 1 < len(self._cargo) <= _MOST_LINES_KEPT_APART:
            return []

        def rank(number: int) -> tuple[int, bool, bool, bool, int]:
            line = self._job.line(number)
            stance = (not line.floor_only, line.package is Package.CARTON, line.carries_nothing)
            return self._job.drops[number - 1], *stance, -line.size.volume

        return [Counter({number: self._cargo[number]}) for number in sorted(self._cargo, key=rank)]

    def _heavy_in_the_middle(self, height: int) -> Layout | None:
        """The densest cargo as walls of its own, between two halves of the rest."""
        heavy = self._densest()
        light = self._cargo - heavy
        if not light or len({self._job.drops[number - 1] for number in self._cargo}) > 1:
            return None
        if not (middle := self._whole([heavy], height)):
            return None
        middle = self._shortest(heavy, height, middle)
        spare = self._room.x - _length(middle)
        half = Counter(
            {number: (count + index % 2) // 2 for index, (number, count) in enumerate(light.items())}
        )
        front = self._solve(self._problem([half, light - half], height, max(spare // 2, 1)))
        layout = [*front.placements, *_moved(middle, _length(front.placements))]
        if not (rest := light - front.counts):
            return layout
        back = self._whole([rest], height, max(self._room.x - _length(layout), 1), PATIENT_WORK)
        return [*layout, *_moved(back, _length(layout))] if back else None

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


def _length(layout: Layout) -> int:
    return max((piece.x + piece.dx for piece in layout), default=0)


def _moved(layout: Layout, distance: int) -> Layout:
    return [piece._replace(x=piece.x + distance) for piece in layout]
