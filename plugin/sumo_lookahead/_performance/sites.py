"""Each signal's approaches, movements and crossings, under the names that people know them by."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import atan2, pi
from statistics import fmean

from sumo_lookahead._model.network import Connection, Lane, Network, Use
from sumo_lookahead._scenario.reader import Scenario

_COMPASS = ("east", "northeast", "north", "northwest", "west", "southwest", "south", "southeast")
_TURNS = {
    "l": "left",
    "L": "half left",
    "s": "through",
    "R": "half right",
    "r": "right",
    "t": "U-turn",
    "T": "U-turn",
}


@dataclass(frozen=True)
class Movement:
    """All the lanes from one edge to another."""

    signal: str
    edge: str
    to_edge: str
    street: str
    direction: str  # of travel, such as "northbound"
    turn: str
    links: tuple[int, ...]

    @property
    def approach(self) -> str:
        return f"{self.street or self.edge} {self.direction}"


@dataclass(frozen=True)
class StopLine:
    lane: str
    label: str
    link: int  # the one that most of its traffic takes
    is_crossing: bool


@dataclass(frozen=True)
class Site:
    signal: str
    name: str
    centre: tuple[float, float]
    movements: tuple[Movement, ...]
    lines: tuple[StopLine, ...]


def find_sites(scenario: Scenario) -> list[Site]:
    """The signals that have a program, whether or not they are controlled."""
    network, ways = scenario.network, defaultdict(list)
    for way in network.connections:
        programs = scenario.written.get(way.signal or "", {})
        if way.link >= 0 and any(program.phases for program in programs.values()):
            ways[str(way.signal)].append(way)
    return [_site(network, signal, own) for signal, own in sorted(ways.items())]


def directions(network: Network, lanes: Mapping[str, Lane]) -> dict[str, str]:
    """By edge. The points between the main four only tell two parts of one street apart."""

    def compass(lane: Lane, points: int) -> str:
        (x0, y0), (x1, y1) = ([(0.0, 0.0)] * 2 + lane.points)[-2:]
        sector = round(atan2(y1 - y0, x1 - x0) / (2 * pi) * points) % points
        return f"{_COMPASS[sector * len(_COMPASS) // points]}bound"

    names = {e: (network.streets.get(e, e), compass(lane, 4)) for e, lane in lanes.items()}
    counts = Counter(names.values())
    return {e: compass(lane, 4 if counts[names[e]] == 1 else 8) for e, lane in lanes.items()}


def _site(network: Network, signal: str, ways: Sequence[Connection]) -> Site:
    lanes = network.lanes
    driven = [way for way in ways if lanes[way.source].use.is_carriageway]
    bound = directions(network, {lanes[way.source].edge: lanes[way.source] for way in driven})
    between: dict[tuple[str, str], list[Connection]] = defaultdict(list)
    for way in driven:
        between[lanes[way.source].edge, lanes[way.target].edge].append(way)
    movements = [
        Movement(
            *(signal, edge, to_edge, network.streets.get(edge, ""), bound[edge]),
            _TURNS.get(own[0].direction, "through"),
            tuple(sorted({way.link for way in own})),
        )
        for (edge, to_edge), own in between.items()
    ]
    movements.sort(key=lambda m: (m.approach, m.edge, list(_TURNS.values()).index(m.turn)))
    streets = Counter(movement.street for movement in movements if movement.street)
    ends = [point for way in ways for point in lanes[way.source].points[-1:]] or [(0.0, 0.0)]
    x, y = (round(fmean(axis), 1) for axis in zip(*ends, strict=True))
    name = " / ".join(street for street, _ in streets.most_common(2))
    lines = (*_lanes(network, driven, movements), *_crossings(network, ways, (x, y)))
    return Site(signal, name or signal, (x, y), tuple(movements), lines)


def _lanes(
    network: Network, ways: Sequence[Connection], movements: Sequence[Movement]
) -> list[StopLine]:
    lines = []
    for edge, approach in {m.edge: m.approach for m in movements}.items():
        for number, lane in enumerate(network.carriageways[edge], 1):
            if own := [way for way in ways if way.source == lane.id]:
                turns = ", ".join(dict.fromkeys(_TURNS.get(w.direction, "through") for w in own))
                link = max(own, key=lambda way: way.odds).link
                lines.append(StopLine(lane.id, f"{approach}, lane {number} ({turns})", link, False))
    return lines


def _crossings(
    network: Network, ways: Sequence[Connection], centre: tuple[float, float]
) -> list[StopLine]:
    lines = []
    for way in ways:
        lane = network.lanes[way.target]
        if lane.use is Use.CROSSING:
            x, y = (fmean(axis) for axis in zip(*lane.points or [centre], strict=True))
            side = _COMPASS[round(atan2(y - centre[1], x - centre[0]) * 2 / pi) % 4 * 2]
            lines.append(
                StopLine(lane.id, f"crossing on the {side} (link {way.link})", way.link, True)
            )
    return lines
