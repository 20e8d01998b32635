"""How plans would go down with a crew."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from statistics import fmean

from benchmarks.measuring import percent, print_header, print_row
from packer_cli.check import Rule, load_faults
from packer_cli.model.crew import CrewRules
from packer_cli.model.plan import Plan
from packer_cli.planning.flaws import measure_flaws
from packer_cli.planning.job import Job


def print_crew_counts(title: str, plans: Sequence[Plan]) -> None:
    """For plans of one container each."""
    print_header(title, "Case", "Fill", "Lines", "Heaps", "Fetches", "Out of reach", "Crushed", "Toppling")
    rows = list(map(_counts, plans))
    for case, (plan, row) in enumerate(zip(plans, rows, strict=True), 1):
        print_row([case, percent(plan.utilization), *row])
    lines, heaps, fetches, *faults = map(sum, zip(*rows, strict=True))
    fill = percent(fmean(plan.utilization for plan in plans), 2)
    print_row(["All", fill, lines, f"{heaps / lines:.2f} a line", f"{fetches / lines:.2f} a line", *faults])


def _counts(plan: Plan) -> list[int]:
    (load,) = plan.loads
    flaws = measure_flaws(Job(plan.lines, plan.settings), load)
    runs = [line for line, _ in groupby(piece.line for piece in load.placements)]
    broken = [fault.rule for fault in load_faults(replace(plan, crew_rules=CrewRules()), load)]
    unreachable = sum(map(broken.count, (Rule.REACH, Rule.FORK_REACH, Rule.FORK_LIFT)))
    lines = len(set(runs))
    return [lines, lines + flaws.heaps, len(runs), unreachable, broken.count(Rule.CRUSH), flaws.toppling]
