"""The places to secure, in words and as a table."""

from collections import Counter
from collections.abc import Sequence

from packer_cli.analysis.facts import LoadFacts, PlanFacts
from packer_cli.analysis.securing import Place, Remedy, Where
from packer_cli.model.balance import GAP_LIMIT
from packer_cli.model.units import CM
from packer_cli.reports import instructions
from packer_cli.reports.table import Cell, Table, column
from packer_cli.reports.words import Words, cm


def mark(place: Place) -> str:
    """The letter sets it apart from a step's number in the pictures."""
    return f"S{place.number}"


def title(place: Place, say: Words) -> str:
    return say("securing.step", mark=mark(place))


def instruction(place: Place, say: Words) -> str:
    spot = place.whole
    first, last = spot.steps
    # Rounded, a gap just over the limit would seem to be within it.
    width = cm(spot.width) if spot.width < GAP_LIMIT + CM else _whole_cm(spot.width)
    if spot.remedy is Remedy.LASH:
        sentences = [say("securing.lash")]
    elif spot.where is Where.DOOR:
        why = say("securing.door.free", width=width) if spot.width > GAP_LIMIT else say("securing.door.near")
        sentences = [say(f"securing.door.{spot.remedy}", why=why)]
        if any(each.width > spot.width + GAP_LIMIT for each in place.spots):
            sentences.append(say("securing.door.uneven"))
    else:
        if spot.remedy in (Remedy.AIR_BAG, Remedy.FILL, Remedy.BLOCK):
            what = say(
                "securing.gaps", count=len(place.spots), width=width, at=say(f"securing.at.{spot.where}")
            )
        else:
            what = say(f"securing.face.{spot.where}")
        (x, _, z), (end, _, top) = (map(_whole_cm, corner) for corner in (spot.low, spot.high))
        position = say("securing.position", start=x, end=end, bottom=z, top=top)
        sentences = [say(f"securing.do.{spot.remedy}", what=what, position=position)]
    if spot.toppling:
        sentences.append(say("securing.toppling", count=len(spot.toppling)))
    if last > first + 1 and spot.where is not Where.FRONT:
        sentences.append(say("securing.as_you_load", step=last))
    return say("punctuation.space").join(sentences)


def small_gaps(load: LoadFacts, say: Words) -> str:
    """About narrow gaps that exceed the limit only in sum, so that no single place can be marked."""
    widest = max((gap for gap in load.gaps if gap.is_sum), key=lambda gap: gap.width, default=None)
    if not widest or load.load.container.over_width:
        return ""
    return say("securing.small", width=cm(widest.width), direction=instructions.direction(widest, say))


def overview(loads: Sequence[LoadFacts], say: Words) -> str:
    """One sentence for a whole shipment."""
    remedies = Counter(place.whole.remedy for load in loads for place in load.places)
    if not remedies:
        return ""
    kinds = say("punctuation.between_names").join(
        say(f"securing.remedy.{remedy}") for remedy in Remedy if remedies[remedy]
    )
    return say("securing.overview", count=remedies.total(), remedies=kinds)


def table(facts: PlanFacts, say: Words) -> Table:
    keys = ("container", "place", "after_step", "remedy", "toppling", "instruction")
    rows: list[list[Cell]] = [
        [
            number,
            mark(place),
            place.whole.steps[0],
            say(f"securing.remedy.{place.whole.remedy}"),
            len(place.whole.toppling),
            instruction(place, say.of(load.load.container)),
        ]
        for number, load in enumerate(facts.containers, 1)
        for place in load.places
    ]
    return Table([column(say, key) for key in keys], rows)


def _whole_cm(microns: int) -> str:
    return cm(round(microns / CM) * CM)
