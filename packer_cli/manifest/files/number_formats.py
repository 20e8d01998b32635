"""What an Excel number format changes about a cell's meaning: it can make a date, or print a unit."""

import re
from datetime import datetime, timedelta
from functools import lru_cache

from packer_cli.manifest.files.cells import Cell, Flaw, number_cell

_DATE_IDS = (*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59))
BUILT_IN = {9: "0%", 10: "0%"} | dict.fromkeys(_DATE_IDS, "yyyy-mm-dd")

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].|(%|[\u4e00-\u9fff])|general', re.IGNORECASE)
_DAY_ZERO = datetime(1899, 12, 30)
_LAST_DAY = 2_900_000


def formatted_cell(value: float, code: str) -> Cell:
    is_date, unit = _meaning(code)
    if is_date and 0 <= value < _LAST_DAY:
        return Cell(f"{_DAY_ZERO + timedelta(days=value):%Y-%m-%d}", flaw=Flaw.DATE)
    return number_cell(value * 100 if unit == "%" else value, unit)


@lru_cache(maxsize=256)
def _meaning(code: str) -> tuple[bool, str]:
    positive = code[:255].split(";")[0]
    printed = "".join("".join(groups) for groups in _LITERAL.findall(positive))
    return bool(re.search("[ymdhs]", _LITERAL.sub("", positive), re.IGNORECASE)), printed.strip(" ()")
