"""annotated.xlsx: the user's own workbook, with columns added for where each row's pieces went."""

from collections import Counter
from collections.abc import Iterator, Sequence
from copy import copy
from typing import Any, NamedTuple

from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter

from packer_cli.analysis.pallets import left_by_line, manifest_pieces
from packer_cli.model.cargo import Manifest
from packer_cli.model.plan import Plan
from packer_cli.reports.console import width
from packer_cli.reports.paperwork.faithful_copy import NotCopiedError, open_copy, saved
from packer_cli.reports.words import Words

Sheet = Any  # openpyxl's own types do not cover its styles and drawings

MOST_CONTAINER_COLUMNS = 20  # with more containers, one column lists them
_WIDTHS = (13, 60)


class _Added(NamedTuple):
    header: str
    cells: dict[int, int | str]  # by row


def annotated_copy(original: bytes, manifest: Manifest, plan: Plan, say: Words) -> bytes:
    """Raises NotCopiedError rather than give a copy that lacks something."""
    if not all(line.source_rows for line in manifest.lines):
        raise NotCopiedError("layout")
    first_row = min(line.source_rows[0] for line in manifest.lines)
    header = manifest.header_rows or range(first_row - 1, first_row)
    if header.start < 1:
        raise NotCopiedError("layout")
    try:
        book = open_copy(original)
        _add_columns(book[manifest.sheet], header, list(_columns(manifest, plan, say)))
        return saved(book, original)
    except NotCopiedError:
        raise
    except Exception as error:  # openpyxl has no error of its own for a file that it cannot take
        raise NotCopiedError("features") from error


def _columns(manifest: Manifest, plan: Plan, say: Words) -> Iterator[_Added]:
    """A line that was read from several rows has its figures in the first, and the others point there."""
    first_rows = {line.number: line.source_rows[0] for line in manifest.lines}
    pointers = {
        row: say("paperwork.with_row", row=line.source_rows[0])
        for line in manifest.lines
        for row in line.source_rows[1:]
    }

    def by_row(pieces: Counter[int]) -> dict[int, int]:
        rows: Counter[int] = Counter()
        for number, row in first_rows.items():
            rows[row] += pieces[number]
        return dict(rows)

    loads = [by_row(manifest_pieces(plan, load)) for load in plan.loads]
    if len(loads) <= MOST_CONTAINER_COLUMNS:
        for number, (load, rows) in enumerate(zip(plan.loads, loads, strict=True), 1):
            header = say.of(load.container)("paperwork.in_container", number=number, type=load.container.name)
            yield _Added(header, {**pointers, **rows})
    else:
        say = say.of(*(load.container for load in plan.loads))
        lists = {row: _listed([rows[row] for rows in loads], say) for row in first_rows.values()}
        yield _Added(say("paperwork.in_containers"), {**pointers, **lists})
    yield _Added(say("paperwork.left"), {**pointers, **by_row(left_by_line(plan))})


def _listed(counts: Sequence[int], say: Words) -> str:
    shares = (
        say("paperwork.share", pieces=count, number=number) for number, count in enumerate(counts, 1) if count
    )
    return say.listed(shares)


def _add_columns(sheet: Sheet, header: range, added: Sequence[_Added]) -> None:
    """They go to the right of everything, and look like the table's last column."""
    # openpyxl's public ways to list cells would create every empty one between them.
    filled = [cell for cell in sheet._cells.values() if cell.value is not None]
    rows = sorted(added[-1].cells)
    model = max(cell.column for cell in filled if cell.row in header or cell.row == rows[0])
    taken = [
        *(cell.column for cell in filled),
        *(merged.max_col for merged in sheet.merged_cells.ranges),
        *(corner.col + 1 for image in sheet._images for corner in _corners(image.anchor)),
    ]
    header_model = max((cell for cell in filled if cell.row in header), key=_place, default=None)
    for index, (title, cells) in enumerate(added, max(taken) + 1):
        for row in header:
            _write(sheet.cell(row, index), None, header_model or sheet.cell(rows[0], model), wrap=True)
        sheet.cell(header.start, index).value = title
        if len(header) > 1:
            sheet.merge_cells(None, header.start, index, header.stop - 1, index)
        for row in rows:
            _write(sheet.cell(row, index), cells[row], sheet.cell(row, model), wrap=False)
        needed = max(width(str(text)) for text in (title, *cells.values())) + 4
        _set_width(sheet, index, min(max(needed, _WIDTHS[0]), _WIDTHS[1]))


def _place(cell: Any) -> tuple[int, int]:
    return cell.column, -cell.row


def _corners(anchor: Any) -> list[Any]:
    return [getattr(anchor, name) for name in ("_from", "to") if hasattr(anchor, name)]


def _write(cell: Any, value: int | str | None, model: Any, *, wrap: bool) -> None:
    cell.value = value
    cell.font, cell.fill, cell.border = copy(model.font), copy(model.fill), copy(model.border)
    cell.alignment = Alignment(horizontal="center", vertical=model.alignment.vertical, wrap_text=wrap)
    cell.number_format = "General"


def _set_width(sheet: Sheet, index: int, wanted: int) -> None:
    """One entry may cover a run of columns, and Excel refuses a file in which two overlap: split it."""
    entries = sheet.column_dimensions
    for run in list(entries.values()):
        if run.min and run.max and run.min <= index <= run.max:
            if index < run.max:
                rest = entries[get_column_letter(index + 1)] = copy(run)
                rest.index, rest.min = get_column_letter(index + 1), index + 1
            run.max = max(index - 1, run.min)
    own = entries[get_column_letter(index)]
    own.min = own.max = index
    own.width, own.hidden = wanted, False
