"""Takes pieces off a load until its axles hold, where no arrangement of them all will do."""

from collections.abc import Collection, Sequence

import numpy as np

from packer_cli.geometry.contacts import resting_contacts
from packer_cli.model.plan import Load, Placement
from packer_cli.planning.lorry.axles import Axles


def trimmed(
    load: Load, axles: Axles, fixed: Collection[Placement], worths: Sequence[tuple[int, float]]
) -> list[Placement]:
    """Nothing moves. `worths` has each piece's priority and value; the least important pieces go first.

    Only fixed pieces that break a limit by themselves can leave it broken.
    """
    masses, moments = axles.of_pieces(load.placements)
    priority, value = np.array(worths).T
    upper, lower, _ = resting_contacts(load)
    is_movable = np.array([piece not in fixed for piece in load.placements])
    aboard, taken = np.ones(len(masses), bool), []
    while excess := axles.excess(mass := aboard @ masses, moment := aboard @ moments):
        is_free = aboard & is_movable
        is_free[lower[aboard[upper]]] = False
        if not len(free := np.flatnonzero(is_free)):
            break
        relief = (excess - axles.excess(mass - masses[free], moment - moments[free])) / value[free]
        taken.append(free[np.lexsort((relief, priority[free] * (relief > 0), relief > 0))[-1]])
        aboard[taken[-1]] = False
    for index in reversed(taken):  # an early one may have become needless
        aboard[index] = True
        aboard[index] = aboard[lower[upper == index]].all() and not axles.excess(
            aboard @ masses, aboard @ moments
        )
    return [piece for piece, stays in zip(load.placements, aboard, strict=True) if stays]
