"""Repacks a fleet's unbalanced containers. Once the fleet is chosen, the fill that this costs is free."""

from packer_cli.planning.balancing import can_be_balanced
from packer_cli.planning.fleet.packer import Packer, first_worths
from packer_cli.planning.fleet.repack_cheaper import repack
from packer_cli.planning.job import Fleet, Job, Packed, loaded
from packer_cli.planning.merit import merit

# For each try: the work for one container, and what fill counts for beside the solvers' price of imbalance.
_TRIES = ((0.02, 0.15), (0.04, 0.4), (0.08, 0.1), (0.15, 0.25))
_MOST_WORK = 1.0  # of one try
_ROOMY = 0.7  # of the room; finishing balances a load under this by itself


def rebalance_fleet(packer: Packer, fleet: Fleet) -> Fleet:
    """The same cargo in the same containers or fewer, with no more of them unbalanced."""
    fleet = _each_afresh(packer, fleet)
    job, is_balanced = packer.job, _balanced_loads(packer, fleet)
    for number, (work, weight_of_fill) in enumerate(_TRIES):
        if all(is_balanced) or len(fleet) == 1 or packer.effort.expired:
            break
        emptiest = min(
            range(len(fleet)), key=lambda i: job.fullness(fleet[i].packing.counts, [fleet[i].kind])
        )
        again = [index for index, balanced in enumerate(is_balanced) if not balanced and index != emptiest]
        again.append(emptiest)  # its spare room lets the others be less full
        cargo, mix = loaded([fleet[index] for index in again]), tuple(fleet[index].kind for index in again)
        worths = {line: worth * weight_of_fill for line, worth in first_worths(job).items()}
        new = repack(packer, cargo, mix, worths, min(work, _MOST_WORK / len(mix)), mixing=number % 2 == 1)
        new_balanced = _balanced_loads(packer, new)
        kept = sorted(set(range(len(fleet))).difference(again))
        other = [fleet[index] for index in kept] + new
        splits_no_group = merit(job, other).whole_groups >= merit(job, fleet).whole_groups
        if loaded(new) == cargo and new_balanced.count(False) < is_balanced.count(False) and splits_no_group:
            fleet, is_balanced = other, [is_balanced[index] for index in kept] + new_balanced
    return fleet


def _each_afresh(packer: Packer, fleet: Fleet) -> Fleet:
    """Packs each unbalanced container again with its own cargo, so that nothing more is split."""
    job, distinct = packer.job, {id(packed): packed for packed in fleet}
    unbalanced = [packed for packed in distinct.values() if not _will_balance(job, packed)]
    for packed in unbalanced:
        cargo = packed.packing.counts
        for work, weight_of_fill in () if packer.effort.expired else _TRIES:
            share = 1 / len(unbalanced)
            effort = packer.effort.until(share / len(_TRIES)).quick(min(work, _MOST_WORK * share))
            new = packer.solve(packed.kind, [cargo], dict.fromkeys(cargo, weight_of_fill), effort)
            if new.packing.counts == cargo and _will_balance(job, new):
                distinct[id(packed)] = new
                break
    return [distinct[id(packed)] for packed in fleet]


def _will_balance(job: Job, packed: Packed) -> bool:
    """Whether the finishing can balance it, by moving its walls or by laying it out again."""
    return job.volume(packed.packing.counts) < _ROOMY * job.room(packed.kind) or can_be_balanced(job, packed)


def _balanced_loads(packer: Packer, fleet: Fleet) -> list[bool]:
    distinct = {id(packed): packed for packed in fleet}
    verdicts = {key: _will_balance(packer.job, packed) for key, packed in distinct.items()}
    return [verdicts[id(packed)] for packed in fleet]
