"""Follows anonymous vehicles from loop to loop."""

from math import inf

from sumo_lookahead._jit import Record, Records, kernel
from sumo_lookahead._model.classes import EMERGENCY, FIRST_PUBLIC
from sumo_lookahead._model.vehicles import CAR_M, CRAWL_MPS, CYCLING_MPS
from sumo_lookahead._sensing.arrays import NONE
from sumo_lookahead._sensing.layout.arrays import LIKELY_SHARE, Graph
from sumo_lookahead._sensing.tracking.arrays import (
    HEARD,
    PASSED,
    PRIVATE,
    RATE_MEMORY_S,
    TRANSIT,
    UNANNOUNCED,
    VANISHED,
    Traffic,
)
from sumo_lookahead._sensing.tracking.matching import (
    LANE_CHANGE_COST,
    NEW_TRACK_COST,
    best_match,
    came_beside,
    left_beside,
    length_cost,
)
from sumo_lookahead._sensing.tracking.motion import (
    BICYCLE_M,
    DOUBT_S,
    LONGEST_DWELL_S,
    QUEUE_MEMORY_S,
    STANDING_S,
    UNUSED_S,
    lateness_s,
)
from sumo_lookahead._sensing.tracking.tracks import advance, forget, next_track, note, remove

_STANDING_MPS = 3.0  # slower than this over a loop, a car has had to halt
_FLOWING_MPS = 10.0  # and faster than this, it shows that the queue is gone
_END_OF_QUEUE_S = 3.0  # no gap between vehicles that left one queue is so long


@kernel
def follow(
    graph: Graph,
    traffic: Traffic,
    aspects: Records,
    pulses: Records,
    now_s: float,
    elapsed_s: float,
) -> None:
    """Takes in the pulses reported since the last call, in the order of their events."""
    clock = traffic.clock[0]
    clock.clues = 0
    for index in range(len(pulses)):
        pulse = pulses[index]
        reading = traffic.readings[pulse.loop]
        was_in_use, reading.is_in_use = reading.is_in_use, True
        if pulse.off_s == inf:
            _begin(graph, traffic, aspects, pulses, index)
        elif was_in_use:
            _end(graph, traffic, aspects, pulse)
        else:
            note(traffic, HEARD, pulse.loop, pulse.off_s)
    fading = 1.0 - elapsed_s / clock.memory_s
    clock.memory_s = min(RATE_MEMORY_S, clock.memory_s + elapsed_s)
    for loop in range(len(graph.loops)):
        _age(traffic.readings[loop], graph.loops[loop].length_m, fading, now_s)
        _follow_queue(traffic.readings[loop], elapsed_s, now_s)
    for loop in range(len(graph.loops)):
        _drop_phantoms(graph, traffic, aspects, loop, now_s)
    for line in range(len(graph.lines)):
        _watch_line(graph, traffic, line, now_s)
        if aspects[line].open_since_s <= now_s:
            _note_green(graph, traffic, line, aspects[line].open_since_s, now_s)


@kernel
def _begin(graph: Graph, traffic: Traffic, aspects: Records, pulses: Records, index: int) -> None:
    pulse, one_per_s = pulses[index], 1.0 / traffic.clock[0].memory_s
    reading, track = traffic.readings[pulse.loop], next_track(traffic, pulse.loop)
    track.on_s, track.off_s, track.length_m = pulse.on_s, inf, pulse.length_m or CAR_M
    track.transponder, track.was_held = pulse.transponder, False
    track.kind = TRANSIT if FIRST_PUBLIC <= pulse.transponder < EMERGENCY else PRIVATE
    track.speed_mps = graph.loops[pulse.loop].limit_mps
    beside, most_cost = left_beside(graph, traffic, pulses, index), NEW_TRACK_COST
    last = traffic.readings[beside].tracks - 1
    if beside != NONE:
        most_cost = LANE_CHANGE_COST + length_cost(traffic.tracks[beside, last], track)
    hop, place = best_match(graph, traffic, aspects, pulse.loop, track, most_cost)
    if hop != NONE:
        note(traffic, PASSED, hop, pulse.on_s)
        advance(graph, traffic, hop, place, track, True)
    elif beside != NONE:
        before = traffic.tracks[beside, last]
        track.serial, track.speed_mps = before.serial, before.speed_mps
        remove(traffic, beside, last)
    else:
        note(traffic, UNANNOUNCED, pulse.loop, pulse.on_s)
        reading.new_per_s += one_per_s
    reading.passing_per_s += one_per_s
    reading.tracks += 1
    reading.occupants += 1
    reading.last_on_s = pulse.on_s
    note(traffic, HEARD, pulse.loop, pulse.on_s)


@kernel
def _end(graph: Graph, traffic: Traffic, aspects: Records, pulse: Record) -> None:
    loop, reading = graph.loops[pulse.loop], traffic.readings[pulse.loop]
    reading.occupants, reading.last_off_s = max(reading.occupants - 1, 0), pulse.off_s
    reading.pulses += 1
    length_m = pulse.length_m or CAR_M
    reading.speed_mps = (length_m + loop.length_m) / max(pulse.off_s - pulse.on_s, 0.01)
    was_held = reading.speed_mps < CRAWL_MPS
    for place in range(reading.tracks):
        track = traffic.tracks[pulse.loop, place]
        if track.on_s == pulse.on_s and track.off_s == inf:
            # A pulse cut short by a lane change says nothing of speed.
            if reading.speed_mps < 2 * track.speed_mps + CRAWL_MPS:
                track.speed_mps = reading.speed_mps
            elif loop.line == NONE and came_beside(graph, traffic, pulse):
                remove(traffic, pulse.loop, place)
                break
            track.off_s = pulse.off_s
            was_held |= track.was_held
            break
    if reading.speed_mps > _FLOWING_MPS:
        reading.queued_until_s = min(reading.queued_until_s, pulse.off_s)
    elif was_held:
        reading.queued_until_s = max(reading.queued_until_s, pulse.off_s + QUEUE_MEMORY_S)
    if loop.line != NONE:
        line = traffic.lines[loop.line]
        follows = was_held and line.last_departure_s > aspects[loop.line].open_since_s
        line.queued_gap_s = pulse.on_s - line.last_departure_s if follows else 0.0
        line.last_departure_s = pulse.on_s
        line.departures += 1
        if length_m < BICYCLE_M:
            line.cyclist_out_s = pulse.off_s + graph.lines[loop.line].junction_m / CYCLING_MPS


@kernel
def _age(reading: Record, loop_m: float, fading: float, now_s: float) -> None:
    reading.new_per_s *= fading
    reading.passing_per_s *= fading
    occupied_s = now_s - reading.last_on_s if reading.occupants > 0 else 0.0
    if occupied_s > 1.0:
        reading.queued_until_s = now_s + QUEUE_MEMORY_S
    if occupied_s > (CAR_M + loop_m) / _STANDING_MPS:
        reading.stood_s = now_s


@kernel
def _follow_queue(reading: Record, elapsed_s: float, now_s: float) -> None:
    """A queue that moves off passes the loop at full speed, and has not ended until a gap comes."""
    is_unbroken = reading.occupants > 0 or now_s - reading.last_off_s <= _END_OF_QUEUE_S
    if reading.queued_until_s >= now_s or (reading.joined > 0 and is_unbroken):
        reading.joined += reading.passing_per_s * elapsed_s
    else:
        reading.joined = 0.0


@kernel
def _drop_phantoms(
    graph: Graph, traffic: Traffic, aspects: Records, loop: int, now_s: float
) -> None:
    """Forgets the tracks that have turned off, parked or ended their trip."""
    for place in range(traffic.readings[loop].tracks - 1, -1, -1):
        track = traffic.tracks[loop, place]
        is_gone = track.off_s < inf
        for hop in range(graph.loops[loop].first_hop, graph.loops[loop].end_hop):
            is_likely = traffic.habits[track.kind, hop].share >= LIKELY_SHARE
            if is_gone and (is_likely or graph.hops[hop].may_wait):
                is_gone = lateness_s(graph, traffic, aspects, hop, track, now_s) > 2 * DOUBT_S
            elif is_gone:  # a queue on an unlikely way keeps no track alive
                is_gone = now_s > track.off_s + 1.2 * graph.hops[hop].travel_s + DOUBT_S
        if is_gone:
            traffic.readings[loop].vanished_s = now_s
            note(traffic, VANISHED, loop, track.on_s)
            forget(graph, traffic, loop, place)


@kernel
def _watch_line(graph: Graph, traffic: Traffic, number: int, now_s: float) -> None:
    line, loop = traffic.lines[number], graph.lines[number].loop
    if loop != NONE:
        inside = graph.loops[loop].inside
        line.head_since_s, line.head_m = _first_occupant(traffic, loop)
        line.flow_per_s = traffic.readings[loop].passing_per_s
        line.is_exit_queued = _is_exit_queued(graph, traffic, loop, now_s)
        line.sees_inside = inside != NONE and traffic.readings[inside].is_in_use
        since_s = _first_occupant(traffic, inside)[0] if line.sees_inside else inf
        line.is_caught = since_s < inf and _is_caught(graph.loops[inside], now_s - since_s)
        if since_s < inf:
            line.inside_s = now_s


@kernel
def _is_caught(inside: Record, occupied_s: float) -> bool:
    """After a very long time the junction is locked or the loop stuck, and no all-red helps."""
    crossing_s = max(STANDING_S, (inside.length_m + CAR_M) / CRAWL_MPS)
    return bool(crossing_s < occupied_s < LONGEST_DWELL_S)


@kernel
def _note_green(graph: Graph, traffic: Traffic, number: int, since_s: float, now_s: float) -> None:
    """A stub's loop is clear even while somebody waits, perhaps for a link that is still red."""
    line, loop = traffic.lines[number], graph.lines[number].loop
    line.open_s = now_s
    shows_waiting = loop != NONE and line.is_counted and not graph.lines[number].is_stub
    if shows_waiting and line.head_since_s == inf:
        empty_s = now_s - max(since_s, traffic.readings[loop].last_off_s)
        line.unused_s = now_s if empty_s >= UNUSED_S else line.unused_s


@kernel
def _is_exit_queued(graph: Graph, traffic: Traffic, loop: int, now_s: float) -> bool:
    for hop in graph.hops[graph.loops[loop].first_hop : graph.loops[loop].end_hop]:
        reading = traffic.readings[hop.target]
        if reading.is_in_use and graph.loops[hop.target].is_exit and reading.stood_s == now_s:
            return True
    return False


@kernel
def _first_occupant(traffic: Traffic, loop: int) -> tuple[float, float]:
    """Since when it is on the loop, which is infinite if there is none; and its length."""
    since_s, length_m = inf, 0.0
    for track in traffic.tracks[loop, : traffic.readings[loop].tracks]:
        if track.off_s == inf and track.on_s < since_s:
            since_s, length_m = track.on_s, track.length_m
    return since_s, length_m
