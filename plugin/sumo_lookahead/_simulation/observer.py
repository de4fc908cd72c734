"""Watches a run for the report's charts. Nothing that it sees reaches a controller."""

from collections import defaultdict
from typing import Any

from sumo_lookahead._scenario.geography import Corridor, catchments
from sumo_lookahead._scenario.reader import Scenario

QUEUE_SAMPLE_S = 5.0


class Observer:
    def __init__(
        self,
        sumo: Any,
        scenario: Scenario,
        corridor: Corridor | None,
        window_s: tuple[float, float],
    ) -> None:
        """Vehicles are followed along the corridor during the window only."""
        self._sumo, self._corridor, self._window_s = sumo, corridor, window_s
        owners = catchments(scenario.network, {j.signal for j in scenario.junctions})
        roads = scenario.network.carriageways
        self._lanes = [(lane, signal) for edge, signal in owners.items() for lane in roads[edge]]
        self._sample_s = self._trace_s = sumo.simulation.getTime()
        self.queued: list[int] = []
        self.lost_s = {
            junction.signal: 0.0 for junction in scenario.junctions
        }  # vehicle-seconds, by signal
        self.paths: dict[str, list[tuple[float, float]]] = defaultdict(list)

    def step(self, now_s: float) -> None:
        sumo = self._sumo
        if now_s >= self._sample_s:
            self._sample_s += QUEUE_SAMPLE_S
            self._sample()
        if self._corridor and max(self._trace_s, self._window_s[0]) <= now_s <= self._window_s[1]:
            self._trace_s = now_s + 1
            for edge, start_m in self._corridor.edges.items():
                for vehicle in sumo.edge.getLastStepVehicleIDs(edge):
                    position_m = start_m + sumo.vehicle.getLanePosition(vehicle)
                    self.paths[vehicle].append((now_s, round(position_m, 1)))

    def _sample(self) -> None:
        lanes, queued = self._sumo.lane, len(self._sumo.simulation.getPendingVehicles())
        for lane, signal in self._lanes:
            if vehicles := lanes.getLastStepVehicleNumber(lane.id):
                queued += lanes.getLastStepHaltingNumber(lane.id)
                slowed = 1 - lanes.getLastStepMeanSpeed(lane.id) / lane.speed_mps
                self.lost_s[signal] += vehicles * slowed * QUEUE_SAMPLE_S
        self.queued.append(queued)
