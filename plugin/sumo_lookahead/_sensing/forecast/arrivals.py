"""From tracks to expected arrivals at each stop line."""

from math import inf

from sumo_lookahead._jit import Record, Records, kernel
from sumo_lookahead._model.vehicles import CRAWL_MPS, CRAWL_SHARE
from sumo_lookahead._sensing.arrays import NONE
from sumo_lookahead._sensing.forecast.arrays import (
    LEAST_SHARE,
    MOST_BACKLOG,
    MOVING,
    QUEUED,
    SLOT_S,
    SLOTS,
    Forecast,
    new_arrival,
)
from sumo_lookahead._sensing.layout.arrays import Graph
from sumo_lookahead._sensing.tracking.arrays import KINDS, PRIVATE, TRANSIT, Traffic
from sumo_lookahead._sensing.tracking.motion import (
    STANDING_S,
    STRAY,
    UNUSED_S,
    class_of,
    due_s,
    lateness_s,
    likelihood,
)

_STILL_HELD = 0.5  # of the time for which a vehicle has been held up elsewhere
_SHARES_EVERY_S = 8  # they change slowly, and working them out took most of a forecast


@kernel
def predict(
    graph: Graph,
    traffic: Traffic,
    aspects: Records,
    forecast: Forecast,
    relayed_s: float,
    now_s: float,
) -> None:
    """The neighbours' plans tell of the departures of the next `relayed_s`."""
    for number in range(len(graph.lines)):
        line = graph.lines[number]
        if line.loop != NONE:
            outlook = forecast.lines[number]
            outlook.arrivals, outlook.backlog, forecast.unseen[number, :] = 0, 0.0, 0.0
            outlook.expected_per_s = outlook.announced_per_s = outlook.notice_s = 0.0
            if int(now_s) % _SHARES_EVERY_S == 0:
                _renew_shares(graph, traffic, forecast, number)
            for kind in KINDS:
                if kind == PRIVATE or _has_transit(graph, traffic, line):
                    _predict_line(graph, traffic, aspects, forecast, number, kind, now_s)
            for index in range(line.first_source, line.end_source):
                _expect_unseen(graph, traffic, forecast, number, index, relayed_s)


@kernel
def _renew_shares(graph: Graph, traffic: Traffic, forecast: Forecast, number: int) -> None:
    """Of the private traffic at each source, the part that comes to the line."""
    line = graph.lines[number]
    for index in range(line.first_source, line.end_source):
        loop, share = graph.sources[index].loop, 1.0
        if loop != line.loop:
            share, _ = _look_ahead(graph, traffic, forecast, loop, PRIVATE)
        forecast.shares[index] = share
        if graph.loops[loop].line in (NONE, number):
            forecast.prospects[loop].share = share
    _forget_prospects(graph, forecast, line)


@kernel
def _has_transit(graph: Graph, traffic: Traffic, line: Record) -> bool:
    for source in graph.sources[line.first_source : line.end_source]:
        for track in traffic.tracks[source.loop, : traffic.readings[source.loop].tracks]:
            if track.kind == TRANSIT:
                return True
    return False


@kernel
def _predict_line(
    graph: Graph,
    traffic: Traffic,
    aspects: Records,
    forecast: Forecast,
    number: int,
    kind: int,
    now_s: float,
) -> None:
    """Works upstream, so that what lies ahead of each loop is known when its turn comes."""
    line = graph.lines[number]
    for index in range(line.first_source, line.end_source):
        source, share, dwell_s = graph.sources[index], forecast.shares[index], 0.0
        if source.loop == line.loop:
            share = 1.0
        elif kind == TRANSIT:
            share, dwell_s = _look_ahead(graph, traffic, forecast, source.loop, kind)
        is_other_line = graph.loops[source.loop].line not in (NONE, number)
        if not is_other_line:
            prospect = forecast.prospects[source.loop]
            prospect.share, prospect.dwell_s, prospect.travel_s = share, dwell_s, source.travel_s
        for track in traffic.tracks[source.loop, : traffic.readings[source.loop].tracks]:
            is_on_loop = track.off_s == inf
            if track.kind != kind or (is_other_line and is_on_loop):
                continue
            if source.loop != line.loop:
                chance, soonest_s = _chance(graph, traffic, aspects, forecast, source, track, now_s)
                if chance >= LEAST_SHARE:
                    times_s = dwell_s, soonest_s, traffic.lines[number].unused_s
                    time_s, is_queued = _arrival(graph, source, track, times_s, now_s)
                    _add(forecast, number, time_s, chance, track, is_queued)
            elif is_on_loop:
                is_queued = now_s - track.on_s >= 1.0
                _add(forecast, number, track.on_s + source.travel_s, 1.0, track, is_queued)
    _forget_prospects(graph, forecast, line)


@kernel
def _arrival(
    graph: Graph, source: Record, track: Record, times_s: tuple[float, float, float], now_s: float
) -> tuple[float, bool]:
    """When a track will reach the line, and whether it is in that line's queue.

    `times_s` are its dwell on the way, how soon it can still come, and when the line's green last
    went unused. If it was due by then, it waits for something else, such as a gap on the main road
    or the queue of another lane.
    """
    (dwell_s, soonest_s, unused_s), is_on_loop = times_s, track.off_s == inf
    loop_m = graph.loops[source.loop].length_m
    time_s = due_s(track, loop_m, source.distance_m, source.travel_s, now_s) + dwell_s
    first_due_s = track.on_s + source.travel_s + dwell_s if is_on_loop else time_s
    if first_due_s + UNUSED_S < unused_s:
        return max(time_s, soonest_s) + _STILL_HELD * (now_s - first_due_s), False
    crawl_mps = min(CRAWL_MPS, CRAWL_SHARE * source.distance_m / source.travel_s)
    is_slow = track.speed_mps < crawl_mps or (is_on_loop and now_s - track.on_s > STANDING_S)
    return max(time_s, soonest_s), bool(is_slow or time_s < soonest_s)


@kernel
def _forget_prospects(graph: Graph, forecast: Forecast, line: Record) -> None:
    for source in graph.sources[line.first_source : line.end_source]:
        forecast.prospects[source.loop].share = 0.0


@kernel
def _look_ahead(
    graph: Graph, traffic: Traffic, forecast: Forecast, loop: int, kind: int
) -> tuple[float, float]:
    """The chance of getting from a loop to the line, and the dwell on the way."""
    share = dwell_s = 0.0
    for hop in range(graph.loops[loop].first_hop, graph.loops[loop].end_hop):
        habit, ahead = traffic.habits[kind, hop], forecast.prospects[graph.hops[hop].target]
        share += habit.share * ahead.share
        dwell_s += habit.share * ahead.share * (habit.dwell_s + ahead.dwell_s)
    return share, dwell_s / share if share > 0 else 0.0


@kernel
def _chance(
    graph: Graph,
    traffic: Traffic,
    aspects: Records,
    forecast: Forecast,
    source: Record,
    track: Record,
    now_s: float,
) -> tuple[float, float]:
    """That a track comes to the line, and how soon it still can.

    Its ways are weighed by their habit, and by how long it has failed to turn up on each.
    """
    towards, anywhere, soonest_s = 0.0, 1.0 + STRAY, inf
    for hop in range(graph.loops[source.loop].first_hop, graph.loops[source.loop].end_hop):
        share = traffic.habits[track.kind, hop].share
        late_s = lateness_s(graph, traffic, aspects, hop, track, now_s)
        chance, ahead = likelihood(late_s), forecast.prospects[graph.hops[hop].target]
        anywhere -= share * (1.0 - chance)
        if ahead.share > 0:
            towards += share * chance * ahead.share
            soonest_s = min(soonest_s, now_s + ahead.travel_s + ahead.dwell_s + late_s)
    return min(1.0, (1.0 + STRAY) * towards / anywhere), soonest_s


@kernel
def _add(
    forecast: Forecast, number: int, time_s: float, share: float, track: Record, is_queued: bool
) -> None:
    arrival = new_arrival(forecast, number, time_s)
    arrival.share, arrival.status = share, QUEUED if is_queued else MOVING
    arrival.length_m, arrival.serial = track.length_m, track.serial
    arrival.vehicle_class = class_of(track.transponder, track.length_m)


@kernel
def _expect_unseen(
    graph: Graph, traffic: Traffic, forecast: Forecast, number: int, index: int, relayed_s: float
) -> None:
    """The vehicles that one source will be the first to report."""
    source, share, outlook = graph.sources[index], forecast.shares[index], forecast.lines[number]
    loop, reading = graph.loops[source.loop], traffic.readings[source.loop]
    rate, lead_s = share * reading.new_per_s, source.travel_s
    if loop.line not in (NONE, number):
        rate, lead_s = share * reading.passing_per_s, lead_s + relayed_s
        outlook.announced_per_s += rate
        outlook.notice_s = max(outlook.notice_s, lead_s)
    elif loop.is_farthest:
        outlook.backlog += share * min(reading.joined, MOST_BACKLOG)
    outlook.expected_per_s += rate
    for slot in range(SLOTS if rate > 0 else 0):
        forecast.unseen[number, slot] += rate * max(0.0, min(SLOT_S, (slot + 1) * SLOT_S - lead_s))
