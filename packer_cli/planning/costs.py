"""What each container type costs the fleet search."""

from collections.abc import Sequence

from packer_cli.model.container import ContainerType

_LEAST_COST = 1e-4  # above 0, so that no more free containers are used than are needed
# With no costs given, the smallest type is at most this much cheaper than the largest. So small a rebate
# makes up for one more container only in a fleet of over a thousand.
_REBATE = 1e-3


def relative_costs(kinds: Sequence[ContainerType]) -> dict[ContainerType, float]:
    """In units of the dearest type. With no costs given: the fewest containers, then the least volume.

    Among types that have a cost, one without is priced by its volume, at the others' rate.
    """
    if all(kind.cost is None for kind in kinds):
        largest = max((kind.size.volume for kind in kinds), default=1)
        return {kind: 1 - _REBATE * (1 - kind.size.volume / largest) for kind in kinds}
    priced = [kind for kind in kinds if kind.cost]
    rate = sum(kind.cost or 0 for kind in priced) / sum(kind.size.volume for kind in priced) if priced else 1
    costs = {kind: rate * kind.size.volume if kind.cost is None else kind.cost for kind in kinds}
    dearest = max(costs.values()) or 1.0
    return {kind: max(cost / dearest, _LEAST_COST) for kind, cost in costs.items()}
