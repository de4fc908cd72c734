"""Lays the loops, and the ways between them, out in arrays."""

import heapq
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence

import numpy as np

from sumo_lookahead._jit import Records, records
from sumo_lookahead._model.junction import Queue
from sumo_lookahead._model.network import Loop, Network
from sumo_lookahead._sensing.arrays import NONE
from sumo_lookahead._sensing.layout import arrays
from sumo_lookahead._sensing.layout.arrays import LIKELY_SHARE, Graph
from sumo_lookahead._sensing.layout.hops import LoopMap
from sumo_lookahead._sensing.layout.placing import ENTRY_M, STOP_LOOP_M, is_zone

_SIGHT_M = 450.0  # who passes a loop farther off arrives after any plan has been remade


def new_graph(
    network: Network, queues: Sequence[Queue], placed: Sequence[Loop], signals: Collection[str]
) -> Graph:
    """Its lines are the queues, in their order."""
    loop_map, lines = LoopMap(network, placed, signals), records(len(queues), arrays.LINE)
    zones = {loop.lane: n for n, loop in enumerate(placed) if is_zone(network, loop)}
    lines.loop = np.array(_last_loops(placed, [q.lane for q in queues], zones.values()), np.int64)
    lines.zone = np.array([zones.get(queue.lane, NONE) for queue in queues], np.int64)
    lines.junction_m = [STOP_LOOP_M + queue.across_m for queue in queues]
    lines.is_stub = [
        queue.is_stub and loop != NONE and _misses_the_first(network, placed[loop])
        for queue, loop in zip(queues, lines.loop.tolist(), strict=True)
    ]
    loops = records(len(placed), arrays.LOOP)
    loops.is_real = [bool(loop.id) for loop in placed]
    loops.length_m = [loop.length_m for loop in placed]
    loops.limit_mps = [network.lanes[loop.lane].speed_mps for loop in placed]
    loops.row = [loop_map.row_of(number) for number in range(len(placed))]
    loops.is_zone[list(zones.values())] = True
    loops.is_exit = [
        loop.position_m <= ENTRY_M and any(way.signal for way in network.entering(loop.lane))
        for loop in placed
    ]
    loops.line[:] = loops.inside[:] = NONE
    watched = np.flatnonzero(lines.loop != NONE).tolist()
    loops.line[lines.loop[watched]] = watched
    traps = [trap.lane if (trap := queues[n].trap) else "" for n in watched]
    loops.inside[lines.loop[watched]] = _last_loops(placed, traps, ())
    loops.is_for_turners[lines.loop[watched]] = [queues[n].can_interlock for n in watched]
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
            hop.may_wait,
            hop.has_second_line,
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
    return Graph(loops, hops, inflows, _link_sources(network, placed, hops, lines), lines)


def _misses_the_first(network: Network, at_stub: Loop) -> bool:
    """With no way in, a vehicle begins on the stub or changes lane to it, and so is on its loop."""
    return bool(network.entering(at_stub.lane)) and not at_stub.starts_m


def _last_loops(loops: Sequence[Loop], lanes: Sequence[str], zones: Iterable[int]) -> list[int]:
    left_out = set(zones)
    last_on = {loop.lane: number for number, loop in enumerate(loops) if number not in left_out}
    return [last_on.get(lane, NONE) for lane in lanes]


def _link_sources(
    network: Network, placed: Sequence[Loop], hops: Records, lines: Records
) -> Records:
    inflows: list[list[tuple[int, float, float, float]]] = [[] for _ in placed]
    for source, target, distance_m, travel_s, _, share, *_ in hops.tolist():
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
    ends = [0]
    for loop in lines.loop.tolist():
        sources += upstream(loop) if loop != NONE else ()
        ends.append(len(sources))
    lines.first_source, lines.end_source = ends[:-1], ends[1:]
    return np.array(sources, arrays.SOURCE).view(np.recarray)
