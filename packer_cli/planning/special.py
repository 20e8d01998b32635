"""Open tops and flat racks. The solvers see an over-size piece cut down to the frame; it is restored last."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from packer_cli.model.cargo import CargoLine, Position
from packer_cli.model.container import ContainerType, Margins
from packer_cli.model.plan import Load
from packer_cli.model.rotation import rotate
from packer_cli.model.settings import Settings
from packer_cli.model.units import Size


def for_what_needs_it(
    takes: Mapping[ContainerType, set[int]], offered: Sequence[ContainerType]
) -> dict[ContainerType, set[int]]:
    """The lines by type, less those that special equipment can leave to an ordinary type on offer."""
    ordinary = set[int]().union(*(takes[kind] for kind in offered if not kind.crane))
    return {kind: lines - ordinary if kind.crane else lines for kind, lines in takes.items()}


def cut_to_frame(line: CargoLine, kind: ContainerType, settings: Settings) -> CargoLine:
    """The line itself if it fits inside, or if the type's allowances do not help it.

    It stands so as to stick out least. Cut to the frame's full width, it leaves no room beside it; and it
    stays on the deck, since narrower cargo would not carry all of it.
    """
    if kind.margins or not (kind.over_width or kind.over_height):
        return line
    frame, spare = Size(*(side - settings.tolerance for side in settings.usable(kind))), settings.tolerance
    width = kind.size.y + 2 * kind.over_width - spare if kind.over_width else frame.y
    height = kind.size.z + kind.over_height - spare if kind.over_height else frame.z
    excess = {
        rotation: (max(size.y - frame.y, 0), max(size.z - frame.z, 0))
        for rotation in line.rotations
        if (size := line.turned(rotation)).fits_in(Size(frame.x, width, height))
    }
    if not excess or (0, 0) in excess.values():
        return line
    best = min(excess, key=lambda rotation: sum(excess[rotation]))
    too_wide, too_high = excess[best]
    sides, (_, across, up) = list(line.size), rotate(Size(0, 1, 2), best)
    sides[across] -= too_wide
    sides[up] -= too_high
    if too_wide:
        bare = line.carries_nothing
        return replace(
            line, size=Size(*sides), rotations=(best,), position=Position.FLOOR, stackable=not bare
        )
    turns = tuple(rotation for rotation in (best, best ^ 1) if excess.get(rotation) == excess[best])
    return replace(line, size=Size(*sides), rotations=turns)


def at_true_size(load: Load, lines: Sequence[CargoLine], settings: Settings) -> Load:
    """Wide pieces are centred on the deck, and the container grows round all that sticks out."""
    kind, pieces, margins = load.container, [], Margins(0, 0, 0)
    if not kind.crane:
        return load
    _, deck, roof = kind.size
    for piece in load.placements:
        dx, dy, dz = lines[piece.line - 1].turned(piece.rotation)
        y = (deck - dy) // 2 if dy > deck else min(piece.y, deck - dy)
        if (dy, dz) != (piece.dy, piece.dz):
            right = y + dy + settings.clearance.y + settings.tolerance - deck if dy > piece.dy else 0
            top = piece.z + dz + settings.clearance.z + settings.tolerance - roof if dz > piece.dz else 0
            margins = Margins(*map(max, margins, (-y, right, top)))
        pieces.append(piece._replace(y=y, dx=dx, dy=dy, dz=dz))
    if not any(margins):
        return load
    moved = tuple(piece._replace(y=piece.y + margins.left) for piece in pieces)
    return replace(load, container=kind.with_margins(margins), placements=moved)
