"""Judges each loop from the pulses alone, against the rows before and after it.

A vehicle that vanishes, or comes from nowhere, casts suspicion on the silent loops that it must
have crossed. One true pulse clears a loop.
"""

from math import inf

from sumo_lookahead._jit import Record, Records, kernel
from sumo_lookahead._model.tuning import Tuning
from sumo_lookahead._sensing.arrays import DEAD, KINDS, NONE, SOUND, STUCK, Roads


@kernel
def note_vanished(tuning: Tuning, roads: Roads, number: int, track: Record) -> None:
    loop, silent, watched = roads.loops[number], 0.0, 0.0
    for hop in roads.hops[loop.first_hop : loop.end_hop]:
        watched += hop.prior
        silent += hop.prior * _is_silent(roads.loops[hop.target], track.on_s)
    for hop in roads.hops[loop.first_hop : loop.end_hop]:
        target = roads.loops[hop.target]
        # Beyond a junction it may also have turned off, or ended its trip.
        if _is_silent(target, track.on_s) and (hop.is_on_one_road or watched > tuning.h_watched):
            innocence = tuning.miss_share if hop.is_on_one_road else tuning.h_cross
            target.suspicion += hop.prior / (silent + innocence)


@kernel
def note_arrival(tuning: Tuning, roads: Roads, number: int, came_by: int, now_s: float) -> None:
    """A pulse has continued a track over the hop `came_by`, or begun one if that is NONE."""
    loop, silent = roads.loops[number], 0.0
    since_s = now_s - tuning.silence_s
    for inflow in roads.inflows[loop.first_inflow : loop.end_inflow]:
        hop = roads.hops[inflow]
        source = roads.loops[hop.source]
        if came_by != NONE:
            _acquit(tuning, source)
        silent += hop.prior * _is_silent(source, since_s - hop.travel_s)
    if came_by != NONE:
        _note_passage(tuning, roads, roads.loops[roads.hops[came_by].source])
        return
    for inflow in roads.inflows[loop.first_inflow : loop.end_inflow]:
        hop = roads.hops[inflow]
        source = roads.loops[hop.source]
        if source.line == NONE and _is_silent(source, since_s - hop.travel_s):
            # Beyond a junction it may also have begun its trip.
            innocence = tuning.miss_share if hop.is_on_one_road else tuning.h_cross2
            source.suspicion += hop.prior / (silent + innocence)


@kernel
def note_pulse(tuning: Tuning, roads: Roads, number: int) -> None:
    """If more drive towards an occupied loop than the road can hold, nobody stands on it."""
    loop = roads.loops[number]
    loop.suspicion = 0.0
    for hop in roads.hops[loop.first_hop : loop.end_hop]:
        target = roads.loops[hop.target]
        if target.occupants > 0 and hop.is_on_one_road and hop.prior > 0.5:
            cars = hop.distance_m / (tuning.car_m + tuning.gap_m)
            target.suspicion += tuning.conviction / (2 * cars + 4)


@kernel
def judge(tuning: Tuning, roads: Roads, lines: Records, elapsed_s: float, now_s: float) -> None:
    for number in range(len(roads.loops)):
        loop = roads.loops[number]
        if loop.state != SOUND:
            continue
        if loop.occupants > 0 and _is_free_to_go(roads, lines, loop, now_s):
            loop.suspicion += tuning.conviction * elapsed_s / tuning.stuck_s
        if loop.suspicion >= tuning.conviction:
            _leave_out(roads, number, now_s)


@kernel
def take_back(roads: Roads, number: int) -> None:
    loop = roads.loops[number]
    loop.state, loop.suspicion, loop.occupants = SOUND, 0.0, 0


@kernel
def _is_silent(loop: Record, since_s: float) -> bool:
    return bool(loop.state == SOUND and loop.last_on_s < since_s)


@kernel
def _note_passage(tuning: Tuning, roads: Roads, source: Record) -> None:
    for hop in roads.hops[source.first_hop : source.end_hop]:
        _acquit(tuning, roads.loops[hop.target])


@kernel
def _acquit(tuning: Tuning, loop: Record) -> None:
    """For each vehicle that the loops beside it see, so that their misses do not add up on it."""
    if loop.occupants == 0:
        loop.suspicion = max(0.0, loop.suspicion - tuning.h_acquit)


@kernel
def _is_free_to_go(roads: Roads, lines: Records, loop: Record, now_s: float) -> bool:
    """Whether neither a red light nor a queue ahead explains a vehicle that stands on a loop."""
    if loop.line != NONE and lines[loop.line].open_since_s > now_s:
        return False
    for hop in roads.hops[loop.first_hop : loop.end_hop]:
        if roads.loops[hop.target].queued_until_s > now_s:
            return False
    return True


@kernel
def _leave_out(roads: Roads, number: int, now_s: float) -> None:
    loop = roads.loops[number]
    loop.state = STUCK if loop.occupants > 0 else DEAD
    loop.tracks, loop.occupants, loop.new_per_s, loop.queued_until_s = 0, 0, 0.0, -inf
    # The vehicles that were counted as lost on the way here have come after all.
    for inflow in roads.inflows[loop.first_inflow : loop.end_inflow]:
        hop = roads.hops[inflow]
        source = roads.loops[hop.source]
        for kind in KINDS:
            lost, unwatched = roads.counted[kind, hop.source], 1.0
            for other in range(source.first_hop, source.end_hop):
                lost -= roads.habits[kind, other].count
                is_silent = roads.loops[roads.hops[other].target].suspicion > 1.0
                unwatched -= 0.0 if is_silent and other != inflow else roads.hops[other].prior
            roads.habits[kind, inflow].count += lost * hop.prior / (hop.prior + unwatched)
    loop.suspicion = 0.0
