"""The numbers that steer the search."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Tuning:
    floating: bool = False
    arrays: int = 30_000
    joins: int = 10_000
    fill_few: float = 1.0
    fill_many: float = 0.98
    few_pieces: float = 0.2
    squat: float = 0.0
    square: float = 0.0
    scarce: float = 0.0
    patience: float = 3000
    solid: float = 0.0
    flat_top: float = 0.0
    rigid_first: float = 3.0
    contact: tuple[float, float] = (4.0, 4.0)
    keep: tuple[float, float] = (1.0, 1.0)
    snug: tuple[float, float] = (0.0, 0.0)
    tolerance: float = 0.04
    flat_faces: float = 1.0
    level: float = 0.0
    reach: float = 1.0
    both_ends: bool = True
    overhang: bool = False
    along: float = 1.0
    across: float = 1.0
    up: float = 1.0
    roomy: float = 0.001

    def least_fill(self, lots: int) -> float:
        return self.fill_few if lots < 30 else self.fill_many
