"""Repacks a fleet's unbalanced containers. Once the fleet is chosen, the fill that this costs is free."""

from packer_cli.planning.balancing import can_be_balanced
from packer_cli.planning.fleet.packer import Packer, first_worths
from packer_cli.planning.fleet.repack_cheaper import repack
from packer_cli.planning.job import Fleet, loaded

# For each try: the work for one container, and what fill counts for beside the solvers' price of imbalance.
_TRIES = ((0.02, 0.15), (0.04, 0.4), (0.08, 0.1), (0.15, 0.25))
_MOST_WORK = 1.0  # of one try


def rebalance_fleet(packer: Packer, fleet: Fleet) -> Fleet:
    """The same cargo in the same containers or fewer, with no more of them unbalanced."""
    job, is_steady = packer.job, _balanced_loads(packer, fleet)
    for number, (work, weight_of_fill) in enumerate(_TRIES):
        if all(is_steady) or len(fleet) == 1 or packer.effort.expired:
            break
        emptiest = min(
            range(len(fleet)), key=lambda i: job.fullness(fleet[i].packing.counts, [fleet[i].kind])
        )
        again = [index for index, steady in enumerate(is_steady) if not steady and index != emptiest] + [
            emptiest
        ]
        cargo, mix = loaded([fleet[index] for index in again]), tuple(fleet[index].kind for index in again)
        worths = {line: worth * weight_of_fill for line, worth in first_worths(job).items()}
        new = repack(packer, cargo, mix, worths, min(work, _MOST_WORK / len(mix)), mixing=number % 2 == 1)
        new_steady = _balanced_loads(packer, new)
        if loaded(new) == cargo and new_steady.count(False) < is_steady.count(False):
            kept = sorted(set(range(len(fleet))).difference(again))
            fleet = [fleet[index] for index in kept] + new
            is_steady = [is_steady[index] for index in kept] + new_steady
    return fleet


def _balanced_loads(packer: Packer, fleet: Fleet) -> list[bool]:
    distinct = {id(packed): packed for packed in fleet}
    verdicts = {key: can_be_balanced(packer.job, packed) for key, packed in distinct.items()}
    return [verdicts[id(packed)] for packed in fleet]
