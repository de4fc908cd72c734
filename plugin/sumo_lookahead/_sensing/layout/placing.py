"""Where the loops go: at each stop line, in rows before and beyond it, and inside junctions."""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from sumo_lookahead._model.detectors import Layout
from sumo_lookahead._model.junction import Junction, Trap
from sumo_lookahead._model.network import SHORT_OF_THE_END_M, Lane, Loop, Network, Use
from sumo_lookahead._model.vehicles import STUB_M

LOOP_PREFIX = "lookahead:"
_LOOP_M = 3.0  # longer than the gap between standing cars, so a queue always covers it
STOP_LOOP_M = 4.0  # from the loop's start to the line; the first car halts 1 m short of it
ENTRY_M = 7.0  # clear of a car that is being inserted at the start of the road
FIRST_CAR_M = 5.5  # a loop that ends farther from the line than this misses the first to wait
_COUNTING_M = 4.0  # the longest area that is clear between two moving cars
_ROW_GAP_M = 12.0  # closer rows would tell the same thing twice
_TRACK_M = 300.0  # a train brakes for a red light long before a car does
_CRAMPED_M = 12.0  # behind so short a road, vehicles also wait before the junction upstream


def place_loops(network: Network, junctions: Sequence[Junction], layout: Layout) -> list[Loop]:
    lanes = [network.lanes[q.lane] for j in junctions for q in j.queues if not q.is_crossing]
    loops = [_loop(own, own.line_m - STOP_LOOP_M, own.box_m) for own in lanes * layout.stop_lines]
    loops = [reaching_back(network, loop) for loop in loops]
    taken = defaultdict(list)
    for loop in loops:
        taken[network.lanes[loop.lane].edge].append(loop.position_m)
    approaches = dict.fromkeys(lane.edge for lane in lanes)
    rows = [row for approach in approaches for row in _rows_upstream(network, approach, layout)]
    rows += _exit_rows(network, lanes) * layout.exits
    # Of two close rows, the one at the start of a road is kept, as it sees the traffic sooner.
    for edge, position_m in sorted(rows, key=lambda row: row[1] > ENTRY_M):
        if all(abs(position_m - other) >= _ROW_GAP_M for other in taken[edge]):
            taken[edge].append(position_m)
            loops += [_loop(lane, position_m) for lane in network.carriageways[edge]]
    if layout.inside:
        loops += [inside_loop(network, q.trap) for j in junctions for q in j.queues if q.trap]
    return loops


def reaching_back(network: Network, loop: Loop) -> Loop:
    """At a stub the first vehicle waits in the junction before, so the loop begins in there.

    It stays as it is if some way in is too short to hold that vehicle.
    """
    line_m, ways = network.lanes[loop.lane].line_m, network.entering(loop.lane)
    if line_m >= STUB_M or not ways or not all(way.inside for way in ways):
        return loop
    before = [network.lanes[way.inside[-1]] for way in ways]
    back_m = round(min(STOP_LOOP_M - line_m, *(lane.length_m for lane in before)), 2)
    if back_m + line_m < STUB_M:
        return loop
    starts_m = tuple((lane.id, round(lane.length_m - back_m, 2)) for lane in before)
    length_m = round(back_m + loop.position_m + loop.length_m, 2)
    return replace(loop, position_m=-back_m, length_m=length_m, starts_m=starts_m)


def is_zone(network: Network, loop: Loop) -> bool:
    """An area at a stop line that is too long to count the vehicles of a moving queue."""
    if not loop.is_area or loop.length_m <= _COUNTING_M:
        return False
    is_signalled = any(way.signal for way in network.leaving(loop.lane))
    end_m = loop.position_m + loop.length_m
    return is_signalled and end_m >= network.lanes[loop.lane].line_m - FIRST_CAR_M


def with_unique_ids(loops: Sequence[Loop], network: Network) -> Iterator[Loop]:
    """The scenario may itself load a file that we once wrote, and SUMO takes no id twice."""
    taken = set(network.loop_ids)
    for loop in loops:
        name = loop.id
        while name in taken:
            name += "+"
        taken.add(name)
        yield loop if name == loop.id else replace(loop, id=name)


def _loop(lane: Lane, position_m: float, box_m: float = 0.0) -> Loop:
    """At a stop line it also covers the bike box, if there is one."""
    position_m = round(max(0.0, min(position_m, lane.length_m - STOP_LOOP_M)), 2)
    room_m = lane.length_m - position_m - SHORT_OF_THE_END_M
    length_m = round(max(0.0, min(_LOOP_M + box_m, room_m)), 2)
    return Loop(f"{LOOP_PREFIX}{lane.id}@{position_m:.0f}", lane.id, position_m, length_m)


def inside_loop(network: Network, trap: Trap) -> Loop:
    lane, start_m = network.lanes[trap.lane], trap.start_m
    length_m = round(max(0.0, min(trap.end_m, lane.length_m - SHORT_OF_THE_END_M) - start_m), 2)
    return Loop(f"{LOOP_PREFIX}{lane.id}@{start_m:.0f}", lane.id, start_m, length_m)


def _exit_rows(network: Network, approaches: Sequence[Lane]) -> list[tuple[str, float]]:
    exits = (network.lanes[way.target] for lane in approaches for way in network.leaving(lane.id))
    return [(lane.edge, min(ENTRY_M, max(0.0, lane.length_m - STOP_LOOP_M))) for lane in exits]


def _rows_upstream(network: Network, approach: str, layout: Layout) -> Iterator[tuple[str, float]]:
    """Walks against the traffic, through unsignalled junctions, as far as the last row."""
    is_track = all(lane.use is Use.TRACK for lane in network.carriageways[approach])
    has_far_row = is_track and 0 < max(layout.rows_m, default=0.0) < _TRACK_M
    # Each begins with the distance from the edge's end to the stop line.
    frontier = [(0.0, approach, layout.rows_m + (_TRACK_M,) * has_far_row)]
    visited = set()
    while frontier:
        end_m, edge, rows_m = heapq.heappop(frontier)
        if edge in visited:
            continue
        visited.add(edge)
        length_m = network.carriageways[edge][0].length_m
        start_m, last_m = end_m + length_m, max(0.0, length_m - STOP_LOOP_M)
        feeders, is_entry = _feeders(network, edge)
        for stop in network.stops_on(edge):
            if end_m + length_m - stop.end_m < max(layout.rows_m, default=0.0):
                yield edge, min(stop.end_m + 1.0, last_m)  # tells when the dwell is over
        if 0 < end_m < _CRAMPED_M + STOP_LOOP_M:
            yield edge, last_m
        for row_m in rows_m:
            if row_m <= start_m or is_entry:
                yield edge, min(max(start_m - row_m, ENTRY_M), last_m)
        if beyond_m := tuple(row_m for row_m in rows_m if row_m > start_m):
            for feeder, junction_m in feeders.items():
                heapq.heappush(frontier, (start_m + junction_m, feeder, beyond_m))


def _feeders(network: Network, edge: str) -> tuple[dict[str, float], bool]:
    """The edges that lead here with no signal, and whether traffic also enters out of sight."""
    ways = [way for lane in network.carriageways[edge] for way in network.entering(lane.id)]
    feeders = {
        network.lanes[way.source].edge: way.length_m
        for way in ways
        if way.signal is None and not way.is_u_turn
    }
    return feeders, not feeders or any(way.signal is not None for way in ways)
