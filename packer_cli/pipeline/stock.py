"""Which line of a changed manifest each piece of an earlier plan belongs to."""

import math
from collections import Counter, defaultdict, deque
from collections.abc import Sequence
from itertools import takewhile

from packer_cli.model.cargo import CargoLine
from packer_cli.model.plan import Placement
from packer_cli.model.units import to_cm
from packer_cli.wording import Text, phrase

# What tells lines of one name and size apart, the most telling first.
_MATCHED_BY = "group set_name stop filler weight rotations position priority label number"


class Stock:
    """The new manifest's pieces, handed out to those of the earlier plan that have their name and size."""

    def __init__(self, old: Sequence[CargoLine], new: Sequence[CargoLine]) -> None:
        self._old, self._new = old, new
        self._namesakes: dict[object, list[CargoLine]] = defaultdict(list)
        for line in new:
            self._namesakes[line.name, line.size].append(line)
        self._left = {line.number: math.inf if line.filler else line.quantity for line in new}
        self._reserved: dict[int, deque[int]] = defaultdict(deque)  # new line numbers, by the old one
        self._short: Counter[int] = Counter()

    def reserve(self, wanted: Counter[int]) -> None:
        """Among lines of one name and size, those that differ least in other ways are matched first."""
        olds = [self._old[number - 1] for number in sorted(wanted)]
        pairs = [(old, new) for old in olds for new in self._namesakes[old.name, old.size]]
        self._short = wanted.copy()
        for old, new in sorted(pairs, key=lambda pair: _differences(*pair)):
            count = int(min(self._short[old.number], self._left[new.number]))
            self._reserved[old.number].extend([new.number] * count)
            self._short[old.number] -= count
            self._left[new.number] -= count

    def take(self, pieces: Sequence[Placement]) -> tuple[Placement, ...]:
        """The pieces under their new line numbers, up to the first for which none is reserved."""
        matched = takewhile(lambda piece: self._reserved[piece.line], pieces)
        return tuple(piece._replace(line=self._reserved[piece.line].popleft()) for piece in matched)

    def shortages(self, state: Text) -> list[Text]:
        """`state` says why the pieces are needed, such as "on board"."""
        found = []
        for number, count in (+self._short).items():
            old = self._old[number - 1]
            size = " x ".join(f"{to_cm(side):g}" for side in old.size)
            has = sum(line.quantity for line in self._namesakes[old.name, old.size])
            is_resized = not has and any(line.name == old.name for line in self._new)
            key = "fleet.keep.fewer" if has else "fleet.keep.resized" if is_resized else "fleet.keep.gone"
            found.append(phrase(key, name=old.name, size=size, count=count, has=has, state=state))
        return found


def _differences(old: CargoLine, new: CargoLine) -> list[bool]:
    return [getattr(old, name) != getattr(new, name) for name in _MATCHED_BY.split()]
