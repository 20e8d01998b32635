"""The space about to be filled: how far a block may reach in it, and what a block would touch."""

from packer_cli.solvers.blocks.lookup import Lookup
from packer_cli.solvers.blocks.state import FACES, Bench
from packer_cli.solvers.geometry import is_behind, meet_in_x, meet_in_y, meet_in_z, overlap, set_box
from packer_cli.solvers.jit import Array, Record, inline, subroutine


@inline
def stake_out(lookup: Lookup, bench: Bench, head: Record, space: Record) -> None:
    hold, style, site = lookup.hold[0], lookup.style[0], bench.site[0]
    set_box(site, space.x1, space.y1, space.z1, space.x2, space.y2, space.z2)
    site.flip_x = style.both_ends and hold.length - space.x2 < space.x1
    site.flip_y = hold.width - space.y2 < space.y1
    site.flip_z = style.floating and hold.height - space.z2 < space.z1
    if style.overhang and space.z1:
        _grow(hold, site, bench.placed, head, style.overhang)
    if hold.turns:
        _keep_turns(lookup.lots, site, bench.placed, head, lookup.stage_turns[head.stage])
    site.long, site.wide, site.high = site.x2 - site.x1, site.y2 - site.y1, site.z2 - site.z1
    tight = 1 / (1 + style.tolerance)
    site.tight_x, site.tight_y, site.tight_z = site.long * tight, site.wide * tight, site.high * tight
    site.held_x = site.x2 - space.x1 if site.flip_x else space.x2 - site.x1
    site.held_y = site.y2 - space.y1 if site.flip_y else space.y2 - site.y1


@subroutine
def _grow(hold: Record, site: Record, placed: Array, head: Record, overhang: int) -> None:
    """Reach out over the edges of the support, away from the corner in use, as far as the air is free."""
    head.work += head.placed
    low, high = max(site.x1 - overhang, 0), min(site.x2 + overhang, hold.length)
    for index in range(head.placed):
        other = placed[index]
        if meet_in_y(site, other) & meet_in_z(site, other):
            low, high = (max(low, other.x2), high) if other.x2 <= site.x1 else (low, min(high, other.x1))
    site.x1, site.x2 = (low, site.x2) if site.flip_x else (site.x1, high)
    low, high = max(site.y1 - overhang, 0), min(site.y2 + overhang, hold.width)
    for index in range(head.placed):
        other = placed[index]
        if meet_in_x(site, other) & meet_in_z(site, other):
            low, high = (max(low, other.y2), high) if other.y2 <= site.y1 else (low, min(high, other.y1))
    site.y1, site.y2 = (low, site.y2) if site.flip_y else (site.y1, high)


@subroutine
def _keep_turns(lots: Array, site: Record, placed: Array, head: Record, turn: int) -> None:
    """Cut the site down until no earlier turn stands before it and no later turn behind it."""
    head.work += head.placed
    for index in range(head.placed):
        other = placed[index]
        theirs = lots[other.lot].turn
        if (theirs < turn and is_behind(site, other)) or (theirs > turn and is_behind(other, site)):
            wide, high = site.y2 - site.y1, site.z2 - site.z1
            left, right, under = other.y1 - site.y1, site.y2 - other.y2, other.z1 - site.z1
            if under * wide >= max(left, right, 0) * high:
                site.z2 = other.z1
            elif left >= right:
                site.y2 = max(other.y1, site.y1)
            else:
                site.y1 = min(other.y2, site.y2)


@inline
def survey(hold: Record, style: Record, bench: Bench, head: Record) -> None:
    """List the patches of wall and of other blocks that lie on or near each face of the site."""
    site, around = bench.site[0], bench.scratch_box[0]
    x, y, z = (
        int(site.long * style.tolerance),
        int(site.wide * style.tolerance),
        int(site.high * style.tolerance),
    )
    set_box(
        around,
        site.x1 - x - 1,
        site.y1 - y - 1,
        site.z1 - z - 1,
        site.x2 + x + 1,
        site.y2 + y + 1,
        site.z2 + z + 1,
    )
    for face in range(FACES):
        bench.patch_counts[face] = 0
    site.touching = 0
    start, end = _from_corner(0, hold.length, site.x1, site.x2, site.flip_x)
    _add_walls(bench, style, 0, start, end, site.long, site.wide, site.high)
    start, end = _from_corner(0, hold.width, site.y1, site.y2, site.flip_y)
    _add_walls(bench, style, 2, start, end, site.wide, site.long, site.high)
    start, end = _from_corner(0, hold.height, site.z1, site.z2, site.flip_z)
    _add_walls(bench, style, 4, start, end, site.high, site.long, site.wide)
    head.work += 8 + (head.placed >> 1)
    for index in range(head.placed):
        other = bench.placed[index]
        if not overlap(other, around):
            continue
        head.work += 4
        x1, x2 = _from_corner(other.x1, other.x2, site.x1, site.x2, site.flip_x)
        y1, y2 = _from_corner(other.y1, other.y2, site.y1, site.y2, site.flip_y)
        z1, z2 = _from_corner(other.z1, other.z2, site.z1, site.z2, site.flip_z)
        in_x, in_y, in_z = meet_in_x(other, site), meet_in_y(other, site), meet_in_z(other, site)
        if in_y & in_z:
            _add_patch(bench, style, 0, x1, x2, y1, y2, z1, z2)
        elif in_x & in_z:
            _add_patch(bench, style, 2, y1, y2, x1, x2, z1, z2)
        elif in_x & in_y:
            _add_patch(bench, style, 4, z1, z2, x1, x2, y1, y2)
            bench.touching[site.touching] = index
            site.touching += other.z2 == site.z1 or other.z1 == site.z2


@inline
def _from_corner(start: int, end: int, site_start: int, site_end: int, flip: bool) -> tuple[int, int]:
    return (site_end - end, site_end - start) if flip else (start - site_start, end - site_start)


@inline
def _add_walls(
    bench: Bench, style: Record, face: int, start: int, end: int, side: int, p: int, q: int
) -> None:
    if -start <= side * style.tolerance:
        _add_patch(bench, style, face, start - 1, start, 0, p, 0, q + 1)
    if end - side <= side * style.tolerance:
        _add_patch(bench, style, face, end, end + 1, 0, p, 0, q + 1)


@inline
def _add_patch(
    bench: Bench, style: Record, near_face: int, start: int, end: int, p1: int, p2: int, q1: int, q2: int
) -> None:
    """A neighbour from start to end on the face's axis, and over (p1, q1) to (p2, q2) on the other two."""
    face = near_face + (start > 0)
    count = bench.patch_counts[face]
    if count < bench.patches.shape[1]:
        patch = bench.patches[face, count]
        patch.least = start / (1 + style.tolerance) if start > 0 else -end / style.tolerance
        patch.p1, patch.p2, patch.q1, patch.q2 = max(p1, 0), p2, max(q1, 0), q2
        bench.patch_counts[face] = count + 1
