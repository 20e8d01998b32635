"""A slab is a part of a load between two cuts that cross no piece: a wall along its length, a lane across."""

import numpy as np

from packer_cli.geometry.boxes import Ints


def cut_into_slabs(starts: Ints, ends: Ints) -> list[Ints]:
    """The pieces of each slab, from the origin on, given where each piece starts and ends on one axis."""
    order = np.argsort(starts, kind="stable")
    is_clear = starts[order][1:] >= np.maximum.accumulate(ends[order])[:-1]
    return np.split(order, np.flatnonzero(is_clear) + 1)
