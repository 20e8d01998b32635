"""The chart of the genetic algorithm's best and mean utilization by generation."""

import math
from collections.abc import Sequence

from markupsafe import Markup

from packer_cli.model.plan import Generation
from packer_cli.reports.page import svg
from packer_cli.wording import number

WIDTH, HEIGHT = 460, 220
LEFT, RIGHT, TOP, BOTTOM = 48, 444, 10, 196
MAX_POINTS = 400


def evolution_chart(generations: Sequence[Generation]) -> Markup:
    generations = [Generation(min(1, best), min(1, mean)) for best, mean in generations]
    levels = _ticks(100 * min(map(min, generations)), 100 * max(map(max, generations)))
    last = len(generations) - 1

    def x(generation: float) -> int:
        return round(LEFT + (RIGHT - LEFT) * generation / max(1, last))

    def y(level: float) -> int:
        return round(BOTTOM - (BOTTOM - TOP) * (level - levels[0]) / (levels[-1] - levels[0]))

    parts = [svg.path("".join(f"M{LEFT} {y(level)}H{RIGHT}" for level in levels), "rules")]
    parts += (
        f'<text class="y" x="{LEFT - 8}" y="{y(level) + 4}">{number(level)}%</text>' for level in levels
    )
    marks = {max(1, mark) for mark in _ticks(0, last + 1) if mark <= last + 1}
    parts += (f'<text x="{x(mark - 1)}" y="{BOTTOM + 18}">{number(mark)}</text>' for mark in sorted(marks))
    drawn = [*range(0, last, 1 + last // MAX_POINTS), last]
    for kind in ("mean", "best"):
        points = [(x(index), y(100 * getattr(generations[index], kind))) for index in drawn]
        parts.append(svg.path(svg.polyline(points), kind))
        parts.append(f'<circle class="{kind}" cx="{points[-1][0]}" cy="{points[-1][1]}" r="3"/>')
    return svg.picture(WIDTH, HEIGHT, parts, "evolution")


def _ticks(low: float, high: float) -> list[int]:
    """Two or more round, whole numbers that take in the range."""
    pitch = svg.round_pitch(high - low, 5)
    first = math.floor(low / pitch)
    return [pitch * index for index in range(first, max(first + 1, math.ceil(high / pitch)) + 1)]
