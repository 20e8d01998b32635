"""The first run on a computer, which compiles the solvers, and a tiny plan after it."""

import os
import tempfile
from pathlib import Path
from statistics import median
from unittest.mock import patch

import click

from benchmarks.measuring import print_header, print_row, run_pack

_TINY = "name,quantity,length_cm,width_cm,height_cm,weight_kg\nbox,10,40,30,20,5\n"
_LATER_RUNS = 5


@click.command()
def startup() -> None:
    """Seconds for a plan of ten cartons, with an empty kernel cache and with a full one."""
    print_header("Ten cartons, in seconds (targets: 45 and 2)", "--solver", "First run", "Later runs")
    for solver in ("best", "heuristic"):
        with tempfile.TemporaryDirectory() as folder, patch.dict(os.environ, PACK_CACHE_DIR=folder):
            os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # pip leaves bytecode, but a checkout has none
            manifest = Path(folder, "tiny.csv")
            manifest.write_text(_TINY, encoding="utf-8")
            command = ("plan", manifest, "-o", folder, "--solver", solver)
            first, *later = (run_pack(*command).seconds for _ in range(1 + _LATER_RUNS))
        print_row([solver, f"{first:.0f}", f"{median(later):.1f}"])
