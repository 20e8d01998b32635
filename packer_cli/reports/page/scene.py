"""The data that the page's scripts draw from. Lengths are in centimetres."""

import colorsys

from packer_cli.analysis.facts import LoadFacts
from packer_cli.model.cargo import CargoLine
from packer_cli.model.units import CM, to_cm
from packer_cli.reports import instructions
from packer_cli.reports.words import Words, sides
from packer_cli.wording import number

GOLDEN_TURN = 0.381966  # of the colour wheel: each hue falls in the widest gap left by those before
FIRST_HUE = 0.58
SHADES = ((0.62, 0.62), (0.66, 0.72), (0.58, 0.38), (0.76, 0.55))  # lightness, saturation


def colour(line: int) -> str:
    lightness, saturation = SHADES[(line - 1) % len(SHADES)]
    shares = colorsys.hls_to_rgb((FIRST_HUE + (line - 1) * GOLDEN_TURN) % 1, lightness, saturation)
    return "#" + "".join(f"{round(255 * share):02x}" for share in shares)


def line_details(line: CargoLine, say: Words) -> dict[str, str]:
    details = [say(f"report.package.{line.package}"), f"{sides(line.size)} cm"]
    if line.weight is not None:
        details.append(f"{number(line.weight, 3)} kg")
    details += instructions.rules(line, say)
    return {
        "colour": colour(line.number),
        "name": instructions.full_name(line, say),
        "details": say.listed(details),
    }


def scene(facts: LoadFacts) -> dict[str, object]:
    container = facts.load.container
    return {
        "size": list(map(to_cm, container.size)),
        "door": list(map(to_cm, container.door or container.size[1:])),
        "centre": [round(at / CM, 2) for at in facts.weighing.centre],
        "steps": [[step.line, *map(to_cm, (*step.low, *step.piece)), *step.grid] for step in facts.steps],
    }
