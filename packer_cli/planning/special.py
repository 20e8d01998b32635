"""Open tops and flat racks. The solvers see an over-size piece cut down to the frame; it is restored last."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from packer_cli.model.cargo import CargoLine, Position
from packer_cli.model.container import ContainerType, Margins
from packer_cli.model.plan import Load, Placement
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
    moved = load.with_each_changed(piece._replace(y=piece.y + margins.left) for piece in pieces)
    return replace(moved, container=kind.with_margins(margins))


def at_frame_size(load: Load, lines: Sequence[CargoLine], settings: Settings) -> Load:
    """The inverse of `at_true_size`: the container has no margins, and what stuck out is cut to the frame.

    The load stays as it is, margins and all, if a piece stands otherwise than the solvers could stand it.
    """
    if not load.container.margins:
        return load
    kind, pieces = load.container.with_margins(None), []
    cut = {n: cut_to_frame(lines[n - 1], kind, settings) for n in {piece.line for piece in load.placements}}
    for piece in _on_the_deck(load):
        size = cut[piece.line].turned(piece.rotation)
        piece = piece._replace(y=max(piece.y, 0), dx=size.x, dy=size.y, dz=size.z)
        far_corner = Size(piece.x + piece.dx, piece.y + piece.dy, piece.z + piece.dz)
        if piece.rotation not in cut[piece.line].rotations or not far_corner.fits_in(settings.usable(kind)):
            return load
        pieces.append(piece)
    framed = replace(load.with_each_changed(pieces), container=kind)
    return framed if _on_the_deck(at_true_size(framed, lines, settings)) == _on_the_deck(load) else load


def _on_the_deck(load: Load) -> list[Placement]:
    """Measured from the container's own left side."""
    left = load.container.margins.left if load.container.margins else 0
    return [piece._replace(y=piece.y - left) for piece in load.placements]
