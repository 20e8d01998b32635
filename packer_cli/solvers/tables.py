"""A problem as arrays for the kernels, in the largest unit that measures every piece exactly."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from packer_cli.model.balance import BALANCE_BAND, balance_masses
from packer_cli.model.cargo import Package
from packer_cli.model.plan import Placement
from packer_cli.model.units import Size
from packer_cli.solvers.jit import Array
from packer_cli.solvers.problem import Lot, Problem

# Absorbs float error in sums of weights; far below the checker's own tolerance.
WEIGHT_SLACK = 1e-7
UNLIMITED_LAYERS = 2**30
CARRIES_NOTHING = -1.0  # as a top load: not even a weightless piece


def record(**fields: str) -> np.dtype[Any]:
    """A structured type from space-separated field names by type code, as in record(i4="x y")."""
    return np.dtype([(name, code) for code, names in fields.items() for name in names.split()], align=True)


LOT = record(
    f8="value weight mass top_load",  # of one piece; value is in containerfuls; mass is for balance
    i4="line quantity tier turn stage ceiling max_layers shapes",
    b1="carton floor_only",
)
SHAPE = record(i4="dx dy dz rotation")
HOLD = record(
    f8="payload support container_x container_y band pressure_per_height",
    i4="length width height least_dx least_dy least_dz longest_side last_stage",
    b1="balance turns stack_limits stack_rules",
)


@dataclass(frozen=True)
class Tables:
    unit: int  # in micrometres
    hold: Array  # one HOLD
    lots: Array  # LOT, by tier
    shapes: Array  # SHAPE [lot, k] for k < lot.shapes: the distinct allowed rotations that fit

    @property
    def room(self) -> Size:
        return Size(*(int(self.hold[side][0]) for side in ("length", "width", "height")))

    @property
    def usable_shapes(self) -> Array:
        return self.shapes[self.shapes["dx"] > 0]

    @property
    def piece_volumes(self) -> Array:
        first = self.shapes[:, 0]
        volumes: Array = first["dx"].astype(float) * first["dy"] * first["dz"]
        return volumes

    @property
    def most_pieces(self) -> int:
        return int(min(self.lots["quantity"].sum(), self.room.volume / self.piece_volumes.min() + 1))

    def placement(self, lot: int, shape: int, corner: tuple[int, int, int]) -> Placement:
        *size, rotation = self.shapes[lot, shape].item()
        x, y, z, dx, dy, dz = (length * self.unit for length in (*corner, *size))
        return Placement(int(self.lots["line"][lot]), x, y, z, dx, dy, dz, rotation)


def tabulate(problem: Problem) -> Tables | None:
    """None where no piece fits."""
    by_tier = sorted(problem.lots, key=lambda lot: lot.tier)
    fitting = [(lot, sizes) for lot in by_tier if (sizes := _fitting_shapes(lot, problem))]
    if not fitting:
        return None
    lots = [lot for lot, _ in fitting]
    unit = math.gcd(*(side for lot in lots for side in lot.line.size))
    shapes = np.zeros((len(lots), 6), SHAPE)
    for row, (_, sizes) in enumerate(fitting):
        shapes[row, : len(sizes)] = [(x // unit, y // unit, z // unit, r) for (x, y, z), r in sizes.items()]
    lot_table = _lot_table(lots, problem, unit)
    lot_table["shapes"] = [len(sizes) for _, sizes in fitting]
    tables = Tables(unit, np.zeros(1, HOLD), lot_table, shapes)
    _fill_hold(tables, problem)
    return tables


def _fitting_shapes(lot: Lot, problem: Problem) -> dict[Size, int]:
    if not lot.quantity or (lot.line.weight or 0) > (problem.payload or math.inf) + WEIGHT_SLACK:
        return {}
    room = problem.room._replace(z=_ceiling(lot, problem))
    shapes: dict[Size, int] = {}
    for rotation in lot.line.rotations:
        if (size := lot.line.turned(rotation)).fits_in(room):
            shapes.setdefault(size, rotation)
    return shapes


def _ceiling(lot: Lot, problem: Problem) -> int:
    return min(lot.ceiling or problem.room.z, problem.room.z)


def _lot_table(lots: list[Lot], problem: Problem, unit: int) -> Array:
    lines = [lot.line for lot in lots]
    table = np.zeros(len(lots), LOT)
    table["value"] = [lot.worth * lot.line.size.volume / problem.room.volume for lot in lots]
    table["weight"] = [line.weight or 0.0 for line in lines]
    table["mass"] = balance_masses(lines)
    limits = [math.inf if line.max_top_load is None else line.max_top_load for line in lines]
    table["top_load"] = np.where([line.carries_nothing for line in lines], CARRIES_NOTHING, limits)
    table["line"] = [line.number for line in lines]
    table["quantity"] = [lot.quantity for lot in lots]
    table["tier"] = [lot.tier for lot in lots]
    table["turn"] = np.unique([lot.turn for lot in lots], return_inverse=True)[1]
    table["stage"] = np.unique([lot.stage for lot in lots], return_inverse=True)[1]
    table["ceiling"] = [_ceiling(lot, problem) // unit for lot in lots]
    table["max_layers"] = [min(line.max_layers or UNLIMITED_LAYERS, UNLIMITED_LAYERS) for line in lines]
    table["carton"] = [line.package is Package.CARTON for line in lines]
    table["floor_only"] = [line.floor_only for line in lines]
    return table


def _fill_hold(tables: Tables, problem: Problem) -> None:
    hold, lots, unit = tables.hold, tables.lots, tables.unit
    hold["length"], hold["width"], hold["height"] = (side // unit for side in problem.room)
    for side in ("dx", "dy", "dz"):
        hold[f"least_{side}"] = tables.usable_shapes[side].min()
    hold["longest_side"] = max(tables.shapes["dx"].max(), tables.shapes["dy"].max())
    hold["payload"] = (problem.payload or math.inf) + WEIGHT_SLACK
    hold["support"] = problem.support
    hold["last_stage"] = lots["stage"].max()
    hold["turns"] = lots["turn"].any()
    hold["pressure_per_height"] = (lots["weight"] @ lots["quantity"]) / (
        tables.piece_volumes @ lots["quantity"]
    )
    top_loads = lots["top_load"]
    hold["stack_limits"] = ((top_loads >= 0) & (top_loads < math.inf)).any() or (
        lots["max_layers"] < UNLIMITED_LAYERS
    ).any()
    mixed_packages = lots["carton"].any() and not lots["carton"].all()
    hold["stack_rules"] = hold["stack_limits"][0] or (top_loads < 0).any() or mixed_packages
    if container := problem.balance_in:
        hold["balance"], hold["band"] = True, BALANCE_BAND
        hold["container_x"], hold["container_y"] = container.x / unit, container.y / unit
