"""Watches a run for the report's charts. Nothing that it sees reaches a controller."""

from collections import Counter, defaultdict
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
        self._owners = catchments(scenario.network, {j.signal for j in scenario.junctions})
        self._sample_s = self._trace_s = sumo.simulation.getTime()
        self.queued: list[int] = []
        self.standing_s = Counter[str]()  # vehicle-seconds, by signal
        self.paths: dict[str, list[tuple[float, float]]] = defaultdict(list)

    def step(self, now_s: float) -> None:
        sumo = self._sumo
        if now_s >= self._sample_s:
            self._sample_s += QUEUE_SAMPLE_S
            standing = {edge: sumo.edge.getLastStepHaltingNumber(edge) for edge in self._owners}
            for edge, count in standing.items():
                self.standing_s[self._owners[edge]] += round(count * QUEUE_SAMPLE_S)
            self.queued.append(sum(standing.values()) + len(sumo.simulation.getPendingVehicles()))
        if self._corridor and max(self._trace_s, self._window_s[0]) <= now_s <= self._window_s[1]:
            self._trace_s = now_s + 1
            for edge, start_m in self._corridor.edges.items():
                for vehicle in sumo.edge.getLastStepVehicleIDs(edge):
                    position_m = start_m + sumo.vehicle.getLanePosition(vehicle)
                    self.paths[vehicle].append((now_s, round(position_m, 1)))
