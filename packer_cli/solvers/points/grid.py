"""Placed pieces indexed on a floor grid, to find what a new piece would hit or rest on."""

from packer_cli.solvers.geometry import CENTRE_HELD, centre_marks, meet_in_x, meet_in_y, set_box
from packer_cli.solvers.jit import inline
from packer_cli.solvers.points.workspace import LEVELS, NO_LINK, NOT_MEASURED, Link, Piece, Point, Workspace
from packer_cli.solvers.records import Box
from packer_cli.solvers.rows import Limits


@inline
def index_pile(work: Workspace, limits: Limits, index: int, bottom: int) -> None:
    """By its highest piece: the others can be neither hit first nor rested on."""
    counts, piece = work.counts[0], work.pieces[index]
    shift = counts.cell_shift
    work.levels[piece.z2 % LEVELS] += 1
    for row in range(piece.x1 >> shift, ((piece.x2 - 1) >> shift) + 1):
        for column in range(piece.y1 >> shift, ((piece.y2 - 1) >> shift) + 1):
            link = work.links[counts.links]
            link.piece = index
            x1, x2 = max(piece.x1, row << shift), min(piece.x2, (row + 1) << shift)
            y1, y2 = max(piece.y1, column << shift), min(piece.y2, (column + 1) << shift)
            set_box(link, x1, y1, bottom, x2, y2, piece.z2)
            head = work.links[row * counts.columns + column]
            head.piece = counts.pieces
            _insert_link(work, limits, head, counts.links)
            counts.links += 1


@inline
def _insert_link(work: Workspace, limits: Limits, head: Link, index: int) -> None:
    """Drops the links that the new one makes needless, which keeps a cell's list short."""
    new, before = work.links[index], head
    while work.links[before.next].z2 > new.z2:
        before = work.links[before.next]
    new.next, before.next = before.next, index
    before = new
    while before.next != NO_LINK:
        old = work.links[before.next]
        work.counts[0].work += 1
        covered = (new.x1 <= old.x1) & (new.y1 <= old.y1) & (new.x2 >= old.x2) & (new.y2 >= old.y2)
        if covered and limits.support == 1:  # without overhang, nothing fits under a piece
            before.next = old.next
        elif covered and old.z2 == new.z1 and _floor_area(old) == _floor_area(new):
            before.next, new.z1 = old.next, old.z1
        elif old.z2 < new.z1:
            break
        else:
            before = old


@inline
def _floor_area(box: Box) -> int:
    return int((box.x2 - box.x1) * (box.y2 - box.y1))


@inline
def is_open(work: Workspace, limits: Limits, point: Point) -> bool:
    """Whether a piece might stand at the point now. A point that is covered loses all its room."""
    changed = cell_at(work, point.x, point.y).piece
    if point.seen != changed:
        point.seen = changed
        link = _link_at(work, point.x, point.y, 0)
        if limits.support == 1:
            settle(limits, point, max(link.z2, 0))
        elif link.z1 <= point.z < link.z2:
            point.room_x = 0
    if limits.support == 1 and point.z > 0:
        if point.ground != point.z:
            return False
        if point.measured != work.levels[point.z % LEVELS]:
            _measure_floor(work, limits, point)
    return bool(min(point.room_x, point.floor_x) >= limits.least_dx)


@inline
def settle(limits: Limits, point: Point, ground: int) -> None:
    """Climb to the lowest rung that cargo of that height leaves free."""
    point.ground = ground
    if ground > point.last_z:
        point.z, point.room_x = point.last_z, 0
    elif ground > point.z:
        point.z = point.last_z - (point.last_z - ground) // point.step * point.step
        forget_room(limits, point)


@inline
def forget_room(limits: Limits, point: Point) -> None:
    point.room_x = point.floor_x = limits.length - point.x
    point.room_y = point.floor_y = limits.width - point.y
    point.measured = NOT_MEASURED


@inline
def height_at(work: Workspace, x: int, y: int) -> int:
    return max(_link_at(work, x, y, 0).z2, 0)


@inline
def _measure_floor(work: Workspace, limits: Limits, point: Point) -> None:
    point.measured = work.levels[point.z % LEVELS]
    under = _link_at(work, point.x, point.y, point.z)
    x, link = point.x, under
    while link.z2 == point.z:
        x = work.pieces[link.piece].x2
        if x - point.x >= min(point.room_x, limits.longest_side):
            break
        link = _link_at(work, x, point.y, point.z)
    y, link = point.y, under
    while link.z2 == point.z:
        y = work.pieces[link.piece].y2
        if y - point.y >= min(point.room_y, limits.longest_side):
            break
        link = _link_at(work, point.x, y, point.z)
    point.floor_x, point.floor_y = x - point.x, y - point.y


@inline
def cell_at(work: Workspace, x: int, y: int) -> Link:
    counts = work.counts[0]
    return work.links[(x >> counts.cell_shift) * counts.columns + (y >> counts.cell_shift)]


@inline
def _link_at(work: Workspace, x: int, y: int, z: int) -> Link:
    """The highest link over the floor point (x, y), if it reaches z; else one that is lower than z."""
    link = work.links[cell_at(work, x, y).next]
    while (link.z2 >= z) & ((x < link.x1) | (x >= link.x2) | (y < link.y1) | (y >= link.y2)):
        work.counts[0].work += 1
        link = work.links[link.next]
    return link


@inline
def stands_clear(work: Workspace, limits: Limits, point: Point, piece: Piece) -> bool:
    """Whether the piece hits nothing and is supported. Records what it would rest on."""
    counts = work.counts[0]
    shift = counts.cell_shift
    piece.first_contact = piece.end_contact = counts.contacts
    area, marks = 0, 0
    for row in range(piece.x1 >> shift, ((piece.x2 - 1) >> shift) + 1):
        for column in range(piece.y1 >> shift, ((piece.y2 - 1) >> shift) + 1):
            at = work.links[row * counts.columns + column].next
            while work.links[at].z2 >= piece.z1:
                link, at = work.links[at], work.links[at].next
                counts.work += 1
                if not meet_in_x(piece, link) & meet_in_y(piece, link):
                    continue
                other = work.pieces[link.piece]
                # Touching an overhang from below counts as a hit: it would change what rests on what.
                if link.z2 > piece.z1:
                    if link.z1 <= piece.z2 or limits.support == 1:
                        _narrow(limits, point, link)
                        return False
                    continue
                x1, y1 = max(piece.x1, other.x1), max(piece.y1, other.y1)
                if x1 >> shift != row or y1 >> shift != column:
                    continue  # this contact is counted in the cell that holds its corner
                if piece.end_contact == len(work.contacts):
                    return False
                x2, y2 = min(piece.x2, other.x2), min(piece.y2, other.y2)
                contact = work.contacts[piece.end_contact]
                contact.lower, contact.share = link.piece, (x2 - x1) * (y2 - y1)
                piece.end_contact += 1
                area += (x2 - x1) * (y2 - y1)
                if limits.support < 1:
                    marks |= centre_marks(x1, y1, x2, y2, piece.x1 + piece.x2, piece.y1 + piece.y2)
    for at in range(piece.first_contact, piece.end_contact):
        work.contacts[at].share /= area
    if piece.z1 == 0 or area == _floor_area(piece) or limits.support == 0:
        return True
    return bool(marks == CENTRE_HELD and area >= limits.support * _floor_area(piece))


@inline
def _narrow(limits: Limits, point: Point, obstacle: Box) -> None:
    if obstacle.z1 <= point.z or limits.support == 1:
        if obstacle.y1 <= point.y:
            point.room_x = min(point.room_x, obstacle.x1 - point.x)
        if obstacle.x1 <= point.x:
            point.room_y = min(point.room_y, obstacle.y1 - point.y)
