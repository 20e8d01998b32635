"""Lines with the quantity `fill`, which take the room and the payload that all other cargo leaves."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from packer_cli.analysis.toppling import to_take_down, toppling_pieces
from packer_cli.manifest.limits import MAX_PIECES
from packer_cli.model.cargo import CargoLine
from packer_cli.model.container import ContainerType
from packer_cli.model.plan import Load, Placement
from packer_cli.planning.budgets import FILLER_WORK, MOST_FLEET_WORK
from packer_cli.planning.job import Counts, Fleet, Job, Packed, loaded
from packer_cli.planning.parcels import separated
from packer_cli.planning.topping_up import around, may_follow, top_up
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.problem import Packing, Solver

_WORTH_LEAVING = 0.02  # of the room, in fillers that would topple


def add_fillers(job: Job, solver: Solver, fleet: Fleet, effort: Effort) -> Fleet:
    """The containers and their cargo are settled. A manifest of nothing but fillers gets one container."""
    if not fleet and not job.kept and job.kinds and all(line.filler for line in job.lines):
        fleet = [Packed(max(job.kinds, key=job.room), Packing())]
    closed = [each.load.placements for each in job.kept if not each.is_open]
    most = (MAX_PIECES - loaded(fleet).total()) // max(len(fleet), 1)
    work = min(FILLER_WORK, MOST_FLEET_WORK / max(len(set(map(id, fleet))), 1))
    done: dict[object, Packed] = {}
    filled: Fleet = []
    for index, packed in enumerate(fleet):
        others = [*filled, *fleet[index + 1 :]]
        extra = Counter() if packed.packing.placements in closed else _on_offer(job, packed, others, most)
        if (key := (id(packed), frozenset(extra))) not in done:
            each = replace(effort.until(1 / len(set(map(id, fleet[index:])))), work=effort.work * work)
            done[key] = _topped_up(job, solver, packed, extra, each.quietly())
        filled.append(done[key])
    return [packed for packed in filled if packed.packing.placements]


def _on_offer(job: Job, packed: Packed, others: Fleet, most: int) -> Counts:
    """More of each filler than can go in. One of a group goes only where that group is, if it is anywhere."""
    held, extra = packed.packing.counts, Counter[int]()
    fillers = [line for line in job.lines if line.filler and line.number in job.takes[packed.kind]]
    here = {job.line(number).group for number in held}
    taken = {job.line(number).group for number in loaded(others)} if any(f.group for f in fillers) else set()
    taken |= {line.group for line in job.lines if not line.filler}
    for line in sorted(fillers, key=lambda line: job.priorities[line.number - 1]):
        is_elsewhere = line.group and line.group not in here and line.group in taken
        if not is_elsewhere and len(separated(job, [*held, *extra, line.number])) <= 1:
            extra[line.number] = min(_most_that_fit(job, packed.kind, held, line), most // len(fillers))
    return +extra


def _most_that_fit(job: Job, kind: ContainerType, held: Counts, line: CargoLine) -> int:
    by_volume = (job.room(kind) - job.volume(held)) // line.size.volume
    spare = (kind.payload or math.inf) - job.weight(held) + 1e-7
    return int(min(by_volume, spare / line.weight if line.weight else math.inf))


def _topped_up(job: Job, solver: Solver, packed: Packed, extra: Counts, effort: Effort) -> Packed:
    kept, rest = packed.packing.placements[: packed.kept], packed.packing.placements[packed.kept :]
    solver = around(job, solver, kept, loaded_first=True)
    added = top_up(job, solver, packed.kind, Packing(rest), may_follow(job, kept, extra), effort)
    placements = kept + added.placements
    # Alone, a filler is the cargo itself. On a lorry, the axles may count on its weight.
    if job.settings.crew_rules and packed.packing.placements and not packed.kind.vehicle:
        placements = _steadied(job, Load(packed.kind, placements, packed.kept))
    return packed._replace(packing=replace(packed.packing, placements=placements))


def _steadied(job: Job, load: Load) -> tuple[Placement, ...]:
    """Nobody ordered a filler, so one that would topple is left out, unless too many have to follow it."""
    least_volume, loads = load.volume - _WORTH_LEAVING * job.room(load.container), [load]
    while True:
        pieces = load.placements
        needed = {index for index, piece in enumerate(pieces) if not job.line(piece.line).filler}
        spare = to_take_down(load, but=needed.union(range(load.kept)))
        load = replace(load, placements=tuple(p for index, p in enumerate(pieces) if index not in spare))
        if not spare or load.volume < least_volume:
            return min(loads, key=lambda each: len(toppling_pieces(each))).placements
        loads.append(load)


def with_fillers_counted(lines: Sequence[CargoLine], loads: Sequence[Load]) -> tuple[CargoLine, ...]:
    """In a plan, a filler's quantity is the number loaded."""
    counts = Counter(piece.line for load in loads for piece in load.placements)
    return tuple(replace(line, quantity=counts[line.number]) if line.filler else line for line in lines)
