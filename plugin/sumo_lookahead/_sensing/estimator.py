"""Pulses in, expected arrivals out."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from math import inf
from typing import Any

import numpy as np

from sumo_lookahead._jit import Records, boxed, compiled
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._model.network import Loop, Network
from sumo_lookahead._model.tuning import Tuning
from sumo_lookahead._model.views import Arrival
from sumo_lookahead._sensing import arrays
from sumo_lookahead._sensing.arrays import NONE
from sumo_lookahead._sensing.buttons import read_buttons
from sumo_lookahead._sensing.couplings import find_couplings
from sumo_lookahead._sensing.graph import new_forecast, new_roads
from sumo_lookahead._sensing.hops import LoopMap
from sumo_lookahead._sensing.presumption import is_blind
from sumo_lookahead._sensing.relay import relay
from sumo_lookahead._sensing.sense import sense
from sumo_lookahead._sensing.watch import Watch

_sense, _relay, _read_buttons = compiled(sense), compiled(relay), compiled(read_buttons)


class Estimator:
    """Its lines are the queues of all the junctions, in their order."""

    def __init__(
        self,
        network: Network,
        junctions: Sequence[Junction],
        loops: Sequence[Loop],
        tuning: Tuning,
        *,
        gaps: Sequence[Loop] = (),
        is_coupled: bool,
    ) -> None:
        """`gaps` are the places that lack a loop. They have no id, and give no pulses."""
        lanes = network.lanes
        # Loops that lie side by side are neighbours in this order too.
        self.loops = sorted(
            [*loops, *gaps],
            key=lambda loop: (lanes[loop.lane].edge, loop.position_m, lanes[loop.lane].index),
        )
        self.tuning = tuning if is_coupled else tuning._replace(relay_sight_s=0.0)
        self.constants = boxed(self.tuning)
        self._is_coupled = is_coupled
        queues = [queue for junction in junctions for queue in junction.queues]
        ends = list(accumulate((len(junction.queues) for junction in junctions), initial=0))
        self.lines_of = {
            j.signal: range(*span) for j, span in zip(junctions, pairwise(ends), strict=True)
        }
        self.forecast = new_forecast(network, queues, self.loops, tuning)
        self._lines = self.forecast.lines.view(np.ndarray)  # quicker to read than records
        loop_map = LoopMap(network, self.loops, {junction.signal for junction in junctions})
        self.roads = new_roads(network, queues, self.loops, loop_map, self.forecast.lines, tuning)
        self.couplings = list(find_couplings(self.roads, self.forecast, self.lines_of, tuning))
        self.watch = Watch(self.loops, self.roads, self.forecast, self.lines_of, tuning)
        self._crossings = np.flatnonzero([queue.is_crossing for queue in queues])
        self._now_s, self._elapsed_s = inf, 0.0

    def update(self, now_s: float, pulses: Records) -> None:
        self._elapsed_s, self._now_s = max(0.0, now_s - self._now_s), now_s
        _sense(self.constants, self.roads, self.forecast, pulses, now_s, self._elapsed_s)
        self.watch.note_changes(now_s)

    def couple(self, now_s: float) -> None:
        """Adds what the neighbours' plans and queues mean for each line."""
        if self._is_coupled:
            _relay(self.constants, self.roads, self.forecast, now_s)

    def replace_arrivals(self, known: Mapping[int, Sequence[tuple[Any, ...]]]) -> None:
        """Puts better knowledge in place of the estimate for every lane."""
        lines = self.forecast.lines
        counts = np.where(lines.loop == NONE, lines.arrivals, 0)
        for line, arrivals in known.items():
            earliest = sorted(arrivals)[: arrays.ARRIVALS_PER_QUEUE]
            self.forecast.arrivals[line, : len(earliest)] = earliest
            counts[line] = len(earliest)
        lines.arrivals = counts

    def arrivals(self, line: int) -> list[Arrival]:
        found = self.forecast.arrivals[line, : self.forecast.lines[line].arrivals]
        return [Arrival(float(a.time_s), float(a.share), bool(a.is_transit)) for a in found]

    def sight_m(self, line: int) -> list[float]:
        """The distance to a stop line from each loop that tells about it."""
        own = self.forecast.lines[line]
        sources = self.roads.sources[own.first_source : own.end_source]
        return [float(s.distance_m) for s in sources if self.loops[s.loop].id]

    def inside_lane(self, line: int) -> str | None:
        """Where a loop inside the junction watches for vehicles caught beyond a stop line."""
        at_line = self.forecast.lines[line].loop
        inside = NONE if at_line == NONE else self.roads.loops[at_line].inside
        return None if inside == NONE else self.loops[inside].lane

    def loops_in_use(self) -> int:
        """How many real loops tell about some queue."""
        used = {*self.roads.sources.loop.tolist(), *self.roads.loops.inside.tolist()} - {NONE}
        return sum(bool(self.loops[number].id) for number in used)

    def is_blind(self, line: int) -> bool:
        return is_blind(self.tuning, self.roads, self.forecast.lines[line])

    def queued(self, line: int) -> float:
        found = self.forecast.arrivals[line].view(np.ndarray)[: self._lines["arrivals"][line]]
        return float(found["share"][found["status"] == arrays.QUEUED].sum())

    def press(self, now_s: float, are_pressed: Sequence[bool]) -> None:
        """After `update`: the button of each crossing, in the order of the lines."""
        if are_pressed:
            buttons = self._crossings, np.array(are_pressed)
            _read_buttons(self.constants, self.forecast, *buttons, now_s, self._elapsed_s)
