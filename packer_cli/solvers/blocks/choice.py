"""Which blocks suit a site best.

A block's score is its appeal, times a power of the share of its surface that touches something, times
a power of the share of the site that stays usable. Blocks are scanned in falling order of appeal, so the
scan ends as soon as no later one can win.
"""

import numpy as np

from packer_cli.solvers.blocks.lookup import ON_FLOOR, PHASES, STEPS, Lookup
from packer_cli.solvers.blocks.rules import is_in_stock, may_stand, put_in_corner, supported_share
from packer_cli.solvers.blocks.site import survey
from packer_cli.solvers.blocks.state import Bench, State
from packer_cli.solvers.jit import Array, Record, copy, inline, lowest_bit

_ZERO, _ONE, _STEPS = np.float32(0), np.float32(1), np.float32(STEPS)


@inline
def rank_blocks(lookup: Lookup, state: State, bench: Bench, ground: int, ranked: Array) -> int:
    """Fill `ranked` with the best moves at the site, best first, and return how many there are."""
    style, head, site, fitting = lookup.style[0], state.head[0], bench.site[0], lookup.fitting
    fit_x, fit_y = fitting[0, site.long >> style.fit_shift_x], fitting[1, site.wide >> style.fit_shift_y]
    fit_z, allowed = fitting[2, site.high >> style.fit_shift_z], lookup.by_ground[ground]
    # A block shorter than these cannot touch anything at its far end.
    tight_x, tight_y = int(site.long / (1 + style.tolerance)), int(site.wide / (1 + style.tolerance))
    tight_z = int(site.high / (1 + style.tolerance))
    short_x = fitting[0, max((tight_x >> style.fit_shift_x) - 1, 0)]
    short_y = fitting[1, max((tight_y >> style.fit_shift_y) - 1, 0)]
    short_z = fitting[2, max((tight_z >> style.fit_shift_z) - 1, 0)]
    powers = lookup.powers[min(int(head.volume * style.per_volume * PHASES), PHASES - 1)]
    volume = np.float32(site.long) * np.float32(site.wide) * np.float32(site.high)
    per_volume, flat_faces, reach = _STEPS / volume, np.float32(style.flat_faces), np.float32(style.reach)
    patience = style.patience * len(ranked)
    found, to_beat, surveyed, work = 0, -_ONE, False, 0
    first = word = _first_word(lookup.words, volume)
    for word in range(first, len(lookup.words)):
        bits = state.alive[word] & fit_x[word] & fit_y[word] & fit_z[word] & allowed[word]
        if not bits:
            continue
        if lookup.words[word].appeal * reach <= to_beat or (work > patience and found == len(ranked)):
            break
        if lookup.words[word].appeal * powers[0, STEPS // 2] <= to_beat:
            bits &= ~(short_x[word] & short_y[word] & short_z[word])
        while bits:
            index = word * 64 + lowest_bit(bits)
            bits &= bits - 1
            brief = lookup.briefs[index]
            work += 3
            if (brief.dx > site.long) | (brief.dy > site.wide) | (brief.dz > site.high):
                continue
            dx, dy, dz = np.float32(brief.dx), np.float32(brief.dy), np.float32(brief.dz)
            far_x, far_y, far_z = brief.dx >= tight_x, brief.dy >= tight_y, brief.dz >= tight_z
            most = dy * dz * np.float32(1 + far_x) + dx * dz * np.float32(1 + far_y)
            most += dx * dy * flat_faces * np.float32(1 + far_z)
            per_surface = brief.per_surface * _STEPS
            at_best = powers[0, np.int32(most * per_surface)]
            if brief.appeal * at_best <= to_beat:
                continue
            use_x = lookup.usable[0, (site.long - brief.dx) >> style.gap_shift]
            use_y = lookup.usable[1, (site.wide - brief.dy) >> style.gap_shift]
            use_z = min(lookup.usable[2, (site.high - brief.dz) >> style.gap_shift], brief.bears_height)
            above = use_z * brief.top_use
            kept = (dx + use_x) * (dy + use_y) * (dz + use_z) - dx * dy * (use_z - above)
            score = brief.appeal * powers[1, np.int32(kept * per_volume)]
            claimed = (
                (np.float32(site.long) - use_x)
                * (np.float32(site.wide) - use_y)
                * (np.float32(site.high) - above)
            )
            score *= powers[2, np.int32(dx * dy * dz * _STEPS / claimed)]
            work += 3
            if score * at_best <= to_beat:
                continue
            if not surveyed:
                survey(lookup.hold[0], style, bench, head)
                surveyed = True
            level = np.float32(style.level)
            contact = _contact(bench, 0, far_x, dx, dy, dz, level) + _contact(
                bench, 2, far_y, dy, dx, dz, level
            )
            contact += _contact(bench, 4, far_z, dz, dx, dy, _ZERO) * flat_faces
            score *= powers[0, min(np.int32(contact * per_surface), 2 * STEPS)]
            work += 12
            if score > to_beat:
                work += 10
                found = _consider(lookup, state, bench, index, score, ranked, found)
                if found == len(ranked):
                    to_beat = np.float32(ranked[found - 1].score)
    head.work += 20 + work + ((word - first) >> 1)
    return found


@inline
def _first_word(words: Array, volume: float) -> int:
    """No block in an earlier word is small enough."""
    low, high = 0, len(words)
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if words[middle].least_volume > volume else (low, middle)
    return low


@inline
def _contact(
    bench: Bench, near_face: int, far_too: bool, side: float, p: float, q: float, level: float
) -> float:
    """The area that a block touches on its two p by q faces. A neighbour of equal height counts for more."""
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
    lookup: Lookup, state: State, bench: Bench, index: int, score: float, ranked: Array, found: int
) -> int:
    """Put a block among the ranked moves if the rules allow it. Returns how many there are now."""
    if not is_in_stock(lookup, state, index):
        state.alive[index >> 6] &= ~(1 << (index & 63))
        return found
    site, block, box = bench.site[0], lookup.blocks[index], bench.site[1]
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
