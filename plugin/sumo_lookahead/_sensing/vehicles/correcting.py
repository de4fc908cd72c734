"""Corrects the model by each track. Each sample makes its own guess at what loops cannot tell."""

from math import inf

from sumo_lookahead._jit import Record, kernel
from sumo_lookahead._model.vehicles import CAR_M
from sumo_lookahead._sensing.tracking.motion import QUEUE_MEMORY_S
from sumo_lookahead._sensing.vehicles.arrays import ABSENT, UNBOUND, Estimate, Loops, Subject
from sumo_lookahead._sensing.vehicles.drivers import describe, learn
from sumo_lookahead._sensing.vehicles.goals import draw_goal, draw_hop, spot_after, weigh_hops
from sumo_lookahead._sensing.vehicles.lining_up import line_up
from sumo_lookahead._sensing.vehicles.placing import brake_for_red, hold_back, put, take_pulse
from sumo_lookahead._sensing.vehicles.ties import forget, number_of, update
from sumo_lookahead._traffic.arrays import DRIVING, GONE, NONE, Roads, Sightings
from sumo_lookahead._traffic.driving import HALTED_MPS
from sumo_lookahead._traffic.sightings import MOST_VEHICLES, SAMPLES, note_entry, spread

_ROUGH_M = 1.0  # of a length: a turner's rear often stands just on the loop


@kernel
def correct(
    loops: Loops, roads: Roads, estimate: Estimate, sightings: Sightings, now_s: float
) -> None:
    tally = sightings.tally[0]
    for place, spot in enumerate(estimate.spots):
        for track in loops.tracking.tracks[spot.loop, : loops.tracking.readings[spot.loop].tracks]:
            number = number_of(estimate, tally.present, track)
            if number == MOST_VEHICLES:
                continue
            tie, is_new = estimate.ties[number], number == tally.present
            update(loops, estimate, (tie, track), place, is_new, now_s)
            tally.present += is_new
            odds = weigh_hops(loops, roads, estimate, tie, track)
            for sample in range(SAMPLES):
                vehicle, guess = sightings.present[sample, number], estimate.guesses[sample, number]
                if is_new:
                    vehicle.status, vehicle.eagerness, guess.redraws = GONE, 1.0, 0
                if tie.has_pulsed:
                    _take_pulse(loops, roads, estimate, (tie, track, vehicle, guess), sample)
                _guess(loops, roads, estimate, (tie, track, vehicle, guess), odds, sample)
                if is_new and vehicle.status == DRIVING and sample == track.serial % SAMPLES:
                    note_entry(sightings, vehicle, now_s)
    forget(estimate, sightings, now_s)
    line_up(loops, roads, estimate, sightings)


@kernel
def _take_pulse(
    loops: Loops, roads: Roads, estimate: Estimate, subject: Subject, sample: int
) -> None:
    """At the stop line, the first sample's error also teaches how the drivers behave."""
    tie, track, vehicle, guess = subject
    spot, is_there = estimate.spots[tie.spot], vehicle.status == DRIVING and tie.between_m < inf
    foretold_m = guess.travelled_m - tie.between_m if is_there else inf
    loop, is_red = loops.graph.loops[spot.loop], _is_red(loops, spot.loop, tie.seen_s)
    is_lesson = sample == 0 and spot.is_at_line and is_there
    is_lesson = is_lesson and _shows_driving(loops, spot, subject, is_red)
    early_m = foretold_m + guess.early_m
    if tie.has_come:
        describe(vehicle, estimate.drivers[0], estimate.weights, track)
    take_pulse(roads, spot, subject, loop.length_m, foretold_m)
    if is_lesson:
        open_s = loops.aspects[loop.line].open_since_s
        learn(estimate.drivers[0], track, tie.has_come, early_m - guess.travelled_m, open_s)
    if tie.is_on_loop and is_red:
        guess.travelled_m = min(guess.travelled_m, loop.length_m)


@kernel
def _shows_driving(loops: Loops, spot: Record, subject: Subject, is_red: bool) -> bool:
    """Whether a pulse's error is the driver's doing, and not that of a hindrance or a wrong way.

    If a slow start or halt always passed for a hindrance, a hasty guess would never be corrected.
    """
    tie, _, vehicle, guess = subject
    is_free = vehicle.speed_mps > HALTED_MPS and guess.surprises < 2
    if not tie.has_come:
        return bool(is_free or guess.surprises == 2)
    is_expected = guess.hop >= 0 and loops.graph.hops[guess.hop].target == spot.loop
    return bool(is_expected and (is_free or is_red))


@kernel
def _guess(
    loops: Loops,
    roads: Roads,
    estimate: Estimate,
    subject: Subject,
    odds: tuple[float, float, float],
    sample: int,
) -> None:
    """Its lot stays the same from one loop to the next, while the odds change as it gets late."""
    tie, track, vehicle, guess = subject
    spot, occasion = estimate.spots[tie.spot], tie.spot + len(estimate.spots) * guess.redraws
    hop = draw_hop(loops.graph, estimate, spot, odds, spread(track.serial, occasion, sample))
    is_redrawn, guess.hop = tie.has_come or hop != guess.hop, hop
    guess.is_phantom &= not (tie.has_pulsed or is_redrawn)
    if hop == ABSENT or guess.is_phantom:
        vehicle.status = GONE
        return
    if is_redrawn:
        start, chance = (tie.spot, hop, track.kind), spread(-track.serial, occasion, sample)
        vehicle.goal = draw_goal(loops, roads, estimate, start, chance)
        after = spot_after(loops.graph, estimate, spot, hop)
        vehicle.lane = NONE if after == NONE else estimate.spots[after].segment
    is_stale = tie.has_pulsed or tie.is_on_loop or is_redrawn or vehicle.status == GONE
    _keep_in_bounds(loops, roads, spot, subject, (occasion, sample), is_stale)
    if tie.has_pulsed and vehicle.status == DRIVING:
        brake_for_red(roads, estimate.links[sample], vehicle)


@kernel
def _keep_in_bounds(
    loops: Loops, roads: Roads, spot: Record, subject: Subject, lot: tuple[int, int], is_stale: bool
) -> None:
    """No vehicle leaves a loop, or reaches the next, without a pulse.

    One that fails to is up to a car's length short of that, and less if it is slow. How far is
    drawn by the `lot`, which is an occasion and a sample.
    """
    tie, track, vehicle, guess = subject
    loop_m, stands, is_explained = loops.graph.loops[spot.loop].length_m, False, False
    over_m = loop_m + track.length_m + _ROUGH_M
    most_m = over_m if tie.is_on_loop else _to_next_loop_m(loops, guess.hop)
    if guess.travelled_m > most_m:
        is_explained = _is_explained(loops, spot, guess.hop, tie.seen_s)
        room_m = most_m if tie.is_on_loop else max(most_m - over_m + _ROUGH_M, 0.0)
        lateness = spread(track.serial, -lot[0] - 1, lot[1])
        short_m = lateness * min(CAR_M, vehicle.speed_mps, room_m)
        stands = hold_back(subject, most_m, short_m, is_explained)
    if stands and tie.is_on_loop and not spot.is_at_line:
        guess.travelled_m = most_m - _ROUGH_M
    elif stands and tie.is_on_loop:  # perhaps it wants to go another way
        guess.travelled_m, guess.redraws, guess.hop = loop_m, guess.redraws + 1, ABSENT
    elif stands and not (is_explained or _may_stand(loops, track, guess.hop)):
        guess.is_phantom, vehicle.status = True, GONE
        return
    if is_stale or stands or vehicle.position_m < 0:
        put(roads, spot, vehicle, guess, stands)


@kernel
def _to_next_loop_m(loops: Loops, hop: int) -> float:
    if hop == UNBOUND or not loops.tracking.readings[loops.graph.hops[hop].target].is_in_use:
        return inf
    return float(loops.graph.hops[hop].distance_m)


@kernel
def _may_stand(loops: Loops, track: Record, hop: int) -> bool:
    """Short of a loop: in the junction, at a bus stop, or before a very short lane."""
    own, dwell_s = loops.graph.hops[hop], loops.tracking.habits[track.kind, hop].dwell_s
    line = loops.graph.loops[own.target].line
    return bool(own.may_wait or dwell_s > 0 or (line != NONE and loops.graph.lines[line].is_stub))


@kernel
def _is_explained(loops: Loops, spot: Record, hop: int, now_s: float) -> bool:
    """By a queue or a red light at the next loop, or by oncoming traffic."""
    if hop == UNBOUND or spot.is_at_line:
        return bool(hop != UNBOUND and loops.graph.hops[hop].may_wait)
    target = loops.graph.hops[hop].target
    is_queued = loops.tracking.readings[target].queued_until_s > now_s
    return bool(is_queued or _is_red(loops, target, now_s - QUEUE_MEMORY_S))


@kernel
def _is_red(loops: Loops, loop: int, time_s: float) -> bool:
    """Whether it lies at a stop line whose green had not begun by then."""
    line = loops.graph.loops[loop].line
    return bool(line != NONE and loops.aspects[line].open_since_s > time_s)
