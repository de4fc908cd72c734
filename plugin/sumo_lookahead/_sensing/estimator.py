"""Pulses in, expected arrivals out."""

import heapq
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from math import inf
from typing import Any

import numpy as np

from sumo_lookahead._jit import Records, records
from sumo_lookahead._model.junction import Junction
from sumo_lookahead._model.network import Loop, Network
from sumo_lookahead._model.tuning import Tuning
from sumo_lookahead._model.views import Arrival
from sumo_lookahead._sensing import arrays
from sumo_lookahead._sensing.arrays import KINDS, NONE, TRANSIT, Forecast, Roads
from sumo_lookahead._sensing.forecast import predict
from sumo_lookahead._sensing.hops import LoopMap
from sumo_lookahead._sensing.relay import relay
from sumo_lookahead._sensing.tracking import LIKELY_SHARE, follow

_SIGHT_M = 450.0  # who passes a loop farther off arrives after any plan has been remade
_STUB_M = 1.5  # the first car halts 1 m before the line


class Estimator:
    """Its lines are the queues of all the junctions, in their order."""

    def __init__(
        self,
        network: Network,
        junctions: Sequence[Junction],
        loops: Sequence[Loop],
        tuning: Tuning,
        *,
        is_coupled: bool,
    ) -> None:
        lanes = network.lanes
        # Loops that lie side by side are neighbours in this order too.
        self.loops = sorted(
            loops, key=lambda loop: (lanes[loop.lane].edge, loop.position_m, lanes[loop.lane].index)
        )
        self.tuning = tuning if is_coupled else tuning._replace(relay_sight_s=0.0)
        self._is_coupled = is_coupled
        queues = [queue.lane for junction in junctions for queue in junction.queues]
        ends = list(accumulate((len(junction.queues) for junction in junctions), initial=0))
        self.lines_of = {
            j.signal: range(*span) for j, span in zip(junctions, pairwise(ends), strict=True)
        }
        self.forecast = _new_forecast(network, queues, self.loops, tuning)
        loop_map = LoopMap(network, self.loops, {junction.signal for junction in junctions})
        self.roads = _new_roads(network, self.loops, loop_map, self.forecast.lines, tuning)
        self._now_s = inf

    def update(self, now_s: float, pulses: Records) -> None:
        elapsed_s, self._now_s = max(0.0, now_s - self._now_s), now_s
        follow(self.tuning, self.roads, self.forecast.lines, pulses, now_s, elapsed_s)
        predict(self.tuning, self.roads, self.forecast, now_s)

    def couple(self, now_s: float) -> None:
        """Adds what the neighbours' plans and queues mean for each line."""
        if self._is_coupled:
            relay(self.tuning, self.roads, self.forecast, now_s)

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
        return list(self.roads.sources.distance_m[own.first_source : own.end_source])

    def latest_pulses_s(self, line: int) -> list[float]:
        """When the stop line's loop, and then the one before it, last began a pulse."""
        own = self.forecast.lines[line]
        nearest = self.roads.sources.loop[own.first_source : own.end_source][:2]
        return list(self.roads.loops.last_on_s[nearest])

    def press(self, line: int, now_s: float, *, is_pressed: bool) -> None:
        """A push button stands for one pedestrian, who has waited since it was pressed."""
        lines, arrival = self.forecast.lines, self.forecast.arrivals[line, 0]
        if is_pressed and not lines[line].arrivals:
            arrival.time_s, arrival.share, arrival.status = now_s, 1.0, arrays.QUEUED
        lines[line].arrivals = is_pressed


def _new_forecast(
    network: Network, queues: Sequence[str], loops: Sequence[Loop], tuning: Tuning
) -> Forecast:
    lines = records(len(queues), arrays.LINE)
    last_on = {loop.lane: number for number, loop in enumerate(loops)}
    lines.loop = [last_on.get(lane, NONE) for lane in queues]
    lanes = [network.lanes[lane] for lane in queues]
    lines.is_stub = [lane.length_m - lane.stop_offset_m < _STUB_M for lane in lanes]
    lines.open_since_s = lines.head_since_s = lines.opens_s = lines.room = inf
    lines.last_departure_s = -inf
    arrivals = records((len(queues), arrays.ARRIVALS_PER_QUEUE + 1), arrays.ARRIVAL)
    return Forecast(lines, arrivals, np.zeros((len(queues), tuning.unseen_slots)))


def _new_roads(
    network: Network, placed: Sequence[Loop], loop_map: LoopMap, lines: Records, tuning: Tuning
) -> Roads:
    loops = records(len(placed), arrays.LOOP)
    loops.length_m = [loop.length_m for loop in placed]
    loops.row = [loop_map.row_of(number) for number in range(len(placed))]
    loops.last_on_s = loops.queued_until_s = -inf
    loops.line[:] = NONE
    watched = np.flatnonzero(lines.loop != NONE)
    loops.line[lines.loop[watched]] = watched
    found = [
        (
            source,
            hop.target,
            max(hop.distance_m, 0.1),
            max(hop.travel_s, 0.01),
            hop.has_stop,
            hop.share,
        )
        for source, line in enumerate(loops.line.tolist())
        for hop in loop_map.hops_from(source, keeps_lane=line != NONE)
    ]
    hops = np.array(found, arrays.HOP).view(np.recarray)
    numbers = np.arange(len(placed))
    inflows = np.argsort(hops.target, kind="stable")
    loops.first_hop = np.searchsorted(hops.source, numbers)
    loops.end_hop = np.searchsorted(hops.source, numbers, "right")
    loops.first_inflow = np.searchsorted(hops.target[inflows], numbers)
    loops.end_inflow = np.searchsorted(hops.target[inflows], numbers, "right")
    announced = hops.target[(loops.line[hops.source] == NONE) & (hops.prior > LIKELY_SHARE)]
    loops.is_farthest = ~np.isin(numbers, announced)
    habits = records((len(KINDS), len(hops)), arrays.HABIT)
    habits.share = hops.prior
    habits.dwell_s[TRANSIT] = tuning.dwell_s * hops.has_stop
    return Roads(
        loops,
        hops,
        inflows,
        habits,
        np.zeros((len(KINDS), len(placed))),
        records((len(placed), arrays.TRACKS_PER_LOOP), arrays.TRACK),
        _link_sources(network, placed, hops, lines),
        records(len(placed), arrays.PROSPECT),
    )


def _link_sources(
    network: Network, placed: Sequence[Loop], hops: Records, lines: Records
) -> Records:
    inflows: list[list[tuple[int, float, float]]] = [[] for _ in placed]
    for source, target, distance_m, travel_s, *_ in hops.tolist():
        inflows[target].append((source, distance_m, travel_s))
    at_lines = set(lines.loop.tolist())

    def upstream(first: int) -> Iterator[tuple[int, float, float, float]]:
        lane = network.lanes[placed[first].lane]
        to_line_m = max(lane.length_m - lane.stop_offset_m - placed[first].position_m, 0.1)
        frontier, seen = [(to_line_m / lane.speed_mps, to_line_m, first)], set()
        while frontier:
            travel_s, distance_m, loop = heapq.heappop(frontier)
            if loop not in seen and distance_m <= _SIGHT_M:
                seen.add(loop)
                yield loop, distance_m, travel_s, 0.0
                if loop == first or loop not in at_lines:
                    for source, hop_m, hop_s in inflows[loop]:
                        heapq.heappush(frontier, (travel_s + hop_s, distance_m + hop_m, source))

    sources: list[tuple[int, float, float, float]] = []
    for line in lines:
        line.first_source = len(sources)
        if line.loop != NONE:
            sources += upstream(int(line.loop))
        line.end_source = len(sources)
    return np.array(sources, arrays.SOURCE).view(np.recarray)
