"""Estimates the flaws of a load from its blocks, quickly enough for every rollout. See objective.py."""

import numpy as np

from packer_cli.model.balance import SLENDER, SLENDER_AT_DOOR
from packer_cli.solvers.blocks.lookup import Lookup
from packer_cli.solvers.blocks.state import Counters, Scratch, State
from packer_cli.solvers.geometry import meet_in_x, meet_in_y, meet_in_z, touch
from packer_cli.solvers.jit import inline, subroutine
from packer_cli.solvers.records import Table
from packer_cli.solvers.rows import Limits, Placed
from packer_cli.solvers.scoring import is_much_heavier

_BACK, _DOOR, _LEFT, _RIGHT = range(4)  # the ways in which a stack can fall


@inline
def count_untidiness(lookup: Lookup, state: State, scratch: Scratch, box: Placed, index: int) -> None:
    """Give the box of block `index` what it would add to each of the flaws that make a load untidy."""
    block, lot, target = lookup.blocks[index], lookup.lots[box.lot], scratch.target[0]
    beside, has_company, ledge, on_light = 0, False, 0, 0.0
    for position in range(target.near):
        other = scratch.placed[scratch.near[position]]
        if _shares_a_face(box, other):
            theirs = lookup.lots[other.lot]
            is_alone = lookup.limits[0].together and theirs.line != lot.line  # bits can stand for two lines
            beside |= 0 if is_alone else other.lines
            has_company |= theirs.group == lot.group
            if other.z2 == box.z1 and other.lines != box.lines:
                ledge = max(ledge, other.x2 - box.x1 - box.least_dx)
                if theirs.top_load == np.inf and is_much_heavier(lot.weight, theirs.weight):
                    along = min(box.x2, other.x2) - max(box.x1, other.x1)
                    on_light += (
                        along / block.foot_x * (min(box.y2, other.y2) - max(box.y1, other.y1)) / block.foot_y
                    )
    box.top_heavy = int(on_light + 0.9)
    box.heaps = box.fetches = 0
    in_hand = scratch.placed[state.counters[0].placed - 1].lines if state.counters[0].placed else 0
    for k in range(block.parts):
        part = lookup.parts[index, k].lot
        if _is_started(lookup, state, part):
            box.heaps += not beside & lookup.lots[part].bit
            box.fetches += not in_hand & lookup.lots[part].bit
    box.strays = lot.group_bit & state.tally[0].groups != 0 and not has_company
    # A long lane that leaves no way past it is loaded by turns with what lies beside it.
    limits = lookup.limits[0]
    if limits.least_dy <= limits.width - block.dy < limits.alley and block.dx > box.most_dx:
        box.fetches += 2 * ((block.dx - box.most_dx) // limits.lead)
    # On a deep block of another line, the crew goes back and forth between the two.
    box.fetches += (ledge > lot.reach) * (1 + 2 * ((block.dx - 1) // max(lot.reach, box.most_dx)))


@inline
def _shares_a_face(a: Placed, b: Placed) -> bool:
    return touch(a, b) and meet_in_x(a, b) + meet_in_y(a, b) + meet_in_z(a, b) >= 2


@inline
def _is_started(lookup: Lookup, state: State, index: int) -> bool:
    first = lookup.lots[index].first_of_line
    remaining, lots = state.remaining, lookup.lots
    return bool(remaining[index] < lots[index].quantity or remaining[first] < lots[first].quantity)


@inline
def would_topple_at_the_end(limits: Limits, box: Placed) -> bool:
    """Whether nothing more fits before the door, and its pieces are too shallow for that height."""
    gap = limits.container_x - box.x2
    slender = SLENDER_AT_DOOR if gap <= limits.void else SLENDER
    is_last = limits.length - box.x2 < limits.least_dx
    return is_last and box.z2 > max(slender * box.least_dx, limits.low_stack)


@subroutine
def count_toppling(limits: Limits, scratch: Scratch, counters: Counters) -> int:
    """Pieces high in a slender stack that faces a void. A join counts as an array of its smallest sides."""
    placed, falling, void = scratch.placed, 0, int(limits.void)
    counters.work += counters.placed * (6 + (counters.placed >> 2))
    for index in range(counters.placed):
        box, near = placed[index], 0
        for candidate in range(counters.placed):
            other = placed[candidate]
            along = (other.x1 <= box.x2 + void) & (box.x1 <= other.x2 + void)
            across = (other.y1 <= box.y2 + void) & (box.y1 <= other.y2 + void)
            scratch.near[near] = candidate
            near += along & across & (other.z1 < box.z2) & (other.z2 >= box.z1) & (candidate != index)
        for way in range(4):
            falling += _falling(limits, scratch, index, near, way)
    return falling


@inline
def _falling(limits: Limits, scratch: Scratch, index: int, near: int, way: int) -> int:
    """Of one face, stack by stack. Notes the face's open height, down from its top, for the blocks on it."""
    box = scratch.placed[index]
    face, _, start, end = _facing(box, way)
    wall = limits.container_x if way == _DOOR else limits.container_y if way == _RIGHT else 0.0
    scratch.open_heights[index, way] = 0
    is_at_wall = wall - face <= limits.void
    if is_at_wall and way != _DOOR:
        return 0
    depth, width = (box.least_dx, box.least_dy) if way <= _DOOR else (box.least_dy, box.least_dx)
    safe = max((SLENDER_AT_DOOR if is_at_wall else SLENDER) * depth, box.least_dz, limits.low_stack)
    falling = 0
    while start < end:
        held_to, below = -1, -1
        for position in range(near):
            other = scratch.placed[scratch.near[position]]
            their_face, back, their_start, their_end = _facing(other, way)
            if their_start >= min(start + width, end) or their_end <= start:
                continue
            if other.z2 > box.z1:
                held_to = max(held_to, other.z2) if back >= face else held_to
            elif back < face < their_face + depth:
                # On a base that juts out by more than a void, a new stack starts.
                juts = their_face - face > limits.void
                height = 0 if juts else scratch.open_heights[scratch.near[position], way]
                below = height if below < 0 else min(below, height)
        height = max(box.z2 - held_to, 0) if held_to >= 0 else box.z2 - box.z1 + max(below, 0)
        scratch.open_heights[index, way] = max(scratch.open_heights[index, way], height)
        if height > safe:
            falling += int((min(height - safe, box.z2 - box.z1) - 1e-6) / box.least_dz) + 1
        start += width
    return falling


@inline
def _facing(box: Placed, way: int) -> tuple[int, int, int, int]:
    """Its face and its back, as distances in that direction; and from where to where it runs sideways."""
    low, high, start, end = (
        (box.x1, box.x2, box.y1, box.y2) if way <= _DOOR else (box.y1, box.y2, box.x1, box.x2)
    )
    return (int(high), int(low), int(start), int(end)) if way & 1 else (-low, -high, int(start), int(end))


@subroutine
def heaviest_stretch(limits: Limits, placed: Table[Placed], counters: Counters) -> float:
    """The most kilograms on any stretch of the floor. It peaks where an end of it meets an end of a block."""
    heaviest = 0.0
    counters.work += counters.placed**2
    for edge in range(2 * counters.placed):
        start = placed[edge >> 1].x2 - limits.stretch if edge & 1 else placed[edge >> 1].x1
        weight = 0.0
        for index in range(counters.placed):
            box = placed[index]
            weight += box.weight_per_length * max(min(box.x2, start + limits.stretch) - max(box.x1, start), 0)
        heaviest = max(heaviest, weight)
    return heaviest
