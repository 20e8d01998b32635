"""The names of the files that are written."""

from packer_cli.model.plan import Plan
from packer_cli.model.rotation import ON_END, ON_SIDE, UPRIGHT

PLAN = "plan.json"
PAGE = "report.html"
WORKBOOK = "report.xlsx"
PLACEMENTS = "placements.csv"
LEFT_OVER = "leftover.xlsx"  # only where cargo is left
REPORT_FILES = (PAGE, WORKBOOK, PLACEMENTS, LEFT_OVER)

SUMMARY_CSV = "summary.csv"
SUMMARY_WORKBOOK = "summary.xlsx"
INDEX = "index.html"
SUMMARY_FILES = (SUMMARY_CSV, SUMMARY_WORKBOOK, INDEX)


def written_for(plan: Plan) -> list[str]:
    has_left_over = plan.unloaded and all(
        _has_words(plan.line(left.line).rotations) for left in plan.unloaded
    )
    return [name for name in REPORT_FILES if name != LEFT_OVER or has_left_over]


def _has_words(rotations: tuple[int, ...]) -> bool:
    """A manifest allows rotations in pairs. A plan from another program may allow half of one."""
    return bool(rotations) and all(
        (a in rotations) == (b in rotations) for a, b in (UPRIGHT, ON_SIDE, ON_END)
    )
