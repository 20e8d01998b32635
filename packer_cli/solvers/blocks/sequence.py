"""Keeps the placed blocks in an order in which they can be loaded through the door."""

from packer_cli.solvers.blocks.state import Counters
from packer_cli.solvers.geometry import must_precede
from packer_cli.solvers.jit import subroutine
from packer_cli.solvers.records import Array, Table
from packer_cli.solvers.rows import Placed


@subroutine
def join_order(order: Array, placed: Table[Placed], counters: Counters, followers: Array) -> bool:
    """Find the newest block a place in the order. False if some block must come both before and after it.

    The block goes after the last one that it must follow. Of those up to there, all that must follow it,
    directly or not, move behind it.
    """
    new, end = placed[counters.placed], counters.placed
    while end and not must_precede(placed[order[end - 1]], new):
        end -= 1
    counters.work += counters.placed
    count = 0
    for position in range(end):
        other = placed[order[position]]
        follows, k = must_precede(new, other), count
        while k and not follows:
            k -= 1
            follows = must_precede(placed[followers[k]], other)
        counters.work += count - k
        if follows:
            if must_precede(other, new):
                return False
            followers[count] = order[position]
            count += 1
    for position in range(counters.placed, end, -1):
        order[position] = order[position - 1]
    moved = 0
    for position in range(end):
        if moved < count and order[position] == followers[moved]:
            moved += 1
        else:
            order[position - moved] = order[position]
    order[end - count] = counters.placed
    for k in range(count):
        order[end - count + 1 + k] = followers[k]
    return True
