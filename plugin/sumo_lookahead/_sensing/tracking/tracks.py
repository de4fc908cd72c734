"""Adds, moves on and forgets tracks, and counts where they went."""

from sumo_lookahead._jit import Record, kernel
from sumo_lookahead._model.vehicles import CRAWL_MPS
from sumo_lookahead._sensing.layout.arrays import Graph
from sumo_lookahead._sensing.tracking.arrays import TRACKS_PER_LOOP, Traffic
from sumo_lookahead._sensing.tracking.motion import due_s

_HELD_S = 1.5  # later than this, a vehicle was following a queue
_DWELL_GAIN = 0.3
_PRIOR_VEHICLES = 4.0  # what a first guess at a share is worth
_MEMORY_VEHICLES = 100.0  # shares follow about this many of the latest


@kernel
def next_track(traffic: Traffic, loop: int) -> Record:
    """A place for the caller to fill in, and then to count."""
    if traffic.readings[loop].tracks == TRACKS_PER_LOOP:
        remove(traffic, loop, 0)
    track = traffic.tracks[loop, traffic.readings[loop].tracks]
    track.serial = new_serial(traffic)
    return track


@kernel
def new_serial(traffic: Traffic) -> int:
    traffic.clock[0].serial += 1
    return int(traffic.clock[0].serial)


@kernel
def advance(
    graph: Graph, traffic: Traffic, number: int, place: int, track: Record, is_known: bool
) -> None:
    """Lets a new track take over from the one that it continues over a hop.

    Nothing is learnt from a way that is only guessed.
    """
    hop = graph.hops[number]
    before, habit = traffic.tracks[hop.source, place], traffic.habits[track.kind, number]
    loop_m = graph.loops[hop.source].length_m
    delay_s = track.on_s - due_s(before, loop_m, hop.distance_m, hop.travel_s, track.on_s)
    track.serial = before.serial
    track.was_held = delay_s > _HELD_S or before.speed_mps < CRAWL_MPS
    track.speed_mps = hop.distance_m / max(track.on_s - before.on_s, 0.1)
    if not is_known:
        remove(traffic, hop.source, place)
        return
    if habit.dwell_s > 0:
        habit.dwell_s += _DWELL_GAIN * (max(delay_s, 1.0) - habit.dwell_s)
    habit.count += 1
    forget(graph, traffic, hop.source, place)


@kernel
def forget(graph: Graph, traffic: Traffic, loop: int, place: int) -> None:
    """Updates the shares of a loop's hops, now that one more track's fate is known."""
    kind, fading = traffic.tracks[loop, place].kind, 1.0 - 1.0 / _MEMORY_VEHICLES
    total = traffic.counted[kind, loop] = fading * (traffic.counted[kind, loop] + 1)
    for hop in range(graph.loops[loop].first_hop, graph.loops[loop].end_hop):
        habit = traffic.habits[kind, hop]
        habit.count *= fading
        guessed = _PRIOR_VEHICLES * graph.hops[hop].prior
        habit.share = (habit.count + guessed) / (total + _PRIOR_VEHICLES)
    remove(traffic, loop, place)


@kernel
def remove(traffic: Traffic, loop: int, place: int) -> None:
    traffic.readings[loop].tracks -= 1
    for later in range(place, traffic.readings[loop].tracks):
        traffic.tracks[loop, later] = traffic.tracks[loop, later + 1]


@kernel
def note(traffic: Traffic, kind: int, subject: int, time_s: float) -> None:
    clock = traffic.clock[0]
    if clock.clues < len(traffic.clues):
        clue = traffic.clues[clock.clues]
        clue.kind, clue.subject, clue.time_s = kind, subject, time_s
        clock.clues += 1
