"""What the clerk is told: the answer, the advice and the warnings, the same in every report."""

from collections import Counter
from collections.abc import Iterator, Sequence

from packer_cli.analysis.facts import LoadFacts, PlanFacts
from packer_cli.analysis.gaps import GAP_LIMIT
from packer_cli.analysis.verdict import (
    has_left_over_manifest,
    pieces_left,
    pieces_offered,
    ran_out_of_containers,
    verdict_of,
)
from packer_cli.analysis.weight import HALF_LENGTH_LIMIT, Weighing
from packer_cli.model.balance import BALANCE_BAND
from packer_cli.model.cargo import cargo_class
from packer_cli.model.plan import Plan
from packer_cli.model.settings import SOLVERS
from packer_cli.reports import instructions
from packer_cli.reports.console import plain, shorten
from packer_cli.reports.words import Words, cm, percent, ranges
from packer_cli.storage import names

CONTAINERS_NAMED = 2  # beyond this many, a warning lists their numbers instead of a line for each


def containers_used(plan: Plan, say: Words) -> str:
    kinds = Counter(load.container.name for load in plan.loads)
    return " + ".join(say("report.answer.kind", count=count, name=name) for name, count in kinds.items())


def headline(plan: Plan, say: Words) -> str:
    total, left = pieces_offered(plan), pieces_left(plan)
    key = "report.answer.none" if not plan.loads else "report.answer.some" if left else "report.answer.all"
    return say(key, total=total, loaded=total - left, containers=containers_used(plan, say))


def utilization(plan: Plan) -> str:
    return percent(plan.utilization, cargo_class(plan.lines).target)


def verdict(plan: Plan, say: Words) -> str:
    cargo = cargo_class(plan.lines)
    return say(
        f"report.verdict.{verdict_of(plan)}",
        utilization=utilization(plan),
        target=cargo.target,
        cargo=say(f"report.cargo.{cargo.name.lower()}"),
    )


def shipment(plan: Plan, say: Words) -> Iterator[str]:
    """The lower bound, unless one container plainly does, and the cost where it is known."""
    bound = plan.lower_bound
    if bound and plan.loads and (len(plan.loads) > 1 or plan.unloaded or plan.settings.max_containers != 1):
        key = "report.answer.bound" if bound.by_weight else "report.answer.bound_by_volume"
        yield say(key, volume=bound.by_volume, weight=bound.by_weight)
    costs = [load.container.cost for load in plan.loads if load.container.cost is not None]
    if costs and len(costs) == len(plan.loads):
        yield say("report.answer.cost", cost=sum(costs))


def solver_name(solver: str, say: Words) -> str:
    return say(f"report.solver.{solver}") if solver in SOLVERS else plain(solver)


def solvers(plan: Plan, say: Words) -> str:
    def reached(solver: str) -> str:
        text = f"{solver_name(solver, say)} {percent(plan.solvers[solver])}"
        return (
            say("report.solver.chosen", solver=text)
            if solver == plan.solver and len(plan.solvers) > 1
            else text
        )

    return say("report.solver.reached", list=say.listed(map(reached, plan.solvers)))


def left_title(plan: Plan, say: Words) -> str:
    """With the reasons, since the list under it may be cut short."""
    title = say("report.left.title", count=pieces_left(plan))
    counts: Counter[str] = Counter()
    for left in plan.unloaded:
        counts[say(f"report.reason.{left.reason}")] += left.quantity
    parts = (say.labelled(reason, count) for reason, count in counts.items())
    return say("report.left.by_reason", title=title, list=say.listed(parts if len(counts) > 1 else counts))


def advice(plan: Plan, say: Words) -> Iterator[str]:
    """What can be done about the cargo left behind."""
    misfits = [left.reason.fits_no_container for left in plan.unloaded]
    if not all(misfits):
        auto = "report.left.auto_rest" if any(misfits) else "report.left.auto"
        yield say("report.left.stock" if ran_out_of_containers(plan) else auto)
    if any(misfits):
        yield say(
            "report.left.other_type", types=" / ".join(kind.name for kind in plan.settings.container_types)
        )


def left_over_file(plan: Plan, say: Words) -> str:
    is_written = has_left_over_manifest(plan)
    return say("report.left.manifest" if is_written else "report.left.no_manifest", file=names.LEFT_OVER)


def notes(plan: Plan, say: Words) -> list[str]:
    return [plain(note.say(say.language)) for note in plan.notes]


def centre(weighing: Weighing, say: Words) -> str:
    x, y, z = (cm(round(at, -4)) for at in weighing.centre)
    return say("report.balance.centre", x=x, y=y, z=z)


def offsets(weighing: Weighing, say: Words, beyond: float = -1) -> str:
    """Which way the centre of gravity lies from the middle, where it is more than `beyond` off."""
    ways = (("report.balance.front", "report.balance.door"), ("report.balance.left", "report.balance.right"))
    return say.listed(
        say(keys[share >= 0], share=percent(abs(share), BALANCE_BAND))
        for share, keys in zip(weighing.off_centre, ways, strict=True)
        if abs(share) > beyond
    )


def containers_title(numbers: Sequence[int], say: Words) -> str:
    return say("report.containers", count=len(numbers), numbers=shorten(ranges(numbers), 60))


def support_warning(plan: Plan, say: Words) -> str:
    support = plan.settings.support
    if support == 1:
        return ""
    return say("warning.part_support" if support else "warning.no_support", support=support)


def warnings(facts: PlanFacts, say: Words) -> list[str]:
    """A few lines, however many containers there are."""
    loads = facts.distinct
    return [
        *filter(None, [support_warning(facts.plan, say)]),
        *_missing_weights(facts, say),
        *_balance_warnings(loads, say, named=len(facts.containers) > 1),
        *_gap_warning(facts.containers, say),
        *_stacking_warning(loads, say),
    ]


def load_warnings(load: LoadFacts, say: Words) -> list[str]:
    return list(_balance_warnings([load], say, named=False))


def _missing_weights(facts: PlanFacts, say: Words) -> Iterator[str]:
    unweighed = sum(container.weighing.unweighed for container in facts.containers)
    if unweighed and all(line.weight is None for line in facts.plan.lines):
        yield say("warning.no_weights")
    elif unweighed:
        yield say("warning.some_weights", count=unweighed)


def _balance_warnings(loads: Sequence[LoadFacts], say: Words, named: bool) -> Iterator[str]:
    unbalanced = [load for load in loads if not load.weighing.balanced]
    concentrated = [
        load
        for load in loads
        if load.weighing.balanced and load.weighing.heaviest_half > HALF_LENGTH_LIMIT + 1e-9
    ]
    limits = {"band": BALANCE_BAND, "limit": HALF_LENGTH_LIMIT}
    for key, found in (("unbalanced", unbalanced), ("concentrated", concentrated)):
        if len(found) > CONTAINERS_NAMED:
            numbers = [number for load in found for number in load.numbers]
            yield say(
                f"warning.many.{key}", count=len(numbers), numbers=shorten(ranges(numbers), 60), **limits
            )
            continue
        for load in found:
            share = percent(load.weighing.heaviest_half, HALF_LENGTH_LIMIT)
            text = say(
                f"warning.one.{key}", offsets=offsets(load.weighing, say, BALANCE_BAND), share=share, **limits
            )
            yield (say.labelled(containers_title(load.numbers, say), text) if named else text)


def _gap_warning(loads: Sequence[LoadFacts], say: Words) -> Iterator[str]:
    gaps = [gap for load in loads for gap in load.gaps]
    if gaps:
        widest = max(gaps, key=lambda gap: (not gap.is_sum, gap.width))
        yield say(
            "warning.small_gaps" if widest.is_sum else "warning.gaps",
            count=len(gaps),
            limit=cm(GAP_LIMIT),
            width=cm(widest.width),
            direction=instructions.direction(widest, say),
        )


def _stacking_warning(loads: Sequence[LoadFacts], say: Words) -> Iterator[str]:
    pairs = dict.fromkeys((each.upper, each.lower) for load in loads for each in load.heavy_on_light)
    if pairs:
        upper, lower = max(pairs, key=lambda pair: (pair[0].weight or 0) - (pair[1].weight or 0))
        yield say(
            "warning.heavy" if len(pairs) == 1 else "warning.heavy_many",
            count=len(pairs),
            upper=instructions.full_name(upper, say, 24),
            upper_kg=upper.weight,
            lower=instructions.full_name(lower, say, 24),
            lower_kg=lower.weight,
        )
