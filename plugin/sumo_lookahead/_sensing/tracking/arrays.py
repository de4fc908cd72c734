"""What tracking remembers. Only this part writes it."""

from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sumo_lookahead._jit import Floats, Records, fields, records
from sumo_lookahead._sensing.layout.arrays import Graph

PRIVATE, TRANSIT = KINDS = (0, 1)  # public transport has routes and stops of its own
TRACKS_PER_LOOP = 32
RATE_MEMORY_S = 300.0
_FIRST_MEMORY_S = 30.0  # so that the first vehicle is not taken for a stream
_DWELL_S = 20.0  # at a transit stop, until one has been learnt

READING = fields(
    is_in_use=bool,  # if not, vehicles seen upstream are assumed to pass it on time
    tracks=int,
    occupants=int,
    pulses=int,  # that have ended
    last_on_s=float,
    last_off_s=float,
    speed_mps=float,  # of the last to leave it
    stood_s=float,  # when a vehicle last stood on it
    joined=float,  # vehicles that have probably come up behind, since a queue reached it
    queued_until_s=float,  # until then, a queue at this loop can explain why a track is late
    vanished_s=float,  # when a track was last lost between it and the next
    passing_per_s=float,
    new_per_s=float,  # those that no loop upstream announced
)
TRACK = fields(
    serial=int,  # the same from loop to loop
    on_s=float,
    off_s=float,
    length_m=float,
    speed_mps=float,  # over its latest loop, or the one before while it is still on this one
    transponder=int,
    kind=int,
    was_held=bool,  # it came later than it could have
)
HABIT = fields(count=float, share=float, dwell_s=float)
STOP_LINE = fields(
    head_since_s=float,  # when the vehicle now on the loop reached it; infinite if there is none
    head_m=float,  # its rough length
    last_departure_s=float,  # when the vehicle that last left the loop reached it
    open_s=float,  # when it last had green
    unused_s=float,  # when that green last went unused, as nobody had come for a while
    departures=int,
    queued_gap_s=float,  # between the last two departures if both were queued, else 0
    flow_per_s=float,
    is_counted=bool,  # by a sound loop
    sees_presence=bool,  # by that, or by a sound zone
    # Only where it is not counted
    presumed=float,  # vehicles that are taken to wait there, beyond the tracks
    room=float,  # for vehicles to cross now
    sees_inside=bool,  # a sound loop tells whether a vehicle is caught inside the junction
    is_caught=bool,  # one stands there now
    inside_s=float,  # when that loop was last occupied
    is_exit_queued=bool,  # at a loop just beyond the junction
    cyclist_out_s=float,  # when the latest cyclist will have crossed the junction
)
# What happened in the latest second, for judging the loops. The subject is a loop, or a hop taken.
HEARD, UNANNOUNCED, PASSED, VANISHED = range(4)
CLUE = fields(kind=int, subject=int, time_s=float)
CLOCK = fields(memory_s=float, clues=int, serial=int)


class Traffic(NamedTuple):
    readings: Records  # by loop
    tracks: Records  # by loop, oldest first
    habits: Records  # by kind and hop
    counted: Floats  # by kind and loop: the tracks whose fate is known
    lines: Records
    clues: Records
    clock: Records  # one element
    doubted: NDArray[np.bool_]  # by line: all loops of its signal are silent. `health` writes it


def new_traffic(graph: Graph) -> Traffic:
    count, lines, clock = len(graph.loops), records(len(graph.lines), STOP_LINE), records(1, CLOCK)
    readings, habits = records(count, READING), records((len(KINDS), len(graph.hops)), HABIT)
    readings.is_in_use = graph.loops.is_real
    readings.last_on_s = readings.last_off_s = readings.queued_until_s = readings.stood_s = -inf
    readings.vanished_s = -inf
    habits.share = graph.hops.prior
    habits.dwell_s[TRANSIT] = _DWELL_S * graph.hops.has_stop
    lines.head_since_s = inf
    lines.last_departure_s = lines.unused_s = lines.cyclist_out_s = lines.inside_s = -inf
    clock.memory_s = _FIRST_MEMORY_S
    tracks, counted = records((count, TRACKS_PER_LOOP), TRACK), np.zeros((len(KINDS), count))
    return Traffic(
        readings,
        tracks,
        habits,
        counted,
        lines,
        records(8 * count + 8, CLUE),
        clock,
        np.zeros(len(lines), bool),
    )
