"""A problem as arrays for the kernels, in the largest unit that measures every piece exactly."""

import math
from dataclasses import dataclass

import numpy as np

from packer_cli.model.axle_limits import axle_limits
from packer_cli.model.balance import FLOOR_STRETCH, GAP_LIMIT, LOW_STACK, balance_masses
from packer_cli.model.cargo import CargoLine, Package
from packer_cli.model.legs import last_stop
from packer_cli.model.plan import MOST_LEAD, Placement
from packer_cli.model.units import CM, Size
from packer_cli.solvers.grids import Grid, grids_of
from packer_cli.solvers.problem import Lot, Problem
from packer_cli.solvers.records import Array, Box, Flag, Float32, Float64, Int32, Int64, Record, Table

# Absorbs float error in sums of weights; far below the checker's own tolerance.
WEIGHT_SLACK = 1e-7
UNLIMITED_LAYERS = 2**30
CARRIES_NOTHING = -1.0  # as a top load: not even a weightless piece


class LotRow(Record):
    """A `Lot`, with the rules of its line. Weights and values are those of one piece."""

    value: Float64  # in containerfuls
    weight: Float64
    mass: Float64  # for balance: the weight, or a stand-in where the manifest gives none
    top_load: Float64  # as stated: kg, infinity or CARRIES_NOTHING
    bit: Int64  # stands for its line in a set of lines; beyond 64 lines, some share one
    group_bit: Int64  # likewise for its group; 0 without one
    line: Int32
    quantity: Int32  # the fixed pieces included
    offered: Int32  # and without them
    priority: Int32
    drop: Int32
    leg: Int32  # 0 if it stays on board the longest
    stage: Int32
    ceiling: Int32
    max_layers: Int32
    first_of_line: Int32  # the first lot of its line
    group: Int32
    reach: Int32  # how far past lower cargo it can be set down
    shapes: Int32  # how many it has in `Tables.shapes`
    carton: Flag
    crate: Flag
    forklift: Flag  # it goes in by forklift
    floor_only: Flag


class Shape(Record):
    """A piece in one rotation."""

    top_load: Float64  # as stated or, under the crew's rules, as assumed
    dx: Int32
    dy: Int32
    dz: Int32
    rotation: Int32


class Makeup(Record):
    """What a block's pieces are like."""

    lines: Int64  # the bits of their lots
    least_dx: Int32  # none is smaller along that axis
    least_dy: Int32
    least_dz: Int32
    most_dx: Int32  # or deeper


class Placed(Box, Makeup):
    """A block in the container, or an obstacle."""

    bearing: Float64  # the pressure that its top may still take
    weight_per_length: Float32
    lot: Int32  # of its first array, whose rules all its pieces share
    lag: Int32  # the most of any of its pieces: see blocks/reach.py
    end: Int32  # no piece that it waits for ends nearer the door
    heaps: Int32  # what it adds to the load's flaws
    top_heavy: Int32
    strays: Int32
    fetches: Int32
    is_floor: Flag  # a crate with nothing but crates under it, which a loader can walk on


class Limits(Record):
    """What holds for the whole problem."""

    payload: Float64
    support: Float64
    container_x: Float64  # the container's own size, which clearance does not change
    container_y: Float64
    container_z: Float64
    tare: Float64
    stretch: Float64  # FLOOR_STRETCH, GAP_LIMIT and LOW_STACK in the kernels' unit
    void: Float64
    low_stack: Float64
    stretch_load: Float64  # the most kg on a stretch; infinity where the cargo cannot reach that
    least_moment: (
        Float64  # on a lorry, the moment lies between these, each plus its `per_kg` times the weight
    )
    least_per_kg: Float64
    most_moment: Float64
    most_per_kg: Float64
    pressure_per_height: Float64  # the cargo's mean density
    unit: Int64  # these five are in micrometres
    tolerance: Int64
    room_x: Int64
    room_y: Int64
    room_z: Int64
    length: Int32  # of the room for cargo
    width: Int32
    height: Int32
    least_dx: Int32  # no piece is smaller along that axis
    least_dy: Int32
    least_dz: Int32
    alley: Int32  # see Problem
    lead: Int32  # MOST_LEAD; the room's length where there is one line
    longest_side: Int32  # of any piece's base
    last_stage: Int32
    balance: Flag
    axles: Flag
    crew: Flag
    tidy: Flag
    together: Flag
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

    def has(self, flag: str) -> bool:
        """Whether that field of the limits is set."""
        return bool(self.limits[flag][0])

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
        *size, rotation = self.shapes[lot, shape : shape + 1][["dx", "dy", "dz", "rotation"]].item()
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
    for row, (lot, sizes) in enumerate(fitting):
        shapes[row, : len(sizes)] = [
            (top_load(lot.line, size, problem), *(side // unit for side in size), rotation)
            for size, rotation in sizes.items()
        ]
    lot_table = _lot_table(lots, problem, unit)
    lot_table["shapes"] = [len(sizes) for _, sizes in fitting]
    tables = Tables(unit, Limits.zeros(1), lot_table, shapes, _obstacle_table(problem, unit), fixed)
    _fill_limits(tables, problem)
    return tables


def _fitting_shapes(lot: Lot, problem: Problem) -> dict[Size, int]:
    is_too_heavy = (lot.line.weight or 0) > (problem.payload or math.inf) + WEIGHT_SLACK
    if not lot.fixed and (is_too_heavy or not lot.quantity):
        return {}
    room = problem.room._replace(z=ceiling_of(lot, problem))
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


def top_load(line: CargoLine, size: Size, problem: Problem) -> float:
    """The kilograms that a piece may carry when it stands with that size."""
    if line.carries_nothing:
        return CARRIES_NOTHING
    if line.max_top_load is not None:
        return line.max_top_load
    if not (crew := problem.crew) or not line.weight:
        return math.inf
    area = size.x * size.y / (100 * CM) ** 2
    always = {Package.PALLET: crew.pallet_bears * area, Package.CRATE: crew.crate_bears * area}
    own_kind = line.weight * (problem.container.z / size.z - 1)
    return max(crew.crush_factor * own_kind, always.get(line.package, crew.carton_bears))


def ceiling_of(lot: Lot, problem: Problem) -> int:
    lift = problem.crew.fork_lift if problem.crew and problem.crew.needs_forklift(lot.line) else 0
    return min(lot.ceiling or problem.room.z, problem.room.z, problem.container.z - lift)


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
    table["leg"] = np.unique([-last_stop(line) for line in lines], return_inverse=True)[1]
    table["stage"] = np.unique([lot.stage for lot in lots], return_inverse=True)[1]
    table["ceiling"] = [ceiling_of(lot, problem) // unit for lot in lots]
    table["max_layers"] = [min(line.max_layers or UNLIMITED_LAYERS, UNLIMITED_LAYERS) for line in lines]
    table["carton"] = [line.package is Package.CARTON for line in lines]
    table["crate"] = [line.package is Package.CRATE for line in lines]
    _, firsts, of_line = np.unique(table["line"], return_index=True, return_inverse=True)
    table["first_of_line"], table["bit"] = firsts[of_line], np.int64(1) << (of_line.astype(np.int64) & 63)
    if problem.tidy:
        table["group"] = np.unique(["", *(line.group for line in lines)], return_inverse=True)[1][1:]
        table["group_bit"] = (table["group"] > 0) * (np.int64(1) << (table["group"].astype(np.int64) & 63))
    table["reach"] = problem.room.x // unit
    if crew := problem.crew:
        table["forklift"] = list(map(crew.needs_forklift, lines))
        table["reach"] = [min(crew.reach(line), problem.room.x) // unit for line in lines]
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
    if problem.lorry and problem.lorry.vehicle:
        weight = min(float(lots["weight"] @ lots["quantity"]), problem.payload or math.inf)
        least, most = axle_limits(problem.lorry.vehicle).tightest(weight)
        limits["axles"], limits["least_moment"], limits["most_moment"] = (
            True,
            least.base / unit,
            most.base / unit,
        )
        limits["least_per_kg"], limits["most_per_kg"] = least.per_kg / unit, most.per_kg / unit
    limits["last_stage"] = lots["stage"].max()
    limits["drops"] = lots["drop"].any()
    limits["pressure_per_height"] = (lots["weight"] @ lots["quantity"]) / (
        tables.piece_volumes @ lots["quantity"]
    )
    top_loads = tables.usable_shapes["top_load"]
    limits["stack_limits"] = ((top_loads >= 0) & (top_loads < math.inf)).any() or (
        lots["max_layers"] < UNLIMITED_LAYERS
    ).any()
    mixed_packages = lots["carton"].any() and not lots["carton"].all()
    limits["stack_rules"] = limits["stack_limits"][0] or (top_loads < 0).any() or mixed_packages
    limits["balance"], limits["tare"], limits["crew"] = problem.balance, problem.tare, bool(problem.crew)
    limits["tidy"], limits["together"] = problem.tidy or problem.together, problem.together
    limits["alley"] = min(problem.alley, problem.room.y) // unit
    limits["lead"] = max((MOST_LEAD if lots["first_of_line"].any() else problem.room.x) // unit, 1)
    limits["unit"], limits["tolerance"] = unit, problem.tolerance
    limits["room_x"], limits["room_y"], limits["room_z"] = problem.room
    limits["stretch"], limits["void"], limits["low_stack"] = (
        FLOOR_STRETCH / unit,
        GAP_LIMIT / unit,
        LOW_STACK / unit,
    )
    allowed = (problem.floor_load or math.inf) * FLOOR_STRETCH / (100 * CM)
    densest = (
        (lots["weight"] / tables.piece_volumes).max() * tables.room.y * tables.room.z * FLOOR_STRETCH / unit
    )
    limits["stretch_load"] = (
        allowed if min(densest, lots["weight"] @ lots["quantity"]) > allowed else math.inf
    )
    limits["container_x"], limits["container_y"], limits["container_z"] = (
        side / unit for side in problem.container
    )
