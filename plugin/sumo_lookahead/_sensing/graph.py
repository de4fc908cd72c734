"""Lays the loops, and the ways between them, out in arrays."""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import inf

import numpy as np

from sumo_lookahead._jit import Records, records
from sumo_lookahead._model.junction import Queue
from sumo_lookahead._model.network import Loop, Network
from sumo_lookahead._model.tuning import Tuning
from sumo_lookahead._sensing import arrays
from sumo_lookahead._sensing.arrays import KINDS, NONE, TRANSIT, Forecast, Roads
from sumo_lookahead._sensing.hops import LoopMap
from sumo_lookahead._sensing.layout import STOP_LOOP_M
from sumo_lookahead._sensing.tracking import LIKELY_SHARE

_SIGHT_M = 450.0  # who passes a loop farther off arrives after any plan has been remade
_STUB_M = 1.5  # the first car halts 1 m before the line


def new_forecast(
    network: Network, queues: Sequence[Queue], loops: Sequence[Loop], tuning: Tuning
) -> Forecast:
    lines = records(len(queues), arrays.LINE)
    lines.loop = _last_loops(loops, [queue.lane for queue in queues])
    lanes = [network.lanes[queue.lane] for queue in queues]
    lines.junction_m = [STOP_LOOP_M + queue.across_m for queue in queues]
    lines.is_stub = [lane.line_m < _STUB_M for lane in lanes]
    lines.open_since_s = lines.head_since_s = lines.opens_s = lines.room = inf
    lines.last_departure_s = lines.cyclist_out_s = -inf
    arrivals = records((len(queues), arrays.ARRIVALS_PER_QUEUE + 1), arrays.ARRIVAL)
    return Forecast(lines, arrivals, np.zeros((len(queues), tuning.unseen_slots)))


def new_roads(
    network: Network,
    queues: Sequence[Queue],
    placed: Sequence[Loop],
    loop_map: LoopMap,
    lines: Records,
    tuning: Tuning,
) -> Roads:
    loops = records(len(placed), arrays.LOOP)
    loops.length_m = [loop.length_m for loop in placed]
    loops.row = [loop_map.row_of(number) for number in range(len(placed))]
    loops.state = [arrays.SOUND if loop.id else arrays.LACKING for loop in placed]
    loops.last_on_s = loops.last_off_s = loops.queued_until_s = -inf
    loops.line[:] = loops.inside[:] = NONE
    watched = np.flatnonzero(lines.loop != NONE).tolist()
    loops.line[lines.loop[watched]] = watched
    loops.inside[lines.loop[watched]] = _last_loops(placed, [queues[n].trap for n in watched])
    edges = [network.lanes[loop.lane].edge for loop in placed]
    found = [
        (
            source,
            hop.target,
            max(hop.distance_m, 0.1),
            max(hop.travel_s, 0.01),
            hop.has_stop,
            hop.share,
            edges[source] == edges[hop.target],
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


def _last_loops(loops: Sequence[Loop], lanes: Sequence[str]) -> list[int]:
    last_on = {loop.lane: number for number, loop in enumerate(loops)}
    return [last_on.get(lane, NONE) for lane in lanes]


def _link_sources(
    network: Network, placed: Sequence[Loop], hops: Records, lines: Records
) -> Records:
    inflows: list[list[tuple[int, float, float, float]]] = [[] for _ in placed]
    for source, target, distance_m, travel_s, _, share, _ in hops.tolist():
        inflows[target].append((source, distance_m, travel_s, share))
    at_lines = set(lines.loop.tolist())

    def upstream(first: int) -> Iterator[tuple[int, float, float, float]]:
        lane = network.lanes[placed[first].lane]
        to_line_m = max(lane.line_m - placed[first].position_m, 0.1)
        frontier, seen = [(to_line_m / lane.speed_mps, to_line_m, first)], set()
        shares = defaultdict(float, {first: 1.0})
        while frontier:
            travel_s, distance_m, loop = heapq.heappop(frontier)
            if loop not in seen and distance_m <= _SIGHT_M:
                seen.add(loop)
                yield loop, distance_m, travel_s, shares[loop]
                if loop == first or loop not in at_lines:
                    for source, hop_m, hop_s, share in inflows[loop]:
                        shares[source] += share * shares[loop]
                        heapq.heappush(frontier, (travel_s + hop_s, distance_m + hop_m, source))

    sources: list[tuple[int, float, float, float]] = []
    for line in lines:
        line.first_source = len(sources)
        if line.loop != NONE:
            sources += upstream(int(line.loop))
        line.end_source = len(sources)
    linked = records(len(sources), arrays.SOURCE)
    linked[["loop", "distance_m", "travel_s", "share"]] = sources
    return linked
