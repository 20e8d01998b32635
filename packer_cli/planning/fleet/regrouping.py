"""Shares the cargo out again among the chosen containers, so that less is split and the weights are alike."""

from collections import Counter
from dataclasses import replace

from packer_cli.planning.fleet.distribution import distribute
from packer_cli.planning.fleet.mixes import Mix
from packer_cli.planning.fleet.packer import Packer
from packer_cli.planning.job import Counts, Fleet, loaded
from packer_cli.planning.merit import merit
from packer_cli.planning.parcels import parcels_of, shortlist, total

_ON_PAPER_UNTIL = 0.6
_TIDY_ENOUGH = 0.02  # for a container, with nothing split: weights within about 5% of a payload of the mean
# For each try at loading in turn: the share of a container that whole parcels get, and the share on offer.
_IN_TURN = ((0.8, 1.15), (0.6, 1.4), (0.3, 2.0))


def regroup(packer: Packer, fleet: Fleet) -> Fleet:
    """The same cargo in the same containers or fewer, and no worse by the objective."""
    job, cargo, mix = packer.job, loaded(fleet), tuple(packed.kind for packed in fleet)
    before = merit(job, fleet)
    if not before.whole_groups and before.tidiness > max(-_TIDY_ENOUGH * len(fleet), -1):
        return fleet
    proved = distribute(packer, cargo, mix, _ON_PAPER_UNTIL, [packed.packing.counts for packed in fleet])
    # Where that left cargo over, the fullest loads stay, and the rest is loaded in turn.
    proved.sort(key=lambda packed: -job.fullness(packed.packing.counts, [packed.kind]))
    new = proved
    for attempt, (leading, offered) in enumerate(_IN_TURN):
        if loaded(new) == cargo or packer.share_spent >= 1:
            break
        settled = proved[: len(proved) // (attempt + 2)]
        others = tuple((Counter(mix) - Counter(packed.kind for packed in settled)).elements())
        share = (1 - packer.share_spent) / (len(_IN_TURN) - attempt)
        new = settled + _in_turn(packer, cargo - loaded(settled), others, leading, offered, share)
    return max(fleet, new, key=lambda each: merit(job, each)) if loaded(new) == cargo else fleet


def _in_turn(packer: Packer, cargo: Counts, mix: Mix, leading: float, offered: float, share: float) -> Fleet:
    """Each container finishes what the last began, takes whole parcels, and fills up from the next."""
    job, left, fleet = packer.job.rest(cargo), cargo.copy(), Fleet()
    effort = packer.effort.part(share)
    for index, kind in enumerate(mix):
        if job.fullness(left, mix[index:]) > 1:
            break
        first = shortlist(job, kind, left, leading, Counter())
        then = shortlist(job, kind, left - first, offered, first)
        if len(first + then) == 1:  # one carton size leaves gaps that another would fill
            others = Counter({number: count for number, count in left.items() if number not in first + then})
            then += shortlist(job, kind, others, 1 - leading, Counter())
        begun = then & total(parcel for parcel in parcels_of(job, left) if parcel & first)
        phases = [left] if index == len(mix) - 1 else [first, begun, then - begun]
        each = replace(effort.until(1 / (len(mix) - index)), work=effort.work / len(mix)).quietly()
        if (packed := packer.fill(kind, phases, dict.fromkeys(left, 1.0), each)).packing.placements:
            fleet.append(packed)
            left -= packed.packing.counts
    return fleet
