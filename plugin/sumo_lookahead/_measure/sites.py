"""Each signal's approaches, movements and crossings, under the names that people know them by."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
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
    approach: str  # no other of its signal has this name
    turn: str  # and no other of its approach this one
    links: tuple[int, ...]
    lanes: frozenset[str]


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
    sites = {signal: _site(network, signal, own) for signal, own in sorted(ways.items())}
    names = _distinct({s: (site.name, f"{site.name} ({s})") for s, site in sites.items()})
    return [replace(site, name=names[signal]) for signal, site in sites.items()]


def _distinct(choices: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """For each, the first of its names that is its alone, or else the last."""
    counts = Counter(name for names in choices.values() for name in set(names))
    return {
        key: next((name for name in names if counts[name] == 1), names[-1])
        for key, names in choices.items()
    }


def heading(start: tuple[float, float], end: tuple[float, float], points: int) -> str:
    sector = round(atan2(end[1] - start[1], end[0] - start[0]) / (2 * pi) * points) % points
    return f"{_COMPASS[sector * len(_COMPASS) // points]}bound"


def _directions(network: Network, lanes: Mapping[str, Lane]) -> dict[str, str]:
    """By edge. The points between the main four only tell two parts of one street apart."""

    def compass(lane: Lane, points: int) -> str:
        *_, before, end = [(0.0, 0.0)] * 2 + lane.points
        return heading(before, end, points)

    names = {e: (network.streets.get(e, e), compass(lane, 4)) for e, lane in lanes.items()}
    counts = Counter(names.values())
    return {e: compass(lane, 4 if counts[names[e]] == 1 else 8) for e, lane in lanes.items()}


def _site(network: Network, signal: str, ways: Sequence[Connection]) -> Site:
    lanes = network.lanes
    driven = [way for way in ways if lanes[way.source].use.is_carriageway]
    movements = _movements(network, signal, driven)
    streets = Counter(movement.street for movement in movements if movement.street)
    ends = [point for way in ways for point in lanes[way.source].points[-1:]] or [(0.0, 0.0)]
    x, y = (round(fmean(axis), 1) for axis in zip(*ends, strict=True))
    name = " / ".join(street for street, _ in streets.most_common(2))
    lines = (*_lanes(network, driven, movements), *_crossings(network, ways, (x, y)))
    return Site(signal, name or signal, (x, y), tuple(movements), lines)


def _movements(network: Network, signal: str, ways: Sequence[Connection]) -> list[Movement]:
    lanes, streets = network.lanes, network.streets
    bound = _directions(network, {lanes[way.source].edge: lanes[way.source] for way in ways})
    plain = {edge: f"{streets.get(edge, edge)} {own}" for edge, own in bound.items()}
    approaches = _distinct({edge: (name, f"{name} ({edge})") for edge, name in plain.items()})
    exits: dict[str, dict[str, list[Connection]]] = defaultdict(lambda: defaultdict(list))
    for way in ways:
        exits[lanes[way.source].edge][lanes[way.target].edge].append(way)
    movements = []
    for edge in sorted(exits, key=approaches.__getitem__):
        kinds = {to: _TURNS.get(own[0].direction, "through") for to, own in exits[edge].items()}
        turns = _distinct(
            {to: (k, f"{k} to {streets.get(to, to)}", f"{k} to {to}") for to, k in kinds.items()}
        )
        movements += [
            Movement(
                *(signal, edge, to, streets.get(edge, ""), bound[edge]),
                *(approaches[edge], turns[to]),
                tuple(sorted({way.link for way in exits[edge][to]})),
                frozenset(way.source for way in exits[edge][to]),
            )
            for to in sorted(kinds, key=lambda to: list(_TURNS.values()).index(kinds[to]))
        ]
    return movements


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
