"""The parts of a load that can be moved whole: stacks of pieces that rest on each other, and walls."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np

from packer_cli.geometry.boxes import Floats
from packer_cli.geometry.contacts import resting_contacts
from packer_cli.geometry.pairs import components
from packer_cli.geometry.slabs import cut_into_slabs
from packer_cli.model.balance import GAP_LIMIT
from packer_cli.model.plan import Load, Placement
from packer_cli.planning.job import Job
from packer_cli.planning.lorry.axles import Axles

Layout: TypeAlias = Sequence[Placement]  # in no particular order


@dataclass(frozen=True, eq=False)
class Stack:
    """Its pieces' corners, and its moments, are measured from its own corner."""

    pieces: tuple[Placement, ...]
    job: Job
    axles: Axles
    may_turn: bool = True

    @cached_property
    def depth(self) -> int:
        return max(piece.x + piece.dx for piece in self.pieces)

    @cached_property
    def width(self) -> int:
        return max(piece.y + piece.dy for piece in self.pieces)

    @cached_property
    def weighed(self) -> tuple[Floats, Floats]:
        return self.axles.weigh(self.pieces)

    @cached_property
    def density(self) -> float:
        return float(self.weighed[0][0]) / (self.depth * self.width)

    @cached_property
    def drops(self) -> tuple[int, int]:
        """Its first and its last."""
        drops = [self.job.drops[piece.line - 1] for piece in self.pieces]
        return min(drops), max(drops)

    @cached_property
    def lines(self) -> tuple[int, ...]:
        return tuple(sorted(piece.line for piece in self.pieces))

    @cached_property
    def stances(self) -> tuple["Stack", "Stack"]:
        """Crosswise and lengthwise, as far as its lines allow. Rotations come in pairs: 0 and 1, 2 and 3."""
        if not (
            self.may_turn and all(p.rotation ^ 1 in self.job.line(p.line).rotations for p in self.pieces)
        ):
            return self, self
        pieces = (Placement(p.line, p.y, p.x, p.z, p.dy, p.dx, p.dz, p.rotation ^ 1) for p in self.pieces)
        turned = Stack(tuple(pieces), self.job, self.axles)
        return (self, turned) if self.depth <= self.width else (turned, self)

    def at(self, x: int, y: int) -> list[Placement]:
        return [piece._replace(x=piece.x + x, y=piece.y + y) for piece in self.pieces]


def stack_of(pieces: Sequence[Placement], job: Job, axles: Axles, *, may_turn: bool) -> Stack:
    x, y = min(piece.x for piece in pieces), min(piece.y for piece in pieces)
    return Stack(
        tuple(piece._replace(x=piece.x - x, y=piece.y - y) for piece in pieces), job, axles, may_turn
    )


def split_into_stacks(load: Load) -> list[list[Placement]]:
    """From front to rear."""
    contacts = resting_contacts(load)
    labels = components(len(load.placements), contacts.upper, contacts.lower)
    stacks = defaultdict(list)
    for label, piece in sorted(
        zip(labels.tolist(), load.placements, strict=True), key=lambda pair: pair[1][1:4]
    ):
        stacks[label].append(piece)
    return list(stacks.values())


def split_into_walls(layout: Layout) -> list[list[Placement]]:
    starts, depths = np.array([(piece.x, piece.dx) for piece in layout]).T
    return [[layout[index] for index in wall] for wall in cut_into_slabs(starts, starts + depths)]


def shifted(layout: Layout, distance: int) -> list[Placement]:
    """Toward the rear."""
    return [piece._replace(x=piece.x + distance) for piece in layout]


def room_ahead(stacks: Sequence[Sequence[Placement]], *, closing: bool) -> list[int]:
    """How far each could slide toward the headboard; if `closing`, once those ahead of it have done so."""
    tables = (np.array(stack, np.int64) for stack in stacks)
    x1, y1, x2, y2 = np.array(
        [(*t[:, 1:3].min(axis=0), *(t[:, 1:3] + t[:, 4:6]).max(axis=0)) for t in tables]
    ).T
    room = []
    for own in range(len(stacks)):
        in_lane = (y1[:own] < y2[own]) & (y1[own] < y2[:own])
        room.append(max(int(x1[own] - x2[:own][in_lane].max(initial=0)), 0))
        x2[own] -= room[-1] * closing
    return room


def heaviest_loose_piece(job: Job, load: Load) -> float | None:
    """Its weight, if any stack could slide forward under braking."""
    stacks = split_into_stacks(load)
    loose = (
        stack
        for stack, room in zip(stacks, room_ahead(stacks, closing=False), strict=True)
        if room > GAP_LIMIT
    )
    return max((job.line(piece.line).weight or 0.0 for stack in loose for piece in stack), default=None)


def pushed_forward(load: Load) -> list[Placement]:
    stacks = split_into_stacks(load)
    slides = zip(stacks, room_ahead(stacks, closing=True), strict=True)
    return [piece._replace(x=piece.x - distance) for stack, distance in slides for piece in stack]
