"""What the reports say of lorries and special equipment: axle loads, loading metres and over-size cargo."""

from collections.abc import Iterator

from packer_cli.analysis.facts import LoadFacts, PlanFacts
from packer_cli.analysis.securing import Remedy
from packer_cli.model.gauge import sticks_out
from packer_cli.model.legs import Leg, loading_metres
from packer_cli.reports import messages
from packer_cli.reports.table import Cell, Column, Table, column
from packer_cli.reports.words import Words, cm
from packer_cli.wording import number


def leg_title(leg: Leg, say: Words) -> str:
    return (
        say("vehicle.leg.after_stop", stop=leg.after_stop) if leg.after_stop else say("vehicle.leg.departure")
    )


def axle_name(name: str, say: Words) -> str:
    return say(f"vehicle.axle.{name}").capitalize()


def legs_table(facts: LoadFacts, say: Words) -> Table:
    """A row for each leg of one lorry, and a last one for the limits."""
    vehicle = facts.load.container.vehicle
    if not vehicle or not facts.legs:
        return Table([], [])
    titles = [say("vehicle.cargo"), *(axle_name(name, say) for name in vehicle.axles), say("vehicle.gross")]
    rows: list[list[Cell]] = [
        [leg_title(leg, say), leg.cargo, *leg.axles.values(), leg.gross] for leg in facts.legs
    ]
    limits = (axle.limit for axle in vehicle.axles.values())
    rows.append([say("vehicle.limit"), facts.load.container.payload, *limits, vehicle.gross_limit])
    columns = [Column("leg", say("vehicle.leg.title")), *(Column(title, title, "kg", 0) for title in titles)]
    return Table(columns, rows).without()


def axles_table(facts: PlanFacts, say: Words) -> Table:
    """A row for each axle on each leg of each lorry."""
    columns = [column(say, "container"), Column("leg", say("vehicle.leg.title"))]
    columns += [Column("axle", say("vehicle.axle_title"))]
    columns += [
        Column(key, say(f"vehicle.{key}"), "kg", 0) for key in ("load", "limit", "least", "cargo", "gross")
    ]
    rows: list[list[Cell]] = []
    for place, load in enumerate(facts.containers, 1):
        axles = load.load.container.vehicle.axles if load.load.container.vehicle else {}
        for leg in load.legs:
            for name, axle in axles.items():
                figures = (leg.axles[name], axle.limit, axle.least_share * leg.gross, leg.cargo, leg.gross)
                kilograms = (round(figure, 1) or None for figure in figures)
                rows.append([place, leg_title(leg, say), axle_name(name, say), *kilograms])
    return Table(columns, rows)


def fullest_axle(facts: LoadFacts) -> tuple[float, str] | None:
    """The largest share of its limit that any axle bears on any leg, and that axle."""
    axles = facts.load.container.vehicle.axles if facts.load.container.vehicle else {}
    return max(
        ((leg.axles[name] / axles[name].limit, name) for leg in facts.legs for name in axles), default=None
    )


def metres(facts: LoadFacts) -> float | None:
    return round(loading_metres(facts.load), 2) if facts.load.container.vehicle else None


def figures(facts: LoadFacts, say: Words) -> Iterator[tuple[str, str]]:
    if length := metres(facts):
        yield say("vehicle.metres"), f"{number(length)} m"
    if any(out := sticks_out(facts.load)):
        yield (
            say("vehicle.sticks_out"),
            say("vehicle.margins", left=cm(out.left), right=cm(out.right), top=cm(out.top)),
        )


def warnings(facts: PlanFacts, say: Words) -> Iterator[str]:
    for load in facts.distinct:
        title = messages.containers_title(load.numbers, say)
        for text in _of_load(load, say.of(load.load.container)):
            yield say.labelled(title, text) if len(facts.containers) > 1 else text
    if any(load.load.container.vehicle and load.weighing.unweighed for load in facts.distinct):
        yield say("vehicle.warning.unweighed")
    kinds = dict.fromkeys(load.container.with_margins(None) for load in facts.plan.loads)
    for kind in kinds if facts.plan.settings.max_gross else ():
        if kind.tare is None and not kind.vehicle:
            yield say("vehicle.warning.tare", name=kind.name, tare=kind.tare_or_estimate)


def _of_load(facts: LoadFacts, say: Words) -> Iterator[str]:
    for place in facts.places:
        if place.whole.remedy is Remedy.BLOCK:
            yield say(
                "vehicle.warning.gap", width=cm(place.whole.width), at=say(f"securing.at.{place.whole.where}")
            )
    if any(out := sticks_out(facts.load)):
        sides = (
            say("vehicle.out", length=cm(length), side=say(f"vehicle.side.{side}"))
            for side, length in out._asdict().items()
            if length
        )
        yield say("vehicle.warning.out_of_gauge", sides=say.listed(sides))
