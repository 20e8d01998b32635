"""Which blocks suit a target best.

A block's score is its appeal times powers of three shares (see Tuning). Blocks are tried in falling
order of appeal. So once a block's appeal is below the best score so far, the rest need not be tried.
"""

from typing import Any

import numpy as np

from packer_cli.solvers.blocks.arrays import Block
from packer_cli.solvers.blocks.flaws import begins_with_a_scrap, count_untidiness, would_topple_at_the_end
from packer_cli.solvers.blocks.lookup import (
    CONTACT,
    FILL_BANDS,
    KEEP,
    SNUG,
    STEPS,
    Lookup,
    Move,
    Outline,
    Steering,
    Word,
)
from packer_cli.solvers.blocks.oversize import fits_when_grown
from packer_cli.solvers.blocks.reach import OUT_OF_REACH, beyond_reach
from packer_cli.solvers.blocks.rules import is_in_stock, may_stand, put_in_corner, supported_share
from packer_cli.solvers.blocks.state import FACE_X, FACE_Y, FACE_Z, Scratch, State, Target, copy_findings
from packer_cli.solvers.blocks.target import survey
from packer_cli.solvers.jit import copy, inline, lowest_bit
from packer_cli.solvers.records import Array, Float32, Table
from packer_cli.solvers.rows import Placed

_ZERO, _ONE, _STEPS = np.float32(0), np.float32(1), np.float32(STEPS)
_STRADDLING = 3.0  # as the costs in Tuning


@inline
def rank_blocks(lookup: Lookup, state: State, scratch: Scratch, ground: int, ranked: Table[Move]) -> int:
    """Fill `ranked` with the best moves at the target, best first, and return how many there are."""
    style, counters, target = lookup.style[0], state.counters[0], scratch.target[0]
    fit_x, fit_y, fit_z = _fitting(lookup, target.long, target.wide, target.high, 0)
    short_x, short_y, short_z = _fitting(lookup, target.tight_x, target.tight_y, target.tight_z, 1)
    allowed, patience = lookup.by_ground[ground], style.patience * len(ranked)
    powers = lookup.powers[min(int(counters.volume * style.per_volume * FILL_BANDS), FILL_BANDS - 1)]
    volume = np.float32(target.long) * np.float32(target.wide) * np.float32(target.high)
    found, to_beat, surveyed, work = 0, -_ONE, False, 0
    first = word = _first_word(lookup.words, volume)
    for word in range(first, len(lookup.words)):
        bits = state.alive[word] & fit_x[word] & fit_y[word] & fit_z[word] & allowed[word]
        if not bits:
            continue
        if lookup.words[word].appeal <= to_beat or (work > patience and found == len(ranked)):
            break
        if lookup.words[word].appeal * powers[CONTACT, STEPS // 2] <= to_beat:
            # Blocks that are short every way touch with half their faces at most.
            bits &= ~(short_x[word] & short_y[word] & short_z[word])
        while bits:
            index = word * 64 + lowest_bit(bits)
            bits &= bits - 1
            outline = lookup.outlines[index]
            work += 5
            if (outline.dx > target.long) | (outline.dy > target.wide) | (outline.dz > target.high):
                continue
            if outline.weighs_height > target.bears_height:
                continue
            score = outline.appeal * _use_of_space(lookup, target, outline, powers, _STEPS / volume)
            if score * powers[CONTACT, _most_contact(style, target, outline)] <= to_beat:
                continue
            if not surveyed:
                survey(lookup.limits[0], style, scratch, counters)
                surveyed = True
            score *= powers[CONTACT, _contact(style, scratch, outline)]
            work += 12
            if score > to_beat:
                work += 10
                found = _consider(lookup, state, scratch, index, score, ranked, found)
                if found == len(ranked):
                    to_beat = np.float32(ranked[found - 1].score)
    counters.work += 20 + work + ((word - first) >> 1)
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
def _first_word(words: Table[Word], volume: Float32) -> int:
    """No block in an earlier word is small enough."""
    low, high = 0, len(words)
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if words[middle].least_volume > volume else (low, middle)
    return low


@inline
def _use_of_space(
    lookup: Lookup, target: Target, outline: Outline, powers: Array, per_volume: Float32
) -> Float32:
    """The two factors that depend on how much of the gaps beside and above a block can still be used."""
    shift = lookup.style[0].gap_shift
    dx, dy, dz = np.float32(outline.dx), np.float32(outline.dy), np.float32(outline.dz)
    use_x = lookup.usable[0, (target.long - outline.dx) >> shift]
    use_y = lookup.usable[1, (target.wide - outline.dy) >> shift]
    bears_height = min(outline.bears_height, target.bears_height - outline.weighs_height)
    use_z = min(lookup.usable[2, (target.high - outline.dz) >> shift], bears_height)
    kept = (dx + use_x) * (dy + use_y) * (dz + use_z)
    claimed = (
        (np.float32(target.long) - use_x)
        * (np.float32(target.wide) - use_y)
        * (np.float32(target.high) - use_z)
    )
    snug = min(dx * dy * dz * _STEPS / claimed, _STEPS)
    return powers[KEEP, np.int32(kept * per_volume)] * powers[SNUG, np.int32(snug)]


@inline
def _most_contact(style: Steering, target: Target, outline: Outline) -> Any:
    """In steps of the surface: the three faces in the corner, and those near the target's far ends."""
    dx, dy, dz = np.float32(outline.dx), np.float32(outline.dy), np.float32(outline.dz)
    area = dy * dz * np.float32(1 + (outline.dx >= target.tight_x))
    area += dx * dz * np.float32(1 + (outline.dy >= target.tight_y))
    area += dx * dy * np.float32(1 + (outline.dz >= target.tight_z)) * style.flat_faces
    return np.int32(area * outline.per_surface)


@inline
def _contact(style: Steering, scratch: Scratch, outline: Outline) -> Any:
    """In steps of the surface."""
    target = scratch.target[0]
    dx, dy, dz = np.float32(outline.dx), np.float32(outline.dy), np.float32(outline.dz)
    area = _touched(scratch, FACE_X, outline.dx >= target.tight_x, dx, dy, dz, style.level)
    area += _touched(scratch, FACE_Y, outline.dy >= target.tight_y, dy, dx, dz, style.level)
    area += _touched(scratch, FACE_Z, outline.dz >= target.tight_z, dz, dx, dy, _ZERO) * style.flat_faces
    return np.int32(min(area * outline.per_surface, _STEPS + _STEPS))


@inline
def _touched(
    scratch: Scratch, near_face: int, far_too: bool, side: Float32, p: Float32, q: Float32, level: Float32
) -> Float32:
    """The area that a block touches with its two p by q faces."""
    area = _ZERO
    for face in range(near_face, near_face + 1 + far_too):
        for k in range(scratch.patch_counts[face]):
            patch = scratch.patches[face, k]
            shared = max(min(patch.p2, p) - patch.p1, _ZERO) * max(min(patch.q2, q) - patch.q1, _ZERO)
            shared *= _ONE + level if patch.q2 == q else _ONE
            area += shared if side >= patch.least else _ZERO
    return area


@inline
def _consider(
    lookup: Lookup,
    state: State,
    scratch: Scratch,
    index: int,
    score: Float32,
    ranked: Table[Move],
    found: int,
) -> int:
    """Put a block among the ranked moves if the rules allow it. Returns how many there are now."""
    if not is_in_stock(lookup, state, index):
        state.alive[index >> 6] &= ~(1 << (index & 63))
        return found
    target, block, box = scratch.target[0], lookup.blocks[index], scratch.spare_box[0]
    limits, share = lookup.limits[0], supported_share(target, block)
    put_in_corner(box, target, block)
    if limits.tolerance and not fits_when_grown(limits, scratch.lanes, block):
        return found
    if limits.crew:
        state.counters[0].work += target.near
        score *= _bring_within_reach(lookup, scratch, box, block)
        score *= _ONE / (_ONE + lookup.style[0].toppling * would_topple_at_the_end(limits, box))
    if (limits.crew and not score) or not may_stand(lookup, scratch, box, block, share):
        return found
    if limits.tidy:
        state.counters[0].work += target.near
        count_untidiness(lookup, state, scratch, box, index)
        if (limits.together and box.heaps) or begins_with_a_scrap(lookup, state, index):
            return found
        score *= _tidiness(lookup, state, target, box, index)
    if found == len(ranked) and score <= ranked[found - 1].score:
        return found
    slot = min(found, len(ranked) - 1)
    while slot and ranked[slot - 1].score < score:
        copy(ranked[slot], ranked[slot - 1])
        slot -= 1
    move = ranked[slot]
    move.score, move.share, move.block, move.closed = score, share, index, state.counters[0].closed
    move.x, move.y, move.z, move.roof = box.x1, box.y1, box.z1, target.z2
    copy_findings(move, box)
    move.flip_x, move.flip_y, move.flip_z = target.flip_x, target.flip_y, target.flip_z
    return min(found + 1, len(ranked))


@inline
def _bring_within_reach(lookup: Lookup, scratch: Scratch, box: Placed, block: Block) -> Float32:
    """Move the box toward the door if it must. Returns a factor for its score: 0 if that does not help."""
    shift = _shift_needed(lookup, scratch, box, block)
    if shift <= 0:
        return _ONE
    if block.dx + shift > min(scratch.target[0].held_x, scratch.target[0].long):
        return _ZERO
    box.x1, box.x2 = box.x1 + shift, box.x2 + shift
    if _shift_needed(lookup, scratch, box, block) > 0:
        return _ZERO
    return _ONE / (_ONE + lookup.style[0].shifted * np.float32(shift / block.dx))


@inline
def _shift_needed(lookup: Lookup, scratch: Scratch, box: Placed, block: Block) -> int:
    target = scratch.target[0]
    if box.x2 - box.least_dx > target.most_start:
        return OUT_OF_REACH
    shift = beyond_reach(
        lookup.lots, lookup.limits[0].lane, scratch.placed, scratch.near[: target.near], box, block.lag
    )
    return max(shift, target.least_end - box.x1 - box.least_dx)


@inline
def _tidiness(lookup: Lookup, state: State, target: Target, box: Placed, index: int) -> Float32:
    """A factor for the score: it is better to finish a line, and to go on with one, than to scatter them."""
    style, remnants, fresh = lookup.style[0], 0, 0
    for k in range(lookup.blocks[index].parts):
        part = lookup.parts[index, k]
        remnants += part.count < state.remaining[part.lot]
        fresh += state.remaining[part.lot] == lookup.lots[part.lot].quantity
    cost = (
        style.heap * (box.heaps + 3 * box.strays)
        + style.fetch * box.fetches
        + style.top_heavy * (box.top_heavy > 0)
        + _STRADDLING * (box.straddling > 0)
    )
    limits, beside = lookup.limits[0], target.wide - (box.y2 - box.y1)
    if beside > limits.void:
        side = limits.square_metres * (box.x2 - box.x1) * (box.z2 - box.z1)
        cost += side * (style.lane + style.trench * (beside < limits.least_dy))
    return np.float32(1 / (1 + cost + style.remnant * remnants + style.fresh * fresh))
