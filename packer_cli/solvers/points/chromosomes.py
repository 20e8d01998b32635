"""What a chromosome means for one problem, and what it is worth."""

from typing import NamedTuple

import numpy as np

from packer_cli.model.plan import Placement
from packer_cli.solvers.points.decoder import ROTATIONS, Fitness, Gene, Genome, Population, decode_all
from packer_cli.solvers.points.operators import Genes
from packer_cli.solvers.points.workspace import new_workspace
from packer_cli.solvers.problem import Packing
from packer_cli.solvers.records import Array, Table
from packer_cli.solvers.tables import Tables
from packer_cli.solvers.workers import Workers

# A manifest with fewer lines has its lines split, so that one line can go in several rotations.
_FEWEST_GENES = 12
_MOST_GENES_REMEMBERED = 2_000_000


class Chromosome(NamedTuple):
    order: Genes
    rotations: Genes  # by gene, not by position: an index into the line's allowed rotations


class Encoding:
    def __init__(self, tables: Tables, workers: Workers) -> None:
        self.tables = tables
        self.genes = _split_into_genes(tables)
        self.lots = tables.lots[self.genes["lot"]]  # each gene's
        _, firsts, kinds = np.unique(self.genes, return_index=True, return_inverse=True)
        self._first_alike = firsts[kinds]
        self._genome = Genome(
            tables.limits, tables.lots, tables.shapes, tables.obstacles, self.genes, _fallbacks(tables.shapes)
        )
        self.work = 0  # spent on decoding so far
        self._known: dict[bytes, tuple[object, ...]] = {}
        self._workers = workers
        self._workspaces = [(new_workspace(tables), new_workspace(tables)) for _ in range(workers.threads)]

    def manifest_order(self) -> Chromosome:
        order = np.argsort(self.lots["line"], kind="stable").astype(np.int32)
        return Chromosome(order, np.zeros(len(order), np.int32))

    def evaluate(self, chromosomes: list[Chromosome], deadline: float | None) -> Array:
        """A Fitness for each; those that the deadline cut off are not `done`. Repeats take no work."""
        steps = self._steps(chromosomes)
        keys = [row.tobytes() for row in steps]
        if len(self._known) * len(self.genes) > _MOST_GENES_REMEMBERED:
            self._known.clear()
        if new := {key: index for index, key in enumerate(keys) if key not in self._known}:
            decoded = self._decode(steps[list(new.values())], deadline)
            self.work += int(decoded["work"].sum())
            self._known.update(zip(new, decoded.tolist(), strict=True))
        return np.array([self._known[key] for key in keys], Fitness.dtype)

    def _steps(self, chromosomes: list[Chromosome]) -> Array:
        """A row for each: see `Population`. Genes that are alike give one step, so their order is lost."""
        orders = np.array([chromosome.order for chromosome in chromosomes])
        rotations = np.array([chromosome.rotations for chromosome in chromosomes])
        rows = np.arange(len(chromosomes))[:, None]
        orders = orders[rows, np.argsort(self.lots["stage"][orders], axis=1, kind="stable")]
        steps: Array = self._first_alike[orders] * ROTATIONS + rotations[rows, orders]
        return np.ascontiguousarray(steps, np.int32)

    def _decode(self, steps: Array, deadline: float | None) -> Array:
        queue = np.array(sorted(range(len(steps)), key=lambda index: steps[index].tobytes()))
        population, outcomes = _in_families(steps[queue]), Fitness.zeros(len(steps))

        def job(thread: int, board: Array) -> None:
            decode_all(self._genome, *self._workspaces[thread], population, outcomes, board)

        self._workers.run(job, len(steps), deadline)
        return outcomes.take(np.argsort(queue))

    def packing(self, chromosome: Chromosome, fixed: tuple[Placement, ...]) -> Packing:
        (outcome,) = self._decode(self._steps([chromosome]), None)
        work, _ = self._workspaces[0]  # a lone task runs on the first thread
        pieces = work.pieces[: work.counts["pieces"][0]][["lot", "shape", "x1", "y1", "z1"]].tolist()
        placements: tuple[Placement, ...] = tuple(
            self.tables.placement(lot, shape, (x, y, z)) for lot, shape, x, y, z in pieces
        )
        return Packing(fixed + placements, float(outcome["score"]))


def _in_families(steps: Array) -> Population:
    """Number the sorted chromosomes by how they begin, over the length that saves most decoding."""
    # For each chromosome but the first, how many steps it begins with that the one before it does.
    alike = np.logical_and.accumulate(steps[1:] == steps[:-1], axis=1).sum(axis=1)
    lengths = np.sort(alike)[::-1]
    shared = int(lengths[np.argmax(lengths * np.arange(1, len(steps)))]) if len(alike) else 0
    families = np.zeros(len(steps), np.int32)
    families[1:] = np.cumsum(alike < shared)
    return Population(steps, families, shared)


def _fallbacks(shapes: Array) -> Array:
    """After a gene's own rotation come those that stay within its wall, the deepest first."""
    own, other = shapes["dx"][:, :, None].astype(float), shapes["dx"][:, None, :]
    misfit = np.where(other <= own, 1 - other / np.maximum(own, 1), other / np.maximum(own, 1))
    misfit = np.where(other > 0, misfit, np.inf) - np.eye(shapes.shape[1])
    return np.argsort(misfit, axis=2, kind="stable").astype(np.int32)


def _split_into_genes(tables: Tables) -> Table[Gene]:
    lots = tables.lots
    values = lots["value"] * lots["quantity"]
    shares = values / values.sum() if values.sum() else values
    genes = []
    for index, (quantity, share) in enumerate(zip(lots["quantity"].tolist(), shares, strict=True)):
        parts = min(quantity, max(1, round(share * _FEWEST_GENES)))
        dx, dy, dz = (tables.shapes[side][index, : lots["shapes"][index]] for side in ("dx", "dy", "dz"))
        least = dz.min(), np.minimum(dx, dy).min(), np.maximum(dx, dy).min()
        genes += [(index, (quantity + part) // parts, *least) for part in range(parts)]
    return np.array(genes, Gene.dtype)  # type: ignore[return-value]
