"""Write cargo lines as a manifest: the template, and the cargo that a plan leaves behind."""

import csv
import io
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from xlsxwriter import Workbook

from packer_cli.manifest.limits import MAX_LINES
from packer_cli.manifest.words.names import ORIENTATIONS, PACKAGES, POSITIONS, STACKABLE
from packer_cli.model.cargo import CargoLine
from packer_cli.model.errors import SettingsError
from packer_cli.model.text import Language, Text
from packer_cli.model.units import to_cm

Cell = str | int | float | None

_PAPER_COLUMNS = 10  # the optional ones after them have a lighter header
_HEADER_STYLE = {"bold": True, "font_color": "#FFFFFF", "align": "center", "valign": "vcenter"}


class TemplateColumn(NamedTuple):
    title: Text
    hint: Text
    choices: tuple[Text, ...] = ()
    whole: bool | None = None  # None: not a number
    width: int = 14


COLUMNS = (
    TemplateColumn(
        Text("line", "序号"), Text("Optional: your own number for the line.", "选填：您自己的行号。"), width=7
    ),
    TemplateColumn(Text("name", "品名"), Text("What the reports call it.", "报告中显示的名称。"), width=34),
    TemplateColumn(
        Text("position", "装箱位置"),
        Text(
            "top carries nothing; door is loaded last, front first. Blank: any.",
            "顶层：上方不放货；靠门：最后装；最里：最先装。留空为无要求。",
        ),
        tuple(POSITIONS.values()),
    ),
    TemplateColumn(
        Text("orientation", "码放要求"),
        Text(
            "upright: height vertical; side: width vertical; end: length vertical. Blank: upright.",
            "正放：高竖直；侧放：宽竖直；立放：长竖直。留空为正放。",
        ),
        tuple(ORIENTATIONS.values()),
        width=18,
    ),
    TemplateColumn(
        Text("package", "包装类别"),
        Text("No crate or pallet rests on a carton. Blank: carton.", "木箱和托盘不压纸箱。留空为纸箱。"),
        tuple(PACKAGES.values()),
    ),
    TemplateColumn(
        Text("quantity", "件数"), Text("Packages, not the articles in them.", "包装件数。"), whole=True
    ),
    TemplateColumn(
        Text("weight_kg", "单件毛重(KG)"), Text("Gross weight of one piece.", "一件的毛重。"), whole=False
    ),
    TemplateColumn(Text("length_cm", "长(cm)"), Text("Outside length.", "外包装长度。"), whole=False),
    TemplateColumn(Text("width_cm", "宽(cm)"), Text("Outside width.", "外包装宽度。"), whole=False),
    TemplateColumn(
        Text("height_cm", "高(cm)"), Text("Outside height, upright.", "正放时的外包装高度。"), whole=False
    ),
    TemplateColumn(
        Text("stackable", "可堆叠"),
        Text("Optional: no, if nothing may stand on it.", "选填：上方不能放货时填“否”。"),
        tuple(STACKABLE.values()),
    ),
    TemplateColumn(
        Text("max_top_load_kg", "承重(KG)"),
        Text("Optional: the most that one piece may carry.", "选填：一件上方最多可承受的重量。"),
        width=18,
        whole=False,
    ),
    TemplateColumn(
        Text("max_layers", "最大层数"),
        Text("Optional: most pieces of this line in one stack.", "选填：本行货物一摞最多几层。"),
        whole=True,
    ),
    TemplateColumn(
        Text("stop", "卸货顺序"), Text("Optional: 1 is unloaded first.", "选填：1 最先卸货。"), whole=True
    ),
    TemplateColumn(
        Text("priority", "优先级"),
        Text("Optional: 1 is the last to be left behind.", "选填：1 最优先装载，留空最低。"),
        whole=True,
    ),
)


def write(path: Path, lines: Sequence[CargoLine], language: Language) -> None:
    rows = [_row(line, language) for line in lines]
    if path.suffix.lower() == ".csv":
        _write_csv(path, rows, language)
    elif path.suffix.lower() == ".xlsx":
        _write_workbook(path, rows, language)
    else:
        raise SettingsError(f"{path}: a manifest is written as .xlsx or .csv; end the name with one of them")


def _row(line: CargoLine, language: Language) -> list[Cell]:
    orientation = ORIENTATIONS.get(tuple(sorted(line.rotations)))
    if orientation is None:
        raise ValueError(f"line {line.number}: no orientation word means the rotations {line.rotations}")
    label = line.label or str(line.number)
    return [
        int(label) if label.isascii() and label.isdigit() and label[0] != "0" and len(label) < 10 else label,
        line.name,
        POSITIONS[line.position].say(language),
        orientation.say(language),
        PACKAGES[line.package].say(language),
        line.quantity,
        line.weight,
        *map(to_cm, line.size),
        STACKABLE[line.stackable].say(language),
        line.max_top_load,
        line.max_layers,
        line.stop,
        line.priority,
    ]


def _write_csv(path: Path, rows: list[list[Cell]], language: Language) -> None:
    # Without the byte-order mark, Excel takes the file to be in the local code page.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(column.title.say(language) for column in COLUMNS)
        writer.writerows([_csv_cell(cell) for cell in row] for row in rows)


def _csv_cell(cell: Cell) -> Cell:
    """An apostrophe keeps a spreadsheet from running text as a formula. The reader takes it off again."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip("'").startswith(tuple("=+-@")) else cell


def _write_workbook(path: Path, rows: list[list[Cell]], language: Language) -> None:
    data = io.BytesIO()
    # In memory, since a scheduled job may have no temporary folder.
    with Workbook(data, {"in_memory": True}) as book:
        sheet = book.add_worksheet(Text("Manifest", "货物清单").say(language))
        for index, column in enumerate(COLUMNS):
            style = _HEADER_STYLE | {"bg_color": "#1F3A5F" if index < _PAPER_COLUMNS else "#5B7083"}
            sheet.write_string(0, index, column.title.say(language), book.add_format(style))
            sheet.set_column(index, index, column.width)
            sheet.data_validation(1, index, MAX_LINES, index, _validation(column, language))
        for number, row in enumerate(rows, 1):
            for index, value in enumerate(row):
                if isinstance(value, str):
                    sheet.write_string(number, index, value)  # so that a name such as "=A1" is no formula
                elif value is not None:
                    sheet.write_number(number, index, value)
        sheet.set_row(0, 24)
        sheet.freeze_panes(1, 2)
        sheet.repeat_rows(0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
    path.write_bytes(data.getvalue())


def _validation(column: TemplateColumn, language: Language) -> dict[str, object]:
    """A column's hint, and its drop-down list or its test for a number."""
    hint = {"input_message": column.hint.say(language)}
    if column.choices:
        return {"validate": "list", "source": [choice.say(language) for choice in column.choices], **hint}
    if column.whole is None:
        return {"validate": "any", **hint}
    return {"validate": "integer" if column.whole else "decimal", "criteria": ">=", "value": 0, **hint}
