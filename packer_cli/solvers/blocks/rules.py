"""The rules that a block must meet at its place.

Top loads are kept as pressures: if no point of a piece's top takes more than its limit divided by its
area, the piece is within its limit however the weight is shared out.
"""

from packer_cli.solvers.blocks.lookup import NO_COLUMN, Lookup
from packer_cli.solvers.blocks.state import Bench, State
from packer_cli.solvers.geometry import rests_on, set_box
from packer_cli.solvers.jit import Record, inline

_ROUNDING = 1e-14


@inline
def is_in_stock(lookup: Lookup, state: State, index: int) -> bool:
    """Whether the pieces are there and the payload allows them. Once false, it stays false."""
    block = lookup.blocks[index]
    for k in range(block.parts):
        if lookup.parts[index, k].count > state.remaining[lookup.parts[index, k].lot]:
            return False
    return bool(state.tally[0].weight + block.weight <= lookup.hold[0].payload)


@inline
def supported_share(site: Record, block: Record) -> float:
    """Of the block's worst-held piece; 0 if that piece's centre is not over the support."""
    over_x, over_y = max(block.dx - site.held_x, 0), max(block.dy - site.held_y, 0)
    if over_x + over_y == 0:
        return 1.0
    if 2 * over_x >= block.foot_x or 2 * over_y >= block.foot_y:
        return 0.0
    return float((1 - over_x / block.foot_x) * (1 - over_y / block.foot_y))


@inline
def put_in_corner(box: Record, site: Record, block: Record) -> None:
    x = site.x2 - block.dx if site.flip_x else site.x1
    y = site.y2 - block.dy if site.flip_y else site.y1
    z = site.z2 - block.dz if site.flip_z else site.z1
    set_box(box, x, y, z, x + block.dx, y + block.dy, z + block.dz)


@inline
def may_stand(lookup: Lookup, bench: Bench, box: Record, block: Record, share: float) -> bool:
    hold, lot = lookup.hold[0], lookup.lots[block.lot]
    if (
        share == 0
        or share + _ROUNDING < hold.support
        or box.z2 > lot.ceiling
        or (lot.floor_only and box.z1 > 0)
    ):
        return False
    if not (hold.stack_rules or hold.turns):
        return True
    column = lookup.stocks[block.lot].layer_column
    for position in range(bench.site[0].touching):
        index = bench.touching[position]
        other = bench.placed[index]
        if rests_on(box, other):
            if not _may_rest(lot, lookup.lots[other.lot]) or block.pressure > other.bearing * share:
                return False
            if column != NO_COLUMN and bench.layers[index, column] + block.nz > lot.max_layers:
                return False
        # Sliding under an overhang would change how its weight is shared out.
        elif rests_on(other, box) and (hold.stack_limits or not _may_rest(lookup.lots[other.lot], lot)):
            return False
    return True


@inline
def _may_rest(upper: Record, lower: Record) -> bool:
    return bool(lower.top_load >= 0 and (upper.carton or not lower.carton) and lower.turn <= upper.turn)


@inline
def inherit_limits(lookup: Lookup, bench: Bench, head: Record, block: Record, share: float) -> None:
    """Work out what the newest block may still carry, and how many layers lie under its top."""
    new, layers = bench.placed[head.placed], bench.layers
    for column in range(layers.shape[1]):
        layers[head.placed, column] = 0
    head.work += head.placed >> 1
    for index in range(head.placed):
        if rests_on(new, bench.placed[index]):
            new.bearing = min(new.bearing, max(bench.placed[index].bearing * share - block.pressure, 0.0))
            head.work += layers.shape[1] >> 3
            for column in range(layers.shape[1]):
                layers[head.placed, column] = max(layers[head.placed, column], layers[index, column])
    if lookup.stocks[block.lot].layer_column != NO_COLUMN:
        layers[head.placed, lookup.stocks[block.lot].layer_column] += block.nz
