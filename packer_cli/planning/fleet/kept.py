"""The containers that `--keep` takes over from an earlier plan. One that is open gets all it can take."""

from collections import Counter
from dataclasses import replace

from packer_cli.model.errors import PackError
from packer_cli.model.plan import KeptLoad
from packer_cli.planning.job import Counts, Fleet, Job, Packed, loaded
from packer_cli.planning.lorry.solver import keeping_axles
from packer_cli.planning.merit import priced_volumes
from packer_cli.planning.parcels import is_restricted, parcels_of, times, total
from packer_cli.planning.selection import fill_container
from packer_cli.planning.topping_up import around, may_follow
from packer_cli.planning.whole_units import alone, fill_whole
from packer_cli.solvers.blocks.solver import solve_blocks
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.problem import Packing, Solver
from packer_cli.wording import phrase


def load_kept(job: Job, solver: Solver, effort: Effort) -> Fleet:
    fleet = [Packed(each.load.container, Packing(each.load.placements), each.load.kept) for each in job.kept]
    opened = [index for index, each in enumerate(job.kept) if each.is_open]
    owed = {index: _owed(job, fleet[index].packing.counts) for index in opened}
    for done, index in enumerate(opened):
        own = owed.pop(index)
        cargo = job.cargo - loaded(fleet) - total(owed.values())
        added = _added(job, solver, job.kept[index], cargo, own, effort.part(1 / (len(opened) - done)))
        placements = fleet[index].packing.placements + added.placements
        fleet[index] = fleet[index]._replace(packing=replace(added, placements=placements))
    return fleet


def split_by(job: Job, kept: Fleet) -> Counts:
    """What the open containers were given of parcels that they neither held before nor took whole."""
    left, split = job.cargo - loaded(kept), Counter[int]()
    for each, packed in zip(job.kept, kept, strict=True):
        if packed.packing.placements[packed.kept :] != each.sequel:
            on_board = {piece.line for piece in each.load.placements}
            for parcel in parcels_of(job, left + packed.packing.counts):
                if on_board.isdisjoint(parcel) and parcel & left:
                    split += parcel & packed.packing.counts
    return split


def in_their_places(job: Job, kept: Fleet, others: Fleet) -> Fleet:
    """A kept container keeps its number, if there are enough containers to go before it."""
    fleet = list(others)
    for each, packed in zip(job.kept, kept, strict=True):
        fleet.insert(each.number - 1, packed)
    return fleet


def _owed(job: Job, on_board: Counts) -> Counts:
    """What would complete the sets and strict groups that have been begun."""
    whole: Counts = Counter()
    groups = {job.line(number).group for number in on_board} - {""}
    for number, (unit, is_group) in job.bundles.items():
        # A filler is in no bundle, but begins its group all the same.
        is_begun = is_group and job.line(number).group in groups
        whole |= times(unit, max(-(-on_board[number] // unit[number]), is_begun))
    return whole - on_board


def _added(job: Job, solver: Solver, kept: KeptLoad, cargo: Counts, owed: Counts, effort: Effort) -> Packing:
    kind, pieces = kept.load.container, kept.load.placements
    on_board, cargo = Counter(piece.line for piece in pieces), may_follow(job, pieces, cargo)
    solver = around(job, solver, pieces, loaded_first=True)
    # What the earlier plan would have gone on with, if that still holds: a search may not find it again.
    sequel = Packing(kept.sequel)
    options = [sequel] if sequel.placements and owed <= sequel.counts <= cargo else []
    if not is_restricted(job, on_board + cargo):
        options.append(fill_container(job, solver, kind, cargo, effort, on_board=on_board))
    else:
        # The paper's solvers cannot build on pieces that are in place, so they may not finish a set.
        solvers = (
            (solver, around(job, keeping_axles(job, solve_blocks), pieces, loaded_first=True))
            if owed <= cargo
            else ()
        )
        starts = (alone(job, each, kind, owed, effort) if owed else Packing() for each in solvers)
        if start := next((start for start in starts if start.counts == owed), None):
            options.append(fill_whole(job, solver, kind, cargo, effort, on_board=on_board, least=start))
    if not options:
        line = job.line(min(owed))
        raise PackError(phrase("fleet.keep.unfinished", number=kept.number, name=line.set_name or line.group))
    return max(options, key=lambda packing: priced_volumes(job, on_board + packing.counts, on_board + cargo))
