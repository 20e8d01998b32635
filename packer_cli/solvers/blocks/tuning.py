"""The numbers that steer the search."""

from dataclasses import dataclass, replace

from packer_cli.solvers.tables import Tables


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
    scarce_z: float = 0.0
    rim: float = 0.0
    slack: float = 0.0
    slack_z: float = 0.0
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


def styles_for(tables: Tables) -> list[Tuning]:
    hold = tables.hold[0]
    base = Tuning(floating=bool(hold["support"] == 0 and not hold["stack_limits"] and not hold["turns"]))
    styles = [replace(base, both_ends=False)]
    if not hold["turns"]:
        styles.append(base)
    if hold["support"] < 1 and not base.floating:
        styles += [replace(style, overhang=True) for style in styles]
    return styles
