"""How a file was read, in words and tables, for `pack inspect`."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from packer_cli.manifest.files.cells import letter
from packer_cli.manifest.findings import figure, quoted, rows_named, spans
from packer_cli.manifest.layout.counting import Way
from packer_cli.manifest.layout.rows import Skip
from packer_cli.manifest.layout.table import Column
from packer_cli.manifest.meaning.interpretation import Interpretation
from packer_cli.manifest.meaning.scale import BASES
from packer_cli.manifest.meaning.totals import QUANTITIES
from packer_cli.manifest.reader import Reading
from packer_cli.manifest.words.names import FIELDS
from packer_cli.model.cargo import CargoLine, Position
from packer_cli.model.fields import ORIENTATIONS, PACKAGES, POSITIONS
from packer_cli.model.text import Language, Text
from packer_cli.model.units import CUBIC_METRE, to_cm

_MOST_LINES = 60
_LINE_HEADER = Text(
    "Row|Name|Pieces|L x W x H, cm|kg each|Package|Orientation|Rules",
    "行|品名|件数|长 x 宽 x 高 (cm)|单件 kg|包装|码放要求|其他要求",
)


class Section(NamedTuple):
    title: str
    rows: list[tuple[str, ...]]
    figures: tuple[int, ...] = ()  # the columns to set to the right


def explain(reading: Reading, language: Language) -> list[Section]:
    result = reading.interpretation
    sections = (
        (Text("File", "文件"), _file(reading, language), ()),
        (Text("Columns", "各列"), _columns(result, language), ()),
        (Text("Units", "单位"), _units(result, language), ()),
        (Text("Lines", "货物"), _lines(result, language), (0, 2, 4)),
        (Text("Skipped rows", "跳过的行"), _skipped(result, language), ()),
        (Text("Totals", "合计"), _totals(result, language), ()),
    )
    return [Section(title.say(language), list(rows), figures) for title, rows, figures in sections]


Rows = Iterator[tuple[str, ...]]


def _said(language: Language, *cells: Text | str) -> tuple[str, ...]:
    return tuple(cell if isinstance(cell, str) else cell.say(language) for cell in cells)


def _file(reading: Reading, language: Language) -> Rows:
    table = reading.interpretation.layout.table
    yield _said(language, Text("Name", "名称"), reading.manifest.source)
    yield _said(language, Text("Format", "格式"), reading.format)
    if table.sheet.name:
        yield _said(language, Text("Sheet", "工作表"), table.sheet.name)
    yield _said(
        language, Text("Header", "表头"), rows_named(table.header) if table.header else Text("none", "无")
    )


def _columns(result: Interpretation, language: Language) -> Rows:
    table = result.layout.table
    for column in sorted((*table.columns, *table.hidden), key=lambda column: column.index):
        yield _said(language, letter(column.index), quoted(column.title, 44), "->", _use(result, column))


def _use(result: Interpretation, column: Column) -> Text:
    layout = result.layout
    if layout.weight and column.index == layout.weight.index:
        return FIELDS["weight"]
    if column is layout.counting.column and layout.counting.way is not Way.NUMBERED:
        return FIELDS["articles" if layout.counting.way is Way.DIVIDED else "count"]
    if column is layout.fields.get("name"):
        return FIELDS["name"]
    if column in layout.used:
        return FIELDS[column.role if column.role in FIELDS else f"{_measured(result, column)}_unit"]
    if column in layout.table.hidden:
        return Text("(hidden, not used)", "（隐藏，未使用）")
    if not any(layout.table.own(row, column) for row in layout.table.body):
        return Text("(empty)", "（空）")
    return Text("(not used)", "（未使用）")


def _measured(result: Interpretation, unit_column: Column) -> str:
    return "length" if unit_column is result.layout.fields.get("length_unit") else "weight"


def _units(result: Interpretation, language: Language) -> Rows:
    (_, _, basis), (length_reason, weight_reason, basis_reason), lengths, weights = result.settled
    yield _said(language, Text("Sizes", "尺寸"), ", ".join(lengths), length_reason)
    if weights:
        yield _said(language, Text("Weights", "重量"), ", ".join(weights), weight_reason)
        yield _said(language, Text("A weight is", "重量含义"), BASES[basis], basis_reason)


def _lines(result: Interpretation, language: Language) -> Rows:
    yield tuple(_LINE_HEADER.say(language).split("|"))
    for rows, line in zip(result.rows.entries[:_MOST_LINES], result.lines, strict=False):
        yield _said(
            language,
            spans(rows),
            quoted(line.name, 28)[1:-1],
            f"{line.quantity:,}",
            " x ".join(str(to_cm(side)) for side in line.size),
            "-" if line.weight is None else figure(line.weight),
            PACKAGES[line.package],
            ORIENTATIONS[line.rotations],
            ", ".join(_said(language, *_rules(line))),
        )
    if (more := len(result.lines) - _MOST_LINES) > 0:
        yield _said(
            language, "", Text(f"{more:,} more: see --json", f"另有 {more:,} 行，见 --json"), *[""] * 6
        )


def _rules(line: CargoLine) -> Iterator[Text]:
    if line.position is not Position.ANY:
        yield POSITIONS[line.position]
    if not line.stackable:
        yield Text("not stackable", "不可堆叠")
    if line.max_top_load is not None:
        yield Text(f"top load {figure(line.max_top_load)} kg", f"承重 {figure(line.max_top_load)} kg")
    if line.max_layers:
        yield Text(f"max layers {line.max_layers}", f"最多 {line.max_layers} 层")
    if line.stop:
        yield Text(f"stop {line.stop}", f"卸货顺序 {line.stop}")
    if line.priority:
        yield Text(f"priority {line.priority}", f"优先级 {line.priority}")


def _skipped(result: Interpretation, language: Language) -> Rows:
    by_reason: dict[Skip, list[int]] = defaultdict(list)
    for row, skip in sorted(result.rows.skipped.items()):
        by_reason[skip].append(row)
    for skip, rows in by_reason.items():
        yield _said(language, spans(rows), skip.value)


def _totals(result: Interpretation, language: Language) -> Rows:
    lines = result.lines
    weight = sum((line.weight or 0.0) * line.quantity for line in lines)
    read = {
        "count": f"{sum(line.quantity for line in lines):,}",
        "weight": f"{figure(weight)} kg" if weight else "-",
        "volume": f"{figure(sum(line.size.volume * line.quantity for line in lines) / CUBIC_METRE)} m³",
    }
    yield _said(language, Text("lines", "行数"), f"{len(lines):,}", "")
    for of, name in QUANTITIES.items():
        checked = [(total.row, agrees) for total, agrees in result.totals if total.of == of]
        wrong = [row for row, agrees in checked if not agrees]
        rows = rows_named(wrong or [row for row, _ in checked])
        verdict = Text(f"agrees with the total in {rows.en}", f"与{rows.zh}的合计一致")
        if wrong:
            verdict = Text(f"DOES NOT AGREE with the total in {rows.en}", f"与{rows.zh}的合计不符")
        yield _said(language, name, read[of], verdict if checked else "")
