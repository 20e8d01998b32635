"""Repacks everything into a cheaper mix, valuing the pieces that were left over higher each time."""

from dataclasses import replace

from packer_cli.planning.fleet.mixes import Mix, cheaper_mixes, roomiest_mix
from packer_cli.planning.fleet.packer import Packer, first_worths, heavy_with_light, repeats
from packer_cli.planning.job import Counts, Fleet, Worths, loaded

_FIRST_WORK, _MOST_WORK, _GROWTH = 0.004, 8.0, 1.5  # for one container
_MIXES_IN_A_ROUND = 3
_CORRECTION = 0.12
# The last containers are packed afresh, as a copy may leave them an awkward remainder.
_NEVER_COPIED = 3


def repack_cheaper(packer: Packer, best: Fleet | None, until: float) -> Fleet | None:
    """The cheapest fleet that takes everything, if any is found before that share of the effort is spent."""
    job, worths, work, attempts = packer.job, first_worths(packer.job), _FIRST_WORK, 0
    while mixes := cheaper_mixes(job, best)[:_MIXES_IN_A_ROUND] if best else [roomiest_mix(job)]:
        for mix in mixes:
            if packer.share_spent >= until or work > _MOST_WORK:
                return best
            affordable = packer.effort.work * (until - packer.share_spent) / len(mix)
            attempts += 1
            fleet = repack(packer, job.cargo, mix, worths, min(work, affordable), mixing=attempts % 3 > 0)
            left = job.cargo - loaded(fleet)
            if not left:
                best = fleet
                break
            for number, count in left.items():
                worths[number] *= 1 + _CORRECTION * (count / job.cargo[number]) ** 0.5
        else:
            work *= _GROWTH
    return best


def repack(packer: Packer, cargo: Counts, mix: Mix, worths: Worths, work: float, *, mixing: bool) -> Fleet:
    """Fill the containers in turn, with that much work for each. Cargo may be left."""
    job, left, fleet = packer.job, cargo.copy(), Fleet()
    for index, kind in enumerate(mix):
        if packer.effort.expired:
            break
        if job.takes[kind].isdisjoint(left):
            continue
        if index < len(mix) - _NEVER_COPIED and fleet and fleet[-1].kind == kind and repeats(fleet[-1], left):
            fleet.append(fleet[-1])
        else:
            effort = replace(packer.effort.part(1 / (len(mix) - index)), work=work).quietly()
            phases = heavy_with_light(job, kind, left) if mixing else [left]
            fleet.append(packer.fill(kind, phases, worths, effort))
        left -= fleet[-1].packing.counts
    return fleet
