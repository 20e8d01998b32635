"""A batch's index.html."""

import os
from collections.abc import Sequence
from urllib.parse import quote

from packer_cli.reports.page.rendering import render
from packer_cli.reports.summary import FAILED, SummaryRow, summary_table, tally
from packer_cli.reports.words import Words
from packer_cli.storage import names


def index_page(rows: Sequence[SummaryRow], say: Words) -> str:
    return render(
        "index",
        say,
        tally=tally(rows, say),
        failures=[row for row in rows if row.result == FAILED],
        rows=rows,
        table=summary_table(rows, say).without(),
        link=_link,
        names=names,
    )


def _link(row: SummaryRow, name: str) -> str:
    """Quoted whole, so that no folder's name can make a scheme, a query or a fragment."""
    return f"./{quote(os.fsencode(row.folder or '.'))}/{name}"
