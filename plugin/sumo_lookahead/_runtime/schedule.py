"""The loops as a schedule for a contractor."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from sumo_lookahead._files import write_csv
from sumo_lookahead._measure.sites import find_sites
from sumo_lookahead._model.network import Lane, Loop
from sumo_lookahead._runtime.installation import Installation
from sumo_lookahead._scenario.files.xml import elements
from sumo_lookahead._sensing.arrays import NONE
from sumo_lookahead._sensing.estimator import Estimator

SCHEDULE_FORMAT = 1
_COLUMNS = ("signal", "junction", "approach", "role", "street", "lane", "lane_from_kerb")
_MEASURES = ("distance_m", "length_m", "x", "y", "longitude", "latitude", "loop", "format")
_ROLES = ("stop line", "advance", "inside", "exit")
_Point = tuple[float, float]


class _Use(NamedTuple):
    rank: int  # of a loop's uses, it is listed under the first
    distance_m: float
    role: str
    line: int


def write_schedule(installation: Installation, path: Path) -> None:
    scenario, estimator = installation.scenario, installation.new_estimator()
    network, sites = scenario.network, {site.signal: site for site in find_sites(scenario)}
    lines = [(j.signal, network.lanes[q.lane]) for j in scenario.junctions for q in j.queues]
    uses: dict[int, _Use] = {}
    for number, other in _uses(estimator, [lane for _, lane in lines]):
        uses[number] = min(uses.get(number, other), other)
    to_degrees, rows = _projection(scenario.configuration.files("net-file")[0]), []
    for number, loop in ((n, own) for n, own in enumerate(estimator.loops) if own.id):
        lane, place = network.lanes[loop.lane], ["", "", "", "unused"]
        if use := uses.get(number):
            signal, line = lines[use.line]
            approach = next(m.approach for m in sites[signal].movements if m.edge == line.edge)
            place = [signal, sites[signal].name, approach, use.role]
        side = network.carriageways.get(lane.edge, [])
        road = (
            network.streets.get(lane.edge, ""),
            lane.id,
            side.index(lane) + 1 if lane in side else "",
        )
        point, distance_m = _centre(lane, loop), round(use.distance_m, 1) if use else None
        where = (*(round(own, 2) for own in point), *to_degrees(point)) if point else (None,) * 4
        rows.append((*place, *road, distance_m, loop.length_m, *where, loop.id, SCHEDULE_FORMAT))
    rows.sort(key=lambda row: (row[0], row[2], (*_ROLES, "unused").index(row[3]), row[7] or 0))
    write_csv(path, _COLUMNS + _MEASURES, rows)


def _uses(estimator: Estimator, lanes: list[Lane]) -> Iterator[tuple[int, _Use]]:
    """Each distance is that to a loop's upstream edge."""
    graph, loops = estimator.graph, estimator.loops
    for number, line in enumerate(graph.lines):
        if line.loop == NONE:
            continue
        own, short_m = graph.loops[line.loop], lanes[number].line_m - loops[line.loop].position_m
        for loop in {line.loop, line.zone} - {NONE}:
            yield loop, _Use(0, lanes[number].line_m - loops[loop].position_m, "stop line", number)
        if own.inside != NONE:
            yield own.inside, _Use(1, loops[own.inside].position_m, "inside", number)
        for hop in graph.hops[own.first_hop : own.end_hop]:
            if graph.loops[hop.target].is_exit:
                rank = 2 if hop.prior == graph.hops.prior[own.first_hop : own.end_hop].max() else 3
                yield hop.target, _Use(rank, hop.distance_m - short_m, "exit", number)
        for source in graph.sources[line.first_source : line.end_source]:
            yield source.loop, _Use(4, source.distance_m, "advance", number)


def _centre(lane: Lane, loop: Loop) -> _Point | None:
    """A lane's shape may be longer or shorter than its length."""
    from sumolib.geomhelper import polyLength, positionAtShapeOffset

    if len(points := lane.points) < 2:
        return None
    share = (loop.position_m + loop.length_m / 2) / max(lane.length_m, 0.1)
    x, y = positionAtShapeOffset(points, share * polyLength(points))
    return x, y


def _projection(network: Path) -> Callable[[_Point], tuple[float | None, float | None]]:
    location = next((element.attrib for element in elements(network, ["location"])), {})
    if not location.get("projParameter", "!").startswith("+"):
        return lambda _: (None, None)
    from pyproj import Proj

    project, (east_m, north_m) = (
        Proj(location["projParameter"]),
        map(float, location["netOffset"].split(",")[:2]),
    )

    def to_degrees(point: _Point) -> tuple[float, float]:
        longitude, latitude = project(point[0] - east_m, point[1] - north_m, inverse=True)
        return round(longitude, 7), round(latitude, 7)

    return to_degrees
