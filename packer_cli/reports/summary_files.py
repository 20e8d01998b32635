"""The batch summary as spreadsheets. This is the only module that loads pandas."""

import io
from pathlib import Path

import pandas as pd

from packer_cli.reports import spreadsheets
from packer_cli.reports.table import Table
from packer_cli.reports.words import Words
from packer_cli.storage import names


def write_spreadsheets(table: Table, folder: Path, say: Words) -> None:
    frame = pd.DataFrame(list(table.rows), columns=[column.header for column in table.columns], dtype=object)
    # Nullable types keep counts whole in a column where failed manifests leave blanks.
    for_csv = frame.map(spreadsheets.csv_cell).convert_dtypes()
    for_csv.to_csv(folder / names.SUMMARY_CSV, index=False, encoding="utf-8-sig", lineterminator="\r\n")
    content, title = io.BytesIO(), say("sheet.summary")
    with pd.ExcelWriter(
        content, engine="xlsxwriter", engine_kwargs={"options": {"in_memory": True}}
    ) as writer:
        spreadsheets.add_list(writer.book, title, table)
        frame.to_excel(writer, sheet_name=title, index=False, header=False, startrow=1)
    (folder / names.SUMMARY_WORKBOOK).write_bytes(content.getbuffer())
