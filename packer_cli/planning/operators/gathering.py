"""Operators that move cargo among the chosen containers, so that less is split and the weights are alike."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import permutations

from packer_cli.model.container import ContainerType
from packer_cli.planning.fleet.sharing import proof, shared_out
from packer_cli.planning.job import Counts, Job
from packer_cli.planning.parcels import is_restricted, parcels_of, shortlist, total
from packer_cli.planning.score import group_spills, is_scattered, untidiness
from packer_cli.planning.selection import fill_evenly
from packer_cli.planning.shipment import Shipment, Stowage, loaded
from packer_cli.planning.start import filled_up, in_turn
from packer_cli.planning.workbench import QUICK_WORK, Workbench

_WORK, _MOST_WORK = 0.4, 4.0  # for each container, and in all
# For each try at loading in turn: the share of a container that whole parcels get, and the share on offer.
_WINDOWS = ((0.8, 1.15), (0.6, 1.4), (0.3, 2.0))
_SHARE_OUTS = 2  # each from other starts
_MOST_COMPARED = 20  # containers, for one swap
_CHAINS, _CHAINS_TRIED, _MOST_CHAINED = 150, 6, 20  # rows that are cut and that are loaded; lines
_LEEWAY = 0.025  # of a container
_MANY, _MOST_WORK_FOR_WEIGHTS = 8, 1.0  # containers; and their work where nothing is split
_TIGHT = 0.8  # where even the emptiest load is fuller, proofs take long
_PATIENCE = 2  # tries in a row that gain nothing, for each container


def work(shipment: Shipment) -> float:
    job = shipment.job
    matters = not job.settings.geometry_only or job.settings.balance or any(line.group for line in job.lines)
    if not (matters and is_scattered(shipment)):
        return 0.0
    is_tight = min(stowage.fill for stowage in shipment.loads) > _TIGHT
    is_split = sum(len(stowage.counts) for stowage in shipment.loads) > len(shipment.counts)
    most = _MOST_WORK if is_split or len(shipment.loads) < _MANY else _MOST_WORK_FOR_WEIGHTS
    return min(_WORK * (2 if is_tight else 1) * len(shipment.loads), most)


def work_for_many_orders(shipment: Shipment) -> float:
    """Only a share-out of everything can gather those, so it gets its work before the other operators."""
    loads = shipment.free
    is_needed = len(loads) >= _MANY and group_spills(shipment.job, [stowage.counts for stowage in loads])
    return _WORK * len(loads) if is_needed else 0.0


def share_all(bench: Workbench) -> Iterator[Shipment | None]:
    """As `share_again`, but only until that has gained."""
    before = bench.best
    for candidate in share_again(bench):
        yield candidate
        if bench.best is not before:
            return


def share_again(bench: Workbench) -> Iterator[Shipment | None]:
    """Releases all the containers, and shares their cargo out on paper."""
    for _ in range(_SHARE_OUTS):
        if len(bench.best.free) > 1 and is_scattered(bench.best):
            yield from _shared_again(bench, bench.best.free)


def share_a_few(bench: Workbench) -> Iterator[Shipment | None]:
    """Releases two containers that have the same parcel, and at times the emptiest as well."""
    failures = 0
    while failures < _PATIENCE * len(bench.best.free) and is_scattered(before := bench.best):
        holders = (
            [stowage for stowage in before.free if parcel.keys() & stowage.counts.keys()]
            for parcel in parcels_of(bench.job, loaded(before.free))
        )
        if not (split := [loads for loads in holders if len(loads) > 1]):
            return
        loads = split[bench.random.integers(len(split))]
        few = [loads[index] for index in bench.random.choice(len(loads), 2, replace=False)]
        if (
            emptiest := min(before.free, key=lambda each: each.fill)
        ) not in few and bench.random.random() < 0.5:
            few.append(emptiest)
        yield from _shared_again(bench, few)
        failures = failures + 1 if bench.best is before else 0


def _shared_again(bench: Workbench, old: Sequence[Stowage]) -> Iterator[Shipment | None]:
    before, mix = bench.best, tuple(stowage.kind for stowage in old)
    for loads in shared_out(bench, loaded(old), mix, [stowage.counts for stowage in old], starts=1):
        yield before.exchanging(old, loads) if loads else None


def swap_lines(bench: Workbench) -> Iterator[Shipment | None]:
    """One container gives another its part of a line, and takes as much of a line that both have as well."""
    job, tried = bench.job, Counter[tuple[Stowage, Stowage, int, int]]()
    while not is_restricted(job, job.cargo):
        loads = list(dict.fromkeys(bench.best.free))
        some = [loads[index] for index in bench.random.permutation(len(loads))[:_MOST_COMPARED]]
        swaps = [
            (giver, taker, given, taken)
            for giver, taker in permutations(some, 2)
            for given, taken in permutations(sorted(giver.counts.keys() & taker.counts.keys()), 2)
            if tried[giver, taker, given, taken] < _PATIENCE
        ]
        if not swaps:
            return
        giver, taker, given, taken = swap = swaps[bench.random.integers(len(swaps))]
        tried[swap] += 1
        there = Counter({given: giver.counts[given]})
        levelling = (taker.fill - giver.fill) * job.room(giver.kind) * bench.random.uniform(0, 0.5)
        count = round((job.volume(there) + levelling) / job.volume(Counter([taken])))
        back = Counter({taken: count}) & taker.counts
        shares = {giver: giver.counts - there + back, taker: taker.counts - back + there}
        loads = [proof(bench, old.kind, share, bench.effort.until(0.2)) for old, share in shares.items()]
        is_whole = loaded(loads) == loaded(shares)
        yield bench.best.exchanging(shares, loads) if is_whole else None


def cut_a_chain(bench: Workbench) -> Iterator[Shipment | None]:
    """Puts the lines in a row, group by group, and cuts it into loads. The best of many rows are tried."""
    job, old = bench.job, bench.best.free
    mix, cargo = [stowage.kind for stowage in old], loaded(old)
    if len(old) < 2 or len(cargo) > _MOST_CHAINED or is_restricted(job, cargo):
        return
    chains = [_cut(job, _row(bench, cargo), mix) for _ in range(_CHAINS)]
    chains.sort(key=lambda shares: (group_spills(job, shares), untidiness(job, mix, shares)))
    distinct = {frozenset(frozenset(share.items()) for share in shares): shares for shares in chains}
    for shares in list(distinct.values())[:_CHAINS_TRIED]:
        loads: list[Stowage] = []
        for kind, share in zip(mix, shares, strict=True) if is_scattered(bench.best) else ():
            loads.append(proof(bench, kind, share, bench.effort.until(0.1)))
            if loads[-1].counts != share:
                break
        yield bench.best.with_free(loads) if loaded(loads) == cargo == loaded(bench.best.free) else None


def _row(bench: Workbench, cargo: Counts) -> Counts:
    parcels, shuffled = parcels_of(bench.job, cargo), bench.random.permutation
    numbers = (
        number for index in shuffled(len(parcels)) for number in shuffled(list(parcels[index])).tolist()
    )
    return Counter({number: cargo[number] for number in numbers})


def _cut(job: Job, row: Counts, mix: list[ContainerType]) -> list[Counts]:
    """Each container gets its share of the volume, give or take a little to end with a line."""
    shares = []
    for index, kind in enumerate(mix):
        room, share = job.room(kind), Counter[int]()
        due = job.volume(row) * room / sum(map(job.room, mix[index:]))
        for number, count in row.items():
            each, missing = job.volume(Counter([number])), due - job.volume(share)
            if missing > _LEEWAY * room or index == len(mix) - 1:
                share[number] = count if count * each < missing + _LEEWAY * room else round(missing / each)
        shares.append(+share)
        row = row - share
    return shares


def parcel_by_parcel(bench: Workbench) -> Iterator[Shipment | None]:
    """Each container finishes what the last began, takes whole parcels, and fills up from the next."""
    for leading, offered in _WINDOWS:
        if len(bench.best.free) < 2 or not is_scattered(bench.best):
            return
        mix, left, loads = [stowage.kind for stowage in bench.best.free], loaded(bench.best.free), []
        job, effort = bench.job.rest(left.copy()), bench.effort_left.part(1 / (2 * len(_WINDOWS)))
        for index, kind in enumerate(mix):
            if job.fullness(left, mix[index:]) > 1 or effort.expired:
                break
            first = shortlist(job, kind, left, leading, Counter())
            then = shortlist(job, kind, left - first, offered, first)
            if len(first + then) == 1:  # one carton size leaves gaps that another would fill
                others = Counter(
                    {number: count for number, count in left.items() if number not in first + then}
                )
                then += shortlist(job, kind, others, 1 - leading, Counter())
            begun = then & total(parcel for parcel in parcels_of(job, left) if parcel & first)
            phases = [left] if index == len(mix) - 1 else [first, begun, then - begun]
            each = replace(effort.until(1 / (len(mix) - index)), work=effort.work / len(mix))
            loads.append(fill_evenly(bench, kind, phases, dict.fromkeys(left, 1.0), each))
            left = left - loads[-1].counts
        yield None if left else bench.best.with_free(loads)


def give_back(bench: Workbench) -> Iterator[Shipment]:
    """Releases what kept containers were given of parcels that they neither held before nor took whole."""
    shipment, split = bench.best, Counter[int]()
    others: Counts = loaded(shipment.free)
    for stowage in shipment.kept:
        for parcel in parcels_of(bench.job, others + stowage.counts):
            if stowage.emptied.counts.keys().isdisjoint(parcel) and parcel & others:
                split += parcel & stowage.counts
    if split:
        effort = bench.effort_left.until(0.5).quick(10 * QUICK_WORK)
        yield in_turn(bench, filled_up(bench, shipment.kept, loaded(shipment.kept) - split, effort), effort)
