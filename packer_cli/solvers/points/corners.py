"""New placeable points. Under full support, each is told what its pile knows of the cargo around it."""

from packer_cli.solvers.jit import inline
from packer_cli.solvers.points.grid import cell_at, forget_room, settle
from packer_cli.solvers.points.heap import push
from packer_cli.solvers.points.workspace import LEVELS, NOT_MEASURED, Piece, Point, Workspace
from packer_cli.solvers.rows import Limits


@inline
def add_point(work: Workspace, limits: Limits, x: int, y: int, z: int) -> None:
    _offer(work, limits, _new_point(work, limits, x, y, z))


@inline
def add_top(work: Workspace, limits: Limits, top: Piece, front: int, right: int) -> None:
    """`front` and `right` are the heights of the cargo at the pile's other two points."""
    point = _new_point(work, limits, top.x1, top.y1, top.z2)
    if limits.support == 1:
        point.ground, point.seen = top.z2, work.counts[0].pieces
        if front != top.z2 and right != top.z2:
            point.floor_x, point.floor_y = top.x2 - top.x1, top.y2 - top.y1
            point.measured = work.levels[top.z2 % LEVELS]
    _offer(work, limits, point)


@inline
def add_ladder(work: Workspace, limits: Limits, x: int, y: int, foot: Piece, top: Piece, ground: int) -> None:
    point = _new_point(work, limits, x, y, foot.z1)
    if limits.support == 1:
        point.last_z, point.step, point.seen = top.z1, top.z2 - top.z1, cell_at(work, x, y).piece
        settle(limits, point, ground)
    _offer(work, limits, point)


@inline
def _new_point(work: Workspace, limits: Limits, x: int, y: int, z: int) -> Point:
    point = work.fresh[work.counts[0].fresh]
    point.x, point.y, point.z, point.last_z, point.seen = x, y, z, z, NOT_MEASURED
    forget_room(limits, point)
    return point


@inline
def _offer(work: Workspace, limits: Limits, point: Point) -> None:
    """Add the new point to the fresh ones, if any piece has room there."""
    if is_usable(limits, point) & (limits.height - point.z >= limits.least_dz):
        push(work.fresh, work.counts[0].fresh)
        work.counts[0].fresh += 1


@inline
def is_usable(limits: Limits, point: Point) -> bool:
    return bool((point.room_x >= limits.least_dx) & (point.room_y >= limits.least_dy))
