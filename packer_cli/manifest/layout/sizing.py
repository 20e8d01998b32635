"""Which columns give the size of a package, where a sheet has several sizes."""

from dataclasses import dataclass
from typing import NamedTuple

from packer_cli.manifest.findings import Findings, listed, quoted
from packer_cli.manifest.layout.table import Column, Table
from packer_cli.manifest.words.headings import PACKAGE_TAGS, SIDES
from packer_cli.manifest.words.sizes import in_order, looks_like_size
from packer_cli.manifest.words.units import IMPERIAL, MICRONS_IN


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
        return listed(map(str, self.columns))


def choose_sizing(table: Table, findings: Findings) -> Sizing:
    candidates = _candidates(table)
    if not candidates:
        raise findings.refusal(missing_sizes(table))
    best = max(map(_rank, candidates))
    chosen, *rivals = [sizing for sizing in candidates if _rank(sizing) == best]
    if rivals := [rival for rival in rivals if _values(rival) != _values(chosen)]:
        raise findings.refusal(
            f"there are two sets of sizes: {chosen} and {rivals[0]}. Say which is that of the pieces to "
            "load, with --column size=HEADER or --column length=HEADER (and width, height)"
        )
    if others := [str(sizing) for sizing in candidates if sizing != chosen and _rank(sizing).holds_sizes]:
        findings.note(
            f"Sizes were taken from {chosen}, not from {listed(others)}.",
            f"尺寸取自 {chosen}，未使用 {listed(others)}。",
        )
    if len(chosen.columns) > 1 and len({column.texts for column in chosen.columns}) == 1:
        order = " x ".join(column.role for column in chosen.columns)
        if chosen.columns[0].texts and not chosen.columns[0].heading.sides:
            findings.note(f"Columns {chosen} were read as {order}.", f"{chosen} 依次按长、宽、高读取。")
    return chosen


def missing_sizes(table: Table) -> str:
    found = {column.role for column in table.columns}
    missing = [side for side in ("length", "width", "height") if side not in found] or ["length"]
    hidden = [str(column) for column in table.hidden if column.role in (*SIDES, "size")]
    return (
        f"no column gives the {', '.join(missing)} of the pieces. "
        f"The headers are {listed(quoted(column.title) for column in table.columns if column.title)}. "
        + (f"Hidden columns are not used: unhide {listed(hidden)}. " if hidden else "")
        + f"Add the sizes, or name their columns with --column {missing[0]}=HEADER, "
        "or --column size=HEADER for all three in one cell"
    )


def _candidates(table: Table) -> list[Sizing]:
    sides = table.with_role(*SIDES)
    named = [column for column in sides if column.is_named]
    groups = [group for group in _groups(sides) if _is_whole(group)]
    if named:
        # What is not named comes from the columns nearest to what is.
        rest = sorted(sides, key=lambda column: (not column.is_named, abs(column.index - named[0].index)))
        nearest = list({column.role: column for column in reversed(rest)}.values())
        groups = [group for group in _groups(sorted(nearest, key=lambda c: c.index)) if _is_whole(group)]
    spare = [c for c in table.with_role("height") if c.is_named or not any(c in group for group in groups)]
    for column in table.with_role("size"):
        is_base = len(column.heading.sides) == 2 or not any(map(_has_three_numbers, _texts(column)))
        groups.append([column, spare[0]] if spare and is_base else [column])
    return [Sizing(tuple(group)) for group in groups]


def _groups(sides: list[Column]) -> list[list[Column]]:
    """Sides of one thing in one system of units. A new thing begins where a side comes a second time."""
    groups: list[list[Column]] = []
    for column in sorted(sides, key=lambda column: _doubtful(column, sides)):
        group = next((g for g in groups if _belongs(column, g)), None)
        if group is None:
            groups.append([column])
        else:
            group.append(column)
    return [_without_extras(sorted(group, key=lambda column: column.index)) for group in groups]


def _doubtful(column: Column, sides: list[Column]) -> bool:
    """`Cable length` beside `Length`."""
    twins = [other for other in sides if other.role == column.role]
    return column.heading.has_unknown_words and not all(twin.heading.has_unknown_words for twin in twins)


def _belongs(column: Column, group: list[Column]) -> bool:
    if any(column.role == other.role for other in group):
        return False
    inner = {bool(c.heading.has("inner", "product")) for c in (column, *group) if c.heading.tags - {"letter"}}
    return len(inner) < 2 or column.is_named


def _without_extras(group: list[Column]) -> list[Column]:
    """Beside length, width and height, a thickness or a diameter is that of the article."""
    usual = [column for column in group if column.role in ("length", "width", "height")]
    return usual if len(usual) == 3 else group


def _is_whole(group: list[Column]) -> bool:
    return in_order([column.role for column in group]) is not None


def _has_three_numbers(text: str) -> bool:
    return sum(text.lower().count(sign) for sign in "x×*＊ｘ/") > 1 or "高" in text


def _texts(column: Column) -> list[str]:
    return [value.text for value in column.values]


def _values(sizing: Sizing) -> list[list[str]]:
    return [_texts(column) for column in sizing.columns]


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
        not (sizing.has("loose") or first.heading.has_unknown_words),
        not sizing.units & IMPERIAL,
    )
