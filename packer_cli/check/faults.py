"""What the checker reports."""

from dataclasses import dataclass
from enum import StrEnum, auto
from typing import SupportsInt


class Rule(StrEnum):
    LINE = auto()
    ROTATION = auto()
    SIZE = auto()
    INSIDE = auto()
    CLEARANCE = auto()
    OVERLAP = auto()
    SUPPORT = auto()
    TIPPING = auto()
    PACKAGE = auto()
    ORDER = auto()
    ACCESS = auto()
    TURN = auto()
    PAYLOAD = auto()
    DOOR = auto()
    FLOOR = auto()
    STACKABLE = auto()
    TOP_LOAD = auto()
    LAYERS = auto()
    QUANTITY = auto()
    CONTAINERS = auto()
    UTILIZATION = auto()


@dataclass(frozen=True)
class Fault:
    """A broken rule. Containers and pieces are numbered from 1, pieces in loading order."""

    rule: Rule
    problem: str
    container: int | None = None
    piece: int | None = None

    def __str__(self) -> str:
        if self.container is None:
            return f"{self.problem}."
        piece = "" if self.piece is None else f", piece {self.piece}"
        return f"Container {self.container}{piece} {self.problem}."


def piece_fault(rule: Rule, index: SupportsInt, problem: str) -> Fault:
    """A fault of `placements[index]`. The container's number is filled in by the caller that knows it."""
    return Fault(rule, problem, piece=int(index) + 1)
