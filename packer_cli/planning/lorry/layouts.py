"""Layouts of a lorry's part load: as short as it goes, or lower and longer where that is too far forward."""

from collections.abc import Iterator
from dataclasses import replace

from packer_cli.planning.job import Job, Packed
from packer_cli.planning.layouts import Layouts
from packer_cli.planning.lorry.arranging import Arranger
from packer_cli.planning.placements import Layout, length_of
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.problem import Cuboid, Solver

_CEILINGS, _STEPS = 5, 4  # probes of each bisection


class LorryLayouts(Layouts):
    def __init__(self, job: Job, solver: Solver, packed: Packed, effort: Effort, arranger: Arranger) -> None:
        super().__init__(job, solver, packed, effort)
        self._axles = arranger.axles

    def short(self) -> Iterator[Layout]:
        layouts = list(self.to_the_front())
        yield from layouts
        if self._is_too_far_forward(shortest := min(layouts, key=length_of)):
            yield from self._lengthened(shortest)

    def _lengthened(self, shortest: Layout) -> Iterator[Layout]:
        """A lower load is longer, so its weight lies further back. Lowers all of it, then only its front."""
        too_high = self._height(shortest)
        least, most = self._job.volume(self._cargo) // (self._room.x * self._room.y), too_high - 1
        for _ in range(_CEILINGS):
            if least > most:
                break
            ceiling = (least + most) // 2
            if not (layout := self._shortest_under(ceiling)):
                least = ceiling + 1
                continue
            yield layout
            if self._is_too_far_forward(layout):
                too_high = self._height(layout)
                most = min(too_high, ceiling) - 1
            else:
                least = ceiling + 1
        yield from self._lower_in_front(least - 1, too_high)

    def _is_too_far_forward(self, layout: Layout) -> bool:
        return self._axles.shifts(*self._axles.weigh(layout))[0] > 0

    def _lower_in_front(self, low: int, high: int) -> Iterator[Layout]:
        too_short, enough = 0, self._room.x
        for _ in range(_STEPS if 0 < low < high else 0):
            length = (too_short + enough) // 2
            layout = self._shortest_under(high, Cuboid(0, 0, low, length, self._room.y, high - low))
            if layout:
                yield layout
            too_short, enough = (
                (length, enough) if layout and self._is_too_far_forward(layout) else (too_short, length)
            )

    def _shortest_under(self, ceiling: int, *kept_free: Cuboid) -> Layout | None:
        def within(height: int, length: int | None) -> Layout | None:
            problem = self._problem([self._cargo], height, length)
            return self._all_of(replace(problem, obstacles=(*problem.obstacles, *kept_free)))

        layout = within(ceiling, None)
        return layout and self._shortest(within, ceiling, layout)[-1]
