"""Follows anonymous vehicles from loop to loop, and learns where they go."""

from math import inf, log

from sumo_lookahead._jit import Record, Records, kernel
from sumo_lookahead._model.tuning import Tuning
from sumo_lookahead._sensing.arrays import NONE, SOUND, TRACKS_PER_LOOP, Roads
from sumo_lookahead._sensing.health import (
    note_passage,
    note_pulse,
    note_unannounced,
    note_vanished,
    take_back,
)
from sumo_lookahead._sensing.motion import BICYCLE_M, due_s, lateness_s

_HELD_S = 1.5  # later than this, a vehicle was following a queue
LIKELY_SHARE = 0.1  # only a queue on a likely way keeps a late track alive
_TOP_SPEED = 1.6  # times the limit
_DWELL_GAIN = 0.3
_STAMP_S = 1e-6


@kernel
def follow(
    tuning: Tuning, roads: Roads, lines: Records, pulses: Records, now_s: float, elapsed_s: float
) -> None:
    """Takes in the pulses reported since the last call, in the order of their events."""
    for number in range(len(pulses)):
        pulse = pulses[number]
        is_sound = roads.loops[pulse.loop].state == SOUND
        if not is_sound:
            take_back(roads, pulse.loop)
        if pulse.off_s == inf:
            _begin(tuning, roads, lines, pulse)
        elif is_sound:
            _end(tuning, roads, lines, pulse)
    fading = 1.0 - elapsed_s / tuning.rate_memory_s
    for number in range(len(roads.loops)):
        loop = roads.loops[number]
        loop.new_per_s *= fading
        loop.passing_per_s *= fading
        if loop.occupants > 0 and now_s - loop.last_on_s > 1.0:
            loop.queued_until_s = now_s + tuning.queue_memory_s
        if loop.queued_until_s < now_s:
            loop.queued_since_s = now_s
    for number in range(len(roads.loops)):
        _drop_phantoms(tuning, roads, lines, number, now_s)
    for number in range(len(lines)):
        _watch_line(tuning, roads, lines[number], now_s)


@kernel
def _begin(tuning: Tuning, roads: Roads, lines: Records, pulse: Record) -> None:
    loop, kind = roads.loops[pulse.loop], int(pulse.is_transit)
    track = _next_track(roads, pulse.loop)
    track.on_s, track.off_s, track.length_m, track.kind = pulse.on_s, inf, pulse.length_m, kind
    track.speed_mps, track.was_held = tuning.crawl_mps, False
    beside, place = _lane_changer(roads, pulse)
    if beside != NONE:
        track.speed_mps = roads.tracks[beside, place].speed_mps
        remove(roads, beside, place)
    else:
        number, place = _best_match(tuning, roads, lines, pulse)
        if number == NONE:
            loop.new_per_s += 1.0 / tuning.rate_memory_s
            note_unannounced(tuning, roads, pulse.loop, pulse.on_s)
        else:
            note_passage(tuning, roads, number)
            _advance(tuning, roads, number, place, track)
    loop.passing_per_s += 1.0 / tuning.rate_memory_s
    loop.tracks += 1
    loop.occupants += 1
    loop.last_on_s = pulse.on_s
    note_pulse(tuning, roads, pulse.loop)


@kernel
def carry_over(tuning: Tuning, roads: Roads, number: int, place: int, on_s: float) -> None:
    """Takes a track over a hop without a pulse."""
    hop = roads.hops[number]
    before, loop = roads.tracks[hop.source, place], roads.loops[hop.target]
    track = _next_track(roads, hop.target)
    track.on_s, track.length_m, track.kind = on_s, before.length_m, before.kind
    _advance(tuning, roads, number, place, track)
    track.speed_mps = max(track.speed_mps, tuning.crawl_mps)
    track.off_s = on_s + (track.length_m + loop.length_m) / track.speed_mps
    loop.passing_per_s += 1.0 / tuning.rate_memory_s
    loop.tracks += 1


@kernel
def forget(tuning: Tuning, roads: Roads, number: int, place: int) -> None:
    _count(tuning, roads, number, roads.tracks[number, place].kind)
    remove(roads, number, place)


@kernel
def _next_track(roads: Roads, number: int) -> Record:
    if roads.loops[number].tracks == TRACKS_PER_LOOP:
        remove(roads, number, 0)
    return roads.tracks[number, roads.loops[number].tracks]


@kernel
def _lane_changer(roads: Roads, pulse: Record) -> tuple[int, int]:
    """The track on the loop alongside, if this pulse is only that vehicle changing lanes."""
    for beside in range(max(pulse.loop - 1, 0), min(pulse.loop + 2, len(roads.loops))):
        loop = roads.loops[beside]
        if beside != pulse.loop and loop.row == roads.loops[pulse.loop].row and loop.tracks > 0:
            track = roads.tracks[beside, loop.tracks - 1]
            # It appears at the very start of a step, where a vehicle that drives on never does.
            is_sudden = abs(pulse.on_s * 100 - round(pulse.on_s * 100)) < _STAMP_S
            if is_sudden and track.off_s >= pulse.on_s and track.length_m == pulse.length_m:
                return beside, loop.tracks - 1
    return NONE, NONE


@kernel
def _best_match(tuning: Tuning, roads: Roads, lines: Records, pulse: Record) -> tuple[int, int]:
    """The hop and place of the track most likely to have made a pulse, or NONE for a new one."""
    loop, best_cost, best = roads.loops[pulse.loop], tuning.new_track_cost, (NONE, NONE)
    for inflow in range(loop.first_inflow, loop.end_inflow):
        number = roads.inflows[inflow]
        hop, passed = roads.hops[number], 0
        for place in range(roads.loops[hop.source].tracks):
            track = roads.tracks[hop.source, place]
            if pulse.on_s - track.on_s < hop.travel_s / _TOP_SPEED:
                break
            if track.kind != pulse.is_transit:
                continue
            source = roads.loops[hop.source]
            due = due_s(tuning, source, track, hop.distance_m, hop.travel_s, pulse.on_s)
            early = max(0.0, due - pulse.on_s) / (0.7 + 0.15 * hop.travel_s)
            cost = (
                -log(roads.habits[track.kind, number].share + 0.005)
                + early**2 / 2
                + tuning.lateness_cost * lateness_s(tuning, roads, lines, number, track, pulse.on_s)
                + tuning.overtaking_cost * passed
                + tuning.length_cost * (abs(track.length_m - pulse.length_m) > 0.5)
            )
            if cost < best_cost:
                best_cost, best = cost, (number, place)
            passed += 1
    return best


@kernel
def _advance(tuning: Tuning, roads: Roads, number: int, place: int, track: Record) -> None:
    """Lets a new track take over from the one that it continues."""
    hop = roads.hops[number]
    before, habit = roads.tracks[hop.source, place], roads.habits[track.kind, number]
    source = roads.loops[hop.source]
    delay_s = track.on_s - due_s(tuning, source, before, hop.distance_m, hop.travel_s, track.on_s)
    track.was_held = delay_s > _HELD_S or before.speed_mps < tuning.crawl_mps
    track.speed_mps = hop.distance_m / max(track.on_s - before.on_s, 0.1)
    if habit.dwell_s > 0:
        habit.dwell_s += _DWELL_GAIN * (max(delay_s, 1.0) - habit.dwell_s)
    habit.count += 1
    forget(tuning, roads, hop.source, place)


@kernel
def _end(tuning: Tuning, roads: Roads, lines: Records, pulse: Record) -> None:
    loop = roads.loops[pulse.loop]
    loop.occupants, loop.last_off_s = max(loop.occupants - 1, 0), pulse.off_s
    speed_mps = (pulse.length_m + loop.length_m) / max(pulse.off_s - pulse.on_s, 0.01)
    was_held = speed_mps < tuning.crawl_mps
    for place in range(loop.tracks):
        track = roads.tracks[pulse.loop, place]
        if track.on_s == pulse.on_s and track.off_s == inf:
            # A pulse cut short by a lane change says nothing of speed.
            if speed_mps < 2 * track.speed_mps + tuning.crawl_mps:
                track.speed_mps = speed_mps
            track.off_s = pulse.off_s
            was_held |= track.was_held
            break
    if was_held:
        loop.queued_until_s = max(loop.queued_until_s, pulse.off_s + tuning.queue_memory_s)
    if loop.line != NONE:
        line = lines[loop.line]
        follows = was_held and line.last_departure_s > line.open_since_s
        line.queued_gap_s = pulse.on_s - line.last_departure_s if follows else 0.0
        line.last_departure_s = pulse.on_s
        line.departures += 1
        if pulse.length_m < BICYCLE_M:
            line.cyclist_out_s = pulse.off_s + line.junction_m / tuning.cycling_mps


@kernel
def _drop_phantoms(tuning: Tuning, roads: Roads, lines: Records, number: int, now_s: float) -> None:
    """Forgets the tracks that have turned off, parked or ended their trip."""
    loop = roads.loops[number]
    for place in range(loop.tracks - 1, -1, -1):
        track = roads.tracks[number, place]
        is_gone = track.off_s < inf
        for hop in range(loop.first_hop, loop.end_hop):
            if is_gone:
                late_s = lateness_s(tuning, roads, lines, hop, track, now_s)
                if roads.habits[track.kind, hop].share >= LIKELY_SHARE:
                    is_gone = late_s > 2 * tuning.doubt_s
                else:
                    is_gone = now_s > track.off_s + 1.2 * roads.hops[hop].travel_s + tuning.doubt_s
        if is_gone:
            note_vanished(tuning, roads, number, track)
            forget(tuning, roads, number, place)


@kernel
def _count(tuning: Tuning, roads: Roads, number: int, kind: int) -> None:
    """Updates the shares of a loop's hops, now that one more track's fate is known."""
    loop, fading = roads.loops[number], 1.0 - 1.0 / tuning.memory_count
    total = roads.counted[kind, number] = fading * (roads.counted[kind, number] + 1)
    for hop in range(loop.first_hop, loop.end_hop):
        habit = roads.habits[kind, hop]
        habit.count *= fading
        guessed = tuning.prior_count * roads.hops[hop].prior
        habit.share = (habit.count + guessed) / (total + tuning.prior_count)


@kernel
def remove(roads: Roads, number: int, place: int) -> None:
    roads.loops[number].tracks -= 1
    for later in range(place, roads.loops[number].tracks):
        roads.tracks[number, later] = roads.tracks[number, later + 1]


@kernel
def _watch_line(tuning: Tuning, roads: Roads, line: Record, now_s: float) -> None:
    if line.loop != NONE:
        line.head_since_s = _occupied_since_s(roads, line.loop)
        inside = roads.loops[line.loop].inside
        line.sees_inside = inside != NONE and roads.loops[inside].state == SOUND
        since_s = _occupied_since_s(roads, inside) if line.sees_inside else inf
        line.is_caught = now_s - since_s > tuning.held_up_s


@kernel
def _occupied_since_s(roads: Roads, number: int) -> float:
    since_s = inf
    for place in range(roads.loops[number].tracks):
        track = roads.tracks[number, place]
        if track.off_s == inf:
            since_s = min(since_s, track.on_s)
    return since_s
