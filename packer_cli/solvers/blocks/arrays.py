"""The simplest blocks: nx by ny by nz pieces of one lot, all in one rotation."""

from packer_cli.solvers.jit import Array, Record, inline, kernel
from packer_cli.solvers.tables import WEIGHT_SLACK, record

NOT_JOINED = -1
BLOCK = record(
    f8="volume value weight mass moment_x moment_y"  # moments are about the block's origin
    " pressure bearing",  # kg on a unit of area: the most under its base, and the most its top may take
    i8="contents",  # a hash of its pieces
    i4="dx dy dz pieces parts"
    " top_x top_y"  # the rectangle from its origin that is flat at its full height
    " foot_x foot_y"  # no piece at its base is shorter or narrower
    " lot shape nx ny nz"  # of an array; a join has those of its first half
    " axis first second",  # of a join: two blocks, the second further along the axis
)
PART = record(i4="lot count")
MOST_PARTS = 8


@kernel
def list_arrays(hold: Record, lots: Array, shapes: Array, longest: int, spacing: float, blocks: Array) -> int:
    """Write as many arrays as `blocks` holds, and return how many there are.

    Along each axis the counts run from 1 to the most that fit, in steps of the factor `spacing`. Only
    an array that is one piece deep is longer than `longest`.
    """
    count = 0
    for index in range(len(lots)):
        lot = lots[index]
        for which in range(lot.shapes):
            shape = shapes[index, which]
            most = int(min(lot.quantity, hold.payload / lot.weight)) if lot.weight else lot.quantity
            nz = 1
            while nz:
                ny = 1
                while ny:
                    nx = 1
                    while nx:
                        if count < len(blocks):
                            block = blocks[count]
                            block.lot, block.shape, block.nx, block.ny, block.nz = index, which, nx, ny, nz
                            _describe(block, lot, shape)
                        count += 1
                        nx = _next_count(nx, min(longest // shape.dx, most // (ny * nz)), spacing)
                    ny = _next_count(ny, min(hold.width // shape.dy, most // nz), spacing)
                nz = _next_count(nz, min(_most_layers(lot, shape), most), spacing)
    return count


@inline
def _next_count(count: int, most: int, spacing: float) -> int:
    return 0 if count >= most else min(max(count + 1, int(count * spacing)), most)


@inline
def _most_layers(lot: Record, shape: Record) -> int:
    if lot.floor_only or lot.top_load < 0:
        return 1
    by_strength = 1 + (lot.top_load + WEIGHT_SLACK) / lot.weight if lot.weight else lot.max_layers
    return int(min(lot.ceiling // shape.dz, lot.max_layers, by_strength))


@inline
def _describe(block: Record, lot: Record, shape: Record) -> None:
    pieces = block.nx * block.ny * block.nz
    block.dx, block.dy, block.dz = block.nx * shape.dx, block.ny * shape.dy, block.nz * shape.dz
    block.top_x, block.top_y, block.foot_x, block.foot_y = block.dx, block.dy, shape.dx, shape.dy
    block.pieces, block.parts, block.axis = pieces, 1, NOT_JOINED
    block.volume = float(block.dx) * block.dy * block.dz
    block.value, block.weight, block.mass = pieces * lot.value, pieces * lot.weight, pieces * lot.mass
    block.moment_x, block.moment_y = block.mass * block.dx / 2, block.mass * block.dy / 2
    area = float(shape.dx) * shape.dy
    block.pressure = block.nz * lot.weight / area
    block.bearing = (lot.top_load + WEIGHT_SLACK - (block.nz - 1) * lot.weight) / area
