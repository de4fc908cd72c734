"""Max-pressure control (Varaiya, 2013): a baseline that reads the true vehicles."""

from collections import Counter, defaultdict
from typing import Any

from sumo_lookahead._model.interface import Signal, View
from sumo_lookahead._model.junction import freedom

_RANGE_M = 150.0
_LONGEST_RED_S = 120.0  # as for the look-ahead; pressure alone would let a lone customer starve


class Traffic:
    """The vehicles before each link. All signals share one count a second."""

    def __init__(self) -> None:
        self._time_s: float | None = None
        self._before: dict[str, Counter[int]] = {}

    def before(self, signal: str, view: View) -> Counter[int]:
        if view.time_s != self._time_s:
            self._time_s, self._before = view.time_s, defaultdict(Counter)
            vehicles = view.sumo.vehicle
            for vehicle in vehicles.getIDList():
                for name, link, distance_m, _ in vehicles.getNextTLS(vehicle)[:1]:
                    self._before[name][link] += distance_m <= _RANGE_M
        return self._before[signal].copy()


class MaxPressure:
    """Wants the stage whose links have the most vehicles before them, less those behind."""

    longest_wait = False  # it has its own, from the true vehicles

    def __init__(self, signal: Signal, traffic: Traffic, period_s: float) -> None:
        """A stage runs for at least `period_s`, as the method knows nothing of lost time."""
        self._signal, self._traffic, self._period_s = signal, traffic, period_s
        self._green_s: dict[int, float] = {}  # by link: when it last had green, or nobody waiting
        self._crossings = [link for link in signal.links if link.from_lane.startswith(":")]
        self._exits = defaultdict(list)
        for link in set(signal.links) - set(self._crossings):
            self._exits[link.letter].append(link.to_lane)

    def choose(self, view: View) -> int:
        if view.green_s < self._period_s:
            return view.stage
        stages, sumo = self._signal.stages, view.sumo
        demand = self._traffic.before(self._signal.id, view) + self._people(sumo)
        pressures, overdue = {}, set()
        for link, letter in enumerate(stages[view.stage].state):
            if freedom(letter) or not demand[link]:
                self._green_s[link] = view.time_s
            if view.time_s - self._green_s.setdefault(link, view.time_s) > _LONGEST_RED_S:
                overdue.add(link)
            if demand[link]:
                behind = map(sumo.lane.getLastStepHaltingNumber, self._exits[link])
                pressures[link] = max(0, demand[link] - min(behind, default=0))

        def rank(stage: int) -> tuple[int, int, bool]:
            is_open = [freedom(letter) > 0 for letter in stages[stage].state]
            pressure = sum(value for link, value in pressures.items() if is_open[link])
            return sum(is_open[link] for link in overdue), pressure, stage == view.stage

        return max(range(len(stages)), key=rank)

    def _people(self, sumo: Any) -> Counter[int]:
        waiting = Counter[int]()
        for link in self._crossings:
            crossing = sumo.lane.getEdgeID(link.to_lane)
            kerbs = {link.from_lane, *(onward[0] for onward in sumo.lane.getLinks(link.to_lane))}
            for kerb in map(sumo.lane.getEdgeID, kerbs):
                people = sumo.edge.getLastStepPersonIDs(kerb)
                waiting[link.letter] += sum(sumo.person.getNextEdge(p) == crossing for p in people)
        return waiting
