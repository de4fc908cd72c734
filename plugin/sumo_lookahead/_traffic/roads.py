"""Cuts the roads around one signal out of the network, with the routes across them."""

import heapq
from collections import defaultdict
from collections.abc import Mapping
from math import inf
from typing import Any

import numpy as np

from sumo_lookahead._jit import Records, records
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._model.network import Lane, Network
from sumo_lookahead._traffic.arrays import NONE, ROUTE, SEGMENT, Roads

_BEYOND_M = 80.0  # of the roads that lead away
_SHORTEST_M = 0.1
_OFF_LIMITS = 10.0  # lane changes, as the price of entering a lane that is for others


class Cutout:
    """Its segments are the lanes, and then the ways in the order of the lanes that they leave."""

    def __init__(
        self, network: Network, junction: Junction, lines: Mapping[str, int], sight_m: float
    ) -> None:
        """`lines` has the estimator's number for each lane that ends at a controlled signal."""
        self._network, self._signal = network, junction.signal
        lanes = [queue.lane for queue in junction.queues if not queue.is_crossing]
        self.approaches = {network.lanes[lane].edge for lane in lanes}
        exits = {network.lanes[w.target].edge for lane in lanes for w in network.leaving(lane)}
        before_m = self._reach(self.approaches, sight_m, is_upstream=True)
        # For each edge before the signal: how far from its end vehicles come into sight
        self.sight_m = {edge: sight_m - near_m for edge, near_m in before_m.items()}
        edges = sorted({*before_m, *self._reach(exits, _BEYOND_M, is_upstream=False)})
        self.goals = {edge: number for number, edge in enumerate(edges)}
        self.lanes = [lane for edge in edges for lane in network.carriageways[edge]]
        self._numbers = {lane.id: number for number, lane in enumerate(self.lanes)}
        self.ways = [
            way
            for lane in self.lanes
            for way in network.leaving(lane.id)
            if way.target in self._numbers
        ]
        segments = self._segments(lines)
        own = [way for way in self.ways if way.signal == junction.signal]
        pairs = [(way.link, foe) for way in own for foe in sorted(way.yields_to)]
        self.roads = Roads(segments, self._routes(segments), np.array(pairs, int).reshape(-1, 2))

    def is_open_ended(self, segment: int) -> bool:
        """Whether vehicles may be held at its end by something that the model lacks."""
        own, ways = self.roads.segments[segment], self._network.leaving(self.lanes[segment].id)
        is_foreign = any(way.signal not in (None, self._signal) for way in ways)
        return bool(own.line == NONE and (is_foreign or own.first_way == own.end_way))

    def places(self) -> dict[str, tuple[int, float]]:
        """For each of the network's lanes, its segment and where on that it begins."""
        places = {lane: (number, 0.0) for lane, number in self._numbers.items()}
        for number, way in enumerate(self.ways, len(self.lanes)):
            start_m = 0.0
            for lane in way.inside:
                places[lane] = number, start_m
                start_m += self._network.lanes[lane].length_m
        return places

    def _reach(self, edges: set[str], range_m: float, *, is_upstream: bool) -> dict[str, float]:
        network, found = self._network, dict[str, float]()
        frontier = sorted((0.0, edge) for edge in edges)
        while frontier:
            near_m, edge = heapq.heappop(frontier)
            if edge not in found and near_m < range_m:
                found[edge] = near_m
                for lane in network.carriageways[edge]:
                    for way in (network.entering if is_upstream else network.leaving)(lane.id):
                        other = network.lanes[way.source if is_upstream else way.target].edge
                        if not way.is_u_turn:
                            heapq.heappush(frontier, (near_m + lane.length_m + way.length_m, other))
        return found

    def _segments(self, lines: Mapping[str, int]) -> Records:
        rows, first = [], len(self.lanes)
        for number, lane in enumerate(self.lanes):
            sides = [
                n if 0 <= n < len(self.lanes) and self.lanes[n].edge == lane.edge else NONE
                for n in (number + 1, number - 1)
            ]
            end = first + sum(way.source == lane.id for way in self.ways)
            is_own = any(way.signal == self._signal for way in self._network.leaving(lane.id))
            line = NONE if is_own else lines.get(lane.id, NONE)
            road = lane.length_m, lane.speed_mps, lane.stop_offset_m
            own = *sides, first, end, line, self.goals[lane.edge]
            rows.append((*road, *own, NONE, NONE, NONE, 0.0, False, 0.0))
            first = end
        for way in self.ways:
            target = self._numbers[way.target]
            limit_mps = (
                way.length_m / way.travel_s if way.travel_s else self.lanes[target].speed_mps
            )
            links = (way.link, way.second_link) if way.signal == self._signal else (NONE, NONE)
            road = max(way.length_m, _SHORTEST_M), limit_mps, 0.0
            as_lane = NONE, NONE, 0, 0, NONE, NONE
            rows.append((*road, *as_lane, target, *links, way.waiting_m, way.gives_way, way.odds))
        return np.array(rows, SEGMENT).view(np.recarray)

    def _routes(self, segments: Records) -> Records:
        """Searches back from each goal, for the fewest lane changes."""
        rows = [dict(zip(SEGMENT.names or (), own, strict=True)) for own in segments.tolist()]
        before = defaultdict(list)  # by segment: each that leads to it, and at what price
        for number, own in enumerate(rows):
            for way in range(own["first_way"], own["end_way"]):
                before[way].append((number, self._price(number, rows[way]["target"]), False))
            if own["target"] != NONE:
                before[own["target"]].append((number, 0.0, False))
            for side in {own["left"], own["right"]} - {NONE}:
                before[side].append((number, 1 + self._price(number, side), True))
        routes = records((len(rows), len(self.goals)), ROUTE)
        routes[:] = NONE, inf, True, NONE, 0.0
        table = routes.view(np.ndarray)
        for edge, goal in self.goals.items():
            ends = (self._numbers[lane.id] for lane in self._network.carriageways[edge])
            frontier: list[tuple[Any, ...]] = [(0, 0, end, NONE, True, NONE, 0.0) for end in ends]
            done = set()
            while frontier:
                changes, far_m, number, *route = heapq.heappop(frontier)
                if number in done:
                    continue
                done.add(number)
                onward, is_last, link, link_m = route
                table[number, goal] = onward, changes, is_last, link, link_m
                if rows[number]["link"] != NONE:
                    link, link_m = rows[number]["link"], 0.0
                for other, price, is_beside in before[number]:
                    along_m = 0.0 if is_beside else rows[other]["length_m"]
                    step = NONE if is_beside else number, False, link, link_m + along_m
                    # Among routes with as many changes, the shortest
                    order = changes + price, far_m + along_m
                    heapq.heappush(frontier, (*order, other, *step))
        return routes

    def _price(self, source: int, target: int) -> float:
        return _OFF_LIMITS * (_users(self.lanes[source]) != _users(self.lanes[target]))


def _users(lane: Lane) -> int:
    return 2 * lane.use.value + lane.admits_cars
