"""Pulses and aspects in, expected arrivals out."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from math import inf
from typing import Any

import numpy as np

from sumo_lookahead._jit import Records, compiled, records
from sumo_lookahead._model.classes import CLASSES, PUBLIC
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._model.network import Loop, Network
from sumo_lookahead._model.views import Arrival
from sumo_lookahead._sensing.arrays import ASPECT, NONE, PULSE
from sumo_lookahead._sensing.forecast.arrays import ARRIVALS_PER_QUEUE, QUEUED, new_forecast
from sumo_lookahead._sensing.forecast.buttons import read_buttons
from sumo_lookahead._sensing.forecast.neighbours import RELAYED_S, relay
from sumo_lookahead._sensing.forecast.unwatched_lanes import is_blind
from sumo_lookahead._sensing.health.arrays import HEALTH, LACKING, SOUND
from sumo_lookahead._sensing.health.loop_health import LoopHealth
from sumo_lookahead._sensing.layout.graph import new_graph
from sumo_lookahead._sensing.sensing_step import sense
from sumo_lookahead._sensing.tracking.arrays import new_traffic

Known = Mapping[int, Sequence[tuple[Any, ...]]]  # by line, the fields of each ARRIVAL
_sense, _relay, _read_buttons = compiled(sense), compiled(relay), compiled(read_buttons)


class Estimator:
    """Its lines are the queues of all the junctions, in their order."""

    def __init__(
        self,
        network: Network,
        junctions: Sequence[Junction],
        loops: Sequence[Loop],
        *,
        gaps: Sequence[Loop] = (),
        is_coupled: bool,
    ) -> None:
        """`gaps` are the places that lack a loop. They have no id, and give no pulses."""
        lanes, self._is_coupled = network.lanes, is_coupled
        # Loops that lie side by side are neighbours in this order too.
        self.loops = sorted(
            [*loops, *gaps],
            key=lambda loop: (lanes[loop.lane].edge, loop.position_m, lanes[loop.lane].index),
        )
        queues = [queue for junction in junctions for queue in junction.queues]
        ends = list(accumulate((len(junction.queues) for junction in junctions), initial=0))
        self.lines_of = {
            j.signal: range(*span) for j, span in zip(junctions, pairwise(ends), strict=True)
        }
        self.line_at = {queue.lane: line for line, queue in enumerate(queues)}
        self.graph = new_graph(network, queues, self.loops, self.lines_of)
        self.traffic, self.forecast = new_traffic(self.graph), new_forecast(self.graph)
        self._verdicts, self.aspects = (
            records(len(self.loops), HEALTH),
            records(len(queues), ASPECT),
        )
        self._verdicts.state = np.where(self.graph.loops.is_real, SOUND, LACKING)
        self.aspects.open_since_s = self.aspects.opens_s = inf
        self.aspects.open_share = 1.0
        self.health = LoopHealth(
            self.loops, self.graph, self.traffic, self._verdicts, self.lines_of
        )
        self._crossings = np.flatnonzero([queue.is_crossing for queue in queues])
        # Quicker to read than records
        self._arrivals, self._counts = (
            self.forecast.arrivals.view(np.ndarray),
            self.forecast.lines.arrivals,
        )
        self._now_s = inf
        self.on_lane: dict[str, list[int]] = defaultdict(list)  # the numbers of its loops
        for number in np.flatnonzero(~self.graph.loops.is_zone).tolist():
            self.on_lane[self.loops[number].lane].append(number)

    def step(
        self, now_s: float, pulses: Records, are_pressed: Sequence[bool], known: Known | None = None
    ) -> None:
        """One second. `are_pressed` has the button of each crossing, in the order of the lines.

        `known` is better knowledge, which takes the place of the estimate for every lane.
        """
        elapsed_s, self._now_s = max(0.0, now_s - self._now_s), now_s
        state = self.graph, self.traffic, self._verdicts, self.forecast, self.aspects
        _sense(*state, pulses, RELAYED_S * self._is_coupled, now_s, elapsed_s)
        self.health.note_changes(now_s)
        if known is not None:
            self._replace_arrivals(known)
        if self._is_coupled:
            _relay(self.graph, self.aspects, self.forecast, now_s)
        if are_pressed:
            _read_buttons(self.forecast, self._crossings, np.array(are_pressed), now_s, elapsed_s)

    def rehearse(self) -> None:
        self.step(0.0, records(0, PULSE), [])
        self.health.is_usable(next(iter(self.lines_of)), 0.0)
        _relay(self.graph, self.aspects, self.forecast, 0.0)
        _read_buttons(self.forecast, self._crossings[:0], np.zeros(0, bool), 0.0, 0.0)

    def arrivals(self, line: int) -> list[Arrival]:
        return [Arrival(a[0], a[1], CLASSES[a[4]] in PUBLIC) for a in self._listed(line)]

    def queued(self, line: int) -> float:
        return float(
            sum(share for _, share, _, status, *_ in self._listed(line) if status == QUEUED)
        )

    def sight_m(self, line: int) -> list[float]:
        """The distance to a stop line from each loop that tells about it."""
        own = self.graph.lines[line]
        sources = self.graph.sources[own.first_source : own.end_source]
        return [float(s.distance_m) for s in sources if self.loops[s.loop].id]

    def inside_lane(self, line: int) -> str | None:
        """Where a loop inside the junction watches for vehicles caught beyond a stop line."""
        at_line = self.graph.lines[line].loop
        inside = NONE if at_line == NONE else self.graph.loops[at_line].inside
        return None if inside == NONE else self.loops[inside].lane

    def loops_in_use(self) -> int:
        """How many real loops tell about some queue, or about where its traffic goes."""
        graph, hops = self.graph, self.graph.hops
        exits = hops.target[graph.loops.line[hops.source] != NONE]
        zones = graph.lines.zone[~graph.loops.is_real[graph.lines.loop]]
        used = np.unique(np.concatenate([graph.sources.loop, graph.loops.inside, exits, zones]))
        return int(graph.loops.is_real[used[used != NONE]].sum())

    def is_blind(self, line: int) -> bool:
        return is_blind(self.graph, self.traffic, line)

    def _replace_arrivals(self, known: Known) -> None:
        self._counts[self.graph.lines.loop != NONE] = 0
        for line, arrivals in known.items():
            earliest = sorted(arrivals)[:ARRIVALS_PER_QUEUE]
            self._arrivals[line, : len(earliest)], self._counts[line] = earliest, len(earliest)

    def _listed(self, line: int) -> list[Any]:
        return list(self._arrivals[line, : self._counts[line]].tolist())
