"""A binary heap of placeable points: least x first, then y, then z."""

from packer_cli.solvers.jit import copy, inline
from packer_cli.solvers.points.workspace import Point
from packer_cli.solvers.records import Table


@inline
def comes_first(a: Point, b: Point) -> bool:
    floor_a, floor_b = (a.x << 32) + a.y, (b.x << 32) + b.y
    return bool((floor_a < floor_b) | ((floor_a == floor_b) & (a.z < b.z)))


@inline
def push(heap: Table[Point], size: int) -> None:
    """Take in the point written at heap[size]."""
    spare = len(heap) - 1
    copy(heap[spare], heap[size])
    hole = size
    while hole > 0 and comes_first(heap[spare], heap[(hole - 1) >> 1]):
        copy(heap[hole], heap[(hole - 1) >> 1])
        hole = (hole - 1) >> 1
    copy(heap[hole], heap[spare])


@inline
def drop_first(heap: Table[Point], size: int) -> None:
    last, hole, child = size - 1, 0, 1
    while child < last:
        child += (child + 1 < last) & comes_first(heap[child + 1], heap[child])
        if not comes_first(heap[child], heap[last]):
            break
        copy(heap[hole], heap[child])
        hole, child = child, 2 * child + 1
    copy(heap[hole], heap[last])
