"""Everything, besides the manifest, that decides a plan."""

import math
from dataclasses import dataclass

from packer_cli.model.container import PAPER_CONTAINER, ContainerType
from packer_cli.model.errors import SettingsError
from packer_cli.model.units import Size

SOLVERS = ("heuristic", "hybrid", "blocks")
BEST = "best"
NO_CLEARANCE = Size(0, 0, 0)
MAX_POPULATION = 10_000
MAX_GENERATIONS = 1_000_000


@dataclass(frozen=True, kw_only=True)
class Settings:
    container_types: tuple[ContainerType, ...] = (PAPER_CONTAINER,)
    max_containers: int | None = 1  # None: as many as the cargo needs
    clearance: Size = NO_CLEARANCE  # kept free at the door, the right wall and the roof
    support: float = 1.0
    balance: bool = True
    solver: str = BEST
    seed: int = 1
    time_limit: float | None = None
    population: int = 60
    generations: int = 100
    pc: float = 0.8
    pm: float = 0.7

    def __post_init__(self) -> None:
        _require(bool(self.container_types), "--container must name at least one type")
        _require(self.solver in (*SOLVERS, BEST), f"--solver must be {', '.join(SOLVERS)} or {BEST}")
        _require(self.seed >= 0, "--seed must be 0 or more")
        _require(2 <= self.population <= MAX_POPULATION, f"--population must be from 2 to {MAX_POPULATION}")
        _require(
            1 <= self.generations <= MAX_GENERATIONS, f"--generations must be from 1 to {MAX_GENERATIONS}"
        )
        for share in ("support", "pc", "pm"):
            _require(0 <= getattr(self, share) <= 1, f"--{share} must be from 0 to 1")
        if self.max_containers is not None:
            _require(self.max_containers >= 1, "--containers must be 1 or more, or auto")
        if self.time_limit is not None:
            _require(0 < self.time_limit < math.inf, "--time-limit must be above 0 seconds")
        _require(min(self.clearance) >= 0, "--clearance must be 0 or more")
        for kind in self.container_types:
            _require(min(self.usable(kind)) > 0, f"--clearance leaves no room in {kind.name}")

    def usable(self, kind: ContainerType) -> Size:
        """The space that cargo may take, from the origin."""
        return Size(*(side - spare for side, spare in zip(kind.size, self.clearance, strict=True)))


def _require(holds: bool, message: str) -> None:
    if not holds:
        raise SettingsError(message)
