"""Which blocks suit a site best.

A block's score is its appeal times powers of three shares (see Tuning). Blocks are scanned in falling
order of appeal, so the scan ends as soon as no later one is likely to win.
"""

from typing import Any, TypeAlias

import numpy as np

from packer_cli.solvers.blocks.lookup import CONTACT, KEEP, PHASES, SNUG, STEPS, Lookup
from packer_cli.solvers.blocks.rules import is_in_stock, may_stand, put_in_corner, supported_share
from packer_cli.solvers.blocks.site import survey
from packer_cli.solvers.blocks.state import Bench, State
from packer_cli.solvers.jit import Array, Record, copy, inline, lowest_bit

# Scores are worked out in 32 bits, which is quicker; one plain number would widen a whole expression.
Single: TypeAlias = Any
_ZERO, _ONE, _STEPS = np.float32(0), np.float32(1), np.float32(STEPS)


@inline
def rank_blocks(lookup: Lookup, state: State, bench: Bench, ground: int, ranked: Array) -> int:
    """Fill `ranked` with the best moves at the site, best first, and return how many there are."""
    style, head, site = lookup.style[0], state.head[0], bench.site[0]
    fit_x, fit_y, fit_z = _fitting(lookup, site.long, site.wide, site.high, 0)
    short_x, short_y, short_z = _fitting(lookup, site.tight_x, site.tight_y, site.tight_z, 1)
    allowed, patience = lookup.by_ground[ground], style.patience * len(ranked)
    powers = lookup.powers[min(int(head.volume * style.per_volume * PHASES), PHASES - 1)]
    volume = np.float32(site.long) * np.float32(site.wide) * np.float32(site.high)
    found, to_beat, surveyed, work = 0, -_ONE, False, 0
    first = word = _first_word(lookup.words, volume)
    for word in range(first, len(lookup.words)):
        bits = state.alive[word] & fit_x[word] & fit_y[word] & fit_z[word] & allowed[word]
        if not bits:
            continue
        if lookup.words[word].appeal <= to_beat or (work > patience and found == len(ranked)):
            break
        if lookup.words[word].appeal * powers[CONTACT, STEPS // 2] <= to_beat:
            bits &= ~(
                short_x[word] & short_y[word] & short_z[word]
            )  # these touch with half their faces at most
        while bits:
            index = word * 64 + lowest_bit(bits)
            bits &= bits - 1
            brief = lookup.briefs[index]
            work += 5
            if (brief.dx > site.long) | (brief.dy > site.wide) | (brief.dz > site.high):
                continue
            score = brief.appeal * _use_of_space(lookup, site, brief, powers, _STEPS / volume)
            if score * powers[CONTACT, _most_contact(style, site, brief)] <= to_beat:
                continue
            if not surveyed:
                survey(lookup.hold[0], style, bench, head)
                surveyed = True
            score *= powers[CONTACT, _contact(style, bench, brief)]
            work += 12
            if score > to_beat:
                work += 10
                found = _consider(lookup, state, bench, index, score, ranked, found)
                if found == len(ranked):
                    to_beat = np.float32(ranked[found - 1].score)
    head.work += 20 + work + ((word - first) >> 1)
    return found


@inline
def _fitting(lookup: Lookup, x: int, y: int, z: int, rows_less: int) -> tuple[Array, Array, Array]:
    style = lookup.style[0]
    return (
        lookup.fitting[0, max((x >> style.fit_shift_x) - rows_less, 0)],
        lookup.fitting[1, max((y >> style.fit_shift_y) - rows_less, 0)],
        lookup.fitting[2, max((z >> style.fit_shift_z) - rows_less, 0)],
    )


@inline
def _first_word(words: Array, volume: Single) -> int:
    """No block in an earlier word is small enough."""
    low, high = 0, len(words)
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if words[middle].least_volume > volume else (low, middle)
    return low


@inline
def _use_of_space(lookup: Lookup, site: Record, brief: Record, powers: Array, per_volume: Single) -> Single:
    """The two factors that depend on how much of the gaps beside and above a block can still be used."""
    shift = lookup.style[0].gap_shift
    dx, dy, dz = np.float32(brief.dx), np.float32(brief.dy), np.float32(brief.dz)
    use_x = lookup.usable[0, (site.long - brief.dx) >> shift]
    use_y = lookup.usable[1, (site.wide - brief.dy) >> shift]
    use_z = min(lookup.usable[2, (site.high - brief.dz) >> shift], brief.bears_height)
    kept = (dx + use_x) * (dy + use_y) * (dz + use_z)
    claimed = (
        (np.float32(site.long) - use_x) * (np.float32(site.wide) - use_y) * (np.float32(site.high) - use_z)
    )
    snug = min(dx * dy * dz * _STEPS / claimed, _STEPS)
    return powers[KEEP, np.int32(kept * per_volume)] * powers[SNUG, np.int32(snug)]


@inline
def _most_contact(style: Record, site: Record, brief: Record) -> Any:
    """In steps of the surface: the three faces in the corner, and those near the site's far ends."""
    dx, dy, dz = np.float32(brief.dx), np.float32(brief.dy), np.float32(brief.dz)
    area = dy * dz * np.float32(1 + (brief.dx >= site.tight_x))
    area += dx * dz * np.float32(1 + (brief.dy >= site.tight_y))
    area += dx * dy * np.float32(1 + (brief.dz >= site.tight_z)) * style.flat_faces
    return np.int32(area * brief.per_surface)


@inline
def _contact(style: Record, bench: Bench, brief: Record) -> Any:
    """In steps of the surface."""
    site, dx, dy, dz = bench.site[0], np.float32(brief.dx), np.float32(brief.dy), np.float32(brief.dz)
    area = _touched(bench, 0, brief.dx >= site.tight_x, dx, dy, dz, style.level)
    area += _touched(bench, 2, brief.dy >= site.tight_y, dy, dx, dz, style.level)
    area += _touched(bench, 4, brief.dz >= site.tight_z, dz, dx, dy, _ZERO) * style.flat_faces
    return np.int32(min(area * brief.per_surface, _STEPS + _STEPS))


@inline
def _touched(
    bench: Bench, near_face: int, far_too: bool, side: Single, p: Single, q: Single, level: Single
) -> Single:
    """The area that a block touches with its two p by q faces."""
    area = _ZERO
    for face in range(near_face, near_face + 1 + far_too):
        for k in range(bench.patch_counts[face]):
            patch = bench.patches[face, k]
            shared = max(min(patch.p2, p) - patch.p1, _ZERO) * max(min(patch.q2, q) - patch.q1, _ZERO)
            shared *= _ONE + level if patch.q2 == q else _ONE
            area += shared if side >= patch.least else _ZERO
    return area


@inline
def _consider(
    lookup: Lookup, state: State, bench: Bench, index: int, score: Single, ranked: Array, found: int
) -> int:
    """Put a block among the ranked moves if the rules allow it. Returns how many there are now."""
    if not is_in_stock(lookup, state, index):
        state.alive[index >> 6] &= ~(1 << (index & 63))
        return found
    site, block, box = bench.site[0], lookup.blocks[index], bench.scratch_box[0]
    share = supported_share(site, block)
    put_in_corner(box, site, block)
    if not may_stand(lookup, bench, box, block, share):
        return found
    slot = min(found, len(ranked) - 1)
    while slot and ranked[slot - 1].score < score:
        copy(ranked[slot], ranked[slot - 1])
        slot -= 1
    move = ranked[slot]
    move.score, move.share, move.block, move.closed = score, share, index, state.head[0].closed
    move.x, move.y, move.z, move.roof = box.x1, box.y1, box.z1, site.z2
    move.flip_x, move.flip_y, move.flip_z = site.flip_x, site.flip_y, site.flip_z
    return min(found + 1, len(ranked))
