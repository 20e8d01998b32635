"""Which columns give the size of a package, where a sheet has several sizes."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from packer_cli.manifest.diagnostics import Diagnostics, listed, quoted
from packer_cli.manifest.layout.table import Column, Table
from packer_cli.manifest.words.headings import PACKAGE_TAGS, SIDES
from packer_cli.manifest.words.sizes import in_order, looks_like_size
from packer_cli.manifest.words.units import IMPERIAL, MICRONS_IN
from packer_cli.wording import Text, listing, phrase


@dataclass(frozen=True)
class Sizing:
    """A column for each side, one for all three, or one for the base and one for the height."""

    columns: tuple[Column, ...]

    def has(self, *tags: str) -> bool:
        return any(column.heading.has(*tags) for column in self.columns)

    @property
    def is_of_articles(self) -> bool:
        return self.has("inner") or (self.has("product", "item") and not self.has("outer", *PACKAGE_TAGS))

    @property
    def units(self) -> set[str]:
        return {unit for column in self.columns if (unit := column.heading.unit(MICRONS_IN))}

    def __str__(self) -> str:
        return ", ".join(map(str, self.columns))


def choose_sizing(table: Table, diagnostics: Diagnostics) -> Sizing:
    candidates = _candidates(table)
    if not candidates:
        raise diagnostics.refusal(missing_sizes(table))
    best = max(map(_rank, candidates))
    chosen, *rivals = [sizing for sizing in candidates if _rank(sizing) == best]
    sides = [c for c in table.with_role(*SIDES) if c.values and not any(c in s.columns for s in candidates)]
    twins = [c for c in sides for own in chosen.columns if _are_twins(table, c, own)]
    rivals = [rival for rival in rivals if not _agree(table, rival, chosen)]
    if rivals or twins:
        raise diagnostics.refusal(phrase("layout.size.which", chosen=chosen, rival=(rivals or twins)[0]))
    unused = [sizing for sizing in candidates if sizing != chosen and _rank(sizing).holds_sizes]
    if others := [*map(str, unused), *map(str, sides)]:
        diagnostics.note(phrase("layout.size.taken_from", chosen=chosen, others=listed(others)))
    if (
        len(chosen.columns) > 1
        and len({column.texts for column in chosen.columns}) == 1
        and chosen.columns[0].texts
        and not chosen.columns[0].heading.sides
    ):
        diagnostics.note(phrase("layout.size.in_order", sizing=chosen))
    return chosen


def missing_sizes(table: Table) -> Text:
    found = {column.role for column in table.columns}
    missing = [side for side in ("length", "width", "height") if side not in found] or ["length"]
    hidden = [str(column) for column in table.hidden if column.role in (*SIDES, "size")]
    return phrase(
        "layout.size.missing",
        sides=listing(phrase(f"field.role.{side}") for side in missing),
        headers=listed(quoted(column.title) for column in table.columns if column.title),
        hidden=phrase("layout.size.hidden", columns=listed(hidden)) if hidden else "",
        side=missing[0],
    )


def _candidates(table: Table) -> list[Sizing]:
    sides = table.with_role(*SIDES)
    named = [column for column in sides if column.is_named]
    groups = _groups(sides)
    if named:
        # What is not named comes from the columns nearest to what is.
        rest = sorted(sides, key=lambda column: (not column.is_named, abs(column.index - named[0].index)))
        nearest = list({column.role: column for column in reversed(rest)}.values())
        groups = [group for group in _runs(sorted(nearest, key=lambda c: c.index)) if _is_whole(group)]
    spare = [c for c in table.with_role("height") if c.is_named or not any(c in group for group in groups)]
    for column in table.with_role("size"):
        is_base = not any(_has_three_numbers(value.text) for value in column.values)
        groups.append([column, spare[0]] if spare and is_base else [column])
    return [Sizing(tuple(group)) for group in groups]


def _groups(sides: list[Column]) -> list[list[Column]]:
    """Sides that are headed alike belong together. What that leaves over is taken from left to right."""
    alike: dict[object, list[Column]] = defaultdict(list)
    for column in sides:
        heading = column.heading
        alike[heading.tags - {"letter"}, bool(heading.units & IMPERIAL), heading.has_unknown_words].append(
            column
        )
    groups = [group for columns in alike.values() for group in _runs(columns) if _is_whole(group)]
    rest = [column for column in sides if not any(column in group for group in groups)]
    return groups + [group for group in _runs(rest) if _is_whole(group)]


def _runs(sides: list[Column]) -> list[list[Column]]:
    """A side that comes a second time belongs to the next thing."""
    runs: list[list[Column]] = []
    for column in sides:
        run = next((run for run in runs if all(column.role != other.role for other in run)), None)
        if run is None:
            runs.append([column])
        else:
            run.append(column)
    return [_without_extras(run) for run in runs]


def _without_extras(group: list[Column]) -> list[Column]:
    """Beside length, width and height, a thickness or a diameter is that of the article."""
    usual = [column for column in group if column.role in ("length", "width", "height")]
    return usual if len(usual) == 3 else group


def _is_whole(group: list[Column]) -> bool:
    return in_order([column.role for column in group]) is not None


def _has_three_numbers(text: str) -> bool:
    return sum(text.lower().count(sign) for sign in "x×*＊ｘ/") > 1 or "高" in text


def _agree(table: Table, one: Sizing, other: Sizing) -> bool:
    return len(one.columns) == len(other.columns) and all(map(table.agree, one.columns, other.columns))


def _are_twins(table: Table, spare: Column, chosen: Column) -> bool:
    """Two columns for one side: headed alike, or "Height" beside "Height with pallet"."""
    is_larger = bool((spare.heading.tags - chosen.heading.tags) & {"pallet", "total", "outer"})
    is_rival = spare.role == chosen.role and (spare.heading == chosen.heading or is_larger)
    return is_rival and not chosen.is_named and not table.agree(spare, chosen)


class _Rank(NamedTuple):
    is_named: bool
    holds_sizes: bool
    is_not_of_articles: bool
    is_outer: bool
    is_plainly_headed: bool
    is_metric: bool


def _rank(sizing: Sizing) -> _Rank:
    first = sizing.columns[0]
    return _Rank(
        any(column.is_named for column in sizing.columns),
        any(map(looks_like_size, first.values)) if first.role == "size" else bool(first.values),
        not sizing.is_of_articles,
        sizing.has("outer", *PACKAGE_TAGS),
        not (sizing.has("vague") or first.heading.has_unknown_words),
        not sizing.units & IMPERIAL,
    )
