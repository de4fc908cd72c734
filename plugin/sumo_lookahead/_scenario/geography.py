"""Which roads belong to which signal, and where signals line up into a corridor."""

import heapq
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from sumo_lookahead._model.network import Connection, Network

_LONGEST_GAP_M = 700.0  # over more than this, platoons fall apart
_TURN_M = 50.0  # a way back would rather be so much longer than take a turn
_MOST_CORRIDORS = 3


@dataclass(frozen=True)
class Corridor:
    edges: dict[str, float]  # where each begins, in metres along the corridor
    signals: list[tuple[str, int, float]]  # signal, link and position

    @cached_property
    def stretches(self) -> set[tuple[str, str]]:
        """From each signal to the next."""
        return {(a[0], b[0]) for a, b in pairwise(self.signals) if a[0] != b[0]}


def catchments(network: Network, signals: Collection[str], range_m: float) -> dict[str, str]:
    """For each edge shortly before a signal, the nearest signal that it leads to."""
    approaches = (way for way in network.connections if way.signal in signals)
    frontier = sorted({(0.0, network.lanes[w.source].edge, str(w.signal)) for w in approaches})
    owners: dict[str, str] = {}
    while frontier:
        end_m, edge, signal = heapq.heappop(frontier)
        if edge not in owners and end_m < range_m and edge in network.carriageways:
            owners[edge] = signal
            for lane in network.carriageways[edge]:
                for way in network.entering(lane.id):
                    if way.signal is None and not way.is_u_turn:
                        feeder = network.lanes[way.source].edge
                        heapq.heappush(
                            frontier, (end_m + lane.length_m + way.length_m, feeder, signal)
                        )
    return owners


def main_corridors(network: Network, signals: Collection[str]) -> list[list[Corridor]]:
    """The straight roads through the most signals, each followed by its other direction if it has
    one. Each passes at least two, and no two share a stretch.
    """
    lanes = (network.lanes[way.source] for way in network.connections if way.signal in signals)
    starts = {lane.edge for lane in lanes if lane.use.is_carriageway and lane.admits_cars}
    roads = [_along(network, edge, signals, {}) for edge in sorted(starts)]

    def rank(road: Corridor) -> tuple[int, int]:
        lanes = min(len(network.carriageways[edge]) for edge in road.edges)
        return len({signal for signal, _, _ in road.signals}), lanes

    found: list[list[Corridor]] = []
    roads = sorted((road for road in roads if road.stretches), key=rank, reverse=True)
    while roads and len(found) < _MOST_CORRIDORS:
        ahead, back = roads[0], _way_back(network, roads[0], signals)
        taken = ahead.stretches | {stretch[::-1] for stretch in ahead.stretches}
        found.append([ahead, back] if back and back.stretches & taken else [ahead])
        taken |= found[-1][-1].stretches
        roads = [road for road in roads if not road.stretches & taken]
    return found


def _way_back(network: Network, road: Corridor, signals: Collection[str]) -> Corridor | None:
    """The shortest from its last signal to its first, as a one-way pair is not always straight."""
    first, last, lanes = road.signals[0][0], road.signals[-1][0], network.lanes
    starts = {lanes[way.source].edge for way in network.connections if way.signal == last}
    frontier: list[tuple[float, str, tuple[tuple[str, int], ...]]] = [
        (0, e, ()) for e in sorted(starts)
    ]
    done, most_m = set[str](), 2 * road.signals[-1][2] + _LONGEST_GAP_M
    while frontier and frontier[0][0] < most_m:
        cost_m, edge, taken = heapq.heappop(frontier)
        if edge in done or edge not in network.carriageways:
            continue
        done.add(edge)
        ways = _for_cars(network, edge)
        if taken and any(way.signal == first for way in ways):
            return _along(
                network, taken[0][0], signals, {e: _for_cars(network, e)[n] for e, n in taken}
            )
        for number, way in enumerate(ways):
            step_m = way.length_m + lanes[way.target].length_m + _TURN_M * (way.direction != "s")
            heapq.heappush(
                frontier, (cost_m + step_m, lanes[way.target].edge, (*taken, (edge, number)))
            )
    return None


def _along(
    network: Network, edge: str, signals: Collection[str], chosen: Mapping[str, Connection]
) -> Corridor:
    """Straight on, but for the ways that are `chosen` from some edges."""
    road, position_m, last_signal_m = Corridor({}, []), 0.0, 0.0
    while edge not in road.edges and position_m - last_signal_m < _LONGEST_GAP_M:
        road.edges[edge] = position_m
        position_m += network.carriageways[edge][0].length_m
        straight = (way for way in _for_cars(network, edge) if way.direction == "s")
        if (way := chosen.get(edge) or next(straight, None)) is None:
            break
        if way.signal is not None and way.signal in signals:
            road.signals.append((way.signal, way.link, position_m))
            last_signal_m = position_m
        edge, position_m = network.lanes[way.target].edge, position_m + way.length_m
    return road


def _for_cars(network: Network, edge: str) -> list[Connection]:
    own = (lane for lane in reversed(network.carriageways[edge]) if lane.admits_cars)
    ways = (way for lane in own for way in network.leaving(lane.id) if not way.is_u_turn)
    return [way for way in ways if network.lanes[way.target].admits_cars]
