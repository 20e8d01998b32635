"""Choose the columns that are read."""

import re
from dataclasses import dataclass

from packer_cli.manifest.diagnostics import Diagnostics, listed, quoted
from packer_cli.manifest.files.cells import letter
from packer_cli.manifest.layout.columns import columns_called, is_unknown
from packer_cli.manifest.layout.counting import Counting, Way, choose_counting
from packer_cli.manifest.layout.roles import OTHER, RULES, UNKNOWN
from packer_cli.manifest.layout.sizing import Sizing, choose_sizing
from packer_cli.manifest.layout.table import Column, Table
from packer_cli.manifest.options import ReadOptions
from packer_cli.manifest.words.headings import PACKAGE_TAGS
from packer_cli.manifest.words.numbers import number_in
from packer_cli.manifest.words.units import IMPERIAL, KILOGRAMS_IN, MICRONS_IN, unit_named
from packer_cli.wording import phrase

# The template's column, in any unit.
_OWN_WEIGHT_HEADER = re.compile("weight[_-](?:kg|g|t|lbs?)")


@dataclass(frozen=True)
class Layout:
    table: Table
    sizing: Sizing
    counting: Counting
    weight: Column | None
    fields: dict[str, Column]  # the other columns that are read, by role

    @property
    def measures(self) -> list[Column]:
        """The columns whose figures make a row cargo."""
        columns = (*self.sizing.columns, self.counting.column, self.counting.articles, self.weight)
        chosen = (*columns, self.fields.get("volume"))
        return list(dict.fromkeys(c for c in chosen if c and c.role != "package_no"))

    @property
    def used(self) -> list[Column]:
        counted = (self.counting.column, self.counting.second)
        chosen = (*self.sizing.columns, *counted, self.weight, *self.fields.values())
        return [column for column in self.table.columns if column in chosen or column.role == "remark"]

    def role_of(self, column: Column) -> str | None:
        """What a column was read as, if it was."""
        if self.weight and column.index == self.weight.index:
            return "weight"
        if column is self.counting.column and self.counting.way is not Way.NUMBERED:
            return "articles" if self.counting.way is Way.DIVIDED else "count"
        roles = [role for role, chosen in self.fields.items() if chosen is column]
        return (
            "name" if "name" in roles else roles[0] if roles else column.role if column in self.used else None
        )


def choose_layout(table: Table, options: ReadOptions, diagnostics: Diagnostics) -> Layout:
    _check_named(table, options, diagnostics)
    sizing = choose_sizing(table, diagnostics)
    counting = choose_counting(table, sizing, diagnostics)
    weight = _weight(table, sizing, counting.column, diagnostics)
    fields = {role: _only(table, role, diagnostics) for role in (*RULES, "package") if role != "group"}
    fields["group"] = _group(table, diagnostics)
    if (per_set := fields["per_set"]) and not (fields["set"] or per_set.own_field or per_set.is_named):
        fields["per_set"] = None
    fields |= {role: _first(table, role) for role in ("name", "code", "line", "package_hint")}
    fields["package_no"] = _package_numbers(table, counting)
    fields["name"] = fields["name"] or fields["code"] or _first_text(table, sizing)
    fields["volume"] = _volume(table)
    fields["length_unit"] = _first(table, "length_unit") or _unit_after(table, sizing.columns[-1])
    fields["weight_unit"] = _first(table, "weight_unit") or (weight and _unit_after(table, weight))
    layout = Layout(table, sizing, counting, weight, {role: c for role, c in fields.items() if c})
    _note_columns(layout, diagnostics)
    return layout


def _check_named(table: Table, options: ReadOptions, diagnostics: Diagnostics) -> None:
    columns = (*table.columns, *table.hidden)
    for field, header in options.columns:
        called = columns_called(columns, header)
        if len(called) > 1 and field != "ignore":
            diagnostics.problem(
                phrase("layout.column_fits_several", field=field, header=header, called=listed(called))
            )
        # One settings file serves many manifests, and only some may have the column to ignore.
        elif not called and field != "ignore":
            headers = listed(quoted(column.title) for column in columns if column.title)
            diagnostics.problem(phrase("layout.no_such_column", field=field, header=header, headers=headers))
    diagnostics.stop_at_problems()


def _candidates(table: Table, role: str) -> list[Column]:
    columns = table.with_role(role)
    filled = [column for column in columns if column.values or _is_filled(table, column)]
    return [column for column in columns if column.is_named] or filled


def _is_filled(table: Table, column: Column) -> bool:
    if column.role == "name":  # "N/A" is a name
        return any(table.sheet.own(row, column.index) for row in table.body)
    return any(table.own(row, column) for row in table.body)


def _first(table: Table, role: str) -> Column | None:
    """`Description` is more of a name than `Item` is."""
    columns = _candidates(table, role)
    return min(columns, key=lambda c: (not c.heading.has(role), c.heading.has_unknown_words), default=None)


def _only(table: Table, role: str, diagnostics: Diagnostics) -> Column | None:
    """A rule given twice cannot be read from one column and ignored in the other."""
    columns = _candidates(table, role)
    if role == "package":
        columns = [c for c in columns if not c.heading.has("inner")]
        columns = [c for c in columns if c.heading.has("type")] or columns
    if not all(table.agree(columns[0], column) for column in columns[1:]):
        diagnostics.problem(
            phrase("layout.rule_twice", columns=listed(columns), field=phrase(f"field.role.{role}"))
        )
    return columns[0] if columns else None


def _group(table: Table, diagnostics: Diagnostics) -> Column | None:
    """An order is a closer bond than a consignee."""
    columns = _candidates(table, "group")
    column = min(
        columns, key=lambda c: (not c.heading.has("group"), not c.heading.has("order")), default=None
    )
    is_template = all(other.own_field for other in table.columns)
    if column and not (column.is_named or column.heading.has("group") or is_template):
        diagnostics.note(phrase("layout.group", column=column, letter=letter(column.index)))
    return column


def _package_numbers(table: Table, counting: Counting) -> Column | None:
    """Those of the pieces to load, and not of the pallets that they may stand on."""
    if counting.way is Way.NUMBERED:
        return counting.column
    are_pallets = counting.column is not None and counting.column.heading.has("pallet")
    return next((c for c in _candidates(table, "package_no") if c.heading.has("pallet") == are_pallets), None)


def _first_text(table: Table, sizing: Sizing) -> Column | None:
    spare = [c for c in table.with_role(UNKNOWN, "size") if c.values and c.index < sizing.columns[0].index]
    return next((c for c in spare if all(number_in(value) is None for value in c.values)), None)


def _volume(table: Table) -> Column | None:
    def rank(column: Column) -> tuple[bool, ...]:
        heading = column.heading
        return not heading.has("inner", "product", "net"), "m3" in heading.units, heading.has("total")

    return max(_candidates(table, "volume"), key=rank, default=None)


def _unit_after(table: Table, measure: Column) -> Column | None:
    among = KILOGRAMS_IN if measure.role == "weight" else MICRONS_IN
    after = [column for column in table.with_role("unit") if column.index == measure.index + 1]
    return next((c for c in after if c.values and all(unit_named(v.text) in among for v in c.values)), None)


def is_net(column: Column) -> bool:
    return column.heading.has("net") and not column.heading.has("gross")


def stated_basis(column: Column) -> str | None:
    """Whether a header says that its figure is that of one `piece` or of the whole `line`."""
    heading = column.heading
    if heading.has("line"):
        return "line"
    if heading.has("per_package") or _OWN_WEIGHT_HEADER.fullmatch(column.title.lower()):
        return "piece"
    # "Total weight per item" may be either.
    is_each, is_total = heading.has("each", "per", "unit"), heading.has("total")
    return None if is_each == is_total else "piece" if is_each else "line"


def _weight(table: Table, sizing: Sizing, count: Column | None, diagnostics: Diagnostics) -> Column | None:
    def rank(column: Column) -> tuple[int, ...]:
        heading = column.heading
        of_packages = heading.has("outer", *PACKAGE_TAGS)
        of_articles = heading.has("inner", "product", "item", "articles") and not of_packages
        return (
            heading.has("pallet") == sizing.has("pallet") or not heading.has("carton", "pallet"),
            not is_net(column),
            not of_articles or sizing.is_of_articles,
            heading.has("gross"),
            not heading.has_unknown_words,
            {"piece": 2, "line": 1, None: 0}[stated_basis(column)],
            of_packages,
            not heading.units & IMPERIAL,
        )

    columns = _candidates(table, "weight")
    if not columns:
        return None
    chosen, *rivals = [column for column in columns if rank(column) == max(map(rank, columns))]
    if rivals := [
        r for r in rivals if not table.agree(r, chosen) and r.heading.units == chosen.heading.units
    ]:
        diagnostics.problem(phrase("layout.weight.which", chosen=chosen, rival=rivals[0]))
    is_of_pallet = chosen.heading.has("pallet") and stated_basis(chosen) == "piece" and not chosen.is_named
    if is_of_pallet and (sizing.has("carton") or (count and count.heading.has("carton"))):
        diagnostics.problem(phrase("layout.weight.of_pallet", chosen=chosen))
    if is_net(chosen):
        diagnostics.note(phrase("layout.weight.only_net", chosen=chosen))
    return chosen


def _note_columns(layout: Layout, diagnostics: Diagnostics) -> None:
    table, used = layout.table, layout.used
    if hidden := [str(column) for column in table.hidden if column.values and column.role != OTHER]:
        diagnostics.note(phrase("layout.hidden_columns", hidden=listed(hidden)))
    filled = [c for c in table.with_role(UNKNOWN) if c.title and _is_filled(table, c)]
    half_known = [
        c for c in table.with_role("line", "package_no") if c.heading.has_unknown_words and c.values
    ]
    unknown = [
        c for c in table.columns if c not in used and (is_unknown(c) or c in filled or c in half_known)
    ]
    unknown = [column for column in unknown if not column.heading.has("amount")]
    if unknown:
        diagnostics.note(phrase("layout.unknown_columns", unknown=listed(unknown)))
    for column in used:
        if column.heading.is_misspelt and column.role not in (UNKNOWN, "unit") and not column.is_named:
            field = phrase(f"field.role.{column.role}")
            diagnostics.note(phrase("layout.misspelt", column=column, field=field))
