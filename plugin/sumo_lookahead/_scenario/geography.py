"""Which roads belong to which signal, and where signals line up into a corridor."""

import heapq
from collections.abc import Collection
from dataclasses import dataclass

from sumo_lookahead._model.network import Connection, Network

_LONGEST_GAP_M = 700.0  # over more than this, platoons fall apart


@dataclass(frozen=True)
class Corridor:
    edges: dict[str, float]  # where each begins, in metres along the corridor
    signals: list[tuple[str, int, float]]  # signal, link and position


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


def main_corridor(network: Network, signals: Collection[str]) -> Corridor | None:
    """The straight road through the most signals, if any passes two."""
    starts = {network.lanes[w.source].edge for w in network.connections if w.signal in signals}
    roads = [
        _straight_on(network, edge, signals) for edge in sorted(starts & set(network.carriageways))
    ]

    def rank(road: Corridor) -> tuple[int, int]:
        lanes = min(len(network.carriageways[edge]) for edge in road.edges)
        return len({signal for signal, _, _ in road.signals}), lanes

    best = max(roads, key=rank, default=None)
    return best if best and rank(best)[0] > 1 else None


def _straight_on(network: Network, edge: str, signals: Collection[str]) -> Corridor:
    road, position_m, last_signal_m = Corridor({}, []), 0.0, 0.0
    while edge not in road.edges and position_m - last_signal_m < _LONGEST_GAP_M:
        road.edges[edge] = position_m
        position_m += network.carriageways[edge][0].length_m
        if (way := _straight_ahead(network, edge)) is None:
            break
        if way.signal is not None and way.signal in signals:
            road.signals.append((way.signal, way.link, position_m))
            last_signal_m = position_m
        edge, position_m = network.lanes[way.target].edge, position_m + way.length_m
    return road


def _straight_ahead(network: Network, edge: str) -> Connection | None:
    lanes = reversed(network.carriageways[edge])
    return next((w for lane in lanes for w in network.leaving(lane.id) if w.direction == "s"), None)
