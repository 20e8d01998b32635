"""The crew's loading sheet: for each wall, its steps in words and two pictures that need no colour."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from markupsafe import Markup

from packer_cli.analysis.facts import LoadFacts
from packer_cli.analysis.steps import Step
from packer_cli.analysis.walls import Wall, walls
from packer_cli.model.units import Size
from packer_cli.reports import instructions
from packer_cli.reports.page import svg
from packer_cli.reports.words import Words

SIDE = 400  # of the view from the door
LOCATOR_WIDTH = 80
LARGEST_NUMBER, SMALLEST_NUMBER = 26, 17


class SheetStep(NamedTuple):
    number: int
    line: int
    name: str
    instruction: str


class SheetWall(NamedTuple):
    steps: list[SheetStep]
    pieces: int
    pieces_so_far: int
    from_door: Markup
    from_above: Markup


def sheet_walls(facts: LoadFacts, say: Words) -> Iterator[SheetWall]:
    inside = facts.load.container.size
    names = {number: instructions.full_name(facts.lines[number - 1], say) for number in facts.pieces_by_line}

    def in_words(step: Step) -> SheetStep:
        sentence = instructions.instruction(step, facts.lines[step.line - 1], inside, say)
        return SheetStep(step.number, step.line, names[step.line], sentence)

    for wall in walls(facts.steps, inside):
        so_far = wall.steps[-1].first + wall.steps[-1].pieces
        pictures = _from_door(wall, inside), _from_above(wall, inside)
        yield SheetWall(list(map(in_words, wall.steps)), so_far - wall.steps[0].first, so_far, *pictures)


def _from_door(wall: Wall, inside: Size) -> Markup:
    scale = SIDE / max(inside.y, inside.z)
    width, height = inside.y * scale, inside.z * scale

    def edges(step: Step) -> tuple[float, float, float, float]:
        (_, left, bottom), (_, right, top) = step.low, step.high
        return left * scale, height - top * scale, right * scale, height - bottom * scale

    parts = [svg.path(_skyline(wall.behind, -scale, width, height), "behind")]
    parts += (svg.path(svg.grid(*edges(step)), "earlier") for step in wall.neighbours)
    for step in wall.steps:
        parts.append(svg.path(svg.grid(*edges(step), *step.grid[1:]), f"new c{step.line}"))
        parts.append(svg.path(svg.grid(*edges(step)), "rim"))
    parts.append(svg.path(svg.grid(0, 0, width, height), "frame"))
    parts += (_number(step.number, *edges(step)) for step in wall.steps)
    return svg.picture(width, height, parts, "from-door", margin=4)


def _number(number: int, left: float, top: float, right: float, bottom: float) -> str:
    fitting = min(LARGEST_NUMBER, 0.8 * (bottom - top), 1.4 * (right - left) / len(str(number)))
    size = round(max(SMALLEST_NUMBER, fitting))
    x, y = round((left + right) / 2), round((top + bottom) / 2 + 0.35 * size)
    return f'<text x="{x}" y="{y}" font-size="{size}">{number}</text>'


def _from_above(wall: Wall, inside: Size) -> Markup:
    """Not to scale: a strip with the door at the bottom, so that left is left in both pictures."""
    across, along = LOCATOR_WIDTH / inside.y, SIDE / inside.x
    new = (
        svg.grid(step.low[1] * across, step.low[0] * along, step.high[1] * across, step.high[0] * along)
        for step in wall.steps
    )
    parts = (
        svg.path(_skyline(wall.reach, along, LOCATOR_WIDTH, 0), "earlier"),
        svg.path("".join(new), "here"),
        svg.path(f"M0 {SIDE}V0h{LOCATOR_WIDTH}v{SIDE}", "frame"),
    )
    return svg.picture(LOCATOR_WIDTH, SIDE, parts, "from-above", margin=4)


def _skyline(levels: Sequence[int], scale: float, width: float, base: float) -> str:
    """Strips of equal width, side by side, from the base to each level."""
    outline, done = f"M0 {round(base)}", 0
    for level, strips in groupby(levels):
        done += len(list(strips))
        outline += f"V{round(base + level * scale)}H{round(done * width / len(levels))}"
    return f"{outline}V{round(base)}z"
