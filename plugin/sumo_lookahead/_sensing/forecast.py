"""From tracks to expected arrivals at each stop line."""

from math import inf

from sumo_lookahead._jit import Record, kernel
from sumo_lookahead._model.tuning import Tuning
from sumo_lookahead._sensing.arrays import (
    ARRIVALS_PER_QUEUE,
    KINDS,
    MOVING,
    NONE,
    PRIVATE,
    QUEUED,
    TRANSIT,
    Forecast,
    Roads,
)
from sumo_lookahead._sensing.motion import STANDING_S, due_s, lateness_s, likelihood
from sumo_lookahead._sensing.stranding import count_unused_green

_STRAY = 0.01  # the chance of vanishing, even where none has been seen to


@kernel
def predict(
    tuning: Tuning, roads: Roads, forecast: Forecast, now_s: float, elapsed_s: float
) -> None:
    for number in range(len(forecast.lines)):
        line = forecast.lines[number]
        if line.loop != NONE:
            line.arrivals, line.backlog = 0, 0.0
            forecast.unseen[number, :] = 0.0
            for index in range(line.first_source, line.end_source):
                source = roads.sources[index]
                count_unused_green(source, roads.loops[source.loop], line, now_s, elapsed_s)
            for kind in KINDS:
                if kind == PRIVATE or _has_transit(roads, line):
                    _predict_line(tuning, roads, forecast, number, kind, now_s)


@kernel
def _predict_line(
    tuning: Tuning, roads: Roads, forecast: Forecast, number: int, kind: int, now_s: float
) -> None:
    """Works upstream, so that what lies ahead of each loop is known when its turn comes."""
    line = forecast.lines[number]
    for index in range(line.first_source, line.end_source):
        source = roads.sources[index]
        loop = roads.loops[source.loop]
        share, dwell_s, held_ahead_s = _look_ahead(roads, source.loop, kind)
        if source.loop == line.loop:
            share, dwell_s, held_ahead_s = 1.0, 0.0, 0.0
        # Whatever keeps a vehicle standing through a green will keep it as long again.
        held_s = max(held_ahead_s, source.unused_s - tuning.stall_s)
        is_other_line = loop.line != NONE and loop.line != number
        if not is_other_line:
            prospect = roads.prospects[source.loop]
            prospect.share, prospect.dwell_s, prospect.travel_s = share, dwell_s, source.travel_s
            prospect.held_s = held_s
        for place in range(loop.tracks):
            track = roads.tracks[source.loop, place]
            is_on_loop = track.off_s == inf
            if track.kind != kind or (is_other_line and is_on_loop):
                continue
            if source.loop != line.loop:
                stands_s = held_s if is_on_loop else held_ahead_s
                _expect(tuning, roads, forecast, number, source, track, dwell_s, stands_s, now_s)
            elif is_on_loop:
                is_queued = now_s - track.on_s >= 1.0
                _add(forecast, number, track.on_s + source.travel_s, 1.0, track, is_queued)
        if kind == PRIVATE:
            source.share, source.held_s = share, held_s
            _expect_unseen(tuning, forecast, number, source, loop, now_s)
    for index in range(line.first_source, line.end_source):
        roads.prospects[roads.sources[index].loop].share = 0.0


@kernel
def _look_ahead(roads: Roads, number: int, kind: int) -> tuple[float, float, float]:
    """The chance of getting from a loop to the line, and the dwell and hold-up on the way."""
    share = dwell_s = held_s = 0.0
    for hop in range(roads.loops[number].first_hop, roads.loops[number].end_hop):
        habit, ahead = roads.habits[kind, hop], roads.prospects[roads.hops[hop].target]
        share += habit.share * ahead.share
        dwell_s += habit.share * ahead.share * (habit.dwell_s + ahead.dwell_s)
        held_s += habit.share * ahead.share * ahead.held_s
    return (share, dwell_s / share, held_s / share) if share > 0 else (0.0, 0.0, 0.0)


@kernel
def _expect(
    tuning: Tuning,
    roads: Roads,
    forecast: Forecast,
    number: int,
    source: Record,
    track: Record,
    dwell_s: float,
    held_s: float,
    now_s: float,
) -> None:
    """Weighs a track's ways by their habit, and by how long it has failed to turn up on each."""
    loop = roads.loops[source.loop]
    towards, anywhere, soonest_s = 0.0, 1.0 + _STRAY, inf
    for hop in range(loop.first_hop, loop.end_hop):
        share, target = roads.habits[track.kind, hop].share, roads.hops[hop].target
        late_s = lateness_s(tuning, roads, forecast.lines, hop, track, now_s)
        chance = likelihood(tuning, late_s)
        anywhere -= share * (1.0 - chance)
        ahead = roads.prospects[target]
        if ahead.share > 0:
            towards += share * chance * ahead.share
            soonest_s = min(soonest_s, now_s + ahead.travel_s + ahead.dwell_s + late_s)
    share = min(1.0, (1.0 + _STRAY) * towards / anywhere)
    if share >= tuning.least_share:
        time_s = due_s(tuning, loop, track, source.distance_m, source.travel_s, now_s) + dwell_s
        is_queued = time_s < soonest_s or track.speed_mps < tuning.crawl_mps
        is_queued |= track.off_s == inf and now_s - track.on_s > STANDING_S
        _add(forecast, number, max(time_s, soonest_s + held_s), share, track, is_queued)


@kernel
def _add(
    forecast: Forecast, number: int, time_s: float, share: float, track: Record, is_queued: bool
) -> None:
    arrival = new_arrival(forecast, number, time_s)
    arrival.share, arrival.status = share, QUEUED if is_queued else MOVING
    arrival.length_m, arrival.is_transit = track.length_m, track.kind == TRANSIT


@kernel
def new_arrival(forecast: Forecast, number: int, time_s: float) -> Record:
    """A place for the caller to fill in. If the line's list is full, its latest drops out."""
    line, arrivals = forecast.lines[number], forecast.arrivals[number]
    place = line.arrivals
    while place > 0 and arrivals[place - 1].time_s > time_s:
        arrivals[place] = arrivals[place - 1]
        place -= 1
    line.arrivals = min(line.arrivals + 1, ARRIVALS_PER_QUEUE)
    arrivals[place].time_s = time_s
    return arrivals[place]


@kernel
def _expect_unseen(
    tuning: Tuning, forecast: Forecast, number: int, source: Record, loop: Record, now_s: float
) -> None:
    """The vehicles that this loop will be the first to report."""
    rate, lead_s = source.share * loop.new_per_s, source.travel_s + source.held_s
    if source.is_joint:
        return  # they are expected at the partner, whose plan sends them on
    if loop.line != NONE and loop.line != number:
        rate, lead_s = source.share * loop.passing_per_s, lead_s + tuning.relay_sight_s
    elif loop.is_farthest and source.held_s < tuning.stall_s:
        # While a queue covers the loop, traffic goes on joining it out of sight.
        joined = (now_s - loop.queued_since_s) * loop.passing_per_s
        forecast.lines[number].backlog += source.share * min(joined, tuning.most_backlog)
    for slot in range(tuning.unseen_slots):
        open_s = min(tuning.unseen_slot_s, (slot + 1) * tuning.unseen_slot_s - lead_s)
        forecast.unseen[number, slot] += rate * max(0.0, open_s)


@kernel
def _has_transit(roads: Roads, line: Record) -> bool:
    for index in range(line.first_source, line.end_source):
        loop = roads.sources[index].loop
        for place in range(roads.loops[loop].tracks):
            if roads.tracks[loop, place].kind == TRANSIT:
                return True
    return False
