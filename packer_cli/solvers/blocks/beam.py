"""One pass of beam search: level by level, keep the states whose rollouts ended best."""

import time
from dataclasses import dataclass

import numpy as np

from packer_cli.solvers.blocks.lookup import Lookup, Move
from packer_cli.solvers.blocks.rollout import Outcome, explore
from packer_cli.solvers.blocks.state import new_scratch, new_state
from packer_cli.solvers.effort import Effort
from packer_cli.solvers.objective import TOLERANCE
from packer_cli.solvers.records import Array, Table
from packer_cli.solvers.scoring import score_bound
from packer_cli.solvers.tables import Tables
from packer_cli.solvers.workers import new_board

DEFAULT_WORK = 1_000_000_000
# Once no load can be worth more, a little more is spent on its flaws: more for a danger, or with --together.
_SHARE_FOR_FLAWS, _SHARE_FOR_DANGERS = 0.1, 0.4
_WORK_OF_A_LEVEL, _WORK_OF_A_SLOT = 30_000, 40  # what Python spends, in the kernels' units
_TOO_LITTLE_TO_SHARE = 100_000
_FINALISTS = 3
_STATES_OVER_MOVES = 1.6
_FIRST_MOVES_PER_STATE = 12


@dataclass(frozen=True)
class Found:
    score: float
    moves: Array


class Beam:
    def __init__(self, lookup: Lookup, tables: Tables, effort: Effort) -> None:
        self.best = Found(-np.inf, Move.zeros(0))
        self.work = 0
        self._most_work, self._started = effort.work * DEFAULT_WORK, time.monotonic()
        self._effort, self._bound = effort, score_bound(tables) - TOLERANCE
        most_pieces = tables.most_pieces
        self._memory = []
        for _ in range(effort.workers.threads):
            parent = new_state(lookup, most_pieces)
            self._memory.append((parent, new_state(lookup, most_pieces), new_scratch(lookup, parent)))

    @property
    def finished(self) -> bool:
        return self.best.score >= self._bound or self.work >= self._most_work or self._effort.expired

    @property
    def work_done(self) -> float:
        """As `Effort` counts it."""
        return self.work / DEFAULT_WORK

    @property
    def work_left(self) -> float:
        """Under a deadline, at the pace so far."""
        left, now = self._most_work - self.work, time.monotonic()
        if self._effort.deadline is not None:
            left = min(left, self.work * (self._effort.deadline - now) / max(now - self._started, 1e-3))
        return max(left, 0.0)

    def greedy(self, lookup: Lookup) -> float:
        return self.complete(lookup, Move.zeros(0))

    def search(self, lookup: Lookup, size: int) -> tuple[float, bool]:
        """Try about size * size moves a level. Returns the best score, and whether no move was missed."""
        paths, best, exhaustive, work = Move.zeros(1, 0), -np.inf, True, np.inf
        width, ranks = round(size * _STATES_OVER_MOVES), max(2, round(size / _STATES_OVER_MOVES))
        while len(paths) and not self.finished:
            tried = ranks if paths.shape[1] else width * min(ranks, _FIRST_MOVES_PER_STATE)
            tried = min(tried, len(lookup.blocks) + 1)
            moves, outcomes = self._explore(lookup, paths, tried, shared=work > _TOO_LITTLE_TO_SHARE)
            work = int(outcomes["work"].sum())
            self.work += work + _WORK_OF_A_LEVEL + outcomes.size * _WORK_OF_A_SLOT
            self._effort.progress(self._effort.share_done(self.work_done, self._started))
            exhaustive &= not outcomes["exists"][:, -1].any()
            outcomes, moves = outcomes.ravel(), moves.ravel()
            children = np.flatnonzero(outcomes["exists"])
            exhaustive &= len(children) <= width
            children = children[_select(outcomes[children], width)]
            paths = _extended(paths, children // tried, moves[children])
            for path, score in zip(paths[:_FINALISTS], outcomes["score"][children].tolist(), strict=False):
                best = max(best, score)
                if score > self.best.score + TOLERANCE:
                    self.complete(lookup, path)
        return best, exhaustive

    def _explore(
        self, lookup: Lookup, paths: Table[Move], ranks: int, *, shared: bool
    ) -> tuple[Array, Array]:
        moves, outcomes = Move.zeros(len(paths), ranks), Outcome.zeros(len(paths), ranks)

        def job(thread: int, board: Array) -> None:
            ranked = Move.zeros(ranks + 1)
            explore(lookup, *self._memory[thread], paths, ranked, moves, outcomes, False, board)

        if shared:
            self._effort.workers.run(job, outcomes.size, self._effort.deadline)
        else:
            job(0, new_board())
        return moves, outcomes

    def complete(self, lookup: Lookup, path: Table[Move]) -> float:
        """Finish a path with a careful rollout, and keep the load if it is the best so far."""
        outcomes, (_, trial, scratch) = Outcome.zeros(1, 1), self._memory[0]
        moves, ranked = Move.zeros(1, 1), Move.zeros(2)
        explore(lookup, *self._memory[0], path[None].copy(), ranked, moves, outcomes, True, new_board())
        self.work += int(outcomes["work"][0, 0])
        score = float(outcomes["score"][0, 0])
        if score > self.best.score:
            self.best = Found(score, scratch.moves[: trial.counters["placed"][0]].copy())
            if not trial.remaining.any() or outcomes["value"][0, 0] >= self._bound:
                is_settled = outcomes["is_safe"][0, 0] and not lookup.limits["together"][0]
                share = _SHARE_FOR_FLAWS if is_settled else _SHARE_FOR_DANGERS
                self._most_work = min(self._most_work, self.work + share * DEFAULT_WORK)
        return score


def _select(outcomes: Array, width: int) -> Array:
    """The best outcomes, best first. Those that load the same volume as a better one come last."""
    order = np.argsort(-outcomes["score"], kind="stable")
    is_repeat = np.ones(len(order), bool)
    is_repeat[np.unique(outcomes["volume"][order], return_index=True)[1]] = False
    return order[np.argsort(is_repeat, kind="stable")[:width]]


def _extended(paths: Array, parents: Array, moves: Array) -> Table[Move]:
    longer = Move.zeros(len(parents), paths.shape[1] + 1)
    # As plain bytes, since NumPy copies records field by field.
    raw, whole = longer.view(f"V{Move.dtype.itemsize}"), f"V{Move.dtype.itemsize}"
    raw[:, :-1], raw[:, -1] = paths.view(whole)[parents], moves.view(whole)
    return longer
