"""What the crew is told: steps and gaps in words. Left and right are as seen from the door."""

from packer_cli.analysis.gaps import ALONG, Gap
from packer_cli.analysis.steps import Step
from packer_cli.model.cargo import CargoLine, Position
from packer_cli.model.fields import rule_phrases
from packer_cli.model.rotation import ON_SIDE, UPRIGHT
from packer_cli.model.units import Size
from packer_cli.reports.console import plain, shorten
from packer_cli.reports.words import Words, cm

NAME_CELLS = 60  # in a sentence; the tables hold the whole name


def name(line: CargoLine, say: Words) -> str:
    return (
        shorten(line.name, NAME_CELLS)
        if plain(line.name).strip()
        else say("report.unnamed", line=line.number)
    )


def full_name(line: CargoLine, say: Words, cells: int = NAME_CELLS) -> str:
    """With the line's number, since names may repeat."""
    if not plain(line.name).strip():
        return name(line, say)
    return say("report.named", name=shorten(line.name, cells), line=line.number)


def instruction(step: Step, line: CargoLine, inside: Size, say: Words) -> str:
    """How many pieces, which way round, in what shape and where."""
    (x, _, z), (deep, across, high) = step.low, step.grid
    stance = "upright" if step.rotation in UPRIGHT else "side" if step.rotation in ON_SIDE else "end"
    parts = [say(f"step.counted.{line.package}", count=step.pieces), say(f"step.{stance}", count=step.pieces)]
    if step.piece.x != step.piece.y:
        parts.append(say("step.lengthwise", length=cm(step.piece.x)))
    if step.pieces > 1:
        parts.append(say("step.grid", deep=deep, across=across, high=high))
    parts.append(_sideways(step, inside, say))
    parts.append(say("step.from_front", length=cm(x)) if x else say("step.front_wall"))
    parts.append(say("step.raised", length=cm(z)) if z else say("step.floor"))
    if line.carries_nothing:
        parts.append(say("report.rule.bare"))
    if line.stop:
        parts.append(say("report.rule.stop", stop=line.stop))
    return say.listed(parts)


def _sideways(step: Step, inside: Size, say: Words) -> str:
    left, right = step.low[1], inside.y - step.high[1]
    if not left:
        return say("step.left_wall" if right else "step.wall_to_wall")
    return say("step.from_left", length=cm(left)) if right else say("step.right_wall")


def direction(gap: Gap, say: Words) -> str:
    return say("securing.gap.along" if gap.axis == ALONG else "securing.gap.across")


def rules(line: CargoLine, say: Words) -> list[str]:
    """What the manifest asks for a line, besides its orientation and its top load."""
    position = [] if line.position is Position.ANY else [say(f"report.rule.{line.position}")]
    bare = [] if line.stackable else [say("report.rule.bare")]
    return [*position, *bare, *(plain(text.say(say.language)) for text in rule_phrases(line))]
