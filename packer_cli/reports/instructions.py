"""What the crew is told: steps and gaps in words. Left and right are as seen from the door."""

from collections.abc import Sequence

from packer_cli.analysis.gaps import ALONG, Gap
from packer_cli.analysis.steps import Step
from packer_cli.analysis.weight import bedding_length
from packer_cli.model.cargo import CargoLine, Position
from packer_cli.model.container import ContainerType, Margins
from packer_cli.model.fields import rule_phrases
from packer_cli.model.rotation import ON_SIDE, UPRIGHT
from packer_cli.model.units import CM
from packer_cli.reports.console import plain, shorten
from packer_cli.reports.words import Words, cm, ranges

NAME_CELLS = 60  # in a sentence; the tables hold the whole name
SHORT_NAME_CELLS = 24
TOUCHING = CM // 2  # no crew measures off less than this from a wall


def full_name(line: CargoLine, say: Words, cells: int = NAME_CELLS) -> str:
    """With the line's number, since names may repeat."""
    number = line.manifest_line or line.number
    if not plain(line.name).strip():
        return say("report.unnamed", line=number)
    if line.manifest_line == 0:  # a pallet that we built, whose name begins with its number
        return shorten(line.name, cells)
    return say("report.named", name=shorten(line.name, cells), line=number)


def named(lines: Sequence[CargoLine], say: Words) -> str:
    """One line by its name, or several by their numbers."""
    numbers = {line.number for line in lines}
    if len(numbers) == 1:
        return full_name(lines[0], say, SHORT_NAME_CELLS)
    if lines[0].manifest_line is not None:  # with pallets, the plan's numbers are not the manifest's
        names = dict.fromkeys(full_name(line, say, SHORT_NAME_CELLS) for line in lines)
        return shorten(say.listed(names), 2 * NAME_CELLS)
    return say("report.lines", numbers=shorten(ranges(numbers), NAME_CELLS))


def instruction(step: Step, line: CargoLine, container: ContainerType, say: Words) -> str:
    """How many pieces, which way round, in what shape and where."""
    say = say.of(container)
    (x, _, z), (deep, across, high) = step.low, step.grid
    parts = [say(f"step.counted.{line.package}", count=step.pieces)]
    parts.append(say(f"step.{stance(step.rotation)}", count=step.pieces))
    if step.piece.x != step.piece.y:
        parts.append(say("step.lengthwise", length=cm(step.piece.x)))
    if step.pieces > 1:
        parts.append(say("step.grid", deep=deep, across=across, high=high))
    parts.append(_sideways(step, container, say))
    parts.append(say("step.from_front", length=cm(x)) if x else say("step.front_wall"))
    parts.append(say("step.raised", length=cm(z)) if z else say("step.floor"))
    if not z and (bedding := bedding_length(line, step.piece.x, container)):
        parts.append(say("step.bedding", length=cm(bedding)))
    if line.carries_nothing:
        parts.append(say("report.rule.bare"))
    if line.stop:
        parts.append(say("report.rule.stop", stop=line.stop))
    return say.listed(parts)


def stance(rotation: int) -> str:
    return "upright" if rotation in UPRIGHT else "side" if rotation in ON_SIDE else "end"


def _sideways(step: Step, container: ContainerType, say: Words) -> str:
    margins = container.margins or Margins(0, 0, 0)
    left, right = step.low[1] - margins.left, container.size.y - margins.right - step.high[1]
    if left < 0:
        return say("vehicle.overhanging", left=cm(-left), right=cm(-right))
    if left <= TOUCHING:
        return say("step.left_wall" if right > TOUCHING else "step.wall_to_wall")
    return say("step.from_left", length=cm(left)) if right > TOUCHING else say("step.right_wall")


def direction(gap: Gap, say: Words) -> str:
    return say("securing.gap.along" if gap.axis == ALONG else "securing.gap.across")


def rules(line: CargoLine, say: Words) -> list[str]:
    """What the manifest asks for a line, besides its orientation and its top load."""
    position = [] if line.position is Position.ANY else [say(f"report.rule.{line.position}")]
    bare = [] if line.stackable else [say("report.rule.bare")]
    filler = [say("report.rule.filler")] if line.filler else []
    return [*position, *bare, *(plain(text.say(say.language)) for text in rule_phrases(line)), *filler]
