"""A problem as arrays for the kernels, in the largest unit that measures every piece exactly."""

import math
from dataclasses import dataclass

import numpy as np

from packer_cli.model.balance import BALANCE_BAND, balance_masses
from packer_cli.model.cargo import Package
from packer_cli.model.plan import Placement
from packer_cli.model.units import CM, Size
from packer_cli.solvers.grids import Grid, grids_of
from packer_cli.solvers.problem import Lot, Problem
from packer_cli.solvers.records import Array, Box, Flag, Float64, Int32, Record, Table

# Absorbs float error in sums of weights; far below the checker's own tolerance.
WEIGHT_SLACK = 1e-7
UNLIMITED_LAYERS = 2**30
CARRIES_NOTHING = -1.0  # as a top load: not even a weightless piece


class LotRow(Record):
    """A `Lot`, with the rules of its line. Weights and values are those of one piece."""

    value: Float64  # in containerfuls
    weight: Float64
    mass: Float64  # for balance: the weight, or a stand-in where the manifest gives none
    top_load: Float64  # kg, infinity or CARRIES_NOTHING
    line: Int32
    quantity: Int32  # the fixed pieces included
    offered: Int32  # and without them
    priority: Int32
    drop: Int32
    stage: Int32
    ceiling: Int32
    max_layers: Int32
    shapes: Int32  # how many it has in `Tables.shapes`
    carton: Flag
    floor_only: Flag


class Shape(Record):
    """A piece in one rotation."""

    dx: Int32
    dy: Int32
    dz: Int32
    rotation: Int32


class Placed(Box):
    """A block in the container, or an obstacle."""

    lot: Int32
    bearing: Float64  # the pressure that its top may still take


class Limits(Record):
    """What holds for the whole problem."""

    payload: Float64
    support: Float64
    container_x: Float64  # the container's own length and width, whose middle balance is measured from
    container_y: Float64
    band: Float64  # how far from that middle the centre of gravity may be, as a share of the side
    pressure_per_height: Float64  # the cargo's mean density
    length: Int32  # of the room for cargo
    width: Int32
    height: Int32
    least_dx: Int32  # no piece is smaller along that axis
    least_dy: Int32
    least_dz: Int32
    longest_side: Int32  # of any piece's base
    last_stage: Int32
    balance: Flag
    drops: Flag  # there is more than one
    stack_limits: Flag  # some lot limits its top load or its layers
    stack_rules: Flag  # that, or some piece may not rest on some other


@dataclass(frozen=True)
class Tables:
    unit: int  # in micrometres
    limits: Table[Limits]  # one
    lots: Table[LotRow]  # by priority
    shapes: Table[Shape]  # [lot, k] for k < lot.shapes: the distinct allowed rotations that fit
    obstacles: Table[Placed]
    fixed: list[tuple[int, Grid]]  # with the index of its lot, the lowest first

    @property
    def room(self) -> Size:
        return Size(*(int(self.limits[side][0]) for side in ("length", "width", "height")))

    @property
    def usable_shapes(self) -> Array:
        shapes: Array = self.shapes[self.shapes["dx"] > 0]
        return shapes

    @property
    def piece_volumes(self) -> Array:
        first = self.shapes[:, 0]
        volumes: Array = first["dx"].astype(float) * first["dy"] * first["dz"]
        return volumes

    @property
    def most_pieces(self) -> int:
        return int(min(self.lots["quantity"].sum(), self.room.volume / self.piece_volumes.min() + 1))

    def placement(self, lot: int, shape: int, corner: tuple[int, int, int]) -> Placement:
        *size, rotation = self.shapes[lot, shape : shape + 1].item()
        x, y, z, dx, dy, dz = (length * self.unit for length in (*corner, *size))
        return Placement(int(self.lots["line"][lot]), x, y, z, dx, dy, dz, rotation)


def tabulate(problem: Problem) -> Tables | None:
    """None where no further piece fits."""
    by_priority = sorted(problem.lots, key=lambda lot: lot.priority)
    fitting = [(lot, sizes) for lot in by_priority if (sizes := _fitting_shapes(lot, problem))]
    if not any(lot.quantity for lot, _ in fitting):
        return None
    lots = [lot for lot, _ in fitting]
    fixed = [(index, grid) for index, lot in enumerate(lots) for grid in grids_of(lot.fixed)]
    fixed.sort(key=lambda entry: entry[1].first.z)
    unit = math.gcd(
        *(side for lot in lots for side in lot.line.size),
        *(length for _, grid in fixed for length in grid.first[1:4]),
        CM if problem.obstacles else 0,  # they are rounded outward, which should cost no more than this
    )
    shapes = Shape.zeros(len(lots), 6)
    for row, (_, sizes) in enumerate(fitting):
        shapes[row, : len(sizes)] = [(x // unit, y // unit, z // unit, r) for (x, y, z), r in sizes.items()]
    lot_table = _lot_table(lots, problem, unit)
    lot_table["shapes"] = [len(sizes) for _, sizes in fitting]
    tables = Tables(unit, Limits.zeros(1), lot_table, shapes, _obstacle_table(problem, unit), fixed)
    _fill_limits(tables, problem)
    return tables


def _fitting_shapes(lot: Lot, problem: Problem) -> dict[Size, int]:
    is_too_heavy = (lot.line.weight or 0) > (problem.payload or math.inf) + WEIGHT_SLACK
    if not lot.fixed and (is_too_heavy or not lot.quantity):
        return {}
    room = problem.room._replace(z=_ceiling(lot, problem))
    shapes: dict[Size, int] = {}
    for rotation in lot.line.rotations:
        if (size := lot.line.turned(rotation)).fits_in(room):
            shapes.setdefault(size, rotation)
    for piece in lot.fixed:
        shapes.setdefault(Size(piece.dx, piece.dy, piece.dz), piece.rotation)
    return shapes


def _obstacle_table(problem: Problem, unit: int) -> Table[Placed]:
    table, cuboids = (
        Placed.zeros(len(problem.obstacles)),
        np.array(problem.obstacles, np.int64).reshape(-1, 6),
    )
    for axis, name in enumerate("xyz"):
        table[f"{name}1"] = cuboids[:, axis] // unit
        table[f"{name}2"] = -(-(cuboids[:, axis] + cuboids[:, axis + 3]) // unit)
    return table


def _ceiling(lot: Lot, problem: Problem) -> int:
    return min(lot.ceiling or problem.room.z, problem.room.z)


def _lot_table(lots: list[Lot], problem: Problem, unit: int) -> Table[LotRow]:
    lines = [lot.line for lot in lots]
    table = LotRow.zeros(len(lots))
    table["value"] = [lot.worth * lot.line.size.volume / problem.room.volume for lot in lots]
    table["weight"] = [line.weight or 0.0 for line in lines]
    table["mass"] = balance_masses(lines)
    top_loads = [math.inf if line.max_top_load is None else line.max_top_load for line in lines]
    table["top_load"] = np.where([line.carries_nothing for line in lines], CARRIES_NOTHING, top_loads)
    table["line"] = [line.number for line in lines]
    table["offered"] = [lot.quantity for lot in lots]
    table["quantity"] = [lot.quantity + len(lot.fixed) for lot in lots]
    table["priority"] = [lot.priority for lot in lots]
    table["drop"] = np.unique([lot.drop for lot in lots], return_inverse=True)[1]
    table["stage"] = np.unique([lot.stage for lot in lots], return_inverse=True)[1]
    table["ceiling"] = [_ceiling(lot, problem) // unit for lot in lots]
    table["max_layers"] = [min(line.max_layers or UNLIMITED_LAYERS, UNLIMITED_LAYERS) for line in lines]
    table["carton"] = [line.package is Package.CARTON for line in lines]
    table["floor_only"] = [line.floor_only for line in lines]
    return table


def _fill_limits(tables: Tables, problem: Problem) -> None:
    limits, lots, unit = tables.limits, tables.lots, tables.unit
    limits["length"], limits["width"], limits["height"] = (side // unit for side in problem.room)
    for side in ("dx", "dy", "dz"):
        limits[f"least_{side}"] = tables.usable_shapes[side].min()
    limits["longest_side"] = max(tables.shapes["dx"].max(), tables.shapes["dy"].max())
    limits["payload"] = (problem.payload or math.inf) + WEIGHT_SLACK
    limits["support"] = problem.support
    limits["last_stage"] = lots["stage"].max()
    limits["drops"] = lots["drop"].any()
    limits["pressure_per_height"] = (lots["weight"] @ lots["quantity"]) / (
        tables.piece_volumes @ lots["quantity"]
    )
    top_loads = lots["top_load"]
    limits["stack_limits"] = ((top_loads >= 0) & (top_loads < math.inf)).any() or (
        lots["max_layers"] < UNLIMITED_LAYERS
    ).any()
    mixed_packages = lots["carton"].any() and not lots["carton"].all()
    limits["stack_rules"] = limits["stack_limits"][0] or (top_loads < 0).any() or mixed_packages
    limits["balance"], limits["band"] = problem.balance, BALANCE_BAND
    limits["container_x"], limits["container_y"] = problem.container.x / unit, problem.container.y / unit
