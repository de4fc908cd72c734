"""Watches the true vehicles and people for a report. Nothing that it sees reaches a controller."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from math import floor, inf
from typing import Any

from sumo_lookahead._measure.records import Observations, Passage, Walk
from sumo_lookahead._measure.sites import Site
from sumo_lookahead._measure.watching.vehicle_delays import Route, Sighting, VehicleDelays
from sumo_lookahead._model.network import Network
from sumo_lookahead._scenario.geography import Corridor

QUEUE_SAMPLE_S = 5
_ROUTE_ID = 0x53  # TraCI's names for a vehicle's route, and for the fields of a Sighting
_SIGHTING = (0x50, 0x69, 0x56, 0x40, 0x8C)
_WALKING_MPS = 0.2


class Observer:
    """Looks once a simulated second."""

    def __init__(
        self, sumo: Any, network: Network, sites: Sequence[Site], directions: Sequence[Corridor]
    ) -> None:
        self._sumo, self._network, self._second = sumo, network, -inf
        self._corridor = {
            edge: (number, at_m)
            for number, own in enumerate(directions)
            for edge, at_m in own.edges.items()
        }
        self._movements = {(m.edge, m.to_edge): m for site in sites for m in site.movements}
        self._lengths_m = {lane.edge: lane.length_m for lane in network.lanes.values()}
        ends = (
            (network.lanes[way.source], network.lanes[way.target]) for way in network.connections
        )
        self._turns = {(source.edge, target.edge) for source, target in ends}
        self._clear_entries: set[str] = set()  # whoever last set out there then drove freely
        self._route = lru_cache(4096)(self._new_route)
        self._trails: dict[str, tuple[str, VehicleDelays]] = {}  # by vehicle, with its route's id
        self._paths: dict[tuple[str, int], list[tuple[float, float]]] = {}
        crossings = [line.lane for site in sites for line in site.lines if line.is_crossing]
        self._crossings = {network.lanes[lane].edge: lane for lane in crossings}
        self._kerbs = {kerb for lane in crossings for kerb in network.kerbs[lane]}
        self._waiting: dict[str, tuple[str, float]] = {}  # by person: for which crossing, how long
        self.seen = Observations()

    def step(self, now_s: float) -> None:
        if floor(now_s + 1e-6) > self._second:
            elapsed_s, self._second = min(now_s - self._second, 60.0), floor(now_s + 1e-6)
            self._see_vehicles(now_s)
            if self._crossings:
                self._see_people(now_s, elapsed_s)
            if self._second % QUEUE_SAMPLE_S < elapsed_s:
                outside = len(self._sumo.simulation.getPendingVehicles())
                inside = sum(trail.is_queued for _, trail in self._trails.values())
                self.seen.queued.append(outside + inside)

    def finish(self, now_s: float) -> None:
        self._see_vehicles(now_s)
        for _, trail in self._trails.values():
            trail.stop_watching()
        for vehicle in self._sumo.simulation.getPendingVehicles():
            self._see_outside(vehicle, now_s)

    def _see_outside(self, vehicle: str, now_s: float) -> None:
        """It is queued for its first signal, unless the road to that is clear."""
        sumo = self._sumo
        edges, wait_s = sumo.vehicle.getRoute(vehicle), sumo.vehicle.getDepartDelay(vehicle)
        if edges[0] in self._clear_entries:
            return
        if not self._turns.issuperset(pairwise(edges)):  # a trip, which has no route as yet
            kind = sumo.vehicle.getTypeID(vehicle)
            legs = (sumo.simulation.findRoute(*leg, kind).edges for leg in pairwise(edges))
            edges = [edges[0], *(edge for leg in legs for edge in leg[1:])]
        route, due_s = self._route(tuple(edges)), now_s - wait_s
        if (first := route.next_signal(0)) is not None:
            waiting = Passage(route.movements[first], due_s, inf, 0, wait_s, outside=(due_s, inf))
            self.seen.passages.append(waiting)

    def _see_vehicles(self, now_s: float) -> None:
        vehicles, trails = self._sumo.vehicle, self._trails
        on_road = vehicles.getIDList()
        for vehicle in on_road:
            if vehicle not in trails:
                vehicles.subscribe(vehicle, (_ROUTE_ID, *_SIGHTING))
        found = vehicles.getAllSubscriptionResults()
        for vehicle in [vehicle for vehicle in trails if vehicle not in found]:
            trails.pop(vehicle)[1].arrive(now_s)
        for vehicle in on_road:  # libsumo's results may also hold an earlier simulation's
            values = found[vehicle]
            sighting, route_id = Sighting(*map(values.get, _SIGHTING)), values[_ROUTE_ID]
            known_id, trail = trails.get(vehicle, ("", None))
            if not trail or route_id != known_id:
                route = self._route(tuple(vehicles.getRoute(vehicle)))
                if trail:
                    trail.reroute(route, sighting.index)
                else:
                    delay_s = max(0.0, vehicles.getDepartDelay(vehicle))
                    trail = VehicleDelays(route, sighting, delay_s, now_s, self.seen.passages)
                trails[vehicle] = route_id, trail
            had_run_free, was_queued = trail.has_run_free, trail.is_queued
            trail.see(sighting, now_s)
            if trail.has_run_free and not had_run_free:
                self._clear_entries.add(trail.route.edges[0])
            elif trail.is_queued and not (was_queued or trail.has_run_free or trail.has_crossed):
                self._clear_entries.discard(trail.route.edges[0])
            if place := self._corridor.get(sighting.road):
                self._extend_path(vehicle, place[0], now_s, round(place[1] + sighting.position_m))

    def _extend_path(self, vehicle: str, direction: int, now_s: float, position_m: float) -> None:
        path = self._paths.get((vehicle, direction))
        if not path or position_m < path[-1][1]:  # it has come round to the corridor again
            path = self._paths[vehicle, direction] = []
            self.seen.paths[direction].append(path)
        if not path or path[-1][0] < now_s:
            path.append((now_s, position_m))

    def _new_route(self, edges: tuple[str, ...]) -> Route:
        lengths_m = [self._lengths_m[edge] for edge in edges]
        turns = enumerate(pairwise(edges))
        movements = {at: self._movements[turn] for at, turn in turns if turn in self._movements}
        return Route(edges, list(accumulate(lengths_m)), lengths_m, movements)

    def _see_people(self, now_s: float, elapsed_s: float) -> None:
        people, before, self._waiting = self._sumo.person, self._waiting, {}
        called = {crossing for crossing, wait_s in before.values() if wait_s >= 0}
        for person in people.getIDList():
            road, (crossing, wait_s) = people.getRoadID(person), before.get(person, ("", 0.0))
            if lane := self._crossings.get(road):
                if (crossing, wait_s) != (lane, -1.0):
                    self.seen.walks.append(Walk(lane, now_s, wait_s * (crossing == lane)))
                self._waiting[person] = lane, -1.0  # counted
            elif road in self._kerbs and (lane := self._crossings.get(people.getNextEdge(person))):
                stood_s = elapsed_s * (people.getSpeed(person) < _WALKING_MPS)
                self._waiting[person] = lane, max(0.0, wait_s) * (crossing == lane) + stood_s
                if lane not in called:
                    called.add(lane)
                    self.seen.presses_s[lane].append(now_s)
