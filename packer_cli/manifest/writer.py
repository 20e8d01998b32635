"""Write cargo lines as a manifest: the template, and the cargo that a plan leaves behind."""

import csv
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.properties import PageSetupProperties

from packer_cli.manifest.limits import MAX_LINES
from packer_cli.manifest.words.names import ORIENTATIONS, PACKAGES, POSITIONS, STACKABLE
from packer_cli.model.cargo import CargoLine
from packer_cli.model.errors import SettingsError
from packer_cli.model.text import Language, Text
from packer_cli.model.units import to_cm

Cell = str | int | float | None


class TemplateColumn(NamedTuple):
    title: Text
    hint: Text
    choices: tuple[Text, ...] = ()
    whole: bool | None = None  # None: not a number


COLUMNS = (
    TemplateColumn(
        Text("line", "序号"), Text("Optional: your own number for the line.", "选填：您自己的行号。")
    ),
    TemplateColumn(Text("name", "品名"), Text("What the reports call it.", "报告中显示的名称。")),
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
        writer.writerow(heading.title.say(language) for heading in COLUMNS)
        writer.writerows([_csv_cell(cell) for cell in row] for row in rows)


def _csv_cell(cell: Cell) -> Cell:
    """An apostrophe keeps a spreadsheet from running text as a formula. The reader takes it off again."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip("'").startswith(tuple("=+-@")) else cell


def _write_workbook(path: Path, rows: list[list[Cell]], language: Language) -> None:
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = Text("Manifest", "货物清单").say(language)
    for column, heading in enumerate(COLUMNS, 1):
        cell = sheet.cell(1, column, heading.title.say(language))
        cell.font = Font(bold=True, color="FFFFFF")
        cell.fill = PatternFill("solid", fgColor="5B7083" if column > 10 else "1F3A5F")
        cell.alignment = Alignment(horizontal="center", vertical="center")
        sheet.column_dimensions[cell.column_letter].width = {1: 7, 2: 30, 4: 18, 12: 18}.get(column, 14)
        sheet.add_data_validation(_validation(heading, cell.column_letter, language))
    for number, row in enumerate(rows, 2):
        for column, value in enumerate(row, 1):
            if isinstance(value, str):
                # Typed as text, a name such as "=A1" is no formula.
                sheet.cell(number, column, ILLEGAL_CHARACTERS_RE.sub(" ", value)).data_type = "s"
            elif value is not None:
                sheet.cell(number, column, value)
    sheet.row_dimensions[1].height = 24
    sheet.freeze_panes = "C2"
    sheet.print_title_rows = "1:1"
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    book.save(path)


def _validation(heading: TemplateColumn, letter: str, language: Language) -> DataValidation:
    """A column's hint, and its drop-down list or its test for a number."""
    hint = heading.hint.say(language)
    rule = DataValidation(allow_blank=True, showInputMessage=True, showErrorMessage=True, prompt=hint)
    if heading.choices:
        rule.type = "list"
        rule.formula1 = '"' + ",".join(choice.say(language) for choice in heading.choices) + '"'
    elif heading.whole is not None:
        rule.type = "whole" if heading.whole else "decimal"
        rule.operator = "greaterThanOrEqual"
        rule.formula1 = "0"
    rule.add(f"{letter}2:{letter}{MAX_LINES + 1}")
    return rule
