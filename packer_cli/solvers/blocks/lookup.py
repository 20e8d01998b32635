"""Tables that let the kernels find and score blocks quickly.

A set of blocks is a row of 64-bit words, one bit a block in the catalog's order, so that one AND
tests 64 blocks.
"""

from typing import NamedTuple

import numpy as np

from packer_cli.solvers.blocks.catalog import Catalog
from packer_cli.solvers.blocks.tuning import Style, Tuning
from packer_cli.solvers.jit import Array
from packer_cli.solvers.tables import UNLIMITED_LAYERS, Tables, record

# What the scan reads of every block, kept small so that it stays in the processor's cache.
# `bears_height` is how high a load of the cargo's mean density it can carry.
BRIEF = record(f4="appeal per_surface bears_height", i4="dx dy dz")
WORD = record(f4="appeal least_volume")  # of its first block; of it and all words before it
# A lot's rows in `affordable`: row first_row + k holds the blocks that need at most k * step pieces.
STOCK = record(i4="first_row rows step layer_column")
STYLE = record(  # see Style and Tuning
    f8="tolerance per_volume",
    f4="across up size flat_faces level",
    i4="fit_shift_x fit_shift_y fit_shift_z gap_shift overhang patience",
    b1="floating both_ends",
)
CONTACT, KEEP, SNUG = range(3)
ON_FLOOR, ON_RIGID, ON_CARTON = range(3)
NO_COLUMN = -1
PHASES = 8  # the exponents of the score change as the container fills
STEPS = 512  # of a table of powers, from 0 to 1

_SIDES = ("dx", "dy", "dz")
_MOST_FIT_ROWS = 512
_MOST_GAPS = 8192
_MOST_STOCK_ROWS = 64
_MOST_STOCK_WORDS = 2_000_000


class Lookup(NamedTuple):
    hold: Array
    lots: Array
    blocks: Array
    parts: Array
    style: Array  # one STYLE
    briefs: Array
    words: Array
    stocks: Array
    fitting: Array  # [axis, length >> shift]: the blocks that may fit in that length
    affordable: Array
    by_stage: Array
    stage_turns: Array
    by_ground: Array  # the blocks that may stand ON_FLOOR, ON_RIGID and ON_CARTON
    usable: Array  # [axis, gap >> shift]: how much of a gap the pieces' sides can add up to
    powers: Array  # [phase, CONTACT or KEEP or SNUG, share * STEPS]


def build_lookup(catalog: Catalog, tuning: Tuning) -> Lookup:
    tables, blocks = catalog.tables, catalog.blocks
    lots, style = tables.lots.take(blocks["lot"]), _style(tables, tuning)
    shifts = style[["fit_shift_x", "fit_shift_y", "fit_shift_z"]].item()
    rows = max(side >> shift for side, shift in zip(tables.room, shifts, strict=True)) + 1
    sides = [blocks[side] >> shift for side, shift in zip(_SIDES, shifts, strict=True)]
    stocks, affordable = _stock_rows(catalog)
    raised = ~lots["floor_only"]
    grounds = np.array([np.ones_like(raised), raised, raised & lots["carton"]], int)
    exponents = np.array([np.linspace(*ends, PHASES) for ends in (tuning.contact, tuning.keep, tuning.snug)])
    shares = np.maximum(np.arange(2 * STEPS + 1), 0.5) / STEPS
    return Lookup(
        hold=tables.hold,
        lots=tables.lots,
        blocks=blocks,
        parts=catalog.parts,
        style=style,
        briefs=_briefs(catalog, tuning),
        words=_words(catalog),
        stocks=stocks,
        fitting=np.array([np.bitwise_or.accumulate(_sets(side, rows)) for side in sides]),
        affordable=affordable,
        by_stage=_sets(lots["stage"], tables.hold["last_stage"][0] + 1),
        stage_turns=tables.lots["turn"][np.unique(tables.lots["stage"], return_index=True)[1]],
        by_ground=np.array([_sets(ground, 2)[1] for ground in grounds]),
        usable=np.array([_usable_gaps(tables, side, style["gap_shift"].item(), tuning) for side in _SIDES]),
        powers=np.ascontiguousarray(shares ** exponents.T[..., None], np.float32),
    )


def in_style(lookup: Lookup, chosen: Style) -> Lookup:
    style, hold = lookup.style.copy(), lookup.hold[0]
    for name in ("both_ends", "across", "up", "size"):
        style[name] = getattr(chosen, name)
    style["overhang"] = chosen.overhang * np.ceil(hold["longest_side"] * min(1 - hold["support"], 0.5))
    return lookup._replace(style=style)


def _style(tables: Tables, tuning: Tuning) -> Array:
    style = np.zeros(1, STYLE)
    for name in ("floating", "tolerance", "flat_faces", "level", "patience"):
        style[name] = getattr(tuning, name)
    for axis, side in zip("xyz", tables.room, strict=True):
        style[f"fit_shift_{axis}"] = _shift(side, _MOST_FIT_ROWS)
    style["gap_shift"], style["per_volume"] = _shift(max(tables.room), _MOST_GAPS), 1 / tables.room.volume
    return style


def _shift(side: int, most: int) -> int:
    return (side // most).bit_length()


def _sets(rows: Array, count: int, members: Array | None = None, words: int | None = None) -> Array:
    """`count` sets, with each member in the one that `rows` names. All blocks are members by default."""
    members = np.arange(len(rows)) if members is None else members
    sets = np.zeros((count, words or (len(rows) + 63) // 64), np.int64)
    np.bitwise_or.at(sets, (rows, members >> 6), np.int64(1) << (members & 63))
    return sets


def _briefs(catalog: Catalog, tuning: Tuning) -> Array:
    blocks, height = catalog.blocks, catalog.tables.room.z
    briefs = np.zeros(len(blocks), BRIEF)
    dx, dy, dz = (blocks[side].astype(float) for side in _SIDES)
    briefs["dx"], briefs["dy"], briefs["dz"], briefs["appeal"] = dx, dy, dz, catalog.appeal
    briefs["per_surface"] = STEPS / 2 / (tuning.flat_faces * dx * dy + (dx + dy) * dz)
    pressure = max(catalog.tables.hold["pressure_per_height"][0], 1e-30)
    briefs["bears_height"] = height if tuning.floating else np.clip(blocks["bearing"] / pressure, 0, height)
    return briefs


def _words(catalog: Catalog) -> Array:
    starts = np.arange(0, len(catalog.blocks), 64)
    words = np.zeros(len(starts), WORD)
    words["appeal"] = catalog.appeal[starts]
    least = np.minimum.accumulate(np.minimum.reduceat(catalog.blocks["volume"], starts))
    words["least_volume"] = least * 0.9999  # so that rounding to 32 bits never hides an exact fit
    return words


def _stock_rows(catalog: Catalog) -> tuple[Array, Array]:
    """Rows may be coarse or missing, as the scan checks a block's pieces before it takes the block."""
    lots, words = catalog.tables.lots, (len(catalog.blocks) + 63) // 64
    stocks = np.zeros(len(lots), STOCK)
    limited = lots["max_layers"] < UNLIMITED_LAYERS
    stocks["layer_column"] = NO_COLUMN
    stocks["layer_column"][limited] = np.unique(lots["line"][limited], return_inverse=True)[1]
    block, slot = np.nonzero(np.arange(catalog.parts.shape[1]) < catalog.blocks["parts"][:, None])
    lot, count = catalog.parts["lot"][block, slot], catalog.parts["count"][block, slot]
    most_needed = np.ones(len(lots), np.int32)
    np.maximum.at(most_needed, lot, count)
    most_rows = min(_MOST_STOCK_ROWS, _MOST_STOCK_WORDS // (len(lots) * words))
    stocks["step"] = -(-most_needed // max(most_rows, 1))
    if not most_rows:
        return stocks, np.zeros((0, words), np.int64)
    stocks["rows"] = -(-most_needed // stocks["step"])
    ends = np.cumsum(stocks["rows"])
    stocks["first_row"] = ends - stocks["rows"]
    too_many = _sets(stocks["first_row"][lot] + (count - 1) // stocks["step"][lot], ends[-1], block, words)
    for start, end in zip(stocks["first_row"].tolist(), ends.tolist(), strict=True):
        too_many[start:end] = np.bitwise_or.accumulate(too_many[start:end][::-1])[::-1]
    return stocks, ~too_many


def _usable_gaps(tables: Tables, side: str, shift: int, tuning: Tuning) -> Array:
    count, quantities = (max(tables.room) >> shift) + 1, tables.lots["quantity"]
    sums = _sums_of(np.unique(np.maximum(tables.usable_shapes[side] >> shift, 1)).tolist(), count)
    filled = np.maximum.accumulate(np.arange(count) * sums) << shift
    shortest = np.where(tables.shapes[side] > 0, tables.shapes[side], count << shift).min(axis=1) >> shift
    short_enough = np.cumsum(np.bincount(shortest, quantities, count)) / quantities.sum()
    slack = tuning.slack * np.average(np.cbrt(tables.piece_volumes), weights=quantities)
    usable: Array = np.maximum(filled * short_enough**tuning.scarce - slack, 0).astype(np.float32)
    return usable


def _sums_of(steps: list[int], count: int) -> Array:
    """Which numbers below `count` are sums of the steps: a knapsack on the bits of one integer."""
    sums, in_range = 1, (1 << count) - 1
    for step in steps:
        while step < count:
            sums |= (sums << step) & in_range
            step *= 2
    return np.unpackbits(np.frombuffer(sums.to_bytes(count // 8 + 1, "little"), np.uint8), bitorder="little")[
        :count
    ]
