"""The lorry from its left side on each leg, with a gauge under each axle."""

from collections.abc import Iterator

from markupsafe import Markup, escape

from packer_cli.analysis.facts import LoadFacts
from packer_cli.geometry.boxes import X, Y, Z
from packer_cli.model.legs import Leg
from packer_cli.model.units import CM
from packer_cli.model.vehicle import Axle, Vehicle
from packer_cli.reports import lorry
from packer_cli.reports.page import svg
from packer_cli.reports.page.views import seen_along
from packer_cli.reports.words import Words
from packer_cli.wording import number

WIDTH = 560
GAUGE_WIDTH, GAUGE_HEIGHT, LINE = 108, 9, 15
# Of a typical lorry; the description gives only where the axles and the headboard are.
FLOOR, WHEEL, AXLE_PITCH = 120 * CM, 48 * CM, 131 * CM
NOSE, CAB_LENGTH, CAB_HEIGHT = 135 * CM, 230 * CM, 320 * CM


def leg_views(facts: LoadFacts, say: Words) -> Iterator[tuple[str, str, Markup]]:
    """Each leg's title, its weights in words, and its picture."""
    if vehicle := facts.load.container.vehicle:
        for leg in facts.legs:
            limit = say("vehicle.of_limit", limit=vehicle.gross_limit) if vehicle.gross_limit else ""
            weights = say("vehicle.weights", cargo=leg.cargo, gross=leg.gross, limit=limit)
            yield lorry.leg_title(leg, say), weights, _Drawing(facts, vehicle).of(leg, say)


class _Drawing:
    """Lengths are measured back from the front axle, and up from the road."""

    def __init__(self, facts: LoadFacts, vehicle: Vehicle) -> None:
        self._facts, self._vehicle, self._inside = facts, vehicle, facts.load.container.size
        self._end = max(vehicle.headboard + self._inside.x, *(a.at + WHEEL for a in vehicle.axles.values()))
        height = max(FLOOR + self._inside.z, CAB_HEIGHT)
        self._scale = min((WIDTH - GAUGE_WIDTH / 2) / (self._end + NOSE), WIDTH / 3 / height)
        self._left = (WIDTH - (self._end + NOSE) * self._scale) / 2
        self._road = height * self._scale

    def of(self, leg: Leg, say: Words) -> Markup:
        parts, taken = [*self._body(), *self._cargo(leg)], 0.0
        for name, axle in self._vehicle.axles.items():
            left = max(self._point(axle.at, 0)[0] - GAUGE_WIDTH / 2, taken)
            parts += self._wheels(axle)
            parts += self._gauge(left, lorry.axle_name(name, say), axle, leg.axles[name], leg.gross, say)
            taken = left + GAUGE_WIDTH + 8
        return svg.picture(WIDTH, self._road + 16 + GAUGE_HEIGHT + 3 * LINE, parts, "cargo vehicle")

    def _point(self, x: float, z: float) -> svg.Point:
        return self._left + (x + NOSE) * self._scale, self._road - z * self._scale

    def _box(self, start: float, end: float, bottom: float, top: float, *cells: int) -> str:
        return svg.grid(*self._point(start, top), *self._point(end, bottom), *cells)

    def _outline(self, *corners: tuple[float, float]) -> str:
        return svg.polyline(self._point(*corner) for corner in corners) + "z"

    def _body(self) -> Iterator[str]:
        vehicle, headboard = self._vehicle, self._vehicle.headboard
        back = min(CAB_LENGTH - NOSE, headboard - 10 * CM)
        rear = vehicle.drive.at + vehicle.drive.count * AXLE_PITCH / 2 if vehicle.kingpin else self._end
        yield svg.path(f"M0 {round(self._road)}h{WIDTH}", "frame")
        yield svg.path(self._box(0, rear, 60 * CM, 90 * CM), "chassis")
        yield svg.path(self._box(headboard, headboard + self._inside.x, FLOOR - 20 * CM, FLOOR), "chassis")
        if vehicle.kingpin:
            yield svg.path(
                self._box(vehicle.kingpin - 40 * CM, vehicle.kingpin + 40 * CM, 90 * CM, FLOOR), "chassis"
            )
        sill, brow = 0.6 * CAB_HEIGHT, 30 * CM - NOSE
        cab = ((-NOSE, WHEEL), (-NOSE, sill), (brow, CAB_HEIGHT), (back, CAB_HEIGHT), (back, WHEEL))
        yield svg.path(self._outline(*cab), "cab")
        yield svg.path(
            self._box(brow + 5 * CM, (brow + back) / 2 + 20 * CM, sill, 0.88 * CAB_HEIGHT), "floor"
        )
        yield svg.path(
            self._box(headboard, headboard + self._inside.x, FLOOR, FLOOR + self._inside.z), "floor"
        )

    def _cargo(self, leg: Leg) -> Iterator[str]:
        aboard, headboard = {piece.line for piece in leg.placements}, self._vehicle.headboard
        for step in seen_along(Y, [step for step in self._facts.steps if step.line in aboard], self._inside):
            along, up = (headboard + step.low[X], headboard + step.high[X]), (step.low[Z], step.high[Z])
            box = self._box(*along, FLOOR + up[0], FLOOR + up[1], step.grid[X], step.grid[Z])
            yield svg.path(box, f"c{step.line}")

    def _wheels(self, axle: Axle) -> Iterator[str]:
        for index in range(axle.count):
            x, y = self._point(axle.at + (index - (axle.count - 1) / 2) * AXLE_PITCH, WHEEL)
            for kind, radius in (("tyre", WHEEL), ("hub", 0.45 * WHEEL)):
                yield f'<circle class="{kind}" cx="{x:.0f}" cy="{y:.0f}" r="{radius * self._scale:.1f}"/>'

    def _gauge(
        self, left: float, name: str, axle: Axle, load: float, gross: float, say: Words
    ) -> Iterator[str]:
        """The bar's whole length is the limit, and a tick marks the least load."""
        top, middle = self._road + 12, left + GAUGE_WIDTH / 2
        bottom, least = top + GAUGE_HEIGHT, axle.least_share * gross
        yield svg.path(svg.polyline((self._point(axle.at, 0), (middle, top))), "frame")
        yield svg.path(svg.grid(left, top, left + GAUGE_WIDTH, bottom), "floor")
        yield svg.path(svg.grid(left, top, left + GAUGE_WIDTH * min(load / axle.limit, 1), bottom), "borne")
        if least:
            tick = left + GAUGE_WIDTH * least / axle.limit
            yield svg.path(f"M{tick:.0f} {top - 3:.0f}v{GAUGE_HEIGHT + 6}", "least")
        allowed = say("vehicle.between" if least else "vehicle.up_to", least=least, limit=axle.limit)
        lines = (name, f"{number(load, 0)} kg", allowed)
        for row, text in enumerate(lines, 1):
            weight = ' font-weight="700"' if row == 2 else ""
            yield f'<text x="{middle:.0f}" y="{bottom + row * LINE:.0f}"{weight}>{escape(text)}</text>'
