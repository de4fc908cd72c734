"""Max-pressure control (Varaiya, 2013): a baseline that reads the true vehicles."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from math import floor, inf
from typing import Any

from sumo_lookahead._control.sequencer import Sequencer
from sumo_lookahead._model.junction import Junction, freedom
from sumo_lookahead._model.network import Network
from sumo_lookahead._simulation.takeover import shown_stage_state

_LONGEST_RED_S = 120.0  # as for the look-ahead; pressure alone would let a lone customer starve


class MaxPressure:
    """Shows the stage whose links have the most vehicles before them, less those behind."""

    def __init__(
        self,
        sumo: Any,
        network: Network,
        junctions: Sequence[Junction],
        range_m: float,
        period_s: float,
    ) -> None:
        """A stage runs for at least `period_s`, as the method knows nothing of lost time."""
        self._sumo, self._range_m, self._period_s = sumo, range_m, period_s
        self._awaited, self._decided_s = list(junctions), -inf
        self._active: list[tuple[Junction, Sequencer]] = []
        self._green_s: dict[tuple[str, int], float] = {}
        self._kerbs = {kerb for ends in network.kerbs.values() for kerb in ends}
        self._exits, self._crossings = defaultdict(set), defaultdict(set)
        for way in network.connections:
            if way.signal and way.target in network.kerbs:
                self._crossings[network.lanes[way.target].edge].add((way.signal, way.link))
            elif way.signal:
                self._exits[way.signal, way.link].add(way.target)

    def step(self, now_s: float) -> None:
        for junction in list(self._awaited):
            if state := shown_stage_state(self._sumo, junction):
                sequencer = Sequencer(junction, self._sumo.simulation.getDeltaT())
                sequencer.take_over(state, now_s)
                self._awaited.remove(junction)
                self._active.append((junction, sequencer))
        if floor(now_s) > self._decided_s:
            self._decided_s, demand = now_s, self._demand()
            for junction, sequencer in self._active:
                if now_s >= sequencer.start_s + self._period_s:
                    sequencer.request(self._best(junction, sequencer.stage, demand, now_s), now_s)
                self._serve_crossings(sequencer, demand, now_s)
        for junction, sequencer in self._active:
            if state := sequencer.advance(now_s):
                self._sumo.trafficlight.setRedYellowGreenState(junction.signal, state)

    @staticmethod
    def _serve_crossings(
        sequencer: Sequencer, demand: Counter[tuple[str, int]], now_s: float
    ) -> None:
        junction = sequencer.junction
        for number, group in enumerate(junction.groups):
            if any(demand[junction.signal, link] for link in group.links):
                sequencer.open_crossing(number, now_s)
            else:
                sequencer.close_crossing(number, now_s)

    def _demand(self) -> Counter[tuple[str, int]]:
        sumo, demand = self._sumo, Counter[tuple[str, int]]()
        for vehicle in sumo.vehicle.getIDList():
            for signal, link, distance_m, _ in sumo.vehicle.getNextTLS(vehicle)[:1]:
                demand[signal, link] += distance_m <= self._range_m
        for kerb in self._kerbs:
            for person in sumo.edge.getLastStepPersonIDs(kerb):
                demand.update(self._crossings.get(sumo.person.getNextEdge(person), ()))
        return demand

    def _best(
        self, junction: Junction, current: int, demand: Counter[tuple[str, int]], now_s: float
    ) -> int:
        pressures, overdue = {}, set()
        for link, letter in enumerate(junction.stages[current].state):
            key = (junction.signal, link)
            if freedom(letter) or not demand[key]:
                self._green_s[key] = now_s
            if now_s - self._green_s.setdefault(key, now_s) > _LONGEST_RED_S:
                overdue.add(link)
            if demand[key]:
                behind = [
                    self._sumo.lane.getLastStepHaltingNumber(lane) for lane in self._exits[key]
                ]
                pressures[link] = max(0, demand[key] - min(behind, default=0))

        def rank(stage: int) -> tuple[int, int, bool]:
            is_open = [freedom(letter) > 0 for letter in junction.stages[stage].state]
            pressure = sum(value for link, value in pressures.items() if is_open[link])
            return sum(is_open[link] for link in overdue), pressure, stage == current

        return max(range(len(junction.stages)), key=rank)
